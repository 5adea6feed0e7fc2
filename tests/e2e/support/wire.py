"""The real oledd on a stand-in board, judged by what reaches the wire."""

import contextlib
import random
import sys

from PIL import Image, ImageChops

from support.harness import BUILD, ROOT, wait_for
from support.raw import Client, Refused

STANDIN = ROOT / "tests/standin"
sys.path.insert(0, str(STANDIN))
from standin import Board, Wiring, glass_size  # noqa: E402

DC, RESET, POWER = 24, 25, 26
DATA_PINS = {f"d{bit}": line for bit, line in enumerate([5, 6, 12, 13, 16, 19, 20, 21])}
PINS = {
    "spi": {"dc": DC},
    "spi-3wire": {},
    "i2c": {},
    "8080": {"dc": DC, "cs": 17, "wr": 22, "rd": 23, **DATA_PINS},
    "6800": {"dc": DC, "cs": 17, "enable": 22, "rw": 23, **DATA_PINS},
}

GRAY, WIDE_PIXELS, MONO, COLOR = "nhd-25664", "nhd-2.7-12864", "nhd-2.23-12832", "nhd-0.95-9664"
LCDS = ["st7789-240x240", "st7789-240x135", "st7789-280x240", "st7789-320x172", "st7789-320x240",
        "st7735-160x128", "st7735-128x128", "st7735-160x80", "ili9341-320x240"]
DEPTHS = {
    GRAY: 4, "nhd-2.8-25664um": 4, WIDE_PIXELS: 4, MONO: 1, COLOR: 16,
    "ssd1306-128x64": 1, "ssd1306-128x32": 1, "ssd1309-128x64": 1, "sh1106-128x64": 1,
    "sh1107-64x128": 1, "sh1107-128x128": 1, "ssd1327-128x128": 4, "ssd1362-256x64": 4,
    "ssd1351-128x128": 16, "ssd1306-64x48": 1, "ssd1306-64x32": 1, "ssd1306-72x40": 1,
    "ssd1306-96x16": 1, "ssd1305-128x64": 1, "ssd1315-128x64": 1, "ssd1316-128x32": 1,
    "sh1106-128x32": 1, "sh1107-80x128": 1, "ch1115-128x64": 1, "ssd1327-96x96": 4,
    "ssd1327-128x96": 4, "ssd1325-128x64": 4, "ssd1363-256x128": 4, "sh1122-256x64": 4,
    "ssd1351-128x96": 16, "ssd1333-176x176": 16, "seps525-160x128": 16,
    **dict.fromkeys(LCDS, 16),
}


def new_board(folder):
    return Board(folder / "board", BUILD)


def noise(model, seed=0, size=None):
    """Random pixels, each of a value that the model can show."""
    size = size or glass_size(model)
    data = random.Random(seed).randbytes(size[0] * size[1] * 3)
    if DEPTHS[model] == 16:
        five, six = ([v >> 8 - n << 8 - n | v >> n for v in range(256)] for n in (5, 6))
        return Image.frombytes("RGB", size, data).point(five + six + five)
    levels = 1 << DEPTHS[model]
    gray = Image.frombytes("L", size, data).point(lambda v: v % levels * 255 // (levels - 1))
    return gray.convert("RGB")


def frames(model, count=3, seed=0, size=None):
    """Noise, then frames that each change a few patches of the one before."""
    pick = random.Random(seed).randrange
    result = [noise(model, seed, size)]
    width, height = result[0].size
    while len(result) < count:
        result.append(result[-1].copy())
        for _ in range(4):
            patch = noise(model, pick(1000), (pick(2, 20), pick(2, 12)))
            result[-1].paste(patch, (pick(-1, width), pick(-1, height)))
    return result


def assert_same(picture, expected):
    assert picture.size == expected.size
    wrong = ImageChops.difference(picture, expected).getbbox()
    assert wrong is None, f"the pictures differ within {wrong}"


def is_same(picture, expected):
    return picture.tobytes() == expected.tobytes()


def is_dark(picture):
    return picture.getbbox() is None


def panel_file(model, bus="spi", panel=None, **bus_keys):
    """Wired as in PINS. A key whose value is None is left out."""
    keys = {"type": bus, "reset": f"GPIO{RESET}"}
    keys.update((name, f"GPIO{line}") for name, line in PINS[bus].items() if name not in DATA_PINS)
    if bus in ("8080", "6800"):
        keys["data"] = ", ".join(f"GPIO{line}" for line in DATA_PINS.values())
    else:
        keys["device"] = "/dev/i2c-1" if bus == "i2c" else "/dev/spidev0.0"
    sections = {
        "panel": {"model": model, "fps": 0, "refresh": "off", **(panel or {})},
        "bus": {**keys, **bus_keys},
    }
    return "".join(
        f"[{section}]\n" + "".join(
            f"{key.replace('_', '-')} = {value}\n" for key, value in values.items()
            if value is not None)
        for section, values in sections.items())


class Panel:
    """One panel of a daemon, and the module that is wired to it."""

    def __init__(self, daemon, board, wiring, name="panel"):
        self.daemon, self.board, self.wiring, self.name = daemon, board, wiring, name

    def ctl(self, *args, **options):
        return self.daemon.ctl(*args, panel=self.name, **options)

    def show(self, *pictures, **options):
        data = b"".join(picture.tobytes() for picture in pictures)
        return self.ctl("stream", "--format", "rgb24", input=data, **options)

    def status(self):
        return self.daemon.json("status", panel=self.name)

    def wait_until_working(self):
        """And until it shows all that was committed. Polls without starting a process each time."""
        def shown():
            with contextlib.suppress(Refused):
                return client.call("wait-shown", self.name) is not None

        with contextlib.closing(Client(self.daemon)) as client:
            wait_for(shown, "the panel to work")

    def glass(self, light=False):
        return self.board.picture(self.wiring, light)

    def film(self, since=0, light=False):
        """Every different picture that the glass has shown since a mark of the board."""
        pictures, complaints = self.board.decode(self.wiring, light, film=since)
        assert not [complaint for complaint in complaints if complaint[0] >= since]
        return pictures

    def sent(self, since=0):
        return [event for event in self.board.events(since) if event.kind in ("spi", "i2c")]


def start_panel(start_daemon, board, model, bus="spi", panel=None, pins=None, **bus_keys):
    """`pins` and `bus_keys` amend the usual wiring, on the module's side and in the panel file."""
    text = panel_file(model, bus, panel, **bus_keys)
    daemon = start_daemon(panels={"panel": text}, env=board.env)
    return Panel(daemon, board, Wiring(model, bus, pins={**PINS[bus], **(pins or {})}))


def sliding(model, size, step):
    """Pictures of `size` that move over a larger one."""
    (width, height), (dx, dy) = size, step
    sheet = noise(model, 1, (width + 30 * dx, height + 30 * dy))
    return [sheet.crop((dx * i, dy * i, dx * i + width, dy * i + height)) for i in range(30)]
