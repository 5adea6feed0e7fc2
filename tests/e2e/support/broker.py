"""A private mosquitto."""

import os
import pwd
import socket
import subprocess

from support.harness import program, run, wait_for
from support.sources import listens, private_env


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Broker:
    """Anyone may use its socket, which `section` names. `more` is for mosquitto.conf(5)."""

    def __init__(self, folder, more=""):
        self.folder, self.path, self.process = folder, folder / "mqtt.sock", None
        self.section = f"[mqtt]\nhost = {self.path}\n"
        (folder / "mosquitto.cfg").write_text(
            f"per_listener_settings true\nuser {pwd.getpwuid(os.getuid()).pw_name}\nlog_type all\n"
            f"listener 0 {self.path}\nallow_anonymous true\n{more}")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.kill()

    def start(self):
        self.path.unlink(missing_ok=True)
        with (self.folder / "mosquitto.log").open("w") as log:
            self.process = subprocess.Popen(
                [program("mosquitto"), "-c", self.folder / "mosquitto.cfg"], stderr=log)
        wait_for(lambda: " running" in self.log() and listens(self.path), "the broker")
        return self

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def log(self):
        return (self.folder / "mosquitto.log").read_text()

    def wait_for_subscription(self, topic):
        wait_for(lambda: f" 0 {topic}\n" in self.log(), f"a subscription to {topic}")

    def publish(self, topic, payload, retain=False):
        file = self.folder / "payload"
        file.write_bytes(payload if isinstance(payload, bytes) else payload.encode())
        run(program("mosquitto_pub"), "--unix", self.path, "-q", "1", "-t", topic,
            *(["-f", file] if payload else ["-n"]), *["-r"] * retain, env=private_env(self.folder))
