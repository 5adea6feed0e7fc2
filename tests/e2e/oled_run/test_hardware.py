"""Programs that touch pins and buses themselves, and users who may not."""

import pytest

from support.binding import import_oled
from support.programs import lit, oled_run, write
from support.wire import GRAY, MONO

import_oled()

# What rpi-lgpio and Blinka do on a Pi. CHIP is the error that opening the GPIO chip gives.
PI = {
    "lgpio.py": """
        import os
        class error(Exception): pass
        open(".lgd-nfy0", "w").close()
        def open_chip():
            if "CHIP" in os.environ: raise error(os.environ["CHIP"])""",
    "RPi/__init__.py": "",
    "RPi/GPIO.py": """
        import lgpio
        BCM, OUT, mode, levels = 11, 0, None, {}
        def setmode(new):
            global mode
            lgpio.open_chip()
            mode = new
        def setup(pin, direction):
            if pin == 24: raise lgpio.error("GPIO busy")
            levels[pin] = 0
        def output(pin, level):
            if pin not in levels: raise RuntimeError("not an output")
            levels[pin] = level""",
    "lib/adafruit_blinka/__init__.py": "import lgpio; lgpio.open_chip()",
    "lib/board.py": "__blinka__ = True; import adafruit_blinka; D4 = 4; I2C = SPI = object",
    "lib/digitalio.py": """
        import adafruit_blinka
        class DigitalInOut:
            def __init__(self, pin): self.levels = []
            def switch_to_output(self, value=False): self.levels += [False, value]
            def drive(self, value):
                if not self.levels: raise AttributeError("Not an output")
                self.levels.append(value)
            value = property(None, drive)""",
}
DENIED = {"CHIP": "can not open gpiochip"}
LUMA = """
from luma.core.interface.serial import spi
from luma.core.render import canvas
from luma.oled.device import ssd1306
d = ssd1306(spi(gpio_RST=4)); d.persist = True
with canvas(d) as draw: draw.point((1, 2), fill="white")
"""
RETIRED = """
import Adafruit_SSD1306
d = Adafruit_SSD1306.SSD1306_128_64(4); d._buffer[1] = 4; d.display()
"""
PIN = """
import sys; sys.path.append("lib")
import board, digitalio, adafruit_ssd1306
reset = digitalio.DigitalInOut(board.D4)
"""
ADAFRUIT = """
d = adafruit_ssd1306.SSD1306_I2C(128, 64, board.I2C(), reset=reset); d.pixel(1, 2, 1); d.show()
"""


@pytest.fixture
def on_pi(start_daemon):
    daemon = start_daemon("ssd1306-128x64")
    write(daemon.folder, PI)

    def run(source, **options):
        return oled_run(daemon, source, cwd=daemon.folder, **options)
    run.daemon = daemon
    return run


@pytest.mark.parametrize("source", [
    LUMA, "import RPi.GPIO" + LUMA, LUMA + "import RPi.GPIO", "import RPi.GPIO" + RETIRED,
    PIN + ADAFRUIT], ids=["luma", "gpio-first", "gpio-last", "retired", "blinka"])
def test_a_program_that_only_draws_needs_no_right_to_the_gpio_chip(on_pi, source):
    assert on_pi(source, env=DENIED).stderr == ""
    assert lit(on_pi.daemon.screenshot()) == {(1, 2)}
    assert (on_pi.daemon.folder / ".lgd-nfy0").exists() == (source != LUMA)


def test_a_button_or_a_sensor_then_says_why_blinka_did_not_start(on_pi):
    errors = on_pi(PIN + "reset.value; board.I2C().writeto(0x48, b'')", env=DENIED, status=1).stderr
    first, *_, last = errors.splitlines()
    assert "can not open gpiochip" in first and "group that owns /dev/gpiochip0" in last


def test_a_fault_in_a_projects_own_board_module_is_not_hidden(on_pi):
    write(on_pi.daemon.folder, {"board.py": "1 / 0"})
    assert "ZeroDivisionError" in on_pi(PIN, status=1).stderr


