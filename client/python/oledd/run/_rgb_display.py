"""The package adafruit_rgb_display."""

from __future__ import annotations

import typing as _typing

from . import _blinka, _lcd

color565, image_to_data = _lcd.color565, _lcd.image_to_data
DummyPin = _blinka.DigitalInOut
# For each class: the chip, the default size, and the MADCTL that it sends, if any.
_CLASSES = {
    "ST7789": ("st7789", 240, 320, 0xC0), "ILI9341": ("ili9341", 240, 320, 0x48),
    "ST7735": ("st7735", 128, 128, 0x08), "ST7735R": ("st7735", 128, 160, 0xC8),
    "ST7735S": ("st7735", 128, 160, 0x60), "SSD1331": ("ssd1331", 96, 64, 0x00),
    "SSD1351": ("ssd1351", 128, 128, 0x00), "HX8357": ("hx8357", 480, 320, 0xA0),
    "HX8353": ("hx8353", 128, 128, 0x00), "S6D02A1": ("s6d02a1", 128, 160, 0x10),
    "GC9A01A": ("gc9a01a", 240, 240, 0x48),
}
_POSITIONAL = "spi dc cs rst width height baudrate polarity phase rotation".split()


class _Display:
    _class_name: str

    def __init__(self, *arguments: object, **options: _typing.Any) -> None:
        chip, width, height, madctl = _CLASSES[self._class_name]
        names = _POSITIONAL[:3] + ["bl"] * (self._class_name == "ST7735S") + _POSITIONAL[3:]
        options.update(zip(names, arguments))
        size = self.width, self.height = options.get("width", width), options.get("height", height)
        self.rotation, self.rst = options.get("rotation", 0), options.get("rst")
        wiring = options["spi"], options["dc"], options["cs"]
        offset = options.get("x_offset", 0), options.get("y_offset", 0)
        _blinka.leave_to_daemon(*wiring[1:])
        _blinka.end_reset(self.rst)
        self._lcd = _lcd.Lcd(wiring, chip, size, madctl, self.rotation, offset)

    def init(self) -> None:
        """oledd has set the controller up."""

    reset = init

    def write(self, command: int | None = None, data: bytes | None = None) -> None:
        if command is not None:
            self._lcd.command(command)
        if data:
            self._lcd.data(data)

    def _block(self, x0: int, y0: int, x1: int, y1: int, data: bytes) -> None:
        self._lcd.set_window(x0, y0, x1 + 1, y1 + 1)
        self.write(None, data)

    def image(self, img: _typing.Any, rotation: int | None = None, x: int = 0, y: int = 0) -> None:
        picture = _lcd.turned(img, self.rotation if rotation is None else rotation)
        if x + picture.width > self.width or y + picture.height > self.height:
            raise ValueError(f"an image of {picture.width}x{picture.height} at {x}, {y} does not "
                             f"fit the display, which is {self.width}x{self.height}")
        self._lcd.draw(picture, x, y)

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        if color is None:
            return color565(self._lcd.picture.getpixel((x, y)))
        self._block(x, y, x, y, color.to_bytes(2, "big"))
        return None

    def fill_rectangle(self, x: int, y: int, width: int, height: int, color: int) -> None:
        """It is moved onto the display, and is at least one pixel."""
        x, y = min(max(x, 0), self.width - 1), min(max(y, 0), self.height - 1)
        width, height = min(max(width, 1), self.width - x), min(max(height, 1), self.height - y)
        self._block(x, y, x + width - 1, y + height - 1, color.to_bytes(2, "big") * width * height)

    def fill(self, color: int = 0) -> None:
        self.fill_rectangle(0, 0, self.width, self.height, color)

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        self.fill_rectangle(x, y, width, 1, color)

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        self.fill_rectangle(x, y, 1, height, color)


globals().update({name: type(name, (_Display,), {"_class_name": name}) for name in _CLASSES})
