"""oled-pages: its cost beside the scripts that it replaces, and its memory over a week."""

import glob
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from PIL import Image

from tests.standin.standin import Board

from .bus_time import luma_events
from .programs import BUILD, Daemon, own_cpu_time, panel_file, temporary_board
from .report import Result, print_table
from .scenes import Selection, Setup

ROOT = Path(__file__).resolve().parent.parent
STOCK = ROOT / "conf/pages"
# Not the players' files, which would poll whatever listens on their servers' ports.
WEEK_PAGES = ["clock", "disks", "network", "now-playing", "status"]
SMALL = Setup("ssd1306-i2c", "ssd1306-128x64", "ssd1306-128x64", "i2c", 400_000, "")
SETTLE_SECONDS, WATCH_SECONDS = 5, 60
MIN_FRAMES = 0.9 * WATCH_SECONDS
USUAL, LEAN = "A script that runs commands", "A script that reads /proc"

DAY = 86_400
SPEED = 4000  # simulated seconds in a real one
MAX_GROWTH = 256_000
BUSY_PAGE = """
[source weather]
file = {folder}/weather.json
format = json

[source count]
command = echo $$
every = 10min
timeout = 1h

[source broken]
command = exit 1
every = 1h

[text]
value = {{weather.town}} {{count}} {{broken}} {{time:%T}} {{net.in}}

[graph]
value = {{weather.degrees}}
"""


@contextmanager
def running(command: list[str | Path], env: dict[str, str]) -> Iterator[int]:
    with tempfile.TemporaryFile("w+") as log, subprocess.Popen(
            command, env={**os.environ, **env}, cwd=ROOT, stdout=log, stderr=log) as process:
        try:
            yield process.pid
            if process.poll() is not None:
                log.seek(0)
                sys.exit(f"{command[0]} ended early:\n{log.read()}")
        finally:
            process.terminate()


@contextmanager
def pages_running(board: Board, daemon: Daemon, *files: Path, build: Path = BUILD,
                  **env: str) -> Iterator[int]:
    with running([build / "client/pages/oled-pages", "--socket", daemon.socket, *files],
                 {"MPD_HOST": str(board.folder / "no-mpd"),
                  "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={board.folder}/no-bus",
                  "LD_LIBRARY_PATH": str(build / "client/lib"), **env}) as pid:
        yield pid


def cpu_time(pid: int) -> float:
    """Milliseconds, with those of the children that have ended."""
    children = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[13:15]
    return own_cpu_time(pid) / 1000 + 1000 * sum(map(int, children)) / os.sysconf("SC_CLK_TCK")


def resident_bytes(pid: int) -> int:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")


def _start_script(stack: ExitStack, name: str) -> int:
    board = stack.enter_context(temporary_board(log=False))
    return stack.enter_context(running([sys.executable, "-m", f"bench.status.{name}"], board.env))


def _start_status(stack: ExitStack, checkout: Path, build: Path,
                  setup: Setup = SMALL) -> tuple[int, Daemon]:
    board = stack.enter_context(temporary_board(log=False))
    daemon = stack.enter_context(Daemon(board, panel_file(setup, 60), build=build))
    page = checkout / "conf/pages/status.conf"
    return stack.enter_context(pages_running(board, daemon, page, build=build)), daemon


def _watch_status() -> tuple[dict[str, float], dict[str, float]]:
    """Milliseconds of CPU a second, and megabytes. All run at once, and so see the same figures."""
    versions = {"": (ROOT, BUILD)}
    if baseline := os.environ.get("OLEDD_BASELINE"):
        versions["baseline "] = Path(baseline).resolve(), Path(baseline).resolve() / "build"
    with ExitStack() as stack:
        stack.enter_context(running([sys.executable, "-m", "bench.status.activity"], {}))
        pids = {USUAL: _start_script(stack, "with_commands"), LEAN: _start_script(stack, "lean")}
        daemons = []
        for label, folders in versions.items():
            pids[f"{label}oled-pages"], daemon = _start_status(stack, *folders)
            pids[f"{label}oledd"] = daemon.process.pid
            daemons.append(daemon)
        time.sleep(SETTLE_SECONDS + (0.5 - time.time()) % 1)
        frames = [daemon.frames_sent() for daemon in daemons]
        before = {name: cpu_time(pid) for name, pid in pids.items()}
        time.sleep(WATCH_SECONDS)
        cpu = {name: (cpu_time(pid) - before[name]) / WATCH_SECONDS for name, pid in pids.items()}
        sent = min(daemon.frames_sent() - count for daemon, count in zip(daemons, frames))
        if sent < MIN_FRAMES:
            sys.exit(f"the status page changed only {sent} times in {WATCH_SECONDS} s; "
                     "is the machine too busy for its CPU figure to vary?")
        memory = {name: resident_bytes(pid) / 1e6 for name, pid in pids.items()}
    return cpu, memory


