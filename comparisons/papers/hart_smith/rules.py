"""Hart-Smith's "Designing to Minimize Peel Stresses": its stated figures, and its rules against the continuum."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.optimize import brentq

from ....analytic import goland_reissner, hart_smith
from ....fem import fem
from ....joints import (
    Allowables,
    Case,
    DoubleLap,
    Options,
    SingleLap,
    SingleStrap,
    Solution,
    Taper,
    TensionTee,
)
from ....reports.blocks import Block, Check, Heading, Table, Text
from ....reports.report import Report
from ...failure.allowable_loads import AllowableSearch
from ..percentages import change, signed
from .flush_joints import flush_joints
from .joints import ARM, ASSUMED, FOR_POINTS, SKIN, Panel, aluminium, family, figure_with_data

# In MPa; both are assumed. The strength is that with which eqs (2)-(4) give the paper's two efficiencies.
_STRENGTH = 448.0
_STRESS = 138.0


def _lap(ratio: float, stress: float = _STRESS, lower: float = SKIN) -> Case:
    return aluminium(SingleLap(ratio * SKIN, ARM, "pinned"), stress * SKIN / lower, lower=lower)


def _detail(name: str) -> Callable[[Solution], Any]:
    return lambda solution: solution.details[name]


def _concentration(solution: Solution) -> float:
    """Eq. (4), which leaves the adhesive out of the eccentricity, with the solution's own k."""
    return float(1 + 3 * solution.details["moment_factor"])


def _efficiency_at_failure(ratio: float) -> float:
    def excess(efficiency: float) -> float:
        return efficiency * _concentration(hart_smith(_lap(ratio, efficiency * _STRENGTH))) - 1

    return float(brentq(excess, 0.2, 1))


def _single_lap() -> list[Block]:
    points = (4, 8, 20, 40, 80, 120)
    laps = {stress: family(partial(_lap, stress=stress), points) for stress in (69.0, _STRESS, 276.0)}
    middle = laps[_STRESS]
    k = _detail("moment_factor")

    def classic(axes: Axes) -> None:
        factors = [k(goland_reissner(each.case)) for each in middle.curve.values()]
        axes.plot(list(middle.curve), factors, color="0.3", linestyle=":", label="Goland-Reissner")

    short, long = map(_efficiency_at_failure, (8, 80))
    by_fem = [
        1 / _concentration(fem(_lap(r, e * _STRENGTH), FOR_POINTS)) for r, e in ((8, short), (80, long))
    ]
    return [
        Heading("Single lap"),
        Check(
            f"Efficiency is {short:.1%} at l/t = 8 and {long:.1%} at l/t = 80 (the paper: barely 36%, and better "
            f"than 90%), assuming failure at {_STRENGTH:g} MPa. Each must be within one point of the paper's.",
            abs(short - 0.36) < 0.01 and abs(long - 0.90) < 0.01,
        ),
        Text(
            f"Long overlaps help less than eq. (2) promises. At those two loads the continuum's efficiency is "
            f"{by_fem[0]:.0%} and {by_fem[1]:.0%}. At {_STRESS:g} MPa the error of eq. (2)'s k is "
            f"{signed(middle.gap(k, 8))} at l/t = 8 but {signed(middle.gap(k, 80))} at 80, "
            f"where Goland and Reissner's is {change(k(goland_reissner(_lap(80))), k(middle.continuum[80]))}.",
            "verdict",
        ),
        *figure_with_data(
            "figure-3",
            f"Figure 3, regenerated: the edge moment of a single lap at {_STRESS:g} MPa.",
            Panel("edge-moment factor $k$", {"eq. (2)": (middle, k)}, classic),
        ),
        *figure_with_data(
            "figure-6",
            "Figure 6, regenerated: stress concentration and joint efficiency by eq. (4), at three remote stresses.",
            Panel("stress concentration", {f"{s:g} MPa": (laps[s], _concentration) for s in laps}),
            Panel(
                "efficiency", {f"{s:g} MPa": (laps[s], lambda each: 1 / _concentration(each)) for s in laps}
            ),
        ),
    ]


