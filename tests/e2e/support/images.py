"""Picture files for `oledctl image`."""

import io

from PIL import Image, ImageChops, ImageStat

from support.cli import shown


def encode(picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def show(daemon, data, *args):
    return shown(daemon, "image", "-", *args, input=data)


def distance(a, b):
    return max(ImageStat.Stat(ImageChops.difference(a, b)).mean)


def quadrants(size):
    picture = Image.new("RGB", (2, 2))
    picture.putdata([(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)])
    return picture.resize(size, Image.NEAREST)
