"""Starting, stopping, reloading, and what survives each."""

import os
import socket
import struct
import sys
from pathlib import Path

import pytest

from support.harness import DEADLINE, OLEDD, run, wait_for
from support.raw import KEPT, NO_WAKE, SHOWN, WHITE, Client, Refused, field, message, text


def panel(model="nhd-25664", more="", care=""):
    return f"[panel]\nmodel = {model}\n{more}\n[bus]\ntype = virtual\n[care]\n{care}\n"


def test_with_no_panel_a_virtual_one_stands_in_until_there_is_one(start_daemon):
    daemon = start_daemon()
    assert daemon.json("status")["model"] == "nhd-25664"
    assert "no panel is configured" in daemon.ctl("status").stdout.lower()
    daemon.write_panel("front", panel("nhd-0.95-9664"))
    daemon.reload()
    assert [each["name"] for each in daemon.json("list")] == ["front"]
    assert "no panel is configured" not in daemon.ctl("status").stdout.lower()


def test_check_validates_and_exits(folder):
    (folder / "a.conf").write_text(panel())
    assert "a: ok" in run(OLEDD, "--check", "--config", folder).stdout
    (folder / "b.conf").write_text(panel(more="rotate = 45"))
    assert "b.conf:3" in run(OLEDD, "--check", "--config", folder, status=1).stderr
    assert "--chek" in run(OLEDD, "--chek", status=2).stderr
    assert "nhd-25664" in run(OLEDD, "--check", "--virtual", "nhd-25665", status=1).stderr


def test_a_live_socket_is_not_stolen_and_a_stale_one_is_replaced(daemon):
    assert "already running" in run(*daemon.command, status=1).stderr
    daemon.ctl("text", "still here")
    daemon.kill()
    assert daemon.socket.exists()
    daemon.start().ctl("text", "back")
    daemon.stop()
    assert not daemon.socket.exists()

    daemon.socket.write_text("a user's file")
    assert "not a socket" in run(*daemon.command, status=1).stderr
    assert daemon.socket.read_text() == "a user's file"


def test_two_daemons_do_not_share_a_state_folder(daemon, folder):
    assert "another oledd" in run(*daemon.command, "--socket", folder / "s", status=1).stderr


@pytest.mark.parametrize("end", ["kill", "stop"])
def test_kept_layers_come_back_and_others_do_not(daemon, end):
    client = Client(daemon)
    client.fill(1, 0x444444, name="back")
    client.fill(2, 0x888888, rect=(0, 0, 9, 9), name="front")
    client.fill(3, WHITE, rect=(0, 0, 4, 4), name="gone")
    client.call("remove-layers", "", "gone", 0)
    client.send("set-timeout", 2, 600000)
    client.call("commit", 2, SHOWN)
    before = client.screenshot()
    client.fill(4, WHITE)

    getattr(daemon, end)()
    assert Client(daemon.start()).screenshot() == before
    layers = daemon.json("layers")
    assert [layer["name"] for layer in layers] == ["back", "front"]
    assert 0 < layers[1]["time_left_ms"] < 600000


def test_scrolling_goes_on_after_a_kill(daemon):
    client = Client(daemon)
    client.call("create-layer", 1, "", "title", 0, 0, 0, 0, KEPT)
    client.send("scroll-text", 1, 0, 0, 256, 64, WHITE, *text("A long title. " * 9), 0, 60, -1)
    client.call("commit", 1, SHOWN)
    daemon.kill()
    client = Client(daemon.start())
    first = client.screenshot()
    assert first.getbbox()
    wait_for(lambda: client.screenshot() != first, "the text to move")


def test_steps_composed_ahead_never_show_after_a_change(daemon):
    client = Client(daemon)
    client.fill(1, 0)
    client.send("scroll-text", 1, 0, 0, 256, 64, WHITE, *text("A long title. " * 9), 0, 60, -1)
    client.call("commit", 1, SHOWN)
    wait_for(lambda: daemon.json("status")["frames"] > 40, "scrolling to get into its stride")
    client.fill(2, 0x888888, rect=(0, 0, 100, 64))
    frames = daemon.json("status")["frames"]

    def twenty_frames_on():
        assert client.screenshot().crop((0, 0, 100, 64)).getcolors() == [(6400, (0x88,) * 3)]
        return daemon.json("status")["frames"] > frames + 20

    wait_for(twenty_frames_on, "the rest to scroll on")


def test_a_damaged_file_is_reported_and_set_aside(daemon):
    client = Client(daemon)
    client.fill(1, 0x444444, name="sound")
    client.fill(2, WHITE, name="torn")
    daemon.stop()
    torn = max(daemon.state_dir.iterdir())
    content = torn.read_bytes()[:-1]
    torn.write_bytes(content)

    assert Client(daemon.start()).gray() == 0x44
    assert torn.name in daemon.log()
    assert Path(f"{torn}.damaged").read_bytes() == content


