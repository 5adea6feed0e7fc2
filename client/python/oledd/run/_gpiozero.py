"""gpiozero, with which programs pulse the reset pin or read buttons that oledd may hold."""

from __future__ import annotations

import functools
import importlib
from typing import Any

from ._deferred import drive_busy_pin, is_busy, warn_of_busy_pin


def amend(module: Any, is_real: bool) -> None:
    """A device on a busy pin gets one of gpiozero's mock pins."""
    if not isinstance(getattr(module, "GPIODevice", None), type):
        return
    start = module.GPIODevice.__init__

    @functools.wraps(start)
    def start_or_mock(device: Any, pin: object = None, **options: object) -> None:
        try:
            start(device, pin, **options)
        except Exception as error:
            if not is_busy(error):
                raise
            warn_of_busy_pin(pin)
            device.pin_factory.release_all(device)
            mock = importlib.import_module("gpiozero.pins.mock")

            class BusyPin(mock.MockPWMPin):  # type: ignore[misc,name-defined]
                def _set_state(self, value: float) -> None:
                    super()._set_state(value)
                    drive_busy_pin(value)

            factory = mock.MockFactory(pin_class=BusyPin)
            start(device, pin, **{**options, "pin_factory": factory})

    module.GPIODevice.__init__ = start_or_mock
