"""Layers and drawing."""

from __future__ import annotations

import contextlib
import ctypes
from typing import TYPE_CHECKING, Any, Iterable, Literal, Sequence

from . import _arguments as arg
from . import _native
from ._native import lib
from ._types import Box, Color, Error, NotConnected, PanelFault, Rect, Style

if TYPE_CHECKING:
    from PIL import Image

    from ._connection import Connection

_BYTES_PER_PIXEL = {"gray8": 1, "rgb24": 3, "rgba32": 4}


def _stroke(stroke: float, fill: bool) -> int:
    return _native.FILL if fill else arg.integer(stroke)


def _points(points: Iterable[Sequence[float]]) -> tuple[Any, int]:
    native = [_native.oled_point(arg.integer(x), arg.integer(y)) for x, y in points]
    return (_native.oled_point * len(native))(*native), len(native)


class Layer:
    """A rectangle on a panel, from Connection.layer(). Nothing shows until commit()."""

    def __init__(self, connection: Connection, handle: int) -> None:
        self._connection = connection
        self._pointer: int | None = handle
        # The z and timeout that it was made with, until a commit makes them safe from a discard.
        self._initial: tuple[int, float | None] | None = None

    def __enter__(self) -> Layer:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Takes the layer off the panel, unless it is kept."""
        with self._connection._lock:
            if self._pointer is not None:
                pointer, self._pointer = self._pointer, None
                del self._connection._layers[pointer]
                self._connection._signals.release(lambda: lib.oled_layer_destroy(pointer))

    def _handle(self) -> int:
        if self._pointer is None:
            raise ValueError("the layer is closed")
        return self._pointer

    def _call(self, function: Any, *arguments: object) -> None:
        with self._connection._lock:
            self._connection._check(function(self._handle(), *arguments))

    def _set_initial(self) -> None:
        if self._initial:
            self.set_z(self._initial[0])
            self.set_timeout(self._initial[1])

    @property
    def rect(self) -> Rect:
        with self._connection._lock:
            rect = lib.oled_layer_rect(self._handle())
        return Rect(rect.x, rect.y, rect.width, rect.height)

    @property
    def width(self) -> int:
        return self.rect.width

    @property
    def height(self) -> int:
        return self.rect.height

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    def move(self, x: float, y: float) -> None:
        self._call(lib.oled_layer_move, arg.integer(x), arg.integer(y))

    def set_z(self, z: int) -> None:
        self._call(lib.oled_layer_set_z, arg.integer(z))

    def set_opacity(self, opacity: int) -> None:
        """From 0 to 255."""
        self._call(lib.oled_layer_set_opacity, arg.integer(opacity))

    def set_hidden(self, hidden: bool) -> None:
        self._call(lib.oled_layer_set_hidden, bool(hidden))

    def set_timeout(self, seconds: float | None) -> None:
        """The layer ends this long after each commit. None is never."""
        self._call(lib.oled_layer_set_timeout, arg.milliseconds(seconds or 0))

    def set_antialias(self, antialias: bool) -> None:
        """Whether shapes drawn from now on have smooth edges."""
        self._call(lib.oled_layer_set_antialias, bool(antialias))

    def clear(self, box: Box | None = None, *, color: Color = "transparent") -> None:
        """Replaces the pixels, where other calls blend, and ends the scrolling texts in the box."""
        self._call(lib.oled_clear, arg.box(box), arg.color(color))

    def pixel(self, x: float, y: float, *, color: Color = "white") -> None:
        self._call(lib.oled_pixel, arg.integer(x), arg.integer(y), arg.color(color))

    def line(self, x0: float, y0: float, x1: float, y1: float, *, stroke: float = 1,
             color: Color = "white") -> None:
        """Both ends are lit."""
        self._call(lib.oled_line, *map(arg.integer, (x0, y0, x1, y1, stroke)), arg.color(color))

    def rectangle(self, x: float, y: float, width: float, height: float, *, radius: float = 0,
                  stroke: float = 1, fill: bool = False, color: Color = "white") -> None:
        self._call(lib.oled_rectangle, *map(arg.integer, (x, y, width, height, radius)),
                   _stroke(stroke, fill), arg.color(color))

    def circle(self, x: float, y: float, radius: float, *, stroke: float = 1, fill: bool = False,
               color: Color = "white") -> None:
        self._call(lib.oled_circle, *map(arg.integer, (x, y, radius)), _stroke(stroke, fill),
                   arg.color(color))

    def arc(self, x: float, y: float, radius: float, start: float, end: float, *,
            stroke: float = 1, fill: bool = False, color: Color = "white") -> None:
        """Clockwise, in degrees from three o'clock. Filled, it is a pie slice."""
        self._call(lib.oled_arc, *map(arg.integer, (x, y, radius, start, end)),
                   _stroke(stroke, fill), arg.color(color))

    def polygon(self, points: Iterable[Sequence[float]], *, stroke: float = 1, fill: bool = False,
                color: Color = "white") -> None:
        self._call(lib.oled_polygon, *_points(points), _stroke(stroke, fill), arg.color(color))

    def polyline(self, points: Iterable[Sequence[float]], *, stroke: float = 1,
                 color: Color = "white") -> None:
        """Lines from each point to the next, such as the trace of a signal."""
        self._call(lib.oled_polyline, *_points(points), arg.integer(stroke), arg.color(color))

    def text(self, text: str, box: Box | None = None, style: Style = Style(), *,
             color: Color = "white", **fields: Any) -> None:
        """Any field of Style may be given directly, as in text("Hi", size=12)."""
        self._call(lib.oled_text, arg.box(box), arg.text(text), arg.style(style, fields),
                   arg.color(color))

    def scroll_text(self, text: str, box: Box | None = None, style: Style = Style(), *,
                    color: Color = "white", mode: Literal["loop", "bounce"] = "loop",
                    speed: float = 30, pause: float = 1.5, **fields: Any) -> None:
        """One line that the daemon scrolls, at `speed` pixels a second, if it does not fit."""
        scroll = _native.oled_scroll(
            arg.word("SCROLL", mode), arg.integer(speed),
            arg.integer(arg.milliseconds(pause)) or _native.SCROLL_NO_PAUSE)
        self._call(lib.oled_scroll_text, arg.box(box), arg.text(text), arg.style(style, fields),
                   arg.color(color), ctypes.byref(scroll))

    def blit(self, pixels: bytes | bytearray | memoryview, box: Box | None = None, *,
             format: Literal["gray8", "rgb24", "rgba32"] = "gray8", stride: int = 0) -> None:
        """Raw pixels from any buffer. `stride` is the bytes from row to row, if they are padded."""
        code = arg.word("FORMAT", format)
        rect = arg.box(box)
        width, height = self.size if box is None else map(arg.integer, box[2:])
        data = pixels if isinstance(pixels, bytes) else memoryview(pixels).tobytes()
        row = width * _BYTES_PER_PIXEL[format]
        stride = arg.unsigned(stride)
        needed = (stride or row) * (height - 1) + row
        if len(data) < needed or (not stride and len(data) != needed):
            raise ValueError(f"{width}x{height} in {format} takes {needed} bytes, not {len(data)}")
        self._call(lib.oled_blit, rect, code, data, stride)

    def image(self, image: Image.Image, x: float = 0, y: float = 0) -> None:
        """Draws a Pillow image of any mode, pixel for pixel, with its top left at x, y."""
        from . import _image

        x, y = arg.integer(x), arg.integer(y)
        left, top = max(0, -x), max(0, -y)
        right, bottom = min(image.width, self.width - x), min(image.height, self.height - y)
        if left < right and top < bottom:
            part = _image.plain(image).crop((left, top, right, bottom))
            self.blit(part.tobytes(), (x + left, y + top, *part.size),
                      format=_image.FORMATS[part.mode])

    def show(self, image: Image.Image, *, shown: bool = True) -> None:
        """Replaces the layer's picture with a Pillow image of any mode, and commits.

        The image is centred, and scaled down if it is larger than the layer.
        """
        from . import _image

        width, height = self.size
        image = _image.shrunk(image, width, height)
        with self._connection._lock:
            self.clear()
            self.image(image, (width - image.width) // 2, (height - image.height) // 2)
            self.commit(shown=shown)

    def commit(self, *, shown: bool = True, queue: bool = False, block: bool = True,
               wake: bool = False) -> None:
        """Shows all that was drawn and set since the last commit, and waits for the screen.

        shown=False waits only until the daemon has accepted it. queue=True never lets it displace
        the layer's previous frame. block=False does not wait: `shown` then asks for an Event.
        wake=True wakes the panel even if the layer is a backdrop or was made with wake=False.
        """
        try:
            self._call(lib.oled_commit, arg.flags(
                (shown, _native.COMMIT_SHOWN),
                (queue, _native.COMMIT_QUEUE),
                (not block, _native.COMMIT_ASYNC),
                (wake, _native.COMMIT_WAKE),
            ))
        except PanelFault:
            self._initial = None
            raise
        except NotConnected:
            raise
        except Error:
            with contextlib.suppress(Error):
                self._set_initial()
            raise
        self._initial = None

    def discard(self) -> None:
        """Drops what was drawn and set since the last commit."""
        self._call(lib.oled_discard)
        self._set_initial()
