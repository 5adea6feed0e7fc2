"""How liboled and the Python module wait: the time limit, a slow bus, and signals."""

import contextlib
import errno
import os
import signal
import socket

import pytest

from support.binding import import_oled

oled = import_oled()
SLOW = "[panel]\nmodel=nhd-25664\nfps=1\n[bus]\ntype=virtual"


@contextlib.contextmanager
def stopped(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    os.waitpid(daemon.process.pid, os.WUNTRACED)
    try:
        yield
    finally:
        daemon.process.send_signal(signal.SIGCONT)


@contextlib.contextmanager
def alarm(handler, repeat=0):
    previous = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2, repeat)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def flood(layer):
    while True:
        layer.blit(bytes(256 * 64))
        layer.commit(shown=False, queue=True, block=False)


WAITS = pytest.mark.parametrize("wait", [lambda layer: layer.commit(), flood],
                                ids=["for an answer", "for room"])


@WAITS
def test_a_stopped_daemon_times_out_whatever_signals_come(daemon, wait):
    with oled.connect(daemon.socket) as display:
        layer = display.layer()
        display.set_time_limit(0.4)
        with stopped(daemon), alarm(lambda *_: None, repeat=0.01):
            with pytest.raises(oled.TimedOut, match="has not answered .* 0.4 s") as failure:
                wait(layer)
            with pytest.raises(oled.TimedOut):
                display.reconnect()
        assert failure.value.errno == errno.ETIMEDOUT
        display.set_time_limit(None)
        display.reconnect()
        layer.commit()


def test_connecting_to_a_full_queue_times_out(folder):
    path = str(folder / "sock")
    with socket.socket(socket.AF_UNIX) as listener, socket.socket(socket.AF_UNIX) as first:
        listener.bind(path)
        listener.listen(0)
        first.connect(path)
        with pytest.raises(oled.TimedOut):
            oled.connect(path, time_limit=0.2)


def test_a_slow_panel_is_waited_for_past_the_limit(start_daemon):
    daemon = start_daemon(panels={"a": SLOW})
    with oled.connect(daemon.socket, time_limit=2) as display:
        layer = display.layer()
        for x in range(5):
            layer.pixel(x, 0)
            layer.commit(shown=False, queue=True, block=False)
        display.wait_shown()
        assert display.screenshot().image().getbbox() == (0, 0, 5, 1)


@WAITS
def test_ctrl_c_ends_a_wait_and_the_connection_goes_on(daemon, wait):
    with oled.connect(daemon.socket, time_limit=None) as display:
        layer = display.layer()
        with stopped(daemon), pytest.raises(KeyboardInterrupt):
            with layer, alarm(signal.default_int_handler):
                wait(layer)
        display.sync()
        assert display.layers() == [] and list(display.events()) == []


def test_a_handler_may_use_the_connection_while_a_call_waits(daemon):
    def handler(*_):
        daemon.process.send_signal(signal.SIGCONT)
        seen.append(display.panel().width)

    seen = []
    with oled.connect(daemon.socket) as display, stopped(daemon), alarm(handler):
        assert display.screenshot().rgb == bytes(256 * 64 * 3)
    assert seen == [256]


def test_a_handler_may_close_the_connection_and_exit(daemon):
    def handler(*_):
        layer.close()
        display.close()
        raise SystemExit(3)

    display = oled.connect(daemon.socket, time_limit=None)
    layer = display.layer()
    with stopped(daemon), pytest.raises(SystemExit), alarm(handler):
        layer.commit()
