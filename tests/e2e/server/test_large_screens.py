"""Screens whose picture takes several messages."""

import errno
import struct

import pytest
from PIL import Image

from support.framebuffer import XRGB, Framebuffer, framebuffer_file
from support.raw import DONE, ITEM, MAGIC, SHOWN, WHITE, Client, Refused, message
from support.wire import assert_same, noise

LCD = "st7789-320x240"
RGB = 1


@pytest.fixture
def largest(start_daemon, board):
    """2048 pixels is the longest side, and this is the largest area too."""
    Framebuffer(board, width=2048, height=512, **XRGB)
    daemon = start_daemon(panels={"p": framebuffer_file()}, env=board.env)
    Client(daemon).call("wait-shown", "")
    return daemon


def ask_for_strips(daemon, count=1):
    client = Client(daemon, hello=False)
    client.call("hello", MAGIC, 3)
    client.socket.sendall(message("screenshot-strips", "", 0, serial=9) * count)
    return client


def read_strips(client, first=None):
    strips = [first or client.receive()]
    while strips[-1].kind == ITEM:
        strips.append(client.receive())
    assert strips[-1].kind == DONE
    [size] = {struct.unpack_from("<ii", strip.body) for strip in strips}
    assert all(len(strip.body[12:]) % (3 * size[0]) == 0 for strip in strips)
    return Image.frombytes("RGB", size, b"".join(strip.body[12:] for strip in strips))


def test_a_client_of_an_older_version_draws_all_of_it_but_gets_no_screenshot(start_daemon):
    daemon, picture = start_daemon(LCD), noise(LCD)
    old = Client(daemon)
    old.call("create-layer", 1, "", "", 0, 0, 0, 0, 0)
    for y in 0, 120:
        old.send("blit", 1, 0, y, 320, 120, RGB, picture.crop((0, y, 320, y + 120)).tobytes())
    old.call("commit", 1, SHOWN)
    with pytest.raises(Refused, match="320x240 needs liboled 1.2") as refusal:
        old.screenshot()
    assert refusal.value.code == errno.EMSGSIZE
    assert_same(read_strips(ask_for_strips(daemon)), picture)
    assert_same(daemon.screenshot(), picture)


def test_the_largest_screen_is_streamed_kept_and_read_back(largest):
    picture = noise(LCD, size=(2048, 512))
    largest.ctl("stream", "--format", "rgb24", input=picture.tobytes())
    largest.stop()
    largest.start()
    Client(largest).call("wait-shown", "")
    assert_same(read_strips(ask_for_strips(largest)), picture)


def test_all_strips_show_one_moment(largest):
    artist = Client(largest)
    artist.fill(1, WHITE)
    viewer = ask_for_strips(largest, count=2)
    first = viewer.receive()
    artist.repaint(1, 0xFF0000)
    assert read_strips(viewer, first).getcolors() == [(2048 * 512, (255, 255, 255))]
    # The second was not taken while the first lay unread.
    assert read_strips(viewer).getcolors() == [(2048 * 512, (255, 0, 0))]


def test_unread_screenshots_count_as_the_users_memory(largest):
    artist = Client(largest)
    for layer in range(1, 16):  # all but 4 MiB
        artist.call("create-layer", layer, "", "", 0, 0, 0, 0, 0)
    slow = ask_for_strips(largest)
    first = slow.receive()
    with pytest.raises(Refused, match="limit of .* memory"):
        artist.call("screenshot-strips", "", 0)
    read_strips(slow, first)
    assert read_strips(ask_for_strips(largest)).size == (2048, 512)
