"""The screen that every library's stand-in draws on."""

from __future__ import annotations

import atexit
import contextlib
import dataclasses
import os
import threading
from typing import Sequence

from .._connection import Connection, connect
from .._screen import Frame, Screen, SizeError, Target, log
from .._types import Error

target = Target()
panels: Sequence[str] = ()
"""For the program's displays, in the order in which it opens them."""
_wirings: list[object] = []
_last_drawn: dict[str, ProgramScreen] = {}
"""The screen that drew last on each panel."""
_has_forked = threading.Event()
os.register_at_fork(after_in_parent=_has_forked.set)

# For each bit of a byte, a table from the byte to that pixel's brightness.
_BIT_TABLES = [bytes(255 * (byte >> bit & 1) for byte in range(256)) for bit in range(8)]


class ProgramScreen(Screen):
    def __init__(self, width: int, height: int, wiring: object) -> None:
        """`wiring` is whatever tells this display from the program's others."""
        try:
            super().__init__(dataclasses.replace(target, panel=_choose_panel(wiring)))
            self.check_size(width, height)
        except (Error, SizeError) as cause:
            # Many programs catch this, and blame the wiring or say nothing.
            log.error("oled-run: %s", cause)
            raise

    def show(self, frame: Frame) -> None:
        # Some programs open the display again for every frame, and connections are limited.
        previous, _last_drawn[self.info.name] = _last_drawn.get(self.info.name, self), self
        if previous is not self:
            previous.close()
        super().show(frame)

    def remove_if_blank(self) -> None:
        def remove(connection: Connection) -> None:
            # A child may have drawn since this process did.
            if not _has_forked.is_set() or not any(connection.screenshot(panel=self.info.name).rgb):
                self._remove_kept(connection)

        if self.frame and not self.off and not any(self.frame.pixels):
            self._try_action(remove)


def _identity(wiring: object) -> object:
    """Its numbers and names, which stay the same when a program makes its bus or pins again."""
    if isinstance(wiring, (int, str, bytearray)):
        return wiring
    if isinstance(wiring, (tuple, list)):
        return [_identity(part) for part in wiring]
    if isinstance(wiring, dict):
        return {name: _identity(part) for name, part in wiring.items()}
    # A stand-in's arguments, the number of Blinka's pin, or the channel of an I2C multiplexer.
    attrs = getattr(wiring, "__dict__", {})
    return [_identity(attrs[key]) for key in ("_wiring", "id", "channel_switch") if key in attrs]


def _choose_panel(wiring: object) -> str | None:
    choices: Sequence[str | None] = [*panels] or [None]
    if (wiring := _identity(wiring)) not in _wirings:
        _wirings.append(wiring)
        if len(_wirings) == len(choices) + 1:
            log.warning("oled-run: two displays of the program share a panel; give --panel once "
                        "for each display")
    return choices[min(_wirings.index(wiring), len(choices) - 1)]


def has_panel_for(library: str) -> bool:
    """Also if oledd cannot be reached, so that a program's own library never takes its bus."""
    oleds = () if library.startswith("adafruit") else ("SSD", "SEPS")  # Only it drives any.
    with contextlib.suppress(Error), connect(target.socket) as connection:
        return any(panel.depth > 4 and not panel.controller.startswith(oleds)
                   for panel in connection.panels())
    return True


@atexit.register
def _remove_blank_picture() -> None:
    """A program that ends by clearing the display must not cover what others show."""
    for screen in list(_last_drawn.values()):
        screen.remove_if_blank()


def frame_from_pages(pages: Sequence[int], width: int, height: int) -> Frame:
    """From the SSD1306's layout, where a byte is a column of 8 pixels with the lowest on top."""
    data = bytes(pages)
    rows = (data[y // 8 * width:(y // 8 + 1) * width].translate(_BIT_TABLES[y % 8])
            for y in range(height))
    return Frame(width, height, b"".join(rows).ljust(width * height, b"\0"))


def pages_from_pixels(pixels: bytes, width: int) -> bytes:
    """The reverse, from a byte for each pixel."""
    lit = pixels.translate(b"\0" + b"\1" * 255)
    rows = [int.from_bytes(lit[at:at + width], "big") for at in range(0, len(lit), width)]
    pages = (sum(rows[top + bit] << bit for bit in range(8)) for top in range(0, len(rows) - 7, 8))
    return b"".join(page.to_bytes(width, "big") for page in pages)
