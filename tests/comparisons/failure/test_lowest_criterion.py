"""Which criteria count, which leads, and what the others keep."""

import json
from dataclasses import replace

import pytest

import bondline
from bondline import ConvergenceError, InputError, strength
from bondline.analytic import sandwich
from bondline.comparisons.failure.criteria import criteria_for
from bondline.comparisons.jobs import running
from bondline.joints import case_from_dict, case_to_dict

OWN_LAW = {"type": "elastic-plastic", "shear_yield": 28, "ultimate_strain": 0.3}
OWN_FRACTURE = {"tensile_strength": 40, "shear_strength": 32, "G_Ic": 0.3, "G_IIc": 0.5}
METAL = {"thickness": 2, "material": {"E": 70000, "nu": 0.3}}


def tables(material="av138", allowables=None, **adhesive):
    return {
        "units": "mm-N",
        "joint": {"type": "single-lap", "overlap": 20, "free_length": 40, "supports": "balanced"},
        "upper": METAL,
        "lower": METAL,
        "adhesive": {"thickness": 0.2, "material": material, **adhesive},
        "load": {"tension": 80},
    } | ({"allowables": allowables} if allowables else {})


def lap(*arguments, **keywords):
    return case_from_dict(tables(*arguments, **keywords))


@pytest.mark.parametrize(
    ("case", "counted"),
    [
        (lap(), "strain cohesive coupled"),
        (lap("araldite-2015"), "strain cohesive"),
        (lap(allowables={"adherend_stress": 400, "safety_factor": 2}), "strain cohesive coupled"),
        (lap({"base": "av138", "E": 4500}), "strain cohesive coupled"),
        (lap(fracture={"power": 2}), "strain cohesive coupled"),
        (lap(allowables={"adhesive_peel": 50}, fracture={"bk": 2}), "strain cohesive coupled"),
        (lap(law="none"), "cohesive coupled"),
        (lap(fracture="none"), "strain"),
        (lap(law=OWN_LAW), "strain"),
        (lap(law={"ultimate_strain": 0.05}), "strain"),
        (lap(allowables={"adhesive_peel": 50}), "strain"),
        (lap(fracture=OWN_FRACTURE), "cohesive coupled"),
        (lap(fracture={"G_Ic": 0.1}), "cohesive coupled"),
        (lap(law=OWN_LAW, fracture={"G_Ic": 0.1}), "strain cohesive coupled"),
        (lap("araldite-2015", fracture={"G_Ic": 0.01}), "cohesive coupled"),
        (lap("epoxy", allowables={"adherend_stress": 400}), "strain"),
    ],
)
def test_the_users_own_data_rule_out_a_built_in_adhesives(case, counted):
    stored = case_from_dict(json.loads(json.dumps(case_to_dict(case))))
    for each in (case, stored):
        assert " ".join(criterion.name for criterion in criteria_for(each, None)) == counted


@pytest.mark.parametrize("units", ["mm-N", "in-lbf"])
def test_one_property_of_a_named_adhesive_is_changed_alone(units):
    given = tables(fracture={"g_ic": "100 J/m2"}, law={"ultimate strain": 0.05}) | {"units": units}
    adhesive = case_from_dict(given).adhesive
    built_in = bondline.builtin_fracture("av138", units)
    assert adhesive.fracture.G_Ic == pytest.approx(built_in.G_Ic / 2)
    assert replace(adhesive.fracture, G_Ic=built_in.G_Ic, typical=None) == built_in
    assert adhesive.law == replace(bondline.builtin_law("av138", units), ultimate_strain=0.05)


def test_a_library_in_other_units_changes_one_property(tmp_path):
    library = tmp_path / "library.toml"
    library.write_text(
        'units = "m-N"\n[materials.aged]\nbase = "av138"\nfracture = { G_Ic = 150 }\nlaw = { ultimate_strain = 0.04 }'
    )
    adhesive = case_from_dict(tables("aged", fracture={"bk": 2}) | {"library": str(library)}).adhesive
    assert (adhesive.fracture.G_Ic, adhesive.fracture.G_IIc) == pytest.approx((0.15, 0.38))
    assert (adhesive.fracture.bk, adhesive.law.ultimate_strain) == (2, 0.04)


def test_the_warning_tells_a_changed_property_from_the_typical_ones():
    found = strength(lap(fracture={"G_Ic": 0.1}), "delale", criterion="coupled")
    assert any("values of tensile_strength, shear_strength, G_IIc;" in each for each in found.warnings)


@pytest.fixture(scope="module")
def by_all_three():
    case = lap(allowables={"adhesive_shear": 90}, law="none", fracture=OWN_FRACTURE)
    return strength(case, "sandwich"), {
        name: strength(case, "sandwich", criterion=name) for name in ("strain", "cohesive", "coupled")
    }


