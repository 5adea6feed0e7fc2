"""What oledctl loads only for the commands that need it."""

import json
import os
import shutil

import pytest

from support.binding import SANITIZED
from support.harness import BUILD, LIBOLED, OLEDCTL, run


@pytest.mark.skipif(SANITIZED, reason="the sanitizers bring their own libraries")
def test_drawing_loads_only_liboled_and_libc(start_daemon):
    daemon = start_daemon("ssd1306-128x64")
    log = daemon.ctl("text", "Hello", env={**daemon.env, "LD_DEBUG": "files"}).stderr
    loaded = {os.path.basename(line.split()[-1]) for line in log.splitlines()
              if "calling init:" in line}
    assert {name for name in loaded if not name.startswith("ld")} == {"liboled.so.1", "libc.so.6"}


def test_without_the_setup_program_only_help_works(folder):
    paths = json.loads((BUILD / "meson-info/intro-installed.json").read_text())
    if os.path.exists(paths[str(BUILD / "client/setup/oled-setup")]):
        pytest.skip("oledd is installed, so the copy would find that oled-setup")
    copy = shutil.copy(OLEDCTL, folder)
    env = {**os.environ, "LD_LIBRARY_PATH": str(LIBOLED.parent)}
    for command in "boards", "doctor", "setup":
        assert "reinstall oledd" in run(copy, command, env=env, status=1).stderr
    assert "--board" in run(copy, "setup", "--help", env=env).stdout


def test_the_setup_program_gets_options_from_either_side_of_the_command():
    assert json.loads(run(OLEDCTL, "--json", "boards").stdout)[0]["name"]
    refused = run(OLEDCTL, "--board", "argon", "setup", "--bus=spi", status=2).stderr
    assert refused == "oledctl: --board gives the model and the bus\nTry 'oledctl setup --help'.\n"
