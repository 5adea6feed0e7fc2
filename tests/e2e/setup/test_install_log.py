"""What scripts/install prints of a build."""

import os

from support.harness import ROOT, run


def build(folder, command, status):
    return run("bash", "-ec", '. scripts/install-debs.sh; with_log sh -c "$0"', command, cwd=ROOT,
               env={**os.environ, "TMPDIR": str(folder)}, status=status)


def test_a_failure_shows_the_cause_and_keeps_the_log(folder):
    lines = build(folder, r"seq 500; echo cause >&2; echo tail -v -n \\+0 meson-logs/meson-log.txt;"
                          "seq 500; false", 1).stderr.splitlines()
    log, = folder.glob("*.log")
    assert len(lines) < 30 and lines[-2] == "cause" and lines[-1].endswith(str(log))
    assert len(log.read_text().splitlines()) == 1002


def test_a_success_leaves_nothing(folder):
    result = build(folder, "seq 500", 0)
    assert not (result.stdout or result.stderr or list(folder.glob("*.log")))
