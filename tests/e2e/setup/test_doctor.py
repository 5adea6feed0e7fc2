"""doctor, on a stand-in board."""

import grp
import os
import shutil
import socket as sockets
import struct
import subprocess

import pytest

from support.framebuffer import Framebuffer, framebuffer_file
from support.harness import BUILD, LIBOLED, OLEDCTL, OLEDD, run, wait_for
from support.wire import GRAY, MONO, new_board, panel_file, start_panel


@pytest.fixture
def board(folder):
    return new_board(folder)


@pytest.fixture
def examine(board, folder):
    """The report on one panel file, with no daemon."""
    def examine(text):
        # Where oledd is installed, doctor checks that the service's user may use the devices.
        for device in (board.folder / "dev").iterdir():
            device.chmod(0o666)
        (folder / "front.conf").write_bytes(text if isinstance(text, bytes) else text.encode())
        env = {**os.environ, **board.env, "OLEDD_SOCKET": str(folder / "absent")}
        report = run(OLEDCTL, "doctor", "--config", folder, env=env, status=1).stdout
        lines = report.splitlines()
        assert all(after.startswith("  fix:")
                   for line, after in zip(lines, lines[1:]) if line.startswith("PROBLEM"))
        assert all(event.kind in ("open", "close", "fail") and "gpiochip" in event.words[0]
                   for event in board.events())
        return report
    return examine


def examine_running(daemon, board, status):
    return daemon.ctl("doctor", "--config", daemon.config_dir, status=status,
                      env={**daemon.env, **board.env}).stdout


def test_sound_wiring_lacks_only_the_service(examine):
    report = examine(panel_file(GRAY))
    assert report.count("PROBLEM") == 1 and "oledd is not running" in report
    assert "/dev/spidev0.0 is there" in report
    assert "dc = GPIO24 is line 24 of /dev/gpiochip0" in report
    untidy = panel_file(GRAY).replace("dc = GPIO24", '  DC\u00a0= "GPIO24" ; pin 18')
    assert examine(untidy.replace("\n", "\r\n").encode("utf-16")) == report


def test_every_way_to_name_a_line(examine):
    report = examine(panel_file(GRAY, "8080", dc="pinctrl-bcm2711:3", reset="/dev/gpiochip0:4"))
    assert report.count("PROBLEM") == 1 and report.count(" of /dev/gpiochip0") == 13
    assert "is line 3 of" in report and "is line 4 of" in report


def test_a_line_name_in_lower_case_is_no_problem(examine):
    report = examine(panel_file(GRAY, dc="gpio24"))
    assert report.count("PROBLEM") == 1 and "oledd is not running" in report
    assert "dc = gpio24 is line 24 of /dev/gpiochip0" in report


def test_a_bad_panel_file(examine):
    report = examine(panel_file(GRAY, panel={"rotat": 90}))
    assert "front.conf:5" in report and '"rotate"' in report and "oledd refuses" in report


def test_missing_buses(examine, board):
    board.unbind("spidev0.0")
    board.unbind("i2c-1")
    report = examine(panel_file(GRAY))
    assert "dtparam=spi=on" in report and "out of /dev/spidev0.1" in report
    assert "dtparam=i2c_arm=on" in examine(panel_file(MONO, "i2c"))


def test_gpio_faults(examine, board):
    assert "no GPIO line has this name" in examine(panel_file(GRAY, dc="GPIO99"))
    assert "has only" in examine(panel_file(GRAY, dc="/dev/gpiochip0:999"))
    board.bind("gpiochip0", busy_24="w1-gpio")
    assert "dc = GPIO24 is busy, held by 'w1-gpio'" in examine(panel_file(GRAY))
    board.bind("gpiochip1")
    assert "fits both" in examine(panel_file(GRAY))
    board.unbind("gpiochip1")
    board.bind("gpiochip0", denied=True)
    assert "you may not read GPIO chips" in examine(panel_file(GRAY))


@pytest.mark.parametrize("kilohertz", [100, 400])
def test_the_i2c_clock(examine, board, kilohertz):
    board.write("sys/bus/i2c/devices/i2c-1/of_node/clock-frequency",
                struct.pack(">I", kilohertz * 1000))
    report = examine(panel_file(MONO, "i2c"))
    assert f"clock is {kilohertz} kHz" in report
    assert ("i2c_arm_baudrate=400000" in report) == (kilohertz == 100)


def test_a_running_daemon(start_daemon, board):
    panel = start_panel(start_daemon, board, GRAY)
    daemon = panel.daemon
    panel.ctl("text", "x")
    board.bind("gpiochip0", busy_24="oledd:panel")
    report = examine_running(daemon, board, 0)
    assert "No problem found" in report and "ok       fonts" in report

    daemon.write_panel("new", f"[panel]\nmodel = {MONO}\n[bus]\ntype = virtual\n")
    board.unbind("spidev0.0")
    wait_for(lambda: panel.ctl("text", "y", status=None).returncode, "the fault")
    report = examine_running(daemon, board, 1)
    assert "new: the running daemon has not read" in report and "panel: faulty: " in report


def test_no_fonts(start_daemon, board, folder):
    (folder / "fonts.xml").write_text("<fontconfig/>")
    daemon = start_daemon(GRAY, env={"FONTCONFIG_FILE": str(folder / "fonts.xml")})
    report = examine_running(daemon, board, 1)
    assert "fonts-dejavu-core" in report and "fonts-unifont" in report
    assert "xfonts-base" in report


