"""The scenes at an LCD's size. They are drawn for each run, and are the same every time."""

import math
from functools import cache
from random import Random

from PIL import Image, ImageDraw, ImageFont

FRAMES = 25
AMBER, BLUE, GREEN = "#ffb050", "#60d0ff", "#80f090"
NAMES = ["Second violins", "Violas", "Cellos", "Double basses", "Flutes and piccolo", "Oboes"]
# For a scene that scrolls: the pixels a frame, and the height of a line.
SCROLLING = {"log": (16, 16), "list": (8, 32), "credits": (1, 28)}


@cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype("DejaVuSans.ttf", size)


def _noise(size: tuple[int, int], seed: int) -> Image.Image:
    return Image.frombytes("RGB", size, Random(seed).randbytes(3 * size[0] * size[1]))


def _video(width: int, height: int, step: int) -> Image.Image:
    """A camera that pans over coarse and fine detail, with new grain in every frame."""
    coarse, fine = (_noise((side, side), side).resize(
        (width, height), Image.BICUBIC, [side * (edge + step / 100) for edge in (0, 0, .6, .5)])
        for side in (9, 70))
    return Image.blend(Image.blend(coarse, fine, 0.25), _noise((width, height), step), 0.05)


def _draw(scene: str, width: int, height: int, step: int) -> Image.Image:
    image = _video(width, height, step) if scene == "video" else Image.new("RGB", (width, height))
    draw, fixed = ImageDraw.Draw(image), Random(0)

    def wave(size: float, speed: float = 1, at: float = step) -> int:
        """From 0 to `size`. The nth call has the same period and phase in every frame."""
        return round(size / 2 * (1 + math.sin(at * speed * fixed.uniform(.1, .3)
                                              + fixed.uniform(0, 7))))

    if scene == "clock":
        draw.text((width / 2, 100), f"12:35:{step:02}", "white", _font(width // 5), "mm")
        draw.text((width / 2, 180), "Mon 21 Dec", BLUE, _font(28), "mm")
    elif scene == "marquee":
        draw.text((4, 20), "Now playing", AMBER, _font(24))
        draw.text((-2 * step, 90), "Symphony No. 9 in E minor", "white", _font(44))
        draw.rectangle((0, height - 20, 60 + step // 4, height - 12), GREEN)
    elif scene == "dashboard":
        for top, label in zip(range(16, height, 58), ["CPU", "RAM", "NET", "TMP"]):
            percent = wave(100, 0.5)
            draw.text((4, top), label, "white", _font(22))
            draw.text((width - 4, top), f"{percent}%", "white", _font(22), "ra")
            draw.rectangle((60, top, width - 72, top + 26), outline="grey")
            draw.rectangle((63, top + 3, 63 + (width - 138) * percent // 100, top + 23), GREEN)
    elif scene == "spectrum":
        for left in range(0, width, 10):
            draw.rectangle((left, wave(height - 1), left + 7, height), BLUE)
    elif scene == "sprites":
        for color in AMBER, BLUE, GREEN, "white":
            x, y = wave(width - 28, 0.3), wave(height - 28, 0.3)
            draw.ellipse((x, y, x + 27, y + 27), color)
    elif scene == "lines":
        for color in AMBER, BLUE, "white":
            x, y = wave(width, 0.2), wave(height, 0.2)
            draw.line((x, y, width - x, height - y), color)
    elif scene == "graph":
        draw.line([(x, 110 + 80 * math.sin((x + step) / 40) + Random(x + step).randrange(20))
                   for x in range(width)], AMBER)
    elif scene == "points":
        draw.point([(wave(width - 1, 0.2), wave(height - 1, 0.2)) for _ in range(40)], "white")
    elif scene in SCROLLING:
        speed, pitch = SCROLLING[scene]
        for line, top in enumerate(range(-speed * step, height, pitch)):
            text = f"{line:02}:{fixed.randrange(60):02} " * (scene == "log") + fixed.choice(NAMES)
            x, anchor = (width // 2, "ma") if scene == "credits" else (16, "la")
            draw.text((x, top), text, "white" if line % 3 else AMBER, _font(pitch * 3 // 4), anchor)
        if scene == "list":
            draw.regular_polygon((6, 112, 6), 3, 30, AMBER)
            draw.rectangle((width - 5, 2 * step, width, 2 * step + 40), "white")
    return image


def as_shown(image: Image.Image) -> Image.Image:
    """In RGB565, with each value's top bits repeated below it."""
    return image.point([value >> 8 - bits << 8 - bits | value >> bits
                        for bits in (5, 6, 5) for value in range(256)])


@cache
def frames(scene: str, width: int, height: int) -> list[Image.Image]:
    return [as_shown(_draw(scene, width, height, step)) for step in range(FRAMES)]
