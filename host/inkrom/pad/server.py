"""HTTP on loopback: the page's files, and the guards in front of its routes."""

import json
import re
import sys
from collections.abc import Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any
from urllib.parse import parse_qsl

from inkrom.errors import InkromError
from inkrom.pad.routes import Route

ADDRESS = "127.0.0.1"
USUAL_PORT = 8610
REQUEST_BYTES = 64 << 20

_PAGE = Path(__file__).with_name("page")
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?", re.IGNORECASE)
"""Any port, since a tunnel may change it. A site that points its name here still sends its name."""
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class _Refusal(Exception):
    def __init__(self, status: HTTPStatus, reason: str) -> None:
        super().__init__(reason)
        self.status = status


class PadServer(ThreadingTCPServer):
    """`routes` go by method and path. With no `port`: the usual one, or any if that is taken."""

    allow_reuse_address = sys.platform != "win32"  # there it would let two pads share a port
    daemon_threads = True
    request_queue_size = 64  # the page asks for all its modules at once

    def __init__(self, routes: Mapping[tuple[str, str], Route], port: int | None = None) -> None:
        self.routes = routes
        self.files = {f"/{path.name}": path for path in _PAGE.iterdir() if path.suffix in _TYPES}
        self.files["/"] = _PAGE / "index.html"
        try:
            super().__init__((ADDRESS, USUAL_PORT if port is None else port), _Handler)
        except OSError as error:
            if port is not None:
                raise InkromError(f"port {port}: {error.strerror}") from error
            super().__init__((ADDRESS, 0), _Handler)
        self.url = f"http://{ADDRESS}:{self.server_address[1]}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a closed tab is no fault
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: PadServer
    timeout = 30
    _unread = 0

    def do_GET(self) -> None:
        try:
            self._send(HTTPStatus.OK, *self._answer())
        except (_Refusal, InkromError) as error:
            status = error.status if isinstance(error, _Refusal) else HTTPStatus.BAD_REQUEST
            self._send(status, *_as_json({"error": str(error)}))
            self._discard_body()

    do_POST = do_GET

    def log_message(self, format: str, *args: Any) -> None:
        """Quiet: every stroke is a request."""

    def _answer(self) -> tuple[str, bytes]:
        self._unread = self._length()
        self._require_own_page()
        path, _, query = self.path.partition("?")
        if self.command == "GET" and (file := self.server.files.get(path)):
            return f"{_TYPES[file.suffix]}; charset=utf-8", file.read_bytes()
        if not (route := self.server.routes.get((self.command, path))):
            raise _Refusal(HTTPStatus.NOT_FOUND, "no such page")
        answer = route(self._body(), dict(parse_qsl(query)))
        return ("application/pdf", answer) if isinstance(answer, bytes) else _as_json(answer)

    def _require_own_page(self) -> None:
        host = self.headers.get("Host", "")
        origin = f"http://{host}"
        if not _OWN_HOST.fullmatch(host) or self.headers.get("Origin", origin) != origin:
            raise _Refusal(HTTPStatus.FORBIDDEN, f"the pad answers only {self.server.url}")

    def _length(self) -> int:
        length = self.headers.get("Content-Length", "0" if self.command == "GET" else "")
        if not re.fullmatch("[0-9]{1,18}", length):
            raise _Refusal(HTTPStatus.LENGTH_REQUIRED, "the request does not give its length")
        return int(length)

    def _body(self) -> bytes:
        if self._unread > REQUEST_BYTES:
            reason = f"over the pad's limit of {REQUEST_BYTES >> 20} MB; use `inkrom convert`"
            raise _Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, reason)
        length, self._unread = self._unread, 0
        return self.rfile.read(length)

    def _discard_body(self) -> None:
        """A browser that cannot finish sending reports a lost connection, and not the refusal."""
        while self._unread and (chunk := self.rfile.read(min(self._unread, 1 << 16))):
            self._unread -= len(chunk)

    def _send(self, status: HTTPStatus, kind: str, content: bytes) -> None:
        self.send_response(status)
        described = {"Content-Type": kind, "Content-Length": str(len(content))}
        for name, value in (_HEADERS | described).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)


def _as_json(value: object) -> tuple[str, bytes]:
    return "application/json", json.dumps(value, separators=(",", ":")).encode()
