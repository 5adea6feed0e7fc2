"""What the guest's daemon says, and what its panels show."""

import json

from guest import DEADLINE
from support.harness import wait_for
from support.wire import new_board

RIG = "/sys/kernel/debug/oledrig"


def service(guest, name):
    return guest.run(f"systemctl show -P {name} oledd.service")


def status(guest, panel):
    return json.loads(guest.run(f"oledctl --panel {panel} status --json"))


def wait_until(guest, panel, state):
    wait_for(lambda: status(guest, panel)["state"] == state, f"{panel} to be {state}", DEADLINE)


def wire_log(guest):
    guest.run(f"dd if={RIG}/log of=/share/log bs=1M")
    log = (guest.share / "log").read_bytes()
    return log[:log.rfind(b"\n") + 1]


def picture_on(guest, wiring, since=0):
    """With `since`, the module has lost power at that point of the log."""
    board = new_board(guest.share)
    log = wire_log(guest)
    board.write("log", log[:since] + b"power-loss\n" + log[since:])
    return board.picture(wiring)


def wait_for_picture(guest, wiring, picture, since=0):
    wait_for(lambda: picture_on(guest, wiring, since).tobytes() == picture.tobytes(),
             f"the picture on {wiring.model}", DEADLINE)
