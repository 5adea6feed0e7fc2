"""Page turns slide where that is cheap, judged on the wire."""

import contextlib
import subprocess

import pytest

from support.harness import BUILD, wait_for
from support.wire import is_same

PAGES = BUILD / "client/pages/oled-pages"
WORDS = {"a": ["Kitchen", "21.5 degrees", "48 % humid"],
         "b": ["Garage", "door is shut", "light on"]}


def moves(panel, since):
    """Command messages that start with a start line."""
    return [event for event in panel.sent(since)
            if event.data[0] == 0 and 0x40 <= event.data[1] <= 0x7f]


@contextlib.contextmanager
def pages(panel, folder, *keys):
    """Runs two pages, and gives the picture of each."""
    pictures = []
    for name, words in WORDS.items():
        path = folder / f"{name}.conf"
        path.write_text("\n".join(["[page]", "duration = 1s", *keys,
                                   *(f"[text]\nvalue = {word}" for word in words), ""]))
        subprocess.run([PAGES, "--once", path], env=panel.daemon.env, check=True)
        pictures.append(panel.daemon.screenshot())
    panel.ctl("clear")
    with subprocess.Popen([PAGES, folder / "a.conf", folder / "b.conf"],
                          env=panel.daemon.env) as process:
        try:
            yield pictures
        finally:
            process.terminate()


def wait_for_each(panel, pictures):
    for picture in pictures:
        wait_for(lambda: is_same(panel.glass(), picture), "the page, in its place")


def test_a_turn_moves_the_start_line_and_ends_in_place(wire, board, folder):
    panel = wire("ssd1306-128x64", "i2c")
    with pages(panel, folder) as pictures:
        mark = board.mark()
        wait_for(lambda: len(moves(panel, mark)) >= 4, "a slide")
        wait_for_each(panel, pictures)


@pytest.mark.parametrize("panel_keys, page_keys", [({}, ["slide = no"]),
                                                   ({"hardware-scroll": "no"}, [])])
def test_a_turn_is_one_frame_if_asked_or_if_the_bus_is_slow(wire, folder, panel_keys, page_keys):
    panel = wire("ssd1306-128x64", "i2c", panel_keys)
    with pages(panel, folder, *page_keys) as pictures:
        wait_for_each(panel, pictures)
        mark = panel.board.mark()
        wait_for_each(panel, pictures)
        seen = []
        wait_for(lambda: seen.append(panel.daemon.screenshot()) or is_same(seen[-1], pictures[0]))
        assert all(any(is_same(shown, picture) for picture in pictures)
                   for shown in seen)
        assert not moves(panel, mark)
