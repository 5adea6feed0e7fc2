"""The recipes in docs/sources.md, as they are written there, against the real programs."""

import array
import http.server
import json
import math
import os
import pwd
import re
import subprocess
import threading

import pytest

from support.harness import OLED_PAGES, ROOT, program, run, wait_for
from support.sources import Values, listens, private_env, running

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


def test_mqtt_gives_each_message_also_after_a_restart_of_the_broker(values, folder):
    path, publish = folder / "mqtt.sock", program("mosquitto_pub")
    (folder / "mqtt.conf").write_text(
        f"listener 0 {path}\nallow_anonymous true\nuser {pwd.getpwuid(os.getuid()).pw_name}\n")
    broker = [program("mosquitto"), "-c", folder / "mqtt.conf"]
    values.declare("room.temperature", room={
        "command": moved(command("mosquitto_sub"), "-h localhost", f"--unix {path}"), "json": True})
    for degrees in (21.5, 22), (-3, 4):
        path.unlink(missing_ok=True)
        with running(*broker, stderr=subprocess.DEVNULL):
            wait_for(lambda: listens(path), "the broker")
            for number in degrees:
                run(publish, "--unix", path, "-r", "-t", "home/room", "-m",
                    json.dumps({"temperature": number}) + "\n" * (number > 0),
                    env=private_env(folder))
                values.becomes("room.temperature", number)


def test_http_gives_the_value_and_an_error_page_none(folder):
    class Weather(http.server.BaseHTTPRequestHandler):
        status = 200

        def do_GET(self):
            self.send_response(self.status)
            self.end_headers()
            self.wfile.write(b'{"current": {"temp": 12.5}}')

    program("curl")
    with http.server.HTTPServer(("127.0.0.1", 0), Weather) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = moved(block("curl"), "https://example.org", f"http://127.0.0.1:{server.server_port}")
        (folder / "page.conf").write_text(page)
        for Weather.status, expected in (200, 12.5), (503, None):
            result = run(OLED_PAGES, "--values", folder / "page.conf",
                         env=private_env(folder, no_proxy="127.0.0.1"))
            assert json.loads(result.stdout).get("weather.current.temp") == expected
        assert "503" in result.stderr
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
