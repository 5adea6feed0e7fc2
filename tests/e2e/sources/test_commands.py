"""Commands as sources and on keys, with those that fail, hang and flood."""

import json
import os
import time
from pathlib import Path

import pytest

from support.harness import OLED_PAGES, run, wait_for
from support.sources import private_env

COUNT = "echo >>runs; wc -l <runs"
STUBBORN_CHILD = "(trap '' TERM; exec sleep 600) & echo $! >>children; "


def lines(path):
    return path.read_text().splitlines() if path.exists() else []


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return True


def test_a_repeated_command_gives_all_that_it_prints(values):
    values.want(a={"command": r"printf 'one # {time}\r\n\033[1mtw\351; $(x)\n\n'", "every": 600},
                n={"command": COUNT, "every": 0.1})
    assert values["a"] == "one # {time}\ntwé; $(x)"
    wait_for(lambda: values["n"] >= 3, "three runs")
    assert values.log() == []


def test_a_followed_command_gives_each_line_until_it_ends(values, folder):
    os.mkfifo(folder / "in")
    values.declare("a.t", a={"command": "cat in", "json": True})
    with (folder / "in").open("wb", buffering=0) as pipe:
        pipe.write(b'{"t": 1}\n{"t": 2}\n{"t":')
        values.becomes("a.t", 2)
        for number in 3, 4:
            pipe.write(b' %d}\n' % number)
            values.becomes("a.t", number)
            pipe.write(b'oops\n{"t":')
            values.becomes("a.t", None)
    assert len(values.log()) == 1 and "source a: not JSON" in values.log()[0]


def test_lines_end_in_any_way_and_only_a_lone_blank_one_is_a_value(values, folder):
    os.mkfifo(folder / "in")
    values.declare(a={"command": "cat in"})
    with (folder / "in").open("wb", buffering=0) as pipe:
        for text, value in (b"1\n\n", 1), (b"2\r\n \r\n", 2), (b"0\r3\r", 3):
            pipe.write(text)
            values.becomes("a", value)
        time.sleep(0.2)  # the rest of a line end is no blank line, however late it comes
        pipe.write(b"\n")
        time.sleep(0.1)
        assert values["a"] == 3
        pipe.write(b"\r\n")
        wait_for(lambda: not values["a"], "the value to go")


def test_a_command_knows_the_folder_of_its_page(folder):
    for name in "one", "two":
        (folder / name).mkdir()
        (folder / name / "value").write_text(name)
        (folder / name / "p.conf").write_text(
            f'[source {name}]\ncommand = echo "$PAGE_DIR $(cat "$PAGE_DIR/value")"\nevery = 1h\n'
            "[source shared]\ncommand = echo 1\n[text]\nvalue = a\n")
    found = json.loads(run(OLED_PAGES, "--values", "one", "two/p.conf", cwd=folder,
                           env=private_env(folder, PAGE_DIR="/")).stdout)
    assert [found[name] for name in ("one", "two", "shared")] == [
        f"{folder}/one one", f"{folder}/two two", 1]


def test_a_new_cause_of_failure_is_logged(values, folder):
    (folder / "cause").write_text("no route")
    values.want(a={"command": "cat cause >&2; exit 1", "every": 0.1})
    (folder / "cause").write_text("denied")
    wait_for(lambda: "denied" in values.log()[-1], "the second cause")
    assert len(values.log()) == 2


def test_a_command_that_prints_once_needs_no_every(values, folder):
    values.want(a={"command": "echo >>runs; printf hello"})
    wait_for(lambda: len(lines(folder / "runs")) >= 2, "the second run")
    assert values["a"] == "hello" and values.log() == []


def test_a_failure_is_a_missing_value_and_one_message(values, folder):
    (folder / "data").write_text("5")
    values.want(a={"command": "echo >>runs; LC_ALL=C cat data", "every": 0.1})
    assert values["a"] == 5
    (folder / "data").unlink()
    values.becomes("a", None)
    runs = len(lines(folder / "runs"))
    wait_for(lambda: len(lines(folder / "runs")) > runs, "another try")
    (folder / "data").write_text("6")
    values.becomes("a", 6)
    assert values.log() == ["warning: source a: the command ended with status 1: "
                            "cat: data: No such file or directory"]


@pytest.mark.parametrize("command, keys, cause", [
    ("sleep 600", {"every": 1, "timeout": 1}, "did not finish in 1 s"),
    ("yes >&2", {"every": 1, "timeout": 1}, "did not finish in 1 s"),
    ("yes", {"every": 60}, "more than 256 KB"),
    ("yes", {}, "KB a second"),
    ("cat /dev/zero", {}, "in one line"),
    ("echo 1; kill -9 $$", {}, "signal 9"),
    ("true", {}, "expected to run on"),
])
def test_a_bad_command_is_ended_with_its_children_and_started_again(
        values, folder, command, keys, cause):
    values.want(bad={"command": STUBBORN_CHILD + command, **keys},
                good={"command": COUNT, "every": 0.1})
    wait_for(lambda: len(lines(folder / "children")) >= 2, "the second run")
    wait_for(lambda: has_ended(lines(folder / "children")[0]), "the child to end")
    values.becomes("bad", None)
    wait_for(lambda: values["good"] >= 3, "the other source")
    assert len(values.log()) == 1 and cause in values.log()[0]


def test_a_value_goes_stale(values):
    values.declare(a={"command": "echo 7; sleep 600", "stale": 1})
    wait_for(lambda: {"answered": True, "a": None} in values.history, "the value to go")
    assert {"answered": True, "a": 7} in values.history


def test_a_reload_restarts_only_what_changed_and_the_end_stops_all(values, folder):
    same = {"command": STUBBORN_CHILD + "echo $!; wait"}
    values.want(kept=same, changed=same)
    kept, changed = values["kept"], values["changed"]
    values.want(kept=same, changed={**same, "stale": 600}, new={"command": "echo 1"})
    assert values["kept"] == kept and values["changed"] != changed
    wait_for(lambda: has_ended(changed), "the old command to end")
    assert not has_ended(kept)
    values.stop()
    wait_for(lambda: all(map(has_ended, lines(folder / "children"))), "every child to end")


def test_the_presses_of_a_key_take_turns(values, folder):
    (folder / "n").write_text("0")
    for _ in range(10):
        values.order(run="n=$(cat n); sleep 0.02; echo $((n + 1)) >n")
    wait_for(lambda: lines(folder / "n") == ["10"], "ten runs, one after another")


def test_the_commands_of_different_keys_keep_their_order(values, folder):
    presses = "uuuuuuddud"
    for key in presses:
        values.order(run=f"sleep 0.02; echo {key} >>order; test {key} = u")
    wait_for(lambda: len(lines(folder / "order")) == len(presses), "every press")
    assert "".join(lines(folder / "order")) == presses


def test_a_long_command_lets_another_pass_and_dropped_presses_are_logged(values, folder):
    for _ in range(40):
        values.order(run="until test -e go; do sleep 0.05; done; echo >>runs")
    values.order(run='echo "$PAGE_DIR" >go')
    wait_for(lambda: len(lines(folder / "runs")) == 33, "the presses that waited")
    assert lines(folder / "go") == ["/keys"]
    assert values.log() == [
        "warning: [on select]: presses are dropped, as 32 already wait for the command"]


def test_a_key_that_fails_is_logged_once(values, folder):
    def press():
        values.order(run="echo >>runs; echo denied >&2; exit 3")
        return len(lines(folder / "runs")) >= 3
    wait_for(press, "three presses")
    assert values.log() == ["warning: [on select]: the command ended with status 3: denied"]
