"""Leaves RPi.GPIO as a display library would, if the program imports it, and spares busy pins.

It is never imported from here: on Raspberry Pi OS that makes a FIFO in the current folder.
"""

from __future__ import annotations

import contextlib
import sys
from typing import Any

from ._deferred import drive_busy_pin, is_busy, uses_lcd, warn_of_busy_pin

_display_has_pins = False


class _BusyPwm:
    def start(self, percent: float) -> None:
        drive_busy_pin(percent / 100)

    ChangeDutyCycle = start

    def stop(self) -> None:
        drive_busy_pin(0)

    def ChangeFrequency(self, frequency: float) -> None:
        pass


def _listed(values: Any) -> list[Any]:
    return list(values) if hasattr(values, "__iter__") else [values]


def spare_busy_pins() -> None:
    """An LCD's board has buttons and a backlight, which its programs set up themselves."""
    gpio: Any = sys.modules.get("RPi.GPIO")
    # The older RPi.GPIO bypasses the kernel, and finds no pin busy.
    if not (uses_lcd() and hasattr(gpio, "lgpio")):
        return
    real, levels = dict(vars(gpio)), {}

    def setup(chanlist: Any, *arguments: object, **options: object) -> None:
        for pin in _listed(chanlist):
            try:
                real["setup"](pin, *arguments, **options)
            except Exception as error:
                if not is_busy(error):
                    raise
                warn_of_busy_pin(pin)
                levels[pin] = int(gpio.PUD_DOWN not in [*arguments, *options.values()])

    def output(channel: Any, value: Any) -> None:
        pins, values = _listed(channel), _listed(value)
        for pin, level in zip(pins, values * len(pins)):
            if pin in levels:
                levels[pin] = int(bool(level))
                drive_busy_pin(levels[pin])
            else:
                real["output"](pin, level)

    def cleanup(chanlist: Any = None) -> None:
        if chanlist is None:
            real["cleanup"]()
        elif pins := [pin for pin in _listed(chanlist) if pin not in levels]:
            real["cleanup"](pins)

    def unless_busy(name: str, instead: Any) -> None:
        setattr(gpio, name, lambda channel, *more, **options: instead(channel)
                if channel in levels else real[name](channel, *more, **options))

    gpio.setup, gpio.output, gpio.cleanup = setup, output, cleanup
    unless_busy("input", levels.get)
    unless_busy("PWM", lambda pin: _BusyPwm())
    for name in "add_event_detect", "add_event_callback", "remove_event_detect", "event_detected":
        unless_busy(name, lambda pin: False)


def amend(module: Any, is_real: bool) -> None:
    spare_busy_pins()
    _number_pins(module)


def _number_pins(module: Any) -> None:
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
        _number_pins(gpio)
        # This works only if the program has made it an output, which may have left it low.
        with contextlib.suppress(Exception):
            gpio.output(reset, 1)
