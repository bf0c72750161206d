"""A case's zones as a sweep or a table changes them.

They are changed as records, and not as a file's tables, which cannot hold a function of x. They go into the joint last,
so they need to fit only the overlap that it ends with.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from ...joints import Adhesive, AdhesiveAllowables, Case, InputError, Zone
from ...joints.inputs.case_files.keys import under
from ...joints.inputs.case_files.reader import Reader
from ...joints.inputs.tables.zone_headings import zone_and_key
from ...joints.materials.elastic import Material
from ...joints.materials.zones import zone_key

#: By their numbers, from 1. One that is left out does not change the others'.
Zones = Mapping[int, Zone]


def zones_of(case: Case) -> dict[int, Zone]:
    return dict(enumerate(case.adhesive.zones or (), start=1))


def by_zone(values: Mapping[str, Any]) -> dict[int, dict[str, Any]]:
    """By each zone's number, its own keys. All the other keys are under 0."""
    found: dict[int, dict[str, Any]] = {0: {}}
    for key, value in values.items():
        number, own = zone_and_key(key)
        found.setdefault(number, {})[own] = value
    return found


def value_in(zone: Zone, key: str) -> Any:
    """What it has for a key of its own, such as "material.E"; None if it has none."""
    held: Any = zone
    for name in key.split("."):
        held = getattr(held, name, None)
    return held


def drop_spare_constant(material: dict[str, Any], varied: list[str]) -> None:
    """An isotropic material has two free constants: those ``varied``, then E before nu before G."""
    spare = [key for key in ("G", "nu", "E") if key not in varied]
    if spare and {"E", "G", "nu"} <= set(material):
        del material[spare[0]]


def _with_shared_numbers(own: Any, before: object, after: object) -> Any:
    """A zone's ``own`` law or fracture properties, with each number that was as ``before`` now as ``after``."""
    if not (is_dataclass(own) and type(own) is type(before) is type(after)):
        return own
    changes = {}
    for name in (each.name for each in fields(own)):
        old = getattr(before, name)
        new = getattr(after, name)
        if isinstance(old, float) and isinstance(new, float) and getattr(own, name) == old != new:
            changes[name] = new
    return replace(own, **changes) if changes else own  # type: ignore[type-var]


def following(zone: Zone, before: Adhesive, after: Adhesive) -> Zone:
    """A zone of the surrounding material changes with it from ``before`` to ``after``, in all that they shared."""
    if zone.material != before.material:
        return zone
    law = _with_shared_numbers(zone.law, before.law, after.law)
    fracture = _with_shared_numbers(zone.fracture, before.fracture, after.fracture)
    return replace(zone, material=after.material, law=law, fracture=fracture)


def with_values(zone: Zone, values: Mapping[str, float], reader: Reader) -> Zone:
    """Any but its material's constants."""
    changes: dict[str, Any] = {key: value for key, value in values.items() if "." not in key}
    if own := _under("law", values):
        assert not isinstance(zone.law, str)
        with under("law"):
            changes["law"] = reader.law(own, zone.law)
    if own := _under("fracture", values):
        assert not isinstance(zone.fracture, str)
        with under("fracture"):
            changes["fracture"] = reader.fracture(own, zone.fracture)
    if own := _under("allowables", values):
        with under("allowables"):
            changes["allowables"] = replace(zone.allowables or AdhesiveAllowables(), **own)
    return replace(zone, **changes)


def _under(table: str, values: Mapping[str, float]) -> dict[str, float]:
    return {key.partition(".")[2]: value for key, value in values.items() if key.startswith(f"{table}.")}


def _changed(zone: Zone, values: Mapping[str, float], before: Adhesive, case: Case) -> Zone:
    reader = Reader(case.units)
    material = zone.material
    zone = with_values(following(zone, before, case.adhesive), values, reader)
    constants = _under("material", values)
    if not constants:
        return zone
    assert isinstance(material, Material)
    table = material.given | constants
    drop_spare_constant(table, list(constants))
    if material == before.material:
        # With other constants it would no longer inherit these.
        own = case.adhesive
        zone = replace(zone, law=zone.law or own.law, fracture=zone.fracture or own.fracture)
    with under("material"):
        return replace(zone, material=reader.material(table))


def zones_at(zones: Zones, point: Mapping[str, float], before: Adhesive, case: Case) -> dict[int, Zone]:
    """With the ``point``'s values. They were in the adhesive ``before``, and are for that of this ``case``.

    A zone whose length is 0 is left out.
    """
    values = by_zone(point)
    found = {}
    for number, zone in zones.items():
        own = values.get(number, {})
        if own.get("length") != 0:
            with under(zone_key(number - 1)):
                found[number] = _changed(zone, own, before, case)
    return found


def zoned(case: Case, zones: Zones) -> Case:
    """A uniformly bonded ``case`` with these zones. An error names each by the number that it has here."""
    if not zones:
        return case
    numbers = list(zones)

    def renumbered(text: str) -> str:
        return re.sub(r"(?<=zones\[)\d+", lambda match: str(numbers[int(match[0]) - 1]), text)

    try:
        with under("adhesive"):
            adhesive = replace(case.adhesive, zones=list(zones.values()))
        return replace(case, adhesive=adhesive)
    except InputError as error:
        raise InputError(renumbered(error.key), error.value, renumbered(error.fix)) from None
