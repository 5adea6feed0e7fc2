"""The service's user can open the buses on each system, and no more devices than those."""

import re

from support.harness import ROOT, program, run


def test_the_user_joins_the_groups_of_raspberry_pi_os_and_of_ubuntu(folder):
    (folder / "etc").mkdir()
    (folder / "etc/group").write_text("root:x:0:\ndialout:x:20:ubuntu\n")
    run(program("systemd-sysusers"), f"--root={folder}", "-",
        input=(ROOT / "systemd/oledd.sysusers").read_text())
    rows = [line.split(":") for line in (folder / "etc/group").read_text().splitlines()]
    members = {name: set(users.split(",")) for name, _, _, users in rows}
    assert {name for name in members if "oledd" in members[name]} == {
        "spi", "i2c", "gpio", "dialout", "video"}
    assert "ubuntu" in members["dialout"]


def test_the_serial_ports_of_dialout_stay_closed_to_it():
    unit = (ROOT / "systemd/oledd.service.in").read_text()
    assert re.findall("^Device.*", unit, re.MULTILINE) == [
        "DevicePolicy=closed", "DeviceAllow=char-153 rw", "DeviceAllow=char-89 rw",
        "DeviceAllow=char-29 rw", "DeviceAllow=char-gpiochip rw"]
