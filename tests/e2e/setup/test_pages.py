"""setup and doctor with oled-pages installed. The test itself stands in for systemd."""

import contextlib
import shutil
import subprocess

import pytest

from support.harness import OLEDCTL, OLED_PAGES, ROOT, run, wait_for
from support.host import ON_I2C, SEEN, SSD1306, Host, Person
from support.wire import Wiring, assert_same, is_dark, panel_file

WIRING = Wiring(SSD1306, "i2c")
STOCK = ROOT / "conf/pages"
OWN = "[text]\nvalue = Mine\n"
WHICH = "What should the screen show"
STARTED = ["systemctl enable --quiet oled-pages.service", "systemctl restart oled-pages.service"]
MARKS = {
    "volumio": ("etc/os-release", 'ID=raspbian\nVOLUMIO_VERSION="3.6"\n'),
    "moode": ("var/local/www/db/moode-sqlite3.db", ""),
    "lyrion": ("usr/sbin/squeezelite", ""),
    "raspotify": ("lib/systemd/system/raspotify.service", ""),
}
DROP_IN = "etc/systemd/system/raspotify.service.d/oled-pages.conf"
CARD = 'audio_output {\n\ttype "null"\n\tname "card"\n}'
FIFO = 'path "/run/mpd/spectrum"'


@pytest.fixture
def host(folder, start_daemon):
    host = Host(folder, start_daemon)
    daemon = host.serve()
    host.pages = host.file.parent / "pages"
    shutil.copytree(STOCK, host.root / "usr/share/oledd/pages")
    (host.root / "run/systemd/system").mkdir(parents=True)
    host.add_program("oled-pages", f'[ ! -d {host.pages} ] || exec {OLED_PAGES} "$@" {host.pages}')
    host.add_program("systemctl", f"""case $1 in
        reload*) kill -HUP {daemon.process.pid} ;;
        is-*) test -e {host.root}/$1 ;;
        esac""")
    return host


def service_calls(host):
    calls = [call for call in host.calls().splitlines() if call.endswith("oled-pages.service")]
    host.write("calls", "")
    return calls


def page_files(host):
    return {path.name: path.read_text() for path in host.pages.glob("*.conf")}


def stock(name):
    return {f"{name}.conf": (STOCK / f"{name}.conf").read_text()}


def add_page(host, name, text=OWN):
    host.write(f"etc/oledd/pages/{name}.conf", text)


@contextlib.contextmanager
def pages_running(host):
    with subprocess.Popen([OLED_PAGES, host.pages], env=host.daemon.env) as process:
        try:
            wait_for(lambda: "pages" in host.daemon.ctl("layers").stdout, "the page")
            yield
        finally:
            process.terminate()


def test_yes_starts_the_status_page_which_shifts_but_never_dims(host):
    host.setup(*ON_I2C)
    assert service_calls(host) == STARTED and not page_files(host)
    assert host.daemon.json("layers") == []
    text = host.file.read_text()
    assert "\nshift-every = 5min\n" in text
    assert not any(f"\n{key}" in text for key in ("dim-after", "sleep-after", "night"))
    host.setup("--yes")
    assert host.file.read_text() == text


@pytest.mark.parametrize("systemd", [True, False])
def test_setup_ends_with_the_page_on_the_wire(host, systemd):
    add_page(host, "mine")
    host.setup(*ON_I2C)
    if not systemd:
        (host.root / "run/systemd/system").rmdir()
    with pages_running(host):
        page = wait_for(lambda: not is_dark(shown := host.board.picture(WIRING)) and shown)
        person = Person(host)
        person.answer("already", "check")
        person.read(SEEN)
        assert_same(host.board.picture(WIRING), host.card(SSD1306))
        person.type("")
        person.answer(WHICH, "")
        assert "other layers" not in person.read("Done")
        assert person.leave() == 0
        assert_same(host.board.picture(WIRING), page)
    assert page_files(host) == {"mine.conf": OWN}


