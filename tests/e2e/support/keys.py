"""What the tests of keys, menus and backdrops share."""

import contextlib
import struct
import subprocess
import time
from pathlib import Path

from support.cli import lit, running
from support.harness import DEADLINE, wait_for
from support.raw import EVENT, MAGIC, Client

HIDDEN, BACKDROP, KEYS = 4, 8, 16
NAMES = "up down left right select back a b c cw ccw".split()
ACTIONS = ["press", "hold", "release"]
KEY_EVENT = 5


class Listener(Client):
    """A client of version 2 that collects its keys, as "up press"."""

    def __init__(self, daemon):
        self.keys = []
        super().__init__(daemon, hello=False)
        self.call("hello", MAGIC, 2)

    def receive(self):
        answer = super().receive()
        if answer and (answer.kind, answer.opcode) == (EVENT, KEY_EVENT):
            _, key, action = struct.unpack("<III", answer.body)
            self.keys.append(f"{NAMES[key]} {ACTIONS[action]}")
        return answer

    def listen(self, flags=0, **options):
        self.fill(1, 0x404040, flags=KEYS | flags, **options)
        return self

    def take(self, count=0):
        """All that have come, once there are at least `count`."""
        while len(self.keys) < count:
            assert self.receive()
        self.call("sync")
        keys, self.keys = self.keys, []
        return keys


def wait_until_shown(daemon):
    """A layer is listed from its commit, and a screenshot has it only after the bus has."""
    with contextlib.closing(Client(daemon)) as client:
        client.call("wait-shown", "")


def click(key):
    return [f"{key} press", f"{key} release"]


@contextlib.contextmanager
def asking(daemon, *args, input=None):
    """An oledctl command in the background, once its layer shows."""
    with running(daemon, *args, stdout=subprocess.PIPE) as process:
        if input is not None:
            process.stdin.write(input)
            process.stdin.close()
            process.stdin = None
        wait_for(lambda: any(layer["name"] == args[0] for layer in daemon.json("layers")))
        wait_until_shown(daemon)
        yield process


def outcome(process):
    output, _ = process.communicate(timeout=DEADLINE)
    return process.returncode, output


def wait_until_idle(daemon):
    """Until none of its threads has woken for half a second."""
    def wake_ups():
        return [line for task in Path(f"/proc/{daemon.process.pid}/task").glob("*/status")
                for line in task.read_text().splitlines() if "ctxt_switches" in line]

    def is_idle():
        before = wake_ups()
        time.sleep(0.5)
        return wake_ups() == before

    # ThreadSanitizer has a thread of its own that never rests.
    if "libtsan" not in Path(f"/proc/{daemon.process.pid}/maps").read_text():
        wait_for(is_idle, "the daemon to rest")


def press(daemon, keys):
    for key in keys.split():
        daemon.ctl("press", key)


def marked_rows(picture):
    """The mark is the only thing that lights the second column."""
    return sorted(y for x, y in lit(picture) if x == 1)
