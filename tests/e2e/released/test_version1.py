"""What version 1 said and stored must work in every later release. Never record it again."""

import os
import shutil
import struct
from pathlib import Path

from PIL import Image

from support.raw import DONE, ERROR, ITEM, OPCODES, Answer, Client, field

RECORDED = Path(__file__).parents[1] / "version1"
PANELS = {"front": (RECORDED / "front.conf").read_text()}
# How much of these answers is fixed: the rest are counters and a font's figures.
FIXED = {OPCODES["get-panel"]: 34, OPCODES["list-panels"]: 34, OPCODES["measure-text"]: 0}
LAYER_RECORDS = {(OPCODES["create-layer"], DONE), (OPCODES["open-layer"], DONE),
                 (OPCODES["list-layers"], ITEM)}


def as_this_user(answer):
    """Root made the recording, and a layer's record names its owner."""
    if (answer.opcode, answer.kind) not in LAYER_RECORDS:
        return answer
    before, owner, after = answer.body[:-12], answer.body[-12:-8], answer.body[-8:]
    assert owner == field(0)
    return answer._replace(body=before + field(os.geteuid()) + after)


def test_the_recorded_conversation_gets_the_same_answers(start_daemon):
    client = Client(start_daemon(panels=PANELS), hello=False)
    data = (RECORDED / "conversation.bin").read_bytes()
    kinds = set()
    while data:
        size, *header = struct.unpack_from("<IHHI", data)
        old = as_this_user(Answer(*header, data[12:size]))
        if old.kind == 0:
            client.socket.sendall(data[:size])
        else:
            new = client.receive()
            fixed = 8 if old.kind == ERROR else FIXED.get(old.opcode, size)
            assert new[:3] == old[:3]
            assert new.body.startswith(old.body[:fixed]), old[:3]
            assert old.kind == ERROR or len(new.body) >= len(old.body)
            kinds.add(old.kind)
        data = data[size:]
    assert kinds == {DONE, ITEM, ERROR}


def test_the_recorded_layers_open_whole(start_daemon):
    daemon = start_daemon(panels=PANELS)
    daemon.stop()
    for file in RECORDED.glob("*.layer"):
        shutil.copy(file, daemon.state_dir)
    picture = Image.open(RECORDED / "state.png")
    assert Client(daemon.start()).screenshot().tobytes() == picture.tobytes()
    shapes, words, veil = daemon.json("layers")
    assert (shapes["name"], words["name"], veil["name"]) == ("shapes", "words", "veil")
    assert (veil["z"], veil["opacity"]) == (5, 128)
    assert 3500000 < veil["time_left_ms"] <= 3600000
