"""The headings of a table of cases: which key each one names, and in what unit."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...support.errors import InputError, plain_name
from ...support.units import UnitSystem
from .cells import Cell, Merged, Unread, refuse_unread
from .headings import name_and_unit

NAME = "name"
MEASURED_LOAD = "measured_load"
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_OTHER_NAMES = {"case": NAME, "load case": NAME, "specimen": NAME, "id": NAME, "load width": "joint.width"}
_PLY = re.compile(r"material\[(\d+)\]", re.IGNORECASE)
# What pandas calls a column that had no heading.
_UNNAMED = re.compile(r"Unnamed: \d+").fullmatch


@dataclass(frozen=True)
class CaseColumn:
    """A column of remarks has no ``key``."""

    heading: str
    key: str = ""
    unit: str = ""


class Keys:
    """Those that a heading may name: ``numeric`` ones, each with its kind of quantity, and ones that hold ``words``.

    A unique ending will do for a key. Bare numbers are in ``system``.
    """

    def __init__(self, numeric: Mapping[str, str], words: Sequence[str], system: UnitSystem) -> None:
        self.system = system
        self.numeric = dict(numeric)
        self.every = [NAME, *self.numeric, *words]
        self._by_ending: dict[str, list[str]] = {}
        for key in self.every:
            parts = key.split(".")
            for start in range(len(parts)):
                self._by_ending.setdefault(_spelling(" ".join(parts[start:])), []).append(key)
        self._by_ending |= {_spelling(key): [key] for key in self.every}
        self._by_ending |= {name: [key] for name, key in _OTHER_NAMES.items()}

    def named_by(self, heading: Cell) -> tuple[list[str], str]:
        """The keys that it could be, and its unit."""
        text = str(heading)
        if keys := self._by_ending.get(_spelling(text)):
            return keys, ""
        name, unit = name_and_unit(_PLY.sub(r"material<\1>", text))
        keys = self._by_ending.get(_spelling(name.replace("<", "[").replace(">", "]")), [])
        if unit and not text.endswith((")", "]")):
            # Words have no unit: "name,load" is two headings.
            keys = [key for key in keys if key in self.numeric]
        return keys, unit

    def count_in(self, cells: Sequence[Cell]) -> int:
        return len([cell for cell in cells if not isinstance(cell, Unread) and self.named_by(cell)[0]])

    def nearest(self, heading: str) -> list[str]:
        """A few keys that are spelled like it, or that start with it."""
        word = _spelling(name_and_unit(heading)[0])[:100]
        starting = [key for key in self.every if _spelling(key).startswith(f"{word} ")]
        endings = difflib.get_close_matches(word, self._by_ending, n=4, cutoff=0.7)
        found = [*starting, *(key for each in endings for key in self._by_ending[each])]
        return list(dict.fromkeys(found))[:4]


def _spelling(name: str) -> str:
    return plain_name(name.replace(".", " "))


def _unknown(where: str, heading: str, keys: Keys) -> InputError:
    if nearest := keys.nearest(heading):
        advice = f"did you mean {' or '.join(nearest)}?"
    else:
        advice = "head it name if it names the rows, or with a key such as load.tension or joint.overlap."
    return InputError(where, heading, f"not a key of this case; {advice} To leave it out, start it with #")


def _column(where: str, cell: Cell, keys: Keys, is_first: bool) -> CaseColumn:
    heading = str(cell)
    if isinstance(cell, Merged) or not heading or _UNNAMED(heading):
        return CaseColumn("")
    refuse_unread(where, cell)
    found, unit = keys.named_by(heading)
    if heading.startswith("#") and is_first and found and found != [NAME]:
        fix = "the # could leave this column out, or mark the row of headings; remove it, or head the column note"
        raise InputError(where, heading, fix)
    is_left_out = heading.startswith("#") and not (is_first and found)
    if is_left_out or plain_name(heading) in _REMARKS:
        return CaseColumn(heading)
    if not found:
        raise _unknown(where, heading, keys)
    if len(found) > 1:
        raise InputError(where, heading, f"it could be {' or '.join(found)}; write one of them in full")
    if found[0] in keys.numeric and len(re.findall(r"[(\[]", _PLY.sub("", heading))) > 1:
        raise InputError(where, heading, "it has several brackets; keep only that of its unit")
    return CaseColumn(heading, found[0], unit.strip("-"))


def columns_of(where: str, headings: Sequence[Cell], keys: Keys) -> list[CaseColumn]:
    columns: list[CaseColumn] = []
    for cell in headings:
        column = _column(where, cell, keys, not columns)
        if column.key and column.key in [each.key for each in columns]:
            raise InputError(where, column.heading, f"{column.key} has two columns; remove one")
        columns.append(column)
    return columns
