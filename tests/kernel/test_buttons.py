"""Buttons and a knob through the real kernel's GPIO events, inside the service's sandbox."""

import json
import struct

import pytest

from guest import DEADLINE
from support.harness import wait_for
from probes import RIG, picture_on, status
from support.wire import GRAY, Wiring, is_dark, panel_file

SELECT, BACK, A, B = 13, 17, 5, 6
INPUT = f"[input]\nselect = GPIO{SELECT}\nknob = GPIO{A}, oledrig:{B}\nhold = off\n"
SETTLE = 65000  # microseconds


def contact(line, closed, bounces, then):
    levels = [not closed, closed] * bounces
    return b"".join([*(struct.pack("<BBH", line, level, 0) for level in levels),
                     struct.pack("<BBH", line, not closed, then)])


def click(line):
    return contact(line, True, 3, SETTLE) + contact(line, False, 3, SETTLE)


def turn(first, second, detents):
    """100 detents a second, with a bounce on every edge."""
    return detents * b"".join(contact(line, closed, 1, 2500)
                              for closed in (True, False) for line in (first, second))


def answer(guest, command, edges, meanwhile=lambda: None):
    """What an oledctl command prints, given these edges."""
    guest.write("/tmp/edges", edges)
    guest.run(f"rm -f /tmp/done; (oledctl {command} >/tmp/out; touch /tmp/done) >/dev/null 2>&1 &")
    wait_for(lambda: json.loads(guest.run("oledctl layers --json")), "its layer", DEADLINE)
    meanwhile()
    guest.run(f"cat /tmp/edges >{RIG}/edges")
    return guest.run("timeout 60 sh -c 'until [ -e /tmp/done ]; do sleep 0.1; done'; cat /tmp/out")


def wait_for_states(guest, **expected):
    wait_for(lambda: expected.items() <= {
        key["key"]: key["state"] for key in status(guest, "p")["keys"]}.items(), expected, DEADLINE)


@pytest.fixture(scope="module", autouse=True)
def installed(guest):
    guest.install_product()
    guest.write("/etc/oledd/p.conf", panel_file(GRAY) + INPUT)
    guest.run("systemctl restart oledd")
    wait_for_states(guest, select="ok", cw="ok")


def test_a_bouncing_button_gives_one_press(guest):
    lines = answer(guest, "keys --count 6", click(SELECT) * 2 + turn(A, B, 1) + turn(B, A, 1))
    assert lines.splitlines() == ["select press", "select release"] * 2 + ["cw press", "ccw press"]


def test_a_fast_knob_loses_no_detent(guest):
    lines = answer(guest, "keys --count 201", turn(A, B, 150) + turn(B, A, 50) + click(SELECT))
    assert lines.splitlines() == ["cw press"] * 150 + ["ccw press"] * 50 + ["select press"]


def test_a_menu_shows_on_the_wire_and_is_worked_by_the_knob(guest):
    def is_shown():
        wait_for(lambda: not is_dark(picture_on(guest, Wiring(GRAY))), "the menu", DEADLINE)

    assert answer(guest, "menu one two three", turn(A, B, 2) + click(SELECT), is_shown) == "three"


def test_a_busy_line_is_reported_and_taken_once_it_is_free(guest):
    number = f"$(( $(cat /sys/class/gpio/gpiochip*/base) + {BACK} ))"
    guest.run(f"echo {number} >/sys/class/gpio/export")
    guest.write("/etc/oledd/p.conf", panel_file(GRAY) + INPUT + f"back = GPIO{BACK}\n")
    guest.run("systemctl reload oledd")
    wait_for_states(guest, back="faulty", select="ok", cw="ok")
    assert "busy, held by 'sysfs'" in guest.run("oledctl doctor", status=1)

    guest.run(f"echo {number} >/sys/class/gpio/unexport")
    wait_for_states(guest, back="ok")
    assert answer(guest, "keys --count 2", click(BACK)) == "back press\nback release"
