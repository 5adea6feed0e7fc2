"""Runs the built oledd and oledctl as a user would, on a private socket."""

import json
import os
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[3]
BUILD = (ROOT / os.environ.get("OLEDD_BUILD", "build")).resolve()
OLEDD = BUILD / "daemon/oledd"
OLEDCTL = BUILD / "client/oledctl/oledctl"
OLED_PAGES = BUILD / "client/pages/oled-pages"
LIBOLED = BUILD / "client/lib/liboled.so.1"

DEADLINE = 60  # seconds; only a failing test waits this long
GLASS_SIZES = ["nhd-25664", "nhd-2.7-12864", "nhd-2.23-12832", "nhd-0.95-9664"]


def wait_for(condition, what="the condition", deadline=DEADLINE):
    """Returns the first true value of condition()."""
    end = time.monotonic() + deadline
    while not (value := condition()):
        assert time.monotonic() < end, f"timed out waiting for {what}"
        time.sleep(0.01)
    return value


def not_installed(name):
    """Skips the test. CI installs everything, so there it fails."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is not installed")


def program(name):
    """The path of a server or a tool that the test needs."""
    return shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin:/sbin") or not_installed(name)


def run(*command, status=0, input=b"", **options):
    """Runs a command, checks its exit status unless that is None, and decodes its output."""
    result = subprocess.run(
        [word if isinstance(word, bytes) else str(word) for word in command],
        input=input.encode() if isinstance(input, str) else input,
        capture_output=True, timeout=DEADLINE, **options)
    result.stdout = result.stdout.decode(errors="surrogateescape")
    result.stderr = result.stderr.decode(errors="surrogateescape")
    assert status is None or result.returncode == status, (command, result.stderr)
    assert "Sanitizer" not in result.stderr and "runtime error" not in result.stderr, result.stderr
    return result


class Daemon:
    """`models` become virtual panels, and `panels` maps names to the text of panel files.

    `env` is added to the daemon's environment, and `args` to its command line.
    """

    def __init__(self, folder, models=(), panels=None, env=None, args=()):
        self.folder = Path(folder)
        self.socket = self.folder / "sock"
        self.state_dir = self.folder / "state"
        self.config_dir = self.folder / "conf"
        self.log_file = self.folder / "log"
        self.config_dir.mkdir(parents=True)
        for name, text in (panels or {}).items():
            self.write_panel(name, text)
        self.command = [OLEDD, "--config", self.config_dir, "--socket", self.socket,
                        "--state-dir", self.state_dir, *args]
        for model in models:
            self.command += ["--virtual", model]
        self.daemon_env = {**os.environ, **(env or {})}
        # For clients of this daemon.
        self.env = {**os.environ, "OLEDD_SOCKET": str(self.socket)}
        self.process = None

    def write_panel(self, name, text):
        (self.config_dir / f"{name}.conf").write_text(text)

    def start(self):
        with self.log_file.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=self.daemon_env)
        wait_for(self._listening, "the daemon's socket")
        return self

    def _listening(self):
        assert self.process.poll() is None, self.log()
        with socket.socket(socket.AF_UNIX) as probe:
            return probe.connect_ex(str(self.socket)) == 0

    def stop(self):
        """Ends it with SIGTERM, and checks that it was alive and left cleanly."""
        process, self.process = self.process, None
        if process:
            process.terminate()
            try:
                assert process.wait(DEADLINE) == 0, self.log()
            finally:
                process.kill()
            assert "Sanitizer" not in self.log() and "runtime error" not in self.log(), self.log()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process = None

    def reload(self):
        """Sends SIGHUP, and waits until the daemon has applied or refused the files."""
        self.ctl("list")
        before = self.log().count("reloaded")
        self.process.send_signal(signal.SIGHUP)
        wait_for(lambda: self.log().count("reloaded") > before, "the reload")

    def log(self):
        return self.log_file.read_text(errors="replace")

    def ctl(self, *args, panel=None, **options):
        """Runs oledctl; `options` are those of run()."""
        options.setdefault("env", self.env)
        return run(OLEDCTL, *(["--panel", panel] if panel else []), *args, **options)

    def json(self, *args, panel=None):
        return json.loads(self.ctl(*args, "--json", panel=panel).stdout)

    def screenshot(self, *args, panel=None):
        path = self.folder / "screenshot.png"
        self.ctl("screenshot", path, *args, panel=panel)
        with Image.open(path) as image:
            return image.convert("RGB")
