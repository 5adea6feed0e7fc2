"""The C examples and scripts/demo, run as a user would."""

import contextlib
import os
import subprocess

import pytest
from PIL import Image

from support.harness import BUILD, ROOT, run, wait_for

EXAMPLES = BUILD / "client/examples"


@contextlib.contextmanager
def example(daemon, name, *args):
    with subprocess.Popen([EXAMPLES / name, *args], env=daemon.env, stdin=subprocess.PIPE,
                          stderr=subprocess.PIPE, bufsize=0) as process:
        try:
            yield process
        finally:
            process.kill()
        assert process.stderr.read() == b""


def lit(daemon):
    return wait_for(lambda: (shot := daemon.screenshot()).getbbox() and shot, "a picture")


def test_hello_shows_what_oledctl_would(daemon):
    run(EXAMPLES / "hello", env=daemon.env)
    hello = lit(daemon)
    daemon.ctl("clear")
    daemon.ctl("text", "Hello, world")
    assert daemon.screenshot() == hello


@pytest.mark.parametrize("name", ["hello", "clock", "system-monitor"])
def test_without_a_daemon_they_say_so(name, folder):
    result = run(EXAMPLES / name, status=1, env={**os.environ, "OLEDD_SOCKET": f"{folder}/absent"})
    assert f"{folder}/absent" in result.stderr


@pytest.mark.parametrize("command", [["clock"], ["system-monitor", "nhd-25664", "20"],
                                     ["reconnect"]], ids=lambda command: command[0])
def test_they_keep_drawing_across_a_restart(daemon, command):
    with example(daemon, *command):
        lit(daemon)
        daemon.kill()
        daemon.start()
        first = lit(daemon)
        wait_for(lambda: daemon.screenshot() != first, "the picture to change")


def test_the_demo_draws_every_scene_on_every_panel_and_cleans_up(folder):
    (folder / "tmp").mkdir()
    result = run(ROOT / "scripts/demo", env={
        **os.environ, "OLEDD_BUILD": str(BUILD), "DEMO_OUTPUT": str(folder / "out"),
        "TMPDIR": str(folder / "tmp")})
    assert result.stderr == "" and not list((folder / "tmp").iterdir())
    for model in "ssd1306-128x64", "ssd1306-128x32", "nhd-25664", "nhd-0.95-9664":
        shots = [Image.open(folder / f"out/{scene}-{model}.png").convert("RGB")
                 for scene in ["hello", "languages", "clock", "now-playing", "status"]]
        assert all(shot.getbbox() for shot in shots)
        assert len({shot.tobytes() for shot in shots}) == len(shots)
