"""The life of a `meson install` under a real kernel and systemd. The tests run in order."""

from PIL import Image, ImageOps

from guest import DEADLINE
from support.harness import wait_for
from probes import RIG, picture_on, service, status, wait_for_picture, wait_until, wire_log
from support.wire import (COLOR, DATA_PINS, GRAY, MONO, WIDE_PIXELS, Wiring, assert_same, is_dark,
                          noise, panel_file)

MEMBER, STRANGER = "member", "stranger"
SPIDEV = "/sys/bus/spi/drivers/spidev"

PARALLEL_PINS = {"dc": 4, "reset": 18, "cs": 17, "wr": 22, "rd": 23, **DATA_PINS}
WIRINGS = {
    "spi": Wiring(GRAY),
    "i2c": Wiring(MONO, "i2c", pins={"reset": 26}),
    "3wire": Wiring(WIDE_PIXELS, "spi-3wire", device=1, pins={"reset": 27}),
    "8080": Wiring(COLOR, "8080", pins=PARALLEL_PINS),
}
# The lines are named in each of the three ways.
FILES = {
    "i2c": panel_file(MONO, "i2c", reset="oledrig:26"),
    "3wire": panel_file(WIDE_PIXELS, "spi-3wire", device="/dev/spidev0.1",
                        reset="/dev/gpiochip0:27"),
    "8080": panel_file(COLOR, "8080", dc="GPIO4", reset="GPIO18"),
}


def wait_for_restart(guest, old_pid):
    wait_for(lambda: service(guest, "MainPID") not in ("0", old_pid), "a restart", DEADLINE)


def glass(guest, panel, since=0):
    return picture_on(guest, WIRINGS[panel], since)


def wait_for_glass(guest, panel, picture, since=0):
    wait_for_picture(guest, WIRINGS[panel], picture, since)


def picture_for(panel, seed=0):
    return noise(WIRINGS[panel].model, seed)


def show(guest, panel, picture, **options):
    guest.write("/tmp/frame", picture.tobytes())
    command = f"oledctl --panel {panel} stream --format rgb24 </tmp/frame"
    return guest.run(command, MEMBER, **options)


def test_installing_makes_the_user_and_groups_and_hands_over_the_devices(guest):
    assert guest.run("cat /proc/1/comm") == "systemd"
    assert guest.run("getent group spi i2c gpio oled", status=2) == ""
    guest.install_product()

    assert set(guest.run("id -Gn oledd").split()) == {
        "oledd", "spi", "i2c", "gpio", "dialout", "video"}
    assert guest.run("stat -c %G:%a /dev/spidev0.0 /dev/gpiochip0").split() == [
        "spi:660", "gpio:660"]
    guest.run("test -d /etc/oledd/fonts")
    guest.run(f"systemd-sysusers --inline 'u {MEMBER}' 'u {STRANGER}' 'm {MEMBER} oled'")


def test_the_units_are_sound_and_hardened(guest):
    assert guest.run("systemd-analyze verify --man=no --recursive-errors=no "
                     "oledd.service oledd.socket") == ""
    print(guest.run("systemd-analyze security --offline=true --threshold=20 oledd.service"))


def test_the_socket_starts_the_service_with_a_virtual_panel(guest):
    guest.run("systemctl enable oledd && systemctl start oledd.socket")
    assert guest.run("systemctl is-enabled oledd.service oledd.socket").split() == ["enabled"] * 2
    assert service(guest, "ActiveState") == "inactive"

    assert "virtual" in guest.run("oledctl status", MEMBER)
    assert service(guest, "ActiveState") == "active"
    process = guest.run(f"cat /proc/{service(guest, 'MainPID')}/status")
    assert f"Uid:\t{guest.run('id -u oledd')}\t" in process
    assert "CapEff:\t0000000000000000" in process and "Seccomp:\t2" in process


def test_a_stranger_is_refused_and_told_what_to_do(guest):
    assert "usermod -aG oled" in guest.run("oledctl text Hello", STRANGER, status=1)
    assert "you are not in 'oled'" in guest.run("oledctl doctor", STRANGER, status=1)


def test_an_installed_example_puts_a_members_text_on_the_wire(guest):
    guest.run("cp /usr/local/share/doc/oledd/examples/nhd-25664.conf /etc/oledd/spi.conf\n"
              "sed -i 's/^#rotate = 180/refresh = off/' /etc/oledd/spi.conf\n"
              "systemctl reload oledd")
    guest.run("oledctl text 'Hello, world'", MEMBER)
    guest.run("oledctl screenshot /share/screenshot.png")

    picture = glass(guest, "spi")
    picture.save(guest.share / "hello.png")
    assert picture.getbbox()[2] - picture.getbbox()[0] > picture.width / 2
    assert_same(picture, Image.open(guest.share / "screenshot.png").convert("RGB"))
    assert b" spi 0 8 10000000 " in wire_log(guest)


def test_a_bus_driver_may_load_after_the_service(guest):
    for name, text in FILES.items():
        guest.write(f"/etc/oledd/{name}.conf", text)
    guest.run("systemctl reload oledd")
    wait_until(guest, "i2c", "faulty")
    assert "/dev/i2c-1" in guest.run("oledctl doctor", status=1)

    guest.run("insmod /root/i2c-dev.ko")
    wait_until(guest, "i2c", "ok")


