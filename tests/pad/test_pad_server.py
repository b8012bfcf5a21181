"""The server's guards, its answers to bad requests, and the command."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from base64 import b64encode
from http.client import HTTPConnection
from pathlib import Path

import pytest

from inkrom.cli import main
from inkrom.pad import request, server
from inkrom.pad.routes import Routes
from inkrom.rom import container
from inkrom.shipped import built_roms, find_rom

ROOT = Path(__file__).parents[2]
READ = {
    "rom": "print",
    "context": "general",
    "backend": "native",
    "strokes": [[[0, 0], [0, 9]]],
    "breaks": [],
    "trace": True,
}


def ask(port, path, body=None, headers=()):
    connection = HTTPConnection("127.0.0.1", port)
    connection.request("GET" if body is None else "POST", path, body, dict(headers))
    response = connection.getresponse()
    content = response.read().decode(errors="replace")
    connection.close()
    return response.status, content


@pytest.fixture
def port(pad_server):
    return pad_server.server_address[1]


def test_it_listens_on_loopback(pad_server):
    assert pad_server.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),
        ({"Host": "example.test"}, 403),
        ({"Host": "localhost.example.test"}, 403),
        ({"Host": "example.test", "Origin": "http://example.test"}, 403),
        ({"Origin": "http://example.test"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_a_foreign_host_or_origin_is_refused(port, headers, status):
    assert ask(port, "/", headers=headers)[0] == status
    assert ask(port, "/private/read", json.dumps(READ), headers)[0] == status


@pytest.mark.parametrize("path", ["/../server.py", "/%2e%2e/server.py", "/private/read", "/page"])
def test_only_the_page_is_served(port, path):
    assert ask(port, path)[0] == 404


def test_size_is_judged_before_the_body_comes(port):
    for length, status in ((server.REQUEST_BYTES + 1, 413), (-1, 411), ("many", 411)):
        assert ask(port, "/private/read", b"", {"Content-Length": str(length)})[0] == status


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"rom": str(ROOT / "roms/print.rom")}, "no ROM"),
        ({"context": "\ud800"}, "no context"),
        ({"language": "../xx"}, "no language"),
        ({"backend": "z80"}, "no backend"),
        ({"strokes": 3}, "strokes is not a list"),
        ({"strokes": [[[0, "a"]]]}, "stroke 0"),
        ({"strokes": [[[0, float("nan")]]]}, "stroke 0"),
        ({"strokes": [[[0, 0]]] * (request.STROKES + 1)}, "10,000 strokes"),
        ({"strokes": [[[0, 0]] * (request.POINTS + 1)]}, "500,000 points"),
        ({"breaks": [{"before": "1"}]}, "before is not"),
        ({"writer": "é"}, "base 64"),
        ({"writer": b64encode(b"not a writer file").decode()}, "writer file"),
    ],
)
def test_a_bad_reading_gets_one_line(port, change, reason):
    status, content = ask(port, "/private/read", json.dumps(READ | change))
    assert status == 400
    assert reason in json.loads(content)["error"]


@pytest.mark.parametrize("route", ["read", "peek", "gesture", "learn", "open", "pdf"])
@pytest.mark.parametrize(
    "body",
    [b"", b"\xff\xfe\xfd", b"[" * 9999, b"[]", b'{"rom": "print", "lessons": [1]}', b"INKW"],
    ids=range(6),
)
def test_a_bad_body_is_refused(port, route, body):
    assert ask(port, f"/private/{route}", body)[0] == 400


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"text": "\ud800\0)"}, 200),
        ({"box": [9, 9, 0, 0]}, 200),
        ({"box": [0, 0, 9]}, 400),
        ({"box": [0, 0, 9, float("nan")]}, 400),
        ({"line": None}, 400),
    ],
)
def test_an_odd_word_for_a_pdf(port, change, status):
    word = {"text": "l", "box": [0, 0, 0, 9], "line": 1, "block": 1, "turn": 0} | change
    pages = [{"strokes": READ["strokes"], "words": [word]}]
    assert ask(port, "/private/pdf", json.dumps({"title": "", "pages": pages}))[0] == status


def test_a_writer_file_that_no_rom_takes(port):
    status, content = ask(port, "/private/open?name=a.writer", container.pack(container.WRITER, {}))
    assert status == 400
    assert "a.writer: made for another ROM" in content


def test_ones_own_rom_comes_first_and_hides_no_other(tmp_path):
    own = shutil.copy(find_rom("print"), tmp_path)
    choices = Routes(own).table()["GET", "/private/choices"](b"", {})
    shipped = [path.stem for path in built_roms()]
    assert [rom["name"] for rom in choices["roms"]] == ["print-own", *shipped]


def test_a_taken_port(port, monkeypatch, capsys):
    assert main.run(["pad", "--port", str(port), "--no-browser"]) == 1
    assert capsys.readouterr().err == f"inkrom: port {port}: Address already in use\n"
    monkeypatch.setattr(server, "USUAL_PORT", port)
    with server.PadServer({}) as second:
        assert second.server_address[1] != port


def test_the_command_opens_a_browser_and_stops_cleanly():
    with subprocess.Popen(
        [sys.executable, "-m", "inkrom", "pad", "--port", "0"],
        env=os.environ | {"PYTHONPATH": str(ROOT / "host"), "BROWSER": "echo browser at %s"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background would pass on an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            url = re.search(r"http://127.0.0.1:(\d+)/", process.stdout.readline())
            assert process.stdout.readline() == f"browser at {url[0]}\n"
            assert "<title>inkrom pad</title>" in ask(int(url[1]), "/")[1]
        finally:
            process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("", 0)
