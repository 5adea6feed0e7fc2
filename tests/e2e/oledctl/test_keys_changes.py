"""oledctl keys and menu, when the daemon, the wiring or the reader of their output changes."""

import signal

import pytest

from support.buttons import BUTTONS, KNOB, SELECT, UP, file_with, states, wait_for_keys
from support.cli import lit
from support.harness import DEADLINE, wait_for
from support.keys import Listener, asking, click, marked_rows, outcome, press, wait_until_shown

from gpio_inputs import Inputs  # wire puts its folder on the path


def start_again(daemon, command):
    daemon.start()
    wait_for(lambda: command.poll() is not None or daemon.json("layers"))
    assert command.poll() is None, command.stderr.read()
    wait_until_shown(daemon)


@pytest.mark.parametrize("end", ["stop", "kill"])
def test_a_menu_keeps_its_place_over_a_restart(daemon, end):
    with asking(daemon, "menu", "one", "two", "three") as menu:
        first = marked_rows(daemon.screenshot())
        press(daemon, "down")
        wait_for(lambda: marked_rows(daemon.screenshot()) != first)
        before = daemon.screenshot().tobytes()
        getattr(daemon, end)()
        start_again(daemon, menu)
        assert daemon.screenshot().tobytes() == before
        press(daemon, "select")
        assert outcome(menu) == (0, b"two\n")


def test_a_menu_times_out_while_the_daemon_is_away(daemon):
    with asking(daemon, "menu", "--timeout", "2s", "one") as menu:
        daemon.stop()
        assert menu.wait(DEADLINE) == 1
        assert b"in time" in menu.stderr.read()


def test_keys_ends_a_press_that_a_restart_cut_short_and_goes_on(start_daemon, board):
    daemon, inputs = start_daemon(panels={"p": file_with(BUTTONS)}, env=board.env), Inputs(board)
    wait_for_keys(daemon)
    with asking(daemon, "keys", "--count", "4") as keys:
        inputs.push(UP)
        assert keys.stdout.readline() == b"up press\n"
        daemon.kill()
        assert keys.stdout.readline() == b"up release\n"
        start_again(daemon, keys)
        wait_for_keys(daemon)
        inputs.let_go(UP)
        inputs.click(SELECT)
        assert outcome(keys) == (0, b"select press\nselect release\n")


@pytest.mark.parametrize("words", [["keys"], ["menu", "one"]])
def test_the_keys_go_back_once_nobody_reads_the_output(daemon, words):
    page = Listener(daemon).listen()
    with asking(daemon, *words) as command:
        command.stdout.close()
        assert command.wait(DEADLINE) == -signal.SIGPIPE
    wait_for(lambda: len(daemon.json("layers")) == 1)
    press(daemon, "up")
    assert page.take() == click("up")


def test_a_second_menu_gives_the_keys_back_when_it_is_killed(daemon):
    with asking(daemon, "menu", "one", "two") as first:
        with asking(daemon, "menu", "other"):
            wait_for(lambda: len(daemon.json("layers")) == 2)
            press(daemon, "down")
        wait_for(lambda: len(daemon.json("layers")) == 1)
        press(daemon, "select")
        assert outcome(first) == (0, b"one\n")


def test_a_menu_does_without_a_button_that_is_faulty(start_daemon, board):
    board.bind("gpiochip0", **{f"busy_{UP}": "gpio-keys"})
    file = file_with(KNOB + f"select = GPIO{SELECT}\nback = GPIO{UP}\n")
    daemon = start_daemon(panels={"p": file}, env=board.env)
    wait_for(lambda: states(daemon)["back"] == "faulty")
    with asking(daemon, "menu", "one") as menu:
        daemon.ctl("press", "select", "--hold")
        assert outcome(menu) == (1, b"")


def test_a_menu_follows_a_reload_that_changes_the_buttons(start_daemon, board):
    daemon = start_daemon(panels={"p": file_with("")}, env=board.env)
    with asking(daemon, "menu", "one", "two") as menu:
        daemon.write_panel("p", file_with("a = GPIO5\nb = GPIO6\n"))
        daemon.reload()
        press(daemon, "a b")
        assert outcome(menu) == (0, b"two\n")


def test_a_title_leaves_three_rows_on_a_wide_panel(daemon):
    with asking(daemon, "menu", "--title", "Power", "Cancel", "Reboot", "Shut down"):
        mark = marked_rows(daemon.screenshot())
        assert mark[-1] + 2 * (len(mark) - 1) < 64


def test_an_empty_title_takes_no_room(daemon):
    with asking(daemon, "menu", "--title", "", "one"):
        assert (10, 0) in lit(daemon.screenshot())


def test_a_key_in_the_file_takes_a_line_from_the_boards_button(start_daemon, board):
    file = ("[panel]\nboard = waveshare-1.3-hat\n"
            "[input]\nhold = off\nback = gpio21\nknob = GPIO5, GPIO6\n")
    daemon = start_daemon(panels={"p": file}, env=board.env)
    wait_for_keys(daemon)
    assert set(states(daemon)) == set("down right select back b c cw ccw".split())
    listener = Listener(daemon).listen()
    Inputs(board).click(21)
    assert listener.take(2) == click("back")


def test_an_item_in_a_legacy_encoding_looks_right_and_comes_back_as_it_was(daemon):
    pictures = set()
    for item in ("Café\n".encode(), "Café\n".encode("cp1252")):
        with asking(daemon, "menu", input=item) as menu:
            pictures.add(daemon.screenshot().tobytes())
            press(daemon, "select")
            assert outcome(menu) == (0, item)
    assert len(pictures) == 1


def test_keys_ends_a_press_when_its_panel_is_removed(start_daemon, board):
    daemon = start_daemon("nhd-25664", panels={"p": file_with(BUTTONS)}, env=board.env)
    wait_for_keys(daemon)
    with asking(daemon, "keys") as keys:
        Inputs(board).push(UP)
        assert keys.stdout.readline() == b"up press\n"
        (daemon.config_dir / "p.conf").unlink()
        daemon.reload()
        assert outcome(keys) == (1, b"up release\n")
