"""What scripts/install says before apt runs, and the installer that it leaves beside packages."""

import os

import pytest

from support.harness import ROOT, run

PLAN = """0 upgraded, 218 newly installed, 0 to remove and 3 not upgraded.
Need to get 135 MB/136 MB of archives.
After this operation, 549 MB of additional disk space will be used.
"""


def call(command, *arguments, **options):
    return run("bash", "-ec", f". scripts/packages.sh; . scripts/install-debs.sh; {command}",
               "install", *arguments, cwd=ROOT, **options)


def test_the_size_is_said_before_apt_installs_and_autoremove_may_take_it_all(folder):
    (folder / "apt-get").write_text(f"#!/bin/sh\nprintf '{PLAN}'\n")
    (folder / "apt-get").chmod(0o755)
    lines = call('apt_get() { echo "apt $*"; }; install_packages bash no-such-package',
                 env={**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"}).stdout.splitlines()
    assert lines[-2] == "  New Debian packages: 218 (135 MB to download, 549 MB on disk)"
    assert lines[-1].endswith("install --mark-auto no-such-package")
    assert "--no-install-recommends" in lines[-1]


@pytest.mark.parametrize("built_for, system, cpu, cause", [
    ("debian trixie arm64", "debian trixie arm64", "aarch64", ""),
    ("debian trixie arm64", "raspbian trixie armhf", "aarch64", "--arch armhf"),
    ("debian trixie armhf", "raspbian trixie armhf", "armv7l", ""),
    ("debian trixie armhf", "raspbian trixie armhf", "armv6l", "Pi Zero"),
    ("raspbian trixie armhf", "raspbian trixie armhf", "armv6l", ""),
])
def test_packages_are_refused_where_they_cannot_run(built_for, system, cpu, cause):
    result = call('check_system "$@"', built_for, system, cpu, status=1 if cause else 0)
    assert cause in result.stderr


@pytest.mark.parametrize("system, arguments, status, cause", [
    ("debian trixie s390x", [], 1, "are for s390x"),
    ("$(this_system)", [], 1, "a folder/absent.deb is missing"),
    ("$(this_system)", ["--meson"], 2, "cannot build"),
    ("$(this_system)", ["--arch", "arm64"], 2, "need --build-only"),
])
def test_the_installer_needs_no_checkout_and_checks_first(folder, system, arguments, status, cause):
    """Its package is absent, so that not even a broken script installs on this machine."""
    if not os.path.exists("/etc/debian_version"):
        pytest.skip("needs Debian")
    installer = folder / "a folder/install"
    installer.parent.mkdir()
    installer.write_text(call(f'write_installer "{system}" absent.deb').stdout)
    assert cause in run("bash", installer, *arguments, status=status, cwd=folder).stderr
