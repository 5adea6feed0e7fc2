"""The Python module against the real daemon."""

import concurrent.futures
import errno
import gc
import io
import os
import re
import select
import sys

import pytest
from PIL import Image, ImageOps

from support.binding import ENVIRONMENT, import_oled
from support.harness import DEADLINE, ROOT, run, wait_for

oled = import_oled()
BLACK, WHITE = (0, 0, 0), (255, 255, 255)
COLOR_PANEL = "nhd-0.95-9664"


@pytest.fixture
def daemon(start_daemon):
    return start_daemon("nhd-25664", COLOR_PANEL)


@pytest.fixture
def display(daemon):
    with oled.connect(daemon.socket) as connection:
        yield connection


@pytest.fixture
def layer(display):
    return display.layer()


def glass(display, panel=None):
    display.wait_shown(panel)
    return display.screenshot(panel).image()


def python(daemon, source):
    return run(sys.executable, "-c", source, env={**daemon.env, **ENVIRONMENT})


def test_the_default_style_is_that_of_oledctl(daemon, display, layer):
    with layer:
        layer.text("Hello, world")
        layer.commit()
        ours = glass(display)
    assert glass(display).getbbox() is None
    daemon.ctl("text", "Hello, world")
    assert ours.getbbox() and ours.tobytes() == daemon.screenshot().tobytes()


def test_shapes_land_where_they_are_asked_for(display, layer):
    layer.set_antialias(False)
    for draw, bounds in [
        (lambda: layer.pixel(3, 4.9), (3, 4, 4, 5)),
        (lambda: layer.line(1, 2, 30, 9), (1, 2, 31, 10)),
        (lambda: layer.rectangle(5, 6, 20, 10, radius=3), (5, 6, 25, 16)),
        (lambda: layer.circle(40, 30, 10, fill=True), (30, 20, 51, 41)),
        (lambda: layer.polygon([(2, 3), (12, 3), (12, 9), (2, 9)]), (2, 3, 13, 10)),
        (lambda: layer.polyline(enumerate([9, 3, 7.5])), (0, 3, 3, 10)),
        (lambda: layer.clear((7, 8, 9, 10), color="white"), (7, 8, 16, 18)),
        (lambda: layer.blit(bytearray([255] * 5), (1, 1, 2, 2), stride=3), (1, 1, 3, 3)),
        (lambda: layer.image(Image.new("1", (9000, 9), 1), -5, -4), (0, 0, 256, 5)),
    ]:
        layer.clear()
        draw()
        layer.commit()
        assert glass(display).getbbox() == bounds


def test_the_fields_of_a_style_may_be_given_directly(display, layer):
    def picture(draw, *style, **fields):
        layer.clear()
        draw("Hi", None, *style, **fields)
        layer.commit()
        return glass(display).tobytes()

    style = oled.Style(size=12, align="left", font=":bold")
    for draw in layer.text, layer.scroll_text:
        assert picture(draw, size=12, align="left", font=":bold") == picture(draw, style)
        assert picture(draw, oled.Style(size=30, font=":bold"), size=12, align="left") == picture(
            draw, style) != picture(draw)
    assert display.measure("Hi", size=12) == display.measure("Hi", oled.Style(size=12))
    with pytest.raises(TypeError, match="sise"):
        layer.text("Hi", sise=12)


def test_a_filled_arc_is_a_pie_slice(display, layer):
    layer.arc(30, 30, 20, 0, 90, fill=True)
    layer.commit()
    picture = glass(display)
    assert [picture.getpixel(p) for p in [(36, 36), (24, 36), (36, 24)]] == [WHITE, BLACK, BLACK]


def test_colours_can_be_written_in_several_ways(display):
    ways = [0xff00ff, "#f0f", "#FF00FF", "#ff00ffff", "Magenta", (255, 0, 255), [255, 0, 255, 255]]
    layer = display.layer(panel=COLOR_PANEL)
    for x, color in enumerate([*ways, (255, 0, 255, 0)]):
        layer.pixel(x, 0, color=color)
    layer.commit()
    row = list(glass(display, COLOR_PANEL).getdata())[:len(ways) + 1]
    assert row == [(255, 0, 255)] * len(ways) + [BLACK]


