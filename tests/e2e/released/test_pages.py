"""Page files of 1.1 give the pictures that 1.1 drew. Never record them again.

Between them the files use every widget and key. NAME.png holds the picture of NAME.conf on a
one-bit, a grey and a colour panel, side by side.
"""

import contextlib
import shutil
import subprocess

import pytest
from PIL import Image, ImageChops

from support.harness import OLED_PAGES, ROOT, wait_for

RECORDED = ROOT / "tests/e2e/version1.1/pages"
# Each model's part of a recorded picture.
MODELS = {"ssd1306-128x64": (0, 0, 128, 64), "nhd-25664": (132, 0, 388, 64),
          "nhd-0.95-9664": (392, 0, 488, 64)}
OPTIONS = {"start": ["--on", "start"]}
# Where a defect of 1.1 has been corrected since. All the other pixels must stay as they were.
CORRECTED = {"graph-caption": (6, 5, 11, 7)}  # a small bold n is one row taller


@contextlib.contextmanager
def showing(daemon, name):
    # From a fresh copy, since a file in an old checkout would be stale.
    copy = shutil.copytree(RECORDED, daemon.folder / "pages", copy_function=shutil.copyfile)
    command = [OLED_PAGES, *OPTIONS.get(name, []), copy / f"{name}.conf"]
    with subprocess.Popen(command, env=daemon.env) as process:
        try:
            yield
        finally:
            process.terminate()
    assert process.returncode == 0


def wait_for_picture(daemon, model, name):
    with Image.open(RECORDED / f"{name}.png") as sheet:
        wanted = sheet.convert("RGB").crop(MODELS[model])
    assert wanted.getbbox()
    wait_for(lambda: ImageChops.difference(daemon.screenshot(), wanted).getbbox()
             == CORRECTED.get(name), f"{name}.png", 20)


@pytest.fixture(params=MODELS)
def model(request):
    return request.param


@pytest.fixture
def daemon(start_daemon, model):
    return start_daemon(panels={"front": f"[panel]\nmodel = {model}\n"})


@pytest.mark.parametrize("name", sorted(file.stem for file in RECORDED.glob("*.conf")))
def test_a_page_keeps_its_picture(daemon, model, name):
    with showing(daemon, name):
        wait_for_picture(daemon, model, name)


def test_keys_turn_to_the_same_pages(daemon, model):
    with showing(daemon, "choice"):
        wait_for_picture(daemon, model, "choice")
        daemon.ctl("press", "select")
        wait_for_picture(daemon, model, "choice-second")
        daemon.ctl("press", "back")
        wait_for_picture(daemon, model, "choice")
