"""What oled-pages reports about a page file."""

import re
from pathlib import Path

import pytest

from support.harness import OLED_PAGES, ROOT, not_installed, run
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
    ("[row]\n[line]", ":1: this [row] needs an [end]"),
    ("[page]\n[stack]\n[line]\n[page]\n[line]", ":2: this [stack] needs an [end]"),
    ("[line]\n[end]", ":2: [end] has no [row] or [stack] to close"),
    ("[row]\n[column]\n[end]", ":2: close the [row] of line 1"),
    ("[row]\n" * 17 + "[end]\n" * 17, ":17: rows and stacks nest at most 16 deep"),
    ("[line]\n" * 257, ":257: a page has at most 256 widgets"),
    ("[line]\nlimit = 3", ":1: 'limit' needs 'each'"),
    ("[text]\nvalue = {item}", ":2: "),
    ("[line]\neach = {item}", ":2: "),
    ("[line]\ncolor = {cpu.precent}", "cpu.percent"),
    ("[line]\ncolor = {time}\ncolor = red", ":3: 'color' is repeated"),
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


def test_widgets_above_the_first_page_are_reported(folder):
    (folder / "a.conf").write_text("# Two pages?\n[text]\nvalue = a\n[page]\n[text]\nvalue = b\n")
    result = run(OLED_PAGES, "--check", folder / "a.conf")
    assert "a.conf:2: this widget belongs to the [page] of line 4" in result.stderr
    assert result.stdout == "1 page, no errors\n"


@pytest.mark.parametrize("option", ["--check", "--once"])
@pytest.mark.parametrize("text, line", [
    ("[text]\nvalue = Row\n" * 4, None),
    ("[text]\nvalue = Row\n" * 12, 11),
    ("[text]\nvalue = Row\nsize = 20\n" * 3, 4),
    ("[text]\nvalue = 12:30\nsize = 32\n", None),
    ("[text]\nvalue = Hgy\nsize = 40\n", 1),
    ("[line]\nwidth = 100\n[line]\nwidth = 100\nbeside = yes\n", 3),
    ("[line]\n[line]\nrect = 130,0,9x9\n", 2),
    ("[line]\n[line]\nrect = 130,0,9x9\nwhen = {panel.width} > 130\n", None),
])
def test_the_first_widget_that_does_not_fit_is_reported(start_daemon, folder, option, text, line):
    daemon = start_daemon("ssd1306-128x32")
    (folder / "a.conf").write_text(text)
    warnings = run(OLED_PAGES, option, folder / "a.conf", env=daemon.env).stderr
    assert re.findall(r"a.conf:(\d+): this \[\w+\] does not fit on the 128x32", warnings) == (
        [str(line)] if line else [])


def time_warnings(folder, value, **variables):
    (folder / "a.conf").write_text(f"[text]\nvalue = {value}\n")
    return run(OLED_PAGES, "--check", folder / "a.conf",
               env={"OLEDD_SOCKET": str(folder / "none"), **variables}).stderr


@pytest.mark.parametrize("value, variables, warning", [
    ("{time}", {"TZ": "Europe/Berln"}, "TZ=Europe/Berln is no time zone"),
    ("{time}", {"TZ": "Europe"}, "TZ=Europe is no time zone"),
    ("{time}", {"TZ": "CEST"}, "TZ=CEST is no time zone"),
    ("{time}", {"TZ": ":Europe/Berlin"}, None),
    ("{time}", {"TZ": "CET-1CEST,M3.5.0,M10.5.0/3"}, None),
    ("{time}", {"TZ": "<+0330>-3:30"}, None),
    ("{time}", {"TZ": "UTC+2"}, "TZ=UTC+2 is behind UTC"),
    ("{time:%x}", {"LANG": "en_GB.XX"}, "LANG=en_GB.XX is not generated"),
    ("{time:%a}", {"LANG": "en_GB.XX"}, None),
    ("{host.name}", {"TZ": "CEST"}, None),
    ("{time:%^a} {time:%b}", {"LANG": "xx_XX.UTF-8"}, "LANG=xx_XX.UTF-8 is not generated"),
    ("{time:%H %%a}", {"LANG": "xx_XX.UTF-8"}, None),
    ("{time:%a %p}", {"LANG": "xx_XX.UTF-8", "LC_TIME": "C"}, None),
])
def test_a_zone_or_a_locale_that_is_not_there_is_reported(folder, value, variables, warning):
    warnings = time_warnings(folder, value, **variables).splitlines()
    assert ["a.conf:2: " in line and warning in line for line in warnings] == [True] * bool(warning)


def test_am_and_pm_in_a_locale_that_has_none_are_reported(folder):
    source = Path("/usr/share/i18n/locales/C")
    if not source.exists():
        not_installed("locales")
    (folder / "source").write_text(re.sub(r"(?m)^am_pm\s.*", 'am_pm "";""', source.read_text()))
    run("localedef", "-i", folder / "source", folder / "xx_XX", status=None)
    locale = {"LOCPATH": str(folder), "LC_TIME": "xx_XX"}
    assert "a.conf:2: the locale xx_XX has no words" in time_warnings(folder, "{time:%p}", **locale)
    assert time_warnings(folder, "{time:%a %H}", **locale) == ""
