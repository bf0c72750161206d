"""Renton and Vinson's design methods, Chapters IV and V.

The ultimate and fatigue methods are fits to their tests of EA951 film between 0.063 in glass-epoxy adherends.
"""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass

import numpy as np

from ....analytic import renton_vinson
from ....joints import InputError, Isotropic
from ....joints.case import thinner
from ....joints.inputs.case_files.finding import CaseLike, as_case
from ....joints.inputs.quantities import conversion_factor, quantity
from ....joints.support.errors import finite, one_of, positive
from ....joints.support.units import UNIT_SYSTEMS
from ..printed_data import column, numbers, printed_rows

LAYUPS = ("0", "angle-ply")
RUNOUT_CYCLES = 4e6
_FIT = "this is a fit to Renton and Vinson's own tests (EA951 film on glass-epoxy), not a prediction"


def measured_modulus(load: float, area: float, deflection: float, thickness: float) -> float:
    """Eqs (4-4) and (4.5): stress over strain in a thick-adherend shear test, or in a butt joint.

    It is (``load``/``area``)/(``deflection``/``thickness``) of the adhesive, in any consistent units.
    """
    sizes = {"load": load, "area": area, "deflection": deflection, "thickness": thickness}
    load, area, deflection, thickness = (positive(*each) for each in sizes.items())
    return (load / area) / (deflection / thickness)


def adhesive_constants(butt_modulus: float, G: float, adherend_E: float, adherend_nu: float) -> Isotropic:
    """Eqs (4.7) and (4.8): the true E and nu, once the adherends' restraint in a butt joint is taken out.

    ``butt_modulus`` is measured in a butt joint and ``G`` in shear. ``adherend_E`` and ``adherend_nu`` are the butt
    joint's adherends'. All moduli are in one unit.
    """
    E = positive("butt_modulus", butt_modulus)
    G = positive("G", G)
    restraint = G - E + 2 * G * finite("adherend_nu", adherend_nu) * E / positive("adherend_E", adherend_E)
    if restraint >= 0 or not -1 < (nu := (2 * G - E) / (2 * restraint)) < 0.5:
        raise InputError(
            "butt_modulus", butt_modulus, f"with G = {G:g} it implies no stable material; check both tests"
        )
    return Isotropic(G=G, nu=nu)


def beta_fit(layup: str) -> tuple[float, float]:
    """Slope and intercept of beta against overlap in inches; beta = tau_avg/F_su, as (5-4) is printed inverted."""
    layup = one_of("layup", layup, LAYUPS)
    rows = [row for row in printed_rows("renton_vinson_ultimate_tests") if row["layup"] == layup]
    overlap, width, load, strength = np.transpose(
        [numbers(row, "overlap", "width", "load", "F_su") for row in rows]
    )
    slope, intercept = np.polyfit(overlap, load / (width * overlap * strength), 1)
    return float(slope), float(intercept)


@dataclass(frozen=True)
class UltimateLoad:
    """Per unit width."""

    load: float
    mode: str
    beta: float
    warnings: tuple[str, ...]


def ultimate_load(
    case: CaseLike, shear_strength: float, adherend_strength: float | None = None
) -> UltimateLoad:
    """Eqs (5-1)-(5-5): beta F_su L, or t F_tu if the weaker adherend breaks first.

    It is per width. ``shear_strength`` is F_su and ``adherend_strength`` is F_tu, both in the units of ``case``.
    """
    case = as_case(case)
    inches = case.joint.overlap / (conversion_factor("in", "length", UNIT_SYSTEMS[case.units]) or 1)
    is_straight = all(angle % 180 == 0 for part in case.adherends.values() for angle in part.angles)
    beta = float(np.polyval(beta_fit(LAYUPS[not is_straight]), inches))
    if not case.joint.has_two_arms or beta <= 0.3:
        raise InputError(
            "joint", None, "the fit is for single laps, and loses all meaning on overlaps this long"
        )
    doubts = [_FIT]
    if not 0.295 <= inches <= 0.62:
        doubts.append(f"the overlap of {inches:.3g} in is outside the tested 0.30 to 0.61 in")
    loads = {"adhesive": beta * positive("shear_strength", shear_strength) * case.joint.overlap}
    if adherend_strength is not None:
        loads["adherend"] = positive("adherend_strength", adherend_strength) * thinner(case)
    mode = min(loads, key=loads.__getitem__)
    return UltimateLoad(loads[mode], mode, beta, tuple(doubts))


