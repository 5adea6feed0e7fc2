"""scripts/play, and what scripts/install does before it needs root."""

import os
import signal
import subprocess

import pytest

from support.harness import BUILD, DEADLINE, ROOT, run, wait_for

PLAY = ROOT / "scripts/play"


@pytest.fixture
def env(folder):
    (folder / "tmp").mkdir()
    return {**os.environ, "OLEDD_BUILD": str(BUILD), "TMPDIR": str(folder / "tmp"),
            "LANG": "C.UTF-8"}


def test_play_runs_a_command_where_the_user_is_and_shows_the_screen(folder, env):
    (folder / "words").write_text("Hello")
    drawn = run(PLAY, "sh", "-c", 'oledctl text "$(cat words)"', env=env, cwd=folder)
    assert drawn.stderr == ""
    assert drawn.stdout != run(PLAY, "true", env=env).stdout
    assert not list((folder / "tmp").iterdir())


def test_the_shell_of_play_leaves_the_users_own_daemon_alone(daemon, folder, env):
    result = run(PLAY, "--model", "ssd1351-128x128", input="oledctl text Typed\noledctl list\n",
                 env={**env, "OLEDD_SOCKET": str(daemon.socket)}, start_new_session=True)
    assert "128x128" in result.stdout.splitlines()[-1]
    assert daemon.json("layers") == []
    assert not list((folder / "tmp").iterdir())


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM, signal.SIGKILL])
def test_the_daemon_of_play_ends_with_it(folder, env, number):
    with subprocess.Popen([PLAY, "sh", "-c", "echo ready; cat"], env=env, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as play:
        assert play.stdout.readline() == b"ready\n"
        socket, = (folder / "tmp").glob("*/oledd.sock")
        play.send_signal(number)
        play.wait(DEADLINE)
        wait_for(lambda: not socket.exists(), "the daemon to end")
    assert number == signal.SIGKILL or not list((folder / "tmp").iterdir())


def test_play_passes_on_the_daemons_word_about_an_unknown_model(folder, env):
    assert "nonesuch" in run(PLAY, "--model", "nonesuch", env=env, status=1).stderr
    assert not list((folder / "tmp").iterdir())


@pytest.mark.parametrize("arguments, cause", [
    (["--build-only"], "a folder must follow"),
    (["--build-only", "--arch=arm64"], "a folder must follow"),
    (["--build-only", "debs", "--yes"], "'--yes' is for 'oledctl setup'"),
    (["--build-only", "debs", "--uninstal"], "unknown argument '--uninstal'"),
    (["--build-only", "debs", "--arch", "aarch64"], "arm64 or armhf must follow"),
    (["--build-only=debs", "--release=12"], "bookworm or trixie must follow"),
])
def test_install_refuses_bad_arguments_before_it_builds(folder, arguments, cause):
    """Each has --build-only, so that not even a broken script installs on this machine."""
    assert cause in run(ROOT / "scripts/install", *arguments, status=2, cwd=folder).stderr
