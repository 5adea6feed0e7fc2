"""What version 1.1 added to the protocol, panel files and kept state must work in every later
release. Never record it again."""

import json
import os
import shutil
import struct
import time
from pathlib import Path

import pytest
from PIL import Image

from support.buttons import wait_for_keys
from support.keys import NAMES, Listener, click
from support.raw import DONE, ERROR, EVENT, ITEM, OPCODES, Answer, Client, field
from support.wire import Panel, Wiring, assert_same, noise

from gpio_inputs import Inputs  # wire puts its folder on the path

RECORDED = Path(__file__).parents[1] / "version1.1"
STATUS = json.loads((RECORDED / "panels/status.json").read_text())
PANEL_RECORDS = {(OPCODES["get-panel"], DONE), (OPCODES["list-panels"], ITEM)}
LAYER_RECORDS = {(OPCODES["create-layer"], DONE), (OPCODES["open-layer"], DONE),
                 (OPCODES["restore-layer"], DONE), (OPCODES["list-layers"], ITEM)}


def panel_files(folder):
    return {file.stem: file.read_text() for file in (RECORDED / folder).glob("*.conf")}


def fixed_part(answer, size):
    """The first `size` bytes, without an error's wording, counters and measured times."""
    body = answer.body[:size]
    if answer.kind == ERROR:
        return body[:8]
    if (answer.opcode, answer.kind) in PANEL_RECORDS:
        counters = 4 + struct.unpack_from("<I", body)[0] + 44
        return body[:counters] + body[counters + 24:-16]
    return body


def replay(client, name):
    """Returns the kinds of message that came."""
    data = (RECORDED / "conversation" / name).read_bytes()
    kinds = set()
    while data:
        size, *header = struct.unpack_from("<IHHI", data)
        old = Answer(*header, data[12:size])
        if (old.opcode, old.kind) in LAYER_RECORDS:  # root made the recording
            old = old._replace(body=old.body[:-20] + field(os.geteuid()) + old.body[-16:])
        if old.kind == 0:
            client.socket.sendall(data[:size])
        else:
            new = client.receive()
            assert new[:3] == old[:3]
            assert fixed_part(new, len(old.body)) == fixed_part(old, len(old.body)), old[:3]
            assert old.kind == ERROR or len(new.body) >= len(old.body)
            kinds.add(old.kind)
        data = data[size:]
    return kinds


def reload_with(daemon, panels):
    for file in daemon.config_dir.iterdir():
        file.unlink()
    for name, text in panels.items():
        daemon.write_panel(name, text)
    daemon.reload()


def test_the_recorded_conversation_gets_the_same_answers(start_daemon, board):
    daemon = start_daemon(panels=panel_files("conversation/before"), env=board.env)
    wait_for_keys(daemon)
    client = Client(daemon, hello=False)
    assert replay(client, "before.bin") == {DONE, ITEM, ERROR, EVENT}
    reload_with(daemon, panel_files("conversation/after"))
    assert replay(client, "after.bin") == {DONE, ERROR, EVENT}


def start_recorded(start_daemon, board, name):
    """At about two in the morning."""
    board.bind("i2c-0")
    env = {**board.env, "TZ": f"LOCAL{time.gmtime().tm_hour - 2:+}"}
    return start_daemon(panels={"panel": panel_files("panels")[name]}, env=env)


@pytest.mark.parametrize("name", STATUS)
def test_a_recorded_panel_file_means_the_same(start_daemon, board, name):
    old = STATUS[name]
    daemon = start_recorded(start_daemon, board, name)
    panel = Panel(daemon, board, Wiring(**old["wiring"]))
    panel.wait_until_working()
    new = panel.status()
    assert {key: new[key] for key in old["status"]} == old["status"]
    assert {key["key"]: key["line"] for key in new.get("keys", [])} == old["keys"]
    panel.show(noise(panel.wiring.model, size=(new["width"], new["height"])))
    assert_same(panel.glass(), Image.open(RECORDED / f"panels/{name}.png").convert("RGB"))
    daemon.stop()
    assert bool(panel.glass().getbbox()) == old["lit after stop"]


def test_the_recorded_keys_mean_the_same(start_daemon, board):
    inputs = Inputs(board, active=1)
    daemon = start_recorded(start_daemon, board, "every-key")
    wait_for_keys(daemon)
    listener = Listener(daemon).listen()
    assert daemon.json("status")["power"] == "dim"
    inputs.turn(5, 6)
    assert listener.take(2) == ["cw press"] * 2
    assert daemon.json("status")["power"] == "on"
    for line, key in enumerate(NAMES[:9], start=7):
        inputs.push(line)
        assert listener.take(2) == [f"{key} press", f"{key} hold"]
        inputs.let_go(line)
        assert listener.take(1) == click(key)[1:]


def test_the_recorded_model_names_mean_the_same(start_daemon):
    models = list(json.loads((RECORDED / "models.json").read_text()).items())
    for some in models[:32], models[32:]:
        daemon = start_daemon(panels={
            f"{i:02}": f"[panel]\nmodel = {name}\n[bus]\ntype = virtual\n"
            for i, (name, _) in enumerate(some)})
        assert [f"{panel['model']} {panel['width']}x{panel['height']}x{panel['depth']}"
                for panel in daemon.json("list")] == [meaning for _, meaning in some]


def test_the_recorded_layers_and_controls_open_whole(start_daemon):
    daemon = start_daemon(panels=panel_files("state"))
    daemon.stop()
    for file in (RECORDED / "state").glob("front.*"):
        if file.suffix != ".conf":
            shutil.copy(file, daemon.state_dir)
    daemon.start()
    status = daemon.json("status")
    assert (status["contrast"], status["invert"], status["power"]) == (77, True, "dim")
    assert_same(Client(daemon).screenshot(), Image.open(RECORDED / "state/picture.png"))
    old = json.loads((RECORDED / "state/layers.json").read_text())
    assert [{key: layer[key] for key in old[0]} for layer in daemon.json("layers")] == old
