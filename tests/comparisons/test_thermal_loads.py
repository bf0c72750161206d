"""A change of temperature, in every model that takes one."""

from dataclasses import replace

import numpy as np
import pytest
from calculix import clear_of_the_edges, gap_to, run_deck
from joints_for_tests import gap, integral, joint, reference

from bondline import (
    Adherend,
    Adhesive,
    Case,
    ConvergenceError,
    DoubleLap,
    ElasticPlasticLaw,
    Isotropic,
    Load,
    NotCoveredError,
    Orthotropic,
    RambergOsgoodLaw,
    compare,
    example_case,
    solve,
    strength,
    sweep,
)
from bondline.comparisons import models
from bondline.comparisons.registry import FOR_SPECIMENS
from bondline.fem.export.input_deck import input_deck
from bondline.joints import Allowables

CURED = example_case("cured-lap")
WITH_HEAT = "fem", "layerwise", "delale", "sandwich", "volkersen", "hart-smith"
X = np.linspace(-12.5, 12.5, 51)


def cured(supports="balanced", law=None, **load):
    return replace(
        CURED,
        joint=replace(CURED.joint, supports=supports),
        adhesive=replace(CURED.adhesive, law=law),
        load=Load(**load),
    )


@pytest.mark.parametrize(
    ("model", "options", "allowed"),
    [
        ("fem", {}, 1e-3),
        ("layerwise", {}, 1e-3),
        pytest.param("fem", {"element": "qm6", "tol": 0.01}, 0.01, marks=pytest.mark.slow),
        pytest.param("fem", {"element": "tri6", "tol": 0.01}, 0.01, marks=pytest.mark.slow),
    ],
)
def test_the_cured_lap(model, options, allowed):
    solution = solve(CURED, model, **options)
    expected = reference("cured-lap")
    for name, profile in solution.stresses.items():
        assert gap(profile(expected["x"]), expected["fem"][name]) < allowed


@pytest.mark.parametrize("supports", ["balanced", "pinned"])
@pytest.mark.parametrize("model", WITH_HEAT)
def test_layers_that_expand_alike_have_no_stress(model, supports):
    upper, lower, adhesive = (
        Isotropic(E=E, nu=nu, expansion=2e-5) for E, nu in ((7e4, 0.33), (2e5, 0.25), (2e3, 0.4))
    )
    case = joint(25, (2, upper), (1.5, lower), (0.2, adhesive), supports, temperature_change=-100)
    for profile in solve(case, model).stresses.values():
        # The adhesive would have 4 MPa if it were held.
        assert np.abs(profile(X)).max() < 1e-6


@pytest.mark.parametrize("model", WITH_HEAT)
def test_heat_and_load_add_up(model):
    heat, load, both = (
        solve(cured(**each), model)
        for each in (
            {"temperature_change": -100},
            {"tension": 80},
            {"tension": 80, "temperature_change": -100},
        )
    )
    for name, profile in heat.stresses.items():
        # Three solves, each good to 1e-3.
        assert gap(profile(X) + load.stresses[name](X), both.stresses[name](X)) < 3e-3
    assert integral(both.shear, 12.5) == pytest.approx(-80, rel=1e-3)
    assert abs(heat.peak_shear) > 1


@pytest.mark.parametrize(
    "name", sorted(models().keys() - WITH_HEAT - {"beam-formula", "fem-3d", *FOR_SPECIMENS})
)
def test_every_other_model_declines(name):
    same = Isotropic(E=70000, nu=0.33, expansion=23e-6)
    with pytest.raises(NotCoveredError, match=r"thermal load|in_plane_shear"):
        solve(
            joint(
                upper=(1.6, same), lower=(1.6, same), supports="pinned", tension=80, temperature_change=-50
            ),
            name,
        )


def test_a_users_theory_that_ignores_heat_declines():
    def even(case, x):
        return np.full_like(x, -case.load.tension / case.joint.overlap), None

    with pytest.raises(NotCoveredError, match="temperature_change"):
        solve(cured(tension=80, temperature_change=-100), even)


