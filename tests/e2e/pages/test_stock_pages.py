"""The stock pages, as --preview draws them from fixed values."""

import pytest

from support.harness import ROOT
from support.pages import preview

SAMPLES = (ROOT / "docs/images/samples.txt").read_text().splitlines()
SETTINGS = [f"--set={line}" for line in SAMPLES if not line.startswith("#")]
MODELS = ["ssd1306-64x48", "ssd1306-128x32", "ssd1306-128x64", "nhd-0.95-9664", "sh1107-128x128",
          "nhd-25664", "st7789-240x240", "st7789-240x135", "st7789-320x240", "st7735-160x80"]


def draw(folder, page, model, *changes):
    return preview(folder, page, "--model", model, *SETTINGS, *(f"--set={c}" for c in changes))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("page, changes", [
    ("status", []), ("clock", []), ("now-playing", []), ("now-playing", ["player.state=stop"]),
    ("spectrum", []), ("vu", [])])
def test_it_fills_the_panel_and_leaves_room_to_shift(folder, page, changes, model):
    picture, warnings = draw(folder, page, model, *changes)
    left, top, right, bottom = picture.getbbox()
    assert 0 < left and right < picture.width and 0 < top and bottom < picture.height
    assert bottom - top > picture.height / 2 and warnings == ""


@pytest.mark.parametrize("page, change", [
    ("status", "host.ip=10.0.0.7"), ("status", "cpu.percent=90"), ("status", "memory.percent=90"),
    ("clock", "time=2036-05-04T08:01"), ("now-playing", "player.title=Other"),
    ("now-playing", "player.percent=90"), ("spectrum", "audio.spectrum=[1,99]"),
    ("vu", "audio.right=-30")])
def test_its_main_values_show_on_the_smallest_panel(folder, page, change):
    before, again, after = (draw(folder, page, MODELS[0], *more)[0] for more in ([], [], [change]))
    assert before == again != after


LISTS = ['disks=[{"name": "root", "percent": 34, "available": 2e10}]',
         'interfaces=[{"name": "eth0", "up": true, "ip": "192.168.1.142", "in": 2e6, "out": 9}]']


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("page, index, old, new", [
    ("disks", 0, "34", "80"), ("network", 1, "142", "143")])
def test_a_list_fits_and_shows_its_values(folder, page, index, old, new, model):
    before, warnings = draw(folder, page, model, *LISTS)
    assert warnings == ""
    assert draw(folder, page, model, LISTS[index].replace(old, new))[0] != before
