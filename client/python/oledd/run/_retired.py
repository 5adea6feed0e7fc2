"""The retired library Adafruit_SSD1306."""

from __future__ import annotations

import importlib as _importlib
import typing as _typing

from .._commands import SSD1306_NAMES as _NAMES, Commands as _Commands
from . import _display, _framebuffer, _imports, _rpi_gpio

if _typing.TYPE_CHECKING:
    from types import ModuleType

    from PIL import Image

globals().update({f"SSD1306_{name}": value for name, value in _NAMES.items()})


class SSD1306Base:
    def __init__(self, width: int, height: int, *wiring: object, **more_wiring: object) -> None:
        self._screen = _display.ProgramScreen(width, height, (wiring, more_wiring))
        self._commands = _Commands(self._screen, "ssd1306")
        self.width, self.height, self._pages = width, height, height // 8
        self._vccstate = _NAMES["SWITCHCAPVCC"]
        self.clear()
        reset = wiring[0] if wiring else more_wiring.get("rst")
        _rpi_gpio.open_display_pins(reset, more_wiring.get("gpio"))

    def begin(self, vccstate: int = _NAMES["SWITCHCAPVCC"]) -> None:
        self._vccstate = vccstate
        self.reset()

    def reset(self) -> None:
        self._screen.reset()

    def command(self, c: int) -> None:
        self._commands.send([c])

    def data(self, c: int) -> None:
        self._commands.ignore("data()")

    def clear(self) -> None:
        self._buffer = [0] * (self.width * self._pages)

    def image(self, image: Image.Image) -> None:
        _framebuffer.check_image(image, (self.width, self.height))
        self._buffer[:] = _display.pages_from_pixels(image.convert("L").tobytes(), self.width)

    def display(self) -> None:
        self._screen.show(_display.frame_from_pages(self._buffer, self.width, self.height))

    def set_contrast(self, contrast: int) -> None:
        if not 0 <= contrast <= 255:
            raise ValueError(f"the contrast is from 0 to 255, not {contrast}")
        self._commands.set_contrast(contrast)

    def dim(self, dim: bool) -> None:
        self.set_contrast(0 if dim else 0x9F if self._vccstate == _NAMES["EXTERNALVCC"] else 0xCF)


class SSD1306_128_64(SSD1306Base):
    def __init__(self, *wiring: object, **more_wiring: object) -> None:
        super().__init__(128, 64, *wiring, **more_wiring)


class SSD1306_128_32(SSD1306Base):
    def __init__(self, *wiring: object, **more_wiring: object) -> None:
        super().__init__(128, 32, *wiring, **more_wiring)


class SSD1306_96_16(SSD1306Base):
    def __init__(self, *wiring: object, **more_wiring: object) -> None:
        super().__init__(96, 16, *wiring, **more_wiring)


def amend_package(module: ModuleType, is_real: bool) -> None:
    _imports.copy_public_names(_importlib.import_module(module.__name__ + ".SSD1306"), module)
