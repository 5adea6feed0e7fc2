"""Buses and pins that open at their first use, so that those of the display never do."""

from __future__ import annotations

import errno
import functools
import sys
from typing import Any, Callable

from .._screen import log

_ARGUMENTS = "_oledd_arguments"
_set_backlight: Callable[[float], None] | None = None
_busy_pin_level: float = True


def _take_arguments(instance: object) -> Any:
    """Its arguments if it has not been opened, after which it counts as open."""
    return object.__getattribute__(instance, "__dict__").pop(_ARGUMENTS, None)


def _change_class(instance: Any, kind: type) -> None:
    object.__setattr__(instance, "__class__", kind)
    kind.__init__(instance)  # type: ignore[misc]


def is_busy(error: Exception) -> bool:
    # lgpio has an exception of its own, with no errno.
    return getattr(error, "errno", 0) == errno.EBUSY or "GPIO busy" in str(error)


@functools.lru_cache(maxsize=None)
def warn_once(message: str) -> None:
    log.warning("oled-run: %s", message)


def warn_of_busy_pin(pin: object) -> None:
    warn_once(f"pin {pin} is busy, probably as the panel's, and is left alone. If it is a button "
              "that the program reads, leave it out of the panel file")


def uses_lcd() -> bool:
    return f"{__package__}._lcd" in sys.modules


def drive_busy_pin(level: float) -> None:
    """Of an LCD's pins, the backlight is the one that programs drive themselves."""
    global _busy_pin_level
    _busy_pin_level = level
    if _set_backlight:
        _set_backlight(level)


def connect_backlight(setter: Callable[[float], None]) -> None:
    """A pin that is low so far is not followed: it may be D/C or the reset pin."""
    global _set_backlight
    _set_backlight = setter
    setter(_busy_pin_level or 1)


def deferred(real: Any, unconnected: type | None = None) -> type:
    """A subclass of `real`. An instance turns into `unconnected` if oledd has its pin."""
    def open_now(self: Any) -> None:
        if not (arguments := _take_arguments(self)):
            return
        try:
            real.__init__(self, *arguments[0], **arguments[1])
        except Exception as error:
            if not (unconnected and is_busy(error)):
                vars(self)[_ARGUMENTS] = arguments
                raise
            warn_of_busy_pin(", ".join(map(str, arguments[0])))
            _change_class(self, unconnected)

    def start(self: Any, *arguments: object, **options: object) -> None:
        vars(self)[_ARGUMENTS] = vars(self)["_wiring"] = arguments, options

    def get(self: Any, name: str) -> Any:
        if name not in ("__class__", "__dict__"):
            if name in ("deinit", "close") and _ARGUMENTS in vars(self):
                return lambda: None
            open_now(self)
        return object.__getattribute__(self, name)

    def set_(self: Any, name: str, value: object) -> None:
        open_now(self)
        object.__setattr__(self, name, value)

    return type(real.__name__, (real,), {
        "__init__": start, "__getattribute__": get, "__setattr__": set_,
        "__module__": real.__module__,
    })


def disconnect(instance: object, unconnected: type) -> None:
    """Makes sure that an instance which has not been opened never is."""
    if hasattr(instance, "__dict__") and _take_arguments(instance):
        _change_class(instance, unconnected)
