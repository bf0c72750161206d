"""What leads a verdict, what is left for the page, and where a joint fails."""

import json
import pickle
from dataclasses import replace

import pytest
from joints_for_tests import EPOXY, joint

from bondline import (
    Allowables,
    Crack,
    ElasticPlasticLaw,
    Load,
    Model,
    Solution,
    builtin_material,
    example_case,
    failure_modes,
    solve,
    strength,
)
from bondline.comparisons.failure.lowest_load import _doubts
from bondline.joints.results.caveats import Caveat, leading_caveats
from bondline.joints.results.modelling_errors import modelling_errors
from bondline.reports.blocks import Table
from bondline.reports.terminal import print_report

CHECKED = replace(joint(), allowables=Allowables(adherend_stress=900, adhesive_shear=25, adhesive_peel=90))


def with_margin(margin):
    load = strength(CHECKED, "delale").failure_load / (1 + margin)
    return strength(replace(CHECKED, load=Load(load)), "delale")


def printed(found, capsys, full):
    print_report(found.report(), full)
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("warning", "margin", "leads"),
    [
        ("of unknown effect", 100, True),
        ("of unknown effect", -0.9, True),
        (Caveat("of no effect"), 0.0, False),
        (Caveat("", too_high=0.17), 0.16, True),
        (Caveat("", too_high=0.17), 0.18, False),
        (Caveat("", too_high=0.17), -0.01, False),
        (Caveat("", too_low=0.5), -0.49, True),
        (Caveat("", too_low=0.5), -0.51, False),
        (Caveat("", too_low=0.5), 0.01, False),
        (Caveat("", too_low=0.5), None, True),
        (Caveat("", too_high=0.17), None, False),
    ],
)
def test_a_caveat_leads_if_it_could_turn_the_sign_of_the_margin(warning, margin, leads):
    # A worker's result is pickled on its way back.
    assert bool(leading_caveats([pickle.loads(pickle.dumps(warning))], margin)) == leads


@pytest.mark.parametrize(
    ("margin", "estimate", "leading"),
    [(0.22, 0, []), (0.21, 0, ["large"]), (0.22, 0.01, ["large"]), (0.045, 0.01, ["large", "small"])],
)
def test_what_is_held_back_could_not_turn_the_margin_even_together(margin, estimate, leading):
    """1.17 x 1.04 = 1.217, and with the estimate 1.229."""
    warnings = [Caveat("large", too_high=0.17), Caveat("none"), Caveat("small", too_high=0.04)]
    assert leading_caveats(warnings, margin, estimate) == leading


def test_under_a_thermal_load_plane_strain_leads_a_margin_far_above_its_size():
    """Cooling takes nine tenths of the allowable, so a stress that is 17% higher leaves nothing for the force."""
    case = example_case("cured-lap")
    at_rest = abs(solve(replace(case, load=case.load.scaled(0)), "sandwich").peak_shear)
    case = replace(case, allowables=Allowables(adhesive_shear=at_rest / 0.9))
    found = strength(case, "sandwich")
    found = strength(replace(case, load=found.solution.case.load.scaled(0.5)), "sandwich")
    assert found.margin_of_safety == pytest.approx(1)
    assert any(each.startswith("the model assumes plane strain") for each in found.caveats)


def test_the_caveats_of_a_higher_load_lead_as_one_line():
    """Each is still among the warnings. One alone leads as it is."""
    case = replace(CHECKED, adhesive=example_case("brittle-lap").adhesive)
    lowest = strength(case, "sandwich", criterion="coupled")
    other = replace(lowest, criterion="strain", warnings=("one doubt", "another"))
    doubts = list(_doubts(lowest, other))
    assert doubts[1:] == ["by strain: one doubt", "by strain: another"]
    (leading,) = leading_caveats(doubts, 0.5)
    assert "the strain criterion's load may in truth be the lowest" in leading
    alone = list(_doubts(lowest, replace(other, warnings=("one doubt",))))
    assert leading_caveats(alone, 0.5) == ["by strain: one doubt"]


@pytest.mark.parametrize(
    ("margin", "starts"),
    [
        (0.5, []),
        (0.1, ["the model assumes plane strain"]),
        (-0.1, ["the model leaves out rotation"]),
        (-0.5, []),
    ],
)
def test_a_modelling_error_leads_only_a_margin_that_it_could_turn(margin, starts):
    """On this lap plane strain understates the peel by 17%, and leaving out rotation overstates it by 20%."""
    assert [each.partition(" (")[0] for each in with_margin(margin).caveats] == starts


def test_what_does_not_lead_is_on_the_page_and_in_the_json(capsys):
    found = with_margin(0.5)
    brief = printed(found, capsys, False)
    assert "It assumes plane strain." in brief
    assert "Warning" not in brief
    values = found.to_dict()
    assert (values["caveats"], len(values["not_in_estimate"])) == ([], 2)
    for line in values["not_in_estimate"]:
        assert line not in brief
        assert line in printed(found, capsys, True)
        assert line.partition("'")[0] in found._repr_html_()


def test_a_slip_of_units_and_an_unchecked_adherend_lead_any_margin():
    found = strength(replace(joint(), allowables=Allowables(adhesive_shear=3e7, upper_stress=400)), "delale")
    assert "unusual strength" in found.caveats[0]
    assert found.caveats[-1] == "not checked, and may come first: adhesive peel, adherend bending in lower"


