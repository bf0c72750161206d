"""The plies' measures against outside values, laminate theory, symmetry and the field itself."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from general_joints import as_general
from hypothesis import given, settings
from hypothesis import strategies as st
from joints_for_tests import gap, reference
from laminated_joints import CARBON, GLASS, METAL, errors_of, figures_of
from scipy.special import roots_legendre

import bondline as b
from bondline.joints import example_case
from bondline.joints.limits import without_limits
from bondline.joints.results.modelling_errors import modelling_errors
from bondline.joints.results.plies.lines import checked_span, interfaces, mid_thicknesses

GLUE = b.Adhesive(0.2, b.Isotropic(2000, 0.35, expansion=60e-6))
LAP = b.SingleLap(8, 12, "balanced")
MAT = b.Isotropic(12e3, 0.3, Xt=150, Xc=200, Yt=150, Yc=200, S12=80, Zt=20, S13=30, S23=30)
slow = pytest.mark.slow
solved = cache(b.solve)


def laminated(joint=LAP, upper=(0, 45), lower=(90, -30), length=None, load=None, **more):
    """Of plies 0.5 mm thick, unless an adherend is given whole."""
    parts = [
        each if isinstance(each, b.Adherend) else b.Adherend(len(each) / 2, CARBON, each)
        for each in (upper, lower)
    ]
    allowables = b.Allowables(averaging_length=length) if length else None
    adhesive = more.pop("adhesive", GLUE)
    return b.Case(joint, *parts, adhesive, load or b.Load(50), "mm-N", allowables=allowables, **more)


def assert_alike(one, other):
    """Within the sum of their estimates."""
    errors = errors_of(figures_of(one.ply_measures), figures_of(other.ply_measures))
    assert max(errors.values()) < one.ply_measures.error_estimate + other.ply_measures.error_estimate


def test_the_cross_ply_lap_matches_an_outside_solver():
    expected = reference("cross-ply-lap")["fem"]
    case = example_case("cross-ply-lap")
    measures = b.solve(case).ply_measures
    # The outside values are good to 3e-3, and ours to 1e-3.
    for part in ("upper", "lower"):
        for stress in ("tension", "shear"):
            found = [getattr(each, stress) for each in measures.interfaces if each.part == part]
            assert found == pytest.approx(expected[f"{part}_{stress}"], rel=4e-3)
    loads = {mode: case.load.tension / each.utilisation for mode, each in measures.critical.items()}
    assert len(loads) == 3
    assert loads == pytest.approx({mode: expected[mode] for mode in loads}, rel=4e-3)


class LaminateTheory:
    """A wide plate of CARBON that is held flat across its width. Vectors are (xx, ww, xw), and z runs up."""

    def __init__(self, angles):
        """Of plies 0.5 mm thick, from the bottom up."""
        E1, E2 = CARBON.E1, CARBON.E2
        self.Q = np.linalg.inv(
            [[1 / E1, -CARBON.nu12 / E1, 0], [-CARBON.nu12 / E1, 1 / E2, 0], [0, 0, 1 / CARBON.G12]]
        )
        c, s = np.cos(np.radians(angles)), np.sin(np.radians(angles))
        #: (ply, 3, 3): from a strain to that in a ply's axes.
        self.T = np.moveaxis(
            [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]], 2, 0
        )
        self.Qbar = self.T.swapaxes(1, 2) @ self.Q @ self.T
        self.faces = (np.arange(len(angles) + 1) - len(angles) / 2) / 2
        self.z = (self.faces[:-1] + self.faces[1:]) / 2
        self.powers = np.array([np.diff(self.faces**n) / n for n in (1, 2, 3)])
        A, B, D = self.powers @ self.Qbar[:, 0, 0]
        self.compliance = np.linalg.inv([[A, B], [B, D]])

    def stresses(self, N, M, flow=0.0, free=(0, 0, 0), across=(0, 0, 0)):
        """(ply, 3) in the plies' axes. ``free`` is a ply's thermal strain, and ``across`` a strain that is imposed."""
        imposed = (self.T @ across - free) @ self.Q
        along = np.einsum("pi,pi->p", imposed, self.T[..., 0])
        strain, curvature = self.compliance @ ([N, M] - self.powers[:2] @ along)
        shear = flow / (self.powers[0] @ self.Qbar[:, 2, 2])
        total = np.outer(strain + curvature * self.z, [1, 0, 0]) + np.array([0, 0, shear])
        return imposed + np.einsum("pij,pj->pi", self.T, total) @ self.Q

    def interlaminar_shear(self, Q):
        """On each face from the bottom up: the rate at which the plies above it gain force."""
        strain, curvature = self.compliance @ [0, Q]
        rates = self.Qbar[:, 0, 0] * (strain * self.powers[0] + curvature * self.powers[1])
        return np.append(rates[::-1].cumsum()[::-1], 0)


def test_far_from_the_bond_the_plies_follow_laminate_theory():
    """Unsymmetric layups under tension, bending, shear, cooling and in-plane shear at once."""
    load = b.Load(50, moment=6, shear=1.5, in_plane_shear=20, temperature_change=-100)
    case = laminated(b.SingleLap(6, 40, "balanced"), (0, 45, 90), (60, 0), load=load)
    measures = b.solve(case, tol=1e-2).ply_measures
    theories = {"upper": LaminateTheory([0, 45, 90]), "lower": LaminateTheory([0, 60])}

    # Across the width the whole stack, adhesive and all, contracts as one free plate.
    free = -100 * np.array([CARBON.expansion1, CARBON.expansion2, 0])
    glue = 0.2 * 2000 / (1 - 0.35**2) * np.array([[1, 0.35, 0], [0.35, 1, 0], [0, 0, 0.325]])
    stiffness = glue + sum(each.Qbar.sum(axis=0) / 2 for each in theories.values())
    forces = glue @ [-6e-3, -6e-3, 0] + sum(
        (free @ each.Q @ each.T).sum(axis=0) / 2 for each in theories.values()
    )
    across = np.linalg.solve(stiffness, forces) * [0, 1, 1]

    for part, side in (("upper", -1), ("lower", 1)):
        theory = theories[part]
        for line, stresses in zip(measures._middles, measures._stresses, strict=True):
            if line.part == part:
                station = np.abs(line.x - side * 23).argmin()
                moment = 6 + side * 50 * case.eccentricity / 2 + 1.5 * line.x[station]
                expected = theory.stresses(50, moment, 20, free, across)[::-side]
                # Twenty millimetres from either end, under 1e-4 of a disturbance is left.
                assert gap(stresses[station], expected[line.ply]) < 1e-3
        shears = theory.interlaminar_shear(1.5)[::-side]
        for line, means in zip(measures._faces, measures._field.means(measures._faces), strict=True):
            if line.part == part and line.ply:
                peel, shear, _ = means[np.abs(line.x - side * 23).argmin()]
                assert (peel, shear) == pytest.approx((0, shears[line.ply]), abs=1e-3 * np.abs(shears).max())


def test_an_isotropic_plate_cut_into_plies_matches_the_solid_one():
    solid, cut = (
        b.solve(laminated(LAP, *[b.Adherend(1, MAT, layup)] * 2, length=0.3))
        for layup in (None, (10, 75, -40))
    )
    allowed = solid.error_estimate + cut.error_estimate
    assert cut.peak_peel == pytest.approx(solid.peak_peel, rel=allowed)
    for whole, face in zip(solid.ply_measures.interfaces, cut.ply_measures.interfaces[::3], strict=True):
        assert (face.tension, face.shear) == pytest.approx((whole.tension, whole.shear), rel=allowed)
    index = solid.ply_measures.critical["delamination"].utilisation
    assert cut.ply_measures.critical["delamination"].utilisation == pytest.approx(index, rel=allowed)
    # The middle ply's mid-thickness is the plate's. Their axes differ, but the sum of the normal stresses does not.
    x = np.linspace(-6, 3, 40)
    sums = [
        np.interp(x, each._middles.x[line], each._stresses[line, :, :2].sum(axis=1))
        for each, line in ((solid.ply_measures, 0), (cut.ply_measures, 1))
    ]
    assert gap(*sums) < allowed


@settings(max_examples=3)
@given(st.lists(st.integers(1, 179), min_size=4, max_size=4), st.booleans())
def test_turning_the_plies_by_180_degrees_changes_nothing(angles, warping):
    load = b.Load(50, in_plane_shear=20 * warping)
    one, other = (
        figures_of(
            b.solve(laminated(LAP, each[:2], each[2:], load=load), tol=0.05, warping=warping).ply_measures
        )
        for each in (angles, [angle - 180 for angle in angles])
    )
    # Both are solved on one mesh, so only round-off and iteration part them.
    assert max(errors_of(one, other).values()) < 1e-6


def test_the_lower_adherend_of_an_antisymmetric_lap_is_stressed_as_the_upper():
    measures = solved(laminated(lower=(0, -45))).ply_measures
    upper, lower = np.reshape([each[2:] for each in measures.interfaces], (2, 2, 4))
    assert lower[:, ::2] == pytest.approx(upper[:, ::2], rel=1e-3)
    assert lower[0, 1::2] == pytest.approx(-upper[0, 1::2], abs=0.05)
    assert upper[0, 1] < 0


def test_peel_in_compression_does_not_count():
    pulled = solved(laminated(lower=(0, -45))).ply_measures
    pushed = b.solve(laminated(lower=(0, -45), load=b.Load(-50))).ply_measures
    assert pushed.interfaces[0].shear == pytest.approx(pulled.interfaces[0].shear)
    assert pushed.interfaces[0].tension < pulled.interfaces[0].tension / 3
    critical = pushed.critical["delamination"]
    assert critical.demands["Zt"] == 0
    # Tape's shear strengths are 92 and 62 MPa, and the plies beside the bond lie along it.
    assert critical.utilisation == pytest.approx(
        max(each.shear for each in pushed.interfaces[::2]) / 92, rel=0.01
    )


@pytest.mark.parametrize("length", [pytest.param(0.5, marks=slow), 5.0])
def test_half_a_stiffener_is_the_whole_of_it(length):
    """The longer window reaches across the plane of symmetry, and much further beyond the bond than a thickness."""
    half = laminated(b.StiffenedPlate(6, 12), length=length, load=b.Load(50, moment=-8))
    # An end's shear that is too small to count keeps the general joint from being halved.
    whole = as_general(
        half, upper_left="free", lower_left="reaction", lower_right=b.RunningLoads(50, 1e-7, -8)
    )
    assert half.layout.mirrored
    assert not whole.layout.mirrored
    one, other = (b.solve(each) for each in (half, whole))
    means = [figures_of(each.ply_measures)["means"] for each in (one, other)]
    assert gap(*means) < one.error_estimate + other.error_estimate


def integrated(solution, line, centre, length):
    """The means of sigma_yy, tau_xy and tau_wy over one window, from the field's stress just within the far ply."""
    case = solution.case
    edges = np.linspace(centre - length / 2, centre + length / 2, 41)
    points, weights = roots_legendre(4)
    x = (edges[:-1, None] + np.diff(edges)[:, None] * (points + 1) / 2).ravel()
    folded = np.abs(x) if case.layout.mirrored else x
    blocks = [each for each in case.layout.blocks if (each.region, each.ply) == (line.part, line.ply)]
    up = 1 if line.part == "upper" else -1
    if blocks:
        own = [
            next(each for each in blocks if each.left <= at <= each.right) for at in folded.clip(line.left)
        ]
        y = case.layout.shape(np.array([folded, [each.bottom if up > 0 else each.top for each in own]]))[1]
    else:
        y = np.full_like(x, line.y[0])
    stress = solution.field.stress(x, y + up * 1e-7, line.part)
    slope = np.arctan(np.gradient(y, x))
    c, s = np.cos(slope), np.sin(slope)
    peel = stress.yy * c * c + stress.xx * s * s - 2 * stress.xy * s * c
    shear = (stress.yy - stress.xx) * s * c + stress.xy * (c * c - s * s)
    return np.array([peel, shear, stress.wy]) @ np.tile(weights, 40) / 80


