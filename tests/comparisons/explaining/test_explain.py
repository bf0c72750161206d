from dataclasses import replace

import pytest
from joints_for_tests import ALUMINIUM, joint

from bondline.comparisons import explain, solve
from bondline.fem.studies.smearing import SmearedAdherend
from bondline.joints import Adherend, Isotropic, NotCoveredError, Orthotropic, example_case

CARBON = Orthotropic(E1=140000, E2=9000, G12=5000, nu12=0.3, nu23=0.4)


@pytest.mark.parametrize(
    ("model", "change"),
    [
        ("delale", {"upper": (0.8, ALUMINIUM), "supports": None}),
        ("delale", {"upper": (1.2, CARBON, "[0/90]s"), "supports": "pinned", "tension": 4}),
        ("goland-reissner", {}),
    ],
)
@pytest.mark.slow
def test_the_remainder_vanishes_as_the_adhesive_thins_at_fixed_springs(model, change):
    """The closed forms and the constrained continuum share no code, so this verifies each against the other."""
    thick, thin = (
        explain(joint(adhesive=(h, Isotropic(E=1e4 * h, nu=0.35)), **change), model, tol=0.02)
        for h in (0.2, 0.004)
    )
    before, after = (
        max(abs(each.changes(s)["remainder"]) for s in ("shear", "peel")) for each in (thick, thin)
    )
    # It is of first order in the thickness, which has fallen fifty times.
    assert after < before / 25
    assert after < 3e-3


def test_without_bending_the_continuum_is_volkersen():
    explanation = explain(joint(upper=(1.0, ALUMINIUM), supports="pinned"), "volkersen", tol=0.02)
    assert abs(explanation.changes("shear")["remainder"]) < 1e-4
    assert explanation.main_cause("shear") == explanation.main_cause("peel") == "no bending"


def test_the_walk_runs_from_the_continuum_to_the_closed_form(run, case_file, tmp_path):
    result = run("explain", case_file(), "--out", "out", "--json").json
    first, *_, last = result["steps"]
    # The outside values in tests/data/stiffened-tension.expected.json; the second is 31.0% above the first.
    assert (first["peak_peel"], last["peak_peel"]) == pytest.approx((1.25141, 1.63946), rel=1e-3)
    assert sum(step["peel_change"] for step in result["steps"][1:]) == pytest.approx(0.310, abs=2e-3)
    assert result["main_cause"]["peel"] == "uniform adhesive, no free edge"
    assert "depend on the order" in (tmp_path / "out/report.html").read_text()


def test_off_axis_plies_add_the_smearing_and_warping_steps():
    case = joint(upper=(1.0, CARBON, "[30/0\\]s"), supports=None)
    steps = explain(case).steps
    assert [step.name for step in steps[1:3]] == ["plies smeared", "no out-of-plane warping"]
    assert steps[0].solution.peak_shear == pytest.approx(solve(case, warping=True).peak_shear)
    # Holding the warping stiffens the off-axis plies, by more than the two solves' errors.
    assert steps[2].size("shear") > (1 + 2e-3) * steps[1].size("shear")


@pytest.mark.parametrize("layup", ["[0/90_9]s", "[90_9/0]s", "[45/0/-45]s"])
def test_smearing_keeps_the_plate_constants(layup):
    real, smeared = (kind(2.0, CARBON, layup) for kind in (Adherend, SmearedAdherend))
    assert vars(replace(smeared.plate(), in_plane_shear=0)) == pytest.approx(
        vars(replace(real.plate(), in_plane_shear=0)), abs=1e-8
    )
    assert all(ply.stiffness[0, 0] > 0 for ply in smeared.plies)


@pytest.mark.parametrize(("name", "model"), [("boron-lap", "renton-vinson"), ("double-lap", "volkersen")])
def test_what_cannot_be_walked_is_refused(name, model):
    with pytest.raises(NotCoveredError, match="covers"):
        explain(example_case(name), model)
