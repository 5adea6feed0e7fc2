"""--preview draws a page with no daemon running."""

import os
import signal
import subprocess
from types import SimpleNamespace

import pytest
from PIL import Image

from support.harness import DEADLINE, OLED_PAGES, run, wait_for
from support.pages import BLUE, LIME, RED, plain, preview
from support.raw import Client
from support.wire import COLOR, GRAY, MONO, assert_same

PAGE = "[text]\nvalue = Hello {panel.width}\n[bar]\nlabel = A\nvalue = 40\ncolor = #f80\n"


@pytest.mark.parametrize("model", [MONO, GRAY, COLOR])
def test_the_picture_is_what_the_wire_carries(wire, folder, model):
    (folder / "a.conf").write_text(PAGE)
    panel = wire(model)
    run(OLED_PAGES, "--once", folder / "a.conf", env=panel.daemon.env)
    picture, warnings = preview(folder, folder / "a.conf", "--model", model)
    assert picture.getbbox() and warnings == ""
    assert_same(picture, panel.glass())


def test_a_sheet_holds_each_panel_and_runs_a_source_once(folder):
    (folder / "a.conf").write_text(
        f"[source n]\ncommand = echo 1 | tee -a {folder}/runs\nevery = 1h\n"
        "[page]\npanel = elsewhere\nbackground = #fff\nwhen = {n}\n[text]\nvalue =\n")
    sheet, _ = preview(folder, folder / "a.conf", "--model", MONO, "--model", COLOR, "--scale", 3)
    assert (folder / "runs").read_text() == "1\n"
    white = sheet.convert("L").point(lambda value: value == 255)
    row = "".join(map(str, white.crop((0, 20, sheet.width, 21)).getdata()))
    assert [len(part) for part in row.split("0") if part] == [128 * 3, 96 * 3]
    assert len(sheet.crop((0, 12 + 32 * 3, 128, 12 + 32 * 3 + 18)).getcolors()) > 2  # a caption


def test_all_is_one_panel_of_each_size_and_depth(daemon, folder):
    kinds = {(model["width"], model["height"], model["depth"]) for model in daemon.json("models")}
    (folder / "a.conf").write_text("[text]\nvalue =\n")
    sheet, _ = preview(folder, folder / "a.conf", "--model", "all", "--scale", 1)
    assert sheet.convert("L").histogram()[0] == sum(width * height for width, height, _ in kinds)


def test_the_page_is_the_one_that_is_due_or_the_one_named(folder):
    (folder / "a.conf").write_text(
        plain("#f00") + plain("#0f0", "name = never", "when = no") +
        plain("#00f", "name = popup", "popup = {host.name}"))
    for options, color in ([], RED), (["--page", "never"], LIME), (["--page", "popup"], BLUE):
        picture, _ = preview(folder, folder / "a.conf", "--model", COLOR, "--scale", 2, *options)
        assert picture.getcolors() == [(96 * 64 * 4, color)]


@pytest.mark.parametrize("keys, is_cut", [
    ("overflow = ellipsis", True), ("overflow = wrap\nheight = 12", True),
    ("overflow = scroll", False), ("overflow = ellipsis\nwhen = no", False)])
def test_text_that_is_cut_is_reported_for_the_panel_that_cuts_it(folder, keys, is_cut):
    (folder / "a.conf").write_text(
        f"[text]\nvalue = ok\n[text]\nvalue = Twenty letters or so\nsize = 10\n{keys}\n")
    _, warnings = preview(folder, folder / "a.conf", "--model", "ssd1306-64x48", "--model", GRAY)
    assert warnings == is_cut * (f"warning: {folder}/a.conf:3: the text 'Twenty letters or so' "
                                 "is cut short on ssd1306-64x48\n")


@pytest.mark.parametrize("options, status, message", [
    (["--model", "ssd1306-128x65"], 1, '--model: "ssd1306-128x65"'),
    (["--page", "clok"], 1, "there is no page 'clok'; did you mean 'clock'?"),
    (["--model", "all", "--model", MONO], 2, "give 'all' alone"),
    (["--model", MONO] * 33, 2, "a sheet may have 32 panels"),
    (["--once"], 2, "give only one of"),
    (["--preview", "mine.conf"], 2, "--preview takes the picture to write"),
    (["--preview", "absent/a.png"], 1, "cannot write absent/a.png: No such file"),
])
def test_a_mistake_is_named_and_leaves_nothing_behind(folder, options, status, message):
    result = run(OLED_PAGES, "--preview", "a.png", *options, "clock", status=status, cwd=folder,
                 env={**os.environ, "TMPDIR": str(folder)})
    assert message in result.stderr and not list(folder.iterdir())


@pytest.mark.parametrize("ending, status", [(signal.SIGTERM, 1), (signal.SIGKILL, -9)])
def test_a_signal_ends_the_private_daemon_and_keeps_the_old_picture(folder, ending, status):
    (folder / "tmp").mkdir()
    Image.new("RGB", (1, 1)).save(folder / "a.png")
    (folder / "a.conf").write_text(
        f"[source n]\ncommand = touch {folder}/asked; sleep 9\n[text]\nvalue = {{n}}\n")
    with subprocess.Popen([OLED_PAGES, "--preview", folder / "a.png", folder / "a.conf"],
                          env={**os.environ, "TMPDIR": str(folder / "tmp")}) as process:
        wait_for((folder / "asked").exists)
        socket, = (folder / "tmp").glob("*/socket")
        client = Client(SimpleNamespace(socket=socket))
        process.send_signal(ending)
        assert process.wait(DEADLINE) == status
    assert client.receive() is None
    assert ending == signal.SIGKILL or not list((folder / "tmp").iterdir())
    assert Image.open(folder / "a.png").size == (1, 1)
