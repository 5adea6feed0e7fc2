"""Likely slips in texts and conditions get a warning with the line and the fix."""

import pytest

from support.harness import OLED_PAGES, ROOT, run

SLIPS = {
    "value = {{ host.name }}": "write {host.name}",
    "value = {{x.a}}": "write {x.a}",
    "value = I am $HOSTNAME": "use {host.name}",
    "value = $(date)": "[source]",
    "value = ${host.name}": "write {host.name} without",
    "value = {cpu.temperature}°C": "{cpu.temperature:d}",
    "value = {cpu.temperature} °F": "{cpu.temperature:fahrenheit}",
    "value = {cpu.percent}% busy": "leave out the '%'",
    "value = {memory.used} MB": "leave out the 'MB'",
    "value = {net.in}/s": "leave out the '/s'",
    "value = {host.uptime} days": "leave out the 'days'",
    "value = {x:bytes} GB": "leave out the 'GB'",
    "value = {x}/1000": "no arithmetic",
    "value = {time:HH:mm}": "write {time:%H:%M}",
    "value = {time:DD.MM.YYYY}": "write {time:%d.%m.%Y}",
    "value = {time:%H:%m}": "write {time:%H:%M}",
    "when = {mpd.state} = Paused": "did you mean 'pause'?",
    "when = playing != {mpd.state}": "did you mean 'play'?",
    "when = {x} = off or on": "{x} = off or {x} = on",
    "when = {x}/1000 > 40": "no arithmetic",
    "when = {x} - {x.a} > 40": "no arithmetic",
    "when = {x} > 60 * 60": "no arithmetic",
    "when = {x} = 1 && {x.a}": "write 'and'",
    "when = {x} = a || b": "write 'or'",
    "when = ({x} = 1 or {x} = 2) and {x.a}": "parentheses",
    "when = ({x} > 1)": "parentheses",
    "when = {x} not = 1": "!=",
    "when = {time} > 7": "7:00",
    "when = {cpu.percent} > 5G": "unit",
    "when = {cpu.percent} > high": "is a number",
    "when = {x} > 1,500": "decimal comma",
    "max = 1,500": "decimal comma",
}

FINE = [
    "value = ${x.price:.2f} or $5, {x}/100, {{}} {{braces}} {{{x}}}",
    "value = {cpu.temperature:d}°C {cpu.percent:.1f}% {memory.used}B {memory.used} free {x} °C",
    "value = {time:%H:%M:%S %d/%m} {time:%a, week %V} {mpd.elapsed} / {mpd.duration}",
    "value = {cpu.temperature} CPU, {memory.used}/{memory.total}, {wifi.dbm} dBm",
    "when = not {mpd.state} = stop and {mpd.duration} != \"\" and no",
    "when = {x} = Song (live) or {x} = \"a && (b\" or {x}-{x.a} = a-b or {x} > 2024-01-02",
    "when = {memory.used} > 1.5G and {time} < 7:00 and {wifi.dbm} < -70 dBm and {x} > 1,5",
    "max = 1h 30min",
    "max = 1,906,400",
]


def check(folder, lines, status=0):
    """The messages for each line."""
    text = "[source x]\nfile = x\nformat = json\n"
    for line in lines:
        text += f"[bar]\n{'label = a' if line.startswith('value') else 'value = 1'}\n{line}\n"
    (folder / "a.conf").write_text(text)
    log = run(OLED_PAGES, "--check", folder / "a.conf", status=status).stderr.splitlines()
    return {line: [entry for entry in log if f"a.conf:{6 + 3 * i}: " in entry]
            for i, line in enumerate(lines)}


def test_each_slip_gets_one_warning_and_the_file_loads(folder):
    for line, messages in check(folder, SLIPS).items():
        assert len(messages) == 1 and SLIPS[line] in messages[0], (line, messages)


def test_what_is_meant_gets_none(folder):
    assert check(folder, FINE) == {line: [] for line in FINE}
    log = run(OLED_PAGES, "--check", ROOT / "conf/pages").stderr.splitlines()
    assert [line for line in log if "[audio]" not in line] == []


@pytest.mark.parametrize("line, fix", [
    ("value = ${HOME}", "no shell variables"),
    ("when = {x} = 1 && {x.a} = 2", "'and' for &&"),
    ("when = !{x}", "'not' for !"),
    ("when = {x} = play or pause", "its own name"),
])
def test_a_slip_that_is_an_error_names_its_fix(folder, line, fix):
    assert fix in " ".join(check(folder, [line], status=1)[line])
