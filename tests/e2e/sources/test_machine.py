"""The built-in figures, beside the programs that people know them from."""

import os
import socket
import time
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from support.harness import program, run, wait_for
from support.sources import Values, running


def agrees(values, names, measure):
    """Each try is a new reading, since other programs move the figures."""
    def attempt():
        values.want("time")
        values.want(*names)
        return [values[name] for name in names] == measure()
    wait_for(attempt, "the figures to agree")


def test_memory_agrees_with_free(values):
    def measure():
        total, used = map(int, run(program("free"), "-b").stdout.splitlines()[1].split()[1:3])
        return [total, pytest.approx(used, abs=total / 200),
                pytest.approx(100 * used / total, abs=0.5)]
    agrees(values, ["memory.total", "memory.used", "memory.percent"], measure)


def test_disk_agrees_with_df(values):
    def measure():
        words = run("df", "-B1", "--output=size,used,avail,pcent", "/").stdout.split()[-4:]
        size, used, available, percent = (int(word.rstrip("%")) for word in words)
        return [size, pytest.approx(used, abs=1e7), pytest.approx(available, abs=1e7), percent]
    agrees(values, ["disk.total", "disk.used", "disk.available", "disk.percent"], measure)


def test_name_uptime_load_and_time(values):
    agrees(values, ["host.name", "host.uptime", "host.load", "time"], lambda: [
        socket.gethostname(), pytest.approx(time.clock_gettime(time.CLOCK_BOOTTIME), abs=5),
        pytest.approx(os.getloadavg()[0], abs=0.02), time.strftime("%H:%M")])
    first = values["host.uptime"]
    wait_for(lambda: values["host.uptime"] > first + 1, "the uptime to go on")


@pytest.fixture
def network(folder):
    """The values in a network of their own, and a function that runs `ip` there."""
    unshare, ip = [program("unshare"), "--map-root-user", "--net", "--mount"], program("ip")
    if run(*unshare, ip, "link", "add", "type", "veth", status=None).returncode:
        pytest.skip("this user cannot make a network namespace with a veth pair")
    with Values(folder, prefix=unshare) as inside:
        inside.want("host.ip", "net.in")
        pid = inside.process.pid
        assert Path(f"/proc/{pid}/ns/net").readlink() != Path("/proc/self/ns/net").readlink()

        def change(*lines):
            return run("nsenter", "--target", pid, "--user", "--net", "--preserve-credentials",
                       ip, "-batch", "-", input="\n".join(lines) + "\n").stdout

        for name in "wire", "radio":
            change(f"link add {name} type veth peer name {name}-end", f"link set {name} up",
                   f"link set {name}-end up")
        yield inside, change


def test_the_address_is_that_of_the_default_route_and_follows_it(network):
    values, ip = network
    assert values["host.ip"] is None and values["net.in"] is None

    ip("addr add 172.17.0.1/16 dev wire", "addr add 10.1.0.5/24 dev wire",
       "route add default via 10.1.0.1 metric 100")
    values.becomes("host.ip", "10.1.0.5")
    assert "src 10.1.0.5 " in ip("route get 192.0.2.1")
    wait_for(lambda: values["net.in"] is not None, "a rate")

    # A new lease.
    ip("addr del 10.1.0.5/24 dev wire", "addr add 10.1.0.77/24 dev wire",
       "route replace default via 10.1.0.1 metric 100 src 10.1.0.77",
       "addr add 10.2.0.9/24 dev radio", "route add default via 10.2.0.1 metric 600")
    values.becomes("host.ip", "10.1.0.77")

    # The cable is pulled, and then the other link goes.
    ip("link set wire-end down")
    values.becomes("host.ip", "10.2.0.9")
    ip("link set radio down")
    values.becomes("host.ip", None)
    values.becomes("net.in", None)


