"""From the Debian packages to a status page, and through a reboot. The tests run in this order."""

import json

from PIL import Image

from guest import DEADLINE
from support.harness import wait_for
from pages_rig import (COMMAND_PAGE, HOME, STOP_PAGE, WITNESS, lit_share, pages,
                       picture_before_the_reboot)
from probes import picture_on, service, wait_for_picture, wait_until, wire_log
from support.wire import Wiring, assert_same, is_dark

USER = "pi"
INSTALL = "dpkg --install /share/debs/*.deb"
PURGE = "dpkg --purge $(cd /share/debs && ls *.deb | cut -d_ -f1)"
SETUP = f"SUDO_USER={USER} SUDO_UID=1000 oledctl setup --yes"
FIRST = Wiring("nhd-25664")
# It has no reset line. Nothing drives 26, whereas the default, 25, is the other panel's.
SECOND = Wiring("ssd1306-128x32", "i2c", pins={"reset": 26})
PANELS = [FIRST, SECOND]


def panel_name(guest, wiring):
    name, = (panel["name"] for panel in json.loads(guest.run("oledctl list --json"))
             if panel["model"] == wiring.model)
    return name


def assert_shows_what_the_daemon_holds(guest, wiring):
    guest.run(f"oledctl --panel {panel_name(guest, wiring)} screenshot /share/screenshot.png")
    picture = picture_on(guest, wiring)
    assert not is_dark(picture)
    assert_same(picture, Image.open(guest.share / "screenshot.png").convert("RGB"))


def assert_the_user_can_draw(guest, wiring, words):
    before = picture_on(guest, wiring)
    assert guest.run(f"oledctl --panel {panel_name(guest, wiring)} text {words}", USER) == ""
    assert picture_on(guest, wiring) != before
    assert_shows_what_the_daemon_holds(guest, wiring)


def assert_shows_the_status_page(guest):
    wait_for(lambda: 0.03 < lit_share(picture_on(guest, FIRST)) < 0.5, "the page", DEADLINE)
    # Its figures change, so it is held still for the comparison.
    pid = pages(guest, "MainPID")
    guest.run(f"kill -STOP {pid}")
    layer, = json.loads(guest.run(f"oledctl --panel {panel_name(guest, FIRST)} layers --json"))
    assert (layer["name"], layer["backdrop"], layer["kept"]) == ("pages", True, False)
    assert_shows_what_the_daemon_holds(guest, FIRST)
    guest.run(f"kill -CONT {pid}")
    assert guest.run("journalctl -q -b -u oled-pages -p warning") == ""


def test_the_packages_start_no_daemon_while_there_is_no_panel(guest):
    # i2c-dev goes where modprobe finds it, since the unit has to load it.
    guest.run(f"systemd-sysusers --inline 'u {USER} 1000'\n"
              "install -D -t /usr/lib/modules/$(uname -r) /root/i2c-dev.ko && depmod")
    assert "sudo oledctl setup" in guest.run(INSTALL)
    assert guest.run("systemctl is-enabled oledd.service oledd.socket").split() == ["enabled"] * 2
    assert guest.run("systemctl is-active oledd.socket") == "active"
    assert service(guest, "ActiveState") == "inactive"
    assert (pages(guest, "UnitFileState"), pages(guest, "ActiveState")) == ("disabled", "inactive")


def test_setup_ends_with_the_status_page(guest):
    print(guest.run(f"{SETUP} --model nhd-25664 --bus spi"))
    assert_shows_the_status_page(guest)
    # On a slow machine, a shift would come between two pictures that are compared.
    guest.run("grep -qx 'shift-every = 5min' /etc/oledd/panel.conf\n"
              "sed -i '/^shift-every/s/5min/off/' /etc/oledd/panel.conf; systemctl reload oledd")
    assert_the_user_can_draw(guest, FIRST, "Hello")
    guest.run("oledctl clear", USER)
    assert_shows_the_status_page(guest)


def test_setup_lights_a_second_panel(guest):
    print(guest.run(f"{SETUP} --panel small --board adafruit-pioled"))
    card = picture_on(guest, SECOND)
    assert_the_user_can_draw(guest, SECOND, "Hello")
    guest.run("oledctl --panel small test-card", USER)
    assert_same(picture_on(guest, SECOND), card)


def test_after_a_reboot_the_status_page_shows_with_nobody_logged_in(guest):
    guest.write("/etc/oledd/pages/stop.conf", STOP_PAGE)
    guest.write("/etc/systemd/system/witness.service", WITNESS)
    guest.run(f"{SETUP} --pages status; systemctl daemon-reload; systemctl start witness")
    boot = guest.run("cat /proc/sys/kernel/random/boot_id")
    guest.reboot()
    assert guest.run("cat /proc/sys/kernel/random/boot_id") != boot
    # No client runs before this, since the socket would start the daemon.
    wait_for(lambda: service(guest, "ActiveState") == "active", "the daemon", DEADLINE)
    wait_for(lambda: all(bus in wire_log(guest) for bus in (b" spi ", b" i2c ")),
             "the panels to be set up", DEADLINE)
    assert_shows_the_status_page(guest)