def ramp():
    """The panel's sixteen greys."""
    return Image.frombytes("L", (256, 64), bytes(x // 16 * 17 for x in range(256)) * 64)


def ramp_in(mode):
    if mode.startswith("I;16"):
        return Image.frombytes(mode, (256, 64), bytes(v for v in ramp().tobytes() for _ in "ab"))
    return ramp().convert({"La": "LA", "RGBa": "RGBA", "PA": "P", "HSV": "RGB"}.get(mode, "L")) \
        .convert(mode)


def test_show_takes_every_mode(display, layer):
    for mode in "L LA La P PA RGB RGBA RGBa RGBX CMYK YCbCr HSV I F I;16 I;16L I;16B".split():
        layer.show(ramp_in(mode))
        assert glass(display) == ramp().convert("RGB"), mode
    layer.show(ramp().convert("1"))
    assert glass(display) == ramp().convert("1").convert("RGB")
    layer.show(Image.new("LAB", layer.size, (255, 0, 0)))
    assert glass(display).convert("L").getextrema()[0] > 0


def test_show_scales_a_dark_16_bit_file_like_a_bright_one(display, layer):
    file = io.BytesIO()
    Image.new("I;16", layer.size, 255).save(file, "PNG")
    layer.show(Image.open(file))
    assert glass(display).getbbox() is None


def test_show_centres_shrinks_and_replaces(display, layer):
    layer.show(Image.new("L", (4000, 4000), 255))
    assert glass(display).getbbox() == (96, 0, 160, 64)
    layer.show(Image.new("L", (10, 4), 255))
    assert glass(display).getbbox() == (123, 30, 133, 34)


def test_show_keeps_transparency(display, layer):
    layer.show(Image.new("L", layer.size, 255))
    icon = Image.new("P", layer.size, 0)
    icon.putpalette([0, 0, 0, 0, 0, 0])
    icon.paste(1, (10, 10, 20, 20))
    icon.info["transparency"] = 0
    display.layer(z=1).show(icon)
    assert ImageOps.invert(glass(display)).getbbox() == (10, 10, 20, 20)


def test_text_follows_its_style_and_its_measure(display, layer):
    style = oled.Style(size=16, align="right", valign="bottom", antialias=False)
    metrics = display.measure("Hello", style)
    layer.text("Hello", None, style)
    layer.commit()
    left, top, right, _ = glass(display).getbbox()
    assert (metrics.size, metrics.lines, metrics.truncated) == (16, 1, False)
    assert 256 - metrics.width <= left < right and top >= 64 - metrics.height
    assert {color for _, color in glass(display).getcolors()} == {BLACK, WHITE}
    assert display.measure("שלום").right_to_left is True


def test_characters_that_c_cannot_take_show_as_replacements(display):
    assert display.measure("a\0b\udcffc") == display.measure("a\ufffdb\ufffdc")


def test_long_text_scrolls(display, layer):
    layer.scroll_text("A long line " * 9, (0, 0, 100, 20), mode="bounce", speed=200, pause=0)
    layer.commit()
    first = glass(display)
    assert display.layers()[0].scrolling == 1
    wait_for(lambda: display.screenshot().image() != first)


def test_layer_settings_show_in_the_list(display):
    layer = display.layer((1, 2, 30, 40), name="box", z=3, kept=True, wake=False, timeout=600)
    layer.move(5, 6)
    layer.set_opacity(100)
    layer.set_hidden(True)
    layer.commit()
    layer.move(9, 9)
    layer.discard()
    info, = display.layers()
    assert layer.rect == (5, 6, 30, 40) and 500 < info.time_left <= 600
    assert info == oled.LayerInfo(
        name="box", panel="nhd-25664", rect=layer.rect, z=3, opacity=100, uid=os.getuid(),
        kept=True, wake=False, hidden=True, time_left=info.time_left, scrolling=0)


def test_a_kept_layer_survives_its_connection(daemon, display):
    with oled.connect(daemon.socket) as other:
        other.layer((8, 8, 4, 4), name="mark", kept=True).show(Image.new("1", (4, 4), 1))
    assert glass(display).getbbox() == (8, 8, 12, 12)
    assert display.open_layer("mark").rect == (8, 8, 4, 4)
    assert display.remove_layers() == 1
    assert glass(display).getbbox() is None


def test_a_forgotten_connection_is_closed(daemon, display):
    oled.connect(daemon.socket).layer().commit()
    gc.collect()
    wait_for(lambda: display.layers() == [])


def test_lists_and_controls(daemon, display):
    display.set_contrast(42)
    display.set_invert(True)
    display.set_power("dim")
    grey, color = display.panels()
    assert (grey.contrast, grey.inverted, grey.power, grey.state) == (42, True, "dim", "ok")
    assert (color.name, color.width, color.depth, color.virtual) == (COLOR_PANEL, 96, 16, True)
    assert display.panel(COLOR_PANEL).model == COLOR_PANEL
    assert "i2c" in next(m for m in display.models() if m.name == "nhd-2.23-12832").buses
    assert "scalable" in {font.kind for font in display.fonts()}
    assert display.socket_path == str(daemon.socket)


def test_the_font_rom_reads_back(start_daemon, folder):
    dump = bytearray(range(256)) * 4096
    dump[0xc0:0xd0] = bytes.fromhex("3649494936000000064949291e000000")  # what the probe looks for
    (folder / "rom").write_bytes(dump)
    daemon = start_daemon(panels={"p": "[panel]\nmodel = nhd-2.8-25664um\n[bus]\ntype = virtual\n"
                                       f"[font-rom]\nfile = {folder}/rom\n"})
    with oled.connect(daemon.socket) as display:
        assert display.read_font_rom(0x1234, 5) == dump[0x1234:0x1239]
        assert display.read_font_rom(0xf0000) == dump[0xf0000:]


def test_events_come_through_select(display, layer):
    display.screenshot()
    display.watch()
    layer.pixel(0, 0)
    layer.commit(block=False)
    events = set(display.events())
    while len(events) < 2:
        assert select.select([display], [], [], DEADLINE)[0]
        events.update(display.events())
    assert events == {("shown", layer), ("changed", None)}


def test_threads_may_share_a_connection(display):
    def draw(row):
        layer = display.layer((0, row, 256, 1))
        for x in range(256):
            layer.pixel(x, 0)
            layer.commit(shown=False)

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        list(pool.map(draw, range(4)))
    assert sorted(glass(display).getcolors()) == [(4 * 256, WHITE), (60 * 256, BLACK)]


def test_refusals_name_their_cause(display, layer):
    with pytest.raises(oled.Error, match="nowhere"):
        display.layer(panel="nowhere")
    with pytest.raises(oled.Error, match="nothing") as caught:
        display.open_layer("nothing")
    assert caught.value.errno == errno.ENOENT
    layer.text("x", style=oled.Style(font="No Such Font"))
    with pytest.raises(oled.Error, match="No Such Font"):
        layer.commit()


def test_a_faulty_panel_has_its_own_exception(start_daemon, folder):
    daemon = start_daemon(panels={"p": "[panel]\nmodel = nhd-2.23-12832\n"
                                       f"[bus]\ntype = i2c\ndevice = {folder}/absent\n"})
    with oled.connect(daemon.socket) as display, pytest.raises(oled.PanelFault, match="absent"):
        display.layer().show(Image.new("1", (4, 4), 1))


def test_what_c_would_misread_is_refused(display, layer):
    for mistake in [
        lambda: layer.pixel(2**32 + 1, 0),
        lambda: layer.pixel(float("nan"), 0),
        lambda: layer.pixel(0, 0, color=(256, 0, 0)),
        lambda: layer.pixel(0, 0, color="mauve"),
        lambda: layer.clear((1, 2, 3)),
        lambda: layer.blit(b"short"),
        lambda: layer.blit(bytes(11), (0, 0, 2, 2), stride=10),
        lambda: layer.text("x", style=oled.Style(align="middle")),
        lambda: layer.set_timeout(-1),
        lambda: display.layer(name="a\0b"),
        lambda: display.read_font_rom(-1),
    ]:
        with pytest.raises(ValueError):
            mistake()


def test_closed_objects_refuse_and_close_again(display, layer):
    display.close()
    for use in [layer.commit, lambda: layer.rect, display.sync, display.reconnect]:
        with pytest.raises(ValueError, match="closed"):
            use()
    layer.close()


def test_a_program_carries_on_after_a_restart(daemon, display):
    layer = display.layer((10, 10, 5, 5))
    daemon.stop()
    with pytest.raises(oled.NotConnected):
        layer.commit()
    with pytest.raises(oled.NotConnected, match=str(daemon.socket)):
        display.reconnect()
    daemon.start()
    display.reconnect()
    layer.clear(color="white")
    layer.commit()
    assert glass(display).getbbox() == (10, 10, 15, 15)


def test_pillow_is_optional(daemon):
    python(daemon, "import sys; sys.modules['PIL'] = None; import oled\n"
                   "layer = oled.connect().layer(name='a', kept=True)\n"
                   "layer.pixel(1, 1); layer.commit()")
    assert daemon.screenshot().getbbox() == (1, 1, 2, 2)


@pytest.mark.parametrize("index", [0, 1])
def test_the_manuals_programs_draw(daemon, index):
    programs = re.findall("```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    python(daemon, programs[index])
    assert daemon.screenshot().getbbox()