@pytest.mark.skipif(not os.path.exists("/proc/net/if_inet6"), reason="no IPv6")
def test_ipv6_serves_where_there_is_no_ipv4(network):
    values, ip = network
    ip("addr add fd00::5/64 dev wire nodad", "route add ::/0 via fe80::1 dev wire")
    values.becomes("host.ip", "fd00::5")
    ip("addr add 10.2.0.9/24 dev radio", "route add default via 10.2.0.1")
    values.becomes("host.ip", "10.2.0.9")


def test_a_link_with_no_gateway_has_an_address_too(network):
    values, ip = network
    ip("link set lo up", "addr add 10.42.0.7/32 dev radio-end", "addr add 169.254.7.7/16 dev wire")
    values.becomes("host.ip", "169.254.7.7")
    ip("addr add 192.168.4.1/24 dev radio")
    values.becomes("host.ip", "192.168.4.1")
    wait_for(lambda: values["net.in"] is not None, "a rate")
    ip("link set radio-end down", "link set wire down")
    values.becomes("host.ip", None)


def add_bridge(ip, name, address, *ports):
    ip(f"link add name {name} type bridge forward_delay 200", f"addr add {address} dev {name}",
       f"link add veth-{name} type veth peer name in-{name}", f"link set in-{name} up",
       *(f"link set {port} master {name} up" for port in (f"veth-{name}", *ports)),
       f"link set {name} up")
    wait_for(lambda: "state UP" in ip(f"link show {name}"), "the bridge to come up")


def test_a_bridge_is_judged_by_its_ports(network):
    values, ip = network
    add_bridge(ip, "hassio", "172.30.32.1/23")
    add_bridge(ip, "br-lan", "192.168.1.1/24", "wire")
    values.becomes("host.ip", "192.168.1.1")
    ip("route add default via 192.168.1.2 metric 10", "addr add 10.2.0.9/24 dev radio",
       "route add default via 10.2.0.1 metric 600", "link set wire-end down")
    values.becomes("host.ip", "10.2.0.9")
    ip("link set radio down")
    values.becomes("host.ip", None)
    assert not any(line.get("host.ip") == "172.30.32.1" for line in values.history)


def test_a_self_assigned_address_gives_way_to_a_real_one(network):
    values, ip = network
    ip("addr add 169.254.7.7/16 dev wire", "route add default dev wire metric 10")
    values.becomes("host.ip", "169.254.7.7")
    ip("addr add 10.2.0.9/24 dev radio")
    values.becomes("host.ip", "10.2.0.9")
    ip("addr add 10.3.0.9/24 dev radio", "route add default via 10.3.0.1 metric 600")
    values.becomes("host.ip", "10.3.0.9")


def mount(values, source, target):
    """Over `target` for the values' process alone, which has mounts of its own."""
    pid = values.process.pid
    assert Path(f"/proc/{pid}/ns/mnt").readlink() != Path("/proc/self/ns/mnt").readlink()
    run("nsenter", "--target", pid, "--user", "--mount", "--preserve-credentials",
        "mount", "--bind", source, target)


def test_the_first_wifi_reading_is_that_of_the_route(network, folder):
    values, ip = network
    values.want("host.name")
    ip("addr add 10.2.0.9/24 dev radio", "route add default via 10.2.0.1")
    (folder / "net").mkdir()
    (folder / "net/wireless").write_text(" wire: 0000 20. -90. 0\n radio: 0000 60. -50. 0\n")
    mount(values, folder / "net", f"/proc/{values.process.pid}/net")
    values.want("wifi.dbm")
    assert values["wifi.dbm"] == -50
    assert not any(line.get("wifi.dbm") == -90 for line in values.history)


def test_the_time_follows_a_change_of_zone_at_once(network, folder):
    values, _ = network
    if "TZ" in os.environ or not os.path.exists("/usr/share/zoneinfo/Asia/Tokyo"):
        pytest.skip("TZ is set, or tzdata is not installed")
    (folder / "etc").mkdir()
    mount(values, folder / "etc", "/etc")
    values.want("time")
    for zone in "Asia/Tokyo", "America/Lima":
        (folder / "etc/new").symlink_to(f"/usr/share/zoneinfo/{zone}")
        (folder / "etc/new").rename(folder / "etc/localtime")
        wait_for(lambda: values["time"] == datetime.now(ZoneInfo(zone)).strftime("%H:%M"),
                 "the new zone", deadline=20)


