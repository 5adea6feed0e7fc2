"""Fonts and a font ROM that the tests make themselves."""

import random
import struct

# The machine's fonts with bitmap fonts hidden, as Debian has it, and a cache of the test's own.
FONTS_CONF = """<fontconfig><dir>/usr/share/fonts</dir>
<cachedir>{folder}/cache</cachedir><cachedir>/var/cache/fontconfig</cachedir>
<selectfont><rejectfont><pattern><patelt name="scalable"><bool>false</bool></patelt></pattern>
</rejectfont></selectfont></fontconfig>"""


def show(daemon, *args, **options):
    daemon.ctl("text", *args, **options)
    return daemon.screenshot()


def pcf_of_bars(family):
    """256 glyphs of 32 by 48 pixels, enough that FreeType does not inflate it whole. Each is
    blank but for a bar on the left, as high as the cell and one pixel wide plus its code mod 8."""
    big_endian = 0x0c
    strings, properties = b"", []
    for name, value in {"FAMILY_NAME": family, "CHARSET_REGISTRY": "ISO10646",
                        "CHARSET_ENCODING": "1", "PIXEL_SIZE": 48}.items():
        at, strings = len(strings), strings + name.encode() + b"\0"
        if isinstance(value, str):
            properties.append(struct.pack(">ibi", at, 1, len(strings)))
            strings += value.encode() + b"\0"
        else:
            properties.append(struct.pack(">ibi", at, 0, value))
    metric = struct.pack(">6h", 0, 32, 32, 48, 0, 0)
    bitmaps = b"".join(bytes([0xff80 >> code % 8 & 0xff, 0, 0, 0]) * 48 for code in range(256))
    tables = {
        1: struct.pack(">i", 4) + b"".join(properties) + struct.pack(">i", len(strings)) + strings,
        2: bytes(8) + struct.pack(">3i", 48, 0, 0) + metric * 2,  # accelerators
        4: struct.pack(">i", 256) + metric * 256,
        8: struct.pack(">261i", 256, *range(0, len(bitmaps), 192), *[len(bitmaps)] * 4) + bitmaps,
        32: struct.pack(">261h", 0, 255, 0, 0, 0, *range(256)),  # encodings
    }
    index, body = b"\1fcp" + struct.pack("<i", len(tables)), b""
    for kind, table in tables.items():
        table = struct.pack("<i", big_endian) + table + bytes(-len(table) % 4)
        index += struct.pack("<4i", kind, big_endian, len(table), 8 + 16 * len(tables) + len(body))
        body += table
    return index + body


def rom_image():
    """Noise, so that every slot differs, with the chip's check value and its 5x7 'A'."""
    image = bytearray(random.Random(26).randbytes(1 << 20))
    image[0xc0:0xd0] = bytes.fromhex("3649494936000000064949291e000000")
    image[0x108:0x110] = bytes.fromhex("7e1111117e000000")
    return bytes(image)
