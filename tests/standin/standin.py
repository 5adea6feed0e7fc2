"""A stand-in board for a program to run on, and the picture that its wire log gives."""

from __future__ import annotations

import errno
import os
import re
import struct
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from PIL import Image

OPTIONS_SIZE = 1024
GPIO_MAJOR = 254
FAULT = struct.Struct("4i")
CALLS = struct.Struct("i")


class Event(NamedTuple):
    """One line of the log."""

    time: int  # microseconds on the monotonic clock
    kind: str
    words: list[str]

    @property
    def data(self) -> bytes:
        """The bytes of an `spi` or `i2c` event."""
        return bytes.fromhex("".join(self.words[3 if self.kind == "spi" else 1:]))

    def level(self, line: int) -> int | None:
        """What the event drives a GPIO line to, if anything."""
        if self.kind in ("gpio", "request"):
            for level in (0, 1):
                if f"{line}={level}" in self.words:
                    return level
        return None


@dataclass
class Wiring:
    """Where a module is connected. `pins` adds to D/C on line 24 and /RES on line 25."""

    model: str
    bus: str = "spi"
    device: int | None = None
    pins: dict[str, int] = field(default_factory=dict)
    no_cs: bool = False


class Decoded(NamedTuple):
    """The glass, and what the chip would not accept, by the index of the event."""

    pictures: list[Image.Image]
    complaints: list[tuple[int, str]]


