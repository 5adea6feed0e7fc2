"""The recipes in docs/sources.md, as they are written there, against the real programs."""

import array
import http.server
import math
import os
import re
import threading

import pytest

from support.broker import Broker
from support.harness import OLED_PAGES, ROOT, program, run, wait_for
from support.sources import Values, private_env

RECIPES = (ROOT / "docs/sources.md").read_text()


def block(word, language="ini"):
    found, = (text for text in re.findall(f"```{language}\n(.*?)```", RECIPES, re.S)
              if word in text)
    return found


def moved(text, old, new):
    """The recipe's own address is never used."""
    assert old in text
    return text.replace(old, str(new))


def command(word):
    return re.search("command = (.*)", block(word))[1]


@pytest.mark.parametrize("index, page", enumerate(re.findall("```ini\n(.*?)```", RECIPES, re.S)),
                         ids=lambda value: value if isinstance(value, int) else "")
def test_every_page_passes_the_check(folder, index, page):
    (folder / "page.conf").write_text(page)
    assert not run(OLED_PAGES, "--check", folder / "page.conf", env=private_env(folder)).stderr


def test_mqtt_gives_the_retained_message(folder):
    (folder / "mqtt-password").write_text("secret\n")
    with Broker(folder).start() as broker:
        broker.publish("home/room", '{"temperature": 21.5}', retain=True)
        (folder / "page.conf").write_text(moved(block("[mqtt]"), "broker.local", broker.path))
        assert run(OLED_PAGES, "--print", "{room.temperature}",
                   folder / "page.conf").stdout == "21.5\n"


def test_http_sends_the_token_of_the_environment(folder):
    class Weather(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.headers["Authorization"] == "Bearer right" else 401)
            self.end_headers()
            self.wfile.write(b'{"current": {"temp": 12.5}}')

    with http.server.HTTPServer(("127.0.0.1", 0), Weather) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        (folder / "page.conf").write_text(moved(
            block("url ="), "https://example.org", f"http://127.0.0.1:{server.server_port}"))
        for token, expected in ("right", "12.5\n"), ("wrong", "–\n"):
            result = run(OLED_PAGES, "--print", "{weather.current.temp}", folder / "page.conf",
                         env=private_env(folder, no_proxy="127.0.0.1", WEATHER_TOKEN=token))
            assert result.stdout == expected
        assert "401" in result.stderr
        server.shutdown()


def test_cava_shows_a_low_tone_on_the_left_and_a_high_one_on_the_right(folder):
    program("cava")
    os.mkfifo(folder / "sound")
    (folder / "cava.cfg").write_text(
        moved(block("fifo", "cava"), "/run/mpd/spectrum", folder / "sound"))
    sound = os.open(folder / "sound", os.O_RDWR | os.O_NONBLOCK)

    def peak(hertz):
        """Plays a hundredth of a second, and returns the highest bar."""
        samples = [int(9000 * math.sin(2 * math.pi * hertz * (i // 2) / 44100)) for i in range(882)]
        try:
            os.write(sound, array.array("h", samples))
        except BlockingIOError:
            pass
        line = values["spectrum"]
        bars = [int(bar) for bar in line.split(";")[:-1]] if isinstance(line, str) else []
        return bars.index(max(bars)) if len(bars) == 16 and 30 < max(bars) <= 100 else None

    with Values(folder, XDG_CONFIG_HOME=str(folder)) as values:
        values.declare(spectrum={"command": moved(command("cava"), "/etc/oledd/pages", folder)})
        wait_for(lambda: peak(100) in range(4), "a low bar")
        wait_for(lambda: peak(6000) in range(12, 16), "a high bar")
        assert values.log() == []
    os.close(sound)
