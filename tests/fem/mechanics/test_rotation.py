"""Coupons that rotate under load."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from joints_for_tests import (
    ALUMINIUM,
    EPOXY,
    assert_matches_reference,
    coarse_equations,
    gap,
    integral,
    joint,
)

from bondline.comparisons import solve
from bondline.fem.mechanics.assembly import Linearisation
from bondline.fem.results.solution import discrete_field
from bondline.fem.solvers.continuation import solve_nonlinear
from bondline.joints import ElasticPlasticLaw, InputError, Isotropic, RambergOsgoodLaw, example_case
from bondline.joints.materials.laminate import XY

BENDING = 70000 * 1.6**3 / (12 * (1 - 0.33**2))


def test_pinned_coupon_against_calculix_reference():
    solution = solve(example_case("pinned-coupon"))
    assert solution.error_estimate <= 1e-3
    # The reference is good to about 1%.
    assert_matches_reference(solution, "pinned-coupon", 0.01)
    # The bond line rotates by 1.4 degrees, and the adhesive shears by as much.
    assert integral(solution.shear, 6.25) == pytest.approx(-80, rel=3e-3)


@pytest.mark.parametrize("element", ["qm6", "tri6"])
def test_low_order_elements_rotate_too(element):
    solution = solve(example_case("pinned-coupon"), element=element, tol=3e-2)
    assert_matches_reference(solution, "pinned-coupon", 0.01 + solution.error_estimate)


def test_a_vanishing_load_gives_the_linear_solution():
    """Pins then apply the tension and the transverse force that balances its eccentricity."""
    load = 1e-5
    pinned = solve(joint(supports="pinned", tension=load))
    linear = solve(joint(tension=load, shear=-load * 1.8 / 137.5))
    x = np.linspace(-6.25, 6.25, 101)
    assert gap(pinned.shear(x), linear.shear(x)) < 1e-5
    assert gap(pinned.peel(x), linear.peel(x)) < 1e-5
    # The pins' reactions act over the two arms, and balance the moment of the whole span.
    assert pinned.details["moment_factor"] == pytest.approx(125 / 137.5, rel=1e-5)


@pytest.mark.parametrize("warping", [False, True])
@pytest.mark.parametrize("law", [None, RambergOsgoodLaw(30, 5, 0.2)])
def test_the_tangent_is_the_derivative_of_the_forces(warping, law):
    case = joint(supports="pinned", adhesive=(0.2, EPOXY, law))
    equations = coarse_equations(replace(case, upper=replace(case.upper, law=law)), warping)
    state, direction = np.random.default_rng(0).normal(size=(2, *equations.load.shape)) * 1e-3
    ahead, here, behind = (
        Linearisation(equations.field(state + step * direction)) for step in (1e-5, 0, -1e-5)
    )
    assert gap(here.times(direction), (ahead.forces - behind.forces) / 2e-5) < 1e-7


@pytest.mark.parametrize("angle", [0, 0.3, -2.0, math.pi])
@pytest.mark.parametrize("gamma", [0.01, 0.3, 2.0])
@pytest.mark.parametrize(
    ("law", "shear_at"),
    [
        (None, lambda gamma: EPOXY.G * gamma),
        (ElasticPlasticLaw(35), lambda gamma: min(EPOXY.G * gamma, 35)),
        (
            ElasticPlasticLaw(35, hardening=9),
            lambda gamma: min(EPOXY.G * gamma, 35 + 9 * (gamma - 35 / EPOXY.G)),
        ),
    ],
)
def test_a_layer_in_simple_shear_follows_its_law_however_it_has_turned(law, shear_at, gamma, angle):
    equations = coarse_equations(joint(supports="pinned", adhesive=(0.2, EPOXY, law)))
    mesh = equations.space.mesh
    x, y = mesh.points[:, mesh.cells]
    moved = (x + gamma * np.clip(y, -0.1, 0.1) + 1j * y) * np.exp(1j * angle) - (x + 1j * y)
    displacement = np.zeros_like(equations.load)
    displacement[:, :4] = np.dstack([moved.real.T, moved.imag.T])
    field = equations.field(displacement)
    stations = np.linspace(-6.25, 6.25, 41)
    assert field.along_bond(stations) == pytest.approx(np.tile([shear_at(gamma), 0], (41, 1)), abs=1e-7)
    assert field.bond_strain(stations) == pytest.approx(np.tile(gamma * np.eye(6)[XY], (41, 1)), abs=1e-10)


@pytest.mark.parametrize(
    "adhesive", [(0.2, EPOXY, RambergOsgoodLaw(20, 5, 0.2)), (0.2, Isotropic(G=60, nu=0.45))]
)
def test_a_joint_that_hardly_rotates_is_as_one_that_does_not(adhesive):
    """Its adherends are all but rigid, and its adhesive shears by over 20%."""
    rigid = (1.6, Isotropic(E=7e9, nu=0.33))
    parts = {"upper": rigid, "lower": rigid, "adhesive": adhesive, "tension": 330}
    pinned = solve(joint(supports="pinned", **parts), tol=0.01)
    straight = solve(joint(shear=-330 * 1.8 / 137.5, **parts), tol=0.01)
    x = np.linspace(-6.25, 6.25, 201)
    assert discrete_field(pinned).bond_strain(x)[:, XY].max() < -0.2
    # The slip itself moves the pins apart, by about a thousandth.
    assert gap(pinned.shear(x), straight.shear(x)) < 2e-3
    assert gap(pinned.peel(x), straight.peel(x)) < 2e-3


def test_a_soft_adhesive_stays_stable_at_its_corners():
    metal = (1.62, Isotropic(E=73100, nu=0.33))
    solution = solve(joint(12.5, metal, metal, (3, Isotropic(G=0.7, nu=0.49)), "clamped", tension=12))
    # Our own earlier result, from a trial that held the frame fixed in each step. No outside solver has this
    # material at a shear strain of 1.5, so it only guards against change. The integral below is statics.
    assert solution.peak_shear == pytest.approx(-1.093, rel=5e-3)
    assert integral(solution.shear, 6.25) == pytest.approx(-12, rel=0.01)


def test_newton_converges_quadratically():
    changes = solve_nonlinear(coarse_equations(joint(supports="pinned", tension=300)), 1e-9).iterations
    # No theory gives the 6 or the 30: they are loose bounds on our own runs, which linear convergence would break.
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
