"""Who gets a key, waking, and the commands that need no buttons."""

import os
import pty
import select
import socket
import struct
import subprocess
import time

import pytest

from support.cli import finish, running
from support.harness import BUILD, DEADLINE, OLEDCTL, wait_for
from support.keys import BACKDROP, Listener, asking, click, outcome
from support.raw import DONE

VIRTUAL = "[panel]\nmodel = ssd1306-128x64\n[bus]\ntype = virtual\n"


def power(daemon):
    return daemon.json("status")["power"]


def test_keys_prints_what_press_sends_and_changes_no_pixel(daemon):
    Listener(daemon).fill(1, 0xFFFFFF, name="page", flags=BACKDROP)
    before = daemon.screenshot()
    with asking(daemon, "keys", "--count", "6") as keys:
        assert daemon.screenshot() == before
        for words in (["up"], ["cw"], ["SELECT", "--hold"]):
            daemon.ctl("press", *words)
        assert outcome(keys) == (
            0, b"up press\nup release\ncw press\nselect press\nselect hold\nselect release\n")
    assert "did you mean 'select'" in daemon.ctl("press", "selct", status=2).stderr


def test_the_top_visible_layer_that_asked_gets_them(daemon):
    page, menu = Listener(daemon).listen(BACKDROP), Listener(daemon).listen()

    def receiver():
        daemon.ctl("press", "a")
        return {"page": page.take(), "menu": menu.take()}

    daemon.ctl("notify", "This did not ask")
    assert receiver() == {"page": [], "menu": click("a")}
    for request, away, back in [("set-hidden", [1], [0]), ("set-opacity", [0], [255]),
                                ("set-z", [-1], [0]), ("move", [256, 0], [0, 0])]:
        for values, expected in [(away, "page"), (back, "menu")]:
            menu.send(request, 1, *values)
            menu.call("commit", 1, 0)
            assert receiver() == {"page": [], "menu": [], expected: click("a")}, request
    menu.call("close-layer", 1)
    assert receiver() == {"page": click("a"), "menu": []}


def test_a_kept_layer_asks_only_while_its_own_handle_is_open(daemon):
    page, maker, opener = Listener(daemon).listen(BACKDROP), Listener(daemon), Listener(daemon)
    maker.listen(name="kept")
    opener.call("open-layer", 1, "", "kept")
    opener.repaint(1, 0xFFFFFF)
    daemon.ctl("press", "a")
    assert (maker.take(), opener.take()) == (click("a"), [])
    maker.call("close-layer", 1)
    daemon.ctl("press", "b")
    assert (page.take(), opener.take()) == (click("b"), [])

    maker.listen(name="kept")
    daemon.stop()
    daemon.start()
    assert [(layer["name"], layer["keys"]) for layer in daemon.json("layers")] == [("kept", False)]


def test_each_panel_has_its_own_keys(start_daemon):
    daemon = start_daemon(panels={"one": VIRTUAL, "two": VIRTUAL})
    one, two = Listener(daemon).listen(panel="one"), Listener(daemon).listen(panel="two")
    daemon.ctl("press", "up", panel="two")
    assert (one.take(), two.take()) == ([], click("up"))


def test_a_client_that_does_not_read_delays_nobody_and_gets_whole_presses(daemon):
    stalled, presser = Listener(daemon).listen(), Listener(daemon)
    for _ in range(20000):
        presser.send("press", "", 0, 0)
    presser.call("sync")
    keys = stalled.take()
    assert 0 < len(keys) < 40000 and keys == click("up") * (len(keys) // 2)


def test_the_press_that_wakes_a_dark_panel_does_nothing_else(start_daemon):
    daemon = start_daemon(panels={"p": VIRTUAL + "[care]\nsleep-after = 1s\n"})
    listener = Listener(daemon).listen()
    wait_for(lambda: power(daemon) == "off")
    listener.send("press", "", 0, 0)
    listener.send("press", "", 1, 0)
    assert listener.take() == click("down")


def test_a_panel_that_was_switched_off_stays_dark_and_passes_the_key_on(daemon):
    listener = Listener(daemon).listen()
    daemon.ctl("power", "off")
    daemon.ctl("press", "a")
    assert (listener.take(), power(daemon)) == (click("a"), "off")


def test_a_key_lights_the_panel_at_night_for_a_while(start_daemon):
    hour = time.gmtime().tm_hour
    night = f"{VIRTUAL}[care]\nnight = {(hour - 2) % 24}:00-{(hour + 3) % 24}:00\n"
    daemon = start_daemon(panels={"p": night + "[input]\nnight-wake = 1h\n"}, env={"TZ": "UTC"})
    listener = Listener(daemon).listen()
    assert power(daemon) == "off"
    daemon.ctl("press", "a")
    assert (listener.take(), power(daemon)) == ([], "on")

    daemon.write_panel("p", night + "[input]\nnight-wake = 100ms\n")
    daemon.reload()
    daemon.ctl("press", "b")
    assert listener.take() == click("b")
    wait_for(lambda: power(daemon) == "off")


def test_typing_in_watch_presses_the_buttons(daemon):
    listener = Listener(daemon).listen()
    master, terminal = pty.openpty()
    command = ["setsid", "--ctty", "--wait", OLEDCTL, "watch"]
    seen = bytearray()

    def drain():
        while select.select([master], [], [], 0)[0]:
            seen.extend(os.read(master, 65536))
        return seen

    with subprocess.Popen(command, stdin=terminal, stdout=terminal,
                          env={**daemon.env, "TERM": "xterm"}) as watch:
        try:
            wait_for(lambda: b"q quits" in drain())
            os.write(master, b"\x1b[A\x1bOB\x1b[1;5C\x1b[D\x1b[3~\r\x7fb.q")
            wait_for(lambda: drain() and watch.poll() is not None)
        finally:
            watch.kill()
            os.close(master)
            os.close(terminal)
    assert watch.returncode == 0
    assert listener.take() == [*sum(map(click, "up down right left select back b".split()), []),
                               "cw press"]


def test_the_example_counts(daemon):
    with subprocess.Popen([BUILD / "client/examples/counter"], env=daemon.env,
                          stdout=subprocess.PIPE) as counter:
        wait_for(lambda: daemon.json("layers"))
        for key in ("cw", "up", "up", "ccw", "select"):
            daemon.ctl("press", key)
        assert outcome(counter) == (0, b"2\n")


@pytest.mark.parametrize("words", [["keys"], ["press", "up"], ["menu", "one"]])
def test_a_daemon_of_version_1_is_called_too_old(daemon, folder, words):
    with socket.socket(socket.AF_UNIX) as old:
        old.bind(str(folder / "old"))
        old.listen()
        old.settimeout(DEADLINE)
        with running(daemon, "--socket", folder / "old", *words) as process:
            with old.accept()[0] as connection:
                _, opcode, _, serial = struct.unpack_from("<IHHI", connection.recv(4096))
                connection.sendall(struct.pack("<IHHII", 16, opcode, DONE, serial, 1))
                status, errors = finish(process)
    assert status == 1 and "oledd is too old for keys. Upgrade it" in errors