def cost(_: Selection) -> list[Result]:
    cpu, memory = _watch_status()
    print_table("A status screen on I2C, with figures that change every second",
                ["Program", "CPU, ms a second", "Resident, MB"], labels=1,
                rows=[[name, f"{cpu[name]:.2f}", f"{memory[name]:.1f}"] for name in cpu])
    total = cpu["oled-pages"] + cpu["oledd"]
    results = [
        Result("Status page with the daemon, beside a script that runs commands",
               f"{cpu[USUAL] / total:.0f} times less CPU", "50 times", cpu[USUAL] > 50 * total),
        Result("The same, beside a script that reads /proc",
               f"{cpu[LEAN] / total:.1f} times less CPU", "2 times", cpu[LEAN] > 2 * total),
        Result("Memory of oled-pages", f"{memory['oled-pages']:.1f} MB resident", "under 6 MB",
               memory["oled-pages"] < 6),
    ]
    if "baseline oledd" in cpu:
        ratio = total / (cpu["baseline oled-pages"] + cpu["baseline oledd"])
        results.append(Result("Status page with the daemon, beside the baseline's",
                              f"{ratio:.2f} times its CPU", "at most 1", ratio <= 1))
    return results


def lcd_bytes(selection: Selection) -> list[Result]:
    """luma.lcd is given the page's picture once a second, if it has changed."""
    films: dict[Setup, list[Image.Image]] = {setup: [] for setup in selection.setups}
    counts: dict[Setup, list[int]] = {setup: [] for setup in films}
    with ExitStack() as stack:
        stack.enter_context(running([sys.executable, "-m", "bench.status.activity"], {}))
        daemons = {setup: _start_status(stack, ROOT, BUILD, setup)[1] for setup in films}
        time.sleep(SETTLE_SECONDS)
        for _ in range(WATCH_SECONDS + 1):
            time.sleep((0.5 - time.time()) % 1)
            for setup, daemon in daemons.items():
                with daemon.connect() as connection:
                    counts[setup].append(connection.panel().bytes)
                    if (picture := connection.screenshot().image()) not in films[setup][-1:]:
                        films[setup].append(picture)
    results = []
    for setup, film in films.items():
        ours = (counts[setup][-1] - counts[setup][0]) / WATCH_SECONDS
        luma = sum(len(event.data) for event in luma_events(setup, "status", film)
                   if event.kind == "spi") / WATCH_SECONDS
        results.append(Result(f"Status page, {setup.name}",
                              f"{ours:.0f} bytes a second; luma.lcd {luma:.0f}, or"
                              f" {luma / ours:.1f} times that", "over 30 times", luma > 30 * ours))
    return results


def _write_weather(folder: Path, number: int) -> None:
    (folder / "new").write_text(json.dumps({"town": f"Town {number}", "degrees": number % 100}))
    (folder / "new").rename(folder / "weather.json")


def week(_: Selection) -> list[Result]:
    library = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")
    if not library:
        sys.exit("the part 'week' needs the package libfaketime")
    days = []
    with temporary_board(log=False) as board, Daemon(board, panel_file(SMALL, 60)) as daemon:
        page, text = board.folder / "busy.conf", BUSY_PAGE.format(folder=board.folder)
        page.write_text(text)
        _write_weather(board.folder, 0)
        with pages_running(board, daemon, *(STOCK / f"{name}.conf" for name in WEEK_PAGES), page,
                           LD_PRELOAD=library[0], FAKETIME=f"+0 x{SPEED}") as pid:
            for day in range(7):
                descriptors = []
                for ten_minutes in range(DAY // 600):
                    _write_weather(board.folder, day * DAY + ten_minutes)
                    if ten_minutes % 36 == 0:
                        page.write_text(f"{text}label = {day} {ten_minutes}\n")
                    time.sleep(600 / SPEED)
                    descriptors.append(len(os.listdir(f"/proc/{pid}/fd")))
                days.append((resident_bytes(pid), min(descriptors[1:]), cpu_time(pid)))
    print_table("A simulated week", ["Day", "Resident, KB", "Descriptors", "CPU, ms"],
                labels=1, rows=[[str(day), memory / 1000, count, cpu]
                                for day, (memory, count, cpu) in enumerate(days, 1)])
    (early, early_count), (late, count) = days[0][:2], days[-1][:2]
    return [Result("oled-pages, from the first day of a simulated week to the last",
                   f"{early / 1e6:.2f} to {late / 1e6:.2f} MB;"
                   f" {early_count} to {count} descriptors",
                   "flat", late - early <= MAX_GROWTH and count <= early_count)]
