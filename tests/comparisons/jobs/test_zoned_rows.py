"""Zones in a table of cases, and the largest allowable void."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import joint

from bondline import (
    AdhesiveAllowables,
    Allowables,
    BondlineError,
    Graded,
    InputError,
    Isotropic,
    Load,
    Taper,
    Zone,
    builtin_material,
    example_case,
    load_case,
    size,
    solve,
    solve_cases,
    strength,
    strength_cases,
)
from bondline.comparisons.jobs.least_value import greatest_value
from bondline.comparisons.jobs.rows import RowCases, read_cases
from bondline.comparisons.registry import find_model

LENGTH = "adhesive.zones[1].length"
SOFT = Isotropic(E=300, nu=0.38)
LAP = replace(joint(overlap=25, tension=200), allowables=Allowables(adhesive_shear=40))
# Volkersen's peak for equal adherends is (P lambda/2) coth(lambda l/2). By symmetry the shear is level at the edges of
# a void in the middle, so l is then the bonded length.
LAMBDA = math.sqrt(2 * (2000 / 2.7 / 0.2) / (70000 / (1 - 0.33**2) * 1.6))


def with_zones(*zones, case=LAP):
    return replace(case, adhesive=replace(case.adhesive, zones=zones))


VOID = with_zones(Zone("middle", 4, "void"))


def zones_by_row(case, table):
    cases = RowCases(case)
    return [cases(row).case.adhesive.zones for row in read_cases(table, cases).rows]


def test_a_row_changes_adds_or_leaves_out_a_zone(tmp_path):
    path = tmp_path / "voids.csv"
    path.write_text(
        "zones[1].at;zone 1 length (in);zones[1].material;zones[2].at [mm];zones[2].length;zones[2].material\n"
        "Left;;;;;\n7,5;0,1;;;;\n;0;;-3;2;VOID\nends;3 mm;epoxy;;;\n"
    )
    assert zones_by_row(VOID, path) == [
        (Zone("left", 4, "void"),),
        (Zone(7.5, 2.54, "void"),),
        (Zone(-3, 2, "void"),),
        (Zone("ends", 3, builtin_material("epoxy", "mm-N")),),
    ]


def test_a_row_s_zone_need_fit_only_with_all_its_changes():
    assert zones_by_row(with_zones(Zone(0, 20, "void")), [{"at": "ends", "length": 15, "overlap": 60}]) == [
        (Zone("ends", 15, "void"),)
    ]


def test_a_void_drops_a_grading_and_other_rows_keep_a_function():
    assert zones_by_row("graded-lap", [{"zones.material": "void", "length": 2}]) == [
        (Zone("ends", 2, "void"),)
    ]
    zone = Zone("middle", 4, Graded(E=lambda x: 1000 + x**2, nu=0.35))
    assert zones_by_row(with_zones(zone), [{"length": 20}]) == [(replace(zone, length=20),)]


def test_without_zones_a_short_ending_is_what_it_was():
    keys = RowCases(LAP).keys
    assert keys.named_by("length")[0] == ["crack.length"]
    assert keys.named_by("adhesive_shear")[0] == ["allowables.adhesive_shear"]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ({"zones[0].length": 1}, "count from 1"),
        ({"zones[2].at": 9, "zones[2].material": "void"}, r"line 2, adhesive.zones\[2\].length: missing"),
        ({"zones.at": "lfet", "tension": 1}, "give left, right, ends, middle or a number"),
        ({"zones.at": 12}, "line 2.*leaves the bond"),
        ({"zones.grading": 2}, "no such key"),
    ],
)
def test_a_bad_cell_is_named_before_anything_is_solved(row, said):
    with pytest.raises(InputError, match=said):
        solve_cases(VOID, [row])


def test_rows_share_one_uniform_bond():
    solved = []

    def counted(case, options):
        solved.append(case.adhesive.zones)
        return find_model("volkersen").function(case, options)

    model = replace(find_model("volkersen"), name="counted", function=counted)
    found = solve_cases(VOID, [{"length": 10}, {"length": 20}], model, jobs=1)
    assert solved.count(None) == 1
    ratios = [math.tanh(LAMBDA * 25 / 2) / math.tanh(LAMBDA * bonded / 2) for bonded in (15, 5)]
    assert found.to_pandas()["ratio_to_uniform.peak_shear"].tolist() == pytest.approx(ratios)


def test_a_stored_row_is_not_reused_for_other_zones(tmp_path):
    def failure_load(zone):
        found = strength_cases(with_zones(zone), [{"tension": 100}], "volkersen", out=tmp_path)
        return found.cases[0]["failure_load"]

    weak = Zone("ends", 4, SOFT, allowables=AdhesiveAllowables(adhesive_shear=5))
    zones = Zone("ends", 4, SOFT), weak, Zone("ends", 4, "void")
    assert len(set(map(failure_load, zones))) == 3


@pytest.mark.slow
def test_superposed_rows_keep_both_sides_of_a_junction_and_each_zone_s_allowables():
    own = AdhesiveAllowables(adhesive_shear=12, adhesive_peel=15)
    case = with_zones(Zone("left", 4, SOFT, allowables=own), Zone(8, 3, "void"))
    loads = [{"tension": 100, "shear": 0}, {"tension": -40, "shear": 1}]
    at = [-8.5001, -8.5, -8.4999, 6.5, 8, 9.5]
    stresses = solve_cases(case, loads, at=at).cases
    strengths = strength_cases(case, loads).cases
    uniform = solve(replace(LAP, load=Load(**loads[1])))
    for load, summed, judged in zip(loads, stresses, strengths, strict=True):
        loaded = replace(case, load=Load(**load))
        alone = solve(loaded)
        # Each is within tol of the truth.
        for name, profile in alone.stresses.items():
            assert summed[name] == pytest.approx(profile(at), abs=2e-3 * abs(profile.peak))
            assert summed[f"peak_{name}"] == pytest.approx(profile.peak, rel=2e-3)
        assert judged["failure_load"] == pytest.approx(strength(loaded).failure_load, rel=2e-3)
    assert summed["ratio_to_uniform"]["peak_shear"] == pytest.approx(
        abs(alone.peak_shear / uniform.peak_shear), rel=4e-3
    )


def test_the_largest_void_is_volkersen_s_for_the_worst_row():
    found = size(
        VOID, {"zones.length": "0:24:4"}, 0.2, "volkersen", cases=[{"tension": 100}, {"tension": -180}]
    )
    exact = 25 - 2 / LAMBDA * math.atanh(1.2 * 180 * LAMBDA / 2 / 40)
    assert exact * 0.999 <= found.value <= exact  # the search's precision
    assert (found.greatest, found.limited_by, found.best.case) == (True, "margin", "line 3")


@pytest.mark.slow
def test_a_void_that_is_harmless_once_it_reaches_the_end_is_not_the_answer():
    found = size(with_zones(Zone(9.5, 1, "void")), {LENGTH: "3:6:4"}, 0.0, "volkersen")
    assert found.value < 5.5
    assert "at 6 the margin is met again" in found.caveats[0]


@pytest.mark.parametrize(("at", "limited_by", "value"), [("middle", "range", 3), (11.5, "no margin", 2)])
def test_an_end_of_the_range_or_of_the_bond_is_no_limit(at, limited_by, value):
    case = replace(with_zones(Zone(at, 1, "void")), load=Load(tension=1))
    found = size(case, {LENGTH: "1:3:3"}, 0.0, "volkersen")
    assert (found.to_dict()["limited_by"], found.value) == (limited_by, pytest.approx(value, rel=1e-3))
    assert "No limit was found" in found._repr_html_()


@pytest.mark.slow
def test_either_value_may_be_asked_for(run, case_file):
    path = case_file("mixed-lap", ("[load]", "[allowables]\nadhesive_shear = 12\n[load]"))
    arguments = "size", path, "--vary", "zones.material.E=1500:4800:3", "--model", "volkersen", "--json"
    least = run(*arguments).json
    assert (least["sought"], least["limited_by"]) == ("least", "range")
    assert "give --greatest" in least["caveats"][0]
    greatest = run(*arguments, "--greatest").json
    assert (greatest["sought"], greatest["limited_by"]) == ("greatest", "margin")


def test_a_zone_that_nothing_has_cannot_be_sized():
    with pytest.raises(InputError, match="no such zone"):
        size(LAP, {LENGTH: (0, 5)}, 0.0, "volkersen")


@given(st.floats(1.5, 9), st.floats(0.5, 3))
def test_the_greatest_value_stops_at_a_dip_between_those_scanned(bottom, breadth):
    found = greatest_value(
        lambda x: ((x - bottom) / breadth) ** 2 - 0.01, np.linspace(1, 10, 11).tolist(), 0.0
    )
    assert found == pytest.approx(bottom - 0.1 * breadth, rel=2e-3)
    assert found <= bottom - 0.1 * breadth + 1e-12


def test_a_summed_row_is_warned_of_a_void_that_closes():
    """A taper leaves plate theory no way to tell, so the sum must use the continuum's own faces."""
    tapered = replace(LAP, upper=replace(LAP.upper, taper=Taper(0.5, 5)), allowables=None)
    case = with_zones(Zone(-9, 5, "void"), case=tapered)
    rows = [{"name": "pulled", "tension": 2000}, {"name": "pushed", "tension": -2000}]
    for row, record in zip(rows, solve_cases(case, rows, tol=1e-2).cases, strict=True):
        alone = solve(replace(case, load=Load(row["tension"])), tol=1e-2)
        closing = [each for each in alone.warnings if "closes" in each]
        assert len(closing) == (row["name"] == "pulled")
        assert [each for each in record["warnings"] if "closes" in each] == closing


