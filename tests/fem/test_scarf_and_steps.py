import math
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, EPOXY, gap
from scipy.optimize import brentq
from scipy.special import roots_legendre
from shaped_cases import TAPE

from bondline import (
    Adherend,
    Adhesive,
    Case,
    FlushSplice,
    Load,
    Scarf,
    SingleStrap,
    Step,
    SteppedLap,
    example_case,
    solve,
)
from bondline.comparisons import corner_exponents

METAL = Adherend(3, ALUMINIUM)
TENSION = 300
CROSS_PLY = Adherend(3, TAPE, "[0/90/90/0/90/90]")


def in_line(shape, part=METAL, thickness=0.15):
    return Case(shape, part, part, Adhesive(thickness, EPOXY), Load(TENSION), "mm-N")


def along(profile, case):
    edges = case.stations()
    points, weights = roots_legendre(6)
    x = edges[:-1, None] + np.diff(edges)[:, None] * (points + 1) / 2
    return float(np.diff(edges) @ profile(x) @ weights / 2)


@pytest.mark.parametrize("overlap", [9, 60])
def test_inside_a_scarf_between_equal_adherends_the_stress_is_the_bars_resolved(overlap):
    # The ends disturb the inside in step with the adhesive's compliance, so it is made very thin.
    solution = solve(in_line(Scarf(overlap, 20, "balanced"), thickness=2e-4))
    angle = math.atan(3 / overlap)
    stress = TENSION / 3
    x = overlap * np.array([-0.2, 0, 0.2])
    assert solution.shear(x) == pytest.approx(-stress * math.sin(angle) * math.cos(angle), rel=0.01)
    assert solution.peel(x) == pytest.approx(stress * math.sin(angle) ** 2, rel=0.01)


def test_a_scarfs_bond_carries_the_load():
    solution = solve("scarf")
    case = solution.case
    angle = math.atan(0.1)
    shear, peel = (along(each, case) / math.cos(angle) for each in (solution.shear, solution.peel))
    forces = (
        peel * math.sin(angle) - shear * math.cos(angle),
        peel * math.cos(angle) + shear * math.sin(angle),
    )
    allowed = solution.error_estimate * abs(solution.peak_shear) * case.joint.overlap
    assert forces == pytest.approx((300, 0), abs=allowed)


@pytest.mark.parametrize("model", ["fem", "hart-smith"])
@pytest.mark.slow
def test_in_a_laminate_the_scarfs_shear_peaks_at_the_stiff_plies(model):
    part = Adherend(3, TAPE, "[90/0/90/90/0/90]")
    solution = solve(in_line(Scarf(60, 20, "balanced"), part, 0.05), model, tol=0.01)
    middles = np.abs(solution.shear(np.linspace(-25, 25, 6)))
    assert middles[[1, 4]].min() > 2 * middles[[0, 2, 3, 5]].max()
    # That is where the bond crosses a ply at 0 degrees.
    assert 10 < abs(solution.shear.peak_at) < 20


@pytest.mark.parametrize("model", ["fem", "layerwise", "hart-smith"])
def test_with_empty_butts_the_shear_integrates_to_the_load(model):
    solution = solve("stepped-lap", model)
    assert along(solution.shear, solution.case) == pytest.approx(-300, rel=2e-3)
    first, _, last = solution.steps
    # The first step is cut a quarter of the way through upper, and the last as far through lower.
    assert (first.upper_stress, last.lower_stress) == pytest.approx([300 / 2.25] * 2, rel=2e-3)
    assert min(each.peak_shear for each in solution.steps) == pytest.approx(solution.peak_shear, rel=1e-4)


def test_filled_butts_take_some_of_the_load():
    case = in_line(SteppedLap(30, 20, "balanced", 2, "filled"))
    assert 0.2 * TENSION < -along(solve(case, "layerwise", tol=0.01).shear, case) < 0.9 * TENSION


def test_equal_steps_may_be_listed():
    steps = (Step(15, 1), Step(15, 2))
    counted, listed = (
        solve(in_line(SteppedLap(30, 20, "balanced", each)), "hart-smith") for each in (2, steps)
    )
    assert listed.steps == counted.steps


def splice(**keys):
    return replace(example_case("flush-splice"), joint=FlushSplice(20, 30, "balanced", 0.5, **keys))


@pytest.mark.parametrize(
    "case",
    [
        example_case("stepped-lap"),
        in_line(SteppedLap(24, 20, "balanced", (Step(10, 1), Step(14, 2.5))), CROSS_PLY),
        pytest.param(in_line(SteppedLap(30, 20, "balanced", 2, "filled")), marks=pytest.mark.slow),
        splice(rebate=replace(example_case("flush-splice").joint.rebate, length=8), unbonded=2),
    ],
)
def test_the_two_references_agree_within_their_estimates(case):
    one, other = (solve(case, model, tol=3e-3) for model in ("fem", "layerwise"))
    x = case.stations()
    for stress in ("shear", "peel"):
        difference = gap(other.stresses[stress](x), one.stresses[stress](x))
        assert difference < one.error_estimate + other.error_estimate


def test_a_splice_with_no_improvement_is_a_single_strap():
    flush = solve(splice())
    strap = solve(replace(splice(), joint=SingleStrap(20, 30, "balanced", 0.5)))
    x = strap.case.stations()
    assert gap(flush.peel(x), strap.peel(x)) < flush.error_estimate + strap.error_estimate


def test_the_foot_of_an_empty_butt_is_williams_corner():
    case = in_line(SteppedLap(30, 20, "balanced", 1))
    strongest = min(each.exponents[0].real for each in corner_exponents(case) if each.exponents)
    # Williams's equation for a free wedge of 270 degrees, in symmetric loading. Its root is 0.54448.
    expected = brentq(lambda exponent: math.sin(1.5 * math.pi * exponent) - exponent, 0.3, 0.9)
    assert strongest == pytest.approx(expected, abs=5e-6)
