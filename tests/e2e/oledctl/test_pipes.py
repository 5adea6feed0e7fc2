"""stream, tail and draw."""

import time

import pytest
from PIL import Image

from support.cli import finish, lit, running, shown
from support.harness import GLASS_SIZES, OLEDCTL, run, wait_for
from support.wire import GRAY, new_board, noise, start_panel

SCRIPT = '''# a gauge
rect 0 0 128 64 radius=6
arc 32 32 24 135 405 stroke=4 gray
text 64 20 "21 °C" size=20
'''


@pytest.mark.parametrize("model", GLASS_SIZES)
def test_a_stream_shows_every_frame_unchanged(start_daemon, model):
    daemon = start_daemon(model)
    frames = [noise(model, seed) for seed in range(8)]
    before = daemon.json("status")["frames"]
    data = b"".join(frame.tobytes() for frame in frames)
    assert shown(daemon, "stream", "--format", "rgb24", input=data) == frames[-1]
    assert daemon.json("status")["frames"] - before in (8, 9)  # the first frame may be late


def test_a_short_last_frame_is_reported_after_the_whole_ones(daemon):
    frame = noise(GRAY)
    result = daemon.ctl("stream", input=frame.convert("L").tobytes() + bytes(100), status=1)
    assert "frame 2 is short, with 100 of 16384 bytes" in result.stderr
    assert "256x64 gray8" in result.stderr
    assert daemon.screenshot() == frame


def test_a_stream_is_paced(daemon):
    start = time.monotonic()
    daemon.ctl("stream", "--rect", "0,0,1x1", "--fps", "20", input=bytes(5))
    assert time.monotonic() - start >= 0.2


def test_a_live_stream_shows_frames_that_come_in_pieces(daemon):
    with running(daemon, "stream", "--rect", "3,4,2x1") as stream:
        stream.stdin.write(b"\xff")
        daemon.ctl("list")
        stream.stdin.write(b"\xff")
        wait_for(lambda: lit(daemon.screenshot()) == {(3, 4), (4, 4)}, "the frame")
        daemon.stop()
        stream.stdin.write(b"\0\0")
        status, errors = finish(stream)
    assert status == 1 and "oledd" in errors


def test_tail_fills_from_the_top_and_then_scrolls(daemon):
    assert shown(daemon, "tail", input="one\n").getbbox()[3] < 16
    lines = [f"line {n}\n" for n in range(100000)]
    flood = shown(daemon, "tail", input="".join(lines))
    assert flood == shown(daemon, "tail", input="".join(lines[-10:]))
    assert flood != shown(daemon, "tail", input="".join(lines[-10:-1]))
    assert flood.getbbox()[3] > 48
    assert not shown(daemon, "tail").getbbox()


@pytest.mark.parametrize("model, rows", [("ssd1306-128x32", 4), ("ssd1306-128x64", 8)])
def test_tail_fills_a_small_panel_with_clean_lines_of_21(start_daemon, model, rows):
    daemon, line = start_daemon(model), "Mem 268/986M 27% gyM%"
    first = lit(shown(daemon, "tail", input=line))
    assert max(y for _, y in first) < 8 and max(x for x, _ in first) >= 120
    assert not any({(x + 1, y), (x, y + 1), (x + 1, y + 1), (x + 2, y), (x + 2, y + 1)} <= first
                   for x, y in first), "a letter is filled in"
    assert lit(shown(daemon, "tail", input=f"{line}\n" * 20)) == {
        (x, y + 8 * row) for x, y in first for row in range(rows)}


def test_tail_wraps_and_shows_the_end_of_a_long_line(daemon):
    word = "m" * 30
    ending = f"{word}a {word}b"
    expected = shown(daemon, "tail", input=f"{word}\n" * 9 + ending.replace(" ", "\n"))
    assert shown(daemon, "tail", input=f"{word} " * 20000 + ending) == expected
    assert shown(daemon, "tail", "--no-wrap", input=ending * 9).getbbox()[3] < 16
    assert shown(daemon, "tail", "--size", "50", input="W" * 3000000).getbbox()


def test_tail_takes_lines_as_programs_print_them(daemon):
    expected = shown(daemon, "tail", input="é   b\n\nc\n")
    assert shown(daemon, "tail", input="\x1b[32mé\x1b[m\tb\r\n\r\nc".encode("utf-16")) == expected


def test_tail_makes_room_for_a_taller_script(daemon):
    line = "日本語 gjpq"
    whole = shown(daemon, "text", line, "--font", "monospace", "--size", "10")
    assert len(lit(shown(daemon, "tail", input=f"{line}\n{line}\n"))) == 2 * len(lit(whole))


def test_tail_shows_each_line_of_a_live_pipe(daemon):
    expected = [shown(daemon, "tail", input=text) for text in ("a\n", "a\nb\n")]
    with running(daemon, "tail") as tail:
        for line, picture in zip((b"a\n", b"b\n"), expected):
            tail.stdin.write(line)
            wait_for(lambda: daemon.screenshot() == picture, "the line")
        assert finish(tail) == (0, "")


def test_tail_shows_a_progress_line_as_it_changes(daemon):
    steps = [(b"Copy\n\r10%", "Copy\n10%\n"), (b"\r20%\r", "Copy\n20%\n"),
             (b"30% \xc3", "Copy\n30%\n"), (b"\xa9\x1b[", "Copy\n30% é\n"), (b"2K", "Copy\n"),
             (b"\x1b[H\x1b[2J", "")]
    expected = [shown(daemon, "tail", input=text) for _, text in steps]
    with running(daemon, "tail") as tail:
        for (data, _), picture in zip(steps, expected):
            tail.stdin.write(data)
            wait_for(lambda: daemon.screenshot() == picture, data)
        assert finish(tail) == (0, "")


