"""The connection to the daemon, and its panels."""

from __future__ import annotations

import ctypes
import dataclasses
import errno
import os
import select
import threading
import time
import weakref
from typing import Any, Iterable, Iterator, Literal, TypeVar

from . import _arguments as arg
from . import _native
from ._events import Event, make_event
from ._layer import Layer
from ._native import lib
from ._signals import SignalRelay
from ._types import (
    Box, Error, FontInfo, LayerInfo, Metrics, ModelInfo, NotConnected, PanelFault, PanelInfo, Rect,
    Screenshot, Style, TimedOut,
)

_Record = TypeVar("_Record")
_ERRORS: dict[int, type[Error]] = {
    errno.ENOTCONN: NotConnected, errno.ETIMEDOUT: TimedOut, errno.EIO: PanelFault,
}
_TIME_LIMIT = 8
# Another thread's call can take an event off the socket while events() waits for it.
_RECHECK = 0.1


def _record(kind: type[_Record], struct: Any, /, **converted: object) -> _Record:
    """Fills the fields that are not given from the struct's fields of the same name."""
    for field in dataclasses.fields(kind):
        if field.name not in converted:
            value = getattr(struct, field.name)
            is_text = isinstance(value, bytes)
            converted[field.name] = value.decode(errors="replace") if is_text else value
    return kind(**converted)


def _flags(prefix: str, flags: int, *names: str) -> dict[str, bool]:
    return {name: bool(flags & getattr(_native, f"{prefix}_{name.upper()}")) for name in names}


def _panel_info(info: _native.oled_panel_info) -> PanelInfo:
    return _record(
        PanelInfo, info,
        state=_native.word("PANEL", info.state),
        power=_native.word("POWER", info.power),
        font_rom=_native.word("FONT_ROM", info.font_rom),
        **_flags("PANEL", info.flags, "inverted", "virtual", "default", "scrolls_x", "scrolls_y"),
    )


def _layer_info(info: _native.oled_layer_info) -> LayerInfo:
    return _record(
        LayerInfo, info,
        rect=Rect(info.rect.x, info.rect.y, info.rect.width, info.rect.height),
        wake=not info.flags & _native.LAYER_NO_WAKE,
        time_left=info.time_left_ms / 1000 or None,
        **_flags("LAYER", info.flags, "kept", "hidden", "backdrop", "keys"),
    )


