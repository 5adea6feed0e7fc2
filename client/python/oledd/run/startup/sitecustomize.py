"""Python runs this as it starts, in the processes below oled-run.

Most of those never draw, so oledd is loaded only when one imports a display library.
"""

import os
import sys

_HERE = os.path.dirname(os.path.abspath(__file__))


class _FirstImport:
    def __init__(self) -> None:
        self._packages = os.environ.get("OLED_RUN_PACKAGES", "").split()
        self._options = os.environ.get("OLED_RUN_OPTIONS", "")

    def find_spec(self, name: str, path: object, target: object = None) -> object:
        # Python may have imported the top package already, for a .pth file such as luma.lcd's.
        if name.partition(".")[0] not in self._packages:
            return None
        self._packages = []
        import importlib.util
        import json

        if "oledd" not in sys.modules:
            # This interpreter may not have the package.
            package = os.path.dirname(os.path.dirname(_HERE))
            spec = importlib.util.spec_from_file_location("oledd", package + "/__init__.py")
            assert spec and spec.loader
            sys.modules["oledd"] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(sys.modules["oledd"])
        from oledd.run import _imports, _settings

        _settings.apply(*json.loads(self._options))
        return _imports.FINDER.find_spec(name, path)


def _run_hidden_module() -> None:
    """Runs the sitecustomize that Python would have found without this one."""
    sys.path[:] = [folder for folder in sys.path if folder != _HERE]
    this = sys.modules.pop(__name__)
    try:
        __import__(__name__)
    except ImportError as error:
        if error.name != __name__:
            raise
    finally:
        sys.modules.setdefault(__name__, this)


sys.meta_path.insert(0, _FirstImport())  # type: ignore[arg-type]
_run_hidden_module()
