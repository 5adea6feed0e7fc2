"""Runs oledd and luma on stand-in boards."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import oled
from PIL import Image

from tests.standin.standin import Board

from .scenes import FOLDER, Setup

BUILD = Path(os.environ["OLEDD_BUILD"])
START_DEADLINE = 30


@contextmanager
def temporary_board(log: bool = True) -> Iterator[Board]:
    """In memory where possible, as /run is, so that no figure depends on a disk."""
    memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="oledd-bench-", dir=memory) as folder:
        yield Board(Path(folder), BUILD, log)


def panel_file(setup: Setup, fps: int = 0, index: int = 0) -> str:
    """Panel `index` is on /dev/spidevINDEX.0. Settings that are not named keep their defaults."""
    bus = ("device = /dev/i2c-1" if setup.bus == "i2c" else
           f"device = /dev/spidev{index}.0\ndc = GPIO{24 + 2 * index}")
    scroll = "" if setup.hardware_scroll is None else f"hardware-scroll = {setup.hardware_scroll}\n"
    return (f"[panel]\nmodel = {setup.model}\nfps = {fps}\n{scroll}"
            f"[bus]\ntype = {setup.bus}\nspeed = {setup.clock}\n{bus}\n")


def check_picture(who: str, picture: Image.Image, expected: Image.Image) -> None:
    if picture.tobytes() != expected.tobytes():
        sys.exit(f"{who}: the final picture is wrong")


class Daemon:
    """oledd, with panels named 0, 1 and so on."""

    def __init__(self, board: Board, *panels: str, build: Path = BUILD) -> None:
        self.socket = board.folder / "sock"
        for index, text in enumerate(panels):
            board.write(f"conf/{index}.conf", text.encode())
        self.log = board.folder / "oledd.log"
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                [build / "daemon/oledd", "--config", board.folder / "conf", "--socket", self.socket,
                 "--state-dir", board.folder / "state"],
                env={**os.environ, **board.env}, stderr=log)

    def __enter__(self) -> "Daemon":
        deadline = time.monotonic() + START_DEADLINE
        while not self._ready():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                sys.exit(f"oledd did not start:\n{self.log.read_text()}")
            time.sleep(0.01)
        return self

    def __exit__(self, *exception: object) -> None:
        self.process.terminate()
        self.process.wait()

    def _ready(self) -> bool:
        try:
            with self.connect() as connection:
                return all(panel.state == "ok" for panel in connection.panels())
        except oled.Error:
            return False

    def connect(self) -> oled.Connection:
        return oled.connect(self.socket)

    def command(self, *arguments: str) -> list[str]:
        return [str(BUILD / "client/oledctl/oledctl"), "--socket", str(self.socket), *arguments]

    def stream(self, setup: Setup, raw: bytes, panel: int = 0) -> None:
        """From a file, so that this process does not compete for the CPU meanwhile."""
        with tempfile.TemporaryFile(dir=self.socket.parent) as file:
            file.write(raw)
            file.seek(0)
            subprocess.run(self.command("--panel", str(panel), "stream", "--format", setup.format),
                           stdin=file, check=True)

    def frames_sent(self) -> int:
        with self.connect() as connection:
            return connection.panel().frames

    def cpu_time(self) -> float:
        """Microseconds, user and system, of all its threads."""
        return own_cpu_time(self.process.pid)

    def resident_bytes(self) -> int:
        return 1024 * _status_field(Path(f"/proc/{self.process.pid}"), "VmRSS")

    def context_switches(self) -> int:
        return sum(_status_field(task, f"{kind}_ctxt_switches")
                   for task in Path(f"/proc/{self.process.pid}/task").iterdir()
                   for kind in ("voluntary", "nonvoluntary"))


def own_cpu_time(pid: int) -> float:
    """Microseconds, without those of its children."""
    return time.clock_gettime_ns(~pid << 3 | 2) / 1000  # as clock_getcpuclockid() makes it


def _status_field(task: Path, name: str) -> int:
    fields = dict(line.split(":", 1) for line in (task / "status").read_text().splitlines())
    return int(fields[name].split()[0])


def play_with_luma(board: Board, setup: Setup, frames: list[Image.Image]) -> tuple[int, int]:
    """When the first frame had been sent, and the CPU time of the others, in microseconds."""
    path, (width, height) = board.folder / "frames.ppm", frames[0].size
    pixels = b"".join(frame.tobytes() for frame in frames)
    Image.frombytes("RGB", (width, height * len(frames)), pixels).save(path)
    player = FOLDER.parent / "tests/standin/luma_player.py"
    output = subprocess.check_output(
        [sys.executable, player, setup.luma_model, setup.bus, str(setup.clock), path],
        env={**os.environ, **board.env})
    began, cpu_time = map(int, output.split())
    return began, cpu_time
