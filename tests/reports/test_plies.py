"""How ply checks are shown: the figure, the tables of a solve, and the words of a failure load."""

import csv
import functools
import io
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure as Canvas

import bondline
from bondline import Adherend, Allowables, builtin_material, example_case, solve
from bondline.comparisons.sweeps.maps import draw_values
from bondline.joints.results.modelling_errors import left_out_text, modelling_errors
from bondline.reports.blocks import Table
from bondline.reports.first_screen import arranged
from bondline.reports.inputs import input_rows
from bondline.reports.pages import write_csv
from bondline.reports.plots.ply_utilisation import _colour_scale
from bondline.reports.ply_blocks import ply_figures
from bondline.reports.solution_report import solution_report

TAPE = builtin_material("im7-8552", "mm-N")
CROSS_PLY = example_case("cross-ply-lap")


@functools.cache
def solved(case=CROSS_PLY):
    return solve(case, tol=0.05)


def laminated(name, layup="[0/45/90]s", parts=("upper", "lower")):
    case = example_case(name)
    given = {each: case.adherends[each] for each in parts}
    made = {key: Adherend(part.thickness, TAPE, layup=layup, taper=part.taper) for key, part in given.items()}
    return replace(case, **made, adhesive=replace(case.adhesive, law=None), allowables=None)


def panels(solution):
    """By mode: the whole section, and the close-up."""
    canvas = Canvas()
    (figure,) = ply_figures(solution, "its load")
    figure.draw(canvas)
    pairs = zip(canvas.axes[::2], canvas.axes[1::2], strict=False)
    return dict(zip(solution.ply_measures.critical, pairs, strict=False))


def coloured(axes):
    """The centre (cell, 2) and the value of each cell that has a colour."""
    (mesh,) = (each for each in axes.collections if isinstance(each, QuadMesh))
    corners = np.asarray(mesh.get_coordinates())
    values = mesh.get_array().ravel()
    centres = (corners[1:] + corners[:-1]).mean(axis=1) / 2
    return centres[~values.mask], values.compressed()


def test_each_ply_has_the_colour_of_the_stress_in_the_field():
    solution = solved()
    centres, values = coloured(panels(solution)["fibre failure"][0])
    # Ply 1 of upper lies at 0 degrees, from y = 0.1 to 0.35.
    chosen = (np.abs(centres[:, 1] - 0.225) < 1e-9) & (np.abs(centres[:, 0] + 16) < 3)
    assert chosen.sum() > 10
    stress = solution.field.stress(centres[chosen, 0], 0.225).xx
    # A cell has the mean of its two ends.
    assert values[chosen] == pytest.approx(stress / 2326, rel=2e-3)


def test_the_critical_place_is_marked_and_named_on_one_scale():
    found = panels(solved())
    whole, close = found["matrix cracking"]
    assert "ply 2 (90°) of upper" in whole.get_title("left")
    # The middle of the second ply of 0.25, above half an adhesive of 0.2.
    assert close.lines[0].get_ydata() == pytest.approx([0.475])
    assert [each.get_text() for each in close.texts if each.get_fontweight() == "bold"] == ["2: 90°"]
    meshes = [each for pair in found.values() for axes in pair for each in axes.findobj(QuadMesh)]
    assert len({each.get_clim() for each in meshes}) == 1


def test_a_metal_has_no_colour_and_a_double_joint_is_drawn_whole():
    case = laminated("double-lap", "[0/90]", ["upper"])
    y = coloured(panels(solved(case))["matrix cracking"][0])[0][:, 1]
    middle = -(case.adhesive.thickness + case.lower.thickness) / 2
    assert np.abs(y - middle).min() > case.lower.thickness / 2 + case.adhesive.thickness
    assert (y < middle).sum() == (y > middle).sum() > 0


@pytest.mark.slow
@pytest.mark.parametrize("name", ["double-strap", "scarf", "stepped-lap", "tapered-lap", "cracked-lap"])
def test_colour_lies_within_the_joint_and_peaks_at_the_critical_place(name):
    solution = solved(laminated(name, "[0/90/0]"))
    for mode, (whole, close) in panels(solution).items():
        place = solution.ply_measures.critical[mode]
        centres, values = coloured(whole)
        # A cell has the mean of its two ends, and so is a little below a sharp peak.
        assert 0.95 * place.utilisation < values.max() <= place.utilisation
        assert close.viewLim.contains(*close.lines[0].get_xydata()[0])
        if mode != "delamination":
            assert solution.field.contains(*centres[::7].T).all()


def test_a_solve_opens_on_each_mode_and_saves_each_interface():
    blocks = solution_report(solved(), None).blocks
    (leading,) = (each for each in arranged(blocks).cautions if isinstance(each, Table))
    assert leading.rows[0][0] == "delamination"
    assert leading.rows[0][-1].startswith("upper, bond face, x = -12.")
    table = next(each for each in blocks if isinstance(each, Table) and each.name == "interfaces")
    write_csv(text := io.StringIO(), table.columns, table.rows)
    second = list(csv.DictReader(io.StringIO(text.getvalue())))[1]
    assert (second["ply"], second["interface"]) == ("2", "interface 1/2 (0°/90°)")
    assert float(second["tension (MPa)"]) == solved().ply_measures.interfaces[1].tension
    assert table.is_aside
    assert "matrix cracking" in solved()._repr_html_()


def test_a_joint_without_strengths_shows_no_plies():
    blocks = solution_report(solve("boron-lap", "delale"), None).blocks
    assert not {"interfaces", "ply-utilisation"} & {getattr(each, "name", "") for each in blocks}


