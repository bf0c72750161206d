"""Ply checks in tables, sizing, trends and the studies that have no use for them, against single solves."""

import csv
from dataclasses import replace

import pytest

import bondline
from bondline import Allowables, Load, solve, solve_cases, strength, strength_cases
from bondline.comparisons.jobs.superposition import superposed
from bondline.comparisons.registry import find_model
from bondline.fem.recovery.plies import ContinuumPlies
from bondline.fem.solvers.equations import Equations
from bondline.joints import case_from_dict

MODES = ("delamination", "matrix cracking", "fibre failure")
TOL = 0.02


def lap(layup=(0, 90), material="IM7/8552", **allowables):
    part = {"layup": list(layup), "ply_thickness": 0.4, "material": material}
    return case_from_dict(
        {
            "units": "mm-N",
            "joint": {"type": "single-lap", "overlap": 8, "free_length": 8, "supports": "balanced"},
            "upper": part,
            "lower": part,
            "adhesive": {"thickness": 0.2, "material": {"E": 2000, "nu": 0.35}},
            "load": {"tension": 20},
            "allowables": allowables,
        }
    )


# The adhesive alone would pass every row.
LAP = lap(adhesive_shear=100)
LOADS = {
    "pull": {"tension": 20},
    "hard pull": {"tension": 200},
    "push": {"tension": -20},
    "cold": {"tension": 20, "temperature_change": -60},
    "cold alone": {"tension": 0, "temperature_change": -60},
}
ROWS = [{"name": name, **load} for name, load in LOADS.items()]


@pytest.fixture(scope="module")
def table():
    return strength_cases(LAP, ROWS, tol=TOL)


def row_of(results, name):
    return next(each for each in results.cases if each["name"] == name)


def reserve_factors(row):
    return {each["mode"]: each["reserve_factor"] for each in row["modes"] if each["mode"] in MODES}


def saved(results, folder):
    results.save(folder)
    with open(folder / "cases.csv", encoding="utf-8-sig") as file:
        return {row["name"]: row for row in csv.DictReader(file)}


def test_a_summed_row_fails_in_its_plies_where_a_single_solve_does(table):
    alone = solve(replace(LAP, load=Load(200)), tol=TOL).ply_measures
    row = row_of(table, "hard pull")
    place = alone.critical[row["mode"]]
    assert row["margin_of_safety"] < 0
    assert (row["place"]["part"], row["place"]["ply"]) == (place.part, place.ply)
    assert row["place"]["x"] == pytest.approx(place.x, abs=0.05)
    expected = {mode: 1 / each.utilisation for mode, each in alone.critical.items()}
    assert reserve_factors(row) == pytest.approx(expected, rel=row["error_estimate"] + alone.error_estimate)
    # It is the same mixture of loads, and was not searched again.
    tenfold = {mode: 10 * each for mode, each in reserve_factors(row).items()}
    assert reserve_factors(row_of(table, "pull")) == pytest.approx(tenfold, rel=TOL / 4)


def test_a_row_and_its_reverse_are_not_taken_for_multiples(table):
    alone = solve(replace(LAP, load=Load(-20)), tol=TOL).ply_measures
    expected = {mode: 1 / each.utilisation for mode, each in alone.critical.items()}
    assert reserve_factors(row_of(table, "push")) == pytest.approx(expected, rel=2 * TOL)


@pytest.mark.parametrize("mode", MODES)
def test_a_thermal_rows_reserve_factor_brings_that_mode_to_its_limit(table, mode):
    factor = reserve_factors(row_of(table, "cold"))[mode]
    there = solve(replace(LAP, load=Load(20 * factor, temperature_change=-60)), tol=TOL)
    assert there.ply_measures.critical[mode].utilisation == pytest.approx(1, rel=2 * TOL)


