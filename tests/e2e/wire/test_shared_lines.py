"""Two panels on one D/C, reset and power line, and what is left lit when the daemon stops."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from support.harness import wait_for
from support.wire import (DC, GRAY, MONO, POWER, RESET, Panel, Wiring, assert_same, frames, is_dark,
                          is_same, noise, panel_file)

SUPPLY = {"power": f"GPIO{POWER}"}


def file_of_b(panel=None, **keys):
    """It has other names for the lines of the first."""
    return panel_file(MONO, panel=panel, device="/dev/spidev0.1", **{
        "dc": f"pinctrl-bcm2711:{DC}", "reset": f"/dev/gpiochip0:{RESET}", **keys})


@pytest.fixture
def pair(start_daemon, board):
    """pair(...) starts a daemon with two lit Panels, on CE0 and CE1."""
    def start(first=None, second=None, pins=None, **keys):
        files = {"a": panel_file(GRAY, panel=first, **keys),
                 "b": file_of_b(**keys, **(second or {}))}
        daemon = start_daemon(panels=files, env=board.env)
        supply = {"power": POWER} if keys else {}
        panels = (Panel(daemon, board, Wiring(GRAY, pins=supply), "a"),
                  Panel(daemon, board, Wiring(MONO, device=1, pins=pins or supply), "b"))
        for panel in panels:
            panel.show(noise(panel.wiring.model))
        wait_until_right(*panels)
        return panels

    return start


def wait_until_right(*panels):
    wait_for(lambda: all(is_same(p.board.decode(p.wiring).pictures[-1], noise(p.wiring.model))
                         for p in panels), "the pictures")


def assert_steady(panel, since):
    picture, = panel.film(since)
    assert_same(picture, noise(panel.wiring.model))


def falls(board, line, since=0):
    return sum(event.kind == "gpio" and event.level(line) == 0 for event in board.events(since))


@pytest.mark.parametrize("keys", [{}, SUPPLY])
def test_both_stream_at_once_and_stop_dark(pair, board, keys):
    panels = pair(**keys)
    films = [frames(panel.wiring.model, 60, seed=1) for panel in panels]
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda panel, film: panel.show(*film), panels, films))
    for panel, film in zip(panels, films):
        assert_same(panel.glass(), film[-1])
        assert panel.status()["faults"] == 0
    assert sum(event.kind == "request" for event in board.events()) == 2 + len(keys)
    panels[0].daemon.stop()
    assert all(is_dark(panel.glass()) for panel in panels)


@pytest.mark.parametrize("keys", [{}, SUPPLY])
def test_a_recovery_resets_both_and_sets_both_up_again(pair, board, keys):
    a, b = pair(**keys)
    mark = board.mark()
    board.fail()
    b.ctl("contrast", 9, status=None)
    wait_for(lambda: falls(board, RESET, mark), "the reset")
    wait_until_right(a, b)
    assert_same(a.glass(), noise(GRAY))
    assert (falls(board, RESET, mark), falls(board, POWER, mark), a.status()["faults"]) == (1, 0, 0)


def test_a_panel_that_stays_faulty_leaves_the_other_alone(start_daemon, board):
    daemon = start_daemon(panels={"a": panel_file(GRAY), "b": panel_file(MONO, "i2c")},
                          env=board.env)
    a, b = Panel(daemon, board, Wiring(GRAY), "a"), Panel(daemon, board, Wiring(MONO, "i2c"), "b")
    a.show(noise(GRAY))
    b.show(noise(MONO))
    wait_until_right(a, b)
    mark = board.mark()
    board.bind("i2c-1", nak=True)
    b.ctl("contrast", 9, status=None)
    wait_for(lambda: sum(event.kind == "fail" for event in board.events(mark)) >= 3, "retries")
    assert_steady(a, mark)
    board.bind("i2c-1")
    b.wait_until_working()
    wait_until_right(a, b)


def test_lines_are_taken_anew_from_a_chip_that_was_replugged_while_the_other_is_idle(pair, board):
    a, b = pair()
    board.unbind("gpiochip0")
    board.bind("gpiochip0")
    a.ctl("contrast", 9, status=None)
    wait_for(lambda: a.status()["faults"], "the fault")
    a.wait_until_working()
    wait_until_right(a, b)


def test_a_reload_changes_or_removes_one_while_the_other_runs(pair, board):
    a, b = pair(**SUPPLY)
    mark = board.mark()
    a.daemon.write_panel("b", file_of_b({"init": "D9 22"}, **SUPPLY))
    a.daemon.reload()
    wait_for(lambda: falls(board, RESET, mark), "the reset")
    wait_until_right(a, b)

    mark = board.mark()
    (a.daemon.config_dir / "a.conf").unlink()
    a.daemon.reload()
    wait_for(lambda: is_dark(a.glass()), "the removed panel to go dark")
    b.show(noise(MONO, 1))
    assert not any(map(is_dark, b.film(mark)))
    assert_same(b.glass(), noise(MONO, 1))


def test_the_supply_stays_on_while_either_is_awake(pair, board):
    a, b = pair(**SUPPLY)
    mark = board.mark()
    a.ctl("power", "off")
    assert is_dark(a.glass())
    a.ctl("power", "on")
    assert_steady(b, mark)
    assert_same(a.glass(), noise(GRAY))
    for state, cuts in [("off", 1), ("on", 1)]:
        a.ctl("power", state)
        b.ctl("power", state)
        assert falls(board, POWER, mark) == cuts
    assert is_same(a.glass(), noise(GRAY)) and is_same(b.glass(), noise(MONO))
    assert falls(board, RESET, mark) == 1


def hang(panel):
    """Returns once its transfer is under way."""
    panel.board.bind("spidev0.1", stuck=True)
    panel.ctl("contrast", 9, status=None)


def test_a_hung_transfer_is_named_by_the_panel_that_waits_for_dc(pair, board):
    a, b = pair()
    with ThreadPoolExecutor() as pool:
        try:
            pool.submit(hang, b)
            wait_for(lambda: "shared with panel b" in (
                a.ctl("invert", "on", status=None).stderr
                + a.ctl("invert", "off", status=None).stderr + a.daemon.log()))
        finally:
            board.bind("spidev0.1")
    a.ctl("invert", "off", status=None)
    a.wait_until_working()
    wait_until_right(a, b)


def test_a_slow_frame_is_no_hang_and_does_not_hold_up_the_other_panel(start_daemon, board):
    """The first frame of `a` takes over five seconds, and would fit in one message."""
    board.set_bufsiz(65536)
    board.bind("spidev0.0", wire_time=True)
    files = {"a": panel_file(GRAY, speed="12kHz", reset=None), "b": file_of_b(reset=None)}
    daemon = start_daemon(panels=files, env=board.env)
    a = Panel(daemon, board, Wiring(GRAY), "a")
    b = Panel(daemon, board, Wiring(MONO, device=1), "b")
    with ThreadPoolExecutor() as pool:
        slow, shown = pool.submit(a.show, noise(GRAY)), 0
        while a.status()["frames"] == 0 and not slow.done():
            b.show(noise(MONO, shown := shown + 1))
        a.board.bind("spidev0.0")
        slow.result()
    assert shown > 2
    assert (a.status()["faults"], b.status()["faults"]) == (0, 0)
    assert_same(a.glass(), noise(GRAY))
    assert_same(b.glass(), noise(MONO, shown))


def test_a_hung_transfer_does_not_hold_up_a_panel_that_shares_only_reset(pair, board):
    a, b = pair(second={"dc": "GPIO23"}, pins={"dc": 23})
    with ThreadPoolExecutor() as pool:
        try:
            pool.submit(hang, b)
            wait_for(lambda: b.status()["state"] == "faulty", "the hang to be noticed")
            a.show(noise(GRAY, 1), noise(GRAY))
            assert a.status()["faults"] == 0
        finally:
            board.bind("spidev0.1")
    b.wait_until_working()
    wait_until_right(a, b)


@pytest.fixture
def kept(wire, board):
    board.bind("gpiochip0", pull_down=True)
    panel = wire(GRAY, panel={"on-stop": "keep"}, pins={"power": POWER}, **SUPPLY)
    panel.show(noise(GRAY))
    return panel


def test_keep_leaves_the_picture_lit_and_the_next_start_does_not_cut_its_supply(kept, board):
    kept.daemon.stop()
    assert_same(kept.glass(), noise(GRAY))
    mark = board.mark()
    kept.daemon.start()
    kept.show(noise(GRAY, 1))
    assert_same(kept.glass(), noise(GRAY, 1))
    assert not [event for event in board.events(mark) if event.level(POWER) == 0]


def test_keep_leaves_a_sleeping_panel_dark(kept, board):
    kept.ctl("power", "off")
    mark = board.mark()
    kept.daemon.stop()
    assert is_dark(kept.glass()) and not [e for e in board.events(mark) if e.level(POWER)]


def test_keep_does_not_apply_to_a_panel_that_is_removed(kept):
    (kept.daemon.config_dir / "panel.conf").unlink()
    kept.daemon.reload()
    wait_for(lambda: is_dark(kept.glass()), "the removed panel to go dark")


def test_keep_holds_shared_lines_high_for_its_own_panel(pair, board):
    board.bind("gpiochip0", pull_down=True)
    a, b = pair(first={"on-stop": "keep"}, **SUPPLY)
    a.daemon.stop()
    assert is_same(a.glass(), noise(GRAY)) and is_dark(b.glass())
