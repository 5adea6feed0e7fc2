"""The emulators against what luma.oled really sends."""

import os
import re
import sys

import pytest
from PIL import Image

from support.harness import run
from support.wire import STANDIN, Wiring, assert_same, frames, new_board

# Where luma sends a chip the commands of a relative.
LUMA_MISTAKES = {
    "sh1106-128x64": "unknown command 20",
    "sh1106-128x32": "unknown command 20",
    "ssd1327-128x128": "B8: pulse width|unknown command 08",
}


@pytest.mark.parametrize("model, bus", [
    ("nhd-25664", "spi"), ("nhd-2.7-12864", "spi"), ("nhd-0.95-9664", "spi"),
    ("ssd1306-128x64", "i2c"), ("ssd1306-128x32", "spi"), ("ssd1309-128x64", "spi"),
    ("sh1106-128x64", "i2c"), ("ssd1327-128x128", "i2c"), ("ssd1362-256x64", "spi"),
    ("ssd1351-128x128", "spi"), ("ssd1351-128x96", "spi"), ("ssd1306-64x48", "i2c"),
    ("ssd1306-64x32", "i2c"), ("ssd1306-96x16", "i2c"), ("sh1106-128x32", "spi"),
    ("ssd1325-128x64", "spi"), ("ssd1315-128x64", "i2c"),
])
def test_emulator_shows_what_luma_drew(folder, model, bus):
    board, pictures = new_board(folder), frames(model)
    stack = Image.new("RGB", (pictures[0].width, pictures[0].height * len(pictures)))
    for index, picture in enumerate(pictures):
        stack.paste(picture, (0, index * picture.height))
    stack.save(folder / "frames.png")

    run(sys.executable, STANDIN / "luma_player.py", model, bus, 4000000, folder / "frames.png",
        env={**os.environ, **board.env})

    (glass,), complaints = board.decode(Wiring(model, bus))
    assert_same(glass, pictures[-1])
    assert bool(complaints) == (model in LUMA_MISTAKES)
    assert all(re.search(LUMA_MISTAKES[model], text) for _, text in complaints), complaints
