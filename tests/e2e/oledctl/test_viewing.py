"""The lists, the controls, screenshot, watch and font-rom."""

import fcntl
import io
import os
import pty
import re
import select
import signal
import struct
import termios

import pytest
from PIL import Image, ImageOps

from support.cli import finish, lit, running, shown
from support.fonts import rom_image
from support.harness import ROOT, wait_for
from support.wire import GRAY, MONO

ENTER, LEAVE = "\x1b[?1049h", "\x1b[?1049l"


def test_list_and_status_agree(start_daemon):
    daemon = start_daemon(GRAY, MONO)
    daemon.ctl("text", "x", panel=MONO)
    status = daemon.json("status", panel=MONO)
    assert daemon.json("list")[1] == status
    assert status.items() >= {"width": 128, "height": 32, "depth": 1, "state": "ok", "error": None,
                              "virtual": True}.items()
    assert f"{status['frames']} frames, {status['bytes']} bytes" in daemon.ctl(
        "status", panel=MONO).stdout
    assert "first of 2 panels" in daemon.ctl("status").stdout
    assert re.search(rf"^{MONO} +{MONO} +128x32 +on or off +virtual +ok$",
                     daemon.ctl("list").stdout, re.M)


def test_the_man_page_has_every_json_member(daemon):
    daemon.ctl("text", "x")
    section = (ROOT / "man/oledctl.1.scd").read_text().split("# JSON")[1].split("# EXIT")[0]
    records = re.findall(r"^A .*\n((?:\t.*\n)+)", section, re.M)
    for command, text in zip(["list", "layers", "fonts", "models"], records, strict=True):
        assert list(daemon.json(command)[0]) == re.findall(r"\*(\w+)\*", text)
        assert len(daemon.ctl(command).stdout.splitlines()) == len(daemon.json(command)) + 1


def test_listed_fonts_and_models_are_usable(daemon):
    fonts = daemon.json("fonts")
    for font in fonts[0], fonts[-1]:
        daemon.ctl("text", "x", "--font", font["name"])
    model = next(model for model in daemon.json("models") if model["name"] == MONO)
    assert model["buses"] == ["spi", "i2c", "8080", "6800"]


def test_odd_names_stay_text(daemon):
    name = '"%s\\ ../日本'
    daemon.ctl("text", "x", "--layer", name)
    assert daemon.json("layers")[0]["name"] == name
    assert name in daemon.ctl("layers").stdout
    output = daemon.ctl("text", "x", "--layer", "\x1b[2J", status=None).stderr
    output += daemon.ctl("layers").stdout + daemon.ctl("layers", "--json").stdout
    assert "\x1b" not in output


def test_controls(daemon):
    picture = shown(daemon, "test-card")
    assert shown(daemon, "invert", "on") == ImageOps.invert(picture)
    daemon.ctl("contrast", "7")
    assert not shown(daemon, "power", "off").getbbox()
    assert daemon.json("status").items() >= {"contrast": 7, "invert": True, "power": "off"}.items()
    daemon.ctl("power", "on")
    assert shown(daemon, "invert", "off") == picture
    if os.geteuid() == 0:
        assert shown(daemon, "command", "0xA7") == ImageOps.invert(picture)
    else:
        assert "root" in daemon.ctl("command", "a7", status=1).stderr


def test_screenshot_options(start_daemon, folder):
    daemon = start_daemon(panels={"a": f"[panel]\nmodel={GRAY}\nrotate=90\n[bus]\ntype=virtual\n"})
    picture = shown(daemon, "test-card")
    assert picture.size == (64, 256) and daemon.screenshot("--glass").size == (256, 64)
    assert daemon.screenshot("--scale", "3") == picture.resize((192, 768), Image.NEAREST)
    piped = daemon.ctl("screenshot", "-").stdout.encode(errors="surrogateescape")
    assert Image.open(io.BytesIO(piped)).tobytes() == picture.tobytes()
    assert "No space left" in daemon.ctl("screenshot", "/dev/full", status=1).stderr
    (folder / "old").write_text("old")
    daemon.ctl("screenshot", folder / "old", panel="absent", status=1)
    assert (folder / "old").read_text() == "old"


