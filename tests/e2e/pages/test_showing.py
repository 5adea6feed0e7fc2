"""oled-pages as a user runs it, judged by the panel's picture."""

import contextlib
import os
import subprocess

import pytest
from PIL import Image

from support.cli import lit
from support.harness import DEADLINE, OLED_PAGES, run, wait_for
from support.pages import BLACK, BLUE, LIME, RED, WHITE, plain, shows


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(panels={"front": "[panel]\nmodel = nhd-0.95-9664\n"})


@pytest.fixture
def show(daemon, folder):
    """show(NAME=text, ...) runs the program on a folder of these pages."""
    with contextlib.ExitStack() as stack:
        def start(state="running", **files):
            (folder / "pages").mkdir(exist_ok=True)
            for name, text in files.items():
                (folder / f"pages/{name}.conf").write_text(text)
            (folder / "systemctl").write_text(f"#!/bin/sh\necho {state}\n")
            (folder / "systemctl").chmod(0o755)
            env = {**daemon.env, "PATH": f"{folder}:{os.environ['PATH']}"}
            env.pop("RUNTIME_DIRECTORY", None)
            log = stack.enter_context((folder / "log").open("w"))
            process = subprocess.Popen([OLED_PAGES, folder / "pages"], env=env, stderr=log)
            stack.callback(stop, process)
            return process

        def stop(process):
            process.terminate()
            assert process.wait(DEADLINE) == 0, (folder / "log").read_text()
        yield start


def test_a_bar_follows_its_value_and_a_hidden_row_leaves_no_hole(daemon, folder, show):
    (folder / "n").write_text("25")
    show(a=f"[page]\nmargin = 0\n[source n]\nfile = {folder}/n\n"
           "[text]\nvalue =\nbackground = #00f\nwhen = {n} < 50\n"
           "[bar]\nvalue = {n}\ncolor = #f00\nheight = 1x\n")
    shows(daemon, BLUE)
    assert [daemon.screenshot().getpixel((x, 60)) == RED for x in (23, 24)] == [True, False]
    (folder / "n").write_text("75")
    shows(daemon, RED)
    assert [daemon.screenshot().getpixel((x, 0)) == RED for x in (71, 72)] == [True, False]


def test_a_saved_file_is_shown_unless_it_is_faulty(daemon, folder, show):
    show(a=plain("#f00"))
    shows(daemon, RED)
    (folder / "pages/a.conf").write_text(plain("#00f", "nonsense = 1"))
    wait_for(lambda: "old ones stay" in (folder / "log").read_text())
    assert daemon.screenshot().getpixel((0, 0)) == RED
    (folder / "new").write_text(plain("#0f0"))
    (folder / "new").rename(folder / "pages/a.conf")
    shows(daemon, LIME)


def test_it_rides_out_a_restart_a_resize_and_an_absent_panel(daemon, folder, show):
    show(a=plain("#fff"), b=plain("#fff", "panel = side"))
    shows(daemon, (255, 255, 255))
    daemon.kill()
    daemon.start()
    shows(daemon, (255, 255, 255))
    daemon.write_panel("front", "[panel]\nmodel = nhd-25664\n")
    daemon.write_panel("side", "[panel]\nmodel = ssd1306-64x48\n")
    daemon.reload()
    wait_for(lambda: len(lit(daemon.screenshot())) == 256 * 64)
    wait_for(lambda: len(lit(daemon.screenshot(panel="side"))) == 64 * 48)


def test_keys_turn_pages_and_run_commands(daemon, folder, show):
    show(a=plain("#f00", "duration = off"), b=plain("#0f0", "duration = off"),
         c=plain("#00f", "duration = off", "priority = -1"),
         keys=f"[on a]\ncommand = echo 'x  #1' >>{folder}/out; true\n[on a hold]\npage = c\n")
    shows(daemon, RED)
    for press, color in [(["cw"], LIME), (["left"], RED), (["a", "--hold"], BLUE), (["a"], BLUE)]:
        daemon.ctl("press", *press)
        shows(daemon, color)
    assert wait_for(lambda: (folder / "out").exists() and (folder / "out").read_text()) == "x  #1\n"


def test_a_popup_opens_on_a_change_only(daemon, folder, show):
    (folder / "n").write_text("1")
    show(a=plain("#f00"),
         b=plain("#0f0", "popup = {n}", "duration = 1h") + f"[source n]\nfile = {folder}/n\n")
    shows(daemon, RED)
    (folder / "n").write_text("2")
    shows(daemon, LIME)


@pytest.mark.parametrize("state, first, last", [
    ("running", RED, BLACK), ("starting", LIME, BLACK), ("stopping", RED, BLUE)])
def test_start_and_stop_pages_follow_the_machine(daemon, show, state, first, last):
    process = show(state, a=plain("#f00"), b=plain("#0f0", "on = start", "duration = 1h"),
                   c=plain("#00f", "on = stop"))
    shows(daemon, first)
    process.terminate()
    process.wait(DEADLINE)
    shows(daemon, last)


