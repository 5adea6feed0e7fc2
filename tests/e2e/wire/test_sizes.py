"""Screens that no model has, and the largest that one has."""

import pytest
from PIL import Image, ImageOps

from support.harness import wait_for
from support.wire import (COLOR, GRAY, Wiring, assert_same, frames, glass_size, is_same, noise,
                          panel_file)

SSD1306 = "ssd1306-128x64"


@pytest.mark.parametrize("model, keys, module", [
    (SSD1306, {"width": 64, "height": 48}, "ssd1306-64x48"),
    (SSD1306, {"width": 72, "height": 40, "column-offset": 28}, "ssd1306-72x40"),
    (SSD1306, {"width": 64, "height": 48, "row-offset": 16}, "ssd1306-64x48"),
    ("ssd1306-64x32", {"width": 128, "height": 64}, SSD1306),
    ("sh1106-128x64", {"height": 32, "row-offset": 16}, "sh1106-128x32"),
    ("sh1107-64x128", {"width": 80, "init": "D3 68"}, "sh1107-80x128"),
    ("ssd1327-128x128", {"width": 96, "height": 96, "row-offset": 0}, "ssd1327-96x96"),
    ("ssd1351-128x128", {"height": 96}, "ssd1351-128x96"),
])
def test_one_model_is_made_to_drive_the_screen_of_another(wire, board, model, keys, module):
    pictures = frames(module)
    wire(model, panel=keys).show(*pictures)
    assert_same(board.picture(Wiring(module)), pictures[-1])


@pytest.mark.parametrize("model, keys", [
    (COLOR, {"accelerate": "yes"}), (GRAY, {"double-buffer": "yes"}), ("sh1122-256x64", {}),
    ("seps525-160x128", {})])
def test_offsets_place_a_smaller_screen(wire, model, keys):
    panel = wire(model, panel={"width": 64, "height": 32, "row-offset": 5, **keys})
    left = (glass_size(model)[0] - 64) // 2
    first = noise(model, size=(64, 32))
    moved = first.copy()
    moved.paste(first, (0, -2))
    for picture in (first, moved, Image.new("RGB", (64, 32), "white")):
        panel.show(picture)
        assert_same(panel.glass().crop((left, 5, left + 64, 37)), picture)


@pytest.mark.parametrize("model, keys", [
    (GRAY, {"width": 336, "height": 128}), (GRAY, {"height": 32}),
    ("nhd-2.7-12864", {"width": 96, "height": 40, "row-offset": 3}),
    ("sh1106-128x64", {"width": 132}), ("ssd1309-128x64", {"width": 96, "column-offset": 2}),
    ("sh1107-128x128", {"width": 96, "height": 64, "row-offset": 8}),
    ("ssd1325-128x64", {"height": 48}), ("ssd1351-128x96", {"width": 96, "height": 64}),
    ("ssd1333-176x176", {}), ("ssd1363-256x128", {}), ("ssd1363-256x128", {"height": 160}),
])
def test_a_virtual_panel_of_any_size_keeps_its_picture_over_a_restart(start_daemon, model, keys):
    text = panel_file(model, panel=keys).replace("type = spi", "type = virtual")
    daemon = start_daemon(panels={"panel": text})
    width, height = glass_size(model)
    picture = noise(model, size=(keys.get("width", width), keys.get("height", height)))
    daemon.ctl("stream", "--format", "rgb24", input=picture.tobytes())
    assert daemon.screenshot("--glass").size == picture.size
    daemon.stop()
    daemon.start()
    wait_for(lambda: is_same(daemon.screenshot(), picture), "the kept picture")
    assert "would not accept" not in daemon.log()


def test_a_controller_that_cannot_invert_is_sent_inverted_pixels(wire):
    panel, pictures = wire("seps525-160x128"), frames("seps525-160x128")
    panel.show(pictures[0])
    panel.ctl("invert", "on")
    panel.show(*pictures[1:])
    assert_same(panel.glass(), ImageOps.invert(pictures[-1]))
    panel.ctl("invert", "off")
    assert_same(panel.glass(), pictures[-1])
