"""volkersen, delale and sandwich on a bond of zones; and every other theory's refusal of one."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, gap, joint
from scipy.integrate import solve_bvp
from scipy.special import airy
from zoned_joints import with_zones

import bondline as b
from bondline.analytic import delale, delale_with_end_loads, sandwich, volkersen
from bondline.analytic.beams.stepped_beam import beam_buckling_load
from bondline.analytic.equations import piecewise
from bondline.comparisons.registry import REFERENCES
from bondline.explorer.starting_cases import starting_case
from bondline.joints import EndLoads, SectionLoads, Zone
from bondline.joints.results.nominal_stress import nominal_stresses
from bondline.joints.support.errors import BucklingError
from bondline.joints.support.profile import stations_between

SOFT = b.Isotropic(E=500, nu=0.4, expansion=150e-6)
GLUE = (0.2, b.Isotropic(E=2000, nu=0.35, expansion=60e-6))
METALS = {
    "upper": (1.6, b.Isotropic(E=70000, nu=0.33, expansion=23e-6)),
    "lower": (2.4, b.Isotropic(E=110000, nu=0.3, expansion=9e-6)),
}
MIXED = Zone("left", 2, SOFT), Zone(1.0, 1.5, "void"), Zone("right", 3, SOFT, grading=2)
THEORIES = volkersen, delale, sandwich
# The series stop at 1e-9 of each state, and a stress is a state's slope.
CONVERGED = 1e-7


def unequal(**others):
    return joint(**METALS, adhesive=GLUE, **others)


def of_kind(kind, supports=None, **load):
    case = starting_case(kind, "mm-N")
    shape = replace(case.joint, supports=supports) if supports else case.joint
    parts = {name: b.Adherend(*each) for name, each in METALS.items()}
    return replace(case, joint=shape, adhesive=b.Adhesive(*GLUE), load=replace(case.load, **load), **parts)


def running_integral(case, function):
    """Stations, and the integral up to each from the left end."""
    web = [-case.web_thickness / 2, case.web_thickness / 2] if case.loading.surface else []
    places = np.unique([-case.half_overlap, *case.bond_line.junctions, *web, case.half_overlap])
    x = stations_between(places, 1e-3, 16)
    points, weights = np.polynomial.legendre.leggauss(6)
    halves = np.diff(x) / 2
    return x, np.append(
        0, np.cumsum(function(x[:-1, None] + np.outer(halves, points + 1)) @ weights * halves)
    )


def derived(*zones):
    """Et = 140,000 N/mm, an overlap of 25, a bond of 0.2 with G = 900 MPa, and 100 N/mm."""
    bar = (2.0, b.Isotropic(E=70000, nu=0))
    return volkersen(with_zones(joint(25, bar, bar, (0.2, b.Isotropic(G=900, nu=0.35)), tension=100), *zones))


def test_volkersen_gives_the_values_that_were_derived_apart_from_it():
    ends = derived(Zone("ends", 5, b.Isotropic(G=300, nu=0.35)))
    found = [
        *ends.shear([12.5, 7.5 + 1e-9, 7.5 - 1e-9]),
        ends.peak_shear,
        derived(Zone("middle", 5, "void")).peak_shear,
        derived(Zone(9.0, 5, "void")).peak_shear,
    ]
    assert np.negative(found) == pytest.approx([6.5276, 2.5071, 7.5213, 7.5213, 12.8375, 20.5351], abs=5e-5)


def test_a_linear_grading_gives_airy_functions():
    """s'' = c (k0 + k1 x) s, with c = 2/(E t), and s' = +-P/(E t) at the ends."""
    k0 = 500 / 0.2
    k1 = 39 / 0.2
    rate = (2 / 140000 * k1) ** (1 / 3)
    _, slope_a, _, slope_b = airy(rate * (np.array([-12.5, 12.5]) + k0 / k1))
    one, other = np.linalg.solve(rate * np.column_stack([slope_a, slope_b]), np.array([100, -100]) / 140000)
    x = np.linspace(-12.5, 12.5, 401)
    first, _, second, _ = airy(rate * (x + k0 / k1))
    for material in (
        b.Graded(G=lambda x: 500 + 39 * x, nu=0.3),
        b.Graded(x=x[::8], G=500 + 39 * x[::8], nu=0.3),
    ):
        found = derived(Zone("middle", 25, material)).shear(x)
        assert gap(found, (k0 + k1 * x) * (one * first + other * second)) < CONVERGED


def test_a_narrow_dip_in_a_long_table_is_not_missed():
    x = np.union1d(np.linspace(-12.5, 12.5, 51), [11.3, 11.301, 11.321, 11.322])
    dipped = derived(
        Zone("middle", 25, b.Graded(x=x, G=np.where(abs(x - 11.311) < 0.0105, 1e-3, 900), nu=0.35))
    )
    sound = derived().peak_shear
    # A void of the same area differs from it only in the shape of its edges.
    assert dipped.peak_shear - sound == pytest.approx(
        derived(Zone(11.311, 0.021, "void")).peak_shear - sound, 1e-3
    )


