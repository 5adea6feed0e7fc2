"""text, notify, bar, test-card, and the layers that they make."""

import pytest

from support.cli import lit, shown
from support.harness import GLASS_SIZES, wait_for

WHITE, BLACK = (255, 255, 255), (0, 0, 0)


def fill(daemon, *args):
    daemon.ctl("text", "", "--background", "white", *args)


def test_piped_text_shows_the_same_however_it_was_saved(daemon):
    expected = shown(daemon, "text", "Grüße,\nworld")
    assert expected.getbbox()
    for data in ["Grüße,\nworld\n\n".encode(), "Grüße,\r\nworld\r\n".encode("utf-8-sig"),
                 "Grüße,\r\nworld\r\n".encode("utf-16"), "Grüße,\nworld".encode("utf-16-be"),
                 "\x1b[1;31mGrüße,\x1b[0m\nwor\0ld\n".encode()]:
        daemon.ctl("clear")
        assert shown(daemon, "text", "-", input=data) == expected


def test_words_are_joined_and_a_dash_after_two_is_text(daemon):
    assert shown(daemon, "text", "-5", "-", "%s") == shown(daemon, "text", "-5 - %s")
    assert shown(daemon, "text", "--", "-", input="x") == shown(daemon, "text", "-", input="-")


def test_long_text_is_shortened(daemon):
    expected = shown(daemon, "text", "word " * 1000)
    assert shown(daemon, "text", "word " * 20000) == expected
    assert shown(daemon, "text", "-", input="word " * 400000) == expected
    assert shown(daemon, "text", "--scroll", "word " * 20000).getbbox()
    assert shown(daemon, "notify", "--scroll", "--size", "50", "W" * 20000).getbbox()


def test_text_options_reach_the_glass(daemon):
    def box(*args):
        return shown(daemon, "text", "Hi", "--size", "16", *args).getbbox()

    assert box("--align", "left", "--valign", "top")[2:] < (30, 20)
    assert box("--align", "right")[0] > 220 and box("--valign", "bottom")[1] > 44
    crisp = shown(daemon, "text", "Og", "--no-antialias", "--color", "gray")
    assert set(crisp.getdata()) == {BLACK, (136, 136, 136)}


def test_only_text_that_does_not_fit_scrolls(daemon):
    daemon.ctl("text", "--scroll", "Hi")
    assert not daemon.json("layers")[0]["scrolling"]
    first = shown(daemon, "text", "--speed", "200", "--pause", "0", "A long title " * 5)
    assert daemon.json("layers")[0]["scrolling"]
    wait_for(lambda: daemon.screenshot() != first, "the text to move")


def test_a_failed_command_leaves_the_old_content(daemon):
    before = shown(daemon, "text", "old")
    for command in [["text", "new"], ["notify", "new"], ["bar", "5"], ["tail"]]:
        result = daemon.ctl(*command, "--font", "No Such Font", input="x\n", status=1)
        assert "No Such Font" in result.stderr
    assert "nowhere" in daemon.ctl("text", "new", panel="nowhere", status=1).stderr
    assert daemon.screenshot() == before


def test_layer_options_place_the_layer(daemon):
    fill(daemon, "--layer", "a", "--rect", "10,20,30x5", "--z", "-7", "--opacity", "40%",
         "--no-wake", "--timeout", "1h")
    [layer] = daemon.json("layers")
    assert 3_000_000 < layer.pop("time_left_ms") <= 3_600_000
    assert layer.items() >= {"name": "a", "x": 10, "y": 20, "width": 30, "height": 5, "z": -7,
                             "opacity": 102, "no_wake": True, "kept": True}.items()
    assert daemon.screenshot().getbbox() == (10, 20, 40, 25)
    assert daemon.screenshot().getpixel((10, 20)) == (102, 102, 102)
    assert "outside the panel" in daemon.ctl("text", "x", "--rect", "256,0,9x9").stderr


def test_a_layer_is_transparent_where_nothing_is_drawn(daemon):
    fill(daemon, "--layer", "below")
    assert shown(daemon, "text", "x", "--color", "black").getpixel((0, 0)) == WHITE


def test_notify_covers_everything_until_its_timeout(daemon):
    card = shown(daemon, "notify", "Hello", "--timeout", "0")
    fill(daemon, "--z", "1000000")
    assert daemon.screenshot() == card
    daemon.ctl("notify", "Hello", "--timeout", "50ms")
    wait_for(lambda: set(daemon.screenshot().getdata()) == {WHITE}, "the card to go")


