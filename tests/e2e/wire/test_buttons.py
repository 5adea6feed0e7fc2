"""Buttons and a knob on the stand-in board, whose contacts bounce."""

import pytest

from support.buttons import A, B, BUTTONS, KNOB, SELECT, UP, file_with, states, wait_for_keys
from support.harness import wait_for
from support.keys import Listener, asking, click, outcome, wait_until_idle
from support.wire import MONO, Wiring

from gpio_inputs import Inputs  # wire puts its folder on the path


def watched(board):
    return {int(event.words[0]): event.words[1] for event in board.events()
            if event.kind == "watch"}


@pytest.fixture
def inputs(board):
    return Inputs(board)


@pytest.fixture
def start(start_daemon, board):
    def start(input, wait=True):
        daemon = start_daemon(panels={"p": file_with(input)}, env=board.env)
        if wait:
            wait_for_keys(daemon)
        return daemon
    return start


@pytest.mark.parametrize("active, bias", [("low", "pull-up"), ("high", "pull-down")])
def test_a_bouncing_contact_gives_one_press(start, board, active, bias):
    listener = Listener(start(BUTTONS + f"active = {active}\n")).listen()
    inputs = Inputs(board, active=int(active == "high"))
    assert watched(board) == {UP: bias, SELECT: bias}
    for bounces in (0, 3, 20):
        inputs.click(UP, bounces)
    inputs.edges(UP, [inputs.active, 1 - inputs.active])
    inputs.click(SELECT)
    assert listener.take(8) == click("up") * 3 + click("select")


def test_the_hold_and_release_go_where_the_press_went(start, inputs):
    daemon = start(BUTTONS + "hold = 50ms\n")
    page = Listener(daemon).listen()
    inputs.push(UP)
    assert page.take(2) == ["up press", "up hold"]
    menu = Listener(daemon).listen()
    daemon.ctl("press", "up")
    inputs.let_go(UP)
    assert (page.take(1), menu.take()) == (["up release"], click("up"))

    inputs.push(UP)
    menu.take(2)
    menu.call("close-layer", 1)
    inputs.let_go(UP)
    inputs.push(SELECT)
    assert page.take(2) == ["select press", "select hold"]


def test_the_press_that_wakes_the_panel_has_no_release(start, inputs):
    daemon = start(BUTTONS + "[care]\nsleep-after = 2s\n")
    listener = Listener(daemon).listen()
    wait_for(lambda: daemon.json("status")["power"] == "off")
    inputs.click(UP)
    inputs.click(SELECT)
    assert listener.take(2) == click("select")


def test_a_fast_bouncing_knob_loses_no_detent(start, inputs):
    listener = Listener(start(KNOB)).listen()
    inputs.turn(A, B, 150)
    inputs.turn(B, A, 50)
    assert listener.take(200) == ["cw press"] * 150 + ["ccw press"] * 50


def test_a_stuck_chip_stops_neither_the_panel_nor_the_count(start, board, inputs):
    daemon = start(KNOB)
    listener = Listener(daemon).listen()
    board.bind("gpiochip0", stuck=True)
    inputs.turn(A, B, 30)
    daemon.ctl("text", "Still here")
    assert board.picture(Wiring(MONO, "i2c", pins={"reset": -1})).getbbox()
    assert listener.take() == []
    board.bind("gpiochip0")
    assert listener.take(30) == ["cw press"] * 30
    board.bind("gpiochip0", stuck=True)
    inputs.turn(A, B)
    daemon.stop()


def test_edges_that_the_kernel_drops_leave_no_button_stuck(start, board, inputs):
    listener = Listener(start(BUTTONS)).listen()
    board.bind("gpiochip0", drops_edges=True)
    inputs.push(UP, bounces=12)
    assert listener.take(1) == ["up press"]
    inputs.let_go(UP, bounces=12)
    assert listener.take(1) == ["up release"]


def test_waiting_for_keys_costs_no_wake_ups(start, inputs):
    daemon = start(BUTTONS + KNOB)
    inputs.click(UP, bounces=20)
    inputs.turn(A, B)
    wait_until_idle(daemon)


def test_a_busy_line_is_reported_once_and_taken_when_it_is_free(start, board, inputs):
    board.bind("gpiochip0", **{f"busy_{UP}": "gpio-keys"})
    daemon = start(BUTTONS, wait=False)
    wait_for(lambda: states(daemon) == {"up": "faulty", "select": "ok"})
    cause = "up = GPIO17: the line is busy, held by 'gpio-keys'"
    assert cause in daemon.ctl("status").stdout
    assert cause in daemon.ctl("doctor", "--config", daemon.config_dir, status=1,
                               env={**daemon.env, **board.env}).stdout
    listener = Listener(daemon).listen()
    inputs.click(SELECT)
    assert listener.take(2) == click("select")

    board.bind("gpiochip0")
    wait_for_keys(daemon)
    inputs.click(UP)
    assert listener.take(2) == click("up")
    assert daemon.log().count(cause) == 1


def test_a_line_that_is_absent_or_has_no_interrupt_is_named(start, board):
    board.bind("gpiochip0", no_interrupt=True)
    daemon = start("a = GPIO5\nknob = KNOB_A, KNOB_B\n", wait=False)
    wait_for(lambda: set(states(daemon).values()) == {"faulty"})
    status = daemon.ctl("status").stdout
    assert "a = GPIO5: this line of /dev/gpiochip0 has no interrupt" in status
    assert status.count("knob = KNOB_A: no GPIO line has this name") == 1


