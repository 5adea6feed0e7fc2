"""What liboled tells a user who cannot reach the daemon works as typed."""

import contextlib
import grp
import os
import pwd
import re
import socket
import struct
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.binding import import_oled
from support.harness import OLEDCTL, OLEDD, run, wait_for

oled = import_oled()
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="acts as another user, which needs root")
NOBODY = pwd.getpwnam("nobody")
NO_GROUP = 54321


@pytest.mark.parametrize("name", ["sock", "it's a $ock"])
def test_the_command_starts_a_daemon_at_that_path_in_a_bare_login(folder, name):
    env = {key: value for key, value in os.environ.items() if key != "XDG_RUNTIME_DIR"}
    env["PATH"] = f"{OLEDD.parent}:{env['PATH']}"
    client = [OLEDCTL, "--socket", folder / name, "list"]
    command = re.search("with: (oledd .*)", run(*client, status=1).stderr)[1]
    # These two keep the test away from the machine's own panels and state.
    command += f" --virtual nhd-25664 --state-dir {folder}"
    with subprocess.Popen(f"exec {command}", shell=True, env=env) as daemon:
        try:
            wait_for(lambda: run(*client, status=None).returncode == 0, "the daemon")
        finally:
            daemon.terminate()


@contextlib.contextmanager
def as_nobody(gid):
    groups = os.getgroups()
    os.setgroups([])
    os.setegid(gid)
    os.seteuid(NOBODY.pw_uid)
    try:
        yield
    finally:
        os.seteuid(0)
        os.setegid(0)
        os.setgroups(groups)


@needs_root
@pytest.mark.parametrize("owner, group, mode, own_group, advice", [
    (0, "daemon", 0o660, NO_GROUP, "'sudo usermod -aG daemon nobody', then log in again"),
    (0, None, 0o660, NO_GROUP, "after this login began. Log in again"),
    (0, None, 0o600, NOBODY.pw_gid, "oledctl doctor"),
    (0, "root", 0o660, NO_GROUP, "oledctl doctor"),
    (1, "daemon", 0o660, NO_GROUP, "oledctl doctor"),
])
def test_a_refusal_names_the_step_that_is_missing(daemon, owner, group, mode, own_group, advice):
    os.chown(daemon.socket, owner, grp.getgrnam(group).gr_gid if group else NOBODY.pw_gid)
    daemon.socket.chmod(mode)
    with as_nobody(own_group), pytest.raises(oled.Error) as refusal:
        oled.Connection(daemon.socket)
    assert advice in str(refusal.value)
    assert ("usermod" in str(refusal.value)) == ("usermod" in advice)


@pytest.mark.parametrize("version, refused", [(2, True), (3, False)])
def test_a_daemon_of_1_1_is_called_too_old_for_a_polyline(folder, version, refused):
    def answer_two_requests():
        with listener.accept()[0] as connection:
            for body in struct.pack("<I", version), b"":
                _, opcode, _, serial = struct.unpack_from("<IHHI", connection.recv(4096))
                connection.sendall(struct.pack("<IHHI", 12 + len(body), opcode, 1, serial) + body)
            while connection.recv(4096):
                pass

    with socket.socket(socket.AF_UNIX) as listener, ThreadPoolExecutor() as pool:
        listener.bind(str(folder / "old"))
        listener.listen()
        pool.submit(answer_two_requests)
        with oled.connect(folder / "old") as connection:
            layer = connection.layer()
            with (pytest.raises(oled.Error, match="too old for polylines. Upgrade it")
                  if refused else contextlib.nullcontext()):
                layer.polyline([(0, 0), (9, 9)])