@pytest.mark.parametrize("line, bounds, count", [
    ("pixel 3 4", (3, 4, 4, 5), 1),
    ("line 1 2 10 2", (1, 2, 11, 3), 10),
    ("rect 1 2 10 5", (1, 2, 11, 7), 26),
    ("rect 1 2 10 5 stroke=2", (1, 2, 11, 7), 44),
    ("rect 1 2 10 5 fill\nclear 1 2 5 5", (6, 2, 11, 7), 25),
    ("circle 20 20 5", (15, 15, 26, 26), None),
    ("arc 20 20 9 0 90 fill", (20, 20, 30, 30), None),
    ("polygon 1,1 9,1 9,9 1,9", (1, 1, 10, 10), 32),
    ("polyline 1,1 9,1 9,9 1,9", (1, 1, 10, 10), 25),
    ("pixel 9 9\ncommit\nclear\nsleep 1ms\npixel 1 1", (1, 1, 2, 2), 1),
])
def test_a_script_draws_each_shape(daemon, line, bounds, count):
    picture = shown(daemon, "draw", "--no-antialias", input=line)
    assert picture.getbbox() == bounds
    assert count in (None, len(lit(picture)))


def test_script_text_matches_the_text_command(daemon):
    script = 'text 10 5 "Two words" width=90 height=40 align=center valign=middle'
    assert shown(daemon, "draw", input=script) == shown(
        daemon, "text", "Two words", "--rect", "10,5,90x40")


@pytest.mark.parametrize("words, text", [
    (["text", "{}"], ""), (["notify", "{}"], ""), (["bar", "5", "--label", "{}"], ""),
    (["text", "-"], "{}"), (["tail"], "{}\n"), (["tail"], "{} é"), (["draw"], "text 0 0 “{}”")])
def test_text_that_is_not_utf8_is_windows_1252(daemon, words, text):
    def picture(encoding):
        *args, data = (word.format("Crème 21°C – 5€").encode(encoding) for word in [*words, text])
        daemon.ctl("clear")
        assert daemon.ctl(*args, input=data).stderr == ""
        return daemon.screenshot()

    assert picture("cp1252") == picture("utf-8")


def test_a_script_finds_images_beside_itself(daemon, folder):
    Image.new("L", (4, 2), 255).save(folder / "my icon.png")
    script = folder / "script"
    script.write_text("image 7 9 my icon.png")
    assert shown(daemon, "draw", script).getbbox() == (7, 9, 11, 11)
    script.write_text("image 7 9 'my icon.png' width=20 height=20")
    assert shown(daemon, "draw", script).getbbox() == (7, 14, 27, 24)


def test_a_script_draws_the_same_however_it_was_saved(daemon, folder):
    expected = shown(daemon, "draw", input=SCRIPT)
    for encoding, newline in [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")]:
        (folder / "script").write_bytes(SCRIPT.replace("\n", newline).encode(encoding))
        daemon.ctl("clear")
        assert shown(daemon, "draw", folder / "script") == expected


@pytest.mark.parametrize("lines, message", [
    ("commit\ncirlce 1 2 3", "3: unknown command 'cirlce'; did you mean 'circle'?"),
    ("text 0 0 x font=Nonesuch\npixel 1 1", "2: unknown font 'Nonesuch'"),
    ("\nimage 0 0 absent.png", "3: cannot open absent.png"),
])
def test_a_faulty_script_gives_its_line_and_shows_nothing(daemon, folder, lines, message):
    before = shown(daemon, "text", "old")
    (folder / "script").write_text("rect 0 0 9 9\n" + lines)
    assert f"{folder}/script:{message}" in daemon.ctl("draw", folder / "script", status=1).stderr
    assert daemon.screenshot() == before


def test_a_script_runs_from_a_pipe_that_stays_open(daemon):
    with running(daemon, "draw") as draw:
        draw.stdin.write(b"pixel 1 1\ncommit\npixel 2 2\n")
        wait_for(lambda: lit(daemon.screenshot()) == {(1, 1)}, "the first commit")
        draw.stdin.write(b"commit\n")
        wait_for(lambda: lit(daemon.screenshot()) == {(1, 1), (2, 2)}, "the second commit")
        draw.stdin.write(b"pixel 3 3\nnonsense\n")
        status, errors = finish(draw)
    assert status == 1 and "<stdin>:6:" in errors
    assert lit(daemon.screenshot()) == {(1, 1), (2, 2)}


@pytest.mark.parametrize("command, lines", [
    ("tail", [b"a\n", b"b\n"]), ("draw", [b"pixel 1 1\ncommit\n", b"pixel 2 2\ncommit\n"])])
def test_a_live_pipe_survives_a_bus_fault(start_daemon, folder, command, lines):
    board = new_board(folder)
    panel = start_panel(start_daemon, board, GRAY)
    expected = shown(panel.daemon, command, input=b"".join(lines))
    panel.ctl("clear")
    board.unbind("spidev0.0")
    assert "spidev0.0" in panel.ctl(command, input=lines[0], status=1).stderr
    with running(panel.daemon, command) as process:
        process.stdin.write(lines[0])
        assert b"warning" in process.stderr.readline()
        board.bind("spidev0.0")
        panel.wait_until_working()
        process.stdin.write(lines[1])
        assert finish(process) == (0, "")
    assert panel.daemon.screenshot() == expected


@pytest.mark.parametrize("command", ["text -", "stream", "tail", "draw", "image -"])
def test_a_closed_standard_input_is_an_error(daemon, command):
    assert run("sh", "-c", f'"$0" {command} <&-', OLEDCTL, env=daemon.env, status=1).stderr
