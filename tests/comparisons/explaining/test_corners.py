import math
from itertools import pairwise

import numpy as np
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


def tractions(k, angle):
    """F and F', to which the hoop and shear stress are proportional, for each term of Airy's function r^(k + 1) F.

    The terms of F are the cosine and sine of (k + 1) angle, and then of (k - 1) angle.
    """
    terms = []
    for n in (k + 1, k - 1):
        cos, sin = math.cos(n * angle), math.sin(n * angle)
        terms += [(cos, -n * sin), (sin, n * cos)]
    return np.transpose(terms)


def displacements(k, material):
    """The radial and hoop displacement of those terms at angle 0, over r^k, from Hooke's law in plane strain."""
    kappa = 3 - 4 * material.nu
    return np.array([[-(k + 1), 0, kappa - k, 0], [0, -(k + 1), 0, -(kappa + k)]]) / (2 * material.G)


def two_wedges(k, a, b, first, second):
    """The determinant of the eight conditions on wedges that lie from 0 to a and from -b to 0 (Bogy's problem).

    Each outer face is free, and tractions and displacements are continuous across the bond.
    """
    none = np.zeros((2, 4))
    conditions = [
        [tractions(k, a), none],
        [none, tractions(k, -b)],
        [tractions(k, 0), -tractions(k, 0)],
        [displacements(k, first), -displacements(k, second)],
    ]
    return np.linalg.det(np.block(conditions))


def test_the_stiffened_plates_exponents_meet_the_conditions_on_two_bonded_wedges():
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
    # Both are roots found by iteration, from formulations that share nothing.
    assert strongest == pytest.approx(roots, abs=1e-8)


@pytest.mark.parametrize("name", ["stiffened-tension", "boron-lap"])
def test_the_mid_plane_settles_while_the_corner_follows_its_exponent(name):
    steps, corners = (b.rows for b in convergence_study(example_case(name)).blocks if isinstance(b, Table))
    for _, _, exponent, slope in corners:
        # The next term of the series is still a few per cent of the first where the slope is fitted.
        assert slope == pytest.approx(exponent, abs=0.02)
    assert steps[-1][3:5] == pytest.approx(steps[-2][3:5], rel=1e-4)
    assert all(after[-1] > 1.3 * before[-1] for before, after in pairwise(steps))