def test_an_image_is_watched_and_gives_way_to_other_layers(daemon, folder, show):
    Image.new("RGB", (8, 8), RED).save(folder / "a.png")
    show(a="[image]\nvalue = ../a.png\nfit = cover\n")
    shows(daemon, RED, (2, 2))
    Image.new("RGB", (8, 8), BLUE).save(folder / "a.png")
    shows(daemon, BLUE, (2, 2))
    daemon.ctl("text", ".")
    shows(daemon, BLACK, (2, 2))
    daemon.ctl("clear")
    shows(daemon, BLUE, (2, 2))


def test_a_time_beside_a_name_gets_smaller_before_it_scrolls(start_daemon, folder):
    daemon = start_daemon("ssd1306-64x48")
    pictures = []
    for overflow in "scroll", "shrink":
        (folder / "a.conf").write_text("[text]\nvalue = vm\n[text]\nvalue = 18:28\nbeside = yes\n"
                                       f"overflow = {overflow}\n")
        run(OLED_PAGES, "--once", folder / "a.conf", env=daemon.env)
        pictures.append(daemon.screenshot())
    assert pictures[0].getbbox() and pictures[0] == pictures[1]


def test_a_graph_keeps_its_history_through_a_reload_and_a_page_turn(daemon, folder, show):
    def graph(color):
        return ("[page]\nduration = off\nslide = no\n"
                f"[graph]\nvalue = {{n}}\nevery = 250ms\ncolor = {color}\n")

    def top_row(color):
        """Has a # for each time that the value was high."""
        picture = daemon.screenshot()
        return "".join("#" if picture.getpixel((x, 1)) == color else " " for x in range(1, 95))

    def make_peak(color):
        for value, end in ("100", "##"), ("0", "  "):
            (folder / "n").write_text(value)
            wait_for(lambda: top_row(color).endswith(end), f"{value} in the graph")

    (folder / "n").write_text("0")
    show(a=graph("#f00"), b=graph("#0f0"), n=f"[source n]\nfile = {folder}/n\n")
    make_peak(RED)
    (folder / "new").write_text(graph("#00f"))
    (folder / "new").rename(folder / "pages/a.conf")
    wait_for(lambda: "#" in top_row(BLUE), "the old peak in the new colour")
    daemon.ctl("press", "right")
    make_peak(LIME)
    daemon.ctl("press", "left")
    wait_for(lambda: len(top_row(BLUE).split()) == 2, "the peak from while it was hidden")


def test_a_graph_is_not_scaled_by_samples_that_have_left_it(daemon, folder, show):
    (folder / "n").write_text("1000")
    graph = "[graph]\nvalue = {n}\nevery = 100ms\ncolor = #f00\n"
    show(a=f"[source n]\nfile = {folder}/n\n{graph}max = auto\nrect = 0,0,4x20\n"
           f"{graph}max = 1000\nrect = 10,0,4x20\n")
    shows(daemon, RED, (12, 0))
    (folder / "n").write_text("10")
    wait_for(lambda: not daemon.screenshot().crop((10, 0, 14, 9)).getbbox(), "the peak to leave")
    assert daemon.screenshot().getpixel((3, 0)) == RED


def drawn(daemon, folder, text):
    (folder / "a.conf").write_text(text)
    run(OLED_PAGES, "--once", folder / "a.conf", env=daemon.env)
    return daemon.screenshot()


@pytest.mark.parametrize("colors, plainly", [
    ("[page]\nbackground = #000080\n[text]\n", "[text]\n"),
    ("[page]\nbackground = #c0c0c0\n[text]\n", "[text]\n"),
    ("[text]\nbackground = red\ncolor = yellow\n", "[text]\n"),
    ("[page]\nbackground = red\n[text]\ncolor = black\n",
     "[page]\nbackground = white\n[text]\ncolor = black\n"),
    ("[page]\nbackground = red\n[line]\ncolor = black\n[text]\n",
     "[page]\nbackground = white\n[line]\ncolor = black\n[text]\ncolor = black\n"),
])
def test_one_bit_shows_any_colour_on_another(start_daemon, folder, colors, plainly):
    daemon = start_daemon("ssd1306-128x64")
    picture = drawn(daemon, folder, colors + "value = Hello")
    assert len(picture.getcolors()) == 2
    assert picture == drawn(daemon, folder, plainly + "value = Hello")


def test_a_line_alone_in_a_column_runs_down_it(daemon, folder):
    picture = drawn(daemon, folder, "[text]\nvalue =\n[column]\n[line]\n[column]\n[text]\nvalue =")
    left, top, right, bottom = picture.getbbox()
    assert (right - left, top, bottom) == (1, 1, 63) and picture.getpixel((left, 30)) == WHITE
