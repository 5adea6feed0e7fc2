"""A moved start line, where it meets the user's own commands and the daemon's other features."""

import os

import pytest
from PIL import ImageChops

from support.harness import wait_for
from support.wire import Panel, Wiring, assert_same, is_same, panel_file, sliding

SMALL = "ssd1306-128x64"

PICTURES = sliding(SMALL, (128, 64), (0, 3))


def rolled(picture, start_line):
    return ImageChops.offset(picture, 0, -start_line)


def assert_scrolls(panel, pictures):
    before = panel.status()["bytes"]
    panel.show(*pictures)
    assert panel.status()["bytes"] - before < 1100 + len(pictures) * 400
    assert_same(panel.glass(), pictures[-1])


@pytest.mark.parametrize("init, start_line", [("D3 00 48", 8), ("48", 8), ("81, 7F", 0),
                                              ("D5, 50", 0)])
def test_init_bytes_however_they_are_grouped(wire, init, start_line):
    panel = wire(SMALL, "i2c", {"init": init})
    for count in (1, 5):
        panel.show(*PICTURES[:count])
        assert_same(panel.glass(), rolled(PICTURES[count - 1], start_line))


@pytest.mark.parametrize("keys", [{"init": "A3 10 30"}, {"height": 48, "row-offset": 16},
                                  {"height": 48, "row-offset": 0}])
def test_it_has_to_be_asked_for_where_the_scan_is_not_known(wire, keys):
    assert not wire(SMALL, "i2c", keys).status()["scrolls_y"]


def test_it_can_be_asked_for_with_init(wire):
    assert_scrolls(wire(SMALL, "i2c", {"init": "D9 22", "hardware-scroll": "yes"}), PICTURES)


@pytest.mark.skipif(os.geteuid() != 0, reason="raw commands are for root")
def test_a_raw_command_finds_the_picture_in_its_own_place(wire):
    panel = wire(SMALL, "i2c")
    assert_scrolls(panel, PICTURES[:6])
    panel.ctl("command", "48")
    panel.wait_until_working()
    assert_same(panel.glass(), rolled(PICTURES[5], 8))
    panel.show(*PICTURES[6:12])
    assert_same(panel.glass(), rolled(PICTURES[11], 8))
    panel.ctl("command", "40")
    panel.wait_until_working()
    assert_same(panel.glass(), PICTURES[11])


@pytest.mark.parametrize("keys", [{}, {"reset": None}, {"power": "GPIO26"}])
def test_sleep(wire, keys):
    panel = wire(SMALL, "i2c", **keys)
    assert_scrolls(panel, PICTURES[:6])
    panel.ctl("power", "off")
    panel.show(*PICTURES[6:9])
    panel.ctl("power", "on")
    wait_for(lambda: is_same(panel.glass(), PICTURES[8]), "the picture")
    assert_scrolls(panel, PICTURES[9:])


def test_the_next_start_after_a_kept_picture(wire):
    panel = wire(SMALL, "i2c", {"on-stop": "keep"}, reset=None)
    assert_scrolls(panel, PICTURES[:6])
    panel.daemon.stop()
    assert_same(panel.glass(), PICTURES[5])
    panel = wire(SMALL, "i2c", {"hardware-scroll": "no"}, reset=None)
    panel.show(PICTURES[20])
    assert_same(panel.glass(), PICTURES[20])


def test_a_reset_from_another_panel(start_daemon, board):
    daemon = start_daemon(env=board.env, panels={
        "a": panel_file(SMALL, "i2c"), "b": panel_file(SMALL, "spi")})
    panel = Panel(daemon, board, Wiring(SMALL, "i2c"), "a")
    assert_scrolls(panel, PICTURES[:6])
    mark = board.mark()
    daemon.write_panel("b", panel_file(SMALL, "spi", {"rotate": 180}))
    daemon.reload()
    wait_for(lambda: any(event.kind == "i2c" for event in board.events(mark)), "the new set-up")
    wait_for(lambda: is_same(board.decode(panel.wiring).pictures[-1], PICTURES[5]), "the picture")


def test_a_reload_that_switches_it_off(wire):
    panel = wire(SMALL, "i2c", reset=None)
    assert_scrolls(panel, PICTURES[:6])
    panel.daemon.write_panel(
        "panel", panel_file(SMALL, "i2c", {"hardware-scroll": "no"}, reset=None))
    panel.daemon.reload()
    wait_for(lambda: not panel.status()["scrolls_y"], "the reload")
    panel.wait_until_working()
    assert_same(panel.glass(), PICTURES[5])
