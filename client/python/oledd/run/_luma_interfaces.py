"""luma.core's spi(), i2c() and the rest, which open nothing when they are for the panel."""

from __future__ import annotations

import functools
import inspect
from types import ModuleType
from typing import Any, Sequence

from . import _own_driver, _rpi_gpio

_WITH_PINS = ["spi", "gpio_cs_spi", "bitbang", "bitbang_6800"]
_WITHOUT_PINS = ["i2c", "pcf8574", "ftdi_spi", "ftdi_i2c"]


class _IgnoresCalls:
    """The bus and the pins inside an interface, which a few programs reach for."""

    def __getattr__(self, name: str) -> Any:
        return lambda *arguments, **options: None


class Interface:
    """Remembers its arguments, in case it turns out to be for another kind of display."""

    real: Any

    def __init__(self, *arguments: object, **options: object) -> None:
        self._wiring = arguments, options
        self._spi = self._bus = self._gpio = _IgnoresCalls()
        self.device: Any = None
        kind = type(self).__name__
        if kind == "i2c":
            address = arguments[2] if len(arguments) > 2 else options.get("address", 0x3C)
            self._addr = int(str(address), 0)
        elif kind in _WITH_PINS:
            reset = options.get("gpio_RST", 25) if "spi" in kind else options.get("RST")
            _rpi_gpio.open_display_pins(reset, options.get("gpio"))

    def open_real(self) -> None:
        """Becomes luma's own interface, so that all who hold this one have that."""
        real, (arguments, options) = self.real, self._wiring
        vars(self).clear()
        if inspect.isclass(real):
            self.__class__ = real
            getattr(real, "__init__")(self, *arguments, **options)
        else:
            opened = real(*arguments, **options)
            self.__class__ = type(opened)
            vars(self).update(vars(opened))

    def command(self, *command: int) -> None:
        if self.device:
            self.device.command(*command)

    def data(self, data: Sequence[int]) -> None:
        if not self.device:
            raise RuntimeError(_own_driver.ADVICE)
        self.device.data(data)

    def cleanup(self) -> None:
        pass


def _bound_to_real_names(real: Any, names: dict[str, Any]) -> Any:
    """luma's classes find their base through their own name, which now means the stand-in."""
    for kind in real.__mro__ if isinstance(real, type) else [real]:
        for name, function in list(vars(kind).items()) if isinstance(kind, type) else []:
            if getattr(function, "__globals__", {}).get("__name__") == names["__name__"]:
                setattr(kind, name, _with_globals(function, names))
    return real if isinstance(real, type) else _with_globals(real, names)


def _with_globals(function: Any, names: dict[str, Any]) -> Any:
    copy = type(function)(
        function.__code__, names, function.__name__, function.__defaults__, function.__closure__)
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def amend_interfaces(module: ModuleType, is_real: bool) -> None:
    names = vars(module).copy()
    for name in _WITH_PINS + _WITHOUT_PINS:
        if name in names:
            real = staticmethod(_bound_to_real_names(names[name], names))
            setattr(module, name, type(name, (Interface,), {"real": real}))


def _is_other_display(device: object) -> bool:
    return any(kind.__module__.startswith(("luma.lcd", "luma.led_matrix"))
               or kind.__name__ == "ws0010" for kind in type(device).__mro__)


def amend_base_device(module: ModuleType, is_real: bool) -> None:
    start = module.device.__init__

    @functools.wraps(start)
    def start_and_open(device: Any, *arguments: object, **options: object) -> None:
        start(device, *arguments, **options)
        if isinstance(device._serial_interface, Interface) and _is_other_display(device):
            device._serial_interface.open_real()

    module.device.__init__ = start_and_open
