"""Repeats, styles and pages that change while they are shown."""

import itertools
import json
import random

import pytest

from support.harness import wait_for
from support.pages import BLACK, BLUE, LIME, RED, WHITE, plain, preview, running, shows
from support.wire import COLOR

SOURCE = "[source v]\nfile = v\nformat = json\n"
TIGHT = "[page]\nmargin = 0\ngap = 0\nslide = no\n"


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


def write(folder, value):
    (folder / "new").write_text(json.dumps(value))
    (folder / "new").rename(folder / "v")


def column_becomes(daemon, *colors):
    def runs():
        pixels = daemon.screenshot().crop((0, 0, 1, 64)).getdata()
        return [(color, len(list(same))) for color, same in itertools.groupby(pixels)]
    wait_for(lambda: runs() == [(color, 64 // len(colors)) for color in colors], str(colors))


def test_after_any_change_the_picture_is_that_of_a_fresh_start(daemon, folder):
    text = (SOURCE + "[page]\ncolor = {v.color}\nsize = 10\n[row]\neach = {v.rows}\n"
            "when = {item.n} > 9\nbackground = {item.back}\n[text]\nvalue = {item.name}\n"
            "when = {item.name}\n[bar]\nvalue = {item.n}\n[end]\n[text]\nvalue = {v.word}\n"
            "rect = 40,20,40x20\nwhen = {v.word}\n[space]")
    pick = random.Random(1).choice
    value = {"color": "white", "rows": [], "word": "a"}
    write(folder, value)
    with running(daemon, folder, text):
        for _ in range(12):
            key = pick(["rows", "rows", "color", "word"])
            value[key] = {
                "color": pick(["red", "white", "yellow"]), "word": pick([None, "one", "two"]),
                "rows": [{"n": pick([0, 30, 80]), "name": pick([None, "a", "long"]),
                          "back": pick([None, "navy"])} for _ in range(pick(range(5)))]}[key]
            write(folder, value)
            fresh, _ = preview(folder, folder / "a.conf", "--model", COLOR)
            wait_for(lambda: daemon.screenshot().tobytes() == fresh.tobytes(), str(value))


def test_a_long_list_takes_several_turns(daemon, folder):
    write(folder, ["#f00", "#0f0", "#00f"])
    with running(daemon, folder, SOURCE + TIGHT + "duration = off\n[space]\neach = {v}\n"
                 "per-page = 2\nbackground = {item}\n" + plain("#fff", "duration = off")):
        column_becomes(daemon, RED, LIME)
        for key, colors in [("right", [BLUE, BLACK]), ("right", [WHITE]), ("left", [BLUE, BLACK])]:
            daemon.ctl("press", key)
            column_becomes(daemon, *colors)


def test_a_page_that_is_alone_turns_through_its_list(daemon, folder):
    write(folder, ["#f00", "#0f0"])
    with running(daemon, folder, SOURCE + TIGHT + "duration = 300ms\n[space]\neach = {v}\n"
                 "per-page = 1\nbackground = {item}\n"):
        for color in RED, LIME, RED:
            shows(daemon, color)


def test_a_repeated_graph_stays_with_its_item_and_records_out_of_sight(daemon, folder):
    def write_items(**levels):
        write(folder, [{"name": name, "n": n} for name, n in levels.items()])

    def top_row():
        picture = daemon.screenshot()
        return "".join("#" if picture.getpixel((x, 0)) == RED else " " for x in range(96))

    text = (SOURCE + TIGHT + "duration = off\n[graph]\neach = {v}\nper-page = 1\n"
            "value = {item.n}\nevery = 200ms\ncolor = #f00\n")
    write_items(a=100, b=100, c=0)
    with running(daemon, folder, text):
        wait_for(lambda: top_row().endswith("###"), "three samples")
        write_items(c=0, a=0, b=0)
        wait_for(lambda: "#" not in top_row(), "the graph of c")
        (folder / "a.conf").write_text(text + "[on a]\npage = previous\n")
        wait_for(lambda: "reloaded" in (folder / "log").read_text(), "the reload")
        daemon.ctl("press", "a")
        wait_for(lambda: "###" in top_row(), "the past of b")


def test_a_widget_blinks_in_its_place_while_its_condition_holds(daemon, folder):
    write(folder, 1)
    with running(daemon, folder, SOURCE + TIGHT + "[stack]\nblink = {v} = 1\n[space]\n"
                 'background = {if(v = 1, "#f00", "#0f0")}\n[end]\n[space]\nbackground = #00f\n'):
        for color in RED, BLACK, RED:
            column_becomes(daemon, color, BLUE)
        write(folder, 2)
        column_becomes(daemon, LIME, BLUE)


def test_a_number_that_has_been_wider_keeps_that_size(daemon, folder):
    def end():
        return daemon.screenshot().crop((50, 0, 96, 64))

    (folder / "v").write_text("-10.5")
    with running(daemon, folder, "[source v]\nfile = v\n[text]\nvalue = {v}"):
        wide = wait_for(lambda: (picture := daemon.screenshot()).getbbox() and picture)
        (folder / "v").write_text("0.5")
        wait_for(lambda: daemon.screenshot() != wide, "the new number")
        assert end() == wide.crop((50, 0, 96, 64))


def test_a_page_on_top_covers_other_programs_until_a_key_dismisses_it(daemon, folder):
    write(folder, 0)
    with running(daemon, folder, SOURCE + plain("#f00") + plain(
            "#0f0", "when = {v} = 1", "priority = 1", "on-top = yes", "dismiss = 1500ms")):
        shows(daemon, RED)
        daemon.ctl("text", ".", "--background", "#00f")
        shows(daemon, BLUE)
        write(folder, 1)
        shows(daemon, LIME)
        daemon.ctl("press", "c")
        shows(daemon, BLUE)
        shows(daemon, LIME)


def test_a_page_that_a_key_asked_for_yields_to_popups_and_ends_with_its_condition(daemon, folder):
    write(folder, {"due": True, "n": 1})
    with running(daemon, folder, SOURCE + plain("#f00", "priority = 5") + "[on a]\npage = asked\n" +
                 plain("#00f", "name = asked", "when = {v.due}", "duration = off") +
                 plain("#0f0", "popup = {v.n}", "duration = 1s")):
        shows(daemon, RED)
        daemon.ctl("press", "a")
        shows(daemon, BLUE)
        write(folder, {"due": True, "n": 2})
        shows(daemon, LIME)
        shows(daemon, BLUE)
        write(folder, {"due": False, "n": 2})
        shows(daemon, RED)


def test_bars_that_move_leave_only_their_peaks_behind(daemon, folder):
    page = SOURCE + "[page]\nbackground = #00f\n[bars]\nvalue = {v}\nend-color = red\n"
    pick, highest = random.Random(1).choice, [0] * 8
    (folder / "fresh.conf").write_text(page)

    def fresh(numbers):
        return preview(folder, folder / "fresh.conf", "--model", COLOR, f"--set=v={numbers}")[0]

    write(folder, highest)
    with running(daemon, folder, page + "peak = 1h\n"):
        for _ in range(5):
            numbers = [pick([0, 1, 30, 32, 70, 100]) for _ in highest]
            highest = list(map(max, highest, numbers))
            write(folder, numbers)
            expected, tops = fresh(numbers), fresh(highest)
            for x in range(tops.width):
                for y in [y for y in range(tops.height) if tops.getpixel((x, y)) != BLUE][:1]:
                    expected.putpixel((x, y), tops.getpixel((x, y)))
            wait_for(lambda: daemon.screenshot().tobytes() == expected.tobytes(), str(numbers))


@pytest.mark.parametrize("meter", ["[bars]\n", "[gauge]\nstyle = vu\nreference = 90\n"])
@pytest.mark.parametrize("group", ["[stack]\neach = {v}\n",
                                   "[stack]\nbackground = red\neach = {v}\nlimit = 1\n"],
                         ids=["in the place of another item's", "away from its group's background"])
def test_a_meter_leaves_nothing_behind(daemon, folder, meter, group):
    page = SOURCE + group + meter + "when = {item > 0}\nvalue = {item}\nrect = 0,0,96x64\n[end]\n"
    (folder / "fresh.conf").write_text(page)
    write(folder, [90, 0])
    with running(daemon, folder, page, operand="a.conf"):
        for numbers in [90, 0], [80, 0], [0, 70], [0, 90], [85, 0]:
            write(folder, numbers)
            fresh = preview(folder, folder / "fresh.conf", "--model", COLOR)[0].tobytes()
            wait_for(lambda: daemon.screenshot().tobytes() == fresh, str(numbers))


def test_a_low_vu_meter_on_an_lcd_leaves_no_old_needles(start_daemon, folder):
    model = "st7789-240x135"
    daemon = start_daemon(model)
    page = SOURCE + "[page]\nzoom = yes\n[gauge]\nstyle = vu\nvalue = {v}\nrect = 0,0,60x20\n"
    (folder / "fresh.conf").write_text(page)
    write(folder, -40)
    with running(daemon, folder, page, operand="a.conf"):
        for level in -40, -22, -20, -21, -30:
            write(folder, level)
            fresh = preview(folder, folder / "fresh.conf", "--model", model)[0].tobytes()
            wait_for(lambda: daemon.screenshot().tobytes() == fresh, str(level))
