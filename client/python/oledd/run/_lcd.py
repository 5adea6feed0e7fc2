"""A colour display as the LCD libraries see it: a picture, a backlight and MIPI's commands."""

from __future__ import annotations

import struct
import threading
import time
from typing import Any, Iterable, Sequence

from PIL import Image, ImageChops

from .._screen import Frame
from . import _deferred, _display, _rpi_gpio

NAMES = dict(SLPIN=0x10, SLPOUT=0x11, DISPOFF=0x28, DISPON=0x29, CASET=0x2A, RASET=0x2B, RAMWR=0x2C,
             MADCTL=0x36, COLMOD=0x3A, NOP=0x00, SWRESET=0x01, INVOFF=0x20, INVON=0x21)
SLPIN, SLPOUT, DISPOFF, DISPON, CASET, RASET, RAMWR, MADCTL, COLMOD, NOP, *_ = NAMES.values()
_MIRROR_Y, _MIRROR_X, _EXCHANGED = 0x80, 0x40, 0x20
# The MADCTL that gives a model's upright picture, by its name or else its controller's.
_UPRIGHT = {"st7789-240x240": 0x00, "st7789": 0x60, "st7735": 0x60, "ili9341": 0x20}
_GATHER_SECONDS = 0.02
_rpi_gpio.spare_busy_pins()  # The program may have imported RPi.GPIO first.


def color565(r: Any, g: int = 0, b: int = 0) -> int:
    red, g, b = r[:3] if isinstance(r, (tuple, list)) else (r, g, b)
    return int(red >> 3 << 11 | g >> 2 << 5 | b >> 3)


def turned(image: Any, rotation: int) -> Image.Image:
    """A Pillow image or a NumPy array, turned anticlockwise."""
    if rotation not in (0, 90, 180, 270):
        raise ValueError(f"the rotation is 0, 90, 180 or 270, not {rotation!r}")
    image = image if isinstance(image, Image.Image) else Image.fromarray(image.astype("uint8"))
    image = image if image.mode == "RGB" else image.convert("RGB")
    return image.rotate(rotation, expand=True) if rotation else image


def image_to_data(image: Any, rotation: int = 0) -> bytes:
    red, green, blue = turned(image, rotation).split()
    high = ImageChops.add(red.point(lambda v: v & 0xF8), green.point(lambda v: v >> 5))
    low = ImageChops.add(green.point(lambda v: v << 3 & 0xE0), blue.point(lambda v: v >> 3))
    return bytes(Image.merge("LA", (high, low)).tobytes())


