"""``layerwise`` on a bond line of zones, and the plies of such a bond by every model that checks them."""

import functools
import pickle
from dataclasses import replace

import numpy as np
import pytest
from layered_zones import measure
from two_references import ply_gap
from zoned_joints import with_zones

from bondline import ConvergenceError, Graded, Isotropic, NotCoveredError, Zone, example_case, solve
from bondline.analytic.theories.layerwise import solved, strips
from bondline.comparisons.scoring.second_opinion import largest_gap
from bondline.joints.results.plies.lines import interfaces

SOFT = Isotropic(500, 0.38, expansion=1e-4)
# By spectral elements of order 5 from outside the project, and good to 3e-3 of the peaks: x, shear and peel; the peaks.
OUTSIDE = {
    "mixed-lap": (
        [
            (-12.4, -9.6792, 17.758),
            (-8.55, -2.4778, -1.986),
            (-8.45, -14.619, -11.741),
            (6.5, -4.9351, -1.406),
        ],
        (-18.537, 17.868),
    ),
    "graded-lap": (
        [
            (-12.45, -5.5939, 14.102),
            (-11.9, -10.667, 14.838),
            (10.5, -11.005, -2.1212),
            (12.3, -8.9659, 16.995),
        ],
        (-11.744, 17.115),
    ),
    "void-lap": (
        [
            (-12.4, -21.795, 33.362),
            (4.95, -4.2305, -12.316),
            (11.05, -16.788, -21.582),
            (12.4, -30.053, 37.315),
        ],
        (-30.867, 37.803),
    ),
}


@functools.cache
def example(name):
    return solve(name, "layerwise")


def zoned(name, *zones):
    """Each zone is (at, length, material, grading), in overlaps. The adhesive is linear."""
    case = example_case(name)
    size = case.joint.overlap
    own = [
        Zone(at if isinstance(at, str) else at * size, part * size, m, grading=g) for at, part, m, g in zones
    ]
    return with_zones(replace(case, adhesive=replace(case.adhesive, law=None)), *own)


@pytest.mark.parametrize("name", OUTSIDE)
def test_it_has_the_stresses_of_an_outside_solver(name):
    points, peaks = OUTSIDE[name]
    x, shear, peel = np.transpose(points)
    solution = example(name)
    assert solution.error_estimate <= 1e-3
    assert solution.shear(x) == pytest.approx(shear, abs=3e-3 * abs(peaks[0]))
    assert solution.peel(x) == pytest.approx(peel, abs=3e-3 * peaks[1])
    assert (solution.peak_shear, solution.peel.maximum) == pytest.approx(peaks, rel=3e-3)


def test_a_grading_that_does_not_vary_gives_the_stresses_of_the_modes():
    plain = with_zones(example_case("mixed-lap"))
    even = Graded(x=[-12.5, 12.5], E=[4890, 4890], nu=0.35)
    graded, exact = (solve(each, "layerwise:4") for each in (with_zones(plain, Zone(3.0, 19.0, even)), plain))
    # On one level the two differ only along x, and that must be well within the level's least estimate of 8e-3.
    assert 0 < largest_gap(graded, exact) < 2e-3


def test_the_peak_may_be_on_the_stiff_side_of_a_junction():
    solution = solve(zoned("mixed-lap", ("ends", 0.01, Isotropic(100, 0.35), None)), "layerwise")
    soft, stiff = solution.peel(12.25 + np.array([1e-9, -1e-9]))
    assert stiff > 5 * soft > 0
    assert solution.peel.maximum >= stiff


def test_a_void_has_no_stress_and_its_adherends_are_in_equilibrium():
    solution = example("void-lap")
    x = np.linspace(5.3, 10.7, 7)
    assert not solution.shear(x).any()
    assert not solution.peel(x).any()
    upper, lower = solution.resultants["upper"], solution.resultants["lower"]
    assert upper.axial(x) + lower.axial(x) == pytest.approx(100, rel=1e-7)
    assert np.diff(upper.moment(x)) / np.diff(x) == pytest.approx(upper.shear(8.0), rel=1e-6)
    bond = np.linspace(11, 12.5, 3001)
    carried = np.trapezoid(solution.shear(bond), bond)
    assert upper.axial(8.0) == pytest.approx(-carried, rel=solution.error_estimate)


def test_the_peak_of_a_resultant_is_found_beside_a_void():
    shear = solve(zoned("void-lap", (0.1, 0.6, "void", None)), "layerwise:3").resultants["upper"].shear
    assert abs(shear.peak) >= np.abs(shear(np.linspace(-12.5, 12.5, 5001))).max() * (1 - 1e-6)


def test_alike_sections_share_their_modes(monkeypatch):
    made = []
    modes = strips.Modes
    monkeypatch.setattr(strips, "Modes", lambda *given: made.append(given) or modes(*given))
    zones = [(at, 0.04, "void" if i % 2 else SOFT, None) for i, at in enumerate(np.linspace(-0.4, 0.4, 10))]
    solved.Solved(zoned("mixed-lap", *zones), 3)
    # Each adherend alone, and the two adhesives.
    assert len(made) == 4


