"""The judge itself: the stand-in is as strict as the kernel, and the decoder as a chip's pins."""

import ctypes
import errno
import os
import shutil
import struct

import pytest

from support.wire import GRAY, MONO, PINS, Wiring, new_board

SPI_WR_BITS, SPI_WR_SPEED = 0x40016B03, 0x40046B04
I2C_SLAVE, I2C_RDWR = 0x0703, 0x0707
GPIO_V2_GET_LINE, GPIO_V2_SET_VALUES = 0xC250B407, 0xC010B40F


class Kernel:
    """Calls into a private copy of the stand-in. Failures are negative errnos."""

    def __init__(self, folder):
        self.board = new_board(folder)
        copy = shutil.copy(self.board.env["LD_PRELOAD"], folder)
        self.library = ctypes.CDLL(copy, use_errno=True)

    def call(self, name, *args):
        result = getattr(self.library, name)(*args)
        return result if result >= 0 else -ctypes.get_errno()

    def open(self, name):
        return self.call("open64", f"/dev/{name}".encode(), os.O_RDWR | os.O_CLOEXEC)

    def write(self, fd, count):
        return self.call("write", fd, bytes(count), ctypes.c_size_t(count))

    def ioctl(self, fd, request, argument):
        return self.call("ioctl", fd, ctypes.c_ulong(request), argument)

    def spi_message(self, fd, lengths, buffer=None):
        address = ctypes.addressof(buffer := buffer or ctypes.create_string_buffer(max(lengths)))
        transfers = b"".join(struct.pack("QQI12x", address, address, n) for n in lengths)
        size = len(transfers) if len(transfers) < 1 << 14 else 0
        return self.ioctl(fd, 0x40006B00 | size << 16, transfers)

    def i2c_messages(self, fd, lengths, address=0x3C, flags=0):
        data = ctypes.create_string_buffer(max(lengths))
        messages = ctypes.create_string_buffer(b"".join(
            struct.pack("HHHP", address, flags, n, ctypes.addressof(data)) for n in lengths))
        return self.ioctl(fd, I2C_RDWR, struct.pack("PI", ctypes.addressof(messages), len(lengths)))

    def request_outputs(self, chip, *lines):
        offsets = struct.pack(f"{len(lines)}I", *lines)
        request = ctypes.create_string_buffer(
            struct.pack("256s32sQ264xI28x", offsets, b"test", 1 << 3, len(lines)))
        return self.ioctl(chip, GPIO_V2_GET_LINE, request) or struct.unpack_from(
            "i", request, 588)[0]


@pytest.fixture
def kernel(folder, monkeypatch):
    kernel = Kernel(folder)
    monkeypatch.setenv("STANDIN_BOARD", kernel.board.env["STANDIN_BOARD"])
    return kernel


def test_spidev_limits_the_aligned_total_of_a_message(kernel):
    fd = kernel.open("spidev0.0")
    assert [kernel.write(fd, 4096), kernel.write(fd, 4097)] == [4096, -errno.EMSGSIZE]
    assert kernel.spi_message(fd, [2048, 2048]) == 4096
    assert kernel.spi_message(fd, [1, 4088]) == -errno.EMSGSIZE
    assert kernel.spi_message(fd, [1] * 32) == 32
    assert kernel.spi_message(fd, [1] * 33) == -errno.EMSGSIZE
    assert kernel.spi_message(fd, [1] * 512) == 0


def test_spidev_refuses_settings_that_the_controller_lacks(kernel):
    fd = kernel.open("spidev0.0")
    assert kernel.ioctl(fd, SPI_WR_SPEED, bytes(4)) == -errno.EINVAL
    assert kernel.ioctl(fd, SPI_WR_BITS, b"\x09") == -errno.EINVAL
    kernel.board.bind("spidev0.0", nine_bit=True)
    assert kernel.ioctl(fd, SPI_WR_BITS, b"\x09") == 0
    assert [kernel.write(fd, 3), kernel.write(fd, 4)] == [-errno.EINVAL, 4]


def test_font_rom_answers_a_fast_read(kernel):
    kernel.board.write("rom", bytes(0x10203) + b"glyph")
    kernel.board.bind("spidev0.1", rom="rom", miso=255)
    buffer = ctypes.create_string_buffer(bytes.fromhex("0b01020300"), 11)
    assert kernel.spi_message(kernel.open("spidev0.1"), [11], buffer) == 11
    assert buffer.raw == b"\xff" * 5 + b"glyph\xff"


def test_descriptor_stays_dead_after_a_rebind(kernel):
    old = kernel.open("spidev0.0")
    kernel.board.unbind("spidev0.0")
    assert kernel.open("spidev0.0") == -errno.ENOENT
    kernel.board.bind("spidev0.0")
    assert kernel.write(old, 1) == -errno.ESHUTDOWN
    assert kernel.write(kernel.open("spidev0.0"), 1) == 1


