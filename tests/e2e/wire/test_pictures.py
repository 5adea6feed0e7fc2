"""What a client streams is what the glass shows."""

import pytest
from PIL import Image, ImageChops, ImageOps

from support.wire import (COLOR, DEPTHS, GRAY, LCDS, MONO, WIDE_PIXELS, assert_same, frames,
                          is_dark, noise)

COMMON = ["spi", "8080", "6800"]
BUSES = {model: [*COMMON, "i2c"] for model in DEPTHS}
BUSES.update({model: [*COMMON, "spi-3wire"] for model in (GRAY, "nhd-2.8-25664um", WIDE_PIXELS)})
BUSES.update(dict.fromkeys(
    [COLOR, "ssd1351-128x128", "ssd1351-128x96", "ssd1325-128x64", "seps525-160x128"], COMMON))
BUSES.update(dict.fromkeys(["ch1115-128x64", "sh1122-256x64"], ["spi", "i2c"]))
BUSES.update({model: ["spi", "8080"] if "320x240" in model else ["spi"] for model in LCDS})
# A parallel bus logs two events a byte, and does the same for every model.
ON_PARALLEL = [GRAY, WIDE_PIXELS, MONO, COLOR, "sh1106-128x64", "ssd1325-128x64"]


def test_every_model_and_bus_of_the_daemon_is_covered(daemon):
    offered = {m["name"]: set(m["buses"]) - {"virtual"} for m in daemon.json("models")}
    assert offered == {model: set(buses) for model, buses in BUSES.items()}


@pytest.mark.parametrize("model, bus", [
    (model, bus) for model, buses in BUSES.items() for bus in buses
    if model in ON_PARALLEL or not bus.isdigit()])
def test_exact_picture(wire, model, bus):
    panel, pictures = wire(model, bus), frames(model)
    panel.show(*pictures)
    assert_same(panel.glass(), pictures[-1])


@pytest.mark.parametrize("rotate", [90, 180, 270])
@pytest.mark.parametrize("model", [GRAY, WIDE_PIXELS, MONO, COLOR])
def test_rotation_is_clockwise(wire, model, rotate):
    panel, pictures = wire(model, panel={"rotate": rotate}), frames(model)
    panel.show(*(picture.rotate(rotate, expand=True) for picture in pictures))
    assert_same(panel.glass(), pictures[-1])


def test_text_and_screenshot_agree_with_the_wire(wire):
    panel = wire(GRAY)
    panel.ctl("text", "Hello, world")
    assert not is_dark(panel.glass())
    assert_same(panel.glass(), panel.daemon.screenshot())


@pytest.mark.parametrize("model", [GRAY, MONO, COLOR])
def test_power_up_noise_never_shows(wire, model):
    panel = wire(model)
    panel.show(Image.new("RGB", noise(model).size))
    assert all(map(is_dark, panel.film()))


@pytest.mark.parametrize("model, bus", [(GRAY, "spi"), (MONO, "i2c"), (COLOR, "8080")])
def test_sigterm_switches_the_glass_off(wire, model, bus):
    panel = wire(model, bus)
    panel.show(noise(model))
    panel.daemon.stop()
    assert is_dark(panel.glass())


@pytest.mark.parametrize("model", [GRAY, WIDE_PIXELS, MONO, COLOR])
def test_only_changes_are_sent(wire, board, model):
    panel, picture = wire(model), noise(model)
    panel.show(picture)
    mark = board.mark()
    panel.show(picture, picture)
    assert board.events(mark) == []

    for corner in [(0, 0), (picture.width - 1, picture.height - 1)]:
        picture.putpixel(corner, (0, 0, 0) if any(picture.getpixel(corner)) else (255, 255, 255))
    panel.show(picture)
    assert_same(panel.glass(), picture)
    assert sum(len(event.data) for event in panel.sent(mark)) <= 2 * (7 + 2)  # windows and cells


