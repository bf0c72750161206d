"""For each kind of joint, a case on which it makes sense. All have expansions, so any temperature can be tried."""

from __future__ import annotations

import functools
from typing import Any

from ..joints import Case, case_from_dict
from ..joints.geometry.catalogue import JOINT_TYPES
from ..joints.geometry.specimens import Specimen
from ..joints.inputs.case_files.keys import KINDS, field_names
from ..joints.support.units import UNIT_SYSTEMS


def _tables(
    title: str,
    lengths: tuple[float, ...],
    thicknesses: tuple[float, float],
    load: float,
    crack: float | None = None,
    **joint: object,
) -> dict[str, Any]:
    """In mm and N/mm. ``lengths`` are the overlap and, but for a specimen, each arm."""
    sizes = dict(zip(("overlap", "free_length"), (f"{each} mm" for each in lengths), strict=False))
    upper, lower = ({"material": "aluminium-2024", "thickness": f"{each} mm"} for each in thicknesses)
    return {
        "title": title,
        "joint": sizes | joint,
        "upper": upper,
        "lower": lower,
        "adhesive": {"thickness": "0.2 mm", "material": {"E": "2000 MPa", "nu": 0.35}},
        "load": {"tension" if len(lengths) == 2 else "force": f"{load} N/mm"},
        **({"crack": {"length": f"{crack} mm"}} if crack else {}),
    }


_REBATE = {"length": "16 mm", "depth": "0.8 mm"}
_CUT = {
    "lower_left": {"axial": "120 N/mm", "shear": "1.5 N/mm", "moment": "-20 N*mm/mm"},
    "lower_right": {"axial": "200 N/mm", "shear": "-0.5 N/mm", "moment": "45 N*mm/mm"},
}
_STARTS = {
    "single-lap": _tables("Lap-shear coupon", (12.5, 62.5), (1.6, 1.6), 80, supports="pinned"),
    "stiffened-plate": _tables("Plate with a stiffener", (25, 20), (0.8, 2.4), 300),
    "double-lap": _tables("Double lap", (25, 15), (1.6, 3.2), 400),
    "double-strap": _tables("Double strap", (25, 20), (1.6, 3.2), 400),
    "single-strap": _tables("Single strap", (40, 100), (1.6, 1.6), 80, supports="pinned", gap="1 mm"),
    "tension-tee": _tables("Tension tee", (30, 15), (2, 3.2), 10),
    "cracked-lap-shear": _tables("Cracked-lap-shear specimen", (100, 50), (3.2, 3.2), 400, 25),
    "scarf": _tables("Scarf", (30, 20), (3, 3), 300, supports="balanced"),
    "stepped-lap": _tables("Stepped lap", (30, 20), (3, 3), 300, supports="balanced", steps=3),
    "flush-splice": _tables(
        "Flush splice", (32, 80), (1.6, 1.6), 100, supports="pinned", gap="1 mm", rebate=_REBATE
    ),
    "general": _tables("Flange on a skin", (20, 25), (1.5, 2.5), 0) | {"load": _CUT},
    "dcb": _tables("Double cantilever beam", (140,), (4, 4), 5, 40),
    "enf": _tables("End-notched flexure specimen", (140,), (4, 4), 50, 35),
}
KINDS_OF_JOINT = tuple(_STARTS | JOINT_TYPES)


def _default_tables(kind: str) -> dict[str, Any]:
    """For a kind that has no case above. One with further keys that it needs must be given one."""
    joint = JOINT_TYPES[kind]
    tables = _STARTS["dcb" if issubclass(joint, Specimen) else "stiffened-plate"]
    supports = {"supports": "balanced"} if "supports" in field_names(joint) else {}
    load = {joint.loads[0]: f"5 {UNIT_SYSTEMS['mm-N'].unit(KINDS[joint.loads[0]])}"}
    return tables | {"title": kind, "joint": tables["joint"] | supports, "load": load}


@functools.cache
def starting_case(kind: str, units: str) -> Case:
    tables = _STARTS.get(kind) or _default_tables(kind)
    return case_from_dict(tables | {"joint": tables["joint"] | {"type": kind}, "units": units})
