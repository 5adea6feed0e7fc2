import contextlib
import functools
import os
import shutil
import signal
import tempfile
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")
from support.harness import Daemon  # noqa: E402
from support.wire import new_board, start_panel  # noqa: E402


def pytest_configure(config):
    # No program under test may reach the machine's own services at their default addresses.
    empty = tempfile.TemporaryDirectory(prefix="oledd-")
    config.add_cleanup(empty.cleanup)
    os.chmod(empty.name, 0o755)
    os.environ.update(OLEDD_SOCKET=f"{empty.name}/oledd", MPD_HOST=f"{empty.name}/mpd",
                      OLED_PAGES_SOCKET=f"{empty.name}/pages",
                      DBUS_SYSTEM_BUS_ADDRESS=f"unix:path={empty.name}/system-bus",
                      DBUS_SESSION_BUS_ADDRESS=f"unix:path={empty.name}/session-bus")
    # Under nohup or `&` these are ignored, which the programs under test would inherit. A handler
    # is not inherited.
    for number in signal.SIGHUP, signal.SIGINT, signal.SIGQUIT:
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


@pytest.fixture(autouse=True)
def private_state(tmp_path, monkeypatch):
    """oled-pages saves the history of graphs there."""
    monkeypatch.delenv("STATE_DIRECTORY", raising=False)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))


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


@pytest.fixture
def board(folder):
    return new_board(folder)


@pytest.fixture
def wire(start_daemon, board):
    """wire(model, bus, ...) starts a daemon with that one Panel on `board`."""
    return functools.partial(start_panel, start_daemon, board)
