"""Plays a stack of frames through luma.oled or luma.lcd, on a stand-in board.

Usage: luma_player.py MODEL spi|i2c CLOCK FRAMES.png

Prints the monotonic time in microseconds at which the first frame had been sent, and the CPU
time in microseconds that the others took.
"""

from __future__ import annotations

import fcntl
import importlib
import os
import struct
import sys
import time
from typing import Any

from PIL import Image

from standin import glass_size, split_stack

# The luma class for each model, with its options. It has no SSD1305.
DEVICES: dict[str, tuple[str, dict[str, int]]] = {
    "nhd-25664": ("ssd1322", {}),
    "nhd-2.7-12864": ("ssd1322_nhd", {}),
    "nhd-0.95-9664": ("ssd1331", {}),
    "ssd1306-128x64": ("ssd1306", {}),
    "ssd1306-128x32": ("ssd1306", {}),
    "ssd1309-128x64": ("ssd1309", {}),
    "sh1106-128x64": ("sh1106", {}),
    "ssd1327-128x128": ("ssd1327", {}),
    "ssd1362-256x64": ("ssd1362", {}),
    "ssd1351-128x128": ("ssd1351", {"bgr": True}),
    "ssd1351-128x96": ("ssd1351", {"bgr": True, "v_offset": 32}),
    "ssd1306-64x48": ("ssd1306", {}),
    "ssd1306-64x32": ("ssd1306", {}),
    "ssd1306-96x16": ("ssd1306", {}),
    "sh1106-128x32": ("sh1106", {}),
    "ssd1325-128x64": ("ssd1325", {}),
    # Later versions have a class for this, which sends the same.
    "ssd1315-128x64": ("ssd1306", {}),
    # It sends landscape's MADCTL, so its picture is turned clockwise on this glass.
    "st7789-240x240": ("st7789", {}),
    "st7789-320x240": ("st7789", {}),
    "st7735-160x128": ("st7735", {}),
    "st7735-160x128-green": ("st7735", {"bgr": True, "h_offset": 1, "v_offset": 2}),
    "st7735-128x128": ("st7735", {"bgr": True, "h_offset": 1, "v_offset": 2}),
    "st7735-160x80": ("st7735", {"bgr": True, "inverse": True, "h_offset": 1, "v_offset": 26}),
    "st7735-160x80-tn": ("st7735", {"v_offset": 24}),
    "ili9341-320x240": ("ili9341", {}),
}
LCD_CLASSES = ("st7789", "st7735", "ili9341")

GPIO_GET_LINEHANDLE = 0xC16CB403
GPIOHANDLE_SET_LINE_VALUES = 0xC040B409
GPIOHANDLE_REQUEST_OUTPUT = 2
LINE_REQUEST = struct.Struct("I252xI64x32sIi")


class Gpio:
    """The part of RPi.GPIO that luma uses, with one call for each write."""

    LOW, HIGH, OUT = 0, 1, 0
    VALUES = (bytes(64), b"\1" + bytes(63))

    def __init__(self) -> None:
        self.chip = os.open("/dev/gpiochip0", os.O_RDWR)
        self.handles: dict[int, int] = {}

    def setup(self, pin: int, _direction: int) -> None:
        request = LINE_REQUEST.pack(pin, GPIOHANDLE_REQUEST_OUTPUT, b"luma", 1, -1)
        answer = fcntl.ioctl(self.chip, GPIO_GET_LINEHANDLE, request)
        self.handles[pin] = LINE_REQUEST.unpack(answer)[-1]

    def output(self, pin: int, level: int) -> None:
        fcntl.ioctl(self.handles[pin], GPIOHANDLE_SET_LINE_VALUES, self.VALUES[level])


def open_device(model: str, bus: str, clock: int) -> Any:
    serial = importlib.import_module("luma.core.interface.serial")
    if bus == "i2c":
        interface = serial.i2c()
    else:
        # luma takes only a few clock rates, none of them these chips' own.
        spi = importlib.import_module("spidev").SpiDev()
        interface = serial.spi(spi=spi, gpio=Gpio())
        spi.max_speed_hz = clock
    name, options = DEVICES[model]
    width, height = glass_size(model)
    package = "lcd" if name in LCD_CLASSES else "oled"
    backlight = {"gpio": Gpio()} if name in LCD_CLASSES else {}
    device_class = getattr(importlib.import_module(f"luma.{package}.device"), name)
    device = device_class(interface, width=width, height=height, **options, **backlight)
    device.persist = True
    if model == "nhd-0.95-9664":
        device.command(0xA0, 0x74)  # luma's remap is for glass that is bonded the other way round
    if model == "ssd1306-96x16":
        device._colstart, device._colend = 0, 96  # as later versions have it; early ones centre it
    return device


def main() -> None:
    model, bus, clock, path = sys.argv[1:]
    device = open_device(model, bus, int(clock))
    with Image.open(path) as stack:
        first, *others = split_stack(stack.convert(device.mode), device.height)
    device.display(first)
    began, cpu = time.monotonic_ns(), time.process_time_ns()
    for frame in others:
        device.display(frame)
    print(began // 1000, (time.process_time_ns() - cpu) // 1000)


if __name__ == "__main__":
    main()
