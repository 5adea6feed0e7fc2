"""image: WebP, SVG, BMP, XBM and Netpbm."""

import base64
import gzip
import io
import socket
import struct

import pytest
from PIL import Image, ImageOps

from support.cli import lit, shown
from support.harness import OLEDCTL, run
from support.images import distance, encode, quadrants, show
from support.wire import COLOR, GRAY, MONO, noise

SQUARE = '<rect x="2" y="2" width="4" height="4"/>'


def svg(body, size='viewBox="0 0 8 8"'):
    return (f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
            f'{size}>{body}</svg>').encode()


def bmp(size, bits, pixels, compression=0, table=b"", header_size=40):
    """`table` follows the 40 common bytes of the header: masks or a palette."""
    header = (struct.pack("<IHHHH", 12, *size, 1, bits) if header_size == 12 else
              struct.pack("<IiiHHI20x", header_size, *size, 1, bits, compression))
    header = (header + table).ljust(header_size, b"\0")
    return b"BM" + struct.pack("<8xI", 14 + len(header)) + header + pixels


def corner(daemon, data, size):
    picture = show(daemon, data, "--rect", "0,0,%dx%d" % size, "--dither", "none")
    return [value // 17 for value in picture.crop((0, 0, *size)).convert("L").getdata()]


@pytest.mark.parametrize("model, kind, mode", [
    (MONO, "BMP", "1"), (GRAY, "BMP", "L"), (COLOR, "BMP", "RGB"), (COLOR, "BMP", "RGBA"),
    (MONO, "XBM", "1"), (MONO, "PPM", "1"), (GRAY, "PPM", "L"), (COLOR, "PPM", "RGB"),
    (COLOR, "WEBP", "RGB")])
def test_each_format_arrives_unchanged(start_daemon, model, kind, mode):
    daemon, picture = start_daemon(model), noise(model).crop((0, 0, 37, 29))
    result = show(daemon, encode(picture.convert(mode), kind, lossless=True), "--rect", "0,0,37x29")
    assert result.crop((0, 0, 37, 29)) == picture


def test_every_kind_of_bmp(daemon):
    greys = b"".join(bytes([17 * v] * 4) for v in range(16))
    masks = struct.pack("<4I", 0xff, 0xff00, 0xff0000, 0xff000000)
    for data in [
        bmp((3, 2), 4, b"\xf0\xf0\0\0\x0f\0\0\0", table=greys),
        bmp((3, -2), 4, b"\x0f\0\0\0\xf0\xf0", table=greys),
        bmp((3, 2), 1, b"\xa0\0\0\0\x40\0\0\0", table=b"\0\0\0\xff\xff\xff", header_size=12),
        bmp((3, 2), 8, b"\0\3\x0f\0\x0f\0\0\0\0\2\1\0\1\x0f\0\1", 1, greys),
        bmp((3, 2), 4, b"\3\xf0\0\0\0\3\x0f\0\0\1", 2, greys),
        bmp((3, 2), 16, struct.pack("<8H", 0x7fff, 0, 0x7fff, 0, 0, 0x7fff, 0, 0)),
        bmp((3, 2), 16, struct.pack("<8H", 0xffff, 0, 0xffff, 0, 0, 0xffff, 0, 0), 3,
            struct.pack("<3I", 0xf800, 0x7e0, 0x1f)),
        bmp((3, 2), 32, struct.pack("<6i", -1, 0xffffff, -1, 0xffffff, -1, 0), 3, masks, 124),
    ]:
        assert corner(daemon, data, (3, 2)) == [0, 15, 0, 15, 0, 15], data


def test_text_formats_however_they_were_saved(daemon):
    for text in [
        "P1\n# a comment\n3 2\n101\n0 1 0",
        "P2 3 2#c\n1000\n0 1000 0\n1000 0 1000\n",
        "P3\n3 2\n1\n0 0 0 1 1 1 0 0 0\n1 1 1 0 0 0 1 1 1\n",
        "/* {logo} */\n#define a_width 3\n#define a_height 2\nchar a_bits[] = {0x02,\n0X5};",
        "// 3x2\n#define W_WIDTH 3\n#define W_HEIGHT 2\nconst uint8_t w[W_WIDTH] PROGMEM = {\n"
        "0b010, // 7\n5 };",
        "#define width 3\n#define height 2\nstatic short bits[] = {0xff02, 0x0005};",
    ]:
        for data in [text.encode(), text.replace("\n", "\r\n").encode("utf-16"),
                     ("\n" + text).replace("\n", "\r").encode("utf-8-sig")]:
            assert corner(daemon, data, (3, 2)) == [0, 15, 0, 15, 0, 15], data
    assert corner(daemon, b"P5 2 1 65535\n\x11\x11\xee\x00", (2, 1)) == [1, 14]


def test_webp_that_is_large_turned_or_animated(start_daemon):
    daemon, exif = start_daemon(COLOR), Image.Exif()
    large = encode(quadrants((2100, 1400)), "WEBP", method=0)
    for fit in ("contain", "none"):
        assert distance(show(daemon, large, "--fit", fit), quadrants((96, 64))) < 6
    exif[0x112] = 6
    data = encode(quadrants((640, 320)), "WEBP", exif=exif)
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    assert distance(show(daemon, data), ImageOps.pad(upright, (96, 64), Image.BOX)) < 4
    first, *rest = (noise(COLOR, seed) for seed in range(3))
    before = daemon.json("status")["frames"]
    assert show(daemon, encode(first, "WEBP", save_all=True, append_images=rest, duration=20,
                               lossless=True)) == rest[-1]
    assert daemon.json("status")["frames"] == before + 3


@pytest.mark.parametrize("size, fit, bounds", [
    ('viewBox="0 0 8 8"', "contain", (112, 16, 144, 48)),
    ('width="8" height="8"', "contain", (112, 16, 144, 48)),
    ('width="900000" height="900000" viewBox="0 0 8 8"', "shrink", (112, 16, 144, 48)),
    ('width="100%" viewBox="0 0 8 8"', "stretch", (64, 16, 192, 48)),
    ('viewBox="0 0 8 8"', "cover", (64, 0, 192, 64)),
    ('width="8" height="8"', "none", (126, 30, 130, 34))])
def test_an_svg_is_rendered_at_the_size_of_the_layer(daemon, size, fit, bounds):
    picture = show(daemon, svg(SQUARE, size), "--fit", fit)
    assert picture.getbbox() == bounds
    assert picture.crop(bounds).getcolors()[0][1:] == ((255, 255, 255),)
    assert len(picture.getcolors()) == 2


def test_an_svg_however_it_was_saved(daemon):
    plain = svg(SQUARE)
    expected = show(daemon, plain)
    for data in [gzip.compress(plain), b'\n <?xml version="1.0"?><!-- logo -->' + plain,
                 plain.decode().encode("utf-8-sig"), plain.decode().encode("utf-16")]:
        assert show(daemon, data) == expected


def test_a_black_svg_icon_stays_black_on_a_light_background(daemon):
    picture = show(daemon, svg(SQUARE), "--background", "white")
    assert ImageOps.invert(picture).getbbox() == (112, 16, 144, 48)


def test_an_svg_reads_no_file_and_fetches_nothing(daemon, folder):
    white = svg('<rect id="r" width="8" height="8" fill="white"/>', 'width="8" height="8"')
    (folder / "white.svg").write_bytes(white)

    def showing(address):
        (folder / "main.svg").write_bytes(svg(
            f'<image width="8" height="8" xlink:href="{address}"/><use xlink:href="{address}#r"/>'))
        return lit(shown(daemon, "image", folder / "main.svg", cwd=folder))

    embedded = base64.b64encode(encode(Image.new("L", (8, 8), 255))).decode()
    assert showing("data:image/png;base64," + embedded)
    with socket.create_server(("127.0.0.1", 0)) as server:
        for address in ["white.svg", folder / "white.svg", f"file://{folder}/white.svg",
                        "http://%s:%d/white.svg" % server.getsockname()]:
            assert not showing(address), address
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_bad_files_of_these_formats_get_a_clear_error(daemon):
    before, picture = shown(daemon, "text", "old"), noise(GRAY)
    good = {"BMP": encode(picture, "BMP"), "PPM": encode(picture, "PPM"),
            "XBM": encode(picture.convert("1"), "XBM"), "WebP": encode(picture, "WEBP")}
    huge_webp = b"RIFF\x16\0\0\0WEBPVP8L\x0a\0\0\0\x2f\xff\xff\xff\x0f" + bytes(5)
    for data, message in [
        *((data[:cut], f"the {kind} is truncated")
          for kind, data in good.items() for cut in (14, len(data) * 3 // 4)),
        (bmp((20000, 20000), 24, b""), "128 megapixels"),
        (bmp((1, -2 ** 31), 24, b""), "65535 pixels a side"),
        (b"P4 99999999999 1 ", "65535 pixels a side"),
        (b"#define a_width 20000\n#define a_height 20000\n{", "128 megapixels"),
        (huge_webp, "80 megapixels"),
        (bmp((1, 1), 0, b"", 4), "compression 4"),
        (b"P2 1 1 9 10 ", "not a number in range"),
        (b"#define a_width 8\n#define a_height 2\n{1};\n", "too few values"),
        (b"// a\nchar a[] = {1};\n", "NAME_width"),
        (svg(SQUARE)[:-9], "cannot decode the SVG"),
        (b"<!DOCTYPE html><title>404</title>", "a web page"),
    ]:
        errors = daemon.ctl("image", "-", input=data, status=1).stderr
        assert message in errors and errors.count("\n") == 1
    assert daemon.screenshot() == before


def test_a_library_is_loaded_only_for_its_format(daemon, folder):
    users = {"librsvg-2.so.2": ("librsvg2-2", "image", svg(SQUARE)),
             "libwebpdemux.so.2": ("libwebpdemux2", "image", encode(noise(GRAY), "WEBP")),
             "libqrencode.so.4": ("libqrencode4", "qr", b"text")}
    loaded = run(OLEDCTL, "image", "-", input=encode(noise(GRAY)),
                 env={**daemon.env, "LD_DEBUG": "files"}).stderr
    for library, (package, command, data) in users.items():
        assert library not in loaded
        (folder / library).touch()
        result = daemon.ctl(command, "-", input=data, status=1,
                            env={**daemon.env, "LD_LIBRARY_PATH": str(folder)})
        assert f"apt install {package}" in result.stderr


def test_an_xbm_may_have_short_in_its_name(daemon):
    xbm = "#define {0}_width 16\n#define {0}_height 1\nstatic char {0}_bits[] = {{0x0f, 0x3c}};\n"
    assert show(daemon, xbm.format("short").encode()) == show(daemon, xbm.format("a").encode())


def svg_with_picture(png, more=""):
    url = "data:image/png;base64," + base64.b64encode(png).decode()
    return svg(f'{more}<image width="8" height="8" xlink:href="{url}"/>')


def test_an_svg_whose_picture_cannot_be_decoded_says_so(daemon):
    png = encode(Image.new("1", (8, 8), 1), "PNG")
    assert len(lit(show(daemon, svg_with_picture(png)))) == 64 * 64
    errors = daemon.ctl("image", "-", input=svg_with_picture(png[:30]), status=1).stderr
    assert "a picture inside the SVG" in errors


def test_an_svg_whose_picture_is_too_large_says_so(daemon):
    if b"__asan_report" in OLEDCTL.read_bytes():
        pytest.skip("AddressSanitizer runs without the memory limit")
    data = svg_with_picture(encode(Image.new("1", (12000, 12000), 1), "PNG"), SQUARE)
    errors = daemon.ctl("image", "-", input=data, status=1).stderr
    # Debian 13's librsvg stops at the memory limit, where Debian 12's leaves the picture out.
    assert "too large" in errors or "400 MB of memory" in errors