class Board:
    """Two SPI devices, an I2C adapter and a GPIO chip, as on a Raspberry Pi."""

    def __init__(self, folder: Path, build: Path, log: bool = True) -> None:
        self.folder = folder.resolve()
        self.tools = build.resolve() / "tests/standin"
        self.log = self.folder / "log"
        self._changes = 0
        self.write("fault", bytes(FAULT.size + CALLS.size))
        self.set_bufsiz(4096)
        if log:
            self.write("log", b"")
        for name in ("spidev0.0", "spidev0.1", "i2c-1", "gpiochip0"):
            self.bind(name)

    @property
    def env(self) -> dict[str, str]:
        """What a program needs in its environment to run on the board."""
        return {"LD_PRELOAD": str(self.tools / "libstandin.so"), "STANDIN_BOARD": str(self.folder)}

    def write(self, path: str, content: bytes) -> None:
        """Makes a file of the board, such as a ROM image or a sysfs attribute."""
        file = self.folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)

    def set_bufsiz(self, size: int) -> None:
        self.write("sys/module/spidev/parameters/bufsiz", b"%d\n" % size)

    def be_pi_5(self) -> None:
        """Gives the board a Raspberry Pi 5's device tree, and the node of its boot flash."""
        for tree in ("sys/firmware/devicetree/base", "proc/device-tree"):
            self.write(f"{tree}/compatible", b"raspberrypi,5-model-b\0brcm,bcm2712\0")
            self.write(f"{tree}/model", b"Raspberry Pi 5 Model B Rev 1.0\0")
        self.bind("spidev10.0")

    def bind(self, name: str, **options: str | int | bool) -> None:
        """Adds a device, or replaces the options of one that is bound."""
        if name.startswith("gpiochip"):
            self._add_to_sysfs(name)
        text = "".join(
            key.replace("_", "-") + ("\n" if value is True else f"={value}\n")
            for key, value in options.items() if value is not False)
        node = self.folder / "dev" / name
        node.parent.mkdir(exist_ok=True)
        # A running program must never see a device without its options.
        target = node if node.exists() else self.folder / "new-node"
        with open(os.open(target, os.O_WRONLY | os.O_CREAT, 0o666), "wb") as file:
            file.write(text.encode().ljust(OPTIONS_SIZE, b"\0"))
        self._changes += 1
        os.utime(target, (self._changes, self._changes))
        target.rename(node)

    def _add_to_sysfs(self, chip: str) -> None:
        number = f"{GPIO_MAJOR}:{chip.removeprefix('gpiochip')}"
        self.write(f"sys/bus/gpio/devices/{chip}/dev", f"{number}\n".encode())
        link = self.folder / "sys/dev/char" / number / "subsystem"
        if not link.is_symlink():
            link.parent.mkdir(parents=True)
            link.symlink_to("../../../bus/gpio")

    def unbind(self, name: str) -> None:
        """Removes a device. Descriptors that are open on it stay dead for good."""
        (self.folder / "dev" / name).unlink()

    def fail(self, skip: int = 0, count: int = 1, error: int = errno.EIO,
             cut_short: bool = False) -> None:
        """Lets `skip` calls pass and fails the next `count`, perhaps halfway through the bytes."""
        with open(self.folder / "fault", "r+b") as file:
            # The count goes last, as it arms the rest.
            os.pwrite(file.fileno(), FAULT.pack(skip, 0, error, cut_short), 0)
            os.pwrite(file.fileno(), FAULT.pack(skip, count, error, cut_short)[4:8], 4)

    def calls(self) -> int:
        """How many calls have been made that `fail` could have failed."""
        return int(CALLS.unpack_from((self.folder / "fault").read_bytes(), FAULT.size)[0])

    def lose_power(self) -> None:
        """Puts a loss of power in the log, which the program cannot see."""
        with self.log.open("a") as file:
            file.write("0 power-loss\n")

    def mark(self) -> int:
        """The index of the next event."""
        return self.log.read_bytes().count(b"\n")

    def events(self, since: int = 0) -> list[Event]:
        lines = map(str.split, self.log.read_text().split("\n")[since:-1])
        return [Event(int(words[0]), words[1], words[2:]) for words in lines]

    def decode(self, wiring: Wiring, light: bool = False, film: int | None = None) -> Decoded:
        """The last picture, or with `film` every different one from that event on."""
        command = [str(self.tools / "wire-decode"), f"--bus={wiring.bus}"]
        command += [f"--pin={name}={line}" for name, line in wiring.pins.items()]
        command += [] if wiring.device is None else [f"--device={wiring.device}"]
        command += ["--no-cs"] if wiring.no_cs else []
        command += ["--light"] if light else []
        command += [] if film is None else [f"--film={film}"]
        with tempfile.NamedTemporaryFile(dir=self.folder, suffix=".png") as output:
            result = subprocess.run([*command, wiring.model, str(self.log), output.name],
                                    capture_output=True, text=True, check=False)
            if result.returncode not in (0, 1) or result.stderr:
                raise RuntimeError(f"wire-decode failed: {result.stderr}")
            with Image.open(output.name) as stack:
                pictures = split_stack(stack, int(stack.height if film is None
                                                  else glass_size(wiring.model)[1]))
        lines = (line.split(": ", 1) for line in result.stdout.splitlines())
        return Decoded(pictures, [(int(number) - 1, text) for number, text in lines])

    def picture(self, wiring: Wiring, light: bool = False) -> Image.Image:
        """What the glass shows now. Raises if the chip would have refused anything."""
        pictures, complaints = self.decode(wiring, light)
        if complaints:
            raise AssertionError(f"{wiring.model} on {wiring.bus}: {complaints[:5]}")
        return pictures[-1]


def glass_size(model: str) -> tuple[int, int]:
    """From the model's name: nhd-2.7-12864 and ssd1306-128x64 are both 128 by 64."""
    size = re.search(r"-(\d+)x(\d+)|-(\d{2,3})(\d{2}|1\d{2})(?:u[cm])?$", model)
    assert size, model
    width, height = filter(None, size.groups())
    return int(width), int(height)


def split_stack(stack: Image.Image, height: int) -> list[Image.Image]:
    """The pictures of an image that has them one below the other."""
    return [stack.crop((0, top, stack.width, top + height))
            for top in range(0, stack.height, height)]