@pytest.mark.parametrize("model, bus", [
    (GRAY, "spi"), (GRAY, "spi-3wire"), (WIDE_PIXELS, "spi")])
def test_double_buffering_shows_only_whole_frames(wire, board, model, bus):
    panel = wire(model, bus, {"double-buffer": "yes"})
    pictures = frames(model, 5) + frames(model, 3, seed=1)
    panel.show(pictures[0])
    mark = board.mark()
    panel.show(*pictures[1:])
    assert [p.tobytes() for p in panel.film(mark)] == [p.tobytes() for p in pictures]


def acceleration_frames():
    """A fill, a clear, and noise that moves left, up, right and down."""
    result = [noise(COLOR), Image.new("RGB", (96, 64), (255, 130, 66)), Image.new("RGB", (96, 64)),
              noise(COLOR, 1)]
    for step in [(-2, 0), (0, -3), (2, 0), (0, 3)]:
        result.append(ImageChops.offset(result[-1], *step))
    return result


@pytest.mark.parametrize("settings", [{}, {"color-order": "bgr"}, {"rotate": 180}])
def test_acceleration_gives_the_same_pictures_for_fewer_bytes(wire, board, settings):
    panel, sizes = wire(COLOR, panel={"accelerate": "yes", **settings}), []
    for picture in acceleration_frames():
        mark = board.mark()
        panel.show(picture.rotate(settings.get("rotate", 0)))
        assert_same(panel.glass(), swap_colors(picture) if "color-order" in settings else picture)
        sizes.append(sum(len(event.data) for event in panel.sent(mark)))
    fill, clear, _, left, up = sizes[1:6]
    assert max(fill, clear) < 32 and max(left, up) < 96 * 64 * 2 / 10


def test_acceleration_waits_for_the_chip(wire, board):
    panel = wire(COLOR, panel={"accelerate": "yes"})
    panel.show(noise(COLOR))
    mark = board.mark()
    panel.show(Image.new("RGB", (96, 64), "red"), noise(COLOR))
    fill, following = panel.sent(mark)[:2]
    assert fill.data[-11] == 0x22
    assert following.time - fill.time >= 3000  # what other drivers allow for a whole fill


def test_acceleration_is_off_unless_asked_for(wire, board):
    panel = wire(COLOR)
    panel.show(noise(COLOR))
    mark = board.mark()
    panel.show(Image.new("RGB", (96, 64), "red"))
    assert sum(len(event.data) for event in panel.sent(mark)) >= 96 * 64 * 2


def swap_colors(picture):
    return Image.merge("RGB", picture.split()[::-1])


@pytest.mark.parametrize("model, settings, on_glass", [
    (GRAY, {"mirror-x": "yes"}, ImageOps.mirror),
    (MONO, {"mirror-y": "yes"}, ImageOps.flip),
    (COLOR, {"mirror-x": "yes", "rotate": 180}, ImageOps.flip),
    (COLOR, {"color-order": "bgr"}, swap_colors),
    ("ssd1351-128x128", {"color-order": "bgr"}, swap_colors),
    (GRAY, {"init": "A0 06 11"}, lambda picture: picture.rotate(180)),
    (MONO, {"init": "C0"}, ImageOps.flip),
])
def test_panel_file_adapts_the_picture_to_a_clone(wire, model, settings, on_glass):
    panel, pictures = wire(model, panel=settings), frames(model)
    panel.show(*pictures)
    assert_same(panel.glass(), on_glass(pictures[-1]))


@pytest.mark.parametrize("model, offset, shift", [(GRAY, 0x18, 16), (MONO, 2, 2)])
def test_column_offset_moves_the_picture(wire, model, offset, shift):
    panel, picture = wire(model, panel={"column-offset": offset}), noise(model)
    panel.show(picture)
    width, height = picture.size
    assert_same(panel.glass().crop((0, 0, width - shift, height)),
                picture.crop((shift, 0, width, height)))
