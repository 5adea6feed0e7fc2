"""When a pop-up opens, and what it shows."""

import os
import time

import pytest

from support.harness import wait_for
from support.pages import BLUE, LIME, RED, plain, reload, running, shows
from support.wire import COLOR

SETTLED = 1.1  # seconds after its start, from which a source's first message counts


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


def test_a_first_message_just_after_a_reload_opens_it(daemon, folder):
    os.mkfifo(folder / "bell")
    with running(daemon, folder, "[source bell]\nfile = bell\n" + plain("#f00") +
                 plain("#0f0", "popup = {bell}", "duration = 1h")) as process:
        shows(daemon, RED)
        time.sleep(SETTLED)
        reload(process, folder)
        (folder / "bell").write_text("ring\n")
        shows(daemon, LIME)


@pytest.mark.parametrize("old, new", [("{n}", "{n:.1f}"), ("file = n", "file = ./n")])
def test_editing_it_or_its_source_does_not_open_it(daemon, folder, old, new):
    (folder / "n").write_text("1")
    text = ("[source n]\nfile = n\n" + plain("#f00", "when = {n} = 1") +
            plain("#0f0", "popup = {n}", "duration = 1h"))
    with running(daemon, folder, text):
        shows(daemon, RED)
        (folder / "a.conf").write_text(text.replace(old, new).replace("#f00", "#00f"))
        shows(daemon, BLUE)


def test_it_keeps_its_values_when_they_go_stale(daemon, folder):
    text = ("[source bell]\nfile = bell\nformat = json\nstale = 700ms\n" + plain("#f00") +
            "[page]\npopup = {bell.count}\nduration = 1h\nmargin = 0\n"
            "[text]\nvalue = {bell.who}\n[bars]\nvalue = {bell.levels}\n"
            "[text]\nvalue =\nrect = 0,0,1x1\nbackground = #0f0\nwhen = {bell.who}\n"
            "[page]\nwhen = {bell.count} = \"\"\npriority = -1\n"
            "[on a]\ncommand = touch \"$PAGE_DIR/stale\"\n")
    with running(daemon, folder, text):
        shows(daemon, RED)
        time.sleep(SETTLED)
        (folder / "bell").write_text('{"count": 2, "who": "Post", "levels": [20, 90]}')
        shows(daemon, LIME)
        fresh = daemon.screenshot()
        wait_for(lambda: daemon.ctl("press", "a") and (folder / "stale").exists(), "staleness")
        assert daemon.screenshot() == fresh
        daemon.kill()
        daemon.start()
        wait_for(lambda: daemon.screenshot() == fresh, "the same picture, drawn anew")


@pytest.mark.parametrize("how", ["slowly", "after emptying it", "after removing it"])
def test_writing_the_same_text_again_does_not_open_it(daemon, folder, how):
    (folder / "n").write_text("1")
    with running(daemon, folder, "[source n]\nfile = n\n[source end]\nfile = end\n" +
                 plain("#f00", "when = {end} = \"\"") + plain("#00f", "when = {end} and {n}") +
                 plain("#0f0", "popup = {n}", "duration = 1h")):
        shows(daemon, RED)
        time.sleep(SETTLED)
        if how == "slowly":
            with (folder / "n").open("w") as file:
                time.sleep(0.2)
                file.write("1")
        else:
            (folder / "n").write_text("") if "empty" in how else (folder / "n").unlink()
            time.sleep(0.2)
            (folder / "n").write_text("1")
        (folder / "end").write_text("1")
        shows(daemon, BLUE)
