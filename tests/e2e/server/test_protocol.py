"""The protocol as docs/protocol.md states it, and the limits."""

import contextlib
import errno
import os
import re
import socket
import struct
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.harness import DEADLINE, ROOT, run, wait_for
from support.raw import (DONE, ERROR, KEPT, MAGIC, OPCODES, QUEUE, SHOWN, WHITE, Client, Refused,
                         message, text)

PAGE = (ROOT / "docs/protocol.md").read_text()
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="acts as other users, which needs root")


def refusal(client, *request):
    with pytest.raises(Refused) as caught:
        client.call(*request)
    return caught.value


def test_the_page_lists_every_opcode():
    header = (ROOT / "protocol/protocol.h").read_text()
    code = {name.lower().replace("_", "-"): int(number)
            for name, number in re.findall(r"OP_(\w+) = (\d+)", header)}
    page = {name: int(number) for number, name in re.findall(r"\| (\d+) \| ([a-z-]+) \|", PAGE)}
    assert code == page == OPCODES


def test_the_pages_example_shows_text(daemon):
    example = re.search(r"```python\n(.*?)```", PAGE, re.S)[1]
    run(sys.executable, "-c", example.replace("/run/oledd.sock", str(daemon.socket)))
    assert daemon.screenshot().getbbox()


def test_a_newer_client_is_told_the_version_and_may_add_fields(daemon):
    client = Client(daemon, hello=False)
    assert client.call("hello", MAGIC, 7, "a later field") == struct.pack("<I", 3)
    assert refusal(client, 999, 1, 2).code == errno.EOPNOTSUPP
    assert refusal(client, "screenshot", "", 1 << 20).code == errno.EINVAL
    assert refusal(client, "screenshot", "").code == errno.EBADMSG
    assert client.gray() == 0


@pytest.mark.parametrize("data, code", [
    (message("sync", serial=1), errno.EPROTO),
    (message("hello", 1234, 1, serial=1), errno.EPROTO),
    (b"GET / HTTP/1.1\r\n\r\n", errno.EMSGSIZE),
    (message("hello", MAGIC, 1) + struct.pack("<IHHI", 131073, 57, 0, 0), errno.EMSGSIZE),
], ids=["no hello", "wrong magic", "another protocol", "too large"])
def test_a_broken_stream_ends_that_client_only(daemon, data, code):
    other, client = Client(daemon), Client(daemon, hello=False)
    client.socket.sendall(data)
    assert Refused(client.receive().body).code == code
    assert client.receive() is None
    other.fill(1, WHITE)


def test_requests_may_arrive_a_byte_at_a_time_and_survive_their_sender(daemon):
    client = Client(daemon)
    for byte in (message("create-layer", 1, "", "a", 0, 0, 0, 0, KEPT)
                 + message("pixel", 1, 3, 2, WHITE) + message("commit", 1, SHOWN, serial=9)):
        client.socket.send(bytes([byte]))
    client.socket.shutdown(socket.SHUT_WR)
    assert client.receive()[1:3] == (DONE, 9)
    assert client.receive() is None
    assert daemon.screenshot().getbbox() == (3, 2, 4, 3)


def test_a_failed_request_cancels_its_frame_and_no_other(daemon):
    client = Client(daemon)
    client.fill(1, 0x888888)
    client.send("clear", 1, 0, 0, 9, 9, WHITE)
    client.send("move", 1, 50, 50)
    client.send("text", 1, 0, 0, 9, 9, WHITE, *text("x", font="No Such Font"))
    answer = client.receive()
    assert (answer.opcode, answer.kind, Refused(answer.body).layer) == (OPCODES["text"], ERROR, 1)
    assert "No Such Font" in refusal(client, "commit", 1, SHOWN).message

    client.send("pixel", 1, 1, 0, WHITE)
    client.call("commit", 1, SHOWN)
    assert (client.gray(0, 0), client.gray(1, 0)) == (0x88, 0xFF)


