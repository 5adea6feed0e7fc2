"""setup on a stand-in board, under a root folder of its own whose programs only log their calls."""

import json
import os
import pwd
import signal
import struct

import pytest
from PIL import Image

from support.harness import OLEDCTL, run, wait_for
from support.host import ON_I2C, SEEN, SH1106, SSD1306, Host, Person
from support.wire import GRAY, Wiring, assert_same, is_dark, panel_file


@pytest.fixture
def host(folder, start_daemon):
    return Host(folder, start_daemon)


def test_flags_alone_put_the_card_on_the_wire(host):
    host.serve()
    host.setup("--model", GRAY, "--bus", "spi", "--yes", umask=0o077)
    assert_same(host.board.picture(Wiring(GRAY)), host.card(GRAY))
    assert host.file.stat().st_mode & 0o777 == 0o644


def test_a_panel_is_found_at_the_other_address_without_a_byte_to_it(host):
    host.board.bind("i2c-1", address=0x3d)
    host.board.bind("i2c-20")
    host.board.write("sys/bus/i2c/devices/i2c-20/name", b"fef04500.i2c\n")
    assert "commonest" in host.setup("--yes").stdout
    assert "device = /dev/i2c-1\naddress = 0x3d\n" in host.file.read_text()
    events = host.board.events()
    assert not any(event.data for event in events if event.kind == "i2c")
    assert not any("i2c-20" in event.words for event in events)


def test_every_board_gives_a_file_and_touches_nothing_else(host, folder):
    config = host.write("boot/config.txt", "")
    boards = json.loads(run(OLEDCTL, "boards", "--json").stdout)
    assert len(boards) >= 9
    for name in (board["name"] for board in boards):
        host.setup("--board", name, "--yes", "--config", folder / name)
        assert f"\nboard = {name}\n" in (folder / name / "panel.conf").read_text()
    assert not (host.calls() or host.board.events() or config.read_text())
    assert not host.file.parent.exists()


@pytest.mark.parametrize("answers, seen", [
    (["upside-down"], Image.ROTATE_180), (["mirrored"], Image.FLIP_LEFT_RIGHT),
    (["flipped"], Image.FLIP_TOP_BOTTOM), (["sideways", "right"], Image.ROTATE_270),
    (["mirrored", "sideways", "right"], Image.TRANSVERSE),
], ids=["upside-down", "mirrored", "flipped", "sideways", "both"])
def test_what_the_person_sees_corrects_the_picture(host, answers, seen):
    model = "sh1107-128x128"
    host.serve()
    person = Person(host)
    for question, answer in ("What is the panel?", ""), ("controller", "sh1107"), ("is it?", model):
        person.answer(question, answer)
    for answer in answers:
        person.answer("Where is TL?" if answer == "right" else SEEN, answer)
    person.answer(SEEN, "")
    assert person.leave() == 0
    assert_same(host.board.picture(Wiring(model, "i2c")).transpose(seen), host.card(model))


def test_noise_on_a_mislabelled_sh1106(host):
    host.serve()
    person = Person(host, "--model", SSD1306, "--bus", "i2c")
    person.read(SEEN)
    assert host.board.decode(Wiring(SH1106, "i2c")).pictures[-1] != host.card(SH1106)
    person.type("noise")
    person.answer(SEEN, "right")
    assert person.leave() == 0
    assert_same(host.board.decode(Wiring(SH1106, "i2c")).pictures[-1], host.card(SH1106))


def test_a_shift_is_corrected_in_a_file_that_the_user_wrote(host):
    host.serve()
    text = panel_file(SH1106, "i2c", {"rotate": 180, "column_offset": "0 ; a guess"})
    host.file.write_bytes(("# mine\n" + text).replace("\n", "\r\n").encode("utf-16"))
    person = Person(host)
    for question, answer in ("already", ""), (SEEN, "shifted"), ("missing?", "right"), (SEEN, ""):
        person.answer(question, answer)
    assert person.leave() == 0
    assert_same(host.board.picture(Wiring(SH1106, "i2c")).rotate(180), host.card(SH1106))
    assert host.file.read_text() == "# mine\n" + text.replace("0 ; a", "2  ; a")


