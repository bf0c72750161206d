"""Which columns of one table hold the quantities wanted, and their numbers."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...support.arrays import Array
from ...support.errors import InputError
from .cells import NO_VALUE, NOT_A_NUMBER, Cell, Row, decimal_mark, number, refuse_unread
from .headings import Roles, name_and_unit
from .segments import Segment

# Enough rows of the columns that were not chosen to tell whether one of them should have been.
_ROWS_OF_OTHERS = 400
_LIKE_A_UNIT = re.compile(r"\S{1,7}|microstrain")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    unit: str


@dataclass(frozen=True, eq=False)
class Series:
    """The ``values`` of one ``column``, ``at`` those of its own ``abscissa``, from these ``lines`` of the file."""

    column: Column
    abscissa: Column
    values: Array
    at: Array
    lines: Array

    def only(self, rows: Array) -> Series:
        return replace(self, values=self.values[rows], at=self.at[rows], lines=self.lines[rows])


class NoColumnsError(InputError):
    """A table lacks what was looked for; another in the same file may have it."""


class Columns:
    """One segment of a file. ``chosen`` gives roles their columns, by name or number."""

    def __init__(self, source: str, segment: Segment, roles: Roles, chosen: Mapping[str, str]) -> None:
        self.source = source
        self.segment = segment
        self.roles = roles
        self.chosen = chosen
        self.width = max(len(cells) for _, cells in segment.body)
        header = segment.header
        # The last columns may be named but empty: more quantities, or remarks.
        is_known = [bool(roles.of(each)) for each in header]
        has_empty_columns = all(is_known[: self.width]) and len(set(is_known[self.width :])) == 1
        self.header = header[: self.width] if has_empty_columns else header
        self.listing = ", ".join(f"{i + 1}: {name}" for i, name in enumerate(self.header[:20]))
        self.ask = f"{roles.ask}. Its columns are {self.listing or f'{self.width} without names'}"
        if len(self.header) != self.width:
            by_number = roles.first in chosen and len(chosen) > 1 and all(map(str.isdecimal, chosen.values()))
            if self.header and not by_number:
                counts = f"it has {len(self.header)} headings over {self.width} columns of numbers"
                cause = "decimal commas in a comma-separated file"
                if len(self.header) > self.width:
                    cause = "an empty column, or spaces in a heading"
                raise NoColumnsError(source, None, f"{counts} ({cause}?); {self.ask}")
            self.header = [""] * self.width
        self.given = {role: self._named(name) for role, name in chosen.items()}

    def _named(self, name: str) -> list[int]:
        if name.isdecimal() and 0 < int(name) <= self.width:
            return [int(name) - 1]
        wanted = name.casefold()
        return [
            i for i, each in enumerate(self.header) if wanted in (each.casefold(), name_and_unit(each)[0])
        ]

    def _candidates(self, role: str) -> list[int]:
        if role in self.given:
            return self.given[role]
        taken = {i for each in self.given.values() for i in each}
        matches = {i: self.roles.match(each) for i, each in enumerate(self.header) if i not in taken}
        ranks = {i: match[0] for i, match in matches.items() if match and match[1] == role}
        return [i for i, rank in ranks.items() if rank == min(ranks.values())]

    def _rivals(self, role: str, candidates: list[int]) -> InputError:
        names = " and ".join(self.header[i] for i in candidates)
        return InputError(self.source, None, f"{names} could each be {role}; {self.ask}")

    def abscissa_of(self, index: int) -> int:
        """Where x stands more than once, as in tables side by side, each column has that of its own table."""
        first = self.roles.first
        candidates = self._candidates(first)
        if not candidates:
            raise NoColumnsError(self.source, None, f"no column is recognised as {first}; {self.ask}")
        heading = self.header[candidates[0]]
        if any(self.header[i] != heading for i in candidates):
            raise self._rivals(first, candidates)
        alike = [i for i, each in enumerate(self.header) if heading and each == heading] or candidates
        is_by_number = self.chosen.get(first, "").isdecimal()
        if is_by_number and (len(self.roles.wanted) == 1 or candidates[0] > index):
            return candidates[0]
        # Tables with the same headings pair off in order, even if x comes last in each.
        peers = [i for i, each in enumerate(self.header) if each == self.header[index]]
        if len(peers) == len(alike):
            return alike[peers.index(index)]
        return max((i for i in alike if i < index), default=candidates[0])

    def places(self) -> dict[str, int]:
        self.abscissa_of(0)
        found = {}
        for role in list(self.roles.patterns)[1:]:
            candidates = self._candidates(role)
            if len(candidates) == 1:
                found[role] = candidates[0]
            elif candidates and role not in self.roles.extras:
                raise self._rivals(role, candidates)
        return found

    def column(self, index: int) -> Column:
        heading = self.header[index]
        units = self.segment.units
        unit = name_and_unit(heading)[1]
        if units and not _LIKE_A_UNIT.fullmatch(unit) and _LIKE_A_UNIT.fullmatch(_cell_text(units, index)):
            # The heading's brackets hold a remark, as in "Tensile strain (Strain 1)".
            unit = ""
        if units and not unit:
            if len(units) < self.width and "" not in units:
                fix = f"the row '{' '.join(units)}' does not give each column a unit; complete or delete it"
                raise InputError(self.source, None, fix)
            unit = _cell_text(units, index)
        return Column(index, heading, unit)

    def _valid_rows(self, places: list[int]) -> list[Row]:
        """Without those where ParaView's line ran outside the model."""
        body = self.segment.body
        if "vtkValidPointMask" in self.header:
            mask = self.header.index("vtkValidPointMask")
            body = [row for row in body if _cell(row[1], mask) not in ("0", 0.0)]
        return [row for row in body if not all(_cell(row[1], i) in NOT_A_NUMBER for i in places)]

    def read(self, mark: str | None) -> tuple[dict[str, Series], list[Series]]:
        """The series by role; and a few rows of every column of numbers, chosen or not."""
        places = self.places()
        if not places:
            return {}, []
        used = sorted({*places.values(), *map(self.abscissa_of, places.values())})
        body = self._valid_rows([i for role, i in places.items() if role not in self.roles.extras] or used)
        mark = mark or decimal_mark((_cell(cells, i) for _, cells in body for i in used), self.source)
        is_side_by_side = len(used) > len(places) + 1
        for line, cells in body:
            if len(cells) <= used[-1] and "" not in cells and len(used) > 2 and not is_side_by_side:
                fix = "a cell is missing, and it is unclear which; fill it, or delete the row"
                raise InputError(f"{self.source}, line {line}", None, fix)
        found = {}
        for role, index in places.items():
            try:
                found[role] = self._series(body, role, index, mark)
            except InputError:
                if role not in self.roles.extras:
                    raise
        return found, self._samples(body[:: 1 + len(body) // _ROWS_OF_OTHERS], mark)

    def _samples(self, rows: list[Row], mark: str) -> list[Series]:
        found = []
        for index in range(self.width):
            with contextlib.suppress(InputError):  # a column of words
                found.append(self._series(rows, "", index, mark))
        return found

    def _series(self, rows: list[Row], role: str, index: int, mark: str) -> Series:
        def value(line: int, name: str, cell: Cell) -> float:
            read = number(cell, mark)
            if read is None or math.isnan(read) or abs(read) > 1e30:
                where = f"{self.source}, line {line}, {name}"
                refuse_unread(where, cell)
                raise InputError(where, cell, "not a number; correct it, or delete the row")
            return read

        along = self.abscissa_of(index)
        first = self.roles.first
        triples = []
        for line, cells in rows:
            x = _cell(cells, along)
            cell = _cell(cells, index)
            if cell not in ("", NO_VALUE):
                triples.append((value(line, first, x), value(line, role, cell), line))
        at, values, lines = np.reshape(triples, (-1, 3)).T
        return Series(self.column(index), self.column(along), values, at, lines.astype(int))


def _cell_text(units: list[str], index: int) -> str:
    return units[index].strip("()[] ") if index < len(units) else ""


def _cell(cells: list[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""
