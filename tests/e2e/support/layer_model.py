"""What must be on a panel, by the rules of docs/protocol.md. It shares no code with the daemon."""

import copy

from PIL import Image

BRIEF, LONG = 0.001, 3600  # seconds: over before the next step, and never in a test
DEFAULTS = {"z": 0, "opacity": 255, "hidden": False, "timeout": None}


class Layer:
    def __init__(self, name):
        self.name = name
        self.picture, self.settings = None, {}
        self.version = object()  # another one each time that it is replaced


class Handle:
    def __init__(self, panel, name, rect):
        self.panel, self.name = panel, name
        self.picture = Image.new("RGBA", rect[2:])
        self.settings = {**DEFAULTS, "place": rect[:2]}
        self.changes = {}
        self.layer = self.version = self.source = None
        self.new, self.opened = True, False
        self.drawn = self.has_shown = False

    def open(self, layer):
        self.new, self.opened = False, True
        self.layer, self.version, self.source = layer, layer.version, layer.picture
        self.picture = layer.picture.copy()
        self.settings = {**layer.settings, "timeout": self.settings["timeout"]}

    def draw(self, box, gray):
        x, y, width, height = box
        self.picture.paste((gray, gray, gray, 255), (x, y, x + width, y + height))
        self.drawn = True

    def commit(self):
        layer = self.layer if self.layer in self.panel.layers else self.panel.kept(self.name)
        paints = self.drawn or self.new
        self.settings.update(self.changes)
        if not layer and (paints or self.has_shown):
            layer, paints = Layer(self.name), True
            self.panel.layers.append(layer)
        if paints and layer.version is not self.version:
            self.layer, layer.settings = layer, copy.copy(self.settings)
            self.version = layer.version = object()
        elif layer:
            layer.settings.update(self.changes)
            if layer.version is self.version and self.settings["timeout"]:
                layer.settings["timeout"] = self.settings["timeout"]
        if paints:
            self.source = layer.picture = self.picture.copy()
            self.has_shown = True
        self.changes, self.drawn, self.new = {}, False, False
        self.panel.remove(lambda each: each.settings["timeout"] == BRIEF)

    def discard(self):
        if self.layer in self.panel.layers and self.layer.picture.size == self.picture.size:
            self.has_shown &= self.layer.picture is self.source
            self.source, self.picture = self.layer.picture, self.layer.picture.copy()
        elif self.drawn:
            self.picture, self.has_shown = Image.new("RGBA", self.picture.size), False
        self.changes, self.drawn = {}, False

    def close(self):
        self.panel.remove(lambda layer: layer is self.layer and not layer.name)

    def reconnect(self):
        """Its drawing is lost, and the settings that it has not committed are not."""
        self.close()
        self.picture = Image.new("RGBA", self.picture.size)
        self.layer = self.version = None
        self.drawn = self.has_shown = False
        layer = self.panel.kept(self.name)
        if self.opened and layer and layer.picture.size == self.picture.size:
            self.open(layer)


class Panel:
    def __init__(self, size):
        self.size = size
        self.layers = []  # oldest first

    def kept(self, name):
        return next((layer for layer in self.layers if name and layer.name == name), None)

    def remove(self, condition):
        self.layers = [layer for layer in self.layers if not condition(layer)]

    def stack(self):
        return sorted(self.layers, key=lambda layer: layer.settings["z"])

    def listing(self):
        return [(layer.name, (*layer.settings["place"], *layer.picture.size),
                 *(layer.settings[key] for key in ("z", "opacity", "hidden")),
                 bool(layer.settings["timeout"])) for layer in self.stack()]

    def picture(self):
        screen = Image.new("RGB", self.size)
        for layer in self.stack():
            opacity = 0 if layer.settings["hidden"] else layer.settings["opacity"]
            mask = layer.picture.getchannel("A").point(lambda alpha: alpha * opacity // 255)
            screen.paste(layer.picture.convert("RGB"), layer.settings["place"], mask)
        return screen
