"""Follows the values of oled-pages' sources, and runs the servers that they read."""

import contextlib
import json
import os
import socket
import subprocess
import threading

from support.harness import BUILD, DEADLINE, wait_for

PRINT_VALUES = BUILD / "tests/pages/sources/print-values"


def private_env(folder, **more):
    """No default address of a server is ever tried."""
    return {**os.environ, "MPD_HOST": str(folder / "mpd.sock"), "HOME": str(folder), **more}


def listens(path):
    with socket.socket(socket.AF_UNIX) as probe:
        return probe.connect_ex(str(path)) == 0


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


class Values:
    def __init__(self, folder, prefix=(), **env):
        self.log_file = folder / "values.log"
        self.history = [{}]
        with self.log_file.open("wb") as log:
            self.process = subprocess.Popen(
                [*prefix, PRINT_VALUES], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=log, cwd=folder, env=private_env(folder, **env))
        self.reader = threading.Thread(target=self._read)
        self.reader.start()

    def _read(self):
        for line in self.process.stdout:
            self.history.append(json.loads(line))

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()

    def stop(self):
        self.process.stdin.close()
        try:
            assert self.process.wait(DEADLINE) == 0, self.log()
        finally:
            self.process.kill()
            self.reader.join()
            self.process.stdout.close()
        assert not any("Sanitizer" in line or "runtime error" in line for line in self.log())

    def order(self, **order):
        self.process.stdin.write(json.dumps(order, default=str).encode() + b"\n")
        self.process.stdin.flush()

    def want(self, *names, **sources):
        """With no names, all of `sources` are wanted. Waits for every first answer."""
        self.declare(*names, **sources)
        names = {*(names or sources), "answered"}
        wait_for(lambda: set(self.history[-1]) == names and self["answered"], "the answers")

    def declare(self, *names, **sources):
        self.order(want=names or list(sources),
                   sources=[{"name": name, **keys} for name, keys in sources.items()])

    def __getitem__(self, name):
        return self.history[-1].get(name, ...)

    def becomes(self, name, value):
        wait_for(lambda: self[name] == value, f"{name} to be {value!r}")

    def log(self):
        return self.log_file.read_text().splitlines()
