"""A screenshot has every change that was made before it was asked for."""

import os
import select
import signal

import pytest

from support.raw import DONE, OPCODES, WHITE, Client, message
from support.wire import MONO, panel_file


@pytest.fixture(params=["virtual", "spi"])
def paced(request, start_daemon, board):
    text = (panel_file(MONO, panel={"fps": 5}) if request.param == "spi" else
            f"[panel]\nmodel = {MONO}\nfps = 5\n[bus]\ntype = virtual\n")
    return start_daemon(panels={"p": text}, env=board.env)


def first_pixel(client):
    return client.call("screenshot", "", 0)[12]


def commit(client, color):
    client.send("clear", 1, 0, 0, 9, 9, color)
    client.call("commit", 1, 0)


def test_it_has_a_commit_that_waits_for_its_frame(paced):
    artist, viewer = Client(paced), Client(paced)
    artist.fill(1, 0)
    for color in WHITE, 0, WHITE:
        commit(artist, color)
        assert first_pixel(viewer) == color & 0xFF


@pytest.mark.parametrize("name, left", [("kept", 255), ("", 0)])
def test_it_comes_after_all_that_a_client_sent_before_it_left(daemon, name, left):
    artist, viewer = Client(daemon), Client(daemon)
    artist.fill(1, 0x808080, name=name)
    daemon.process.send_signal(signal.SIGSTOP)
    os.waitpid(daemon.process.pid, os.WUNTRACED)
    slow = message("circle", 1, 100, 30, 60, 9, WHITE) * 500
    artist.socket.sendall(slow + message("clear", 1, 0, 0, 9, 9, WHITE) + message("commit", 1, 0))
    artist.close()
    viewer.send("screenshot", "", 0, serial=99)
    daemon.process.send_signal(signal.SIGCONT)
    assert viewer.receive().body[12] == left


def test_a_viewer_that_watches_gets_the_frame_that_it_was_told_of(start_daemon):
    """If it waited for the next one too, it would see only half of an animation."""
    daemon = start_daemon(panels={"p": "[panel]\nmodel=nhd-25664\nfps=1\n[bus]\ntype=virtual\n"})
    artist, viewer = Client(daemon), Client(daemon)
    first_pixel(viewer)
    viewer.send("watch", "", serial=99)
    artist.fill(1, WHITE)
    assert viewer.receive()[:2] == (OPCODES["watch"], DONE)
    commit(artist, 0)
    assert first_pixel(viewer) == 255


def test_changes_that_never_stop_do_not_put_it_off(start_daemon):
    daemon = start_daemon(panels={"p": "[panel]\nmodel=nhd-25664\nfps=5\n[bus]\ntype=virtual\n"})
    artist, viewer = Client(daemon), Client(daemon)
    artist.fill(1, 0)
    commit(artist, 0x111111)
    viewer.send("screenshot", "", 0, serial=99)
    for count in range(6000):
        commit(artist, 0x222222 * (1 + count % 2))
        if select.select([viewer.socket], [], [], 0.01)[0]:
            break
    else:
        pytest.fail("there was no answer")
    assert viewer.receive().body[12] > 0


def test_a_faulty_panel_gives_one_all_the_same(wire, board):
    board.unbind("spidev0.0")
    daemon = wire(MONO).daemon
    daemon.ctl("text", "Hi", status=1)
    assert daemon.screenshot().size == (128, 32)