def test_a_table_names_the_place_and_the_length(table, tmp_path):
    rows = saved(table, tmp_path)
    for name, row in rows.items():
        place = row_of(table, name)["place"]
        assert (row["place.part"], int(row["place.ply"])) == (place["part"], place["ply"])
        assert place["part"] in row["place_label"]
        assert (row["averaging_length"], row["averaging_length_is_assumed"]) == ("0.4", "True")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "averaged over 0.4 mm, which is assumed" in page
    assert "Where a ply governs" in page
    # Released columns keep their places.
    assert [key for key in rows["pull"] if key.startswith("reserve_factor.")][-3:] == [
        f"reserve_factor.{mode}" for mode in ("buckling", *MODES[1:])
    ]


def test_rows_share_their_factorisations_and_readings(monkeypatch):
    made = []
    for kind in (Equations, ContinuumPlies):

        def counted(self, *arguments, original=kind.__init__):
            made.append(self)
            original(self, *arguments)

        monkeypatch.setattr(kind, "__init__", counted)
    rows = [{"tension": 20, "moment": each} for each in range(12)]
    results = solve_cases(LAP, rows, tol=TOL)
    assert len(made) < len(rows)
    assert all(0 < each["ply_measures"]["error_estimate"] <= each["error_estimate"] for each in results.cases)


def test_columns_set_strengths_the_length_and_what_is_left_out():
    rows = [
        {"name": "as it is"},
        {"name": "weak", "upper.material.Xt": 100, "leave_out": "delamination; matrix cracking"},
        {"name": "long", "averaging_length": "0.8 mm"},
    ]
    plain, weak, long = strength_cases(LAP, rows, tol=0.1).cases
    assert (weak["mode"], weak["place"]["part"]) == ("fibre failure", "upper")
    assert reserve_factors(weak)["delamination"] is None
    assert "averaging_length" not in weak
    assert (long["averaging_length"], long["averaging_length_is_assumed"]) == (0.8, False)
    assert reserve_factors(long)["delamination"] > 1.1 * reserve_factors(plain)["delamination"]


def test_a_missing_strength_leaves_its_mode_unchecked_and_names_the_key():
    tape = {"base": "carbon-tape", "Xt": 2000, "Xc": -1200, "Yt": 60}
    found = strength(lap(material=tape), tol=0.1)
    reasons = {each.mode: each.text for each in found.modes if not each.checked}
    assert found.mode == "fibre failure"
    assert "material.Yc, material.S12" in reasons["matrix cracking"]
    assert "material.S13" in reasons["delamination"]


@pytest.mark.slow
def test_a_low_order_element_leaves_the_plies_unchecked_and_names_hp():
    (row,) = strength_cases(LAP, ROWS[:1], element="qm6", tol=0.1).cases
    reasons = [each["reason"] for each in row["modes"] if each["mode"] in MODES]
    assert len(reasons) == 3
    assert all("hp" in each for each in reasons)
    assert any("not checked, and may come first" in each and MODES[0] in each for each in row["caveats"])


def test_strengths_change_no_deck(tmp_path):
    strong = LAP.upper.material
    bare = replace(strong, **dict.fromkeys(strong.strengths))
    plain = replace(LAP, upper=replace(LAP.upper, material=bare), lower=replace(LAP.lower, material=bare))
    decks = [bondline.export(each, tmp_path / f"{i}.inp").read_text() for i, each in enumerate((LAP, plain))]
    assert decks[0] == decks[1]


@pytest.mark.slow
@pytest.mark.parametrize("model", ["fem", "layerwise"])
def test_sums_of_angle_plies_are_within_their_estimates(model):
    case = lap((45, 0, -45))
    loads = [
        {"tension": 30, "moment": -12, "in_plane_shear": 15, "temperature_change": -40},
        {"tension": 0, "in_plane_shear": 15},
        {"tension": -30, "moment": 2},
    ]
    loads = loads if model == "fem" else [load | {"in_plane_shear": 0} for load in loads[::2]]
    for load, row in zip(loads, solve_cases(case, loads, model, tol=5e-3).cases, strict=True):
        alone = solve(replace(case, load=Load(**load)), model, tol=2e-3).ply_measures
        within = row["ply_measures"]["error_estimate"] + alone.error_estimate
        greatest = max(each.utilisation for each in alone.critical.values())
        for mode, place in alone.critical.items():
            found = row["ply_measures"]["critical"][mode]["utilisation"]
            # A mode that hardly acts is judged against a hundredth of the greatest.
            assert found == pytest.approx(place.utilisation, rel=within, abs=0.01 * within * greatest)


