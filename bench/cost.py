"""The cost model: how long the calls in a wire log keep the bus busy, in microseconds."""

from collections.abc import Iterable

from tests.standin.standin import Event

CALL = 15
GPIO_WRITE = 3
I2C_CLOCK = 400_000


def event_time(event: Event) -> float:
    if event.kind == "spi":
        return CALL + 8e6 * len(event.data) / int(event.words[2])
    if event.kind == "i2c":
        return CALL + 1e6 * (9 * (1 + len(event.data)) + 2) / I2C_CLOCK
    return GPIO_WRITE if event.kind == "gpio" else 0


def total_time(events: Iterable[Event]) -> float:
    return sum(map(event_time, events))


def utilisation(events: list[Event]) -> float:
    """The share of the time from the first call to the end of the last that the bus was busy."""
    return total_time(events) / (events[-1].time + event_time(events[-1]) - events[0].time)
