"""Zones: where they lie, what they are made of, and what is refused."""

import math
import pickle
import tomllib
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import EPOXY, joint
from zoned_joints import with_zones

from bondline import (
    AdhesiveAllowables,
    Crack,
    ElasticPlasticLaw,
    Fillet,
    Graded,
    InputError,
    Isotropic,
    NotCoveredError,
    Orthotropic,
    Zone,
)
from bondline.joints import case_from_dict, case_to_dict
from bondline.joints.inputs.case_files.example_cases import example_text
from bondline.joints.springs import shear_spring

SOFT = Isotropic(E=300, nu=0.4)
LAP = joint(overlap=20)
LAW = {"type": "elastic-plastic", "shear_yield": 30}


def read(zones, materials=None, **adhesive):
    tables = tomllib.loads(example_text("void-lap"))
    tables["adhesive"] |= {"zones": zones, **adhesive}
    return case_from_dict(tables | {"materials": materials or {}})


@pytest.mark.parametrize(
    ("at", "spans"),
    [
        ("left", [(-10, -6)]),
        ("right", [(6, 10)]),
        ("ends", [(-10, -6), (6, 10)]),
        ("middle", [(-2, 2)]),
        (5, [(3, 7)]),
    ],
)
def test_a_zone_lies_where_it_is_put(at, spans):
    pieces = with_zones(LAP, Zone(at, 4, SOFT)).bond_line.pieces
    assert [(each.left, each.right) for each in pieces if each.zone == 0] == spans


def test_the_properties_at_x():
    line = with_zones(LAP, Zone("left", 4, SOFT), Zone(5, 4, "void")).bond_line
    x = [-10, -6, 0, 3, 5, 7]
    assert line.young_modulus(x) == pytest.approx([300, 2000, 2000, 2000, 0, 2000])
    assert line.shear_modulus(-8.0) == pytest.approx(SOFT.G)
    assert (line.at(-8).material, line.at(5), line.bonded_length) == (SOFT, None, 16)


@pytest.mark.parametrize(("at", "x"), [("left", -9), ("ends", 9), (2, 2.5), (2, 1.5)])
def test_a_grading_blends_by_the_distance_from_the_end_or_the_centre(at, x):
    """Each x is a quarter of the way to the zone's edge."""
    material = with_zones(LAP, Zone(at, 4, SOFT, grading=2)).bond_line.at(x).material
    weight = 0.75**2
    expected = (300 * weight + 2000 * (1 - weight), 0.4 * weight + 0.35 * (1 - weight))
    assert (material.E, material.nu) == pytest.approx(expected)


def test_a_graded_zone_has_no_jump_where_it_meets_its_surroundings():
    line = with_zones(LAP, Zone("left", 4, SOFT, grading=1), Zone(5, 2, SOFT)).bond_line
    assert (line.junctions, line.jumps) == ((-6, 4, 6), (4, 6))


@pytest.mark.parametrize("grading", [None, 2])
def test_a_zone_of_the_same_material_is_the_uniform_bond_with_its_law(grading):
    ductile = replace(LAP, adhesive=replace(LAP.adhesive, law=ElasticPlasticLaw(shear_yield=30)))
    case = with_zones(ductile, Zone("ends", 3, EPOXY, grading=grading))
    assert (case.bond_line.uniform, case.layout) == (ductile.adhesive, ductile.layout)
    assert not with_zones(ductile, Zone("ends", 3, EPOXY, law="none")).bond_line.is_uniform


def test_a_zone_that_fills_the_bond_is_not_taken_for_the_surrounding_adhesive():
    with pytest.raises(NotCoveredError, match=r"adhesive\.zones"):
        shear_spring(with_zones(LAP, Zone("middle", 20, SOFT)))


def test_only_zones_that_mirror_let_half_the_joint_be_modelled():
    plate = joint(overlap=20, supports=None)
    mirroring = [Zone("ends", 3, SOFT, grading=2), Zone("middle", 5, Graded(E=lambda x: 900 + x**2, nu=0.3))]
    others = [
        Zone("left", 3, SOFT),
        Zone(1, 3, "void"),
        Zone("middle", 5, Graded(E=lambda x: 900 + x, nu=0.3)),
    ]
    assert all(with_zones(plate, each).layout.mirrored for each in mirroring)
    assert not any(with_zones(plate, each).layout.mirrored for each in others)


