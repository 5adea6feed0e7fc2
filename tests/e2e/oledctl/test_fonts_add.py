"""oledctl fonts add, and TrueType fonts that are traced from pixels."""

import os
import struct

import pytest
from PIL import Image

from support.fonts import FONTS_CONF, pcf_of_bars, show
from support.harness import OLEDCTL, run

PICTURE = ["#.###", "#.#..", "###.#", "..#.#", "###.#", "#...#", "#.###"]


def traced_font(family, em, unit, offset=0, overlap=0):
    """A TrueType font whose capitals are all PICTURE, in squares of `unit`."""
    squares = [(round(x * unit) + offset, round((6 - y) * unit) + offset)
               for y, row in enumerate(PICTURE) for x, mark in enumerate(row) if mark == "#"]
    side, advance, count = round(unit) + overlap, round(6 * unit), 27
    points = [(x + dx, y + dy) for x, y in squares
              for dx, dy in [(0, 0), (0, side), (side, side), (side, 0)]]
    box = struct.pack(">4h", offset, offset, *map(max, zip(*points)))
    glyph = struct.pack(">h", len(squares)) + box
    glyph += struct.pack(f">{len(squares) + 1}H", *range(3, len(points), 4), 0)
    glyph += b"\1" * len(points)
    for axis in zip(*points):
        glyph += struct.pack(f">{len(axis)}h", *(b - a for a, b in zip((0, *axis), axis)))
    name = family.encode("utf-16-be")
    tables = {
        b"cmap": struct.pack(">4HI5H26H", 0, 1, 3, 1, 12, 6, 62, 0, 65, 26, *range(1, count)),
        b"glyf": glyph * count,
        b"head": struct.pack(">4I2H16x", 1 << 16, 0, 0, 0x5f0f3cf5, 8, em) + box
        + struct.pack(">5h", 0, 8, 2, 1, 0),
        b"hhea": struct.pack(">I3h24xH", 1 << 16, round(7 * unit), -round(unit), 0, count),
        b"hmtx": struct.pack(">2h", advance, offset) * count,
        b"loca": struct.pack(f">{count + 1}I", *(len(glyph) * i for i in range(count + 1))),
        b"maxp": struct.pack(">I3H22x", 1 << 16, count, len(points), len(squares)),
        b"name": struct.pack(">9H", 0, 1, 18, 3, 1, 0x409, 1, len(name), 0) + name,
    }
    index, body = struct.pack(">I4H", 1 << 16, len(tables), 128, 3, 0), b""
    for tag, table in tables.items():
        index += tag + struct.pack(">3I", 0, 12 + 16 * len(tables) + len(body), len(table))
        body += table + bytes(-len(table) % 4)
    return index + body


@pytest.fixture
def fonts(folder):
    return folder / "not yet" / "fonts"


@pytest.fixture
def daemon(start_daemon, folder, fonts):
    (folder / "fonts.conf").write_text(FONTS_CONF.format(folder=folder))
    started = start_daemon("nhd-25664", env={
        "OLEDD_FONT_DIR": str(fonts), "FONTCONFIG_FILE": str(folder / "fonts.conf")})
    started.env["OLEDD_FONT_DIR"] = str(fonts)
    return started


def add(daemon, name, content, **options):
    (daemon.folder / name).write_bytes(content)
    return daemon.ctl("fonts", "add", name, cwd=daemon.folder, **options)


@pytest.mark.parametrize("family", ["Bars", "fa-solid-900", "Odd: 1,2"])
def test_the_printed_name_works_at_once(daemon, fonts, family):
    show(daemon, "Hello")
    added = add(daemon, "my font.ttf", traced_font(family, 1024, 128), umask=0o077)
    assert added.stderr == "" and added.stdout.replace("\\", "") == family + "\n"
    assert show(daemon, "--font", added.stdout.strip(), "A") == show(daemon, "--font", family, "B")
    assert [path.stat().st_mode & 0o777 for path in (fonts.parent, fonts, *fonts.iterdir())] == [
        0o755, 0o755, 0o644]


def test_the_refusal_of_a_path_names_the_command(daemon):
    assert "oledctl fonts add FILE" in daemon.ctl("text", "--font", "./x.ttf", "A", status=1).stderr


def test_another_file_of_the_same_name_is_not_overwritten(daemon, fonts):
    for _ in range(2):
        assert add(daemon, "a.pcf", pcf_of_bars("Bars")).stdout == "Bars\n"
    assert "different file" in add(daemon, "a.pcf", pcf_of_bars("Cars"), status=1).stderr
    assert (fonts / "a.pcf").read_bytes() == pcf_of_bars("Bars")


@pytest.mark.parametrize("content, words", [
    (b"", "not a TrueType"),
    (b"<html>Not found</html>", "not a TrueType"),
    (b"PK\3\4" + bytes(40), "unpack it"),
    (pcf_of_bars("Bars").replace(b"ISO10646", b"JISX0201"), "ISO 10646"),
], ids=["empty", "html", "zip", "encoding"])
def test_what_is_not_a_usable_font_is_not_installed(daemon, fonts, content, words):
    assert words in add(daemon, "a.ttf", content, status=1).stderr
    assert not fonts.exists()


def test_it_needs_no_daemon(folder, fonts):
    (folder / "a.pcf").write_bytes(pcf_of_bars("Bars"))
    env = {**os.environ, "OLEDD_FONT_DIR": str(fonts), "OLEDD_SOCKET": str(folder / "none")}
    assert run(OLEDCTL, "fonts", "add", folder / "a.pcf", env=env).stdout == "Bars\n"
    assert "needs FILE" in run(OLEDCTL, "fonts", "add", env=env, status=2).stderr


def test_it_warns_when_the_daemon_looks_elsewhere(daemon, folder):
    daemon.env["OLEDD_FONT_DIR"] = str(folder / "elsewhere")
    assert "does not find" in add(daemon, "a.pcf", pcf_of_bars("Bars")).stderr


@pytest.mark.parametrize("grid, shape", [
    (8, (1024, 128)), (10, (1024, 100)), (12, (1000, 1000 / 12)), (16, (1000, 61.3, 28, 11))])
def test_a_traced_font_keeps_to_multiples_of_its_grid(daemon, grid, shape):
    add(daemon, "traced.ttf", traced_font("Traced", *shape))
    expected = Image.frombytes("L", (5, 7), bytes(255 * (c == "#") for c in "".join(PICTURE)))
    for options, scale in [(["--size", 5], 1), (["--size", 2 * grid - 1], 1),
                           (["--size", 3 * grid + 2], 3), (["--rect", "0,0,100,37"], 4)]:
        daemon.ctl("clear")
        picture = show(daemon, "--font", "Traced", *options, "A").convert("L")
        assert picture.crop(picture.getbbox()) == expected.resize((5 * scale, 7 * scale), 0)