@pytest.mark.slow
def test_a_row_is_solved_alone_if_some_unit_load_has_no_ply_measures():
    layerwise = find_model("layerwise")

    def for_loads(cases, options):
        first, *rest = layerwise.for_loads(cases, options)
        return [replace(first, _plies=None, _why_no_plies="beyond its limits"), *rest]

    cases = [replace(LAP, load=Load(20, moment=each)) for each in (1, 2)]
    options = bondline.Options(tol=0.05)
    model = superposed(replace(layerwise, for_loads=for_loads), cases, options)
    assert set(model(cases[0], options).ply_measures.critical) == set(MODES)


@pytest.mark.slow
def test_sizing_says_that_a_longer_overlap_does_not_help():
    case = lap((0, 0), leave_out=["matrix cracking", "fibre failure"])
    sizing = bondline.size(case, {"joint.overlap": [0.3, 20, 40]}, 100, tol=TOL)
    assert (sizing.value, sizing.best.mode) == (None, "delamination")
    assert "longer than the bond" in sizing.trials[0].mode
    assert any("is level from" in each for each in sizing.caveats)


@pytest.mark.slow
def test_sizing_says_that_the_assumed_length_follows_the_plies():
    vary = {"upper.ply_thickness": [0.3, 0.35]}
    assumed, given = (bondline.size(each, vary, -0.9, tol=0.1) for each in (LAP, lap(averaging_length=0.4)))
    assert any("follows the ply thickness, from 0.4 to 0.3 mm" in each for each in assumed.caveats)
    assert not any("follows the ply thickness" in each for each in given.warnings)


@pytest.mark.slow
def test_a_failure_load_is_in_proportion_to_the_strength_that_governs():
    """Unlike adherends, so that one of them fails first."""
    case = lap((0,), averaging_length=0.4, leave_out=["delamination"])
    case = replace(case, upper=replace(case.upper, material=replace(case.upper.material, Xt=100)))
    found = bondline.sensitivity(case, "fem", criterion="strain", tol=TOL)
    trends = {key: each["failure_load"] for key, each in found.derivatives["fem"].items()}
    assert trends["upper.material.Xt"].value == pytest.approx(1, abs=trends["upper.material.Xt"].error)
    assert trends["lower.material.Yc"].value == 0
    assert "allowables.averaging_length" in trends


def test_strengths_are_no_moduli():
    found = bondline.sensitivity(LAP, "volkersen", reference="volkersen")
    assert {key.rpartition(".")[2] for key in found.derivatives["volkersen"] if "upper.material" in key} == {
        "E1",
        "E2",
        "G12",
    }


@pytest.mark.slow
def test_fem_3d_checks_the_plies_of_plane_strain_and_says_so():
    case = replace(lap((0,)), width=4.0)
    solid = solve(case, "fem-3d", tol=0.05)
    plane = solve(case, tol=0.05).ply_measures
    assert solid.ply_measures.critical == plane.critical
    assert any("free sides" in each and "not checked" in each for each in solid.warnings)
    unchecked = solve(replace(case, allowables=Allowables(leave_out=MODES)), "fem-3d", tol=0.05)
    assert solid.details == unchecked.details


@pytest.mark.slow
def test_the_chart_takes_an_overlap_shorter_than_the_averaging_length():
    case = lap(adherend_stress=1000, adhesive_shear=40, averaging_length=4)
    page = bondline.failure_modes(case, "volkersen")
    assert any(
        "Not on the chart, and may come first: delamination" in getattr(each, "text", "")
        for each in page.blocks
    )