def test_both_sides_of_a_junction_count_toward_the_peak():
    """Each side's extreme is at the junction itself, and one of them is in a piece that is a thousandth long."""
    case = with_zones(LAP, Zone(3.0005, 0.001, SOFT))
    profile = case.profile(
        lambda x: np.where(case.bond_line.young_modulus(x) < 1000, 1e3 * (x - 3), -np.exp(-abs(x - 3)))
    )
    assert (profile.maximum, profile.maximum_at) == pytest.approx((1, 3.001))
    assert case.profile(lambda x: -profile(x)).maximum == pytest.approx(1)


@given(st.lists(st.integers(1, 299), min_size=1, max_size=6, unique=True), st.randoms(use_true_random=False))
def test_any_zones_that_fit_fill_the_overlap_and_survive_a_file(cuts, random):
    edges = [-10, *(cut / 15 - 10 for cut in sorted(cuts))]
    zones = [
        Zone((left + right) / 2, right - left, "void")
        if random.random() < 0.3
        else Zone((left + right) / 2, right - left, SOFT, grading=random.choice([None, 1, 2]))
        for left, right in pairwise(edges)
    ]
    case = with_zones(LAP, *random.sample(zones, len(zones)))
    pieces = case.bond_line.pieces
    assert [-10, *(each.right for each in pieces)] == [*(each.left for each in pieces), 10]
    voids = sum(each.length for each in zones if each.is_void)
    laid_out = sum(each.right - each.left for each in case.layout.blocks if each.region == "adhesive")
    assert laid_out == pytest.approx(20 - voids)
    assert case_from_dict(case_to_dict(case)) == case


@pytest.mark.parametrize("kink", [0, 1.2345])
def test_a_mesh_follows_the_kink_of_a_function(kink):
    case = with_zones(LAP, Zone("middle", 20, Graded(E=lambda x: 900 + 50 * abs(x - kink) + x**2, nu=0.35)))
    assert case.layout.mesh_hints.kinks == pytest.approx((kink,), abs=1e-4)


def test_a_function_goes_into_a_file_as_a_table():
    """It takes one x at a time."""
    case = with_zones(LAP, Zone("middle", 20, Graded(G=lambda x: 500 + 400 * math.cos(x / 4), nu=0.35)))
    x = np.linspace(-10, 10, 777)
    stored = pickle.loads(pickle.dumps(case_from_dict(case_to_dict(case))))
    assert stored.bond_line.shear_modulus(x) == pytest.approx(500 + 400 * np.cos(x / 4), rel=2e-6)


def test_a_named_material_brings_its_own_properties():
    soft = {
        "E": 500,
        "nu": 0.38,
        "cte": "90 ppm/K",
        "law": LAW,
        "allowables": {"adhesive_shear": 25, "adhesive_peel": 30},
    }
    zones = [
        {"at": "left", "length": "2 mm", "material": "soft", "allowables": {"adhesive_peel": "20 MPa"}},
        {"at": "0.1 in", "length": 2, "material": "av138"},
        {"at": "right", "length": 2, "material": {"E": 900, "nu": 0.3}},
    ]
    left, _, middle, _, right = read(zones, {"soft": soft}, law=LAW | {"shear_yield": 44}).bond_line.pieces
    assert (left.adhesive.law.shear_yield, left.adhesive.material.expansion) == (30, 90e-6)
    assert left.allowables == AdhesiveAllowables(adhesive_shear=25, adhesive_peel=20)
    assert (middle.middle, bool(middle.adhesive.law), bool(middle.adhesive.fracture)) == (2.54, True, True)
    assert right.adhesive.law is None


def test_the_surrounding_material_brings_its_allowables_too():
    stiff = {"E": 4000, "nu": 0.35, "allowables": {"adhesive_shear": 25}}
    assert read([], {"stiff": stiff}, material="stiff").allowables.adhesive_shear == 25


GLUE = {
    "E": 3000,
    "nu": 0.35,
    "law": LAW | {"ultimate_strain": 0.5},
    "fracture": {"tensile_strength": 40, "shear_strength": 30, "G_Ic": 0.4, "G_IIc": 4},
    "allowables": {"adhesive_shear": 60, "adhesive_peel": 50},
}


