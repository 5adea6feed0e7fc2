"""What is on show after a fault, a reload, a menu, sleep or an earlier run."""

import itertools
import subprocess
import time

import pytest

from support.cli import lit
from support.harness import DEADLINE, OLEDCTL, OLED_PAGES, run, wait_for
from support.pages import BLACK, BLUE, LIME, RED, WHITE, plain, reload, running, shows
from support.wire import COLOR, GRAY, MONO, Panel, Wiring, panel_file


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


def following(folder):
    """A page that is white while the file holds 1, and otherwise dark."""
    return plain("#fff", "when = {n} = 1") + f"[source n]\nfile = {folder}/n\n"


def glass_becomes(panel, color):
    wait_for(lambda: {c for _, c in panel.board.decode(panel.wiring).pictures[-1].getcolors(9999)}
             == {color}, f"{color} on the wire")


def test_a_faulty_panel_shows_the_newest_page_once_it_works(wire, board, folder):
    panel = wire(MONO, "i2c")
    (folder / "n").write_text("0")
    with running(panel.daemon, folder, following(folder)):
        panel.wait_until_working()
        board.fail(count=1000000)
        (folder / "n").write_text("1")
        wait_for(lambda: panel.status()["state"] == "faulty", "the fault")
        once = run(OLED_PAGES, "--once", folder / "a.conf", env=panel.daemon.env, status=1)
        assert "i2c-1" in once.stderr
        panel.ctl("clear", status=None)
        board.fail(count=0)
        glass_becomes(panel, WHITE)
        (folder / "n").write_text("0")
        glass_becomes(panel, BLACK)


def test_a_hung_bus_holds_up_no_other_panel(start_daemon, board, folder):
    daemon = start_daemon(env=board.env, panels={
        "a": panel_file(GRAY), "b": panel_file(MONO, "i2c", reset="GPIO27")})
    hung = Panel(daemon, board, Wiring(GRAY), "a")
    good = Panel(daemon, board, Wiring(MONO, "i2c", pins={"reset": 27}), "b")
    hung.wait_until_working()
    board.bind("spidev0.0", stuck=True)
    try:
        with running(daemon, folder,
                     following(folder) + plain("#fff", "panel = b", "when = {n} = 1")):
            for value, color in [("1", WHITE), ("0", BLACK)] * 2 + [("1", WHITE)]:
                (folder / "n").write_text(value)
                glass_becomes(good, color)
            board.bind("spidev0.0")
            glass_becomes(hung, WHITE)
    finally:
        board.bind("spidev0.0")


def test_a_run_replaces_the_page_that_an_earlier_one_left(daemon, folder):
    (folder / "old.conf").write_text(plain("#00f", "on = stop"))
    run(OLED_PAGES, "--once", "--on", "stop", folder / "old.conf", env=daemon.env)
    shows(daemon, BLUE)
    with running(daemon, folder, plain("#f00")):
        shows(daemon, RED)
        wait_for(lambda: len(daemon.json("layers")) == 1, "the old layer to go")
    shows(daemon, BLACK)


def test_a_popup_and_a_page_chosen_by_name_survive_a_reload(daemon, folder):
    (folder / "n").write_text("1")
    text = (plain("#f00") + f"[source n]\nfile = {folder}/n\n[on a]\npage = extra\n" +
            plain("#0f0", "popup = {n}", "duration = 1h") +
            plain("#00f", "name = extra", "priority = -1", "duration = off"))
    with running(daemon, folder, text) as process:
        shows(daemon, RED)
        (folder / "n").write_text("2")
        shows(daemon, LIME)
        (folder / "a.conf").write_text(text.replace("#0f0", "#fff"))
        shows(daemon, WHITE)
        daemon.ctl("press", "a")
        shows(daemon, BLUE)
        (folder / "a.conf").write_text(text.replace("#00f", "#fff"))
        shows(daemon, WHITE)
        assert process.poll() is None


def test_a_stop_page_may_be_a_popup_too(daemon, folder):
    (folder / "n").write_text("1")
    text = (plain("#f00") + f"[source n]\nfile = {folder}/n\n" +
            plain("#0f0", "popup = {n}", "on = stop", "duration = 1s"))
    count = itertools.count(2)
    with running(daemon, folder, text):
        shows(daemon, RED)
        wait_for(lambda: (folder / "n").write_text(str(next(count))) and
                 daemon.screenshot().getpixel((0, 0)) == LIME, "the pop-up")
        shows(daemon, RED)
    run(OLED_PAGES, "--once", "--on", "stop", folder / "a.conf", env=daemon.env)
    shows(daemon, LIME)


def test_reloads_and_a_restart_during_slides_leave_the_page_in_place(wire, folder):
    panel = wire("ssd1306-128x64", "i2c")
    daemon = panel.daemon
    with running(daemon, folder, plain("#fff", "duration = 200ms") * 2) as process:
        for step in range(4):
            wait_for(lambda: 0 < len(lit(daemon.screenshot())) < 128 * 64, "a slide")
            if step == 1:
                daemon.kill()
                daemon.start()
            else:
                reload(process, folder)
        (folder / "a.conf").write_text(plain("#fff"))
        reload(process, folder)
        glass_becomes(panel, WHITE)


def test_a_menu_takes_the_keys_and_gives_the_page_back(daemon, folder):
    with running(daemon, folder, plain("#f00", "duration = off") + plain("#0f0", "duration = off")):
        shows(daemon, RED)
        with subprocess.Popen([OLEDCTL, "menu", "one", "two"], env=daemon.env,
                              stdout=subprocess.PIPE) as menu:
            wait_for(lambda: RED not in daemon.screenshot().getdata(), "the menu")
            daemon.ctl("press", "down")
            daemon.ctl("press", "select")
            assert menu.communicate(timeout=DEADLINE)[0] == b"two\n"
        shows(daemon, RED)
        daemon.ctl("press", "down")
        shows(daemon, LIME)


def test_turning_pages_let_the_panel_sleep_and_a_popup_wakes_it(start_daemon, folder):
    daemon = start_daemon(panels={"a": f"[panel]\nmodel = {MONO}\n[care]\nsleep-after = 1s\n"})
    (folder / "n").write_text("1")
    count = itertools.count(2)
    with running(daemon, folder,
                 plain("#fff", "duration = 200ms") + plain("#000", "duration = 200ms") +
                 plain("#fff", "popup = {n}", "wake = yes") + f"[source n]\nfile = {folder}/n\n"):
        wait_for(lambda: daemon.json("layers"), "the page")
        wait_for(lambda: daemon.json("status")["power"] != "on", "sleep")
        wait_for(lambda: (folder / "n").write_text(str(next(count))) and
                 daemon.json("status")["power"] == "on", "the panel to wake")


def test_at_night_a_key_lights_the_panel_and_a_page_does_not(start_daemon, folder):
    hours = "-".join(time.strftime("%H:%M", time.localtime(time.time() + s)) for s in (-7200, 7200))
    daemon = start_daemon(panels={"a": f"[panel]\nmodel = {COLOR}\n[care]\nnight = {hours}\n"})
    with running(daemon, folder, plain("#f00", "wake = yes", "duration = off") + plain("#0f0")):
        wait_for(lambda: daemon.json("layers"), "the page")
        assert daemon.json("status")["power"] == "off"
        daemon.ctl("press", "right")
        shows(daemon, RED)
        daemon.ctl("press", "right")
        shows(daemon, LIME)
