"""What the commands do with a case that has a width."""

import csv
from dataclasses import replace

import meshio
import numpy as np
import pytest
from joints_for_tests import joint, reference

from bondline import InputError, compare, explain, export, load_results, load_sweep, plot, solve, sweep

EXPECTED = reference("narrow-lap")
SMALL = replace(joint(6, free_length=5), width=6)
# The stored values and the default tol together.
ALLOWED = 0.013


@pytest.mark.slow
def test_solve_gives_a_line_and_the_peaks_of_the_surface(run, tmp_path):
    found = run(
        "solve", "narrow-lap", "--model", "fem-3d", "--across", "11", "--at=6.15", "--json", "--out", "a"
    ).json
    assert found["peak_peel"] == pytest.approx(EXPECTED["fem-3d"]["peak_peel"], rel=ALLOWED)
    assert found["peel"][0] < 0.9 * found["peak_peel"]
    # No value is known for it here; it must only be clear of the zero that it has in the middle.
    assert abs(found["shear_across"][0]) > 1
    assert found["peaks_at"]["peel"]["w"] == pytest.approx(0, abs=2)
    assert not any("plane strain" in line for line in found["not_in_estimate"])
    assert {"surface.png", "across.png", "curl.png"} <= {each.name for each in (tmp_path / "a").iterdir()}


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (("boron-lap", "--model", "fem-3d"), "joint.width"),
        (("narrow-lap", "--across", "3"), "--model fem-3d"),
        (("narrow-lap", "--model", "fem-3d", "--across", "13"), "-12.5 to 12.5"),
        (("narrow-lap", "--model", "fem-3d", "--across", "nan"), "-12.5 to 12.5"),
    ],
)
def test_bad_input_names_its_fix(arguments, advice, run):
    result = run("solve", *arguments)
    assert result.status == 2
    assert advice in result.err


def test_compare_says_what_plane_strain_costs_and_ranks_as_before(run):
    with_it = run("compare", "narrow-lap", "--json").json
    without = run("compare", "narrow-lap", "--json", "--no-finite-width").json
    cost = EXPECTED["plane_strain"]["peak_peel"] / EXPECTED["fem-3d"]["peak_peel"] - 1
    assert with_it["finite_width"]["plane_strain_error"]["peak_tensile_peel"] == pytest.approx(
        cost, abs=ALLOWED
    )
    assert without == with_it | {"finite_width": None}


def test_a_case_that_it_declines_is_still_compared():
    comparison = compare("yielding-coupon", "volkersen", tol=0.05)
    assert comparison.finite_width is None
    assert "adhesive.law" in comparison.skipped["fem-3d"]


def test_as_the_reference_it_scores_plane_strain_too():
    comparison = compare("narrow-lap", reference="fem-3d")
    cost = EXPECTED["plane_strain"]["peak_shear"] / EXPECTED["fem-3d"]["peak_shear"] - 1
    assert comparison["fem"].shear.peak == pytest.approx(cost, abs=ALLOWED)
    assert comparison.second_opinion.agrees
    assert plot(comparison).axes


def test_explain_starts_with_plane_strain():
    found = explain("narrow-lap", "volkersen", tol=0.02)
    cost = EXPECTED["plane_strain"]["peak_shear"] / EXPECTED["fem-3d"]["peak_shear"] - 1
    assert next(iter(found.changes("shear").items())) == ("plane strain", pytest.approx(cost, abs=0.03))


def test_the_width_can_be_swept_and_the_folder_keeps_it(tmp_path):
    swept = sweep(SMALL, {"width": [2, 6]}, tmp_path / "a", models="fem", reference="fem-3d", jobs=1)
    with open(swept.write_table()) as file:
        rows = [row for row in csv.DictReader(file) if row["model"] == "fem-3d"]
    assert [row["joint.width"] for row in rows] == ["2.0", "6.0"]
    assert float(rows[1]["peak_peel"]) == pytest.approx(solve(SMALL, "fem-3d").peak_peel)
    assert load_sweep(tmp_path / "a").case.width == 6
    with pytest.raises(InputError, match="another width"):
        sweep(replace(SMALL, width=7), {"width": [2, 6]}, tmp_path / "a", models="fem", reference="fem-3d")
    with pytest.raises(InputError, match="--reference fem-3d"):
        sweep(SMALL, {"width": [2, 6]}, tmp_path / "b")


@pytest.fixture(scope="module")
def solid_file(tmp_path_factory):
    return export(SMALL, tmp_path_factory.mktemp("solid") / "solid.vtu", model="fem-3d")


def test_the_exported_solid_fills_the_joint(solid_file):
    mesh = meshio.read(solid_file)
    corners = mesh.points[mesh.cells_dict["hexahedron"]]
    x, y, z = corners[:, :4].T
    areas = (x * np.roll(y, -1, axis=0) - y * np.roll(x, -1, axis=0)).sum(axis=0) / 2
    volumes = areas * (corners[:, 4, 2] - z[0])
    assert volumes.min() > 0
    # The width, times the sections of two adherends and the adhesive.
    assert volumes.sum() == pytest.approx(6 * (2 * 11 * 1.6 + 6 * 0.2))


@pytest.mark.parametrize("across", [None, 2.5])
def test_a_solid_is_scored_on_its_own_line(across, solid_file):
    comparison = compare(SMALL, "fem", against=load_results(solid_file, SMALL, across=across))
    assert abs(comparison["solid.vtu"].peel.peak) < 0.01
    assert abs(comparison["fem"].solution.peak_peel / comparison["solid.vtu"].solution.peak_peel - 1) > 0.03


def test_a_solid_of_another_width_is_scored_against_plane_strain_and_says_so(solid_file):
    found = compare(replace(SMALL, width=20), "fem", against=solid_file, finite_width=False)[
        "solid.vtu"
    ].solution
    assert found.details["scored_against"] == "fem"
    assert "neither the joint.width of 20 nor half" in " ".join(found.details["read_as"])
