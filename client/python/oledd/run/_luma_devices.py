"""luma.oled's device classes."""

from __future__ import annotations

from types import ModuleType
from typing import Any, NamedTuple, Sequence

from .._screen import Screen
from ..luma import Device
from . import _display
from ._luma_interfaces import Interface


class Model(NamedTuple):
    width: int
    height: int
    mode: str
    positional: tuple[str, ...] = ()
    """The arguments after `rotate`. Only a class that lists `mode` lets the program choose it."""


_GREY = ("mode", "framebuffer")
# The first is the default of luma's command line.
_MODELS = {
    **dict.fromkeys(["ssd1306", "ssd1309", "ssd1315", "sh1106", "ch1115"], Model(128, 64, "1")),
    **dict.fromkeys(["ssd1305", "ssd1316"], Model(128, 32, "1")),
    "sh1107": Model(64, 128, "1"),
    **dict.fromkeys(["ssd1322", "ssd1362"], Model(256, 64, "RGB", _GREY)),
    **dict.fromkeys(["ssd1322_nhd", "ssd1325"], Model(128, 64, "RGB", _GREY)),
    "ssd1327": Model(128, 128, "RGB", _GREY),
    "ssd1363": Model(256, 128, "RGB", _GREY),
    "ssd1331": Model(96, 64, "RGB", ("framebuffer",)),
    "ssd1351": Model(128, 128, "RGB", ("framebuffer", "h_offset", "v_offset", "bgr")),
}


class LumaDevice(Device):
    _class_name: str
    _models = _MODELS

    def __init__(self, serial_interface: Any = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, *more: Any, **options: Any) -> None:
        model = self._models[self._class_name]
        options.update(zip(model.positional, more), rotate=rotate)
        mode = options.get("mode", model.mode) if "mode" in model.positional else model.mode
        if self._class_name == "ssd1322_nhd":
            width = height = None
        self._panel_size = width or model.width, height or model.height
        self._wiring, self._options = serial_interface, options
        super().__init__(None, *self._panel_size, rotate, mode,
                         framebuffer=options.get("framebuffer"))
        if serial_interface is None:
            serial_interface = type("i2c", (Interface,), {})()
        if isinstance(serial_interface, Interface):
            self._serial_interface, serial_interface.device = serial_interface, self

    def _open_screen(self) -> Screen:
        return _display.ProgramScreen(*self._panel_size, self._wiring)

    def _controller(self) -> str:
        return self._class_name.partition("_")[0]

    def data(self, data: Sequence[int]) -> None:
        if self._commands.wants_arguments:
            self._commands.send(data)
        else:
            self._commands.ignore("data()")


def amend(module: ModuleType, is_real: bool, kind: type[LumaDevice] = LumaDevice) -> None:
    for name in kind._models:
        members = {"_class_name": name, "__module__": module.__name__}
        setattr(module, name, type(name, (kind,), members))
    vars(module)["__all__"] = list(dict.fromkeys([*getattr(module, "__all__", []), *kind._models]))
