"""Root's commands through the luma device reach the controller whole."""

import os

import pytest

from support.binding import import_oled
from support.wire import is_same, noise

import_oled()
from oledd.luma import Device  # noqa: E402

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="raw commands are for root")


@pytest.mark.parametrize("model, commands, shift", [
    # All pixels on, which the command for a normal picture ends.
    ("nhd-25664", [(0xA5,), (0xA6,)], 0),
    # A start line after a control, in one call.
    ("ssd1306-128x64", [(0xAF, 0x48)], 8),
    # An argument in a call of its own, which reads as "off".
    ("ssd1306-128x64", [(0xD9,), (0xAE,), (0x48,)], 8),
])
def test_commands_that_the_controls_cannot_stand_for(wire, model, commands, shift):
    panel, picture = wire(model), noise(model)
    with Device(socket=panel.daemon.socket) as device:
        device.display(picture)
        for command in commands:
            device.command(*command)
        width, height = picture.size
        assert is_same(panel.glass().crop((0, 0, width, height - shift)),
                       picture.crop((0, shift, width, height)))
