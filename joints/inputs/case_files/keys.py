"""The keys of a case file: their kinds, and how a table's own are matched to them."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields
from typing import Any

from ...geometry.catalogue import JOINT_TYPES
from ...materials.strengths import STRENGTH_KEYS, strength_meant_by
from ...support.errors import InputError, plain_name, suggestion

#: The kind of quantity that each numeric key holds, wherever it stands.
KINDS = {
    **dict.fromkeys(("overlap", "free_length", "thickness", "ply_thickness"), "length"),
    **dict.fromkeys(("E", "G", "E1", "E2", "E3", "G12", "G13", "G23"), "stress"),
    **dict.fromkeys(("nu", "nu12", "nu13", "nu23"), "number"),
    **dict.fromkeys(("tension", "axial", "shear", "in_plane_shear", "force"), "line load"),
    **dict.fromkeys(("tensile_strength", "shear_strength", *STRENGTH_KEYS), "stress"),
    **dict.fromkeys(("gap", "web_thickness", "tip_thickness", "length", "adhesive_thickness"), "length"),
    **dict.fromkeys(
        ("adherend_stress", "adhesive_shear", "adhesive_peel", "upper_stress", "lower_stress"), "stress"
    ),
    **dict.fromkeys(("B1", "yield_stress", "shear_yield", "hardening", "c1", "c2", "c4"), "stress"),
    **dict.fromkeys(
        ("k", "n", "alpha", "ultimate_strain", "safety_factor", "power", "bk", "grading"), "number"
    ),
    **dict.fromkeys(("expansion", "expansion1", "expansion2", "expansion3"), "thermal expansion"),
    **dict.fromkeys(("height", "depth", "unbonded", "width", "averaging_length", "at"), "length"),
    **dict.fromkeys(("G_Ic", "G_IIc"), "energy release rate"),
    "temperature_change": "temperature change",
    "moment": "line moment",
    "ply_angle": "angle",
}
# A kind of joint's own numbers are lengths, unless their fields say otherwise.
KINDS |= {
    item.name: item.metadata.get("kind", "length")
    for kind in JOINT_TYPES.values()
    for item in fields(kind)
    if item.type in (float, "float", "float | None") and item.name not in KINDS
}


def kind_of_load(key: str) -> str:
    """Of a component of the load, such as "tension" or "lower_left.moment"."""
    return KINDS[key.rpartition(".")[2]]


def field_names(kind: Any) -> list[str]:
    return [item.name for item in fields(kind) if item.init]


def required_names(kind: Any) -> list[str]:
    return [item.name for item in fields(kind) if item.default is MISSING]


@contextlib.contextmanager
def under(table: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.under(table) from None


def _advice(key: object, known: list[str]) -> str:
    strength = strength_meant_by(key)
    if strength in known:
        return f"did you mean '{strength}'? A ply's strengths are {', '.join(STRENGTH_KEYS)}"
    if strength and ("layup" in known or "leave_out" in known):
        return f'a ply has its strengths in its material, as in material = {{ base = "IM7/8552", {strength} = ... }}'
    return suggestion(key, known)


def proper_keys(table: object, known: list[str], required: list[str]) -> dict[str, Any]:
    """``table`` with its keys in their proper spelling, none unknown and none missing."""
    if not isinstance(table, Mapping):
        raise InputError("", table, f"give a table with the keys {', '.join(required or known)}")
    proper = {plain_name(name): name for name in known}
    found: dict[str, Any] = {}
    for key, value in table.items():
        name = proper.get(plain_name(key))
        if name is None:
            shown = None if isinstance(value, Mapping) else value
            raise InputError(str(key), shown, f"unknown key; {_advice(key, known)}")
        if name in found:
            raise InputError(str(key), value, f"'{name}' is given twice; remove one")
        found[name] = value
    for name in required:
        if name not in found:
            raise InputError(name, None, f"missing; add {_HINTS.get(name, 'it')}")
    return found


_HINTS = {
    "units": 'units = "mm-N", "m-N" or "in-lbf" at the top of the file',
    "supports": 'supports = "balanced" (linear), "pinned" or "clamped" (the joint rotates)',
    "test": 'test = "shear" or "tension"',
    "strain": 'strain = [...] and stress = [...], or file = "curve.csv"',
    "load": "a [load] table with a tension, moment or shear",
    "material": "for example material = { E = 70000, nu = 0.33 }",
    **{name: f"a [{name}] table" for name in ("joint", "upper", "lower", "adhesive")},
}
