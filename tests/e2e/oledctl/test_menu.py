"""oledctl menu."""

import pytest

from support.harness import wait_for
from support.keys import BACKDROP, Listener, asking, click, marked_rows, outcome, press

ITEMS = [f"Item {number}" for number in range(1, 21)]


@pytest.mark.parametrize("keys, expected", [
    ("select", (0, b"one\n")),
    ("down down up select", (0, b"two\n")),
    ("cw cw cw ccw select", (0, b"-3 %s\n")),
    ("down back", (1, b"")),
])
def test_it_prints_the_choice(daemon, keys, expected):
    with asking(daemon, "menu", "--", "one", "two", "-3 %s") as menu:
        press(daemon, keys)
        assert outcome(menu) == expected


def test_it_takes_the_keys_and_the_screen_from_a_page_and_gives_them_back(daemon):
    page = Listener(daemon).listen(BACKDROP)
    before = daemon.screenshot()
    with asking(daemon, "menu", "one") as menu:
        assert page.screenshot().tobytes() != before.tobytes()
        press(daemon, "select")
        assert outcome(menu)[0] == 0
    press(daemon, "up")
    assert page.take() == click("up")
    assert page.screenshot().tobytes() == before.tobytes()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_items_are_lines_however_they_were_saved(daemon, encoding):
    with asking(daemon, "menu", input="Café\r\n\r\n  \r\n東京\tjazz".encode(encoding)) as menu:
        press(daemon, "down select")
        assert outcome(menu) == (0, "東京\tjazz\n".encode())


def test_bad_input_and_a_timeout_give_status_1(daemon):
    assert "no items" in daemon.ctl("menu", input="\n", status=1).stderr
    assert "10000 items" in daemon.ctl("menu", input="y\n" * 10001, status=1).stderr
    assert "line 2" in daemon.ctl("menu", input="y\n" + "y" * 9000, status=1).stderr
    assert daemon.ctl("menu", "--timeout", "50ms", "one", status=1).stdout == ""
    assert daemon.json("layers") == []


@pytest.mark.parametrize("model", ["ssd1306-64x32", "ssd1306-96x16", "nhd-0.95-9664", "nhd-25664"])
def test_it_scrolls_to_keep_the_mark_whole(start_daemon, model):
    daemon = start_daemon(model)
    client = Listener(daemon)
    with asking(daemon, "menu", *ITEMS) as menu:
        first = marked_rows(client.screenshot())
        assert first[0] == 0 and len(first) >= 8
        press(daemon, "up")
        last = wait_for(lambda: (rows := marked_rows(client.screenshot())) != first and rows)
        assert len(last) == len(first) and last[-1] >= client.screenshot().height - len(first)
        press(daemon, "select")
        assert outcome(menu) == (0, b"Item 20\n")


def test_it_follows_a_panel_that_is_resized(start_daemon):
    file = "[panel]\nmodel = ssd1306-{}\n[bus]\ntype = virtual\n"
    daemon = start_daemon(panels={"p": file.format("64x32")})
    with asking(daemon, "menu", *ITEMS) as menu:
        press(daemon, "down")
        daemon.write_panel("p", file.format("128x64"))
        daemon.reload()
        wait_for(lambda: [layer["width"] for layer in daemon.json("layers")] == [128])
        press(daemon, "select")
        assert outcome(menu) == (0, b"Item 2\n")
