"""``layerwise``'s ply measures. It shares the stations with ``fem``, and neither the solver nor the recovery."""

import functools
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import simpson
from two_references import measure, ply_gap

from bondline import Adherend, Allowables, NotCoveredError, builtin_material, example_case, solve
from bondline.analytic.theories.layerwise import ply_levels, solved
from bondline.joints import case_from_dict, case_to_dict
from bondline.joints.limits import without_limits

# For cross-ply-lap, by spectral elements of order 5 from outside the project. They are good to 3e-3.
TENSION = [26.986, 13.973, 9.7863, 6.6462, 4.9675, 3.2791, 1.8219, 0.73546]
SHEAR = [19.171, 7.6194, 7.849, 8.3245, 8.696, 8.9853, 7.3042, 7.1751]
LOADS = {"delamination": 208.17, "fibre failure": 748.39, "matrix cracking": 417.51}


@functools.cache
def cross_ply():
    return solve("cross-ply-lap", "layerwise")


def laminated(name, layup="[45/-45/0]s", **changes):
    """An example in IM7/8552, with a linear adhesive."""
    tables = case_to_dict(example_case(name))
    tables.pop("allowables", None)
    for part in ("upper", "lower"):
        tables[part] = {"thickness": tables[part]["thickness"], "layup": layup, "material": "im7-8552"}
    tables["adhesive"].pop("law", None)
    return case_from_dict(tables | {key: tables[key] | values for key, values in changes.items()})


def test_the_cross_ply_lap_has_the_means_and_loads_of_an_outside_solver():
    measures = cross_ply().ply_measures
    assert 0 < measures.error_estimate <= cross_ply().error_estimate <= 1e-3
    allowed = 3e-3 + measures.error_estimate
    assert [each.tension for each in measures.interfaces] == pytest.approx(2 * TENSION, rel=allowed)
    assert [each.shear for each in measures.interfaces] == pytest.approx(2 * SHEAR, rel=allowed)
    loads = {mode: 100 / place.utilisation for mode, place in measures.critical.items()}
    assert loads == pytest.approx(LOADS, rel=allowed)


def test_strengths_leave_the_adhesive_s_stresses_alone_and_the_measures_pickle():
    plain = solve(without_limits(cross_ply().case), "layerwise")
    assert (plain.peak_shear, plain.peak_peel) == (cross_ply().peak_shear, cross_ply().peak_peel)
    assert pickle.loads(pickle.dumps(cross_ply())).to_dict() == cross_ply().to_dict()


@pytest.mark.parametrize("supports", ["balanced", "pinned"])
def test_a_window_as_long_as_the_bond_carries_the_whole_load_on_any_level(supports):
    case = laminated("pinned-coupon", joint={"supports": supports})
    case = replace(case, allowables=Allowables(averaging_length=case.joint.overlap))
    measures = solve(case, "layerwise:2").ply_measures
    assert measures.error_estimate is None
    # The ply at the bond is at 45 degrees, and reacts across the width in proportion to its C45.
    stiffness = case.upper.plies[0].stiffness
    mean = case.load.tension / case.joint.overlap * np.hypot(1, stiffness[3, 4] / stiffness[4, 4])
    # A window that just misses the tip has a little more, for the shear there is reversed.
    centred = measures._means[0, np.abs(measures._faces.x[0]).argmin()]
    assert np.hypot(*centred[1:]) == pytest.approx(mean, rel=1e-6)


def test_plies_that_share_a_layer_are_reported_apart_as_fem_has_them():
    case = laminated("double-lap")
    ours, theirs = (solve(case, model, tol=1e-2).ply_measures for model in ("layerwise", "fem"))
    assert [each[:3] for each in ours.plies] == [each[:3] for each in theirs.plies]
    assert ply_gap(ours, theirs) <= ours.error_estimate + theirs.error_estimate


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("tension-tee", {}),
        ("general-joint", {}),
        ("cured-lap", {}),
        ("double-strap", {"load": {"tension": -100}}),
        ("stepped-lap", {"joint": {"steps": 1}}),
        # So light a load that finite strain is below the estimates. The arms still bend under it.
        ("pinned-coupon", {"joint": {"free_length": 1000}, "load": {"tension": 1}}),
    ],
)
def test_it_agrees_with_fem_on_other_joints_and_loads(name, changes):
    case = laminated(name, "[30/90]s", **changes)
    ours, theirs = (solve(case, model, tol=5e-3).ply_measures for model in ("layerwise", "fem"))
    assert ply_gap(ours, theirs) <= ours.error_estimate + theirs.error_estimate


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 4, 5])
def test_its_estimate_covers_the_true_error(seed):
    assert measure("plies", seed) <= 1


def test_short_of_its_tol_it_settles_or_leaves_the_plies_unchecked(monkeypatch):
    case = laminated("double-lap")
    monkeypatch.setattr(ply_levels, "HIGHEST_LEVEL", 6)
    settled = solve(case, "layerwise")
    assert 1e-3 < settled.ply_measures.error_estimate == settled.error_estimate <= 1e-2
    assert any("settled for" in text for text in settled.warnings)

    insisted = solve(case, "layerwise", tol=1e-3)
    assert insisted.error_estimate <= 1e-3
    assert any("No ply is checked" in text for text in insisted.warnings)
    assert "ply_measures" not in insisted.to_dict()
    with pytest.raises(NotCoveredError, match="best error estimate"):
        _ = insisted.ply_measures


def test_plies_beyond_the_limit_on_unknowns_do_not_stop_the_solve(monkeypatch):
    part = Adherend(2.0, builtin_material("im7-8552", "mm-N"), "[0/90]2s")
    case = replace(cross_ply().case, upper=part, lower=part)
    plain = solve(without_limits(case), "layerwise", tol=1e-2)
    monkeypatch.setattr(solved, "MOST_UNKNOWNS", plain.details["unknowns"])
    solution = solve(case, "layerwise", tol=1e-2)
    assert solution.peak_peel == plain.peak_peel
    with pytest.raises(NotCoveredError, match="unknowns"):
        _ = solution.ply_measures


def test_a_cracked_joint_has_no_ply_measures():
    with pytest.raises(NotCoveredError, match="layerwise gives no stresses in a cracked joint"):
        _ = solve(laminated("cracked-lap", "[0]2"), "layerwise:2").ply_measures


def test_between_pins_the_force_on_an_interface_is_the_integral_of_its_stress():
    """Under this load the tension's sideways part is a tenth of the peel."""
    solution = solve(laminated("pinned-coupon", "[0]4", load={"tension": 600}), "layerwise:8")
    edge = -solution.case.half_overlap
    x = edge + np.linspace(0, 2, 201)
    stresses = solution.ply_stresses("upper", x).joint_axes[:, 3, [2, 4]]
    field = solution.ply_measures._field
    face = solution.ply_measures._faces[1]
    before, start, end = field.force_along(face, edge + np.array([-1e-5, 0, 2]))[:, :2]
    # A ply away from the corner the stress is smooth, and no force is concentrated where the arm meets the overlap.
    # The integral of the point stresses changes by 2e-3 from this level to the next.
    assert end - start == pytest.approx(simpson(stresses, x=x, axis=0), rel=2e-3)
    assert start - before == pytest.approx([0, 0], abs=2e-3 * abs(end - start)[0])
