"""Expressions as they are loaded, and the sources' keys and options that go with them."""

import json

import pytest

from support.harness import OLED_PAGES, run
from support.pages import BLUE, LIME, RED, shows
from support.sources import running
from support.wire import COLOR

JSON = "[source x]\nfile = x\nformat = json\n"


def check(folder, text, status):
    (folder / "a.conf").write_text(text)
    return run(OLED_PAGES, "--check", folder / "a.conf", status=status).stderr


def values(folder, text, *options):
    (folder / "a.conf").write_text(text)
    return json.loads(run(OLED_PAGES, "--values", *options, folder / "a.conf").stdout)


@pytest.mark.parametrize("line, message", [
    ("value = °{rond(x)}", "did you mean 'round'? (column 11)"),
    ("value = {1 + cpu.precent}", "did you mean {cpu.percent}? (column 14)"),
    ("value = {if(x, 1)}", "if() takes 3 arguments, not 2 (column 10)"),
    ("value = {round(x, 1)}", "write {x:.1f}"),
    ("value = {(1 + 2}", ") is missing at the end (column 16)"),
    ("value = {1 +2}", "+ needs a space and a value on each side (column 12)"),
    ("value = {cpu.percent*2}", "a space on each side"),
    ("value = {1 < 2 < 3}", "'and' or 'or'"),
    ("value = {item.name}", "only under 'each'"),
    ("value = {failed(cpu.percent)}", "not the name of a [source]"),
    ("value = {age(1)}", "takes the name of a [source]"),
    ("value = {cpu.percent:%H}", "not a time"),
    ("value = {" + "(" * 33 + "1" + ")" * 33 + "}", "32 deep at most"),
    ("value = {1" + " + 1" * 250 + "}", "500 names, numbers and operators at most"),
    ("when = {x} and {x && x}\nvalue = a", "write 'and', 'or' and 'not' (column 19)"),
])
def test_a_mistake_is_named_with_its_place(folder, line, message):
    log = check(folder, f"{JSON}[text]\n{line}\n", status=1)
    assert "a.conf:5: " in log and message in log


def test_a_circle_is_an_error(folder):
    log = check(folder, "[source a]\nvalue = {b}\n[source b]\nvalue = {1 + a}\n", status=1)
    assert "a.conf:2: sources refer to each other in a circle: 'a' needs 'b'" in log


def test_released_braces_keep_their_meaning(folder):
    keys = ["a + 1", "a - b", "Total Power", "Temp (C)", '5"', "a=b", "it's"]
    (folder / "x").write_text(json.dumps({"a": 1, **{key: key for key in keys}}))
    names = ["12", "5h", "not", "index", "max", "a+b", "true"]
    found = values(folder, JSON + "".join(f"[source {n}]\ncommand = echo [{n}]\n" for n in names)
                   + "[source keys]\nvalue = " + "".join(f"{{x.{key}}}" for key in keys)
                   + "\n[source names]\nvalue = " + "".join(f"{{{name}}}" for name in names))
    assert found["keys"] == "".join(keys)
    assert found["names"] == "".join(f"[{name}]" for name in names)
    log = check(folder, JSON + "[text]\nvalue = {x.a + y} {x.Total Power}\n", status=0)
    assert len(log.splitlines()) == 1 and "{y} is" in log and "taken as a key" in log


def test_keys_lines_maps_and_values(folder):
    (folder / "k").write_text('# note\nNAME="Debian 12"\n temp = 27 \nurl="a=b"\nnoise\n')
    found = values(folder, """
[source k]
file = k
format = keys
[source l]
command = printf 'b\\n\\na\\n'
every = 1h
format = lines
[map round]
default = #000
26 = #f00
[source sorted]
value = {sort(l)}
[source all]
value = {k.NAME} {k.url} {round(k.temp)} {sorted[0]} {count(k)} {failed(sorted)} {age(l) < 1min}
""")
    assert found["all"] == 'Debian 12 "a=b" #f00 a 3 false true'
    assert found["sorted"] == ["a", "b"]


def test_what_is_set_is_not_run(folder):
    found = values(folder, f"""
[source a]
command = touch {folder}/ran; echo 1
format = json
[source b]
command = touch {folder}/ran; echo 1
format = json
[source all]
value = {{a.n + b.n}} {{cpu.percent}} {{memory.used}} {{time}} {{disks["/"].n}} {{failed(a)}}
""", *(f"--set={text}" for text in ['a={"n": 1}', "b.n=2", "cpu.percent=42", "memory.used=2G",
                                    "time=7:05", 'disks=[{"mount": "/", "n": 5}]',
                                    "a[failed]=true"]))
    assert found["all"] == "3 42% 2.0G 07:05 5 true"
    assert not (folder / "ran").exists()


@pytest.mark.parametrize("setting, text, status, printed", [
    ("cpu.precent=7", "a", 2, "did you mean 'cpu.percent'?"),
    ("rooom=7", "a", 2, "did you mean 'room'?"),
    ("other=7", "a", 0, "--set other: nothing has or uses"),
    ("rooms=7", "<{rooms}>", 0, "<7>"),
    ("cpu.temperature=212°F", "{cpu.temperature}", 0, "100°C"),
    ("cpu.temperature=5G", "a", 2, "not measured in the unit of '5G'"),
    ("room=1,500", "<{room * 2}>", 0, "<3>"),
    ('x={"a": 7', "a", 2, "--set x: not JSON"),
])
def test_what_is_set_is_checked(folder, setting, text, status, printed):
    (folder / "a.conf").write_text(JSON + "[source room]\nfile = room\ndecimal = comma\n")
    result = run(OLED_PAGES, "--set", setting, "--print", text, folder / "a.conf", status=status)
    assert printed in result.stdout + result.stderr


def test_a_value_is_kept_after_a_failure_and_then_goes(start_daemon, folder):
    daemon = start_daemon(COLOR)
    (folder / "x").write_text('{"n": 1}')
    (folder / "a.conf").write_text(JSON + "keep = 1s\n[source y]\nvalue = {x.n * 2}\n" + "".join(
        f"[page]\nwhen = {{{test}}}\nbackground = {color}\nslide = no\n[text]\nvalue =\n"
        for test, color in [("y = 2 and not failed(x)", "#0f0"), ("y and failed(x)", "#00f"),
                            ("not y and failed(y)", "#f00")]))
    with running(OLED_PAGES, folder / "a.conf", env=daemon.env):
        shows(daemon, LIME)
        (folder / "x").write_text("<html>")
        shows(daemon, BLUE)
        shows(daemon, RED)
        (folder / "x").write_text('{"n": 1}')
        shows(daemon, LIME)
