import math
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import gap, integral
from scipy.integrate import solve_bvp

from bondline.comparisons import reproduce, solve, strength
from bondline.joints import Adherend, ConvergenceError, ExponentialLaw, Load, Orthotropic, example_case
from bondline.reports.blocks import Table

PANEL = example_case("shear-panel-lap")
# The constants of the example, which is El-Nady's carbon joint with the adhesive PTM1.
G = 927
K = 36.4
B1 = 25.367
ULTIMATE = 0.35
H = 0.33
GT = 22030 * 2.03
PLATEAU = (G - K * B1) * ULTIMATE + B1 * (1 - math.exp(-K * ULTIMATE))
LAWS = {
    "kim-lee": lambda strain: (G - K * B1) * strain + B1 * (1 - np.exp(-K * strain)),
    "el-nady": lambda strain: np.minimum(G * strain, PLATEAU),
}


def panel(overlap=50.8, lower=2.03, load=400.0, **adhesive):
    return replace(
        PANEL,
        joint=replace(PANEL.joint, overlap=overlap),
        lower=replace(PANEL.lower, thickness=lower),
        adhesive=replace(PANEL.adhesive, **adhesive),
        load=Load(in_plane_shear=load),
    )


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize(
    ("overlap", "lower", "load"), [(50.8, 2.03, 600), (30, 20, 400), (5, 1.0, 60), (40, 1.0, -1)]
)
def test_against_collocation_of_equation_1(model, overlap, lower, load):
    other = 22030 * lower
    x = np.linspace(-overlap / 2, overlap / 2, 401)
    expected = solve_bvp(
        lambda _, y: np.array([y[1], (1 / GT + 1 / other) / H * LAWS[model](y[0])]),
        lambda a, b: [a[1] + abs(load) / (H * GT), b[1] - abs(load) / (H * other)],
        x,
        np.zeros((2, 401)),
        tol=1e-8,
        bc_tol=1e-12,
        max_nodes=100_000,
    ).sol(x)[0]
    solution = solve(panel(overlap, lower, load), model)
    assert gap(solution.shear(x), -np.sign(load) * LAWS[model](expected)) < 1e-5
    assert solution.details["peak_strain"] == pytest.approx(expected.max(), rel=1e-5)


@pytest.mark.parametrize("overlap", [1e3, 1e6])
@pytest.mark.parametrize("lower", [2.03, 8.0])
def test_on_very_long_overlaps_strength_follows_from_the_strain_energy(overlap, lower):
    energies = {
        "kim-lee": (G - K * B1) * ULTIMATE**2 / 2 + B1 * (ULTIMATE - (1 - math.exp(-K * ULTIMATE)) / K),
        "el-nady": PLATEAU * (ULTIMATE - PLATEAU / G / 2),
    }
    for model, energy in energies.items():
        found = strength(panel(overlap, lower), model)
        assert found.failure_load == pytest.approx(
            math.sqrt(2 * H * energy * GT * (1 + 2.03 / lower)), rel=1e-8
        )
        assert found.strain(-overlap / 2) == pytest.approx(ULTIMATE)
        assert integral(found.solution.shear, overlap / 2) == pytest.approx(-found.failure_load, rel=1e-4)


def test_el_nadys_closed_formulas():
    rate = math.sqrt(2 * G / (H * GT))
    limit = PLATEAU / G
    found = strength(panel(12.7), "el-nady")
    assert (found.failure_load, found.mode) == (pytest.approx(PLATEAU * 12.7), "adhesive fully plastic")
    assert found.details["critical_lap_length"] == pytest.approx(
        math.sqrt(8 * (ULTIMATE - limit) / (rate**2 * limit))
    )
    assert found.details["elastic_limit"] == pytest.approx(2 * PLATEAU * math.tanh(rate * 6.35) / rate)
    assert solve(panel(12.7, law=None), "el-nady").peak_shear == pytest.approx(
        -200 * rate / math.tanh(rate * 6.35)
    )


@pytest.mark.parametrize("core", [0.0, 0.01, 1.0])
def test_el_nadys_strain_is_a_cosh_between_parabolas_right_up_to_collapse(core):
    """His (5), (7) and (8), for an elastic length of 2 ``core``/rate."""
    rate = math.sqrt(2 * G / (H * GT))
    plastic = rate * 6.35 - core
    load = 2 * PLATEAU * (plastic + math.tanh(core)) / rate
    expected = PLATEAU / G * (1 + plastic * math.tanh(core) + plastic**2 / 2)
    # Near collapse the core goes as the cube root of the load that is left, so round-off in that grows to 1e-10.
    found = solve(panel(12.7, load=load), "el-nady")
    assert found.details["peak_strain"] == pytest.approx(expected, rel=1e-9)


def test_one_end_of_an_unbalanced_joint_can_stay_elastic():
    found = strength(panel(100, lower=40), "el-nady")
    assert found.strain(50) < found.details["yield_strain"] < found.strain(-50)


