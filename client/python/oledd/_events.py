"""What Connection.events() yields."""

from __future__ import annotations

from typing import NamedTuple

from . import _native
from ._layer import Layer


class _Pair(NamedTuple):
    type: str
    layer: Layer | None


class Event(_Pair):
    """`type` is shown, when `layer` is on the screen; changed, after Connection.watch();
    panel-resized or panel-removed, for the panel of `layer`; or key. Ignore any other.

    It unpacks as (type, layer), whatever its type.
    """

    key: str | None = None
    """Such as up, select or cw."""
    action: str | None = None
    """One of press, hold and release."""

    def __repr__(self) -> str:
        more = f", key={self.key!r}, action={self.action!r}" if self.key else ""
        return f"Event(type={self.type!r}, layer={self.layer!r}{more})"


def make_event(raw: _native.oled_event, layer: Layer | None) -> Event | None:
    """None for an event that this version does not know."""
    event = Event(_native.word("EVENT", raw.type), layer)
    if event.type == "key":
        event.key, event.action = _native.word("KEY", raw.key), _native.word("ACTION", raw.action)
    return None if "unknown" in (event.type, event.key, event.action) else event