class Lcd(_display.ProgramScreen):
    """`madctl` is what the library sends to `chip`, and `rotation` what it turns pictures by."""

    def __init__(self, wiring: object, chip: str, size: tuple[int, int], madctl: int, rotation: int,
                 offset: Sequence[int], pixel_bytes: int = 2) -> None:
        self._chip, self._madctl, self._rotation, self._offset = chip, madctl, rotation, offset
        self.picture, self._pixel_bytes = Image.new("RGB", size), pixel_bytes
        self._window = {CASET: (0, size[0]), RASET: (0, size[1])}
        self._opcode, self._data, self._written, self._brightness = NOP, bytearray(), 0, 0.0
        self._timer: threading.Timer | None = None
        self._dark: set[object] = set()
        super().__init__(*size, wiring)
        self.reset()
        _deferred.connect_backlight(self.set_backlight)

    def _oriented(self) -> Image.Image:
        """As the glass would show it. On another kind of glass, as the program drew it."""
        picture, info = self.picture, self.info
        if info.controller.lower() != self._chip:
            return turned(picture, -self._rotation % 360)
        upright = _UPRIGHT.get(info.model, _UPRIGHT.get(self._chip, 0))
        for applies, step in [(self._madctl & _EXCHANGED, Image.TRANSPOSE),
                              ((self._madctl ^ upright) & _MIRROR_X, Image.FLIP_LEFT_RIGHT),
                              ((self._madctl ^ upright) & _MIRROR_Y, Image.FLIP_TOP_BOTTOM),
                              (upright & _EXCHANGED, Image.TRANSPOSE)]:
            picture = picture.transpose(step) if applies else picture
        return turned(picture, info.rotate)

    def check_size(self, width: int, height: int) -> None:
        """Either way round on the program's own glass, since it may yet send another MADCTL."""
        size, info = self._oriented().size, self.info
        if info.controller.lower() == self._chip:
            size = sorted(size, reverse=info.width > info.height)
        super().check_size(*size)

    def _flush(self) -> None:
        with self._lock_for_this_process():
            if self._timer:
                self._timer.cancel()
            self._timer = None
            picture, info = self._oriented(), self.info
            if (picture.width > info.width or picture.height > info.height) and picture.getbbox():
                _deferred.warn_once("the picture is cut; try the program's width and height "
                                    "the other way round")
            super().show(Frame(picture.width, picture.height, picture.tobytes(), "rgb24"))

    def _changed(self, pixels: int) -> None:
        """Less than the whole picture is gathered: a frame for each pixel would take minutes."""
        # Once its main thread has ended, Python waits for no new one.
        if (pixels >= self.picture.width * self.picture.height
                or not threading.main_thread().is_alive()):
            return self._flush()
        if not (self._timer and self._timer.is_alive()):
            self._timer = threading.Timer(_GATHER_SECONDS, self._flush)
            self._timer.daemon = False
            self._timer.start()
        # Some animations have no sleep, and rely on the bus.
        time.sleep(pixels * self.info.frame_us / 1e6 / (self.info.width * self.info.height))

    def draw(self, image: Image.Image, x: int = 0, y: int = 0) -> None:
        with self._lock_for_this_process():
            self.picture.paste(image, (x, y))
            self._changed(image.width * image.height)

    def show(self, frame: Frame) -> None:
        mode = {"gray8": "L", "rgb24": "RGB", "rgba32": "RGBA"}[frame.format]
        self.draw(Image.frombytes(mode, frame[:2], frame.pixels))

    def _set_dark(self, cause: object, is_dark: bool) -> None:
        self._dark = self._dark | {cause} if is_dark else self._dark - {cause}
        if self.off != bool(self._dark):
            self.set_power(not self._dark)

    def set_backlight(self, level: float) -> None:
        """From 0 to 1. The panel's contrast stays as it was until PWM gives a float."""
        if level and level != self._brightness and (self._brightness or isinstance(level, float)):
            self._brightness = level
            self.set_contrast(round(255 * level))
        self._set_dark("backlight", not level)

    def set_window(self, left: int, top: int, right: int, bottom: int) -> None:
        """Without the offsets. `right` and `bottom` are outside it."""
        self.command(RAMWR)
        self._window = {CASET: (left, right), RASET: (top, bottom)}

    def _draw_data(self, left: int, top: int, width: int, height: int) -> None:
        """In whole rows where it can. The address wraps to the window's corner."""
        while count := len(self._data) // self._pixel_bytes:
            y, x = divmod(self._written, width)
            across = min(count, width - x)
            down = min(count // width, height - y) if across == width else 1
            pixels, layout = self._data[:across * down * self._pixel_bytes], "RGB"
            del self._data[:len(pixels)]
            if self._pixel_bytes == 2:
                pixels[::2], pixels[1::2], layout = pixels[1::2], pixels[::2], "BGR;16"
            image = Image.frombytes("RGB", (across, down), bytes(pixels), "raw", layout)
            self.picture.paste(image, (left + x, top + y))
            self._written = (self._written + across * down) % (width * height)
        self._changed(0 if self._written else width * height)

    def command(self, opcode: int) -> None:
        self._opcode, self._data, self._written = opcode, bytearray(), 0
        if opcode in (SLPIN, SLPOUT, DISPOFF, DISPON):
            self._set_dark(opcode & ~1, opcode in (SLPIN, DISPOFF))
        elif opcode not in (NOP, CASET, RASET, RAMWR, MADCTL, COLMOD):
            _deferred.warn_once(f"ignoring command {opcode:#04x}, as oledd drives the controller")

    def data(self, values: Iterable[int]) -> None:
        with self._lock_for_this_process():
            opcode, data = self._opcode, self._data
            data.extend(values)
            (left, right), (top, bottom) = self._window.values()
            if opcode == RAMWR and left < right and top < bottom:
                self._draw_data(left, top, right - left, bottom - top)
            elif opcode in (CASET, RASET) and len(data) == 4:
                first, last = (n - self._offset[opcode - CASET] for n in struct.unpack(">HH", data))
                self._window[opcode] = first, last + 1
            elif opcode == MADCTL and len(data) == 1:
                self._madctl = data[0]
            elif opcode == COLMOD and len(data) == 1 and data[0] & 7 in (5, 6):
                self._pixel_bytes = (data[0] & 7) - 3
            elif opcode not in (CASET, RASET):
                data.clear()
