"""Putting a table's numbers into the case's units and axes."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...joints import Case, InputError
from ...joints.inputs.quantities import known_factor
from ...joints.inputs.tables.cells import number
from ...joints.inputs.tables.columns import Column
from ...joints.support.arrays import Array
from ...joints.support.errors import one_of

#: How far a path or a digitised axis may overshoot the overlap, as a fraction of its half length.
OVERSHOOT = 0.02
_MEAN_SHEAR = re.compile(r"(tau|τ)[ _]?(avg?e?|average|m|mean|nom(inal)?)", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Units:
    """By kind of quantity: the unit that the user has ``given``, and those ``stated`` outside the headings."""

    source: str
    case: Case
    given: Mapping[str, str]
    stated: Mapping[str, list[str]]

    def scale(self, role: str, column: Column, values: Array) -> tuple[float, str]:
        """What to multiply a column by, and in words what it is in."""
        kind = "length" if role in ("x", "y") else "stress"
        unit = self.given.get(kind) or column.unit
        stated = self.stated.get(kind, [])
        if unit:
            return self._relative(kind, unit, values) or (self._factor(role, kind, unit), unit)
        if not stated:
            return 1.0, f"{self.case.unit_system.unit(kind)} (assumed)"
        if len({round(self._factor(role, kind, each), 12) for each in stated}) > 1:
            raise InputError(
                self.source, None, f"it states both {' and '.join(stated)}; pass --units, as in mm,MPa"
            )
        return self._factor(role, kind, stated[0]), f"{stated[0]} (as the file says)"

    def _factor(self, role: str, kind: str, unit: str) -> float:
        if (factor := known_factor(unit, kind, self.case.unit_system)) is None:
            fix = f"not a unit of {kind}; correct the heading, or pass --units, as in mm,MPa"
            raise InputError(f"{self.source}, {role}", unit, fix)
        return factor

    def _relative(self, kind: str, unit: str, values: Array) -> tuple[float, str] | None:
        """As in x/L and tau/tau_avg."""
        case = self.case
        units = self.case.unit_system
        if kind == "stress" and _MEAN_SHEAR.fullmatch(unit):
            load = case.loading.transferred or case.loading.transferred_flow
            if not load:
                raise InputError(
                    self.source, unit, "this joint has no mean shear to scale by; give true stresses"
                )
            mean = abs(load) / case.joint.bond_lines / case.joint.overlap
            return mean, f"multiples of the mean shear, {mean:.6g} {units.stress}"
        if kind != "length" or unit not in ("L", "l", "2l", "c", "2c", "overlap"):
            return None
        # Authors use l for the overlap, and for half of it.
        if unit in ("L", "l") and np.ptp(values) > 1 + OVERSHOOT:
            unit = "c"
        elif unit == "l" and case.loading.is_symmetric:
            raise InputError(
                self.source, "x/l", "l could be the overlap or half of it; pass --units 2c, or --units c,"
            )
        if unit == "c":
            return case.half_overlap, f"multiples of half the overlap, {case.half_overlap:.6g} {units.length}"
        return case.joint.overlap, f"multiples of the overlap, {case.joint.overlap:.6g} {units.length}"


def middle_of(source: str, x: Array, origin: str | float | None, case: Case) -> tuple[float, str]:
    """The table's x at the middle of the overlap, and the same in words."""
    half = case.half_overlap
    low = float(x.min())
    high = float(x.max())
    named = {"middle": 0.0, "left": half, "right": -half}
    span = f"its x runs from {low:.6g} to {high:.6g} {case.unit_system.length}, and the overlap is {2 * half:g} long"

    def fits(middle: float) -> bool:
        return max(middle - low, high - middle) <= half * (1 + OVERSHOOT)

    if origin is not None:
        middle = number(origin, ".")
        if middle is None:
            middle = named[one_of("--origin", re.sub("cent(re|er)", "middle", str(origin).lower()), named)]
        if not fits(middle):
            raise InputError(
                "--origin", origin, f"{span}, so some points lie outside it; check the origin and --units"
            )
    elif len(fitting := [each for each in named.values() if fits(each)]) == 1 and high - low > 0.1 * half:
        (middle,) = fitting
    elif case.loading.is_symmetric and 0.0 in fitting and high - low > 0.1 * half:
        # A symmetric joint is modelled from its middle.
        middle = 0.0
    elif abs((high - low) / (2 * half) - 1) < OVERSHOOT:
        middle = (low + high) / 2
    else:
        fix = f"{span}, so its origin is unclear; pass --origin middle, left or right, and check --units"
        raise InputError(source, None, fix)
    place = {0.0: "the middle of the overlap", half: "its left end", -half: "its right end"}
    if middle in place:
        return middle, f"x = 0 is {place[middle]}"
    return middle, f"the middle of the overlap is at x = {middle:.6g}"
