"""The TOML case file, and the same tables as a dictionary."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import is_dataclass, replace
from pathlib import Path
from typing import Any

from ...case import Case
from ...geometry.catalogue import JOINT_TYPES
from ...geometry.cracks import Crack
from ...loading.allowables import Allowables
from ...loading.loads import Load
from ...materials.elastic import Isotropic, Material
from ...materials.fracture import Fracture
from ...materials.graded import Graded
from ...materials.parts import Adherend, Adhesive
from ...materials.strengths import STRENGTH_KEYS
from ...materials.zones import AdhesiveAllowables, Zone
from ...support.errors import InputError, by_plain_name, one_of, plain_name, positive
from ...support.files import PathLike, read_text
from ...support.units import UNIT_SYSTEMS, UnitSystem
from ..quantities import quantity
from .keys import KINDS, field_names, kind_of_load, proper_keys, required_names, under
from .reader import Reader
from .toml_text import parse_toml
from .zone_tables import adhesive_with_zones, with_material_allowables

FORMAT = 1
MAX_FILE_BYTES = 200_000


def load_case(path: PathLike) -> Case:
    """Read the case file at ``path``. Anything wrong with it raises ``InputError``."""
    tables = read_case_tables(path)
    case = case_from_dict(tables)
    # A table's rows change a case as it was written. A copy that ``replace`` has changed loses this, as it should.
    vars(case)["_written"] = tables
    return case


def read_case_tables(path: PathLike) -> dict[str, Any]:
    tables = parse_toml(read_text(path, MAX_FILE_BYTES), os.fspath(path))
    _find_files_beside(tables, Path(path).parent)
    return tables


def _find_files_beside(table: dict[str, Any], folder: Path) -> None:
    """A file that a case file names is looked for in that case file's folder."""
    for key, value in table.items():
        if isinstance(value, dict):
            _find_files_beside(value, folder)
        elif plain_name(key) == "zones":
            for zone in filter(lambda each: isinstance(each, dict), _listed(value)):
                _find_files_beside(zone, folder)
        elif plain_name(key) in ("file", "library"):
            found = [os.fspath(folder / each) if isinstance(each, str) else each for each in _listed(value)]
            table[key] = found if isinstance(value, list) else found[0]


def top_and_reader(tables: Mapping[str, Any]) -> tuple[dict[str, Any], Reader]:
    """A case file's tables by their proper names, and a reader that knows its units and its materials."""
    _check_format(tables)
    top = proper_keys(tables, ["format", "materials", "library", *field_names(Case)], required_names(Case))
    reader = Reader(one_of("units", top["units"], UNIT_SYSTEMS))
    for path in _listed(top.get("library", [])):
        _read_library(path, reader)
    with under("materials"):
        reader.define(top.get("materials", {}))
    return top, reader


def case_from_dict(tables: Mapping[str, Any]) -> Case:
    """Build a case from the tables of a case file."""
    top, reader = top_and_reader(tables)
    width = _take_width(top, reader.system)
    readers: dict[str, Callable[[Any], Any]] = {
        "joint": lambda table: reader.typed(JOINT_TYPES, table),
        "upper": reader.adherend,
        "lower": reader.adherend,
        "adhesive": lambda table: adhesive_with_zones(reader, table),
        "load": lambda table: reader.load(table, width),
        "allowables": lambda table: reader.record(Allowables, table),
        "crack": lambda table: reader.record(Crack, table),
    }
    parts = {}
    for name, read in readers.items():
        if name in top:
            with under(name):
                parts[name] = read(top[name])
    if allowables := with_material_allowables(reader, top["adhesive"], parts.get("allowables")):
        parts["allowables"] = allowables
    return Case(**parts, units=reader.units, title=top.get("title", ""), width=width)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _read_library(path: object, reader: Reader) -> None:
    """A file of ``[materials.NAME]`` tables, in units of its own."""
    if not isinstance(path, str):
        raise InputError("library", path, 'give a file\'s name in quotes, as in "materials.toml"')
    with under("library:"):
        tables = read_case_tables(path)
    with under(f"library {path}:"):
        _check_format(tables)
        top = proper_keys(tables, ["format", "title", "units", "materials"], ["units", "materials"])
        with under("materials"):
            reader.define(top["materials"], one_of("units", top["units"], UNIT_SYSTEMS))


def _check_format(tables: Mapping[str, Any]) -> None:
    """A later format may have keys that this one lacks, so its version is the first thing to report."""
    version = by_plain_name(tables).get("format", FORMAT)
    if isinstance(version, bool) or version not in (FORMAT, str(FORMAT)):
        raise InputError(
            "format", version, f"this bondline reads format {FORMAT}; upgrade it for a later one"
        )


