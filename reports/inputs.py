"""A case's inputs as the rows of a table, each with its unit and its source."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..joints import Adherend, Adhesive, Case, Graded, builtin_law, case_to_dict, material_sources
from ..joints.inputs.case_files.keys import KINDS
from ..joints.inputs.case_files.tables import leaves
from ..joints.materials.layup import format_layup
from ..joints.materials.table import builtin_name
from ..joints.materials.typical import typical_properties
from ..joints.materials.zones import zone_key

_LONGEST_LIST = 40


class InputRow(NamedTuple):
    key: str
    value: str
    source: str


def _with_unit(case: Case, key: str, value: Any) -> str:
    name = key.rpartition(".")[2]
    kind = "stress" if name == "stress" else KINDS.get(name, "number")
    kind = "length" if name == "x" else kind
    is_curve = isinstance(value, list) and (".law." in key or ".zones[" in key)
    if is_curve and len(value) > _LONGEST_LIST:
        text = f"{len(value):,} values from {min(value):.6g} to {max(value):.6g}"
    elif is_curve:
        text = ", ".join(f"{each:.6g}" for each in value)
    elif name == "at" and isinstance(value, str):
        return value
    elif name == "leave_out":
        text = ", ".join(value)
    else:
        text = f"{value:.6g}" if name in KINDS else str(value)
    return f"{text} {case.unit_system.unit(kind)}".strip()


def _material_rows(case: Case, name: str, layer: Adherend | Adhesive) -> Iterator[InputRow]:
    for place, material in layer.materials.items():
        if built_in := builtin_name(material):
            yield InputRow(f"{name}.{place}", built_in, f"built in: {material_sources()[built_in]}")
        for constant, value in material.given.items():
            key = f"{name}.{place}.{constant}"
            yield InputRow(key, _with_unit(case, key, value), builtin_name(material, constant) or "given")


def _source(case: Case, layer: Adherend | Adhesive | None, rest: str) -> str:
    """Of the key that ends in ``rest``, in the table of this ``layer``."""
    if layer and rest.startswith("law."):
        built_in = builtin_name(layer.materials["material"])
        if built_in and builtin_law(built_in, case.units) == layer.law:
            return built_in
    if isinstance(layer, Adhesive) and rest.removeprefix("fracture.") in typical_properties(
        layer, case.units
    ):
        return builtin_name(layer.material) or "a built-in adhesive's"
    return "given"


def _zone_rows(case: Case, index: int, table: Mapping[str, Any]) -> Iterator[InputRow]:
    """``table`` is the zone's, as a case file has it."""
    name = zone_key(index)
    zone = (case.adhesive.zones or ())[index]
    own = case.adhesive._of_zones[index]
    has_constants = own is not None and not isinstance(zone.material, Graded)
    has_function = isinstance(zone.material, Graded) and any(map(callable, vars(zone.material).values()))
    for rest, value in leaves(table):
        is_material = rest.startswith("material.")
        if not (rest.endswith(".typical") or (is_material and has_constants)):
            source = "given in Python; a function is tabulated" if is_material and has_function else ""
            key = f"{name}.{rest}"
            yield InputRow(key, _with_unit(case, key, value), source or _source(case, own, rest))
    if own and has_constants:
        yield from _material_rows(case, name, own)
    for key in ("law", "fracture"):
        if own and getattr(own, key) and getattr(zone, key) is None:
            yield InputRow(f"{name}.{key}", f"as adhesive.{key}", "inherited, since the material is the same")


def _place(case: Case, key: str) -> tuple[int, int]:
    """Its table, in the order of a case file, and its zone."""
    tables = ["joint", *case.layers, "crack", "load", "allowables"]
    zone = re.search(r"zones\[(\d+)]", key)
    return tables.index(key.partition(".")[0]), int(zone[1]) if zone else 0


def input_rows(case: Case, sources: Mapping[str, str]) -> list[InputRow]:
    """``sources`` names the source of each value that the user did not give, by its key."""
    tables = case_to_dict(case)
    zones = tables["adhesive"].pop("zones", ())
    rows = []
    for key, value in leaves(tables):
        name, _, rest = key.partition(".")
        if rest and rest.split(".")[0] != "material" and not key.endswith(".typical"):
            source = sources.get(key) or _source(case, case.layers.get(name), rest)
            rows.append(InputRow(key, _with_unit(case, key, value), source))
    for index, table in enumerate(zones):
        rows += [
            row._replace(source=sources.get(row.key, row.source)) for row in _zone_rows(case, index, table)
        ]
    if case.width:
        rows.append(InputRow("joint.width", f"{case.width:.6g} {case.unit_system.length}", "given"))
    for name, layer in case.layers.items():
        rows += _material_rows(case, name, layer)
    # What follows from a table of x is no single number.
    varying = tuple(f"{zone_key(i)}." for i, each in enumerate(zones) if "x" in each["material"])
    for key, (value, rule) in case.assumed_values.items():
        if key.endswith(".expansion") or not key.startswith(varying):
            rows.append(InputRow(key, _with_unit(case, key, value), f"assumed: {rule}"))
    for name, part in case.adherends.items():
        if part.layup:
            rows.append(InputRow(f"{name}.layup, expanded", format_layup(part.angles), "given"))
    return sorted(rows, key=lambda row: _place(case, row.key))