def test_a_graded_solution_pickles():
    solution = solve("graded-lap", "layerwise:3")
    assert pickle.loads(pickle.dumps(solution)).peel(11.0) == solution.peel(11.0)


def test_a_zone_with_a_law_is_declined_by_name():
    law = example_case("ductile-lap").adhesive
    case = with_zones(example_case("mixed-lap"), Zone("ends", 2.0, law.material, law=law.law))
    with pytest.raises(NotCoveredError, match=r"adhesive.zones\[1\] has a law"):
        solve(case, "layerwise")


def test_too_many_graded_intervals_are_refused(monkeypatch):
    monkeypatch.setattr(solved, "_MOST_WHEN_GRADED", 100)
    with pytest.raises(ConvergenceError, match="use fem"):
        solve("graded-lap", "layerwise")


def test_the_stations_on_a_bond_face_crowd_toward_a_void():
    face = interfaces(zoned("cross-ply-lap", (0.0, 0.2, "void", None)), 0.25)[0]
    # Where the window lies just within the bond, and far from any corner.
    near, far = (np.diff(face.x)[face.x.searchsorted(x)] for x in (2.625, 7.5))
    assert near < far / 20


@pytest.mark.parametrize("model", ["delale", "sandwich"])
def test_by_plates_a_void_at_an_end_leaves_the_plies_of_a_shorter_bond(model):
    case = zoned("cross-ply-lap", ("ends", 0.2, "void", None))
    shorter = replace(with_zones(case), joint=replace(case.joint, overlap=15.0, free_length=45.0))
    ours, theirs = (solve(each, model).ply_measures for each in (case, shorter))
    # The integrals along the bond are by the trapezoidal rule, on other stations.
    for one, other in zip(ours.interfaces, theirs.interfaces, strict=True):
        assert (one.tension, one.shear) == pytest.approx((other.tension, other.shear), rel=2e-4)
    for mode, place in theirs.critical.items():
        assert ours.critical[mode].utilisation == pytest.approx(place.utilisation, rel=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "zones"),
    [
        ("tension-tee", [("middle", 0.3, "void", None)]),
        ("tension-tee", [(0.03, 0.3, SOFT, 2), ("right", 0.1, "void", None)]),
        ("stiffened-bending", [("middle", 0.5, SOFT, 1), ("ends", 0.1, "void", None)]),
        ("cured-lap", [("left", 0.3, SOFT, 2), (0.3, 0.2, "void", None)]),
        ("general-joint", [("ends", 0.1, "void", None)]),
        ("stepped-lap", [(0.1, 0.1, "void", None), ("left", 0.1, SOFT, None)]),
    ],
)
def test_it_agrees_with_fem_on_each_kind_of_joint(name, zones):
    case = zoned(name, *zones)
    ours, theirs = solve(case, "layerwise"), solve(case)
    assert largest_gap(ours, theirs) < ours.error_estimate + theirs.error_estimate
    x = np.linspace(-0.49, 0.49, 41) * case.joint.overlap
    for part, resultants in theirs.resultants.items():
        # No estimate covers the resultants. On these joints without zones they agree as well as this.
        moment = resultants.moment(x)
        assert ours.resultants[part].moment(x) == pytest.approx(moment, abs=2e-3 * np.abs(moment).max())


@pytest.mark.slow
def test_the_stress_through_an_adherend_over_a_void_is_that_of_fem():
    x = np.array([4.0, 6.0, 8.0, 10.0, 11.7])
    solutions = solve("void-lap", "layerwise", tol=1e-4), solve("void-lap")
    for part in ("upper", "lower"):
        ours, other = (each.ply_stresses(part, x).joint_axes for each in solutions)
        # No estimate covers a point's stress, and these are clear of the corners.
        assert ours == pytest.approx(other, abs=5e-3 * np.abs(other).max())


@pytest.mark.slow
def test_between_pins_each_adherend_over_a_void_is_stiffened_by_its_own_tension():
    case = zoned("pinned-coupon", (0.25, 0.4, "void", None), ("left", 0.1, SOFT, 1))
    # Strains stay linear, for which the two references are allowed 1%.
    assert largest_gap(solve(case, "layerwise"), solve(case)) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("seed", [8, 12, 14, 15])
def test_the_estimate_holds_on_seeded_bonds(seed):
    assert measure("kinds", seed) < 1


@pytest.mark.slow
def test_a_void_beside_an_end_raises_the_delamination_index():
    case = zoned("cross-ply-lap", (0.4, 0.16, "void", None))
    ours, theirs = (solve(case, each).ply_measures for each in ("layerwise", "fem"))
    assert ply_gap(ours, theirs) < ours.error_estimate + theirs.error_estimate
    # The sound bond delaminates at 208.17 N/mm, by spectral elements from outside the project.
    assert ours.critical["delamination"].utilisation > 1.3 * 100 / 208.17
    assert ours.critical["delamination"].x > 12
    for measures in (ours, theirs):
        face = measures._faces[0]
        over_it = np.abs(face.x - 10) < 2 - measures.averaging_length
        assert np.abs(measures._means[0, : len(face.x)][over_it]).max() < 1e-6
