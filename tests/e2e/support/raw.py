"""A client written from docs/protocol.md alone, which can also say what liboled never would."""

import os
import socket
import struct
from collections import namedtuple

from PIL import Image

from support.harness import DEADLINE

DONE, ITEM, ERROR, EVENT = 1, 2, 3, 4
KEPT, NO_WAKE = 1, 2
SHOWN, QUEUE = 1, 2
WHITE, TRANSPARENT = 0xFFFFFF, 0xFF000000
MAGIC = 0x44454C4F

OPCODES = {name: first + i for first, names in {
    1: "hello sync get-panel list-panels list-models list-fonts list-layers measure-text "
       "screenshot read-font-rom wait-shown watch list-keys screenshot-strips",
    20: "set-contrast set-invert set-power command press",
    30: "create-layer open-layer close-layer remove-layers commit discard restore-layer",
    40: "move set-z set-opacity set-hidden set-timeout set-antialias",
    50: "clear pixel line rectangle circle arc polygon blit text scroll-text polyline",
}.items() for i, name in enumerate(names.split())}

Answer = namedtuple("Answer", "opcode kind serial body")


class Refused(Exception):
    def __init__(self, body):
        self.code, self.layer, size = struct.unpack_from("<III", body)
        self.message = body[12:11 + size].decode()
        super().__init__(self.code, self.message)


def field(value):
    if isinstance(value, int):
        return struct.pack("<I", value & 0xFFFFFFFF)
    if isinstance(value, str):
        value = value.encode(errors="surrogateescape") + b"\0"
    return struct.pack("<I", len(value)) + value


def message(name, *fields, serial=0):
    body = b"".join(map(field, fields))
    return struct.pack("<IHHI", 12 + len(body), OPCODES.get(name, name), 0, serial) + body


def text(words, size=12, font="", flags=0):
    return words, font, "", size, 0, 0, flags


class Client:
    """With `uid`, which needs root, the daemon sees that user."""

    def __init__(self, daemon, hello=True, uid=None):
        self.socket = socket.socket(socket.AF_UNIX)
        self.serial = 0
        if uid is not None:
            daemon.socket.chmod(0o666)
            os.seteuid(uid)
        try:
            self.socket.connect(str(daemon.socket))
        finally:
            if uid is not None:
                os.seteuid(0)
        self.socket.settimeout(DEADLINE)
        self.reader = self.socket.makefile("rb")
        if hello:
            self.call("hello", MAGIC, 1)

    def close(self):
        self.reader.close()
        self.socket.close()

    def send(self, name, *fields, serial=0):
        self.socket.sendall(message(name, *fields, serial=serial))

    def receive(self):
        """None once the daemon has hung up."""
        try:
            header = self.reader.read(12)
        except ConnectionResetError:
            return None
        if not header:
            return None
        size, *rest = struct.unpack("<IHHI", header)
        return Answer(*rest, self.reader.read(size - 12))

    def call(self, name, *fields):
        """The body of `done`, or of each item. Raises the first error, once the call is over."""
        self.serial += 1
        self.send(name, *fields, serial=self.serial)
        items, errors = [], []
        while True:
            answer = self.receive()
            assert answer, "the daemon hung up"
            if answer.kind == ERROR:
                errors.append(Refused(answer.body))
            if answer.kind == ITEM:
                items.append(answer.body)
            elif answer.serial == self.serial:
                break
        if errors:
            raise errors[0]
        return items if str(name).startswith("list-") else answer.body

    def fill(self, layer, color, rect=(0, 0, 0, 0), name="", flags=0, panel=""):
        """Makes a layer of one colour, and waits until it shows."""
        self.call("create-layer", layer, panel, name, *rect, flags | (KEPT if name else 0))
        self.repaint(layer, color)

    def repaint(self, layer, color):
        self.send("clear", layer, 0, 0, 2048, 2048, color)
        self.call("commit", layer, SHOWN)

    def screenshot(self, panel=""):
        self.call("wait-shown", panel)
        body = self.call("screenshot", panel, 0)
        return Image.frombytes("RGB", struct.unpack_from("<ii", body), body[12:])

    def gray(self, x=0, y=0, panel=""):
        return self.screenshot(panel).getpixel((x, y))[1]
