"""A QEMU guest, made by `prepare`, that runs shell commands."""

import select
import socket
import subprocess

from PIL import Image

DEADLINE = 300  # seconds; only a failing test waits this long


class Guest:
    """`share` is /share in the guest."""

    def __init__(self, folder):
        self.share = folder / "share"
        self.console = folder / "console"
        self.folder = folder
        (folder / "disk").unlink(missing_ok=True)
        subprocess.run(["/usr/sbin/mkfs.ext4", "-q", "disk", "1G"], cwd=folder, check=True,
                       capture_output=True)
        self.power_on()

    def power_on(self):
        def virtfs(tag, path, options=""):
            return ["-virtfs", f"local,path={path},mount_tag={tag},security_model=none,"
                               f"multidevs=remap{options}"]

        self.monitor, theirs = socket.socketpair()
        self.monitor.settimeout(DEADLINE)
        self.qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-accel", "tcg", "-m", "1024", "-nodefaults", "-nic", "none",
             "-display", "none", "-no-reboot", "-serial", "file:console", "-serial", "stdio",
             "-device", "bochs-display,xres=320,yres=240,romfile=",
             "-chardev", f"socket,id=monitor,fd={theirs.fileno()}", "-mon", "monitor",
             "-kernel", "vmlinuz", "-initrd", "initramfs.cpio",
             "-drive", "file=disk,format=raw,if=virtio,cache=unsafe",
             *virtfs("usr", "/usr", ",readonly=on"), *virtfs("share", "share"),
             "-append", "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests "
                        "no_timer_check systemd.unit=multi-user.target "
                        "systemd.journald.forward_to_console"],
            cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0,
            pass_fds=[theirs.fileno()])
        theirs.close()

    def screen(self):
        """What the bochs display shows."""
        self.monitor.sendall(b"screendump screen.ppm\ninfo status\n")
        answer = b""
        while b"VM status" not in answer:
            answer += self.monitor.recv(65536) or b"VM status"
        with Image.open(self.folder / "screen.ppm") as image:
            return image.convert("RGB")

    def reboot(self):
        """Only the disk lasts: /run is empty, and the wire's log starts again."""
        (self.share / "command").write_text("systemctl start --no-block reboot.target")
        self.qemu.communicate(b"\n", DEADLINE)
        self.monitor.close()
        self.power_on()
        self.read_status()

    def read_status(self):
        """Waits for the agent's answer. The first one means that the guest has booted."""
        ready = select.select([self.qemu.stdout], [], [], DEADLINE)[0]
        answer = self.qemu.stdout.readline() if ready else b""
        assert answer, f"the guest does not answer\n{self.console_tail(60)}"
        return int(answer)

    def console_tail(self, lines):
        return "\n".join(self.console.read_text(errors="replace").splitlines()[-lines:])

    def run(self, command, user=None, status=0):
        """Returns both output streams, after checking the exit status unless that is None."""
        if user:
            command = f"setpriv --reuid={user} --regid={user} --init-groups {command}"
        (self.share / "command").write_text(command)
        self.qemu.stdin.write(b"\n")
        actual = self.read_status()
        output = (self.share / "output").read_text(errors="replace").strip()
        assert status in (None, actual), f"{command}\n{output}\n\n{self.console_tail(15)}"
        return output

    def write(self, path, content):
        (self.share / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        self.run(f"install -D -m 644 /share/file {path}")

    def install_product(self):
        """What `meson install` would do."""
        self.run("cp -r /share/product/. / && /share/post-install")

    def close(self):
        self.qemu.kill()
        self.qemu.wait()
        self.monitor.close()
