"""Leaves RPi.GPIO as a display library would, if the program imports it.

It is never imported from here: on Raspberry Pi OS that makes a FIFO in the current folder.
"""

from __future__ import annotations

import contextlib
import sys
from typing import Any

_display_has_pins = False


def amend(module: Any, is_real: bool = True) -> None:
    """Programs with buttons rely on the library to choose the numbering."""
    # The user may have no right to the GPIO chip, and lgpio's errors derive from Exception.
    if _display_has_pins:
        with contextlib.suppress(Exception):
            module.setmode(module.BCM)


def open_display_pins(reset: object, own_gpio: object) -> None:
    """With `own_gpio`, the program has given the library its own module, already set up."""
    global _display_has_pins
    _display_has_pins |= own_gpio is None
    gpio: Any = sys.modules.get("RPi.GPIO")
    if gpio:
        amend(gpio)
        # This works only if the program has made it an output, which may have left it low.
        with contextlib.suppress(Exception):
            gpio.output(reset, 1)