@pytest.mark.parametrize("model", ["volkersen", "hart-smith"])
def test_shigleys_example(model):
    """Example 9-7 of Shigley's Mechanical Engineering Design, at second hand, from its formula without rounding."""

    def peaks(**load):
        outer = Adherend(0.15, Isotropic(E=10e6, nu=0.3, expansion=13.3e-6))
        inner = Adherend(0.1, Isotropic(E=30e6, nu=0.3, expansion=6e-6))
        case = Case(
            DoubleLap(1, 2), outer, inner, Adhesive(0.02, Isotropic(G=0.2e6, nu=0.35)), Load(**load), "in-lbf"
        )
        return solve(case, model, textbook=True).shear([-0.5, 0.5])

    assert peaks(tension=2000) == pytest.approx([-1923.0, -1923.0], abs=0.05)
    assert peaks(temperature_change=-130) == pytest.approx([2467.5, -2467.5], abs=0.05)


@pytest.mark.parametrize("model", ["fem", "layerwise", "delale", "sandwich"])
def test_timoshenkos_bimetal_strip(model):
    """Equal layers of thickness t and mismatch e have a curvature of 3 e / (4 t), and a face stress of E e / 4."""
    mismatch = (2e-5 - 1e-5) * 100
    upper, lower, between = (
        Isotropic(E=E, nu=0.0, expansion=a) for E, a in ((3e7, 1e-5), (3e7, 2e-5), (3e4, 1.5e-5))
    )
    case = replace(
        joint(4, (0.05, upper), (0.05, lower), (1e-5, between), None, 1, temperature_change=100),
        units="in-lbf",
    )
    plate = solve(case, model).upper
    axial = plate.axial(0)
    moment = plate.moment(0)
    # The layer between them is 2e-4 of a thickness, and the continuum is good to 1e-3.
    assert abs(moment) / (3e7 * 0.05**3 / 12) == pytest.approx(3 * mismatch / (4 * 0.05), rel=2e-3)
    assert abs(axial / 0.05 + 6 * moment / 0.05**2) == pytest.approx(3e7 * mismatch / 4, rel=2e-3)


@pytest.mark.parametrize("supports", ["balanced", "pinned", "clamped"])
def test_the_two_references_agree_on_a_hot_cured_laminate(supports):
    tape = Orthotropic(135000, 10000, 5000, 0.3, expansion1=-0.5e-6, expansion2=28e-6)
    case = replace(
        cured(supports, tension=30, temperature_change=-60), upper=Adherend(1.5, tape, "[30/0/90]")
    )
    assert compare(case, "sandwich").second_opinion.agrees


@pytest.mark.parametrize("model", ["fem", "delale", "hart-smith"])
def test_a_law_that_is_not_reached_changes_nothing(model):
    load = {"tension": 5, "temperature_change": -10}
    linear = solve(cured("pinned", **load), model)
    with_law = solve(cured("pinned", ElasticPlasticLaw(shear_yield=200), **load), model)
    # A nonlinear solve may settle for 1e-2.
    assert gap(with_law.shear(X), linear.shear(X)) < (0.01 if model == "fem" else 1e-5)


@pytest.mark.parametrize("model", ["fem", "sandwich", "volkersen"])
def test_strength_raises_the_load_and_holds_the_temperature(model):
    case = replace(cured(tension=10, temperature_change=-100), allowables=Allowables(adhesive_shear=30))
    found = strength(case, model)
    at_failure = solve(cured(tension=found.failure_load, temperature_change=-100), model)
    assert abs(at_failure.peak_shear) == pytest.approx(30, rel=2e-3)
    with pytest.raises(ConvergenceError, match="temperature"):
        strength(replace(case, allowables=Allowables(adhesive_shear=2)), model)


def long_double_lap(**load):
    outer, inner = (Isotropic(E=70000, nu=0.0, expansion=each) for each in (23e-6, 3e-6))
    case = joint(
        upper=(1.0, outer), lower=(2.0, inner), adhesive=(0.2, Isotropic(E=2000, nu=0.0, expansion=13e-6))
    )
    return replace(case, joint=DoubleLap(200, 20), load=Load(**load))


