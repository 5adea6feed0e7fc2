"""A backlight on a stand-in line, or on plain files in place of sysfs."""

import pytest
from PIL import Image, ImageOps

from support.harness import wait_for
from support.wire import assert_same, is_dark

MODEL, SIZE, LINE = "st7735-160x80", (160, 80), 13
CHIP, FOLDER = "sys/class/pwm/pwmchip2", "sys/class/backlight/soc:backlight"
PICTURE = Image.new("RGB", SIZE, (255, 0, 132))
HALF = (132, 0, 66)


@pytest.fixture
def start(wire):
    def start(backlight, pins=None, **keys):
        return wire(MODEL, panel=keys, backlight=backlight, pins=pins)
    return start


def light_events(board, since=0):
    """The line's levels, with "bus" for each stretch of traffic between them."""
    events = []
    for event in board.events(since):
        what = "bus" if event.kind == "spi" else event.level(LINE)
        if what is not None and events[-1:] != [what]:
            events.append(what)
    return events


def write_files(board, folder, **files):
    for name, value in files.items():
        board.write(f"{folder}/{name}", f"{value}\n".encode())
    return lambda name: int((board.folder / folder / name).read_text())


def add_channel(board, polarity="normal"):
    return write_files(board, f"{CHIP}/pwm1", polarity=polarity, period=0, duty_cycle=0, enable=0)


def test_a_line_is_high_only_while_the_screen_shows_a_frame(start, board):
    panel = start(f"GPIO{LINE}", {"backlight": LINE})
    panel.wait_until_working()
    assert light_events(board) == [0, "bus", 1]
    assert all(is_dark(picture) for picture in panel.film(light=True))

    panel.show(PICTURE)
    for power, expected in ("off", [0, "bus"]), ("on", ["bus", 1]), ("dim", ["bus"]):
        mark = board.mark()
        panel.ctl("power", power)
        assert light_events(board, mark) == expected
    mark = board.mark()
    panel.daemon.stop()
    assert light_events(board, mark) == [0, "bus", 0]


def test_a_refresh_does_not_blink_and_a_fault_is_dark_until_the_repaint(start, board):
    panel = start(f"GPIO{LINE}", refresh="50ms")
    panel.show(PICTURE)
    mark, frames = board.mark(), panel.status()["frames"]
    wait_for(lambda: panel.status()["frames"] > frames + 1, "two refreshes")
    assert light_events(board, mark) == ["bus"]

    board.unbind("spidev0.0")
    wait_for(lambda: panel.status()["state"] == "faulty", "the fault")
    assert light_events(board, mark) == ["bus", 0]
    board.bind("spidev0.0")
    panel.wait_until_working()
    assert light_events(board, mark)[:4] == ["bus", 0, "bus", 1]


def test_on_stop_keep_leaves_it_on_where_a_released_line_would_fall(start, board):
    board.bind("gpiochip0", pull_down=True)
    panel = start(f"GPIO{LINE}", {"backlight": LINE}, on_stop="keep")
    panel.show(PICTURE)
    panel.daemon.stop()
    assert not is_dark(panel.glass(light=True))


def test_a_stop_leaves_it_off_where_a_released_line_would_rise(start, board):
    board.bind("gpiochip0", pull_up=True)
    panel = start(f"GPIO{LINE}")
    panel.wait_until_working()
    panel.daemon.stop()
    assert [f"{LINE}=0"] in [event.words for event in board.events() if event.kind == "release"]


@pytest.mark.parametrize("backlight", [None, f"GPIO{LINE}", f"/{FOLDER}"])
def test_pixels_are_dimmed_where_the_light_cannot_be(start, board, backlight):
    write_files(board, FOLDER, max_brightness=1, brightness=0, bl_power=0)
    panel, picture = start(backlight), PICTURE.copy()
    panel.show(picture)
    panel.ctl("power", "dim")
    picture.putpixel((7, 9), (255, 255, 255))
    panel.show(picture)
    assert sorted(panel.glass().getcolors()) == [(1, (132, 130, 132)), (12799, HALF)]
    assert_same(panel.daemon.screenshot(), picture)
    if backlight:
        return
    panel.ctl("invert", "on")
    assert panel.glass(light=True).getpixel((7, 9)) == (0, 0, 0)
    assert 120 < panel.glass(light=True).getpixel((0, 0))[1] < 136
    panel.ctl("power", "on")
    assert_same(panel.glass(light=True), ImageOps.invert(picture))


def test_a_virtual_lcd_shows_its_contrast_only_on_the_glass(start_daemon):
    daemon = start_daemon(MODEL)
    daemon.ctl("stream", "--format", "rgb24", input=PICTURE.tobytes())
    daemon.ctl("contrast", "110")
    assert daemon.screenshot("--glass").getcolors() == [(12800, HALF)]
    assert_same(daemon.screenshot(), PICTURE)


@pytest.mark.parametrize("polarity", ["normal", "inversed"])
def test_a_pwm_gives_light_by_the_square_and_leaves_the_pixels(start, board, polarity):
    read = add_channel(board, polarity)
    panel = start("PWM:2:0x1")
    panel.show(PICTURE)
    mark, shares = board.mark(), []
    for command in "power on", "power dim", "contrast 0", "power on", "contrast 110", "power off":
        assert light_events(board, mark) == []
        panel.ctl(*command.split())
        share = read("duty_cycle") / read("period")
        shares.append(round(100 * (share if polarity == "normal" else 1 - share), 1))
    assert shares == [100, 25, 0.4, 1.6, 25, 0] and read("enable") == 1


def test_a_missing_chip_is_explained_and_its_channel_exported_once_it_is_there(start, board):
    panel = start("pwm:2:1")
    wait_for(lambda: "pwm:2:1: there is no /sys/class/pwm/pwmchip2; see" in (
        panel.status()["error"] or ""), "the advice")
    board.write(f"{CHIP}/export", b"")
    wait_for(lambda: (board.folder / CHIP / "export").read_text() == "1", "the export")
    read = add_channel(board)
    panel.wait_until_working()
    assert read("duty_cycle") == read("period") > 0


@pytest.mark.parametrize("name, scale, most, values", [
    (f"/{FOLDER}", "unknown", 255, [255, 64, 1]), ("10-0045", "non-linear", 255, [255, 128, 16]),
    ("soc:gpio-backlight", "linear", 7, [7, 2, 1])])
def test_a_kernel_backlight_follows_the_controls(start, board, name, scale, most, values):
    read = write_files(board, "sys/class/backlight/" + name.split("/")[-1],
                       max_brightness=most, scale=scale, brightness=9, bl_power=4)
    panel = start(name)
    for command, value in zip(["power on", "power dim", "contrast 0"], values):
        panel.ctl(*command.split())
        assert (read("brightness"), read("bl_power")) == (value, 0)
    panel.daemon.stop()
    assert (read("brightness"), read("bl_power")) == (0, 4)


def test_it_sleeps_with_the_panel_and_goes_off_when_a_reload_drops_it(start, board):
    read = add_channel(board)
    panel = start("pwm:2:1")
    file = panel.daemon.config_dir / "panel.conf"
    text = file.read_text()
    for amended, duty in [(text + "[care]\ndim-after = 10ms\n", 250000),
                          (text + "[care]\nsleep-after = 10ms\n", 0), (text, 1000000),
                          (text.replace("pwm:2:1", "none"), 0)]:
        file.write_text(amended)
        panel.daemon.reload()
        panel.wait_until_working()
        wait_for(lambda: (board.folder / CHIP / "pwm1/duty_cycle").read_text() == str(duty), duty)
    assert read("enable") == 1
