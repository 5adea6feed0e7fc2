"""Levels and the spectrum, from a FIFO and from a command."""

import contextlib
import json
import math
import os
import subprocess
import threading
import time

import pytest

from support.harness import OLED_PAGES, run, wait_for
from support.pages import LIME, RED, logs, plain, preview, running, shows
from support.sources import private_env
from support.wire import COLOR

SAMPLES = {"16": (16, 2), "24": (24, 4), "24_3": (24, 3), "32": (32, 4)}
FIFO = "[audio]\ninput = sound\n"
HEARD = plain("#f00") + plain("#0f0", "priority = 1",
                              "when = {audio.left} > -7 and {audio.left} < -5")


def tone(hertz, *levels, rate=44100, bits="16"):
    """A fifth of a second, with a level in dBFS for each channel. `hertz` is a multiple of 5."""
    width, size = SAMPLES[bits]
    peaks = [10 ** (level / 20) * 2 ** (width - 1) for level in levels]
    return b"".join(
        round(peak * math.sin(2 * math.pi * hertz * n / rate)).to_bytes(size, "little", signed=True)
        for n in range(rate // 5) for peak in peaks)


@contextlib.contextmanager
def playing(path, sound):
    """Repeats it at its own pace, in pieces that split samples."""
    if not path.exists():
        os.mkfifo(path)
    fd, stop = os.open(path, os.O_RDWR | os.O_NONBLOCK), threading.Event()

    def play():
        start, sent = time.monotonic(), 0
        while not stop.wait(0.02):
            due = int((time.monotonic() - start) * 5 * len(sound))
            with contextlib.suppress(BlockingIOError):
                while sent < due:
                    sent += os.write(fd, sound[sent % len(sound):][:due - sent])

    player = threading.Thread(target=play)
    player.start()
    try:
        yield
    finally:
        stop.set()
        player.join()
        os.close(fd)


def listen(folder, sound, keys=""):
    (folder / "a.conf").write_text(FIFO + keys)
    with playing(folder / "sound", sound):
        return json.loads(run(OLED_PAGES, "--values", folder / "a.conf",
                              env=private_env(folder)).stdout)


def band_of(hertz, bands=32):
    return int(bands * math.log(hertz / 40, 400))


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


@pytest.mark.parametrize("rate, bits, levels, hertz", [
    (44100, "16", (-6, -20), 1000), (48000, "24", (-6, -6), 45), (96000, "24_3", (-30, -6), 14500),
    (192000, "32", (-6, -6), 55), (22050, "16", (-6,), 2700), (44100, "16", (-40, -40), 65),
])
def test_a_sine_reads_its_level_and_lights_its_own_band(folder, rate, bits, levels, hertz):
    values = listen(folder, tone(hertz, *levels, rate=rate, bits=bits),
                    f"format = {rate}:{bits}:{len(levels)}\n")
    assert [values["audio.left"], values["audio.right"]] == pytest.approx(
        [levels[0], levels[-1]], abs=0.4)
    bars, own = values["audio.spectrum"], band_of(hertz)
    assert len(bars) == 32 and bars[own] == max(bars) > 80
    assert all(bar < 50 for band, bar in enumerate(bars) if abs(band - own) > 1), bars


def test_an_input_that_cannot_be_read_is_not_silence(folder):
    (folder / "a.conf").write_text(FIFO)
    assert run(OLED_PAGES, "--print", '{default(audio.left, "none")}', folder / "a.conf",
               env=private_env(folder)).stdout == "none\n"


def test_a_writer_may_stop_restart_and_replace_its_fifo(daemon, folder):
    sound = tone(1000, -6, -6)
    with running(daemon, folder, FIFO + HEARD):
        logs(folder, "cannot read")
        for replace in False, True, False:
            with playing(folder / "sound", sound):
                shows(daemon, LIME)
            shows(daemon, RED)
            if replace:
                (folder / "sound").unlink()


def test_in_silence_the_bars_fall_and_nothing_is_drawn(daemon, folder):
    def dark():
        return not daemon.screenshot().getbbox()

    with running(daemon, folder, FIFO + "[bars]\nvalue = {audio.spectrum}\npeak = 100ms\n"):
        with playing(folder / "sound", tone(1000, -6, -6)):
            wait_for(lambda: not dark(), "a bar")
        with playing(folder / "sound", bytes(35280)):
            wait_for(dark, "the bars to fall")
            time.sleep(0.2)  # for the last frame to be sent
            frames = daemon.json("status")["frames"]
            time.sleep(0.3)
            assert daemon.json("status")["frames"] == frames


def test_old_sound_is_dropped(folder):
    """Two seconds of a loud tone come at once, before a quiet one."""
    (folder / "burst").write_bytes(tone(1000, -1, -1) * 10)
    (folder / "tone").write_bytes(tone(1000, -60, -60))
    (folder / "a.conf").write_text(
        '[audio]\ncommand = cd "$PAGE_DIR"; cat burst; while cat tone; do sleep 0.1; done\n')
    assert float(run(OLED_PAGES, "--print", "{audio.left}", folder / "a.conf",
                     env=private_env(folder)).stdout) < -10


def test_a_fifo_that_no_page_shows_does_not_hold_its_writer_up(daemon, folder):
    os.mkfifo(folder / "sound")
    with running(daemon, folder, FIFO + plain("#f00")):
        run("dd", "if=/dev/zero", f"of={folder}/sound", "bs=100k", "count=4")


def test_a_preview_leaves_the_fifo_alone_if_its_values_are_set(folder):
    (folder / "a.conf").write_text(FIFO + "[bars]\nvalue = {audio.spectrum}\n")
    assert not preview(folder, "--set", "audio.spectrum=[1, 2]", folder / "a.conf")[1]


def test_a_command_is_started_again(daemon, folder):
    (folder / "tone").write_bytes(tone(1000, -6, -6))
    with running(daemon, folder, '[audio]\ncommand = cd "$PAGE_DIR"; test -e go || exit 3; '
                 "while cat tone; do sleep 0.1; done\n" + HEARD):
        logs(folder, "ended with status 3")
        (folder / "go").touch()
        shows(daemon, LIME)


@pytest.mark.parametrize("text, message", [
    ("[audio]\nbands = 8\n", "needs either"),
    (FIFO + "format = 44100:8:2\n", "RATE:BITS:CHANNELS"),
    (FIFO + "format = 384000:16:2\n", "RATE:BITS:CHANNELS"),
    (FIFO + FIFO + "bands = 8\n", "differs"),
    ("[bars]\nvalue = {audio.spectrum}\n", "needs an [audio] section"),
    (FIFO + FIFO + "[text]\nvalue = {audio.spectrum.0}\n", ""),
])
def test_checking(folder, text, message):
    (folder / "a.conf").write_text(text)
    said = subprocess.run([OLED_PAGES, "--check", folder / "a.conf"], env=private_env(folder),
                          capture_output=True, text=True, check=False).stderr
    assert message in said and bool(message) == bool(said)
