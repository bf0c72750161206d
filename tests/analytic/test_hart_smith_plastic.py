"""Hart-Smith's elastic-plastic joints, against his closed forms and a direct integration of his equation."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from joints_for_tests import EPOXY, gap, integral, joint
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from bondline import (
    ConvergenceError,
    CurveLaw,
    DoubleLap,
    ElasticPlasticLaw,
    Isotropic,
    Load,
    solve,
    strength,
)
from bondline.comparisons import failure_modes
from bondline.joints import Allowables

YIELD = 30.0
H = 0.2
G = EPOXY.G
AT_YIELD = YIELD / G


def with_law(case, **law):
    return replace(case, adhesive=replace(case.adhesive, law=ElasticPlasticLaw(shear_yield=YIELD, **law)))


def double_lap(overlap=25, inner=3.2, tension=800, change=0.0, **law):
    outer, middle = (Isotropic(E=70000, nu=0.33, expansion=each) for each in (23e-6, 2e-6))
    case = joint(upper=(1.6, outer), lower=(inner, middle))
    load = Load(tension, temperature_change=change)
    return with_law(replace(case, joint=DoubleLap(overlap, 62.5), load=load), **law)


def core_and_plastic_strain(solution):
    details = solution.details
    core = solution.case.joint.overlap - details["plastic_zone_left"] - details["plastic_zone_right"]
    return core, details["peak_strain"] / AT_YIELD - 1


def test_his_balanced_double_lap():
    """These and the next test's values are not published: they were computed apart from bondline, by his equations."""
    found = core_and_plastic_strain(solve(double_lap(), "hart-smith", textbook=True))
    assert found == pytest.approx((19.3366, 0.98338), rel=1e-5)


def test_his_single_lap():
    case = with_law(joint(supports="pinned", tension=240))
    found = core_and_plastic_strain(solve(case, "hart-smith", textbook=True))
    assert found == pytest.approx((9.2563, 0.93913), rel=1e-5)


@settings(max_examples=12)
@given(st.floats(1.6, 6.4), st.floats(1, 1200), st.integers(-400, 400))
def test_imbalance_and_heat_against_shooting(inner, tension, change):
    """With N in an outer adherend, N' = tau and h gamma' = N/So - (P - N)/Si + (ao - ai) dT."""
    P = tension / 2
    outer = 70000 * 1.6
    half_inner = 70000 * inner / 2
    x = np.linspace(-12.5, 12.5, 21)

    def shot(first_strain):
        def slopes(_, state):
            N, strain = state
            return np.clip(G * strain, -YIELD, YIELD), (N / outer - (P - N) / half_inner + 21e-6 * change) / H

        return solve_ivp(slopes, x[[0, -1]], [P, first_strain], t_eval=x, rtol=1e-9, atol=1e-12).y

    strain = shot(brentq(lambda first: shot(first)[0, -1], -5, 5, xtol=1e-13))[1]
    solution = solve(double_lap(25, inner, tension, change), "hart-smith", textbook=True)
    # Shooting magnifies the integrator's 1e-9 by exp(lambda L), at most 2e4 here, and it steps over two kinks.
    assert gap(solution.shear(x), np.clip(G * strain, -YIELD, YIELD)) < 1e-3
    assert solution.details["peak_strain"] == pytest.approx(np.abs(strain).max(), rel=1e-3)


@pytest.mark.parametrize("inner", [2.0, 3.2, 6.0])
@pytest.mark.parametrize("overlap", [400, 1e5])
def test_a_long_overlap_fails_at_the_energy_limit(inner, overlap):
    energy = YIELD * (0.3 - AT_YIELD / 2)
    weaker, stiffer = sorted([70000 * 1.6, 70000 * inner / 2])
    found = strength(double_lap(overlap, inner, ultimate_strain=0.3), "hart-smith", textbook=True)
    assert found.failure_load == pytest.approx(
        2 * math.sqrt(2 * H * energy * weaker * (1 + weaker / stiffer))
    )
    assert found.mode == "adhesive ultimate strain"


def test_a_short_overlap_fails_wholly_plastic():
    found = strength(double_lap(4, ultimate_strain=0.9), "hart-smith")
    assert (found.mode, found.failure_load) == ("limit load", pytest.approx(2 * YIELD * 4))
    with pytest.raises(ConvergenceError, match="240"):
        solve(double_lap(4, ultimate_strain=0.9), "hart-smith")


def test_beyond_the_useful_overlap_one_per_cent_is_gained():
    useful = solve(double_lap(ultimate_strain=0.3), "hart-smith").details["useful_overlap"]
    at, endless = (strength(double_lap(each, ultimate_strain=0.3), "hart-smith") for each in (useful, 1e4))
    assert at.failure_load / endless.failure_load == pytest.approx(0.99)


def test_another_law_gets_the_line_of_equal_energy_and_is_told_so():
    strain = (0, 20 / G, 0.4)
    stress = (0, 20, 40)
    case = double_lap(400)
    case = replace(case, adhesive=replace(case.adhesive, law=CurveLaw("shear", strain, stress)))
    found = strength(case, "hart-smith", textbook=True)
    # The fit sums the area on 4,000 points.
    limit = 2 * math.sqrt(4 * H * np.trapezoid(stress, strain) * 70000 * 1.6)
    assert found.failure_load == pytest.approx(limit, rel=1e-5)
    assert any("equal energy" in each for each in found.solution.warnings)


@pytest.mark.parametrize(("overlap", "tension"), [(10, 280), (25, 280), (16000, 900)])
def test_a_plastic_single_lap_carries_its_load(overlap, tension):
    case = with_law(joint(overlap, upper=(2.4, joint().upper.material), supports="pinned", tension=tension))
    shear = solve(case, "hart-smith").shear
    assert shear.peak == -YIELD
    # The quadrature's panels do not end at the two kinks.
    assert integral(shear, overlap / 2) == pytest.approx(-tension, rel=2e-3)


@pytest.mark.slow
def test_the_failure_chart_takes_the_ductile_strength():
    case = replace(
        double_lap(ultimate_strain=0.3), allowables=Allowables(adherend_stress=448, adhesive_peel=60)
    )
    report = failure_modes(case, continuum=True)
    assert "ductile" in " ".join(str(getattr(block, "text", "")) for block in report.blocks)