def _tapers() -> list[Block]:
    def tapered(fraction: float, length: float) -> Case:
        case = _lap(40)
        part = replace(case.upper, taper=Taper(fraction * SKIN, length * SKIN))
        return replace(case, upper=part, lower=part)

    tips = {n: family(partial(tapered, length=n), (0.15, 0.3, 0.5, 0.75, 1.0)) for n in (5, 15)}
    uniform = {"hart-smith": hart_smith(_lap(40)), "fem": tips[5].continuum[1.0]}

    def ratio(solution: Solution) -> float:
        return solution.peel.maximum / uniform[solution.model].peel.maximum

    halved = ratio(tips[5].theory[0.5])
    found = " and ".join(
        f"{ratio(each.continuum[0.5]):.0%} with a taper {n} thicknesses long" for n, each in tips.items()
    )
    return [
        Heading("Tapered tips"),
        Check(
            f"Halving the tip leaves {halved:.1%} of the peel by eq. (5) (the paper: 47%).",
            round(100 * halved) == 47,
        ),
        Text(
            f"Tapering helps less than eq. (5) promises: halving the tip leaves, in the continuum, {found}.",
            "verdict",
        ),
        *figure_with_data(
            "taper",
            "Peak peel of a single lap (l/t = 40) with tapered tips, over that without. Eq. (5) knows no taper length.",
            Panel("tapered / uniform peel", {f"eq. (5); taper {n} t long": (tips[n], ratio) for n in tips}),
            x_label="tip thickness / thickness",
        ),
    ]


def _unequal() -> list[Block]:
    laps = family(lambda ratio: _lap(20, lower=ratio * SKIN), (1, 1.25, 1.5, 2, 3))
    equal = {"hart-smith": laps.theory[1], "fem": laps.continuum[1]}

    def rise(measure: Callable[[Solution], float]) -> Callable[[Solution], float]:
        return lambda solution: measure(solution) / measure(equal[solution.model])

    thin, thick = (rise(_detail(f"edge_moment_{name}")) for name in ("upper", "lower"))
    peel = rise(lambda each: each.peel.maximum)
    return [
        Heading("Unequal single laps"),
        Text(
            "The paper says that imbalance raises the moment and the peel where the thinner adherend leaves the "
            "joint, but gives no equation. Our extension of his (2) takes the overlap's curvature as the mean of "
            "M1/D1 and M2/D2, since that also yields his (6) and (7). It lowers that moment, against his prose; "
            "the fault is ours. Doubling one adherend changes that moment "
            f"by {signed(thin(laps.theory[2]) - 1)} by our extension and {signed(thin(laps.continuum[2]) - 1)} in "
            f"the continuum, and the peak peel by {signed(peel(laps.theory[2]) - 1)} "
            f"and {signed(peel(laps.continuum[2]) - 1)}.",
            "verdict",
        ),
        *figure_with_data(
            "unequal",
            "A single lap (l/t = 20) under one load as one adherend thickens, over the equal joint. "
            "The lines are our extension, not his equations.",
            Panel("edge moment, relative", {"thinner": (laps, thin), "thicker": (laps, thick)}),
            Panel("peak peel, relative", {"our extension": (laps, peel)}),
            x_label="stiffness imbalance: thicker / thinner",
        ),
    ]


def _single_strap() -> list[Block]:
    def strap(ratio: float, thickening: float) -> Case:
        return aluminium(SingleStrap(ratio * SKIN, ARM, "pinned", 0.5), _STRESS, upper=thickening * SKIN)

    straps = {n: family(partial(strap, thickening=n), (5, 10, 25, 50, 100)) for n in (1.0, 1.5)}

    def fraction(name: str) -> Callable[[Solution], float]:
        return lambda s: abs(s.details[f"edge_moment_{name}"]) / (s.case.load.magnitude * s.case.eccentricity)

    def stress_ratio(solution: Solution) -> float:
        thinness = SKIN / solution.case.upper.thickness
        return thinness * (1 + 3 * (1 + thinness) * fraction("upper")(solution))

    def moments(n: float) -> Panel:
        series = {
            "strap's middle, eq. (6)": (straps[n], fraction("upper")),
            "skin, eq. (7)": (straps[n], fraction("lower")),
        }
        return Panel("moment / (load × eccentricity)", series)

    gaps = [signed(straps[1.0].gap(fraction("upper"), ratio)) for ratio in (10, 100)]
    gains = [
        change(stress_ratio(straps[1.5].theory[100]), stress_ratio(straps[1.0].theory[100])),
        change(stress_ratio(straps[1.5].continuum[100]), stress_ratio(straps[1.0].continuum[100])),
    ]
    return [
        Heading("Single strap"),
        Text(
            f"The error of eq. (6), the strap's moment, is {gaps[0]} at l/t = 10 and {gaps[1]} at 100. At l/t = 100 a "
            f"strap half as thick again changes the peak stress by {gains[0]} in theory "
            f"and {gains[1]} in the continuum.",
            "verdict",
        ),
        *figure_with_data(
            "figure-11",
            f"Figure 11, regenerated: a strap as thick as the skin, at {_STRESS:g} MPa.",
            moments(1.0),
        ),
        *figure_with_data("figure-12", "Figure 12, regenerated: a strap 1.5 times as thick.", moments(1.5)),
        *figure_with_data(
            "figure-13",
            "Figure 13, regenerated: the strap's peak stress by eq. (8), whose garbled print we restore from eq. (6).",
            Panel(
                "peak stress / remote stress", {f"strap {n:g} t": (straps[n], stress_ratio) for n in straps}
            ),
        ),
    ]


