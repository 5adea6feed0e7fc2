"""Sources with a `topic`, against mosquitto."""

import json
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

from support.broker import Broker, free_port
from support.harness import OLED_PAGES, program, run, wait_for
from support.pages import BLUE, LIME, RED, logs, plain, reload, running, shows
from support.sources import private_env
from support.wire import COLOR

ROOM = "[source room]\ntopic = home/room\n"
# Red while the value is missing, blue while the source has failed, and lime for 21.
STATES = (plain("#f00") + plain("#00f", "when = {failed(room)}", "priority = 2") +
          plain("#0f0", "when = {room} = 21", "priority = 1"))


@pytest.fixture
def broker(folder):
    with Broker(folder) as broker:
        yield broker


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


def pages(folder, text, *options):
    (folder / "a.conf").write_text(text + plain("#f00"))
    return subprocess.run([OLED_PAGES, *options, folder / "a.conf"], env=private_env(folder),
                          capture_output=True, text=True, timeout=20, check=False)


def test_retained_messages_and_wildcards_come_by_one_connection(broker, folder):
    broker.start()
    for topic, payload in [("home/room", '{"t": 21.5}'), ("a/b/state", "Küche"), ("old", b"K\xfc"),
                           ("nul", b"a\0b"), ("big", "x" * 300_000)]:
        broker.publish(topic, payload, retain=True)
    before = broker.log().count("Sending CONNACK")
    topics = {"plus": "a/+/state", "hash": "a/#", "quiet": "none", "old": "old", "nul": "nul",
              "big": "big"}
    result = pages(folder, broker.section + ROOM + "format = json\n" + "".join(
        f"[source {name}]\ntopic = {topic}\n" for name, topic in topics.items()), "--values")
    values = json.loads(result.stdout)
    assert [values[name] for name in ["room", *topics]] == [
        {"t": 21.5}, "Küche", "Küche", None, None, None, None], result.stderr
    assert result.stderr.count("is not UTF-8") == 2 and "more than 256 KB" in result.stderr
    assert broker.log().count("Sending CONNACK") == before + 1


def test_it_waits_for_the_broker_and_subscribes_again_after_a_restart(broker, daemon, folder):
    with running(daemon, folder, broker.section + ROOM + STATES):
        for _ in range(2):
            shows(daemon, BLUE)
            broker.start()
            shows(daemon, RED)
            broker.publish("home/room", "21")
            shows(daemon, LIME)
            broker.kill()


def test_keep_outlasts_the_broker(broker, daemon, folder):
    broker.start().publish("home/room", "21", retain=True)
    with running(daemon, folder, broker.section + ROOM + "keep = 1h\n" + plain("#f00") +
                 plain("#0f0", "when = {room} = 21", "priority = 1") +
                 plain("#00f", "when = {room} = 21 and {failed(room)}", "priority = 2")):
        shows(daemon, LIME)
        broker.kill()
        shows(daemon, BLUE)
        broker.start()
        shows(daemon, LIME)


def test_each_message_opens_a_popup_and_a_retained_one_does_not(broker, daemon, folder):
    broker.start().publish("home/room", "ring", retain=True)
    broker.process.send_signal(signal.SIGSTOP)
    with running(daemon, folder, broker.section + ROOM + plain("#f00") +
                 plain("#00f", "when = {room} = ring", "priority = 1") +
                 plain("#0f0", "popup = {room}", "duration = 1500ms", "priority = 2")) as process:
        shows(daemon, RED)
        time.sleep(1.1)  # after which any other source's first message counts
        broker.process.send_signal(signal.SIGCONT)
        wait_for(lambda: daemon.screenshot().getpixel((0, 0)) != RED, "the retained message")
        assert daemon.screenshot().getpixel((0, 0)) == BLUE
        for _ in range(2):
            shows(daemon, BLUE)
            broker.publish("home/room", "ring")
            shows(daemon, LIME)
        shows(daemon, BLUE)
        reload(process, folder)
        assert daemon.screenshot().getpixel((0, 0)) == BLUE


def test_a_reload_changes_topics_on_the_same_connection(broker, daemon, folder):
    broker.start().publish("other", "21", retain=True)
    text = broker.section + ROOM + STATES
    with running(daemon, folder, text):
        broker.wait_for_subscription("home/room")
        before = broker.log().count("Sending CONNACK")
        (folder / "a.conf").write_text(text.replace("home/room", "other"))
        shows(daemon, LIME)
        wait_for(lambda: "UNSUBSCRIBE" in broker.log(), "the old topic to go")
        assert broker.log().count("Sending CONNACK") == before


