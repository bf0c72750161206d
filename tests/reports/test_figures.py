import csv
from dataclasses import dataclass, replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, joint
from matplotlib import pyplot

import bondline
from bondline import InputError, NotCoveredError, example_case, solve
from bondline.explorer.starting_cases import starting_case
from bondline.fem.export.picture import picture_of
from bondline.joints import EndLoads, Load, SectionLoads
from bondline.joints.geometry.catalogue import JOINT_TYPES
from bondline.joints.geometry.joint import Joint
from bondline.joints.geometry.terminals import End
from bondline.reports.blocks import Figure
from bondline.reports.plots.drawing import draw_dimensions
from bondline.reports.plots.sketch import drawable


@pytest.fixture(autouse=True)
def _no_figure_is_left_open():
    yield
    pyplot.close("all")


def test_solve_saves_curves_data_and_a_page(run, tmp_path):
    result = run("solve", "boron-lap", "--at=0.25", "--plies", "--out", "out", "--json")
    names = {path.name for path in (tmp_path / "out").iterdir()}
    assert {"report.html", "stresses.png", "deformed.png", "mesh.pdf", "plies.csv", "units.txt"} <= names
    with (tmp_path / "out/stresses.csv").open() as file:
        (row,) = (each for each in csv.DictReader(file) if each["x (in)"] == "0.25")
    assert float(row["peel (psi)"]) == pytest.approx(result.json["peel"][0])
    assert "Sketch of the joint" not in (tmp_path / "out/report.html").read_text(), "a figure has it already"


def test_a_folder_says_the_units_of_each_table(run, tmp_path):
    run("compare", "boron-lap", "--model", "delale", "--tol", "0.05", "--out", "out")
    said = dict(line.split(": ", 1) for line in (tmp_path / "out/units.txt").read_text().splitlines())
    assert said.keys() == {path.name for path in (tmp_path / "out").glob("*.csv")}
    assert said["stresses.csv"] == "x in inches; stresses in psi"


def test_between_pins_the_line_of_load_joins_them():
    picture = picture_of(solve("pinned-coupon", tol=0.01))
    assert picture.magnification == 1
    # The arms' mid-planes, (1.6 + 0.2)/2 from the bond's.
    assert picture.line_of_load[1] == pytest.approx([0.9, -0.9], abs=2e-3)


def test_the_edge_moment_is_the_tension_times_the_distance_to_that_line():
    solution = solve(joint(supports="clamped", free_length=30), tol=0.01)
    line = picture_of(solution).line_of_load
    centre = -0.9 + solution.field.displacement(6.25, -0.9).v
    # By statics, to the solve's tol.
    assert 80 * (np.interp(6.25, *line) - centre) == pytest.approx(
        solution.details["edge_moment_lower"], rel=0.01
    )


@pytest.mark.parametrize("name", ["double-strap", "stiffened-tension"])
def test_a_symmetric_joint_is_drawn_whole(name):
    case = example_case(name)
    picture = picture_of(solve(case, tol=0.05))
    length = 2 * (case.joint.free_length + case.joint.overlap) + case.gap if case.joint.has_gap else 2.0
    # The stretch is drawn at up to a tenth of the length.
    assert length < np.ptp(picture.patches[0]) < 1.101 * length
    assert picture.stresses["shear"].sum() == pytest.approx(0, abs=1e-6)


@pytest.mark.slow
def test_plot_draws_any_result():
    case = replace(example_case("double-lap"), title=r"$\x$")
    continuum = solve(case, tol=0.05)
    results = [case, continuum, solve(case, "hart-smith"), bondline.compare(case, "hart-smith", tol=0.05)]
    results += [bondline.strength(case, "hart-smith"), bondline.explain("boron-lap", tol=0.1)]
    for result in results:
        figure = bondline.plot(result)
        figure.draw_without_rendering()
        assert figure.axes[0].has_data()
    assert "deformed" in bondline.plot(continuum, "deformed").axes[0].get_title()
    with pytest.raises(InputError, match="mesh"):
        bondline.plot(continuum, "meshes")
    with pytest.raises(InputError, match="result"):
        bondline.plot([1, 2])
    with pytest.raises(NotCoveredError, match="no figure"):
        bondline.plot(bondline.verify("volkersen"))


def test_both_contours_share_one_scale_centred_on_zero():
    panels = bondline.plot(solve("boron-lap", tol=0.05)).subfigs[2].axes[:2]
    shear, peel = (axes.collections[0].levels for axes in panels)
    assert shear == pytest.approx(peel)
    assert shear == pytest.approx(-shear[::-1])


