"""The command line, and running the program as Python itself would."""

from __future__ import annotations

import argparse
import builtins
import os
import re
import runpy
import sys
from importlib.machinery import SourceFileLoader
from types import ModuleType, TracebackType

from . import _own_driver, _settings

# For another interpreter, which must see this package and nothing else of this one's.
_START = """\
import importlib.util as util, sys
spec = util.spec_from_file_location("oledd", sys.argv.pop(1))
sys.modules["oledd"] = util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["oledd"])
from oledd.run._main import main
main(choose_python=False)
"""


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="oled-run", allow_abbrev=False, usage="%(prog)s [OPTION]... SCRIPT [ARGUMENT]...",
        description="Runs a program written for the display libraries of luma, Adafruit or "
                    "Pimoroni unchanged, drawing through oledd. See oled-run(1).")
    parser.add_argument("-p", "--panel", metavar="NAME", action="append", default=[],
                        help="the panel, once for each display of the program; default: the first")
    parser.add_argument("--socket", metavar="PATH", help="the daemon's socket")
    parser.add_argument("--no-wake", action="store_true",
                        help="let the panel dim and sleep while the program draws")
    parser.add_argument("--python", metavar="PATH",
                        help="the interpreter, such as that of a virtual environment")
    parser.add_argument("-m", dest="module", action="store_true",
                        help="SCRIPT is the name of a module")
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.command[:1] == ["--"]:
        del options.command[0]
    if not options.command:
        parser.error("name the script to run")
    script = options.command[0]
    if re.fullmatch(r"python[\d.]*", os.path.basename(script)) and not os.path.isdir(script):
        parser.error(f"leave out {script}, or give it as --python {script}")
    return options


def _fail(message: str, status: int) -> None:
    print(f"oled-run: {message}", file=sys.stderr)
    sys.exit(status)


def _environment_python(script: str) -> str | None:
    """The interpreter of the virtual environment in the script's #! line, or of the active one."""
    folders = [os.environ.get("VIRTUAL_ENV")]
    if os.path.isfile(script) and os.access(script, os.R_OK):
        with open(script, "rb") as file:
            if match := re.match(rb"#! *(/\S+)/bin/python[\d.]*\s", file.readline(4096)):
                folders.insert(0, os.fsdecode(match[1]))
    for folder in filter(None, folders):
        if os.path.exists(os.path.join(folder, "pyvenv.cfg")):
            return os.path.join(folder, "bin", "python")
    return None


def _restart_in(python: str) -> None:
    try:
        os.execvp(python, [python, "-c", _START, str(sys.modules["oledd"].__file__), *sys.argv[1:]])
    except OSError as error:
        _fail(f"cannot run {python!r}: {error.strerror}", 127)


def _hide_own_frames(traceback: TracebackType | None) -> None:
    """Python reports the exception and picks the exit status; the report starts at the program."""
    while traceback and traceback.tb_frame.f_globals.get("__name__") in (__name__, "runpy"):
        traceback = traceback.tb_next
    report = sys.excepthook

    def report_and_explain(kind: type[BaseException], error: BaseException, _: object) -> None:
        report(kind, error.with_traceback(traceback), traceback)
        _own_driver.explain(error)

    sys.excepthook = report_and_explain


def _search_first(folder: str) -> None:
    # Python has put oled-run's own folder there, unless it was told to add none.
    if not getattr(sys.flags, "safe_path", sys.flags.isolated):
        sys.path[0] = folder


def _run_file(script: str) -> None:
    try:
        with open(script, "rb") as file:
            source = file.read()
    except OSError as error:
        return _fail(f"cannot open {script!r}: {error.strerror}", 2)
    _search_first(os.path.dirname(os.path.realpath(script)))
    # runpy would take __main__ away again before the program's threads and exit handlers end.
    path = os.path.abspath(script)
    module = sys.modules["__main__"] = ModuleType("__main__")
    vars(module).update(__file__=path, __cached__=None, __builtins__=builtins,
                        __loader__=SourceFileLoader("__main__", path))
    exec(compile(source, path, "exec", dont_inherit=True), vars(module))


def main(choose_python: bool = True) -> None:
    options = _parse()
    script = options.command[0]
    if choose_python:
        in_environment = sys.prefix != sys.base_prefix
        if python := options.python or not in_environment and _environment_python(script):
            _restart_in(python)

    _settings.apply_and_pass_on(options.socket, options.panel, not options.no_wake)
    sys.argv[:] = options.command
    try:
        if options.module:
            _search_first(os.getcwd())
            runpy.run_module(script, run_name="__main__", alter_sys=True)
        elif os.path.isdir(script):
            _search_first(os.path.abspath(script))
            runpy.run_path(script, run_name="__main__")
        else:
            _run_file(script)
    except BaseException as error:
        _hide_own_frames(error.__traceback__)
        raise