@pytest.mark.parametrize(("allowable", "start"), [(5, "not checked"), (60, "each adherend is taken as")])
def test_an_unchecked_adherend_leads_once(allowable, start):
    """The stronger bond takes the metal past its typical yield, and that warning names the missing key."""
    metal = replace(CHECKED.upper, material=builtin_material("aluminium-2024", "mm-N"))
    allowed = Allowables(adhesive_shear=allowable, adhesive_peel=10 * allowable)
    found = strength(replace(CHECKED, upper=metal, lower=metal, allowables=allowed), "delale")
    (told,) = (each for each in found.caveats if "adherend" in each)
    assert told.startswith(start)


def test_a_margin_within_the_error_estimate_is_said_to_be():
    found = strength(CHECKED, tol=0.05)
    close = replace(
        found, case=replace(CHECKED, load=Load(found.failure_load * (1 - found.error_estimate / 2)))
    )
    assert not found.caveats
    assert "within the error estimate" in close.caveats[-1]


@pytest.mark.parametrize("name", ["double-lap", "single-strap", "scarf", "stiffened-tension"])
def test_no_caveat_quotes_another_kind_of_joint(name):
    lines = " ".join(solve(name, "hart-smith" if name == "scarf" else "sandwich").not_in_estimate)
    assert f"not measured for a {example_case(name).joint.type}" in lines
    assert "single lap" not in lines
    assert "coupon" not in lines


def test_the_error_of_finite_strain_is_quoted_for_a_single_lap_alone():
    lap = example_case("pinned-coupon")
    assert "CalculiX" in " ".join(modelling_errors(lap, "fem"))
    strap = example_case("single-strap")
    assert strap.rotates
    assert "CalculiX" not in " ".join(modelling_errors(strap, "fem"))


def test_a_utilisation_says_at_which_load_it_is_taken(capsys):
    found = with_margin(0.5)
    assert f"Every mode, at the failure load of {found.failure_load:.6g} N/mm" in printed(
        found, capsys, False
    )
    taken_at = {(each["utilisation_at"], each["at_load"]) for each in found.to_dict()["modes"]}
    assert taken_at == {("failure load", found.failure_load)}


def test_plastic_collapse_keeps_its_released_name_in_data(capsys):
    found = strength(joint(6, adhesive=(0.2, EPOXY, ElasticPlasticLaw(shear_yield=30))), "hart-smith")
    text = printed(found, capsys, True)
    assert "Mode: plastic collapse" in text
    assert "limit load" not in text
    (saved,) = (each for each in found.report().blocks if isinstance(each, Table) and each.name == "modes")
    assert found.to_dict()["mode"] == "limit load"
    assert "limit load" in [row[0] for row in saved.rows]


def test_each_mode_is_placed_where_statics_puts_it():
    """The thinner sheet is stressed most where it leaves the overlap, and the bond beside it is too."""
    thin = replace(CHECKED.lower, thickness=1.0)
    found = strength(replace(CHECKED, lower=thin), "delale")
    places = {each.mode: tuple(each.place) for each in found.modes if each.checked}
    assert places["adherend bending"] == ("lower", None, 6.25)
    assert places["adhesive shear"] == places["adhesive peel"] == ("adhesive", None, pytest.approx(6.25))
    cracked = replace(joint(), crack=Crack(2, "left"), allowables=Allowables(G_Ic=0.4, G_IIc=4))
    assert strength(cracked, "delale").place == ("adhesive", None, -4.25)


def test_peel_that_governs_under_in_plane_shear_is_in_the_table():
    """As by fem-3d, at a free side. This model's peel is N/10, so an allowable of 2 is reached at N = 20."""

    def peeling(case, options):
        shear = case.profile(lambda x: 0 * x + case.load.in_plane_shear / case.joint.overlap)
        peel = case.profile(lambda x: 0 * x + case.load.in_plane_shear / 10)
        return Solution("peeling", case, {"shear": shear, "peel": peel})

    allowed = Allowables(adhesive_shear=25, adhesive_peel=2)
    case = replace(joint(), load=Load(in_plane_shear=5), allowables=allowed)
    found = strength(case, Model("peeling", peeling))
    assert (found.mode, found.failure_load) == ("adhesive peel", pytest.approx(20))
    assert {each.mode: each.utilisation for each in found.modes}["adhesive peel"] == pytest.approx(1)
    assert "adhesive peel" not in [each.mode for each in strength(case, "fem").modes]


def test_the_chart_of_failure_modes_is_data_too():
    """In a double lap the inner adherend carries P/t, so its own load is its allowable times its thickness."""
    case = example_case("double-lap")
    values = json.loads(json.dumps(failure_modes(case, "volkersen").to_dict(), allow_nan=False))
    loads = {each["mode"]: each["failure_load"] for each in values["modes"]}
    weakest = min(case.lower.thickness, 2 * case.upper.thickness)
    assert loads["adherend bending"] == pytest.approx(case.allowables.adherend_stress * weakest)
    assert values["failure_load"] == min(loads.values())
    assert values["tables"][-1]["columns"][:2] == ["thickness", "l/t"]
