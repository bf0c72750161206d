"""`strength` gives an account of every mode, checked or not."""

import math
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, EPOXY, joint
from scipy.optimize import brentq

from bondline import (
    Allowables,
    ConvergenceError,
    Crack,
    ElasticPlasticLaw,
    Fillet,
    Load,
    RambergOsgoodLaw,
    Scarf,
    solve,
    strength,
)
from bondline.analytic.beams.stepped_beam import beam_buckling_load
from bondline.joints import case_from_dict
from bondline.reports.blocks import Figure

ALLOY = {"thickness": 1.6, "material": "aluminium-2024"}
COMPRESSED = {
    "units": "mm-N",
    "joint": {"type": "single-lap", "overlap": 25, "free_length": 62.5, "supports": "pinned"},
    "upper": ALLOY,
    "lower": ALLOY,
    "adhesive": {"thickness": 0.2, "material": "araldite-2015"},
    "load": {"tension": -25},
}
TOUGH_FILM = COMPRESSED | {
    "joint": {
        "type": "single-lap",
        "overlap": 12.7,
        "free_length": 63.5,
        "supports": "clamped",
        "width": 25.4,
    },
    "upper": ALLOY | {"thickness": 1.62},
    "lower": ALLOY | {"thickness": 1.62},
    "adhesive": {
        "thickness": 0.2,
        "material": {"E": 2400, "nu": 0.38},
        "law": {"type": "elastic-plastic", "shear_yield": 42, "ultimate_strain": 0.8},
    },
    "load": {"tension": "1 kN"},
}
HOT_DOUBLE_LAP = {
    "units": "mm-N",
    "joint": {"type": "double-lap", "overlap": 30, "free_length": 60},
    "upper": {"material": "carbon-tape", "layup": "[0/45/-45/90]2s", "ply_thickness": 0.125},
    "lower": {"material": "titanium", "thickness": 2.5},
    "adhesive": {
        "thickness": 0.2,
        "material": {"E": 2400, "nu": 0.38, "expansion": 60e-6},
        "law": {"type": "elastic-plastic", "shear_yield": 38, "ultimate_strain": 0.45},
    },
    "load": {"tension": 600, "temperature_change": -155},
    "allowables": {"upper_stress": 600, "lower_stress": 880, "adhesive_peel": 60},
}
BENDING = 70000 / (1 - 0.33**2) * 1.6**3 / 12


def modes_of(found):
    return {each["mode"]: each for each in found.to_dict()["modes"]}


def strut(supports="pinned", free_length=60, law=None):
    """A scarf with a very thin bond is all but a uniform column."""
    case = joint(upper=(1.6, ALUMINIUM, None, None, None, law), adhesive=(0.02, EPOXY), tension=-1)
    return replace(case, joint=Scarf(16, free_length, supports), lower=case.upper)


def stepped_column_load():
    """Of COMPRESSED, whose overlap bends as one beam: tan(k1 a) tan(k2 c) = k1/k2, with k = sqrt(P/D) in each part."""
    modulus = 71000 / (1 - 0.33**2)
    arm = modulus * 1.6**3 / 12
    overlap = modulus * (3.4**3 - 0.2**3) / 12

    def excess(load):
        k1 = math.sqrt(load / arm)
        k2 = math.sqrt(load / overlap)
        return math.tan(62.5 * k1) * math.tan(12.5 * k2) - k1 / k2

    return brentq(excess, 1, 0.999 * arm * (math.pi / 125) ** 2)


@pytest.mark.parametrize("model", ["fem", "delale", "sandwich", "volkersen"])
def test_no_model_carries_a_lap_past_its_buckling_load(model):
    """It lies between the Euler load of one adherend and that of a stepped column, 16.48."""
    found = strength(case_from_dict(COMPRESSED), model, tol=0.02)
    assert found.mode == "buckling"
    assert math.pi**2 * BENDING / 150**2 < -found.failure_load <= stepped_column_load()
    # The stiffness is singular at the buckling load, so the joint is solved at this fraction of it.
    assert modes_of(found)["buckling"]["utilisation"] == pytest.approx(0.999)
    assert found.margin_of_safety < 0


