"""The look of large colour panels: zoom, smooth shapes, wallpapers and the menu."""

import subprocess

import pytest
from PIL import Image, ImageChops, ImageStat

from pages.test_stock_pages import SETTINGS
from support.harness import OLED_PAGES, wait_for
from support.pages import BLACK, BLUE, RED, WHITE, preview, running, shows

SQUARE = "st7789-240x240"


def draw(folder, text, model=SQUARE):
    (folder / "a.conf").write_text(text)
    picture, warnings = preview(folder, folder / "a.conf", "--model", model)
    assert warnings == ""
    return picture


def panel(start_daemon, model=SQUARE, rotate=0):
    return start_daemon(panels={"front": f"[panel]\nmodel = {model}\nrotate = {rotate}\n"})


@pytest.mark.parametrize("model, zoom, box", [
    (SQUARE, "yes", (16, 104, 80, 136)), (SQUARE, "no", (10, 110, 50, 130)),
    ("sh1107-128x128", "yes", (10, 54, 50, 74))])
def test_zoom_enlarges_the_sizes_in_pixels(folder, model, zoom, box):
    assert draw(folder, f"[page]\nzoom = {zoom}\nmargin = 10\n"
                "[space]\nwidth = 40\nheight = 20\nbackground = red\n", model).getbbox() == box


@pytest.mark.parametrize("widget", ["[text]\nvalue = Smooth\nsize = 9", "[bar]\nvalue = 100",
                                    "[icon]\nvalue = cpu\nsize = 12"])
@pytest.mark.parametrize("model, zoom, smooth", [
    ("st7735-160x80", "no", True), ("ssd1351-128x128", "yes", True),
    ("ssd1351-128x128", "no", False)])
def test_edges_are_smooth_unless_a_released_picture_would_change(folder, widget, model, zoom,
                                                                 smooth):
    colors = draw(folder, f"[page]\nzoom = {zoom}\n{widget}\n", model).getcolors()
    assert (len(colors) > 2) == smooth


@pytest.mark.parametrize("color, face", [("yellow", (255, 255, 0)), ("blue", BLACK)])
def test_only_a_light_colour_fills_a_vu_meter(folder, color, face):
    picture = draw(folder, f"[gauge]\nstyle = vu\nvalue = -40\ncolor = {color}\n")
    assert picture.getpixel((180, 170)) == face


@pytest.mark.parametrize("key, colors", [
    ("", [RED] * 3), ("end-color = blue", [RED, (123, 0, 123), BLUE]),
    ("end-color = #000", [RED, (123, 0, 0), BLACK])])
def test_bars_change_to_their_end_colour(folder, key, colors):
    picture = draw(folder, f"[bars]\nvalue = {{v}}\ncolor = red\n{key}\n"
                   "[source v]\nvalue = 50 50 50\n")
    assert [picture.getpixel((x, 200)) for x in (40, 120, 200)] == colors


@pytest.fixture
def halves(folder):
    picture = Image.new("RGB", (240, 240), RED)
    picture.paste(BLUE, (120, 0, 240, 240))
    picture.save(folder / "halves.png")


def mean(picture, x, y):
    return ImageStat.Stat(picture.crop((x, y, x + 4, y + 32))).mean


@pytest.mark.parametrize("style", ["blur", "fade"])
def test_a_wallpaper_is_dark_and_blurred_without_bands(folder, halves, style):
    picture = draw(folder, f"[wallpaper]\nvalue = halves.png\nstyle = {style}\n")
    assert ([picture.getpixel((x, 0)) for x in (119, 120)] == [RED, BLUE]) == (style == "fade")
    # Five bits alone would give runs of one red, with steps of 8 between them.
    reds = [mean(picture, x, 200)[0] for x in range(96, 144, 4)]
    assert all(0.5 < left - right < 7 for left, right in zip(reds, reds[1:])), reds
    assert 40 < mean(picture, 0, 200)[0] < 80


@pytest.mark.parametrize("widget, values", [
    ("[wallpaper]\nvalue = halves.png\n[text]\nvalue = {v}\n[space]", ["WWW", "i"]),
    ("[wallpaper]\nvalue = halves.png\nwhen = {v} = 1\n[text]\nvalue = x", ["1", "0", "1"]),
    ("[gauge]\nstyle = vu\nlabel = L\nvalue = {v}", ["-60", "-15", "-22", "-40"]),
], ids=["text", "wallpaper", "needle"])
def test_a_change_gives_the_picture_of_a_fresh_start(start_daemon, folder, halves, widget, values):
    text, daemon = f"[source v]\nfile = v\n[page]\n{widget}\n", panel(start_daemon)
    (folder / "v").write_text(values[0])
    with running(daemon, folder, text):
        for value in values:
            (folder / "v").write_text(value)
            wanted, _ = preview(folder, folder / "a.conf", "--model", SQUARE)
            wait_for(lambda: daemon.screenshot() == wanted, value)


