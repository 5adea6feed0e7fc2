"""Whatever goes wrong on a bus, the daemon says why and the right picture comes back."""

import math
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import ImageOps

from support.harness import wait_for
from support.wire import (COLOR, DEPTHS, GRAY, MONO, Panel, Wiring, assert_same, frames, glass_size,
                          is_dark, new_board, noise, panel_file, start_panel)

# Lines given by path, since a search by name only adds a call for each line of the chip.
DC, RESET = "/dev/gpiochip0:24", "/dev/gpiochip0:25"
SWEPT = [
    (GRAY, "spi", {"dc": DC, "reset": None}),
    (GRAY, "spi-3wire", {"reset": None}),
    (MONO, "spi", {"dc": DC, "reset": RESET}),
    (MONO, "i2c", {"reset": None}),
    (COLOR, "spi", {"dc": DC, "reset": None}),
]
SWEPT_LCD = ("st7789-240x135", "spi", {"dc": DC, "reset": None})


def last_picture(panel, light=False):
    """A fault can leave a command unfinished, which the chip may complain of."""
    return panel.board.decode(panel.wiring, light).pictures[-1]


def wait_for_picture(panel, picture):
    wait_for(lambda: last_picture(panel).tobytes() == picture.tobytes(), "the picture")


def show_despite_a_fault(panel, picture):
    panel.show(picture, status=None)
    panel.wait_until_working()
    assert_same(last_picture(panel), picture)


def side_by_side(function, cases):
    """Each case spends most of its time waiting for the daemon to try again."""
    with ThreadPoolExecutor(8) as pool:
        return list(pool.map(function, cases))


@pytest.mark.parametrize("model, bus, lines", SWEPT)
def test_fault_at_every_call_of_init(start_daemon, folder, model, bus, lines):
    def start_failing(call):
        board = new_board(folder / str(call))
        if call is not None:
            board.fail(skip=call, cut_short=True)
        panel = start_panel(start_daemon, board, model, bus, **lines)
        panel.wait_until_working()
        calls = board.calls()
        show_despite_a_fault(panel, noise(model))
        panel.daemon.stop()
        assert any(event.kind == "fail" for event in board.events()) or call is None
        return calls

    assert len(side_by_side(start_failing, range(start_failing(None)))) > 5


def test_fault_at_every_call_of_a_frame(start_daemon, folder):
    def sweep(case):
        model, bus, lines, settings = case
        board = new_board(folder / f"{model}-{bus}-{len(settings)}")
        panel = start_panel(start_daemon, board, model, bus, settings, **lines)
        before, after = noise(model), noise(model)
        for corner in [(8, 0), (80, 24)]:
            after.paste(noise(model, 1, (8, 4)), corner)
        for call in range(100):
            panel.show(before)
            mark = board.mark()
            board.fail(skip=call, cut_short=True)
            show_despite_a_fault(panel, after)
            if not any(event.kind == "fail" for event in board.events(mark)):
                board.fail(count=0)
                return call

    cases = [(*case, {}) for case in [*SWEPT, SWEPT_LCD]]
    cases += [(*SWEPT[1], {"double-buffer": "yes"})]
    assert all(side_by_side(sweep, cases))


@pytest.mark.parametrize("bus", ["8080", "6800"])
@pytest.mark.parametrize("call", [0, 1, 2, 101])
def test_fault_on_a_parallel_bus(wire, board, bus, call):
    panel = wire(MONO, bus, reset=None)
    panel.show(noise(MONO))
    board.fail(skip=call)
    show_despite_a_fault(panel, noise(MONO, 1))
    assert panel.status()["faults"] == 1


@pytest.mark.parametrize("bus, device", [
    ("spi", "spidev0.0"), ("spi", "gpiochip0"), ("i2c", "i2c-1")])
def test_unbind_and_rebind(wire, board, bus, device):
    panel = wire(MONO, bus)
    panel.show(noise(MONO))
    panel.ctl("invert", "on")
    board.unbind(device)
    assert device in panel.show(noise(MONO, 1), status=1).stderr
    status = panel.status()
    assert status["state"] == "faulty" and status["error"]

    board.lose_power()
    board.bind(device)
    panel.wait_until_working()
    assert_same(last_picture(panel), ImageOps.invert(noise(MONO, 1)))


