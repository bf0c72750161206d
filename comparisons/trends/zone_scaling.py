"""The dimensions, moduli and limits of a case's zones, and a zone with one of them multiplied."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...joints import Case, Graded, Isotropic, Orthotropic, Zone
from ...joints.inputs.case_files.keys import KINDS
from ...joints.inputs.case_files.reader import Reader
from ...joints.inputs.case_files.tables import zone_keys
from ...joints.materials.strengths import STRENGTH_KEYS
from ...joints.materials.zones import zone_key
from ..sweeps.zones import value_in, with_values

# It stretches a table or a function of x about the middle of the overlap.
_X = "material.x"


def _zones(case: Case) -> Iterator[tuple[str, Zone]]:
    return ((zone_key(index), zone) for index, zone in enumerate(case.adhesive.zones or ()))


def zone_dimensions(case: Case) -> Iterator[str]:
    """A place that is a word, or zero, has no logarithm."""
    for prefix, zone in _zones(case):
        yield f"{prefix}.length"
        if isinstance(zone.at, float) and zone.at:
            yield f"{prefix}.at"
        if isinstance(zone.material, Graded):
            yield f"{prefix}.{_X}"


def zone_moduli(case: Case) -> Iterator[str]:
    """A zone of the surrounding material changes with that."""
    for prefix, zone in _zones(case):
        if zone.is_void or zone.material == case.adhesive.material:
            continue
        given = zone.material.given if isinstance(zone.material, Orthotropic) else ["E"]
        moduli = [key for key in given if KINDS[key] == "stress" and key not in STRENGTH_KEYS]
        yield from (f"{prefix}.material.{key}" for key in moduli)


def is_a_limit(key: str) -> bool:
    return key in ("ultimate_strain", "averaging_length") or KINDS.get(key) in (
        "stress",
        "energy release rate",
    )


def zone_limits(case: Case) -> Iterator[str]:
    for prefix, zone in _zones(case):
        for key in zone_keys(zone):
            table, _, last = key.rpartition(".")
            if table != "material" and is_a_limit(last) and value_in(zone, key) is not None:
                yield f"{prefix}.{key}"


def _times(factor: float, function: Callable[[Any], Any], x: Any) -> Any:
    return factor * np.asarray(function(x))


def _stretched(factor: float, function: Callable[[Any], Any], x: Any) -> Any:
    return function(x / factor)


def _scaled_grading(material: Graded, key: str, factor: float) -> Graded:
    changes: dict[str, Any] = {}
    for name, given in vars(material).items():
        if key == _X and callable(given):
            changes[name] = partial(_stretched, factor, given)
        elif given is not None and name in (("x",) if key == _X else ("E", "G")):
            changes[name] = (
                partial(_times, factor, given) if callable(given) else np.multiply(factor, given).tolist()
            )
    return replace(material, **changes)


def scaled_zone(zone: Zone, key: str, factor: float, case: Case) -> Zone:
    """``key`` is its own, as "material.E". Poisson's ratios are held."""
    table, _, last = key.rpartition(".")
    reader = Reader(case.units)
    material = zone.material
    if table != "material":
        return with_values(zone, {key: factor * value_in(zone, key)}, reader)
    if isinstance(material, Graded):
        return replace(zone, material=_scaled_grading(material, key, factor))
    assert isinstance(material, Isotropic | Orthotropic)
    constants = material.given | {last: factor * getattr(material, last)}
    if isinstance(material, Isotropic):
        constants.pop("G", None)
        constants["nu"] = material.nu
    return replace(zone, material=reader.material(constants))