def test_a_laminates_shear_stiffness_comes_from_its_layup():
    ply = Orthotropic(E1=140000, E2=9000, G12=5000, nu12=0, nu23=0)
    assert Adherend(2, ply, "[±45]s").plate().in_plane_shear == pytest.approx(2 * (140000 + 9000) / 4)


def test_the_continuum_tends_to_shear_lag_as_the_adherends_stiffen():
    def with_transverse(modulus):
        part = Adherend(2.03, Orthotropic(E1=57278, E2=57278, G12=22030, G23=modulus, nu12=0.3, nu23=0.3))
        return strength(replace(PANEL, upper=part, lower=part), "fem").failure_load

    shear_lag = strength(PANEL, "kim-lee").failure_load
    soft, stiff = (with_transverse(modulus) / shear_lag - 1 for modulus in (2000, 2e7))
    # What is left is the adhesive's own in-plane stiffness: 0.7% of an adherend's at first, less once it yields.
    assert abs(stiff) < 0.003
    assert soft > 0.01


def test_the_continuums_failure_load_converges_within_its_estimate():
    rough, fine = (strength(PANEL, "fem", tol=tol) for tol in (0.02, 1e-5))
    assert abs(rough.failure_load / fine.failure_load - 1) < rough.error_estimate
    assert fine.strain.peak == pytest.approx(ULTIMATE, rel=1e-4)
    assert integral(fine.solution.shear, 25.4) == pytest.approx(-fine.failure_load, rel=1e-5)


@pytest.mark.parametrize("model", ["el-nady", "kim-lee", "fem"])
def test_a_load_above_capacity_gives_the_last_converged_load_and_no_answer(run, case_file, model):
    result = run(
        "solve", case_file("shear-panel-lap", ("400.0", "900.0")), "--model", model, "--tol", 0.03, "--json"
    )
    assert result.status == 1
    assert "peak_shear" not in result.json
    # Near the 721.45 N/mm that El-Nady prints for this joint.
    assert 690 < float(result.err.split("in_plane_shear = ")[1].split(";")[0]) < 730


@pytest.mark.parametrize("model", ["el-nady", "kim-lee", "fem"])
def test_a_law_that_loses_stability_first_has_no_failure_load(model):
    with pytest.raises(ConvergenceError, match=r"loses stability.*last converged load"):
        strength(panel(law=ExponentialLaw(36.4, 27.0, 0.35)), model, tol=0.03)


def test_a_law_that_softens_a_little_is_warned_of():
    assert "peaks at a strain" in strength(panel(law=ExponentialLaw(36.4, 25.6, 0.35)), "kim-lee").warnings[0]


def test_a_short_joint_on_a_softening_law_carries_the_laws_peak_stress():
    law = ExponentialLaw(36.4, 25.7, 0.35)
    most = 0.5 * law.shear_stress(G, np.linspace(0, 0.35, 100_001)).max()
    found = strength(panel(0.5, law=law), "kim-lee")
    assert found.failure_load < found.details["maximum_load"] == pytest.approx(most, rel=1e-6)
    assert solve(panel(0.5, load=0.9999 * most, law=law), "kim-lee").peak_shear < 0


@pytest.mark.parametrize("model", LAWS)
def test_the_failure_load_itself_can_be_solved(model):
    case = panel(70.375, 3.0, -37.0)
    at_failure = replace(case, load=case.load.scaled(strength(case, model).load_factor))
    assert solve(at_failure, model).details["peak_strain"] == pytest.approx(ULTIMATE)


def test_the_strength_command(run, case_file, tmp_path):
    result = run(
        "strength", case_file("shear-panel-lap"), "--model", "el-nady", "--json", "--out", "out"
    ).json
    # As El-Nady prints it (el_nady_failure_loads.csv). The two authors differ by up to 3.5%.
    assert result["failure_load"] == pytest.approx(721.45, rel=0.015)
    assert (result["mode"], max(result["strain"])) == ("adhesive ultimate strain", pytest.approx(ULTIMATE))
    assert (tmp_path / "out/strain.png").exists()
    assert run("strength", case_file("boron-lap"), "--model", "delale").status == 2


@pytest.mark.slow
def test_reproduce_el_nady(tmp_path):
    report = reproduce("el-nady")
    tables = {block.name: block.rows for block in report.blocks if isinstance(block, Table)}
    pairs = [row[i : i + 2] for row in tables["tables-2-and-3"] for i in (3, 6)]
    pairs += [row[6:8] for row in tables["table-5"] if row[0] != "Hysol1"]
    # The two authors differ from each other by up to 3.5% on these joints; the least slip in (20), by 11%.
    assert [ours for _, ours in pairs] == pytest.approx([float(printed) for printed, _ in pairs], rel=0.05)
    assert {f"figure-{n}.png" for n in (5, 6, 7, 8)} <= {path.name for path in report.save(tmp_path)}
    assert "Hysol1 contradicts itself" in (tmp_path / "el-nady.html").read_text()
