from dataclasses import replace

import numpy as np
import pytest
from delale_exact import exact_stresses, squared_roots
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import ALUMINIUM, gap, integral, joint, reference
from scipy.optimize import brentq

from bondline.analytic import delale, delale_with_end_loads
from bondline.comparisons.papers.delale.tables import table_cells
from bondline.joints import (
    Adherend,
    Adhesive,
    EndLoads,
    Isotropic,
    Load,
    Orthotropic,
    SectionLoads,
    SingleLap,
    example_case,
)
from bondline.joints.geometry.statics import upper_left_loads

# What the theory page promises, as a share of the peak.
ACCURACY = 1e-7
BORON = Orthotropic(E1=223000, E2=24000, G12=8500, nu12=0.23, nu23=0.35)


def test_tables_1_to_4_agree_but_for_two_misprints():
    cells = table_cells()
    assert len(cells) == 420
    differing = [(c.table, c.half_overlap, c.x_over_l, c.printed, c.rounded) for c in cells if not c.agrees]
    assert differing == [(3, 0.4, -0.8, "-2.634", "-2.639"), (3, 0.2, -0.7, "-3.838", "-3.828")]


@pytest.mark.parametrize("name", ["stiffened-tension", "stiffened-bending", "boron-lap"])
def test_sixty_digit_reference_values(name):
    expected = reference(name)
    solution = delale(example_case(name))
    for stress in ("shear", "peel"):
        # The reference is stored to eleven digits.
        assert gap(solution.stresses[stress](expected["x"]), expected["delale"][stress]) < 1e-9


def assert_exact(case):
    x = case.half_overlap * np.array([-1, -0.97, 0.3, 1])
    shear, peel = exact_stresses(case, case.joint.end_loads(case.load, case.eccentricity), x)
    solution = delale(case)
    assert gap(solution.shear(x), shear) < ACCURACY
    assert gap(solution.peel(x), peel) < ACCURACY


@pytest.mark.parametrize(
    "case",
    [
        joint(),
        joint(lower=(1.6 * (1 + 1e-12), ALUMINIUM)),
        joint(lower=(1.6 * (1 + 1e-6), ALUMINIUM), shear=1.0),
        joint(upper=(0.8, BORON), lower=(2.0, replace(BORON, E1=90000)), moment=1.0),
        joint(overlap=0.16),
        joint(overlap=0.16, upper=(0.8, BORON), supports=None),
        joint(overlap=0.16, upper=(0.8, ALUMINIUM), adhesive=(1.0, Isotropic(E=5, nu=0.45)), supports=None),
        joint(overlap=4, upper=(0.8, BORON), adhesive=(0.05, Isotropic(E=2000, nu=0.499))),
        joint(overlap=8, adhesive=(0.2, Isotropic(E=3, nu=0.499))),
    ],
    ids=["equal", "1e-12", "1e-6", "orthotropic", "short", "short plate", "short soft", "nu", "rubber"],
)
def test_against_high_precision(case):
    assert_exact(case)


def test_real_complex_and_repeated_roots():
    def with_adhesive(modulus):
        return joint(upper=(1.2, ALUMINIUM), adhesive=(0.05, Isotropic(E=modulus, nu=0.35)), overlap=3)

    def discriminant(modulus):
        a, b, c = squared_roots(with_adhesive(modulus))
        return ((a - b) ** 2 * (b - c) ** 2 * (a - c) ** 2).real

    assert discriminant(500) < 0 < discriminant(30000)
    repeated = brentq(discriminant, 500, 30000, rtol=1e-15)
    for modulus in (500, 30000, repeated, repeated * (1 + 1e-9), repeated * (1 - 1e-6)):
        assert_exact(with_adhesive(modulus))


def test_undamped_roots_are_solved_and_warned_of():
    case = joint(adhesive=(4.0, Isotropic(E=20000, nu=0.499)), overlap=3)
    assert "oscillate" in delale(case).warnings[0]
    assert_exact(case)


@pytest.mark.parametrize("supports", ["balanced", None])
def test_ten_thousand_thicknesses_end_like_a_hundred(supports):
    """A hundred thicknesses is already sixty decay lengths, and short enough for the oracle."""
    short, long = (joint(1.6 * n, upper=(1.2, BORON), supports=supports) for n in (100, 10_000))
    inward = np.array([0, 0.1, 1, 5])
    expected = exact_stresses(
        short, short.joint.end_loads(short.load, short.eccentricity), short.half_overlap - inward
    )
    solution = delale(long)
    assert gap(solution.shear(long.half_overlap - inward), expected[0]) < ACCURACY
    assert gap(solution.peel(long.half_overlap - inward), expected[1]) < ACCURACY
    assert abs(solution.shear(0.0)) < ACCURACY * abs(solution.peak_shear)


def test_equal_plates_in_tension_have_no_peel_without_poisson():
    solution = delale(joint(adhesive=(0.2, Isotropic(E=2000, nu=0)), supports=None))
    assert abs(solution.peak_peel) < 1e-12 * abs(solution.peak_shear)


def within(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda exponent: float(np.exp(exponent)))


