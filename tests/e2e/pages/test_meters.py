"""Gauges, bars, graphs and drawn icons, by their pixels."""

import math

import pytest

from support.harness import wait_for
from support.pages import preview, running

ONE_BIT, GRAY, COLOR = "ssd1306-128x64", "nhd-25664", "ssd1351-128x128"
WHITE = (255, 255, 255)


def draw(folder, text, model=GRAY):
    (folder / "a.conf").write_text("[page]\nmargin = 0\n" + text)
    picture, warnings = preview(folder, folder / "a.conf", "--model", model)
    assert not warnings
    return picture.convert("RGB")


def lit(picture, least=128):
    return {(x, y) for x in range(picture.width) for y in range(picture.height)
            if max(picture.getpixel((x, y))) >= least}


def runs(values):
    """How many runs of true values there are."""
    return sum(now and not before for before, now in zip([False, *values], values))


@pytest.mark.parametrize("model", [ONE_BIT, GRAY])
@pytest.mark.parametrize("style, sweep", [("arc", 120), ("needle", 90)])
def test_a_dial_points_at_its_value(folder, model, style, sweep):
    def points(value):
        return lit(draw(folder, f'[gauge]\nstyle = {style}\nvalue = {value}\nmin = 20\nmax = 60\n'
                        'reading = ""\nrect = 0,0,61x64\nvalign = top', model), 200)

    rest = points(20)
    for value in 30, 50:
        angles = [math.degrees(math.atan2(x - 30, 30 - y)) for x, y in points(value) - rest
                  if math.hypot(x - 30, y - 30) > 15]
        assert max(angles) == pytest.approx((value - 40) / 20 * sweep, abs=5)


def test_a_vu_needle_reaches_the_red_at_the_reference(folder):
    def face(keys):
        return draw(folder, f"[gauge]\nstyle = vu\n{keys}", COLOR)

    silent, zero = face("value = -96"), face("value = -18")
    red = {at for at in lit(silent) if silent.getpixel(at)[2] < 60}
    tip = min(lit(zero, 90) - lit(silent, 90), key=lambda at: at[1])
    assert tip[0] == pytest.approx(min(x for x, _ in red), abs=4)
    assert face("value = -9\nreference = -9").tobytes() == zero.tobytes()
    assert face("value = 0").tobytes() == face("value = -15").tobytes() != zero.tobytes()


@pytest.mark.parametrize("model", [ONE_BIT, GRAY])
def test_segments_light_one_by_one(folder, model):
    picture = draw(folder, "[bar]\nvalue = 70\nsegments = 10", model)
    assert runs([picture.getpixel((x, 32)) == WHITE for x in range(picture.width)]) == 7
    picture = draw(folder, "[bars]\nvalue = 50 100\nsegments = 8", model)
    assert [runs([picture.getpixel((x, y)) == WHITE for y in range(64)])
            for x in (5, picture.width - 5)] == [4, 8]


def test_32_bars_use_the_whole_width(folder):
    picture = draw(folder, "[bars]\nrect = 1,0,254x64\nvalue =" + " 100" * 32)
    assert picture.getbbox() == (1, 0, 255, 64)
    assert runs([picture.getpixel((x, 9)) == WHITE for x in range(256)]) == 32


