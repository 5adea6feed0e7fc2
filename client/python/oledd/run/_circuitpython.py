"""The modules adafruit_ssd1306 and adafruit_ssd1305."""

from __future__ import annotations

from .._commands import Commands as _Commands
from . import _blinka, _display, _framebuffer

SET_MEM_ADDR, SET_COL_ADDR, SET_PAGE_ADDR, SET_DISP_START_LINE = 0x20, 0x21, 0x22, 0x40
SET_CONTRAST, SET_CHARGE_PUMP, SET_LUT, SET_SEG_REMAP = 0x81, 0x8D, 0x91, 0xA0
SET_ENTIRE_ON, SET_NORM_INV, SET_MUX_RATIO, SET_DISP = 0xA4, 0xA6, 0xA8, 0xAE
SET_IREF_SELECT = SET_MASTER_CONFIG = 0xAD
SET_COM_OUT_DIR, SET_COMSCAN_DEC, SET_DISP_OFFSET, SET_DISP_CLK_DIV = 0xC0, 0xC8, 0xD3, 0xD5
SET_AREA_COLOR, SET_PRECHARGE, SET_COM_PIN_CFG, SET_VCOM_DESEL = 0xD8, 0xD9, 0xDA, 0xDB


class _Display(_framebuffer.FrameBuffer):
    def __init__(self, width: int, height: int, header: bytes, reset: object,
                 external_vcc: bool, wiring: object) -> None:
        _blinka.end_reset(reset)
        self._screen = _display.ProgramScreen(width, height, wiring)
        self._commands = _Commands(self._screen, "ssd1306")
        self.reset_pin, self.external_vcc, self.pages = reset, external_vcc, height // 8
        self.buffer = bytearray(header + bytes(self.pages * width))
        self._header_size = len(header)
        super().__init__(memoryview(self.buffer)[len(header):], width, height)
        self.init_display()

    @property
    def power(self) -> bool:
        return not self._screen.off

    def init_display(self) -> None:
        self._screen.reset()
        self.fill(0)
        self.show()

    def poweron(self) -> None:
        self._screen.set_power(True)

    def poweroff(self) -> None:
        self._screen.set_power(False)

    def contrast(self, contrast: int) -> None:
        self._commands.set_contrast(contrast)

    def invert(self, invert: bool) -> None:
        self._screen.set_invert(bool(invert & 1))

    def rotate(self, rotate: bool) -> None:
        """True is how the display starts, and False is upside down."""
        self._screen.mirror_across = self._screen.mirror_down = not rotate & 1
        self._screen.update()

    def write_cmd(self, cmd: int) -> None:
        self._commands.send([cmd])

    def write_framebuf(self) -> None:
        # Programs that play video put a buffer of their own here.
        self._show_pages(self.buffer[self._header_size:])

    def _show_pages(self, pages: bytes | bytearray) -> None:
        self._screen.show(_display.frame_from_pages(pages, self.width, self.height))

    def show(self) -> None:
        self.write_framebuf()


class _I2CDevice(_blinka.Resource):
    """Programs use it for commands that the library has no method for."""

    def __init__(self, display: _Display, i2c: object, address: int) -> None:
        self._display, self.i2c, self.device_address = display, i2c, address

    def write(self, buf: bytes, *, start: int = 0, end: int | None = None) -> None:
        display, message = self._display, bytes(buf[start:end])
        while message:
            # A control byte covers one byte if its top bit is set, and otherwise all the rest.
            control, stop = message[0], 2 if message[0] & 0x80 else len(message)
            part, message = message[1:stop], message[stop:]
            if not control & 0x40:
                display._commands.send(part)
            elif len(part) == display.pages * display.width:
                display._show_pages(part)
            else:
                display._commands.ignore("pixels that are not a whole frame")


class SSD1306_I2C(_Display):
    def __init__(self, width: int, height: int, i2c: object, *, addr: int = 0x3C,
                 external_vcc: bool = False, reset: object = None, page_addressing: bool = False,
                 col: int | None = None) -> None:
        self.addr, self.page_addressing = addr, page_addressing
        self.i2c_device, self.temp = _I2CDevice(self, i2c, addr), bytearray(2)
        # `buffer` starts with I2C's control byte, and programs that index it count on that.
        super().__init__(width, height, b"\x40", reset, external_vcc, (i2c, addr))


class SSD1306_SPI(_Display):
    def __init__(self, width: int, height: int, spi: object, dc: object, reset: object, cs: object,
                 *, external_vcc: bool = False, baudrate: int = 0, polarity: int = 0,
                 phase: int = 0, page_addressing: bool = False, col: int | None = None) -> None:
        _blinka.leave_to_daemon(dc, cs)
        self.dc_pin, self.page_addressing = dc, page_addressing
        super().__init__(width, height, b"", reset, external_vcc, (spi, dc, cs))


class SSD1305_I2C(SSD1306_I2C):
    pass


class SSD1305_SPI(SSD1306_SPI):
    pass
