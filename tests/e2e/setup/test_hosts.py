"""setup and doctor on the systems that people have: Armbian, a Pi with a clock, and cases."""

import os
import struct

import pytest

from support.host import ON_I2C, SEEN, SSD1306, Host, Person
from support.wire import Wiring, assert_same, panel_file


@pytest.fixture
def host(folder, start_daemon):
    return Host(folder, start_daemon)


def be_armbian(host, prefix, overlays, more=""):
    """With no bus switched on, but that of the power chip."""
    for name in "spidev0.0", "spidev0.1", "i2c-1":
        host.board.unbind(name)
    host.board.bind("i2c-0", address=0x36)
    for name in overlays:
        host.write(f"boot/dtb/maker/overlay/{prefix}-{name}.dtbo", "")
    return host.write("boot/armbianEnv.txt", f"overlay_prefix={prefix}{more}")


def test_armbian_gets_an_overlay(host):
    settings = host.write("boot/armbianEnv.txt", "overlay_prefix=sun8i-h3\noverlays=uart1\nx=1\n")
    for name in "sun8i-h3-i2c0", "sun8i-h3-i2c1", "sun50i-a64-i2c0":
        host.write(f"boot/dtb/allwinner/overlay/{name}.dtbo", "")
    for _ in range(2):
        assert "A reboot is needed" in host.setup("--board", "nanohat-oled", "--yes").stdout
        assert settings.read_text() == "overlay_prefix=sun8i-h3\noverlays=uart1 i2c0\nx=1\n"


@pytest.mark.parametrize("prefix, overlay, spi_bus, device", [
    ("sun50i-h616", "spi-spidev", 1, "spidev1.0"), ("sun50i-h616", "spidev1_1", None, "spidev1.1"),
    ("rockchip", "rk3399-spi-spidev", 1, "spidev1.0"),
    ("rockchip-rk3588", "spi4-m0-cs1-spidev", None, "spidev4.1"),
    ("rockchip", "rk3399-i2c7", None, "i2c-7"), ("rockchip", "rk3566-i2c3-m0", None, "i2c-3"),
    ("meson", "i2cA", None, "i2c-1"), ("meson", "sm1-odroid-c4-i2c0", None, "i2c-1"),
])
def test_on_armbian_the_panel_file_names_the_overlays_device(host, prefix, overlay, spi_bus,
                                                             device):
    settings = be_armbian(host, prefix, [overlay, "uart4"])
    answers = f"{overlay}\n" + (f"{spi_bus}\n" if spi_bus else "") + "y\n\n\n"
    output = host.setup("--model", SSD1306, "--bus", device[:3], input=answers).stdout
    assert "A reboot is needed" in output and "uart4" not in output
    assert settings.read_text() == (f"overlay_prefix={prefix}\noverlays={overlay}\n"
                                    + (f"param_spidev_spi_bus={spi_bus}\n" if spi_bus else ""))
    assert f"device = /dev/{device}\n" in host.file.read_text()


def test_a_bus_that_comes_under_another_number_is_found_after_the_reboot(host):
    be_armbian(host, "sun50i-h616", ["i2c3-ph"])
    host.setup("--model", SSD1306, "--bus", "i2c", input="i2c3-ph\ny\n")
    assert "A reboot is needed" in host.setup("--yes").stdout
    text = host.file.read_text()
    host.file.unlink()
    host.file.parent.rmdir()
    host.board.bind("i2c-2", address=0x3c)
    host.serve()
    host.file.write_text(text)
    assert "reboot" not in host.setup("--yes").stdout
    assert host.file.read_text() == text.replace("/dev/i2c-3", "/dev/i2c-2")
    assert host.daemon.json("status")["state"] == "ok"


def test_the_power_chips_bus_is_not_taken_for_the_panels(host):
    settings = be_armbian(host, "rockchip", ["rk3399-i2c7"])
    for refusal in host.setup(*ON_I2C, status=1), host.setup(*ON_I2C[:-1], input="\n", status=1):
        assert "no overlay" in refusal.stderr and "supply" not in refusal.stdout
    assert not host.file.exists()
    host.setup(*ON_I2C[:-1], input="rk3399-i2c7\ny\n")
    output = host.setup(*ON_I2C).stdout
    assert "Keeping" in output and "A reboot is needed" in output and "supply" not in output

    os.utime(settings, (0, 0))  # as after the reboot
    host.board.bind("i2c-7", address=0x50)
    output = host.setup(*ON_I2C).stdout
    assert "Keeping" in output and "Nothing answers" in output and "reboot" not in output


