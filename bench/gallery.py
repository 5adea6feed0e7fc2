"""The cost of the gallery's builds, each with its real sources and on its own kind of panel."""

import socket
import subprocess
import sys
import time
from contextlib import ExitStack

from .pages import (ROOT, SETTLE_SECONDS, SMALL, WATCH_SECONDS, cpu_time, pages_running,
                    resident_bytes, running)
from .programs import Daemon, panel_file, temporary_board
from .report import Result, print_table
from .scenes import SETUPS, Selection, Setup

EXAMPLES = ROOT / "examples"
PANELS = {
    "nas": SMALL,
    "departures": SETUPS["ssd1322-256x64"],
    "room": Setup("ssd1351", "ssd1351-128x128", "", "spi", 16_000_000, ""),
}
MESSAGE_SECONDS = 5


def _free_port() -> str:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return str(server.getsockname()[1])


def cost(_: Selection) -> list[Result]:
    web, broker = _free_port(), _free_port()
    programs, daemons = {}, {}
    with ExitStack() as stack:
        stack.enter_context(running(
            [sys.executable, "-m", "http.server", "-b", "127.0.0.1", "-d", EXAMPLES, web], {}))
        # With no file of settings, it listens only on loopback.
        stack.enter_context(running(["/usr/sbin/mosquitto", "-p", broker], {}))
        time.sleep(1)
        for name, setup in PANELS.items():
            board = stack.enter_context(temporary_board(log=False))
            daemons[name] = stack.enter_context(Daemon(board, panel_file(setup, 60)))
            page = board.folder / f"{name}.conf"
            page.write_text((EXAMPLES / page.name).read_text()
                            .replace("localhost:8000", f"127.0.0.1:{web}")
                            .replace("host = localhost", f"host = 127.0.0.1\nport = {broker}"))
            programs[name] = stack.enter_context(pages_running(
                board, daemons[name], page, STATE_DIRECTORY=str(board.folder), no_proxy="*"))
        time.sleep(SETTLE_SECONDS)
        pids = [*programs.values(), *(daemon.process.pid for daemon in daemons.values())]
        before = {pid: cpu_time(pid) for pid in pids}
        for number in range(WATCH_SECONDS // MESSAGE_SECONDS):
            subprocess.run(["mosquitto_pub", "-h", "127.0.0.1", "-p", broker,
                            "-t", "home/sensor/living_room/state", "-m", f"21.{number % 10}"],
                           check=True)
            time.sleep(MESSAGE_SECONDS)
        cpu = {pid: f"{(cpu_time(pid) - before[pid]) / WATCH_SECONDS:.2f}" for pid in pids}
        rows = [[name, f"{resident_bytes(pid) / 1e6:.1f}", cpu[pid], cpu[daemons[name].process.pid],
                 str(daemons[name].frames_sent())] for name, pid in programs.items()]
    print_table("The gallery's builds", ["Build", "oled-pages, MB", "oled-pages, ms a second",
                                         "oledd, ms a second", "Frames"], labels=1, rows=rows)
    return []