def test_chosen_call_fails(kernel):
    fd = kernel.open("spidev0.0")
    kernel.board.fail(skip=1, cut_short=True)
    assert [kernel.write(fd, 8) for _ in range(3)] == [8, -errno.EIO, 8]
    assert [len(e.data) for e in kernel.board.events() if e.kind == "spi"] == [8, 4, 8]
    assert kernel.board.calls() == 4


def test_i2c_limits(kernel):
    fd = kernel.open("i2c-1")
    assert kernel.ioctl(fd, I2C_SLAVE, 0x80) == -errno.EINVAL
    assert kernel.ioctl(fd, I2C_SLAVE, 0x3C) == 0
    assert kernel.write(fd, 20000) == 8192
    assert kernel.i2c_messages(fd, [8193]) == kernel.i2c_messages(fd, [1] * 43) == -errno.EINVAL
    assert kernel.i2c_messages(fd, [1], address=0x3E) == -errno.EREMOTEIO
    kernel.board.bind("i2c-1", claimed=0x3C)
    assert kernel.ioctl(fd, I2C_SLAVE, 0x3C) == -errno.EBUSY
    assert kernel.i2c_messages(fd, [1] * 42) == 42


def test_ignoring_a_nak_needs_protocol_mangling(kernel):
    fd = kernel.open("i2c-1")
    for options, size, result in [({}, 99, -errno.EREMOTEIO), ({"mangling": True}, 99, 1),
                                  ({"kernel": "rpi"}, 2, -errno.EREMOTEIO),
                                  ({"kernel": "rpi"}, 99, -errno.EIO)]:
        kernel.board.bind("i2c-1", nak=True, **options)
        assert kernel.i2c_messages(fd, [size], flags=0x1000) == result


def test_gpio_lines_have_one_holder(kernel):
    kernel.board.bind("gpiochip0", busy_8="spi0 CS0")
    chip = kernel.open("gpiochip0")
    lines = kernel.request_outputs(chip, 24, 25)
    assert kernel.request_outputs(chip, 25) == kernel.request_outputs(chip, 8) == -errno.EBUSY
    assert kernel.request_outputs(chip, 54) == -errno.EINVAL
    assert kernel.ioctl(lines, GPIO_V2_SET_VALUES, struct.pack("QQ", 3, 2)) == 0
    assert kernel.board.events()[-1][1:] == ("gpio", ["25=1"])
    kernel.call("close", lines)
    assert kernel.request_outputs(chip, 25) >= 0


def decode(folder, wiring, log):
    board = new_board(folder)
    board.log.write_text(log.replace("; ", "\n") + "\n")
    return board.decode(wiring)


def parallel_log(bus, *calls):
    """All lines idle, with AF on the data lines."""
    idle = "22=1 23=1" if bus == "8080" else "22=0 23=0"
    return "; ".join([f"request 24=0 17=0 {idle} 5=1 6=1 12=1 13=1 16=0 19=1 20=0 21=1", *calls])


@pytest.mark.parametrize("model, bus, log", [
    (GRAY, "spi-3wire", "spi 0 9 1000 ca003f01a00014011101af00"),
    (GRAY, "spi-3wire", "spi 0 8 1000 654fcb85c2e170b85c; "
                        "spi 0 8 1000 0ac72b675804fcb85c; spi 0 8 1000 5045222af2e170b85c"),
    (MONO, "i2c", "i2c 60 80a580af; i2c 61 00ae"),
    (MONO, "8080", parallel_log("8080", "gpio 22=0", "gpio 22=1")),
    (MONO, "6800", parallel_log("6800", "gpio 22=1", "gpio 22=0")),
])
def test_decoder_latches_display_on(folder, model, bus, log):
    (picture,), complaints = decode(folder, Wiring(model, bus, pins=PINS[bus]), log)
    assert picture.getbbox() and not complaints


@pytest.mark.parametrize("bus, log, complaint", [
    ("spi", "spi 0 8 1000 af", "D/C is not driven"),
    ("spi", "gpio 24=0 25=0; spi 0 8 1000 af", "/RES is low"),
    ("spi", "spi-mode 0 1", "rising edge"),
    ("spi", "spi 0 8 1000 a", "malformed"),
    ("spi-3wire", "spi 0 8 1000 5700", "middle of a 9-bit word"),
    ("i2c", "i2c 60 af00", "control byte"),
    ("8080", parallel_log("8080", "gpio 22=0", "gpio 22=1 5=0"), "together with the latching"),
    ("8080", parallel_log("8080", "gpio 22=0", "gpio 17=1"), "/CS rises"),
    ("6800", parallel_log("6800", "gpio 22=1", "gpio 22=0 24=1"), "together with the latching"),
    ("6800", parallel_log("6800", "gpio 22=1 23=1", "gpio 22=0"), "asks for a read"),
])
def test_decoder_complains(folder, bus, log, complaint):
    (_, text), = decode(folder, Wiring(GRAY, bus, pins=PINS[bus]), log).complaints
    assert complaint in text
