"""Files as sources, in the ways that programs write them."""

import os
import shutil
import time

import pytest

from support.harness import run, wait_for


def test_a_file_is_followed_through_its_whole_life(values, folder):
    path = folder / "later/still/value"
    values.want(a={"file": path})
    assert values["a"] is None and "No such file" in values.log()[0]
    for _ in range(2):
        path.parent.mkdir(parents=True)
        path.write_text("made\n")
        values.becomes("a", "made")
        for text in "renamed", "renamed again":
            (folder / "new").write_text(text)
            (folder / "new").rename(path)
            values.becomes("a", text)
        with path.open("a") as still_open:
            print(" and added to", file=still_open, flush=True)
            values.becomes("a", "renamed again and added to")
        shutil.rmtree(folder / "later")
        values.becomes("a", None)
    assert len(values.log()) == 3


def test_a_link_is_followed_to_each_new_target(values, folder):
    (folder / "far").mkdir()
    (folder / "far/one").write_text("1")
    (folder / "link").symlink_to("far/one")
    values.want(a={"file": folder / "link"})
    (folder / "far/two").write_text("2")
    (folder / "far/two").rename(folder / "far/one")
    values.becomes("a", 2)
    (folder / "three").write_text("3")
    (folder / "new").symlink_to("three")
    (folder / "new").rename(folder / "link")
    values.becomes("a", 3)


def test_a_link_or_a_folder_further_up_may_be_replaced(values, folder):
    for top, release, text in ("top", "r1", "1"), ("top", "r2", "2"), ("next", "r2", "3"):
        (folder / top / release).mkdir(parents=True)
        (folder / top / release / "v").write_text(text)
    (folder / "top/cur").symlink_to("r1")
    (folder / "next/cur").symlink_to("r2")
    values.want(a={"file": folder / "top/cur/v"})
    run("ln", "-sfn", "r2", folder / "top/cur")
    values.becomes("a", 2)
    (folder / "top").rename(folder / "old")
    (folder / "next").rename(folder / "top")
    values.becomes("a", 3)


@pytest.mark.parametrize("keys", [{}, {"every": 0.1}])
def test_a_file_that_is_being_rewritten_keeps_its_value(values, folder, keys):
    (folder / "a").write_text("same")
    values.want(a={"file": folder / "a", **keys})
    before = len(values.history)
    with (folder / "a").open("w") as file:
        time.sleep(0.3)  # a slow writer
        file.write("same")
    (folder / "a").write_text("other")
    values.becomes("a", "other")
    assert all(line["a"] for line in values.history[before:])
    (folder / "a").write_text("")
    wait_for(lambda: not values["a"], "an emptied file to count")


def test_stale_counts_from_the_last_write_and_not_the_last_reading(values, folder):
    for name in "a", "old":
        (folder / name).write_text("7")
    os.utime(folder / "old", (0, time.time() - 7200))
    values.want(a={"file": folder / "a", "every": 0.1, "stale": 1},
                old={"file": folder / "old", "stale": 3600},
                kernel={"file": "/proc/sys/kernel/ostype", "every": 0.1, "stale": 1})
    values.becomes("a", None)
    assert values["old"] is None
    values.becomes("kernel", "Linux")
    for name in "a", "old":
        (folder / name).touch()
        values.becomes(name, 7)
    values.becomes("a", None)
    values.becomes("kernel", "Linux")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_json_is_read_however_it_was_saved(values, folder, encoding):
    (folder / "a").write_bytes('{\r\n"towns": ["Zürich"]\r\n}\r\n'.encode(encoding))
    values.want("a.towns.0", a={"file": folder / "a", "json": True})
    assert values["a.towns.0"] == "Zürich"


def test_a_file_of_the_kernel_is_read_again(values):
    values.want(a={"file": "/proc/uptime"})
    first = values["a"]
    wait_for(lambda: values["a"] not in (first, None), "a new reading")


def test_a_fifo_takes_one_writer_after_another(values, folder):
    os.mkfifo(folder / "fifo")
    values.want(a={"file": folder / "fifo"})
    assert values["a"] is None
    for text in "one\n", "two", "old\nthree\n":
        (folder / "fifo").write_text(text)
        values.becomes("a", text.split()[-1])
    assert values.log() == []


def test_what_cannot_be_read_is_named(values, folder):
    (folder / "big").write_bytes(b"x" * 300_000)
    (folder / "deep").write_text("[" * 100_000)
    values.want(big={"file": folder / "big"}, device={"file": "/dev/zero"},
                deep={"file": folder / "deep", "json": True})
    assert values["big"] is values["device"] is values["deep"] is None
    big, deep, device = sorted(values.log())
    assert "256 KB" in big and "not JSON" in deep and "neither a file nor a FIFO" in device
