"""The soft ends and the void. Each is the case's own zone of that kind if it has one, and is otherwise added."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from copy import deepcopy
from typing import Any

from ..joints import Case, InputError, Isotropic, Zone
from ..joints.materials.zones import VOID

Tables = dict[str, Any]

#: The controls' values wait under this key of a case's tables, until every other change has been written.
ASKED = "asked of the zones"
# Until it is moved, the soft ends' modulus is the adhesive's over this.
_SOFTENING = 10
# Of the overlap: what is left of a zone beside another is dropped if it is shorter.
_SLIVER = 1e-5


def _soft_ends(case: Case) -> Zone | None:
    zones = case.adhesive.zones or ()
    return next((each for each in zones if each.at == "ends" and isinstance(each.material, Isotropic)), None)


def _void(case: Case) -> Zone | None:
    return next((each for each in case.adhesive.zones or () if each.is_void and each.at != "ends"), None)


def _spans(at: str | float, length: float, half: float) -> list[tuple[float, float]]:
    left = (-half, length - half)
    right = (half - length, half)
    if at in ("left", "right", "ends"):
        return {"left": [left], "right": [right], "ends": [left, right]}[str(at)]
    centre = 0.0 if at == "middle" else float(at)
    return [(centre - length / 2, centre + length / 2)]


def _centre(at: str | float, length: float, half: float) -> float:
    return float(f"{sum(_spans(at, length, half)[0]) / 2:.12g}")


def soft_length(case: Case) -> float:
    return zone.length if (zone := _soft_ends(case)) else 0.0


def soft_modulus(case: Case) -> float:
    if (zone := _soft_ends(case)) and isinstance(zone.material, Isotropic):
        return zone.material.E
    material = case.adhesive.material
    return float(f"{(material.E if isinstance(material, Isotropic) else material.E1) / _SOFTENING:.2g}")


def soft_grading(case: Case) -> float:
    return (zone.grading or 0.0) if (zone := _soft_ends(case)) else 0.0


def void_length(case: Case) -> float:
    return zone.length if (zone := _void(case)) else 0.0


def void_place(case: Case) -> float:
    return _centre(zone.at, zone.length, case.half_overlap) if (zone := _void(case)) else 0.0


def within_the_bond(place: float, length: float, overlap: float) -> float:
    """The nearest place for a void's centre at which all of it is on the bond."""
    furthest = max(0.0, float(f"{(overlap - length) / 2:.12g}"))
    return min(max(place, -furthest), furthest) + 0.0


def stretch_zones(tables: Tables, factor: float) -> None:
    """With the overlap."""
    for zone in tables["adhesive"].get("zones", ()):
        zone["length"] *= factor
        if not isinstance(zone["at"], str):
            zone["at"] *= factor
        if "x" in zone["material"]:
            zone["material"]["x"] = [factor * each for each in zone["material"]["x"]]


def _soft_table(own: Tables | None, asked: Mapping[str, float], tables: Tables, base: Case) -> Tables:
    """New soft ends are linear, and have the adhesive's Poisson's ratio and expansion."""
    if own is None:
        around = tables["adhesive"]["material"]
        nu = around.get("nu", getattr(base.adhesive.material, "nu", around.get("nu12")))
        material = {"E": soft_modulus(base), "nu": nu} | {k: v for k, v in around.items() if k == "expansion"}
        own = {"at": "ends", "length": 0.0, "material": material}
    scale = asked.get("soft_modulus", soft_modulus(base)) / soft_modulus(base)
    own["material"] |= {key: scale * value for key, value in own["material"].items() if key in ("E", "G")}
    own["length"] = asked.get("soft_length", own["length"])
    if grading := asked.get("soft_grading", own.pop("grading", 0)):
        own["grading"] = grading
    return own


def _void_table(own: Tables | None, asked: Mapping[str, float], half: float) -> Tables:
    own = own or {"at": 0.0, "length": 0.0, "material": VOID}
    own["length"] = asked.get("void_length", own["length"])
    own["at"] = asked.get("void_place", own["at"])
    if not isinstance(own["at"], str):
        own["at"] = within_the_bond(own["at"], own["length"], 2 * half)
    return own


def _check(asked: Mapping[str, float], half: float) -> None:
    """In the controls' own names."""
    if not 0 <= asked.get("soft_length", 0) <= half * (1 + 1e-9):
        raise InputError(
            "soft_length", asked["soft_length"], f"give 0 for none, or up to half the overlap, {half:g}"
        )
    if not 0 <= asked.get("void_length", 0) < 2 * half:
        raise InputError(
            "void_length", asked["void_length"], f"give 0 for none, or less than the overlap, {2 * half:g}"
        )
    if asked.get("soft_modulus", 1) <= 0:
        raise InputError("soft_modulus", asked["soft_modulus"], "give a modulus above zero")
    if asked.get("soft_grading", 0) < 0:
        raise InputError(
            "soft_grading", asked["soft_grading"], "give 0 for none, 1 for a straight line, or more"
        )


def _beside(zone: Tables, new: Tables, name: str, half: float) -> Iterator[Tables]:
    """What is left of a ``zone`` where a ``new`` one, of the control of this ``name``, takes its place."""
    whole = _spans(zone["at"], zone["length"], half)
    left = whole
    for start, stop in _spans(new["at"], new["length"], half):
        left = [each for low, high in left for each in ((low, min(high, start)), (max(low, stop), high))]
        left = [(low, high) for low, high in left if high - low > _SLIVER * 2 * half]
    if left == whole:
        yield zone
        return
    if zone.get("grading"):
        places = " and ".join(f"from x = {low:g} to {high:g}" for low, high in whole)
        fix = f"it would cut a graded zone, which lies {places}; keep clear of that, or take its grading to 0"
        raise InputError(name, new["length"], fix)
    for low, high in left:
        yield deepcopy(zone) | {"at": (low + high) / 2, "length": high - low}


def place_zones(tables: Tables, base: Case) -> None:
    """Write what was asked. The soft ends take the place of the case's other adhesives, and the void that of any."""
    asked = tables.pop(ASKED, None)
    if not asked:
        return
    half = tables["joint"]["overlap"] / 2
    _check(asked, half)
    own = dict(zip(map(id, base.adhesive.zones or ()), tables["adhesive"].get("zones", ()), strict=True))
    order = {id(table): place for place, table in enumerate(own.values())}
    soft = _soft_table(own.pop(id(_soft_ends(base)), None), asked, tables, base)
    void = _void_table(own.pop(id(_void(base)), None), asked, half)
    voids = [each for each in own.values() if each["material"] == VOID]
    zones = [each for each in own.values() if each["material"] != VOID]
    for name, new in (
        ("soft_length", soft),
        *(("soft_length", each) for each in voids),
        ("void_length", void),
    ):
        if new["length"]:
            zones = [*(part for each in zones for part in _beside(each, new, name, half)), new]
    tables["adhesive"]["zones"] = sorted(zones, key=lambda each: order.get(id(each), len(order)))
