"""The device that oled-pages offers, against a real broker. Home Assistant itself is not run."""

import contextlib
import json
import re
import subprocess

import pytest

from support.broker import Broker
from support.harness import DEADLINE, OLED_PAGES, program, run, wait_for
from support.pages import BLUE, LIME, RED, logs, plain, reload, running, shows
from support.sources import private_env
from support.wire import COLOR, MONO, panel_file

PAGES = (plain("#f00", "name = red", "duration = off") + plain("#0f0", "name = Grün 2")
         + plain("#00f", "duration = off") + plain("#fff", "name = alert", "on = stop"))


class Home:
    """Stands in for Home Assistant: it knows only what discovery tells it."""

    def __init__(self, broker, stack):
        self.broker, self.file = broker, broker.folder / "heard"
        self.stack = stack
        self.listen()

    def listen(self):
        with self.file.open("w") as out:
            process = subprocess.Popen(
                [program("mosquitto_sub"), "--unix", self.broker.path, "-t", "#", "-F", "%t %x"],
                stdout=out, env=private_env(self.broker.folder))
        self.stack.callback(process.wait)
        self.stack.callback(process.kill)
        self.process = process
        self.broker.wait_for_subscription("#")

    def heard(self, pattern):
        lines = (line.split(" ") for line in self.file.read_text().split("\n")[:-1])
        return [bytes.fromhex(payload).decode() for topic, payload in lines
                if re.fullmatch(pattern, topic)]

    def announcements(self):
        return [json.loads(text) for text in self.heard(r"homeassistant/device/[\w-]+/config")]

    def discover(self):
        wait_for(self.announcements, "discovery")
        self.device = self.announcements()[-1]
        self.parts = {part["platform"]: part for part in self.device["components"].values()}
        self.is_available()

    def is_available(self, wanted=True):
        wait_for(lambda: wanted == all(self.heard(each["topic"])[-1:] == ["online"]
                                       for each in self.device["availability"]), "availability")

    def send(self, platform, payload, **options):
        self.broker.publish(self.parts[platform]["command_topic"], payload, **options)

    def states(self, platform):
        return self.heard(self.parts[platform]["state_topic"])

    def sees(self, platform, state):
        wait_for(lambda: self.states(platform)[-1:] == [state], f"{platform} {state}")

    def sees_light(self, **state):
        wait_for(lambda: any(state.items() <= json.loads(text).items()
                             for text in self.states("light")[-1:]), state)


@pytest.fixture
def home(folder):
    with contextlib.ExitStack() as stack:
        broker = stack.enter_context(Broker(folder)).start()
        home = Home(broker, stack)
        home.section = broker.section + "home-assistant = yes\n"
        yield home


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


@pytest.fixture
def pages(home, daemon, folder):
    with running(daemon, folder / "pages", home.section + PAGES) as process:
        home.discover()
        yield process


def test_each_panel_is_one_device_that_breaks_none_of_the_rules(home, start_daemon, folder):
    text = f"[panel]\nmodel = {MONO}\n[bus]\ntype = virtual\n"
    daemon = start_daemon(panels={"a b+#": text, "a.b++": text})
    pages = PAGES + plain("#fff", "name = red") + plain("#fff", "name = other", "panel = a.b++")
    with running(daemon, folder / "pages", home.section + pages):
        wait_for(lambda: len(home.announcements()) == 2, "both devices")
    devices, ids, topics = home.announcements(), [], []
    for device in devices:
        assert set(device) == {"device", "origin", "availability", "availability_mode",
                               "components"}
        assert set(device["device"]) == {"identifiers", "name", "model", "sw_version"}
        assert device["device"]["model"] == MONO and device["origin"]["name"] == "oledd"
        parts = {part["platform"]: part for part in device["components"].values()}
        assert {platform: {key for key in part if key.endswith("topic")}
                for platform, part in parts.items()} == {
            "light": {"state_topic", "command_topic"}, "notify": {"command_topic"},
            "select": {"state_topic", "command_topic"}, "event": {"state_topic"}}
        assert parts["light"]["schema"] == "json"
        assert parts["light"]["supported_color_modes"] == ["brightness"]
        ids += device["device"]["identifiers"] + [part["unique_id"] for part in parts.values()]
        topics += [part[key] for part in parts.values() for key in part if key.endswith("topic")]
    assert len(set(ids)) == 10 and len(set(topics)) == 12
    assert all(re.fullmatch(r"[\w/-]+", topic, re.A) for topic in topics)
    assert [device["components"]["page"]["options"] for device in devices] == [
        ["red", "Grün 2"], ["other"]]