@pytest.mark.parametrize("theory", [delale, sandwich])
def test_a_heated_graded_lap_against_scipy_s_collocation(theory):
    """Each plate's own displacements are the unknowns here. With nu = 0, nothing acts across the width."""
    h, P, change = 0.2, 80.0, -60.0
    t = np.array([[1.6], [2.4]])
    E = np.array([[70000.0], [110000.0]])
    alpha = np.array([[23e-6], [9e-6]])
    up = np.array([[1], [-1]])
    graded = b.Graded(
        E=lambda x: 2000 * np.exp(-(x**2) / 30 + x / 10), nu=0, expansion=lambda x: 1e-4 + 5e-6 * x
    )
    parts = [(t[i, 0], b.Isotropic(E=E[i, 0], nu=0, expansion=alpha[i, 0])) for i in (0, 1)]
    case = with_zones(joint(12.5, *parts, tension=P, temperature_change=change), Zone("middle", 12.5, graded))
    # Displacements are in micrometres, which keeps the states alike in size.
    scale = np.repeat([1e-3, 1e-3, 1e-3, 1, 1, 1], 2)[:, None]

    def stresses(x, y):
        u, v, r, _, Q, _ = (y * scale).reshape(6, 2, -1)
        slopes = Q / (5 / 12 * E * t) - r
        strain = (up * u - t / 2 * r).sum(axis=0) / h + (slopes.mean(axis=0) if theory is sandwich else 0)
        return (
            graded.E(x) / 2 * strain,
            graded.E(x) * ((v[0] - v[1]) / h - graded.expansion(x) * change),
            slopes,
        )

    def derivative(x, y):
        N, Q, M = y[6:].reshape(3, 2, -1)
        shear, peel, slopes = stresses(x, y)
        rows = N / (E * t) + alpha * change, slopes, 12 * M / (E * t**3), up * shear, up * peel
        return np.vstack([*rows, Q - (t + h) / 2 * shear]) / scale

    def conditions(left, right):
        moment = P * (t.sum() / 2 + h) / 2
        return np.concatenate([left[[0, 2, 4]], left[6:] - [P, 0, 0, 0, -moment, 0], right[6::2]])

    x = np.linspace(-6.25, 6.25, 201)
    reference = solve_bvp(derivative, conditions, x, np.zeros((12, len(x))), tol=1e-6)
    assert reference.success
    states = reference.sol(x)
    solution = theory(case)
    found = solution.shear, solution.peel, solution.upper.axial, solution.lower.shear, solution.lower.moment
    for profile, expected in zip(found, [*stresses(x, states)[:2], *states[[6, 9, 11]]], strict=True):
        assert gap(profile(x), expected) < 1e-6  # the reference's own tolerance


JOINTS = {
    "lap": unequal(tension=80, temperature_change=-50),
    "bent lap": unequal(tension=80, moment=10, shear=-3),
    "pinned": unequal(supports="pinned", tension=200, temperature_change=-50),
    "clamped, compressed": unequal(supports="clamped", tension=-30),
    "stiffened": unequal(supports=None, tension=80, temperature_change=40),
    "strap": of_kind("single-strap", "pinned"),
    "double lap": of_kind("double-lap", temperature_change=-50),
    "double strap": of_kind("double-strap"),
    "tee": of_kind("tension-tee"),
}


def covering(case):
    found = [theory for theory in THEORIES if not theory.declines(case.uniformly_bonded)]
    assert sandwich in found
    return found


def curves(solution):
    resultants = [(each.axial, each.shear, each.moment) for each in solution.resultants.values()]
    return [*solution.stresses.values(), *(profile for each in resultants for profile in each)]


@pytest.mark.parametrize("name", JOINTS)
def test_zones_of_almost_the_same_material_change_almost_nothing(name):
    case = JOINTS[name]
    similar = replace(GLUE[1], E=2000 * (1 + 1e-9), G=None)
    zones = Zone("left", 0.01, similar), Zone(-3.0, 4, similar), Zone("right", 4, similar, grading=0.5)
    x = case.stations(4)
    for theory in covering(case):
        for one, other in zip(curves(theory(with_zones(case, *zones))), curves(theory(case)), strict=True):
            assert np.abs(one(x) - other(x)).max() <= CONVERGED * np.abs(other(x)).max()