def tapered(layup):
    return b.Adherend(1, CARBON, layup, taper=b.Taper(0.4, 3))


def cracked(path):
    return laminated(crack=b.Crack(2, "right", path))


FIBRE_METAL = b.Adherend(1.2, (METAL, GLASS, CARBON), (0, 0, 90), ply_shares=(2, 1, 1))
CASES = {
    "a lap": laminated(lower=(0, -45)),
    "an odd inner count": laminated(b.DoubleLap(8, 12), lower=(0, 60, 0)),
    "an even inner count": laminated(b.DoubleLap(8, 12), lower=(30, 90, 90, 30)),
    "a double strap": laminated(b.DoubleStrap(8, 12, 0.5), lower=(0, 90, 0)),
    "a single strap": laminated(b.SingleStrap(8, 12, "balanced", 0.5)),
    "a tee": laminated(b.TensionTee(12, 12), load=b.Load(3)),
    "a taper": laminated(upper=tapered((0, 90))),
    "a scarf": laminated(b.Scarf(8, 12, "balanced"), (0, 90), (90, 0)),
    "a step that cuts a ply": laminated(
        b.SteppedLap(8, 12, "balanced", 1, "empty"), (0, 90, 45), (45, 90, 0)
    ),
    "filled butts": laminated(b.SteppedLap(8, 12, "balanced", 1, "filled"), (0, 90, 0), (0, 90, 0)),
    "a fillet": laminated(adhesive=replace(GLUE, fillet=b.Fillet(0.9, 1.5))),
    **{f"a crack on the {path}": cracked(path) for path in ("mid-plane", "upper", "lower")},
    "a dcb": laminated(b.DoubleCantileverBeam(20), load=b.Load(force=2), crack=b.Crack(6)),
    "an enf": laminated(b.EndNotchedFlexure(24), load=b.Load(force=5), crack=b.Crack(6)),
    "rotation": laminated(b.SingleLap(8, 12, "pinned")),
    "compression between grips": laminated(
        b.SingleLap(12.5, 10, "clamped"), *[b.Adherend(1, CARBON, "[0/90]s")] * 2, load=b.Load(-100)
    ),
    "warping": laminated(),
    "two shears": laminated(load=b.Load(50, in_plane_shear=40)),
    "in-plane shear alone": laminated(load=b.Load(in_plane_shear=40)),
    "a cooled fibre-metal laminate": laminated(upper=FIBRE_METAL, load=b.Load(50, temperature_change=-100)),
    "one thick ply": laminated(upper=b.Adherend(3, CARBON, (30,)), length=1.0),
    "a very short window": laminated(length=0.005),
}