def test_a_sketch_has_its_supports_and_keeps_a_thin_part_visible():
    def marks(supports):
        axes = bondline.plot(joint(supports=supports)).axes[0]
        return sum(line.get_marker() == "o" for line in axes.lines), sum(
            bool(p.get_hatch()) for p in axes.patches
        )

    assert [marks(each) for each in ("balanced", "pinned", "clamped")] == [(0, 0), (2, 0), (0, 4)]
    drawn = drawable(joint(upper=(0.05, ALUMINIUM), lower=(20, ALUMINIUM)))
    assert min(layer.thickness for layer in drawn.layers.values()) > 2


def arrows(case):
    """Each load in the sketch: its place, and the way that it points or turns."""
    axes = bondline.plot(case).axes[0]
    found = []
    for each in axes.texts:
        style = getattr(each, "arrowprops", {})
        if style.get("arrowstyle") != "-|>":
            continue
        dx, dy = np.subtract(each.xy, each.xyann)
        place = {-1: "left", 0: "middle", 1: "right"}[np.sign(each.xy[0])]
        if "connectionstyle" in style:
            way = "anticlockwise" if each.xy[0] * dy > 0 else "clockwise"
        elif dx:
            way = "outward" if each.xy[0] * dx > 0 else "inward"
        else:
            way = "up" if dy > 0 else "down"
        found.append(f"{place} {way}")
    return sorted(found)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pinned-coupon", ["left outward", "right outward"]),
        # The upper arm is pulled to the left and the lower to the right: a couple that turns anticlockwise.
        ("boron-lap", ["left clockwise", "left outward", "right clockwise", "right outward"]),
        ("stiffened-bending", ["left anticlockwise", "right clockwise"]),
        ("double-lap", ["left outward", "left outward", "right outward"]),
        ("cracked-lap-shear", ["left outward", "right outward"]),
        ("tension-tee", ["left down", "middle up", "right down"]),
        ("dcb", ["right down", "right up"]),
        ("enf", ["left up", "middle down", "right up"]),
    ],
)
def test_a_sketch_is_a_free_body(name, expected):
    """Each list follows from statics."""
    assert arrows(example_case(name)) == expected


def test_a_general_joint_is_drawn_with_each_load_and_its_sign():
    case = example_case("general-joint")
    # Both left moments are negative, and pull the bottom outward. A positive shear points down there.
    left = ["clockwise", "clockwise", "down", "outward", "outward", "up"]
    right = ["clockwise", "down", "outward"]
    assert arrows(case) == [f"left {way}" for way in left] + [f"right {way}" for way in right]
    labels = [each.get_text() for each in bondline.plot(case).axes[0].texts]
    assert "upper_left, by equilibrium\nN = +80 N/mm\nQ = −2 N/mm\nM = −101 N·mm/mm" in labels


@dataclass(frozen=True)
class Fork(Joint):
    """Its arms both run to the left, where one is pulled and the other pushed."""

    type = "fork"
    ends = {"upper": (End.ARM, End.TIP), "lower": (End.ARM, End.TIP)}  # noqa: RUF012

    def end_loads(self, load, eccentricity):
        return EndLoads(lower_left=SectionLoads(load.tension))


def test_a_new_kind_of_joint_is_drawn_and_explored_with_no_code_of_its_own(monkeypatch):
    monkeypatch.setitem(JOINT_TYPES, "fork", Fork)
    case = starting_case("fork", "mm-N")
    # The two forces make a clockwise couple, which the upper arm's moment balances.
    assert arrows(case) == ["left anticlockwise", "left inward", "left outward"]
    assert arrows(replace(case, load=Load(-5))) == ["left clockwise", "left inward", "left outward"]
    labels = [each.get_text() for each in draw_dimensions(case, pyplot.subplots()[1]).texts]
    assert {"upper.thickness = 0.8", "lower.thickness = 2.4", "joint.free_length\n= 20"} <= set(labels)


@pytest.mark.slow
def test_a_map_shows_its_points_and_names_its_axes_in_words(run):
    vary = "--vary", "overlap_ratio=4,8,16", "--vary", "adhesive.material.G=1.6e5,2e5"
    run(
        "sweep",
        "stiffened-tension",
        *vary,
        "--model",
        "delale",
        "--reference",
        "layerwise",
        "--jobs",
        1,
        "--out",
        "o",
    )
    swept = bondline.load_sweep("o")
    assert [each.name for each in swept.report().blocks if isinstance(each, Figure)] == ["map-delale"]
    axes = bondline.plot(swept).axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == (
        "overlap / thickness, l/t",
        "adhesive shear modulus (psi)",
    )
    assert len(axes.collections[-2].get_offsets()) == 6
