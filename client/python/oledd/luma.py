"""A luma.core device that draws through oledd.

    device = oledd.luma.Device()    # was: ssd1322(spi(device=0, port=0))
"""

from __future__ import annotations

import atexit
import errno
import os
from typing import Sequence

from luma.core import const, error
from luma.core.device import device
from luma.core.interface.serial import noop
from PIL import Image

from . import _image
from ._commands import Commands
from ._screen import Frame, Screen, SizeError, Target
from ._types import Error

__all__ = ["Device"]


class Device(device):  # type: ignore[misc]  # luma.core has no type hints
    """A layer that luma's canvas, viewport, terminal and the rest take for a display.

    `width`, `height`, `rotate` and `mode` are luma's; the defaults come from the panel. Its other
    arguments describe the wiring and are ignored, as is a serial interface in place of `panel`.
    With `persist` set, the last picture stays after the program ends, as the kept layer `name`.
    """

    def __init__(self, panel: object = None, width: int | None = None, height: int | None = None,
                 rotate: int = 0, mode: str | None = None, *, z: int = 0, name: str = "luma",
                 socket: str | os.PathLike[str] | None = None, wake: bool = True,
                 **wiring: object) -> None:
        self._target = Target(socket, panel if isinstance(panel, str) else None, name, z, wake)
        try:
            screen = self._open_screen()
            info = screen.info
            width, height = width or info.width, height or info.height
            screen.check_size(width, height)
        except SizeError as cause:
            raise error.DeviceDisplayModeError(str(cause)) from None
        except Error as cause:
            denied = cause.errno in (errno.EACCES, errno.EPERM)
            kind = error.DevicePermissionError if denied else error.DeviceNotFoundError
            raise kind(str(cause)) from cause

        self.capabilities(width, height, rotate, mode or ("1" if info.depth == 1 else "RGB"))
        self.framebuffer = wiring.get("framebuffer")
        self._screen, self._closed, self._checked_size = screen, False, (width, height)
        self._commands = Commands(screen, self._controller())
        # Registers cleanup() to run at exit.
        super().__init__(type("const", (const.common,), self._commands.names()), noop())
        self._pages = height // 8
        atexit.register(self._update_keep)
        screen.reset()
        self._start()

    def _open_screen(self) -> Screen:
        return Screen(self._target)

    def _controller(self) -> str:
        return self._screen.info.controller

    def _start(self) -> None:
        self.clear()
        if not self._screen.keep:
            self._screen.remove_kept()

    def __enter__(self) -> Device:
        return self

    def __exit__(self, *exception: object) -> None:
        self.cleanup()

    def __setattr__(self, name: str, value: object) -> None:
        super().__setattr__(name, value)
        if name in ("persist", "cleanup") and "_screen" in vars(self):
            self._update_keep()

    def _update_keep(self) -> None:
        """The picture is kept from the start, since a signal may end the program at any time."""
        screen = self._screen
        replaced = getattr(self.cleanup, "__func__", None) is not _CLEANUP
        keep = bool(self.persist or replaced or screen.target.exclusive)
        if keep != screen.keep:
            screen.keep = keep
            if not self._closed:
                screen.update()

    def display(self, image: Image.Image) -> None:
        """Shows an image of the device's size, in any mode, and returns once it is on the
        screen."""
        if image.size != self.size:
            raise ValueError(f"the image's size is {image.size}, and the device's {self.size}")
        image = _image.plain(self.preprocess(image))
        if image.size != self._checked_size:
            self._screen.check_size(*image.size)
            self._checked_size = image.size
        self._update_keep()
        self._closed &= self._screen.hidden
        self._screen.show(
            Frame(image.width, image.height, image.tobytes(), _image.FORMATS[image.mode]))

    def hide(self) -> None:
        """Hides this program's picture. The panel stays on for others."""
        if not self._screen.hidden:
            self._screen.hidden = True
            self._screen.update()

    def show(self) -> None:
        self._closed = self._screen.hidden = False
        if self._screen.off:
            self._screen.set_power(True)
        else:
            self._screen.update()

    def contrast(self, level: int) -> None:
        """Sets the whole panel's contrast, from 0 to 255."""
        self._commands.set_contrast(level)

    def command(self, *command: int) -> None:
        """Contrast, master current, on, off and invert set the panel's controls. Root's other
        calls go to the controller; other users' other commands are ignored with a warning."""
        commands = self._commands
        if command and not self._screen.target.exclusive and not commands.is_one_control(command):
            try:
                return commands.send_raw(command)
            except Error as cause:
                if cause.errno not in (errno.EPERM, errno.EACCES):
                    raise
        commands.send(command)

    def data(self, data: Sequence[int]) -> None:
        """Only for the arguments of the command before it."""
        if not self._commands.wants_arguments:
            raise error.UnsupportedPlatform("oledd owns the controller's RAM: use display()")
        self._commands.send(data)

    def cleanup(self) -> None:
        """Removes the picture unless `persist` is set. Later frames are then hidden until show(),
        as they are on a display that luma has switched off."""
        if self._closed:
            return
        self._closed = True
        if self.persist:
            self._screen.update()
            self._screen.close()
        else:
            self._screen.withdraw()


_CLEANUP = Device.cleanup