def test_the_stop_page_showed_before_the_reboot(guest):
    assert lit_share(picture_before_the_reboot(guest, FIRST)) > 0.5


def test_after_the_reboot_the_daemon_drives_every_panel(guest):
    for wiring in PANELS:
        wait_until(guest, panel_name(guest, wiring), "ok")
        assert_the_user_can_draw(guest, wiring, "Rebooted")
    assert "No problem found" in guest.run("oledctl doctor", USER)
    assert "usermod" not in guest.run("journalctl -b -u oledd -o cat")


def test_commands_of_pages_run_in_the_sandbox_with_the_settings(guest):
    guest.write("/etc/default/oled-pages", "SECRET=word\n")
    guest.run("chmod 600 /etc/default/oled-pages; chmod 777 /var\n"
              "rm /etc/oledd/pages/status.conf; systemctl restart oled-pages")
    guest.write("/etc/oledd/pages/command.conf", COMMAND_PAGE)
    wait_for(lambda: "seen" in guest.run(f"ls {HOME}"), "the command", DEADLINE)
    assert guest.run(f"chmod 755 /var; cat {HOME}/seen").split() == ["oled-pages", "word", "/tmp/a"]


def test_a_member_of_the_group_can_have_the_service_show_a_page(guest):
    assert guest.run("oled-pages --show command", USER) == ""


def test_failed_units_are_those_of_systemctl(guest):
    guest.run("systemd-run --unit broken --wait false", status=1)
    names = guest.run("systemctl --failed --plain --no-legend | cut -d ' ' -f1").split()
    shown = guest.run("""oled-pages --print '{join(units.failed, " ")}' clock""", USER)
    guest.run("systemctl reset-failed broken")
    assert "broken.service" in names
    if guest.run("systemctl is-active dbus.service", status=None) == "active":
        assert sorted(shown.split()) == sorted(names)
    else:
        assert "cannot ask systemd" in shown


def test_doctor_finds_a_bad_page_file_and_a_stopped_service(guest):
    guest.write("/etc/oledd/pages/bad.conf", "[txet]\n")
    guest.run("systemctl restart oled-pages")
    assert "bad.conf:1" in guest.run("oledctl doctor", USER, status=1)
    guest.run("rm /etc/oledd/pages/bad.conf; systemctl stop oled-pages")
    assert "has failed or is stopped" in guest.run("oledctl doctor", USER, status=1)
    guest.run("systemctl start oled-pages")


def test_an_upgrade_restarts_the_pages(guest):
    pid = pages(guest, "MainPID")
    guest.run("dpkg --install /share/debs/oled-pages_*.deb")
    assert pages(guest, "MainPID") not in ("0", pid)
    assert pages(guest, "UnitFileState") == "enabled"


def test_purging_darkens_the_panels_and_keeps_their_files(guest):
    files = guest.run("cat /etc/oledd/*.conf /etc/oledd/pages/*")
    guest.run(PURGE)
    assert service(guest, "ActiveState") == "inactive"
    guest.run("test ! -e /run/oledd.sock")
    assert all(is_dark(picture_on(guest, wiring)) for wiring in PANELS)
    assert guest.run("cat /etc/oledd/*.conf /etc/oledd/pages/*") == files
    assert pages(guest, "ActiveState") == "inactive"
    assert guest.run("find /etc/systemd /var/lib -name 'oled-pages*'") == ""


def test_the_packages_start_the_daemon_on_the_panel_files_that_are_there(guest):
    assert "oledctl setup" not in guest.run(INSTALL)
    assert service(guest, "ActiveState") == "active"
    for wiring in PANELS:
        assert_the_user_can_draw(guest, wiring, "Again")


def test_an_upgrade_replaces_the_running_daemon_and_keeps_the_picture(guest):
    wiring = FIRST
    if (guest.share / "old-debs").exists():
        guest.run(f"{PURGE} && rm /etc/oledd/*.conf && dpkg --install /share/old-debs/*.deb\n"
                  "cp /usr/share/doc/oledd/examples/nhd-25664.conf /etc/oledd/front.conf\n"
                  "systemctl reload-or-restart oledd")
    assert_the_user_can_draw(guest, wiring, "Before")
    picture, pid = picture_on(guest, wiring), service(guest, "MainPID")

    guest.run(INSTALL)
    assert service(guest, "MainPID") not in ("0", pid)
    guest.run(f"cmp /proc/{service(guest, 'MainPID')}/exe /usr/bin/oledd")
    wait_for_picture(guest, wiring, picture)
    assert_the_user_can_draw(guest, wiring, "After")