materials = st.builds(Isotropic, E=within(2e4, 4e5), nu=st.floats(0, 0.4)) | st.just(BORON)
layers = st.tuples(within(0.5, 4), materials)
adhesives = st.tuples(within(0.02, 0.4), st.builds(Isotropic, E=within(10, 5000), nu=st.floats(0.2, 0.499)))
joints = st.builds(joint, within(0.4, 5000), layers, layers, adhesives)
numbers = st.integers(-9, 9).map(float)
sections = st.builds(SectionLoads, numbers, numbers, numbers)
end_loads = st.builds(EndLoads, sections, sections.filter(lambda each: each.axial), sections)


def size_of(solution):
    return max(abs(solution.peak_shear), abs(solution.peak_peel))


@given(joints, end_loads)
def test_equilibrium_18_to_20(case, loads):
    solution = delale_with_end_loads(case, loads)
    half = case.half_overlap
    right = loads.lower_right
    left = loads.lower_left
    lever = (case.adhesive.thickness + case.lower.thickness) / 2
    moment = (
        right.moment - left.moment - half * (right.shear + left.shear) - lever * (right.axial - left.axial)
    )
    slack = ACCURACY * size_of(solution) * half
    assert integral(solution.shear, half) == pytest.approx(left.axial - right.axial, abs=slack)
    assert integral(solution.peel, half) == pytest.approx(left.shear - right.shear, abs=slack)
    assert integral(lambda x: x * solution.peel(x), half) == pytest.approx(moment, abs=slack * half)


@given(joints, end_loads)
def test_resultants_meet_the_nine_end_conditions(case, loads):
    solution = delale_with_end_loads(case, loads)
    half = case.half_overlap
    ends = ((solution.upper, half), (solution.lower, half), (solution.lower, -half))
    for (part, x), expected in zip(ends, vars(loads).values(), strict=True):
        found = part.axial(x), part.shear(x), part.moment(x)
        assert found == pytest.approx(tuple(vars(expected).values()), abs=ACCURACY * 10 * (1 + half))


def test_resultants_obey_equations_1():
    case = example_case("boron-lap")
    solution = delale(case)
    x = np.array([-0.47, 0.1, 0.48])
    step = 1e-6

    def slope(profile):
        return (profile(x + step) - profile(x - step)) / (2 * step)

    for part, sign, thickness in ((solution.upper, 1, 0.03), (solution.lower, -1, 0.09)):
        # Central differences are good to about 1e-8 here.
        assert gap(slope(part.axial), sign * solution.shear(x)) < 1e-6
        assert gap(slope(part.shear), sign * solution.peel(x)) < 1e-6
        assert gap(slope(part.moment), part.shear(x) - (thickness + 0.004) / 2 * solution.shear(x)) < 1e-6


@given(joints, end_loads)
def test_mirror_symmetry(case, loads):
    def mirrored(section):
        return replace(section, shear=-section.shear)

    upper_left = upper_left_loads(loads, case.eccentricity, case.joint.overlap)
    image = EndLoads(*map(mirrored, (upper_left, loads.lower_left, loads.lower_right)))
    one = delale_with_end_loads(case, loads)
    other = delale_with_end_loads(case, image)
    x = case.half_overlap * np.array([-1, -0.9, 0.2, 1])
    assert gap(other.shear(-x), -one.shear(x), size_of(one)) < ACCURACY
    assert gap(other.peel(-x), one.peel(x), size_of(one)) < ACCURACY


@given(joints, st.tuples(*[numbers.filter(bool)] * 3))
def test_superposition(case, sizes):
    names = ("tension", "moment", "shear")
    x = case.half_overlap * np.array([-1, 0.5, 1])
    parts = [delale(replace(case, load=Load(**{name: 1.0}))) for name in names]
    whole = delale(replace(case, load=Load(*sizes)))
    for stress in ("shear", "peel"):
        summed = sum(size * part.stresses[stress](x) for size, part in zip(sizes, parts, strict=True))
        assert gap(whole.stresses[stress](x), summed, 9 * max(map(size_of, parts))) < ACCURACY


@given(joints, st.sampled_from([("m-N", 1e-3, 1e6), ("in-lbf", 1 / 25.4, 145.0377377)]))
def test_change_of_units(case, system):
    units, length, stress = system

    def scaled(layer, kind):
        moduli = {key: value * (1 if "nu" in key else stress) for key, value in layer.material.given.items()}
        return kind(layer.thickness * length, type(layer.material)(**moduli))

    other = type(case)(
        SingleLap(case.joint.overlap * length, length, "balanced"),
        scaled(case.upper, Adherend),
        scaled(case.lower, Adherend),
        scaled(case.adhesive, Adhesive),
        Load(case.load.tension * stress * length),
        units,
    )
    here = delale(case)
    there = delale(other)
    x = case.half_overlap * np.array([-1, 0.5, 1])
    assert gap(there.shear(x * length) / stress, here.shear(x), here.peak_shear) < ACCURACY
    assert gap(there.peel(x * length) / stress, here.peel(x), here.peak_peel) < ACCURACY
