"""Key events and backdrops in the Python module."""

import re
import subprocess
import sys
import threading

import pytest

from support.binding import ENVIRONMENT, import_oled
from support.harness import DEADLINE, ROOT, wait_for

oled = import_oled()


@pytest.fixture
def display(daemon):
    with oled.connect(daemon.socket) as connection:
        yield connection


def shown(layer):
    layer.commit()
    return layer


def keys(display):
    display.sync()
    return [(event.layer, event.key, event.action) for event in display.events()]


def test_keys_go_to_the_top_layer_that_asked(display):
    page, menu = shown(display.layer(keys=True)), shown(display.layer(keys=True))
    shown(display.layer())
    display.press("select", hold=True)
    assert keys(display) == [(menu, "select", action) for action in ("press", "hold", "release")]
    menu.close()
    display.press("ccw")
    assert keys(display) == [(page, "ccw", "press")]
    with pytest.raises(ValueError, match="select"):
        display.press("enter")


def test_a_key_event_still_unpacks_as_a_pair(display, daemon):
    layer = shown(display.layer(keys=True))
    daemon.ctl("press", "cw")
    assert [tuple(event) for event in display.events(DEADLINE)] == [("key", layer)]


def test_events_waits_for_the_first_or_until_the_timeout(display):
    shown(display.layer(keys=True))
    assert list(display.events(0.01)) == []
    # On the same connection, so this call reads the event from the socket.
    presser = threading.Timer(0.05, display.press, ["cw"])
    presser.start()
    assert [event.key for event in display.events(None)] == ["cw"]
    presser.join()


def test_a_backdrop_gives_way_to_the_whole_of_a_layer(display):
    shown(display.layer((0, 0, 200, 64)))
    backdrop = display.layer(backdrop=True)
    backdrop.clear(color="white")
    backdrop.commit()
    assert display.screenshot().image().getbbox() == (200, 0, 256, 64)
    assert [layer.backdrop for layer in display.layers()] == [True, False]


def test_a_commit_can_wake_the_panel(start_daemon):
    daemon = start_daemon(panels={
        "a": "[panel]\nmodel = nhd-25664\n[bus]\ntype = virtual\n[care]\nsleep-after = 1s\n"})
    with oled.connect(daemon.socket) as display:
        layer = display.layer(backdrop=True)
        wait_for(lambda: display.panel().power == "off")
        layer.pixel(1, 1)
        layer.commit()
        assert display.panel().power == "off"
        wait_for(lambda: layer.commit(wake=True) or display.panel().power == "on")


def test_the_example_in_the_docs_counts(display, daemon):
    source, = re.findall(r"## Keys\n.*?```python\n(.*?)```", (ROOT / "docs/python.md").read_text(),
                         re.S)
    with subprocess.Popen([sys.executable, "-c", source], env={**daemon.env, **ENVIRONMENT},
                          stdout=subprocess.PIPE) as example:
        try:
            wait_for(display.layers)
            for key in "up", "cw", "cw", "down", "select":
                display.press(key)
            assert example.communicate(timeout=DEADLINE)[0] == b"2\n"
        finally:
            example.kill()
