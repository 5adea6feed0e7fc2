"""oled-run with child processes, several panels and a panel that changes."""

import signal
import subprocess
import sys
import textwrap

import pytest

from support.binding import import_oled
from support.harness import DEADLINE, run
from support.keys import BACKDROP
from support.programs import OLED_RUN, environment, lit, oled_run, write
from support.raw import WHITE, Client

import_oled()

SMALL, LARGE = "ssd1306-128x64", "nhd-25664"
START = """\
from luma.core.interface.serial import i2c, spi
from luma.core.render import canvas
from luma.oled.device import ssd1306

def dot(device, x):
    device.persist = True
    with canvas(device) as draw:
        draw.point((x, 1), fill="white")
"""


def panel_file(model):
    return f"[panel]\nmodel = {model}\n[bus]\ntype = virtual\n"


@pytest.fixture
def drawer():
    """drawer(daemon) starts a program, and gives it and a function that has it run a line."""
    processes = []

    def start(daemon):
        write(daemon.folder, {"main.py": START + textwrap.dedent("""
            import sys
            device = ssd1306(i2c())
            for line in sys.stdin:
                exec(line)
                print(flush=True)""")})
        process = subprocess.Popen(
            [*OLED_RUN, daemon.folder / "main.py"], env=environment(daemon), text=True, bufsize=1,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        processes.append(process)

        def do(line):
            print(line, file=process.stdin)
            assert process.stdout.readline() == "\n"
        return process, do

    yield start
    for process in processes:
        process.kill()
        process.communicate()


@pytest.mark.parametrize("restart", [False, True])
def test_the_picture_stays_centred_when_the_panel_changes(start_daemon, drawer, restart):
    daemon = start_daemon(panels={"a": panel_file(LARGE)})
    _, do = drawer(daemon)
    do("dot(device, 3)")
    for model, x in (SMALL, 3), ("ssd1306-128x32", None), (LARGE, 67):
        daemon.write_panel("a", panel_file(model))
        if restart:
            daemon.stop()
            daemon.start()
        else:
            daemon.reload()
        do("dot(device, 3)")
        assert lit(daemon.screenshot()) == ({(x, 1)} if x else set())


def test_a_smaller_display_hides_all_that_is_around_it(start_daemon):
    daemon = start_daemon(SMALL)
    page = Client(daemon)
    page.fill(1, WHITE, flags=BACKDROP)
    page.fill(2, WHITE, (0, 0, 9, 9))
    oled_run(daemon, START + "dot(ssd1306(i2c(), height=32), 3)")
    assert lit(daemon.screenshot()) == {(3, 17)}


@pytest.mark.parametrize("lines", [
    ["device.persist = False"],
    ["import oledd.luma; device.persist = False; device.cleanup(); "
     "device = oledd.luma.Device(); dot(device, 3)", "device.persist = False"],
    ["import adafruit_ssd1306; adafruit_ssd1306.SSD1306_I2C(128, 64, None)", "pass"],
], ids=["luma", "device", "blank"])
def test_the_picture_goes_at_the_exit_after_a_restart_of_the_daemon(start_daemon, drawer, lines):
    daemon = start_daemon(SMALL)
    process, do = drawer(daemon)
    for line in "dot(device, 3)", *lines[:-1]:
        do(line)
    daemon.stop()
    assert len(daemon.start().json("layers")) == 1
    do(lines[-1])
    do("print(flush=True); sys.exit()")
    assert process.wait(DEADLINE) == 0
    assert daemon.json("layers") == []


def test_a_program_survives_the_removal_of_its_panel(start_daemon, drawer):
    daemon = start_daemon(panels={"a": panel_file(SMALL), "b": panel_file(SMALL)})
    _, do = drawer(daemon)
    do("dot(device, 3)")
    (daemon.config_dir / "a.conf").unlink()
    daemon.reload()
    do("dot(device, 4); dot(device, 5); device.contrast(9)")
    assert not lit(daemon.screenshot())
    daemon.write_panel("a", panel_file(SMALL))
    daemon.reload()
    do("dot(device, 6)")
    assert lit(daemon.screenshot(panel="a")) == {(6, 1)}


@pytest.mark.parametrize("other", ["ssd1306(i2c())", "dot(ssd1306(i2c(), height=32), 9)"])
def test_the_next_frame_shows_after_another_program_or_a_clear(start_daemon, drawer, other):
    daemon = start_daemon(SMALL)
    process, do = drawer(daemon)
    do("dot(device, 3)")
    oled_run(daemon, START + other)
    do("dot(device, 3)")
    assert lit(daemon.screenshot()) == {(3, 1)}
    daemon.ctl("clear")
    do("dot(device, 4)")
    process.send_signal(signal.SIGTERM)
    assert process.wait(DEADLINE) == -signal.SIGTERM
    assert lit(daemon.screenshot()) == {(4, 1)}


@pytest.mark.parametrize("launch", [
    *(f"p = multiprocessing.get_context({method!r}).Process(target=child); p.start(); p.join()"
      for method in ("fork", "spawn", "forkserver")),
    "subprocess.run([sys.executable, __file__, 'child'], check=True)",
    "os.system(f'{sys.executable} {__file__} child')",
    "os.execv(sys.executable, [sys.executable, __file__, 'child'])",
])
def test_a_python_that_the_program_starts_is_covered(start_daemon, launch):
    daemon = start_daemon(panels={"a": panel_file(SMALL), "b": panel_file(SMALL)})
    result = oled_run(daemon, START + textwrap.dedent(f"""
        import multiprocessing, os, subprocess, sys
        def child():
            dot(ssd1306(i2c(port=99)), 3)
        if sys.argv[1:]:
            child()
        elif __name__ == "__main__":
            {launch}"""), options=["--panel", "b"])
    assert (result.stderr, lit(daemon.screenshot(panel="b"))) == ("", {(3, 1)})


def test_a_child_that_does_not_draw_starts_as_it_would_have(daemon):
    write(daemon.folder, {"own/sitecustomize.py": "A = 1", "child.py": """
        import sitecustomize, sys
        print(sitecustomize.A, 'oledd' in sys.modules, sys.path[1])"""})
    own = daemon.folder / "own"
    result = oled_run(
        daemon, "import subprocess, sys; subprocess.run([sys.executable, 'child.py'])",
        cwd=daemon.folder, env={"PYTHONPATH": f"{own}:{environment(daemon)['PYTHONPATH']}"})
    assert (result.stdout, result.stderr) == (f"1 False {own}\n", "")


def test_oled_run_inside_oled_run_has_its_own_options(start_daemon):
    daemon = start_daemon(panels={"a": panel_file(SMALL), "b": panel_file(SMALL)})
    write(daemon.folder, {"inner.py": START + "dot(ssd1306(i2c()), 3)"})
    inner = [str(word) for word in (*OLED_RUN, "-p", "b", daemon.folder / "inner.py")]
    oled_run(daemon, f"import subprocess; subprocess.run({inner}, check=True)", options=["-p", "a"])
    assert [lit(daemon.screenshot(panel=name)) for name in "ab"] == [set(), {(3, 1)}]


def test_a_fork_while_another_thread_draws(start_daemon):
    daemon = start_daemon(SMALL)
    oled_run(daemon, START + textwrap.dedent("""
        import itertools, multiprocessing, threading
        device = ssd1306(i2c())
        drawing = lambda: [dot(device, x % 128) for x in itertools.count()]
        threading.Thread(target=drawing, daemon=True).start()
        for _ in range(8):
            child = multiprocessing.get_context("fork").Process(
                target=lambda: dot(ssd1306(i2c()), 1), daemon=True)
            child.start()
            child.join(30)
            assert child.exitcode == 0"""))


PAIRS = [
    START + "one, two = ssd1306(spi(port=0)), ssd1306(spi(port=1, gpio_DC=5))\n"
            "dot(one, 1); dot(two, 2); dot(ssd1306(spi(port=0)), 1)",
    """import adafruit_ssd1306, board
for x in 1, 2, 1:
    d = adafruit_ssd1306.SSD1306_I2C(128, 64, board.I2C(), addr=0x3B + x)
    d.pixel(x, 1, 1); d.show()""",
    """import Adafruit_SSD1306
for x in 1, 2, 1:
    d = Adafruit_SSD1306.SSD1306_128_64(None, i2c_bus=x)
    d._buffer[x] = 2; d.display()""",
]


@pytest.mark.parametrize("source", PAIRS, ids=["luma", "circuitpython", "retired"])
def test_each_display_of_a_program_gets_the_next_panel(start_daemon, source):
    daemon = start_daemon(panels={name: panel_file(SMALL) for name in "abc"})
    assert oled_run(daemon, source, options=["-p", "c", "-p", "a"]).stderr == ""
    assert [lit(daemon.screenshot(panel=name)) for name in "abc"] == [{(2, 1)}, set(), {(1, 1)}]
    assert oled_run(daemon, source, options=["-p", "b"]).stderr.count("--panel") == 1


def test_pins_can_be_named_through_board_pin(start_daemon):
    daemon = start_daemon(SMALL)
    oled_run(daemon, """
        import adafruit_ssd1306, board, busio, digitalio
        bus, reset = busio.I2C(board.pin.SCL, board.pin.SDA), digitalio.DigitalInOut(board.pin.D23)
        d = adafruit_ssd1306.SSD1306_I2C(128, 64, bus, reset=reset)
        d.pixel(1, 1, 1); d.write_framebuf()""")
    assert lit(daemon.screenshot()) == {(1, 1)}


def test_text_without_the_font_file_keeps_to_its_line(start_daemon):
    daemon = start_daemon(SMALL)
    write(daemon.folder, {"main.py": """
        import adafruit_ssd1306
        d = adafruit_ssd1306.SSD1306_I2C(128, 64, None)
        for code in range(33, 256):
            d.text(chr(code), 0, 8, 1)
        d.show()"""})
    run(*OLED_RUN, daemon.folder / "main.py", env=environment(daemon))
    assert {y for _, y in lit(daemon.screenshot())} == set(range(8, 16))


def test_python_in_place_of_the_script_is_explained(daemon):
    for python in "python3", sys.executable:
        result = run(*OLED_RUN, python, "a.py", env=environment(daemon), status=2)
        assert "--python" in result.stderr


def test_gpiozero_leaves_a_busy_pin_alone(daemon):
    write(daemon.folder, {
        "gpiozero/pins/mock.py": "MockPWMPin = object; MockFactory = lambda pin_class: 'mock'",
        "gpiozero/__init__.py": """
            class Real:
                def release_all(self, device): pass
            class GPIODevice:
                def __init__(self, pin=None, *, pin_factory=None):
                    self.pin_factory = pin_factory or Real()
                    if pin > 4 and not pin_factory:
                        raise Exception('GPIO busy' if pin == 25 else 'no such pin')"""})
    result = oled_run(daemon, """
        import gpiozero
        for pin in 4, 25, 99:
            print(gpiozero.GPIODevice(pin).pin_factory == 'mock')""", status=1)
    assert result.stdout.split() == ["False", "True"]
    assert "pin 25 is busy" in result.stderr and "no such pin" in result.stderr


@pytest.mark.parametrize("line, layers", [("d.pixel(1, 1, 1); d.show()", 1), ("pass", 0)])
def test_what_a_forked_child_drew_stays_after_its_parent(start_daemon, line, layers):
    daemon = start_daemon(SMALL)
    oled_run(daemon, f"""
        import adafruit_ssd1306, multiprocessing
        d = adafruit_ssd1306.SSD1306_I2C(128, 64, None)
        def draw(): {line}
        child = multiprocessing.get_context("fork").Process(target=draw)
        child.start(); child.join()""")
    assert len(lit(daemon.screenshot())) == layers
    assert daemon.ctl("layers").stdout.count("oled-run") == layers
