"""Small Python programs, run as a user would run them."""

import contextlib
import os
import subprocess
import sys
import textwrap

from support.binding import ENVIRONMENT
from support.harness import DEADLINE, ROOT, run

OLED_RUN = [sys.executable, ROOT / "client/python/oled-run"]
WAIT = "\nprint('ready', flush=True); import sys; sys.stdin.read()\n"


def write(folder, files):
    for name, source in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(textwrap.dedent(source))


def environment(daemon, **more):
    variables = {**daemon.env, **ENVIRONMENT}
    variables.pop("VIRTUAL_ENV", None)
    return {**variables, **more}


def oled_run(daemon, source, *arguments, options=(), env=None, **run_options):
    write(daemon.folder, {"main.py": source})
    return run(*OLED_RUN, *options, daemon.folder / "main.py", *arguments,
               env=environment(daemon, **env or {}), **run_options)


@contextlib.contextmanager
def running(daemon, source, command=OLED_RUN):
    """The program once it has run `source`, waiting for the end of its input."""
    write(daemon.folder, {"main.py": textwrap.dedent(source) + WAIT})
    with subprocess.Popen([*command, daemon.folder / "main.py"], env=environment(daemon),
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline() == b"ready\n"
            yield process
            process.stdin.close()
            process.wait(DEADLINE)
        finally:
            process.kill()


def lit(picture):
    """The places of the pixels that are not black."""
    return {(at % picture.width, at // picture.width)
            for at, value in enumerate(picture.convert("L").tobytes()) if value}


def as_ordinary_user():
    """A program's line that gives up root, once it has imported all that it needs."""
    return "import os; os.setuid(65534)" if os.getuid() == 0 else "pass"
