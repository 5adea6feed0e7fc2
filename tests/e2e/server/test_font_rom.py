"""The Multi-Font ROM on its own spidev beside the panel's, and as a dump."""

import pytest
from PIL import Image

from support.fonts import rom_image
from support.harness import wait_for
from support.raw import Client, Refused, text
from support.wire import Panel, Wiring, assert_same, frames, new_board, panel_file

MODEL = "nhd-2.8-25664um"
ROM_DEVICE = "1"  # spidev0.1, in the board's log
TOP_LEFT = ("--align", "left", "--valign", "top")

IMAGE = rom_image()


def glass_with(*cells):
    """Cells of (address, columns, rows, advance), side by side from the top left."""
    picture, pen = Image.new("RGB", (256, 64)), 0
    for address, columns, rows, advance in cells:
        for x in range(columns):
            for y in range(rows):
                if IMAGE[address + y // 8 * columns + x] >> y % 8 & 1:
                    picture.putpixel((pen + x, y), (255, 255, 255))
        pen += advance
    return picture


SMALL_A = glass_with((0x108, 5, 8, 6))


@pytest.fixture
def board(folder):
    board = new_board(folder)
    board.write("rom.bin", IMAGE)
    board.bind("spidev0.1", rom="rom.bin")
    return board


@pytest.fixture
def start(start_daemon, board):
    def start(keys=""):
        file = panel_file(MODEL) + "[font-rom]\ndevice = /dev/spidev0.1\n" + keys
        return Panel(start_daemon(panels={"panel": file}, env=board.env), board,
                     Wiring(MODEL, device=0))
    return start


def show_small_a(panel, **options):
    return panel.ctl("text", "--font", "rom-5x7", "--size", 8, *TOP_LEFT, "A", **options)


def rom_reads(panel, since=0):
    return [event for event in panel.sent(since) if event.words[0] == ROM_DEVICE]


def test_glyphs_travel_from_the_rom_to_the_glass_and_are_read_once(start):
    panel = start("speed = 2 MHz\n")
    assert panel.daemon.json("status")["font_rom"] == "present"
    command = ("text", "--font", "rom-8x16", "--size", 16, *TOP_LEFT, "Жé中")
    panel.ctl(*command)
    assert_same(panel.glass(),
                glass_with((0x3f20, 8, 16, 8), (0x2350, 8, 16, 8), (0x33ea0, 16, 16, 16)))

    reads = rom_reads(panel)
    assert bytes.fromhex("0b033ea000") + bytes(32) in [event.data for event in reads]
    assert {(event.data[0], event.words[2]) for event in reads} == {(0x0b, "2000000")}

    mark = panel.board.mark()
    panel.ctl(*command)
    assert {event.data[:4].hex() for event in rom_reads(panel, mark)} <= {"0b0000c0"}


def test_the_jis_layout_comes_from_the_panel_file(start):
    panel = start("jis-layout = r\n")
    panel.ctl("text", "--font", "rom-8x16", "--lang", "ja", "--size", 16, *TOP_LEFT, "一丿")
    assert_same(panel.glass(), glass_with((0x83620, 16, 16, 16), (0x9a5a0, 16, 16, 16)))


def test_rom_text_scrolls(start):
    panel = start()
    panel.ctl("text", "--font", "rom-8x16", "--scroll", "A line that is wider than the glass")
    assert [layer["scrolling"] for layer in panel.daemon.json("layers")] == [1]


@pytest.mark.parametrize("bufsiz", [4096, 600])
def test_a_dump_equals_the_rom_and_serves_another_panel(start, start_daemon, board, folder, bufsiz):
    board.set_bufsiz(bufsiz)
    panel = start()
    panel.ctl("font-rom", "dump", folder / "dump.bin")
    assert (folder / "dump.bin").read_bytes() == IMAGE

    other = start_daemon(panels={"other": "[panel]\nmodel = nhd-25664\n[bus]\ntype = virtual\n"
                                          f"[font-rom]\nfile = {folder}/dump.bin\n"})
    show_small_a(other)
    assert_same(other.screenshot(), SMALL_A)
    assert "rom-lcm-13" in [font["name"] for font in other.json("fonts")]

    (folder / "dump.bin").write_bytes(IMAGE[:0x108] + IMAGE[0x110:0x118] + IMAGE[0x110:])
    other.reload()
    show_small_a(other)
    assert_same(other.screenshot(), glass_with((0x110, 5, 8, 6)))


def test_reading_the_rom_does_not_disturb_the_panel(start, board, folder):
    board.bind("spidev0.0", wire_time=True)
    panel = start()
    panel.ctl("text", "--layer", "ticker", "--scroll", "--pause", "0", "--speed", 500, "Wide " * 20)
    panel.ctl("font-rom", "dump", folder / "dump.bin")
    panel.ctl("clear")
    picture, = frames(MODEL, 1)
    panel.show(picture)
    assert (folder / "dump.bin").read_bytes() == IMAGE
    assert_same(panel.glass(), picture)


@pytest.mark.parametrize("options, words", [
    ({"miso": 0}, "MF_SO"),
    ({"miso": 255}, "MF_SO"),
    ({"rom": "shifted.bin"}, "lower 'speed'"),
    ({"denied": True}, "spidev0.1"),
])
def test_a_missing_rom_is_explained_and_found_once_it_is_there(start, board, options, words):
    board.write("shifted.bin", IMAGE[1:] + b"\0")
    board.bind("spidev0.1", **options)
    panel = start()
    status = panel.daemon.json("status")
    assert status["font_rom"] == "missing" and words in status["font_rom_error"]
    assert words in panel.daemon.log()
    assert words in show_small_a(panel, status=1).stderr
    panel.ctl("text", "Hello")
    assert panel.glass().getbbox()

    board.bind("spidev0.1", rom="rom.bin")
    show_small_a(panel)
    assert_same(panel.glass(), SMALL_A)


def test_the_rom_is_opened_again_after_an_unbind(start, board):
    panel = start()
    board.unbind("spidev0.1")
    show_small_a(panel, status=1)
    board.bind("spidev0.1", rom="rom.bin")
    show_small_a(panel)
    assert_same(panel.glass(), SMALL_A)


def test_a_rom_that_hangs_holds_up_nothing_else(start, board):
    panel = start()
    show_small_a(panel)
    board.bind("spidev0.1", rom="rom.bin", stuck=True)
    waiting, gone = Client(panel.daemon), Client(panel.daemon)
    for client in (waiting, gone):
        client.send("measure-text", "", 0, 0, *text("B", font="rom-5x7"), serial=7)
    gone.close()
    other = Client(panel.daemon)
    other.fill(1, 0x888888)
    assert panel.glass().getpixel((0, 0)) == (0x88,) * 3
    other.close()

    assert "hangs" in Refused(waiting.receive().body).message
    assert "hangs" in panel.status()["font_rom_error"]
    show_small_a(panel)
    board.bind("spidev0.1", rom="rom.bin")
    wait_for(lambda: panel.status()["font_rom"] == "present", "the ROM")
    waiting.call("measure-text", "", 0, 0, *text("B", font="rom-5x7"))


def test_a_rom_that_hangs_from_the_start_can_be_taken_out(start, board):
    board.bind("spidev0.1", rom="rom.bin", stuck=True)
    panel = start()
    waiting = Client(panel.daemon)
    waiting.send("read-font-rom", "", 0, 16, serial=7)
    Client(panel.daemon).fill(1, 0x888888)
    panel.daemon.write_panel("panel", panel_file(MODEL))
    panel.daemon.reload()
    assert "font" in Refused(waiting.receive().body).message


def test_a_text_of_many_glyphs_reads_each_once(start, board):
    panel = start()
    letters = [bytes([row, cell]).decode("gb2312")
               for row in range(0xb0, 0xb5) for cell in range(0xa1, 0xff)]
    mark = board.mark()
    Client(panel.daemon).call("measure-text", "", 0, 0, *text("".join(letters), font="rom-8x16"))
    reads = [event.data for event in rom_reads(panel, mark) if len(event.data) == 5 + 32]
    assert len(reads) == len(set(reads)) == len(letters)
