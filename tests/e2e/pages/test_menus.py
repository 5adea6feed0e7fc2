"""Menus in page files, and the actions of their items and of keys."""

import contextlib
import json
import subprocess

import pytest

from support.buttons import KNOB, file_with, wait_for_keys
from support.harness import DEADLINE, OLED_PAGES, run, wait_for
from support.keys import asking, marked_rows
from support.pages import LIME, RED, logs, plain, reload, running, shows
from support.wire import COLOR

PAGES = plain("#f00", "duration = off") + plain("#0f0", "duration = off")
OPEN = "[on c]\nmenu = main\n"


def echo(word):
    return f'command = echo {word} >>"$PAGE_DIR/out"\n'


def items(*labels):
    return "".join(f"[item]\nlabel = {label}\n{echo(label)}" for label in labels)


class Rig:
    def __init__(self, daemon, folder, process):
        self.daemon, self.folder, self.process = daemon, folder, process

    def press(self, keys):
        """A key with a ! is held."""
        for key in keys.split():
            self.daemon.ctl("press", key.rstrip("!"), *["--hold"] * key.endswith("!"))

    def has_run(self, *lines):
        out = self.folder / "out"
        wait_for(lambda: out.exists() and out.read_text().splitlines() == list(lines), lines)

    def is_open(self, wanted=True):
        wait_for(lambda: wanted == any(layer["name"] == "menu"
                                       for layer in self.daemon.json("layers")), "the menu")

    def status_is(self, **wanted):
        wait_for(lambda: wanted.items() <= self.daemon.json("status").items(), wanted)

    def changes(self, cause):
        """Returns the pictures before and after."""
        before = self.daemon.screenshot()
        cause()
        wait_for(lambda: self.daemon.screenshot() != before, "another picture")
        return before, self.daemon.screenshot()

    def looks_like(self, picture):
        wait_for(lambda: self.daemon.screenshot() == picture, "that picture")


@pytest.fixture
def start(start_daemon, folder):
    def start(text, daemon=None):
        daemon = daemon or start_daemon(COLOR)
        # Or a menu that wrongly stays open would close by itself within the tests' deadline.
        text = text.replace("[menu main]\n", "[menu main]\ntimeout = off\n")
        process = stack.enter_context(running(daemon, folder, PAGES + "[page]\n" + text))
        wait_for(lambda: daemon.json("layers"), "the pages")
        return Rig(daemon, folder, process)

    with contextlib.ExitStack() as stack:
        yield start


def picture_of(start_daemon, *words):
    daemon = start_daemon(COLOR)
    with asking(daemon, "menu", *words):
        return daemon.screenshot()


def test_it_looks_like_oledctls_and_takes_every_key(start, start_daemon):
    rig = start(f"[menu main]\ntitle = {{panel.width}} wide\n{items('one', 'two')}{OPEN}"
                f"[on cw]\n{echo('knob')}")
    rig.press("c")
    rig.looks_like(picture_of(start_daemon, "--title", "96 wide", "one", "two"))
    rig.press("c cw down down select")
    rig.has_run("two")
    shows(rig.daemon, RED)
    rig.press("cw")
    rig.has_run("two", "knob")


def test_back_goes_up_and_each_menu_reopens_at_its_last_item(start):
    rig = start(f"[menu main]\n{items('one')}[item]\nlabel = More\nmenu = Sub\n{items('three')}"
                f"[menu sub]\n{items('a', 'b')}[item]\nlabel = Top\nmenu = main\n{OPEN}")
    rig.press("c down select down back down select")
    rig.has_run("three")
    rig.is_open(False)
    rig.press("c up select select")
    rig.has_run("three", "b")
    rig.is_open(False)
    # Opening a menu that is open goes back to it, so one Back then leaves.
    rig.press("c select down select")
    rig.is_open()
    rig.press("back")
    rig.is_open(False)


def test_a_repeated_items_text_reaches_its_command_only_as_a_variable(start, folder):
    lists = ["plain", "skip", "a \"b\" $(touch ran) `x`; {time}", 1.50, {"id": [1, "é"]}]
    (folder / "lists").write_text(json.dumps(lists))
    rig = start('[source lists]\nfile = lists\nformat = json\n[menu main]\n[item]\n'
                'each = {lists}\nwhen = {index} != 2\nlabel = {index}\n'
                'command = cd "$PAGE_DIR"; sleep 0.1; printf "%s\\n" "$ITEM" >>out\n'
                f'[item]\nlabel = last\n{echo("${ITEM-unset}")}{OPEN}')
    for step in "", "down", "down", "down", "down":
        rig.press(f"c {step} select")
        rig.is_open(False)
    rig.has_run("plain", lists[2], "1.5", '{"id":[1,"é"]}', "unset")
    assert not (folder / "ran").exists()


