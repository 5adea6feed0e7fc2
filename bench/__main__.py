"""Measures oledd beside luma on a stand-in board, and prints each figure with its target."""

import argparse
import sys
from collections.abc import Callable

from . import bus_time, gallery, load, pages, service, soak, sound, streaming
from .report import Result, print_table
from .scenes import LCDS, SCENES, SETUPS, Selection

PARTS: dict[str, Callable[[Selection], list[Result]]] = {
    "bus": bus_time.beside_peers,
    "slow-host": bus_time.on_slow_hosts,
    "start-line": bus_time.with_start_line,
    "start-line-cpu": streaming.start_line_cpu_time,
    "cpu": streaming.cpu_time,
    "video": streaming.video_rate,
    "scroll": service.scrolling,
    "latency": service.latency,
    "idle": service.idle,
    "cli": service.command_line,
    "load": load.scaling,
    "isolation": load.isolation,
    "soak": soak.soak,
    "pages": pages.cost,
    "gallery": gallery.cost,
    "sound": sound.cost,
    "week": pages.week,
    "lcd-bus": bus_time.beside_luma_lcd,
    "lcd-cpu": streaming.cpu_time,
    "lcd-video": streaming.video_rate,
    "lcd-status": pages.lcd_bytes,
}


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description=__doc__,
        epilog="With OLEDD_BUILD set, that build folder is measured as it is. With "
        "OLEDD_BASELINE set to another checkout, built in its build/, the part pages runs that "
        "one too.")
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--setup", action="append", choices=[*SETUPS, *LCDS],
                        help="only this set-up, in the parts that play scenes; may be repeated")
    parser.add_argument("--scene", action="append", choices=SCENES,
                        help="only this scene; may be repeated")
    parser.add_argument("--check", action="store_true", help="exit with 1 if a target is missed")
    options = parser.parse_args()
    for part in options.parts:
        if part not in PARTS:
            parser.error(f"there is no part {part!r}; choose from {', '.join(PARTS)}")

    results = []
    for part in options.parts or PARTS:
        known = LCDS if part.startswith("lcd-") else SETUPS
        if setups := [known[name] for name in options.setup or known if name in known]:
            results += PARTS[part](Selection(setups, options.scene or SCENES))
        elif options.parts:
            parser.error(f"the set-ups of {part} are {', '.join(known)}")
    print_table("Targets", ["Measure", "Result", "Target", "Met"], labels=4,
                rows=[[r.measure, r.figure, r.target, "yes" if r.met else "NO"] for r in results])
    return int(options.check and not all(result.met for result in results))


sys.exit(main())