def test_the_art_is_large_and_a_white_cover_leaves_the_title_legible(folder):
    Image.new("RGB", (64, 64), WHITE).save(folder / "art.png")
    art = [*SETTINGS, f"--set=player.art={folder}/art.png", "now-playing"]
    square, _ = preview(folder, "--model", SQUARE, *art)
    assert square.crop((0, 0, 240, 100)).getcolors() == [(24000, WHITE)]
    assert max(square.getpixel((2, 155))) < 128
    wide, _ = preview(folder, "--model", "st7789-240x135", *art)
    cover = wide.crop((0, 0, 112, 135)).point(lambda value: 255 * (value == 255))
    left, top, right, bottom = cover.getbbox()
    assert right - left == bottom - top > 100 and cover.getpixel((left, top)) == BLACK


@pytest.mark.parametrize("model", ["st7789-240x135", "st7735-160x80"])
def test_the_stock_pages_fit_in_portrait(start_daemon, model):
    daemon = panel(start_daemon, model, 90)
    for page in "status", "clock", "now-playing", "disks", "network", "spectrum", "vu":
        once = subprocess.run([OLED_PAGES, "--once", *SETTINGS, page], env=daemon.env,
                              capture_output=True, check=True)
        picture = daemon.screenshot()
        left, top, right, bottom = picture.getbbox()
        assert 0 < left and right < picture.width and bottom - top > picture.height / 2, page
        assert once.stderr == b""


def test_the_status_page_changes_few_pixels(folder):
    before, after = (preview(folder, "--model", SQUARE, *SETTINGS, f"--set=cpu.percent={cpu}",
                             f"--set=cpu.temperature={heat}", "status")[0]
                     for cpu, heat in [(8, 49), (31, 50)])
    same = ImageChops.difference(before, after).convert("L").histogram()[0]
    assert 0 < 240 * 240 - same < 240 * 240 / 30


def test_the_menu_and_its_bar_are_large_and_blue(start_daemon, folder):
    daemon, blue = panel(start_daemon), (82, 186, 255)
    with running(daemon, folder, "[page]\nbackground = red\n[space]\n[on a]\nmenu = m\n"
                 "[menu m]\n[item]\nlabel = Light\nadjust = contrast\n"):
        shows(daemon, RED)
        daemon.ctl("contrast", "128")
        daemon.ctl("press", "a")
        shows(daemon, blue, (200, 27))
        daemon.ctl("press", "select")
        shows(daemon, BLACK, (200, 27))
        picture = daemon.screenshot()
    filled = max([picture.getpixel((x, y)) for x in range(240)].count(blue) for y in range(240))
    assert 100 <= filled <= 110


def ink_height(picture):
    _, top, _, bottom = picture.getbbox()
    return bottom - top


@pytest.mark.parametrize("text", [
    "[text]\nvalue = {name}\noverflow = ellipsis\n"
    "[text]\nvalue = 100\nbeside = yes\noverflow = shrink\nalign = right\ncolor = red\n",
    "[bar]\nicon = disk\nlabel = {name}\nvalue = 0\nreading = 100\ncolor = red\n"],
    ids=["text", "bar"])
def test_a_long_name_is_cut_short_before_its_row_gets_small(folder, text):
    (folder / "a.conf").write_text(text.format(name="H" * 60))
    picture, _ = preview(folder, folder / "a.conf", "--model", SQUARE)
    lit = picture.getchannel("R").point(lambda value: 255 * (value > 100))
    assert ink_height(lit.crop((200, 0, 240, 240))) in range(10, 13)
    assert ink_height(lit.crop((50, 0, 100, 240))) in range(10, 13)


def test_a_short_bar_stays_within_its_track(folder):
    empty, short = (draw(folder, f"[bar]\nvalue = {value}\nheight = 12\n") for value in (0, 1))
    changed = [old for old, new in zip(empty.getdata(), short.getdata()) if old != new]
    assert changed and BLACK not in changed


def test_art_that_cannot_be_had_looks_like_none(folder):
    none, broken = (preview(folder, "--model", "st7789-240x135", *SETTINGS,
                            f"--set=player.art={art}", "now-playing")[0]
                    for art in ("null", folder / "absent.png"))
    assert none == broken
