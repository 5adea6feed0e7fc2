"""type = framebuffer on a stand-in device, judged by its memory. tests/kernel has real ones."""

import os
import subprocess
from pathlib import Path

import pytest
from PIL import Image, ImageOps

from support.framebuffer import XRGB, Framebuffer, framebuffer_file
from support.harness import OLEDCTL, wait_for
from support.wire import Panel, assert_same, is_dark, is_same

BIND = "sys/class/vtconsole/vtcon1/bind"
OFTEN = "refresh = 20ms"
FORMATS = {
    "565": {},
    "bgr565-padded-panned": {"colors": ((5, 0), (6, 5), (5, 11)), "padding": 6, "left": 3,
                             "top": 30},
    "24": {"bits": 24, "colors": ((8, 0), (8, 8), (8, 16)), "width": 41},
    "xrgb": XRGB,
    "rgba": {"bits": 32, "colors": ((8, 24), (8, 16), (8, 8)), "alpha": (8, 0)},
    "30": {"bits": 32, "colors": ((10, 20), (10, 10), (10, 0))},
    "one-is-white": {"bits": 1, "visual": 1, "width": 43, "height": 21},
    "one-is-black": {"bits": 1, "visual": 0, "padding": 3, "left": 5},
    "fbtft": {"id": "fb_st7789v", "top": 2},
}


@pytest.fixture
def start(start_daemon, board):
    def start(*args, **keys):
        daemon = start_daemon(panels={"panel": framebuffer_file(*args, **keys)}, env=board.env)
        return Panel(daemon, board, None)
    return start


def size_of(panel):
    status = panel.status()
    return status["width"], status["height"]


def add_console(board):
    board.write("sys/class/vtconsole/vtcon0/name", b"(S) dummy device\n")
    board.write("sys/class/vtconsole/vtcon1/name", b"(M) frame buffer device\n")
    board.write(BIND, b"1")
    return lambda: (board.folder / BIND).read_text() == "1"


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_gets_the_exact_picture(start, board, name):
    device = Framebuffer(board, **FORMATS[name])
    panel, shape = start(), device.format
    status = panel.status()
    assert (status["width"], status["height"], status["depth"]) == (
        shape.width, shape.height, 1 if shape.bits == 1 else 16)
    assert (status["state"], status["faults"], status["bus"]) == ("ok", 0, "framebuffer")

    picture = shape.noise()
    panel.show(shape.noise(1), picture)
    assert_same(device.picture(), picture)
    assert_same(panel.daemon.screenshot(), picture)
    assert device.written_rows()[0] == shape.top
    if shape.alpha[0]:
        assert {pixel & 0xFF for pixel in shape.pixels(device.file.read_bytes())} == {0xFF}
    panel.ctl("invert", "on")
    assert_same(device.picture(), ImageOps.invert(picture))
    panel.ctl("power", "off")
    assert is_dark(device.picture())


def test_the_largest_screen_is_drawn_to_its_last_pixel(start, board):
    device = Framebuffer(board, width=2048, height=512)
    panel, picture = start(), Image.new("RGB", (2048, 512), "blue")
    picture.putpixel((2047, 511), (255, 0, 0))
    panel.show(picture)
    assert device.file.read_bytes() == b"\x1f\0" * (2048 * 512 - 1) + b"\0\xf8"
    assert_same(panel.daemon.screenshot(), picture)


@pytest.mark.parametrize("id, shape", [("ssd130xdrmfb", XRGB), ("fb_sh1106", {})])
def test_a_one_bit_screen_that_claims_colour_is_drawn_for_in_one_bit(start, board, id, shape):
    device, panel = Framebuffer(board, id=id, **shape), start()
    assert panel.status()["depth"] == 1
    picture = device.format.noise().convert("1").convert("RGB")
    panel.show(picture)
    assert_same(device.picture(), picture)


@pytest.mark.parametrize("keys, turn", [
    ("rotate = 90", Image.ROTATE_270), ("rotate = 180", Image.ROTATE_180),
    ("rotate = 270", Image.ROTATE_90), ("mirror-x = yes", Image.FLIP_LEFT_RIGHT)])
def test_the_picture_is_turned(start, board, keys, turn):
    device = Framebuffer(board, **XRGB)
    panel = start(panel=keys + "\ncolor-order = bgr")
    picture = device.format.noise().resize(size_of(panel))
    panel.show(picture)
    assert_same(device.picture(), Image.merge("RGB", picture.transpose(turn).split()[::-1]))
    assert_same(panel.daemon.screenshot(), picture)


@pytest.mark.parametrize("id, expected", [
    ("panel-mipi-dbid", [[7, 8], [28, 29], [3, 4, 5]]), ("fb_ili9341", [[7], [29], [3, 4, 5]])])
def test_only_changed_rows_are_written_and_on_drm_never_just_one(start, board, id, expected):
    device = Framebuffer(board, id=id)
    panel, picture = start(), device.format.noise()
    panel.show(picture)
    for changed, written in zip([[7], [29], [3, 5], []], [*expected, []]):
        device.forget()
        for y in changed:
            picture.putpixel((39, y), (255, 255, 255))
        panel.show(picture)
        assert device.written_rows() == written
    maps = Path(f"/proc/{panel.daemon.process.pid}/maps").read_text()
    assert ("fb0.memory" in maps) == id.startswith("fb_")


