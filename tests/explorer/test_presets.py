"""Each claim in an experiment's sentence, against the numbers that the page shows.

A bound is what the sentence's words mean, and not a numerical tolerance: fem's own error is under 0.1%.
"""

import functools
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from bondline import example_case, explain, solve
from bondline.explorer.presets import PRESETS
from bondline.explorer.settings import settings_at
from bondline.explorer.starting_cases import starting_case
from bondline.fem.width.nodal_values import deflection

COUPON = starting_case("single-lap", "mm-N")
SHEAR = "peak shear"
PEEL = "peak tensile peel"
FREE_EDGE = "uniform adhesive, no free edge"
#: Each preset's name, and the words that its tests hold it to.
CLAIMS = {}


def claims(preset, *words):
    CLAIMS.setdefault(preset, []).extend(words)
    return lambda test: test


def case_of(preset, **moves):
    settings = settings_at(COUPON, f"preset={preset}")
    for name, value in moves.items():
        settings = settings.changed(name, value)
    assert settings.preset == preset, "the sentence would no longer be shown"
    return settings.case()


solved = functools.cache(solve)


def size(case, measure, model="fem"):
    return abs(solved(case, model).measures[measure].value)


def error(case, model, measure, reference="fem"):
    return size(case, measure, model) / size(case, measure, reference) - 1


def rises(values):
    return all(before < after for before, after in pairwise(values))


@pytest.mark.parametrize("name", PRESETS)
def test_a_sentence_is_the_one_that_is_tested_and_its_theories_answer(name):
    assert [words for words in CLAIMS[name] if words not in PRESETS[name].notice] == []
    settings = settings_at(COUPON, f"preset={name}")
    offered = settings.offered_theories(settings.case())
    assert [theory for theory in settings.theories if offered[theory].declines(settings.case())] == []


@claims("overlap", "Drag l/t up", "Delale's peel stays about a third high", "the peaks are made at the ends")
@pytest.mark.parametrize("ratio", [7.8125, 40, 200])
def test_a_longer_overlap(ratio):
    case = case_of("overlap", overlap_ratio=ratio)
    # Nearer to a third than to a quarter or a half.
    assert 0.29 < error(case, "delale", PEEL) < 0.42
    peak_at = solved(case, "fem").stresses["peel"].peak_at
    assert case.half_overlap - abs(peak_at) < case.adhesive.thickness


@claims("thin-adhesive", "its free edge, which neither theory has", "relieves the peel of a thick one")
@pytest.mark.parametrize("theory", ["delale", "sandwich"])
def test_a_thinner_adhesive(theory):
    cases = [case_of("thin-adhesive", adhesive_thickness=each) for each in (0.05, 0.2, 1)]
    assert rises([0, *(error(case, theory, PEEL) for case in cases)])
    # A free edge has no shear, and the theory has its peak there.
    shear = solved(cases[-1], theory).stresses["shear"]
    assert shear(cases[-1].half_overlap) == pytest.approx(shear.peak)


@pytest.mark.slow
def test_it_is_the_free_edge_that_relieves_a_thick_adhesive():
    assert explain(case_of("thin-adhesive", adhesive_thickness=1), "delale").main_cause("peel") == FREE_EDGE


@claims("errors-that-cancel", "to 0.45", "Goland and Reissner's peel ignores it", "error nearly doubles")
def test_goland_and_reissners_peel_ignores_poissons_ratio():
    cases = [case_of("errors-that-cancel"), case_of("errors-that-cancel", adhesive_nu=0.45)]
    before, after = (size(case, PEEL, "goland-reissner") for case in cases)
    assert after == pytest.approx(before)
    before, after = (error(case, "goland-reissner", PEEL) for case in cases)
    assert 1.75 < after / before < 2


@claims("errors-that-cancel", "It was small because two large errors cancel")
@pytest.mark.slow
def test_two_errors_cancel():
    case = case_of("errors-that-cancel")
    changes = explain(case, "goland-reissner").changes("peel").values()
    assert min(max(changes), -min(changes)) > 2 * abs(error(case, "goland-reissner", PEEL))


