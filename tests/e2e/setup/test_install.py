"""What `meson install` puts in place works from there. scripts/test-packages goes further."""

import json
import sys

import pytest
from PIL import Image

from support.binding import SANITIZED
from support.harness import BUILD, ROOT, Daemon, run

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized build is never installed")


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("installed")
    run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", root)
    return root


def find(root, pattern):
    path, = (path for path in root.rglob(pattern) if path.is_file())
    return path


@pytest.fixture
def installed(root, folder):
    daemon = Daemon(folder)
    daemon.command[0] = find(root, "*bin/oledd")
    daemon.env["LD_LIBRARY_PATH"] = str(find(root, "liboled.so.1").parent)
    yield daemon.start()
    daemon.stop()


def test_units_manuals_and_the_whole_python_package_are_installed(root):
    for name in "oledd.service", "oledd.socket":
        assert find(root, name).stat().st_size
    targets = json.loads((BUILD / "meson-info/intro-targets.json").read_text())
    if any(target["name"] == "oledd.8" for target in targets):
        for page in (ROOT / "man").glob("*.scd"):
            assert find(root, f"man{page.stem[-1]}/{page.stem}").stat().st_size
    sources = {path.name for path in (ROOT / "client/python/oledd").iterdir() if path.is_file()}
    assert {path.name for path in find(root, "oledd/py.typed").parent.iterdir()} >= sources


def test_the_cli_c_and_python_show_the_same_text(root, installed, folder):
    def use(*command, **env):
        return run(*command, cwd=folder, env={**installed.env, **env})

    def take_picture():
        use(oledctl, "screenshot", "shot.png")
        use(oledctl, "clear")
        return Image.open(folder / "shot.png").convert("RGB")

    oledctl = find(root, "bin/oledctl")
    use(oledctl, "text", "Hello, world")
    picture = take_picture()
    assert picture.getbbox()

    use(oledctl, "image", "shot.png")
    assert take_picture() == picture

    flags = use("pkg-config", "--cflags", "--libs", "oled", PKG_CONFIG_SYSROOT_DIR=str(root),
                PKG_CONFIG_LIBDIR=str(find(root, "oled.pc").parent)).stdout.split()
    for source in (ROOT / "client/examples").glob("*.c"):
        use("cc", source, *flags, "-o", source.stem)
    use("./hello")
    assert take_picture() == picture

    use(sys.executable, "-c", "import oled; layer = oled.connect().layer(name='a', kept=True);"
        "layer.text('Hello, world'); layer.commit()",
        PYTHONPATH=str(find(root, "oledd/py.typed").parents[1]))
    assert take_picture() == picture


def test_oledctl_finds_the_setup_program_in_a_tree_that_was_moved(root, installed):
    assert "adafruit-pioled" in run(find(root, "bin/oledctl"), "boards", env=installed.env).stdout


def test_an_install_over_version_1_1_removes_its_module(root):
    module = find(root, "oled-image.so").with_name("oled-system.so")
    module.touch()
    run("meson", "install", "-C", BUILD, "--no-rebuild", "--only-changed", "--destdir", root)
    assert not module.exists()


def test_the_install_script_knows_every_file_of_a_plain_meson_install(root):
    if not (root / "usr/local").exists():
        pytest.skip("built for another prefix")
    script = (ROOT / "scripts/install-meson.sh").read_text()
    for place in "/usr/local", "/etc/ld.so":
        script = script.replace(place, f"{root}{place}")
    listed = run("bash", "-c", script + "meson_installed_files").stdout.splitlines()
    assert set(listed) == {str(path) for path in (root / "usr/local").rglob("*")
                           if path.is_file() and path.parent.name != "__pycache__"}
