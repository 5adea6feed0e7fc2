"""LCDs on the wire: their look-alike glass, their boards and their clocks."""

import pytest
from PIL import Image, ImageOps

from support.harness import OLEDD, run, wait_for
from support.wire import (MONO, Panel, Wiring, assert_same, frames, glass_size, is_dark, is_same,
                          noise, panel_file)


@pytest.mark.parametrize("model, keys, module, rotate", [
    ("st7735-160x128", {"color-order": "bgr"}, "st7735-160x128-red", 0),
    ("st7735-160x128", {"column-offset": 1, "row-offset": 2, "color-order": "bgr"},
     "st7735-160x128-green", 90),
    ("st7735-128x128", {"column-offset": 0, "row-offset": 0}, "st7735-128x128-ram160", 180),
    ("st7735-160x80",
     {"column-offset": 0, "row-offset": 24, "color-order": "bgr", "inverted-glass": "no"},
     "st7735-160x80-tn", 270),
    ("st7789-320x172", {"height": 170}, "st7789-320x170", 90),
    ("st7789-320x240", {"inverted-glass": "no"}, "st7789-320x240-tn", 0),
    ("st7789-320x240", {"width": 280}, "st7789-280x240", 0),
])
def test_the_keys_describe_glass_that_looks_alike(wire, board, model, keys, module, rotate):
    pictures = frames(model, size=glass_size(module))
    panel = wire(model, panel={**keys, "rotate": rotate})
    panel.show(*(picture.rotate(rotate, expand=True) for picture in pictures))
    assert_same(board.picture(Wiring(module)), pictures[-1])
    panel.ctl("invert", "on")
    assert_same(board.picture(Wiring(module)), ImageOps.invert(pictures[-1]))


def test_a_module_without_cs_works_by_default_and_after_a_fault(wire, board):
    model = "st7789-240x240"
    panel, module = wire(model), Wiring(model, no_cs=True)
    panel.show(noise(model))
    assert_same(board.picture(module), noise(model))
    board.fail(skip=5, cut_short=True)
    panel.show(noise(model, 1), status=None)
    panel.wait_until_working()
    assert panel.status()["faults"] == 1
    assert_same(board.decode(module).pictures[-1], noise(model, 1))


@pytest.mark.parametrize("name, model, rotate, device, dc, reset, light", [
    ("pirate-audio", "st7789-240x240", 0, 1, 9, None, 13),
    ("display-hat-mini", "st7789-320x240", 180, 1, 9, None, 13),
    ("adafruit-mini-pitft-1.14", "st7789-240x135", 0, 0, 25, None, 22),
    ("adafruit-mini-pitft-1.3", "st7789-240x240", 0, 0, 25, None, 22),
    ("adafruit-1.3-tft-bonnet", "st7789-240x240", 0, 0, 25, 24, 26),
    ("waveshare-1.3-lcd-hat", "st7789-240x240", 90, 0, 25, 27, 24),
    ("waveshare-1.44-lcd-hat", "st7735-128x128", 0, 0, 25, 27, 24),
])
def test_a_board_drives_its_own_lines_and_no_others(
        start_daemon, board, name, model, rotate, device, dc, reset, light):
    file = f"[panel]\nboard = {name}\n[input]\nenabled = no\n"
    # A module without a reset pin is given a line that nothing drives.
    wiring = Wiring(model, device=device, pins={"dc": dc, "reset": reset or 40})
    panel = Panel(start_daemon(panels={"panel": file}, env=board.env), board, wiring)
    panel.show(noise(model))
    assert_same(panel.glass(), noise(model).rotate(-rotate))
    events = [event for event in board.events() if event.kind in ("gpio", "request")]
    driven = {line for line in range(28) if any(e.level(line) is not None for e in events)}
    assert driven == {dc, reset, light} - {None}
    assert {event.words[-1] for event in board.events() if event.kind == "spi-mode"} == {"0"}
    panel.daemon.stop()
    assert is_dark(panel.glass())


@pytest.mark.parametrize("model, speed, commands, pixels", [
    ("st7789-240x135", None, 10, 40), ("st7735-160x80", None, 10, 15),
    ("ili9341-320x240", None, 10, 32), ("st7735-160x80", "4MHz", 4, 4)])
def test_only_pixels_go_at_the_full_clock(wire, model, speed, commands, pixels):
    panel = wire(model, speed=speed)
    panel.wait_until_working()
    clocks = {(len(event.data) > 16, int(event.words[2]) / 1e6) for event in panel.sent()}
    assert clocks == {(False, commands), (True, pixels)}