def test_the_light_is_set_and_follows_changes_made_elsewhere(home, daemon, pages, folder):
    home.send("light", '{"state": "ON", "brightness": 40, "transition": 2}')
    home.sees_light(state="ON", brightness=40)
    assert daemon.json("status")["contrast"] == 40
    home.send("light", '{"state": "OFF"}')
    home.sees_light(state="OFF", brightness=40)
    assert daemon.json("status")["power"] == "off"
    daemon.ctl("power", "on")
    daemon.ctl("contrast", "0")
    home.sees_light(state="ON", brightness=1)
    for bad in "OFF", '{"state": "OFF", "brightness": 256}', '{"state": "OFF", "brightness": "9"}':
        home.send("light", bad)
    home.send("select", "Grün 2")
    shows(daemon, LIME)
    logs(folder / "pages", "the light takes")
    assert daemon.json("status")["power"] == "on"


def test_the_select_turns_the_page_and_follows_the_keys(home, daemon, pages, folder):
    home.sees("select", "red")
    home.send("select", "Grün 2")
    shows(daemon, LIME)
    home.sees("select", "Grün 2")
    daemon.ctl("press", "down")
    home.sees("select", "None")
    home.send("select", "alert")
    logs(folder / "pages", "no page 'alert'")
    shows(daemon, BLUE)
    (folder / "pages/a.conf").write_text(home.section + plain("#f00", "name = new"))
    wait_for(lambda: home.announcements()[-1]["components"]["page"]["options"] == ["new"])
    home.sees("select", "new")


def test_a_message_is_only_text_and_wakes_the_panel(home, start_daemon, folder):
    daemon = start_daemon(panels={
        "p": f"[panel]\nmodel = {MONO}\n[bus]\ntype = virtual\n[care]\nsleep-after = 1s\n"})
    text = "{time} $(touch ran) %s Tür"
    reference = start_daemon(MONO)
    reference.ctl("notify", "--timeout", "1h", text)
    with running(daemon, folder / "pages", home.section + PAGES):
        home.discover()
        home.sees_light(state="OFF")
        home.send("notify", f"\x1b[31m{text}\n")
        wait_for(lambda: daemon.screenshot() == reference.screenshot(), "the message")
        assert 0 < daemon.json("layers")[-1]["time_left_ms"] <= 30000
        home.send("notify", b"T\xfcr")
        logs(folder / "pages", "not UTF-8")
        home.send("notify", "é" * 100000)
        wait_for(lambda: daemon.json("layers")[-1]["time_left_ms"] > 20000, "the long one")
        home.send("notify", "")
        wait_for(lambda: daemon.json("layers")[-1]["hidden"], "an empty one to remove it")


def test_a_message_hides_a_page_that_is_on_top_but_not_the_menu(home, daemon, folder):
    pages = plain("#f00", "on-top = yes") + "[menu m]\n[item]\nlabel = x\npage = next\n"
    with running(daemon, folder / "pages", home.section + pages + "[on c]\nmenu = m\n"):
        home.discover()
        shows(daemon, RED)
        page = daemon.screenshot()
        daemon.ctl("press", "c")
        menu = wait_for(lambda: (shown := daemon.screenshot()) != page and shown, "the menu")
        home.send("notify", "Hello " * 100)
        wait_for(lambda: "home-assistant" in daemon.ctl("layers").stdout, "the message")
        assert daemon.screenshot() == menu
        daemon.ctl("press", "back")
        wait_for(lambda: daemon.screenshot() not in (menu, page), "the message to show")


