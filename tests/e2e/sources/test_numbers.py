"""Numbers keep their meaning on the way from a source to the panel."""

import pytest

from support.harness import OLED_PAGES, run
from support.pages import LIME, logs, running
from support.wire import COLOR


@pytest.fixture
def draw(start_daemon, folder):
    """Draws a widget on 80x40 pixels. Returns the share of them that is lit, and the log."""
    daemon = start_daemon(COLOR)

    def draw(data, keys, widget):
        (folder / "x").write_text(data)
        (folder / "a.conf").write_text(
            f"[source x]\nfile = x\n{keys}\n{widget}\nrect = 0,0,80x40\ncolor = #00ff00\n")
        log = run(OLED_PAGES, "--once", folder / "a.conf", env=daemon.env).stderr
        return list(daemon.screenshot().getdata()).count(LIME) / (80 * 40), log.splitlines()
    return draw


@pytest.mark.parametrize("data, keys, widget, share", [
    (str(16 << 30), "", "[bar]\nvalue = {x}\nmax = 64G", 0.25),
    ("512M", "", "[bar]\nvalue = {x}\nmax = 1G", 0.5),
    ("30 ms", "", "[bar]\nvalue = {x}\nmin = 10\nmax = 90ms", 0.25),
    ("30 ms", "", "[bar]\nvalue = {x}\nmin = 10ms\nmax = 90", 0.25),
    ("1.5 kW", "", "[bar]\nvalue = {x}\nmin = 1000W\nmax = 3", 0.25),
    ("25,000", "decimal = point", "[bar]\nvalue = {x}\nmax = 100000", 0.25),
    ("25,000", "decimal = comma", "[bar]\nvalue = {x}", 0.25),
    ("0,5; 0,5", "", "[bars]\nvalue = {x}\nmax = 1", 0.5 * 76 / 80),
    ('[100, null, "50", 50]', "format = json", "[bars]\nvalue = {x}", 0.5 * 72 / 80),
    ("", "", "[bars]\nvalue = {memory.total} 0\nmax = {memory.total}", 38 / 80),
    ('{"a": false}', "format = json", "[bar]\nvalue = 100\nwhen = {x.a}", 0),
    ('{"switch:0": 75}', "format = json", '[bar]\nvalue = {x["switch:0"]}', 0.75),
])
def test_a_bar_has_its_length(draw, data, keys, widget, share):
    assert draw(data, keys, widget) == (pytest.approx(share), [])


def test_a_key_is_missed_also_when_its_source_answers_late(start_daemon, folder):
    with running(start_daemon(COLOR), folder, "[source x]\nformat = json\nevery = 1h\n"
                 "command = sleep 0.2; echo '{\"temp\": 1}'\n[text]\nvalue = {x.tmep}\n"):
        logs(folder, "a.conf:6: {x.tmep}: {x} has no key 'tmep'")


@pytest.mark.parametrize("data, keys, name, message", [
    ("76,688", "", "x", "'decimal = point' or 'decimal = comma'"),
    ('{"temp": 70}', "format = json", "x.tmep", "{x.tmep}: {x} has no key 'tmep'; did you mean"),
    ('{"t": nan}', "format = json", "x.t", "source x: 'nan' at line 1"),
])
def test_a_value_that_cannot_be_used_is_logged_once(draw, data, keys, name, message):
    share, log = draw(data, keys, f"[bar]\nvalue = {{{name}}}\nreading = {{{name}:d}}")
    assert share < 0.05 and len(log) == 1 and message in log[0]
