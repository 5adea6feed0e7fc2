"""Rows, stacks, repeats and styles, judged by the picture."""

import json

import pytest

from support.pages import BLUE, LIME, RED, WHITE, preview
from support.wire import COLOR

TIGHT = "[page]\nmargin = 0\ngap = 0\n"


def block(color, *keys):
    return "\n".join(["[space]", f"background = {color}", *keys, ""])


@pytest.fixture
def draw(folder):
    """draw(text, value) gives the picture of a page, which has the value as {v}."""
    def picture(text, value=0, model=COLOR, warning=None):
        (folder / "v").write_text(value if isinstance(value, str) else json.dumps(value))
        kind = "text" if isinstance(value, str) else "json"
        (folder / "a.conf").write_text(f"{text}\n[source v]\nfile = v\nformat = {kind}\n")
        result, warnings = preview(folder, folder / "a.conf", "--model", model)
        assert warning in warnings if warning else not warnings, warnings
        return result
    return picture


def box_of(picture, color):
    mask = picture.getchannel(0).copy()
    mask.putdata([pixel == color for pixel in picture.getdata()])
    return mask.getbbox()


def test_rows_and_stacks_nest(draw):
    picture = draw(TIGHT + "[row]\nheight = 3x\n" + block("#f00") + "[stack]\nwidth = 2x\n" +
                   block("#0f0") + "[space]\n[end]\n[end]\n" + block("#00f"))
    assert [box_of(picture, color) for color in (RED, LIME, BLUE)] == [
        (0, 0, 32, 48), (32, 0, 96, 24), (0, 48, 96, 64)]


@pytest.mark.parametrize("new, old", [
    ("[row]\n[icon]\nvalue = cpu\n[text]\nvalue = CPU\n[end]\n[bar]\nvalue = 5",
     "[icon]\nvalue = cpu\n[text]\nvalue = CPU\nbeside = yes\n[bar]\nvalue = 5"),
    ("[row]\n[qr]\nvalue = x\n[stack]\n[text]\nvalue = a\n[line]\n[end]\n[end]",
     "[qr]\nvalue = x\n[column]\n[text]\nvalue = a\n[line]"),
    ("[row]\n[text]\nvalue = a\nwhen = no\n[end]\n[stack]\n[end]\n[text]\nvalue = b",
     "[text]\nvalue = b"),
    ("[page]\nfont = :bold\nsize = 12\ncolor = red\n[stack]\ncolor = blue\n[text]\nvalue = a\n"
     "[icon]\nvalue = bell\n[end]\n[text]\nvalue = b\nsize = 20",
     "[stack]\n[text]\nvalue = a\nfont = :bold\nsize = 12\ncolor = blue\n[icon]\nvalue = bell\n"
     "size = 12\ncolor = blue\n[end]\n[text]\nvalue = b\nfont = :bold\nsize = 20\ncolor = red"),
    ('[text]\nvalue = a\ncolor = {if(v.hot, "#f00", "#00f")}\nsize = {v.size / 2}\n'
     'align = {if(v.hot, "right", "left")}\nwidth = {v.size * 2}%\nfont = {v.font}',
     "[text]\nvalue = a\ncolor = #f00\nsize = 14\nalign = right\nwidth = 56%\nfont = :bold"),
    ('[text]\nvalue = a\nicon = {if(v.hot, "", "bell")}', "[text]\nvalue = a"),
    ("[text]\neach = {v.list}\nwhen = {item} != b\nlimit = 2\nvalue = {index}{item}",
     "[text]\nvalue = 1a\n[text]\nvalue = 3c"),
    ("[row]\neach = {v.grid}\n[bar]\neach = {item}\nvalue = {item}\n[end]",
     "[bar]\nvalue = 9\n[bar]\nvalue = 50\nbeside = yes\n[bar]\nvalue = 70"),
    ("[text]\nvalue = {v.size:.3f}\n[space]\nheight = 43",
     "[text]\nvalue = 28.000\n[space]\nheight = 43"),
    ("[text]\neach = {v.list}\nper-page = 2\nvalue = {item}\nblink = yes",
     "[text]\nvalue = a\n[text]\nvalue = b"),
])
def test_two_ways_to_write_a_page_give_one_picture(draw, new, old):
    value = {"hot": True, "size": 28, "font": ":bold", "list": ["a", "b", "c", "d"],
             "grid": [[9, 50], [70]]}
    picture = draw(new, value)
    assert picture.getbbox() and picture == draw(old)


