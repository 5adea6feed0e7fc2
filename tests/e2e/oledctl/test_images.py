"""image: Pillow writes the files, or judges those that it cannot write."""

import io
import random
import struct
import zlib

import pytest
from PIL import Image, ImageOps, ImageStat

from support.cli import finish, running, shown
from support.harness import GLASS_SIZES, OLEDCTL, run, wait_for
from support.images import distance, encode, quadrants, show
from support.wire import COLOR, GRAY, MONO, frames, new_board, noise, start_panel

ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]


def chunk(kind, data=b""):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(size, depth, color_type, rows, interlaced=False, extra=b""):
    header = struct.pack(">IIBBBBB", *size, depth, color_type, 0, 0, interlaced)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + extra
            + chunk(b"IDAT", zlib.compress(rows, 1)) + chunk(b"IEND"))


def scanlines(pixels, depth, interlaced):
    """`pixels` is rows of tuples of samples."""
    data = b""
    for left, top, across, down in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        for row in pixels[top::down]:
            bits = "".join(f"{v:0{depth}b}" for pixel in row[left::across] for v in pixel)
            bits += "0" * (-len(bits) % 8)
            data += b"\0" + int(bits, 2).to_bytes(len(bits) // 8, "big")
    return data


def animation(pictures, **options):
    return encode(pictures[0], "GIF", save_all=True, append_images=pictures[1:],
                  **{"duration": 20, "loop": 0, **options})


@pytest.mark.parametrize("model", GLASS_SIZES)
def test_a_picture_that_fits_is_unchanged(start_daemon, model):
    daemon = start_daemon(model)
    for seed, method in enumerate(["floyd-steinberg", "ordered", "none"]):
        picture = noise(model, seed)
        assert show(daemon, encode(picture), "--dither", method) == picture


@pytest.mark.parametrize("interlaced", [False, True])
def test_png_in_every_colour_type_and_depth(daemon, interlaced):
    size, pick = (13, 11), random.Random(1).randrange
    for color_type, depths in {0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16],
                               6: [8, 16]}.items():
        for depth in depths:
            top = min(15, 2 ** depth - 1)
            levels = [[pick(top + 1) for _ in range(size[0])] for _ in range(size[1])]
            full = 2 ** depth - 1
            pixels = [[(v,) if color_type == 3 else (v * full // top,) * (1 + (color_type & 2))
                       + (full,) * (color_type >> 2) for v in row] for row in levels]
            palette = chunk(b"PLTE", bytes(v // 3 * 255 // top for v in range(3 * top + 3)))
            data = png(size, depth, color_type, scanlines(pixels, depth, interlaced), interlaced,
                       palette if color_type == 3 else b"")
            picture = show(daemon, data, "--rect", "0,0,13x11").crop((0, 0, *size)).convert("L")
            assert list(picture.getdata()) == [v * 255 // top for row in levels for v in row], (
                color_type, depth)


def test_transparency_shows_what_is_beneath(daemon):
    daemon.ctl("text", "", "--layer", "below", "--background", "gray")
    picture = Image.new("RGBA", (3, 1))
    picture.putdata([(255, 255, 255, 0), (0, 0, 0, 128), (255, 255, 255, 255)])
    keyed = Image.frombytes("L", (3, 1), b"\x11\x44\xff")

    def row(data, *args):
        return list(show(daemon, data, "--rect", "0,0,3x1", *args).convert("L").getdata())[:3]

    assert row(encode(picture)) == row(encode(keyed, transparency=0x11)) == [136, 68, 255]
    assert row(encode(picture), "--background", "black") == [0, 0, 255]


@pytest.mark.parametrize("fit, bounds", [
    ("contain", (64, 0, 192, 64)), ("cover", (0, 0, 256, 64)), ("stretch", (0, 0, 256, 64)),
    ("shrink", (108, 22, 148, 42)), ("none", (108, 22, 148, 42))])
def test_each_fit(daemon, fit, bounds):
    picture = Image.new("L", (40, 20), 255)
    picture.paste(136, (0, 0, 40, 4))
    result = show(daemon, encode(picture), "--fit", fit)
    assert result.getbbox() == bounds
    assert (result.getpixel(bounds[:2])[0] == 255) == (fit == "cover")


def test_fine_detail_averages_out(daemon):
    stripes = Image.frombytes("L", (1000, 250), b"\0\xff" * 125000)
    low, high = show(daemon, encode(stripes), "--dither", "none").convert("L").getextrema()
    assert 119 <= low <= high <= 136


def test_one_bit_panels_get_dots(start_daemon):
    daemon, grey = start_daemon(MONO), encode(Image.new("L", (128, 32), 64))
    dotted = [show(daemon, grey, "--dither", method) for method in ("floyd-steinberg", "ordered")]
    assert all(abs(ImageStat.Stat(picture).mean[0] - 64) < 3 for picture in dotted)
    assert dotted[0] != dotted[1]
    assert not show(daemon, grey, "--dither", "none").getbbox()


def test_jpeg_of_every_kind(start_daemon):
    daemon, picture = start_daemon(COLOR), quadrants((1920, 1280))
    plain = encode(picture, "JPEG")
    for data in [plain, plain[:-2], plain + b"trailing video",
                 encode(picture, "JPEG", progressive=True), encode(picture.convert("CMYK"), "JPEG"),
                 encode(picture, "JPEG", icc_profile=bytes(200000))]:
        daemon.ctl("clear")
        assert distance(show(daemon, data), quadrants((96, 64))) < 3
    grey = show(daemon, encode(picture.convert("L"), "JPEG"))
    assert distance(grey, quadrants((96, 64)).convert("L").convert("RGB")) < 4


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_exif_orientation(start_daemon, kind):
    daemon = start_daemon(COLOR)
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif[0x112] = orientation
        data = encode(quadrants((640, 320)), kind, exif=exif)
        upright = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
        expected = ImageOps.pad(upright, (96, 64), Image.BOX)
        assert distance(show(daemon, data), expected) < 4, orientation


def test_a_48_megapixel_picture_works(daemon):
    data = png((8000, 6000), 1, 0, (b"\0" + b"\xff" * 500 + bytes(500)) * 6000)
    assert show(daemon, data, "--fit", "stretch").getbbox() == (0, 0, 128, 64)


def test_bad_files_get_a_clear_error_and_change_nothing(daemon, folder):
    before = shown(daemon, "text", "old")
    picture = noise(GRAY)
    good = {"PNG": encode(picture), "JPEG": encode(picture, "JPEG"),
            "GIF": animation([picture, noise(GRAY, 1)])}
    progressive = encode(picture, "JPEG", progressive=True)
    size_at = good["JPEG"].index(b"\xff\xc0") + 5
    cases = [(data[:cut], f"the {kind} is truncated")
             for kind, data in good.items() for cut in (14, len(data) * 3 // 4)]
    cases += [
        (progressive[:progressive.rindex(b"\xff\xda")], "the JPEG is truncated"),
        (good["PNG"][:999] + bytes(9) + good["PNG"][1008:], "corrupt"),
        (good["JPEG"][:999] + b"\xff\xd9" + good["JPEG"][999:], "corrupt"),
        (b"GIF89a\1\0\1\0\0\0\0;", "no picture"),
        (png((20000, 20000), 8, 0, b""), "128 megapixels"),
        (png((2 ** 31 - 1, 1), 8, 0, b""), "65535 pixels a side"),
        (good["JPEG"][:size_at] + b"\x70\0\x70\0" + good["JPEG"][size_at + 4:], "128 megapixels"),
        (good["GIF"][:6] + b"\xff" * 4 + good["GIF"][10:], "16 megapixels"),
        (encode(picture, "TIFF"), "looks like TIFF"),
        (b"hello", "not a PNG, JPEG, GIF, WebP"),
        (b"", "empty"),
    ]
    for data, message in cases:
        (folder / "bad.png").write_bytes(data)
        errors = daemon.ctl("image", folder / "bad.png", status=1).stderr
        assert message in errors and "bad.png" in errors and errors.count("\n") == 1
    assert "No such file" in daemon.ctl("image", folder / "absent", status=1).stderr
    assert "directory" in daemon.ctl("image", folder, status=1).stderr
    assert daemon.screenshot() == before


def test_every_frame_of_a_gif_reaches_the_wire_once(start_daemon, folder):
    board = new_board(folder)
    panel = start_panel(start_daemon, board, GRAY)
    panel.ctl("clear")
    pictures, mark = frames(GRAY, 4), board.mark()
    panel.ctl("image", "-", input=animation([picture.convert("L") for picture in pictures]))
    wanted = [picture.tobytes() for picture in pictures]
    seen = [picture.tobytes() for picture in panel.film(mark)]
    assert [wanted.index(picture) for picture in seen if picture in wanted] == [0, 1, 2, 3]


@pytest.mark.parametrize("disposal, expected", [
    (1, [255, 136, 255]), (2, [255, 0, 255]), (3, [255, 255, 255])])
def test_gif_disposal(daemon, disposal, expected):
    def frame(x, color, method):
        """One pixel: the codes clear, `color` and end, of three bits each."""
        return (struct.pack("<3sBHxx", b"!\xf9\4", method << 2, 2)
                + struct.pack("<c4HBBBHx", b",", x, 0, 1, 1, 0, 2, 2, 4 | color << 3 | 5 << 6))

    data = (b"GIF89a\3\0\1\0\x80\0\0\x88\x88\x88\xff\xff\xff" + frame(0, 1, 1) + frame(1, 1, 1)
            + frame(1, 0, disposal) + frame(900, 0, 2) + frame(2, 1, 1))
    assert list(show(daemon, data, "--rect", "0,0,3x1").convert("L").getdata())[:3] == expected


def test_an_interlaced_gif(daemon):
    picture = noise(GRAY)
    assert show(daemon, encode(picture.convert("L"), "GIF", interlace=True)) == picture


def test_a_loop_plays_until_interrupted_or_timed_out(daemon, folder):
    (folder / "gif").write_bytes(animation([Image.new("L", (8, 8), v) for v in (255, 136)]))
    with running(daemon, "image", folder / "gif", "--loop") as player:
        wait_for(lambda: daemon.json("status")["frames"] > 6, "three rounds")
        player.terminate()
        assert finish(player)[1] == ""
    assert daemon.screenshot().getbbox()
    daemon.ctl("image", folder / "gif", "--loop", "--timeout", "100ms")
    wait_for(lambda: not daemon.json("layers"), "the layer to end")


def test_other_commands_do_not_load_the_image_libraries(daemon):
    def loaded(*args, **options):
        return run(OLEDCTL, *args, env={**daemon.env, "LD_DEBUG": "files"}, **options).stderr

    assert not any(name in loaded("text", "x") for name in ("libpng", "libjpeg", "libgif"))
    assert "libpng" in loaded("image", "-", input=encode(noise(GRAY)))