@pytest.mark.parametrize("name", JOINTS)
def test_the_stresses_carry_the_load_and_the_resultants_follow_them_across_a_void(name):
    case = with_zones(JOINTS[name], *MIXED)
    ends = case.loading.ends
    allowed = CONVERGED * abs(case.load.magnitude)
    for theory in covering(case):
        solution = theory(case)
        x, gained = running_integral(case, solution.shear)
        assert gained[-1] == pytest.approx(ends["upper_right"].axial - ends["upper_left"].axial, abs=allowed)
        assert not any(each(np.linspace(0.26, 1.74, 9)).any() for each in solution.stresses.values())
        if not solution.resultants:
            continue
        upper = solution.upper
        assert upper.axial(x) - upper.axial(x[0]) == pytest.approx(gained, abs=allowed)
        turned = running_integral(case, upper.shear)[1] - (1.6 + 0.2) / 2 * gained
        assert upper.moment(x) - upper.moment(x[0]) == pytest.approx(turned, abs=allowed)
        if not case.rotates:
            peeled = running_integral(case, solution.peel)[1]
            if pull := case.loading.surface:
                peeled -= pull.force * np.clip(x / pull.width + 0.5, 0, 1)
            assert upper.shear(x) - upper.shear(x[0]) == pytest.approx(peeled, abs=allowed)


@pytest.mark.parametrize(
    ("name", "void"),
    [
        ("bent lap", 2),
        ("pinned", 400),
        ("stiffened", 400),
        ("strap", 2),
        ("double lap", 2),
        ("double strap", 400),
    ],
)
def test_a_void_at_each_end_is_a_shorter_bond(name, void):
    shorter = JOINTS[name]
    shorter = replace(shorter, joint=replace(shorter.joint, free_length=500))
    shape = replace(shorter.joint, overlap=shorter.joint.overlap + 2 * void, free_length=500 - void)
    if shape.has_gap:
        shape = replace(shape, gap=0.5)
        shorter = replace(shorter, joint=replace(shorter.joint, gap=0.5 + 2 * void))
    case = with_zones(replace(shorter, joint=shape), Zone("ends", void, "void"))
    x = shorter.stations(4) * (1 - 1e-12)
    for theory in covering(case):
        found = theory(case)
        expected = theory(shorter)
        assert found.details == pytest.approx(expected.details)
        assert abs(found.peak_shear) == pytest.approx(abs(expected.peak_shear), CONVERGED)
        for one, other in zip(curves(found), curves(expected), strict=True):
            assert np.abs(one(x) - other(x)).max() <= CONVERGED * np.abs(other(x)).max()


def test_a_void_at_one_end_under_any_end_loads():
    """By statics, a moment grows by Q times the distance."""
    loads = EndLoads(SectionLoads(10, 2, -5), SectionLoads(60, -3, 20), SectionLoads(15, 1, 4))
    moved = replace(loads, lower_left=SectionLoads(15, 1, 4 + 1 * 3))
    found = delale_with_end_loads(with_zones(unequal(), Zone("left", 3, "void")), loads)
    expected = delale_with_end_loads(unequal(overlap=9.5), moved)
    x = np.linspace(-4.75, 4.75, 21)
    for one, other in zip(curves(found), curves(expected), strict=True):
        assert gap(one(x + 1.5), other(x)) < CONVERGED


def test_between_pins_the_tip_over_a_void_carries_nothing_and_the_arm_bends_on():
    case = with_zones(unequal(supports="pinned", tension=200), Zone("left", 4, "void"))
    solution = sandwich(case)
    x = np.linspace(-6.25, -2.25, 9)
    for profile in (solution.lower.axial, solution.lower.shear, solution.lower.moment):
        assert profile(x) == pytest.approx(0, abs=200 * CONVERGED)
    # M'' = (P/D) M, and M = 0 at the pin.
    shape = np.sinh(np.sqrt(200 / case.upper.plate().bending) * (x + 6.25 + 62.5))
    assert solution.upper.moment(x) == pytest.approx(
        solution.details["edge_moment_upper"] * shape / shape[-1]
    )
    assert nominal_stresses(solution)["upper"].x == -2.25


def test_an_adherend_is_judged_where_the_bond_takes_it_up():
    """Under a shear force the moment grows along a void. Both joints have the same loads on what is bonded."""
    case = with_zones(joint(tension=80, shear=-1), Zone("ends", 4, "void"))
    shorter = joint(4.5, tension=80, shear=-1)
    found, expected = (nominal_stresses(sandwich(each)) for each in (case, shorter))
    for name, each in expected.items():
        assert found[name].total == pytest.approx(each.total)


def test_a_void_at_each_end_buckles_as_the_shorter_bond():
    case = with_zones(joint(60, supports="pinned", free_length=10, tension=-1e4), Zone("ends", 20, "void"))
    shorter = joint(20, supports="pinned", free_length=30, tension=-1e4)
    assert beam_buckling_load(case, "pinned") == pytest.approx(beam_buckling_load(shorter, "pinned"))
    with pytest.raises(BucklingError) as raised:
        delale(case)
    assert raised.value.critical == pytest.approx(beam_buckling_load(shorter, "pinned"))


