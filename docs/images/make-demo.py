#!/usr/bin/python3
"""Lays out the daemon's screenshots as the README's picture. From the top of the tree:

    DEMO_GRAPH_SECONDS=10 scripts/demo && docs/images/make-demo.py
"""

from pathlib import Path

from PIL import Image, ImageDraw

HERE = Path(__file__).resolve().parent
SHOTS = HERE.parents[1] / "demo-output"
BEZEL, GAP = 14, 18

ROWS = [
    ["now-playing-nhd-25664", "clock-nhd-0.95-9664"],
    ["system-monitor-nhd-0.95-9664", "languages-nhd-2.7-12864", "clock-nhd-2.23-12832"],
]


def module(name: str) -> Image.Image:
    shot = Image.open(SHOTS / f"{name}.png")
    framed = Image.new("RGBA", (shot.width + 2 * BEZEL, shot.height + 2 * BEZEL))
    ImageDraw.Draw(framed).rounded_rectangle(
        (0, 0, framed.width - 1, framed.height - 1), 10, fill="black", outline="#555", width=2)
    framed.paste(shot, (BEZEL, BEZEL))
    return framed


def main() -> None:
    rows = [[module(name) for name in row] for row in ROWS]
    width = max(sum(m.width + GAP for m in row) for row in rows) - GAP
    height = max(m.height for row in rows for m in row)
    picture = Image.new("RGBA", (width, len(rows) * (height + GAP) - GAP))
    for index, row in enumerate(rows):
        x = (width + GAP - sum(m.width + GAP for m in row)) // 2
        for framed in row:
            picture.paste(framed, (x, index * (height + GAP) + (height - framed.height) // 2))
            x += framed.width + GAP
    picture.save(HERE / "demo.png", optimize=True)


if __name__ == "__main__":
    main()
