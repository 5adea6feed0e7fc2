"""player.* and the actions, with a real MPD and players of [player] sections."""

import json
import os

import pytest
from PIL import Image

from support.harness import OLED_PAGES, run, wait_for
from support.mpd import Mpd
from support.pages import BLACK, BLUE, LIME, RED, WHITE, logs, plain, reload, running, shows
from support.sources import private_env
from support.wire import COLOR

KEYS = ("[page]\n[on cw]\nplayer = volume +2\n[on ccw]\nplayer = volume -2\n[on a]\n"
        "player = toggle\n[on b]\nplayer = next\n[on c]\nplayer = stop\n[on up]\n"
        "player = previous\n[on down]\nplayer = volume 7\n")
VALUES = "state title artist composer art elapsed duration volume track bitrate random".split()


def section(name, *more):
    return "\n".join([f"[source {name}]\nfile = {name}\nformat = json\n[player {name}]",
                      *(f"{key} = {{{name}.{key}}}" for key in VALUES), *more, ""])


def write(path, **values):
    path.with_name("new").write_text(json.dumps(values))
    path.with_name("new").rename(path)


def page_when(color, condition):
    return plain(color, f"when = {condition}", "slide = no")


@pytest.fixture
def daemon(start_daemon, folder):
    started = start_daemon(COLOR)
    started.env["MPD_HOST"] = str(folder / "mpd.sock")
    return started


@pytest.fixture
def mpd(folder):
    with Mpd(folder) as server:
        server.add_song("1.flac", "-TTITLE=One", "-TCOMPOSER=Bach", "-TTRACKNUMBER=3/12")
        server.add_song("2.flac", "-TTITLE=Two")
        server.start()
        server.play("1.flac", "2.flac")
        yield server


def printed(folder, text, page=""):
    (folder / "p.conf").write_text(page + "[line]")
    return run(OLED_PAGES, "--print", text, folder / "p.conf", env=private_env(folder))


def test_mpd_is_a_player(mpd, folder):
    mpd("random", "on")
    names = "source state title composer track duration random repeat".split()
    assert printed(folder, "|".join(f"{{player.{name}}}" for name in names)
                   ).stdout == "MPD|play|One|Bach|3|3:20|true|false\n"


@pytest.mark.parametrize("values, text, result", [
    ({"state": "Paused", "elapsed": 50, "duration": 200},
     "{player.state} {player.elapsed} {player.percent} {player.source}", "pause 0:50 25% radio"),
    ({"state": "pause", "elapsed": 5, "duration": 0, "title": ""},
     "{player.duration}{player.percent}{player.title}{player.volume}", "––––"),
    ({"state": "stop", "title": "Old", "volume": "40"}, "{player.title} {player.volume}", "– 40%"),
    ({"state": "play", "bitrate": "1.411 Mbps", "track": "3/12", "random": 0},
     "{player.bitrate} {player.track} {player.random}", "1411 3 false"),
    ({"state": "play", "art": "file:///a%20b/%C3%A9.png"}, "{player.art}", "/a b/é.png"),
    ({"title": "No state"}, "{player.state}{player.title}{player.source}", "–––"),
])
def test_a_section_makes_a_player(folder, values, text, result):
    write(folder / "radio", **values)
    output = printed(folder, text, section("radio"))
    assert output.stdout == result + "\n" and "p.conf" not in output.stderr


def test_the_player_is_the_last_to_start_or_else_to_play(daemon, mpd, folder):
    pages = "".join(page_when(color, f"{{player.source}} = {name}")
                    for color, name in [("#f00", "MPD"), ("#0f0", "a"), ("#00f", "b")])
    with running(daemon, folder, section("a") + section("b") + pages) as process:
        shows(daemon, RED)
        for name, state, color in [("a", "play", LIME), ("b", "play", BLUE), ("b", "pause", LIME)]:
            write(folder / name, state=state)
            shows(daemon, color)
        mpd("pause")
        mpd("play")
        reload(process, folder)
        shows(daemon, LIME)
        write(folder / "a", state="pause")
        shows(daemon, RED)
        mpd("pause")
        write(folder / "b", state="play")
        shows(daemon, BLUE)
        write(folder / "b", state="pause", title="x")
        (folder / "a.conf").write_text(section("a") + section("b") + page_when(
            "#fff", "{player.source} = b and {player.state} = pause"))
        shows(daemon, WHITE)


