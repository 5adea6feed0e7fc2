"""Many clients, layers and panels at once."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from . import cost
from .programs import Daemon, panel_file, temporary_board
from .report import Result
from .scenes import SETUPS, WIDE, Selection

ROUNDS = 100
ROUND_SECONDS = 1 / 30
USUAL, HEAVY = (5, 10, 1), (50, 100, 8)  # clients, layers and panels
LOAD_FACTOR = 10


def _serve(clients: int, layers: int, panels: int) -> tuple[float, int]:
    """The daemon's CPU time for a run in which every layer shows a counter, and its memory."""
    with temporary_board(log=False) as board, ExitStack() as stack:
        for index in range(panels):
            board.bind(f"spidev{index}.0")
        daemon = stack.enter_context(
            Daemon(board, *(panel_file(WIDE, 60, index) for index in range(panels))))
        connections = [stack.enter_context(daemon.connect()) for _ in range(clients)]
        tiles = []
        for index in range(layers):
            slot, panel = divmod(index, panels)
            box = (slot % 4 * 64, slot // 4 * 16, 64, 16)
            tiles.append(connections[index % clients].layer(box, panel=str(panel)))

        def update(count: int) -> None:
            for tile in tiles:
                tile.clear()
                tile.text(f"{count:04}")
                tile.commit(shown=False)
            for panel in range(panels):
                connections[0].wait_shown(str(panel))

        update(0)  # loads the font
        before = daemon.cpu_time()
        for count in range(1, ROUNDS + 1):
            time.sleep(ROUND_SECONDS)
            update(count)
        cpu, memory = daemon.cpu_time() - before, daemon.resident_bytes()
    return cpu, memory


def scaling(_: Selection) -> list[Result]:
    (usual_cpu, usual_memory), (cpu, memory) = _serve(*USUAL), _serve(*HEAVY)
    target = f"at most {LOAD_FACTOR} times"
    return [
        Result("Ten times the load: CPU",
               f"{cpu / usual_cpu:.1f} times ({usual_cpu / ROUNDS / 1000:.2f} to"
               f" {cpu / ROUNDS / 1000:.2f} ms a round)", target, cpu <= LOAD_FACTOR * usual_cpu),
        Result("Ten times the load: memory",
               f"{memory / usual_memory:.1f} times ({usual_memory / 1e6:.1f} to"
               f" {memory / 1e6:.1f} MB)", target, memory <= LOAD_FACTOR * usual_memory),
    ]


def isolation(_: Selection) -> list[Result]:
    """The I2C bus runs at a Raspberry Pi's default clock, and is busy throughout the second run."""
    slow = SETUPS["ssd1305-i2c"]._replace(clock=100_000)
    frames, slow_video = WIDE.frames("video"), slow.raw(slow.frames("video"))
    with temporary_board() as board, Daemon(board, panel_file(WIDE), panel_file(slow)) as daemon:
        board.bind("spidev0.0", wire_time=True)
        board.bind("gpiochip0", wire_time=True)
        board.bind("i2c-1", wire_time=True, clock=slow.clock)

        def spi_utilisation() -> float:
            mark = board.mark()
            daemon.stream(WIDE, WIDE.raw(frames))
            return cost.utilisation([e for e in board.events(mark) if e.kind in ("spi", "gpio")])

        alone = spi_utilisation()
        with ThreadPoolExecutor() as pool:
            neighbour = pool.submit(daemon.stream, slow, slow_video, 1)
            share = spi_utilisation() / alone
            neighbour.result()
    return [Result("SPI video beside a slow I2C panel", f"{share:.1%} of its rate alone",
                   "at least 97%", share >= 0.97)]
