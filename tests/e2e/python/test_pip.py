"""pip installs the package into a plain virtual environment, with no index."""

import shutil
import sys

import pytest

from support.binding import ENVIRONMENT, import_oled
from support.harness import ROOT, run
from support.programs import lit, write

import_oled()


def pip(*arguments):
    run(sys.executable, "-m", "pip", *arguments, env={
        "PATH": "/usr/bin:/bin", "PIP_NO_INDEX": "1", "PIP_NO_CACHE_DIR": "1",
        "PIP_CONFIG_FILE": "/dev/null", "PIP_DISABLE_PIP_VERSION_CHECK": "1"})


def checkout(folder):
    return [ROOT]


def editable(folder):
    return ["-e", ROOT]


def wheel(folder):
    """By way of the source archive."""
    run(sys.executable, "-Bc", f"import build_backend; build_backend.build_sdist('{folder}')",
        cwd=ROOT / "client/python")
    pip("wheel", "--wheel-dir", folder, *folder.glob("*.tar.gz"))
    return folder.glob("*.whl")


def git_url(folder):
    shutil.copytree(ROOT / "client/python", folder / "git/client/python")
    for name in "pyproject.toml", "meson.build", "LICENSE":
        shutil.copy(ROOT / name, folder / "git")
    for command in "init", "add .", "-c user.name=a -c user.email=a@example.org commit -m a":
        run("git", *command.split(), cwd=folder / "git")
    return [f"git+file://{folder}/git"]


@pytest.mark.parametrize("source", [checkout, editable, wheel, git_url])
def test_installing(daemon, folder, source):
    venv = folder / "venv"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    pip("--python", venv / "bin/python", "install", *source(folder))
    write(folder, {"main.py": """
        import adafruit_ssd1306, oled, oledd
        assert oled.connect is oledd.connect
        display = adafruit_ssd1306.SSD1306_I2C(256, 64, None)
        display.pixel(1, 2, 1)
        display.show()"""})
    env = {**daemon.env, **ENVIRONMENT, "PYTHONPATH": ""}
    run(venv / "bin/oled-run", folder / "main.py", env=env)
    assert lit(daemon.screenshot()) == {(1, 2)}

    packages, = venv.glob("lib/*/site-packages")
    assert not (packages / "oled").exists()
    write(packages, {"oled/__init__.py": "print('another')"})
    assert run(venv / "bin/python", "-c", "import oled, oledd", env=env).stdout == "another\n"
