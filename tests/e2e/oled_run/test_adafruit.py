"""Programs for Adafruit's libraries under oled-run."""

import pytest
from PIL import ImageOps

from support.binding import import_oled
from support.programs import lit, oled_run, write
from support.wire import assert_same, noise

import_oled()

MODEL = "ssd1306-128x32"
OPEN = """
import board, busio, digitalio, adafruit_ssd1306
from PIL import Image
pin = digitalio.DigitalInOut
d = adafruit_ssd1306.SSD1306_I2C(128, 32, busio.I2C(board.SCL, board.SDA), reset=pin(board.D4))
"""
RETIRED = """
import Adafruit_GPIO.SPI as SPI, Adafruit_SSD1306
from PIL import Image
d = Adafruit_SSD1306.SSD1306_128_32(rst=24, dc=23, spi=SPI.SpiDev(0, 0, max_speed_hz=8000000))
d.begin(); d.clear(); d.display()
d.show = d.display
"""
SSD1305 = OPEN.partition("d = ")[0] + """
from adafruit_ssd1305 import SSD1305_SPI
d = SSD1305_SPI(128, 32, board.SPI(), pin(board.D6), None, pin(board.CE0), col=0)
"""


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(MODEL)


@pytest.mark.parametrize("start", [OPEN, RETIRED, SSD1305], ids=["1306", "retired", "1305"])
def test_an_image_reaches_the_wire_and_stays(wire, folder, start):
    panel, picture = wire(MODEL, "i2c"), noise(MODEL)
    picture.convert("1").save(folder / "a.png")
    result = oled_run(panel.daemon, start + f"d.image(Image.open('{folder}/a.png')); d.show()")
    assert result.stderr == ""
    assert_same(panel.glass(), picture)
    for image, cause in ("'L', (128, 32)", "mode is L"), ("'1', (128, 64)", "(128, 32)"):
        source = start + f"d.image(Image.new({image}))"
        assert cause in oled_run(panel.daemon, source, status=1).stderr.splitlines()[-1]


@pytest.mark.parametrize("drawing, rows", [
    ("d.pixel(1, 0, 1); d.pixel(-1, 0, 1); d.pixel(2, 0, d.pixel(1, 0))", ".##"),
    ("d.line(0, 0, 4, 1, 1)", "### ...##"),
    ("d.line(1, 2, 0, 0, 1)", "# .# .#"),
    ("d.rect(-1, 0, 4, 3, 1)", "### #.# ###"),
    ("d.fill_rect(0, 0, 3, 2, 1); d.vline(1, 0, 1, 0); d.hline(0, 2, 2, 1)", "#.# ### ##"),
    ("d.circle(2, 2, 3, 1)", "##### #...# #...# #...# #####"),
    ("d.hline(0, 0, 2, 1); d.scroll(1, 1)", "## .##"),
    ("d.rotation = 1; d.pixel(1, 127, 1)", ". #"),
    ("d.rotation = 2; d.hline(126, 31, 9, 1)", "##"),
    ("d.rotation = 3; i = Image.new('1', (32, 128)); i.putpixel((31, 2), 1); d.image(i)", "..#"),
    ("d.buffer[2] = 0b101", ".# . .#"),
    ("d.pixel(0, 9, 1); d.write_cmd(0x48)", ". #"),
    ("d.text('AA\\nA', 0, 0, 1, font_name='tiny.bin')", "#..# .#..# # .#"),
    ("d.text('A', 0, 0, 1, font_name='tiny.bin', size=2)", "## ## ..## ..##"),
])
def test_drawing_methods(daemon, drawing, rows):
    (daemon.folder / "tiny.bin").write_bytes(bytes([2, 2]) + bytes(130) + b"\1\2" + bytes(380))
    oled_run(daemon, OPEN + drawing + "; d.show()")
    assert lit(daemon.screenshot()) == {
        (x, y) for y, row in enumerate(rows.split()) for x, mark in enumerate(row) if mark == "#"}


def test_text_without_the_font_file_and_with_a_wrong_one(daemon):
    assert "Pillow" in oled_run(daemon, OPEN + "d.text('HHH', 6, 8, 1); d.show()").stderr
    left, top, right, bottom = daemon.screenshot().getbbox()
    assert 6 <= left < 8 and 8 <= top < 10 and 22 <= right <= 25 and 14 <= bottom <= 16
    (daemon.folder / "font5x8.bin").write_text("<html>")
    assert "font5x8.bin is not" in oled_run(daemon, OPEN + "d.text('H', 0, 0, 1)", status=1).stderr


