"""The cohesive layer and the coupled criterion."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from cohesive_cases import cohesive_case
from joints_for_tests import ROOT, reference
from scipy.optimize import brentq

import bondline
from bondline import (
    Adherend,
    Adhesive,
    Allowables,
    Case,
    DoubleLap,
    Fracture,
    InputError,
    Isotropic,
    Load,
    NotCoveredError,
    example_case,
    strength,
)

slow = pytest.mark.slow
BOTH = ["sandwich", pytest.param("fem", marks=slow)]
METAL = Isotropic(E=70000, nu=0.3)
PLATE_MODULUS = 70000 / 0.91
BRITTLE = example_case("brittle-lap")


@pytest.mark.parametrize(
    "name", ["brittle-lap", pytest.param("tough-lap", marks=slow), pytest.param("dcb", marks=slow)]
)
def test_the_stored_loads_of_another_solver_and_the_balance_of_energy(name):
    found = strength(name, criterion="cohesive")
    # The stored values are good to 5e-3, as ours are.
    assert found.failure_load == pytest.approx(reference(name)["cohesive"]["failure_load"], rel=1e-2)
    path = found.path
    # The work is a trapezoid rule over a few dozen steps.
    assert path.work == pytest.approx(path.stored + path.points[-1].dissipated, rel=1e-2)
    assert path.loads[-1] < 0.95 * found.failure_load


def test_a_lap_is_followed_through_its_snap_back():
    path = strength(BRITTLE, "sandwich", criterion="cohesive").path
    assert path.displacements[-1] < 0.95 * path.displacements.max()
    assert all(np.diff([each.dissipated for each in path.points]) >= 0)


def double_lap(overlap, fracture):
    adhesive = Adhesive(0.1, Isotropic(E=2000, nu=0.35), fracture=fracture)
    return Case(DoubleLap(overlap, 30), Adherend(1, METAL), Adherend(4, METAL), adhesive, Load(100), "mm-N")


def released_membrane_energy(force_per_bond):
    """By the outer adherend, 1 thick, as it leaves half an inner one, 2 thick."""
    return force_per_bond**2 / (2 * PLATE_MODULUS) * (1 - 1 / 3)


@pytest.mark.parametrize("model", BOTH)
def test_a_long_bond_fails_where_the_released_membrane_energy_is_its_toughness(model):
    found = strength(double_lap(80, Fracture(30, 30, 1.0, 1.0)), model, criterion="cohesive")
    # Energy goes as the square of the load.
    assert released_membrane_energy(found.failure_load / 2) == pytest.approx(
        1.0, rel=2 * found.error_estimate
    )


@pytest.mark.parametrize("model", BOTH)
def test_a_short_bond_fails_at_its_strength_times_its_area(model):
    found = strength(double_lap(1, Fracture(3000, 30, 2000, 20)), model, criterion="cohesive")
    assert found.failure_load == pytest.approx(2 * 1 * 30, rel=found.error_estimate + 1e-3)


def test_the_j_integral_around_the_zone_is_the_area_under_the_law_up_to_the_tip():
    case = double_lap(80, Fracture(30, 30, 1.0, 1.0))
    path = strength(case, "sandwich", criterion="cohesive").path
    ks = case.adhesive.shear_modulus / 0.1
    softening = [each for each in path.points if 0.8 < each.damage[0] < 0.99]
    assert softening
    for each in softening:
        # The end is in compression, so it softens in pure shear. Its first point is a little inside it.
        assert each.peel[0] < 0
        inside = (path.x[0] + 40) / (path.x[1] - path.x[0])
        slips = np.abs(each.shear[:2]) / ((1 - each.damage[:2]) * ks)
        slip = slips[0] + inside * (slips[0] - slips[1])
        peel = each.peel[0] + inside * (each.peel[0] - each.peel[1])
        left = 30 * (2 / 30 - slip) ** 2 / (2 * (2 / 30 - 30 / ks))
        area = 1.0 - left + peel**2 / (2 * 2000 / 0.1)
        # The free arm's end rotates a little, and the tip's values are extrapolated.
        assert area == pytest.approx(released_membrane_energy(each.load / 2), rel=1e-2)


@slow
@pytest.mark.parametrize("seed", [0, 1, 3, 4, 7, 13, 15, 21])
def test_plates_and_continua_agree_on_seeded_joints(seed):
    plates, continua = (
        strength(cohesive_case(seed), model, criterion="cohesive") for model in ("sandwich", "fem")
    )
    # A soft layer spreads its load over many thicknesses, where plate theory is good to a few per cent.
    assert plates.failure_load == pytest.approx(continua.failure_load, rel=0.03)


@slow
@pytest.mark.parametrize("seed", [10, 64, 66])
def test_shaped_joints_are_followed_past_their_peaks(seed):
    found = strength(cohesive_case(seed), criterion="cohesive")
    assert found.path.loads[-1] < found.failure_load
    assert found.error_estimate <= 1e-2


def test_properties_that_cannot_soften_are_refused_with_the_limit():
    material, fracture = (
        each("av138", "mm-N") for each in (bondline.builtin_material, bondline.builtin_fracture)
    )
    limit = 2 * 4890 * 0.20 / 39.45**2
    with pytest.raises(InputError, match=rf"adhesive.thickness.*in opening.*{limit:.4g} mm"):
        strength(replace(BRITTLE, adhesive=Adhesive(2, material, fracture=fracture)), criterion="cohesive")


def test_the_coupled_criterion_on_springs_against_a_direct_search():
    """Goland and Reissner's stresses, by quadrature over shortened overlaps."""
    t, weights = np.polynomial.legendre.leggauss(20)

    def indices(a):
        whole = bondline.solve(BRITTLE, "goland-reissner")
        x = 12.5 - a * (t + 1) / 2
        stress = math.hypot(weights @ whole.shear(x) / 2 / 30, max(weights @ whole.peel(x), 0) / 2 / 39)
        shorter = (replace(BRITTLE, joint=replace(BRITTLE.joint, overlap=12.5 + each)) for each in x)
        ends = [bondline.solve(each, "goland-reissner") for each in shorter]
        G = [each.peak_peel**2 * 0.1 / 4890 + each.peak_shear**2 * 0.1 * 2.7 / 4890 for each in ends]
        return stress, math.sqrt(weights @ G / 2 / 0.25)

    length = brentq(lambda a: np.subtract(*indices(a)), 0.5, 5, xtol=1e-4)
    found = strength(BRITTLE, "goland-reissner", criterion="coupled")
    assert found.failure_load == pytest.approx(100 / indices(length)[0], rel=1e-3)
    assert found.crack_length == pytest.approx(length, rel=3e-3)


