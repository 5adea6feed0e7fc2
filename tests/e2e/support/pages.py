"""What the tests of oled-pages share."""

import contextlib
import signal
import subprocess

from PIL import Image

from support.harness import DEADLINE, OLED_PAGES, run, wait_for

RED, LIME, BLUE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
WHITE = (255, 255, 255)


def plain(color, *keys):
    """A page of one colour."""
    return "\n".join(["[page]", f"background = {color}", *keys, "[text]", "value =", ""])


def shows(daemon, color, at=(0, 0)):
    wait_for(lambda: daemon.screenshot().getpixel(at) == color, f"{color} at {at}")


@contextlib.contextmanager
def running(daemon, folder, text, operand="a.conf"):
    """Runs oled-pages with `text` in folder/a.conf. It logs to folder/log."""
    folder.mkdir(exist_ok=True)
    (folder / "a.conf").write_text(text)
    with (folder / "log").open("w") as log:
        process = subprocess.Popen([OLED_PAGES, folder / operand], env=daemon.env, stderr=log)
    try:
        yield process
    finally:
        process.terminate()
        assert process.wait(DEADLINE) == 0, (folder / "log").read_text()


def logs(folder, text):
    wait_for(lambda: text in (folder / "log").read_text(), text)


def reload(process, folder):
    before = (folder / "log").read_text().count("reloaded")
    process.send_signal(signal.SIGHUP)
    wait_for(lambda: (folder / "log").read_text().count("reloaded") > before, "the reload")


def preview(folder, *arguments):
    """The picture of --preview, and its warnings."""
    warnings = run(OLED_PAGES, "--preview", folder / "preview.png", *arguments).stderr
    with Image.open(folder / "preview.png") as picture:
        return picture.convert("RGB"), warnings