def test_the_root_disk_of_the_list_agrees_with_df(values):
    kind = run("df", "--output=fstype", "/").stdout.split()[-1]
    if kind not in ("ext4", "xfs", "btrfs", "f2fs"):
        pytest.skip(f"/ is {kind}")

    def measure():
        words = run("df", "-B1", "--output=size,avail,pcent", "/").stdout.split()[-3:]
        size, available, percent = (int(word.rstrip("%")) for word in words)
        return ["root", size, pytest.approx(available, abs=1e7), percent]
    agrees(values, [f'disks["/"].{key}' for key in ("name", "total", "available", "percent")],
           measure)


def test_a_share_that_hangs_delays_no_other_disk(network, folder):
    values, _ = network
    if not os.access("/dev/fuse", os.R_OK | os.W_OK):
        pytest.skip("this user may not use FUSE")
    values.want("disks")
    before = {disk["mount"]: disk["total"] for disk in values["disks"]}
    values.want("time")
    (folder / "my share").mkdir()
    # Nothing ever answers for this file system.
    with running("nsenter", "--target", str(values.process.pid), "--user", "--mount",
                 "--preserve-credentials", "sh", "-c",
                 'exec 3<>/dev/fuse && mount -i -c -t fuse.sshfs '
                 '-o fd=3,rootmode=40000,user_id=0,group_id=0 nas: "$0" && exec sleep 600',
                 folder / "my share"):
        wait_for(lambda: "fuse.sshfs" in Path(f"/proc/{values.process.pid}/mountinfo").read_text())
        values.want("disks")
        assert {disk["mount"]: disk["total"] for disk in values["disks"]} == {
            **before, str(folder / "my share"): None}
    # Now it fails at once. This also lets the waiting thread be joined, as TSan expects.
    for names in "time", "disks", "time", "disks":
        values.want(names)
    assert len(values["disks"]) == len(before) + 1
    assert values.log() == []


def test_interfaces_are_the_machines_own_each_with_its_rates(network):
    values, ip = network
    add_bridge(ip, "docker0", "172.17.0.1/16")
    ip("link set lo up", "addr add 10.1.0.5/24 dev wire", "link set radio-end down",
       "neigh add 10.1.0.9 lladdr 02:00:00:00:00:09 dev wire")
    values.want("interfaces")
    found = {link["name"]: (link["up"], link["ip"]) for link in values["interfaces"]}
    assert not {"lo", "docker0", "veth-docker0"} & set(found)
    assert (found["wire"], found["radio"]) == ((True, "10.1.0.5"), (False, None))

    def sends():
        run("nsenter", "--target", values.process.pid, "--user", "--net", "--preserve-credentials",
            "bash", "-c", "printf %9999s >/dev/udp/10.1.0.9/9")
        rates = {link["name"]: link for link in values["interfaces"]}
        return rates["wire"]["out"] > 9999 > rates["wire"]["in"] and rates["wire-end"]["in"] > 9999
    wait_for(sends, "the rates to show the traffic")


def test_a_busy_process_is_near_the_top(values, folder):
    (folder / "b) (usy").symlink_to("/bin/sh")
    with running(folder / "b) (usy", "-c", "while :; do :; done") as process:
        values.want("processes")
        wait_for(lambda: any(one["name"] == "b) (usy" and one["cpu"] > 0
                             for one in values["processes"]), "the process")
        listed = values["processes"]
        resident = int(run(program("ps"), "-o", "rss=", process.pid).stdout) * 1024
    assert [one["cpu"] for one in listed] == sorted((one["cpu"] for one in listed), reverse=True)
    assert [one["memory"] for one in listed if one["name"] == "b) (usy"] == [
        pytest.approx(resident, abs=1e6)]
