"""The page's server. It listens on loopback only, and computes only for requests that carry this run's token."""

import asyncio
import errno
import json
import secrets
import socket
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tornado import httpserver, iostream, netutil, web

from bnsl_hardness.play.board import Message
from bnsl_hardness.play.requests import fault_of
from bnsl_hardness.play.tasks import Tasks
from bnsl_hardness.play.workers import Workers
from problems import InputError
from problems.size_limits import limit

USUAL_PORT = 8765
_LOOPBACK = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}
_FILES = {path.name: path for path in (Path(__file__).parent / "static").iterdir()}
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


@dataclass(frozen=True)
class _Run:
    workers: Workers
    start: Message
    port: int
    token: str


class _Local(web.RequestHandler):
    @property
    def run(self) -> _Run:
        run: _Run = self.settings["run"]
        return run

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        """Another site can make the browser send a request here, or point its own name at this machine."""
        host = self.request.headers.get("Host", "").lower()
        with_port = host if ":" in host else f"{host}:80"
        if with_port not in (f"{_LOOPBACK}:{self.run.port}", f"localhost:{self.run.port}"):
            raise web.HTTPError(403, reason="Foreign Host")
        if self.request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise web.HTTPError(403, reason="Foreign Origin")

    def log_exception(self, kind: Any, error: Any, trace: Any) -> None:
        if not isinstance(error, web.HTTPError):
            super().log_exception(kind, error, trace)


class _Page(_Local):
    def get(self, name: str) -> None:
        if not (path := _FILES.get(name or "index.html")):
            raise web.HTTPError(404)
        self.set_header("Content-Type", f"{_TYPES[path.suffix]}; charset=utf-8")
        self.write(path.read_bytes())


@web.stream_request_body  # so that a stranger is refused before anything is stored
class _Ask(_Local):
    def prepare(self) -> None:
        super().prepare()
        if not secrets.compare_digest(self.request.headers.get("X-Token", "").encode(), self.run.token.encode()):
            raise web.HTTPError(403, reason="Wrong Token")
        length = self.request.headers.get("Content-Length", "0")
        if length.isascii() and length.isdigit() and int(length[:30]) > _largest_request():
            raise web.HTTPError(413)
        self.request.connection.set_max_body_size(_largest_request())  # type: ignore[union-attr]
        self._chunks: list[bytes] = []
        self._task: asyncio.Task[Any] | None = None

    def data_received(self, chunk: bytes) -> None:
        self._chunks.append(chunk)

    async def post(self) -> None:
        try:
            request = json.loads(b"".join(self._chunks))
        except (ValueError, RecursionError):
            raise web.HTTPError(400, reason="it is no JSON, or nested too deeply") from None
        if fault := fault_of(request):
            raise web.HTTPError(400, reason=fault)
        task = request["task"]
        self.set_header("Content-Type", "application/x-ndjson")
        self._task = asyncio.current_task()
        with suppress(asyncio.CancelledError, iostream.StreamClosedError):
            if task in ("start", "version"):
                await self._send({"version": self.run.workers.refresh()} | (self.run.start if task == "start" else {}))
            else:
                await self.run.workers.run(request, self._send)

    async def _send(self, message: Message) -> None:
        self.write(json.dumps(message) + "\n")
        await self.flush()

    def on_connection_close(self) -> None:
        super().on_connection_close()
        if task := getattr(self, "_task", None):
            task.cancel()


def _largest_request() -> int:
    """A file of the largest size, in base 64."""
    return limit("bytes") * 4 // 3 + (1 << 16)


def _bound(port: int | None) -> list[socket.socket]:
    """A steady port keeps prepared links working, so another is taken only if it is busy."""
    try:
        return netutil.bind_sockets(USUAL_PORT if port is None else port, _LOOPBACK)
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return netutil.bind_sockets(0, _LOOPBACK)
        raise InputError(f"cannot listen on port {port or USUAL_PORT}: {error.strerror}") from None


async def serve(tasks: Tasks, start: Message, port: int | None, announce: Callable[[str], None]) -> None:
    """Until Ctrl-C."""
    sockets = _bound(port)
    run = _Run(Workers(tasks), start, sockets[0].getsockname()[1], secrets.token_urlsafe(24))
    application = web.Application([("/ask", _Ask), ("/(.*)", _Page)], run=run, log_function=lambda handler: None)
    httpserver.HTTPServer(application, max_body_size=1 << 16).add_sockets(sockets)
    announce(f"http://{_LOOPBACK}:{run.port}/?token={run.token}")
    await asyncio.Event().wait()
