"""A call to the kernel that does not return holds up nothing but its own panel."""

import contextlib
import socket

import pytest

from support.harness import DEADLINE, wait_for
from support.raw import QUEUE, WHITE, Client, Refused
from support.wire import GRAY, MONO, Panel, Wiring, assert_same, noise, panel_file

FILES = {"a": panel_file(GRAY), "b": panel_file(MONO, "i2c", reset="GPIO27")}


def start_two(start_daemon, board, **env):
    """Panel a is in a call that hangs, and b works."""
    daemon = start_daemon(panels=FILES, env={**board.env, **env})
    hung = Panel(daemon, board, Wiring(GRAY), "a")
    good = Panel(daemon, board, Wiring(MONO, "i2c", pins={"reset": 27}), "b")
    hung.wait_until_working()
    board.bind("spidev0.0", stuck=True)
    hung.client = Client(daemon)
    hung.client.call("create-layer", 1, "a", "", 0, 0, 0, 0, 0)
    hung.client.send("clear", 1, 0, 0, 9, 9, WHITE)
    hung.client.call("commit", 1, 0)
    # This waits until the thread has taken the frame before.
    hung.client.call("commit", 1, QUEUE)
    return hung, good


def assert_shows(panel, model, seed):
    panel.show(noise(model, seed))
    assert_same(panel.glass(), noise(model, seed))


def test_a_hung_panel_is_faulty_releases_its_waiters_and_recovers(start_daemon, board):
    hung, good = start_two(start_daemon, board)
    with pytest.raises(Refused, match="spidev0.0 hangs"):
        hung.client.call("wait-shown", "a")
    status = hung.status()
    assert (status["state"], status["faults"]) == ("faulty", 1)
    assert hung.daemon.log().count("hangs") == 1
    assert "kept" in hung.show(noise(GRAY), status=1).stderr
    assert_shows(good, MONO, 1)
    hung.client.call("close-layer", 1)

    board.bind("spidev0.0")
    hung.wait_until_working()
    assert_same(hung.glass(), noise(GRAY))
    assert "working again" in hung.daemon.log()


def test_a_hung_panel_can_be_removed(start_daemon, board):
    hung, good = start_two(start_daemon, board)
    (hung.daemon.config_dir / "a.conf").unlink()
    hung.daemon.reload()
    assert_shows(good, MONO, 1)
    board.bind("spidev0.0")
    wait_for(lambda: hung.glass().getbbox() is None, "the removed panel to go dark")


def test_a_reload_waits_for_the_thread_that_still_holds_the_device(start_daemon, board):
    hung, good = start_two(start_daemon, board)
    mark = board.mark()
    for rotate in (90, 180):
        hung.daemon.write_panel("a", panel_file(GRAY, panel={"rotate": rotate}))
        hung.daemon.reload()
    assert_shows(good, MONO, 1)
    assert "before the reload" in hung.show(noise(GRAY), status=1).stderr
    assert ["spidev0.0"] not in [e.words for e in board.events(mark) if e.kind == "open"]
    hung.client.call("close-layer", 1)

    board.bind("spidev0.0")
    hung.wait_until_working()
    assert_same(hung.glass(), noise(GRAY).rotate(180))


def test_sigterm_saves_and_switches_off_the_others(start_daemon, board):
    hung, good = start_two(start_daemon, board)
    # Too many to be saved one by one.
    good.show(*(noise(MONO, seed) for seed in range(30)))
    good.daemon.stop()
    assert good.glass().getbbox() is None
    assert "may stay lit" in good.daemon.log()

    board.bind("spidev0.0")
    good.daemon.start()
    good.wait_until_working()
    assert_same(good.glass(), noise(MONO, 29))


def test_the_watchdog_is_fed_until_every_panel_hangs(start_daemon, board, folder):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        def fed():
            with contextlib.suppress(TimeoutError):
                return manager.recv(999) == b"WATCHDOG=1"

        def logged(words):
            fed()
            return words in hung.daemon.log()

        manager.bind(str(folder / "notify"))
        manager.settimeout(0.05)
        hung, _ = start_two(start_daemon, board, NOTIFY_SOCKET=str(folder / "notify"),
                            WATCHDOG_USEC="400000")
        wait_for(lambda: logged("hangs"), "the hang to be found with nobody waiting")
        for _ in range(3):
            wait_for(fed, "the watchdog", DEADLINE)
        assert "watchdog" not in hung.daemon.log()

        board.bind("i2c-1", stuck=True)
        hung.client.send("set-contrast", "b", 1)
        wait_for(lambda: logged("every panel hangs"), "the watchdog to be given up")
        board.bind("spidev0.0")
        board.bind("i2c-1")
        wait_for(lambda: logged("working again") and fed(), "the watchdog again")