@pytest.mark.parametrize("supports", ["balanced", "pinned"])
def test_the_crack_appears_at_the_weaker_end_whatever_the_cases_load(supports):
    case = replace(BRITTLE, joint=replace(BRITTLE.joint, supports=supports), upper=Adherend(1.5, METAL))
    swapped = replace(case, upper=case.lower, lower=case.upper, load=Load(3))
    one, other = (strength(each, "sandwich", criterion="coupled") for each in (case, swapped))
    assert (one.onset.end, other.onset.end) == ("left", "right")
    assert one.failure_load == pytest.approx(other.failure_load, rel=2e-3)


@pytest.mark.parametrize("criterion", ["cohesive", "coupled"])
def test_an_adherend_is_still_checked(criterion):
    found = strength(replace(BRITTLE, allowables=Allowables(100, 1)), "sandwich", criterion=criterion)
    assert found.mode == "adherend bending"
    assert found.failure_load == pytest.approx(100 / (1 / 3 + 6 * 1.6 / 9), rel=1e-6)
    rows = {check.mode: check.utilisation for check in found.modes}
    assert rows["adhesive shear"] is None
    assert found.modes[0].utilisation == pytest.approx(found.failure_load / 174, rel=0.03)


@pytest.mark.parametrize("criterion", ["cohesive", "coupled"])
def test_no_load_is_above_the_buckling_load(criterion):
    slender = replace(BRITTLE, joint=bondline.SingleLap(25, 400, "pinned"), load=Load(-1))
    euler = math.pi**2 * PLATE_MODULUS * 27 / 12 / 825**2
    # The overlap is a little stiffer than an arm.
    assert 0.5 * euler < -strength(slender, "sandwich", criterion=criterion).failure_load < 1.1 * euler


