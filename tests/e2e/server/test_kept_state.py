"""Saving and restoring when the state folder misbehaves; the controls; the night."""

import os
import struct
import time

import pytest

from support.harness import OLEDD, Daemon, run, wait_for
from support.raw import KEPT, QUEUE, WHITE, Client


def panel(more="", care=""):
    return f"[panel]\nmodel = nhd-25664\n{more}\n[bus]\ntype = virtual\n[care]\n{care}\n"


def restart(daemon):
    daemon.kill()
    return daemon.start()


def controls(daemon):
    status = daemon.json("status")
    return status["contrast"], status["invert"], status["power"]


@pytest.fixture
def daemon(start_daemon):
    daemon = start_daemon(panels={"a": panel("contrast = 99")})
    Client(daemon).close()  # once it answers, its state folder is there
    return daemon


def test_a_failed_save_is_tried_again(daemon):
    client = Client(daemon)
    client.fill(1, 0x444444, name="main")
    file = daemon.state_dir / "a.1.layer"
    old = file.read_bytes()
    (daemon.state_dir / "a.0.layer.new").mkdir()
    client.repaint(1, 0x888888)
    client.call("set-contrast", "", 7)
    assert daemon.log().count("cannot save") == 1

    (daemon.state_dir / "a.0.layer.new").rmdir()
    wait_for(lambda: file.read_bytes() != old, "the save")
    assert Client(restart(daemon)).gray() == 0x88
    assert controls(daemon)[0] == 7


def test_a_commit_is_saved_before_it_is_answered_and_answers_keep_their_order(daemon):
    client = Client(daemon)
    client.call("create-layer", 1, "", "main", 0, 0, 512, 512, KEPT)
    client.send("clear", 1, 0, 0, 512, 512, WHITE)
    client.send("commit", 1, 0, serial=50)
    client.send("sync", serial=51)
    assert client.receive().serial == 50
    assert (daemon.state_dir / "a.1.layer").exists()
    assert client.receive().serial == 51


def test_an_animation_is_saved_in_the_end_and_puts_off_no_other_save(daemon):
    film, other = Client(daemon), Client(daemon)
    # So large that it takes a whole turn of saving, and the note waits for the next.
    film.call("create-layer", 1, "", "film", 0, 0, 320, 240, KEPT)

    def play(*colors):
        for color in colors:
            film.send("clear", 1, 0, 0, 320, 240, color)
            film.send("commit", 1, QUEUE)
        film.call("sync")

    play(*range(0x10, 0xD0, 0x10))
    other.call("create-layer", 1, "", "note", 0, 0, 1024, 1024, KEPT)
    other.send("clear", 1, 0, 0, 1024, 1024, WHITE)
    other.call("commit", 1, 0)
    assert len(list(daemon.state_dir.glob("a.*.layer"))) == 2
    play(0, WHITE)
    wait_for(lambda: (daemon.state_dir / "a.1.layer").read_bytes().endswith(b"\xff" * 64),
             "the last frame")


def test_wait_shown_waits_for_a_frame_that_is_being_saved(daemon):
    client, other = Client(daemon), Client(daemon)
    pipe = daemon.state_dir / "a.0.layer.new"
    os.mkfifo(pipe)
    client.call("create-layer", 1, "", "film", 0, 0, 1024, 1024, KEPT)
    client.send("clear", 1, 0, 0, 1024, 1024, WHITE)
    client.send("commit", 1, QUEUE)
    client.call("sync")
    other.fill(1, WHITE)
    client.call("wait-shown", "")
    assert "takes long" in daemon.log()
    daemon.kill()


def test_the_last_frame_of_a_stream_is_saved_when_it_ends(daemon):
    for gray in 0x44, 0x88:
        daemon.ctl("stream", input=bytes([gray]) * 256 * 64)
    assert Client(restart(daemon)).gray() == 0x88


def test_a_disk_that_hangs_stops_no_drawing(daemon):
    pipe = daemon.state_dir / "a.0.layer.new"
    os.mkfifo(pipe)
    client = Client(daemon)
    client.fill(1, 0x444444, rect=(0, 0, 4, 4), name="main")
    for _ in range(10):
        client.repaint(1, 0x666666)
        client.repaint(1, 0x888888)
    assert client.gray() == 0x88
    assert daemon.log().count("takes long") == 1

    assert pipe.read_bytes().startswith(b"OLEDDLYR")
    # Until then, a daemon that stops takes the disk to be hanging still.
    wait_for((daemon.state_dir / "a.1.layer").is_file, "the next save")
    daemon.stop()
    assert Client(daemon.start()).gray() == 0x88


def go_over_the_quota(daemon):
    """Leaves four of panel a's 130 files, n126 to n129, without a layer."""
    def fill_half_the_quota(name):
        client = Client(daemon)
        for n in range(130):
            client.fill(1, WHITE, rect=(n, 0, 1, 1), name=f"n{n}", panel=name)
            client.call("close-layer", 1)

    fill_half_the_quota("a")
    (daemon.config_dir / "a.conf").rename(daemon.config_dir / "b.conf")
    daemon.reload()
    fill_half_the_quota("b")
    daemon.write_panel("a", panel())
    daemon.reload()
    assert len(daemon.json("layers", panel="a")) == 126


