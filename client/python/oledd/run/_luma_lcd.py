"""luma.lcd's colour devices."""

from __future__ import annotations

from types import ModuleType
from typing import Any, Sequence

from .._screen import Screen
from . import _lcd, _luma_devices
from ._luma_devices import Model

_GLASS = ("framebuffer", "h_offset", "v_offset", "bgr", "inverse")
_MODELS = {"st7735": Model(160, 128, "RGB", _GLASS), "st7789": Model(240, 240, "RGB"),
           "ili9341": Model(320, 240, "RGB", _GLASS)}
_MADCTL = {"st7735": 0x60, "st7789": 0x70, "ili9341": 0x28}


class _LcdDevice(_luma_devices.LumaDevice):
    _models = _MODELS

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._const = type("const", (), dict(DISPLAYOFF=_lcd.DISPOFF, DISPLAYON=_lcd.DISPON))
        self._first_frame = self._lcd.frame

    def _open_screen(self) -> Screen:
        chip, offset = self._class_name, [self._options.get(f"{axis}_offset", 0) for axis in "hv"]
        self._lcd = _lcd.Lcd(self._wiring, chip, self._panel_size, _MADCTL[chip],
                             -90 * self._options["rotate"] % 360, offset, pixel_bytes=3)
        return self._lcd

    def backlight(self, value: float) -> None:
        """True, False, or with `pwm_frequency` a percentage."""
        # Version 2.10 takes the pin to be active low, so many programs light it with False.
        if value or self._lcd.frame != self._first_frame or not self._options.get("active_low", 1):
            level = value if value in (True, False) else value / 100
            self._lcd.set_backlight(float(level) if self._options.get("pwm_frequency") else level)

    def contrast(self, level: int) -> None:
        """It does nothing in luma.lcd either."""

    def show(self) -> None:
        self.command(_lcd.DISPON)
        super().show()

    def command(self, *command: int) -> None:
        self._lcd.command(command[0])
        if command[1:]:
            self.data(command[1:])

    def data(self, data: Sequence[int]) -> None:
        self._lcd.data(data)

    def set_window(self, x1: int, y1: int, x2: int, y2: int) -> None:
        self._lcd.set_window(x1, y1, x2, y2)


def amend(module: ModuleType, is_real: bool) -> None:
    _luma_devices.amend(module, is_real, _LcdDevice)
