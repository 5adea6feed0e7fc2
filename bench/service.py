"""What a running daemon costs and how soon it answers, with one 256x64 panel on SPI."""

import os
import subprocess
import time
from statistics import median, quantiles

import oled

from .programs import Daemon, panel_file, temporary_board
from .report import Result
from .scenes import WIDE, Selection

PANEL = panel_file(WIDE, fps=60)
SETTLE_SECONDS = 2
WATCH_SECONDS = 5
SAMPLES = 100
PAUSE = 0.025  # longer than a frame at 60 a second, so that the panel is idle again
LONG_LINE = "Now playing: The Well-Tempered Clavier, Book I: Prelude and Fugue No. 1 in C major"


def scrolling(_: Selection) -> list[Result]:
    with temporary_board(log=False) as board, Daemon(board, PANEL) as daemon:
        with daemon.connect() as connection, connection.layer() as layer:
            layer.scroll_text(LONG_LINE, style=oled.Style(size=24), speed=60, pause=0)
            layer.commit()
            time.sleep(SETTLE_SECONDS)
            frames, cpu, began = daemon.frames_sent(), daemon.cpu_time(), time.monotonic()
            time.sleep(WATCH_SECONDS)
            seconds = time.monotonic() - began
            share = (daemon.cpu_time() - cpu) / 1e6 / seconds
            rate = (daemon.frames_sent() - frames) / seconds
    return [Result("A full-width line scrolling",
                   f"{share:.2%} of a core at {rate:.1f} frames a second", "under 1% at 60",
                   share < 0.01 and rate >= 59)]


def latency(_: Selection) -> list[Result]:
    commits = []
    with temporary_board() as board, Daemon(board, PANEL) as daemon:
        with daemon.connect() as connection, connection.layer() as layer:
            layer.commit()
            for index in range(SAMPLES):
                layer.rectangle(2 * index, 20, 32, 24, fill=True,
                                color="black" if index % 2 else "white")
                time.sleep(PAUSE)
                commits.append(time.monotonic_ns() // 1000)
                layer.commit()
        sent = [event.time for event in board.events() if event.kind == "spi"]
    delays = [(next(t for t in sent if t >= commit) - commit) / 1000 for commit in commits]
    return [Result("Commit to first bus byte",
                   f"median {median(delays):.2f} ms; 90% within {quantiles(delays, n=10)[-1]:.2f}",
                   "median under 0.5 ms", median(delays) < 0.5)]


def idle(_: Selection) -> list[Result]:
    with temporary_board(log=False) as board, Daemon(board, PANEL) as daemon:
        subprocess.run(daemon.command("text", "Hello, world"), check=True)
        time.sleep(SETTLE_SECONDS)
        before = daemon.context_switches()
        time.sleep(WATCH_SECONDS)
        wakes, megabytes = daemon.context_switches() - before, daemon.resident_bytes() / 1e6
    return [
        Result("Idle", f"{wakes} wake-ups in {WATCH_SECONDS} s", "none", wakes == 0),
        Result("Memory, one panel showing text", f"{megabytes:.1f} MB resident", "under 12 MB",
               megabytes < 12),
    ]


def command_line(_: Selection) -> list[Result]:
    times = []
    with temporary_board(log=False) as board, Daemon(board, PANEL) as daemon:
        for index in range(SAMPLES):
            command = daemon.command("text", f"Hello, world {index}")
            time.sleep(PAUSE)
            began = time.perf_counter()
            status = os.waitpid(os.posix_spawn(command[0], command, os.environ), 0)[1]
            times.append(1000 * (time.perf_counter() - began))
            if status:
                raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    return [Result("`oledctl text`, whole process",
                   f"median {median(times):.1f} ms; the first {times[0]:.1f}", "under 10 ms",
                   median(times) < 10)]