def test_every_bus_gives_the_exact_picture(guest):
    for panel in WIRINGS:
        show(guest, panel, picture_for(panel))
        assert_same(glass(guest, panel), picture_for(panel))


def test_the_doctor_finds_no_problem_and_writes_to_no_bus(guest):
    before = wire_log(guest)
    for user in (None, MEMBER):
        assert "No problem found" in guest.run("oledctl doctor", user)
    assert wire_log(guest) == before


def test_a_bad_file_fails_the_reload_and_disturbs_nothing(guest):
    pid, before = service(guest, "MainPID"), wire_log(guest)
    guest.write("/etc/oledd/bad.conf", "[panel]\nmodle = nhd-25664\n")
    guest.run("systemctl reload oledd", status=1)
    wait_for(lambda: '/etc/oledd/bad.conf:2: unknown key "modle"' in guest.run(
        "journalctl -u oledd -p err -o cat"), "the error in the journal", DEADLINE)

    guest.run("rm /etc/oledd/bad.conf && systemctl reload oledd")
    assert status(guest, "spi")["state"] == "ok"
    assert service(guest, "MainPID") == pid
    assert wire_log(guest) == before


def test_a_reload_changes_only_the_changed_panel(guest):
    before = len(wire_log(guest))
    guest.write("/etc/oledd/i2c.conf", FILES["i2c"] + "[panel]\nmirror-x = yes\n")
    guest.run("systemctl reload oledd")
    wait_for_glass(guest, "i2c", ImageOps.mirror(picture_for("i2c")))
    assert b" spi " not in wire_log(guest)[before:]

    guest.write("/etc/oledd/i2c.conf", FILES["i2c"])
    guest.run("systemctl reload oledd")
    wait_for_glass(guest, "i2c", picture_for("i2c"))


def test_a_busy_line_and_a_silent_address_are_explained(guest):
    guest.write("/etc/oledd/silent.conf", panel_file(MONO, "i2c", reset=None, address="0x3e"))
    guest.write("/etc/oledd/busy.conf", panel_file(MONO, "i2c", reset="oledrig:24", address="0x3d"))
    guest.run("systemctl reload oledd")
    for panel, cause in (("silent", "0x3e"), ("busy", "oledd:spi")):
        wait_until(guest, panel, "faulty")
        assert cause in status(guest, panel)["error"]
    guest.run("rm /etc/oledd/silent.conf /etc/oledd/busy.conf && systemctl reload oledd")


def test_a_drawing_survives_an_unbind_and_a_bus_error(guest):
    faults = [
        (f"echo spi0.0 >{SPIDEV}/unbind", f"echo spi0.0 >{SPIDEV}/bind", picture_for("spi", 1)),
        (f"echo 5 >{RIG}/fail_spi", f"echo 0 >{RIG}/fail_spi", picture_for("spi")),
    ]
    pid = service(guest, "MainPID")
    for cause, repair, picture in faults:
        guest.run(cause)
        assert "/dev/spidev0.0" in show(guest, "spi", picture, status=1)
        assert status(guest, "spi")["state"] == "faulty"
        show(guest, "i2c", picture_for("i2c"))
        since = len(wire_log(guest))
        guest.run(repair)
        wait_for_glass(guest, "spi", picture, since)
    assert service(guest, "MainPID") == pid


def test_the_watchdog_is_fed(guest):
    first = service(guest, "WatchdogTimestampMonotonic")
    wait_for(lambda: service(guest, "WatchdogTimestampMonotonic") != first, "a meal", DEADLINE)
    assert service(guest, "NRestarts") == "0"


def test_the_pictures_come_back_after_a_kill(guest):
    pid, since = service(guest, "MainPID"), len(wire_log(guest))
    guest.run(f"kill -9 {pid}")
    wait_for_restart(guest, pid)
    for panel in WIRINGS:
        wait_for_glass(guest, panel, picture_for(panel), since)


def test_a_stop_darkens_the_glass_and_a_start_brings_it_back(guest):
    guest.run("systemctl stop oledd.service oledd.socket")
    assert service(guest, "Result") == "success"
    for panel in WIRINGS:
        assert is_dark(glass(guest, panel))
    assert "systemctl" in guest.run("oledctl status", MEMBER, status=1)

    guest.run("systemctl start oledd")
    for panel in WIRINGS:
        wait_for_glass(guest, panel, picture_for(panel))


def test_a_bad_file_at_start_fails_clients_instead_of_hanging_them(guest):
    guest.write("/etc/oledd/bad.conf", "rubbish\n")
    guest.run("systemctl restart oledd", status=1)
    guest.run("oledctl status", MEMBER, status=1)
    guest.run("rm /etc/oledd/bad.conf")
    wait_until(guest, "spi", "ok")


def test_the_sandbox_denied_nothing_that_was_logged(guest):
    journal = guest.run("journalctl -u oledd -o cat")
    print(journal)
    for complaint in ("Fontconfig", "Read-only", "not permitted", "will be lost"):
        assert complaint not in journal
