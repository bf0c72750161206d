import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, gap, integral, joint
from scipy.integrate import simpson

from bondline.analytic.theories.renton_vinson.section import LaminateSection
from bondline.comparisons import solve
from bondline.joints import Adherend, Isotropic, Orthotropic

GLASS = Orthotropic(E1=45000, E2=14000, G12=3500, nu12=0.25, nu23=0.35)
UNEQUAL = joint(10, (1.2, GLASS, "[45/0/90]s"), (2.0, GLASS, "[0/30\\]s"), tension=80, moment=5, shear=2)


@pytest.mark.parametrize("layup", [None, "[0]5"])
def test_the_homogeneous_operator(layup):
    """u'' and v''' of the bonded face in terms of tau and V, derived apart from the code for one homogeneous ply."""
    h = 1.7
    G = 3500
    A13 = -0.25 / 45000
    A33 = 1 / 14000
    Q = 45000 / (1 - 0.25**2 * 14000 / 45000)
    u = [
        (4 / (Q * h), -6 / (Q * h**2)),
        (-2 * h / 15 * (1 / G + A13), (1 / G + A13) / 10),
        (A33 * h**3 / 105, -11 * A33 * h**2 / 210),
    ]
    v = [
        (6 / (Q * h**2), -12 / (Q * h**3)),
        (-(1 / G + 11 * A13) / 10, 6 * (1 / G + A13) / (5 * h)),
        (11 * A33 * h**2 / 210, -13 * A33 * h / 35),
    ]
    ours = np.array(LaminateSection(Adherend(h, GLASS, layup)).compliances)
    assert ours[:, 0] == pytest.approx(np.array(u), rel=1e-10)
    assert -ours[:, 1] == pytest.approx(np.array(v), rel=1e-10)


@pytest.mark.parametrize("case", [UNEQUAL, joint(), joint(5000, supports="pinned")])
def test_shear_is_zero_at_both_ends(case):
    solution = solve(case, "renton-vinson")
    assert gap(solution.shear([-case.half_overlap, case.half_overlap]), 0, solution.peak_shear) < 1e-9


def test_force_and_moment_equilibrium():
    solution = solve(UNEQUAL, "renton-vinson")
    assert integral(solution.shear, 5) == pytest.approx(-80)
    assert integral(solution.peel, 5) == pytest.approx(-2)
    # About the middle of the lower adherend's bonded face; this theory's eccentricity is 1.6.
    assert integral(lambda x: x * solution.peel(x), 5) == pytest.approx(5 + 80 * 1.6 / 2 - 80 * 1.0)


@pytest.mark.parametrize("name", ["upper", "lower"])
@pytest.mark.parametrize("x", [-4.8, 1.0, 4.9])
def test_ply_stresses_meet_the_faces_and_sum_to_the_resultants(name, x):
    solution = solve(UNEQUAL, "renton-vinson")
    section = solution.ply_stresses(name, x, 41)
    resultants = solution.resultants[name]
    stress = section.joint_axes
    depth = section.depth
    assert stress[0, [4, 2]] == pytest.approx([solution.shear(x), solution.peel(x)])
    assert stress[-1, [4, 2]] == pytest.approx([0, 0], abs=1e-9)
    assert stress[40, [4, 2]] == pytest.approx(stress[41, [4, 2]])

    def through(values):
        return simpson(values.reshape(-1, 41), x=depth.reshape(-1, 41)).sum()

    height = (depth - depth[-1] / 2) * (1 if name == "upper" else -1)
    found = through(stress[:, 0]), through(stress[:, 4]), through(stress[:, 0] * height)
    # Simpson's rule on polynomials of degree six.
    assert found == pytest.approx((resultants.axial(x), resultants.shear(x), resultants.moment(x)), abs=1e-4)


def test_nearly_equal_adherends_need_no_special_case():
    equal, near = (solve(joint(lower=(t, ALUMINIUM)), "renton-vinson") for t in (1.6, 1.6 + 1e-10))
    x = np.linspace(-6.25, 6.25, 51)
    assert gap(near.shear(x), equal.shear(x)) < 1e-8
    assert gap(near.peel(x), equal.peel(x)) < 1e-8


def test_it_tends_to_goland_reissner_as_the_plies_stiffen_through_their_thickness():
    rigid = (1.6, Orthotropic(E1=70000, E2=1000, E3=1e14, G12=1e13, G23=1e13, nu12=0, nu23=0))
    case = joint(upper=rigid, lower=rigid, adhesive=(0.2, Isotropic(E=2000, nu=0.35)))
    ours = solve(case, "renton-vinson")
    classic = solve(case, "goland-reissner")
    x = np.linspace(-6.2, 6.2, 21)
    # The zero-shear layer at each end shrinks as the root of the compliance, to about 1e-5 of the overlap.
    assert gap(ours.shear(x), classic.shear(x)) < 1e-4
    assert gap(ours.peel(x), classic.peel(x)) < 1e-4
