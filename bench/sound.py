"""The stock pages spectrum and vu, beside cava with no screen."""

import contextlib
import math
import os
import random
import struct
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from pathlib import Path

from .pages import SMALL, STOCK, cpu_time, pages_running
from .programs import Daemon, panel_file, temporary_board
from .report import Result, print_table
from .scenes import WIDE, Selection, Setup

RATE, PIECE = 44100, 4096  # MPD writes so many bytes at a time
SETTLE_SECONDS, WATCH_SECONDS = 3, 20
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


def _start_cava(stack: ExitStack, outputs: list[int], rate: int,
                channels: str) -> subprocess.Popen[bytes]:
    folder = stack.enter_context(temporary_board(log=False)).folder
    (folder / "cava").write_text(CAVA.format(
        rate=rate, channels=channels, fifo=_make_fifo(stack, folder / "fifo", outputs)))
    cava = stack.enter_context(subprocess.Popen(
        ["cava", "-p", folder / "cava"], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
        env={**os.environ, "HOME": str(folder)}))
    stack.callback(cava.kill)
    return cava


def cost(_: Selection) -> list[Result]:
    """All run at once, and hear the same sound."""
    outputs: list[int] = []
    stop = threading.Event()
    with ExitStack() as stack:
        runs = {(page, setup): _start_page(stack, page, setup, outputs)
                for setup in (WIDE, SMALL) for page in ("spectrum", "vu")}
        cavas = [_start_cava(stack, outputs, *settings) for settings in CAVA_SETTINGS]
        player = threading.Thread(target=_play, args=(_music(), outputs, stop))
        player.start()
        stack.callback(player.join)
        stack.callback(stop.set)

        def totals() -> list[list[float]]:
            return [[cpu_time(pid), daemon.cpu_time() / 1000, daemon.frames_sent()]
                    for pid, daemon in runs.values()] + [[cpu_time(c.pid) for c in cavas]]

        time.sleep(SETTLE_SECONDS)
        before, start = totals(), time.monotonic()
        time.sleep(WATCH_SECONDS)
        seconds = time.monotonic() - start
        *rates, cava_rates = [[(b - a) / seconds for a, b in zip(*pair)]
                              for pair in zip(before, totals())]
        if any(cava.poll() is not None for cava in cavas):
            sys.exit("cava ended early")
    print_table("Sound, in ms of CPU a second (on I2C, with the stand-in's wait for the wire)",
                ["Page", "Panel", "oled-pages", "oledd", "Frames/s"],
                labels=2, rows=[[page, setup.name, *(f"{rate:.1f}" for rate in row)]
                                for (page, setup), row in zip(runs, rates)])
    print_table("cava with no screen", ["Frames/s", "Channels", "ms of CPU a second"], labels=2,
                rows=[[str(rate), channels, f"{cpu:.1f}"]
                      for (rate, channels), cpu in zip(CAVA_SETTINGS, cava_rates)])
    results, cava_cpu = [], cava_rates[CAVA_SETTINGS.index(CAVA_DEFAULTS)]
    for (page, setup), (own, daemon_cpu, frames) in zip(runs, rates):
        if setup == WIDE:
            results.append(Result(
                f"The {page} page on 256x64 with the daemon, beside cava alone",
                f"{own + daemon_cpu:.1f} ms a second, at {frames:.0f} frames",
                f"under {cava_cpu:.1f}, with cava's defaults",
                own + daemon_cpu < cava_cpu and round(frames) >= FRAME_RATE))
        else:
            results.append(Result(f"The {page} page on 128x64 at 400 kHz",
                                  f"{frames:.1f} frames a second", f"at least {FRAME_RATE}",
                                  frames >= FRAME_RATE))
    return results
