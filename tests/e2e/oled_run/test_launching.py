"""oled-run runs a program as Python would."""

import signal
import sys

import pytest

from support.binding import import_oled
from support.harness import run
from support.programs import OLED_RUN, environment, lit, oled_run, running, write

oled = import_oled()

DOT = """
import adafruit_ssd1306
display = adafruit_ssd1306.SSD1306_I2C(128, 64, None)
display.pixel(1, 2, 1)
display.show()
"""


@pytest.mark.parametrize("source", [
    "import sys; print(sys.argv, sys.path[0], __name__, __file__, input()); sys.exit(7)",
    "def fail():\n    raise KeyError('x')\nfail()",
    "print(",
    "import sys; sys.exit('message')",
    "import signal; signal.raise_signal(signal.SIGINT)",
    "import signal; signal.raise_signal(signal.SIGTERM)",
    "import sys; sys.excepthook = lambda *a: print(a[2].tb_lineno); 1 / 0",
    "import atexit, pickle\nclass A: pass\natexit.register(lambda: print(pickle.dumps(A())))",
    "# coding: latin-1\ndef f(a: int): pass\nprint(f.__annotations__, len('é'))",
])
def test_output_and_status_are_pythons_own(daemon, source):
    arguments, options = ["--panel", "--", "-h", "a b"], dict(status=None, input="in\n")
    ours = oled_run(daemon, source, *arguments, **options)
    plain = run(sys.executable, daemon.folder / "main.py", *arguments, **options)
    assert (ours.returncode, ours.stdout, ours.stderr) == (
        plain.returncode, plain.stdout, plain.stderr)


def test_modules_folders_and_a_projects_own_names(daemon):
    write(daemon.folder, {
        "app/__main__.py": DOT + "import oled, board, sys; print(oled.A, board.A, sys.argv[1])",
        "app/oled.py": "A = 1", "app/board.py": "A = 2", "oled.py": "A = 3", "board.py": "A = 4"})
    options = dict(cwd=daemon.folder, env=environment(daemon))
    assert run(*OLED_RUN, "app", "x", **options).stdout == "1 2 x\n"
    assert run(sys.executable, "-m", "oledd.run", "-m", "app", "y", **options).stdout == "3 4 y\n"


def test_mistakes_are_named(daemon):
    env = environment(daemon)
    assert "'absent.py': No such file" in run(*OLED_RUN, "absent.py", env=env, status=2).stderr
    assert "name the script" in run(*OLED_RUN, env=env, status=2).stderr
    assert "/absent" in oled_run(daemon, "", options=["--python", "/absent"], status=127).stderr
    quiet = "try:" + DOT.replace("\n", "\n ") + "\nexcept Exception: pass"
    assert "nowhere" in oled_run(daemon, quiet, options=["--panel", "nowhere"]).stderr
    assert "absent" in oled_run(daemon, quiet, options=["--socket", "absent"]).stderr


def test_a_smaller_display_is_centred_and_a_larger_refused(start_daemon):
    daemon = start_daemon("ssd1306-128x32", "nhd-25664")
    error = oled_run(daemon, DOT, options=["--panel", "ssd1306-128x32"], status=1).stderr
    assert "128x64 does not fit ssd1306-128x32, which is 128x32" in error
    oled_run(daemon, DOT, options=["--panel", "nhd-25664", "--no-wake"])
    assert lit(daemon.screenshot(panel="nhd-25664")) == {(65, 2)}
    with oled.connect(daemon.socket) as display:
        assert [layer.wake for layer in display.layers("nhd-25664")] == [False]


def test_a_signal_handler_can_draw_while_the_loop_does(daemon):
    oled_run(daemon, DOT + """
import signal, sys
def stop(*_):
    display.fill(0); display.pixel(3, 3, 1); display.show(); sys.exit(3)
signal.signal(signal.SIGALRM, stop)
signal.setitimer(signal.ITIMER_REAL, 0.1)
while True:
    display.scroll(1, 0); display.show()""", status=3)
    assert lit(daemon.screenshot()) == {(67, 3)}


def test_a_forked_child_and_a_program_that_opens_the_display_again_and_again(daemon):
    with running(daemon, "import os\nall = []\nfor _ in range(5):" + DOT.replace("\n", "\n ") + """
 all.append(display)
if not os.fork():
    display.pixel(2, 2, 1); display.show(); os._exit(0)
assert os.wait()[1] == 0
assert len(os.listdir('/proc/self/fd')) < 7""") as program:
        assert lit(daemon.screenshot()) == {(65, 2), (66, 2)}
        program.send_signal(signal.SIGKILL)


def test_the_program_runs_in_its_virtual_environment(daemon):
    venv = daemon.folder / "venv"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    source = DOT + "import sys; print(sys.prefix, sys.argv[1:])"
    for first_line, how in [
        ("", dict(options=["--python", venv / "bin/python"])),
        ("", dict(env={"VIRTUAL_ENV": str(venv)})),
        (f"#!{venv}/bin/python3", {}),
    ]:
        how["env"] = {**how.get("env", {}), "PYTHONPATH": ""}
        assert oled_run(daemon, first_line + source, "a", **how).stdout == f"{venv} ['a']\n"
    assert lit(daemon.screenshot()) == {(65, 2)}
