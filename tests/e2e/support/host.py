"""A system for setup to change, and a person who answers its questions."""

import os
import pty
import select
import subprocess

from support.harness import DEADLINE, OLEDCTL, run, wait_for
from support.wire import new_board

SSD1306, SH1106 = "ssd1306-128x64", "sh1106-128x64"
ON_I2C = ["--model", SSD1306, "--bus", "i2c", "--yes"]
SEEN = "What does the screen show?"


class Host:
    def __init__(self, folder, start_daemon):
        self.root, self.start_daemon = folder / "root", start_daemon
        self.board = new_board(folder)
        self.board.bind("i2c-1", address=0x3c)
        self.file = self.root / "etc/oledd/panel.conf"
        self.write("etc/group", "oled:x:990:\n")
        self.write("calls", "")
        for name in "usermod", "modprobe", "udevadm", "sudo":
            self.add_program(name)
        self.env = {**os.environ, **self.board.env, "OLEDCTL_ROOT": str(self.root), "SUDO_USER": ""}

    def write(self, path, text):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_bytes(text.encode())
        return self.root / path

    def add_program(self, name, then=""):
        script = f'#!/bin/sh\necho {name} "$@" >>{self.root}/calls\n{then}\n'
        self.write(f"usr/sbin/{name}", script).chmod(0o755)

    def calls(self):
        return (self.root / "calls").read_text()

    def serve(self):
        """Starts the system's daemon."""
        self.daemon = self.start_daemon(env=self.board.env)
        self.file.parent.symlink_to(self.daemon.config_dir)
        (self.root / "run").mkdir(exist_ok=True)
        (self.root / "run/oledd.sock").symlink_to(self.daemon.socket)
        return self.daemon

    def setup(self, *args, **options):
        return run(OLEDCTL, "setup", *args, env=self.env, **options)

    def doctor(self, *args, **options):
        env = {**self.env, "OLEDD_SOCKET": str(self.root / "run/oledd.sock")}
        return run(OLEDCTL, "doctor", *args, env=env, **options).stdout

    def card(self, model):
        reference = self.start_daemon(model)
        reference.ctl("test-card")
        return reference.screenshot()


class Person:
    """Answers setup through a terminal."""

    def __init__(self, host, *args):
        self.terminal, device = pty.openpty()
        self.process = subprocess.Popen([OLEDCTL, "setup", *args], env=host.env, stdin=device,
                                        stdout=device, stderr=device)
        self.device, self.unread = device, ""

    def read(self, text):
        def arrived():
            ended = self.process.poll() is not None
            while select.select([self.terminal], [], [], 0)[0]:
                self.unread += os.read(self.terminal, 65536).decode()
            assert text in self.unread or not ended, self.unread
            return text in self.unread

        wait_for(arrived, repr(text))
        before, _, self.unread = self.unread.partition(text)
        return before

    def type(self, answer):
        os.write(self.terminal, f"{answer}\n".encode())

    def answer(self, question, answer):
        self.read(question)
        self.type(answer)

    def leave(self):
        status = self.process.wait(DEADLINE)
        os.close(self.terminal)
        os.close(self.device)
        return status