def test_what_version_1_1_wrote_on_rockchip_is_repaired(host):
    settings = be_armbian(host, "rockchip", ["rk3399-spi-spidev"], "\noverlays=rk3399-spi-spidev\n")
    host.write("etc/oledd/panel.conf", panel_file(SSD1306, device="/dev/spidev3399.0"))
    assert "A reboot is needed" in host.setup(input="check\n\n1\ny\n").stdout
    assert settings.read_text().endswith("\noverlays=rk3399-spi-spidev\nparam_spidev_spi_bus=1\n")
    host.board.bind("spidev1.0")
    host.setup("--yes")
    assert "spidev3399" in host.file.read_text()
    assert "reboot" not in host.setup(input="check\n\n/dev/spidev1.0\n").stdout.split("Trying")[1]
    assert "device = /dev/spidev1.0\n" in host.file.read_text()


def set_clock(host, kilohertz):
    host.board.write("sys/bus/i2c/devices/i2c-1/of_node/clock-frequency",
                     struct.pack(">I", kilohertz * 1000))


@pytest.mark.parametrize("lines, slow", [
    ("dtoverlay=i2c-rtc,ds1307", True), ("[pi4]\r\ndtoverlay=i2c-rtc:ds1307 # clock\r", True),
    ("dtoverlay=i2c-rtc\ndtparam=ds1307", True), ("dtoverlay=ds1307-rtc", True),
    ("dtoverlay=i2c-rtc,ds1307\ndtoverlay=i2c-rtc,ds3231,i2c_csi_dsi", True),
    ("#dtoverlay=i2c-rtc,ds1307", False), ("dtoverlay=i2c-rtc,ds3231", False),
    ("dtoverlay=i2c-rtc,ds1307,i2c_csi_dsi", False), ("dtoverlay=i2c-rtc-gpio,ds1307", False),
])
def test_the_bus_of_a_ds1307_is_not_made_faster(host, lines, slow):
    set_clock(host, 100)
    config = host.write("boot/firmware/config.txt", f"dtparam=i2c_arm=on\n{lines}\n")
    output = host.setup(*ON_I2C).stdout
    assert ("DS1307" in output, "faster I2C clock" in output) == (slow, not slow)
    assert ("baudrate" in config.read_text()) == (not slow)
    assert ("baudrate=400000" in host.doctor(status=1)) == (not slow)


def test_a_ds1307_that_the_kernel_knows_is_already_too_fast(host):
    set_clock(host, 400)
    host.board.write("sys/bus/i2c/devices/1-0068/name", b"ds1307\n")
    config = host.write("boot/config.txt", "dtparam=i2c_arm=on,i2c_arm_baudrate=400000\n")
    assert "reboot" not in host.setup(*ON_I2C[:-1], input="n\n").stdout
    for kilohertz in 100, 400:
        set_clock(host, kilohertz)
        assert "PROBLEM  panel: the I2C clock is set to 400 kHz" in host.doctor(status=1)
    for _ in range(2):
        assert "reboot is needed for the slower" in host.setup(*ON_I2C).stdout
        assert config.read_text().count("[all]\ndtparam=i2c_arm_baudrate=100000\n") == 1
    set_clock(host, 100)
    assert "reboot" not in host.setup(*ON_I2C).stdout
    assert "ok       panel: the I2C clock has to stay at 100 kHz" in host.doctor(status=1)


PIRONMAN = "opt/pironman5/venv/lib/python3.11/site-packages/pironman5/config.json"


@pytest.mark.parametrize("path, drawing, stopped, command", [
    (PIRONMAN, '{"system": {\n    "oled_enable": true}}', '{"system": {"oled_enable": false}}',
     "sudo pironman5 -oe false; sudo systemctl restart pironman5"),
    ("etc/argoneonoled.conf", "#enabled=N\nswitchduration=30\n", "switchduration=30\nenabled=N\n",
     "echo enabled=N | sudo tee -a /etc/argoneonoled.conf; sudo systemctl restart argononed"),
], ids=["pironman", "argon"])
def test_a_cases_own_service_draws_too(host, path, drawing, stopped, command):
    if "argon" in path:
        host.write("etc/argon/argoneonoled.py", "")
    host.write(path, drawing)
    host.add_program("systemctl")
    host.serve()
    person = Person(host, "--model", SSD1306, "--bus", "i2c")
    assert command in person.read("press Enter")
    assert "\nrefresh = 5s\n" in host.file.read_text() and not host.daemon.json("layers")
    person.type("")
    person.answer(SEEN, "")
    assert person.leave() == 0
    assert_same(host.board.picture(Wiring(SSD1306, "i2c")), host.card(SSD1306))
    assert host.setup("--yes").stdout.rstrip().endswith(f"control:\n\n    {command}")
    assert f"fan control:\n  fix:   {command}\n" in host.doctor(status=1)
    assert "stop" not in host.calls() and "disable" not in host.calls()

    host.add_program("systemctl", "exit 3")
    assert "fan" not in host.doctor()
    host.add_program("systemctl")
    host.write(path, stopped)
    assert "fan" not in host.doctor() + host.setup("--yes").stdout
