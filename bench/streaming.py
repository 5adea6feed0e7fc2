"""The scenes, played through oledd and through luma, and timed."""

import resource
from contextlib import ExitStack
from statistics import geometric_mean, median
from typing import NamedTuple

from tests.standin.standin import Wiring

from . import cost
from .programs import Daemon, check_picture, panel_file, play_with_luma, temporary_board
from .report import Result, print_table
from .scenes import SCROLLING_SCENES, WIDE, Selection, Setup

CPU_RUNS = {"luma.oled": 5, "luma.lcd": 3}
PAIRED_RUNS = 9


class CpuTimes(NamedTuple):
    """Microseconds a frame."""

    oledd: float
    oledctl: float
    luma: float


def _children_cpu_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1e6 * (usage.ru_utime + usage.ru_stime)


def _cpu_times(setup: Setup, scene: str) -> list[CpuTimes]:
    """For each run, with the stand-in's log off."""
    frames = setup.frames(scene)
    first, others, runs = setup.raw(frames[:1]), setup.raw(frames[1:]), []
    with temporary_board(log=False) as board, Daemon(board, panel_file(setup)) as daemon:
        for _ in range(CPU_RUNS[setup.peer]):
            daemon.stream(setup, first)
            before = daemon.cpu_time(), _children_cpu_time()
            daemon.stream(setup, others)
            runs.append((daemon.cpu_time() - before[0], _children_cpu_time() - before[1],
                         play_with_luma(board, setup, frames)[1]))
        with daemon.connect() as connection:
            check_picture(f"oledd, {setup.name} {scene}", connection.screenshot().image(),
                          frames[-1])
    return [CpuTimes(*(time / (len(frames) - 1) for time in run)) for run in runs]


def cpu_time(selection: Selection) -> list[Result]:
    runs = {setup: [_cpu_times(setup, scene) for scene in selection.scenes]
            for setup in selection.setups}
    medians = [[CpuTimes._make(median(column) for column in zip(*times)) for times in scenes]
               for scenes in runs.values()]
    peer = selection.setups[0].peer
    print_table(f"CPU time a streamed frame, in microseconds, as oledd / {peer} (measured)",
                ["Scene", *(setup.name for setup in runs)], 1,
                [[scene, *(f"{times.oledd:.0f} / {times.luma:.0f}" for times in row)]
                 for scene, row in zip(selection.scenes, zip(*medians))])
    client = [times.oledctl for column in medians for times in column]
    print(f"\n`oledctl stream` takes another {min(client):.0f} to {max(client):.0f}.")
    results = []
    for setup, scenes in runs.items():
        gains = [geometric_mean(times.luma / times.oledd for times in run) for run in zip(*scenes)]
        least = 8 if setup == WIDE else 3 if peer == "luma.lcd" else 1
        results.append(Result(f"Daemon CPU, {setup.name}",
                              f"{min(gains):.1f} times less than {peer} in the worst run;"
                              f" {max(gains):.1f} in the best",
                              f"at least {least}", min(gains) >= least))
    return results


def _cost_of_looking_for_movement(setup: Setup, scene: str) -> float:
    """CPU time with `hardware-scroll` over that without. The two daemons take turns."""
    frames = setup.frames(scene)
    raw, ratios = setup.raw(frames), []
    with ExitStack() as stack:
        daemons = [stack.enter_context(Daemon(stack.enter_context(temporary_board(log=False)),
                                              panel_file(setup._replace(hardware_scroll=on))))
                   for on in (True, False)]
        for _ in range(PAIRED_RUNS):
            times = []
            for daemon in daemons:
                before = daemon.cpu_time()
                daemon.stream(setup, raw)
                times.append(daemon.cpu_time() - before)
            ratios.append(times[0] / times[1])
    return median(ratios)


def start_line_cpu_time(selection: Selection) -> list[Result]:
    scenes = [scene for scene in selection.scenes if scene not in SCROLLING_SCENES]
    if not scenes:
        return []
    ratios = {setup.name: geometric_mean(_cost_of_looking_for_movement(setup, scene)
                                         for scene in scenes) for setup in selection.setups}
    worst = max(ratios, key=ratios.__getitem__)
    return [Result("`hardware-scroll`: CPU on the other scenes",
                   f"{geometric_mean(ratios.values()):.2f} times; at worst {ratios[worst]:.2f}"
                   f" ({worst})", "at most 1.1", ratios[worst] <= 1.1)]


def video_rate(selection: Selection) -> list[Result]:
    results = []
    for setup in selection.setups:
        frames = setup.frames("video")
        with temporary_board() as board, Daemon(board, panel_file(setup)) as daemon:
            daemon.stream(setup, setup.raw(frames[:1]))
            for device in ("spidev0.0", "i2c-1", "gpiochip0"):
                board.bind(device, wire_time=True)
            mark = board.mark()
            daemon.stream(setup, setup.raw(frames[1:]))
            events = board.events(mark)
            check_picture(f"oledd, {setup.name} video",
                          board.picture(Wiring(setup.model, setup.bus)), frames[-1])
        share, allowed = cost.utilisation(events), 1e6 * (len(frames) - 1) / cost.total_time(events)
        results.append(Result(f"Video, {setup.name}",
                              f"{share:.1%} of the bus's {allowed:.0f} frames a second",
                              "at least 95%", share >= 0.95))
    return results
