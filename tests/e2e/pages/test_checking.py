"""What oled-pages reports about a page file."""

import re

import pytest

from support.harness import OLED_PAGES, ROOT, run
from support.wire import COLOR


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


@pytest.mark.parametrize("text, message", [
    ("[text]\nvalue = {cpu.precent}", ":2: {cpu.precent} is unknown; did you mean {cpu.percent}?"),
    ("[text]\nvaleu = x", ":2: [text] has no key 'valeu'; did you mean 'value'?"),
    ("[txet]\nvalue = x", "did you mean 'text'?"),
    ("[text]\nvalue = x\n[bar]", ":3: [bar] needs a 'value'"),
    ("[icon]\nvalue = wfii", "did you mean 'wifi'?"),
    ("[source a]\nfile = a\n[text]\nvalue = {a.b}", ":4: {a.b} needs 'format = json'"),
    ("[on a]\npage = nxet", "did you mean 'next'?"),
])
def test_a_mistake_is_named(folder, text, message):
    (folder / "a.conf").write_text(text)
    assert message in run(OLED_PAGES, "--check", folder / "a.conf", status=1).stderr


@pytest.mark.parametrize("line, warns", [
    ("command = echo 1    ; or: file = /run/one", False),
    ("command = echo 1    # one", False),
    ("command = echo 1    ; echo 2", True),
    ("command = echo 1    ; ecoh 2", True),
])
def test_only_a_comment_that_could_be_a_command_is_reported(folder, line, warns):
    (folder / "a.conf").write_text(f"[source a]\n{line}\n[text]\nvalue = {{a}}\n")
    assert bool(run(OLED_PAGES, "--check", folder / "a.conf").stderr) == warns


def test_a_hash_in_a_command_is_left_to_the_shell(folder, daemon):
    (folder / "a.conf").write_text('[source a]\ncommand = echo "$(echo "x  # y")"  # a note\n')
    result = run(OLED_PAGES, "--values", folder / "a.conf",
                 env={**daemon.env, "MPD_HOST": str(folder / "no-mpd")})
    assert '"a": "x  # y"' in result.stdout


def test_check_asks_the_daemon_about_fonts_and_panels(daemon, folder):
    (folder / "a.conf").write_text(
        "[page]\n[text]\nvalue = x\nfont = :bold\n[text]\nvalue = x\nfont = DejaVu Snas\n"
        "[page]\npanel = nhd-0.95-9665\n[text]\nvalue = x\n")
    warnings = run(OLED_PAGES, "--check", folder / "a.conf", env=daemon.env).stderr.splitlines()
    assert len(warnings) == 2
    assert "a.conf:5: unknown font 'DejaVu Snas'; did you mean 'DejaVu Sans'?" in warnings[0]
    assert f"a.conf:8: there is no panel 'nhd-0.95-9665'; did you mean '{COLOR}'?" in warnings[1]
    daemon.stop()
    assert "not checked" in run(OLED_PAGES, "--check", folder / "a.conf", env=daemon.env).stderr
    assert run(OLED_PAGES, "--check", "status", env=daemon.env).stderr == ""
    once = run(OLED_PAGES, "--once", "clock", env=daemon.env, status=1)
    assert "no page is due" not in once.stderr


def test_the_files_that_recipes_put_beside_the_pages_cause_no_warning(folder):
    names = re.findall(r"/etc/oledd/pages/([\w.]+)", (ROOT / "docs/sources.md").read_text())
    assert names
    for name in names:
        (folder / name).write_text("[general]\n")
    assert run(OLED_PAGES, "--check", folder).stderr == ""
