"""Python values as liboled takes them. ctypes would wrap a large number and cut a string at NUL."""

from __future__ import annotations

import ctypes
import dataclasses
import math
import re
from typing import Any

from . import _native
from ._types import Box, Color, Style

# A copy of the table in common/color.c; a test compares the two.
_COLOR_NAMES = {
    "white": "#ffffff", "black": "#000000", "gray": "#808080", "grey": "#808080",
    "red": "#ff0000", "green": "#00ff00", "blue": "#0000ff", "yellow": "#ffff00",
    "cyan": "#00ffff", "magenta": "#ff00ff", "orange": "#ffa500", "purple": "#a020f0",
    "pink": "#ff88bb", "transparent": "#00000000", "none": "#00000000",
}


def integer(value: float, lowest: int = -2**31) -> int:
    if not lowest <= value < lowest + 2**32:
        raise ValueError(f"{value!r} is out of range")
    return math.floor(value)


def unsigned(value: float) -> int:
    return integer(value, 0)


def milliseconds(seconds: float) -> int:
    """Zero has a meaning of its own, so a short time never rounds down to it."""
    return max(unsigned(seconds * 1000 + 0.5), 1 if seconds else 0)


def name(value: str | None) -> bytes | None:
    if value is None:
        return None
    if "\0" in value:
        raise ValueError(f"{value!r} contains a NUL")
    return value.encode()


def text(value: str) -> bytes:
    """NULs and lone surrogates, as in a file name that is not UTF-8, show as U+FFFD."""
    return re.sub("[\0\ud800-\udfff]", "\ufffd", value).encode()


def word(enum: str, value: str) -> int:
    words = _native.ENUMS[enum]
    if value not in words:
        raise ValueError(f"{value!r} is not one of {', '.join(words)}")
    return words.index(value)


def flags(*pairs: tuple[object, int]) -> int:
    return sum(flag for wanted, flag in pairs if wanted)


def box(value: Box | None) -> Any:
    if value is None:
        return None
    if len(value) != 4:
        raise ValueError(f"{value!r} is not (x, y, width, height)")
    return ctypes.byref(_native.oled_rect(*map(integer, value)))


def _channels(value: str) -> bytes:
    digits = _COLOR_NAMES.get(value.lower(), value)
    if not re.fullmatch("#([0-9a-fA-F]{3}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})", digits):
        raise ValueError(f"{value!r} is not #rrggbb or one of {', '.join(_COLOR_NAMES)}")
    return bytes.fromhex(re.sub("(.)", r"\1\1", digits[1:]) if len(digits) == 4 else digits[1:])


def color(value: Color) -> int:
    if isinstance(value, int):
        return unsigned(value)
    channels = [integer(c) for c in (_channels(value) if isinstance(value, str) else value)]
    if len(channels) not in (3, 4) or not all(0 <= c <= 255 for c in channels):
        raise ValueError(f"{value!r} is not three or four numbers from 0 to 255")
    red, green, blue, alpha = [*channels, 255][:4]
    return (255 - alpha) << 24 | red << 16 | green << 8 | blue


def style(value: Style, fields: dict[str, Any]) -> Any:
    if fields:
        value = dataclasses.replace(value, **fields)
    return ctypes.byref(_native.oled_text_style(
        font=name(value.font),
        lang=name(value.lang),
        size=integer(value.size or 0),
        align=word("ALIGN", value.align),
        valign=word("VALIGN", value.valign),
        flags=flags(
            (value.wrap, _native.TEXT_WRAP),
            (value.ellipsis, _native.TEXT_ELLIPSIS),
            (not value.size if value.fit is None else value.fit, _native.TEXT_FIT),
            (not value.antialias, _native.TEXT_NO_ANTIALIAS),
        ),
    ))
