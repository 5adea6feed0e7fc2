"""The scenes, played through oledd and through luma.oled."""

import resource
import sys
from statistics import geometric_mean, median

from tests.standin.standin import Wiring

from . import cost
from .programs import Daemon, check_picture, panel_file, play_with_luma, temporary_board
from .report import Result, print_table
from .scenes import WIDE, Selection, Setup, reference

CPU_RUNS = 5


def _oledd_bus_time(setup: Setup, scene: str) -> float:
    frames = setup.frames(scene)
    changes = sum(a.tobytes() != b.tobytes() for a, b in zip(frames, frames[1:]))
    with temporary_board() as board, Daemon(board, panel_file(setup)) as daemon:
        daemon.stream(setup, setup.raw(frames[:1]))
        mark, sent = board.mark(), daemon.frames_sent()
        daemon.stream(setup, setup.raw(frames[1:]))
        sent = daemon.frames_sent() - sent
        if sent != changes:
            sys.exit(f"oledd, {setup.name} {scene}: {changes} frames differ, but {sent} were sent")
        check_picture(f"oledd, {setup.name} {scene}",
                      board.picture(Wiring(setup.model, setup.bus)), frames[-1])
        return cost.total_time(board.events(mark)) / (len(frames) - 1)


def _luma_bus_time(setup: Setup, scene: str) -> float:
    frames = setup.frames(scene)
    with temporary_board() as board:
        began, _ = play_with_luma(board, setup, scene)
        check_picture(f"luma.oled, {setup.name} {scene}",
                      board.picture(Wiring(setup.luma_model, setup.bus)), frames[-1])
        return cost.total_time(e for e in board.events() if e.time > began) / (len(frames) - 1)


def bus_time(selection: Selection) -> list[Result]:
    rows: list[list[str | float | None]] = []
    to_plan, to_peer = [], {}
    for setup in selection.setups:
        for scene in selection.scenes:
            ours, luma = _oledd_bus_time(setup, scene), _luma_bus_time(setup, scene)
            floor, plan, u8g2, tiles = reference(setup, scene)
            to_plan.append(ours / plan)
            to_peer[f"{setup.name} {scene}"] = ours / min(filter(None, [luma, u8g2, tiles]))
            rows.append([setup.name, scene, floor, plan, ours, luma, u8g2, tiles])
    print_table("Bus time a frame, in microseconds (modelled)",
                ["Set-up", "Scene", "Floor", "Reference plan", "oledd", "luma.oled", "u8g2",
                 "u8g2, changed tiles"], 2, rows)
    mean, closest = geometric_mean(to_plan), max(to_peer, key=to_peer.__getitem__)
    return [
        Result("Bus time against the reference plan", f"{mean:.3f} (geometric mean)",
               "at most 1", mean <= 1),
        Result("Bus time against the best peer",
               f"{geometric_mean(to_peer.values()):.3f}; at worst {to_peer[closest]:.3f}"
               f" ({closest})", "at most 1 on every scene", to_peer[closest] <= 1),
    ]


def _children_cpu_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1e6 * (usage.ru_utime + usage.ru_stime)


def _cpu_times(setup: Setup, scene: str) -> tuple[float, float, float]:
    """A frame's cost to oledd, oledctl and luma.oled, with the stand-in's log off."""
    frames = setup.frames(scene)
    first, others, runs = setup.raw(frames[:1]), setup.raw(frames[1:]), []
    with temporary_board(log=False) as board, Daemon(board, panel_file(setup)) as daemon:
        for _ in range(CPU_RUNS):
            daemon.stream(setup, first)
            before = daemon.cpu_time(), _children_cpu_time()
            daemon.stream(setup, others)
            runs.append((daemon.cpu_time() - before[0], _children_cpu_time() - before[1],
                         play_with_luma(board, setup, scene)[1]))
        with daemon.connect() as connection:
            check_picture(f"oledd, {setup.name} {scene}", connection.screenshot().image(),
                          frames[-1])
    ours, client, luma = (median(column) / (len(frames) - 1) for column in zip(*runs))
    return ours, client, luma


def cpu_time(selection: Selection) -> list[Result]:
    rows: list[list[str | float | None]] = []
    gains = {}
    for setup in selection.setups:
        times = [_cpu_times(setup, scene) for scene in selection.scenes]
        gains[setup] = geometric_mean(luma / ours for ours, _, luma in times)
        rows += [[setup.name, scene, ours, client, luma, f"{luma / ours:.1f}"]
                 for scene, (ours, client, luma) in zip(selection.scenes, times)]
    print_table("CPU time a streamed frame, in microseconds (measured)",
                ["Set-up", "Scene", "oledd", "oledctl", "luma.oled", "luma.oled / oledd"], 2, rows)
    return [Result(f"Daemon CPU, {setup.name}", f"{gain:.1f} times less than luma.oled",
                   "at least 8" if setup == WIDE else "over 1", gain >= (8 if setup == WIDE else 1))
            for setup, gain in gains.items()]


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
