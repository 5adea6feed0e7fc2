import contextlib
import shutil
import tempfile
from pathlib import Path

import pytest

pytest.register_assert_rewrite("harness")
from harness import Daemon  # noqa: E402


@pytest.fixture
def folder():
    """Shorter than tmp_path, since a socket's path is limited, and open to other users."""
    path = Path(tempfile.mkdtemp(prefix="oledd-"))
    path.chmod(0o755)
    yield path
    shutil.rmtree(path)


@pytest.fixture
def start_daemon(folder):
    """start_daemon(*models, panels=, env=, args=) gives a running Daemon, stopped afterwards."""
    with contextlib.ExitStack() as stack:
        def start(*models, **options):
            daemon = Daemon(tempfile.mkdtemp(dir=folder), models, **options)
            daemon.folder.chmod(0o755)
            stack.callback(daemon.stop)
            return daemon.start()
        yield start


@pytest.fixture
def daemon(start_daemon):
    """One virtual 256x64 grey panel."""
    return start_daemon("nhd-25664")
