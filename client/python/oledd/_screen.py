"""A panel as a display library sees it: whole frames of one size, and a few controls."""

from __future__ import annotations

import errno
import logging
import os
import threading
import time
from dataclasses import dataclass
from typing import Callable, Literal, NamedTuple

from ._connection import Connection, connect
from ._layer import Layer
from ._types import Error, NotConnected, PanelFault, Rect

# Programs may configure it by this name, which it had before the package became oledd.
log = logging.getLogger("oled.luma")

# In seconds. The longer is about a 128x64 frame on I2C at 100 kHz.
_SHORTEST_FRAME, _LONGEST_FRAME = 1 / 200, 1 / 10


class SizeError(ValueError):
    """The program's display is larger than the panel."""


@dataclass(frozen=True)
class Target:
    """Where the frames go."""

    socket: str | os.PathLike[str] | None = None
    panel: str | None = None
    name: str = "luma"
    z: int = 0
    wake: bool = True
    exclusive: bool = False
    """The program takes the panel for its own, so its layer covers the whole panel and stays
    however the program is killed."""


class Frame(NamedTuple):
    width: int
    height: int
    pixels: bytes
    format: Literal["gray8", "rgb24", "rgba32"] = "gray8"

    def rolled(self, start_line: int) -> Frame:
        """From that row of the controller's 64, which wrap round."""
        if not start_line:
            return self
        row = len(self.pixels) // self.height
        memory = self.pixels.ljust(64 * row, b"\0")
        return self._replace(pixels=(memory * 2)[start_line * row:][:len(self.pixels)])

    def mirrored(self, across: bool, down: bool) -> Frame:
        pixels, row = self.pixels, len(self.pixels) // self.height
        if across:
            turned, step = bytearray(len(pixels)), row // self.width
            for channel in range(step):
                turned[channel::step] = pixels[channel::step][::-1]
            pixels = bytes(turned)
        if across != down:
            pixels = b"".join(pixels[y * row:(y + 1) * row] for y in reversed(range(self.height)))
        return self._replace(pixels=pixels)