@pytest.mark.parametrize("model", ["fem", "layerwise", "sandwich"])
def test_the_adherends_allowable_counts_what_heat_locks_in(model):
    case = replace(
        long_double_lap(tension=1, temperature_change=-100), allowables=Allowables(upper_stress=100)
    )
    # Equally stiff bars share the mismatch, 70 MPa each, and the load, of which the adhesive takes 0.3%.
    assert strength(case, model).failure_load == pytest.approx((100 - 70) * 4, rel=0.01)
    assert "does not check" in solve(case, "volkersen").warnings[-1]


def test_a_sweep_scores_the_tensile_peel_where_the_largest_is_compressive(tmp_path):
    case = long_double_lap(tension=300, temperature_change=100)
    swept = sweep(case, {"load.tension": [300]}, tmp_path, models=["sandwich"], reference="layerwise", jobs=1)
    ratio = solve(case, "sandwich").peak_tensile_peel / solve(case, "layerwise").peak_tensile_peel
    assert list(swept.rows())[1]["peak_tensile_peel_error"] == pytest.approx(ratio - 1)
    assert swept.summary()[-1].startswith("sandwich, peak tensile peel")


def test_sweeping_a_plys_material_changes_every_ply_that_shares_it(tmp_path):
    case = example_case("hybrid-lap")
    swept = sweep(
        case, {"upper.material[2].E1": [9e4]}, tmp_path, models=["volkersen"], reference="layerwise", jobs=1
    )
    glass, carbon, *_ = case.upper.material
    softer = Orthotropic(**carbon.given | {"E1": 9e4})
    by_hand = replace(case, upper=replace(case.upper, material=(glass, *[softer] * 4)))
    assert list(swept.rows())[1]["peak_shear"] == pytest.approx(solve(by_hand, "volkersen").peak_shear)


def test_a_thermal_load_alone_is_held_while_a_tension_is_raised():
    allowed = Allowables(adhesive_shear=60)
    alone = strength(replace(CURED, allowables=allowed), "volkersen")
    pulled = replace(CURED, allowables=allowed, load=replace(CURED.load, tension=70))
    assert alone.failure_load == pytest.approx(strength(pulled, "volkersen").failure_load)
    assert alone.margin_of_safety is None


def test_the_temperature_can_be_swept_through_zero(tmp_path):
    given = (
        cured(tension=1e-3, temperature_change=-100),
        {"load.temperature_change": "-180 °F,0,50"},
        tmp_path,
    )
    rows = sweep(*given, models=["volkersen"], reference="layerwise", jobs=1).rows()
    cold, none, warm = (abs(row["peak_shear"]) for row in rows if row["model"] == "layerwise")
    assert (cold, none) == pytest.approx((2 * warm, 0), abs=1e-3 * cold)


@pytest.mark.parametrize(
    ("case", "allowed"),
    [
        (CURED, 0.015),
        pytest.param(cured("clamped", tension=4, temperature_change=-10), 0.015, marks=pytest.mark.slow),
        pytest.param(
            cured(law=RambergOsgoodLaw(20, 12), tension=120, temperature_change=-100),
            0.02,
            marks=pytest.mark.slow,
        ),
    ],
)
def test_calculix_agrees_up_to_the_free_edge_where_it_solves_the_same_problem(case, allowed, ccx):
    """The edge hardly tilts, and a law is deformation plasticity. The tolerances are those without heat."""
    assert gap_to(solve(case), *run_deck(input_deck(case))[:3]) < allowed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "allowed"),
    [
        (cured("clamped", tension=40, temperature_change=-100), 0.015),
        (example_case("hybrid-lap"), 0.015),
        (
            cured(
                "pinned",
                ElasticPlasticLaw(shear_yield=12, hardening=20),
                tension=120,
                temperature_change=-100,
            ),
            0.03,
        ),
    ],
)
def test_calculix_agrees_clear_of_the_free_edge_at_real_loads(case, allowed, ccx):
    """At the edge, CalculiX follows the tilt that slip gives it, and the turning of plastic flow; fem does neither."""
    solution = solve(case)
    found = np.array(run_deck(input_deck(case))[:3])
    assert found[1].min() == pytest.approx(solution.peak_shear, rel=allowed)
    assert found[2].max() == pytest.approx(solution.peel(found[0]).max(), rel=allowed)
    assert gap_to(solution, *clear_of_the_edges(case, found, 0.5)) < allowed
