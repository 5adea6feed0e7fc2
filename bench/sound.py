"""The stock pages spectrum and vu, beside cava with no screen."""

import contextlib
import math
import os
import random
import signal
import statistics
import struct
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from .pages import SMALL, STOCK, cpu_time, pages_running
from .programs import Daemon, panel_file, temporary_board
from .report import Result, print_table
from .scenes import WIDE, Selection, Setup

RATE, PIECE = 44100, 4096  # MPD writes so many bytes at a time
SETTLE_SECONDS, WATCH_SECONDS = 3, 20
TURNS, RESUME_SECONDS, TURN_SECONDS = 30, 0.25, 0.75
PAGES = "spectrum", "vu"
FRAME_RATE = 30
CAVA = """[general]
bars = 32
framerate = {rate}
[input]
method = fifo
source = {fifo}
[output]
method = raw
channels = {channels}
"""
CAVA_DEFAULTS = 60, "stereo"
CAVA_SETTINGS = [CAVA_DEFAULTS, (30, "stereo"), (30, "mono")]


def _music() -> bytes:
    """Four seconds of drums and changing chords, which keep every bar and needle moving."""
    dice, sound = random.Random(1), bytearray()
    for _ in range(16):
        notes = [2 * math.pi * 40 * 2 ** dice.uniform(0, 7) / RATE for _ in range(6)]
        loudness = dice.uniform(1000, 4000)
        for n in range(RATE // 4):
            chord = sum(math.sin(note * n) for note in notes) * math.exp(-n / 8000)
            drum = 3 * dice.uniform(-1, 1) * math.exp(-n / 2000)
            sound += struct.pack("<2h", int(loudness * (chord + drum) * 0.9),
                                 int(loudness * (chord - drum) * 0.7))
    return bytes(sound[:len(sound) // PIECE * PIECE])


def _play(sound: bytes, outputs: list[int], stop: threading.Event) -> None:
    start, sent = time.monotonic(), 0
    while not stop.wait(start + sent / (4 * RATE) - time.monotonic()):
        for output in outputs:
            with contextlib.suppress(BlockingIOError):
                os.write(output, sound[sent % len(sound):][:PIECE])
        sent += PIECE


def _make_fifo(stack: ExitStack, path: Path, outputs: list[int]) -> Path:
    os.mkfifo(path)
    outputs.append(os.open(path, os.O_RDWR | os.O_NONBLOCK))
    stack.callback(os.close, outputs[-1])
    return path


def _start_page(stack: ExitStack, page: str, setup: Setup,
                outputs: list[int]) -> tuple[int, Daemon]:
    board = stack.enter_context(temporary_board(log=False))
    daemon = stack.enter_context(Daemon(board, panel_file(setup, 60)))
    if setup.bus == "i2c":
        board.bind("i2c-1", wire_time=True)
    audio = board.folder / "audio.conf"
    audio.write_text(f"[audio]\ninput = {_make_fifo(stack, board.folder / 'fifo', outputs)}\n")
    return stack.enter_context(pages_running(board, daemon, audio, STOCK / f"{page}.conf")), daemon


def _start_cava(stack: ExitStack, outputs: list[int], rate: int, channels: str) -> int:
    folder = stack.enter_context(temporary_board(log=False)).folder
    (folder / "cava").write_text(CAVA.format(
        rate=rate, channels=channels, fifo=_make_fifo(stack, folder / "fifo", outputs)))
    cava = stack.enter_context(subprocess.Popen(
        ["cava", "-p", folder / "cava"], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
        env={**os.environ, "HOME": str(folder)}))
    stack.callback(lambda: cava.kill() if cava.poll() is None else sys.exit("cava ended early"))
    return cava.pid


@contextlib.contextmanager
def _playing(outputs: list[int]) -> Iterator[None]:
    stop = threading.Event()
    player = threading.Thread(target=_play, args=(_music(), outputs, stop))
    player.start()
    try:
        time.sleep(SETTLE_SECONDS)
        yield
    finally:
        stop.set()
        player.join()


def _take_turn(pid: int, daemon: Daemon | None) -> list[float]:
    """Its CPU time, the daemon's and the frames, each in a second."""
    os.kill(pid, signal.SIGCONT)
    time.sleep(RESUME_SECONDS)
    frames, start = daemon.frames_sent() if daemon else 0, time.monotonic()
    pids = [pid, daemon.process.pid] if daemon else [pid]
    before = [cpu_time(each) for each in pids]
    time.sleep(TURN_SECONDS)
    used = [cpu_time(each) - then for each, then in zip(pids, before)]
    used += [daemon.frames_sent() - frames] if daemon else []
    seconds = time.monotonic() - start
    os.kill(pid, signal.SIGSTOP)
    return [amount / seconds for amount in used]


def _cpu_times() -> list[list[float]]:
    """Programs that run at once keep the caches warm for each other, so these take turns."""
    outputs: list[int] = []
    with ExitStack() as stack:
        runs: list[tuple[int, Daemon | None]] = [
            *(_start_page(stack, page, WIDE, outputs) for page in PAGES),
            *((_start_cava(stack, outputs, *settings), None) for settings in CAVA_SETTINGS)]
        stack.enter_context(_playing(outputs))
        for pid, _ in runs:
            os.kill(pid, signal.SIGSTOP)
            stack.callback(os.kill, pid, signal.SIGCONT)
        turns = [[_take_turn(*run) for run in runs] for _ in range(TURNS)]
    return [[statistics.mean(column) for column in zip(*own)] for own in zip(*turns)]


def _frame_rates_on_i2c() -> list[float]:
    outputs: list[int] = []
    with ExitStack() as stack:
        daemons = [_start_page(stack, page, SMALL, outputs)[1] for page in PAGES]
        stack.enter_context(_playing(outputs))
        before, start = [daemon.frames_sent() for daemon in daemons], time.monotonic()
        time.sleep(WATCH_SECONDS)
        rates = [(daemon.frames_sent() - frames) / (time.monotonic() - start)
                 for daemon, frames in zip(daemons, before)]
    return rates


def cost(_: Selection) -> list[Result]:
    spectrum, vu, *cavas = _cpu_times()
    print_table("Sound on 256x64, in ms of CPU a second",
                ["Page", "oled-pages", "oledd", "Frames/s"], labels=1,
                rows=[[page, *(f"{rate:.1f}" for rate in row)]
                      for page, row in zip(PAGES, (spectrum, vu))])
    print_table("cava with no screen", ["Frames/s", "Channels", "ms of CPU a second"], labels=2,
                rows=[[str(rate), channels, f"{cpu:.1f}"]
                      for (rate, channels), [cpu] in zip(CAVA_SETTINGS, cavas)])
    own, daemon, frames = spectrum
    [cava] = cavas[CAVA_SETTINGS.index(CAVA_DEFAULTS)]
    return [Result("The spectrum page on 256x64 with the daemon, beside cava alone",
                   f"{own + daemon:.1f} ms a second, at {frames:.0f} frames",
                   f"under {cava:.1f}, with cava's defaults",
                   own + daemon < cava and round(frames) >= FRAME_RATE),
            *(Result(f"The {page} page on 128x64 at 400 kHz", f"{rate:.1f} frames a second",
                     f"at least {FRAME_RATE}", rate >= FRAME_RATE)
              for page, rate in zip(PAGES, _frame_rates_on_i2c()))]
