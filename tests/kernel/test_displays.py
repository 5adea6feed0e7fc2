"""The real kernel's framebuffers and backlights, in the service's sandbox. They run in order."""

import struct

import pytest

from guest import DEADLINE
from probes import RIG, status, wait_until
from support.framebuffer import XRGB, Format, framebuffer_file
from support.harness import wait_for
from support.wire import assert_same, is_dark, is_same

BOCHS = Format(320, 240, **XRGB)
BIND = "/sys/class/vtconsole/vtcon1/bind"
FBIOPUT_VSCREENINFO = 0x4601


@pytest.fixture(scope="module", autouse=True)
def installed(guest):
    guest.install_product()
    guest.write("/etc/oledd/drm.conf", framebuffer_file(
        "bochs-drmdrmfb", "refresh = off", "backlight = pwm:0:1"))
    guest.write("/etc/oledd/vfb.conf", framebuffer_file(
        "Virtual FB", "refresh = 1s", "backlight = /sys/class/backlight/oledrig"))
    guest.run("systemctl restart oledd")


def show(guest, panel, picture):
    (guest.share / "frame").write_bytes(picture.tobytes())
    guest.run(f"oledctl --panel {panel} stream --format rgb24 </share/frame")


def wait_for_screen(guest, picture):
    wait_for(lambda: is_same(guest.screen(), picture), "the picture on bochs", DEADLINE)


def set_mode(guest, shape):
    (guest.share / "mode").write_bytes(
        struct.pack("7I132x", *(shape.width, shape.height) * 2, 0, 0, shape.bits))
    guest.run("""perl -e 'open F, "+</dev/fb1"; read STDIN, $mode, 160;"""
              f" ioctl F, {FBIOPUT_VSCREENINFO}, $mode or die $!' </share/mode")


def test_a_late_drm_driver_loses_its_console_and_shows_the_exact_picture(guest):
    assert "no framebuffer has the id" in status(guest, "drm")["error"]
    assert guest.run(f"cat {RIG}/pwm") == "0"
    guest.run("for m in /root/framebuffers/*; do case $m in "
              "*-vfb.ko) insmod $m vfb_enable=1 ;; *) insmod $m ;; esac; done")
    wait_until(guest, "drm", "ok")
    show(guest, "drm", BOCHS.noise())
    assert guest.run(f"echo Hello >/dev/tty1; cat {BIND}") == "0"
    wait_for_screen(guest, BOCHS.noise())


def test_a_change_at_the_end_of_one_row_is_shown(guest):
    picture = BOCHS.noise()
    for y in 100, 239:
        picture.paste((255, 0, 255), (310, y, 320, y + 1))
        before = status(guest, "drm")["bytes"]
        show(guest, "drm", picture)
        wait_for_screen(guest, picture)
        assert status(guest, "drm")["bytes"] - before == 2 * BOCHS.stride


def test_a_pwm_follows_the_power_and_the_screen_comes_back_from_blanking(guest):
    picture = guest.screen()
    assert guest.run(f"cat {RIG}/pwm; oledctl power dim; cat {RIG}/pwm; "
                     f"oledctl power off; cat {RIG}/pwm").split() == ["1000", "250", "0"]
    wait_for(lambda: is_dark(guest.screen()), "a dark screen", DEADLINE)
    assert guest.run(f"oledctl power on; cat {RIG}/pwm") == "1000"
    wait_for_screen(guest, picture)


def test_vfb_is_refused_with_a_palette_and_followed_through_its_formats(guest):
    assert "8 bits a pixel and a palette" in status(guest, "vfb")["error"]
    low_red = ((8, 0), (8, 8), (8, 16))
    for shape in (Format(135, 240, 16, ((5, 0), (6, 5), (5, 11)), padding=2),
                  Format(84, 48, 1, visual=0, padding=1), Format(63, 40, 24, low_red, padding=3),
                  Format(240, 240, 32, low_red)):
        set_mode(guest, shape)
        wait_for(lambda: status(guest, "vfb")["width"] == shape.width, "the new size", DEADLINE)
        guest.run("oledctl --panel vfb clear")
        show(guest, "vfb", shape.noise())
        guest.run("cat /dev/fb1 >/share/memory")
        assert_same(shape.picture((guest.share / "memory").read_bytes()), shape.noise())
    assert guest.run(f"cat {RIG}/backlight; oledctl --panel vfb power dim; "
                     f"cat {RIG}/backlight").split() == ["1000", "250"]


def test_a_framebuffer_that_goes_away_is_a_fault_until_it_is_back(guest):
    picture = guest.screen()
    device = guest.run("cd /sys/bus/pci/drivers/bochs-drm && echo 0000:*")
    guest.run(f"echo {device} >/sys/bus/pci/drivers/bochs-drm/unbind")
    assert "bochs-drmdrmfb" in guest.run("oledctl invert on", status=1)
    assert guest.run(f"oledctl invert off 2>/dev/null || true; cat {RIG}/pwm") == "0"
    guest.run(f"echo {device} >/sys/bus/pci/drivers/bochs-drm/bind")
    wait_until(guest, "drm", "ok")
    wait_for_screen(guest, picture)


def test_the_service_can_write_no_other_file_in_sys(guest):
    files = guest.run("find /sys/devices -type f -perm /g+w,o+w ! -group root -printf '%f\\n'")
    assert sorted(files.split()) == [
        "bind", "bl_power", "brightness", "duty_cycle", "enable", "export", "period"]


def test_a_stop_after_a_kill_gives_the_console_back_and_puts_the_lights_out(guest):
    guest.run("systemctl kill -s KILL oledd && systemctl restart oledd")
    wait_until(guest, "drm", "ok")
    assert guest.run(f"cat {BIND}; systemctl stop oledd.service oledd.socket; "
                     f"cat {BIND} {RIG}/pwm {RIG}/backlight").split() == ["0", "1", "0", "0"]
    print(guest.run("journalctl -u oledd -o cat"))
