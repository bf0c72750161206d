"""Coupons that rotate under load."""

import math
from itertools import pairwise

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, assert_matches_reference, gap, integral, joint

from bondline.comparisons import solve
from bondline.fem.equilibrium import Equations
from bondline.fem.newton import linearise, solve_nonlinear
from bondline.fem.problem import problem_of
from bondline.fem.spaces import HighOrderSpace
from bondline.joints import InputError, example_case
from bondline.meshes.block_grid import hp_mesh

BENDING = 70000 * 1.6**3 / (12 * (1 - 0.33**2))


def coarse_equations(case, warping=False):
    problem = problem_of(case, warping)
    return Equations(problem, HighOrderSpace(hp_mesh(problem.layout), 3))


def test_pinned_coupon_against_calculix_reference():
    solution = solve(example_case("pinned-coupon"))
    assert solution.error_estimate <= 1e-3
    # The reference is good to about 1%.
    assert_matches_reference(solution, "pinned-coupon", 0.015)
    # The bond line turns by 1.4 degrees, and the adhesive shears by as much.
    assert integral(solution.shear, 6.25) == pytest.approx(-80, rel=3e-3)


@pytest.mark.parametrize("element", ["qm6", "tri6"])
def test_low_order_elements_rotate_too(element):
    solution = solve(example_case("pinned-coupon"), element=element, tol=3e-2)
    assert_matches_reference(solution, "pinned-coupon", 0.015 + solution.error_estimate)


def test_a_vanishing_load_gives_the_linear_solution():
    """Pins then apply the tension and the transverse force that balances its eccentricity."""
    load = 1e-5
    pinned = solve(joint(supports="pinned", tension=load))
    linear = solve(joint(tension=load, shear=-load * 1.8 / 137.5))
    x = np.linspace(-6.25, 6.25, 101)
    assert gap(pinned.shear(x), linear.shear(x)) < 1e-5
    assert gap(pinned.peel(x), linear.peel(x)) < 1e-5
    assert pinned.details["moment_factor"] == pytest.approx(125 / 137.5, rel=1e-5)


@pytest.mark.parametrize("warping", [False, True])
def test_the_tangent_is_the_derivative_of_the_forces(warping):
    equations = coarse_equations(joint(supports="pinned"), warping)
    state, direction = np.random.default_rng(0).normal(size=(2, *equations.load.shape)) * 1e-3
    ahead, behind = (linearise(equations, state + step * direction, None)[0] for step in (1e-4, -1e-4))
    assert (
        gap(equations.forces(linearise(equations, state, None)[1], direction), (ahead - behind) / 2e-4) < 1e-7
    )


def test_newton_converges_quadratically():
    changes = solve_nonlinear(coarse_equations(joint(supports="pinned", tension=300)), 1e-9).iterations
    assert len(changes) <= 6
    assert all(after < 30 * before**2 + 1e-10 for before, after in pairwise(changes[1:]))


@pytest.mark.parametrize("supports", ["pinned", "clamped"])
def test_a_slender_unequal_coupon_follows_the_beam_column(supports):
    """With a light load on long arms the overlap's own flexibility, which the beam leaves out, hardly counts."""
    case = joint(40, upper=(1.0, ALUMINIUM), supports=supports, free_length=200, tension=0.5)
    expected = solve(case, "delale").details["moment_factor"]
    assert solve(case, tol=3e-2).details["moment_factor"] == pytest.approx(expected, rel=0.01)


def test_long_arms_converge_and_no_longer_matter():
    one, other = (solve(joint(supports=s, free_length=1000), tol=2e-2) for s in ("pinned", "clamped"))
    assert one.peak_peel == pytest.approx(other.peak_peel, rel=1e-3)


def test_compression_below_buckling_amplifies_the_moment():
    case = joint(supports="pinned", tension=-10)
    k = solve(case, tol=2e-2).details["moment_factor"]
    assert k > 125 / 137.5
    assert k == pytest.approx(solve(case, "delale").details["moment_factor"], rel=0.01)


@pytest.mark.parametrize(("supports", "factor"), [("pinned", 1), ("clamped", 4)])
def test_compression_past_buckling_is_refused(supports, factor):
    with pytest.raises(InputError, match="buckles") as refusal:
        solve(joint(supports=supports, tension=-200), tol=2e-2)
    critical = float(refusal.value.fix.split("about ")[1].split(";")[0])
    # The stiff overlap is a tenth of the length, and raises Euler's load by up to a fifth.
    assert 1 < critical / (factor * math.pi**2 * BENDING / 137.5**2) < 1.25