def test_each_limit_is_allowed_and_one_more_is_refused_by_name(daemon):
    client = Client(daemon)
    client.fill(1, 0)
    client.fill(2, 0, rect=(0, 0, 128, 2048))
    for limit, word, request in [
        (8192, "text", lambda n: ("measure-text", "", 99, 9, *text("x" * n))),
        (256, "font size", lambda n: ("measure-text", "", 0, 0, *text("x", size=n))),
        (8192, "x", lambda n: ("pixel", 1, n, 0, WHITE)),
        (256, "stroke", lambda n: ("line", 1, 0, 0, 5, 5, n, WHITE)),
        (1024, "points", lambda n: ("polygon", 1, 1, WHITE, bytes(8 * n))),
        (1024, "points", lambda n: ("polyline", 1, 1, WHITE, bytes(8 * n))),
        (64, "rows", lambda n: ("polygon", 2, 1, WHITE, b"".join(
            struct.pack("<ii", i, i % 2 * 2047) for i in range(n)))),
        (2048, "width", lambda n: ("create-layer", n, "", "", 0, 0, n, 1, 0)),
        (1024, "pixels", lambda n: ("create-layer", n, "", "", 0, 0, n, 1024, 0)),
        (63, "layer name", lambda n: ("create-layer", n, "", "x" * n, 0, 0, 1, 1, KEPT)),
    ]:
        client.call(*request(limit))
        error = refusal(client, *request(limit + 1))
        assert error.code == errno.ERANGE and word in error.message and "limit" in error.message


def test_a_users_layers_and_memory_are_limited_and_come_back(daemon):
    client = Client(daemon)
    for n in range(256):
        client.send("create-layer", 1, "", f"n{n}", 0, 0, 1, 1, KEPT)
        client.send("commit", 1, 0)
        client.send("close-layer", 1)
    client.call("create-layer", 1, "", "more", 0, 0, 1, 1, KEPT)
    assert "256 layers" in refusal(client, "commit", 1, 0).message
    assert client.call("remove-layers", "", "", 0) == struct.pack("<I", 256)
    client.call("commit", 1, 0)

    for n in range(2, 65):
        client.call("create-layer", n, "", "", 0, 0, 512, 512, 0)
    assert "memory" in refusal(client, "create-layer", 65, "", "", 0, 0, 512, 512, 0).message
    client.call("close-layer", 2)
    client.call("create-layer", 65, "", "", 0, 0, 512, 512, 0)


def test_one_connection_too_many_is_told_why(daemon):
    clients = [Client(daemon) for _ in range(256)]
    assert "limit of 256 connections" in daemon.ctl("list", status=1).stderr
    if os.geteuid() == 0:
        Client(daemon, uid=1000).fill(1, WHITE)
    clients.pop().close()
    wait_for(lambda: daemon.ctl("list", status=None).returncode == 0, "a free connection")


def test_names_stay_inert(daemon):
    client = Client(daemon)
    for name in "a\x1b[2J", "two\nlines", "\udcff", "\u202egnp":
        assert refusal(client, "create-layer", 1, "", name, 0, 0, 0, 0, KEPT).code == errno.EINVAL
    assert "\x1b" not in refusal(client, "get-panel", "%n%s\x1b[2J").message
    client.fill(1, WHITE, name='../../%s"\\')
    assert [layer["name"] for layer in daemon.json("layers")] == ['../../%s"\\']
    assert [file.name for file in daemon.state_dir.iterdir()] == ["nhd-25664.1.layer"]


@needs_root
def test_one_user_cannot_alter_anothers_layers(daemon):
    alice, bob, root = Client(daemon, uid=1000), Client(daemon, uid=1001), Client(daemon)
    alice.fill(1, WHITE, name="hers")
    assert refusal(bob, "clear", 1, 0, 0, 9, 9, 0).code == errno.EBADF
    for request in (("open-layer", 1, "", "hers"), ("remove-layers", "", "hers", 0),
                    ("remove-layers", "", "", 1), ("command", "", b"\xae")):
        assert refusal(bob, *request).code == errno.EPERM
    bob.fill(1, 0, rect=(0, 0, 1, 1), name="hers")
    bob.call("remove-layers", "", "", 0)
    assert bob.gray() == 0xFF

    root.call("remove-layers", "", "", 0)
    assert root.gray() == 0xFF
    root.call("remove-layers", "", "hers", 0)
    assert root.gray() == 0