def test_retries_back_off_and_log_once(wire, board):
    board.bind("i2c-1", nak=True)
    panel = wire(MONO, "i2c", reset=None)

    def failures():
        return [event.time for event in board.events() if event.kind == "fail"]

    wait_for(lambda: len(failures()) >= 4, "three more tries")
    third, fourth = failures()[2:4]
    assert fourth - third >= 400000
    assert panel.daemon.log().count("no ACK") == 1


def test_device_that_is_absent_at_start_gets_what_was_drawn_meanwhile(wire, board):
    board.unbind("spidev0.0")
    panel = wire(GRAY)
    panel.show(noise(GRAY), status=1)
    board.bind("spidev0.0")
    panel.wait_until_working()
    dark, lit = panel.film()
    assert is_dark(dark)
    assert_same(lit, noise(GRAY))


@pytest.mark.parametrize("trouble", [{"nak": True}, {"stuck": True}])
def test_other_panels_carry_on(start_daemon, board, trouble):
    board.bind("i2c-1", **trouble)
    files = {"bad": panel_file(MONO, "i2c", reset=None), "good": panel_file(GRAY)}
    good = Panel(start_daemon(panels=files, env=board.env), board, Wiring(GRAY), "good")
    good.show(*frames(GRAY))
    assert_same(good.glass(), frames(GRAY)[-1])
    assert [p["state"] == "ok" for p in good.daemon.json("list")] == [False, True]
    board.bind("i2c-1")


@pytest.mark.parametrize("bus, device, options, keys, words", [
    ("spi", "spidev0.0", None, {}, ["/dev/spidev0.0", "dtparam=spi=on"]),
    ("i2c", "i2c-1", None, {}, ["/dev/i2c-1", "dtparam=i2c_arm=on"]),
    ("spi", "spidev0.0", {"denied": True}, {}, ["/dev/spidev0.0", "Permission denied", "group"]),
    ("i2c", "i2c-1", {"denied": True}, {}, ["/dev/i2c-1", "Permission denied", "group"]),
    ("spi", "gpiochip0", {"denied": True}, {}, ["/dev/gpiochip0", "Permission denied", "group"]),
    ("spi", "gpiochip0", {"busy_24": "lirc"}, {}, ["GPIO24", "busy", "lirc"]),
    ("8080", "gpiochip0", {"busy_13": "pwm"}, {}, ["GPIO13", "busy", "pwm"]),
    ("spi", "gpiochip0", {}, {"dc": "GPIO99"}, ["GPIO99", "gpioinfo"]),
    ("spi", "gpiochip0", {"names": ""}, {"dc": "GPIO28"}, ["GPIO28", "gpioinfo"]),
    ("spi", "gpiochip0", {"names": "", "label": "gpio0"}, {}, ["GPIO24", "CHIP-LABEL:OFFSET"]),
    ("spi", "gpiochip0", {}, {"dc": "pinctrl-rp1:24"}, ["pinctrl-rp1", "gpiodetect"]),
    ("spi", "gpiochip0", {}, {"dc": "/dev/gpiochip0:54"}, ["only 54 lines"]),
    ("spi", "gpiochip1", {}, {}, ["/dev/gpiochip0:24", "/dev/gpiochip1:24"]),
    ("i2c", "i2c-1", {"address": 0x3D}, {}, ["no ACK", "0x3c", "SDA"]),
    ("i2c", "i2c-1", {"nak": True}, {"ignore_nak": "yes"}, ["cannot ignore a NAK"]),
    ("i2c", "i2c-1", {"claimed": 0x3C}, {}, ["0x3c", "kernel driver"]),
    ("i2c", "i2c-1", {"max_message": 64}, {}, ["message-size"]),
])
def test_error_says_what_to_do(wire, board, bus, device, options, keys, words):
    if options is None:
        board.unbind(device)
    else:
        board.bind(device, **options)
    panel = wire(MONO, bus, **keys)
    told = panel.show(noise(MONO), status=1).stderr
    for text in (told, panel.status()["error"], panel.daemon.log()):
        assert all(word in text for word in words), text