def runout_margin(case: CaseLike, proportional_limit: float) -> float:
    """The margin of safety, proportional limit / peak shear - 1, by BOND3 with the case's load as the mean load.

    Above zero, the report expects the adhesive to last its runout of 4e6 cycles at a stress ratio of 0.1. The rule
    says nothing of the adherends, and warns if an off-axis ply lies on the bond: most such specimens failed there.

    ``proportional_limit`` is the adhesive's, a shear stress in the case's units.
    """
    case = as_case(case)
    if any(
        part.angles[0] % 180 and not isinstance(part.plies[0].material, Isotropic)
        for part in case.adherends.values()
    ):
        warnings.warn(
            "the runout rule covers failure of the adhesive only; with an off-axis ply on the bond, Renton and "
            "Vinson's specimens failed in that ply, some with a positive margin",
            stacklevel=2,
        )
    return positive("proportional_limit", proportional_limit) / abs(renton_vinson(case).shear.peak) - 1


def fatigue_tests(
    outcome: str, layup: str | None = None, overlap: float | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Cycles, and the peak load as a fraction of the ultimate, for the nearer of the two overlaps tested."""
    wanted = LAYUPS if layup is None else (one_of("layup", layup, LAYUPS),)
    rows = [
        row
        for row in printed_rows("renton_vinson_fatigue_tests")
        if row["outcome"] == outcome and row["layup"] in wanted
        if overlap is None or (float(row["overlap"]) < 0.45) == (overlap < 0.45)
    ]
    return 1e6 * np.array(column(rows, "million_cycles")), np.array(column(rows, "percent_of_ultimate")) / 100


@dataclass(frozen=True)
class FatigueShare:
    """Fractions of the ultimate load: ``mean`` is the fit, and no test failed below ``allowed``."""

    mean: float
    allowed: float
    warnings: tuple[str, ...]


def fatigue_share(
    cycles: float, layup: str | None = None, overlap: float | str | None = None
) -> FatigueShare:
    """The peak load for a given life, from a line through the failures against log life. Runouts are kept out.

    ``overlap`` is in inches, or has its unit. The report keeps its 0.3 and 0.6 in joints apart; the nearer are used.

    ``cycles`` is the life, and ``layup`` one of the report's. The load is a fraction of the ultimate.
    """
    inches = None
    if overlap is not None:
        inches = positive("overlap", quantity("overlap", overlap, "length", UNIT_SYSTEMS["in-lbf"]))
    lives, fractions = fatigue_tests("failure", layup, inches)
    line = np.polyfit(np.log10(lives), fractions, 1)
    mean = float(np.polyval(line, math.log10(positive("cycles", cycles))))
    allowed = mean + float((fractions - np.polyval(line, np.log10(lives))).min())
    if allowed <= 0:
        raise InputError(
            "cycles", cycles, f"the tests say nothing of a life this long; they end at {lives.max():.2g}"
        )
    doubts = [_FIT]
    if not lives.min() <= cycles <= lives.max():
        doubts.append(
            f"{cycles:.3g} cycles is outside the tested failures, {lives.min():.2g} to {lives.max():.2g}"
        )
    if inches is None:
        doubts.append(
            "this pools overlaps of 0.3 and 0.6 in, and the mean is too high for the longer; give overlap"
        )
    elif not (0.29 <= inches <= 0.38 or 0.58 <= inches <= 0.63):
        doubts.append(f"the tests are of 0.3 and 0.6 in overlaps; those nearer to {inches:.3g} in were used")
    return FatigueShare(mean, allowed, tuple(doubts))
