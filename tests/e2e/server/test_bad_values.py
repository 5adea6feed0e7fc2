"""Panel files, page files and options read values with one table."""

from support.harness import OLED_PAGES, OLEDCTL, OLEDD, run


def test_a_bad_time_gets_the_same_message_everywhere(tmp_path):
    panel, page = tmp_path / "panel.conf", tmp_path / "page.conf"
    panel.write_text("[panel]\nmodel = nhd-25664\nrefresh = soon\n")
    page.write_text("[page]\nduration = soon\n[text]\nvalue = a\n")
    socket = ["--socket", tmp_path / "none"]

    for place, status, command in [
            (f"{panel}:3: refresh", 1, [OLEDD, "--check", "--config", panel]),
            (f"{page}:2: duration", 1, [OLED_PAGES, *socket, "--check", page]),
            ("--timeout", 2, [OLEDCTL, *socket, "text", "a", "--timeout", "soon"])]:
        message = f"{place}: 'soon' is not a time such as 500ms, 30s, 10min or 1h\n"
        assert message in run(*command, status=status).stderr
