"""`width`, `height` and the offsets where they meet the scan, rotation and mirroring."""

import pytest
from PIL import Image, ImageOps

from support.harness import OLEDD, run
from support.wire import GRAY, Wiring, assert_same, frames, noise, panel_file


def test_an_ssd1322_with_more_than_64_rows_leaves_dual_com_mode(wire, board):
    pictures = frames(GRAY, size=(256, 128))
    wire("ssd1322-256x64", panel={"height": 128}).show(*pictures)
    assert_same(board.picture(Wiring("ssd1322-256x128")), pictures[-1])


@pytest.mark.parametrize("keys", [{}, {"init": "DA 12, C0"}], ids=["plain", "the fix for 1.1"])
def test_an_ssd1316_gets_the_scan_and_the_segment_order_of_its_glass(wire, keys):
    model = "ssd1316-128x32"
    panel = wire(model, panel=keys)
    panel.show(noise(model))
    sent = bytes.fromhex("".join(event.words[-1] for event in panel.sent()))[:40]
    assert b"\xc0" in sent and b"\xda\x12" in sent and b"\x8d\x15" in sent
    assert b"\xc8" not in sent and b"\xda\x02" not in sent
    assert_same(panel.glass(), noise(model))


def test_an_ssd1316_is_scrambled_by_the_init_of_an_ssd1306(wire):
    model = "ssd1316-128x32"
    for init in "C8", "DA 02":
        panel = wire(model, panel={"init": init})
        panel.show(noise(model))
        assert panel.glass().tobytes() != noise(model).tobytes()
        panel.daemon.stop()


def test_an_sh1122_is_clocked_like_its_relatives(wire):
    panel = wire("sh1122-256x64")
    panel.wait_until_working()
    assert {int(event.words[2]) for event in panel.sent()} == {4000000}


@pytest.mark.parametrize("model, keys, refusal", [
    ("ssd1306-128x32", {"row-offset": 32}, "scans 32 rows, so at an offset above 0"),
    (GRAY, {"height": 48, "row-offset": 17}, "scans 64 rows, so at an offset above 16"),
    (GRAY, {"height": 48, "row-offset": 16}, None),
    ("ssd1351-128x96", {"row-offset": 32}, None),
    ("nhd-2.23-12832", {"row-offset": 32, "init": "A8 3F"}, None),
])
def test_rows_that_would_never_be_scanned_are_refused(folder, model, keys, refusal):
    path = folder / "panel.conf"
    path.write_text(panel_file(model, panel=keys))
    told = run(OLEDD, "--check", "--config", path, status=None)
    assert bool(told.returncode) == bool(refusal)
    assert not refusal or refusal in told.stderr


@pytest.mark.parametrize("model, top, rotate, mirror", [
    ("ssd1306-128x64", 8, 90, "x"), ("sh1107-128x128", 16, 270, "y"),
    ("ssd1363-256x128", 3, 90, "y"), ("sh1122-256x64", 7, 180, "x"),
    ("ssd1333-176x176", 130, 270, "x")])
def test_size_and_offsets_are_those_of_the_upright_screen(wire, model, top, rotate, mirror):
    panel = wire(model, panel={"width": 64, "height": 40, "row-offset": top, "rotate": rotate,
                               f"mirror-{mirror}": "yes", "column-offset": 8})
    left = {"ssd1363-256x128": 0, "sh1122-256x64": 16}.get(model, 8)
    pictures = frames(model, size=(64, 40) if rotate == 180 else (40, 64))
    panel.show(*pictures)
    seen = panel.glass().crop((left, top, left + 64, top + 40))
    turned = seen.rotate(rotate, Image.NEAREST, expand=True)
    assert_same((ImageOps.mirror if mirror == "x" else ImageOps.flip)(turned), pictures[-1])
