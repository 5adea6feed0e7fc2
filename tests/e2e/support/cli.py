"""What the tests of oledctl share."""

import contextlib
import os
import subprocess

from support.harness import DEADLINE, OLEDCTL

# GCC 12's LeakSanitizer misjudges the thread-local storage of a library that is loaded late,
# as libjpeg is, and crashes at exit.
os.environ["ASAN_OPTIONS"] = "intercept_tls_get_addr=0:" + os.environ.get("ASAN_OPTIONS", "")


def lit(picture):
    """The lit pixels, as a set of (x, y)."""
    return {(i % picture.width, i // picture.width)
            for i, pixel in enumerate(picture.getdata()) if any(pixel)}


def shown(daemon, *args, **options):
    """The panel after a drawing command."""
    daemon.ctl(*args, **options)
    return daemon.screenshot(panel=options.get("panel"))


@contextlib.contextmanager
def running(daemon, *args, **options):
    """oledctl in the background, with an unbuffered pipe to it unless `options` say otherwise."""
    options = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE, "env": daemon.env, **options}
    with subprocess.Popen([OLEDCTL, *args], bufsize=0, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def finish(process):
    """Ends its input, and returns its exit status and messages."""
    _, errors = process.communicate(timeout=DEADLINE)
    return process.returncode, errors.decode()
