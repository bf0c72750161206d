"""The points of a sweep, and the case at each."""

from __future__ import annotations

import copy
import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...joints import Case, case_from_dict, case_to_dict
from ...joints.case import determinate, thinner
from ...joints.inputs.case_files.keys import KINDS
from ...joints.inputs.case_files.tables import numeric_keys
from ...joints.inputs.tables.zone_headings import is_a_position, zone_and_key
from ...joints.materials.parts import has_theta
from ...joints.support.errors import positive
from .zones import by_zone, drop_spare_constant, zoned, zones_at, zones_of

WIDTH = "joint.width"
NAMED = {"overlap_ratio": "number", "ply_angle": "angle", WIDTH: "length"}
NO_THETA = 'no layup holds theta; write one such as "[theta/0/-theta/0]s"'
# Keys that would undo each other.
_RIVALS = [("overlap_ratio", "joint.overlap")] + [
    pair
    for part in ("upper", "lower")
    for pair in ((f"{part}.thickness", f"{part}.ply_thickness"), ("ply_angle", f"{part}.ply_angle"))
]


def rivals_among(keys: Collection[str]) -> list[tuple[str, str]]:
    return [(one, other) for one, other in _RIVALS if one in keys and other in keys]


def kind_of(key: str) -> str:
    return NAMED.get(key) or KINDS.get(key.rpartition(".")[2], "number")


def kinds_of_keys(case: Case) -> dict[str, str]:
    """Each key that ``case_at`` takes, with its kind of quantity. The case's own "width" is the joint's."""
    return {key: kind_of(key) for key in (*NAMED, *numeric_keys(case)) if key != "width"}


_WORDS = {
    "overlap_ratio": "overlap / thickness, l/t",
    "free_length": "arm length",
    "steps": "number of steps",
    "upper": "upper adherend",
    "lower": "lower adherend",
    "E": "Young's modulus",
    "G": "shear modulus",
    "nu": "Poisson's ratio",
    "shear": "shear force",
    "axial": "axial force",
    "in_plane_shear": "in-plane shear",
    **dict.fromkeys(("joint", "load", "material", "law"), ""),
}


def in_words(key: str) -> str:
    """As "adhesive Young's modulus" for adhesive.material.E."""
    number, own = zone_and_key(key)
    if is_a_position(key):
        return f"x of the centre of zone {number}"
    if number:
        return f"zone {number} {in_words(own)}"
    parts = re.sub(r"material\[(\d+)\]", r"ply \1", key).split(".")
    return " ".join(filter(None, (_WORDS.get(part, part.replace("_", " ")) for part in parts)))


class Point(NamedTuple):
    place: int
    values: dict[str, float]
    #: Whether it is the case without its zones, on the grid of the other keys.
    is_uniform_bond: bool = False


@dataclass(frozen=True)
class Grid:
    """Every combination of ``values``; the last key changes fastest."""

    values: Mapping[str, tuple[float, ...]]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.values.values()))

    def __len__(self) -> int:
        return math.prod(self.shape)

    def point(self, place: int) -> Point:
        along = zip(self.values.items(), np.unravel_index(place, self.shape), strict=True)
        return Point(place, {key: values[i] for (key, values), i in along})

    @cached_property
    def without_zones(self) -> Grid:
        """That of the uniform bonds: points that differ only in their zones share one."""
        return Grid(by_zone(self.values)[0])

    def place_without_zones(self, place: int) -> int:
        """Where that point's uniform bond is, in ``without_zones``."""
        found = 0
        for (key, values), i in zip(self.values.items(), np.unravel_index(place, self.shape), strict=True):
            if key in self.without_zones.values:
                found = found * len(values) + int(i)
        return found


def has_ply_angle(case: Case) -> bool:
    return any(has_theta(part.layup) for part in case.adherends.values())


def with_theta_filled(tables: Mapping[str, Any]) -> dict[str, Any]:
    """A case file's tables with some ``ply_angle`` beside each layup that needs one, for a sweep to replace."""
    filled = copy.deepcopy(dict(tables))
    for table in filled.values():
        needs_angle = isinstance(table, dict) and any(map(has_theta, table.values()))
        if needs_angle and not any("angle" in key.lower() for key in table):
            table["ply_angle"] = 0.0
    return filled