def test_a_section_that_plays_through_mpd_keeps_its_place_when_mpd_resumes(daemon, mpd, folder):
    mpd("pause")
    write(folder / "moode", state="pause", title="One")
    with running(daemon, folder, section("moode") + page_when("#f00", "{player.source} = MPD") +
                 page_when("#0f0", "{player.source} = moode and {mpd.state} = pause") +
                 page_when("#00f", "{player.source} = moode and {mpd.state} = play")):
        shows(daemon, LIME)
        mpd("play")
        shows(daemon, BLUE)


def test_the_position_is_counted_between_readings(daemon, folder):
    write(folder / "radio", state="play", elapsed=10)
    with running(daemon, folder, section("radio") + page_when("#f00", "{player.elapsed} = 11") +
                 page_when("#0f0", "{player.elapsed} >= 100")):
        shows(daemon, RED)
        write(folder / "radio", state="play", elapsed=100)
        shows(daemon, LIME)


def test_keys_control_mpd(daemon, mpd, folder):
    mpd("volume", "50")
    with running(daemon, folder, page_when("#f00", "{player.volume}") + KEYS):
        shows(daemon, RED)
        for key in ["cw"] * 20 + ["ccw"] * 5:
            daemon.ctl("press", key)
        wait_for(lambda: "80%" in mpd("volume"), "every step")
        for key, sign in [("down", " 7%"), ("b", "Two"), ("up", "One"), ("a", "[paused]"),
                          ("a", "[playing]")]:
            daemon.ctl("press", key)
            wait_for(lambda: sign in mpd("status"), sign)
        daemon.ctl("press", "c")
        wait_for(lambda: not mpd("current"), "the stop")
        daemon.ctl("press", "b")
        logs(folder, "MPD refuses a command")
        daemon.ctl("press", "a")
        wait_for(lambda: "[playing]" in mpd("status"), "a start from the stop")


def test_the_volume_bar_moves_mpd(daemon, mpd, folder):
    mpd("volume", "50")
    with running(daemon, folder, page_when("#f00", "{mpd.volume}") + "[on a]\nadjust = volume\n"):
        shows(daemon, RED)
        for key in "a", "cw", "cw", "cw":
            daemon.ctl("press", key)
        wait_for(lambda: "56%" in mpd("volume"), "three steps")


def test_a_slow_player_loses_no_step_and_does_not_run_on(daemon, folder):
    def sent():
        return (folder / "sent").read_text().split() if (folder / "sent").exists() else []

    write(folder / "radio", state="play", volume=50)
    with running(daemon, folder, section(
            "radio", 'set-volume = cd "$PAGE_DIR"; until [ -e go ]; do sleep .02; done; '
            "echo $VOLUME >>sent", 'next = echo next >>"$PAGE_DIR/sent"') +
            page_when("#f00", "{player.volume} = 50") + page_when("#0f0", "{player.volume} = 80") +
            page_when("#00f", "{player.volume} = 10") + KEYS):
        shows(daemon, RED)
        for key in ["cw"] * 20 + ["ccw"] * 5:
            daemon.ctl("press", key)
        shows(daemon, LIME)
        (folder / "go").touch()
        wait_for(lambda: sent() == ["52", "80"], "the first step and the sum")
        daemon.ctl("press", "cw")  # while it still says 50
        wait_for(lambda: sent()[2:] == ["82"], "a step from the sum")
        write(folder / "radio", state="play", volume=10)
        shows(daemon, BLUE)
        daemon.ctl("press", "ccw")
        wait_for(lambda: sent()[3:] == ["8"], "a step from its own volume")
        daemon.ctl("press", "b")
        wait_for(lambda: sent()[4:] == ["next"], "the command")
        daemon.ctl("press", "a")
        logs(folder, "this player has no 'toggle' command")


def test_the_art_is_never_that_of_the_last_song(daemon, folder):
    Image.new("RGB", (8, 8), RED).save(folder / "one.png")
    write(folder / "radio", state="play", title="One", art=f"file://{folder}/one.png")
    os.mkfifo(folder / "slow.png")
    with running(daemon, folder, section("radio") + "[image]\nvalue = {player.art}\nfit = cover\n"):
        shows(daemon, RED, (48, 32))
        write(folder / "radio", state="play", title="Two", art=f"{folder}/slow.png")
        shows(daemon, BLACK, (48, 32))
