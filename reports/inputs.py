"""A case's inputs as the rows of a table, each with its unit and its source."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..joints import Case, builtin_law, case_to_dict, material_sources
from ..joints.inputs.case_files.keys import KINDS
from ..joints.inputs.case_files.tables import leaves
from ..joints.materials.layup import format_layup
from ..joints.materials.table import builtin_name
from ..joints.materials.typical import typical_properties

_LONGEST_LIST = 40


class InputRow(NamedTuple):
    key: str
    value: str
    source: str


def _with_unit(case: Case, key: str, value: Any) -> str:
    name = key.rpartition(".")[2]
    kind = "stress" if name == "stress" else KINDS.get(name, "number")
    if isinstance(value, list) and len(value) > _LONGEST_LIST and ".law." in key:
        text = f"{len(value):,} values from {min(value):.6g} to {max(value):.6g}"
    elif isinstance(value, list) and ".law." in key:
        text = ", ".join(f"{each:.6g}" for each in value)
    elif name == "leave_out":
        text = ", ".join(value)
    else:
        text = f"{value:.6g}" if name in KINDS else str(value)
    return f"{text} {case.unit_system.unit(kind)}".strip()


def _material_rows(case: Case, name: str) -> Iterator[InputRow]:
    for place, material in case.layers[name].materials.items():
        if built_in := builtin_name(material):
            yield InputRow(f"{name}.{place}", built_in, f"built in: {material_sources()[built_in]}")
        for constant, value in material.given.items():
            key = f"{name}.{place}.{constant}"
            yield InputRow(key, _with_unit(case, key, value), builtin_name(material, constant) or "given")


def _source(case: Case, key: str) -> str:
    name, _, rest = key.partition(".")
    if rest.startswith("law."):
        layer = case.layers[name]
        built_in = builtin_name(layer.materials["material"])
        if built_in and builtin_law(built_in, case.units) == layer.law:
            return built_in
    if rest.removeprefix("fracture.") in typical_properties(case.adhesive, case.units):
        return builtin_name(case.adhesive.material) or "a built-in adhesive's"
    return "given"


def input_rows(case: Case, sources: Mapping[str, str]) -> list[InputRow]:
    """``sources`` names the source of each value that the user did not give, by its key."""
    rows = [
        InputRow(key, _with_unit(case, key, value), sources.get(key) or _source(case, key))
        for key, value in leaves(case_to_dict(case))
        if "." in key and key.split(".")[1] != "material" and not key.endswith(".typical")
    ]
    if case.width:
        rows.append(InputRow("joint.width", f"{case.width:.6g} {case.unit_system.length}", "given"))
    for name in case.layers:
        rows += _material_rows(case, name)
    for key, (value, rule) in case.assumed_values.items():
        rows.append(InputRow(key, _with_unit(case, key, value), f"assumed: {rule}"))
    for name, part in case.adherends.items():
        if part.layup:
            rows.append(InputRow(f"{name}.layup, expanded", format_layup(part.angles), "given"))
    tables = ["joint", *case.layers, "crack", "load", "allowables"]
    return sorted(rows, key=lambda row: tables.index(row.key.partition(".")[0]))