@pytest.mark.parametrize(("supports", "factor"), [("pinned", 1), ("clamped", 4)])
def test_a_scarfed_strut_buckles_at_eulers_load(supports, factor):
    # The adhesive takes 1% of the section along an eighth of the length; the beam leaves its stiffness out.
    euler = factor * math.pi**2 * BENDING / 136**2
    assert beam_buckling_load(strut(supports), supports) == pytest.approx(euler, rel=0.01)


def test_an_allowable_may_govern_before_the_joint_buckles():
    found = strength(case_from_dict(COMPRESSED | {"allowables": {"adherend_stress": 20}}), "delale")
    assert found.mode == "adherend bending"
    assert max(found.adherend_stress.values()) == pytest.approx(20, rel=1e-5)
    # Only that it is well short of buckling, and not unloaded; the bounds are round numbers about our own result.
    assert 0.3 < modes_of(found)["buckling"]["utilisation"] < 0.6


@pytest.mark.slow
def test_a_strut_that_yields_buckles_by_its_tangent_modulus():
    """Far under Euler's load, and within the range of stress in which its tangent modulus falls that far."""
    law = RambergOsgoodLaw(yield_stress=100, n=8, alpha=1.4, ultimate_strain=0.1)
    case = strut(free_length=12, law=law)
    found = strength(case, tol=0.03)
    euler = math.pi**2 * BENDING / 40**2
    # Engesser: P = Euler's load times the tangent modulus over E. Von Mises's stress is 0.87 to 0.89 of P/t.
    loads = np.linspace(1, euler, 5000)
    engesser = loads[np.argmax(loads > euler / (1 + 1.4 * 8 * (0.88 * loads / 160) ** 7))]
    assert found.mode in ("buckling", "limit load")
    # In plane strain the tangent modulus is not quite that of a tensile test.
    assert -found.failure_load == pytest.approx(engesser, rel=0.1)
    assert -found.failure_load < 0.85 * euler
    with pytest.raises(ConvergenceError, match="above the joint's capacity"):
        solve(replace(case, load=Load(0.95 * -euler)), tol=0.03)


def test_buckling_without_supports_is_said_to_be_unchecked():
    found = strength(replace(joint(tension=-1), allowables=Allowables(adhesive_shear=30)), "delale")
    assert "joint.supports" in modes_of(found)["buckling"]["reason"]
    assert any("between pins this joint would buckle" in each for each in found.warnings)


def test_an_unchecked_metal_is_listed_with_its_stress_and_a_warning():
    found = strength(case_from_dict(TOUGH_FILM), "hart-smith")
    unchecked = modes_of(found)["adherend bending"]
    assert (unchecked["checked"], unchecked["utilisation"]) == (False, None)
    assert "adherend_stress" in unchecked["reason"]
    assert found.adherend_stress["upper"] > found.failure_load / 1.62 > 300
    assert any("typical yield of aluminium-2024" in each for each in found.warnings)
    assert any("rises with the bond's thickness" in each for each in found.warnings) == (
        found.mode == "adhesive ultimate strain"
    )


@pytest.mark.slow
@pytest.mark.parametrize(("more", "force"), [({}, 13400), ({"allowables": {"adherend_stress": 345}}, 4500)])
def test_the_typical_yield_moves_no_failure_load(more, force):
    found = strength(case_from_dict(TOUGH_FILM | more))
    # Our own results from before there was a typical yield, to 100 N. They are kept to show that it moves neither.
    assert found.total_force == pytest.approx(force, abs=50)
    assert any("typical yield" in each for each in found.warnings) == (not more)


