"""Tsai, Oplinger and Morton's shear lag (1998): Volkersen's, with adherends that shear.

Each adherend's shear stress falls evenly from the bond to its far face, or to the middle of an inner one. That puts
a spring of flexibility t/(3G) in series with the adhesive's h/G. The rule is that of the program SIMBBAAT; the paper
was not consulted. Summing it ply by ply is ours.
"""

from __future__ import annotations

from ...joints import Adherend, Case, Model, Options, Solution
from ...joints.materials.laminate import transverse_shear_modulus
from ...joints.springs import shear_spring
from .. import scope
from ..beams.shear_lag import bars_in_tension


def _flexibility(part: Adherend, depth: float) -> float:
    """The integral of (1 - y/depth)^2/G from the bond to that depth."""

    def rest(y: float) -> float:
        return depth / 3 * max(1 - y / depth, 0) ** 3

    return sum(
        (rest(ply.near) - rest(ply.far)) / transverse_shear_modulus(ply.stiffness) for ply in part.plies
    )


def _solve(case: Case, options: Options) -> Solution:
    upper = _flexibility(case.upper, case.upper.thickness)
    lower = _flexibility(case.lower, case.lower.thickness / case.joint.bond_lines)
    spring = 1 / (1 / shear_spring(case) + upper + lower)
    return Solution("tsai", case, {"shear": bars_in_tension(case, spring, options.textbook).elastic()})


tsai = Model(
    "tsai",
    _solve,
    (
        "adherends stretch and shear, but do not bend, so the joint does not rotate",
        "the adhesive is a shear spring: there is no peel, and no free edge",
    ),
    scope.bars,
    reads=("textbook",),
    citation="Tsai, Oplinger and Morton (1998), at second hand from the program SIMBBAAT (mluyat).",
)
