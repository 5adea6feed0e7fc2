"""The mpd.* values, against a real MPD on a socket of its own."""

import contextlib
import random
import signal
import socket
import struct
import subprocess
import threading

import pytest
from PIL import Image

from support.harness import program, wait_for
from support.mpd import Mpd, silence
from support.sources import Values

NAMES = [f"mpd.{name}" for name in
         "state title artist album station elapsed duration percent volume format art".split()]


def write_picture(path, side):
    Image.frombytes("L", (side, side), random.Random(1).randbytes(side * side)).save(path)
    return path.stat().st_size


@pytest.fixture
def mpd(folder):
    with Mpd(folder) as server:
        yield server


def test_the_values_follow_the_player(mpd, values, folder):
    embedded = write_picture(folder / "front.png", 600)  # more than one chunk
    mpd.add_song("a/1.flac", "-TTITLE=1999", "-TARTIST=Björk", "-TARTIST={time}",
                 "-TALBUM=東京", f"--picture={folder}/front.png")
    mpd.add_song("a/No tags.flac")
    mpd.add_song("b/3.flac")
    cover = write_picture(mpd.music / "a/cover.png", 20)
    mpd.start()
    values.want(*NAMES)
    assert values["mpd.state"] == "stop" and values["mpd.title"] is None

    mpd.play("a/1.flac", "a/No tags.flac", "b/3.flac")
    values.becomes("mpd.art", embedded)
    values.becomes("mpd.format", "44.1 kHz 16 bit")
    assert [values[f"mpd.{name}"] for name in ("state", "title", "artist", "album", "duration")
            ] == ["play", "1999", "Björk, {time}", "東京", 200]
    wait_for(lambda: values["mpd.elapsed"] >= 2, "the time to run")

    mpd("pause")
    mpd("seek", "0:50")
    mpd("volume", "37")
    for name, value in {"state": "pause", "elapsed": 50, "percent": 25, "volume": 37}.items():
        values.becomes(f"mpd.{name}", value)

    mpd("play", "2")
    values.becomes("mpd.art", cover)
    assert values["mpd.title"] == "No tags" and values["mpd.artist"] is None
    mpd("next")
    values.becomes("mpd.title", "3")
    assert values["mpd.art"] is None
    mpd("stop")
    values.becomes("mpd.elapsed", None)
    assert values.log() == []


def test_a_long_tag_loses_nothing(mpd, values):
    mpd.add_song("1.flac", "-TTITLE=One", "-TARTIST=" + "é" * 5000, "-TCOMMENT=" + "x" * 9000)
    mpd.start('metadata_to_use "+comment"')
    mpd("-q", "update", "--wait")
    mpd("add", "1.flac")
    mpd("-q", "play")
    values.want(*NAMES)
    assert [values[f"mpd.{name}"] for name in ("state", "title", "artist")] == [
        "play", "One", "é" * 255]
    assert values.log() == []


def dsf(hertz, blocks=2000):
    data = b"\x69" * 4096 * blocks
    return (struct.pack("<4sQQQ", b"DSD ", 28, 92 + len(data), 0)
            + struct.pack("<4sQ6IQII", b"fmt ", 52, 1, 0, 1, 1, hertz, 1, 8 * len(data), 4096, 0)
            + struct.pack("<4sQ", b"data", 12 + len(data)) + data)


def test_the_format_is_that_of_the_file_and_not_of_the_decoder(mpd, values):
    silent_frame = b"\xff\xfb\x94\x00".ljust(384, b"\0")  # 128 kbit/s at 48 kHz
    songs = {"1.mp3": (silent_frame * 3000, "48 kHz"), "2.dsf": (dsf(3072000), "DSD64"),
             "3.dsf": (dsf(5644800), "DSD128")}
    for name, (data, _) in songs.items():
        (mpd.music / name).write_bytes(data)
    mpd.start()
    values.want("mpd.format")
    mpd.play(*songs)
    mpd("repeat", "on")
    mpd("single", "on")
    for number, (_, text) in enumerate(songs.values(), 1):
        mpd("play", number)
        values.becomes("mpd.format", text)

    (mpd.music / "4.wav").write_bytes(silence(60, width=3))
    mpd("clear")
    mpd.play("4.wav")
    wait_for(lambda: values["mpd.format"] in ("44.1 kHz", "44.1 kHz 24 bit"), "no wrong depth")