@pytest.mark.parametrize("model", ["st7789-240x135", "st7735-160x80", "ili9341-320x240"])
def test_the_light_waits_for_the_end_of_the_blank_screen_after_sleep(wire, board, model):
    panel = wire(model, backlight="GPIO13")
    panel.wait_until_working()
    panel.ctl("power", "off")
    panel.ctl("power", "on")
    events = board.events()
    woke, on = ([event.time for event in events if event.kind == "spi" and event.data == opcode]
                for opcode in (b"\x11", b"\x29"))
    lit = [event.time for event in events if event.level(13)]
    assert len(woke) == len(on) == len(lit) == 2
    assert all(c - a >= 120_000 and c - b >= 20_000 for a, b, c in zip(woke, on, lit))


def test_noise_in_the_memory_never_shows(wire):
    panel = wire("st7735-160x80", reset=None)
    panel.show(Image.new("RGB", (160, 80)))
    assert all(map(is_dark, panel.film()))


@pytest.mark.parametrize("model, keys, speed, words", [
    ("st7789-240x135", {"gamma": 2.2}, None, '"gamma" is only for OLEDs'),
    ("st7789-240x135", {"master-current": 3}, None, '"master-current" is only for OLEDs'),
    ("st7735-160x80", {"hardware-scroll": "yes"}, None, '"hardware-scroll" is only for OLEDs'),
    ("ili9341-320x240", {"double-buffer": "yes"}, None, '"double-buffer" is only for OLEDs'),
    ("ssd1351-128x128", {"inverted-glass": "yes"}, None, "only LCDs"),
    ("st7789-240x240", {"height": 320}, None, ""),
    ("st7789-240x240", {"width": 241}, None, "a width of up to 240"),
    ("st7789-240x135", {"height": 241}, None, "a height of up to 240"),
    ("st7789-240x135", {"column-offset": 81}, None, "an offset above 80"),
    ("st7789-240x240", {"height": 20, "row-offset": 300}, None, ""),
    ("ili9341-320x240", {}, "32MHz", ""),
    ("ili9341-320x240", {}, "40MHz", "rated 10 MHz"),
    ("st7789-240x135", {}, "62.5MHz", ""),
])
def test_what_an_lcd_cannot_do_is_named(folder, model, keys, speed, words):
    path = folder / "panel.conf"
    path.write_text(panel_file(model, panel=keys, speed=speed))
    told = run(OLEDD, "--check", "--config", path, status=int(bool(words and keys))).stderr
    assert words in told and bool(told) == bool(words)


@pytest.mark.parametrize("reset", [None, "GPIO25"])
def test_the_next_daemon_takes_over_an_lcd_that_was_left_lit(wire, reset):
    model = "st7735-160x80"
    panel = wire(model, panel={"on-stop": "keep"}, reset=reset)
    panel.show(noise(model))
    panel.daemon.stop()
    assert_same(panel.glass(), noise(model))
    panel.daemon.start()
    panel.show(noise(model, 1))
    assert_same(panel.glass(), noise(model, 1))


def test_an_lcd_is_set_up_again_when_an_oled_pulses_their_reset_line(wire, board):
    model = "st7789-240x135"
    lcd = wire(model)
    lcd.show(noise(model))
    lcd.daemon.write_panel("second", panel_file(MONO, device="/dev/spidev0.1"))
    lcd.daemon.reload()
    Panel(lcd.daemon, board, Wiring(MONO, device=1), "second").wait_until_working()
    wait_for(lambda: is_same(lcd.glass(), noise(model)), "the LCD's picture")


@pytest.mark.parametrize("model, keys", [
    ("st7789-240x240", {"height": 320}), ("st7789-240x135", {"width": 320, "height": 240}),
    ("st7789-320x172", {"height": 170}), ("st7735-160x80", {"width": 162, "height": 132}),
    ("ili9341-320x240", {"width": 100, "height": 50, "row-offset": 7, "column-offset": 200})])
def test_a_virtual_lcd_may_have_any_size_that_fits(start_daemon, model, keys):
    text = panel_file(model, panel=keys).replace("type = spi", "type = virtual")
    daemon = start_daemon(panels={"panel": text})
    picture = noise(model, size=(keys.get("width", glass_size(model)[0]), keys["height"]))
    daemon.ctl("stream", "--format", "rgb24", input=picture.tobytes())
    assert_same(daemon.screenshot("--glass"), picture)
    assert "would not accept" not in daemon.log()
