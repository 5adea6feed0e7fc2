"""URLs as sources and as images, against servers on loopback ports."""

import contextlib
import gzip
import io
import json
import os
import ssl

import pytest
from PIL import Image

from support.harness import BUILD, OLED_PAGES, program, run, wait_for
from support.pages import BLUE, LIME, RED, logs, running, shows
from support.web import serving
from support.wire import COLOR


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


def fetch(folder, keys, **env):
    """The value of a source with these keys, and all that was printed."""
    (folder / "a.conf").write_text(f"[source a]\n{keys}\n")
    result = run(OLED_PAGES, "--values", folder / "a.conf", env={**os.environ, **env})
    return json.loads(result.stdout)["a"], result.stdout + result.stderr


def test_a_redirect_is_followed_and_the_answer_unpacked(folder):
    packed = gzip.compress('{"é": 1}'.encode())
    with serving({"/": (302, b"moved", "Location: /new"),
                  "/new": (200, packed, "Content-Encoding: gzip")}) as server:
        assert fetch(folder, f"url = {server.url}\nformat = json")[0] == {"é": 1}


@pytest.mark.parametrize("answer, cause", [
    ((500, b"oops"), "status 500"),
    ((302, b"", "Location: /"), "more than 10 times"),
    ((302, b"", "Location: file:///dev/null"), "neither http nor https"),
    ((200, gzip.compress(b"0" * 2_000_000), "Content-Encoding: gzip"), "more than 1 MB"),
    ((200, b"Z\xfcrich"), "not UTF-8"),
    (None, "not answered in 0.5 s"),
], ids=range(6))
def test_a_failure_is_named_without_the_token(folder, answer, cause):
    with serving({"/": answer}) as server:
        timeout = "timeout = 500ms" if answer is None else ""
        value, printed = fetch(folder, f"url = {server.url}/?key=${{KEY}}\n{timeout}", KEY="s3cret")
    assert server.seen[0][1] == "/?key=s3cret"
    assert value is None and cause in printed and "s3cret" not in printed


@pytest.mark.parametrize("query, key, answer, cause", [
    ("$KEY", "s3cret", b"1", "needs braces: ${KEY}"),
    ("${KEY}", "", b"1", "KEY, which is not set"),
    ("${KEY}", "s3cret", b"", "nothing, which is not JSON"),
    ("${KEY}", "s3cret", b"secret", "not JSON"),
])
def test_a_slip_with_a_token_is_named(folder, query, key, answer, cause):
    with serving({"/": (200, answer)}) as server:
        value, printed = fetch(folder, f"url = {server.url}/?k={query}\nformat = json", KEY=key)
    assert value is None and cause in printed and "cret" not in printed


def test_letters_and_spaces_in_a_url_are_escaped(folder):
    with serving({"/": (200, b"ok")}) as server:
        assert fetch(folder, f"url = {server.url}/?$top=${{UNSET:-Köln}} Hbf%2F")[0] == "ok"
    assert server.seen[0][1] == "/?$top=K%C3%B6ln%20Hbf%2F"


def test_headers_and_a_body_go_only_to_their_own_server(folder):
    with serving({"/": (200, b"ok")}) as other, serving({
            "/": (307, b"", "Location: /next"), "/next": (303, b"", f"Location: {other.url}/"),
            "/post": (307, b"", f"Location: {other.url}/")}) as server:
        keys = 'header = X-Key: ${KEY}\nheader = Accept: a/b\nbody = {"q": "$x"}'
        assert fetch(folder, f"url = {server.url}\n{keys}", KEY="k")[0] == "ok"
        assert "needs KEY, which is not set" in fetch(folder, f"url = {server.url}\n{keys}")[1]
        assert "another server" in fetch(folder, f"url = {server.url}/post\n{keys}", KEY="k")[1]
    for method, _, headers, body in server.seen:
        assert (method, body) == ("POST", b'{"q": "$x"}')
        assert [headers[name] for name in ("X-Key", "Accept", "Content-Type")] == [
            "k", "a/b", "application/json"]
    (method, _, headers, body), = other.seen
    assert (method, headers["X-Key"], body) == ("GET", None, b"")


@pytest.mark.parametrize("name, trusted, value", [
    ("IP:127.0.0.1", True, "ok"), ("IP:127.0.0.1", False, None), ("DNS:other.test", True, None)])