@needs_root
def test_oledctl_explains_two_users_main_layers(daemon):
    assert daemon.ctl("text", "root's").stderr == ""
    Client(daemon, uid=1000).fill(1, WHITE, name="main")
    assert "another user has a layer 'main'" in daemon.ctl("text", "root's").stderr


def test_rude_clients_hold_up_nobody(daemon):
    half, not_reading, flood, costly = (Client(daemon) for _ in range(4))
    half.socket.sendall(message("blit", 1, 0, 0, 8, 8, 0, bytes(64))[:40])
    flood.fill(1, 0, rect=(9, 9, 9, 9))
    costly.fill(1, 0, rect=(9, 9, 512, 512))
    star = b"".join(struct.pack("<ii", i * 37 % 512, i % 2 * 511) for i in range(1024))
    for client, request in ((not_reading, message("screenshot", "", 0, serial=1)),
                            (flood, message("commit", 1, SHOWN, serial=1)),
                            (costly, message("polygon", 1, 0, WHITE, star[:512]))):
        client.socket.settimeout(0.2)
        with pytest.raises(TimeoutError):
            for _ in range(1000):
                client.socket.sendall(request * 1000)

    light = Client(daemon)
    light.fill(1, WHITE)
    assert light.gray() == 0xFF


@pytest.mark.parametrize("request_", [
    message("circle", 1, 99, 30, 30, 0, WHITE),
    message("clear", 1, 0, 0, 9, 9, 0) + message("commit", 1, QUEUE)
    + message("clear", 1, 0, 0, 9, 9, WHITE) + message("commit", 1, QUEUE),
], ids=["drawing", "frames"])
def test_a_newcomer_is_served_during_endless_floods(start_daemon, request_):
    daemon = start_daemon(panels={"a": "[panel]\nmodel=nhd-25664\nfps=0\n[bus]\ntype=virtual"})
    floods = [Client(daemon) for _ in range(6)]
    under_way = threading.Barrier(len(floods) + 1)

    def flood(client):
        client.fill(1, 0, rect=(9, 0, 200, 64))
        with contextlib.suppress(BrokenPipeError):
            client.socket.sendall(request_ * 2000)
            under_way.wait()
            while True:
                client.socket.sendall(request_ * 2000)

    with ThreadPoolExecutor(len(floods)) as pool:
        running = [pool.submit(flood, client) for client in floods]
        try:
            under_way.wait(DEADLINE)
            newcomer = Client(daemon)
            newcomer.fill(1, 0x888888)
            assert newcomer.gray() == 0x88
            assert not any(each.done() for each in running)
        finally:
            for client in floods:
                client.socket.shutdown(socket.SHUT_WR)


def test_queued_commits_all_reach_the_bus_and_others_may_be_dropped(start_daemon):
    daemon = start_daemon(panels={"slow": "[panel]\nmodel=nhd-25664\nfps=50\n[bus]\ntype=virtual"})
    client = Client(daemon)
    client.fill(1, 0)

    def frames_sent(flags):
        client.repaint(1, 0)
        before = daemon.json("status")["frames"]
        client.socket.sendall(b"".join(
            message("clear", 1, 0, 0, 4, 4, level * 0x111111) + message("commit", 1, flags)
            for level in range(1, 16)))
        assert client.gray() == 0xFF
        return daemon.json("status")["frames"] - before

    assert frames_sent(QUEUE) == 15
    assert 1 <= frames_sent(0) < 15


def test_a_watch_is_answered_by_the_next_change(daemon):
    watcher = Client(daemon)
    watcher.screenshot()
    for _ in range(100):
        watcher.send("watch", "", serial=77)
    watcher.send("sync", serial=78)
    assert watcher.receive().serial == 78
    Client(daemon).fill(1, WHITE, name="a")
    assert watcher.receive()[1:3] == (DONE, 77)
