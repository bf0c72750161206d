"""A zone's keys in a sweep, and each point's ratio to the uniform bond."""

from dataclasses import replace

import pytest
from joints_for_tests import EPOXY, joint
from zoned_joints import with_zones

from bondline import (
    AdhesiveAllowables,
    Allowables,
    Graded,
    InputError,
    Isotropic,
    Zone,
    example_case,
    load_sweep,
    solve,
    sweep,
)
from bondline.comparisons.sweeps.grid import Grid, Point, case_at
from bondline.comparisons.sweeps.ratios import against_uniform
from bondline.comparisons.sweeps.vary import grid_of

LENGTH = "adhesive.zones[1].length"
AT = "adhesive.zones[1].at"
SOFT = Isotropic(E=300, nu=0.3)


LAP = joint(overlap=25)
VOID = with_zones(LAP, Zone(0, 4, "void"))
TWO = with_zones(LAP, Zone(-5, 2, "void"), Zone(5, 2, SOFT))


@pytest.mark.parametrize("key", [AT, "zones[1].at", "zones.at", "adhesive.zones.at", "Zone 1 at", "at"])
def test_one_zone_needs_no_number(key):
    assert list(grid_of(VOID, {key: "1,2"}).values) == [AT]


@pytest.mark.parametrize(
    ("case", "key", "values", "said"),
    [
        (VOID, "zones[0].at", "1,2", "count from 1"),
        (VOID, "zones[2].at", "1,2", "has one zone"),
        (LAP, "zones.at", "1,2", "has no zones"),
        (TWO, "zones.at", "1,2", r"could be adhesive.zones\[1\].at or adhesive.zones\[2\].at"),
        (VOID, "zones.at", "left,right", "x of its centre"),
    ],
)
def test_what_cannot_be_swept_is_named(case, key, values, said):
    with pytest.raises(InputError, match=said):
        grid_of(case, {key: values})


def test_a_zone_of_no_length_is_gone_and_the_next_keeps_its_number():
    assert case_at(VOID, {LENGTH: 0}) == LAP
    assert case_at(TWO, {LENGTH: 0, "adhesive.zones[2].at": 1}) == with_zones(LAP, Zone(1, 2, SOFT))
    with pytest.raises(InputError, match=r"zones\[2\].at = 12.*leaves the bond"):
        case_at(TWO, {LENGTH: 0, "adhesive.zones[2].at": 12})


def test_a_zone_need_fit_only_the_overlap_that_it_ends_with():
    longer = case_at(VOID, {"overlap_ratio": 50, AT: 30})
    assert longer == with_zones(joint(overlap=80), Zone(30, 4, "void"))


def test_a_zone_of_the_surrounding_material_follows_it_and_keeps_its_law():
    case = with_zones(
        example_case("ductile-lap"),
        Zone(
            "left",
            2,
            example_case("ductile-lap").adhesive.material,
            allowables=AdhesiveAllowables(adhesive_peel=9),
        ),
        Zone("right", 2, SOFT),
    )
    left, middle, right = (
        each.adhesive for each in case_at(case, {"adhesive.material.E": 1500}).bond_line.pieces
    )
    assert (left, left.material.E, right.material, right.law) == (middle, 1500, SOFT, None)
    own = case_at(case, {"adhesive.zones[1].material.E": 1500}).bond_line.pieces[0].adhesive
    assert (own.material.E, own.law) == (1500, case.adhesive.law)


def test_a_function_of_x_serves_a_longer_zone():
    case = with_zones(LAP, Zone("middle", 4, Graded(E=lambda x: 1000 + x**2, nu=0.35)))
    assert case_at(case, {LENGTH: 20}).bond_line.at(9.0).material.E == pytest.approx(1081)


def test_each_point_knows_its_uniform_bond():
    grid = Grid({"joint.overlap": (1, 2), AT: (3, 4, 5), "load.tension": (6, 7)})
    for place in range(len(grid)):
        values = {key: value for key, value in grid.point(place).values.items() if key != AT}
        assert grid.without_zones.point(grid.place_without_zones(place)) == Point(
            grid.place_without_zones(place), values
        )


def test_a_criterion_that_judges_only_the_uniform_bond_does_not_flatter_the_zones():
    def by(**loads):
        criteria = [{"criterion": name, "failure_load": load} for name, load in loads.items()]
        return {"failure_load": min(filter(None, loads.values())), "criteria": criteria}

    found = against_uniform(by(cohesive=80, coupled=None), by(cohesive=100, coupled=50))
    assert found["ratio_to_uniform"] == 0.8


@pytest.mark.slow
def test_a_void_costs_nothing_in_the_middle_and_much_near_an_end(tmp_path):
    arguments = {"models": "volkersen", "tol": 0.01, "jobs": 1}
    found = sweep(VOID, {"zones.at": [0, 10, 12]}, tmp_path, **arguments)
    rows = list(found.rows())
    middle, near, outside = (row for row in rows if row["model"] == "fem")
    assert middle["ratio_to_uniform.peak_shear"] == pytest.approx(1, abs=0.02)  # both solves' tol
    assert near["ratio_to_uniform.peak_shear"] > 1.5
    assert (outside["status"], outside["ratio_to_uniform.peak_shear"]) == ("failed", None)
    assert "leaves the bond" in outside["reason"]
    alone = solve(case_at(VOID, {AT: 10}), "volkersen")
    assert rows[3]["ratio_to_uniform.peak_shear"] == pytest.approx(alone.ratio_to_uniform["peak_shear"])
    assert list(rows[0])[-4:-2] == ["peak_tensile_peel_error", "ratio_to_uniform.peak_shear"]
    assert len(list(tmp_path.glob("points/uniform-*"))) == 1
    assert tmp_path / "ratios.png" in found.save()

    assert (load_sweep(tmp_path).case, list(load_sweep(tmp_path).rows())) == (VOID, rows)
    done = []
    sweep(VOID, {"zones.at": [0, 10, 12]}, tmp_path, progress=lambda *told: done.append(told), **arguments)
    assert done[0] == (3, 4)
    with pytest.raises(InputError, match="another case"):
        sweep(with_zones(LAP, Zone(0, 5, "void")), {"zones.at": [0, 10, 12]}, tmp_path, **arguments)


@pytest.mark.slow
def test_a_point_is_not_reused_for_a_function_that_differs_only_beyond_the_case_s_own_zone(tmp_path):
    def ratio(far):
        grading = Graded(E=lambda x: EPOXY.E - far * max(abs(x) - 2, 0) ** 2, nu=0.35)
        case = replace(with_zones(LAP, Zone("middle", 4, grading)), allowables=Allowables(adhesive_shear=30))
        found = sweep(
            case, {LENGTH: [25]}, tmp_path, models="volkersen", criterion="strain", tol=0.02, jobs=1
        )
        return found.to_dict()["rows"][1]["ratio_to_uniform.failure_load"]

    assert ratio(0) == pytest.approx(1, abs=1e-4)  # what a graded bond converges to
    assert ratio(10) > 1.1