def test_art_over_the_limit_is_logged_once(mpd, values):
    for name in "a/1.flac", "a/2.flac":
        mpd.add_song(name)
    (mpd.music / "a/cover.png").write_bytes(bytes(9 << 20))
    mpd.start()
    mpd.play("a")
    values.want("mpd.art", "mpd.title")
    mpd("next")
    values.becomes("mpd.title", "2")
    wait_for(lambda: values["answered"], "the search for a picture")
    assert values["mpd.art"] is None
    warning, = values.log()
    assert "9216 KB is not shown, as the limit is 8 MB" in warning


def test_art_is_fetched_once_it_is_wanted(mpd, values):
    mpd.add_song("a/1.flac")
    cover = write_picture(mpd.music / "a/cover.png", 20)
    mpd.start()
    mpd.play("a")
    values.want("mpd.state")
    values.want("mpd.art")
    assert values["mpd.art"] == cover


def test_it_connects_late_and_again(mpd, values):
    values.want("mpd.state")
    assert values["mpd.state"] is None
    for _ in range(2):
        mpd.start()
        values.becomes("mpd.state", "stop")
        mpd.close()
        values.becomes("mpd.state", None)
    assert len(values.log()) <= 6 and "mpd.sock" in values.log()[0]


def test_a_stalled_server_delays_nothing_and_goes_missing(mpd, folder):
    mpd.start()
    with Values(folder, MPD_TIMEOUT="2") as values:
        values.want("mpd.state")
        values.becomes("mpd.state", "stop")
        mpd.process.send_signal(signal.SIGSTOP)
        values.want("mpd.state", "mpd.art", "a", a={"command": "echo 1"})
        assert values["a"] == 1
        values.becomes("mpd.state", None)
        mpd.process.send_signal(signal.SIGCONT)
        values.becomes("mpd.state", "stop")


@pytest.mark.parametrize("password, state", [("right", "stop"), ("wrong", None)])
def test_a_password_is_used_and_never_logged(mpd, folder, password, state):
    mpd.start('password "right@read"')
    with Values(folder, MPD_HOST=f"{password}@{folder}/mpd.sock") as values:
        values.want("mpd.state")
        values.becomes("mpd.state", state)
        assert len(values.log()) == (state is None) and password not in "".join(values.log())


def broadcast(listener, sound):
    """One listener's stream, with a title in Latin-1 after every block."""
    title = b"StreamTitle='Caf\xe9 &amp; Trio - text=\"Noon\" song_spot=\"M\"';".ljust(80, b"\0")
    with contextlib.suppress(OSError):
        while True:
            with listener.accept()[0] as client, contextlib.suppress(ConnectionError):
                client.recv(4096)
                client.sendall(b"HTTP/1.0 200 OK\r\nContent-Type: audio/flac\r\n"
                               b"icy-name: Test FM\r\nicy-metaint: 1024\r\n\r\n")
                for at in range(0, len(sound) - 1024, 1024):
                    client.sendall(sound[at:at + 1024] + b"\5" + title)


def test_a_radio_stream_has_a_station_and_no_length(mpd, values, folder):
    # Written to a pipe, it does not say how long it is.
    sound = subprocess.check_output(
        [program("flac"), "-sc", "--no-padding", "--ignore-chunk-sizes", "-"], input=silence(200),
        stderr=subprocess.DEVNULL)
    mpd.start()
    values.want(*NAMES)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=broadcast, args=(listener, sound), daemon=True).start()
        mpd.play(f"http://127.0.0.1:{listener.getsockname()[1]}/live")
        wait_for(lambda: (values["mpd.title"] or "").endswith(" & Trio - Noon"), "the title")
        values.becomes("mpd.station", "Test FM")
        assert values["mpd.artist"] == "Test FM"
        assert values["mpd.duration"] is values["mpd.percent"] is values["mpd.art"] is None
        listener.shutdown(socket.SHUT_RDWR)
