"""From a file or a table in memory to results in the case's axes, units and signs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...joints import Case, InputError
from ...joints.inputs.case_files.finding import CaseLike, as_case
from ...joints.inputs.tables.cells import DECIMAL_MARKS, Row, is_data
from ...joints.inputs.tables.columns import Column
from ...joints.inputs.tables.reading import read_table
from ...joints.inputs.tables.rows import read_rows
from ...joints.results.options import checked_across
from ...joints.support.errors import one_of
from .fields.files import SUFFIXES, refuse_other_formats
from .fields.sampling import sample_field
from .in_memory import rows_of
from .names import ROLES, headings_of, refuse_strains, roles_for
from .placing import Units
from .results import Results
from .table_results import results_of

#: A file; or in memory a data frame, columns by name, or (x, shear, peel) as arrays or as the columns of one.
Table = Any
#: One, or a list of them.
Outside = Table | Results
_PLANES = ("xy", "xz", "yx", "yz", "zx", "zy")


def _pairs(option: str, text: str | None, example: str) -> dict[str, str]:
    items = [item.partition("=") for item in text.split(",")] if text else []
    if not all(value.strip() for _, _, value in items):
        raise InputError(option, text, f"write it as {example}")
    return {one_of(option, key, ROLES.patterns): value.strip() for key, _, value in items}


def _named_by_its_file(rows: list[Row], source: str) -> list[Row]:
    """A digitised curve comes as two bare columns, in a file such as shear.csv."""
    name = Path(source).stem
    if ROLES.of(name) in ROLES.wanted and all(len(cells) == 2 and is_data(cells) for _, cells in rows):
        return [(0, ["x", name]), *rows]
    return rows


def _axes_and_plane(text: str | None) -> tuple[str | None, str | None]:
    """``--axes`` may say how the stresses' axes rotate, which of a field's run along the joint and up, or both."""
    words = [each.strip().lower() for each in (text or "").split(",") if each.strip()]
    planes = [each for each in words if each in _PLANES]
    kinds = [one_of("--axes", each, ("fixed", "bond", *_PLANES)) for each in words if each not in _PLANES]
    if len(planes) > 1 or len(kinds) > 1:
        raise InputError("--axes", text, "give fixed or bond, a plane such as xz, or one of each")
    return next(iter(kinds), None), next(iter(planes), None)


def _given_units(text: str | None) -> dict[str, str]:
    if text and text.count(",") != 1:
        raise InputError("--units", text, "give the units of length and of stress, as in mm,MPa")
    return dict(zip(("length", "stress"), map(str.strip, (text or ",").split(",")), strict=True))


def _table_rows(path: Table, sheet: str | None) -> list[Row]:
    if not isinstance(path, str | os.PathLike):
        return rows_of(path)
    refuse_other_formats(path)
    return _named_by_its_file(read_rows(path, sheet), os.fspath(path))


def load_results(
    path: Table,
    case: CaseLike,
    *,
    columns: str | None = None,
    origin: str | float | None = None,
    sign: str | None = None,
    units: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    run: str | int | None = None,
    axes: str | None = None,
    array: str | None = None,
    across: str | float | None = None,
) -> Results:
    """Read another program's stresses along the bond of ``case``, for ``compare`` to score.

    ``path`` is a table or a field in a file, or a table in memory. The keywords are the options of
    ``compare --against``, written as they are on the command line.

    ``sheet``, ``run`` and ``array`` pick among a file's sheets, runs or steps, and arrays. ``columns`` names the
    columns, and ``decimal`` their decimal mark. ``origin``, ``sign``, ``units`` and ``axes`` say how the file's differ
    from the case's. ``across`` is the distance of a solid model's line from the middle of the width.
    """
    case = as_case(case)
    source = os.fspath(path) if isinstance(path, str | os.PathLike) else "table"
    signs = _pairs("--sign", sign, "shear=-1,peel=1")
    if not set(signs.values()) <= {"1", "+1", "-1"}:
        raise InputError("--sign", sign, "give 1 or -1 for each, as in shear=-1")
    given = Units(source, case, _given_units(units), {})
    mark = decimal and DECIMAL_MARKS[one_of("--decimal", decimal, DECIMAL_MARKS)]
    chosen = _pairs("--columns", columns, "x=1,shear=S12")
    axes, plane = _axes_and_plane(axes)
    w = None if across is None else checked_across(across, case)

    def read(rows: list[Row], origin: str | float | None, run: str | int | None) -> Results:
        headings = headings_of(rows)
        if not chosen.keys() & set(ROLES.wanted):
            refuse_strains(source, headings)
        reading = read_table(source, rows, roles_for(headings), chosen, mark)
        return results_of(reading, replace(given, stated=reading.units), signs, origin, run)

    if Path(source).suffix.lower() not in SUFFIXES:
        if array or plane:
            option = "--array" if array else "--axes"
            raise InputError(option, array or plane, "this is for a field; use --columns")
        table = read(_table_rows(path, sheet), origin, run)._off_the_jumps(case)
        return replace(table, _axes=axes, _across=w)

    scale = given.scale("x", Column(0, "", ""), np.zeros(1))[0]
    field = sample_field(path, case, scale, run, array, plane, w)
    shears_across = [name for name in field.columns if name.lower().endswith(("yz", "23"))]
    if case.has_in_plane_shear_alone and shears_across:
        chosen.setdefault("shear", shears_across[0])
    found = read(rows_of(field.columns), field.middle if origin is None else origin, None)
    notes = field.notes + found.notes
    warnings = field.warnings + found.warnings
    return replace(found, notes=notes, warnings=warnings, _axes=axes or field.axes, _across=field.across)


def all_results(against: Outside, case: Case) -> list[Results]:
    """Each table as a result of its own, but that neighbours with one stress each make one."""
    is_several = isinstance(against, list | tuple) and all(
        isinstance(each, str | os.PathLike | Results | Mapping) or hasattr(each, "columns")
        for each in against
    )
    found: list[Results] = []
    tables: Any = against if is_several else [against]
    for each in tables:
        read = each if isinstance(each, Results) else load_results(each, case)
        if found and not found[-1].stresses.keys() & read.stresses.keys():
            found[-1] = found[-1]._joined_with(read)
        else:
            found.append(read)
    names = [each.name for each in found]
    return [
        replace(each, name=f"{each.name} ({i + 1})") if names.count(each.name) > 1 else each
        for i, each in enumerate(found)
    ]
