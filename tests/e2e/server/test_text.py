"""Text from oledctl to the glass."""

import gzip

import pytest
from PIL import Image, ImageChops

from support.fonts import FONTS_CONF, pcf_of_bars, show
from support.harness import GLASS_SIZES, wait_for

TITLE = "Abc Жук سلام שלום ไทย 日本語 🎵"


def levels(picture):
    return {value for _, value in picture.convert("L").getcolors()}


@pytest.mark.parametrize("model", GLASS_SIZES)
def test_the_default_is_large_centred_and_whole(start_daemon, model):
    daemon = start_daemon(model)
    for text in ["Hello, world", "12:34", TITLE]:
        picture = show(daemon, text)
        left, top, right, bottom = picture.getbbox()
        assert left > 0 and right < picture.width
        assert abs(left + right - picture.width) <= 8 and abs(top + bottom - picture.height) <= 8
        assert right - left > picture.width / 3 and bottom - top >= 16
    assert (levels(picture) == {0, 255}) == (model == "nhd-2.23-12832")
    assert levels(show(daemon, "--no-antialias", TITLE)) == {0, 255}


def test_a_clock_changes_only_the_digit_that_changed(daemon):
    before, after = show(daemon, "12:10:41"), show(daemon, "12:18:41")
    left, _, right, _ = ImageChops.difference(before, after).getbbox()
    assert 128 <= left and right - left < 40


@pytest.mark.parametrize("piped, plain", [
    (b"\xef\xbb\xbfone\r\ntwo\r\n", "one\ntwo"),
    (b"\x1b[1;31mred\x1b[0m\n", "red"),
    ("Cafe\u0301".encode(), "Café"),
    (b"a\xffb", "aÿb"),
])
def test_piped_text_looks_like_its_plain_form(daemon, piped, plain):
    assert show(daemon, "-", input=piped) == show(daemon, plain)


@pytest.mark.parametrize("model, rows", [("ssd1306-128x32", 4), ("ssd1306-128x64", 8)])
def test_a_status_screen_has_a_line_for_every_eight_pixels(start_daemon, model, rows):
    daemon = start_daemon(model)
    lines = ["Host 10.68.0.186", "Temp 48.6 °C", "Mem 268/986M 27%", "Root 6/58G 10%"] * (rows // 4)
    picture = show(daemon, "--align", "left", "-", input="\n".join(lines))
    for row, line in enumerate(lines):
        alone = show(daemon, "--align", "left", "--valign", "top", "--size", 8, line)
        assert picture.crop((0, 8 * row, 128, 8 * row + 8)) == alone.crop((0, 0, 128, 8))
        assert alone.getbbox()[3] <= 8


def test_a_refused_font_leaves_the_picture(daemon):
    before = show(daemon, "Hello")
    for font, words in [("DejaVu Snas", "did you mean 'DejaVu Sans'"),
                        ("rom-5x7", "[font-rom]"),
                        (f":file={daemon.log_file}", "not by file")]:
        assert words in daemon.ctl("text", "--font", font, "Bye", status=1).stderr
    assert daemon.screenshot() == before


@pytest.fixture
def fonts(folder):
    (folder / "fonts.conf").write_text(FONTS_CONF.format(folder=folder))
    (folder / "my <fonts>").mkdir()
    return folder / "my <fonts>"


@pytest.fixture
def daemon_with_fonts(start_daemon, fonts):
    return start_daemon("nhd-25664", env={
        "OLEDD_FONT_DIR": str(fonts), "FONTCONFIG_FILE": str(fonts.parent / "fonts.conf")})


@pytest.mark.parametrize("name, pack", [("bars.pcf", bytes), ("sub/bars.pcf.gz", gzip.compress)])
def test_a_dropped_bitmap_font_works_without_a_restart(daemon_with_fonts, fonts, name, pack):
    daemon = daemon_with_fonts
    daemon.ctl("text", "--font", "Bars", "CA", status=1)
    (fonts / name).parent.mkdir(exist_ok=True)
    (fonts / name).write_bytes(pack(pcf_of_bars("Bars")))
    (fonts / "README.txt").write_text("not a font")

    expected = Image.new("RGB", (256, 64))
    expected.paste("white", (96, 8, 100, 56))
    expected.paste("white", (128, 8, 130, 56))
    assert show(daemon, "--font", "Bars", "CA").tobytes() == expected.tobytes()
    assert "Bars:pixelsize=48" in [font["name"] for font in daemon.json("fonts")]


def test_a_font_that_is_overwritten_while_in_use_does_no_harm(daemon_with_fonts, fonts):
    daemon = daemon_with_fonts
    (fonts / "bars.pcf").write_bytes(pcf_of_bars("Bars"))
    daemon.ctl("text", "--font", "Bars", "A")
    (fonts / "bars.pcf").write_bytes(b"")
    wait_for(lambda: "unknown" in daemon.ctl("text", "--font", "Bars", "z", status=None).stderr)
    assert show(daemon, "Hello").getbbox()
