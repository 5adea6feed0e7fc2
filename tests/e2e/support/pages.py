"""What the tests of oled-pages share."""

from support.harness import wait_for

RED, LIME, BLUE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


def plain(color, *keys):
    """A page of one colour."""
    return "\n".join(["[page]", f"background = {color}", *keys, "[text]", "value =", ""])


def shows(daemon, color, at=(0, 0)):
    wait_for(lambda: daemon.screenshot().getpixel(at) == color, f"{color} at {at}")
