"""The controls and the panel file's brightness settings, seen as light on the glass."""

import os

import pytest
from PIL import Image, ImageOps

from support.wire import COLOR, DEPTHS, GRAY, MONO, assert_same, glass_size, is_dark, noise

GRAY_MODELS = [GRAY, "ssd1327-128x128", "ssd1362-256x64"]
COLOR_MODELS = [COLOR, "ssd1351-128x128"]
ONE_OF_EACH_CHIP = [*GRAY_MODELS, *COLOR_MODELS, MONO, "ssd1306-128x64", "ssd1309-128x64",
                    "sh1106-128x64", "sh1107-64x128"]


def white(model):
    return Image.new("RGB", glass_size(model), "white")


def light(panel):
    """Of the top left pixel's green, or grey."""
    return panel.glass(light=True).getpixel((0, 0))[1]


def ramp_light(panel):
    """The light of each level, dark first."""
    model = panel.wiring.model
    picture = white(model)
    if DEPTHS[model] == 16:
        colors = [(0, level << 2 | level >> 4, 0) for level in range(64)]
    else:
        colors = [(level * 17,) * 3 for level in range(16)]
    picture.putdata(colors)
    panel.show(picture)
    return [color[1] for color in panel.glass(light=True).getdata()][:len(colors)]


@pytest.mark.parametrize("model", ONE_OF_EACH_CHIP)
def test_contrast_inversion_and_power(wire, model):
    panel, picture = wire(model, panel={"contrast": 200}), noise(model)
    picture.putpixel((0, 0), (255, 255, 255))
    panel.show(picture)
    bright = light(panel)
    panel.ctl("contrast", 100)
    normal = light(panel)
    assert normal == pytest.approx(bright / 2, abs=2)

    panel.ctl("power", "dim")
    assert 0 < light(panel) < normal
    panel.ctl("power", "off")
    assert is_dark(panel.glass())
    panel.ctl("power", "on")
    assert light(panel) == normal

    panel.ctl("invert", "on")
    assert_same(panel.glass(), ImageOps.invert(picture))
    panel.ctl("invert", "off")
    assert_same(panel.glass(), picture)


def test_drawing_while_off_shows_on_waking(wire, board):
    panel = wire(GRAY)
    panel.show(noise(GRAY))
    panel.ctl("power", "off")
    mark = board.mark()
    panel.show(noise(GRAY, 1))
    panel.ctl("power", "on")
    dark, lit = panel.film(mark)
    assert is_dark(dark)
    assert_same(lit, noise(GRAY, 1))


def test_contrast_keeps_the_color_balance(wire):
    panel = wire(COLOR, panel={"master-current": 15})
    panel.show(white(COLOR))
    for contrast in (255, 128, 60):
        panel.ctl("contrast", contrast)
        red, green, blue = panel.glass(light=True).getpixel((0, 0))
        # Green's top level is 125 clocks long, and red's 123.
        assert green == pytest.approx(red * 0x50 / 0x91 * 125 / 123, abs=2)
        assert blue == pytest.approx(red * 0x7D / 0x91, abs=2)


@pytest.mark.parametrize("model", [GRAY, *COLOR_MODELS])
def test_master_current_scales_the_light(wire, model):
    lights = []
    for current in (15, 3):
        panel = wire(model, panel={"master-current": current})
        panel.show(white(model))
        lights.append(light(panel))
        panel.daemon.stop()
    assert lights[1] == pytest.approx(lights[0] / 4, abs=1)


@pytest.mark.parametrize("model", [*GRAY_MODELS, *COLOR_MODELS])
def test_gamma_darkens_the_middle_levels(wire, model):
    levels = ramp_light(wire(model, panel={"gamma": 2.2, "contrast": 255}))
    assert levels == sorted(levels) and levels[0] == 0
    assert levels[len(levels) // 2] < 0.4 * levels[-1]


def test_gamma_lights_the_level_that_the_ssd1322_leaves_black(wire):
    for settings, lit in [({}, False), ({"gamma": 1}, True)]:
        panel = wire(GRAY, panel=settings)
        assert (ramp_light(panel)[1] > 0) == lit
        panel.daemon.stop()


@pytest.mark.parametrize("bus", ["spi", "spi-3wire"])
def test_gray_table_sets_each_level(wire, bus):
    table = ", ".join(str(12 * level) for level in range(1, 16))
    panel = wire(GRAY, bus, {"gray-table": table, "contrast": 255})
    assert ramp_light(panel) == [17 * level for level in range(16)]


@pytest.mark.skipif(os.geteuid() != 0, reason="raw commands are for root")
@pytest.mark.parametrize("model, bus, command", [
    (GRAY, "spi", "A1 08"), (GRAY, "spi-3wire", "A1 08"), (MONO, "i2c", "48"),
    (COLOR, "spi", "A1 08"),
])
def test_raw_command_reaches_the_chip_with_its_arguments(wire, model, bus, command):
    panel, picture = wire(model, bus), noise(model)
    panel.show(picture)
    panel.ctl("command", *command.split())
    width, height = picture.size
    assert_same(panel.glass().crop((0, 0, width, height - 8)),
                picture.crop((0, 8, width, height)))


@pytest.mark.skipif(os.geteuid() != 0, reason="raw commands are for root")
def test_raw_command_that_moves_the_window_does_not_corrupt_the_next_frame(wire):
    panel = wire(GRAY)
    panel.show(noise(GRAY))
    panel.ctl("command", "15", "20", "21")
    panel.show(noise(GRAY, 1))
    assert_same(panel.glass(), noise(GRAY, 1))
