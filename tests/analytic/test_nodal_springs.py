"""Plates on a spring at each node: against a case solved by hand, statics, and the sandwich that is their limit."""

from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, EPOXY, gap, joint

from bondline import (
    Adherend,
    Adhesive,
    Case,
    GeneralJoint,
    Isotropic,
    Load,
    RunningLoads,
    example_case,
    solve,
)
from bondline.comparisons.explaining.coarse_models import Springs


def test_a_beam_on_three_springs():
    """Equal plates are opened by a moment at the left, so each is a beam on a rigid base with one redundant force."""
    span, thickness, moment = 4.0, 1.5, 10.0
    plate = Adherend(thickness, ALUMINIUM)
    load = Load(lower_left=RunningLoads(moment=moment))
    found = Springs(Case(GeneralJoint(span, 25), plate, plate, Adhesive(0.2, EPOXY), load, "mm-N")).solve(
        span / 2
    )

    bending = ALUMINIUM.E * thickness**3 / (12 * (1 - ALUMINIUM.nu**2))
    shear = 5 / 6 * ALUMINIUM.G * thickness
    areas = span * np.array([1 / 4, 1 / 2, 1 / 4])
    flexibilities = 0.1 / (EPOXY.E * areas)
    without_the_middle = moment / span * np.array([1, 0, -1])
    redundant = np.array([-1 / 2, 1, -1 / 2])
    # The unit-load method. The end springs' terms cancel in the numerator.
    own = span**3 / (48 * bending) + span / (4 * shear) + redundant**2 @ flexibilities
    force = -moment * span**2 / (16 * bending) / own
    assert found.peel.values == pytest.approx((without_the_middle + force * redundant) / areas, rel=1e-9)
    assert found.shear.values == pytest.approx(0, abs=1e-9)


def test_the_springs_carry_the_load_on_any_mesh():
    case = example_case("general-joint")
    found = Springs(case).solve(7)
    x = found.shear.x
    # What ``lower`` gains between its ends. Its mid-plane is 1.35 below the springs.
    along = np.trapezoid(found.shear.values, x)
    assert along == pytest.approx(-(200 - 120))
    assert np.trapezoid(found.peel.values, x) == pytest.approx(-(-0.5 - 1.5))
    about_the_middle = 45 + 20 - (-0.5 + 1.5) * 10
    assert np.trapezoid(x * found.peel.values, x) - 1.35 * along == pytest.approx(about_the_middle)


def _unsymmetric_laminate():
    """Under a thermal load."""
    carbon = example_case("hybrid-lap").upper
    return replace(example_case("cured-lap"), upper=replace(carbon, layup="[0/0/90/90/90]"))


@pytest.mark.parametrize(
    "case",
    [
        *map(example_case, ["general-joint", "double-strap", "tension-tee", "stiffened-bending"]),
        _unsymmetric_laminate(),
    ],
    ids=lambda case: case.joint.type,
)
def test_ever_shorter_elements_tend_to_the_sandwich(case):
    # The sandwich has E/(1 - nu^2), and a term in the adhesive's thickness. This layer is as stiff, and has neither.
    thin = Adhesive(1e-4 * case.adhesive.thickness, Isotropic(E=1e-4 * case.adhesive.material.E, nu=0.0))
    case = replace(case, adhesive=thin)
    limit = solve(case, "sandwich")
    for stress, truth in limit.stresses.items():
        found = [Springs(case).solve(case.joint.overlap / count).stresses[stress] for count in (400, 800)]
        coarse, fine = (gap(each.values, truth(each.x)) for each in found)
        # Lumping is the trapezoidal rule, of second order.
        assert fine < 2e-3
        assert coarse / fine == pytest.approx(4, rel=0.15)


def test_plates_that_expand_alike_stress_no_spring_and_that_is_said():
    metal = (1.6, replace(ALUMINIUM, expansion=23e-6))
    model = Springs(joint(upper=metal, lower=metal, temperature_change=-100))
    assert model.solve(1).peak_shear == pytest.approx(0, abs=1e-6)
    assert "the adhesive's own expansion" in model.warnings[0]
