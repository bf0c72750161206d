"""A case and a table of changes to it, as one case for each row."""

from __future__ import annotations

import copy
import functools
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any

from ...joints import Allowables, Case, Crack, InputError, Load, case_from_dict
from ...joints.case import under as with_load
from ...joints.inputs.case_files.example_cases import example_table
from ...joints.inputs.case_files.finding import CaseLike, case_tables, is_zero, trial_load_key
from ...joints.inputs.case_files.keys import KINDS, field_names, kind_of_load, under
from ...joints.inputs.case_files.reader import Reader
from ...joints.inputs.case_files.tables import tables_with_units
from ...joints.inputs.quantities import per_width, quantity
from ...joints.inputs.tables.case_headings import MEASURED_LOAD, Keys
from ...joints.inputs.tables.case_rows import CaseRow, case_rows
from ...joints.inputs.tables.case_sheets import file_sheet, memory_sheet
from ...joints.inputs.temperatures import TEMPERATURES
from ...joints.loading.loads import END_NAMES
from ...joints.support.errors import finite, one_of, plain_name
from ..sweeps.grid import (
    NO_THETA,
    case_at,
    has_ply_angle,
    kind_of,
    kinds_of_keys,
    rivals_among,
    with_materials_of,
    with_theta_filled,
)

#: A file, a data frame, or a list of rows, each a mapping from headings to cells.
CaseTable = Any
Changes = tuple[tuple[str, str | float], ...]

WORDS = (
    *(f"{part}.{key}" for part in ("upper", "lower", "adhesive") for key in ("material", "law")),
    *("upper.layup", "lower.layup", "joint.supports", "joint.butts", "crack.end", "crack.path"),
)
LOAD_TEMPERATURES = [f"load.{key}" for key in TEMPERATURES]
LOADS = [*(f"load.{key}" for key in field_names(Load) if key not in END_NAMES), *LOAD_TEMPERATURES]
# The case itself may lack these tables.
_OPTIONAL = [*(f"allowables.{key}" for key in field_names(Allowables)), f"crack.{field_names(Crack)[0]}"]


@dataclass(frozen=True)
class RowCase:
    """If the row gives no force, ``has_load`` is False. It then has a small one, unless it has a thermal load alone."""

    name: str
    case: Case
    has_load: bool
    #: Per width.
    measured_load: float | None
    #: Rows that agree in these differ only in their loads.
    joint_changes: Changes


def _key_in(table: Mapping[str, Any], key: str) -> str:
    """As the table spells it, if it has it."""
    return next((each for each in table if plain_name(str(each)) == plain_name(key)), key)


def _set(tables: dict[str, Any], key: str, value: object) -> None:
    name, last = key.split(".")
    table = tables.setdefault(_key_in(tables, name), {})
    table[_key_in(table, last)] = value


def _as_written(case: CaseLike) -> dict[str, Any] | None:
    """The tables of its file; None for a ``Case`` that has none, or whose curves or libraries have since changed."""
    if not isinstance(case, Case):
        return case_tables(case)
    tables = vars(case).get("_written")
    with suppress(InputError):
        if tables and case_from_dict(tables) == case:
            return tables
    return None


