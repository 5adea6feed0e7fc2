"""The package's first name, oled, beside oledd and beside a project's own oled."""

import os
import sys

import pytest

from support.binding import ENVIRONMENT, import_oled
from support.harness import run

import_oled()


def python(folder, source):
    (folder / "main.py").write_text(source)
    return run(sys.executable, folder / "main.py", env={**os.environ, **ENVIRONMENT}).stdout


@pytest.mark.parametrize("first, second", [("oled", "oledd"), ("oledd", "oled")])
def test_both_names_give_the_same_objects(folder, first, second):
    assert python(folder, f"""
import {first}.luma, {second}.luma, pickle
from oled import *
from oled.luma import Device
assert all(getattr(oled, name) is getattr(oledd, name) for name in oledd.__all__)
assert oled.luma is oledd.luma and Device is oledd.luma.Device and Layer is oledd.Layer
assert pickle.loads(b"coled._types\\nRect\\n.") is oledd.Rect
print(oledd.luma.__name__)""") == "oledd.luma\n"


@pytest.mark.parametrize("path, module", [
    ("oled.py", "oled"), ("oled/__init__.py", "oled"), ("oled/screen.py", "oled.screen"),
])
def test_a_project_keeps_its_own_oled(folder, path, module):
    (folder / path).parent.mkdir(exist_ok=True)
    (folder / path).write_text("import oledd.luma\nWHOSE = 'mine'")
    assert python(folder, f"import {module}; print({module}.WHOSE)") == "mine\n"


def test_a_folder_called_oled_does_not_hide_the_module(folder):
    (folder / "oled").mkdir()
    assert python(folder, "import oled; print(oled.Rect(1, 2, 3, 4).y)") == "2\n"