@pytest.mark.parametrize("material", ["glue", {"base": "glue", "E": 2500}])
def test_a_weak_patch_keeps_what_the_case_takes_from_its_adhesive(material):
    """Lowering one property there must not bring the others back up to those of the material's name."""
    lowered = {"law": {"ultimate_strain": 0.1}, "fracture": {"G_IIc": 1}}
    patch = {"law": {"shear_yield": 20}, "fracture": {"G_Ic": 0.2}, "allowables": {"adhesive_peel": 10}}
    zone = {"at": "left", "length": 2, "material": material}
    weak, _ = read([zone | patch], {"glue": GLUE}, material=material, **lowered).bond_line.pieces
    assert (weak.adhesive.law.shear_yield, weak.adhesive.law.ultimate_strain) == (20, 0.1)
    assert (weak.adhesive.fracture.G_Ic, weak.adhesive.fracture.G_IIc) == (0.2, 1)
    # Its shear is left to [allowables].
    assert weak.allowables == AdhesiveAllowables(adhesive_peel=10)
    assert read([zone], {"glue": GLUE}, material=material, **lowered).bond_line.is_uniform


def void(at, length, **more):
    return {"at": at, "length": length, "material": "void", **more}


@pytest.mark.parametrize(
    ("zones", "message"),
    [
        (
            [void("left", 5), void(-7, 3)],
            r"zones\[2\]: it overlaps adhesive.zones\[1\] from x = -8.5 to -7.5",
        ),
        ([void(11, 4)], r"zones\[1\].at = 11.0: .* leaves the bond, .* from -10.5 to 10.5"),
        ([void("ends", 13)], r"zones\[1\].length = 13.0: .* give 12.5 or less"),
        ([void("left", 26)], r"length = 26.0: longer than the overlap"),
        ([void("left", 10), void("right", 15)], "voids take up the whole bond"),
        ([void("left", 1e-7)], "too short to resolve"),
        ([void("lft", 1)], "did you mean 'left'.*x of its centre"),
        ([void("left", 0)], r"zones\[1\].length = 0: give a positive"),
        ([void("left", 1, grading=2)], r"zones\[1\].grading = 2: a void has none"),
        ([void("left", 1, thickness=2)], r"zones\[1\].thickness = 2: unknown key"),
        ([void("left", 1, material="viod")], r"material = 'viod'.*or \"void\""),
        ([void("left", 1, material={"E": 9, "nu": 0.3}, grading=-1)], "grading = -1.0: give 1"),
        ([void("left", 1, material={"x": [-12, 0], "E": [1, 2], "nu": 0.3})], "must cover the zone"),
        ([void("left", 1, material={"x": [-13, 0], "E": [1], "nu": 0.3})], "1 values for 2 x"),
        ([{"at": "left", "material": "void"}], r"zones\[1\].length: missing"),
        (void("left", 1), "give a list of tables"),
    ],
)
def test_bad_zones_are_named(zones, message):
    with pytest.raises(InputError, match=message):
        read(zones)


@pytest.mark.parametrize(
    ("material", "message"),
    [
        (Graded(E=lambda x: 100 * x, nu=0.3), r"material.E = -1000.0: so it is at x = -10"),
        (Graded(E=lambda x: np.where(x < 2, 500, 900), nu=0.3), "jumps at x = 2; end the zone"),
        (Graded(E=lambda x: 1 / 0, nu=0.3), "raised ZeroDivisionError"),
        (Graded(E=900, nu=lambda x: 0.4 + x / 50), r"material.nu = 0.5"),
    ],
)
def test_a_function_must_give_a_continuous_solid(material, message):
    with pytest.raises(InputError, match=message):
        with_zones(LAP, Zone("middle", 20, material))


def test_what_zones_do_not_go_with_is_named():
    with pytest.raises(InputError, match="together with a crack"):
        replace(with_zones(LAP, Zone("left", 2, SOFT)), crack=Crack(1.0))
    with pytest.raises(InputError, match=r"fillet.*a void reaches the end"):
        with_zones(replace(LAP, adhesive=replace(LAP.adhesive, fillet=Fillet(1, 1))), Zone("left", 2, "void"))
    with pytest.raises(InputError, match="must both be isotropic"):
        with_zones(LAP, Zone("left", 2, Orthotropic(3000, 2000, 700, 0.3), grading=1))


def test_a_slip_of_units_in_a_zone_is_warned_of():
    (warning,) = with_zones(LAP, Zone("left", 2, Isotropic(E=2.5, nu=0.35))).warnings
    assert warning.startswith("adhesive.zones[1].material.E = 2.5")