def test_a_ply_that_governs_is_named_once_and_by_no_criterion():
    report = bondline.strength(CROSS_PLY, tol=0.05).report()
    assert "Mode: delamination at the bond face of upper, x = -12." in report.blocks[0].text
    assert "riterion" not in report.blocks[0].text
    modes = next(each for each in report.blocks if isinstance(each, Table))
    row = next(each for each in modes.rows if each[0] == "delamination")
    assert " ".join(map(str, row)).count("bond face") == 1
    first_screen = arranged(report.blocks)
    assert first_screen.figure[0].name == "ply-utilisation"
    assert any(getattr(each, "text", "").startswith("Error estimate") for each in first_screen.cautions)


@pytest.mark.slow
def test_the_command_prints_the_long_tables_when_asked(run, tmp_path):
    arguments = "solve", "cross-ply-lap", "--tol", "0.05"
    assert "Each interface" not in run(*arguments, "--out", "out").out
    assert "Each interface" in run(*arguments, "--plies").out
    saved = {path.name for path in (tmp_path / "out").iterdir()}
    assert {"ply-utilisation.png", "ply-utilisation.csv", "interfaces.csv", "ply-extremes.csv"} <= saved


def test_strengths_are_listed_with_their_units_and_sources(run):
    case = replace(laminated("double-lap"), allowables=Allowables(leave_out=["matrix cracking"]))
    rows = {key: rest for key, *rest in input_rows(case, {})}
    assert rows["upper.material.Yt"] == ["62.3 MPa", "im7-8552"]
    assert rows["upper.material.Zt"] == ["62.3 MPa", "assumed: equal to Yt"]
    assert rows["allowables.leave_out"] == ["matrix cracking", "given"]
    assert "strengths Xt = 2326.2, Xc = 1200.1" in run("materials").out


def test_checked_plies_are_white_between_their_interfaces_and_a_metal_stays_grey():
    case = laminated("cross-ply-lap", "[0/90]s", ["upper"])
    case = replace(case, lower=Adherend(2, builtin_material("aluminium-2024", "mm-N")))
    white = panels(solve(case, "delale"))["delamination"][0].collections[1].get_paths()
    # Upper's four plies reach from y = 0.1 to 2.1.
    for y, expected in ((0.3, True), (0.9, True), (2.05, True), (-1, False)):
        assert any(each.contains_point((0, y)) for each in white) == expected


def test_a_safe_ply_is_lighter_than_any_failed_one_and_a_light_load_can_be_read():
    def lightness(greatest, utilisation):
        return sum(_colour_scale(greatest).to_rgba(utilisation)[:3])

    safe = [lightness(*each) for each in ((0.01, 0.01), (0.54, 0.54), (0.99, 0.99), (5, 0.99))]
    assert min(safe) > max(lightness(1.02, 1.01), lightness(5, 1.01), lightness(5, 5)) + 0.1
    assert lightness(0.01, 0) - lightness(0.01, 0.01) > 0.8


@pytest.mark.parametrize(
    ("changes", "left_out", "fix"),
    [
        ({"Xc": None, "Yc": None}, ["delamination"], "Yc for matrix cracking; or .* Xc for fibre failure"),
        ({}, ["delamination", "matrix cracking", "fibre failure"], "out of allowables.leave_out"),
    ],
)
def test_a_laminate_with_nothing_to_check_is_told_of_its_ply_keys(changes, left_out, fix):
    part = replace(CROSS_PLY.upper, material=replace(TAPE, **changes))
    case = replace(CROSS_PLY, upper=part, lower=part, allowables=Allowables(leave_out=left_out))
    with pytest.raises(bondline.InputError, match=fix):
        bondline.strength(case, "delale")


def test_a_failure_load_says_which_plies_lack_strengths_and_how_a_sign_was_read():
    bare = builtin_material("carbon-tape", "mm-N")
    tape = replace(TAPE, Xc=-1200)
    upper = Adherend(1, (tape, bare, tape), layup="[0/0/0]")
    found = bondline.strength(replace(CROSS_PLY, upper=upper, lower=Adherend(1, bare)), "delale")
    assert "fibre failure in some plies of upper, fibre failure in lower" in found.caveats[-1]
    assert "give material.Zt, material.S13, material.S23 in lower" in [each.text for each in found.modes]
    first_screen = [getattr(each, "text", "") for each in arranged(found.report().blocks).cautions]
    assert any("by its size: upper.material[1].Xc = -1200" in each for each in first_screen)


def test_fem_is_not_advised_to_one_who_used_it():
    without = replace(solved(), _plies=None)
    with pytest.raises(bondline.NotCoveredError, match="with this element; use hp"):
        _ = without.ply_measures


def test_the_errors_of_several_layups_are_each_named_once():
    cases = CROSS_PLY, laminated("cross-ply-lap")
    text = left_out_text([line for case in cases for line in modelling_errors(case, "fem")])
    assert text.count("plane strain") == text.count("the free sides") == text.count("fem-3d") == 1
    assert "2% too high for cross-plies; 15% too high" in text
    assert "50% or more" in text


def test_a_sweep_leaves_a_gap_where_a_model_gave_no_load():
    rows = [{"model": "fem", "ply_angle": angle, "load": 1.0} for angle in (0, 180, 90)]
    rows += [{"model": "tsai", "ply_angle": angle, "load": 2.0} for angle in (0, 180)]
    sweep = SimpleNamespace(case=CROSS_PLY, values={"ply_angle": [0, 180, 90]}, rows=lambda: rows)
    draw_values(sweep, "load", "load", canvas := Canvas())
    np.testing.assert_array_equal(canvas.axes[0].lines[1].get_ydata(), [2, np.nan, 2])