@pytest.mark.parametrize(
    "name", [each if each == "a lap" else pytest.param(each, marks=slow) for each in CASES]
)
def test_away_from_corners_the_measures_are_those_of_the_field(name):
    case = CASES[name]
    # In compression a solve would settle for less, unless its tol is given.
    options = {"warping": {"warping": True}, "compression between grips": {"tol": 1e-3}}.get(name)
    solution = b.solve(case, **options) if options else solved(case)
    measures = solution.ply_measures
    assert solution.error_estimate <= 1e-3
    length = measures.averaging_length
    corners = case.layout.singular(0)
    means = measures._field.means(measures._faces)
    # In shear alone, the field's sigma_yy is only an off-axis ply's reaction to keeping its thickness.
    read = slice(int(case.has_in_plane_shear_alone), None)
    compared = 0
    for line, along in zip(measures._faces, means, strict=True):
        is_clear = np.abs(line.x[:, None] - [*corners, *case.layout.breaks(0)]).min(axis=1) > length / 2 + 0.3
        is_clear &= (line.left < line.x) & (line.x < line.right)
        clear = np.flatnonzero(is_clear)
        for station in clear[:: len(clear) // 5 + 1]:
            # Stress from strain, at a cell's edge, is some five times less accurate than the tolerance.
            expected = integrated(solution, line, line.x[station], length)
            assert gap(along[station, read], expected[read], np.abs(means).max()) < 5e-3
            compared += 1
    assert compared >= 2 * len(means)

    # The same field is read, so they differ only where a line lies between two cells.
    stresses = measures._field.stresses(measures._middles)
    for line, along in zip(measures._middles, stresses, strict=True):
        x = line.x[~line.is_break][::9]
        stress = solution.field.stress(x, line.y[~line.is_break][::9], line.part)
        expected = np.array([stress.xx, stress.ww, stress.xw]).T
        assert gap(along[: len(line.x)][~line.is_break][::9], expected, np.abs(stresses).max()) < 1e-4


@slow
def test_a_window_across_the_plane_of_symmetry_is_that_of_the_field():
    solution = b.solve(laminated(b.TensionTee(12, 12), length=3.0, load=b.Load(3)))
    faces = solution.ply_measures._faces
    means = solution.ply_measures._field.means(faces)
    for line, along in zip(faces, means, strict=True):
        for station in (0, np.abs(line.x - 0.7).argmin()):
            expected = integrated(solution, line, line.x[station], 3.0)
            assert gap(along[station], expected, np.abs(means).max()) < 5e-3


@pytest.mark.parametrize("joint", [LAP, pytest.param(b.SingleStrap(8, 12, "balanced", 0.4), marks=slow)])
def test_a_window_as_long_as_the_bond_has_the_whole_load(joint):
    """Statics, which takes in the force at the singular corners."""
    measures = b.solve(laminated(joint, length=8.0), tol=1e-2).ply_measures
    for line, along in zip(measures._faces, measures._field.means(measures._faces), strict=True):
        if line.ply == 0:
            assert along[np.abs(line.x).argmin(), :2] == pytest.approx([0, -50 / 8], abs=1e-3)


@slow
@pytest.mark.parametrize("length", [None, 8.0])
def test_the_length_of_the_arms_does_not_count(length):
    assert_alike(*(solved(laminated(b.SingleLap(8, arm, "balanced"), length=length)) for arm in (12, 300)))


@slow
@pytest.mark.parametrize(
    ("units", "length", "stress"), [("m-N", 1e-3, 1e6), ("in-lbf", 1 / 25.4, 145.0377377)]
)
def test_other_units_give_the_same_utilisations(units, length, stress):
    def in_units(length, stress, units):
        tape = b.Orthotropic(
            171e3 * stress,
            9e3 * stress,
            5e3 * stress,
            0.3,
            0.45,
            **{key: each * stress for key, each in CARBON.strengths.items()},
        )
        part = b.Adherend(length, tape, (45, 0))
        glue = b.Adhesive(0.2 * length, b.Isotropic(2000 * stress, 0.35))
        joint = b.SingleLap(8 * length, 12 * length, "balanced")
        return solved(
            b.Case(joint, part, part, glue, b.Load(50 * stress * length), units)
        ).ply_measures.critical

    for mode, expected in in_units(1, 1, "mm-N").items():
        found = in_units(length, stress, units)[mode]
        assert (found.utilisation, found.x / length) == pytest.approx(
            (expected.utilisation, expected.x), rel=1e-5
        )


@pytest.mark.parametrize("name", CASES)
def test_no_ply_is_read_near_a_corner(name):
    case = CASES[name]
    corners = case.layout.shape(np.array(case.layout.corners).T)
    lines = mid_thicknesses(case)
    assert {(each.part, each.ply) for each in lines} == {
        (each.region, each.ply) for each in case.layout.blocks
    } & set(case.ply_checks.plies)
    for line in lines:
        ply = case.adherends[line.part].plies[line.ply]
        nearest = np.hypot(line.x[:, None] - corners[0], line.y[:, None] - corners[1]).min()
        # The taper leaves 0.4 of each ply.
        assert nearest > 0.399 * (ply.far - ply.near) * (0.4 if name == "a taper" else 1)


def test_the_checks_reach_past_a_fillet_and_a_short_crack():
    filleted = laminated(adhesive=replace(GLUE, fillet=b.Fillet(0.9, 2.5)))
    general = as_general(filleted, lower_right=b.RunningLoads(50))
    short_arm = replace(filleted, joint=b.SingleLap(8, 3, "balanced"))
    for case in (general, short_arm):
        assert checked_span(case, "lower")[1] > 4 + 2.5
    specimen = laminated(b.DoubleCantileverBeam(40), load=b.Load(force=2), crack=b.Crack(1.5))
    assert checked_span(specimen, "upper")[1] > 20 - 1.5
    assert interfaces(specimen, 5.0)[0].x[-1] == pytest.approx(20 - 1.5 + 2.5)


def test_a_ply_that_is_shorter_than_it_is_thick_is_still_read():
    stub = laminated(b.StiffenedPlate(1.5, 12), b.Adherend(2, CARBON), b.Adherend(1, METAL), length=0.5)
    measures = b.solve(stub, tol=0.02).ply_measures
    assert [each.part for each in measures.plies] == ["upper"]
    assert all(each.utilisation > 0 for each in measures.critical.values())


@slow
def test_a_joint_with_no_stress_has_none_in_its_plies():
    part = b.Adherend(1, replace(MAT, expansion=60e-6), (0, 0))
    solution = b.solve(laminated(LAP, part, part, load=b.Load(temperature_change=-100)))
    assert solution.error_estimate <= 1e-3
    assert all(each.utilisation < 1e-6 for each in solution.ply_measures.critical.values())


def test_a_moment_that_rises_to_an_arms_end_is_warned_of():
    """It goes as x, so at the end it is 24/21 of that three thicknesses short of there."""
    case = laminated(
        b.SingleLap(8, 20, "balanced"), *[b.Adherend(1, CARBON, "[0/90]s")] * 2, load=b.Load(shear=3)
    )
    found = [text for text in b.solve(case, tol=1e-2).warnings if "fibre failure is not checked in" in text]
    assert [text.too_high for text in found] == [pytest.approx(3 / 21, abs=0.02)]
    assert not any("not checked in" in text for text in solved(CASES["a lap"]).warnings)


def test_the_free_sides_are_named_when_plies_are_checked():
    def caveats(case):
        return [line.too_high for line in modelling_errors(case, "fem") if line.startswith("the free sides")]

    assert caveats(laminated()) == [2.0]
    assert caveats(laminated(LAP, (0, 90), (0, 90))) == [0.02]
    assert caveats(laminated(load=b.Load(50, temperature_change=-50))) == [np.inf]
    assert caveats(without_limits(laminated())) == caveats(example_case("pinned-coupon")) == []


@slow
def test_a_compressed_laminate_that_settles_is_within_its_estimate():
    case = CASES["compression between grips"]
    settled = b.solve(case)
    finer = b.solve(case, tol=1e-3)
    assert finer.error_estimate < settled.error_estimate / 3
    assert settled.peak_peel == pytest.approx(finer.peak_peel, rel=settled.error_estimate)
    for mode, place in finer.ply_measures.critical.items():
        found = settled.ply_measures.critical[mode].utilisation
        assert found == pytest.approx(place.utilisation, rel=settled.ply_measures.error_estimate)
