"""The daemon times its calls on the stand-in's modelled clock, and reports and uses the result."""

import struct

import pytest

from support.wire import GRAY, assert_same, noise

SMALL = "ssd1306-128x64"


def busy_frames(model):
    """Whole frames, each followed by one that changes a pixel."""
    for seed in range(6):
        picture = noise(model, seed)
        yield picture.copy()
        picture.putpixel((9, 9), (0, 0, 0) if any(picture.getpixel((9, 9))) else (255, 255, 255))
        yield picture


def test_status_shows_a_slow_host(wire, board):
    board.bind("spidev0.0", call_time=80)
    board.bind("gpiochip0", call_time=15)
    panel = wire(GRAY)
    panel.show(*busy_frames(GRAY))
    status = panel.status()
    assert [status[key] for key in ("call_ns", "gpio_ns", "byte_ns", "frame_us")] == pytest.approx(
        [80000, 15000, 800, 6800], rel=0.01)
    text = " ".join(panel.ctl("status").stdout.split())
    assert "Bus call: 80.0 us" in text and "GPIO write: 15.0 us" in text
    assert "Whole frame: 6.8 ms, so the bus allows 147 a second" in text


def test_real_delays_do_not_reach_the_estimates(wire, board):
    board.bind("spidev0.0", wire_time=True)
    panel = wire(GRAY)
    pictures = list(busy_frames(GRAY))
    panel.show(*pictures)
    assert panel.status()["call_ns"] == pytest.approx(15000, abs=10)
    assert_same(panel.glass(), pictures[-1])


@pytest.mark.parametrize("stated, real, expected", [
    (None, 400, "ok"), (None, 100, "measures 100 kHz; the panel is faster"),
    (100, 50, "measures 50 kHz; the panel is faster"),
    (400, 200, "is set to 400 kHz, but measures 200 kHz"), (400, 400, "ok")])
def test_doctor_measures_the_i2c_clock(wire, board, stated, real, expected):
    if stated:
        board.write("sys/bus/i2c/devices/i2c-1/of_node/clock-frequency",
                    struct.pack(">I", stated * 1000))
    board.bind("i2c-1", clock=real * 1000)
    panel = wire(SMALL, "i2c")
    panel.show(*busy_frames(SMALL))
    report = panel.daemon.ctl("doctor", "--config", panel.daemon.config_dir,
                              env={**panel.daemon.env, **board.env})
    line, = (line for line in report.stdout.splitlines() if "I2C clock" in line)
    assert expected in line.lower().replace("khz", "kHz")
