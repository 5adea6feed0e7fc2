"""--show, --panel, --page, --print and --set."""

import os
import shutil

import pytest

from support.harness import LIBOLED, OLED_PAGES, run, wait_for
from support.pages import BLACK, BLUE, LIME, RED, plain, preview, shows
from support.sources import running
from support.wire import COLOR

PAGES = (plain("#f00", "duration = off") +
         plain("#0f0", "name = extra", "when = no", "duration = off"))


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(panels=dict.fromkeys("ab", f"[panel]\nmodel = {COLOR}\n"))


@pytest.fixture
def env(daemon, folder):
    """The user's own socket is found first, so the service's is never tried."""
    (folder / "a.conf").write_text(PAGES)
    return {**daemon.env, "OLED_PAGES_SOCKET": "", "XDG_RUNTIME_DIR": str(folder)}


def test_show_turns_to_a_page_also_after_a_kill(daemon, folder, env):
    for _ in range(2):
        with running(OLED_PAGES, folder / "a.conf", env=env):
            shows(daemon, RED)
            assert (folder / "oled-pages.sock").stat().st_mode & 0o777 == 0o600
            run(OLED_PAGES, "--show", "extra", env=env)
            shows(daemon, LIME)
            assert "no page 'etxra'; did you mean 'extra'?" in run(
                OLED_PAGES, "--show", "etxra", env=env, status=1).stderr
        shows(daemon, BLACK)


def test_a_second_program_leaves_the_socket_to_the_first(daemon, folder, env):
    (folder / "b.conf").write_text(plain("#00f"))
    with running(OLED_PAGES, folder / "a.conf", env=env) as first:
        shows(daemon, RED)
        with running(OLED_PAGES, folder / "b.conf", env=env) as second:
            shows(daemon, BLUE)
            second.terminate()
            second.wait()
        run(OLED_PAGES, "--show", "extra", env=env)
        shows(daemon, LIME)
        first.terminate()
        first.wait()
    assert not (folder / "oled-pages.sock").exists()


@pytest.mark.skipif(os.geteuid() != 0, reason="acts as other users")
def test_the_service_obeys_the_group_of_the_daemons_socket(daemon, folder, env):
    os.chown(daemon.socket, -1, 65534)
    with running(OLED_PAGES, folder / "a.conf", env={**env, "RUNTIME_DIRECTORY": str(folder)}):
        shows(daemon, RED)
        shutil.copy(OLED_PAGES, folder)
        shutil.copy(LIBOLED, folder)
        command = folder / "oled-pages", "--show", "extra"
        options = dict(user=65534, extra_groups=[], env={
            **env, "LD_LIBRARY_PATH": folder, "OLED_PAGES_SOCKET": folder / "oled-pages.sock"})
        assert "needs the group oled" in run(*command, group=65533, status=1, **options).stderr
        run(*command, group=65534, **options)
        shows(daemon, LIME)


def test_show_says_when_nothing_runs():
    errors = run(OLED_PAGES, "--show", "a", status=1).stderr
    assert f"not running at {os.environ['OLED_PAGES_SOCKET']}" in errors


def test_panel_is_for_the_pages_that_name_none_also_after_a_reload(daemon, folder, env):
    (folder / "b.conf").write_text(plain("#00f", "panel = a"))
    with running(OLED_PAGES, "--panel", "b", folder / "a.conf", folder / "b.conf", env=env):
        for text, color in (PAGES, RED), (plain("#0f0"), LIME):
            (folder / "a.conf").write_text(text)
            wait_for(lambda: daemon.screenshot(panel="b").getpixel((0, 0)) == color)
            shows(daemon, BLUE)


def test_once_draws_the_page_that_is_named(daemon, folder, env):
    run(OLED_PAGES, "--once", "--page", "extra", folder / "a.conf", env=env)
    shows(daemon, LIME)


SOURCES = """[source room]
command = echo '{"temp": 21.46}'; touch "$PAGE_DIR/ran"
format = json
[source silent]
command = sleep 100
[map heat]
18 = warm
"""


@pytest.mark.parametrize("text, options, output", [
    ("{room.temp + 1:.1f} is {heat(room.temp)}", [], "22.5 is warm"),
    ("100% {{plain}} %s", [], "100% {plain} %s"),
    ("", [], ""),
    ("{room.absent}", [], "–"),
    ("{cpu.percent} at {time}", ["--set=cpu.percent=42", "--set=time=2036-05-04T08:00"],
     "42% at 08:00"),
    ("{silent}", ["--set", "silent={host.name}"], "{host.name}"),
])
def test_print_fills_in_the_braces_and_waits_only_for_its_names(folder, text, options, output):
    (folder / "a.conf").write_text(SOURCES)
    assert run(OLED_PAGES, "--print", text, *options, folder / "a.conf").stdout == output + "\n"


def test_print_names_a_mistake_and_runs_nothing(folder):
    (folder / "a.conf").write_text(SOURCES)
    result = run(OLED_PAGES, "--print", "a {rom.temp}", folder / "a.conf", status=1)
    assert result.stderr.startswith("--print:1:") and "room" in result.stderr
    assert result.stdout == "" and not (folder / "ran").exists()


def test_a_source_that_is_set_does_not_run_for_a_preview(folder):
    (folder / "a.conf").write_text(SOURCES + plain("#f00", "when = {room.temp} > 30"))
    picture, _ = preview(folder, folder / "a.conf", "--model", COLOR, '--set=room={"temp": 31}')
    assert picture.getpixel((0, 0)) == RED and not (folder / "ran").exists()
