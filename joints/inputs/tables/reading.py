"""The quantities in a file, gathered from all its tables. Pages are joined; runs are told apart and never mixed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...support.errors import InputError
from .cells import Row
from .columns import Columns, NoColumnsError, Series
from .headings import Roles, name_and_unit, stated_units
from .segments import Segment, segments_of

_RUN_LABEL = re.compile(r"frame|step|inst|nume ordre|time|increment|(load ?|sub)?case|lc|run")


@dataclass(frozen=True, eq=False)
class Reading:
    """``runs`` holds, for each role, a series for each time that the file gives it. ``samples`` has every column."""

    runs: dict[str, list[Series]]
    samples: list[Series]
    #: By kind of quantity, the units that the file states outside its headings.
    units: dict[str, list[str]]
    #: The lines of words among the numbers, and the first lines of tables that hold nothing wanted.
    passed_over: list[int]
    left_out: list[int]


def _by_run_label(segment: Segment) -> list[Segment]:
    """A field report may hold several frames under one row of headings."""
    labels = [i for i, each in enumerate(segment.header) if _RUN_LABEL.fullmatch(name_and_unit(each)[0])]
    groups: dict[tuple[object, ...], list[Row]] = {}
    for row in segment.body if labels else ():
        groups.setdefault(tuple(row[1][i] for i in labels if i < len(row[1])), []).append(row)
    if not groups or min(map(len, groups.values())) < 3:
        return [segment]
    return [replace(segment, body=rows) for rows in groups.values()]


def _passes(series: Series) -> Iterator[Series]:
    """Or it may go through the same stations again, with nothing between."""
    count = len(np.unique(series.at))
    fills_rows = count > 2 and len(series.at) % count == 0
    if fills_rows and (series.at.reshape(-1, count) == series.at[:count]).all():
        yield from map(series.only, np.arange(len(series.at)).reshape(-1, count))
    elif count:
        yield series


def joined(pieces: Sequence[Series]) -> Series:
    return replace(
        pieces[0],
        values=np.concatenate([each.values for each in pieces]),
        at=np.concatenate([each.at for each in pieces]),
        lines=np.concatenate([each.lines for each in pieces]),
    )


def _runs(pieces: list[Series]) -> list[Series]:
    """A piece starts another run if it goes over ground that the last has covered; if not, it is a further page."""
    runs: list[list[Series]] = []
    seen: set[float] = set()
    ends = np.zeros(2)
    for piece in pieces:
        own = set(piece.at.tolist())
        own_ends = np.array([piece.at.min(), piece.at.max()])
        is_again = len(own) > 2 and (
            2 * len(own & seen) > len(own) or np.abs(own_ends - ends).max() < 0.01 * np.ptp(ends)
        )
        if not runs or is_again or piece.column.heading != runs[-1][0].column.heading:
            runs.append([])
            seen = set()
            ends = own_ends
        runs[-1].append(piece)
        seen |= own
        ends = np.array([min(ends[0], own_ends[0]), max(ends[1], own_ends[1])])
    return list(map(joined, runs))


def run_index(run: str | int | None, count: int) -> int | None:
    """Which of ``count`` runs is meant by a number from 1, "first" or "last"; None if that is unclear."""
    if run is None:
        return 0 if count == 1 else None
    choice = str(run).lower()
    number = {"first": "1", "last": str(count)}.get(choice, choice)
    return int(number) - 1 if number.isdecimal() and 0 < int(number) <= count else None


def read_table(
    source: str, rows: list[Row], roles: Roles, chosen: Mapping[str, str], mark: str | None
) -> Reading:
    segments, words = segments_of(
        rows, roles, {name.casefold() for name in chosen.values() if not name.isdecimal()}
    )
    if not segments:
        names = ", ".join([roles.first, *roles.wanted])
        raise InputError(
            source, None, f"no table of numbers was found; give {names} as plain numbers such as -1.5"
        )
    pieces: dict[str, list[Series]] = {}
    samples: list[Series] = []
    left_out = []
    tables = []
    refusals = []
    for segment in (part for each in segments for part in _by_run_label(each)):
        try:
            tables.append(Columns(source, segment, roles, chosen))
            found, sampled = tables[-1].read(mark)
        except NoColumnsError as refusal:
            found = {}
            sampled = []
            refusals.append(refusal)
        if not found:
            left_out.append(segment.body[0][0])
        for role, series in found.items():
            # Where y differs, the same stations again are another line through one result.
            is_one_line = "y" not in found or len(np.unique(found["y"].values)) == 1
            pieces.setdefault(role, []).extend(
                _passes(series) if is_one_line or not len(series.at) else [series]
            )
        samples += sampled
    for role, name in chosen.items():
        if tables and not any(table.given[role] for table in tables):
            raise InputError("--columns", f"{role}={name}", f"no such column; they are {tables[0].listing}")
    if not any(role in pieces for role in roles.wanted):
        if refusals:
            raise refusals[0]
        raise NoColumnsError(
            source, None, f"no column is recognised as {' or '.join(roles.wanted)}; {tables[0].ask}"
        )
    first = segments[0].body[0][0]
    return Reading(
        {role: _runs(each) for role, each in pieces.items() if each},
        samples,
        stated_units(" ".join(map(str, cells)) for _, cells in words),
        [line for line, _ in words if line > first],
        left_out,
    )
