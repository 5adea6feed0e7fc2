"""The examples of docs/pages.md, and the pictures of the whole manual."""

import os
import re

import pytest
from PIL import Image

from support.harness import BUILD, OLED_PAGES, ROOT, run, wait_for
from support.pages import preview, running

PAGES = (ROOT / "docs/pages.md").read_text()


def example(word, text=PAGES, language="ini"):
    found, = (block for block in re.findall(f"```{language}\n(.*?)```", text, re.S)
              if word in block)
    return found


def test_every_picture_of_a_page_is_drawn_with_no_warning(folder):
    (folder / "images").mkdir()
    result = run(ROOT / "scripts/pictures", folder / "images",
                 env={**os.environ, "OLEDD_BUILD": str(BUILD)})
    # The departure board has one destination that is meant to be too long.
    assert [line for line in result.stderr.splitlines() if "Birmingham" not in line] == []
    manual = "".join(page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")])
    linked = set(re.findall(r"images/([\w-]+\.png)\)", manual))
    assert linked == {path.name for path in ROOT.glob("docs/images/*.png")}
    for name in linked:
        with (Image.open(folder / "images" / name) as new,
              Image.open(ROOT / "docs/images" / name) as stored):
            assert new.size == stored.size and new.convert("RGB").getbbox(), name


@pytest.mark.parametrize("text, result", re.findall(r"^\| `(\{.*)` \| `(.*)` \|$", PAGES, re.M))
def test_each_expression_gives_what_the_table_says(folder, text, result):
    (folder / "a.conf").write_text(example("[source room]"))
    printed = run(OLED_PAGES, "--print", text, folder / "a.conf")
    assert (printed.stdout, printed.stderr) == (result + "\n", "")


def test_the_menu_loads_a_playlist_with_an_odd_name(daemon, folder):
    name = "Bob's $(songs)"
    (folder / "playlists").write_text(f"Jazz\n{name}\n")
    (folder / "mpc").write_text(
        '#!/bin/sh\ncd "$PAGE_DIR"\n'
        'case $1 in lsplaylists) cat playlists;; load) printf %s "$2" >loaded;; esac\n')
    (folder / "mpc").chmod(0o755)
    text = example("[menu main]").replace("mpc ", '"$PAGE_DIR/mpc" ')
    (folder / "b.conf").write_text("[text]\nvalue = Ready\nwhen = {playlists}\n")
    with running(daemon, folder, text.replace("systemctl", "echo"), operand="."):
        wait_for(lambda: daemon.screenshot().getbbox(), "the playlists")
        daemon.ctl("press", "--hold", "select")
        for key in "down", "select", "down", "select":
            daemon.ctl("press", key)
        wait_for(lambda: (folder / "loaded").exists() and (folder / "loaded").read_text() == name,
                 "mpc load")


def test_a_program_feeds_its_page_with_json_lines(daemon, folder):
    sources = (ROOT / "docs/sources.md").read_text()
    program = example("volts", sources, "python")
    reading = re.search(r"volts = (.*)#", program)[1]
    (folder / "meter.py").write_text(
        program.replace(reading, f"float(open({str(folder / 'volts')!r}).read())"))

    def set_volts(volts):
        (folder / "new").write_text(str(volts))
        (folder / "new").rename(folder / "volts")

    def figures(picture):
        return picture.crop((0, 0, picture.width, picture.height // 2 - 2)).tobytes()

    set_volts(0)
    model = daemon.json("list")[0]["model"]
    with running(daemon, folder, example("[source meter]", sources)):
        for volts in 12.345, 3.3:
            set_volts(volts)
            expected, _ = preview(folder, folder / "a.conf", "--model", model,
                                  f'--set=meter={{"volts": {volts}, "range": 20}}')
            wait_for(lambda: figures(daemon.screenshot()) == figures(expected), f"{volts} V")