def test_a_music_player_with_dimming_and_night_hours(host):
    person = Person(host, "--model", SSD1306, "--bus", "i2c")
    for question, answer in ((SEEN, ""), (WHICH, "now-playing"), ("Dim it", "y"), ("Hours", "late"),
                             ("two different times", "23:00-07:00")):
        person.answer(question, answer)
    assert person.leave() == 0
    assert page_files(host) == stock("now-playing")
    assert {"night = 23:00-07:00", "dim-after = 10min", "shift-every = 5min"} <= set(
        host.file.read_text().splitlines())


def test_another_choice_replaces_only_an_unchanged_copy(host):
    host.setup(*ON_I2C, "--pages", "clock", umask=0o077)
    assert [path.stat().st_mode & 0o777 for path in (host.pages, host.pages / "clock.conf")] == [
        0o755, 0o644]
    host.setup("--yes")
    assert page_files(host) == stock("clock")
    for name in "disks", "network", "now-playing":
        host.setup("--yes", "--pages", name)
        assert page_files(host) == stock(name)
    add_page(host, "now-playing")
    assert "differs" in host.setup("--yes", "--pages", "now-playing", "--replace").stdout
    host.setup("--yes", "--pages", "status")
    assert page_files(host) == {"now-playing.conf": OWN, **stock("status")}


def test_none_keeps_the_card_and_is_remembered(host):
    host.setup(*ON_I2C, "--pages", "none")
    assert service_calls(host) == ["systemctl disable --quiet --now oled-pages.service"]
    host.setup("--yes")
    assert not service_calls(host) and "\nshift-every" not in host.file.read_text()
    assert_same(host.board.picture(WIRING), host.card(SSD1306))
    host.setup("--yes", "--pages", "status")
    assert service_calls(host) == STARTED and not list(host.pages.iterdir())


def test_care_that_the_user_chose_stays(host):
    text = panel_file(SSD1306, "i2c") + "[care]\nShift_Every = off\nsleep-after = 1h\n"
    host.file.write_text(text)
    assert "goes dark" in host.setup("--yes").stdout
    assert host.file.read_text() == text


def test_a_second_panel_keeps_its_card(host):
    host.setup(*ON_I2C)
    service_calls(host)
    assert "panel = side" in host.setup("--model", "nhd-25664", "--yes", "--panel", "side").stdout
    assert not service_calls(host)
    assert_same(host.board.picture(Wiring("nhd-25664")), host.card("nhd-25664"))


def test_the_pages_are_enabled_though_the_bus_needs_a_reboot(host):
    host.board.unbind("i2c-1")
    host.write("boot/config.txt", "")
    assert "after the reboot" in host.setup(*ON_I2C).stdout
    assert service_calls(host) == STARTED and host.daemon.json("layers") == []


def test_without_the_program_the_card_stays(host):
    (host.root / "usr/sbin/oled-pages").unlink()
    assert "not installed" in host.setup(*ON_I2C, "--pages", "clock", status=1).stderr
    assert not host.file.exists()
    assert "not installed" in host.setup(*ON_I2C).stdout
    assert_same(host.board.picture(WIRING), host.card(SSD1306))


def test_config_touches_no_pages(host, folder):
    host.setup(*ON_I2C, "--config", folder / "out", "--pages", "clock", status=2)
    host.setup(*ON_I2C, "--config", folder / "out")
    assert not host.calls() and not host.pages.exists()
    assert "\nshift-every = 5min\n" in (folder / "out/panel.conf").read_text()


def test_a_bad_page_file_is_named_and_restarts_nothing(host):
    add_page(host, "bad", "[text]\nvaleu = x\n")
    assert "page file has an error" in host.setup(*ON_I2C, status=1).stderr
    assert service_calls(host) == STARTED[:1]
    report = run(OLEDCTL, "doctor", "--socket", host.daemon.socket, env=host.env, status=1).stdout
    assert "bad.conf:2" in report and "PROBLEM  pages: oled-pages refuses" in report


@pytest.mark.parametrize("states, finding", [
    ([], "ok       pages: the service is off"),
    (["enabled", "active"], "ok       pages: the service is running"),
    (["enabled"], "PROBLEM  pages: the service has failed"),
    (["failed"], "PROBLEM  pages: the service has failed"),
])
def test_doctor_asks_about_the_service(host, states, finding):
    for state in states:
        host.write(f"is-{state}", "")
    assert finding in run(OLEDCTL, "doctor", "--socket", host.daemon.socket, env=host.env,
                          status=int("PROBLEM" in finding)).stdout


