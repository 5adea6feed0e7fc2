"""--show, --panel and --page."""

import os

import pytest

from support.harness import OLED_PAGES, run, wait_for
from support.pages import BLACK, BLUE, LIME, RED, plain, shows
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