def test_a_reload_keeps_clients_layers_and_controls(start_daemon):
    daemon = start_daemon(panels={"a": panel(), "b": panel(), "c": panel()})
    client = Client(daemon)
    for layer, name in enumerate("abc", 1):
        client.fill(layer, WHITE, rect=(0, 0, 8, 4), panel=name)
    client.call("set-contrast", "a", 7)
    sent = daemon.json("status", panel="a")["bytes"]

    daemon.write_panel("b", panel(more="rotate = 90"))
    (daemon.config_dir / "c.conf").unlink()
    daemon.write_panel("d", panel("nhd-2.23-12832"))
    daemon.reload()

    status = daemon.json("status", panel="a")
    assert (status["bytes"], status["contrast"]) == (sent, 7)
    assert client.screenshot("b").size == (64, 256)
    assert client.screenshot("b").getbbox() == (0, 0, 8, 4)
    with pytest.raises(Refused, match="removed"):
        client.repaint(3, 0)
    client.call("close-layer", 3)
    client.fill(3, WHITE, panel="d")


def test_a_bad_file_leaves_the_old_settings_running(start_daemon):
    daemon = start_daemon(panels={"a": panel(more="contrast = 9")})
    daemon.write_panel("a", panel(more="contrast = 99\nrotat = 90"))
    daemon.reload()
    assert "a.conf:4" in daemon.log()
    assert daemon.json("status")["contrast"] == 9
    daemon.write_panel("a", panel(more="contrast = 99"))
    daemon.reload()
    assert daemon.json("status")["contrast"] == 99


def test_only_a_clients_change_wakes_a_sleeping_panel(start_daemon):
    daemon = start_daemon(panels={"a": panel(care="dim-after = 100ms\nsleep-after = 200ms")})
    client = Client(daemon)
    client.fill(1, 0x888888)
    client.send("scroll-text", 1, 0, 0, 256, 64, WHITE, *text("A long title. " * 9), 0, 60, -1)
    client.call("commit", 1, SHOWN)
    wait_for(lambda: daemon.json("status")["power"] == "off", "sleep")
    client.fill(2, WHITE, rect=(0, 0, 1, 1), flags=NO_WAKE)
    assert client.screenshot().getbbox() is None

    # In one write, so that the answer is from before the panel can doze off again.
    client.socket.sendall(message("clear", 1, 0, 0, 9, 9, 0) + message("commit", 1, 0)
                          + message("get-panel", "", serial=9))
    power = struct.unpack_from("<I", client.receive().body, len(field("a")) + 7 * 4)[0]
    assert power == 0


def test_the_picture_shifts_by_a_pixel(start_daemon):
    client = Client(start_daemon(panels={"a": panel(care="shift-every = 1s")}))
    client.fill(1, WHITE, rect=(10, 10, 1, 1))
    wait_for(lambda: client.screenshot().getbbox() != (10, 10, 11, 11), "a shift")
    assert all(9 <= edge <= 11 for edge in client.screenshot().getbbox()[:2])


def test_systemd_hears_of_readiness_health_reloads_and_the_end(start_daemon, folder):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(folder / "notify"))
        manager.settimeout(DEADLINE)

        def expect(word):
            wait_for(lambda: word in manager.recv(999).decode().split("\n"), word)

        daemon = start_daemon(
            env={"NOTIFY_SOCKET": str(folder / "notify"), "WATCHDOG_USEC": "2000000"})
        expect("READY=1")
        expect("WATCHDOG=1")
        expect("WATCHDOG=1")
        daemon.reload()
        expect("RELOADING=1")
        expect("READY=1")
        daemon.stop()
        expect("STOPPING=1")


ACTIVATE = """import os, socket, sys
listener = socket.socket(socket.AF_UNIX)
listener.bind(sys.argv[1])
listener.listen()
listener.set_inheritable(True)
assert listener.fileno() == 3
os.environ.update(LISTEN_FDS="1", LISTEN_PID=str(os.getpid()))
os.execv(sys.argv[2], sys.argv[2:])
"""


def test_a_socket_from_systemd_is_used_and_left_in_place(daemon):
    daemon.stop()
    daemon.command = [sys.executable, "-c", ACTIVATE, daemon.socket, OLEDD,
                      "--virtual", "nhd-25664", "--state-dir", daemon.state_dir]
    daemon.daemon_env.pop("OLEDD_SOCKET", None)
    daemon.start().ctl("text", "activated")
    daemon.stop()
    assert daemon.socket.exists()


def test_descriptors_are_flat_under_client_churn(daemon):
    def descriptors():
        return len(os.listdir(f"/proc/{daemon.process.pid}/fd"))

    steady = Client(daemon)
    before = descriptors()
    for n in range(200):
        client = Client(daemon)
        client.send("create-layer", 1, "", "", n, 0, 9, 9, 0)
        client.send("clear", 1, 0, 0, 9, 9, WHITE)
        client.send("commit", 1, SHOWN, serial=1)
        client.send("watch", "", serial=2)
        client.close()
    # Connections are accepted in order, so all the others have been by the time this one is.
    Client(daemon).close()
    wait_for(lambda: descriptors() <= before and not steady.call("list-layers", ""),
             "the clients' descriptors and layers to go")
    wait_for(lambda: steady.screenshot().getbbox() is None, "the glass to be blank")
