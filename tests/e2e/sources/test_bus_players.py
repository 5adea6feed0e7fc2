"""MPRIS and Bluetooth, on private buses: the real mpDris2, and mocks of the others."""

import contextlib
import json
import signal
import subprocess
import sys
import time

import pytest

from support.harness import OLED_PAGES, ROOT, program, wait_for
from support.mpd import Mpd
from support.sources import Values, listens, private_env, running

MPRIS, BLUEZ = "org.mpris.MediaPlayer2", "org.bluez"
PLAYER = f"'/org/mpris/MediaPlayer2', '{MPRIS}.Player'"
SHAIRPORT = "'/org/gnome/ShairportSync', 'org.gnome.ShairportSync.RemoteControl'"
NAMES = [f"player.{name}" for name in "state title artist album composer art elapsed duration "
         "volume track random repeat source".split()]


class Bus(contextlib.ExitStack):
    def __init__(self, folder, name):
        super().__init__()
        self.path, self.config = folder / name, folder / f"{name}.xml"
        self.address = f"unix:path={self.path}"
        self.config.write_text(
            f'<busconfig><listen>{self.address}</listen><policy context="default"><allow own="*"/>'
            '<allow send_destination="*"/><allow receive_sender="*"/>'
            f'<deny send_destination="{MPRIS}.private"/></policy></busconfig>')

    def start(self):
        self.process = self.enter_context(
            running(program("dbus-daemon"), f"--config-file={self.config}"))
        wait_for(lambda: listens(self.path), "the bus")
        return self

    def service(self, name, *lines):
        """Gives a function that has bus_service.py run a line, and returns the calls so far."""
        process = self.enter_context(running(
            sys.executable, ROOT / "tests/e2e/support/bus_service.py", self.address, name,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True))

        def do(line="pass"):
            print(line, file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        do.process = process
        for line in *lines, "appear()":
            do(line)
        return do

    def mpris(self, name, title="Song", state="Playing", *lines):
        return self.service(f"{MPRIS}.{name}", f"change({PLAYER}, PlaybackStatus='{state}', "
                            f"Volume=0.5, Metadata={{'xesam:title': '{title}'}})", *lines)


@pytest.fixture
def system(folder):
    with Bus(folder, "system") as bus:
        yield bus.start()


@pytest.fixture
def env(folder):
    return {f"DBUS_{name.upper()}_BUS_ADDRESS": f"unix:path={folder}/{name}"
            for name in ("system", "session")}


@pytest.fixture
def values(folder, env):
    with Values(folder, **env) as values:
        yield values


def status(values):
    return {name[7:]: values[name] for name in NAMES if values[name] is not None}


def test_the_first_answer_has_all_that_a_player_tells(system, values):
    system.service(f"{MPRIS}.spotifyd.instance42", f"""change({PLAYER}, PlaybackStatus='Paused', \
        Volume=0.37, Position=dbus.Int64(61_900_000), Shuffle=True, LoopStatus='None', \
        Metadata={{'xesam:title': 'A\\x1b[2J title', 'xesam:artist': ['One', '', 'Två'], \
        'xesam:album': 'Album', 'xesam:composer': ['Bach'], 'xesam:trackNumber': 7, \
        'mpris:length': dbus.Int64(5_000_000_000), 'mpris:artUrl': 'file:///a%20b.png'}})""")
    values.want(*NAMES)
    assert status(values) == dict(
        state="pause", title="A title", artist="One, Två", album="Album", composer="Bach",
        art="/a b.png", elapsed=61, duration=5000, volume=37, track=7, random=True, repeat=False,
        source="spotifyd")


def test_odd_types_lose_only_their_own_values(system, values):
    system.service(f"{MPRIS}.odd", f"""change({PLAYER}, PlaybackStatus='Playing', Position='x', \
        Volume=float('nan'), LoopStatus=3, Metadata={{'art': dbus.ByteArray(bytes(99999)), \
        'xesam:artist': 'Alone', 'xesam:title': ['Listed'], 'xesam:album': (1, [2], {{3: 4}}), \
        'mpris:length': dbus.UInt64(9_000_000), 'xesam:trackNumber': 'x', 'mpris:artUrl': 1}})""")
    values.want(*NAMES)
    assert status(values) == dict(state="play", title="Listed", artist="Alone", duration=9,
                                  source="odd")


def test_players_and_buses_come_and_go(folder, system, values):
    values.want(*NAMES)
    first = system.mpris("first", "One")
    values.becomes("player.title", "One")
    for _ in range(2):
        with Bus(folder, "session") as session:
            second = session.start().mpris("second", "Two")
            values.becomes("player.title", "Two")
            second(f"change({PLAYER}, PlaybackStatus='Paused')")
            values.becomes("player.title", "One")
            second(f"change({PLAYER}, PlaybackStatus='Playing')")
            values.becomes("player.title", "Two")
            session.process.kill()
            values.becomes("player.title", "One")
    # As spotifyd does for Position while it is stopped.
    first(f"error = 'org.freedesktop.DBus.Error.Failed'; change({PLAYER}, Volume=0.1)")
    values.becomes("player.state", None)
    first(f"error = None; change({PLAYER}, Volume=0.2)")
    values.becomes("player.volume", 20)
    first.process.kill()
    values.becomes("player.state", None)
    assert not [line for line in values.log() if "MPD" not in line]


def test_a_receiver_that_has_stopped_yields_to_a_paused_player(system, values):
    values.want(*NAMES)
    system.mpris("first", "One", "Paused")
    values.becomes("player.title", "One")
    receiver = system.mpris("second", "Two")
    values.becomes("player.title", "Two")
    receiver(f"change({PLAYER}, PlaybackStatus='Stopped')")
    values.becomes("player.title", "One")


def test_the_position_is_counted_here_and_follows_a_seek(system, values):
    player = system.mpris("a", "Song", "Playing", f"objects[{PLAYER.replace(', ', '][')}]"
                          "['Position'] = dbus.Int64(10_000_000)")
    values.want(*NAMES)
    wait_for(lambda: 11 <= values["player.elapsed"] < 100)
    player(f"objects[{PLAYER.replace(', ', '][')}]['Position'] = dbus.Int64(500_000_000); "
           f"emit({PLAYER}, 'Seeked', 'x', 500_000_000)")
    wait_for(lambda: values["player.elapsed"] >= 500)


def test_a_player_that_hangs_or_may_not_be_called_holds_up_no_other(system, values):
    hung = system.mpris("hung", "Late")
    hung.process.send_signal(signal.SIGSTOP)
    system.mpris("private")
    system.mpris("good", "Good", "Paused")
    values.want(*NAMES)
    values.becomes("player.title", "Good")
    assert sum(f"{MPRIS}.private may not be called" in line for line in values.log()) == 1
    hung.process.send_signal(signal.SIGCONT)
    values.becomes("player.title", "Late")


def test_a_player_may_take_its_name_before_it_has_its_object(system, values):
    player = system.service(f"{MPRIS}.early")
    values.want(*NAMES)
    player(f"objects['/org/mpris/MediaPlayer2'] = {{'{MPRIS}.Player': {{'Volume': 0.3}}}}")
    values.becomes("player.volume", 30)


def test_shairport_syncs_position_comes_from_its_progress(system, values):
    start = 2**32 - 44100  # the counts wrap

    def progress(seconds):
        counts = "/".join(str((start + 44100 * s) % 2**32) for s in (0, seconds, 300))
        return f"change({SHAIRPORT}, ProgressString='{counts}')"

    player = system.mpris("ShairportSync", "Song", "Not Available", progress(20),
                          f"change({PLAYER}, LoopStatus='Not Available')")
    values.want(*NAMES)
    assert status(values) == dict(state="stop", volume=50, source="AirPlay")
    player(f"change({PLAYER}, PlaybackStatus='Playing', Position=dbus.Int64(0))")
    wait_for(lambda: (values["player.elapsed"] or 0) >= 21)
    player(f"change({PLAYER}, PlaybackStatus='Paused')")
    values.becomes("player.state", "pause")
    assert values["player.elapsed"] >= 21 and values["player.duration"] == 300
    player(progress(200))
    values.becomes("player.elapsed", 200)
    for error, elapsed in ("'org.freedesktop.DBus.Error.Failed'", None), (None, 200):
        player(f"error = {error}; change({PLAYER}, Volume=0.1)")
        values.becomes("player.elapsed", elapsed)


def phone(device, status, title, player="player0"):
    path = f"/org/bluez/hci0/{device}"
    return (f"change('{path}/fd0', 'org.bluez.MediaTransport1', Device=dbus.ObjectPath('{path}'), "
            f"Volume=dbus.UInt16({64 if device == 'a' else 127})); "
            f"change('{path}/{player}', 'org.bluez.MediaPlayer1', Status='{status}', "
            f"Device=dbus.ObjectPath('{path}'), Position=dbus.UInt32(7500), Shuffle='off', "
            f"Track={{'Title': '{title}', 'Artist': 'Band', 'Duration': dbus.UInt32(90000)}})")


def test_bluetooth_is_the_phone_that_plays_or_played_last(system, values):
    bluez = system.service(BLUEZ)
    values.want(*NAMES)
    assert status(values) == {}
    bluez("change('/org/bluez/hci0/dev_c', 'org.bluez.Device1'); bus.flush()")
    time.sleep(0.2)  # there is no sign of a question that is not asked
    bluez("assert len(listings) == 1")
    bluez(phone("a", "paused", "One"))
    values.becomes("player.title", "One")
    assert status(values) == dict(state="pause", title="One", artist="Band", elapsed=7, duration=90,
                                  volume=50, random=False, source="Bluetooth")
    bluez(phone("b", "forward-seek", "Two", "avrcp/player1"))
    values.becomes("player.state", "play")
    second = "'/org/bluez/hci0/b/avrcp/player1'"
    bluez(f"change({second}, 'org.bluez.MediaPlayer1', Status='paused', "
          "Position=dbus.UInt32(2**32 - 1))")
    values.becomes("player.state", "pause")
    assert [values[f"player.{name}"] for name in ("title", "elapsed", "volume")] == ["Two", 90, 100]
    bluez(f"remove({second})")
    values.becomes("player.title", "One")


KEYS = ("[page]\nbackground = #fff\nwhen = {player.state}\n[text]\nvalue =\n"
        "[on a]\nplayer = toggle\n[on b]\nplayer = next\n[on cw]\nplayer = volume +2\n")


@pytest.mark.parametrize("kind, toggle, volume", [
    ("vlc", "PlayPause", ["Set", f"{MPRIS}.Player", "Volume", 0.7]),
    ("ShairportSync", "PlayPause", ["SetVolume", 0.7]),
    ("bluetooth", "Pause", ["Set", "org.bluez.MediaTransport1", "Volume", 89])])
def test_actions_reach_it_and_a_slow_one_gets_the_sum_of_the_steps(daemon, folder, system, env,
                                                                   kind, toggle, volume):
    player = (system.service(BLUEZ, phone("a", "playing", "One")) if kind == "bluetooth"
              else system.mpris(kind))
    (folder / "a.conf").write_text(KEYS)
    with running(OLED_PAGES, folder / "a.conf", env={**daemon.env, **env}):
        wait_for(lambda: daemon.screenshot().getbbox(), "the page")
        daemon.ctl("press", "a")
        daemon.ctl("press", "b")
        wait_for(lambda: [call[1] for call in player()] == [toggle, "Next"], "the calls")
        player("delay = 0.2")
        for _ in range(10):
            daemon.ctl("press", "cw")
        wait_for(lambda: player()[-1][1:] == volume, "the last step")


def test_the_real_mpdris2(folder, env):
    """Here oled-pages cannot reach the MPD itself."""
    program("mpDris2")
    with Mpd(folder) as mpd, Bus(folder, "session") as session:
        mpd.add_song("a.flac", "-T", "TITLE=Title", "-T", "ARTIST=Artist", "-T", "TRACKNUMBER=3")
        mpd.start()
        mpd.play("a.flac")
        session.start().enter_context(running(
            sys.executable, program("mpDris2"), "--host", folder / "mpd.sock",
            "--path", mpd.music, env=private_env(folder, **env), stderr=subprocess.DEVNULL))
        with Values(folder, **env, MPD_HOST=str(folder / "absent")) as values:
            values.want(*NAMES)
            values.becomes("player.title", "Title")
            mpd("volume", "40")
            mpd("seek", "100")
            mpd("pause")
            wait_for(lambda: status(values).items() >= dict(
                state="pause", artist="Artist", track=3, duration=200, volume=40).items())
            assert 100 <= values["player.elapsed"] < 200 and values["player.source"] == "mpd"