@pytest.fixture
def machine(host):
    host.write("usr/share/oledd/raspotify.service.conf", "[Service]\n")
    for path in "run/mpd", "etc/systemd/system":
        (host.root / path).mkdir(parents=True)
    return host


def install(machine, *systems):
    for system in systems:
        machine.write(*MARKS[system]).chmod(0o755)


def choose(machine, page):
    return " ".join(machine.setup(*ON_I2C, "--pages", page).stdout.split())


@pytest.mark.parametrize("systems, files, advice", [
    ([], [], ""),
    (["volumio", "lyrion"], ["volumio"], "Found Volumio"),
    (["moode", "lyrion", "raspotify"], ["moode"], '"Metadata file"'),
    (["lyrion", "raspotify"], ["lyrion", "raspotify"], "LYRION_PLAYER"),
])
def test_a_systems_file_comes_with_the_music_page(machine, systems, files, advice):
    install(machine, *systems)
    choose(machine, "clock")
    assert page_files(machine) == stock("clock")
    assert advice in choose(machine, "now-playing")
    assert set(page_files(machine)) == {f"{name}.conf" for name in ["now-playing", *files]}


def test_raspotify_gets_the_hook_once_and_keeps_its_owners(machine):
    install(machine, "raspotify")
    machine.write("etc/raspotify/conf", "LIBRESPOT_ONEVENT=/mine\n")
    assert "only one hook" in choose(machine, "now-playing")
    assert not (machine.root / DROP_IN).exists()
    machine.write("etc/raspotify/conf", "#LIBRESPOT_ONEVENT=\n")
    for _ in range(2):
        choose(machine, "now-playing")
    assert (machine.root / DROP_IN).read_text() == "[Service]\n"
    assert machine.calls().count("try-restart raspotify") == 1


def test_mpd_gets_one_fifo_and_only_for_a_page_of_sound(machine):
    conf = machine.write("etc/mpd.conf", CARD)
    choose(machine, "now-playing")
    assert conf.read_text() == CARD
    for page in "spectrum", "vu":
        choose(machine, page)
        assert "input = /run/mpd/spectrum" in page_files(machine)["audio.conf"]
    assert conf.read_text().startswith(CARD + "\n") and conf.read_text().count(FIFO) == 1
    assert conf.with_suffix(".conf.bak").read_text() == CARD
    assert machine.calls().count("try-restart mpd") == 1


@pytest.mark.parametrize("systems, text, advice", [
    ([], "#audio_output {\n#}\n", "names no output"),
    ([], CARD.replace("card", "spectrum"), "already"),
    (["moode"], CARD, "ALSA loopback"),
    (["volumio"], CARD, "leaves it alone"),
])
def test_an_edit_that_would_break_mpd_or_be_lost_is_not_made(machine, systems, text, advice):
    install(machine, *systems)
    conf = machine.write("etc/mpd.conf", text)
    assert advice in choose(machine, "spectrum")
    assert conf.read_text() == text and "mpd" not in machine.calls()


def test_the_owners_own_input_stays_the_only_one(machine):
    conf = machine.write("etc/mpd.conf", CARD)
    add_page(machine, "mine", f"[audio]\ninput = {machine.root}/fifo\n")
    choose(machine, "vu")
    assert set(page_files(machine)) == {"mine.conf", "vu.conf"} and conf.read_text() == CARD


def test_both_offers_can_be_declined(machine):
    install(machine, "raspotify")
    conf = machine.write("etc/mpd.conf", CARD)
    person = Person(machine, "--model", SSD1306, "--bus", "i2c")
    for question, answer in ((SEEN, ""), (WHICH, "vu"), ("hook", "n"), ("Change the file", "n"),
                             ("Dim it", ""), ("Hours", "")):
        person.answer(question, answer)
    assert person.leave() == 0
    assert conf.read_text() == CARD and not (machine.root / DROP_IN).exists()