def test_the_lowest_leads_and_is_named(by_all_three):
    found, alone = by_all_three
    lowest = min(alone.values(), key=lambda each: each.failure_load)
    assert lowest.criterion != "strain"
    assert (found.criterion, found.margin_of_safety) == (lowest.criterion, lowest.margin_of_safety)
    assert f"Criterion: {lowest.criterion}" in found.report().blocks[0].text
    rows = {each.mode: each.utilisation for each in found.modes}
    assert rows["adhesive shear"] == pytest.approx(found.failure_load / alone["strain"].failure_load)


def test_every_criterion_keeps_its_attributes_and_keys(by_all_three):
    found, alone = by_all_three
    own_keys = {
        "strain": ("strain", "load_slip"),
        "cohesive": ("path", "first_crack_load", "broken_length"),
        "coupled": ("crack_length", "crack_path", "crack_paths"),
    }
    for name, keys in own_keys.items():
        for key in keys:
            assert found.to_dict()[key] == alone[name].to_dict()[key] is not None
        assert found.to_dict().keys() >= alone[name].to_dict().keys()
        assert found.details.keys() >= alone[name].details.keys()
    assert found.strain is not None
    assert found.onset.length == alone["coupled"].onset.length


def test_a_criterion_that_does_not_count_never_leads():
    found = strength(lap(allowables={"adhesive_shear": 500}, law="none"), "sandwich")
    loads = {each.criterion: each.failure_load for each in found.criteria}
    assert found.failure_load == loads["strain"] > 2 * loads["cohesive"]
    assert [bool(each.ruled_out) for each in found.criteria] == [False, True, True]
    assert "By those it is brittle" in found.warnings[0]


@pytest.mark.parametrize("error", [ConvergenceError("lost its way"), ZeroDivisionError("lost its way")])
def test_a_criterion_that_fails_leaves_the_others_and_is_warned_of(error):
    def cohesive(*arguments):
        raise error

    found = strength(lap(law="none"), replace(sandwich, cohesive=cohesive))
    assert found.criterion == "coupled"
    assert "cohesive criterion gave no answer" in found.warnings[0]
    assert "lost its way" in found.warnings[0]
    assert any("may be lower by cohesive" in getattr(each, "text", "") for each in found.report().blocks)


def test_a_model_with_no_cohesive_layer_falls_back_on_the_typical_law_and_says_so():
    found = strength(lap("araldite-2015", fracture={"G_IIc": 5}), "hart-smith")
    assert found.criterion == "strain"
    assert "hart-smith has no cohesive layer" in found.warnings[0]


def test_a_model_with_no_peel_still_checks_the_adherends_of_a_built_in_adhesive():
    case = lap(law="none", allowables={"adherend_stress": 400})
    sizing = bondline.size(case, {"upper.thickness": (0.5, 2)}, 0, "volkersen", jobs=1)
    assert "may be lower by cohesive or coupled" in sizing.report().blocks[0].text


def heated(**load):
    steel = {"thickness": 3, "material": "steel"}
    return case_from_dict(
        tables() | {"upper": METAL | {"material": "aluminium-2024"}, "lower": steel, "load": load}
    )


def test_a_thermal_load_that_cracks_the_bond_by_any_criterion_leaves_no_load():
    case = heated(tension=10, temperature_change=-500)
    case = replace(case, adhesive=replace(case.adhesive, law=None), allowables=bondline.Allowables(None, 900))
    case = replace(case, adhesive=replace(case.adhesive, fracture=bondline.Fracture(**OWN_FRACTURE)))
    assert strength(case, "delale", criterion="strain").failure_load > 0
    with pytest.raises(ConvergenceError, match=r"by the coupled criterion.*carries no load"):
        strength(case, "delale")
    loaded, at_rest = bondline.strength_cases(case, [{"tension": 10}, {"tension": 0}], "delale", jobs=1).cases
    assert (loaded["criterion"], loaded["margin_of_safety"]) == ("coupled", -1)
    assert at_rest["criterion"] == "coupled"
    assert at_rest["utilisation"] > 1


def test_a_table_and_a_sizing_take_the_lowest_too():
    case = lap()
    rows = [{"name": "thin", "adhesive.thickness": 0.1}, {"name": "thick", "adhesive.thickness": 0.5}]
    default, by_strain, coupled = (
        bondline.strength_cases(case, rows, "hart-smith", criterion=each, jobs=1).cases
        for each in (None, "strain", "coupled")
    )
    for found, *alone in zip(default, by_strain, coupled, strict=True):
        lowest = min(alone, key=lambda each: each["failure_load"])
        assert (found["criterion"], found["failure_load"]) == (lowest["criterion"], lowest["failure_load"])
    # Strain alone would be met by a thicker bond.
    margin = by_strain[1]["margin_of_safety"] - 0.1
    sizing = bondline.size(case, {"adhesive.thickness": (0.1, 0.5)}, margin, "hart-smith", jobs=1)
    assert sizing.value is None
    assert sizing.to_dict()["criterion"] == "coupled"
    assert "by the coupled criterion" in sizing.report().blocks[0].text