class Connection:
    """A connection to oledd, from connect(). Wherever `panel` is None it is the first panel."""

    def __init__(self, socket: str | os.PathLike[str] | None = None, *,
                 time_limit: float | None = _TIME_LIMIT) -> None:
        self._socket = None if socket is None else os.fsencode(socket)
        if self._socket and b"\0" in self._socket:
            raise ValueError(f"{socket!r} contains a NUL")
        # ctypes drops the interpreter's lock during a call, and liboled has none of its own.
        self._lock = threading.RLock()
        self._layers: dict[int, Layer] = {}
        self._pointer: int = lib.oled_create()
        if not self._pointer:
            raise MemoryError
        self._destroy = weakref.finalize(self, lib.oled_destroy, self._pointer)
        # Other exit handlers and threads may still be drawing.
        self._destroy.atexit = False
        self._signals = SignalRelay()
        lib.oled_set_cancel_check(self._pointer, self._signals.check, None)
        self.set_time_limit(time_limit)
        self.reconnect()

    def __enter__(self) -> Connection:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the connection and its layers. Kept layers stay on the panel."""
        with self._lock:
            for layer in self._layers.values():
                layer._pointer = None
            self._layers.clear()
            if self._destroy.detach():
                self._signals.release(lambda: lib.oled_destroy(self._pointer))

    def _handle(self) -> int:
        if not self._destroy.alive:
            raise ValueError("the connection is closed")
        return self._pointer

    def _check(self, result: int) -> int:
        cause = lib.oled_error(self._pointer).decode(errors="replace") if result < 0 else ""
        self._signals.finish_call()
        if result < 0:
            raise _ERRORS.get(-result, Error)(-result, cause)
        return result

    def _call(self, function: Any, *arguments: object) -> int:
        with self._lock:
            return self._check(function(self._handle(), *arguments))

    def _list(self, function: Any, struct: Any, *arguments: object) -> Any:
        memory = ctypes.c_void_p()
        count = self._call(function, *arguments, ctypes.byref(memory))
        items = (struct * count)()
        ctypes.memmove(items, memory, ctypes.sizeof(items))
        lib.oled_free(memory)
        return items

    def _new_layer(self, function: Any, *arguments: object) -> Layer:
        handle = ctypes.c_void_p()
        with self._lock:
            self._call(function, *arguments, ctypes.byref(handle))
            assert handle.value is not None
            layer = self._layers[handle.value] = Layer(self, handle.value)
        return layer

    def reconnect(self) -> None:
        """Connects again after NotConnected. Layers keep their settings; draw them again."""
        try:
            self._call(lib.oled_connect, self._socket)
        except NotConnected:
            raise
        except Error as error:
            raise NotConnected(*error.args) from None

    def set_time_limit(self, seconds: float | None) -> None:
        """How long a call waits for a daemon that gives no sign of life. None is for ever."""
        with self._lock:
            lib.oled_set_time_limit(self._handle(), arg.milliseconds(seconds or 0))

    @property
    def socket_path(self) -> str:
        with self._lock:
            return os.fsdecode(lib.oled_socket_path(self._handle()))

    def sync(self) -> None:
        """Sends what is queued and waits until the daemon has dealt with it."""
        self._call(lib.oled_sync)

    def panel(self, panel: str | None = None) -> PanelInfo:
        info = _native.oled_panel_info()
        self._call(lib.oled_get_panel, arg.name(panel), ctypes.byref(info))
        return _panel_info(info)

    def panels(self) -> list[PanelInfo]:
        return list(map(_panel_info, self._list(lib.oled_list_panels, _native.oled_panel_info)))

    def models(self) -> list[ModelInfo]:
        models = self._list(lib.oled_list_models, _native.oled_model_info)
        return [_record(ModelInfo, m, buses=tuple(m.buses.decode().split())) for m in models]

    def fonts(self, panel: str | None = None) -> list[FontInfo]:
        fonts = self._list(lib.oled_list_fonts, _native.oled_font_info, arg.name(panel))
        return [_record(FontInfo, font, kind=_native.word("FONT", font.kind)) for font in fonts]

    def layers(self, panel: str | None = None) -> list[LayerInfo]:
        """Every user's layers on the panel, bottom first."""
        layers = self._list(lib.oled_list_layers, _native.oled_layer_info, arg.name(panel))
        return list(map(_layer_info, layers))

    def layer(self, rect: Box | None = None, *, panel: str | None = None, name: str | None = None,
              z: int = 0, kept: bool = False, wake: bool = True, hidden: bool = False,
              timeout: float | None = None, backdrop: bool = False, keys: bool = False) -> Layer:
        """A transparent layer at `rect`, or over the whole panel.

        A kept layer needs a name, and survives the connection. With wake=False its changes do not
        wake a dimmed or sleeping panel. A backdrop shows only where no other layer lies above it.
        With keys=True, key events come while it is the top visible layer that asked for them.
        """
        flags = arg.flags(
            (kept, _native.LAYER_KEPT),
            (not wake, _native.LAYER_NO_WAKE),
            (hidden, _native.LAYER_HIDDEN),
            (backdrop, _native.LAYER_BACKDROP),
            (keys, _native.LAYER_KEYS),
        )
        layer = self._new_layer(
            lib.oled_layer_create, arg.name(panel), arg.name(name), arg.box(rect), flags)
        if (z, timeout) != (0, None):
            layer._initial = z, timeout
        try:
            layer._set_initial()
        except BaseException:
            layer.close()
            raise
        return layer

    def open_layer(self, name: str, *, panel: str | None = None) -> Layer:
        """A kept layer that exists, with its picture and settings."""
        return self._new_layer(lib.oled_layer_open, arg.name(panel), arg.name(name))

    def remove_layers(self, name: str | None = None, *, panel: str | None = None,
                      any_user: bool = False) -> int:
        """Removes the caller's kept layer `name`, or all of them. Returns how many went."""
        return self._call(lib.oled_remove_layers, arg.name(panel), arg.name(name),
                          arg.flags((any_user, _native.REMOVE_ANY_USER)))

    def measure(self, text: str, style: Style = Style(), *, width: float = 0, height: float = 0,
                panel: str | None = None, **fields: Any) -> Metrics:
        """What Layer.text() would draw in a box of this size. 0 leaves that side unbounded."""
        metrics = _native.oled_text_metrics()
        self._call(lib.oled_measure_text, arg.name(panel), arg.integer(width), arg.integer(height),
                   arg.text(text), arg.style(style, fields), ctypes.byref(metrics))
        return _record(Metrics, metrics, right_to_left=bool(metrics.right_to_left),
                       truncated=bool(metrics.truncated))

    def set_contrast(self, contrast: int, *, panel: str | None = None) -> None:
        """From 0 to 255."""
        self._call(lib.oled_set_contrast, arg.name(panel), arg.integer(contrast))

    def set_invert(self, invert: bool, *, panel: str | None = None) -> None:
        self._call(lib.oled_set_invert, arg.name(panel), bool(invert))

    def set_power(self, power: Literal["on", "dim", "off"], *, panel: str | None = None) -> None:
        self._call(lib.oled_set_power, arg.name(panel), arg.word("POWER", power))

    def keys(self, panel: str | None = None) -> list[str]:
        """The names of the keys that are wired to the panel."""
        keys = self._list(lib.oled_list_keys, _native.oled_key_info, arg.name(panel))
        return [name.decode() for key in keys if (name := lib.oled_key_name(key.key))]

    def press(self, key: str, *, hold: bool = False, panel: str | None = None) -> None:
        """A press and a release, as if from a button."""
        self._call(lib.oled_press, arg.name(panel), arg.word("KEY", key),
                   _native.PRESS_HOLD if hold else 0)

    def send_command(self, command: Iterable[int], *, panel: str | None = None) -> None:
        """One controller command: its opcode, then its arguments. For root only."""
        data = bytes(iter(command))
        self._call(lib.oled_send_command, arg.name(panel), data, len(data))

    def screenshot(self, panel: str | None = None, *, glass: bool = False) -> Screenshot:
        """What the panel shows. glass=True gives a virtual one unrotated, at its brightness."""
        memory, width, height = ctypes.c_void_p(), ctypes.c_int(), ctypes.c_int()
        flags = arg.flags((glass, _native.SCREENSHOT_GLASS))
        self._call(lib.oled_screenshot, arg.name(panel), flags, ctypes.byref(memory),
                   ctypes.byref(width), ctypes.byref(height))
        rgb = ctypes.string_at(memory, width.value * height.value * 3)
        lib.oled_free(memory)
        return Screenshot(width.value, height.value, rgb)

    def read_font_rom(self, address: int = 0, size: int | None = None, *,
                      panel: str | None = None) -> bytes:
        """Bytes of the panel's Multi-Font ROM, by default to its end."""
        if size is None:
            size = _native.FONT_ROM_SIZE - address
        if not 0 <= address <= address + size <= _native.FONT_ROM_SIZE:
            raise ValueError(f"the font ROM has addresses 0 to {_native.FONT_ROM_SIZE - 1:#x}")
        data = ctypes.create_string_buffer(size)
        self._call(lib.oled_read_font_rom, arg.name(panel), address, data, size)
        return data.raw

    def wait_shown(self, panel: str | None = None) -> None:
        """Waits until all that has been committed to the panel is on the screen."""
        self._call(lib.oled_wait_shown, arg.name(panel))

    def watch(self, panel: str | None = None) -> None:
        """Asks for one Event, as soon as the panel differs from the last screenshot()."""
        self._call(lib.oled_watch, arg.name(panel))

    def fileno(self) -> int:
        """Readable when there may be events. It changes with reconnect()."""
        with self._lock:
            descriptor: int = lib.oled_get_fd(self._handle())
        if descriptor < 0:
            raise NotConnected(errno.ENOTCONN, "not connected to oledd")
        return descriptor

    def events(self, timeout: float | None = 0) -> Iterator[Event]:
        """The events that have come. Read them all before each select().

        If there are none, it waits up to `timeout` seconds for some; None is for ever.
        """
        raw = _native.oled_event()
        end = None if timeout is None else time.monotonic() + timeout
        while True:
            while self._call(lib.oled_dispatch, ctypes.byref(raw)):
                if event := make_event(raw, self._layers.get(raw.layer)):
                    end = 0
                    yield event
            left = _RECHECK if end is None else min(end - time.monotonic(), _RECHECK)
            if left <= 0:
                return
            poller = select.poll()
            poller.register(self.fileno(), select.POLLIN)
            poller.poll(left * 1000)


def connect(socket: str | os.PathLike[str] | None = None, *,
            time_limit: float | None = _TIME_LIMIT) -> Connection:
    """Connects to `socket`, else $OLEDD_SOCKET, else the user's own daemon, else the system's."""
    return Connection(socket, time_limit=time_limit)