def test_clear_removes_one_layer_or_all(daemon):
    for name in "abc":
        fill(daemon, "--layer", name)
    daemon.ctl("clear", "--layer", "b")
    daemon.ctl("clear", "--layer", "b")
    assert [layer["name"] for layer in daemon.json("layers")] == ["a", "c"]
    assert not shown(daemon, "clear").getbbox()


def test_layer_changes_only_what_is_named(daemon):
    fill(daemon, "--layer", "box", "--rect", "0,0,8x8", "--opacity", "136", "--z", "1")
    assert shown(daemon, "layer", "box", "--move", "-4,10").getbbox() == (0, 10, 4, 18)
    assert not shown(daemon, "layer", "box", "--hide").getbbox()
    assert not shown(daemon, "layer", "box", "--z", "2").getbbox()
    assert shown(daemon, "layer", "box", "--show").getpixel((0, 10)) == (136, 136, 136)
    assert daemon.json("layers")[0]["z"] == 2
    assert "did you mean 'box'" in daemon.ctl("layer", "bxo", "--hide", status=1).stderr


def test_a_fade_takes_steps_and_keeps_the_opacity(daemon):
    fill(daemon)

    def fades():
        daemon.ctl("layer", "main", "--show")
        before = daemon.json("status")["frames"]
        daemon.ctl("layer", "main", "--hide", "--fade", "200ms")
        return daemon.json("status")["frames"] - before > 2

    wait_for(fades, "a fade with steps")
    assert daemon.json("layers")[0].items() >= {"hidden": True, "opacity": 255}.items()
    assert shown(daemon, "layer", "main", "--show", "--fade", "30ms").getpixel((0, 0)) == WHITE


def test_a_bar_is_filled_in_proportion(daemon):
    def filled(percent):
        picture = shown(daemon, "bar", percent, "--rect", "0,0,104x30")
        return sum(y == 15 for _, y in lit(picture)) - 2

    assert [filled(p) for p in ["0", "0.1", "42%", "99.9", "100"]] == [0, 1, 42, 99, 100]


@pytest.mark.parametrize("model", GLASS_SIZES)
def test_a_bars_label_does_not_move_with_its_number(start_daemon, model):
    daemon = start_daemon(model)
    low, high = (shown(daemon, "bar", n, "--label", "Volume") for n in ("9", "100"))
    label = (0, 0, low.width // 2, low.height * 2 // 5)
    assert low.crop(label).getbbox() and low.crop(label) == high.crop(label)
    assert len(lit(high)) > len(lit(low))


@pytest.mark.parametrize("size", ["1x1", "3x40", "40x3", "20x20", "2048x2"])
def test_every_command_copes_with_any_layer(daemon, size):
    for command in [["notify", "x"], ["bar", "50", "--label", "x"], ["test-card"], ["tail"]]:
        daemon.ctl(*command, "--rect", f"0,0,{size}", "--layer", "main", input="x\n")
    assert daemon.json("layers")[0]["width"] == int(size.split("x")[0])


@pytest.mark.parametrize("model", GLASS_SIZES)
def test_the_test_card_has_a_border_and_tells_its_sides_apart(start_daemon, model):
    card = shown(start_daemon(model), "test-card")
    width, height = card.size
    assert all(card.getpixel((x, y)) == WHITE for x in range(width) for y in range(height)
               if x in (0, width - 1) or y in (0, height - 1))
    corners = [card.crop((x, y, x + 14, y + 9)) for x in (1, width - 15) for y in (1, height - 10)]
    assert len({corner.tobytes() for corner in corners if corner.getbbox()}) == 4
    if height > 32:
        ramp = [card.getpixel((x, 20))[1] for x in range(2, width - 2)]
        assert ramp == sorted(ramp) and len(set(ramp)) == 16
    if width == 96:
        assert [card.getpixel((x, 34)) for x in (8, 24, 40)] == [
            (255, 0, 0), (0, 255, 0), (0, 0, 255)]


def test_the_test_card_has_labels_and_steps_on_a_strip(start_daemon):
    inside = shown(start_daemon("ssd1306-96x16"), "test-card").crop((1, 1, 95, 15))
    assert inside.crop((0, 0, 16, 9)).getbbox() and inside.crop((80, 0, 94, 9)).getbbox()
    assert len(lit(inside.crop((0, 9, 47, 14)))) < len(lit(inside.crop((47, 9, 94, 14))))