@pytest.mark.parametrize("model", [ONE_BIT, GRAY])
def test_a_list_is_spread_over_an_automatic_range(folder, model):
    picture = draw(folder, "[graph]\nvalue = 20 24 22\nmin = auto\nmax = auto", model)
    points, right = lit(picture), picture.width - 1
    tops = [min(y for x, y in points if x == column) for column in (0, right // 2, right)]
    assert tops == pytest.approx([63, 0, 32], abs=1.5)


def test_a_scale_shows_the_range(folder):
    def figures(keys):
        return draw(folder, f"[graph]\nvalue = 18.5 21\nscale = yes\n{keys}").crop((0, 0, 20, 64))

    automatic = figures("min = auto\nmax = auto")
    assert automatic.getbbox()
    assert automatic.tobytes() == figures("min = 18.5\nmax = 21").tobytes()
    assert automatic.tobytes() != figures("min = 17.5\nmax = 21").tobytes()


@pytest.mark.parametrize("side", [7, 14, 60])
def test_each_drawn_icon_has_its_own_shape(folder, side):
    names = ["fan", *(f"weather-{name}" for name in "sunny night partly-cloudy cloudy fog rainy "
                      "pouring snowy lightning windy".split())]
    shapes = set()
    for first in range(0, len(names), 4):
        picture = draw(folder, "".join(
            f"[icon]\nvalue = {name}\nrect = {64 * i},0,{side}x{side}\n"
            for i, name in enumerate(names[first:first + 4])))
        for i in range(len(names[first:first + 4])):
            shapes.add(frozenset(lit(picture.crop((64 * i, 0, 64 * i + side, side)))))
    assert len(shapes) == len(names) and min(map(len, shapes)) > side


def test_a_missing_picture_fills_its_place(folder):
    (folder / "empty").write_text("")
    picture = draw(folder, "[source e]\nfile = empty\n[image]\nvalue = {e}", ONE_BIT)
    assert picture.getbbox() == (32, 0, 96, 64)


def test_a_peak_stays_behind_and_goes_by_itself(start_daemon, folder):
    daemon = start_daemon(ONE_BIT)

    def column():
        picture = daemon.screenshot()
        return [picture.getpixel((64, y)) == WHITE for y in range(64)]

    (folder / "v").write_text("90")
    with running(daemon, folder, "[source v]\nfile = v\n[bars]\nvalue = {v}\npeak = 2s"):
        wait_for(lambda: sum(column()) > 50, "the high bar")
        (folder / "v").write_text("10")
        wait_for(lambda: runs(column()) == 2, "a mark above the bar")
        wait_for(lambda: runs(column()) == 1 and sum(column()) == 6, "the mark to fall")


def test_a_history_with_a_span_survives_a_restart(start_daemon, folder):
    daemon = start_daemon(GRAY)
    daemon.env["STATE_DIRECTORY"] = str(folder / "state")
    page = "[source v]\nfile = v\n[graph]\nvalue = {v}\nspan = 10min\nsample = max\n"

    def has_line_at(y):
        return any(abs(at[1] - y) <= 1 for at in lit(daemon.screenshot(), 100))

    (folder / "v").write_text("100")
    with running(daemon, folder, page):
        wait_for(lambda: has_line_at(1), "the first value")
    wait_for(lambda: not has_line_at(1), "the page to go")
    (folder / "v").write_text("0")
    with running(daemon, folder, page):
        wait_for(lambda: has_line_at(1), "the value from before")
    assert len(list((folder / "state").iterdir())) == 1


def test_graphs_of_different_lists_have_their_own_histories(start_daemon, folder):
    daemon = start_daemon(GRAY)
    daemon.env["STATE_DIRECTORY"] = str(folder / "state")
    (folder / "j").write_text('{"a": [10], "b": [90]}')
    page = "[source j]\nfile = j\nformat = json\n" + "".join(
        f"[stack]\neach = {{j.{name}}}\n[graph]\nvalue = {{item}}\nspan = 1h\n[end]\n"
        for name in "ab")
    with running(daemon, folder, page):
        wait_for(lambda: daemon.screenshot().getbbox(), "the graphs")
    assert len(list((folder / "state").iterdir())) == 2


@pytest.mark.parametrize("model", [ONE_BIT, GRAY, COLOR])
def test_what_has_moved_looks_as_if_it_were_drawn_anew(start_daemon, folder, model):
    """A background of its own makes a widget draw everything, by its plainest requests."""
    daemon = start_daemon(model)

    def page(keys):
        return ("[page]\nmargin = 0\nbackground = #102030\n[source v]\nfile = v\n"
                f"[gauge]\nstyle = vu\nlabel = Left\nvalue = {{v}}\nheight = 4x\n{keys}"
                f"[bars]\nvalue = {{v}} -20 -30\nmin = -40\nmax = 0\ncolor = #80d0ff\n{keys}")

    (folder / "v").write_text("-90")
    with running(daemon, folder, page(""), operand="a.conf"):
        for level in -15, -21.4, -21, -38, -18:
            (folder / "v").write_text(str(level))
            (folder / "b.conf").write_text(page("background = #102030\n"))
            whole = preview(folder, folder / "b.conf", "--model", model)[0].tobytes()
            wait_for(lambda: daemon.screenshot().tobytes() == whole, f"the picture at {level}")
