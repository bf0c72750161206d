"""The page's address, kept in step with its settings both ways. Panel's own Location does not hear Back or Forward."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from importlib import resources
from typing import Any

from bokeh.document import Document
from bokeh.models import TextInput

from .background import REST


class Address:
    """``visit`` gets the query to which Back or Forward has led. A hidden ``box`` carries it both ways."""

    def __init__(self, document: Document, query: str, visit: Callable[[str], None]) -> None:
        self._document = document
        self._visit = visit
        self._query = query
        self._pending: Any = None
        self.box = TextInput(value=query, visible=False, name="address")
        self.box.on_change("value", lambda attr, old, new: self._hear(new))
        script = resources.files(__package__) / "templates" / "address.html"
        document.template = script.read_text(encoding="utf-8")

    def _hear(self, query: str) -> None:
        if query != self._query:
            self._cancel()
            self._query = query
            self._visit(query)

    def _cancel(self) -> None:
        with contextlib.suppress(ValueError):
            if self._pending:
                self._document.remove_timeout_callback(self._pending)

    def keep(self, query: str) -> None:
        """Once the controls are at rest, so that a drag leaves one entry in the browser's history."""
        self._cancel()
        self._pending = self._document.add_timeout_callback(lambda: self._write(query), int(1000 * REST))

    def _write(self, query: str) -> None:
        self._query = query
        self.box.value = query
