"""A panel with buttons and a knob on the stand-in board."""

from support.harness import wait_for
from support.wire import MONO, panel_file

UP, SELECT, A, B = 17, 4, 5, 6
BUTTONS = f"up = GPIO{UP}\nselect = GPIO{SELECT}\n"
KNOB = f"knob = GPIO{A}, GPIO{B}\n"


def file_with(input):
    """A hold is off unless asked for, since a loaded machine makes any press a long one."""
    hold = "" if "hold" in input else "hold = off\n"
    return panel_file(MONO, "i2c", reset=None) + "[input]\n" + hold + input


def states(daemon):
    return {key["key"]: key["state"] for key in daemon.json("status").get("keys", [])}


def wait_for_keys(daemon):
    wait_for(lambda: set(states(daemon).values()) == {"ok"}, "the keys to work")