LISTED = "[source names]\nfile = names\nformat = lines\n[menu main]\n[item]\neach = {names}\n"


def test_an_open_menu_follows_its_list_and_keeps_the_mark_on_its_item(start, start_daemon, folder):
    rig = start(f"{LISTED}label = {{item}}\n{echo('$ITEM')}{OPEN}")
    rig.press("c")
    rig.looks_like(picture_of(start_daemon, "(empty)"))
    (folder / "names").write_text("b\nc\n")
    rig.looks_like(picture_of(start_daemon, "b", "c"))
    rig.changes(lambda: rig.press("down"))
    before, after = rig.changes(lambda: (folder / "names").write_text("a\nb\nc\n"))
    assert marked_rows(after)[0] > marked_rows(before)[0]
    rig.press("select")
    rig.has_run("c")


def test_confirm_asks_about_the_item_that_was_chosen(start, start_daemon, folder):
    (folder / "names").write_text("a\nb\n")
    rig = start(f"{LISTED}label = Erase {{item}}\nconfirm = yes\n{echo('$ITEM')}{OPEN}")
    rig.press("c")
    rig.looks_like(picture_of(start_daemon, "Erase a", "Erase b"))
    rig.press("select select select back down select")
    rig.looks_like(picture_of(start_daemon, "--title", "Erase b?", "No", "Yes"))
    (folder / "names").write_text("x\ny\nz\n")
    rig.press("down select")
    rig.has_run("b")


def test_a_checked_item_stays_open_and_shows_the_change(start, folder):
    (folder / "state").write_text("no")
    rig = start('[source state]\nfile = state\n[menu main]\n[item]\nlabel = Shuffle\n'
                f'checked = {{state}} = yes\ncommand = echo yes >"$PAGE_DIR/state"\n{OPEN}')
    shows(rig.daemon, RED)
    rig.changes(lambda: rig.press("c"))
    empty, filled = (picture.convert("L") for picture in rig.changes(lambda: rig.press("select")))
    rig.is_open()
    # On the marked row, the box is dark.
    assert filled.histogram()[0] > empty.histogram()[0]
    assert filled.crop((0, 0, 80, 64)) == empty.crop((0, 0, 80, 64))


def test_the_bar_sets_the_contrast_and_stops_at_its_ends(start):
    rig = start(f"[menu main]\n[item]\nlabel = Brightness\nadjust = contrast\n{items('two')}{OPEN}"
                "[on a]\ncontrast = 204\n")
    rig.press("a c select")
    rig.is_open()
    rig.status_is(contrast=204)
    rig.press("cw up right")
    rig.status_is(contrast=242)

    def lit():
        return sum(rig.daemon.screenshot().convert("L").histogram()[128:])

    before = lit()
    rig.press("ccw down left ccw ccw ccw ccw")
    wait_for(lambda: lit() < before, "a shorter bar")
    rig.press("cw " * 10)
    rig.status_is(contrast=255)
    rig.press("ccw select down select")
    rig.has_run("two")
    rig.status_is(contrast=242)


def test_a_volume_bar_opens_only_with_a_volume(start_daemon, start, folder):
    rig = start("[on a]\nadjust = volume\n[on b]\nplayer = Volume +2\n")
    rig.press("a b")
    logs(folder, "no volume to adjust")
    logs(folder, "no player")
    rig.is_open(False)
    other = Rig(start_daemon(COLOR), folder, None)
    with subprocess.Popen([OLED_PAGES, "--set", "player.volume=40", folder / "a.conf"],
                          env=other.daemon.env) as pages:
        try:
            shows(other.daemon, RED)
            _, bar = other.changes(lambda: other.press("a"))
        finally:
            pages.terminate()
    bottom = bar.getbbox()[3]
    filled = [x for x in range(6, 90) if bar.getpixel((x, bottom - 4)) != (0, 0, 0)]
    assert len(filled) == round(0.4 * 84) and pages.wait(DEADLINE) == 0


