"""Bigwood and Crocombe's design formulas: by hand, in their limits, and where they are wrong."""

from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, EPOXY, gap, integral, joint

from bondline import Adherend, GeneralJoint, Isotropic, Load, SingleStrap, analytic, builtin_material, solve
from bondline.joints import SectionLoads

MODEL = "bigwood-crocombe"


def cut(upper=1.5, lower=1.5, overlap=80, adhesive=(0.2, EPOXY), **ends):
    lap = joint(overlap, (upper, ALUMINIUM), (lower, ALUMINIUM), adhesive)
    return replace(lap, joint=GeneralJoint(overlap, 10), load=Load(**ends))


def warned(case, words):
    return any(words in each for each in solve(case, MODEL).warnings)


# For 1.5 mm on 3 mm: alpha = 0.0314323 and 0.0157162 per mm^2, and beta = 0.452622 and 0.0565778 per mm^4.
@pytest.mark.parametrize(
    ("loads", "shear", "peel"),
    [
        (SectionLoads(100, 0, 0), 3.14323 / (2 * 0.0471485**0.5), 0),
        (SectionLoads(0, 1, 0), 3 / (4 * 1.5), 2**0.5 * 0.452622 / 0.5092**0.75),
        (SectionLoads(0, 0, -10), 3 * 0.314323 / (1.5 * 0.0471485**0.5), 4.52622 / 0.5092**0.5),
    ],
    ids=["N", "Q", "M"],
)
def test_each_formula_by_hand_at_each_of_the_four_ends(loads, shear, peel):
    """A mirror reverses the shear stress and Q. Turning the joint over reverses the shear stress, Q and M."""
    N, Q, M = vars(loads).values()
    for name, side, up in (
        ("upper_right", 1, 1),
        ("upper_left", -1, 1),
        ("lower_right", 1, -1),
        ("lower_left", -1, -1),
    ):
        other = "lower_left" if side > 0 else "lower_right"
        ends = {"upper_left": "free", other: "reaction", name: SectionLoads(N, side * up * Q, up * M)}
        solution = solve(cut(*(1.5, 3.0)[::up], **ends), MODEL)
        found = solution.shear(40 * side), solution.peel(40 * side)
        assert found == pytest.approx((side * up * shear, peel), rel=1e-5, abs=1e-9), name


def test_between_equal_beams_on_a_long_thin_bond_it_is_the_sandwich():
    """The peel decays over 20 thicknesses, so that the sandwich's transverse shear adds under 1%."""
    ends = {
        "upper_right": SectionLoads(-40, 0.02, 10),
        "lower_left": SectionLoads(120, 0.05, -20),
        "lower_right": SectionLoads(200, -0.05, 45),
    }
    case = cut(overlap=60000, adhesive=(0.001, Isotropic(E=4e-5, nu=0)), **ends)
    ours, theirs = (solve(case, model) for model in (MODEL, "sandwich"))
    x = case.stations()
    for name, profile in ours.stresses.items():
        assert gap(profile(x), theirs.stresses[name](x)) < 0.01


@pytest.mark.parametrize(("supports", "allowed"), [("balanced", 1e-3), ("pinned", 0.02)])
def test_a_long_lap_is_goland_and_reissner_s(supports, allowed):
    """They leave out the adhesive's thickness, 6e-4 of the lever. Between pins their end shear differs."""
    case = joint(60, adhesive=(0.001, Isotropic(E=10, nu=0.35)), supports=supports)
    ours, theirs = (solve(case, model) for model in (MODEL, "goland-reissner"))
    x = case.stations()
    for name, profile in ours.stresses.items():
        assert gap(profile(x), theirs.stresses[name](x)) < allowed


@pytest.mark.parametrize("supports", ["balanced", "pinned", "clamped"])
def test_a_strap_has_the_sandwich_s_peel(supports):
    """The peel decays over 15 thicknesses. Between pins, the tension bends the overlap over ten times that."""
    case = joint(adhesive=(0.001, Isotropic(E=1e-4, nu=0)), tension=0.4)
    case = replace(case, joint=SingleStrap(4000, 2000, supports=supports))
    ours, theirs = (solve(case, model) for model in (MODEL, "sandwich"))
    assert ours.peak_peel == pytest.approx(theirs.peak_peel, rel=0.03)


@pytest.mark.parametrize(("upper", "lower", "errors"), [(1.5, 3, (0.39, 0.19)), (3, 1.5, (-0.23, -0.38))])
def test_its_errors_at_a_thickness_ratio_of_two_are_the_manual_s(upper, lower, errors):
    case = cut(upper, lower, upper_right=SectionLoads(0, 0, -10))
    ours, truth = (solve(case, model) for model in (MODEL, "layerwise"))
    found = abs(ours.peak_shear / truth.peak_shear) - 1, ours.peak_tensile_peel / truth.peak_tensile_peel - 1
    assert found == pytest.approx(errors, abs=0.005)
    assert warned(case, "equal adherends")


def test_a_short_bond_is_warned_of_and_still_carries_its_load():
    short = joint(2.0)
    solution = solve(short, MODEL)
    assert warned(short, "assume a long bond")
    assert integral(solution.shear, 1.0) == pytest.approx(-80)
    assert np.abs(solution.peak_shear) > 80 / 2.0
    assert not solve(joint(40), MODEL).warnings


def test_it_declines_what_its_formulas_have_no_term_for():
    crossed = Adherend(1.6, builtin_material("carbon-tape", "mm-N"), layup="[0/90]s")
    assert "homogeneous" in analytic.bigwood_crocombe.declines(replace(joint(), upper=crossed))
    assert "long bond" in analytic.bigwood_crocombe.declines(joint(1e-3))
