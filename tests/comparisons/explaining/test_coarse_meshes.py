"""What a coarse model misses: its meshes against CalculiX, its scores against ``compare``, and what it recommends."""

import csv
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from calculix import run_job
from joints_for_tests import gap, joint

from bondline import InputError, Load, NotCoveredError, RunningLoads, compare, example_case
from bondline.comparisons import convergence_study
from bondline.comparisons.explaining.coarse_models import SolidElements, Springs
from bondline.comparisons.explaining.coarse_report import coarse_report
from bondline.comparisons.explaining.coarse_study import coarse_study
from bondline.fem.discretisation.elements import ElementQM6
from bondline.fem.mechanics.problem import problem_of
from bondline.fem.weak_form import assembled
from bondline.meshes.block_grid import grid_mesh

DOUBLE_LAP = example_case("double-lap")
# CalculiX 2.20 on double-lap: CPE4 of 2.5 mm, one through the adhesive, and two through the outer adherend and through
# half of the inner. Each is the mean of an element's integration points, which it prints to seven digits.
CALCULIX = {
    "x": np.linspace(-11.25, 11.25, 10),
    "shear": [
        -8.441221,
        -5.108046,
        -3.136700,
        -1.921941,
        -1.368752,
        -1.358380,
        -1.887634,
        -3.065122,
        -5.018746,
        -8.693459,
    ],
    "peel": [
        -2.960848,
        0.897739,
        1.128165,
        0.426700,
        0.078497,
        -0.078171,
        -0.400186,
        -1.001547,
        -1.157997,
        3.067650,
    ],
}


def plain(case, through=1):
    return SolidElements(case, through, 2, False)


def test_a_mesh_has_calculixs_stored_stresses_and_the_score_that_compare_gives_them():
    study = coarse_study(plain(DOUBLE_LAP), 2.5)
    (mesh,) = study.meshes
    for name, profile in mesh.solution.stresses.items():
        assert profile.x == pytest.approx(CALCULIX["x"])
        assert gap(profile.values, CALCULIX[name]) < 1e-5
    scores = compare(DOUBLE_LAP, "volkersen", against=[CALCULIX]).to_dict()["models"]
    (outside,) = [each for each in scores if each["model"] != "volkersen"]
    for key in ("true_peak_shear_error", "true_peak_tensile_peel_error"):
        assert mesh.to_dict()[key] == pytest.approx(outside[key], abs=1e-5)
    assert coarse_report(study).to_dict()["verdicts"][0].startswith("None of these elements is within 10%")


def _general_joint_deck(through):
    """``general-joint`` in CPE4 of 2.5 mm, written with none of bondline's meshes, statics or supports."""
    parts = {
        "LOWER": (35, -35, np.linspace(-2.6, -0.1, 3), "70000, 0.33"),
        "BOND": (10, -10, np.linspace(-0.1, 0.1, through + 1), "2000, 0.35"),
        "UPPER": (10, -35, np.linspace(0.1, 1.6, 3), "70000, 0.33"),
    }
    nodes = {}

    def node(x, y):
        return nodes.setdefault((round(x, 9), round(y, 9)), len(nodes) + 1)

    lines = []
    count = 0
    for name, (right, left, levels, material) in parts.items():
        lines.append(f"*ELEMENT, TYPE=CPE4, ELSET={name}")
        for a, b in pairwise(np.arange(left, right + 1, 2.5)):
            for c, d in pairwise(levels):
                count += 1
                lines.append(f"{count}, {node(a, c)}, {node(b, c)}, {node(b, d)}, {node(a, d)}")
        lines += [f"*MATERIAL, NAME={name}", "*ELASTIC", material]
        lines += [f"*SOLID SECTION, ELSET={name}, MATERIAL={name}", "1."]
    lines += [
        "*BOUNDARY",
        f"{node(-35, -2.6)}, 1, 2",
        f"{node(35, -2.6)}, 2, 2",
        "*STEP",
        "*STATIC",
        "*CLOAD",
    ]
    # N, Q and M at the overlap's ends; upper's follow from equilibrium.
    for name, side, N, Q, M in [
        ("LOWER", -1, 120, 1.5, -20),
        ("LOWER", 1, 200, -0.5, 45),
        ("UPPER", -1, 80, -2, -101),
    ]:
        levels = parts[name][2]
        couple = (M + side * 25 * Q) / np.ptp(levels)
        # The consistent forces of a linear stress, and of a parabola, on two rows.
        for y, along, up in zip(
            levels, [N / 4 - couple, N / 2, N / 4 + couple], [3 / 16, 5 / 8, 3 / 16], strict=True
        ):
            lines += [
                f"{node(35 * side, y)}, 1, {side * along:.12e}",
                f"{node(35 * side, y)}, 2, {side * up * Q:.12e}",
            ]
    lines += ["*EL PRINT, ELSET=BOND", "S", "*END STEP", ""]
    return "\n".join(["*NODE", *(f"{number}, {x}, {y}" for (x, y), number in nodes.items()), *lines])