@claims(
    "laminates",
    "Plies are soft through their thickness",
    "theories with rigid sections overshoot the shear",
    "Renton and Vinson fall short",
)
@pytest.mark.slow
@pytest.mark.parametrize("angle", [0, 45])
def test_laminates(angle):
    case = case_of("laminates", ply_angle=angle)
    assert error(case, "renton-vinson", SHEAR) < 0
    ply = case.upper.material
    stiff = replace(ply, E3=3 * ply.E2, G13=3 * ply.G12, G23=3 * ply.G12)
    stiffer = replace(case, **{name: replace(part, material=stiff) for name, part in case.adherends.items()})
    for theory in ("delale", "goland-reissner"):
        assert error(case, theory, SHEAR) > max(0, error(stiffer, theory, SHEAR))


@claims("hierarchy", "from 1 to 3", "once sections may warp, the peaks come right")
@pytest.mark.parametrize("measure", [SHEAR, PEEL])
def test_what_it_takes_to_be_right(measure):
    errors = (error(case_of("hierarchy"), f"layerwise:{level}", measure) for level in (1, 2, 3))
    plane, warped, graded = map(abs, errors)
    # Wrong by an engineer's tenth, then good enough to design by, then right to a per cent.
    assert plane > 0.1
    assert warped < 0.05
    assert graded < 0.01


@claims("fillet", "to zero", "the continuum's peel doubles", "the theories do not notice")
def test_a_fillet():
    filleted = case_of("fillet")
    square = case_of("fillet", fillet=0)
    assert size(square, PEEL) / size(filleted, PEEL) == pytest.approx(2, rel=0.1)
    for theory in ("delale", "goland-reissner"):
        assert size(square, PEEL, theory) == pytest.approx(size(filleted, PEEL, theory))


def twist(case):
    """The difference between the deflections of the two sides, at most, over the largest along the middle."""
    x = np.linspace(-0.9, 0.9, 18) * (case.half_overlap + case.joint.free_length)
    moved = deflection(solved(case, "fem-3d")._solid, x, np.array([-0.5, 0, 0.5]) * case.width)
    return np.abs(moved[:, 0] - moved[:, 2]).max() / np.abs(moved[:, 1]).max()


@claims(
    "width",
    "Off-axis plies twist a coupon",
    "its peaks move toward the sides",
    "At 30° plane strain is a quarter low in peel",
    "At 0° it is within 2%",
)
@pytest.mark.slow
def test_a_real_width():
    angled = case_of("width")
    straight = case_of("width", ply_angle=0)
    # At 0° symmetry leaves only round-off.
    assert twist(straight) < 1e-6 < 0.1 < twist(angled)
    for stress, measure in (("shear", SHEAR), ("peel", PEEL)):
        places = (abs(solved(case, "fem-3d").stresses[stress].peak_across) for case in (straight, angled))
        assert rises(places)
        assert abs(error(straight, "fem", measure, "fem-3d")) < 0.02
    # Nearer to a quarter than to a fifth or a third.
    assert -0.29 < error(angled, "fem", PEEL, "fem-3d") < -0.225


@claims("bond-thickness", "to 1 mm", "G hardly moves", "remove the crack", "peak stresses fall by over half")
@pytest.mark.slow
def test_stress_or_energy():
    thin = case_of("bond-thickness")
    thick = case_of("bond-thickness", adhesive_thickness=1)
    assert size(thick, "G") == pytest.approx(size(thin, "G"), rel=0.05)
    thin = case_of("bond-thickness", crack=0)
    thick = case_of("bond-thickness", crack=0, adhesive_thickness=1)
    for measure in (SHEAR, PEEL):
        assert size(thick, measure) < size(thin, measure) / 2


@pytest.mark.parametrize("start", [COUPON, example_case("boron-lap")], ids=["mm-N", "in-lbf"])
@pytest.mark.parametrize("name", PRESETS)
def test_a_sentence_is_shown_only_of_its_own_experiment(name, start):
    settings = settings_at(start, f"preset={name}")
    assert settings_at(start, settings.query()).preset == name
    assert settings.changed("adhesive_modulus", "100 MPa").preset is None


def test_a_bookmark_of_an_experiment_that_has_since_changed_keeps_its_joint_and_loses_the_sentence():
    saved = "preset=bond-thickness&joint=single-lap&theories=sandwich,beam-formula&crack=2+mm"
    settings = settings_at(COUPON, saved)
    assert (settings.case().joint.type, settings.case().crack.length) == ("single-lap", 2)
    assert settings.preset is None
