import math
from itertools import pairwise

import pytest
from joints_for_tests import ALUMINIUM
from scipy.optimize import brentq

from bondline.analytic.equations.wedge import wedge_exponents
from bondline.comparisons import convergence_study, corner_exponents
from bondline.joints import Isotropic, example_case
from bondline.reports.blocks import Table

STEEL = ALUMINIUM.stiffness()


def test_a_re_entrant_corner_has_williams_exponents():
    angle = 1.5 * math.pi
    symmetric = brentq(lambda k: math.sin(k * angle) + k * math.sin(angle), 0.5, 0.6)
    antisymmetric = brentq(lambda k: math.sin(k * angle) - k * math.sin(angle), 0.8, 0.95)
    # The well-known root for 270 degrees, to show that the bracket holds the right one.
    assert symmetric == pytest.approx(0.54448, abs=5e-6)
    assert wedge_exponents(10, [(270, STEEL)]) == pytest.approx([symmetric, antisymmetric])


def test_the_corner_of_a_rigid_inclusion_has_the_clamped_wedges_exponents():
    angle, kappa = 1.5 * math.pi, 3 - 4 * 0.33
    expected = [
        brentq(lambda k, sign=sign: kappa * math.sin(k * angle) + sign * k * math.sin(angle), 0.5, 0.9)
        for sign in (1, -1)
    ]
    rigid = Isotropic(E=7e10, nu=0.3).stiffness()
    assert wedge_exponents(0, [(270, STEEL), (90, rigid)], True) == pytest.approx(expected, abs=1e-4)


def test_a_straight_edge_is_not_singular():
    assert wedge_exponents(0, [(180, STEEL)]) == []


def test_an_interface_crack_oscillates():
    """On a rigid base, lambda = 1/2 + i ln(3 - 4 nu)/(2 pi)."""
    (root,) = wedge_exponents(0, [(180, STEEL), (180, Isotropic(E=7e10, nu=0.3).stiffness())])
    assert root == pytest.approx(0.5 + 1j * math.log(3 - 4 * 0.33) / (2 * math.pi), abs=1e-5)


def two_wedges(p, a, b, first, second):
    """Bogy's determinant for bonded wedges of openings a and b, with free outer faces, in plane strain."""
    ratio = second.G / first.G
    one, two = (4 * (1 - each.nu) for each in (second, first))
    alpha = (ratio * two - one) / (ratio * two + one)
    beta = (ratio * (two - 2) - (one - 2)) / (ratio * two + one)
    sa, sb = (p**2 * math.sin(angle) ** 2 for angle in (a, b))

    def k(angle):
        return math.sin(p * angle) ** 2 - p**2 * math.sin(angle) ** 2

    d = 2 * (sa * math.sin(p * b) ** 2 - sb * math.sin(p * a) ** 2)
    return (
        4 * k(a) * k(b) * beta**2
        + 4 * (sa * k(b) + sb * k(a)) * alpha * beta
        + (4 * (1 - p**-2) * sa * sb + k(a - b)) * alpha**2
        + 2 * d * beta
        + 2 * (k(b) - k(a) - d) * alpha
        + k(a + b)
    )


def test_the_stiffened_plates_exponents_are_the_roots_of_bogys_determinant():
    case = example_case("stiffened-tension")
    wedges = {
        "right end, lower continues": (math.pi, case.lower),
        "right end, upper ends": (math.pi / 2, case.upper),
    }
    roots = {
        name: brentq(two_wedges, 0.5, 0.9, (opening, math.pi / 2, part.material, case.adhesive.material))
        for name, (opening, part) in wedges.items()
    }
    strongest = {each.description: each.exponents[0] for each in corner_exponents(case)}
    # Both are roots found to rounding; the manual prints five places.
    assert strongest == pytest.approx(roots, abs=5e-6)


@pytest.mark.parametrize("name", ["stiffened-tension", "boron-lap"])
def test_the_mid_plane_settles_while_the_corner_follows_its_exponent(name):
    steps, corners = (b.rows for b in convergence_study(example_case(name)).blocks if isinstance(b, Table))
    for _, _, exponent, slope in corners:
        # The next term of the series is still a few per cent of the first where the slope is fitted.
        assert slope == pytest.approx(exponent, abs=0.02)
    assert steps[-1][3:5] == pytest.approx(steps[-2][3:5], rel=1e-4)
    assert all(after[-1] > 1.3 * before[-1] for before, after in pairwise(steps))
