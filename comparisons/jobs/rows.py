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

from ...joints import Allowables, Case, Crack, InputError, Zone, case_from_dict
from ...joints.case import determinate
from ...joints.case import under as with_load
from ...joints.geometry.residual import Residual
from ...joints.inputs.case_files.example_cases import example_table
from ...joints.inputs.case_files.finding import CaseLike, case_tables, is_general, is_zero, trial_load_key
from ...joints.inputs.case_files.keys import field_names, kind_of_load, under
from ...joints.inputs.case_files.reader import Reader
from ...joints.inputs.case_files.tables import tables_with_units
from ...joints.inputs.quantities import per_width, quantity
from ...joints.inputs.tables.case_headings import MEASURED_LOAD, Keys
from ...joints.inputs.tables.case_rows import CaseRow, case_rows
from ...joints.inputs.tables.case_sheets import file_sheet, memory_sheet
from ...joints.inputs.tables.zone_headings import is_of_a_zone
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
from ..sweeps.zones import zoned, zones_at
from .row_loads import LOAD_TEMPERATURES, LOADS, THERMAL, RowEndLoads, RowLoads
from .row_zones import NO_SUCH_KEY, RowZones

#: A file, a data frame, or a list of rows, each a mapping from headings to cells.
CaseTable = Any
Changes = tuple[tuple[str, str | float], ...]

LEAVE_OUT = "allowables.leave_out"
WORDS = (
    *(f"{part}.{key}" for part in ("upper", "lower", "adhesive") for key in ("material", "law")),
    *("upper.layup", "lower.layup", "joint.supports", "joint.butts", "crack.end", "crack.path", LEAVE_OUT),
)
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
    #: Its loads as in ``Load.given``, and their residual. In sizing, that end of ``case`` is the reaction.
    given: Mapping[str, float]
    residual: Residual | None


def _without_zones(changes: Changes) -> Changes:
    return tuple(each for each in changes if not is_of_a_zone(each[0]))


def _joint_changes(row: CaseRow) -> Changes:
    return tuple(each for each in row.values.items() if each[0] not in LOADS and each[0] != MEASURED_LOAD)


