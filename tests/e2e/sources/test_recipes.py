"""The recipes in docs/sources.md and docs/music.md, as written, against the real programs."""

import http.server
import re
import threading

import pytest

from support.broker import Broker
from support.harness import OLED_PAGES, ROOT, run
from support.sources import private_env

RECIPES = (ROOT / "docs/sources.md").read_text() + (ROOT / "docs/music.md").read_text()


def block(word):
    found, = (text for text in re.findall("```ini\n(.*?)```", RECIPES, re.S) if word in text)
    return found


def moved(text, old, new):
    """The recipe's own address is never used."""
    assert old in text
    return text.replace(old, str(new))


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
