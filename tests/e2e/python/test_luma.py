"""luma.core draws the same through oledd as on its own dummy device."""

import sys

import pytest
from luma.core import error
from luma.core.device import dummy
from luma.core.render import canvas
from luma.core.virtual import terminal, viewport
from PIL import ImageFont

from support.binding import ENVIRONMENT, import_oled
from support.harness import GLASS_SIZES, run, wait_for

import_oled()
from oled.luma import Device  # noqa: E402


def use_canvas(device):
    with canvas(device) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        draw.ellipse((2, 2, 20, 12), fill="white")
        draw.text((3, 15), "luma", fill="white", font=bitmap_font())


def use_viewport(device):
    view = viewport(device, 400, 200)
    with canvas(view) as draw:
        for y in range(0, 200, 12):
            draw.text((y // 2, y), f"Row {y} of a tall page", fill="white", font=bitmap_font())
    view.set_position((17, 29))


def use_terminal(device):
    term = terminal(device, font=bitmap_font(), animate=False)
    for number in range(9):
        term.println(f"Line {number}")
    term.flush()


def bitmap_font():
    """Its pixels are on or off, so every panel shows them exactly."""
    return getattr(ImageFont, "load_default_imagefont", ImageFont.load_default)()


def expected(use, width, height, **options):
    reference = dummy(width, height, **options)
    use(reference)
    assert reference.image.getbbox()
    return reference.image.convert("RGB").tobytes()


def pixels(daemon):
    return daemon.screenshot().tobytes()


@pytest.mark.parametrize("model", GLASS_SIZES)
def test_canvas_viewport_and_terminal(start_daemon, model):
    daemon = start_daemon(model)
    with Device(socket=daemon.socket) as device:
        assert device.mode == ("1" if model == "nhd-2.23-12832" else "RGB")
        for use in use_canvas, use_viewport, use_terminal:
            use(device)
            assert pixels(daemon) == expected(use, *device.size, mode=device.mode), use


def test_rotation_and_mode_are_lumas(daemon):
    for rotate, mode in enumerate(["1", "RGB", "RGBA", "1"]):
        with Device(socket=daemon.socket, rotate=rotate, mode=mode) as device:
            use_canvas(device)
            assert pixels(daemon) == expected(use_canvas, 256, 64, rotate=rotate, mode=mode)


def test_a_smaller_device_is_centred(daemon):
    with Device(socket=daemon.socket, width=128, height=32) as device:
        use_canvas(device)
        assert daemon.screenshot().getbbox() == (64, 16, 192, 48)


def test_hide_show_and_contrast(daemon):
    with Device(socket=daemon.socket) as device:
        device.hide()
        use_canvas(device)
        assert daemon.screenshot().getbbox() is None
        device.show()
        assert pixels(daemon) == expected(use_canvas, 256, 64)
        device.contrast(17)
        assert daemon.json("status")["contrast"] == 17


def test_the_picture_stays_after_the_program_only_with_persist(daemon):
    def program(persist):
        run(sys.executable, "-c", "import oled.luma; from luma.core.render import canvas\n"
            f"device = oled.luma.Device(); device.persist = {persist}\n"
            "with canvas(device) as draw: draw.point((5, 6), fill='white')",
            env={**daemon.env, **ENVIRONMENT})

    program(persist=True)
    assert daemon.screenshot().getbbox() == (5, 6, 6, 7)
    program(persist=False)
    wait_for(lambda: daemon.screenshot().getbbox() is None)


def test_a_program_rides_out_a_restart(daemon, caplog):
    with Device(socket=daemon.socket) as device:
        daemon.stop()
        use_terminal(device)
        device.contrast(1)
        assert len(caplog.records) == 1
        daemon.start()
        use_canvas(device)
        assert pixels(daemon) == expected(use_canvas, 256, 64)


def test_failures_are_lumas_exceptions(daemon, folder):
    with pytest.raises(error.DeviceNotFoundError, match="absent"):
        Device(socket=folder / "absent")
    with pytest.raises(error.DeviceNotFoundError, match="nowhere"):
        Device("nowhere", socket=daemon.socket)
    with pytest.raises(error.DeviceDisplayModeError, match="256x64"):
        Device(socket=daemon.socket, height=128)
