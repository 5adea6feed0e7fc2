"""Each bus keeps to the limits of its kernel interface and to the order of its signals."""

import pytest

from support.harness import OLEDD, run
from support.wire import (COLOR, GRAY, MONO, PINS, POWER, RESET, Panel, Wiring, assert_same, frames,
                          is_dark, noise, panel_file)


def show_and_check(panel):
    pictures = frames(panel.wiring.model)
    panel.show(*pictures)
    assert_same(panel.glass(), pictures[-1])


def longest(panel):
    return max(len(event.data) for event in panel.sent())


@pytest.mark.parametrize("bufsiz, expected", [(1000, 896), (4096, 4096), (65536, 12288)])
def test_transfers_are_split_at_bufsiz(wire, board, bufsiz, expected):
    board.set_bufsiz(bufsiz)
    panel = wire(COLOR)
    show_and_check(panel)
    assert longest(panel) == expected


def test_unreadable_bufsiz_means_the_default(wire, board):
    (board.folder / "sys/module/spidev/parameters/bufsiz").unlink()
    show_and_check(wire(GRAY))


@pytest.mark.parametrize("model, speed, expected", [
    (GRAY, None, 10000000), (MONO, None, 4000000), (COLOR, None, 6000000),
    (GRAY, "2MHz", 2000000), (GRAY, "16MHz", 16000000),
])
def test_clock_is_the_rated_one_unless_set(wire, model, speed, expected):
    panel = wire(model, speed=speed)
    show_and_check(panel)
    assert {int(event.words[2]) for event in panel.sent()} == {expected}
    assert ("rated" in panel.daemon.log()) == (speed == "16MHz")


@pytest.mark.parametrize("mode", [None, 3])
def test_spi_mode(wire, board, mode):
    show_and_check(wire(MONO, mode=mode))
    assert [e.words for e in board.events() if e.kind == "spi-mode"] == [["0", str(mode or 0)]]


@pytest.mark.parametrize("bufsiz", [4096, 300])
@pytest.mark.parametrize("nine_bit", [False, True])
def test_three_wire_uses_nine_bit_words_where_the_host_has_them(wire, board, nine_bit, bufsiz):
    board.bind("spidev0.0", nine_bit=nine_bit)
    board.set_bufsiz(bufsiz)
    panel = wire(GRAY, "spi-3wire")
    show_and_check(panel)
    assert {event.words[1] for event in panel.sent()} == {"9" if nine_bit else "8"}


@pytest.mark.parametrize("bus, unwired", [("8080", ["cs", "rd"]), ("6800", ["cs", "rw"])])
def test_parallel_takes_two_calls_a_byte_without_its_optional_lines(wire, board, bus, unwired):
    panel = wire(MONO, bus, pins=dict.fromkeys(unwired, -1), **dict.fromkeys(unwired))
    panel.show(noise(MONO, 1))
    mark, before = board.mark(), panel.status()["bytes"]
    show_and_check(panel)
    assert len(board.events(mark)) <= 2.05 * (panel.status()["bytes"] - before)


@pytest.mark.parametrize("bus, moved", [
    ("8080", ["wr"]), ("6800", ["enable"]), ("8080", ["dc", "cs"])])
def test_parallel_lines_may_be_on_two_chips(wire, board, bus, moved):
    board.bind("gpiochip1", label="expander", names="X", lines=32)
    show_and_check(wire(MONO, bus, pins={name: 100 + PINS[bus][name] for name in moved},
                        **{name: f"X{PINS[bus][name]}" for name in moved}))


@pytest.mark.parametrize("line", ["GPIO24", "pinctrl-rp1:24", "/dev/gpiochip4:24"])
def test_lines_are_found_by_name_label_or_path(wire, board, line):
    board.bind("gpiochip0", label="gpio-brcmstb@107d508500", names="", lines=32)
    board.bind("gpiochip4", label="pinctrl-rp1")
    show_and_check(wire(MONO, pins={"dc": 424, "reset": 425}, dc=line))


