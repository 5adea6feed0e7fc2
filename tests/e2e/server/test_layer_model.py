"""Random runs by several clients, checked against support/layer_model.py after every step.

OLEDD_MODEL_RUNS sets the number of seeds.
"""

import os
import random
import time

import pytest
from PIL import ImageChops

from support import layer_model as model
from support.binding import import_oled
from support.harness import DEADLINE

oled = import_oled()
RUNS, STEPS = int(os.environ.get("OLEDD_MODEL_RUNS", 6)), 300
NAMES = ["main", "notify"]
RECTS = [(0, 0, 40, 30), (20, 10, 40, 30), (110, 5, 30, 50)]
PANELS = {"nhd-25664": (256, 64), "nhd-2.7-12864": (128, 64)}
HALF_A_LEVEL = 8 + 3  # of the panel's 16 greys, and the rounding of blends


def panel_file(name):
    return f"[panel]\nmodel={name}\nfps=0\n[bus]\ntype=virtual"


class Client:
    def __init__(self, daemon):
        self.display = oled.connect(daemon.socket, time_limit=DEADLINE)
        self.handles = []  # pairs of the real one and the model's

    def reconnect(self):
        self.display.reconnect()
        for _, handle in self.handles:
            handle.reconnect()


class Run:
    """Each action does the same to the daemon and to the model."""

    def __init__(self, daemon, seed):
        self.daemon, self.random = daemon, random.Random(seed)
        self.panel = model.Panel(PANELS["nhd-25664"])
        self.clients = [Client(daemon) for _ in range(3)]
        self.observer = Client(daemon)
        self.history = []

    def step(self):
        weights = {self.create: 3, self.open: 3, self.clear: 1, self.kill: 1, self.reconnect: 1,
                   self.reload: 0.3, self.restart: 0.3}
        client = self.random.choice(self.clients)
        pair = self.random.choice(client.handles) if client.handles else None
        if pair:
            weights |= {self.draw: 6, self.commit: 8, self.discard: 2, self.set: 4, self.fade: 2,
                        self.time_out: 2, self.close: len(client.handles)}
        action, = self.random.choices(list(weights), weights.values())
        self.history.append((action.__name__, self.clients.index(client), pair and pair[1].name))
        action(client, *(pair or (None, None)))

    def create(self, client, *_, name=None):
        name, rect = name or self.random.choice([*NAMES, ""]), self.random.choice(RECTS)
        client.handles.append((client.display.layer(rect, name=name, kept=bool(name)),
                               model.Handle(self.panel, name, rect)))
        return client.handles[-1]

    def open(self, client, *_):
        name = self.random.choice(NAMES)
        if layer := self.panel.kept(name):
            handle = model.Handle(self.panel, name, RECTS[0])
            handle.open(layer)
            client.handles.append((client.display.open_layer(name), handle))
        else:
            with pytest.raises(oled.Error, match="no kept layer"):
                client.display.open_layer(name)

    def draw(self, client, real, handle):
        box = tuple(self.random.randrange(1, 25) for _ in range(4))
        gray = self.random.randrange(3, 16) * 17
        real.clear(box, color=(gray, gray, gray))
        handle.draw(box, gray)

    def commit(self, client, real, handle):
        real.commit(shown=False)
        handle.commit()

    def discard(self, client, real, handle):
        real.discard()
        client.display.sync()
        handle.discard()

    def set(self, client, real, handle):
        key, method, value = self.random.choice([
            ("place", lambda place: real.move(*place), (self.random.randrange(-9, 130), 7)),
            ("z", real.set_z, self.random.randrange(3)),
            ("hidden", real.set_hidden, self.random.random() < 0.3),
            ("timeout", real.set_timeout, self.random.choice([None, model.LONG]))])
        method(value)
        handle.changes[key] = value

    def fade(self, client, real, handle):
        handle.changes["opacity"] = self.random.choice([0, 128, 200, 255, 255])
        real.set_opacity(handle.changes["opacity"])
        self.commit(client, real, handle)

    def time_out(self, client, real, handle):
        real.set_timeout(model.BRIEF)
        handle.changes["timeout"] = model.BRIEF
        self.commit(client, real, handle)
        real.set_timeout(model.LONG)
        handle.changes["timeout"] = model.LONG

    def close(self, client, real, handle):
        real.close()
        handle.close()
        client.handles.remove((real, handle))

    def clear(self, client, *_):
        name = self.random.choice([*NAMES, None])
        client.display.remove_layers(name)
        self.panel.remove(lambda layer: layer.name and name in (None, layer.name))

    def kill(self, client, *_):
        """It dies with frames queued, and another client draws on the layer at once."""
        index = self.clients.index(client)
        other, name = self.clients[index - 1], self.random.choice(NAMES)
        following, dying = self.create(other, name=name), self.create(client, name=name)
        self.draw(other, *following)
        for _ in range(30):
            self.draw(client, *dying)
            dying[0].commit(shown=False, queue=True, block=False)
            dying[1].commit()
        client.display.close()
        for _, handle in client.handles:
            handle.close()
        self.commit(other, *following)
        self.clients[index] = Client(self.daemon)

    def reconnect(self, client, *_):
        client.reconnect()

    def reload(self, *_):
        name = self.random.choice(list(PANELS))
        self.daemon.write_panel("a", panel_file(name))
        self.daemon.reload()
        self.panel.size = PANELS[name]

    def restart(self, *_):
        self.daemon.stop()
        self.daemon.start()
        for client in *self.clients, self.observer:
            client.reconnect()

    def check(self):
        """Waits for the right listing, since a timeout or a closed socket takes a moment."""
        display, end = self.observer.display, time.monotonic() + DEADLINE
        while True:
            listing = [(each.name, each.rect, each.z, each.opacity, each.hidden,
                        bool(each.time_left)) for each in display.layers()]
            if listing == self.panel.listing() or time.monotonic() > end:
                break
            time.sleep(0.001)
        assert listing == self.panel.listing(), self.history[-20:]
        display.wait_shown()
        shown = display.screenshot().image()
        assert shown.size == self.panel.size
        difference = ImageChops.difference(shown, self.panel.picture()).convert("L")
        assert difference.getextrema()[1] <= HALF_A_LEVEL, self.history[-20:]


@pytest.mark.parametrize("seed", range(RUNS))
def test_the_panel_shows_what_the_model_does(start_daemon, seed):
    run = Run(start_daemon(panels={"a": panel_file("nhd-25664")}), seed)
    for _ in range(STEPS):
        run.step()
        run.check()
