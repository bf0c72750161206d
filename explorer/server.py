"""The explorer on 127.0.0.1, for this machine's own browser and no other site."""

from __future__ import annotations

import asyncio
import webbrowser
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from bokeh.application import Application
from bokeh.application.handlers import FunctionHandler
from bokeh.document import Document
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from bokeh.settings import settings
from panel.io.resources import set_resource_mode
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets
from tornado.web import ErrorHandler, OutputTransform

from ..joints import Case, InputError
from .page import Explorer

_ADDRESS = "127.0.0.1"
# Nothing may be fetched from elsewhere, and no other site may frame the page.
_POLICY = "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'"


class _WithPolicy(OutputTransform):
    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        headers["Content-Security-Policy"] = _POLICY
        return status_code, headers, chunk


class _OwnPageOnly(BokehTornado):  # type: ignore[misc]
    def __init__(self, application: Application, port: int) -> None:
        self._own = [f"{name}:{port}" for name in (_ADDRESS, "localhost")]
        super().__init__({"/": application}, extra_websocket_origins=self._own, transforms=[_WithPolicy])

    def _refusal(self, request: HTTPServerRequest) -> int | None:
        # The host is checked too, since another site can point a name of its own at this address.
        host = request.host if ":" in request.host else f"{request.host}:80"
        if host not in self._own or request.headers.get("Origin") not in (None, f"http://{request.host}"):
            return 403
        is_link = request.headers.get("Sec-Fetch-Dest") == "document"
        if request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site") and not is_link:
            return 403
        is_ours = request.path in ("/", "/ws", "/favicon.ico") or request.path.startswith("/static/")
        return None if is_ours else 404

    def find_handler(self, request: HTTPServerRequest, **options: Any) -> Any:
        if status := self._refusal(request):
            return self.get_handler_delegate(request, ErrorHandler, {"status_code": status})
        return super().find_handler(request, **options)


async def _serve(case: Case, port: int, opens_browser: bool, tell: Callable[[str], object]) -> None:
    pages: set[Explorer] = set()

    def open_page(document: Document) -> None:
        assert document.session_context is not None
        arguments = document.session_context.request.arguments
        page = Explorer(case, document, urlencode(arguments, doseq=True))
        pages.add(page)
        page.layout.server_doc(document, title="bondline explorer", location=False)

        def close_page(context: object) -> None:
            pages.discard(page)
            page.close()

        document.on_session_destroyed(close_page)

    try:
        sockets = bind_sockets(port, _ADDRESS)
    except OSError as error:
        raise InputError("--port", port, f"{error.strerror}; give another, or leave it out") from None
    port = sockets[0].getsockname()[1]
    site = _OwnPageOnly(Application(FunctionHandler(open_page)), port)
    http = HTTPServer(site)
    http.add_sockets(sockets)
    BaseServer(IOLoop.current(), site, http).start()
    tell(address := f"http://{_ADDRESS}:{port}/")
    if opens_browser:
        # A browser in the terminal would not return.
        asyncio.get_running_loop().run_in_executor(None, webbrowser.open, address)
    try:
        await asyncio.Event().wait()
    finally:
        for page in pages:
            page.close()


def run(case: Case, port: int, opens_browser: bool, tell: Callable[[str], object]) -> None:
    settings.resources.set_value("server")
    with set_resource_mode("server"):
        asyncio.run(_serve(case, port, opens_browser, tell))
