"""luma.oled programs under oled-run, judged on the wire."""

import os
import signal
import sys

import pytest

from support.binding import import_oled
from support.harness import run, wait_for
from support.programs import lit, oled_run, running
from support.wire import Wiring, assert_same, new_board, noise

import_oled()

DOT = """
from luma.core.interface.serial import spi
from luma.core.render import canvas
from luma.oled.device import ssd1322
serial = spi(port=0, device=0, gpio_DC=24, gpio_RST=25)
device = ssd1322(serial)
with canvas(device) as draw:
    draw.point((5, 6), fill="white")
"""


@pytest.mark.parametrize("model, device", [
    ("ssd1306-128x64", "ssd1306(i2c(port=1, address=0x3C))"),
    ("ssd1306-128x32", "ssd1306(i2c(), 128, 32, 2, mode='RGB')"),
    ("ssd1306-128x64", "ssd1306(rotate=1)"),
    ("ssd1327-128x128", "ssd1327(serial_interface=i2c(), rotate=3, mode='1')"),
    ("ssd1306-128x32", "cmdline.create_device(cmdline.create_parser('').parse_args("
                       "['--height', '32', '-r', '2']))"),
])
def test_the_wire_shows_what_the_real_library_shows(wire, folder, model, device):
    source = f"""
        from luma.core import cmdline
        from luma.core.interface.serial import i2c
        from luma.oled.device import *
        from PIL import Image
        device = {device}
        device.persist = True
        device.display(Image.open("{folder}/noise.png").resize(device.size).convert(device.mode))
        print(device.mode, device.size, device.bounding_box)"""
    noise("ssd1306-128x64").save(folder / "noise.png")
    panel = wire(model, "i2c")
    ours = oled_run(panel.daemon, source)

    board = new_board(folder / "real")
    real = run(sys.executable, panel.daemon.folder / "main.py", env={**os.environ, **board.env})
    (expected,), _ = board.decode(Wiring(model, "i2c"))
    assert expected.getbbox() and (ours.stdout, ours.stderr) == (real.stdout, "")
    assert_same(panel.glass(), expected)


def test_the_interface_touches_neither_the_bus_nor_the_pins(wire):
    panel = wire("nhd-25664")
    panel.wait_until_working()
    mark = len(panel.board.events())
    oled_run(panel.daemon, DOT.split("device = ssd")[0] + "serial.cleanup()", env=panel.board.env)
    assert panel.board.events()[mark:] == []
    with running(panel.daemon, DOT + "serial.command(0xC1); serial.data([77])"):
        assert lit(panel.glass()) == {(5, 6)}
        assert panel.status()["contrast"] == 77


@pytest.mark.parametrize("last_line, ending, stays", [
    ("", None, False), ("", signal.SIGINT, False), ("", signal.SIGTERM, True),
    ("device.persist = True", None, True), ("device.cleanup = lambda: None", None, True),
    ("device.cleanup(); device.clear()", signal.SIGTERM, False),
])
def test_the_picture_stays_where_lumas_would(daemon, last_line, ending, stays):
    handler = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with running(daemon, handler + DOT + last_line) as program:
        if ending:
            program.send_signal(ending)
    wait_for(lambda: len(daemon.json("layers")) == stays)
    wait_for(lambda: lit(daemon.screenshot()) == ({(5, 6)} if stays else set()))


def test_commands_are_read_for_the_programs_controller_and_never_sent(daemon):
    result = oled_run(daemon, DOT.replace("ssd1322", "sh1106")
                      + "device.command(0x81, 33, 0xD5, 0xF0); device.data([1]); device.data([2])")
    assert daemon.json("status")["contrast"] == 33
    assert result.stderr.count("ignoring") == 2


def test_another_kind_of_display_gets_the_real_interface(daemon):
    assert oled_run(daemon, """
        from luma.core.device import device
        from luma.core.interface.serial import spi, noop
        class Bus:
            def __getattr__(self, name): return lambda *a: print(name, *a)
        class Matrix(device):
            __module__ = "luma.led_matrix.device"
            cleanup = None
        Matrix(serial_interface=spi(Bus(), noop(), device=1)).data([1, 2])
    """).stdout == "open 0 1\nwritebytes [1, 2]\n"


@pytest.mark.parametrize("model, device", [
    ("ssd1306-128x32", "ssd1306(i2c(None, 1, '0x3d'), height=32)"),
    ("sh1106-128x64", "sh1106(port=1, address=0x3c)"), ("nhd-25664", "ssd1322(i2c())")])
def test_private_names_have_the_values_of_the_real_library(start_daemon, board, model, device):
    daemon = start_daemon(model)
    ours = oled_run(daemon, f"""
        from luma.core.interface.serial import i2c
        from luma.oled.device import *
        d = {device}
        print("_addr", d._serial_interface._addr)
        print("_pages", getattr(d, "_pages", 8))
        for name in filter(str.isupper, dir(d._const)):
            print(name, getattr(d._const, name))
        d.command(d._const.SETCONTRAST, 33)""")
    real = run(sys.executable, daemon.folder / "main.py", env={**os.environ, **board.env})
    assert set(real.stdout.splitlines()) <= set(ours.stdout.splitlines())
    assert "SETCONTRAST" in real.stdout and daemon.json("status")["contrast"] == 33
