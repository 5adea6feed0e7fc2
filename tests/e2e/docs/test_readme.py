"""The README's page file works, and its tables leave nothing out."""

import re

from support.harness import OLED_PAGES, ROOT, run

README = (ROOT / "README.md").read_text()


def test_its_page_has_ten_lines_and_draws_three_rows(start_daemon, folder):
    page, = re.findall(r"```ini\n([^`]*)```", README)
    assert len(page.splitlines()) == 10
    (folder / "mine.conf").write_text(page)
    daemon = start_daemon("ssd1306-128x64")
    assert run(OLED_PAGES, "--once", folder / "mine.conf", env=daemon.env).stderr == ""
    shot = daemon.screenshot()
    assert all(shot.crop((0, top, 128, top + 21)).getbbox() for top in (0, 21, 42))


def test_it_names_every_controller(daemon):
    assert not [model["controller"] for model in daemon.json("models")
                if model["controller"] not in README]


def test_it_links_every_page_of_the_manual():
    pages = [*ROOT.glob("docs/*.md"), *ROOT.glob("man/*.scd")]
    assert pages and not [page for page in pages if f"({page.relative_to(ROOT)})" not in README]
