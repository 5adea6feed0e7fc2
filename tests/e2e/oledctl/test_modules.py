"""What oledctl loads only for the commands that need it."""

import os
import shutil

import pytest

from support.binding import SANITIZED
from support.harness import LIBOLED, OLEDCTL, run


@pytest.mark.skipif(SANITIZED, reason="the sanitizers bring their own libraries")
def test_drawing_loads_only_liboled_and_libc(start_daemon):
    daemon = start_daemon("ssd1306-128x64")
    log = daemon.ctl("text", "Hello", env={**daemon.env, "LD_DEBUG": "files"}).stderr
    loaded = {os.path.basename(line.split()[-1]) for line in log.splitlines()
              if "calling init:" in line}
    assert {name for name in loaded if not name.startswith("ld")} == {"liboled.so.1", "libc.so.6"}


def test_a_module_of_another_version_is_refused(folder):
    module = OLEDCTL.with_name("oled-system.so")
    version = run(OLEDCTL, "--version").stdout.split()[-1].encode()
    (folder / "oledctl").mkdir()
    copy = shutil.copy(OLEDCTL, folder / "oledctl")
    (folder / "oledctl" / module.name).write_bytes(
        module.read_bytes().replace(version + b"\0", b"0" + version[1:] + b"\0"))
    env = {**os.environ, "LD_LIBRARY_PATH": str(LIBOLED.parent)}
    for command in "boards", "doctor", "setup":
        assert "reinstall oledd" in run(copy, command, env=env, status=1).stderr
    assert "--board" in run(copy, "setup", "--help", env=env).stdout