def _take_width(top: dict[str, Any], system: UnitSystem) -> float | None:
    """Remove ``width`` from wherever it was put: the top of the file, [joint] or [load]."""
    found = {"width": top.pop("width")} if "width" in top else {}
    for name in ("joint", "load"):
        if isinstance(top[name], Mapping):
            keys = [key for key in top[name] if plain_name(key) == "width"]
            found |= {f"{name}.{key}": top[name][key] for key in keys}
            top[name] = {key: value for key, value in top[name].items() if key not in keys}
    if len(found) > 1:
        raise InputError(" and ".join(found), None, "give the width once")
    return next((positive(key, quantity(key, value, "length", system)) for key, value in found.items()), None)


def case_to_dict(case: Case) -> dict[str, Any]:
    """The tables from which ``case_from_dict`` rebuilds ``case``. Loads are per width, which is left out."""
    return {"format": FORMAT, **_plain(replace(case, width=None, adhesive=_with_tables_of_x(case)))}


def _with_tables_of_x(case: Case) -> Adhesive:
    """A file cannot hold a function, so it has a fine table of it."""
    zones = list(case.adhesive.zones or ())
    for index, zone in enumerate(zones):
        if isinstance(zone.material, Graded):
            own = [each for each in case.bond_line.pieces if each.zone == index]
            zones[index] = replace(zone, material=zone.material._as_table(own[0].left, own[-1].right))
    return replace(case.adhesive, zones=zones) if zones else case.adhesive


def leaves(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of nested tables, with its dotted key."""
    for key, value in table.items():
        yield from leaves(value, f"{prefix}{key}.") if isinstance(value, Mapping) else [(prefix + key, value)]


def numeric_keys(record: Any, prefix: str = "") -> list[str]:
    """The dotted key of every number that a case has, or could be given without further change."""
    names = field_names(record)
    if isinstance(record, Isotropic):
        # A strength would make a ply of a metal.
        names = ["E", "G", "nu", "expansion", *(STRENGTH_KEYS if record.strengths else ())]
    if isinstance(record, Adherend) and record.layup is not None and record.ply_shares is None:
        names.append("ply_thickness")
    keys = []
    for name in names:
        if is_dataclass(value := getattr(record, name, None)):
            keys += numeric_keys(value, f"{prefix}{name}.")
        elif name == "zones":
            for number, zone in enumerate(value or (), start=1):
                keys += zone_keys(zone, f"{prefix}zones[{number}].")
        elif name == "material":
            for place, material in record.materials.items():
                keys += numeric_keys(material, f"{prefix}{place}.")
        elif name in KINDS or (name == "steps" and isinstance(value, int)):
            keys.append(prefix + name)
    if isinstance(record, Case) and record.allowables is None and record.ply_checks.plies:
        keys.append("allowables.averaging_length")
    return keys


def zone_keys(zone: Zone, prefix: str = "") -> list[str]:
    keys = [f"{prefix}at", f"{prefix}length"]
    if isinstance(zone.material, Material):
        keys += [f"{prefix}grading", *numeric_keys(zone.material, f"{prefix}material.")]
    for name in ("law", "fracture"):
        if is_dataclass(value := getattr(zone, name)):
            keys += numeric_keys(value, f"{prefix}{name}.")
    return keys if zone.is_void else keys + numeric_keys(AdhesiveAllowables(), f"{prefix}allowables.")


def _load_table(load: Load, written: Callable[[str, float], Any]) -> dict[str, Any]:
    """An arm that carries nothing keeps its table, or it would be read back as a tip."""
    table: dict[str, Any] = {name: end if isinstance(end, str) else {} for name, end in load.ends.items()}
    for key, value in load.given.items():
        end, _, last = key.rpartition(".")
        (table[end] if end else table)[last] = written(key, value)
    return table


def _plain(value: Any) -> Any:
    if isinstance(value, Material):
        return value.given
    if isinstance(value, Load):
        return _load_table(value, lambda key, number: number)
    if is_dataclass(value):
        held = {name: getattr(value, name, None) for name in ("type", *field_names(value))}
        assumed = value.assumed if isinstance(value, Fracture) else ()
        return {name: _plain(each) for name, each in held.items() if each is not None and name not in assumed}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def tables_with_units(case: Case) -> dict[str, Any]:
    """With the case's width, and each load's unit: beside a width, a bare number could be a total."""
    load = _load_table(case.load, lambda key, value: f"{value!r} {case.unit_system.unit(kind_of_load(key))}")
    return case_to_dict(case) | {"load": load} | ({"width": case.width} if case.width else {})
