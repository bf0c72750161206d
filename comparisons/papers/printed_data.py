"""Tables copied from the papers. Each file names its source in its first lines."""

from __future__ import annotations

import csv
from collections.abc import Iterable
from importlib import resources


def printed_rows(name: str) -> list[dict[str, str]]:
    text = (resources.files(__package__) / "data" / f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def numbers(row: dict[str, str], *keys: str) -> list[float]:
    return [float(row[key]) for key in keys]


def column(rows: Iterable[dict[str, str]], key: str) -> list[float]:
    return [float(row[key]) for row in rows]