@pytest.mark.parametrize("through", [1, 2, 3])
def test_calculix_agrees_on_a_general_joint(through, ccx, tmp_path):
    printed = run_job(_general_joint_deck(through), tmp_path).with_suffix(".dat")
    # (column, row, point across the width, point in y, point in x, stress)
    points = np.loadtxt(printed, skiprows=3, usecols=(5, 3)).reshape(8, through, 2, 2, 2, 2)
    in_y = points.mean(axis=(2, 4))
    centres = in_y.mean(axis=2)
    expected = centres[:, through // 2]
    if through == 2:
        # In a rectangle the stress is linear in y.
        to_the_top = np.sqrt(3) / 2 * (in_y[:, :, 1] - in_y[:, :, 0])
        expected = (centres + to_the_top * [[1], [-1]]).mean(axis=1)
    found = plain(example_case("general-joint"), through).solve(2.5)
    # It is the same element on the same mesh, and CalculiX prints seven digits.
    assert gap(found.shear.values, expected[:, 0]) < 1e-5
    assert gap(found.peel.values, expected[:, 1]) < 1e-5


def test_incompatible_modes_and_more_rows_match_scikit_fems_own_assembly():
    case = joint(10, free_length=10)
    found = SolidElements(case, 1, 4, True).solve(2.5)
    y = [*np.linspace(-1.7, -0.1, 5), *np.linspace(0.1, 1.7, 5)]
    y[0], y[-1] = case.layout.breaks(1)[[0, -1]]
    mesh = grid_mesh(case.layout, np.linspace(-15, 15, 13), np.array(y))
    form = assembled(problem_of(case), mesh, ElementQM6(), 2)
    peel = form.stress(form.solve())[1, 1, mesh.region("adhesive")].mean(axis=1)
    assert gap(found.peel.values, peel) < 1e-6


def test_a_half_model_is_mirrored():
    half = example_case("tension-tee")
    for model in (plain(half), Springs(half)):
        found = model.solve(1)
        assert np.diff(found.shear.x).min() > 0.5
        assert found.shear.values == pytest.approx(-found.shear.values[::-1])
        assert found.peel.values == pytest.approx(found.peel.values[::-1])
        # As in the reference, the right one of two equal peaks is reported.
        assert found.shear.peak_at > 0


def test_every_ply_has_an_element_and_the_true_length_is_given():
    carbon = example_case("hybrid-lap").upper
    case = replace(DOUBLE_LAP, upper=replace(carbon, layup="[0/45/90/-45/0]"))
    # Half of the inner adherend is modelled.
    assert plain(case).to_dict()["through"] == {"upper": 5, "adhesive": 1, "lower": 4}
    assert plain(DOUBLE_LAP).bond_lengths(4) == pytest.approx((25 / 7, 25 / 7))
    # 0.9/0.03 is a little over 30 in floating point.
    assert plain(joint(0.9)).bond_lengths(0.03) == pytest.approx((0.03, 0.03))


def test_a_mesh_that_passes_by_chance_is_named_but_not_recommended():
    found = convergence_study(DOUBLE_LAP, element_length=[0.25, 0.5]).to_dict()
    assert [each["within_10_percent"] for each in found["meshes"]] == [True, False]
    assert [each["element_length"] for each in found["finer_meshes"]] == [0.125, 0.0625]
    assert found["finer_meshes"][0]["true_peak_tensile_peel_error"] > 0.1
    assert (found["longest_element_length"], found["recommended_element_length"]) == (0.25, None)
    assert "only because its errors cancel" in found["verdicts"][0]


def test_a_miss_rules_out_only_the_meshes_that_are_coarser():
    study = coarse_study(Springs(DOUBLE_LAP), "1,0.5,0.25")
    assert study.recommended.length == 1
    first, second, third = study.meshes
    study = replace(study, meshes=[first, replace(second, errors={"peak shear": 0.2}), third])
    assert (study.longest, study.recommended) == (first, third)
    assert coarse_report(study).to_dict()["verdicts"][0].startswith("Use 0.25 mm or shorter")


def test_a_stress_that_symmetry_makes_zero_is_not_judged():
    case = example_case("general-joint")
    opened = replace(case, lower=case.upper, load=Load(lower_left=RunningLoads(moment=10)))
    found = convergence_study(opened, element_length=0.25, springs=True).to_dict()
    assert found["meshes"][0]["true_peak_shear_error"] is None
    assert found["recommended_element_length"] == 0.25
    assert "no peak shear to speak of" in found["warnings"][0]


@pytest.mark.slow
def test_the_command_takes_units_and_saves_its_page(run, tmp_path):
    done = run(
        "converge",
        "double-lap",
        "--element-length",
        "0.1in,1",
        "--springs",
        "--through",
        1,
        "--json",
        "--out",
        "o",
    )
    assert [each["element_length"] for each in done.json["meshes"]] == [2.54, 1]
    assert done.json["meshes"][0]["longest_in_bond"] == 2.5
    assert done.json["element"]["peel_stiffness"] == pytest.approx(2000 / 0.2)
    assert "Timoshenko" in (tmp_path / "o/report.html").read_text()
    saved = next(csv.DictReader((tmp_path / "o/meshes.csv").read_text().splitlines()))
    assert float(saved["peak_shear"]) == pytest.approx(done.json["meshes"][0]["peak_shear"])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"springs": True}, "--element-length: a coarse mesh needs"),
        ({"through": 1}, "--element-length: a coarse mesh needs"),
        ({"element_length": "5,,1"}, "give 1 to 12 lengths"),
        ({"element_length": []}, "give 1 to 12 lengths"),
        ({"element_length": range(1, 14)}, "give 1 to 12 lengths"),
        ({"element_length": "5,0"}, "positive"),
        ({"element_length": np.nan}, "finite"),
        ({"element_length": "5MPa"}, "wrong dimension"),
        ({"element_length": "2in"}, "longer than the overlap"),
        ({"element_length": 1e-15}, "the limit is 300,000"),
        ({"element_length": 1e-3, "springs": True}, "the limit is 300,000"),
        ({"element_length": 1, "through": 0}, "--through = 0"),
        ({"element_length": 1, "through_adherends": 1.5}, "whole number"),
        ({"element_length": 1, "springs": True, "through": 2}, "--through = 2: this is for solid"),
        ({"element_length": 1, "springs": True, "through_adherends": 2}, "this is for solid"),
        ({"element_length": 1, "springs": True, "incompatible_modes": True}, "this is for solid"),
        ({"element_length": 1, "model": "layerwise"}, "scored against fem"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        convergence_study(DOUBLE_LAP, **options)


@pytest.mark.parametrize("springs", [False, True])
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("pinned-coupon", "rotates"),
        ("ductile-lap", "adhesive.law"),
        ("filleted-lap", "adhesive.fillet"),
        ("cracked-lap", "cracked"),
        ("dcb", "cracked"),
        ("shear-panel-lap", "in_plane_shear"),
        ("scarf", "scarf"),
        ("stepped-lap", "stepped-lap"),
    ],
)
def test_what_is_not_solved_is_declined_by_name(name, words, springs):
    with pytest.raises(NotCoveredError, match=words):
        convergence_study(name, element_length=0.1, springs=springs)


def test_solid_elements_follow_a_taper_and_springs_decline_it():
    case = example_case("tapered-lap")
    case = replace(case, joint=replace(case.joint, supports="balanced"))
    with pytest.raises(NotCoveredError, match="tapered"):
        convergence_study(case, element_length=1, springs=True)
    # 10 mm of taper at each end, and 20 mm between them.
    assert plain(case).bond_lengths(3) == pytest.approx((10 / 4, 20 / 7))
    # The mid-plane slopes by 1 in 200 over each taper, so a little of the load crosses it as axial stress.
    assert plain(case).solve(1).shear.values.sum() == pytest.approx(-case.load.tension, rel=0.01)