@pytest.mark.parametrize("wiring, opener, down, choose, leave, more, less", [
    (KNOB + "select = GPIO4\n", "select!", "cw", "select", "select!", "cw", "ccw"),
    ("a = GPIO4\nb = GPIO17\n", "b!", "a", "b", "b!", "a", "a " * 20),
    ("up = GPIO4\ndown = GPIO17\n", "down!", "down", "down!", "up!", "up", "down"),
    ("up = GPIO4\ndown = GPIO17\nleft = GPIO5\nright = GPIO6\nselect = GPIO13\n",
     "select", "down", "right", "left", "right", "left"),
], ids=["knob", "two-letters", "two-arrows", "joystick"])
def test_few_keys_reach_everything(start, start_daemon, board, wiring, opener, down, choose, leave,
                                   more, less):
    daemon = start_daemon(panels={"p": file_with(wiring)}, env=board.env)
    wait_for_keys(daemon)
    daemon.ctl("contrast", "102")
    rig = start(f"[menu main]\n{items('one')}[item]\nlabel = Bar\nadjust = contrast\n"
                f"[item]\nlabel = Sure\nconfirm = yes\n{echo('sure')}"
                f"[on {opener.replace('!', ' hold')}]\nmenu = main\n", daemon)
    rig.press(f"{opener} {down} {choose} {more}")
    rig.status_is(contrast=115)
    rig.press(less)
    rig.status_is(contrast=102)
    rig.press(f"{'select' if 'left' in wiring else choose} {leave}")
    rig.is_open(False)
    # The release that ends a long press must not choose in the menu that is then shown.
    rig.press(f"{opener} {down} {choose} {leave} {leave}")
    rig.is_open(False)
    rig.press(f"{opener} {choose} {down} {choose}")
    rig.has_run("sure")


def test_a_menu_ends_by_its_timeout_a_reload_and_a_restart(start, folder):
    rig = start(f"[menu main]\n{items('one')}{OPEN}"
                f"[menu brief]\ntimeout = 100ms\n{items('two')}[on a]\nmenu = brief\n{echo('a')}")
    rig.press("a")
    rig.has_run("a")
    rig.is_open(False)
    for end in lambda: reload(rig.process, folder), lambda: (rig.daemon.kill(), rig.daemon.start()):
        rig.press("c")
        rig.is_open()
        end()
        shows(rig.daemon, RED)
    rig.press("down")
    shows(rig.daemon, LIME)


def test_a_screen_that_a_menu_switched_off_comes_back_with_any_key(start):
    rig = start(f"[menu main]\n[item]\nlabel = Off\npower = off\n{OPEN}[on a]\n{echo('a')}"
                f"[on b]\n{echo('b')}")
    rig.press("c select")
    rig.status_is(power="off")
    rig.is_open(False)
    rig.press("a b")
    rig.status_is(power="on")
    rig.has_run("b")


def test_with_a_key_for_the_power_the_others_work_in_the_dark(start):
    rig = start(f"[menu main]\n{items('one')}{OPEN}[on a]\npower = toggle\n[on b]\n{echo('b')}")
    rig.press("a b")
    rig.has_run("b")
    rig.status_is(power="off")
    rig.press("a")
    rig.status_is(power="on")
    rig.press("a c")
    rig.is_open()
    rig.status_is(power="on")


ITEM = "[menu m]\n[item]\nlabel = x\n"


@pytest.mark.parametrize("text, line, message", [
    ("[item]\nlabel = x\npage = next\n", 1, "needs a [menu NAME] above"),
    ("[menu]\n[item]\nlabel = x\npage = next\n", 1, "needs a name"),
    ("[menu m]\n", 1, "no [item]"),
    (ITEM, 2, "needs a 'command'"),
    ("[menu m]\n[item]\npage = next\n", 2, "needs a 'label'"),
    (f"{ITEM}page = next\n" * 2, 1, ":5 has another menu named 'm'"),
    ("[menu settings]\n[item]\nlabel = x\nmenu = setings\n", 2, "did you mean 'settings'?"),
    (ITEM + "page = nowhere\n", 2, "'nowhere' is not next"),
    (ITEM + "menu = m\nadjust = volume\n", 2, "give one"),
    ("[menu m]\n[item]\nlabel = {item}\npage = next\n", 3, "item"),
    (ITEM + "each = {item.x}\npage = next\n", 4, "item"),
    (ITEM + "page = next\nchecked = {cpu.precent}\n", 5, "cpu.percent"),
    ("[on a]\nplayer = togle\n", 2, "did you mean 'toggle'?"),
    ("[on a]\nplayer = volume\n", 2, "such as +2"),
    ("[on a]\nplayer = volume +200\n", 2, "such as +2"),
    ("[on a]\nplayer = next 2\n", 2, "'next' alone"),
    ("[on a]\ncontrast = 256\n", 2, "0 to 255"),
    ("[on a]\nconfirm = yes\npower = off\n", 2, "[item]"),
])
def test_a_mistake_is_named_with_its_line(folder, text, line, message):
    (folder / "a.conf").write_text(text)
    error, = run(OLED_PAGES, "--check", folder / "a.conf", status=1).stderr.splitlines()
    assert f"a.conf:{line}:" in error and message in error
