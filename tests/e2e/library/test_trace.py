"""OLED_DEBUG=1 prints each message."""

import re

import pytest

from support.cli import running
from support.harness import DEADLINE, wait_for


def messages(output):
    return re.findall(r"^liboled \d+\.\d{3} (.*)$", output, re.M)


def trace(daemon, *args, **options):
    return messages(daemon.ctl(*args, env={**daemon.env, "OLED_DEBUG": "1"}, **options).stderr)


def test_requests_and_answers_have_their_names_and_fields(daemon):
    lines = trace(daemon, "list")
    assert lines[:3] == ["-> hello #1: magic=0x44454c4f, version=3", "<- done hello #1: version=3",
                         "-> list-panels #2"]
    assert lines[3].startswith('<- item list-panels #2: name="nhd-25664", width=256, height=64,')
    assert re.search(r' faults=0, model="nhd-25664", .* frame_us=\d+$', lines[3])
    assert lines[4] == "<- done list-panels #2"


def test_pixels_are_counted_and_a_negative_number_keeps_its_sign(daemon):
    lines = "\n".join(trace(daemon, "stream", "--format", "gray8", "--rect=-3,0,8x2",
                            input=bytes(16)))
    assert "x=-3, y=0, width=8, height=2" in lines
    assert re.search(r"^-> blit: layer=1, .* pixel data=<\d+ bytes>$", lines, re.M)


def test_a_text_is_escaped_and_an_error_is_shown(daemon):
    env = {**daemon.env, "OLED_DEBUG": "1"}
    name = 'é%n"\\\x1b[2J\n\u202e'.encode() + b"\xff"
    errors = daemon.ctl("contrast", 1, panel=name, env=env, status=1).stderr
    assert r'panel name="é%n\"\\\x1b[2J\x0a\xe2\x80\xae\xff"' in errors
    assert re.search(r'<- error [a-z-]+ #\d: code=19, layer=0, error.message="there is no', errors)
    assert "\x1b" not in errors


def test_events_are_shown(daemon):
    with running(daemon, "menu", "one", env={**daemon.env, "OLED_DEBUG": "1"}) as menu:
        wait_for(lambda: daemon.json("layers"))
        daemon.ctl("press", "back")
        errors = menu.communicate(timeout=DEADLINE)[1].decode()
    assert "<- event key: layer=1, key=5, action=0" in messages(errors)


@pytest.mark.parametrize("value", ["", "0"])
def test_other_values_leave_it_off(daemon, value):
    assert daemon.ctl("list", env={**daemon.env, "OLED_DEBUG": value}).stderr == ""