def test_a_chip_that_goes_releases_its_buttons_and_comes_back(start, board, inputs):
    daemon = start(f"up = GPIO{UP}\n")
    listener = Listener(daemon).listen()
    inputs.push(UP)
    assert listener.take(1) == ["up press"]
    board.unbind("gpiochip0")
    inputs.edges(UP, [0])
    assert listener.take(1) == ["up release"]
    board.bind("gpiochip0")
    wait_for_keys(daemon)
    inputs.let_go(UP)
    inputs.click(UP)
    assert listener.take(2) == click("up")


def test_a_reload_keeps_the_lines_unless_their_keys_change(start, board, inputs):
    daemon = start(BUTTONS)
    listener = Listener(daemon).listen()
    inputs.push(UP)
    listener.take(1)
    daemon.reload()
    assert listener.take() == []
    daemon.write_panel("p", file_with(f"back = GPIO{UP}\n"))
    daemon.reload()
    assert listener.take(1) == ["up release"]
    wait_for_keys(daemon)
    inputs.let_go(UP)
    inputs.click(UP)
    assert listener.take(2) == click("back")

    mark = board.mark()
    daemon.write_panel("p", file_with(f"back = GPIO{UP}\nenabled = no\n"))
    daemon.reload()
    wait_for(lambda: ("release", [str(UP)]) in [event[1:] for event in board.events(mark)])
    assert states(daemon) == {}


@pytest.mark.parametrize("name, lines", [
    ("adafruit-128x64-bonnet",
     {"up": 17, "down": 22, "left": 27, "right": 23, "select": 4, "a": 5, "b": 6}),
    ("waveshare-1.3-hat",
     {"up": 6, "down": 19, "left": 5, "right": 26, "select": 13, "a": 21, "b": 20, "c": 16}),
    ("pirate-audio", {"a": 5, "b": 6, "up": 16, "down": 24}),
    ("adafruit-mini-pitft-1.14", {"up": 23, "down": 24}),
    ("waveshare-1.44-lcd-hat",
     {"up": 6, "down": 19, "left": 5, "right": 26, "select": 13, "a": 21, "b": 20, "c": 16}),
    ("nanohat-oled", {"a": 0, "b": 2, "c": 3}),
])
def test_a_board_brings_its_buttons(start_daemon, board, name, lines):
    board.bind("gpiochip0", label="1c20800.pinctrl")
    file = f"[panel]\nboard = {name}\n[input]\nhold = off\n"
    board.bind("i2c-0")
    daemon = start_daemon(panels={"p": file}, env=board.env)
    wait_for_keys(daemon)
    listener, inputs = Listener(daemon).listen(), Inputs(board, int(name == "nanohat-oled"))
    for line in lines.values():
        inputs.click(line)
    assert listener.take(2 * len(lines)) == sum(map(click, lines), [])


def test_a_menu_works_with_a_knob(start, inputs):
    daemon = start(KNOB + f"select = GPIO{SELECT}\n")
    with asking(daemon, "menu", *map(str, range(100))) as menu:
        inputs.turn(A, B, 43)
        inputs.turn(B, A, 1)
        inputs.click(SELECT)
        assert outcome(menu) == (0, b"42\n")


@pytest.mark.parametrize("wired, presses, expected", [
    ("down select", "down down select", b"3\n"),
    ("down select", "down select+", b""),
    ("up down", "down down up down+", b"2\n"),
    ("up down", "up+", b""),
    ("a b", "a b", b"2\n"),
    ("a b c", "a c", b""),
    ("left right select", "right right left select", b"2\n"),
    ("select", "select select+", b"2\n"),
])
def test_a_menu_makes_do_with_few_buttons(start, wired, presses, expected):
    """A + is a long press."""
    daemon = start("".join(f"{key} = GPIO{i}\n" for i, key in enumerate(wired.split())))
    with asking(daemon, "menu", "1", "2", "3") as menu:
        for key in presses.split():
            daemon.ctl("press", *key.replace("+", " --hold").split())
        assert outcome(menu) == (0 if expected else 1, expected)


def test_a_held_button_moves_a_menu_to_its_end(start, inputs):
    daemon = start(f"down = GPIO{UP}\nselect = GPIO{SELECT}\nback = GPIO{A}\nhold = 50ms\n")
    with asking(daemon, "menu", "1", "2", "3", "4") as menu:
        inputs.push(UP)
        wait_for(lambda: daemon.screenshot().getpixel((127, 29))[0], "the scroll bar's end")
        inputs.click(SELECT)
        assert outcome(menu) == (0, b"4\n")


def test_a_menu_slides_by_moving_its_rows(wire, board):
    panel = wire("ssd1306-128x64")
    with asking(panel.daemon, "menu", *(f"Item {number}" for number in range(20))):
        def rows(picture, top):
            return picture.crop((0, top, 120, top + 12)).tobytes()

        panel.wait_until_working()
        before, mark = panel.glass(), board.mark()
        for _ in range(4):
            panel.ctl("press", "down")
        wait_for(lambda: rows(panel.daemon.screenshot(), 0) == rows(before, 12), "the end")
        panel.wait_until_working()
        assert any(rows(picture, 12 - moved) == rows(before, 12)
                   for picture in panel.film(mark) for moved in range(1, 12))