@pytest.mark.parametrize("name, left", [("", 0), ("n129", 129)])
def test_a_file_over_the_quota_can_be_cleared(daemon, name, left):
    go_over_the_quota(daemon)
    client = Client(daemon)
    client.call("remove-layers", "b", "", 0)
    client.call("remove-layers", "a", name, 0)
    assert len(restart(daemon).json("layers", panel="a")) == left


def test_files_over_the_quota_stay_and_come_back(daemon):
    go_over_the_quota(daemon)
    assert not list(daemon.state_dir.glob("*.damaged"))

    # One of the four that were left out is drawn anew, and then removed.
    client = Client(daemon)
    client.call("remove-layers", "b", "", 0)
    client.fill(1, WHITE, name="n129", panel="a")
    client.call("remove-layers", "a", "n129", 0)
    daemon.stop()
    assert len(daemon.start().json("layers", panel="a")) == 129


def test_a_file_of_a_newer_format_is_left_alone(daemon):
    Client(daemon).fill(1, WHITE, name="main")
    daemon.stop()
    file = daemon.state_dir / "a.1.layer"
    good = file.read_bytes()
    file.write_bytes(good[:8] + b"\x63" + good[9:])
    Client(daemon.start()).fill(1, 0x444444, name="main")
    assert "format 99" in daemon.log() and file.exists()

    # Once it can be read, the layer that took its name still wins.
    file.write_bytes(good)
    assert len(restart(daemon).json("layers")) == 1
    assert Client(daemon).gray() == 0x44


def test_controls_are_kept_unless_the_panel_file_has_changed(daemon):
    client = Client(daemon)
    client.call("set-contrast", "", 7)
    client.call("set-invert", "", 1)
    client.call("set-power", "", 2)
    assert controls(restart(daemon)) == (7, True, "off")

    for contrast in (50, 99):
        daemon.stop()
        daemon.write_panel("a", panel(f"contrast = {contrast}"))
        assert controls(daemon.start()) == (contrast, True, "off")


@pytest.mark.parametrize("content", [b"1 7 0", b"1 999 0 0 99 nhd-25664\n", b"\xff" * 999],
                         ids=["short", "range", "noise"])
def test_damaged_controls_give_the_defaults(daemon, content):
    (daemon.state_dir / "a.controls").write_bytes(content)
    assert controls(restart(daemon)) == (99, False, "on")
    assert "warning: a:" in daemon.log()


def zone_in_which_it_is(seconds):
    """A value of TZ that makes it so many seconds after midnight now."""
    behind = (int(time.time()) - seconds) % 86400
    return f"XXX{behind // 3600}:{behind // 60 % 60}:{behind % 60}"


@pytest.mark.parametrize("key, power", [("", "off"), ("night-power = dim", "dim")])
def test_the_night_begins_by_itself_and_drawing_does_not_end_it(start_daemon, key, power):
    daemon = start_daemon(panels={"a": panel(care=f"night = 23:00-07:00\n{key}")},
                          env={"TZ": zone_in_which_it_is(23 * 3600 - 2)})
    wait_for(lambda: controls(daemon)[2] == power, "the night")
    Client(daemon).fill(1, WHITE)
    assert controls(daemon)[2] == power
    daemon.write_panel("a", panel(care="night = 1:00 – 7:00"))
    daemon.reload()
    assert controls(daemon)[2] == "on"


def test_the_morning_shows_what_was_drawn_at_night(start_daemon):
    daemon = start_daemon(panels={"a": panel(care="night = 23:00-07:00")},
                          env={"TZ": zone_in_which_it_is(7 * 3600 - 2)})
    client = Client(daemon)
    client.fill(1, 0x888888)
    wait_for(lambda: client.gray() == 0x88, "the morning")


def test_the_night_follows_a_change_of_time_zone(folder):
    def set_zone(name, hour):
        """As timedatectl does: a new link is renamed into place."""
        offset = hour * 3600 - int(time.time()) % 86400
        counts = struct.pack(">6I", 0, 0, 0, 0, 1, 4)
        (folder / name).write_bytes(
            b"TZif" + bytes(16) + counts + struct.pack(">iBB", offset, 0, 0) + b"XXX\0")
        (etc / "new").symlink_to(folder / name)
        (etc / "new").rename(etc / "localtime")

    if run("unshare", "-rm", "mount", "--bind", folder, "/etc", status=None).returncode:
        pytest.skip("needs a mount namespace")
    etc = folder / "etc"
    etc.mkdir()
    set_zone("noon", 12)
    daemon = Daemon(folder / "daemon", panels={"a": panel(care="night = 23:00-07:00")})
    daemon.daemon_env.pop("TZ", None)
    daemon.command[:0] = ["unshare", "-rm", "sh", "-c", 'mount --bind "$0" /etc && exec "$@"', etc]
    try:
        assert controls(daemon.start())[2] == "on"
        set_zone("night", 2)
        wait_for(lambda: controls(daemon)[2] == "off", "the night")
    finally:
        daemon.stop()


@pytest.mark.parametrize("line, words", [
    ("night = 11pm-7am", "23:00-07:00"),
    ("night = 23:00", "two times"),
    ("night = 23:60-07:00", "two times"),
    ("night = 24:01-07:00", "two times"),
    ("night = 24:00-00:00", "same time"),
    ("night-power = on", "not one of off, dim"),
])
def test_bad_night_keys_are_refused(folder, line, words):
    (folder / "a.conf").write_text(panel(care=line))
    assert words in run(OLEDD, "--check", "--config", folder, status=1).stderr
