"""The emulators against what luma.oled and luma.lcd really send."""

import os
import re
import sys

import pytest
from PIL import Image

from support.harness import run
from support.wire import COLOR, STANDIN, Wiring, assert_same, frames, glass_size, new_board

# Where luma sends a chip the commands of a relative.
LUMA_MISTAKES = {
    "sh1106-128x64": "unknown command 20",
    "sh1106-128x32": "unknown command 20",
    "ssd1327-128x128": "B8: pulse width|unknown command 08",
}
LUMA_HASTE = "within (5|120) ms of"  # luma.lcd keeps almost none of the datasheets' waits
LCDS = ["st7789-240x240", "st7789-320x240", "st7735-160x128", "st7735-160x128-green",
        "st7735-128x128", "st7735-160x80", "st7735-160x80-tn", "ili9341-320x240"]


@pytest.mark.parametrize("model, bus", [
    ("nhd-25664", "spi"), ("nhd-2.7-12864", "spi"), ("nhd-0.95-9664", "spi"),
    ("ssd1306-128x64", "i2c"), ("ssd1306-128x32", "spi"), ("ssd1309-128x64", "spi"),
    ("sh1106-128x64", "i2c"), ("ssd1327-128x128", "i2c"), ("ssd1362-256x64", "spi"),
    ("ssd1351-128x128", "spi"), ("ssd1351-128x96", "spi"), ("ssd1306-64x48", "i2c"),
    ("ssd1306-64x32", "i2c"), ("ssd1306-96x16", "i2c"), ("sh1106-128x32", "spi"),
    ("ssd1325-128x64", "spi"), ("ssd1315-128x64", "i2c"), *((model, "spi") for model in LCDS),
])
def test_emulator_shows_what_luma_drew(folder, model, bus):
    board = new_board(folder)
    pictures = frames(COLOR if model in LCDS else model, size=glass_size(model))
    stack = Image.new("RGB", (pictures[0].width, pictures[0].height * len(pictures)))
    for index, picture in enumerate(pictures):
        stack.paste(picture, (0, index * picture.height))
    stack.save(folder / "frames.png")

    run(sys.executable, STANDIN / "luma_player.py", model, bus, 4000000, folder / "frames.png",
        env={**os.environ, **board.env})

    (glass,), complaints = board.decode(Wiring(model, bus))
    assert_same(glass, pictures[-1].rotate(-90 if model == "st7789-240x240" else 0))
    complaints = [each for each in complaints if not re.search(LUMA_HASTE, each[1])]
    assert bool(complaints) == (model in LUMA_MISTAKES)
    assert all(re.search(LUMA_MISTAKES[model], text) for _, text in complaints), complaints