class Screen:
    """Programs do not expect a display to go away, so this waits through restarts and faults.

    It can be used after close() and after a fork, and then connects again.
    """

    def __init__(self, target: Target) -> None:
        self.target = target
        self.keep = target.exclusive
        self.hidden = self.off = self.mirror_across = self.mirror_down = False
        self.start_line = 0
        self.frame: Frame | None = None
        self._inverted = self._failing = self._info_is_old = self._has_kept = False
        self._last_frame_at = 0.0
        self._lock = threading.RLock()
        self._process = os.getpid()
        # By whether they are kept.
        self._layers: dict[bool, Layer] = {}
        self._connection: Connection | None = connect(target.socket)
        self.info = self._connection.panel(target.panel)

    def check_size(self, width: int, height: int) -> None:
        info = self.info
        if not (0 < width <= info.width and 0 < height <= info.height):
            turned = 0 < height <= info.width and 0 < width <= info.height
            raise SizeError(
                f"{width}x{height} does not fit {info.name}, which is {info.width}x{info.height}"
                + ("; it would with another rotate in the panel file" if turned else ""))

    def reset(self) -> None:
        """Undoes what an earlier run left, as a library's start does by resetting the chip."""
        def undo(connection: Connection) -> None:
            target, info = self.target, connection.panel(self.info.name)
            left_off = any(layer.kept and layer.hidden and layer.name == target.name
                           for layer in connection.layers(info.name))
            if info.power == "off" and (left_off or target.exclusive and target.wake):
                connection.set_power("on", panel=info.name)
            if info.inverted and target.exclusive:
                connection.set_invert(False, panel=info.name)

        self.hidden = self.off = self._inverted = self.mirror_across = self.mirror_down = False
        self.start_line = 0
        self._try_action(undo)

    def _lock_for_this_process(self) -> threading.RLock:
        """After a fork, the connection is the parent's, and a thread that is gone may hold the
        lock."""
        if self._process != os.getpid():
            self._process, self._lock = os.getpid(), threading.RLock()
            self._connection, self._layers = None, {}
        return self._lock

    def _try_action(self, action: Callable[[Connection], object]) -> None:
        with self._lock_for_this_process():
            connection = self._connection
            try:
                if connection is None:
                    connection = self._connection = connect(self.target.socket)
                    self._info_is_old = True
                try:
                    action(connection)
                except NotConnected:
                    self._info_is_old = True
                    connection.reconnect()
                    self._send(connection)
                    action(connection)
            except ValueError:
                # A signal handler may have closed the screen in the middle of the action.
                if connection is self._connection:
                    raise
            except Error as cause:
                if cause.errno == errno.ENODEV:
                    self._info_is_old = True
                elif not isinstance(cause, (NotConnected, PanelFault)):
                    raise
                if not self._failing:
                    log.warning("frames are not being shown: %s", cause)
                self._failing = True
            else:
                self._failing = False

    def _layer(self, connection: Connection, place: Rect, kept: bool) -> Layer:
        target = self.target
        rect = (0, 0, self.info.width, self.info.height) if target.exclusive else place
        if kept in self._layers and self._layers[kept].size != rect[2:]:
            self._layers.pop(kept).close()
        if kept not in self._layers:
            self._layers[kept] = connection.layer(
                rect, panel=self.info.name, name=target.name, z=target.z, kept=kept,
                wake=target.wake)
        return self._layers[kept]

    def _follow_panel(self, connection: Connection, frame: Frame) -> None:
        """Gives up the layers if the panel may have changed, so that new ones are centred."""
        if {"panel-resized", "panel-removed"} & {event.type for event in connection.events()}:
            self._info_is_old = True
        if not self._info_is_old:
            return
        while self._layers:
            self._layers.popitem()[1].close()
        old, self.info = self.info, connection.panel(self.info.name)
        self._info_is_old = False
        if (old.width, old.height) != (self.info.width, self.info.height):
            try:
                self.check_size(frame.width, frame.height)
            except SizeError as cause:
                log.warning("the picture is cut: %s", cause)

    def _send(self, connection: Connection) -> None:
        if (frame := self.frame) is None:
            return
        self._follow_panel(connection, frame)
        frame = frame.rolled(self.start_line).mirrored(self.mirror_across, self.mirror_down)
        # A hidden kept layer tells the next run that this one switched the panel off.
        kinds = [True] if self.keep or self.off else []
        # Another program may replace the kept layer, so one that shares the panel has its own too.
        # Two copies of a transparent picture would add up.
        if not kinds or not self.target.exclusive and frame.format != "rgba32":
            kinds.append(False)
        place = Rect((self.info.width - frame.width) // 2, (self.info.height - frame.height) // 2,
                     frame.width, frame.height)
        exclusive = self.target.exclusive
        self._has_kept |= True in kinds
        for kept in kinds:
            layer = self._layer(connection, place, kept)
            layer.set_hidden(self.hidden or self.off)
            layer.clear(color="black" if exclusive else "transparent")
            layer.blit(frame.pixels, place if exclusive else None, format=frame.format)
            layer.commit(shown=kept == kinds[-1])
        for kept in set(self._layers) - set(kinds):
            self._layers.pop(kept).close()
        if self._has_kept and True not in kinds:
            self._remove_kept(connection)

    def _remove_kept(self, connection: Connection) -> None:
        try:
            connection.remove_layers(self.target.name, panel=self.info.name)
        except NotConnected:
            raise
        except Error:
            pass  # There may be none, or only another user's.
        self._has_kept = False

    def remove_kept(self) -> None:
        self._try_action(self._remove_kept)

    def update(self) -> None:
        """Shows the last frame again, after a change to the attributes."""
        self._try_action(self._send)

    def _whole_frame_time(self) -> float:
        info = self.info
        # The kernel sets the I2C clock, so the daemon may not know it.
        bits_a_second = (info.speed or 400_000) * 8 / 9 if info.bus == "i2c" else info.speed
        on_the_bus = info.width * info.height * info.depth / bits_a_second if bits_a_second else 0
        return min(max(on_the_bus, 1 / (info.fps or 60)), _LONGEST_FRAME)

    def show(self, frame: Frame) -> None:
        """Many loops have no sleep, so a frame takes time even if nothing goes on the bus."""
        unchanged, self.frame = frame == self.frame, frame
        if self._connection is not None or not self.hidden:
            self.update()
        idle = unchanged or self.hidden or self.off or self._failing
        due = self._last_frame_at + (self._whole_frame_time() if idle else _SHORTEST_FRAME)
        time.sleep(max(0, due - time.monotonic()))
        self._last_frame_at = time.monotonic()

    def _set(self, field: str, value: object, setter: Callable[..., None]) -> None:
        def change(connection: Connection) -> None:
            # Setting a control wakes the panel, and some programs set one for every frame.
            if self.target.wake or getattr(connection.panel(self.info.name), field) != value:
                setter(connection, value, panel=self.info.name)

        self._try_action(change)

    def set_contrast(self, level: int) -> None:
        self._set("contrast", level, Connection.set_contrast)

    def set_invert(self, invert: bool) -> None:
        self._inverted = invert
        self._set("inverted", invert, Connection.set_invert)

    def set_power(self, on: bool) -> None:
        was_off, self.off = self.off, not on
        self.hidden &= not on
        self.update()
        if was_off != self.off or self.target.wake:
            self._try_action(lambda c: c.set_power("on" if on else "off", panel=self.info.name))

    def send_command(self, command: bytes) -> None:
        self._try_action(lambda connection: connection.send_command(command, panel=self.info.name))

    def close(self) -> None:
        """What is kept stays."""
        with self._lock_for_this_process():
            connection, self._connection, self._layers = self._connection, None, {}
            if connection:
                connection.close()

    def withdraw(self) -> None:
        """Removes the picture and closes, leaving the panel as others need it."""
        was_kept = self.keep or self.off or self._has_kept
        if self._inverted:
            self.set_invert(False)
        if self.off:
            self.set_power(True)
        self.hidden, self.frame = True, None
        if was_kept:
            self.remove_kept()
        self.close()
