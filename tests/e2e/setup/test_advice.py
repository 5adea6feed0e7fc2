"""Whatever goes wrong, the user is told one next step, which works as it is typed."""

import json
import os
import pwd
import re
import shutil
import subprocess

import pytest

from support.harness import BUILD, LIBOLED, OLED_PAGES, OLEDCTL, OLEDD, run, wait_for
from support.host import ON_I2C, SSD1306, Host
from support.wire import GRAY, panel_file

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="acts as two users")


@pytest.fixture
def host(folder, start_daemon):
    return Host(folder, start_daemon)


def type_in(command, **env):
    """Without its sudo, since the tests' files and daemon are the tester's own."""
    path = f"{OLEDCTL.parent}:{OLEDD.parent}:{os.environ['PATH']}"
    return subprocess.Popen(["sh", "-c", "exec " + command.removeprefix("sudo ")],
                            env={**os.environ, **env, "PATH": path})


def last_paragraph(output):
    return " ".join(output.rstrip().split("\n\n")[-1].split())


@pytest.mark.parametrize("serving", [False, True])
def test_with_no_i2c_device_the_wiring_is_not_blamed(host, serving):
    host.board.unbind("i2c-1")
    host.env["SUDO_USER"] = "nobody"
    if serving:
        host.serve()
    output = host.setup("--model", SSD1306, "--bus", "i2c", input="", status=int(serving)).stdout
    assert not re.search("Nothing answers|again\\?|You may draw|Done", output)
    assert re.fullmatch("Next: switch I2C on, since /dev/i2c-1 is not there.*again\\.",
                        last_paragraph(output))
    assert "'sudo oledctl setup'" in output and SSD1306 in host.file.read_text()


def test_nor_when_the_change_is_declined_or_only_a_file_is_wanted(host, folder):
    host.board.unbind("i2c-1")
    host.write("boot/config.txt", "")
    output = host.setup("--model", SSD1306, "--bus", "i2c", input="n\n").stdout
    assert "Nothing answers" not in output and "raspi-config" in last_paragraph(output)
    output = host.setup("--model", SSD1306, "--bus", "i2c", "--config", folder / "my panels").stdout
    assert "Nothing answers" not in output and f"--config '{folder}/my" in last_paragraph(output)


def test_with_no_daemon_setup_ends_with_how_to_start_it(host):
    host.env["SUDO_USER"] = "nobody"
    output = host.setup(*ON_I2C).stdout
    assert last_paragraph(output) == "sudo oledd" and "You may draw" not in output
    assert "  fix:   sudo oledd\n" in host.doctor(status=1)


@as_root
def test_root_is_not_told_to_use_a_sudo_that_is_not_there(host):
    (host.root / "usr/sbin/sudo").unlink()
    assert last_paragraph(host.setup(*ON_I2C).stdout) == "oledd"
    assert "sudo" not in host.doctor(status=1)


def test_doctors_commands_start_and_reload_a_daemon_at_another_socket(folder):
    def fix(finding, status):
        report = run(OLEDCTL, "doctor", "--socket", socket, "--config", panels, status=status)
        return re.search(finding + r".*\n(?:  fix: +(.*)\n)+", report.stdout)[1]

    socket, panels = folder / "it's here", folder / "panels"
    panels.mkdir()
    command = f"{fix('is not running', 1)} --config {panels} --state-dir {folder}/state"
    with type_in(command) as daemon:
        try:
            wait_for(lambda: run(OLEDCTL, "--socket", socket, "list", status=None).stdout)
            (panels / "new.conf").write_text(f"[panel]\nmodel = {GRAY}\n[bus]\ntype = virtual\n")
            assert type_in(fix("has not read", 1).replace("kill", "sh -c 'kill") + "'").wait() == 0
            assert "new" in run(OLEDCTL, "--socket", socket, "list").stdout
        finally:
            daemon.terminate()


@pytest.mark.parametrize("groups, needs_login", [("", True), ("27 9900 ", True), ("4 990 ", False)])
def test_a_member_whose_login_is_older_needs_only_a_new_one(host, groups, needs_login):
    user = pwd.getpwuid(os.geteuid() or 65534)
    uid = user.pw_uid
    host.env["SUDO_USER"] = user.pw_name
    host.write("etc/group", f"oled:x:990:someone,{user.pw_name}\n")
    host.write(f"proc/{os.getpid()}/status", f"Name:\tsudo\nPPid:\t7\nUid:\t{uid}\t0\t0\t0\n")
    host.write("proc/7/status",
               f"Name:\tsh\nPPid:\t1\nUid:\t{uid}\t{uid}\nGroups:\t{groups}\nNStgid:\t990\n")
    host.serve().socket.chmod(0o660)
    assert ("next login" in host.setup(*ON_I2C).stdout) == needs_login
    report = host.doctor()
    assert "usermod" not in host.calls() + report
    assert ("newgrp oled" in report) == (needs_login and os.geteuid() == 0)