def _double_lap() -> list[Block]:
    def double(thickness: float) -> Case:
        case = aluminium(DoubleLap(400, 40), 50, upper=thickness, lower=2 * thickness)
        return replace(case, allowables=Allowables(_STRENGTH, 40, 69))

    def exponents(model: Any) -> dict[str, float]:
        thin, thick = (AllowableSearch(double(t), model, Options()).by_mode() for t in (1, 4))
        return {mode: math.log(4 * thick[mode] / thin[mode], 4) for mode in thin}

    # From the paper's text on its Fig. 21: the power of the thickness for the adherend, for shear and for peel.
    laws = (1, 0.5, 0.25)
    theory = exponents(hart_smith)
    continuum = exponents(fem)
    ours, real = (
        each.peel.maximum / abs(each.shear.peak) for each in (hart_smith(double(SKIN)), fem(double(SKIN)))
    )
    return [
        Heading("Double lap"),
        Table(
            ["mode", "the paper", "theory", "continuum"],
            [
                [mode, law, round(theory[mode], 4), round(continuum[mode], 2)]
                for mode, law in zip(theory, laws, strict=True)
            ],
            "Strength goes as this power of the thickness, from 1 to 4 mm",
            "strength-laws",
        ),
        Check(
            "The strength laws t, t^1/2 and t^1/4 follow from the closed forms.",
            bool(np.allclose(list(theory.values()), laws, atol=1e-6)),
        ),
        Text(
            f"For {SKIN} mm sheets eq. (9) puts peak peel at {ours:.2f} of peak shear; the continuum, at "
            f"{real:.2f}.",
            "verdict",
        ),
    ]


def _tee() -> list[Block]:
    tees = family(
        lambda ratio: aluminium(TensionTee(ratio * SKIN, (54 - ratio) * SKIN / 2), 1), (3, 6, 12, 25, 50)
    )

    def peak_to_load(solution: Solution) -> float:
        return solution.peel.maximum * SKIN / solution.case.load.magnitude

    def peak_to_average(solution: Solution) -> float:
        return solution.peel.maximum * solution.case.joint.overlap / solution.case.load.magnitude

    narrow, wide = (tees.continuum[ratio].peel.maximum for ratio in (6, 50))
    return [
        Heading("Tension tee"),
        Text(
            "The paper advises a wide flange to limit the peel at its edges, and the continuum bears that out. With "
            "the skin's supports 54 thicknesses apart, going from b/t = 6 to 50 changes its peak by "
            f"{change(wide, narrow)}. He names beams on a foundation as the method and gives no "
            f"equations; the error of ours at b/t = 25 is {signed(tees.gap(peak_to_average, 25))}.",
            "verdict",
        ),
        *figure_with_data(
            "tension-tee",
            "A flange pulled off a skin of its own thickness, simply supported over a span of 54 thicknesses.",
            Panel("peak peel / (load / thickness)", {"our beams on a foundation": (tees, peak_to_load)}),
            Panel("peak / average peel", {"beams on a foundation": (tees, peak_to_average)}),
            x_label="flange width / thickness, $b/t$",
        ),
    ]


def reproduce() -> Report:
    blocks = [
        Text(ASSUMED),
        *_single_lap(),
        *_tapers(),
        *_unequal(),
        *_single_strap(),
        *flush_joints(),
        *_double_lap(),
        *_tee(),
    ]
    return Report("Hart-Smith (1985), reproduced", blocks, _lap(8), "hart-smith")
