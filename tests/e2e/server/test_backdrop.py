"""Backdrop layers."""

import random

from PIL import Image

from support.cli import shown
from support.harness import wait_for
from support.keys import BACKDROP, Listener, wait_until_idle
from support.raw import SHOWN, TRANSPARENT, WHITE, text

WAKE = 8
SIZE = (256, 64)


def expected_picture(layers):
    """A layer whose `part` is 2 is painted only in the top left quarter of its rectangle."""
    picture = Image.new("L", SIZE)
    order = sorted((layer for layer in layers.values() if not layer["hidden"]),
                   key=lambda layer: (layer["z"], not layer["backdrop"], layer["age"]))

    def box(layer, part=1):
        x, y, width, height = layer["rect"]
        return x, y, x + width // part, y + height // part

    for i, layer in enumerate(order):
        mask = Image.new("1", SIZE)
        mask.paste(1, box(layer, layer["part"]))
        for above in order[i + 1:]:
            if layer["backdrop"] and not above["backdrop"]:
                mask.paste(0, box(above))
        picture.paste(layer["gray"], mask=mask)
    return picture.convert("RGB")


def test_random_changes_give_the_picture_of_a_model(daemon):
    client, pick, layers = Listener(daemon), random.Random(1).randrange, {}
    for age in range(300):
        number, change = pick(1, 7), pick(5)
        layer = layers.get(number)
        if not layer:
            rect = [pick(-20, 200), pick(-10, 40), pick(2, 200), pick(2, 70)]
            layer = layers[number] = {
                "rect": rect, "backdrop": pick(2), "z": 0, "hidden": 0, "age": age,
                "part": pick(1, 3), "gray": 17 * pick(1, 16)}
            client.send("create-layer", number, "", "", *rect, BACKDROP * layer["backdrop"])
            client.send("clear", number, 0, 0, *(side // layer["part"] for side in rect[2:]),
                        layer["gray"] * 0x010101)
        elif change == 0:
            client.send("close-layer", number)
            del layers[number]
        elif change == 1:
            layer["hidden"] = 1 - layer["hidden"]
            client.send("set-hidden", number, layer["hidden"])
        elif change == 2:
            layer["z"] = pick(-1, 2)
            client.send("set-z", number, layer["z"])
        else:
            layer["rect"][:2] = pick(-20, 200), pick(-10, 40)
            client.send("move", number, *layer["rect"][:2])
        if number in layers:
            client.call("commit", number, 0)
        assert client.screenshot().tobytes() == expected_picture(layers).tobytes(), age


def test_text_takes_the_panel_and_clear_gives_it_back_also_after_a_restart(daemon):
    alone = shown(daemon, "text", "Hello")
    Listener(daemon).fill(1, WHITE, name="page", flags=BACKDROP)
    assert daemon.screenshot() == alone
    daemon.stop()
    daemon.start()
    client = Listener(daemon)
    assert client.screenshot().tobytes() == alone.tobytes()

    daemon.ctl("text", "--rect", "0,0,20x64", "a")
    assert (client.gray(19, 0), client.gray(20, 0)) == (0, 255)
    daemon.ctl("text", "--rect", "0,0,200x64", "a")
    assert (client.gray(199, 0), client.gray(200, 0)) == (0, 255)
    daemon.ctl("clear", "--layer", "main")
    assert client.screenshot().getcolors() == [(256 * 64, (255, 255, 255))]


def test_its_changes_wake_the_panel_only_if_the_commit_says_so(start_daemon):
    file = "[panel]\nmodel = nhd-25664\n[bus]\ntype = virtual\n[care]\nsleep-after = 2s\n"
    daemon = start_daemon(panels={"p": file})
    client = Listener(daemon)
    wait_for(lambda: daemon.json("status")["power"] == "off")
    client.fill(1, WHITE, flags=BACKDROP)
    assert client.gray() == 0
    client.call("commit", 1, SHOWN | WAKE)
    assert client.gray() == 255


def test_hidden_scrolling_costs_no_wake_ups(daemon):
    client = Listener(daemon)
    client.call("create-layer", 1, "", "", 0, 0, 0, 0, BACKDROP)
    client.send("scroll-text", 1, 0, 0, 100, 20, WHITE, *text("A long title " * 9), 0, 100, -1)
    client.call("commit", 1, SHOWN)
    client.fill(2, TRANSPARENT, (0, 0, 100, 20))
    wait_until_idle(daemon)

    client.call("close-layer", 2)
    first = client.screenshot()
    wait_for(lambda: client.screenshot() != first, "it to scroll again")
