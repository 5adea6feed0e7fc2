"""Where real hosts and real modules differ from their datasheets."""

import pytest
from PIL import Image

from support.harness import wait_for
from support.wire import GRAY, MONO, PINS, Wiring, assert_same, frames, is_dark, is_same, noise

SQUARE = "ssd1327-128x128"


def shown_on(board, module):
    """Whatever the chip makes of commands that it lacks."""
    return board.decode(Wiring(module, pins=PINS["spi"])).pictures[-1]


def test_messages_fit_the_second_that_an_idle_pi_gives_them(wire, board):
    board.bind("i2c-1", clock=50000)
    panel = wire(SQUARE, "i2c")
    panel.show(noise(SQUARE))
    assert_same(panel.glass(), noise(SQUARE))
    assert panel.status()["faults"] == 0


@pytest.mark.parametrize("clock, size, longest", [(4000, None, 257), (50000, 8192, 4096)])
def test_messages_shrink_after_a_time_out(wire, board, clock, size, longest):
    board.bind("i2c-1", clock=clock)
    panel = wire(SQUARE, "i2c", message_size=size)
    panel.wait_until_working()
    mark = board.mark()
    panel.show(noise(SQUARE))
    assert_same(panel.glass(), noise(SQUARE))
    assert max(len(event.data) for event in panel.sent(mark)) == longest
    assert "timed out" in panel.daemon.log()


@pytest.mark.parametrize("keys, advice", [
    ({}, "0x3d"), ({"ignore_nak": "yes"}, "cannot ignore a NAK"),
    ({"ignore_nak": "yes", "message_size": 8}, "cannot ignore a NAK")])
def test_a_nak_on_a_raspberry_pi_is_a_fault_with_advice(wire, board, keys, advice):
    board.bind("i2c-1", kernel="rpi", nak=True)
    panel = wire(MONO, "i2c", **keys)
    told = panel.show(noise(MONO), status=1).stderr
    assert "no ACK" in told and advice in told
    assert panel.status()["state"] == "faulty" and not panel.sent()


def test_a_host_without_mode_3_says_so(wire, board):
    board.bind("spidev0.0", no_phase=True)
    assert "try another 'mode'" in wire(MONO, mode=3).show(noise(MONO), status=1).stderr


def test_the_boot_flash_of_a_pi_5_is_never_opened(wire, board):
    board.be_pi_5()
    told = wire(GRAY, device="/dev/spidev10.0").show(noise(GRAY), status=1).stderr
    assert "boot flash" in told and "dtparam=spi=on" in told
    assert not [event for event in board.events() if "spidev10.0" in event.words]


def test_that_name_is_an_ordinary_device_on_other_boards(wire, board):
    board.write("sys/firmware/devicetree/base/compatible", b"brcm,bcm2711\0")
    board.bind("spidev10.0")
    wire(GRAY, device="/dev/spidev10.0").show(noise(GRAY))
    assert_same(board.picture(Wiring(GRAY, device=100)), noise(GRAY))


def test_an_ssd1351_is_clocked_below_what_blanks_boards(wire):
    panel = wire("ssd1351-128x128")
    panel.wait_until_working()
    assert {int(event.words[2]) for event in panel.sent()} == {16000000}


@pytest.mark.parametrize("model, external", [("ssd1306-128x64", "AD 00"),
                                             ("ssd1362-256x64", "AD 8E")])
@pytest.mark.parametrize("overridden", [False, True])
def test_a_board_without_a_reference_resistor_is_bright(wire, board, model, external, overridden):
    panel = wire(model, panel={"init": external if overridden else None})
    panel.show(Image.new("RGB", noise(model).size, "white"))
    light = board.picture(Wiring(model + "-noref"), light=True)
    assert is_same(light, panel.glass(light=True)) != overridden


@pytest.mark.parametrize("model", ["sh1106-128x64", "ssd1309-128x64"])
def test_a_mislabelled_ssd1306_lights(wire, board, model):
    wire(model).show(noise(model))
    assert not is_dark(shown_on(board, "ssd1306-128x64"))


@pytest.mark.parametrize("model, init", [
    ("sh1106-128x64", None), ("sh1106-128x64", "AD 8B"), ("sh1107-128x128", None)])
def test_the_refresh_leaves_the_converter_of_a_lit_screen_alone(wire, board, model, init):
    panel = wire(model, panel={"refresh": "20ms", "init": init})
    panel.show(noise(model))
    mark = board.mark()
    wait_for(lambda: any(b"\xd5" in e.data for e in panel.sent(mark) if len(e.data) < 64))
    assert_same(panel.glass(), noise(model))  # the emulator refuses AD while it is on


@pytest.mark.parametrize("init", [None, "B5 03"])
def test_a_zjy_ssd1327_needs_its_gpio_pin_high(wire, board, init):
    wire(SQUARE, panel={"init": init}).show(noise(SQUARE))
    assert is_same(board.picture(Wiring(SQUARE + "-zjy")), noise(SQUARE)) == bool(init)


@pytest.mark.parametrize("model", ["ssd1309-128x64", "ch1115-128x64"])
def test_a_board_with_a_wider_chip_takes_a_column_offset(wire, board, model):
    pictures = frames(model)
    wire(model, panel={"column-offset": 2}).show(*pictures)
    assert_same(shown_on(board, "sh1106-128x64"), pictures[-1])
