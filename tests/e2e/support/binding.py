"""Imports the checkout's Python module over the built liboled."""

import ctypes
import os
import sys

import pytest

from support.harness import LIBOLED, ROOT

SANITIZED = any(name in LIBOLED.read_bytes() for name in (b"__asan_init", b"__tsan_init"))
ENVIRONMENT = {"LD_LIBRARY_PATH": str(LIBOLED.parent), "PYTHONPATH": str(ROOT / "client/python")}


def import_oled():
    if SANITIZED and "san" not in os.environ.get("LD_PRELOAD", ""):
        pytest.skip("Python cannot load a sanitized liboled", allow_module_level=True)
    # The loader takes this one when the module asks for the soname.
    ctypes.CDLL(str(LIBOLED))
    sys.path.insert(0, ENVIRONMENT["PYTHONPATH"])
    import oled
    return oled