def test_models_needs_no_daemon(folder):
    models = json.loads(run(OLEDCTL, "models", "--json", "--socket", folder / "absent").stdout)
    model, = (model for model in models if model["name"] == SSD1306)
    assert (model["width"], model["height"], model["depth"]) == (128, 64, 1)
    assert "i2c" in model["buses"]


@as_root
def test_clear_says_whose_layers_remain(daemon, folder):
    def stranger(*args, **options):
        return run(folder / "oledctl", *args, user=65534, group=65534, extra_groups=[],
                   env={**daemon.env, "LD_LIBRARY_PATH": str(folder)}, **options).stderr

    for file in OLEDCTL, LIBOLED:
        shutil.copy(file, folder)
    daemon.socket.chmod(0o666)
    assert not stranger("clear")
    daemon.ctl("text", "Hi")
    assert not stranger("clear", "--layer", "mine")
    assert stranger("clear", "--layer", "main", status=1).endswith(" clear --layer main\n")
    whose, how = stranger("clear").splitlines()
    assert whose.endswith("remain: 'main' of root")
    assert type_in(how.partition("to remove them: ")[2]).wait() == 0
    assert not daemon.json("layers")


def test_doctor_names_what_covers_the_page(host):
    daemon = host.serve()
    host.setup(*ON_I2C)
    assert "covers" not in host.doctor()
    daemon.ctl("clear")
    with subprocess.Popen([OLED_PAGES, host.write("p.conf", "[page]\n[text]\nvalue = Page\n")],
                          env=daemon.env) as pages:
        try:
            wait_for(lambda: daemon.json("layers") and daemon.screenshot().getbbox())
            page = daemon.screenshot()
            daemon.ctl("text", "--layer", "hidden", "x")
            daemon.ctl("layer", "hidden", "--hide")
            daemon.ctl("text", "--layer", "beside", "--rect", "128,0,9x9", "x")
            daemon.ctl("text", "--layer", "it's $(on) top", "x")
            (name, command), = re.findall(r"layer '(.*)' of .* covers the page\n  fix: +(.*)",
                                          host.doctor())
            assert name == "it's $(on) top" and daemon.screenshot() != page
            assert type_in(command, **daemon.env).wait() == 0
            assert daemon.screenshot() == page
        finally:
            pages.terminate()


def test_the_report_has_what_a_bug_needs_and_no_secret(host):
    daemon = host.serve()
    text = "# wifi SECRET\n" + panel_file(GRAY, panel={"rotate": "180 ; SECRET"})
    host.file.write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    daemon.reload()
    daemon.ctl("text", "SECRET")
    (host.file.parent / "old.conf.bak").write_text("[panel]\nmodel = SECRET\n")
    host.write("etc/os-release", 'PRETTY_NAME="Debian 13"\nID=SECRET\n')
    host.write("proc/device-tree/model", "Raspberry Pi 4 Model B\0")
    host.write("boot/config.txt", "# SECRET\ndtparam=spi=on # SECRET\ninclude more.txt\nx=SECRET\n")
    host.write("boot/more.txt", "[pi4]\ndtoverlay=w1-gpio\n")
    host.write("boot/armbianEnv.txt", "overlays=i2c0\nrootdev=UUID=SECRET\n")
    host.board.write("sys/bus/i2c/devices/i2c-1/name", b"bcm2835\n")
    host.add_program("journalctl", r"printf 'the last \033[2Jline\n'")
    host.add_program("oledd", f'exec {OLEDD} "$@"')
    page = host.write("p.conf", "[page]\n[text]\nvalue = x\nsize = SECRET\n")
    host.add_program("oled-pages", f'exec {OLED_PAGES} "$@" {page}')

    assert "SECRET" in host.doctor(status=1)
    report = host.doctor("--report", status=1)
    status = daemon.json("status")
    version = json.loads((BUILD / "meson-info/intro-projectinfo.json").read_text())["version"]
    for fact in (f"oledctl {version}", f"oledd {version}", os.uname().release, "Debian 13",
                 "Pi 4 Model B\n", "dtparam=spi=on\n[pi4]\ndtoverlay=w1-gpio\noverlays=i2c0\n",
                 "[panel] rotate = 180\n", "'bcm2835'", "'pinctrl-bcm2711'", f"{page}:4",
                 f"byte_ns {status['byte_ns']}, frame_us {status['frame_us']}\n", "the last"):
        assert fact in report
    assert re.search(r"^/dev/spidev0\.0 0\d{3} \S+:\S+$", report, re.M)
    assert "SECRET" not in report and "\x1b" not in report
    assert "--no-hostname" in host.calls() and "unit=oled-pages" not in host.calls()


def test_the_report_does_not_quote_a_page_file_in_the_wrong_folder(host):
    file = host.write("etc/oledd/weather.conf", "[source w]\nsub -P SECRET\nsub -P SECRET -t a=b\n")
    busy = "dc = gpio3:10: the line is busy"
    host.add_program("journalctl", f"echo 'oledd[7]: {file}:2: SECRET is wrong'; echo '{busy}'")
    assert "SECRET" in host.doctor(status=1)
    report = host.doctor("--report", status=1)
    assert "SECRET" not in report and f"oledd[7]: {file}:2: " in report and busy in report
