"""What a commit does to a layer, across other clients, reloads and restarts."""

import errno
import socket
import struct
import subprocess
import threading

import pytest

from support.binding import import_oled
from support.harness import OLEDCTL, wait_for
from support.raw import EVENT, KEPT, MAGIC, QUEUE, WHITE, Client, message

oled = import_oled()


def panel_file(model="nhd-25664", panel="", care=""):
    return f"[panel]\nmodel={model}\n{panel}\n[bus]\ntype=virtual\n[care]\n{care}\n"


def lit(display, panel=None):
    display.wait_shown(panel)
    return display.screenshot(panel).image().getbbox()


def white(display, rect=None, **options):
    layer = display.layer(rect, **options)
    layer.clear(color="white")
    layer.commit()
    return layer


def restart(daemon, display):
    daemon.stop()
    daemon.start()
    display.reconnect()


@pytest.fixture
def display(daemon):
    with oled.connect(daemon.socket) as connection:
        yield connection


def test_a_fade_does_not_bring_back_a_notice_that_has_ended(daemon, display):
    daemon.ctl("notify", "x", "--timeout", "1h")
    fading = display.open_layer("notify")
    daemon.ctl("layer", "notify", "--timeout", "1ms")
    wait_for(lambda: not display.layers())
    fading.set_opacity(200)
    fading.commit()
    assert display.layers() == [] and not lit(display)


def test_a_fade_leaves_the_picture_that_replaced_its_own(display):
    white(display, (0, 0, 50, 50), name="main", kept=True)
    fading = display.open_layer("main")
    white(display, (100, 10, 20, 20), name="main", kept=True)
    fading.set_opacity(200)
    fading.commit()
    assert lit(display) == (100, 10, 120, 30) and display.layers()[0].opacity == 200


def test_a_handle_that_drew_brings_its_layer_back_and_a_new_one_replaces(display):
    layer = white(display, (1, 1, 2, 2), name="a", kept=True)
    display.remove_layers()
    layer.commit()
    assert lit(display) == (1, 1, 3, 3)
    display.layer(name="a", kept=True).commit()
    assert not lit(display) and len(display.layers()) == 1


@pytest.mark.parametrize("opened", [False, True])
def test_a_move_after_a_restart_keeps_the_restored_picture(daemon, display, opened):
    layer = white(display, (0, 0, 8, 8), name="a", kept=True)
    if opened:
        layer = display.open_layer("a")
    restart(daemon, display)
    layer.move(20, 0)
    layer.commit()
    assert lit(display) == (20, 0, 28, 8)
    layer.pixel(0, 0)
    layer.commit()
    assert lit(display) == ((20, 0, 28, 8) if opened else (20, 0, 21, 1))


def test_a_refused_commit_leaves_the_text_scrolling(display):
    layer = display.layer()
    for _ in range(2):
        layer.scroll_text("a long line " * 9, style=oled.Style(size=20), speed=200, pause=0)
        if not display.layers():
            layer.commit()
    layer.text("x", style=oled.Style(font="rom-ascii-5x7"))
    with pytest.raises(oled.Error):
        layer.commit()
    layer.clear((0, 0, 1, 1))
    layer.commit()
    seen = set()
    wait_for(lambda: seen.add(display.screenshot().rgb) or len(seen) > 5, "movement", 20)


@pytest.mark.parametrize("rect", [[], ["--rect", "9,9,90,30"]])
def test_no_wake_text_replaces_other_text_without_waking(start_daemon, rect):
    daemon = start_daemon(panels={"a": panel_file(care="sleep-after=1s")})
    daemon.ctl("text", "Hello")
    with oled.connect(daemon.socket) as display:
        wait_for(lambda: display.panel().power == "off")
        daemon.ctl("text", "--no-wake", "12:00", *rect)
        assert display.panel().power == "off"


def test_a_killed_stream_does_not_draw_over_what_follows(start_daemon):
    daemon = start_daemon(panels={"a": panel_file(panel="fps=5")})
    with open("/dev/urandom") as noise, oled.connect(daemon.socket) as display:
        stream = subprocess.Popen([OLEDCTL, "stream"], stdin=noise, env=daemon.env)
        try:
            wait_for(lambda: display.panel().frames > 3)
        finally:
            stream.kill()
            stream.wait()
        white(display, (1, 1, 2, 2), name="main", kept=True)
        for contrast in 10, 20, 30:
            display.set_contrast(contrast)
            white(display, (1, 1, 1, 1)).close()
            assert lit(display) == (1, 1, 3, 3)


@pytest.mark.parametrize("then", ["nothing", "commit", "clear"])
def test_requests_sent_before_closing_run_before_later_ones(start_daemon, then):
    daemon = start_daemon(panels={"a": panel_file(panel="fps=5")})
    leaver, later = Client(daemon), Client(daemon)
    for client in leaver, later:
        client.call("create-layer", 1, "", "main", 0, 0, 512, 512, KEPT)
    frame = message("clear", 1, 0, 0, 512, 512, 0x444444) + message("commit", 1, QUEUE)
    leaver.socket.sendall(frame * 1000 + message("clear", 1, 0, 0, 9, 9, WHITE)
                          + message("commit", 1, QUEUE) + message("set-contrast", "", 7))
    leaver.close()
    if then == "commit":
        later.repaint(1, 0x888888)
    elif then == "clear":
        later.call("remove-layers", "", "", 0)
    with oled.connect(daemon.socket) as display:
        wait_for(lambda: display.panel().contrast == 7, "the last request")
    assert later.gray() == {"nothing": 0xFF, "commit": 0x88, "clear": 0}[then]