def test_line_that_another_panel_holds_under_another_name(start_daemon, board):
    files = {"a": panel_file(MONO, reset=None),
             "b": panel_file(MONO, device="/dev/spidev0.1", dc="GPIO23", reset=DC)}
    daemon = start_daemon(panels=files, env=board.env)
    wait_for(lambda: {p["state"] for p in daemon.json("list")} == {"ok", "faulty"})
    # If both found the line free, only the next attempt can name its holder.
    wait_for(lambda: any("held by" in (p["error"] or "") for p in daemon.json("list")))
    winner, loser = sorted(daemon.json("list"), key=lambda p: p["state"] != "ok")
    assert "busy" in loser["error"] and f"oledd:{winner['name']}" in loser["error"]


def wait_for_two_refreshes(panel, since):
    """So at least one is whole."""
    model = panel.wiring.model
    frame_size = math.prod(glass_size(model)) * DEPTHS[model] // 8
    wait_for(lambda: sum(len(e.data) for e in panel.sent(since)) > 2.5 * frame_size, "a refresh")


REFRESHED = [(GRAY, "spi", {}), (GRAY, "spi", {"double-buffer": "yes"}), (MONO, "i2c", {}),
             (GRAY, "spi-3wire", {"gamma": 2.2}), (COLOR, "spi", {"gamma": 2.2}),
             ("ssd1306-128x32", "spi", {}), ("sh1106-128x64", "spi", {}),
             ("sh1107-64x128", "spi", {}), ("ssd1327-128x128", "spi", {}),
             ("ssd1362-256x64", "spi", {}), ("ssd1351-128x128", "spi", {}),
             (MONO, "spi", {"init": "C0"}), ("st7735-160x80", "spi", {})]


@pytest.mark.parametrize("model, bus, settings", REFRESHED)
def test_refresh_does_not_blink_and_mends_a_loss_of_power(wire, board, model, bus, settings):
    panel = wire(model, bus, {"refresh": "50ms", **settings})
    panel.show(*frames(model, 2))
    panel.ctl("contrast", 77)
    panel.ctl("invert", "on")
    mark = board.mark()
    wait_for_two_refreshes(panel, mark)
    steady, = panel.film(mark, light=True)

    board.lose_power()
    mark = board.mark()
    wait_for_two_refreshes(panel, mark)
    assert_same(last_picture(panel, light=True), steady)


def test_refresh_leaves_a_sleeping_panel_dark(wire, board):
    panel = wire(MONO, panel={"refresh": "50ms"})
    panel.show(noise(MONO))
    panel.ctl("power", "off")
    mark = board.mark()
    board.lose_power()
    wait_for_two_refreshes(panel, mark)
    assert all(map(is_dark, panel.film(mark)))
    panel.ctl("power", "on")
    assert_same(panel.glass(), noise(MONO))


def test_kept_layer_is_the_first_thing_lit_after_a_restart(wire, board):
    panel = wire(GRAY)
    panel.show(noise(GRAY))
    panel.daemon.stop()
    board.lose_power()
    mark = board.mark()
    panel.daemon.start()
    panel.wait_until_working()
    dark, lit = panel.film(mark)
    assert is_dark(dark)
    assert_same(lit, noise(GRAY))


def test_reload_leaves_an_unchanged_panel_alone(wire, board):
    panel = wire(GRAY)
    panel.show(noise(GRAY))
    mark = board.mark()
    for text in (panel_file(GRAY) + "; a comment\n", panel_file(GRAY, panel={"fps": 30}),
                 panel_file(GRAY, panel={"rotate": 45})):
        panel.daemon.write_panel("panel", text)
        panel.daemon.reload()
    panel.show(noise(GRAY))
    assert board.events(mark) == []


def test_reload_moves_a_panel_to_another_bus(wire, board):
    panel = wire(MONO)
    panel.show(noise(MONO))
    panel.daemon.write_panel("panel", panel_file(MONO, "i2c"))
    panel.daemon.reload()
    wait_for(lambda: is_dark(panel.glass()), "the panel on the old bus to go dark")
    wait_for_picture(Panel(panel.daemon, board, Wiring(MONO, "i2c")), noise(MONO))
    assert panel.status()["faults"] == 0
