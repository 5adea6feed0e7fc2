"""board, busio and digitalio: Blinka's own if installed, else enough to open a display."""

from __future__ import annotations

import enum
import os
import re
import sys
from types import ModuleType
from typing import Any

from ._deferred import deferred, disconnect, drive_busy_pin, uses_lcd, warn_once

Direction = enum.Enum("Direction", "INPUT OUTPUT")
DriveMode = enum.Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")
Pull = enum.Enum("Pull", "UP DOWN")

_PIN_NAME = re.compile(r"[A-Z][A-Za-z]*_?\d+(_\d+)?|(SCL|SDA|SCLK|SCK|MOSI|MISO|TXD?|RXD?)(_\d)?")
_why_no_blinka = "Adafruit-Blinka is not installed"


def can_replace(module: ModuleType, error: Exception) -> bool:
    """Whether the module that failed to import is Blinka's, and not a project's own board.py.

    Blinka refuses a machine that it does not know, and on a Pi it opens the GPIO chip at once.
    """
    global _why_no_blinka
    package = os.path.join(os.path.dirname(module.__file__ or ""), "adafruit_blinka")
    if not (isinstance(error, NotImplementedError) or os.path.isdir(package)):
        return False
    _why_no_blinka = f"Adafruit-Blinka could not start ({' '.join(str(error).split())})"
    if "gpiochip" in str(error):
        _why_no_blinka += " without the group that owns /dev/gpiochip0"
    return True


class Resource:
    def __enter__(self) -> Resource:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def deinit(self) -> None:
        pass


class DigitalInOut(Resource):
    """A pin with nothing on it: as an input it follows its pull, like a button at rest."""

    def __init__(self, pin: object = None) -> None:
        self._pin, self._value, self.drive_mode = pin, False, DriveMode.PUSH_PULL
        vars(self).setdefault("_wiring", pin)
        self.switch_to_input()

    def switch_to_input(self, pull: object = None) -> None:
        self.direction, self.pull = sys.modules["digitalio"].Direction.INPUT, pull

    def switch_to_output(self, value: bool = False, drive_mode: object = None) -> None:
        self.direction, self._value = sys.modules["digitalio"].Direction.OUTPUT, bool(value)

    @property
    def value(self) -> bool:
        digitalio = sys.modules["digitalio"]
        if self.direction is digitalio.Direction.OUTPUT:
            return self._value
        if isinstance(self, _BusyPin) and uses_lcd():
            return self.pull is not digitalio.Pull.DOWN  # Some boards have their own pull-ups.
        warn_once(f"pin {self._pin} is not connected, and never changes: {_why_no_blinka}")
        return self.pull is digitalio.Pull.UP

    @value.setter
    def value(self, value: bool) -> None:
        self._value = bool(value)


class _BusyPin(DigitalInOut):
    def __setattr__(self, name: str, value: object) -> None:
        super().__setattr__(name, value)
        direction = vars(self).get("direction")
        if name == "_value" and direction is sys.modules["digitalio"].Direction.OUTPUT:
            drive_busy_pin(bool(value))


class _Bus(Resource):
    def __init__(self, *pins: object, **options: object) -> None:
        self._wiring = pins, options

    def try_lock(self) -> bool:
        return True

    def unlock(self) -> None:
        pass

    def _transfer(self, *arguments: object, **options: object) -> None:
        raise RuntimeError(f"this bus is only for the display: {_why_no_blinka}")

    write = readinto = write_readinto = writeto = readfrom_into = writeto_then_readfrom = _transfer


class I2C(_Bus):
    def scan(self) -> list[int]:
        return [0x3C]


class SPI(_Bus):
    def configure(self, **options: object) -> None:
        pass


def leave_to_daemon(*pins: object) -> None:
    for pin in pins:
        disconnect(pin, DigitalInOut)


def end_reset(pin: Any) -> None:
    """Blinka drives a pin low when the program makes it an output, and the library ends that."""
    leave_to_daemon(pin)
    if pin is None or isinstance(pin, DigitalInOut):
        return
    warn_once("the program drives the reset pin. Name that pin as 'reset' in the panel file, or "
              "the panel stays dark until its next refresh")
    try:
        pin.value = True
    except AttributeError:
        # It is an input. This would take an output low for a moment.
        pin.switch_to_output(value=True)


def _pin(name: str) -> str:
    if not _PIN_NAME.fullmatch(name):
        raise AttributeError(f"board has no {name}: {_why_no_blinka}")
    return name


def amend_board(module: Any, is_real: bool) -> None:
    # Blinka's own gets its buses from busio, but has none on a PC. A project's board.py needs none.
    if not is_real or hasattr(module, "__blinka__") and not {"I2C", "SPI"} & set(vars(module)):
        names = ["SCL", "SDA", "SCK", "SCLK", "MOSI", "MISO", "CE0", "CE1"]
        vars(module).update({name: name for name in names + [f"D{n}" for n in range(28)]})
        vars(module).update(I2C=I2C, STEMMA_I2C=I2C, SPI=SPI, __getattr__=_pin)
        vars(module).setdefault("pin", module)


def amend_busio(module: ModuleType, is_real: bool) -> None:
    for name, stand_in in ("I2C", I2C), ("SPI", SPI):
        real = getattr(module, name, None) if is_real else None
        setattr(module, name, deferred(real) if isinstance(real, type) else stand_in)


def amend_digitalio(module: Any, is_real: bool) -> None:
    if not is_real:
        vars(module).update(
            DigitalInOut=DigitalInOut, Direction=Direction, DriveMode=DriveMode, Pull=Pull)
    elif isinstance(getattr(module, "DigitalInOut", None), type):
        module.DigitalInOut = deferred(module.DigitalInOut, _BusyPin)