def test_a_certificate_is_verified(folder, name, trusted, value):
    run(program("openssl"), "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
        "-nodes", "-subj", "/CN=test", "-addext", f"subjectAltName={name}",
        "-keyout", folder / "key", "-out", folder / "cert")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "cert", folder / "key")
    with serving({"/": (200, b"ok")}, context=context) as server:
        found, printed = fetch(folder, f"url = {server.url}",
                               **({"SSL_CERT_FILE": str(folder / "cert")} if trusted else {}))
    assert found == value and ("certificate" in printed) == (value is None)


@pytest.mark.parametrize("keys, message", [
    ("url = file:///dev/null", "starts with http://"),
    ("url = http://{host.ip}/", "no values in braces"),
    ("body = a", "need a 'url'"),
    ("url = http://a.test\nheader = Bearer s3cret", "NAME: VALUE"),
    ("url = http://a.test\nfile = a", "not both"),
])
def test_a_bad_section_is_refused(folder, keys, message):
    (folder / "a.conf").write_text(f"[source a]\n{keys}\n")
    log = run(OLED_PAGES, "--check", folder / "a.conf", status=1).stderr
    assert message in log and "s3cret" not in log


def test_a_board_outlasts_its_server(start_daemon, folder):
    daemon = start_daemon(COLOR)
    with contextlib.ExitStack() as first:
        server = first.enter_context(serving({"/": (200, b"[1]")}))
        with running(daemon, folder, f"""
[source a]
url = {server.url}
every = 100ms
keep = 1h
format = json
[text]
value =
background = {{if(failed(a), if(a, "#00f", "#fff"), if(a, "#0f0", "#f00"))}}
"""):
            shows(daemon, LIME, (9, 9))
            first.close()
            shows(daemon, BLUE, (9, 9))
            with serving({"/": (200, b"[]")}, port=server.server_port):
                logs(folder, "Connection refused")
                shows(daemon, RED, (9, 9))


def test_a_server_that_asks_for_a_pause_gets_it(start_daemon, folder):
    with serving({"/a": (429, b"", "Retry-After: 60"), "/b": (500, b"")}) as server:
        with running(start_daemon(COLOR), folder, "".join(
                f"[source {name}]\nurl = {server.url}/{name}\nevery = 100ms\n" for name in "ab")):
            wait_for(lambda: len(server.seen) >= 3, "a second try")
    assert sorted(path for _, path, *_ in server.seen) == ["/a", "/b", "/b"]


def test_a_name_lookup_that_hangs_holds_nothing_up(folder):
    stub = str(BUILD / "tests/pages/sources/libhanging-lookup.so")
    value, printed = fetch(folder, "url = http://hangs.test/\ntimeout = 200ms", LD_PRELOAD=stub,
                           ASAN_OPTIONS="verify_asan_link_order=0:detect_leaks=0")
    assert value is None and "not answered in 0.2 s" in printed


def png(color):
    data = io.BytesIO()
    Image.new("RGB", (8, 8), color).save(data, "PNG")
    return 200, data.getvalue()


def test_an_image_follows_its_url_and_is_fetched_once(start_daemon, folder):
    daemon = start_daemon(COLOR)
    with serving({"/red": png(RED), "/slow": None}) as server:
        (folder / "name").write_text("red")
        with running(daemon, folder, "[source name]\nfile = name\n[image]\nrect = 0,0,8x8\n"
                     f"value = {server.url}/{{name}}\n"):
            shows(daemon, RED)
            (folder / "name").write_text("slow")
            shows(daemon, (0, 0, 0))
            (folder / "name").write_text("late")
            logs(folder, "a.conf:3: the request for the image was answered with status 404")
            server.answers["/late"] = png(BLUE)
            shows(daemon, BLUE)
    assert [path for _, path, *_ in server.seen].count("/red") == 1


def test_images_share_a_download_that_outlasts_one_of_them(start_daemon, folder):
    daemon = start_daemon(COLOR)
    with serving({"/red": png(RED), "/blue": png(BLUE)}) as server:
        (folder / "name").write_text("red")
        with running(daemon, folder, "[source name]\nfile = name\n"
                     f"[image]\nrect = 0,0,8x8\nvalue = {server.url}/{{name}}\n"
                     f"[image]\nrect = 8,0,8x8\nvalue = {server.url}/red\n"):
            for name, color in ("red", RED), ("blue", BLUE), ("red", RED):
                (folder / "name").write_text(name)
                shows(daemon, color)
                shows(daemon, RED, (8, 0))
    assert [path for _, path, *_ in server.seen] == ["/red", "/blue"]
