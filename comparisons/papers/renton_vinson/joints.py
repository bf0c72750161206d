"""The joints of Renton and Vinson's report, and our reading of what it leaves open."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from statistics import mean

from ....joints import Adherend, Adhesive, Case, Load, Orthotropic, SingleLap, builtin_material
from ..printed_data import printed_rows

_LAYUP = "[theta/0/-theta/0/-theta/0/theta]"
_WHOLE_LENGTH = 2 * 4.21 + 0.31
_GLASS = builtin_material("glass-epoxy", "in-lbf")

READING = (
    "Chapter III gives the adhesive's effective moduli as 4.5e6 and 7.0e6 psi. We read them as per inch of "
    "thickness, the springs of eqs (2.148) and (2.149): as true moduli they would exceed the glass's own, and "
    "the report measures 1,500 to 20,000 psi. The continuum needs a thickness, so we assume 0.004 in, and an "
    "adhesive with those moduli and no Poisson effect. Also assumed: pinned ends, as the report's equations have "
    f"them; seven plies {_LAYUP}; Table 4-3's constants where Chapter III gives none; and the values through "
    "which each parameter is varied, since our copy lacks the figures. Our plies have their plate modulus, "
    "4 to 7% under the three-dimensional Q11 that the report uses."
)


def spring_adhesive(thickness: float, shear_modulus: float, peel_modulus: float) -> Adhesive:
    """A continuum that is exactly the report's two springs."""
    moduli = {"E1": peel_modulus, "E2": peel_modulus, "G12": shear_modulus, "G23": shear_modulus}
    return Adhesive(thickness, Orthotropic(**moduli, nu12=0.0, nu23=0.0))


def _coupon(adherend: Adherend, adhesive: Adhesive, overlap: float, load: float) -> Case:
    joint = SingleLap(overlap, (_WHOLE_LENGTH - overlap) / 2, "pinned")
    return Case(joint, adherend, adherend, adhesive, Load(load), "in-lbf", "Renton and Vinson's single lap")


@dataclass(frozen=True)
class Baseline:
    """Figure 3-1."""

    load: float = 1000
    shear_modulus: float = 4.5e6
    tension_modulus: float = 7.0e6
    thickness: float = 0.063
    ply_angle: float = 0
    overlap: float = 0.31
    Q11: float = 6.8e6
    Q55: float = 1.0e6

    def case(self) -> Case:
        assert isinstance(_GLASS, Orthotropic)
        # The fibre modulus whose plate modulus is Q11.
        fibre = (self.Q11 + math.sqrt(self.Q11**2 - 4 * self.Q11 * _GLASS.nu12**2 * _GLASS.E2)) / 2
        adherend = Adherend(self.thickness, replace(_GLASS, E1=fibre, G13=self.Q55), _LAYUP, self.ply_angle)
        adhesive = spring_adhesive(0.004, 0.004 * self.shear_modulus, 0.004 * self.tension_modulus)
        return _coupon(adherend, adhesive, self.overlap, self.load)


def nearest_tests(
    table: str, overlap: float, thickness: float, layup: str | None = None
) -> list[dict[str, str]]:
    """The group of test pieces of this overlap (short or long) and layup whose adhesive is nearest in thickness."""
    groups: dict[str, list[dict[str, str]]] = {}
    for row in printed_rows(f"renton_vinson_{table}_tests"):
        if (float(row["overlap"]) < 0.45) == (overlap < 0.45) and row.get("layup") == layup:
            groups.setdefault(row["specimen"].partition("-")[0], []).append(row)
    return min(
        groups.values(), key=lambda rows: abs(mean(float(row["thickness"]) for row in rows) - thickness)
    )


def specimen(layup: str, overlap: float, thickness: float, load: float) -> Case:
    """A fatigue specimen. Its springs are the mean modulus over thickness of the nearest tests, unfitted."""
    shear, peel = (
        thickness * mean(float(row[key]) / float(row["thickness"]) for row in rows)
        for key, rows in (
            ("G", nearest_tests("shear", overlap, thickness, layup)),
            ("E", nearest_tests("butt", overlap, thickness)),
        )
    )
    adherend = Adherend(0.063, _GLASS, _LAYUP, 0 if layup == "0" else 45)
    return _coupon(adherend, spring_adhesive(thickness, shear, peel), overlap, load)