def _tables_at(case: Case, tables: dict[str, Any], path: list[str]) -> list[dict[str, Any]]:
    """The table at a dotted key; for one ply's material, that of every ply which shares it."""
    if len(path) == 2 and path[1].startswith("material["):
        layer = case.layers[path[0]]
        assert isinstance(layer.material, tuple)
        plies = zip(layer.material, tables[path[0]]["material"], strict=True)
        return [table for material, table in plies if material == layer.materials[path[1]]]
    for name in path:
        tables = tables.setdefault(name, {})
    return [tables]


def _kept_in_equilibrium(case: Case, keys: Collection[str]) -> Case:
    """Loads that balance at one size do not at another, so one end follows; unless its own loads are being set."""
    residual = case.loading.residual
    is_set = residual and any(key.startswith(f"load.{residual.end}.") for key in keys)
    return case if is_set else determinate(case)


def case_at(case: Case, point: Mapping[str, float]) -> Case:
    uniform = _uniform_case_at(case.uniformly_bonded, by_zone(point)[0])
    return zoned(uniform, zones_at(zones_of(case), point, case.adhesive, uniform))


def _uniform_case_at(case: Case, point: Mapping[str, float]) -> Case:
    tables = case_to_dict(_kept_in_equilibrium(case, point))
    width = positive(WIDTH, point[WIDTH]) if WIDTH in point else case.width
    for key, value in point.items():
        if key == "ply_angle":
            for name, part in case.adherends.items():
                tables[name] |= {"ply_angle": value} if has_theta(part.layup) else {}
        elif key not in NAMED:
            *path, last = key.split(".")
            for table in _tables_at(case, tables, path):
                table[last] = value
                if last == "ply_thickness":
                    del table["thickness"]
    for name, layer in case.layers.items():
        for place in layer.materials:
            varied = [key.rpartition(".")[2] for key in point if key.startswith(f"{name}.{place}.")]
            for material in _tables_at(case, tables, [name, place]):
                drop_spare_constant(material, varied)
    if "overlap_ratio" in point:
        # A joint with room for any taper tells the thicknesses.
        roomy = {"type": "single-lap", "overlap": 1e15, "free_length": 1e15, "supports": "balanced"}
        plain = {key: table for key, table in tables.items() if key != "crack"}
        plain |= {"joint": roomy, "load": {"tension": 1.0}}
        plain["adhesive"] = {key: value for key, value in tables["adhesive"].items() if key != "fillet"}
        thinnest = thinner(case_from_dict(plain))
        tables["joint"]["overlap"] = positive("overlap_ratio", point["overlap_ratio"]) * thinnest
    # The loads are per width already, and stay so.
    return with_materials_of(case, replace(case_from_dict(tables), width=width))


def value_at(case: Case, key: str) -> float | None:
    """What ``case`` has for a key that ``case_at`` takes; None if it has no such number."""
    if key == "overlap_ratio":
        return case.joint.overlap / thinner(case)
    if key == WIDTH:
        return case.width
    if key == "allowables.averaging_length":
        return case.ply_checks.averaging_length or None
    if key == "ply_angle":
        return next((part.ply_angle for part in case.adherends.values() if has_theta(part.layup)), None)
    held: Any = case
    for name in key.split("."):
        if name == "ply_thickness":
            return held.thickness / len(held.angles)
        held = getattr(held, "materials", {}).get(name) or getattr(held, name, None)
    return held if isinstance(held, int | float) else None


def with_materials_of(original: Case, rebuilt: Case) -> Case:
    """A material or law that has not changed keeps its source, which a case's tables do not hold."""
    kept: dict[str, Any] = {}
    for name, layer in rebuilt.layers.items():
        before = {key: getattr(original.layers[name], key) for key in ("material", "law")}
        if same := {key: value for key, value in before.items() if value == getattr(layer, key)}:
            kept[name] = replace(layer, **same)
    return replace(rebuilt, **kept)
