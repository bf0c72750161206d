"""Delale's Appendix, in the plate theory and in the continuum."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from calculix import gap_to, run_deck
from ductile_joints import stress_error
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import ALUMINIUM, EPOXY, coarse_equations, gap, integral, joint

from bondline.comparisons import compare, solve, strength
from bondline.fem.export.input_deck import input_deck
from bondline.fem.solvers.continuation import solve_nonlinear
from bondline.fem.solvers.linear import LinearSolver
from bondline.joints import ConvergenceError, ExponentialLaw, Load, QuarticLaw, RambergOsgoodLaw, example_case

DUCTILE, QUARTIC = RambergOsgoodLaw(30, 5, 0.2), QuarticLaw(c1=-2e4, c2=5e4, c4=-3e5)
LAWS = [DUCTILE, QUARTIC, ExponentialLaw(25, 28, 0.3)]
strains = st.lists(st.floats(-0.06, 0.06), min_size=6, max_size=6).map(np.array)


def lap(law, **change):
    return joint(adhesive=(0.2, EPOXY, law), **change)


@given(st.sampled_from(LAWS), strains)
def test_each_tangent_is_the_derivative_of_its_stress(law, strain):
    steps = 1e-8 * np.eye(6)
    slopes = (law.response(EPOXY, strain + steps)[0] - law.response(EPOXY, strain - steps)[0]) / 2e-8
    assert gap(law.response(EPOXY, strain)[1], slopes) < 1e-5


@given(strains)
def test_ramberg_osgood_obeys_a13(strain):
    stress = DUCTILE.response(EPOXY, strain)[0]
    mean = np.array([1, 1, 1, 0, 0, 0]) * stress[:3].mean()
    deviator, twice = stress - mean, np.array([1, 1, 1, 2, 2, 2])
    effective = np.sqrt(1.5 * (twice * deviator**2).sum()) / 30
    assert twice * ((1.35 + 1.5 * 0.2 * effective**4) * deviator + 0.3 * mean) / 2000 == pytest.approx(
        strain, abs=1e-12
    )


def test_the_quartic_law_obeys_a8_and_a9():
    x, y, xy, (c1, c2, c4) = 0.002, 0.005, 0.02, (-2e4, 5e4, -3e5)
    A2, A1, a1 = -2 * EPOXY.G, EPOXY.G * 0.65 / 0.3, x * y - xy**2 / 4
    tau = -A2 * xy / 2 + c4 * xy**3 / 4 - xy * (c2 / 2 * (x + y) ** 2 + c4 * x * y)
    sigma = (
        2 * A1 * (x + y)
        + A2 * x
        + 4 * c1 * (x + y) ** 3
        + 2 * c2 * a1 * (x + y)
        + c2 * x * (x + y) ** 2
        + 2 * c4 * x * a1
    )
    assert QUARTIC.response(EPOXY, np.array([x, 0, y, 0, xy, 0]))[0][[4, 2]] == pytest.approx([tau, sigma])


@pytest.mark.parametrize("law", [DUCTILE, QUARTIC])
@pytest.mark.parametrize(
    "change",
    [
        {"upper": (1.0, ALUMINIUM)},
        {"upper": (1.0, ALUMINIUM), "supports": None},
        {"overlap": 2000, "supports": "pinned"},
    ],
)
def test_the_linear_limit_recovers_the_closed_form(law, change):
    nonlinear, linear = (solve(lap(each, tension=1e-3, **change), "delale") for each in (law, None))
    x = linear.case.half_overlap * (1 - np.geomspace(1e-5, 2, 200))
    assert gap(nonlinear.shear(x), linear.shear(x)) < 1e-6
    assert gap(nonlinear.peel(x), linear.peel(x)) < 1e-6


@pytest.mark.parametrize("law", [DUCTILE, QUARTIC])
def test_the_continuums_linear_limit(law):
    """On one mesh, so that only the law differs."""
    equations = coarse_equations(lap(law, tension=1e-3))
    assert (
        gap(
            solve_nonlinear(equations, 1e-9).samples,
            LinearSolver(coarse_equations(lap(None, tension=1e-3))).solve(1e-9).samples,
        )
        < 1e-6
    )


@pytest.mark.parametrize(
    ("law", "load"), [(DUCTILE, 50), (DUCTILE, 200), (DUCTILE, 500), (QUARTIC, 30), (QUARTIC, 70)]
)
@pytest.mark.parametrize(("model", "slack"), [("delale", 1e-6), ("fem", 1e-3)])
def test_equilibrium_at_every_load(law, load, model, slack):
    solution = solve(lap(law, lower=(2.0, ALUMINIUM), tension=load), model, tol=0.03)
    found = [
        integral(each, 6.25) / load
        for each in (solution.shear, solution.peel, lambda x: x * solution.peel(x))
    ]
    # By statics. The peel's moment is the load times a quarter of the difference of the adherends' thicknesses.
    assert found == pytest.approx([-1, 0, -0.1], abs=slack)


@pytest.mark.parametrize("law", [DUCTILE, QUARTIC])
@pytest.mark.parametrize("supports", ["balanced", "pinned"])
def test_newton_converges_quadratically(law, supports):
    changes = solve_nonlinear(coarse_equations(lap(law, supports=supports, tension=60)), 1e-10).iterations
    # With a linear rate, the constant here would grow without bound as the changes shrink.
    assert all(after < 300 * before**2 + 1e-10 for before, after in pairwise(changes[-4:]))
    assert min(changes) < 1e-8


def test_the_estimate_holds_with_a_yielding_adhesive():
    solution = solve(lap(DUCTILE, supports=None, upper=(1.0, ALUMINIUM), tension=600), tol=1e-3)
    assert stress_error(solution) <= solution.error_estimate <= 1e-3


@pytest.mark.slow
def test_calculix_deformation_plasticity_agrees(ccx):
    case = example_case("ductile-lap")
    deck = input_deck(case, 1.3, 0.1)
    assert "*DEFORMATION PLASTICITY" in deck
    assert gap_to(solve(case), *run_deck(deck)[:3]) < 0.02


def test_rotation_is_not_taken_for_yielding():
    stays_elastic = lap(RambergOsgoodLaw(5000, 8), supports="pinned")
    for ratios in compare(stays_elastic, "delale", tol=0.03).to_dict()["peak_over_linear"].values():
        assert list(ratios.values()) == pytest.approx([1] * 4, abs=1e-3)


def test_compare_shows_the_peak_flattening_and_linear_models_own_up(tmp_path):
    comparison = compare(example_case("ductile-lap"), ["delale", "volkersen"], tol=0.03)
    for ratios in comparison.to_dict()["peak_over_linear"].values():
        assert all(after < before < 1 for before, after in pairwise(ratios.values()))
    assert "initial modulus" in comparison["volkersen"].solution.warnings[0]
    assert comparison["delale"].solution.warnings == ()
    assert tmp_path / "flattening.png" in comparison.save(tmp_path)


@pytest.mark.parametrize("model", ["delale", "fem"])
def test_the_failure_load_is_the_capacity(model):
    case = example_case("ductile-lap")
    found = strength(case, model, tol=0.02)
    assert found.strain.peak == pytest.approx(0.2, rel=0.01)
    assert solve(replace(case, load=Load(0.98 * found.failure_load)), model, tol=0.03).peak_shear < 0
    with pytest.raises(ConvergenceError, match="capacity"):
        solve(replace(case, load=Load(1.02 * found.failure_load)), model, tol=0.03)


@pytest.mark.parametrize("model", ["delale", "fem"])
def test_a_softening_quartic_law_is_stopped_where_it_loses_stability(model):
    # The load's leading digit is our own earlier output. It is kept because both models must give it.
    with pytest.raises(ConvergenceError, match=r"loses stability.*last converged load is tension = 1\d\d"):
        strength(lap(QuarticLaw(c4=-3e5, ultimate_strain=0.5)), model, tol=0.03)