def test_the_z_and_timeout_of_a_new_layer_survive_a_dropped_first_frame(display):
    layer = display.layer(z=5, timeout=3600)
    layer.discard()
    layer.text("x", style=oled.Style(font="rom-ascii-5x7"))
    with pytest.raises(oled.Error):
        layer.commit()
    layer.commit()
    info, = display.layers()
    assert info.z == 5 and info.time_left


def test_an_opened_handle_has_its_layers_settings_after_a_reconnect(display):
    painter = white(display, (0, 0, 8, 8), name="a", kept=True)
    opened = display.open_layer("a")
    painter.move(30, 0)
    painter.commit()
    display.reconnect()
    assert opened.rect == (30, 0, 8, 8)


def speak_version_1(listener, daemon):
    """Passes one connection on to the daemon, with the version in its hello lowered."""
    def copy(source, target):
        while data := source.recv(65536):
            target.sendall(data)
        target.shutdown(socket.SHUT_WR)

    with listener.accept()[0] as client, socket.socket(socket.AF_UNIX) as server:
        server.connect(str(daemon.socket))
        server.sendall(client.recv(20, socket.MSG_WAITALL)[:16] + struct.pack("<I", 1))
        requests = threading.Thread(target=copy, args=(client, server), daemon=True)
        requests.start()
        copy(server, client)
        requests.join()


@pytest.mark.parametrize("version", [1, 2])
def test_a_discard_after_a_reconnect_keeps_the_settings(daemon, version):
    path = daemon.folder / "proxy" if version == 1 else daemon.socket
    with socket.socket(socket.AF_UNIX) as listener:
        if version == 1:
            listener.bind(str(path))
            listener.listen()
            for _ in range(2):
                threading.Thread(
                    target=speak_version_1, args=(listener, daemon), daemon=True).start()
        with oled.connect(path) as display:
            layer = display.layer(name="a", kept=True, z=5, timeout=3600)
            layer.set_opacity(99)
            layer.commit()
            display.remove_layers()
            layer.set_z(6)
            display.reconnect()
            layer.discard()
            layer.pixel(0, 0)
            layer.commit()
            info, = display.layers()
    assert (info.z, info.opacity) == (5, 99) and info.time_left > 3000


def test_a_layer_on_the_first_panel_follows_the_stand_in_to_a_real_one(start_daemon):
    daemon = start_daemon()
    with oled.connect(daemon.socket) as display:
        layer = white(display, (0, 0, 4, 4))
        daemon.write_panel("front", panel_file("nhd-2.7-12864"))
        daemon.reload()
        with pytest.raises(oled.Error, match="removed"):
            layer.commit()
        assert list(display.events()) == [("panel-removed", layer)]
        display.reconnect()
        assert list(display.events()) == [("panel-resized", layer)]
        layer.clear(color="white")
        layer.commit()
        assert lit(display, "front") == (0, 0, 4, 4)


def test_a_missing_panel_costs_only_its_own_layers(start_daemon):
    daemon = start_daemon(panels={"a": panel_file(), "b": panel_file()})
    with oled.connect(daemon.socket) as display:
        lost, healthy = white(display, panel="b", z=3), white(display, panel="a")
        (daemon.config_dir / "b.conf").unlink()
        restart(daemon, display)
        assert list(display.events()) == [("panel-removed", lost)]
        with pytest.raises(oled.Error, match="no panel 'b'") as refusal:
            lost.commit()
        assert refusal.value.errno == errno.ENODEV
        healthy.pixel(1, 1)
        healthy.commit()
        assert lit(display, "a") == (1, 1, 2, 2)

        healthy.close()
        with pytest.raises(oled.NotConnected, match="no panel 'b'"):
            display.reconnect()
        daemon.write_panel("b", panel_file())
        restart(daemon, display)
        lost.pixel(2, 2)
        lost.commit()
        assert lit(display, "b") == (2, 2, 3, 3) and display.layers("b")[0].z == 3


def test_a_reload_is_reported_only_to_clients_that_know_events(start_daemon):
    daemon = start_daemon(panels={"a": panel_file(), "b": panel_file()})
    old, new = Client(daemon), Client(daemon, hello=False)
    new.call("hello", MAGIC, 2)
    for client in old, new:
        client.fill(1, WHITE, panel="a")
        client.fill(2, WHITE, panel="b")
    daemon.reload()
    daemon.write_panel("a", panel_file(panel="rotate=90"))
    (daemon.config_dir / "b.conf").unlink()
    daemon.reload()
    assert new.receive() == (4, EVENT, 0, struct.pack("<I", 2))
    assert new.receive() == (3, EVENT, 0, struct.pack("<Iii", 1, 64, 256))
    for client in old, new:
        client.send("sync", serial=99)
        assert client.receive().serial == 99
