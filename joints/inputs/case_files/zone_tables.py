"""The adhesive's zones, from their tables in a case file."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from ...loading.allowables import Allowables
from ...materials.graded import Graded
from ...materials.parts import Adhesive
from ...materials.zones import VOID, Zone
from ...support.errors import InputError, by_plain_name, plain_name
from ..quantities import quantity
from .keys import KINDS, field_names, proper_keys, required_names, under
from .reader import Named, Reader, numbered

_EXAMPLE = '[{ at = "ends", length = 4, material = "void" }]'


def adhesive_with_zones(reader: Reader, table: Any) -> Adhesive:
    adhesive = reader.adhesive(table)
    given = by_plain_name(table).get("zones", [])
    with under("zones"):
        if not isinstance(given, list | tuple):
            raise InputError("", given, f"give a list of tables, even of one, as in {_EXAMPLE}")
        zones = numbered(partial(read_zone, reader, by_plain_name(table)), list(given))
    return replace(adhesive, zones=zones) if zones else adhesive


def with_material_allowables(reader: Reader, adhesive: Any, given: Allowables | None) -> Allowables | None:
    """Those that the adhesive's material brings by name fill what ``[allowables]`` lacks; None if it brings none."""
    brought = reader.allowables_of(by_plain_name(adhesive)["material"], {})
    if brought is None:
        return None
    own = Allowables() if given is None else given
    return replace(own, **{key: getattr(own, key) or value for key, value in asdict(brought).items()})


def read_zone(reader: Reader, surrounding: Mapping[str, Any], table: object) -> Zone:
    """``surrounding`` is the table of the adhesive around it."""
    found = proper_keys(table, field_names(Zone), required_names(Zone))
    is_a_word = isinstance(found["at"], str) and not re.search(r"\d", found["at"])
    for key in found.keys() & {"length", "grading", *(() if is_a_word else ("at",))}:
        found[key] = quantity(key, found[key], KINDS[key], reader.system)
    given = found["material"]
    if isinstance(given, str) and plain_name(given) == VOID:
        return Zone(**found)
    if isinstance(given, Mapping) and "x" in by_plain_name(given):
        with under("material"):
            found["material"] = _table_of_x(reader, given)
        return Zone(**found | _own_properties(reader, found, None))
    with under("material"):
        named = _material(reader, given)
    if are_written_alike(given, surrounding["material"]):
        named = _to_amend(reader, named, surrounding, found)
    found["material"] = named.material
    return Zone(**found | _own_properties(reader, found, named))


def _spelled_plainly(material: object) -> object:
    if isinstance(material, Mapping):
        return {key: _spelled_plainly(value) for key, value in by_plain_name(material).items()}
    return plain_name(material) if isinstance(material, str) else material


def are_written_alike(material: object, other: object) -> bool:
    """Two names may share their constants and differ in all that they bring, so those are not compared."""
    return _spelled_plainly(material) == _spelled_plainly(other)


def _to_amend(reader: Reader, named: Named, surrounding: Mapping[str, Any], zone: Mapping[str, Any]) -> Named:
    """A zone of the surrounding adhesive starts from what the case gives that, which may be less than its name brings.

    Whatever the ``zone`` does not change is left out, so that it follows the case.
    """
    material = surrounding["material"]
    law = (reader.law_of(material, surrounding) or named.law) if "law" in zone else None
    fracture = (reader.fracture_of(material, surrounding) or named.fracture) if "fracture" in zone else None
    return Named(named.material, law, fracture)


def _material(reader: Reader, given: object) -> Named:
    if isinstance(given, Mapping):
        return reader.definition(dict(given))
    if not isinstance(given, str):
        raise InputError(
            "", given, 'give a table such as { E = 500, nu = 0.38 }, the name of a material, or "void"'
        )
    try:
        return reader.named(given)
    except InputError as error:
        raise InputError("", given, f'{error.fix}; or "void"') from None


def _own_properties(reader: Reader, found: Mapping[str, Any], named: Named | None) -> dict[str, Any]:
    """What its material brings, as the zone's own table changes it."""
    law, fracture, allowables = named[1:] if named else (None, None, None)
    own: dict[str, Any] = {"law": law, "fracture": fracture, "allowables": allowables}
    if "law" in found:
        with under("law"):
            own["law"] = reader.law(found["law"], law) or "none"
    if "fracture" in found:
        with under("fracture"):
            own["fracture"] = reader.fracture(found["fracture"], fracture) or "none"
    if changed := reader.allowables_of(None, found):
        given = {key: value for key, value in asdict(changed).items() if value}
        own["allowables"] = replace(allowables or changed, **given)
    return own


def _table_of_x(reader: Reader, table: Mapping[str, Any]) -> Graded:
    found = proper_keys(table, field_names(Graded), ["x"])
    for key, value in found.items():
        convert = partial(quantity, key, kind=KINDS.get(key, "length"), system=reader.system)
        found[key] = list(map(convert, value)) if isinstance(value, list | tuple) else convert(value)
    return Graded(**found)