def test_the_stepped_beam_lets_the_adherends_sway_over_a_long_void():
    """One beam would give 307 N/mm, and fem gives 252."""
    case = with_zones(joint(60, supports="pinned", free_length=10, tension=-10), Zone("middle", 50, "void"))
    assert 252 / 2 < beam_buckling_load(case, "pinned") < 252


def test_over_a_void_an_unsymmetric_laminate_bends_about_its_neutral_axis():
    """Two equal layers of moduli 1 and 9 have D = t^3 (1 + 14 * 9 + 81)/(12 * 10), t being the thickness of one."""
    layers = tuple(b.Isotropic(E=modulus, nu=0) for modulus in (1e4, 9e4))
    part = b.Adherend(1.0, layers, layup=[0, 0])
    case = replace(joint(60, supports="clamped", free_length=1, tension=-1), upper=part, lower=part)
    euler = np.pi**2 * 1e4 * 0.5**3 * 208 / 120 / 50**2
    assert beam_buckling_load(with_zones(case, Zone("middle", 50, "void")), "clamped") == pytest.approx(
        2 * euler
    )


def test_a_long_inner_void_in_a_joint_that_rotates_is_warned_of():
    def warnings(length, supports):
        case = with_zones(joint(100, supports=supports, tension=200), Zone("middle", length, "void"))
        return " ".join(sandwich(case).warnings)

    assert "each adherend bends alone" in warnings(90, "pinned")
    assert not warnings(5, "pinned") + warnings(90, "balanced")


@pytest.mark.slow
@pytest.mark.parametrize("overlap", [0.02, 16000])
def test_extreme_lengths_with_twenty_zones(overlap):
    materials = ["void", SOFT, replace(SOFT, E=5, G=None), ALUMINIUM]
    zones = [
        Zone(
            (i - 9.5) / 21 * overlap,
            overlap / (1e5 if i % 3 else 25),
            materials[i % 4],
            grading=i % 2 or None,
        )
        for i in range(20)
    ]
    case = with_zones(joint(overlap), *zones)
    for theory in (volkersen, sandwich):
        assert running_integral(case, theory(case).shear)[1][-1] == pytest.approx(-80, 1e-6)


def test_a_graded_bond_that_has_not_converged_gives_no_result(monkeypatch):
    monkeypatch.setattr(piecewise, "_MOST_HALVINGS", 1)
    with pytest.raises(b.ConvergenceError, match="varies too roughly"):
        derived(Zone("ends", 5, SOFT, grading=0.1))


def test_delale_says_that_it_is_linear_on_zones():
    linear = with_zones(joint(), *MIXED)
    case = replace(linear, adhesive=replace(linear.adhesive, law=b.ElasticPlasticLaw(shear_yield=5)))
    solution = pickle.loads(pickle.dumps(delale(case)))
    assert not delale.follows_law(case)
    assert solution.peak_shear == delale(linear).peak_shear
    assert any("left out its law" in each for each in solution.warnings)


def test_a_narrow_feature_of_a_function_is_as_its_table_has_it():
    def modulus(x):
        return 1000 + 19000 * np.exp(-(((x - 11.02) / 0.02) ** 2))

    x = np.array([-12.5, *np.linspace(10.94, 11.1, 81), 12.5])
    materials = b.Graded(E=modulus, nu=0.35), b.Graded(x=x, E=modulus(x), nu=0.35)
    peaks = [
        volkersen(with_zones(joint(overlap=25), Zone("middle", 25, each))).peak_shear for each in materials
    ]
    # The table has the spike's height and its area to better than this.
    assert peaks[0] == pytest.approx(peaks[1], rel=1e-3)


def test_every_other_theory_declines_even_when_its_function_is_called_directly():
    law = b.ExponentialLaw(k=30, B1=20, ultimate_strain=0.5)
    cases = [
        joint(),
        joint(supports="pinned"),
        joint(in_plane_shear=20),
        of_kind("double-lap"),
        of_kind("tension-tee"),
    ]
    cases += [replace(each, adhesive=replace(each.adhesive, law=law)) for each in cases]
    others = [model for name, model in b.models().items() if name not in REFERENCES and model not in THEORIES]
    for model in others:
        with pytest.raises(b.NotCoveredError, match=r"adhesive\.zones varies it; use fem or sandwich$"):
            model(with_zones(cases[0], *MIXED))
        for case in cases:
            if model.declines(case):
                continue
            for function in filter(None, (model.function, model.follows_law(case) and model.failure)):
                with pytest.raises(b.NotCoveredError):
                    function(with_zones(case, MIXED[0]), b.Options())