def test_a_void_is_not_allowed_in_silence_where_the_sound_bond_fails_by_the_coupled_criterion():
    sound = example_case("brittle-lap")
    by_coupled = strength(sound, "sandwich", criterion="coupled").failure_load
    case = replace(with_zones(Zone("middle", 2, "void"), case=sound), load=Load(1.01 * by_coupled))
    (record,) = strength_cases(case, [{"name": "void"}], "sandwich").cases
    assert record["margin_of_safety"] > 0
    assert f"sound bond it gives {by_coupled:.4g} N/mm" in record["caveats"][0]
    found = size(case, {LENGTH: "1:2:2"}, 0.0, "sandwich")
    assert (found.value, found.best.value, found.best.criterion) == (None, 0, "coupled")
    assert "No void is allowable" in found._repr_html_()


def test_a_model_that_declines_zones_does_not_size_one_to_nothing():
    with pytest.raises(BondlineError, match="one adhesive along the whole bond"):
        size(VOID, {LENGTH: "0:4:3"}, 0.0, "goland-reissner")


@pytest.mark.slow
def test_the_least_place_of_a_void_warns_of_a_dip_between_those_scanned():
    """Near the end it leaves a sliver of bond, which is overloaded. At the end it is a shorter bond, which is not."""
    found = size(VOID, {"zones.at": [0, 5, 9, 10.5]}, 0.0, "volkersen")
    scanned = [each.margin_of_safety for each in found.trials if each.value in (0, 5, 9, 10.5)]
    assert min(scanned) > 0
    assert "more is not always safer" in found.caveats[0]


