"""Programs for luma.lcd, Pimoroni's st7789 and adafruit_rgb_display under oled-run."""

import os
import sys

import pytest
from PIL import Image

from support.binding import import_oled
from support.harness import run
from support.programs import lit, oled_run, running, write
from support.wire import Wiring, assert_same, new_board, noise

import_oled()

SQUARE, WIDE, SMALL = "st7789-240x240", "st7789-320x240", "st7735-160x80"
PICTURE = """
import random
from PIL import Image
def picture(width, height):
    pixels = bytes(random.Random(1).choices([0, 255], k=3 * 30 * 20))
    return Image.frombytes("RGB", (30, 20), pixels).resize((width, height), Image.NEAREST)
"""
ADAFRUIT = "from adafruit_rgb_display import color565, ili9341, st7735, st7789\n"
PIMORONI = "import ST7735; d = ST7735.ST7735(0, 1, 9, backlight=13)\n"
LUMA = """
from luma.core.interface.serial import spi
from luma.lcd.device import st7735
d = st7735(spi(), 160, 80, %s); d.persist = True
"""
# What rpi-lgpio, Blinka and gpiozero do while oledd holds the lines 5 and 13.
PI = {
    "lgpio.py": """
        def claim(pin):
            if pin in (5, 13): raise Exception("GPIO busy")""",
    "RPi/__init__.py": "",
    "RPi/GPIO.py": """
        import lgpio
        BCM, OUT, IN, PUD_DOWN, PUD_UP, levels = 11, 0, 1, 21, 22, {}
        def setmode(mode): pass
        def setup(pin, direction, pull_up_down=0): lgpio.claim(pin)
        def output(pin, level): lgpio.claim(pin); levels[pin] = level
        def cleanup(pins): [lgpio.claim(pin) for pin in pins]
        input = PWM = add_event_detect = add_event_callback = lambda pin, *more: lgpio.claim(pin)
        event_detected = remove_event_detect = input
        """,
    "digitalio.py": """
        import enum, lgpio
        Direction, Pull = enum.Enum("D", "INPUT OUTPUT"), enum.Enum("P", "UP DOWN")
        class DigitalInOut:
            def __init__(self, pin): lgpio.claim(pin)""",
    "gpiozero/pins/mock.py": """
        class MockPWMPin:
            def _set_state(self, value): pass
        def MockFactory(pin_class): return pin_class()""",
    "gpiozero/__init__.py": """
        import lgpio
        class Real:
            def release_all(self, device): pass
        class GPIODevice:
            def __init__(self, pin, pin_factory=None):
                self.pin_factory = pin_factory or Real()
                if not pin_factory: lgpio.claim(pin)""",
}


def picture(width, height):
    names = {}
    exec(PICTURE, names)
    return names["picture"](width, height)


@pytest.mark.parametrize("model, rotate, device, then", [
    (SQUARE, 90, "st7789(bus, rotate=1, **pins)", ""),
    (WIDE, 180, "st7789(bus, 240, 320, **pins)", "d.command(0x36, 0x80)"),
    (SMALL, 0, "st7735(bus, 160, 80, 2, None, 1, 26, True, True, **pins)",
     "d.command(0x2A, 0, 4, 0, 9); d.command(0x2B, 0, 30, 0, 31); d.command(0x2C)\n"
     "d.data([255] * 40 + [0] * 5)"),
    ("ili9341-320x240", 270, "ili9341(bus, rotate=3, **pins)", ""),
])
def test_the_wire_shows_what_luma_lcd_shows(wire, folder, model, rotate, device, then):
    first, last = (then, "") if model == WIDE else ("", then)
    panel = wire(model, panel={"rotate": rotate})
    ours = oled_run(panel.daemon, PICTURE + f"""
import os, sys; sys.path.append({os.path.dirname(sys.modules["standin"].__file__)!r})
from luma.core.interface.serial import noop, spi
from luma.lcd.device import *
from luma_player import Gpio
pins = dict(gpio=noop() if "OLED_RUN_OPTIONS" in os.environ else Gpio())
bus = spi(**pins)
d = {device}
{first}
d.display(picture(*d.size))
{last}
print(d.mode, d.size, d.persist); d.persist = True""")
    board = new_board(folder / "real")
    real = run(sys.executable, panel.daemon.folder / "main.py", env={**os.environ, **board.env})
    assert (ours.stdout, ours.stderr) == (real.stdout, "")
    assert_same(panel.glass(), board.decode(Wiring(model)).pictures[-1])


