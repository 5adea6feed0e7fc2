"""Pictures that must stay sharp, and QR codes, which zbar reads back."""

import io
import random
import string
import subprocess

import pytest
from PIL import Image, ImageDraw, ImageOps

from support.cli import lit, shown
from support.harness import run
from support.images import encode, show

ADDRESS = "http://192.168.1.104:8080"


def scan(daemon, pictures):
    """As a camera sees the panel: enlarged, and dark all around."""
    paths = [daemon.folder / f"scan{i}.png" for i in range(len(pictures))]
    for picture, path in zip(pictures, paths):
        ImageOps.scale(ImageOps.expand(picture.convert("L"), 8), 4, Image.NEAREST).save(path)
    return run("zbarimg", "--quiet", "--raw", "--nodbus", "-Sdisable", "-Sqrcode.enable", *paths,
               status=None).stdout.splitlines()


def texts(longest, count):
    pick = random.Random(longest)
    return [ADDRESS] + ["".join(pick.choices(string.ascii_lowercase + ":/.?=", k=length))
                        for length in range(longest, 0, -max(longest // count, 1))]


def qrencode(text, *args):
    return subprocess.check_output(["qrencode", "-o", "-", *args, text])


@pytest.mark.parametrize("model, longest", [
    ("ssd1306-128x32", 53), ("ssd1306-128x64", 321), ("nhd-25664", 100), ("nhd-0.95-9664", 100),
    ("sh1107-128x128", 600)])
def test_codes_scan(start_daemon, model, longest):
    daemon, wanted = start_daemon(model), texts(longest, 10)
    assert scan(daemon, [shown(daemon, "qr", text) for text in wanted]) == wanted
    assert scan(daemon, [show(daemon, qrencode(text)) for text in wanted]) == wanted


def test_a_picture_of_a_code_scans_however_it_was_made(start_daemon):
    daemon = start_daemon("ssd1306-128x64")
    plain = Image.open(io.BytesIO(qrencode(ADDRESS))).convert("RGBA").convert("L")
    files = [qrencode(ADDRESS, *args.split()) for args in [
        "-s1", "-s20 -m0", "-lH", "-tSVG", "--background=00000000", "--foreground=203080"]]
    files += [encode(plain.resize((250, 250), Image.BICUBIC), kind, quality=60)
              for kind in ("JPEG", "WEBP")]
    assert scan(daemon, [show(daemon, data) for data in files]) == [ADDRESS] * len(files)


def test_a_code_has_whole_pixels_and_a_quiet_zone(start_daemon):
    daemon = start_daemon("ssd1306-128x64")
    picture = shown(daemon, "qr", ADDRESS)
    assert picture.getbbox() == (31, 0, 97, 64)
    card = picture.crop(picture.getbbox())
    assert ImageOps.invert(card).getbbox() == (8, 7, 58, 57)
    code = card.crop((8, 7, 58, 57))
    assert code == code.resize((25, 25), Image.NEAREST).resize((50, 50), Image.NEAREST)
    assert shown(daemon, "qr", "-", input=ADDRESS + "\r\n") == picture
    assert shown(daemon, "qr", b"caf\xe9") == shown(daemon, "qr", "café")


def test_a_code_that_cannot_be_shown_says_why(start_daemon):
    daemon = start_daemon("ssd1306-128x32")
    before = shown(daemon, "text", "old")
    for text, message in [("x" * 54, "needs 35x35 pixels, and there are 128x32"), ("", "empty"),
                          ("x" * 3000, "3000 bytes are too many")]:
        assert message in daemon.ctl("qr", text, status=1).stderr
    assert daemon.screenshot() == before


@pytest.mark.parametrize("ink, paper", [("white", "black"), ("#c00", "black"), ("#ddd", "#333")])
def test_two_colours_become_lit_and_unlit(start_daemon, ink, paper):
    daemon, picture = start_daemon("ssd1306-128x64"), Image.new("RGB", (500, 250), paper)
    ImageDraw.Draw(picture).rectangle((102, 54, 300, 199), ink)
    for kind in ("PNG", "JPEG"):
        assert lit(show(daemon, encode(picture, kind))) == {
            (x, y) for x in range(26, 77) for y in range(14, 51)}


def test_thin_lines_survive_shrinking(start_daemon):
    daemon, picture = start_daemon("ssd1306-128x64"), Image.new("L", (512, 256), 255)
    ImageDraw.Draw(picture).line((0, 101, 512, 101), 0)
    assert lit(ImageOps.invert(show(daemon, encode(picture)))) == {(x, 25) for x in range(128)}


def test_smoothed_outlines_are_not_frayed(start_daemon):
    daemon, picture = start_daemon("ssd1306-128x64"), Image.new("L", (1024, 512))
    ImageDraw.Draw(picture).ellipse((100, 50, 900, 450), outline=255, width=13)
    picture = picture.resize((128, 64), Image.BOX)
    assert lit(show(daemon, encode(picture))) == lit(
        picture.point(lambda v: 255 * (v >= 128)).convert("RGB"))


def test_shading_is_still_dithered(start_daemon):
    daemon, on_black = start_daemon("ssd1306-128x64"), Image.new("L", (1024, 512))
    on_black.paste(Image.radial_gradient("L"), (300, 100))
    ramp = Image.linear_gradient("L")
    for data in map(encode, [on_black, ramp, ramp.resize((512, 512)).convert("1")]):
        assert show(daemon, data) == show(daemon, data, "--dither", "floyd-steinberg")
