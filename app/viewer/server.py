"""A web server on loopback that knows two paths: the replay page, and its news."""

import re
import sys
import threading
import time
from collections.abc import Sequence
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, Self

from plotroom.devices.profile import Profile
from plotroom.devices.replay.document import as_json, document
from plotroom.devices.replay.job import empty_job
from plotroom.display.drawing import Page
from plotroom.display.errors import InputError
from plotroom.display.style import check_range
from plotroom.viewer.feed import Feed

_LOOPBACK = "127.0.0.1"
# Another site's name can be pointed at loopback, but a browser then sends that name as the host.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?", re.IGNORECASE)
_NEWS = re.compile(r"/pages\?after=([0-9]{1,12})")
_FAREWELL_SECONDS = 2.0


class Viewer:
    """Serves a device's pages at `url` for the length of a `with` block. Port 0 is any free one."""

    def __init__(self, profile: Profile, port: int = 0) -> None:
        check_range("the viewer's port", port, 0, 65535)
        try:
            self._server = _Server(profile, port)
        except OSError as error:
            raise InputError(
                f"cannot serve on port {port}: {error.strerror}; try another"
            ) from error
        self.url = f"http://{_LOOPBACK}:{self._server.server_address[1]}/"

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()
        return self

    def __exit__(self, *_error: object) -> None:
        server = self._server
        server.ended = True
        # A browser that is watching gets the chance to fetch the last strokes.
        if time.monotonic() - server.last_asked < _FAREWELL_SECONDS:
            server.told_of_end.wait(_FAREWELL_SECONDS)
        server.shutdown()
        server.server_close()

    def show(self, pages: Sequence[Page]) -> None:
        """Offer all the pages so far. This returns at once, and any thread may call it."""
        self._server.feed.pages = tuple(pages)


class _Server(ThreadingHTTPServer):
    def __init__(self, profile: Profile, port: int) -> None:
        self.feed = Feed(profile)
        self.page = document(empty_job(profile) | {"live": True})
        self.ended = False
        self.told_of_end = threading.Event()
        self.last_asked = -float("inf")
        super().__init__((_LOOPBACK, port), _Handler)

    def handle_error(self, request: Any, client_address: Any) -> None:
        # A closed tab is no fault.
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = 10

    def do_GET(self) -> None:
        server = self.server
        if not _OWN_HOST.fullmatch(self.headers.get("Host", "")):
            self.send_error(HTTPStatus.FORBIDDEN, "This viewer answers only to localhost")
        elif self.path == "/":
            self._send(server.page, "text/html; charset=utf-8")
        elif asked := _NEWS.fullmatch(self.path):
            ended, server.last_asked = server.ended, time.monotonic()
            news = server.feed.since(int(asked[1])) | {"ended": ended}
            self._send(as_json(news).encode(), "application/json")
            if ended:
                server.told_of_end.set()
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _send(self, body: bytes, kind: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cross-Origin-Resource-Policy", "same-origin")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Keep requests off the terminal, where the emulator reports."""