def test_keys_are_events_but_not_in_a_menu(home, daemon, folder):
    menu = "[page]\n[menu m]\n[item]\nlabel = x\npage = next\n[on c]\nmenu = m\n"
    with running(daemon, folder / "pages", home.section + PAGES + menu):
        home.discover()
        shows(daemon, RED)
        for words in "a", "b --hold", "c", "down", "back":
            daemon.ctl("press", *words.split())
        shows(daemon, RED)
        daemon.ctl("press", "cw")
        home.sees("event", '{"event_type":"cw"}')
    events = [json.loads(text)["event_type"] for text in home.states("event")]
    assert events == ["a", "b_hold", "c", "cw"]
    assert set(events) <= set(home.parts["event"]["event_types"])


def test_it_announces_again_when_home_assistant_or_the_broker_restarts(home, pages):
    home.broker.publish("homeassistant/status", "online")
    wait_for(lambda: len(home.announcements()) == len(home.states("light")) == 2, "all again")
    home.process.kill()
    home.broker.kill()
    home.broker.start()
    home.listen()
    home.discover()
    home.sees("select", "red")
    home.send("light", '{"state": "ON", "brightness": 9}')
    home.sees_light(brightness=9)


def test_it_is_unavailable_without_the_daemon_or_the_key(home, daemon, pages, folder):
    daemon.stop()
    home.is_available(False)
    daemon.start()
    home.is_available()
    (folder / "pages/a.conf").write_text(home.broker.section + PAGES)
    home.is_available(False)
    (folder / "pages/a.conf").write_text(home.section + PAGES)
    reload(pages, folder / "pages")
    home.is_available()


@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_the_last_runs_panel_is_not_taken_to_be_there(home, daemon, folder, end):
    (folder / "a.conf").write_text(home.section + PAGES)
    with contextlib.ExitStack() as stack:
        def start():
            process = stack.enter_context(subprocess.Popen([OLED_PAGES, folder / "a.conf"],
                                                           env=daemon.env))
            stack.callback(process.kill)
            return process

        process = start()
        home.discover()
        getattr(process, end)()
        wait_for(lambda: home.heard("oledd/[^/]*/status") == ["online", "offline"])
        panel = next(each["topic"] for each in home.device["availability"]
                     if each["topic"].count("/") == 3)
        gone = re.sub("[^/]*/status", "gone/status", panel)
        home.broker.publish(gone, "online", retain=True)
        daemon.stop()
        start()
        assert wait_for(lambda: home.heard("oledd/[^/]*/status")[2:]) == ["offline"]
        daemon.start()
        home.is_available()
        wait_for(lambda: home.heard(gone) == ["online", "offline"], "the removed panel")


def test_a_faulty_panel_is_unavailable(home, start_daemon, board, folder):
    board.unbind("i2c-1")
    daemon = start_daemon(panels={"p": panel_file(MONO, "i2c")}, env=board.env)
    with running(daemon, folder / "pages", home.section + PAGES):
        wait_for(lambda: home.heard("oledd/.*/p/status")[-1:] == ["offline"])
        board.bind("i2c-1", address=0x3c)
        home.discover()


@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_it_says_offline_however_it_ends_and_ignores_old_commands(home, daemon, folder, end):
    (folder / "a.conf").write_text(home.section + PAGES.replace("on = stop", "when = no"))
    with subprocess.Popen([OLED_PAGES, folder / "a.conf"], env=daemon.env) as process:
        try:
            home.discover()
        finally:
            getattr(process, end)()
            process.wait(DEADLINE)
    home.is_available(False)
    home.send("notify", "old", retain=True)
    with running(daemon, folder / "pages", home.section + PAGES):
        home.is_available()
        home.send("select", "Grün 2")
        home.sees("select", "Grün 2")
        assert [layer["name"] for layer in daemon.json("layers")] == ["pages"]


def test_a_run_that_ends_at_once_announces_nothing(home, daemon, folder):
    (folder / "a.conf").write_text(home.section + PAGES)
    run(OLED_PAGES, "--once", folder / "a.conf", env=daemon.env)
    assert home.broker.log().count("New client connected") == 1