def test_rows_that_an_earlier_verdict_stored_are_solved_again(tmp_path, monkeypatch):
    def stored():
        bondline.strength_cases(lap(law=OWN_LAW), [{"tension": 50}], "hart-smith", out=tmp_path, jobs=1)
        return len(list((tmp_path / "rows").iterdir()))

    with monkeypatch.context() as earlier:
        earlier.setattr(running, "_VERDICT_REVISION", 1)
        assert [stored(), stored()] == [1, 1]
    assert stored() == 2


def specimen(kind, lower=METAL, **more):
    joint = {"type": kind, "overlap": 100}
    given = {"joint": joint, "lower": lower, "crack": {"length": 30}, "load": {"force": 1}}
    return tables("epoxy") | given | more


@pytest.mark.parametrize(
    ("kind", "own", "other", "stress"),
    [("dcb", "G_Ic", "G_IIc", "tensile_strength"), ("enf", "G_IIc", "G_Ic", "shear_strength")],
)
def test_a_specimen_needs_only_its_own_modes_toughness(kind, own, other, stress):
    def load(**more):
        return strength(
            case_from_dict(specimen(kind, **more)), "corrected-beam-theory", criterion=criterion
        ).failure_load

    criterion = "strain"
    expected = load(allowables={own: 0.4, other: 3})
    assert load(allowables={own: 0.4}) == pytest.approx(expected)
    criterion = "coupled"
    adhesive = {"thickness": 0.2, "material": "epoxy", "fracture": {own: 0.4, stress: 30}}
    # The search for the load stops at a tenth of its tolerance of 1e-3.
    assert load(adhesive=adhesive) == pytest.approx(expected, rel=2e-4)
    case = case_from_dict(specimen(kind, adhesive=adhesive))
    assert any(f"fracture.{other}" in each for each in case.assumed)
    assert case_from_dict(case_to_dict(case)) == case

    with pytest.raises(InputError, match=f"allowables.{own}: missing"):
        case_from_dict(specimen(kind, allowables={other: 0.4}))
    with pytest.raises(InputError, match=f"allowables.{other}: missing.*unlike arms"):
        case_from_dict(specimen(kind, METAL | {"thickness": 3}, allowables={own: 0.4}))
    with pytest.raises(InputError, match=r"adhesive.fracture.*missing"):
        lap("epoxy", fracture=adhesive["fracture"])


def test_a_slip_of_units_in_the_fracture_properties_is_warned_of():
    warnings = " ".join(lap(fracture={"G_IIc": 380, "shear_strength": 30e6}).warnings)
    assert "fracture.G_IIc is read as 380 N/mm" in warnings
    assert "fracture.shear_strength = 3e+07" in warnings
    assert not lap().warnings


@pytest.mark.parametrize(("overlap", "is_warned"), [(3, True), (30, False)])
def test_a_law_alone_is_warned_of_where_the_mean_peel_is_large(overlap, is_warned):
    scarf = {"type": "scarf", "overlap": overlap, "free_length": 30, "supports": "balanced"}
    found = strength(case_from_dict(tables("epoxy", law=OWN_LAW) | {"joint": scarf}), "hart-smith")
    assert any("mean peel is large" in each for each in found.warnings) == is_warned


@pytest.mark.parametrize("test", ["tension", "shear"])
def test_a_curve_from_bulk_tension_is_warned_of(test):
    modulus = 3000 if test == "tension" else 3000 / 2.7
    law = {"type": "curve", "test": test, "strain": [30 / modulus, 0.04], "stress": [30, 31]}
    found = strength(lap({"E": 3000, "nu": 0.35}, law=law), "hart-smith")
    assert any("bulk tension" in each for each in found.warnings) == (test == "tension")


def test_a_layer_that_cracks_long_before_its_peak_says_so_in_the_verdict_and_the_table():
    case = heated(tension=100, temperature_change=-180)
    found = strength(case, "sandwich", criterion="cohesive")
    assert 0 < found.first_crack_load < 0.9 * found.failure_load
    assert 0 < found.broken_length < case.joint.overlap
    verdicts = [each.text for each in found.report().blocks if getattr(each, "role", "") == "verdict"]
    assert f"first cracks at {found.first_crack_load:.6g}" in verdicts[-1]
    (row,) = bondline.strength_cases(case, [{"name": "cooled"}], "sandwich", jobs=1).cases
    assert row["first_crack_load"] == found.first_crack_load
