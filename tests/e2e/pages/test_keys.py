"""Which section, panel and program a key reaches."""

import signal

import pytest

from support.harness import wait_for
from support.pages import BLUE, LIME, RED, plain, running, shows
from support.wire import COLOR, MONO, panel_file

TWO_PAGES = plain("#f00", "duration = off") + plain("#0f0", "duration = off")


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


def has_layers(daemon, count, panel=None):
    wait_for(lambda: len(daemon.json("layers", panel=panel)) == count, f"{count} layers")


def holds(path, text):
    wait_for(lambda: path.exists() and path.read_text() == text, repr(text))


def test_keys_without_a_page_obey_their_condition(daemon, folder):
    (folder / "armed").write_text("no")
    (folder / "keys.conf").write_text(
        '[page]\nwhen = {armed} = yes\n[on a]\ncommand = echo guarded >>"$PAGE_DIR/out"\n'
        '[page]\n[on a]\ncommand = echo plain >>"$PAGE_DIR/out"\n')
    with running(daemon, folder, "[source armed]\nfile = armed\n" +
                 plain("#f00", "when = {armed} = no") + plain("#0f0", "when = {armed} = yes"),
                 operand="."):
        shows(daemon, RED)
        daemon.ctl("press", "a")
        holds(folder / "out", "plain\n")
        (folder / "armed").write_text("yes")
        shows(daemon, LIME)
        daemon.ctl("press", "a")
        holds(folder / "out", "plain\nguarded\n")


def test_a_page_that_stops_being_due_under_a_popup_loses_its_keys(daemon, folder):
    (folder / "n").write_text("1")
    with running(daemon, folder,
                 "[source n]\nfile = n\n" + plain("#f00", "when = {n} = 1") +
                 '[on a]\ncommand = echo guarded >>"$PAGE_DIR/out"\n' +
                 plain("#0f0", "popup = {n}", "duration = 1h") +
                 '[on b]\ncommand = echo end >>"$PAGE_DIR/out"\n'):
        shows(daemon, RED)
        (folder / "n").write_text("2")
        shows(daemon, LIME)
        daemon.ctl("press", "a")
        daemon.ctl("press", "b")
        holds(folder / "out", "end\n")


def test_a_command_is_told_its_folder(daemon, folder):
    with running(daemon, folder, '[source here]\ncommand = echo "$PAGE_DIR"\n' +
                 plain("#f00", f"when = {{here}} = {folder}") +
                 f'[on a]\ncommand = echo "$PAGE_DIR" >{folder}/out\n'):
        shows(daemon, RED)
        daemon.ctl("press", "a")
        holds(folder / "out", f"{folder}\n")


@pytest.mark.parametrize("keys", ["", "[page]\n[on a]\npage = next\n"])
def test_a_second_program_with_no_page_due_leaves_the_keys_alone(daemon, folder, keys):
    with running(daemon, folder, TWO_PAGES):
        shows(daemon, RED)
        with running(daemon, folder / "second", plain("#00f", "when = no") + keys):
            has_layers(daemon, 2)
            daemon.ctl("press", "right")
            shows(daemon, LIME)


def test_the_later_program_stays_on_top_whichever_returns_first(daemon, folder):
    with running(daemon, folder, plain("#f00")) as first:
        shows(daemon, RED)
        with running(daemon, folder / "second", plain("#00f")):
            shows(daemon, BLUE)
            first.send_signal(signal.SIGSTOP)
            try:
                daemon.kill()
                daemon.start()
                shows(daemon, BLUE)
            finally:
                first.send_signal(signal.SIGCONT)
            has_layers(daemon, 2)
            assert daemon.screenshot().getpixel((0, 0)) == BLUE


def test_the_keys_of_a_panel_with_no_page_act_on_another(start_daemon, folder):
    model = f"[panel]\nmodel = {COLOR}\n"
    daemon = start_daemon(panels={"a": model, "b": model})
    with running(daemon, folder,
                 TWO_PAGES + plain("#00f", "name = far", "when = no", "duration = off") +
                 '[page]\npanel = b\n[on a]\npage = far\n'
                 '[on b]\ncommand = echo >"$PAGE_DIR/out"\n'):
        shows(daemon, RED)
        has_layers(daemon, 1, panel="b")
        daemon.ctl("press", "b", panel="b")
        holds(folder / "out", "\n")
        daemon.ctl("press", "cw", panel="b")
        shows(daemon, LIME)
        daemon.ctl("press", "a", panel="b")
        shows(daemon, BLUE)
        assert not daemon.screenshot(panel="b").getbbox()


def test_a_key_wakes_the_other_panel_whose_page_it_names(start_daemon, folder):
    model = f"[panel]\nmodel = {COLOR}\n"
    daemon = start_daemon(panels={"a": model, "b": model + "[care]\nsleep-after = 1s\n"})
    with running(daemon, folder, plain("#f00") + "[on a]\npage = far\n" +
                 plain("#00f", "name = far", "panel = b")):
        shows(daemon, RED)
        wait_for(lambda: daemon.json("status", panel="b")["power"] != "on", "sleep")
        daemon.ctl("press", "a")
        wait_for(lambda: daemon.json("status", panel="b")["power"] == "on", "the panel to wake")


def test_the_buttons_of_a_panel_with_no_page_turn_the_pages_of_another(start_daemon, board, folder):
    daemon = start_daemon(env=board.env, panels={
        "a": f"[panel]\nmodel = {COLOR}\n", "b": panel_file(MONO) + "[input]\nright = GPIO5\n"})
    with running(daemon, folder, TWO_PAGES):
        shows(daemon, RED)
        has_layers(daemon, 1, panel="b")
        daemon.ctl("press", "right", panel="b")
        shows(daemon, LIME)
