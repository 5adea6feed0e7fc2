"""Draw on the panels that oledd serves.

    with oledd.connect() as display:
        layer = display.layer(name="hello", kept=True)
        layer.text("Hello, world")
        layer.commit()
"""

from ._connection import Connection, connect
from ._events import Event
from ._layer import Layer
from ._types import (
    Box, Color, Error, FontInfo, LayerInfo, Metrics, ModelInfo, NotConnected, PanelFault,
    PanelInfo, Rect, Screenshot, Style, TimedOut,
)

__all__ = [
    "Box", "Color", "Connection", "Error", "Event", "FontInfo", "Layer", "LayerInfo", "Metrics",
    "ModelInfo", "NotConnected", "PanelFault", "PanelInfo", "Rect", "Screenshot", "Style",
    "TimedOut", "connect",
]
