"""Values from the kernel's own drivers, read in the service's sandbox and by the usual tools."""

import json
import re

import pytest

from guest import DEADLINE
from support.harness import wait_for

# The address of each chip on the kernel's stub bus, and registers to fill before its driver loads.
CHIPS = {
    "lm75": (0x48, {0x00: 0x80F5}),  # -10.5 °C
    "sht21": (0x40, {0xE3: 0x4063, 0xE5: 0x827C}),
    "lm85": (0x2E, {0x20: 0xC0, 0x25: 47, 0x28: 0x10, 0x29: 0x0E, 0x3E: 1, 0x3F: 0x60,
                    0x27: 0x80, 0x42: 0x80}),  # the third probe is not connected
}
FILL = """
import smbus2
for address, registers in {chips}:
    for register, word in registers.items():
        smbus2.SMBus({bus}).write_word_data(address, register, word)
"""
NETWORK = "Café 5 GHz"


@pytest.fixture(scope="module", autouse=True)
def installed(guest):
    guest.install_product()
    guest.write("/etc/systemd/system/oled-pages.service.d/values.conf",
                "[Service]\nType=oneshot\nExecStart=\nExecStart=oled-pages --values clock\n"
                "StandardOutput=truncate:/run/values\nStandardError=journal\nTimeoutSec=infinity\n")
    guest.run("systemctl daemon-reload")


def values(guest):
    return json.loads(guest.run("systemctl start oled-pages && cat /run/values"))


def test_sensors_are_those_of_lm_sensors(guest):
    addresses = ",".join(str(address) for address, _ in CHIPS.values())
    guest.run("for module in /root/i2c-dev.ko /root/sensors/*; do case $module in\n"
              f"*stub*) insmod $module chip_addr={addresses};; *) insmod $module;; esac; done")
    bus = guest.run("dirname $(grep -l stub /sys/bus/i2c/devices/*/name)")
    guest.write("/root/fill.py", FILL.format(chips=[*CHIPS.values()], bus=bus.rpartition("-")[2]))
    guest.run("python3 /root/fill.py")
    for chip, (address, _) in CHIPS.items():
        guest.run(f"echo {chip} {address} >{bus}/new_device")
    expected = {}
    for chip, channels in json.loads(guest.run("sensors -c /dev/null -j")).items():
        for channel, facts in channels.items():
            if f"{channel}_input" in facts:
                value = None if facts.get(f"{channel}_fault") else facts[f"{channel}_input"]
                expected[f"{chip.partition('-')[0]} {channel}"] = value
    sensors = wait_for(lambda: values(guest)["sensors"], "the sensors", DEADLINE)
    assert {sensor["name"]: sensor["value"] for sensor in sensors} == expected
    assert {("lm75 temp1", -10.5, "°C"), ("sht21 humidity1", 54.791, "%"), ("lm85 in0", 2.5, "V"),
            ("lm85 fan1", 1500, "rpm"), ("lm85 temp3", None, "°C")} <= {
        (sensor["name"], sensor["value"], sensor["unit"]) for sensor in sensors}


def wifi(guest):
    found = values(guest)
    return found["wifi.name"], found["wifi.dbm"]


def test_wifi_is_the_joined_network_and_not_the_machines_own(guest):
    guest.run("for module in /root/wifi/*; do insmod $module; done; udevadm settle")
    guest.write("/root/hostapd.conf", f"interface=wlan0\nssid={NETWORK}\nchannel=1\n")
    guest.run("systemd-run --unit access-point -p Type=forking hostapd -B /root/hostapd.conf")
    wait_for(lambda: "ssid" in guest.run("iw dev wlan0 info"), "the access point", DEADLINE)
    assert wifi(guest) == (None, None)

    def level():
        """Joins the network if it has to. A slow guest can miss the access point's beacons."""
        link = guest.run("iw dev wlan1 link")
        if "Not connected" in link:
            guest.run(f"timeout 30 iw dev wlan1 connect -w '{NETWORK}' 2412", status=None)
        found = re.search(r"signal: (-\d+) dBm", link)
        return found and int(found[1])

    guest.run("ip link set wlan1 up")
    wait_for(lambda: (dbm := level()) and wifi(guest) == (NETWORK, dbm), "iw's values", DEADLINE)
    guest.run("ip link set wlan1 down")
    assert wifi(guest) == (None, None)
