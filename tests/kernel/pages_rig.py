"""Page files and probes for oled-pages.service."""

from probes import RIG
from support.wire import new_board

HOME = "/var/lib/oled-pages"
COMMAND_PAGE = """
[source who]
command = { id -un; echo $SECRET; touch /etc/a /var/a /tmp/a; ls /*/a; } >new; mv new seen; echo Hi
every = 1h
timeout = 5min

[text]
value = {who}
"""
STOP_PAGE = "[page]\non = stop\n\n[bar]\nvalue = 100\nheight = 100%\n"
# It stops after the pages and before the daemon.
WITNESS = f"""
[Unit]
After=oledd.service sys-kernel-debug.mount
Before=oled-pages.service

[Service]
RemainAfterExit=yes
ExecStop=dd if={RIG}/log of=/root/last-log bs=1M
"""


def pages(guest, name):
    return guest.run(f"systemctl show -P {name} oled-pages.service")


def lit_share(picture):
    return 1 - picture.convert("L").histogram()[0] / (picture.width * picture.height)


def picture_before_the_reboot(guest, wiring):
    """As the witness saw it."""
    guest.run("cp /root/last-log /share/last-log")
    board = new_board(guest.share)
    board.write("log", (guest.share / "last-log").read_bytes())
    return board.picture(wiring)