# The turns, anticlockwise on the model's upright glass, are those that the real libraries gave.
@pytest.mark.parametrize("model, rotate, size, turn, source", [
    (SQUARE, 90, (240, 240), 0, "import st7789; st7789.ST7789(0, 1, 9).display(p)"),
    (WIDE, 180, (320, 240), 180,
     "import ST7789; ST7789.ST7789(0, 1, 9, width=320, rotation=180).display(p)"),
    (SMALL, 0, (160, 80), 0, "import st7735; st7735.ST7735(0, 1, 9, bgr=False).display(p)"),
    ("st7789-240x135", 0, (240, 135), 0, ADAFRUIT +
     "st7789.ST7789(0, 1, 2, None, 135, 240, x_offset=53, y_offset=40, rotation=90).image(p)"),
    ("ili9341-320x240", 90, (240, 320), 90, ADAFRUIT + "ili9341.ILI9341(0, cs=1, dc=2).image(p)"),
    # On another controller, the picture is the way up that the program drew it.
    (WIDE, 0, (320, 240), 0, ADAFRUIT + "ili9341.ILI9341(0, 1, 2, rotation=270).image(p)"),
])
def test_the_picture_is_the_way_up_that_the_library_puts_it(wire, model, rotate, size, turn,
                                                            source):
    panel = wire(model, panel={"rotate": rotate})
    assert oled_run(panel.daemon, f"{PICTURE}p = picture{size}\n{source}").stderr == ""
    assert_same(panel.glass(), picture(*size).rotate(turn, expand=True))


def test_raw_pixels_fill_their_window_in_pieces_of_any_length(start_daemon):
    daemon, expected = start_daemon(SMALL), noise(SMALL)
    expected.save(daemon.folder / "noise.png")
    errors = oled_run(daemon, PIMORONI + f"""
from PIL import Image
data = d.image_to_data(Image.open("{daemon.folder}/noise.png"), 90)
d.command(0xE0); d.data([1, 2]); d.set_window()
for at in range(0, len(data), 4095): d.data(data[at:at + 4095])
d.set_window(0, 158, 1, 159); d.data([0xF8, 0] * 3)""").stderr
    for place in (0, 0), (1, 0), (1, 1):
        expected.putpixel(place, (255, 0, 0))
    assert_same(daemon.screenshot(), expected)
    assert errors.count("\n") == 1 and "ignoring command 0xe0" in errors


def test_small_drawing_is_gathered_into_few_frames_and_none_is_lost(start_daemon):
    daemon = start_daemon(SQUARE)
    result = oled_run(daemon, ADAFRUIT + """
import atexit
d = st7789.ST7789(0, 1, 2, height=240, y_offset=80)
for n in range(480): d.pixel(n // 2, n % 2, color565(255, 0, 0))
d.fill_rectangle(-5, 238, 2, 9, 31); d.pixel(240, 5, 31)
print(d.pixel(0, 0))
atexit.register(d.hline, 7, 9, 0, color565((0, 255, 0)))""")
    expected = Image.new("RGB", (240, 240))
    for color, box in ("red", (0, 0, 240, 2)), ("blue", (0, 238, 2, 240)), ("lime", (7, 9, 8, 10)):
        expected.paste(color, box)
    assert_same(daemon.screenshot(), expected.rotate(180))
    assert result.stdout == "63488\n" and daemon.json("status")["frames"] < 240


