"""setup and doctor with LCDs. The owner here says what the emulated glass shows."""

import signal

import pytest

from support.framebuffer import Framebuffer, framebuffer_file
from support.host import SEEN, Host, Person
from support.wire import Wiring, assert_same, is_dark, panel_file

ON_SPI = ["--bus", "spi", "--device", "/dev/spidev0.0", "--dc", "GPIO24", "--reset", "GPIO25"]
SQUARE = "st7789-240x240"
WHITE = (255, 255, 255)


@pytest.fixture
def host(folder, start_daemon):
    return Host(folder, start_daemon)


def answers_for(glass):
    """A border is there if a white line runs along that edge, or just inside it."""
    width, height = glass.size
    if max(glass.getcolors(width * height))[1] == WHITE:
        return ["negative"]
    if glass.getpixel((width // 12, height // 2 + 3)) != (255, 0, 0):
        return ["colours"]
    missing = []
    for side, turn in ("top", 0), ("right", 90), ("bottom", 180), ("left", 270):
        edge = glass.rotate(turn, expand=True)
        lines = [edge.crop((4, y, edge.width - 4, y + 1)) for y in range(4)]
        if [(edge.width - 8, WHITE)] not in [line.getcolors(edge.width) for line in lines]:
            missing.append(side)
    if not missing:
        return ["right"]
    return ["shifted", "both"] if missing == ["top", "bottom"] else ["shifted", missing[0], ""]


@pytest.mark.parametrize("model, glass, rotate", [
    ("st7735-160x128", "st7735-160x128-green", 0),
    ("st7735-128x128", "st7735-128x128-ram160", 90),
    ("st7735-160x80", "st7735-160x80-tn", 180),
    ("st7789-320x172", "st7789-320x170", 0),
])
def test_glass_that_looks_alike_is_put_right(host, start_daemon, model, glass, rotate):
    def look():
        person.read(SEEN)
        return host.board.decode(Wiring(glass)).pictures[-1].rotate(rotate, expand=True)

    host.serve()
    person = Person(host, "--model", model, *ON_SPI, "--backlight", "none", "--rotate", str(rotate))
    for rounds in range(8):
        answers = answers_for(picture := look())
        person.type("\n".join(answers))
        if answers == ["right"]:
            break
    assert rounds > 0 and person.leave() == 0
    reference = start_daemon(SQUARE if max(picture.size) <= 240 else "st7789-320x240")
    reference.ctl("test-card", "--rect", "0,0,%dx%d" % picture.size)
    assert_same(picture, reference.screenshot().crop((0, 0, *picture.size)))


def test_another_module_does_not_inherit_the_corrections(host):
    host.serve()
    host.setup("--model", "st7735-160x128", *ON_SPI, "--backlight", "none",
               input="shifted\nboth\ncolours\nmodule\nST7735\nst7735-160x80\nright\n")
    glass = host.board.decode(Wiring("st7735-160x80")).pictures[-1]
    assert_same(glass, host.card("st7735-160x80"))


def test_a_dark_module_without_cs_gets_mode_3(host):
    def glass():
        person.read(SEEN)
        return host.board.decode(Wiring(SQUARE, no_cs=True)).pictures[-1]

    host.serve()
    host.file.write_text(panel_file(SQUARE, mode=0))
    person = Person(host)
    person.answer("already", "")
    assert is_dark(glass())
    person.type("dark\ny")
    assert_same(glass(), host.card(SQUARE))
    person.type("")
    assert person.leave() == 0


@pytest.mark.parametrize("end", ["stop", "\x04", signal.SIGINT, signal.SIGHUP, signal.SIGPIPE])
def test_a_guess_that_nobody_confirms_is_undone(host, end):
    host.serve()
    host.file.write_text(before := panel_file(SQUARE, mode=3))
    person = Person(host)
    person.answer("already", "")
    person.answer(SEEN, "dark\ny")
    person.read(SEEN)
    assert host.file.read_text() != before
    host.file.write_text(f"# mine\n{host.file.read_text()}")
    if isinstance(end, str):
        person.type(end)
    else:
        person.process.send_signal(end)
    assert person.leave() == (1 if isinstance(end, str) else -end)
    assert host.file.read_text() == f"# mine\n{before}"
    host.daemon.ctl("test-card")
    assert_same(host.board.decode(Wiring(SQUARE, no_cs=True)).pictures[-1], host.card(SQUARE))


def test_edits_stay_and_a_slip_in_one_keeps_no_guess(host):
    host.serve()
    host.file.write_text("[panel]\n\nboard = pirate-audio\n")
    person = Person(host)
    person.answer("already", "")
    person.read(SEEN)
    host.file.write_text(before := f"{host.file.read_text()}# mine\n")
    person.type("dark\ny")
    person.read(SEEN)
    assert host.file.read_text() == f"{before}\n[bus]\nmode = 3\n"
    host.file.write_text(f"{host.file.read_text()}sped = 8MHz\n")
    person.type("stop")
    person.read("panel.conf:7")
    assert person.leave() == 1
    assert host.file.read_text() == f"{before}\n[bus]\nsped = 8MHz\n"


def test_a_bus_without_mode_3_gets_mode_0(host):
    host.board.bind("spidev0.0", no_phase=True)
    host.serve()
    host.setup("--model", SQUARE, *ON_SPI, "--yes")
    assert_same(host.board.picture(Wiring(SQUARE)), host.card(SQUARE))


def test_a_dark_backlight_gets_its_line(host):
    def glass():
        person.read(SEEN)
        return host.board.picture(Wiring(SQUARE, pins={"backlight": 22}), light=True)

    host.serve()
    person = Person(host, "--model", SQUARE, *ON_SPI)
    person.answer("wired to the backlight", "")
    assert is_dark(glass())
    person.type("dark\nn\nGPIO24")
    person.read("would refuse")
    person.answer(SEEN, "dark\nn\n22")
    assert_same(glass(), host.card(SQUARE))
    person.type("")
    assert person.leave() == 0


@pytest.mark.parametrize("before, pi_5, offered", [
    ("", False, True), ("", True, False), ("dtoverlay=pwm-ir-tx\n", False, False)])
def test_a_pi_is_offered_pwm_for_the_backlight(host, before, pi_5, offered):
    config = host.write("boot/firmware/config.txt", before)
    if pi_5:
        host.board.be_pi_5()
    said = host.setup("--board", "pirate-audio", input="y\ny\n").stdout
    assert ("dtoverlay=pwm,pin=13,func=4\n" in config.read_text()) == offered
    assert ("backlight = pwm:0:1\n" in host.file.read_text()) == offered
    assert ("reboot is needed to switch the backlight on" in said) == offered
    host.setup("--board", "pirate-audio", "--replace", "--yes")
    assert ("backlight = pwm:0:1\n" in host.file.read_text()) == offered


def test_an_lcd_is_not_shifted_against_burn_in(host, folder):
    host.setup("--board", "pirate-audio", "--yes", "--config", folder / "own")
    assert "\nshift-every" not in (folder / "own/panel.conf").read_text()


def test_a_panel_that_an_overlay_drives_becomes_a_framebuffer(host):
    Framebuffer(host.board, "fb0", "vc4drmfb")
    screen = Framebuffer(host.board, "fb1", "fb_st7789v", width=160, height=80)
    host.board.write("sys/bus/spi/devices/spi0.1/graphics/fb1/name", b"")
    host.board.unbind("spidev0.1")
    host.serve()
    host.file.write_text("[panel]\nboard = pirate-audio\n")
    assert "device = fb_st7789v" in " ".join(host.doctor(status=1).split())
    said = host.setup("--board", "pirate-audio", "--replace", input="\nupside-down\n\n").stdout
    assert "negative" not in said and "shifted" not in said
    assert_same(screen.picture().rotate(180), host.card("st7735-160x80"))
    assert "/dev/fb1 is there" in host.doctor() and "reads 4 keys" in host.doctor()


def test_a_framebuffer_is_chosen_and_never_guessed(host):
    assert "no framebuffer" in host.setup(input="framebuffer\n", status=1).stderr
    for name in "fb0", "fb1":
        Framebuffer(host.board, name, "twin")
    assert "--device" in host.setup("--bus", "framebuffer", "--yes", status=1).stderr
    host.setup(input="framebuffer\n2\n")
    assert "type = framebuffer\ndevice = /dev/fb1\n" in host.file.read_text()


@pytest.mark.parametrize("text, advice", [
    (framebuffer_file("fb_ili9341"), "has the id 'fb_ili9341'"),
    (framebuffer_file("/dev/fb3"), "/dev/fb3: No such"),
    (panel_file(SQUARE, backlight="pwm:2:1"), "pwmchip2/export: No such"),
    (panel_file(SQUARE, backlight="/sys/class/backlight/lcd"), "lcd/brightness: No such"),
    (panel_file(SQUARE, backlight="GPIO9"), "backlight = GPIO9 is busy"),
    (panel_file(SQUARE, dc="GPIO9"), "no_miso"),
])
def test_doctor_finds_what_is_missing_without_a_daemon(host, text, advice):
    host.board.bind("gpiochip0", busy_9="spi0")
    host.write("etc/oledd/panel.conf", text)
    assert advice in " ".join(host.doctor(status=1).split())