def test_font_rom_dump(start_daemon, folder):
    rom = rom_image()
    (folder / "rom").write_bytes(rom)
    text = f"[panel]\nmodel=nhd-2.8-25664um\n[bus]\ntype=virtual\n[font-rom]\nfile={folder}/rom\n"
    daemon = start_daemon(GRAY, panels={"a": text})
    assert "100%" in daemon.ctl("font-rom", "dump", folder / "dump", panel="a").stderr
    refusal = daemon.ctl("font-rom", "dump", folder / "dump", panel=GRAY, status=1)
    assert "no [font-rom]" in refusal.stderr
    assert (folder / "dump").read_bytes() == rom


def test_watch_once_is_plain_text_in_a_pipe(daemon):
    daemon.ctl("draw", input="pixel 0 0\npixel 1 1\nline 2 0 2 1")
    env = {name: value for name, value in daemon.env.items() if name != "COLUMNS"}
    lines = daemon.ctl("watch", "--once", env=env).stdout.splitlines()
    assert lines == ["▀▄█".ljust(256)] + [" " * 256] * 31
    narrow = daemon.ctl("watch", "--once", env={**env, "COLUMNS": "80"}).stdout.splitlines()
    assert [len(line) for line in narrow] == [80] * 16 and narrow[0].rstrip() == "⠙"


class Terminal:
    def __init__(self):
        self.master, self.device = pty.openpty()
        self.resize(80, 24)
        self.received = b""

    def resize(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def echoes(self):
        return bool(termios.tcgetattr(self.device)[3] & termios.ECHO)

    def read_until(self, text):
        def arrived():
            while select.select([self.master], [], [], 0)[0]:
                self.received += os.read(self.master, 65536)
            return text.encode() in self.received

        wait_for(arrived, repr(text))
        before, _, self.received = self.received.partition(text.encode())
        return before.decode()


@pytest.fixture
def watching(daemon):
    terminal = Terminal()
    with running(daemon, "watch", stdin=terminal.device, stdout=terminal.device,
                 env={**daemon.env, "TERM": "xterm", "COLORTERM": "truecolor", "NO_COLOR": ""},
                 start_new_session=True,
                 preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)) as process:
        terminal.read_until(ENTER)
        yield terminal, process
    os.close(terminal.master)
    os.close(terminal.device)


def test_watch_follows_the_panel_and_the_terminal(daemon, watching):
    terminal, process = watching
    assert terminal.read_until("Shrunk").count(" " * 80) == 16
    daemon.ctl("text", "", "--background", "gray")
    terminal.read_until("38;2;136;136;136m")
    terminal.resize(300, 50)
    terminal.read_until("\x1b[2J")
    assert terminal.read_until("q quits.\x1b").count("▀") == 256 * 32
    process.send_signal(signal.SIGTSTP)
    terminal.read_until(LEAVE)
    os.waitid(os.P_PID, process.pid, os.WSTOPPED)
    assert terminal.echoes()
    process.send_signal(signal.SIGCONT)
    terminal.read_until(ENTER)


@pytest.mark.parametrize("ending", ["q", "\x03", "SIGTERM", "daemon"])
def test_watch_restores_the_terminal(daemon, watching, ending):
    terminal, process = watching
    terminal.read_until("q quits")
    assert not terminal.echoes()
    if ending == "SIGTERM":
        process.terminate()
    elif ending == "daemon":
        daemon.stop()
    else:
        os.write(terminal.master, ending.encode())
    assert "\x1b[?25h" in terminal.read_until(LEAVE)
    assert finish(process)[0] == (ending == "daemon")
    assert terminal.echoes()


def test_braille_holds_every_pixel_of_a_128x64_panel_in_80_columns(start_daemon):
    daemon = start_daemon("ssd1306-128x64")
    daemon.ctl("test-card")
    lines = daemon.ctl("watch", "--once", env={**daemon.env, "COLUMNS": "80"}).stdout.splitlines()
    dots = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
    assert {(2 * column + x, 4 * row + y)
            for row, line in enumerate(lines) for column, cell in enumerate(line) if cell != " "
            for bit, (x, y) in enumerate(dots) if ord(cell) >> bit & 1} == lit(daemon.screenshot())
