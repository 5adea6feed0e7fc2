"""A status screen as a careful programmer writes it, with no child process."""

import os
import socket
from contextlib import suppress
from pathlib import Path

from .screen import show_for_ever

SENSOR = Path("/sys/class/thermal/thermal_zone0/temp")
last_ticks = [0, 0]
peer = socket.socket(type=socket.SOCK_DGRAM)
peer.bind(("127.0.0.1", 0))
PEER = peer.getsockname()


def address() -> str:
    """Connecting only chooses a route and sends nothing. Loopback costs what any address does."""
    with socket.socket(type=socket.SOCK_DGRAM) as probe, suppress(OSError):
        probe.connect(PEER)
        return str(probe.getsockname()[0])
    return "-"


def cpu_percent() -> float:
    with open("/proc/stat") as file:
        ticks = [int(word) for word in file.readline().split()[1:9]]
    now = [ticks[3] + ticks[4], sum(ticks)]
    idle, total = (new - old for new, old in zip(now, last_ticks))
    last_ticks[:] = now
    return 100 - 100 * idle / max(total, 1)


def figures() -> list[str]:
    with open("/proc/meminfo") as file:
        total, _, available = (int(file.readline().split()[1]) for _ in range(3))
    disk = os.statvfs("/")
    degrees = f"{int(SENSOR.read_text()) / 1000:.0f} C" if SENSOR.exists() else ""
    return [
        socket.gethostname(),
        address(),
        f"CPU {cpu_percent():.0f} % {degrees}",
        f"Memory {(total - available) // 1024} of {total // 1024} MB",
        f"Disk {100 - 100 * disk.f_bavail // disk.f_blocks} %",
    ]


show_for_ever(figures)