def test_a_dark_ssd1327_gets_its_converter_switched_on(host):
    model, wiring = "ssd1327-128x128", Wiring("ssd1327-128x128-zjy")
    host.serve()
    person = Person(host, "--model", model, "--bus", "spi")
    for question in "Which device", "wired to DC", "wired to RES":
        person.answer(question, "")
    person.read(SEEN)
    assert is_dark(host.board.picture(wiring))
    person.type("dark")
    person.read(SEEN)
    assert_same(host.board.picture(wiring), host.card(model))
    person.type("dark")
    person.read("undone")
    person.read("Choose another?")
    person.process.send_signal(signal.SIGINT)
    assert person.leave() == -signal.SIGINT
    assert "B5" not in host.file.read_text() and os.listdir(host.file.parent) == ["panel.conf"]


def test_a_guess_that_darkens_the_screen_is_undone_and_a_new_address_stays(host):
    host.serve()
    host.file.write_text(panel_file(SSD1306, "i2c", reset=None))
    person = Person(host)
    person.answer("already", "")
    person.read(SEEN)
    host.board.bind("i2c-1", address=0x3d)
    person.type("noise")
    person.answer("Change the panel file", "y")
    person.read(SEEN)
    assert SH1106 in host.file.read_text()
    person.type("dark")
    person.answer(SEEN, "right")
    assert person.leave() == 0
    assert SSD1306 in host.file.read_text() and "address = 0x3d" in host.file.read_text()


def test_a_second_run_keeps_the_file_and_another_panel_needs_consent(host):
    host.setup(*ON_I2C, "--rotate", "180")
    front = host.file.rename(host.file.with_name("front.conf"))
    text = front.read_text()
    assert "Keeping" in host.setup(*ON_I2C).stdout and "Keeping" in host.setup("--yes").stdout
    other = ["--board", "adafruit-pioled"]
    assert "--replace" in host.setup(*other, "--yes", status=1).stderr
    host.setup(*other, input="\n", status=1)
    assert front.read_text() == text
    host.setup(*other, input="y\n")
    assert "pioled" in front.read_text() and not host.file.exists()
    assert front.with_name("front.conf.bak").read_text() == text


@pytest.mark.parametrize("place", ["boot/firmware", "boot"])
def test_a_pi_gets_its_bus_at_the_next_boot(host, place):
    host.board.unbind("i2c-1")
    host.write("boot/config.txt", "DO NOT EDIT THIS FILE\n")
    old = "#dtparam=i2c_arm=on\r\n[pi5]\r\ndtparam=i2c_arm=on\r\n[cm4]\r\notg_mode=1"
    config = host.write(f"{place}/config.txt", old)
    host.serve()
    for _ in range(2):
        assert "A reboot is needed" in host.setup(*ON_I2C).stdout
        new = config.read_bytes().decode()
        assert new.startswith(old + "\r\n") and new.count("[all]") == 1
        assert new.endswith("[all]\r\ndtparam=i2c_arm=on\r\ndtparam=i2c_arm_baudrate=400000\r\n")
    assert config.with_name("config.txt.bak").read_bytes().decode() == old
    host.board.bind("i2c-1", address=0x3c)
    host.daemon.stop()
    host.daemon.start().ctl("list")
    wait_for(lambda: host.daemon.json("status")["state"] == "ok")
    assert_same(host.board.picture(Wiring(SSD1306, "i2c")), host.card(SSD1306))


