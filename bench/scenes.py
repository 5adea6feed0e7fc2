"""The set-ups, their scenes, and the figures that are not measured in a run."""

import csv
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from tests.standin.standin import glass_size, split_stack

from . import lcd_scenes

FOLDER = Path(__file__).resolve().parent
COMMON_SCENES = ["clock", "marquee", "dashboard", "spectrum", "sprites", "video"]
SCATTERED_SCENES = ["lines", "graph", "points"]
SCROLLING_SCENES = ["log", "list", "credits"]
SCENES = COMMON_SCENES + SCATTERED_SCENES + SCROLLING_SCENES


class Setup(NamedTuple):
    name: str
    model: str
    luma_model: str
    bus: str
    clock: int
    scenes: str  # a folder in scenes/, or "lcd" for those that are drawn
    hardware_scroll: bool | None = None  # None for the model's default

    @property
    def format(self) -> str:
        return "rgb24" if self.scenes.startswith(("rgb", "lcd")) else "gray8"

    @property
    def peer(self) -> str:
        return "luma.lcd" if self.scenes == "lcd" else "luma.oled"

    def frames(self, scene: str) -> list[Image.Image]:
        if self.scenes == "lcd":
            return lcd_scenes.frames(scene, *glass_size(self.model))
        with Image.open(FOLDER / "scenes" / self.scenes / f"{scene}.png") as stack:
            return split_stack(stack.convert("RGB"), glass_size(self.model)[1])

    def raw(self, frames: list[Image.Image]) -> bytes:
        """As `oledctl stream` reads them."""
        mode = "RGB" if self.format == "rgb24" else "L"
        return b"".join(frame.convert(mode).tobytes() for frame in frames)


# luma.oled has no SSD1305, so its SSD1306 driver stands in.
SETUPS = {setup.name: setup for setup in [
    Setup("ssd1322-256x64", "nhd-25664", "nhd-25664", "spi", 10_000_000, "gray-256x64"),
    Setup("ssd1322-128x64", "nhd-2.7-12864", "nhd-2.7-12864", "spi", 10_000_000, "gray-128x64"),
    Setup("ssd1305-spi", "nhd-2.23-12832", "ssd1306-128x32", "spi", 4_000_000, "mono-128x32"),
    Setup("ssd1305-i2c", "nhd-2.23-12832", "ssd1306-128x32", "i2c", 400_000, "mono-128x32"),
    Setup("ssd1306-i2c", "ssd1306-128x64", "ssd1306-128x64", "i2c", 400_000, "mono-128x64"),
    Setup("ssd1331-96x64", "nhd-0.95-9664", "nhd-0.95-9664", "spi", 6_000_000, "rgb-96x64"),
]}
WIDE = SETUPS["ssd1322-256x64"]
LCDS = {model: Setup(model, model, model, "spi", clock, "lcd") for model, clock in [
    ("st7789-240x240", 40_000_000), ("st7789-320x240", 40_000_000),
    ("ili9341-320x240", 32_000_000)]}


class Selection(NamedTuple):
    setups: list[Setup]
    scenes: list[str]

    def among(self, scenes: list[str]) -> list[str]:
        return [scene for scene in self.scenes if scene in scenes]


class Reference(NamedTuple):
    """Microseconds of bus time a frame."""

    floor: float | None = None
    plan: float | None = None
    u8g2: float | None = None
    u8g2_tiles: float | None = None


def reference(setup: Setup, scene: str) -> Reference:
    with (FOLDER / "reference.csv").open(newline="") as file:
        for name, row_scene, *figures in csv.reader(file):
            if (name, row_scene) == (setup.name, scene):
                return Reference(*(float(figure) if figure else None for figure in figures))
    return Reference()
