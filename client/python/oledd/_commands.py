"""Carries out the controller commands that programs send, through the panel's controls."""

from __future__ import annotations

from typing import Iterable, NamedTuple, Sequence

from ._screen import Screen, log

_OFF, _ON, _INVERT = 0xAE, 0xAF, 0xA7
_COLUMNS_REVERSED, _COLUMNS_UPRIGHT, _ROWS_REVERSED, _ROWS_UPRIGHT = 0xA0, 0xA1, 0xC0, 0xC8
_START_LINES = range(0x40, 0x80)

# The constants that luma.oled and Adafruit_SSD1306 give programs.
SSD1306_NAMES = dict(
    SETLOWCOLUMN=0x00, SETHIGHCOLUMN=0x10, MEMORYMODE=0x20, COLUMNADDR=0x21, PAGEADDR=0x22,
    RIGHT_HORIZONTAL_SCROLL=0x26, LEFT_HORIZONTAL_SCROLL=0x27,
    VERTICAL_AND_RIGHT_HORIZONTAL_SCROLL=0x29, VERTICAL_AND_LEFT_HORIZONTAL_SCROLL=0x2A,
    DEACTIVATE_SCROLL=0x2E, ACTIVATE_SCROLL=0x2F, I2C_ADDRESS=0x3C, SETSTARTLINE=0x40,
    SETCONTRAST=0x81, CHARGEPUMP=0x8D, SEGREMAP=0xA0, SET_VERTICAL_SCROLL_AREA=0xA3,
    DISPLAYALLON_RESUME=0xA4, DISPLAYALLON=0xA5, NORMALDISPLAY=0xA6, INVERTDISPLAY=0xA7,
    SETMULTIPLEX=0xA8, DISPLAYOFF=0xAE, DISPLAYON=0xAF, COMSCANINC=0xC0, COMSCANDEC=0xC8,
    SETDISPLAYOFFSET=0xD3, SETDISPLAYCLOCKDIV=0xD5, SETPRECHARGE=0xD9, SETCOMPINS=0xDA,
    SETVCOMDETECT=0xDB, SETSEGMENTREMAP=0xA1, EXTERNALVCC=1, SWITCHCAPVCC=2,
)


class _CommandSet(NamedTuple):
    contrast: int
    normal: int
    master_current: int | None = None
    """Scales the contrast in 16 steps."""
    lengths: dict[int, int] | None = None
    """The number of arguments of each command that has any, if programs send a stream of bytes.
    Without it, one call is one command."""


_ONE_BIT = _CommandSet(0x81, 0xA6, lengths={
    **dict.fromkeys(b"\x20\x23\x81\x82\x8d\xa8\xad\xd3\xd5\xd6\xd8\xd9\xda\xdb\xdc\xfd", 1),
    0x21: 2, 0x22: 2, 0xA3: 2, 0x91: 4, 0x29: 5, 0x2A: 5, 0x26: 6, 0x27: 6,
})
_COMMAND_SETS = {
    **dict.fromkeys(["ssd1322", "ssd1333", "ssd1351"], _CommandSet(0xC1, 0xA6, 0xC7)),
    **dict.fromkeys(["ssd1325", "ssd1327", "ssd1362"], _CommandSet(0x81, 0xA4)),
    "ssd1363": _CommandSet(0xC1, 0xA6),
    "ssd1331": _CommandSet(0x81, 0xA4, 0x87),
    # Its 20h and 21h take no argument.
    "sh1107": _ONE_BIT._replace(lengths=dict.fromkeys(b"\x81\xa8\xad\xd3\xd5\xd9\xda\xdb\xdc", 1)),
}


class Commands:
    """Reads bytes that were meant for `controller`, which need not be the panel's."""

    def __init__(self, screen: Screen, controller: str) -> None:
        self._screen = screen
        self._set = _COMMAND_SETS.get(controller.lower(), _ONE_BIT)
        self._pending: list[int] = []
        self._contrast, self._current_steps = 255, 16
        self._warned: set[str] = set()
        self._sent_raw, self._raw_arguments_left = False, 0

    def names(self) -> dict[str, int]:
        """The controller's commands, beyond those that luma.core has for all."""
        return SSD1306_NAMES if self._set.lengths else {"SETCONTRAST": self._set.contrast}

    @property
    def wants_arguments(self) -> bool:
        return bool(self._pending)

    def is_one_control(self, values: Sequence[int]) -> bool:
        """Whether the panel's controls can do all that these bytes would."""
        known = self._set
        if self._pending or self._raw_arguments_left:
            return bool(self._pending)
        if values[0] in (known.contrast, known.master_current):
            return len(values) <= 2
        return len(values) == 1 and values[0] in (_OFF, _ON, _INVERT, known.normal)

    def send_raw(self, values: Sequence[int]) -> None:
        """Root's bytes, to the controller. A later call may bring the arguments."""
        self._screen.send_command(bytes(values))
        self._sent_raw, lengths = True, self._set.lengths or {}
        for value in values:
            left = self._raw_arguments_left
            self._raw_arguments_left = left - 1 if left else lengths.get(value, 0)

    def set_contrast(self, level: int) -> None:
        self._screen.set_contrast(level * self._current_steps // 16)
        self._contrast = level

    def ignore(self, what: str) -> None:
        if what not in self._warned:
            self._warned.add(what)
            log.warning("ignoring %s, since oledd drives the controller", what)

    def send(self, values: Iterable[int]) -> None:
        """A command's arguments may come in later calls."""
        known = self._set
        self._pending += [value & 0xFF for value in values]
        while self._pending:
            opcode = self._pending[0]
            if known.lengths is not None:
                length = 1 + known.lengths.get(opcode, 0)
            else:
                least = 2 if opcode in (known.contrast, known.master_current) else 1
                length = max(least, len(self._pending))
            if len(self._pending) < length:
                return
            arguments, self._pending = self._pending[1:length], self._pending[length:]
            self._run(opcode, arguments)

    def _run(self, opcode: int, arguments: list[int]) -> None:
        known, screen = self._set, self._screen
        if opcode in (_OFF, _ON):
            screen.set_power(opcode == _ON)
        elif opcode in (_INVERT, known.normal):
            screen.set_invert(opcode == _INVERT)
            if self._sent_raw:
                # It also ends modes that the daemon does not know of, such as all pixels on.
                screen.send_command(bytes([opcode]))
        elif opcode == known.contrast:
            self.set_contrast(arguments[0])
        elif opcode == known.master_current:
            self._current_steps = (arguments[0] & 15) + 1
            self.set_contrast(self._contrast)
        elif known is _ONE_BIT and opcode in (_COLUMNS_REVERSED, _COLUMNS_UPRIGHT):
            # As on the chip, this shows with the next frame.
            screen.mirror_across = opcode == _COLUMNS_REVERSED
        elif known is _ONE_BIT and opcode in (_ROWS_REVERSED, _ROWS_UPRIGHT):
            screen.mirror_down = opcode == _ROWS_REVERSED
            screen.update()
        elif known is _ONE_BIT and opcode in _START_LINES:
            screen.start_line = opcode - _START_LINES.start
            screen.update()
        else:
            self.ignore(f"command {opcode:#04x}")
