"""docs/recipes.md, run as it is written and in its order."""

import re
import subprocess

import pytest

from support.harness import OLEDCTL, ROOT, run

SECTIONS = dict(re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", (ROOT / "docs/recipes.md").read_text(),
                           re.M))
# In place of programs that need a network or a service, or whose output changes.
PROGRAMS = r'''
hostname() { [ $# = 0 ] && echo raspberrypi || echo "192.168.1.104 fd00::1"; }
make() { :; }
df() { printf 'Use%%\n 42%%\n'; }
date() { echo 12:34; }
curl() { printf '\r###     20.0%%\r#######  50.0%%' >&2; }
journalctl() { printf 'Started cron.service\nLink is up\n'; }
cut() { if [ "$3" = /proc/loadavg ]; then echo 0.42; else command cut "$@"; fi; }
docker() { while [ "$1" != oledctl ]; do shift; done; "$@"; }
getent() { :; }
# Timeouts are made too long to end during a test.
oledctl() {
    local words=("$@")
    [[ $1 != notify && $* != *--timeout* ]] || words+=(--timeout 1h)
    [[ $1 != draw ]] || { sed 's/scroll=yes/& pause=1h/' | "$OLEDCTL" "$@"; return; }
    "$OLEDCTL" "${words[@]}"
}
'''


def blocks(title, language="sh"):
    return re.findall(rf"^```{language}\n(.*?)^```", SECTIONS[title], re.M | re.S)


def recipes():
    for title in ["Shell one-liners", "Two scripts on one panel", "A systemd timer",
                  "From a container"]:
        for block in blocks(title):
            yield from block.split("\n\n")


def follow(daemon, recipe):
    """Returns the picture, and then ends the layers that the recipe shows only briefly."""
    result = run("bash", "-ec", PROGRAMS + recipe, env={**daemon.env, "OLEDCTL": str(OLEDCTL)})
    assert result.stderr == "", recipe
    picture = daemon.screenshot()
    for layer in daemon.json("layers"):
        if layer["time_left_ms"] and layer["z"] > 0:
            daemon.ctl("clear", "--layer", layer["name"])
    return picture


@pytest.mark.parametrize("model", ["ssd1306-128x32", "ssd1306-128x64", "nhd-25664"])
def test_each_recipe_looks_after_the_others_as_it_does_alone(start_daemon, model):
    daemon, alone = start_daemon(model), start_daemon(model)
    daemon.ctl("text", "Hello")
    assert len(list(recipes())) >= 12
    for recipe in recipes():
        alone.ctl("clear")
        expected = follow(alone, recipe)
        assert expected.getbbox() or recipe.strip().endswith("oledctl clear"), recipe
        assert follow(daemon, recipe) == expected, recipe


def test_a_mount_of_the_folder_survives_a_restart_of_the_daemon(daemon, folder):
    if run("unshare", "-rm", "mount", "--bind", folder, folder, status=None).returncode:
        pytest.skip("mount namespaces are not allowed here")
    script = ('mount --bind -o ro "$1" "$2"; export OLEDD_SOCKET="$2/sock"; '
              'while read -r word; do "$0" text "$word"; echo $?; done')
    (folder / "inside").mkdir()
    with subprocess.Popen(
            ["unshare", "-rm", "sh", "-c", script, OLEDCTL, daemon.folder, folder / "inside"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as container:
        for word in (b"before\n", b"after\n"):
            container.stdin.write(word)
            assert container.stdout.readline() == b"0\n"
            daemon.stop()
            daemon.start()