class RowCases:
    """Makes the case of any row. ``force`` is the key of the trial force of a row that gives none."""

    def __init__(self, case: CaseLike, force: str = "tension") -> None:
        written = _as_written(case)
        self._given = case if isinstance(case, Case) and written is None else None
        self._tables = tables_with_units(self._given) if self._given else with_theta_filled(written or {})
        self._force = trial_load_key(self._tables, force)
        name = _key_in(self._tables, "load")
        load = self._tables.get(name, {})
        if not isinstance(load, dict):
            raise InputError("load", load, "give a table of loads")
        self._load = {plain_name(str(key)).replace(" ", "_"): value for key, value in load.items()}
        width = {"width": self._load.pop("width")} if "width" in self._load else {}
        self._tables[name] = width | {trial_load_key(self._tables, "tension"): "1 N/mm"}
        # Apart, so that rows which change only numbers do not read the case's files again.
        self._rewritten = functools.lru_cache(maxsize=8)(self._build_rewritten)
        self._unloaded = functools.lru_cache(maxsize=8)(self._build_unloaded)
        #: With no changes, and under a trial load.
        self.base = self._unloaded(())
        if self.base.width is None:
            # A row that gives a width must not make the case's own loads look like totals.
            self._load = {key: self._with_its_unit(key, value) for key, value in self._load.items()}
        kinds = kinds_of_keys(self.base) | {key: kind_of(key) for key in (*LOADS, *_OPTIONAL)}
        kinds |= dict.fromkeys(LOAD_TEMPERATURES, "temperature change")
        self.keys = Keys(kinds | {MEASURED_LOAD: "line load"}, WORDS, self.base.unit_system)

    def _with_its_unit(self, key: str, value: object) -> object:
        is_bare = isinstance(value, int | float) and not isinstance(value, bool)
        if is_bare and KINDS.get(key, "").startswith("line "):
            return f"{value!r} {self.base.unit_system.unit(KINDS[key])}"
        return value

    def _build_rewritten(self, changes: Changes) -> Case:
        tables = copy.deepcopy(self._tables)
        for name, _, last in (key.partition(".") for key, _ in changes):
            if self._given and last == "material":
                # A Case holds what its material brought as the layer's own, which would outlast that material.
                tables[name] = {
                    key: each for key, each in tables[name].items() if key not in ("law", "fracture")
                }
        for key, value in changes:
            _set(tables, key, value)
        case = case_from_dict(tables)
        return with_materials_of(self._given, case) if self._given else case

    def _build_unloaded(self, changes: Changes) -> Case:
        for one, other in rivals_among(dict(changes)):
            raise InputError(one, dict(changes)[one], f"it and {other} set the same thing; leave one empty")
        written = tuple(each for each in changes if each[0] in WORDS or each[0] in _OPTIONAL)
        case = self._rewritten(written)
        known = kinds_of_keys(case)
        point = {}
        for key, value in (each for each in changes if each not in written):
            if key not in known:
                raise InputError(
                    key, value, "this row's material or law has no such key; leave the cell empty"
                )
            if key == "ply_angle" and not (has_ply_angle(case) or has_ply_angle(self.base)):
                raise InputError(key, value, NO_THETA)
            point[key] = finite(key, quantity(key, value, known[key], case.unit_system))
        return case_at(case, point) if point else case

    def _loads(self, values: Mapping[str, str | float]) -> dict[str, Any]:
        own = {key.removeprefix("load."): value for key, value in values.items() if key in LOADS}
        inherited = dict(self._load)
        if "temperature_change" in own:
            inherited = {key: value for key, value in inherited.items() if key not in TEMPERATURES}
        elif own.keys() & set(TEMPERATURES):
            inherited.pop("temperature_change", None)
        return inherited | own

    def __call__(self, row: CaseRow) -> RowCase:
        changes = tuple(each for each in row.values.items() if each[0] not in (*LOADS, MEASURED_LOAD))
        unloaded = self._unloaded(changes)
        system = unloaded.unit_system
        given = self._loads(row.values)
        thermal = {key: value for key, value in given.items() if key in ("temperature_change", *TEMPERATURES)}
        has_load = not all(is_zero(given[key]) for key in given.keys() - thermal.keys())
        with under("load"):
            load = Reader(unloaded.units).load(
                given if has_load else thermal | {self._force: "1 N/mm"}, unloaded.width
            )
        measured = row.values.get(MEASURED_LOAD)
        if measured is not None:
            kind = kind_of_load(next(iter(load.applied)))
            measured = finite(MEASURED_LOAD, per_width(MEASURED_LOAD, measured, kind, system, unloaded.width))
            if not measured:
                raise InputError(
                    MEASURED_LOAD, measured, "give the load at which it failed, or leave the cell empty"
                )
            if not has_load and measured < 0:
                load = load.scaled(-1)
            if measured * load.magnitude < 0:
                raise InputError(
                    MEASURED_LOAD, row.values[MEASURED_LOAD], "give it the sign of the row's load"
                )
        elif not has_load and load.temperature_change:
            load = load.scaled(0)
        return RowCase(row.name, with_load(unloaded, load), has_load, measured, changes)

    def as_written(self, key: str, row: CaseRow) -> Any:
        """A key's words, or a temperature: the row's own, or else the case's. None if neither has any."""
        name, last = key.split(".")
        if key in LOADS:
            return self._loads(row.values).get(last)
        table = self._tables.get(_key_in(self._tables, name), {})
        return row.values.get(key, table.get(_key_in(table, last)))

    def notes(self, rows: Sequence[CaseRow]) -> list[str]:
        """What a ``Case`` no longer says, though its file did: whose a law is, and how thick a ply."""
        changed = {key for row in rows for key in row.values}
        found = []
        for name, layer in self._given.layers.items() if self._given else ():
            if f"{name}.material" in changed and (layer.law or getattr(layer, "fracture", None)):
                found.append(
                    f"a row's {name}.material brings its own law and fracture, or none; not the case's"
                )
            if f"{name}.layup" in changed and not changed & {f"{name}.thickness", f"{name}.ply_thickness"}:
                found.append(
                    f"a row's {name}.layup keeps the case's total thickness; add {name}.ply_thickness"
                )
        return found


@dataclass(frozen=True)
class TableOfCases:
    """``source`` names it in messages, and ``notes`` say how it was read. By default it is the case alone."""

    cases: RowCases
    source: str = ""
    rows: Sequence[CaseRow] = (CaseRow(1, "the case", {}),)
    notes: tuple[str, ...] = ()

    def with_column(self, key: str, value: float) -> TableOfCases:
        return replace(self, rows=[replace(row, values={**row.values, key: value}) for row in self.rows])

    @contextmanager
    def blaming(self, row: CaseRow) -> Iterator[None]:
        """Bad input in a row's case is named by that row's line."""
        try:
            yield
        except InputError as error:
            if not self.source:
                raise
            where = f"{self.source}, line {row.line}, {error.key}".rstrip(", ")
            raise InputError(where, error.value, error.fix) from None


def read_cases(
    table: CaseTable, cases: RowCases, sheet: str | None = None, decimal: str | None = None
) -> TableOfCases:
    """A bare name that is no file may be an example's."""
    mark = decimal and {"point": ".", "comma": ","}[one_of("--decimal", decimal, ("point", "comma"))]
    if isinstance(table, str | os.PathLike):
        source = os.fspath(table)
        is_bare = re.fullmatch(r"[\w -]+", source) and not os.path.isfile(source)
        cells = file_sheet((is_bare and example_table(source)) or table, sheet, cases.keys.count_in)
    else:
        source = "cases"
        cells = memory_sheet(table, cases.keys.count_in)
    rows, notes = case_rows(source, cells, cases.keys, mark)
    return TableOfCases(cases, source, rows, (*notes, *cases.notes(rows)))
