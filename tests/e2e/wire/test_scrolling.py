"""Any client's moving picture is scrolled by the start line, and stays right."""

import subprocess

import pytest

from support.harness import OLEDCTL, wait_for
from support.wire import GRAY, assert_same, sliding

SMALL = "ssd1306-128x64"


@pytest.mark.parametrize("model, bus, keys, step", [
    (SMALL, "i2c", {}, (0, 3)), (SMALL, "i2c", {"rotate": 90}, (3, 0)),
    ("sh1106-128x64", "spi", {"rotate": 180}, (0, 3)),
    ("sh1107-64x128", "i2c", {"rotate": 90, "hardware-scroll": "yes"}, (0, 5)),
    ("sh1107-128x128", "i2c", {"hardware-scroll": "yes"}, (5, 0)),
    (GRAY, "spi-3wire", {"hardware-scroll": "yes"}, (0, 5))])
def test_a_moving_picture(wire, model, bus, keys, step):
    panel = wire(model, bus, keys)
    status = panel.status()
    assert (status["scrolls_x"], status["scrolls_y"]) == (step[0] > 0, step[1] > 0)
    first, *others = sliding(model, (status["width"], status["height"]), step)
    panel.show(first)
    before = panel.status()["bytes"]
    panel.show(*others)
    whole = status["width"] * status["height"] * status["depth"] / 8
    assert panel.status()["bytes"] - before < len(others) * whole / 4
    assert_same(panel.glass().rotate(keys.get("rotate", 0), expand=True), others[-1])
    assert_same(panel.daemon.screenshot(panel=panel.name), others[-1])


def test_it_can_be_switched_off(wire):
    panel = wire(SMALL, "i2c", {"hardware-scroll": "no"})
    panel.show(*sliding(SMALL, (128, 64), (0, 3)))
    status = panel.status()
    assert not status["scrolls_y"] and status["bytes"] > 30 * 1000


def test_a_screenshot_of_a_virtual_panel(start_daemon):
    daemon = start_daemon(SMALL)
    pictures = sliding(SMALL, (128, 64), (0, 3))
    daemon.ctl("stream", "--format", "rgb24", input=b"".join(p.tobytes() for p in pictures))
    assert daemon.json("status")["bytes"] < 30 * 400
    assert_same(daemon.screenshot(), pictures[-1])


def test_tail_sends_one_line_for_each_new_one(wire):
    panel = wire(SMALL, "i2c")
    lines = [f"{n * 7919 % 10007} unit {n * 31 % 97} ok {n * n * 613}\n" for n in range(14)]
    sizes = []
    with subprocess.Popen([OLEDCTL, "tail"], stdin=subprocess.PIPE, env=panel.daemon.env) as tail:
        for line in lines:
            before, picture = panel.status(), panel.daemon.screenshot()
            tail.stdin.write(line.encode())
            tail.stdin.flush()
            wait_for(lambda: panel.daemon.screenshot() != picture, "the line")
            panel.wait_until_working()
            sizes.append(panel.status()["bytes"] - before["bytes"])
    assert max(sizes[-5:]) < 450, sizes
    assert_same(panel.glass(), panel.daemon.screenshot(panel=panel.name))