@pytest.mark.parametrize("source, power, contrast", [
    (PIMORONI + "d.set_backlight(0)", "off", None),
    (PIMORONI + "d.set_backlight(0); d.command(0x10); d.set_backlight(12)", "off", None),
    (PIMORONI + "d.command(0x28); d.display_on(); d.sleep(); d.wake()", "on", None),
    (PIMORONI + "d.display_off(); d.wake()", "off", None),
    (LUMA % "pwm_frequency=200" + "d.backlight(40)", "on", 102),
    (LUMA % "active_low=False" + "d.backlight(False)", "off", None),
    (LUMA % "" + "d.backlight(False)", "on", None),
    ("import ST7735; from RPi import GPIO; GPIO.setup(13, GPIO.OUT); GPIO.PWM(13, 500).start(20)\n"
     + PIMORONI, "on", 51),
    (PIMORONI + "from RPi import GPIO; GPIO.setup([4, 13], 0); GPIO.output([4, 13], 0)\n"
     "assert GPIO.levels == {4: 0}; GPIO.cleanup([4, 13])", "off", None),
    (PIMORONI + "import digitalio; digitalio.DigitalInOut(13).switch_to_output()", "off", None),
    (PIMORONI + "import gpiozero; gpiozero.GPIODevice(13).pin_factory._set_state(.6)", "on", 153),
])
def test_the_backlight_is_the_panels_power_and_contrast(start_daemon, source, power, contrast):
    daemon = start_daemon(SMALL)
    write(daemon.folder, PI)
    before = daemon.json("status")["contrast"]
    oled_run(daemon, source)
    status = daemon.json("status")
    assert (status["power"], status["contrast"]) == (power, contrast or before)


@pytest.mark.parametrize("source, contrast", [
    (PIMORONI + "d.set_backlight(1)", 40),
    (PIMORONI + "from RPi import GPIO; GPIO.setup(13, 0); GPIO.PWM(13, 500).start(100)", 255),
    (LUMA % "pwm_frequency=200" + "d.backlight(True)", 255)])
def test_full_pwm_undoes_earlier_dimming_and_switching_on_does_not(start_daemon, source, contrast):
    daemon = start_daemon(SMALL)
    write(daemon.folder, PI)
    daemon.ctl("contrast", "40")
    oled_run(daemon, source)
    assert daemon.json("status")["contrast"] == contrast


@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1351-128x128"])
def test_a_program_for_an_oled_finds_no_trace_of_the_lcd_libraries(start_daemon, model):
    daemon = start_daemon(model)
    write(daemon.folder, PI)
    assert oled_run(daemon, """
import digitalio, importlib.util, luma.lcd.device
from RPi import GPIO
print(importlib.util.find_spec("st7789"), luma.lcd.device.st7735.__base__.__name__,
      GPIO.PWM is GPIO.input, digitalio.DigitalInOut(5).value,
      bool(importlib.util.find_spec("adafruit_rgb_display")))
""").stdout == f"None backlit_device True False {model == 'ssd1351-128x128'}\n"


def test_a_button_that_the_daemon_holds_stays_at_rest(start_daemon):
    daemon = start_daemon(SMALL)
    write(daemon.folder, PI)
    result = oled_run(daemon, PIMORONI + """
from RPi import GPIO
GPIO.setup(5, GPIO.IN, pull_up_down=GPIO.PUD_UP); GPIO.add_event_detect(5, 0)
assert not GPIO.event_detected(5); GPIO.remove_event_detect(5)
import digitalio
print(GPIO.input(5), digitalio.DigitalInOut(5).value)""")
    assert result.stdout == "1 True\n" and "pin 5 is busy" in result.stderr
    assert "leave it out of the panel file" in result.stderr


@pytest.mark.parametrize("model, text, is_replaced", [
    (SMALL, "BG_SPI_CS_FRONT = 1", True), (SMALL, "", False),
    ("ssd1306-128x64", "BG_SPI_CS_FRONT = 1", False)])
def test_only_pimoronis_module_is_replaced_and_only_for_a_colour_panel(start_daemon, model, text,
                                                                       is_replaced):
    daemon = start_daemon(model)
    write(daemon.folder, {"ST7789.py": text})
    output = oled_run(daemon, "import ST7789; print(hasattr(ST7789, 'ST7789'))").stdout
    assert output == f"{is_replaced}\n"


def test_a_display_that_is_too_large_is_refused_and_a_smaller_one_centred(start_daemon):
    daemon = start_daemon(SMALL)
    errors = oled_run(daemon, "import st7789; st7789.ST7789(0, 1, 9)", status=1).stderr
    assert "240x240 does not fit" in errors and "160x80" in errors
    with running(daemon, ADAFRUIT + "st7735.ST7735R(0, 1, 2, None, 2, 2).fill(0xFFFF)"):
        assert lit(daemon.screenshot()) == {(79, 39), (80, 39), (79, 40), (80, 40)}
