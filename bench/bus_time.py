"""The modelled bus time of the scenes, which is the same on every run and every machine."""

import sys
from functools import cache
from statistics import geometric_mean

from PIL import Image

from tests.standin.standin import Event, Wiring

from . import cost
from .lcd_scenes import as_shown
from .programs import Daemon, check_picture, panel_file, play_with_luma, temporary_board
from .report import Result, print_table
from .scenes import COMMON_SCENES, SCROLLING_SCENES, Selection, Setup, reference

Rows = list[list[str | float | None]]


@cache
def _oledd(setup: Setup, scene: str, host: cost.Host = cost.FAST_HOST,
           backwards: bool = False) -> float:
    frames = setup.frames(scene)[::-1 if backwards else 1]
    changes = sum(a.tobytes() != b.tobytes() for a, b in zip(frames, frames[1:]))
    with temporary_board() as board:
        for device in ("spidev0.0", "i2c-1"):
            board.bind(device, call_time=host.call)
        board.bind("gpiochip0", call_time=host.gpio_write)
        with Daemon(board, panel_file(setup)) as daemon:
            # Otherwise the daemon's first, black frame might or might not be sent.
            with daemon.connect() as connection:
                connection.wait_shown()
            daemon.stream(setup, setup.raw(frames[:1]))
            mark, sent = board.mark(), daemon.frames_sent()
            daemon.stream(setup, setup.raw(frames[1:]))
            sent, who = daemon.frames_sent() - sent, f"oledd, {setup.name} {scene}"
            if sent != changes:
                sys.exit(f"{who}: {changes} frames differ, but {sent} were sent")
            check_picture(who, board.picture(Wiring(setup.model, setup.bus)), frames[-1])
            return cost.total_time(board.events(mark), host) / (len(frames) - 1)


def luma_events(setup: Setup, scene: str, frames: list[Image.Image]) -> list[Event]:
    """For every frame but the first."""
    with temporary_board() as board:
        began, _ = play_with_luma(board, setup, frames)
        wiring = Wiring(setup.luma_model, setup.bus)
        if setup.peer == "luma.lcd":
            # It skips the waits after a reset, sends 18 bits, and turns a square ST7789's picture.
            picture = as_shown(board.decode(wiring).pictures[-1])
            picture = picture.rotate(90 * (setup.model == "st7789-240x240"))
        else:
            picture = board.picture(wiring)
        check_picture(f"{setup.peer}, {setup.name} {scene}", picture, frames[-1])
        return [event for event in board.events() if event.time > began]


@cache
def _luma(setup: Setup, scene: str) -> dict[cost.Host, float]:
    """It makes the same calls on every host."""
    frames = setup.frames(scene)
    events = luma_events(setup, scene, frames)
    return {host: cost.total_time(events, host) / (len(frames) - 1) for host in cost.HOSTS}


def _never_slower(measure: str, ratios: dict[str, float]) -> Result:
    worst = max(ratios, key=ratios.__getitem__)
    figure = f"{geometric_mean(ratios.values()):.3f}; at worst {ratios[worst]:.3f} ({worst})"
    return Result(measure, figure, "at most 1 on every scene", ratios[worst] <= 1)


def beside_peers(selection: Selection) -> list[Result]:
    rows: Rows = []
    to_plan, to_peer = [], {}
    for setup in selection.setups:
        for scene in selection.among(COMMON_SCENES):
            ours, luma = _oledd(setup, scene), _luma(setup, scene)[cost.FAST_HOST]
            floor, plan, u8g2, tiles = reference(setup, scene)
            if plan:  # without recorded figures, the best peer is not known
                to_plan.append(ours / plan)
                to_peer[f"{setup.name} {scene}"] = ours / min(filter(None, [luma, u8g2, tiles]))
            rows.append([setup.name, scene, floor, plan, ours, luma, u8g2, tiles])
    if not rows:
        return []
    print_table("Bus time a frame, in microseconds (modelled)",
                ["Set-up", "Scene", "Floor", "Reference plan", "oledd", "luma.oled", "u8g2",
                 "u8g2, changed tiles"], 2, rows)
    if not to_plan:
        return []
    mean = geometric_mean(to_plan)
    return [Result("Bus time against the reference plan", f"{mean:.3f} (geometric mean)",
                   "at most 1", mean <= 1),
            _never_slower("Bus time against the best peer", to_peer)]


def beside_luma_lcd(selection: Selection) -> list[Result]:
    times = {setup.name: {scene: (_oledd(setup, scene), _luma(setup, scene)[cost.FAST_HOST])
                          for scene in selection.scenes} for setup in selection.setups}
    print_table("Bus time a frame, in microseconds, as oledd / luma.lcd (modelled)",
                ["Scene", *times], 1,
                [[scene, *("{:.0f} / {:.0f}".format(*pairs[scene]) for pairs in times.values())]
                 for scene in selection.scenes])
    return [_never_slower(f"Bus time against luma.lcd, {name}",
                          {scene: ours / luma for scene, (ours, luma) in pairs.items()})
            for name, pairs in times.items()]


def _mean_and_worst(ratios: dict[str, float]) -> str:
    return f"{geometric_mean(ratios.values()):.2f} / {max(ratios.values()):.3f}"


def on_slow_hosts(selection: Selection) -> list[Result]:
    ratios = {host: {setup.name: {scene: _oledd(setup, scene, host) / _luma(setup, scene)[host]
                                  for scene in selection.scenes} for setup in selection.setups}
              for host in cost.HOSTS}
    print_table("Bus time as a share of luma.oled's: geometric mean / worst scene (modelled)",
                ["Set-up", *(f"{host.call} µs" for host in cost.HOSTS)], 1,
                [[setup.name, *(_mean_and_worst(ratios[host][setup.name]) for host in cost.HOSTS)]
                 for setup in selection.setups])
    return [_never_slower(f"Bus time against luma.oled, {host.call} µs a call",
                          {f"{setup} {scene}": ratio for setup, scenes in ratios[host].items()
                           for scene, ratio in scenes.items()}) for host in cost.HOSTS]


def with_start_line(selection: Selection) -> list[Result]:
    rows: Rows = []
    gains, others = [], {}
    for setup in selection.setups:
        on, off = setup._replace(hardware_scroll=True), setup._replace(hardware_scroll=False)
        for scene in selection.scenes:
            if scene not in SCROLLING_SCENES:
                others[f"{setup.name} {scene}"] = _oledd(on, scene) / _oledd(off, scene)
                continue
            pairs = [(_oledd(off, scene, backwards=back), _oledd(on, scene, backwards=back))
                     for back in (False, True)]
            gains += [slow / fast for slow, fast in pairs]
            rows.append([setup.name, scene, *pairs[0], *(f"{gain:.1f}" for gain in gains[-2:])])
    results = []
    if others:
        results.append(_never_slower("`hardware-scroll`: bus time on the other scenes", others))
    if rows:
        print_table("Bus time a frame without and with hardware-scroll, in microseconds (modelled)",
                    ["Set-up", "Scene", "Without", "With", "Gain", "Gain backwards"], 2, rows)
        mean = geometric_mean(gains)
        results.insert(0, Result("`hardware-scroll`: bus time on scrolling scenes",
                                 f"{mean:.1f} times less (geometric mean)", "at least 4",
                                 mean >= 4))
    return results
