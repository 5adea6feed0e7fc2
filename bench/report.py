"""Results, and tables of them in Markdown."""

from collections.abc import Sequence
from typing import NamedTuple


class Result(NamedTuple):
    measure: str
    figure: str
    target: str
    met: bool


def _text(cell: str | float | None) -> str:
    return "-" if cell is None else cell if isinstance(cell, str) else f"{cell:.0f}"


def print_table(title: str, header: Sequence[str], labels: int,
                rows: Sequence[Sequence[str | float | None]]) -> None:
    """The first `labels` columns are aligned left, and the others right."""
    lines = [list(header), *([_text(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * (width - 1) + ("-" if index < labels else ":")
                     for index, width in enumerate(widths)])
    print(f"\n{title}\n")
    for line in lines:
        cells = (cell.ljust(width) if index < labels else cell.rjust(width)
                 for index, (cell, width) in enumerate(zip(line, widths)))
        print("|", " | ".join(cells), "|", flush=True)
