"""A framebuffer's memory as a picture, and a framebuffer on the stand-in board."""

import random
from dataclasses import dataclass, replace

from PIL import Image

UNWRITTEN = 0xA5


def framebuffer_file(device="/dev/fb0", panel="", bus=""):
    return (f"[panel]\nfps = 0\n{panel}\n"
            f"[bus]\ntype = framebuffer\ndevice = {device}\n{bus}\n")


def widen(value, length):
    return value << 8 - length | value >> max(2 * length - 8, 0) if length < 8 else (
        value >> length - 8)


@dataclass
class Format:
    """Each colour is its length and its offset. At one bit, `visual` 0 means that one is black."""

    width: int = 40
    height: int = 30
    bits: int = 16
    colors: tuple = ((5, 11), (6, 5), (5, 0))
    alpha: tuple = (0, 0)
    visual: int = 2
    padding: int = 0
    left: int = 0
    top: int = 0

    @property
    def stride(self):
        return ((self.left + self.width) * self.bits + 7) // 8 + self.padding

    def pixels(self, memory):
        for y in range(self.top, self.top + self.height):
            row = int.from_bytes(memory[y * self.stride:(y + 1) * self.stride], "little")
            for x in range(self.left, self.left + self.width):
                yield row >> x * self.bits & (1 << self.bits) - 1

    def color(self, pixel):
        if self.bits == 1:
            return [255 * (pixel == self.visual)] * 3
        return [widen(pixel >> offset & (1 << length) - 1, length)
                for length, offset in self.colors]

    def picture(self, memory):
        return Image.frombytes("RGB", (self.width, self.height), bytes(
            value for pixel in self.pixels(memory) for value in self.color(pixel)))

    def noise(self, seed=0):
        """Random pixels, each of a value that it can show."""
        plain = replace(self, top=0)
        return plain.picture(random.Random(seed).randbytes(self.stride * self.height))


XRGB = {"bits": 32, "colors": ((8, 16), (8, 8), (8, 0))}


class Framebuffer:
    def __init__(self, board, name="fb0", id="panel-mipi-dbid", options=None, **format):
        self.board, self.name, self.format = board, name, Format(**format)
        shape = self.format
        self.file = board.folder / f"{name}.memory"
        self.size = shape.stride * (shape.top + shape.height)
        self.file.unlink(missing_ok=True)
        self.file.write_bytes(bytes([UNWRITTEN]) * self.size)
        fields = zip(("red", "green", "blue", "alpha"), (*shape.colors, shape.alpha))
        self.options = {
            **{key: getattr(shape, key) for key in "width height bits visual left top".split()},
            **{key: 100 * length + offset for key, (length, offset) in fields},
            "id": id, "stride": shape.stride, "size": self.size}
        if id.startswith("fb_"):  # fbtft sets this, though its pixels are plain RGB565
            self.options["nonstd"] = 1
        board.write(f"sys/class/graphics/{name}/name", f"{id}\n".encode())
        self.bind(**options or {})

    def bind(self, **options):
        self.board.bind(self.name, **{**self.options, **options})

    def picture(self):
        return self.format.picture(self.file.read_bytes())

    def forget(self):
        """Fills the memory, so that the next writes stand out."""
        with self.file.open("r+b") as file:
            file.write(bytes([UNWRITTEN]) * self.size)

    def written_rows(self):
        memory, stride = self.file.read_bytes(), self.format.stride
        return [y for y in range(self.size // stride)
                if set(memory[y * stride:(y + 1) * stride]) != {UNWRITTEN}]

    def blanks(self):
        return [int(event.words[1]) for event in self.board.events() if event.kind == "blank"]
