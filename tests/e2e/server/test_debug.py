"""`oledd --debug` logs what the daemon decides."""

import os
import re

from support.harness import wait_for
from support.keys import Listener
from support.wire import MONO

VIRTUAL = "[panel]\nmodel = ssd1306-128x64\n{}[bus]\ntype = virtual\n"


def logged(daemon, pattern):
    return wait_for(lambda: re.search(f"^debug: {pattern}$", daemon.log(), re.MULTILINE), pattern)


def start(start_daemon, more=""):
    return start_daemon(panels={"front": VIRTUAL.format(more)}, args=["--debug"])


def test_a_commit_is_followed_to_the_bus_and_the_disk(start_daemon):
    daemon = start(start_daemon)
    daemon.ctl("clear")
    before = daemon.json("status")["bytes"]
    daemon.ctl("draw", input="rect 8 16 20 8 fill")
    number = logged(daemon, r"front: client (\d+) commits layer \d+ 'main'")[1]
    logged(daemon, rf"client {number}: connected: process \d+, user {os.getuid()}")
    logged(daemon, rf"client {number}: disconnected")
    sent = daemon.json("status")["bytes"] - before
    logged(daemon, rf"front: sends {sent} bytes: 1 window 20x1\+8\+2")
    logged(daemon, r"saved front\.\d+\.layer")
    daemon.ctl("clear")
    logged(daemon, r"removed front\.\d+\.layer")


def test_a_key_is_followed_to_where_it_ends(start_daemon):
    daemon = start(start_daemon)
    daemon.ctl("press", "up")
    logged(daemon, "front: key up is dropped: no visible layer asks for keys")
    listener = Listener(daemon).listen()
    daemon.ctl("press", "back")
    number = logged(daemon, r"front: release of key back goes to client (\d+), layer 1")[1]
    logged(daemon, rf"client {number}: connected: process {os.getpid()}, user \d+")
    listener.close()


def test_sleep_and_waking_are_logged(start_daemon):
    daemon = start(start_daemon, "[care]\nsleep-after = 1s\n")
    logged(daemon, r"front: power off by burn-in care, contrast \d+")
    daemon.ctl("press", "a")
    logged(daemon, "front: key a only wakes the screen")


def test_each_attempt_on_a_faulty_panel_is_logged(start_daemon, folder):
    bus = f"[panel]\nmodel = {MONO}\n[bus]\ntype = i2c\ndevice = {folder}\n"
    daemon = start_daemon(panels={"front": bus}, args=["--debug"])
    for delay in (200, 400):
        logged(daemon, f"front: next attempt in {delay} ms, after: cannot open .*")


def test_a_refusal_is_logged_with_the_users_text_made_harmless(start_daemon):
    daemon = start(start_daemon)
    daemon.ctl("text", "Hi", "--font", "%s\x1b[2J\nx", status=1)
    logged(daemon, r"client \d+: text failed: .*%s\ufffd\[2J\ufffdx.*")
    assert "\x1b" not in daemon.log()


def test_without_the_flag_none_of_it_is_logged(daemon):
    daemon.ctl("text", "Hi")
    daemon.ctl("press", "up")
    daemon.stop()
    assert len(daemon.log().splitlines()) == 2, daemon.log()
