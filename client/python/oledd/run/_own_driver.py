"""Explains what happens to a program that drives the panel's bus or pins itself.

Nothing is refused: the daemon does not tell a panel's address, so it may be another chip's.
"""

from __future__ import annotations

import contextlib
import functools
from typing import Any, Callable

from .._connection import connect
from .._screen import log
from .._types import Error
from . import _display
from ._deferred import warn_once

ADVICE = ("oled-run does not cover a display driver of the program's own. Change the program to "
          "luma.oled, or run it alone after 'sudo systemctl stop oledd.socket oledd'")
_DISPLAY_ADDRESSES = 0x3C, 0x3D


@functools.lru_cache(maxsize=None)
def _has_panel(device: str | None) -> bool:
    with contextlib.suppress(Error), connect(_display.target.socket) as connection:
        return any(panel.device == device for panel in connection.panels())
    return False


def _i2c_device(bus: object = None, *more: object, **options: object) -> str | None:
    return f"/dev/i2c-{bus}" if isinstance(bus, int) else bus if isinstance(bus, str) else None


def _spi_device(bus: object = None, device: object = None, **options: object) -> str | None:
    return None if bus is None else f"/dev/spidev{bus}.{options.get('client', device)}"


def _watch_opening(method: Any, device_of: Callable[..., str | None]) -> Any:
    def open_bus(self: Any, *arguments: object, **options: object) -> Any:
        device = self._oledd_device = device_of(*arguments, **options)
        self._oledd_denial = None
        if device and device_of is _spi_device and _has_panel(device):
            warn_once(f"the program opens {device}, which oledd drives. {ADVICE}")
        try:
            return method(self, *arguments, **options)
        except PermissionError as error:
            if device_of is _spi_device or not _has_panel(device):
                raise
            # The program may only pass the bus to luma, so this waits for a transfer.
            self._oledd_denial = error
    return open_bus


def _watch_transfer(method: Any, writes: bool) -> Any:
    def transfer(self: Any, *arguments: Any, **options: object) -> Any:
        # The first is an address, or for i2c_rdwr() a message that has one.
        first = arguments[0] if arguments else options.get("i2c_addr", options.get("addr"))
        address, device = getattr(first, "addr", first), getattr(self, "_oledd_device", None)
        denial = getattr(self, "_oledd_denial", None)
        if writes and address in _DISPLAY_ADDRESSES and _has_panel(device):
            warn_once(f"the program writes to {address:#x} on {device}, where oledd drives a "
                      f"panel. {ADVICE}")
        elif denial:
            warn_once(f"a sensor on {device} needs the group that owns that file, usually i2c")
        if denial:
            raise denial.with_traceback(None)
        return method(self, *arguments, **options)
    return transfer


def amend(module: Any, is_real: bool) -> None:
    """With subclasses, since smbus and spidev are written in C."""
    for name in "SMBus", "SpiDev":
        if isinstance(real := getattr(module, name, None), type):
            device_of: Any = _i2c_device if name == "SMBus" else _spi_device
            members = {method: _watch_opening(getattr(real, method), device_of)
                       for method in ("__init__", "open") if hasattr(real, method)}
            for method in dir(real) if name == "SMBus" else []:
                if method.startswith(("read_", "write_")) or method.endswith(("_rdwr", "_call")):
                    members[method] = _watch_transfer(getattr(real, method), "read" not in method)
            setattr(module, name, type(name, (real,), {**members, "__module__": real.__module__}))


def explain(error: BaseException) -> None:
    """For an exception that has ended the program."""
    # lgpio has one class for all its errors.
    cause = str(error) if type(error).__module__ == "lgpio" else ""
    if "can not open gpiochip" in cause:
        log.error("oled-run: the program uses GPIO pins itself, which needs the group that owns "
                  "/dev/gpiochip0")
    elif "GPIO busy" in cause:
        log.error("oled-run: a pin is busy, probably as the panel's. If it is a button, leave it "
                  "out of the panel file. %s", ADVICE)
