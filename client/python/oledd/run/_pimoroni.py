"""Pimoroni's modules st7789 and st7735."""

from __future__ import annotations

import functools as _functools
import types as _types
import typing as _typing

from . import _lcd, _rpi_gpio

color565, image_to_data = _lcd.color565, _lcd.image_to_data
BG_SPI_CS_BACK, BG_SPI_CS_FRONT, SPI_CLOCK_HZ = 0, 1, 16_000_000
ST7735_TFTWIDTH, ST7735_TFTHEIGHT, ST7735_COLS, ST7735_ROWS = 80, 160, 132, 162
globals().update({f"{chip}_{name}": value for chip in ("ST7789", "ST7735")
                  for name, value in _lcd.NAMES.items()})


class ST7789:
    _CHIP, _MADCTL = "st7789", 0x70
    image_to_data = staticmethod(image_to_data)
    get_bl_pin = get_dc_pin = get_rst_pin = staticmethod(int)

    def __init__(self, port: int, cs: int, dc: object, backlight: object = None, rst: object = None,
                 width: int = 240, height: int = 240, rotation: int = 90, invert: bool = True,
                 spi_speed_hz: int = 0, offset_left: int = 0, offset_top: int = 0,
                 **wiring: object) -> None:
        self._lcd = _lcd.Lcd((port, cs, dc), self._CHIP, (width, height), self._MADCTL, rotation,
                             (offset_left, offset_top))
        self._width, self._height, self._rotation = width, height, rotation
        self._backlight, self._spi = backlight, _types.SimpleNamespace(max_speed_hz=spi_speed_hz)
        self.width, self.height = _lcd.turned(self._lcd.picture, rotation).size
        _rpi_gpio.open_display_pins(rst, None)

    def begin(self) -> None:
        """oledd has set the controller up."""

    reset = _init = begin

    def set_backlight(self, value: object) -> None:
        if self._backlight is not None:
            self._lcd.set_backlight(bool(value))

    def send(self, data: _typing.Any, is_data: bool = True, chunk_size: int = 0) -> None:
        values = [data & 0xFF] if isinstance(data, int) else data
        if is_data:
            self._lcd.data(values)
        for opcode in () if is_data else values:
            self._lcd.command(opcode)

    command, data = _functools.partialmethod(send, is_data=False), send

    def set_window(self, x0: int = 0, y0: int = 0, x1: int | None = None,
                   y1: int | None = None) -> None:
        self._lcd.set_window(x0, y0, self._width if x1 is None else x1 + 1,
                             self._height if y1 is None else y1 + 1)

    def display(self, image: object) -> None:
        picture = _lcd.turned(image, self._rotation)
        if picture.size == (self._width, self._height):
            return self._lcd.draw(picture)
        self.set_window()  # The library does not check the size.
        self.data(image_to_data(picture))


class ST7735(ST7789):
    _CHIP, _MADCTL = "st7735", 0xC8
    display_off, display_on, sleep, wake = (
        _functools.partialmethod(ST7789.send, opcode, False)
        for opcode in (_lcd.DISPOFF, _lcd.DISPON, _lcd.SLPIN, _lcd.SLPOUT))

    def __init__(self, port: int, cs: int, dc: object, backlight: object = None, rst: object = None,
                 width: int = 80, height: int = 160, rotation: int = 90,
                 offset_left: int | None = None, offset_top: int | None = None, *glass: object,
                 **more_glass: object) -> None:
        super().__init__(
            port, cs, dc, backlight, rst, width, height, rotation,
            offset_left=(ST7735_COLS - width) // 2 if offset_left is None else offset_left,
            offset_top=(ST7735_ROWS - height) // 2 if offset_top is None else offset_top)