def _as_words(changes: Changes) -> Changes:
    """Those that are made in the case's own tables."""
    return tuple(each for each in changes if each[0] in WORDS or each[0] in _OPTIONAL)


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

    loads: RowLoads
    #: With no changes, and under a trial load.
    base: Case

    def __init__(self, case: CaseLike, force: str = "tension") -> None:
        written = _as_written(case)
        self._given = case if isinstance(case, Case) and written is None else None
        self._tables = tables_with_units(self._given) if self._given else with_theta_filled(written or {})
        self.zones = RowZones.taken_from(self._tables, self._given)
        name = _key_in(self._tables, "load")
        load = self._tables.get(name, {})
        if not isinstance(load, dict):
            raise InputError("load", load, "give a table of loads")
        load = {plain_name(str(key)).replace(" ", "_"): value for key, value in load.items()}
        self._width = {"width": load.pop("width")} if "width" in load else {}
        #: The key that is being sized, if any.
        self.sized = ""
        if is_general(self._tables):
            self._take(RowEndLoads.from_table(load))
        else:
            self._take(RowLoads(load, trial_load_key(self._tables, force)))
        if self.base.width is None:
            # A row that gives a width must not make the case's own loads look like totals.
            with_units = {key: self._with_its_unit(key, value) for key, value in self.loads.written.items()}
            self.loads = replace(self.loads, written=with_units)
        kinds = {key: kind for key, kind in kinds_of_keys(self.base).items() if key not in LOADS}
        kinds |= {key: kind_of(key) for key in (*self.loads.keys, *_OPTIONAL) if key not in WORDS}
        kinds |= dict.fromkeys(LOAD_TEMPERATURES, "temperature change") | {MEASURED_LOAD: "line load"}
        if self.base.adhesive.zones:
            # It can have no crack, so "length" is a zone's.
            del kinds[_OPTIONAL[-1]]
        sections = self.loads.sections(self.base)
        self.keys = Keys(kinds, WORDS, self.base.unit_system, sections, self.zones.keys())

    def _take(self, loads: RowLoads) -> None:
        self.loads = loads
        self._tables[_key_in(self._tables, "load")] = self._width | loads.trial()
        # Apart, so that rows which change only numbers do not read the case's files again.
        self._rewritten = functools.lru_cache(maxsize=8)(self._build_rewritten)
        self._uniform = functools.lru_cache(maxsize=8)(self._build_uniform)
        self._zones = functools.lru_cache(maxsize=8)(self._build_zones)
        self._unloaded = functools.lru_cache(maxsize=8)(self._build_unloaded)
        self.base = self._unloaded(())

    def take_columns(self, keys: Sequence[str]) -> None:
        """Those of a table, which may give a general joint more arms."""
        if (loads := self.loads.with_columns(keys)) != self.loads:
            self._take(loads)

    def _with_its_unit(self, key: str, value: object) -> object:
        is_bare = isinstance(value, int | float) and not isinstance(value, bool)
        if is_bare and kind_of(key).startswith("line "):
            return f"{value!r} {self.base.unit_system.unit(kind_of(key))}"
        return value

    def _rewritten_tables(self, changes: Changes) -> dict[str, Any]:
        tables = copy.deepcopy(self._tables)
        for name, _, last in (key.partition(".") for key, _ in changes):
            if self._given and last == "material":
                # A Case holds what its material brought as the layer's own, which would outlast that material.
                tables[name] = {
                    key: each for key, each in tables[name].items() if key not in ("law", "fracture")
                }
        for key, value in changes:
            _set(tables, key, value)
        return tables

    def _build_rewritten(self, changes: Changes) -> Case:
        case = case_from_dict(self._rewritten_tables(changes))
        return with_materials_of(self._given, case) if self._given else case

    def _build_uniform(self, changes: Changes) -> Case:
        for one, other in rivals_among(dict(changes)):
            raise InputError(one, dict(changes)[one], f"it and {other} set the same thing; leave one empty")
        written = _as_words(changes)
        case = self._rewritten(written)
        known = kinds_of_keys(case)
        point = {}
        for key, value in (each for each in changes if each not in written):
            if key not in known:
                raise InputError(key, value, NO_SUCH_KEY)
            if key == "ply_angle" and not (has_ply_angle(case) or has_ply_angle(self.base)):
                raise InputError(key, value, NO_THETA)
            point[key] = finite(key, quantity(key, value, known[key], case.unit_system))
        return case_at(case, point) if point else case

    def _build_zones(self, changes: Changes) -> dict[int, Zone]:
        if not self.zones.written and changes == _without_zones(changes):
            return {}
        words = _as_words(changes)
        zones, point = self.zones.of_row(self._rewritten_tables(words), dict(changes))
        uniform = self._uniform(_without_zones(changes))
        return zones_at(zones, point, self._rewritten(words).adhesive, uniform)

    def _build_unloaded(self, changes: Changes) -> Case:
        return zoned(self._uniform(_without_zones(changes)), self._zones(changes))

    def zones_of(self, row: CaseRow) -> dict[int, Zone]:
        """By their numbers in the table."""
        return self._zones(_joint_changes(row))

    def __call__(self, row: CaseRow, with_zones: bool = True) -> RowCase:
        changes = _joint_changes(row) if with_zones else _without_zones(_joint_changes(row))
        unloaded = self._unloaded(changes) if with_zones else self._uniform(changes)
        system = unloaded.unit_system
        given = self.loads.of_row(row)
        thermal = {key: value for key, value in given.items() if key in THERMAL}
        has_load = not all(is_zero(value) for key, value in given.items() if key not in THERMAL)
        measured = row.values.get(MEASURED_LOAD)
        with under("load"):
            table = self.loads.table(given)
            if not has_load:
                table = self.loads.without_a_force(thermal, measured is not None)
            load = Reader(unloaded.units).load(table, unloaded.width)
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
        if self.sized and load.ends and (unsized := self._without_the_sized_key(changes)) != changes:
            # The loads were found at the case's own sizes, and balance only there.
            as_cut = with_load(self._uniform(_without_zones(unsized)), load)
            case = with_load(unloaded, determinate(as_cut).load)
            return RowCase(row.name, case, has_load, measured, changes, load.given, as_cut.loading.residual)
        case = with_load(unloaded, load)
        return RowCase(row.name, case, has_load, measured, changes, load.given, case.loading.residual)

    def _without_the_sized_key(self, changes: Changes) -> Changes:
        return tuple(each for each in changes if each[0] != self.sized)

    def as_written(self, key: str, row: CaseRow) -> Any:
        """A key's words, or a temperature: the row's own, or else the case's. None if neither has any."""
        name, _, last = key.partition(".")
        if key in LOADS:
            return self.loads.of_row(row).get(last)
        table = self._tables.get(_key_in(self._tables, name), {})
        return row.values.get(key, table.get(_key_in(table, last)))

    def notes(self, rows: Sequence[CaseRow]) -> list[str]:
        """Of its arms; and what a ``Case`` no longer says, though its file did: whose a law is, and how thick a ply."""
        changed = {key for row in rows for key in row.values}
        found = self.loads.notes(rows)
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

    @property
    def may_have_zones(self) -> bool:
        return bool(self.cases.zones.written) or any(
            is_of_a_zone(key) for row in self.rows for key in row.values
        )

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
            raise InputError(where, error.value, self.cases.loads.advice(row, error.fix)) from None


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
    cases.take_columns(rows[0].keys)
    return TableOfCases(cases, source, rows, (*notes, *cases.notes(rows)))