@pytest.mark.slow
def test_a_spike_at_a_free_edge_does_not_govern():
    found = strength(case_from_dict(HOT_DOUBLE_LAP))
    assert found.mode == "adhesive ultimate strain"
    # No outside source is on record for these two, so they count as our own earlier output, rounded. They are kept
    # since a spike that reached the allowable of 60 MPa would move both far more than this.
    assert found.failure_load == pytest.approx(2040, abs=5)
    assert found.solution.peak_tensile_peel == pytest.approx(42, abs=0.5)
    assert np.array(found.solution.to_dict()["left_out_of_peaks"]) == pytest.approx(
        np.array([[-15, -14.95], [14.95, 15]])
    )


@pytest.mark.slow
def test_peel_near_failure_is_within_the_modelling_error_that_it_states():
    thick = {"thickness": 3, "material": {"E": 70000, "nu": 0.33}}
    gripped = {"type": "single-lap", "overlap": 25, "free_length": 65, "supports": "clamped"}
    solution = solve(
        case_from_dict(
            COMPRESSED | {"joint": gripped, "upper": thick, "lower": thick, "load": {"tension": 398.7}}
        )
    )
    # CalculiX with finite strain gave 28.0; its deck is not kept.
    assert 28.0 < solution.peak_tensile_peel < 28.0 * 1.06
    assert any("3 to 6% above" in each for each in solution.not_in_estimate)
    assert not any("understate" in each for each in solution.warnings)


def test_each_utilisation_is_the_demand_over_its_limit():
    """In a double lap the adherends carry P/t, and nothing bends them."""
    found = strength(case_from_dict(HOT_DOUBLE_LAP | {"allowables": {"lower_stress": 400}}), "hart-smith")
    assert found.failure_load == pytest.approx(400 * 2.5)
    assert found.adherend_stress == pytest.approx({"upper": 500 / 2, "lower": 400})
    assert modes_of(found)["limit load"]["utilisation"] == pytest.approx(1000 / (2 * 30 * 38))
    assert any("allowables.upper_stress" in check.text and not check.checked for check in found.modes)
    assert not modes_of(found)["delamination"]["checked"]
    page = found._repr_html_()
    assert "adherend membrane stress" in page
    assert "bending" not in page


@pytest.mark.parametrize("table", ["", "[load]\n", '[load]\ntension = "0 kN"\n'])
def test_a_case_needs_no_load_and_then_has_no_margin(table, run, case_file):
    loaded = run("strength", case_file("yielding-coupon"), "--model", "hart-smith", "--json").json
    path = case_file("yielding-coupon")
    path.write_text(path.read_text().partition("[load]")[0] + table)
    unloaded = run("strength", path, "--model", "hart-smith", "--json").json
    assert unloaded["failure_load"] == pytest.approx(loaded["failure_load"])
    assert (unloaded["margin_of_safety"], unloaded["load_factor"]) == (None, None)
    assert "margin" not in run("strength", path, "--model", "hart-smith").out
    assert run("solve", path).status == 2


@pytest.mark.parametrize("model", ["hart-smith", "delale"])
def test_a_law_with_no_ultimate_strain_gives_plastic_collapse(model):
    found = strength(
        joint(6, adhesive=(0.2, EPOXY, ElasticPlasticLaw(shear_yield=30)), free_length=10), model
    )
    assert found.mode == "limit load"
    # Peel takes a little of the yield stress from delale's shear.
    assert found.failure_load == pytest.approx(30 * 6, rel=0.01)


def test_a_law_that_hardens_for_ever_never_collapses():
    with pytest.raises(ConvergenceError, match=r"give adhesive\.law an ultimate_strain"):
        strength(joint(adhesive=(0.2, EPOXY, RambergOsgoodLaw(yield_stress=30, n=3))), "hart-smith")


def test_hart_smith_warns_of_a_steep_scarf():
    def warns(overlap):
        case = replace(joint(), joint=Scarf(overlap, 60, "balanced"))
        return any("small slope" in each for each in solve(case, "hart-smith").warnings)

    assert warns(1.6)
    assert not warns(16)


