"""Puts the stand-ins in place as the program imports its libraries."""

from __future__ import annotations

import importlib
import sys
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, Literal, NamedTuple


class _Rule(NamedTuple):
    real: Literal["unused", "optional", "required"]
    """The installed module, which is loaded first."""
    source: str | None = None
    """The module of this package that has the stand-ins."""
    amend: str | None = None
    """Its function that takes the module, and whether that is the real one. Without a function,
    the module gets all the public names of `source`."""
    is_lcd: bool = False
    """The rule holds only if oledd has a panel of the kind that this library drives."""
    mark: str = ""
    """An installed module without this text is another of that name, and is left alone."""


_RULES = {
    "luma.core.interface.serial": _Rule("required", "_luma_interfaces", "amend_interfaces"),
    "luma.core.interface.parallel": _Rule("required", "_luma_interfaces", "amend_interfaces"),
    "luma.core.device": _Rule("required", "_luma_interfaces", "amend_base_device"),
    "luma.oled": _Rule("optional"),
    "luma.oled.device": _Rule("optional", "_luma_devices", "amend"),
    "adafruit_ssd1306": _Rule("unused", "_circuitpython"),
    "adafruit_ssd1305": _Rule("unused", "_circuitpython"),
    "luma.lcd": _Rule("optional", is_lcd=True),
    "luma.lcd.device": _Rule("optional", "_luma_lcd", "amend", is_lcd=True),
    **dict.fromkeys(["st7789", "ST7789", "st7735", "ST7735"],
                    _Rule("unused", "_pimoroni", is_lcd=True, mark="BG_SPI_CS_FRONT")),
    **{f"adafruit_rgb_display{module}": _Rule("unused", "_rgb_display", is_lcd=True) for module in [
        "", ".rgb", ".gc9a01a", ".hx8353", ".hx8357", ".ili9341", ".s6d02a1", ".ssd1331",
        ".ssd1351", ".st7735", ".st7789"]},
    "board": _Rule("optional", "_blinka", "amend_board"),
    "busio": _Rule("optional", "_blinka", "amend_busio"),
    "digitalio": _Rule("optional", "_blinka", "amend_digitalio"),
    "gpiozero": _Rule("required", "_gpiozero", "amend"),
    "RPi.GPIO": _Rule("required", "_rpi_gpio", "amend"),
    **dict.fromkeys(["smbus", "smbus2.smbus2", "Adafruit_PureIO.smbus", "spidev"],
                    _Rule("required", "_own_driver", "amend")),
    "Adafruit_SSD1306": _Rule("unused", "_retired", "amend_package"),
    "Adafruit_SSD1306.SSD1306": _Rule("unused", "_retired"),
    "Adafruit_GPIO": _Rule("optional", "_retired_gpio", "amend_gpio"),
    "Adafruit_GPIO.GPIO": _Rule("optional", "_retired_gpio", "amend_gpio"),
    "Adafruit_GPIO.I2C": _Rule("optional", "_retired_gpio", "amend_i2c"),
    "Adafruit_GPIO.SPI": _Rule("optional", "_retired_gpio", "amend_spi"),
}


def copy_public_names(source: ModuleType, module: ModuleType) -> None:
    vars(module).update({name: value for name, value in vars(source).items() if name[0] != "_"})


def _load(source: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.{source}")


class _Loader(Loader):
    def __init__(self, rule: _Rule, real: Loader | None) -> None:
        self._rule, self._real = rule, real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return self._real.create_module(spec) if self._real else None

    def exec_module(self, module: ModuleType) -> None:
        rule, is_real = self._rule, self._real is not None
        if self._real:
            try:
                self._real.exec_module(module)
            except Exception as error:
                if rule.source != "_blinka" or not _load("_blinka").can_replace(module, error):
                    raise
                is_real = False
        if rule.source:
            source = _load(rule.source)
            if rule.amend:
                getattr(source, rule.amend)(module, is_real)
            else:
                copy_public_names(source, module)


class _Finder:
    def find_spec(self, name: str, path: Any, target: ModuleType | None = None) -> Any:
        rule = _RULES.get(name)
        if rule is None or rule.is_lcd and not _load("_display").has_panel_for(name):
            return None
        for finder in sys.meta_path:
            spec: Any = None if finder is self else finder.find_spec(name, path, target)
            # A mere folder of that name has no loader.
            if spec and spec.loader:
                if rule.mark and rule.mark not in (spec.loader.get_source(name) or ""):
                    return spec
                if rule.real != "unused":
                    spec.loader = _Loader(rule, spec.loader)
                    return spec
                break
        if rule.real == "required":
            return None
        is_package = any(other.startswith(name + ".") for other in _RULES)
        return ModuleSpec(name, _Loader(rule, None), is_package=is_package)


FINDER = _Finder()
PACKAGES = sorted({name.partition(".")[0] for name in _RULES})
