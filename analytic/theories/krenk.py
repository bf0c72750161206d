"""A crack in a theory of springs is a shorter overlap, and releases the energy of the last spring (Krenk).

G_I = max(peel, 0)^2 / (2 kn),   G_II = shear^2 / (2 kt)
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ...joints import Case, Model, NotCoveredError, Options, Profile, Solution
from ...joints.results.nominal_stress import edge_moments
from ...joints.results.release_rates import FACES_OVERLAP, TIP_CLOSES, ReleaseRates
from ...joints.springs import shear_spring
from ...joints.support.arrays import Array
from .. import scope
from ..beams.cracks import faces_cross, intact_length, uncracked_part

# Of the greatest stress: what is left of one that should be zero.
_ROUND_OFF = 1e-6


def _in_place(profile: Profile, middle: float, x: Array) -> Array:
    own = x - middle
    half = profile.half_length
    return np.where(np.abs(own) <= half * (1 + 1e-12), profile(np.clip(own, -half, half)), 0.0)


def _has_a_free_edge(shear: Profile, least: float) -> bool:
    """Whether there is shear in the bond, and none at either end."""
    at_ends = np.abs(shear(shear.half_length * np.array([-1.0, 1.0])))
    return bool(at_ends.max() < least < abs(shear.peak))


def _closure_warnings(case: Case, peel: Profile, spring: float, least: float) -> tuple[str, ...]:
    """``peel`` is that of the bond that is left. One of less than ``least`` is round-off."""
    heading = case.layout.cracks[0].heading
    end = -heading * peel.half_length
    if peel(end) < -least:
        return (TIP_CLOSES,)
    step = 1e-3 * min(case.adhesive.thickness, peel.half_length)
    slope = (peel(end) - peel(end + heading * step)) / step
    return (FACES_OVERLAP,) if faces_cross(case, peel(end) / spring, slope / spring) else ()


def _solve(theory: Model, case: Case, options: Options) -> Solution:
    shorter = theory.function(uncracked_part(case), options)
    (crack,) = case.layout.cracks
    if "peel" not in shorter.stresses:
        raise NotCoveredError("it has no peel, which Krenk's formula for a crack needs")
    middle = sum(intact_length(case)) / 2
    end = -crack.heading * shorter.case.half_overlap
    peel = shorter.peel(end)
    shear = shorter.shear(end) if "shear" in shorter.stresses else 0.0
    opening = max(peel, 0.0) ** 2 / (2 * theory.peel_spring(case))
    sliding = shear**2 / (2 * shear_spring(case))
    least = _ROUND_OFF * max(abs(profile.peak) for profile in shorter.stresses.values())
    warnings = shorter.warnings + _closure_warnings(case, shorter.peel, theory.peel_spring(case), least)
    if "shear" not in shorter.stresses or _has_a_free_edge(shorter.shear, least):
        sliding = 0.0
        warnings += ("it has no shear at the end of a bond, so Krenk's formula gives it no mode II",)
    stresses = {
        name: Profile(partial(_in_place, profile, middle), case.half_overlap)
        for name, profile in shorter.stresses.items()
    }
    # At the ends of the bond that is left, where the adherends bend most.
    details = dict(zip(("edge_moment_upper", "edge_moment_lower"), edge_moments(shorter) or (), strict=False))
    rates = ReleaseRates(opening + sliding, opening, sliding)
    return Solution(shorter.model, case, stresses, warnings=warnings, details=details, release_rates=rates)


def with_krenk(theory: Model) -> Model:
    """A theory of springs as a model of cracked joints. Its adhesive is then linear."""
    objection = scope.first_of(theory.objection, scope.cracks)
    return replace(theory, function=partial(_solve, theory), objection=objection, laws=(), takes_cracks=True)