def test_it_is_blanked_only_while_off_and_dims_by_its_pixels(start, board):
    device = Framebuffer(board, **XRGB)
    panel = start()
    panel.show(Image.new("RGB", (40, 30), (200, 100, 0)))
    assert set(device.blanks()) == {0}
    panel.ctl("power", "off")
    assert device.blanks()[-1] == 4
    panel.ctl("power", "dim")
    assert device.blanks()[-1] == 0
    assert device.picture().getcolors() == [(1200, (100, 50, 0))]
    refusal = panel.ctl("command", "29", status=1).stderr
    assert ("takes no commands" if os.geteuid() == 0 else "root") in refusal
    assert panel.status()["faults"] == 0
    panel.daemon.stop()
    assert is_dark(device.picture()) and device.blanks()[-1] == 4


def test_a_device_may_come_late_go_and_return_with_another_size_and_number(start, board):
    panel = start("st7735rdrmfb", OFTEN)
    assert "no framebuffer has the id 'st7735rdrmfb'" in panel.status()["error"]
    for name, shape in ("fb0", {}), ("fb2", {"width": 24, "height": 50, **XRGB}):
        device = Framebuffer(board, name, "st7735rdrmfb", **shape)
        panel.wait_until_working()
        assert size_of(panel) == (device.format.width, device.format.height)
        panel.ctl("clear")
        panel.show(device.format.noise())
        assert_same(device.picture(), device.format.noise())

        (board.folder / f"sys/class/graphics/{name}/name").unlink()
        board.unbind(name)
        wait_for(lambda: panel.status()["state"] == "faulty", "the fault")
    device = Framebuffer(board, name, "st7735rdrmfb", **shape)
    wait_for(lambda: is_same(device.picture(), device.format.noise()), "the kept picture")


def test_a_slow_device_holds_only_its_own_clients_who_then_get_its_size(start_daemon, board):
    device = Framebuffer(board, options={"stuck": True})
    daemon = start_daemon("nhd-25664", panels={"panel": framebuffer_file()}, env=board.env)
    with subprocess.Popen([OLEDCTL, "--panel", "panel", "status"], env=daemon.env,
                          stdout=subprocess.PIPE, text=True) as client:
        daemon.ctl("text", "Hello", panel="nhd-25664")
        device.bind()
        assert "40x30" in client.stdout.read()
    assert "320x240" not in daemon.log()


def test_a_reload_keeps_it_running_unless_a_setting_calls_for_more(start, board):
    device = Framebuffer(board)
    panel, picture = start(), device.format.noise()
    panel.show(picture)
    mark = board.mark()
    panel.daemon.reload()
    assert panel.status()["state"] == "ok" and board.events(mark) == []
    panel.daemon.write_panel("panel", framebuffer_file(panel="rotate = 180"))
    panel.daemon.reload()
    panel.wait_until_working()
    assert_same(device.picture(), picture.rotate(180))


@pytest.mark.parametrize("options, message", [
    ({"width": 1920, "height": 1080}, "1920x1080, and a screen may have up to 1048576 pixels"),
    ({"width": 2049, "height": 8}, "and 2048 on a side"),
    ({"bits": 8, "visual": 3}, "has 8 bits a pixel and a palette"),
    ({"red": 515}, "in a format that is not supported"),
    ({"stride": 79}, "no picture fits"),
    ({"top": 1}, "no picture fits"),
    ({"denied": True}, "usually video"),
])
def test_what_cannot_be_drawn_on_is_refused_and_left_alone(start, board, options, message):
    device, has_console = Framebuffer(board, options=options), add_console(board)
    assert message in start().status()["error"]
    assert device.written_rows() == [] and has_console()


def test_an_id_must_name_one_device_and_a_device_serves_one_panel(start, board):
    Framebuffer(board, "fb0", "twin"), Framebuffer(board, "fb1", "twin")
    Framebuffer(board, "fb2", "single")
    panel = start("/dev/fb2")
    panel.wait_until_working()
    for id, message in ("twin", "/dev/fb1 is 'twin'"), ("single", "used by another panel"):
        panel.daemon.write_panel("other", framebuffer_file(id))
        panel.daemon.reload()
        assert message in panel.daemon.json("status", panel="other")["error"]


def test_the_console_is_taken_and_given_back_even_after_a_kill(start, board):
    device, has_console = Framebuffer(board), add_console(board)
    panel = start(panel=OFTEN)
    panel.wait_until_working()
    assert not has_console()
    add_console(board)
    wait_for(lambda: not has_console(), "the console to be taken again")

    panel.daemon.kill()
    panel.daemon.start()
    panel.wait_until_working()
    assert not has_console()
    panel.daemon.stop()
    assert has_console() and device.blanks()[-1] == 0


def test_a_console_on_another_framebuffer_stays(start, board):
    Framebuffer(board, "fb1")
    has_console = add_console(board)
    start("/dev/fb1").wait_until_working()
    assert has_console()


def test_on_stop_keep_leaves_the_picture_and_keeps_the_console_off_it(start, board):
    device, has_console = Framebuffer(board), add_console(board)
    panel = start(panel="on-stop = keep")
    panel.show(device.format.noise())
    panel.daemon.stop()
    assert_same(device.picture(), device.format.noise())
    assert not has_console() and 4 not in device.blanks()

    panel.daemon.start()
    panel.ctl("power", "off")
    panel.daemon.stop()
    assert not has_console() and device.blanks()[-1] == 4