@pytest.mark.slow
def test_a_smaller_void_that_cracks_under_the_load_is_warned_of():
    sound = replace(example_case("brittle-lap"), load=Load(130))
    case = with_zones(Zone(sound.half_overlap - 4, 6, "void"), case=sound)
    assert strength(case, "sandwich", criterion="cohesive").first_crack_load < 130
    found = size(case, {LENGTH: "4:8:3"}, 0.0, "sandwich", criterion="cohesive")
    assert found.value == 8
    assert "at 6 the bond cracks before it fails" in found.caveats[0]


def test_a_weak_patch_follows_a_row_in_each_number_that_it_shared():
    sound = example_case("brittle-lap")
    own = replace(sound.adhesive.fracture, tensile_strength=20)
    case = with_zones(Zone("ends", 4, sound.adhesive.material, fracture=own), case=sound)
    row = {"adhesive.fracture.G_Ic": 0.125, "adhesive.fracture.tensile_strength": 30}
    ((patch,),) = zones_by_row(case, [row])
    assert patch.fracture == replace(own, G_Ic=0.125)


@pytest.mark.parametrize("from_its_file", [True, False])
def test_a_weak_patch_is_of_the_material_that_a_row_gives_the_adhesive(tmp_path, from_its_file):
    path = tmp_path / "patched.toml"
    path.write_text(
        """units = "mm-N"
        joint = { type = "single-lap", overlap = 25, free_length = 40, supports = "balanced" }
        upper = { thickness = 2, material = "steel" }
        lower = { thickness = 2, material = "steel" }
        load = { tension = 100 }
        [adhesive]
        thickness = 0.2
        material = "av138"
        zones = [
            { at = "left", length = 4, material = "av138", allowables = { adhesive_peel = 9 } },
            { at = "right", length = 4, material = "ea951" },
        ]"""
    )
    case = path if from_its_file else replace(load_case(path))
    ((patch, other),) = zones_by_row(case, [{"adhesive.material": "epoxy"}])
    assert (patch.material, patch.allowables.adhesive_peel) == (builtin_material("epoxy", "mm-N"), 9)
    assert other.material == builtin_material("ea951", "mm-N")
