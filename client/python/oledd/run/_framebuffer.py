"""The drawing methods of Adafruit's CircuitPython displays, on one-bit pages."""

from __future__ import annotations

import functools
import os
import sys
from typing import TYPE_CHECKING, Callable, Sequence

from .._screen import log
from ._display import frame_from_pages, pages_from_pixels

if TYPE_CHECKING:
    from PIL import Image

_DEFAULT_FONT = "font5x8.bin"
_Font = tuple[int, int, Callable[[str], Sequence[int]]]
"""Width, height, and a character's columns, each with its top pixel in the lowest bit."""


@functools.lru_cache(maxsize=None)
def _pillow_columns(character: str) -> list[int]:
    from PIL import Image, ImageDraw, ImageFont

    font = getattr(ImageFont, "load_default_imagefont", ImageFont.load_default)()
    cell = Image.new("L", (7, 9))
    # Its first two rows are for accents, and a serif may reach into the 6 pixels of the space.
    text = " " + (character if ord(character) < 256 else "?")
    ImageDraw.Draw(cell).text((-5, -2), text, 255, font)
    rows = [[bool(cell.getpixel((x, y))) for x in range(7)] for y in range(9)]
    # A line has 8 rows. A letter with a descender moves up, or else loses a row that repeats.
    spare = [y for y in (8, 0) if not any(rows[y])]
    spare += [y for y in range(8) if rows[y] == rows[y + 1]]
    del rows[spare[0] if spare else 8]
    return [sum(row[x] << y for y, row in enumerate(rows)) for x in range(7)]


@functools.lru_cache(maxsize=None)
def _load_font(name: str) -> _Font:
    """The file is a width and a height, and then the columns of 256 characters."""
    paths = [path for path in (name, os.path.join(sys.path[0], name)) if os.path.exists(path)]
    if not paths and name == _DEFAULT_FONT:
        log.warning("oled-run: there is no %s, so text() uses Pillow's font", name)
        return 5, 8, _pillow_columns
    with open(paths[0] if paths else name, "rb") as file:
        data = file.read()
    if len(data) < 2 or len(data) != 2 + 256 * data[0]:
        raise RuntimeError(f"{name} is not a font of 256 characters in Adafruit's format")
    width, height = data[:2]
    columns = [bits % (1 << height) for bits in data[2:]]
    return width, height, lambda letter: columns[ord(letter) * width:(ord(letter) + 1) * width]


class FrameBuffer:
    """`width` and `height` are the display's, whatever the rotation."""

    def __init__(self, buf: memoryview, width: int, height: int) -> None:
        self.buf, self.width, self.height, self.stride = buf, width, height, width
        self._rotation = 0

    @property
    def rotation(self) -> int:
        """Quarter turns clockwise, of what is drawn from now on."""
        return self._rotation

    @rotation.setter
    def rotation(self, turns: int) -> None:
        if turns not in range(4):
            raise RuntimeError(f"the rotation is 0, 1, 2 or 3, not {turns!r}")
        self._rotation = turns

    def _drawing_size(self) -> tuple[int, int]:
        return (self.height, self.width) if self._rotation % 2 else (self.width, self.height)

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        """Sets the pixel, or without a colour returns it."""
        right, bottom = self.width - 1, self.height - 1
        x, y = ((x, y), (right - y, x), (right - x, bottom - y), (y, bottom - x))[self._rotation]
        if not (0 <= x <= right and 0 <= y <= bottom):
            return None
        at, bit = y // 8 * self.stride + x, 1 << y % 8
        if color is None:
            return 1 if self.buf[at] & bit else 0
        self.buf[at] = self.buf[at] | bit if color else self.buf[at] & ~bit
        return None

    def fill(self, color: int) -> None:
        self.buf[:] = (b"\xff" if color else b"\0") * len(self.buf)

    def rect(self, x: int, y: int, width: int, height: int, color: int, *,
             fill: bool = False) -> None:
        """It is cut to the display first, so an outline closes along the edge."""
        width_limit, height_limit = self._drawing_size()
        columns = range(max(x, 0), min(x + width, width_limit))
        rows = range(max(y, 0), min(y + height, height_limit))
        for row in rows if columns else ():
            is_solid = fill or row in (rows[0], rows[-1])
            for column in columns if is_solid else (columns[0], columns[-1]):
                self.pixel(column, row, color)

    def fill_rect(self, x: int, y: int, width: int, height: int, color: int) -> None:
        self.rect(x, y, width, height, color, fill=True)

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        self.fill_rect(x, y, width, 1, color)

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        self.fill_rect(x, y, 1, height, color)

    def line(self, x_0: int, y_0: int, x_1: int, y_1: int, color: int) -> None:
        steps = max(abs(x_1 - x_0), abs(y_1 - y_0), 1)

        def along(start: int, end: int, step: int) -> int:
            # To the nearest pixel, with halves towards the start.
            moved = (2 * step * abs(end - start) + steps - 1) // (2 * steps)
            return start + moved if end > start else start - moved

        for step in range(steps + 1):
            self.pixel(along(x_0, x_1, step), along(y_0, y_1, step), color)

    def circle(self, center_x: int, center_y: int, radius: int, color: int) -> None:
        """An outline, 2 * radius - 1 pixels across."""
        far, near = radius - 1, 0
        while near <= far:
            for across, down in (far, near), (near, far):
                for x in center_x - across, center_x + across:
                    for y in center_y - down, center_y + down:
                        self.pixel(x, y, color)
            near += far ** 2 + near ** 2 <= radius ** 2
            far -= far ** 2 + near ** 2 > radius ** 2

    def scroll(self, delta_x: int, delta_y: int) -> None:
        """Ignores the rotation. The strip that the picture leaves keeps its pixels."""
        width, height = self.width, self.height
        old = frame_from_pages(self.buf, width, height).pixels
        new = bytearray(old)
        left, count = max(delta_x, 0), max(width - abs(delta_x), 0)
        for y in range(max(delta_y, 0), height + min(delta_y, 0)):
            source = (y - delta_y) * width + left - delta_x
            new[y * width + left:y * width + left + count] = old[source:source + count]
        self.buf[:] = pages_from_pixels(bytes(new), width)

    def text(self, string: str, x: int, y: int, color: int, *, font_name: str = _DEFAULT_FONT,
             size: int = 1) -> None:
        width, height, columns_of = _load_font(font_name)
        size = max(size, 1)
        for line_number, line in enumerate(string.split("\n")):
            top = y + line_number * height * size
            for place, character in enumerate(line):
                for column, bits in enumerate(columns_of(character), place * (width + 1)):
                    for row in range(bits.bit_length()):
                        if bits >> row & 1:
                            self.fill_rect(x + column * size, top + row * size, size, size, color)

    def image(self, img: Image.Image) -> None:
        check_image(img, self._drawing_size())
        upright = img.rotate(-90 * self._rotation, expand=True)
        self.buf[:] = pages_from_pixels(upright.convert("L").tobytes(), self.width)


def check_image(image: Image.Image, size: tuple[int, int]) -> None:
    if image.mode != "1":
        raise ValueError(f"the image's mode is {image.mode}, and the display takes mode 1")
    if image.size != size:
        raise ValueError(f"the image's size is {image.size}, and the display's {size}")