def test_a_second_source_on_a_topic_does_not_renew_the_first(broker, daemon, folder):
    broker.start().publish("home/room", "21", retain=True)
    text = (broker.section + ROOM + "stale = 1s\n" + plain("#f00") +
            plain("#0f0", "when = {room}", "priority = 2", "slide = no"))
    with running(daemon, folder, text):
        shows(daemon, LIME)
        shows(daemon, RED)
        (folder / "a.conf").write_text(text + "[source too]\ntopic = home/room\n" +
                                       plain("#00f", "when = {too}", "priority = 1", "slide = no"))
        wait_for(lambda: daemon.screenshot().getpixel((0, 0)) in (BLUE, LIME), "a value")
        assert daemon.screenshot().getpixel((0, 0)) == BLUE


def test_a_silent_broker_delays_neither_the_page_nor_the_end(daemon, folder):
    with socket.create_server(("127.0.0.1", 0)) as server:
        section = f"[mqtt]\nhost = 127.0.0.1\nport = {server.getsockname()[1]}\n"
        with running(daemon, folder, section + ROOM + STATES):
            shows(daemon, RED)
            logs(folder, "it does not answer")
            shows(daemon, BLUE)


def test_the_library_is_loaded_only_for_a_topic(broker, daemon, folder):
    with running(daemon, folder, broker.section + plain("#f00")) as process:
        shows(daemon, RED)
        assert "mosquitto" not in Path(f"/proc/{process.pid}/maps").read_text()


@pytest.mark.parametrize("password, ca, name, logged", [
    ("\ufeffs3cret word\r\n", "server", "IP:127.0.0.1", ""),
    ("s3cret\n", "server", "IP:127.0.0.1", "not authorised"),
    (None, "server", "IP:127.0.0.1", "cannot read"),
    ("s3cret word", "other", "IP:127.0.0.1", "certificate verify failed"),
    ("s3cret word", "server", "DNS:elsewhere", "host name verification failed"),
    ("s3cret word", "absent", "IP:127.0.0.1", "cannot read"),
])
def test_a_password_and_tls(folder, password, ca, name, logged):
    for stem in "server", "other":
        run(program("openssl"), "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj",
            f"/CN={stem}", "-addext", f"subjectAltName={name}", "-keyout", folder / f"{stem}.key",
            "-out", folder / f"{stem}.crt")
    run(program("mosquitto_passwd"), "-c", "-b", folder / "users", "panel", "s3cret word")
    if password:
        (folder / "password").write_text(password)
    port = free_port()
    with Broker(folder, f"listener {port} 127.0.0.1\npassword_file {folder}/users\n"
                f"certfile {folder}/server.crt\nkeyfile {folder}/server.key\n") as broker:
        broker.start().publish("home/room", "21", retain=True)
        result = pages(folder, f"[mqtt]\nhost = 127.0.0.1\nport = {port}\nuser = panel\n"
                       f"password-file = password\nca-file = {ca}.crt\n" + ROOM, "--values")
    assert json.loads(result.stdout)["room"] == (None if logged else 21)
    assert logged in result.stderr and bool(logged) == ("MQTT" in result.stderr)
    assert "s3cret" not in result.stdout + result.stderr


@pytest.mark.parametrize("text, message", [
    ("[mqtt]\nport = 1\n", "needs a 'host'"),
    ("[mqtt]\nhost = broker:1883\n", "a port goes in 'port'"),
    ("[mqtt]\nhost = mqtt://me:s3cret@broker\n", "a name or an address alone"),
    ("[mqtt]\nhost = a\npassword = s3cret\n", "password-file"),
    ("[mqtt]\nhost = a\npassword-file = p\n", "needs a 'user'"),
    ("[mqtt]\nhost = a\n[mqtt]\nhost = b\n", "share one broker"),
    (ROOM, "needs an [mqtt] section"),
    (ROOM + "every = 1s\n", "takes no 'every'"),
    ("[source a]\ntopic = a/#/b\n", "# the last"),
    ("[source a]\ntopic = a+\n", "whole level"),
    ('[mqtt]\nhost = ::1\n' * 2 + '[source a]\ntopic = "#"\n[source b]\ntopic = +/+\n', ""),
])
def test_checking(folder, text, message):
    said = pages(folder, text, "--check").stderr
    assert message in said and bool(message) == bool(said) and "s3cret" not in said
