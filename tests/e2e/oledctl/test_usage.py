"""Help, exit statuses, the man page and the completions."""

import os
import re
import shlex

import pytest

from support.harness import OLEDCTL, ROOT, program, run

COMPLETIONS = ROOT / "client/oledctl/cli/completions"


@pytest.fixture
def alone(folder):
    """oledctl with no daemon."""
    env = {**os.environ, "OLEDD_SOCKET": str(folder / "absent")}
    return lambda *args, **options: run(OLEDCTL, *args, env=env, **options)


@pytest.fixture
def table(alone):
    """Each command's options, as its help gives them."""
    listing = alone("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return {name: set(re.findall(r"^  (--[a-z-]+)", alone(name, "--help").stdout, re.M))
            for name in (line.split()[0] for line in listing.splitlines())}


def offered(ctl, *words):
    return [line.split("\t")[0] for line in ctl("__complete", *words).stdout.splitlines()]


def test_version_and_help_need_no_daemon(alone):
    assert re.fullmatch(r"oledctl \d+\.\d+\.\d+\n", alone("--version").stdout)
    assert alone("help", "bar").stdout == alone("bar", "-h").stdout
    assert "128 megapixels" in alone("image", "--help").stdout


def test_bad_usage_is_found_before_connecting(alone):
    for words in [[], ["txet"], ["bar", "200"], ["text", "--size", "big", "x"]]:
        result = alone(*words, status=2)
        assert "--help" in result.stderr and not result.stdout
    assert "not running" in alone("text", "hello", status=1).stderr
    assert "\x1b" not in alone("\x1b[2J", status=2).stderr


def test_output_that_cannot_be_written_is_a_failure():
    result = run("sh", "-c", '"$0" --help >/dev/full', OLEDCTL, status=1)
    assert "No space left" in result.stderr


def test_the_man_page_has_every_command_and_option(table):
    page = (ROOT / "man/oledctl.1.scd").read_text()
    assert set(re.findall(r"^## (\S+)", page, re.M)) == set(table)
    assert set(re.findall(r"\*(--[a-z-]+)\*", page)) - {"--name"} == set().union(*table.values())


def test_completion_offers_every_command_and_option(alone, table):
    assert offered(alone, "") == list(table)
    for command, options in table.items():
        assert set(offered(alone, command, "--")) == options


def test_completion_offers_values(daemon):
    daemon.ctl("text", "--layer", "title", "x")
    assert offered(daemon.ctl, "--panel", "") == ["nhd-25664"]
    assert offered(daemon.ctl, "--panel", "nhd-25664", "layer", "") == ["title"]
    assert offered(daemon.ctl, "image", "--fit=co") == ["--fit=contain", "--fit=cover"]
    assert offered(daemon.ctl, "font-rom", "") == ["dump"]
    assert offered(daemon.ctl, "font-rom", "dump", "") == [":files"]


BASH = """source "$1"; COMP_LINE=$2; COMP_POINT=${#2}
_oledctl; printf '%s\\n' "${COMPREPLY[@]}" """
ZSH = """script=$1; words=(${(z)2}); CURRENT=$#words; PREFIX=$words[-1]
_describe() { print -rl -- ${(P)2} }; complete() { source $script }; complete"""
FISH = "source $argv[1]; complete --do-complete $argv[2]"


@pytest.mark.parametrize("shell, script", [
    (["bash", "-c", BASH, "bash"], "oledctl.bash"),
    (["zsh", "-fc", ZSH, "zsh"], "_oledctl"),
    (["fish", "--no-config", "-c", FISH], "oledctl.fish"),
], ids=["bash", "zsh", "fish"])
def test_the_shells_complete_and_run_no_name(daemon, folder, shell, script):
    program(shell[0])
    name = "a b$(touch ran)"
    daemon.ctl("text", "--layer", name, "x")
    env = {**daemon.env, "PATH": f"{OLEDCTL.parent}:{os.environ['PATH']}", "HOME": str(folder)}

    def complete(line):
        return run(*shell, COMPLETIONS / script, line, env=env, cwd=folder).stdout

    assert re.match(r"screenshot\b", complete("oledctl scr"))
    assert complete("oledctl image --dither o") == "ordered\n"
    layer = complete("oledctl clear --layer a")
    assert (shlex.split(layer) if shell[0] == "bash" else layer.splitlines()) == [name]
    assert not (folder / "ran").exists()