def test_a_pi_5_switches_spi_on_at_once_and_is_never_offered_its_flash(host):
    host.board.be_pi_5()
    host.board.unbind("spidev0.1")
    node = host.board.folder / "dev/spidev0.0"
    node.rename(host.root / "node")
    host.add_program("dtparam", f"mv {host.root}/node {node}")
    config = host.write("boot/firmware/config.txt", "dtparam=spi=on\ndtparam=audio=on,spi=off\n")
    output = host.setup("--model", GRAY, input="\n\n\n").stdout
    assert config.read_text().endswith("[all]\ndtparam=spi=on\n")
    assert "reboot" not in output and "spidev10" not in output + host.file.read_text()


def test_the_clock_changes_only_with_consent_and_never_against_the_user(host):
    host.board.write("sys/bus/i2c/devices/i2c-1/of_node/clock-frequency", struct.pack(">I", 100000))
    config = host.write("boot/config.txt", "include mine.txt\n")
    mine = host.write("boot/mine.txt", "dtparam=i2c_arm=on,i2c_arm_baudrate=10000\n")
    assert "10 kHz" in host.setup(*ON_I2C).stdout
    mine.write_text("dtparam=i2c_arm=on\n")
    host.setup(input="check\nn\n")
    assert config.read_text() == "include mine.txt\n"
    assert "faster I2C clock" in host.setup("--yes").stdout
    assert config.read_text().endswith("[all]\ndtparam=i2c_arm_baudrate=400000\n")


def test_the_user_behind_sudo_joins_the_group_and_owns_the_card(host):
    user = pwd.getpwuid(os.geteuid() or 65534)
    host.env["SUDO_USER"] = user.pw_name
    daemon = host.serve()
    daemon.socket.chmod(0o660)
    (host.root / "run/systemd/system").mkdir(parents=True)
    host.add_program("systemctl", f"kill -HUP {daemon.process.pid}")
    assert "next login" in host.setup(*ON_I2C).stdout
    assert host.calls().splitlines()[-3:] == [
        f"usermod -aG oled {user.pw_name}", "systemctl enable --quiet oledd.socket oledd.service",
        "systemctl reload-or-restart oledd.service"]
    assert [layer["uid"] for layer in daemon.json("layers")] == [user.pw_uid]


def test_what_cannot_work_is_refused_with_its_cause(host):
    assert "--yes" in host.setup(status=1).stderr
    assert "no i2c bus" in host.setup("--model", GRAY, "--bus", "i2c", status=2).stderr
    assert "adafruit-pioled" in host.setup("--board", "adafruit-piold", status=2).stderr
    assert "'/'" in host.setup(*ON_I2C, "--panel", "../x", status=2).stderr
    assert "GPIO24" in host.setup("--model", GRAY, "--yes", "--dc", "24", status=1).stderr
    assert not host.file.exists()
    host.file.parent.rmdir()
    host.serve()
    host.board.bind("i2c-1", address=0x50)
    result = host.setup(*ON_I2C, status=1)
    assert "Nothing answers" in result.stdout and "0x3c" in result.stderr


def test_a_second_panel_takes_the_free_chip_select(host):
    host.setup("--model", GRAY, "--yes")
    host.setup("--model", GRAY, "--yes", "--panel", "back", "--dc", "GPIO5", "--reset", "none")
    assert "device = /dev/spidev0.1\n" in host.file.with_name("back.conf").read_text()


def test_a_board_is_not_the_bare_module_that_it_carries(host):
    host.setup(*ON_I2C)
    host.setup("--board", "adafruit-128x64-bonnet", "--yes", status=1)
    host.setup("--board", "adafruit-128x64-bonnet", "--yes", "--replace")
    assert "board = adafruit-128x64-bonnet\n" in host.file.read_text()


def test_a_silent_module_on_i2c_may_have_a_reset_line(host):
    host.board.bind("i2c-1", address=0x50)
    host.setup("--model", "ssd1309-128x64", "--bus", "i2c", input="n\n4\n")
    assert "reset = GPIO4\n" in host.file.read_text()