def test_a_socket_that_the_user_may_not_use(daemon, folder):
    daemon.socket.chmod(0)
    copies = folder / "setup"
    copies.mkdir()
    for file in OLEDCTL, BUILD / "client/setup/oled-setup", LIBOLED:
        shutil.copy(file, copies)
    stranger = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
    report = run(copies / "oledctl", "doctor", "--config", daemon.config_dir, status=1,
                 env={**daemon.env, "LD_LIBRARY_PATH": str(copies)}, **stranger).stdout
    assert "PROBLEM  group: " in report and "'oled'" in report


def test_a_file_that_was_edited_and_not_reloaded(start_daemon, board):
    daemon = start_panel(start_daemon, board, GRAY).daemon
    daemon.write_panel("panel", "# a comment\n" + panel_file(GRAY))
    examine_running(daemon, board, 0)
    daemon.write_panel("panel", panel_file(GRAY, panel={"rotate": 180}))
    assert "PROBLEM  panel: its file has changed" in examine_running(daemon, board, 1)
    daemon.reload()
    examine_running(daemon, board, 0)


def test_the_stand_in_is_named(start_daemon, board):
    daemon = start_daemon()
    assert "stand-in" in daemon.ctl("text", "x").stderr
    assert "No problem found" not in examine_running(daemon, board, 0)
    (daemon.config_dir / "front.cfg").write_text(panel_file(GRAY))
    assert "rename it to front.conf" in examine_running(daemon, board, 1)


def test_the_boot_flash_is_never_advised(examine, board):
    board.be_pi_5()
    board.unbind("spidev0.0")
    assert "spidev10" not in examine(panel_file(GRAY))
    assert "boot flash" in examine(panel_file(GRAY, device="/dev/spidev10.0"))


def test_no_gpio_chip(examine, board):
    board.unbind("gpiochip0")
    assert "  fix:   'gpiodetect' lists no GPIO chip" in examine(panel_file(GRAY))


@pytest.mark.skipif(os.geteuid() != 0, reason="gives a device to another group")
def test_a_device_whose_group_the_daemon_is_not_in(board, folder):
    (folder / "front.conf").write_text(panel_file(MONO, "i2c", reset=None))
    (folder / "lcd.conf").write_text(framebuffer_file("tft", bus="backlight = pwm:0:1"))
    Framebuffer(board, id="tft")
    board.write("sys/class/pwm/pwmchip0/export", b"")
    nodes = {"dev/i2c-1": 0o660, "dev/fb0": 0o660, "sys/class/pwm/pwmchip0/export": 0o220}
    for node, mode in nodes.items():
        os.chown(board.folder / node, 0, grp.getgrnam("dialout").gr_gid)
        os.chmod(board.folder / node, mode)
    shutil.copy(OLEDD, folder)
    home = folder / "home"
    home.mkdir()
    os.chown(home, 65534, 65534)
    for groups in [], ["dialout"]:
        socket = home / f"sock{len(groups)}"
        with subprocess.Popen([folder / "oledd", "--virtual", MONO, "--socket", socket],
                              user=65534, group=65534, extra_groups=groups) as daemon:
            try:
                wait_for(lambda: run(OLEDCTL, "--socket", socket, "list", status=None).stdout)
                report = run(OLEDCTL, "doctor", "--config", folder, "--socket", socket, status=1,
                             env={**os.environ, **board.env}).stdout
            finally:
                daemon.terminate()
        assert report.count("usermod -aG dialout nobody") == (0 if groups else len(nodes))
        assert "may not use" not in report


def test_an_own_daemon_that_hides_the_system_one(start_daemon, folder):
    system, own = start_daemon(GRAY), start_daemon(MONO)
    (folder / "run").mkdir()
    (folder / "run/oledd.sock").symlink_to(system.socket)
    (folder / "oledd.sock").symlink_to(own.socket)
    env = {**own.env, "OLEDD_SOCKET": "", "XDG_RUNTIME_DIR": folder, "OLEDCTL_ROOT": folder}
    assert "hides the system's" in own.ctl("text", "x", env=env).stderr
    assert not own.ctl("text", "x", "--socket", own.socket, env=env).stderr
    report = own.ctl("doctor", env=env, status=1).stdout
    assert f"kill {own.process.pid}\n" in report and GRAY in report and MONO not in report


def test_a_service_that_a_typo_keeps_down(folder):
    for name in "etc/oledd", "run":
        (folder / name).mkdir(parents=True)
    (folder / "etc/oledd/front.conf").write_text(panel_file(GRAY, panel={"rotat": 90}))
    env = {**os.environ, "OLEDCTL_ROOT": folder, "OLEDD_SOCKET": folder / "run/oledd.sock"}
    with sockets.socket(sockets.AF_UNIX) as listener:
        listener.bind(str(env["OLEDD_SOCKET"]))
        listener.listen()
        with subprocess.Popen([OLEDCTL, "list"], env=env, stderr=subprocess.PIPE) as client:
            listener.accept()[0].close()
            errors = client.stderr.read().decode()
    assert "front.conf:5" in errors and "cannot start" in errors
