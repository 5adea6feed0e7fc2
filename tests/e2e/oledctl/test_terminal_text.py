"""tail, on text that was written for a terminal: progress lines, tabs and returns."""

import pytest

from support.cli import finish, running, shown

# The sequences of apt 2.6 on a terminal of 24 rows, with shorter words between them.
APT_FETCH = "\x1b[33m\r0% [Working]\x1b[0m\r            \rGet:1 a\r\n"
APT_START = "\r\n\x1b7\x1b[0;23r\x1b8\x1b[1A"
APT_STATUS = "\x1b7\x1b[24;0f\x1b[42m\x1b[30mProgress: [{:3}%]\x1b[49m\x1b[39m [#..] \x1b8"
APT_END = "\r\n\x1b7\x1b[0;24r\x1b8\x1b[1A\x1b[J"


def test_tail_keeps_the_progress_of_apt_below_its_lines(daemon):
    output = (APT_FETCH + APT_START + APT_STATUS.format(0) + "Unpacking\r\n"
              + APT_STATUS.format(50) + "Setting up\r\n")
    lines = "Get:1 a\nUnpacking\nSetting up\n"
    assert shown(daemon, "tail", input=output) == shown(
        daemon, "tail", input=lines + "Progress: [ 50%] [#..]")
    assert shown(daemon, "tail", input=output + APT_END) == shown(daemon, "tail", input=lines)


@pytest.mark.parametrize("tabs, spaces", [
    ("a\t1\tx\nlonger\t22222\ty\n", "a       1       x\nlonger  22222   y\n"),
    ("東京都\t1\né\t2\n", "東京都  1\né       2\n"),
    ("longer\t1\nheading\na\t2\n", "longer  1\nheading\na   2\n"),
    (f"{'x' * 30}\t1\na\t2\n", f"{'x' * 30}  1\na   2\n"),
    ("a\tb\rxyz\n\tc\r\x1b[2Cd\n", "xyz b\n  d c\n"),
])
def test_tail_lines_up_the_tabs_of_adjacent_lines(daemon, tabs, spaces):
    assert shown(daemon, "tail", input=tabs) == shown(daemon, "tail", input=spaces)


@pytest.mark.parametrize("content, lines", [
    ("one\rtwo\rsix\r", "one\ntwo\nsix\n"), ("10%\r20%\rend\n", "end\n"), ("\r10%\r20%", "20%")])
def test_tail_tells_a_file_with_cr_line_ends_from_saved_progress(daemon, folder, content, lines):
    (folder / "log").write_bytes(content.encode())
    with (folder / "log").open() as file, running(daemon, "tail", stdin=file) as tail:
        assert finish(tail) == (0, "")
    assert daemon.screenshot() == shown(daemon, "tail", input=lines)
