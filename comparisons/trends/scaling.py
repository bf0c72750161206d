"""The dimensions, moduli and limits of a case, and that case with one of them multiplied."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ...joints import Case, Isotropic, case_from_dict, case_to_dict
from ...joints.case import determinate
from ...joints.inputs.case_files.keys import KINDS
from ...joints.inputs.tables.zone_headings import zone_and_key
from ...joints.materials.strengths import STRENGTH_KEYS
from ..sweeps.grid import WIDTH
from ..sweeps.zones import following, zoned, zones_of
from .zone_scaling import is_a_limit, scaled_zone, zone_dimensions, zone_limits, zone_moduli

Place = tuple[dict[str, Any], str]
# A law's stresses and an allowable are no moduli.
_LEFT_OUT = ("law", "allowables", "load", "fracture", "steps", "material")


def _dimensions(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, list[Place]]]:
    for key, value in table.items():
        if isinstance(value, Mapping) and key not in _LEFT_OUT:
            yield from _dimensions(table[key], f"{prefix}{key}.")
        elif KINDS.get(key) == "length":
            yield prefix + key, [(table, key)]


def _of_materials(case: Case, tables: dict[str, Any]) -> Iterator[tuple[str, list[Place]]]:
    """Moduli and strengths. Poisson's ratios are held. Plies of one material change together."""
    for name, layer in case.layers.items():
        given = tables[name]["material"]
        plies = (
            zip(layer.material, given, strict=True)
            if isinstance(layer.material, tuple)
            else [(layer.material, given)]
        )
        by_material: dict[object, list[dict[str, Any]]] = {}
        for material, table in plies:
            if isinstance(material, Isotropic):
                table.pop("G", None)
                table |= {"E": material.E, "nu": material.nu}
            by_material.setdefault(material, []).append(table)
        for place, own in zip(layer.materials, by_material.values(), strict=True):
            for key in own[0]:
                if KINDS[key] == "stress":
                    yield f"{name}.{place}.{key}", [(table, key) for table in own]


def is_a_ply_strength(key: str) -> bool:
    return key.rpartition(".")[2] in STRENGTH_KEYS


def _limits(case: Case, tables: dict[str, Any]) -> dict[str, list[Place]]:
    """Each strength, toughness and ultimate strain, and an averaging length that was given."""
    holders = {"allowables": tables.get("allowables")}
    for part in ("adhesive", "upper", "lower"):
        holders |= {f"{part}.{name}": tables[part].get(name) for name in ("law", "fracture")}
    limits = {
        f"{prefix}.{key}": [(table, key)]
        for prefix, table in holders.items()
        if isinstance(table, dict)
        for key in table
        if is_a_limit(key)
    }
    return limits | {key: places for key, places in _of_materials(case, tables) if is_a_ply_strength(key)}


def _flush_height(tables: Mapping[str, Any]) -> float:
    return min(tables["upper"]["thickness"], tables["lower"]["thickness"]) + tables["adhesive"]["thickness"]


def has_flush_fillet(case: Case) -> bool:
    """Such a fillet stays flush as a thickness changes. The least step at its top would be a new, sharp corner."""
    fillet = case.adhesive.fillet
    return fillet is not None and math.isclose(fillet.height, _flush_height(case_to_dict(case)), rel_tol=1e-6)


def has_one_thickness(case: Case) -> bool:
    """Whether the adherends must stay equally thick. ``upper.thickness`` then changes both."""
    return case.joint.is_in_line or (has_flush_fillet(case) and case.upper.thickness == case.lower.thickness)


def _places(case: Case, tables: dict[str, Any]) -> dict[str, list[Place]]:
    """For each key, all the numbers in ``tables`` that change with it."""
    places = dict(_dimensions(tables))
    if has_flush_fillet(case):
        del places["adhesive.fillet.height"]
    if has_one_thickness(case):
        places["upper.thickness"] += places.pop("lower.thickness")
    if isinstance(steps := tables["joint"].get("steps"), list):
        places["joint.overlap"] += [(step, "length") for step in steps]
        places["upper.thickness"] += [(step, "thickness") for step in steps]
    return places | {key: own for key, own in _of_materials(case, tables) if not is_a_ply_strength(key)}


def scalable_keys(case: Case) -> list[str]:
    """The dimensions, and then the moduli. One that was left to a rule, as E3 = E2, follows that rule."""
    uniform = case.uniformly_bonded
    keys = list(_places(uniform, case_to_dict(uniform)))
    moduli = [key for key in keys if ".material" in key]
    return [*(key for key in keys if key not in moduli), *zone_dimensions(case), *moduli, *zone_moduli(case)]


def limit_keys(case: Case) -> list[str]:
    """Those that a failure load depends on, though an elastic stress does not."""
    uniform = case.uniformly_bonded
    return [*_limits(uniform, case_to_dict(uniform)), *zone_limits(case)]


def scaled(case: Case, key: str, factor: float) -> Case:
    """The loads per width are held, and so are the zones' lengths and places."""
    zones = zones_of(case)
    number, own = zone_and_key(key)
    if number:
        zones[number] = scaled_zone(zones[number], own, factor, case)
        return zoned(case.uniformly_bonded, zones)
    uniform = _uniform_scaled(case.uniformly_bonded, key, factor)
    return zoned(uniform, {i: following(each, case.adhesive, uniform.adhesive) for i, each in zones.items()})


def _uniform_scaled(case: Case, key: str, factor: float) -> Case:
    if key == WIDTH and case.width:
        return replace(case, width=factor * case.width)
    tables = case_to_dict(determinate(case))
    for table, name in (_places(case, tables) | _limits(case, tables))[key]:
        table[name] *= factor
    if has_flush_fillet(case):
        tables["adhesive"]["fillet"]["height"] = _flush_height(tables)
    return replace(case_from_dict(tables), width=case.width)