def test_a_bad_computed_value_is_reported_and_the_default_stands(draw):
    picture = draw("[page]\ncolor = #0f0\n[line]\ncolor = {v}", "rde",
                   warning="a.conf:4: {v}: color")
    assert box_of(picture, LIME)


def test_a_space_pushes_texts_apart(draw):
    picture = draw(TIGHT + "size = 10\n[row]\n[text]\nvalue = a\nbackground = #f00\n[space]\n"
                   "[text]\nvalue = b\nbackground = #00f\n[end]\n[space]")
    left, right = box_of(picture, RED), box_of(picture, BLUE)
    assert left[:2] == (0, 0) and left[2] < 10 and right[0] > 86 and right[2] == 96


def test_repeated_rows_line_up_also_where_a_cell_is_hidden(draw):
    cell = "[text]\nvalue = {item.%d}\nwhen = {item.%d}\nbackground = %s\n"
    picture = draw(TIGHT + "[row]\neach = {v}\n" + cell % (0, 0, "#f00") + cell % (1, 1, "#0f0") +
                   cell % (2, 2, "#00f") + "[end]",
                   [["a", None, "x"], ["long", "b", "x"], ["c", "wide", "x"], [None, "d", "x"]])
    red, lime, blue = (box_of(picture, color) for color in (RED, LIME, BLUE))
    assert (red[0], red[2], lime[2]) == (0, lime[0], blue[0])
    assert (red[1::2], lime[1::2], blue[1::2]) == ((0, 48), (16, 64), (0, 64))


def test_stacks_that_repeat_across_share_a_font_size(draw):
    page = (TIGHT + "[row]\n[stack]\neach = {v}\n"
            "[text]\nvalue = {item}\noverflow = shrink\n[end]\n[end]")
    cases = [(["H", "HHHHHH"], 0), (["HHHHHH", "H"], 48), (["HHHHHH"] * 2, 0)]
    heights = [box_of(draw(page, names).crop((left, 0, left + 48, 64)), WHITE)[1::2]
               for names, left in cases]
    assert heights[0] == heights[1] == heights[2]


def test_too_many_repeats_are_refused_unless_limited(draw):
    page = TIGHT + block("#f00", "each = {v}", "%s") + block("#00f")
    assert not box_of(draw(page % "", [0] * 5000, warning="a.conf:6: {v}: a page has at most"), RED)
    assert box_of(draw(page % "limit = 3", [0] * 5000), RED) == (0, 0, 96, 48)


@pytest.mark.parametrize("value, numbers", [
    ("{v:.3f}", ["9.999", "10.999", "-10.999"]),
    ("{v:5.1f} V", ["0.9", "100.9", "-20.9"]),
])
def test_a_number_keeps_its_size_and_its_places(draw, value, numbers):
    pictures = [draw(f"[text]\nvalue = {value}", number, "ssd1306-128x64") for number in numbers]
    ends = {picture.crop((75, 0, 128, 64)).tobytes() for picture in pictures}
    assert len(ends) == 1 and len({picture.tobytes() for picture in pictures}) == 3


@pytest.mark.parametrize("model", ["ssd1306-64x48", "ssd1306-128x64", "sh1107-128x128"])
def test_an_alert_fills_its_panel(draw, model):
    picture = draw("[text]\nicon = warning\nvalue = Disk full\noverflow = wrap", model=model)
    left, top, right, bottom = box_of(picture, WHITE)
    assert right - left > picture.width * 0.6 and bottom - top > picture.height * 0.6