@pytest.mark.parametrize("before, after", [("import RPi.GPIO", ""), ("", "import RPi.GPIO")])
def test_pins_are_numbered_as_luma_leaves_them(on_pi, before, after):
    assert on_pi(before + LUMA + after + "\nprint(RPi.GPIO.mode)").stdout == "11\n"


@pytest.mark.parametrize("opening, levels", [
    ("reset.switch_to_output()", "[False, False, True]"), ("reset.levels", "[False, True]")])
def test_a_reset_pin_that_the_program_opened_ends_high(on_pi, opening, levels):
    result = on_pi(PIN + opening + ADAFRUIT + "print(reset.levels)")
    assert result.stdout == levels + "\n" and "'reset' in the panel file" in result.stderr


@pytest.mark.parametrize("source", [LUMA, RETIRED], ids=["luma", "retired"])
def test_so_does_one_that_it_opened_with_rpi_gpio(on_pi, source):
    start = "from RPi import GPIO; GPIO.setup(4, GPIO.OUT); GPIO.setup(5, GPIO.OUT)"
    assert on_pi(start + source + "print(GPIO.levels)").stdout == "{4: 1, 5: 0}\n"


@pytest.mark.parametrize("env, advice", [({}, "a pin is busy"), (DENIED, "needs the group")])
def test_a_pin_that_ends_the_program_is_explained(on_pi, env, advice):
    errors = on_pi("from RPi import GPIO; GPIO.setmode(11); GPIO.setup(24, 0)", env=env, status=1)
    assert "Traceback" in errors.stderr and advice in errors.stderr.splitlines()[-1]


@pytest.mark.parametrize("model, bus, source, warning", [
    (MONO, "i2c", "b = SMBus(1); b.write_byte_data(0x3c, 0, 0xe3); b.write_byte(0x3c, 0)",
     "writes to 0x3c on /dev/i2c-1"),
    (MONO, "i2c", "b = SMBus(); b.open(1); b.i2c_rdwr(i2c_msg.write(0x3d, [0, 0xe3]))",
     "writes to 0x3d on /dev/i2c-1"),
    (MONO, "i2c", "SMBus(1).write_byte(0x48, 0)", None),
    (GRAY, "spi", "SMBus(1).write_byte(0x3c, 0)", None),
    (GRAY, "spi", "SpiDev().open(0, 0)", "opens /dev/spidev0.0"),
    (GRAY, "spi", "SpiDev(0, 0)", "opens /dev/spidev0.0"),
    (GRAY, "spi", "SpiDev(0, 1).xfer2([0])", None),
])
def test_a_driver_of_its_own_is_reported_once_and_a_sensor_is_not(wire, model, bus, source,
                                                                  warning):
    panel = wire(model, bus)
    result = oled_run(panel.daemon, f"""
        import contextlib
        from smbus2 import SMBus, i2c_msg
        from spidev import SpiDev
        with contextlib.suppress(OSError):
            {source}""", env=panel.board.env)
    assert [warning in line and "luma.oled" in line
            for line in result.stderr.splitlines()] == ([True] if warning else [])


@pytest.mark.parametrize("transfer, advice", [
    ("", None), ("bus.read_byte(0x48)", "a sensor on /dev/i2c-1 needs the group"),
    ("bus.write_byte(0x3c, 0)", "Change the program to luma.oled")])
def test_a_bus_that_the_user_may_not_open_fails_only_at_a_transfer(wire, board, transfer, advice):
    panel = wire("ssd1306-128x64", "i2c")
    panel.wait_until_working()
    board.bind("i2c-1", denied=True)
    source = ("from smbus2.smbus2 import SMBus; bus = SMBus(1)" +
              LUMA.replace("spi(gpio_RST=4)", "i2c(bus=bus)").replace("import spi", "import i2c"))
    errors = oled_run(panel.daemon, source + transfer, env=board.env, status=bool(advice)).stderr
    assert lit(panel.glass()) == {(1, 2)}
    if advice:
        assert advice in errors and errors.count("oled-run: ") == 1 and "PermissionError" in errors
    else:
        assert errors == ""