@pytest.mark.parametrize(
    ("name", "model", "criterion", "error", "words"),
    [
        ("tough-lap", "delale", None, NotCoveredError, "--criterion coupled"),
        ("brittle-lap", "volkersen", "coupled", NotCoveredError, "no peel"),
        ("brittle-lap", "fem-3d", "coupled", NotCoveredError, "fem-3d"),
        ("brittle-lap", "fem", "strain", InputError, "--criterion cohesive"),
        ("brittle-lap", "fem", "cohesiv", InputError, "cohesive"),
        ("pinned-coupon", "fem", "cohesive", InputError, "adhesive.fracture"),
    ],
)
def test_what_a_criterion_lacks_is_named(name, model, criterion, error, words):
    with pytest.raises(error, match=words):
        strength(name, model, criterion=criterion)


def test_the_criteria_stand_side_by_side(run, tmp_path):
    result = run("strength", "brittle-lap", "--model", "sandwich", "--json", "--out", "out")
    assert [each["criterion"] for each in result.json["criteria"]] == ["coupled", "cohesive"]
    assert result.json["criteria"][0]["failure_load"] == result.json["failure_load"]
    assert "is brittle" in (tmp_path / "out/report.html").read_text()
    assert {"damage.png", "load-displacement.csv"} <= {each.name for each in (tmp_path / "out").iterdir()}


def test_a_failure_load_is_swept_and_a_table_takes_a_criterion(tmp_path):
    rows = [{"adhesive.thickness": each} for each in (0.1, 0.4)]
    table = bondline.strength_cases(BRITTLE, rows, "layerwise", criterion="coupled", jobs=1)
    swept = bondline.sweep(
        BRITTLE,
        {"adhesive.thickness": [0.1, 0.4]},
        tmp_path,
        models="sandwich",
        criterion="coupled",
        reference="layerwise",
        jobs=1,
    )
    loads = [row["failure_load"] for row in swept.rows()]
    assert loads[::2] == pytest.approx([each["failure_load"] for each in table.cases])
    assert list(swept.errors["sandwich"]["utilisation"]) == pytest.approx(
        np.divide(loads[::2], loads[1::2]) - 1
    )
    assert list(bondline.load_sweep(tmp_path).rows()) == list(swept.rows())
    with pytest.raises(InputError, match="another criterion"):
        bondline.sweep(BRITTLE, swept.values, tmp_path, models="sandwich", reference="layerwise")


@pytest.mark.parametrize("criterion", ["cohesive", "coupled"])
def test_a_row_with_a_thermal_load_alone_gets_the_bonds_utilisation(criterion):
    case = replace(example_case("cured-lap"), allowables=None)
    case = replace(case, adhesive=replace(case.adhesive, fracture=BRITTLE.adhesive.fracture))
    rows = [{"tension": 0, "temperature_change": each} for each in (-20, -40)]
    slight, double = bondline.strength_cases(case, rows, "sandwich", criterion=criterion, jobs=1).cases
    # Nothing softens yet, so it goes as the load.
    assert 0 < double["utilisation"] == pytest.approx(2 * slight["utilisation"], rel=1e-2)


@slow
def test_every_set_of_published_loads_gets_an_answer_as_the_manual_gives_it():
    report = bondline.reproduce("tests")
    tables = {block.name: block.rows for block in report.blocks if hasattr(block, "rows")}
    assert sum(row[3] for name in ("strips-blind", "strips-own-data") for row in tables[name]) == 25
    assert len(tables["glass-laps"]) == 17
    assert len(tables["carbon-strips"]) == 97
    assert "no answer" not in str(tables)
    # The manual rounds each verdict's figures to whole per cents.
    manual = (ROOT / "docs/strength.md").read_text(encoding="utf-8")
    verdicts = [block.text for block in report.blocks if getattr(block, "role", "") == "verdict"]
    ranges = re.findall(
        r"(?:strain|cohesive|coupled|fem|tension: hart-smith) (\S+)% to (\S+)%", " ".join(verdicts)
    )
    assert len(ranges) == 7
    stated = np.array(re.findall(r"([-+]\d+) to ([-+]\d+)%", manual), dtype=float)
    for each in np.array(ranges, dtype=float):
        assert np.abs(stated - each).max(axis=1).min() <= 0.6
