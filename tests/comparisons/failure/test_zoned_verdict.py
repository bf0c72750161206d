"""The verdict on a bond with zones: its criteria, and its ratio to the uniform, sound bond."""

import pickle
from dataclasses import replace

import pytest

import bondline as b
from bondline.comparisons.failure.criteria import criteria_for
from bondline.joints.materials.zones import AdhesiveAllowables

BRITTLE = b.example_case("brittle-lap")
VOID = b.Zone("middle", 5.0, "void")


def zoned(case, *zones, **changes):
    return replace(case, adhesive=replace(case.adhesive, zones=zones, **changes))


def built_in(name):
    return {
        "material": b.builtin_material(name, "mm-N"),
        "law": b.builtin_law(name, "mm-N"),
        "fracture": b.builtin_fracture(name, "mm-N"),
    }


def test_the_uniform_bond_is_solved_only_when_it_is_asked_for():
    solved = []

    def mean_shear(case, options):
        line = case.bond_line
        solved.append(line.is_uniform)
        shear = case.profile(lambda x: line.is_bonded(x) * case.load.tension / line.bonded_length)
        return b.Solution("mean", case, {"shear": shear})

    case = replace(zoned(BRITTLE, VOID, fracture=None), allowables=b.Allowables(adhesive_shear=10))
    found = b.strength(case, b.Model("mean", mean_shear, takes_zones=True))
    assert found.caveats
    assert not any(solved)
    assert found.ratio_to_uniform == pytest.approx(20 / 25)
    values = found.to_dict()
    assert values["uniform_bond"]["failure_load"] == pytest.approx(250)
    assert values["place"]["zone"] == "the surrounding adhesive"
    assert pickle.loads(pickle.dumps(found._uniform)).lowest.failure_load == pytest.approx(250)


@pytest.mark.slow
def test_the_coupled_criterion_is_declined_and_its_effect_on_the_uniform_bond_leads():
    case = zoned(BRITTLE, VOID)
    with pytest.raises(b.NotCoveredError, match="needs a crack"):
        b.strength(case, criterion="coupled")
    found = b.strength(case, "sandwich")
    uniform = {each.criterion: each.failure_load for each in b.strength(BRITTLE, "sandwich").criteria}
    assert found.ratio_to_uniform == found.failure_load / uniform["cohesive"]
    assert f"sound bond it gives {uniform['coupled']:.4g} N/mm" in found.caveats[0]


@pytest.mark.parametrize(
    ("own", "allowed", "counted"),
    [
        ({}, None, ["strain", "cohesive", "coupled"]),
        ({"allowables": AdhesiveAllowables(adhesive_shear=15)}, None, ["strain", "cohesive", "coupled"]),
        ({"fracture": b.Fracture(20, 18, 0.5, 4)}, None, ["strain", "cohesive", "coupled"]),
        ({}, b.Allowables(adhesive_shear=30), ["strain", "cohesive", "coupled"]),
        ({"allowables": AdhesiveAllowables(adhesive_shear=15)}, b.Allowables(adhesive_shear=30), ["strain"]),
    ],
)
def test_the_data_of_one_adhesive_rule_out_none_of_another(own, allowed, counted):
    case = zoned(BRITTLE, b.Zone("ends", 4.0, **built_in("araldite-2015") | own), **built_in("av138"))
    assert [each.name for each in criteria_for(replace(case, allowables=allowed), None)] == counted


def test_the_chart_of_modes_declines_zones():
    case = replace(zoned(BRITTLE, VOID), allowables=b.Allowables(300, 30))
    with pytest.raises(b.NotCoveredError, match=r"adhesive\.zones"):
        b.failure_modes(case, "volkersen")
