"""A panel that shares its lines with one whose call to the kernel does not return."""

import pytest

from support.harness import wait_for
from support.raw import QUEUE, WHITE, Client
from support.wire import (DC, GRAY, MONO, POWER, Panel, Wiring, assert_same, is_dark, is_same,
                          noise, panel_file)

OWN_DC = 22


def file_of_b(dc, **panel):
    """With a power line, so that it is reset twice when it starts."""
    return panel_file(MONO, panel=panel, device="/dev/spidev0.1", dc=f"GPIO{dc}",
                      power=f"GPIO{POWER}")


def picture(panel):
    """The hung panel's transfer is still open, so the decoder's complaints do not count."""
    return panel.board.decode(panel.wiring).pictures[-1]


@pytest.fixture
def pair(start_daemon, board):
    """pair(dc, ...) gives two lit Panels on one reset line, of which the first hangs."""
    def start(dc, **keys):
        files = {"a": panel_file(GRAY, panel=keys), "b": file_of_b(dc, **keys)}
        daemon = start_daemon(panels=files, env=board.env)
        hung = Panel(daemon, board, Wiring(GRAY), "a")
        good = Panel(daemon, board, Wiring(MONO, device=1, pins={"dc": dc, "power": POWER}), "b")
        for panel in (hung, good, hung):
            panel.show(noise(panel.wiring.model))
        board.bind("spidev0.0", stuck=True)
        client = Client(daemon)
        client.call("create-layer", 1, "a", "", 0, 0, 0, 0, 0)
        client.send("clear", 1, 0, 0, 9, 9, WHITE)
        client.call("commit", 1, 0)
        client.call("commit", 1, QUEUE)
        client.close()
        return hung, good

    return start


def assert_both_recover(hung, good, expected):
    hung.board.bind("spidev0.0")
    for panel in (hung, good, hung):
        panel.wait_until_working()
    wait_for(lambda: is_same(picture(hung), noise(GRAY)) and is_same(picture(good), expected),
             "the pictures")


def test_a_shared_dc_line_names_the_hung_panel(pair):
    hung, good = pair(DC)
    assert "shared with panel a" in good.show(noise(MONO, 1), status=1).stderr
    assert_both_recover(hung, good, noise(MONO, 1))


def test_a_shared_reset_line_does_not_keep_a_panel_from_starting(pair):
    hung, good = pair(OWN_DC)
    good.daemon.write_panel("b", file_of_b(OWN_DC, rotate=180))
    good.daemon.reload()
    good.show(noise(MONO, 1))
    assert_same(picture(good), noise(MONO, 1).rotate(180))
    assert good.status()["faults"] == 0
    assert_both_recover(hung, good, noise(MONO, 1).rotate(180))


@pytest.mark.parametrize("on_stop", ["off", "keep"])
def test_on_stop_holds_for_the_panel_that_works(pair, on_stop):
    _, good = pair(OWN_DC, on_stop=on_stop)
    good.daemon.stop()
    assert is_dark(picture(good)) if on_stop == "off" else is_same(picture(good), noise(MONO))
