"""oledd.luma.Device, used as real luma programs use their device."""

import signal
import sys
import time

import pytest
from luma.core.framebuffer import full_frame
from luma.core.interface.serial import noop
from luma.core.render import canvas

from support.binding import import_oled
from support.harness import run, wait_for
from support.programs import as_ordinary_user, environment, lit, running

import_oled()
from oledd.luma import Device  # noqa: E402

START = "from oledd.luma import Device; from luma.core.render import canvas; device = Device()\n"
DRAW = "with canvas(device) as draw: draw.point((5, 6), fill='white')\n"


def dot(device, x=5):
    with canvas(device) as draw:
        draw.point((x, 6), fill="white")


def test_lumas_arguments_are_accepted(daemon):
    wiring = dict(bgr=True, h_offset=1, v_offset=2, framebuffer=full_frame(), socket=daemon.socket)
    with Device(serial_interface=noop(), **wiring) as device:
        assert device.size == (256, 64)
    with Device(noop(), 128, 32, 1, "1", **wiring) as device:
        assert (device.size, device.mode) == ((32, 128), "1")


def test_frames_after_cleanup_are_hidden_until_show(daemon):
    with Device(socket=daemon.socket) as device:
        dot(device)
        device.cleanup()
        dot(device, 7)
        device.contrast(3)
        wait_for(lambda: not daemon.json("layers"))
        device.show()
        assert lit(daemon.screenshot()) == {(7, 6)}
    wait_for(lambda: not daemon.json("layers"))


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL, None])
@pytest.mark.parametrize("source, stays", [
    ("device.persist = True\n" + DRAW, True),
    (DRAW + "device.persist = True", True),
    (DRAW + "device.cleanup = lambda: None", True),
    ("Device.cleanup = lambda self: None\n" + DRAW, True),
    ("device.persist = True\n" + DRAW + "device.persist = False", False),
])
def test_what_stays_after_the_program(daemon, source, stays, ending):
    with running(daemon, START + source, [sys.executable]) as program:
        if ending:
            program.send_signal(ending)
    wait_for(lambda: len(daemon.json("layers")) == stays)
    wait_for(lambda: lit(daemon.screenshot()) == ({(5, 6)} if stays else set()))


def test_a_persistent_picture_returns_after_a_second_device(daemon):
    with Device(socket=daemon.socket) as first:
        first.persist = True
        dot(first)
        with Device(socket=daemon.socket) as second:
            dot(second, 9)
            assert lit(daemon.screenshot()) == {(9, 6)}
        wait_for(lambda: lit(daemon.screenshot()) == {(5, 6)})
    wait_for(lambda: len(daemon.json("layers")) == 1)
    assert lit(daemon.screenshot()) == {(5, 6)}


@pytest.mark.parametrize("model, commands, contrast", [
    ("nhd-25664", [(0xC1, 40)], 40),
    ("nhd-25664", [(0xC7, 15)], 255),
    ("nhd-25664", [(0xC7, 7), (0xC1, 100)], 50),
    ("nhd-0.95-9664", [(0x81, 80, 0x82, 80, 0x83, 80), (0x87, 3)], 20),
    ("ssd1306-128x64", [(0x81,), (0xAE,)], 0xAE),
    ("ssd1306-128x64", [(0xAF, 0xD5, 0x81, 0x81, 9)], 9),
])
def test_brightness_commands(start_daemon, model, commands, contrast):
    daemon = start_daemon(model)
    daemon.socket.chmod(0o666)
    source = f"""
import oledd.luma
{as_ordinary_user()}
device = oledd.luma.Device()
for command in {commands}: device.command(*command)"""
    run(sys.executable, "-c", source, env=environment(daemon))
    status = daemon.json("status")
    assert (status["contrast"], status["power"]) == (contrast, "on")


def test_power_and_invert_commands_last_until_cleanup(daemon):
    def controls():
        status = daemon.json("status")
        return status["power"], status["invert"]

    with Device(socket=daemon.socket) as device:
        device.command(0xAE)
        device.command(0xA7)
        assert controls() == ("off", True)
        device.show()
        device.command(0xA6)
        assert controls() == ("on", False)
        device.command(0xAE)
        device.command(0xA7)
    assert controls() == ("on", False)


def test_the_next_run_switches_on_what_a_killed_one_left_off(daemon):
    with running(daemon, START + "device.command(0xAE)", [sys.executable]) as program:
        program.kill()
    with Device(socket=daemon.socket):
        assert daemon.json("status")["power"] == "on"


def test_an_ordinary_user_is_warned_once_of_other_commands(daemon):
    daemon.socket.chmod(0o666)
    source = START.replace("device =", as_ordinary_user() + "; device =")
    result = run(sys.executable, "-c", source + "for _ in range(3): device.command(0xB3, 0x91)\n"
                 "device.command(0xC7, 0)", env=environment(daemon))
    assert result.stderr.count("\n") == 1 and "0xb3" in result.stderr
    assert daemon.json("status")["contrast"] == 15


def test_without_wake_the_panel_sleeps_through_frames_and_controls(start_daemon):
    daemon = start_daemon(panels={
        "a": "[panel]\nmodel = nhd-25664\n[bus]\ntype = virtual\n[care]\nsleep-after = 1s\n"})
    with Device(socket=daemon.socket, wake=False) as device:
        device.contrast(50)
        wait_for(lambda: daemon.json("status")["power"] == "off")
        dot(device)
        device.contrast(50)
        device.command(0xAF)
        assert daemon.json("status")["power"] == "off"


def test_unchanged_frames_take_time_even_with_no_daemon(daemon):
    with Device(socket=daemon.socket) as device:
        for _ in range(2):
            began = time.monotonic()
            for _ in range(13):
                device.clear()
            assert time.monotonic() - began >= 12 / 60
            daemon.stop()