def test_a_fillets_gain_and_a_closing_crack_are_qualified():
    lap = replace(joint(), allowables=Allowables(adhesive_shear=30))
    filleted = replace(lap, adhesive=replace(lap.adhesive, fillet=Fillet(1, 1)))
    assert any("upper bound" in each for each in strength(filleted, tol=0.05).warnings)
    for tension in (80, -80):
        cracked = replace(lap, crack=Crack(2), load=Load(tension), allowables=Allowables(G_Ic=0.4, G_IIc=4))
        warnings = strength(cracked, "delale").warnings
        assert any("its mode I is taken as none" in each for each in warnings) == (tension < 0)


def test_the_page_plots_what_governs_and_names_its_materials(tmp_path):
    tables = COMPRESSED | {"load": {"tension": 50}, "allowables": {"adhesive_peel": 10}}
    found = strength(case_from_dict(tables), "delale")
    figures = [block for block in found.report().blocks if isinstance(block, Figure)]
    assert "peel" in figures[0].caption
    page = found.save(tmp_path)[0].read_text()
    assert "built in: MakeItFrom.com" in page
    assert "load at order" not in page


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("pinned-coupon", ["6% higher", "0.7 to 0.9%"], "free edge"),
        ("boron-lap", ["17% higher"], "finite strain"),
        ("glass-angle-ply-lap", ["50% or more"], "17%"),
    ],
)
def test_an_estimate_says_what_it_leaves_out(name, said, unsaid, run):
    result = run("solve", name, "--tol", "0.05", "--json").json
    lines = " ".join(result["not_in_estimate"])
    assert all(each in lines for each in said)
    assert unsaid not in lines
    assert any("off-axis" in each for each in result["warnings"]) == ("angle" in name)
    assert f"It assumes {result['not_in_estimate'][0]}" in run("solve", name, "--tol", "0.05").out


STIFFENER = {
    "units": "mm-N",
    "joint": {"type": "stiffened-plate", "overlap": 100, "free_length": 60},
    "upper": {"thickness": 1, "material": {"E": 210000, "nu": 0}},
    "lower": {"thickness": 4, "material": {"E": 70000, "nu": 0}},
    "adhesive": {"thickness": 0.2, "material": {"E": 2000, "nu": 0.35}},
    "load": {"tension": 100},
    "allowables": {"upper_stress": 235, "lower_stress": 5000},
}


def test_a_stiffener_is_checked_along_its_overlap():
    # The composite beam in the middle, loaded along the plate's mid-plane; y is measured from there.
    layers = [(70000, 4, 0.0), (2000, 0.2, 2.1), (210000, 1, 2.7)]
    extension = sum(E * t for E, t, _ in layers)
    axis = sum(E * t * y for E, t, y in layers) / extension
    bending = sum(E * t * (t**2 / 12 + (y - axis) ** 2) for E, t, y in layers)
    in_the_middle = 235 / (210000 * (1 / extension - axis * (2.2 - axis) / bending))
    found = strength(case_from_dict(STIFFENER))
    # Nearer the ends, shear lag may only add to that stress. layerwise shares no solver, and each aims at 1e-3.
    assert found.failure_load <= 1.001 * in_the_middle
    assert found.failure_load == pytest.approx(
        strength(case_from_dict(STIFFENER), "layerwise").failure_load, rel=2e-3
    )


def test_a_model_with_no_forces_in_a_stiffener_does_not_call_it_checked():
    found = strength(case_from_dict(STIFFENER), "volkersen")
    assert found.adherend_stress["upper"] is None
    assert any(not check.checked and check.text.startswith("upper") for check in found.modes)


def test_a_long_taper_is_checked_along_its_length():
    double = STIFFENER | {"joint": {"type": "double-lap", "overlap": 40, "free_length": 60}}
    plain = {"thickness": 2, "material": "steel"}
    tapered = plain | {"taper": {"tip_thickness": 0.1, "length": 38}}
    # At its root it would carry 2 x 2 x 235 N/mm; a steel tip on aluminium is strained more than that.
    assert strength(case_from_dict(double | {"upper": plain})).failure_load == pytest.approx(940, rel=1e-3)
    assert strength(case_from_dict(double | {"upper": tapered})).failure_load < 0.8 * 940