@pytest.mark.parametrize("call, change", [
    ("d.rotate(False)", lambda picture: picture.rotate(180)), ("d.rotate(True)", lambda p: p),
    ("d.write_cmd(0xA0)", ImageOps.mirror), ("d.write_cmd(0xC0)", ImageOps.flip),
])
def test_turning_the_display(daemon, call, change):
    noise(MODEL).convert("1").save(daemon.folder / "a.png")
    oled_run(daemon, OPEN + call + "; d.image(Image.open('a.png')); d.show()", cwd=daemon.folder)
    assert_same(daemon.screenshot(), change(noise(MODEL)))


@pytest.mark.parametrize("options", [[], ["--no-wake"]])
@pytest.mark.parametrize("source", [
    OPEN + "d.contrast(9); d.invert(True); d.poweroff(); assert not d.power",
    RETIRED + "d.set_contrast(9); d.command(0xA7); d.command(Adafruit_SSD1306.SSD1306_DISPLAYOFF)",
], ids=["1306", "retired"])
def test_controls_survive_the_program_until_the_next_starts(daemon, source, options):
    def controls():
        return [daemon.json("status")[name] for name in ("contrast", "invert", "power")]

    oled_run(daemon, source, options=options)
    assert controls() == [9, True, "off"]
    oled_run(daemon, OPEN, options=options)
    assert controls() == [9, False, "on"]


def test_a_program_that_only_clears_leaves_no_layer(daemon):
    oled_run(daemon, OPEN + "d.fill(1); d.show()")
    assert len(lit(daemon.screenshot())) == 128 * 32
    oled_run(daemon, OPEN)
    assert daemon.json("layers") == []


def test_the_display_that_drew_last_decides_what_stays(daemon):
    oled_run(daemon, OPEN + "first = d" + OPEN + "first.pixel(1, 1, 1); first.show()")
    assert lit(daemon.screenshot()) == {(1, 1)}


@pytest.mark.parametrize("board", ["__blinka__ = True", "raise NotImplementedError"])
def test_blinka_on_a_pc_gets_the_missing_pins(daemon, board):
    write(daemon.folder, {"board.py": board})
    oled_run(daemon, OPEN + "d.pixel(1, 1, 1); d.show()")
    assert lit(daemon.screenshot()) == {(1, 1)}


def test_without_blinka_buttons_rest_and_sensors_say_what_is_missing(daemon):
    result = oled_run(daemon, OPEN + """
button = pin(board.D5)
button.pull = digitalio.Pull.UP
print(button.value, button.value, board.I2C().scan())
board.I2C().writeto(0x48, b'')""", status=1)
    assert result.stdout == "True True [60]\n"
    assert result.stderr.count("pin D5") == 1 and "Blinka" in result.stderr.splitlines()[-1]


def test_with_blinka_only_the_displays_pins_and_bus_are_left_alone(daemon):
    write(daemon.folder, {
        "board.py": "SCL, SDA, D4, D5, D25 = 3, 2, 4, 5, 25",
        "busio.py": """
            class I2C:
                def __init__(self, *pins): print('open', *pins)
                def scan(self): return [0x48]""",
        "digitalio.py": """
            import errno
            class Direction: INPUT, OUTPUT = range(2)
            class DigitalInOut:
                def __init__(self, pin):
                    if pin == 25: raise OSError(errno.EBUSY, 'busy')
                    print('claim', pin)
                value = property(None, lambda self, value: print('set', value))""",
    })
    result = oled_run(daemon, OPEN + """
d.reset_pin.value = False
print('drawn')
pin(board.D5).value = True
pin(board.D25).value = True
print(busio.I2C(board.SCL, board.SDA).scan())""")
    assert result.stdout == "drawn\nclaim 5\nset True\nopen 3 2\n[72]\n"
    assert "pin 25 is busy" in result.stderr


def test_commands_and_frames_can_go_through_i2c_device(daemon):
    result = oled_run(daemon, OPEN + """
with d.i2c_device as device:
    device.write(bytes([9, 0x00, 0x81, 33, 9]), start=1, end=4)
    device.write(bytes([0x80, 0xA7, 0x80, 0xA6, 0x40, 0, 4]) + bytes(510))
    device.write(bytes([0x40, 255]))
print(device.device_address)""")
    assert (result.stdout, result.stderr.count("ignoring")) == ("60\n", 1)
    assert (lit(daemon.screenshot()), daemon.json("status")["contrast"]) == ({(1, 2)}, 33)
