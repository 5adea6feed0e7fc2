"""The stock files that make players. No real player runs: the servers and files are mocks."""

import json
import os
import time

import pytest

from support.harness import OLED_PAGES, OLEDCTL, ROOT, program, run, wait_for
from support.pages import LIME, running, shows
from support.web import serving
from support.wire import COLOR

NAMES = ("source state title artist album station composer track elapsed duration volume format "
         "bitrate random repeat art").split()
HOOK = ROOT / "systemd/raspotify-hook"


@pytest.fixture(autouse=True)
def settings(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("LYRION_PLAYER", "b8:27:eb:12:34:56")


@pytest.fixture
def server(monkeypatch):
    with serving({}) as server:
        monkeypatch.setenv("LYRION_SERVER", server.url)
        yield server


def stock(name, folder, server):
    """With the mocks in place of the real player."""
    text = (ROOT / f"conf/pages/{name}.conf").read_text()
    for real, mock in [("http://localhost:3000", server.url), ("http://localhost:9000", server.url),
                       ("http://localhost", server.url),
                       ("/var/local/www/currentsong.txt", folder / "song"),
                       ("/run/oled-raspotify/state", folder / "song")]:
        text = text.replace(real, str(mock))
    return text


def shown(name, folder, server):
    """The values that are not missing. Nothing but the absent players may be logged."""
    (folder / "a.conf").write_text(stock(name, folder, server))
    text = "|".join(f'{{default(player.{key}, "")}}' for key in NAMES)
    result = run(OLED_PAGES, "--print", text, folder / "a.conf")
    assert name not in result.stderr and "a.conf" not in result.stderr
    found = zip(NAMES, result.stdout.strip().replace(server.url, "SERVER").split("|"))
    return {key: value for key, value in found if value}


@pytest.mark.parametrize("state, expected", [
    (dict(status="pause", title="1999", artist="Prince", album=None, seek=61500, duration=200,
          volume=30, albumart="/albumart?web=http://a", samplerate="44.1 kHz", bitdepth="16 bit"),
     dict(state="pause", title="1999", artist="Prince", elapsed="1:01", duration="3:20",
          volume="30%", format="44.1 kHz 16 bit", art="SERVER/albumart?web=http://a")),
    (dict(status="play", title="News", duration=0, volume=100, disableVolumeControl=True,
          albumart="/albumart", samplerate="", bitdepth="", bitrate="320 Kbps"),
     dict(state="play", title="News", bitrate="320")),
    (dict(status="play", albumart="https://a.test/b", seek=None, duration=""),
     dict(state="play", art="https://a.test/b")),
])
def test_volumio(folder, server, state, expected):
    server.answers["/api/v1/getState"] = 200, json.dumps(state).encode()
    assert shown("volumio", folder, server) == {"source": "volumio", **expected}


@pytest.mark.parametrize("song, expected", [
    ('file=a.flac;artist=Bowie;title="Heroes";coverurl=/coverart.php/a%23b;state=pause;volume=20;'
     "elapsed=5;duration=100;bitrate=1.411 Mbps;track=3",
     dict(state="pause", artist="Bowie", title='"Heroes"', art="SERVER/coverart.php/a%23b",
          volume="20%", elapsed="0:05", duration="1:40", bitrate="1411", track="3")),
    ("file=http://a;artist=Radio station;album=FIP;title=Radio station;state=play;duration=0;"
     "coverurl=imagesw%2Flogos%2FFIP.jpg;bitrate=0 bps",
     dict(state="play", title="FIP", station="FIP", art="SERVER/imagesw/logos/FIP.jpg")),
    ("file=http://a;artist=Radio station;album=FIP;title=Song;state=play;bitrate=;"
     "coverurl=https%3A%2F%2Fa.test%2Fb",
     dict(state="play", title="Song", artist="FIP", station="FIP", art="https://a.test/b")),
    ("file=AirPlay Active;title=Song;outrate=PCM 16/44.1 kHz, 2ch",
     dict(state="play", title="Song")),
    ("file=Bluetooth Active;outrate=Not playing", dict(state="pause", title="Bluetooth Active")),
    ("file=a.fl", None),
    ("", None),
])
def test_moode(folder, server, song, expected):
    (folder / "song").write_text(song.replace(";", "\n"))
    assert shown("moode", folder, server) == ({"source": "moode", **expected} if expected else {})


def test_moode_s_old_file_is_no_player(folder, server):
    (folder / "song").write_text("file=a\nstate=play\nelapsed=5\n")
    os.utime(folder / "song", (time.time() - 100,) * 2)
    assert shown("moode", folder, server) == {}


@pytest.mark.parametrize("status, song, expected", [
    ({"mode": "pause", "time": 7.9, "duration": 61.2, "mixer volume": -40.2, "playlist repeat": 2},
     dict(title="A", trackartist="B", coverid="1f", samplerate="96000", samplesize="24",
          bitrate="320kb/s CBR", tracknum="2"),
     dict(state="pause", title="A", artist="B", elapsed="0:07", duration="1:01", volume="40%",
          format="96 kHz 24 bit", bitrate="320", track="2", repeat="true",
          art="SERVER/music/1f/cover.jpg")),
    ({"mode": "play"}, dict(title="A", remote_title="FIP", artwork_url="html/radio.png"),
     dict(state="play", title="A", station="FIP", art="SERVER/html/radio.png")),
    ({"mode": "play"}, dict(artwork_url="https://a.test/b", samplerate=44.1),
     dict(state="play", format="44.1 kHz", art="https://a.test/b")),
    ({"mode": "play", "power": 0}, None, dict(state="stop")),
])
def test_lyrion(folder, server, status, song, expected):
    result = {**status, **({"playlist_loop": [song]} if song else {})}
    server.answers["/jsonrpc.js"] = 200, json.dumps({"result": result}).encode()
    assert shown("lyrion", folder, server) == {
        "source": "lyrion", "random": "false", "repeat": "false", **expected}
    assert json.loads(server.seen[0][3])["params"][0] == "b8:27:eb:12:34:56"


def test_raspotify_s_hook_keeps_what_each_event_leaves_out(folder, server):
    def event(name, **variables):
        run(HOOK, folder / "song", env={"PATH": os.environ["PATH"], "PLAYER_EVENT": name,
                                        **variables}, umask=0o77)

    event("volume_changed", VOLUME="32768")
    event("track_changed", NAME="$(a) 100%s \\n\nstate=stop", ARTISTS="A\nB", ALBUM="C", NUMBER="4",
          DURATION_MS="200000", COVERS="https://a.test/1\nhttps://a.test/2")
    event("paused", POSITION_MS="65000")
    event("preloading", NAME="Next")
    assert (folder / "song").stat().st_mode & 0o44 == 0o44
    assert shown("raspotify", folder, server) == dict(
        source="raspotify", state="pause", title="$(a) 100%s \\n, state=stop", artist="A, B",
        album="C", track="4", elapsed="1:05", duration="3:20", volume="50%", art="https://a.test/1")
    event("track_changed", NAME="Part 2", SHOW_NAME="Show", DURATION_MS="9000000")
    event("playing", POSITION_MS="3600000")
    found = shown("raspotify", folder, server)
    assert (found["state"], found["artist"], found["elapsed"][:5]) == ("play", "Show", "1:00:")
    assert "album" not in found and "art" not in found


@pytest.mark.parametrize("name, requests", [
    ("volumio", [f"/api/v1/commands/?cmd={words}"
                 for words in ["toggle", "next", "prev", "stop", "volume&volume=32"]]),
    ("moode", [f"/command/?cmd={words}" for words in
               ["toggle_play_pause", "next", "previous", "stop", "set_volume%2032"]]),
    ("lyrion", ["pause", "playlist index +1", "playlist index -1", "stop", "mixer volume 32"]),
])
def test_the_controls_reach_the_player(folder, server, start_daemon, name, requests):
    def commands():
        found = [" ".join(map(str, json.loads(body)["params"][1])) if body else path
                 for _, path, _, body in server.seen]
        return [text for text in found if "getState" not in text and "status" not in text]

    program("curl")
    (folder / "song").write_text("state=play\nvolume=30\n")
    server.answers.update({
        "/api/v1/getState": (200, b'{"status": "play", "volume": 30}'),
        "/jsonrpc.js": (200, b'{"result": {"mode": "play", "mixer volume": 30}}'),
        "/api/v1/commands/": (200, b""), "/command/": (200, b"")})
    keys = {"select": "toggle", "right": "next", "left": "previous", "b": "stop", "cw": "volume +2"}
    daemon = start_daemon(COLOR)
    with running(daemon, folder, stock(name, folder, server)
                 + "[page]\nwhen = {player.volume}\nbackground = #0f0\n[text]\nvalue =\n"
                 + "".join(f"[on {key}]\nplayer = {verb}\n" for key, verb in keys.items())):
        shows(daemon, LIME)
        for count, key in enumerate(keys, 1):
            run(OLEDCTL, "press", key, env=daemon.env)
            wait_for(lambda: len(commands()) >= count, key)
    assert commands() == requests