@pytest.mark.parametrize("label", ["pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1"])
def test_a_pis_header_lines_are_found_whatever_the_kernel_calls_them(wire, board, label):
    board.bind("gpiochip0", label="raspberrypi-exp-gpio", names="", lines=32)
    board.bind("gpiochip1", label=label, names="GPIO_GCLK")
    show_and_check(wire(MONO, pins={"dc": 127, "reset": 104}, dc="gpio27", reset="GPIO4"))


def test_a_line_that_has_the_name_wins_over_a_pis_offset(wire, board):
    board.bind("gpiochip0", names="")
    board.bind("gpiochip1", label="expander")
    show_and_check(wire(MONO, pins={"dc": 124, "reset": 125}))


def test_i2c_panels_share_an_adapter_at_both_addresses(start_daemon, board):
    files = {f"{address:x}": panel_file(MONO, "i2c", address=hex(address), reset=None)
             for address in (0x3C, 0x3D)}
    daemon = start_daemon(panels=files, env=board.env)
    panels = [Panel(daemon, board, Wiring(MONO, "i2c", int(name, 16)), name) for name in files]
    for seed, panel in enumerate(panels):
        panel.show(noise(MONO, seed))
    for seed, panel in enumerate(panels):
        assert_same(panel.glass(), noise(MONO, seed))


@pytest.mark.parametrize("model, adapter, size, expected", [
    ("ssd1327-128x128", {}, None, 1025),
    ("ssd1327-128x128", {}, 8192, 8192),
    (MONO, {"max_message": 64}, 64, 64),
    (MONO, {}, 2, 2),
    (MONO, {"smbus_only": True}, None, 33),
    (MONO, {"smbus_only": True}, 16, 16),
])
def test_i2c_message_size(wire, board, model, adapter, size, expected):
    board.bind("i2c-1", **adapter)
    panel = wire(model, "i2c", message_size=size)
    show_and_check(panel)
    assert longest(panel) == expected


def test_ignore_nak_reaches_a_module_that_cannot_acknowledge(wire, board):
    board.bind("i2c-1", nak=True, mangling=True)
    show_and_check(wire(MONO, "i2c", ignore_nak="yes"))


def changes(board, line):
    """(level, index of the event, time) for each change of a line."""
    result = []
    for index, event in enumerate(board.events()):
        level = event.level(line)
        if level is not None and (not result or result[-1][0] != level):
            result.append((level, index, event.time))
    return result


def test_power_up_and_down_follow_the_datasheet(wire, board):
    panel = wire(GRAY, pins={"power": POWER}, power=f"GPIO{POWER}")
    show_and_check(panel)
    panel.daemon.stop()

    *_, (_, _, powered_at), (level, power_off, _) = changes(board, POWER)
    resets = changes(board, RESET)
    *_, (_, _, reset_at), (_, _, released_at) = resets
    sent = panel.sent()
    assert any(level == 0 and time < powered_at for level, _, time in resets)
    assert reset_at - powered_at >= 1000 and released_at - reset_at >= 100
    assert sent[0].time > released_at and sent[0].time - powered_at >= 300000
    assert level == 0 and sent[-1].data == b"\xae" and not panel.sent(power_off)
    assert is_dark(panel.glass())


def test_glass_comes_back_from_sleep_with_a_power_line(wire):
    panel = wire(MONO, pins={"power": POWER}, power=f"GPIO{POWER}")
    panel.show(noise(MONO))
    panel.ctl("power", "off")
    assert is_dark(panel.glass())
    panel.ctl("power", "on")
    assert_same(panel.glass(), noise(MONO))


@pytest.mark.parametrize("model, bus", [(GRAY, "i2c"), (MONO, "spi-3wire"), (COLOR, "i2c")])
def test_bus_that_the_model_lacks_is_refused_by_name(folder, model, bus):
    (folder / "panel.conf").write_text(panel_file(model, bus))
    result = run(OLEDD, "--check", "--config", folder / "panel.conf", status=1)
    assert f"{model} has no {bus} bus" in result.stderr
