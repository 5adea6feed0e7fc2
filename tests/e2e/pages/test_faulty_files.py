"""One page file with an error costs no other its place on the panel."""

import pytest

from support.harness import OLED_PAGES, run, wait_for
from support.pages import BLUE, LIME, RED, logs, plain, running, shows
from support.wire import COLOR

URGENT = plain("#0f0", "priority = 9")


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(COLOR)


@pytest.mark.parametrize("text, message", [
    (URGENT + "nonsense = 1", "b.conf:6: [text] has no key 'nonsense'"),
    (URGENT + "[page]\n[text]\nvalue = {cpu.precent}", "b.conf:8: {cpu.precent} is unknown"),
    (None, "b.conf: it is a link to gone, which does not exist"),
])
def test_the_good_files_show_until_the_bad_one_is_corrected(daemon, folder, text, message):
    if text:
        (folder / "b.conf").write_text(text)
    else:
        (folder / "b.conf").symlink_to("gone")
    with running(daemon, folder, plain("#f00"), operand="."):
        shows(daemon, RED)
        logs(folder, message)
        (folder / "a.conf").write_text(plain("#00f"))
        shows(daemon, BLUE)
        for option in "--check", "--once":
            run(OLED_PAGES, option, folder, env=daemon.env, status=1)
        (folder / "b.conf").write_text(URGENT)
        shows(daemon, LIME)


def test_a_bad_file_runs_only_the_sources_that_good_files_use(daemon, folder):
    (folder / "b.conf").write_text(
        f"[source unused]\ncommand = touch {folder}/ran\n[source n]\ncommand = sleep .2; echo 1\n"
        f"[on b]\ncommand = touch {folder}/ran\n[txet]\nvalue = x\n")
    with running(daemon, folder, plain("#f00", "when = {n} = 1") +
                 f"[on a]\npage = b\ncommand = touch {folder}/pressed\n", operand="."):
        shows(daemon, RED)
        daemon.ctl("press", "b")
        daemon.ctl("press", "a")
        wait_for((folder / "pressed").exists, "the good file's key")
    assert not (folder / "ran").exists()


def test_it_ends_if_nothing_that_was_asked_for_can_be_shown(daemon, folder):
    (folder / "a.conf").write_text("[text]\n")
    run(OLED_PAGES, folder / "a.conf", env=daemon.env, status=1)


def test_each_faulty_widget_is_logged_once(daemon, folder):
    with running(daemon, folder,
                 "[source n]\ncommand = for n in $(seq 9); do echo $n; sleep .05; done; sleep 99\n"
                 "[page]\n[text]\nvalue = {n}\nicon = no{n}\n"
                 "[text]\nvalue = {n}\nicon = none{n}\n" +
                 plain("#f00", "when = {n} = 9", "priority = 1")):
        shows(daemon, RED)
    assert (folder / "log").read_text().count("has no icon") == 2
