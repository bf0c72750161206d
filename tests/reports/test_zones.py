"""How a bond that has zones is tabulated and drawn."""

import csv
import pickle
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure as Canvas

import bondline
from bondline import Graded, Isotropic, Model, Solution, Zone, example_case
from bondline.joints.support.profile import EdgeZone
from bondline.reports.blocks import Table, Text
from bondline.reports.inputs import input_rows
from bondline.reports.looks import close_up
from bondline.reports.plots.curves import plot_close_up, plot_stress
from bondline.reports.plots.sketch import drawable, sketch
from bondline.reports.solution_report import solution_report
from bondline.reports.zone_looks import bands_of, legend_of

SOFT = Isotropic(E=500, nu=0.35)


def zoned(*zones, name="void-lap"):
    case = example_case(name)
    return replace(case, adhesive=replace(case.adhesive, zones=zones))


# In a bond of E = 2000, from x = -12.5 to 12.5.
MIXED = zoned(Zone("left", 4, SOFT), Zone(8, 6, "void"))
TWENTY = zoned(*(Zone(1.25 * i - 11.875, 1, Isotropic(E=300 + 260 * i, nu=0.35)) for i in range(20)))


def by_hand(case, options, left_out=()):
    """Shear is E x / 1000. Peel is E / 2000 times a parabola that peaks between two stations, at x = 1.2345."""
    modulus = case.bond_line.young_modulus
    stresses = {
        "shear": lambda x: modulus(x) * x / 1000,
        "peel": lambda x: modulus(x) / 2000 * (9 - (x - 1.2345) ** 2 / 10),
    }
    return Solution(
        "", case, {name: case.profile(each, left_out=left_out) for name, each in stresses.items()}
    )


BY_HAND = Model("by-hand", by_hand, takes_zones=True)


def test_each_piece_has_the_peaks_of_its_own_side_of_a_junction():
    solution = BY_HAND(MIXED)
    found = solution.to_dict()["zones"]
    assert [(each["zone"], each["kind"], each["left"]) for each in found] == [
        (1, "uniform", -12.5),
        (None, "uniform", -8.5),
        (2, "void", 5),
        (None, "uniform", 11),
    ]
    assert [each["peak_shear"] for each in found] == pytest.approx([-6.25, -17, None, 25])
    assert [each["peak_tensile_peel"] for each in found] == pytest.approx([0, 9, None, 0])
    assert found[0]["peak_peel"] == pytest.approx((9 - 13.7345**2 / 10) / 4)
    assert pickle.loads(pickle.dumps(solution)).zones == solution.zones
    assert "zones" not in BY_HAND(MIXED.uniformly_bonded).to_dict()


def test_a_piece_has_no_peak_where_the_bond_has_none():
    solution = by_hand(MIXED, None, [EdgeZone(-12.5, -12), EdgeZone(12.5, 10.9)])
    assert [each.peak_shear for each in solution.zones] == pytest.approx([-6, -17, None, None])


def test_the_ratio_is_a_verdict_and_a_long_table_keeps_its_worst_pieces():
    solution = BY_HAND(TWENTY)
    blocks = solution_report(solution, None).blocks
    verdicts = [each.text for each in blocks if isinstance(each, Text) and each.role == "verdict"]
    # The last zone has E = 5240 up to x = 12.375.
    ratio = f"{5240 * 12.375 / (2000 * 12.5):.3f}"
    assert f"uniform, sound bond: peak shear {ratio}" in verdicts[-1]
    assert ratio in solution._repr_html_()
    shown, saved = [each for each in blocks if isinstance(each, Table)][:2]
    assert (len(shown.rows), len(saved.rows), saved.name) == (12, 41, "zones")
    assert max(row[4] for row in shown.rows) == pytest.approx(solution.peak_shear)


def test_the_inputs_give_each_zone_with_the_source_of_its_values(case_file):
    zones = (
        '[{ at = "ends", length = 2, material = { base = "araldite-2015", nu = 0.3 } },'
        "{ at = 0, length = 2, material = { x = [-1, 1], E = [900, 950], nu = 0.4 } },"
        '{ at = 8.0, length = 3.0, material = "void" }]'
    )
    case = bondline.load_case(
        case_file("void-lap", ('[{ at = 8.0, length = 6.0, material = "void" }]', zones))
    )
    rows = {row.key.removeprefix("adhesive.zones"): row[1:] for row in input_rows(case, {})}
    assert rows["[1].at"] == ("ends", "given")
    assert rows["[1].material.E"][1] == rows["[1].fracture.G_Ic"][1] == "araldite-2015"
    assert rows["[1].material.nu"] == ("0.3", "given")
    assert rows["[2].material.x"] == ("-1, 1 mm", "given")
    assert rows["[2].material.E"] == ("900, 950 MPa", "given")
    assert (rows["[3].at"][0], rows["[3].material"][0]) == ("8 mm", "void")
    by_function = zoned(Zone("middle", 4, Graded(E=lambda x: 900 + 10 * x, nu=0.35)))
    (row,) = (each for each in input_rows(by_function, {}) if each.key.endswith("[1].material.E"))
    assert row.value.endswith("from 880 to 920 MPa")
    assert "function" in row.source


def test_a_curve_jumps_at_a_junction_and_stops_at_a_void():
    solution = BY_HAND(MIXED)
    x, y = plot_stress([solution], "shear", Canvas().subplots()).lines[0].get_data()
    assert y[np.abs(x + 8.5) < 1e-9] == pytest.approx([-4.25, -17])
    assert (np.isnan(y) == ((5 < x) & (x < 11))).all()
    distance, y = plot_close_up([solution], "shear", Canvas().subplots(), -8.4).lines[0].get_data()
    assert y[np.abs(distance) < 1e-8] == pytest.approx([-4.25, -17])


@pytest.mark.parametrize(
    ("case", "near", "end", "side"),
    [
        (MIXED, -8.4, -8.5, -1),
        (MIXED, 4.9, 5, 1),
        (MIXED, 11.1, 11, -1),
        (zoned(Zone("right", 3, "void")), -12.4, -12.5, -1),
        (zoned(Zone("right", 3, "void")), 9.4, 9.5, 1),
    ],
)
def test_a_close_up_is_of_the_edge_beside_the_peak(case, near, end, side):
    assert close_up(case, near)[:2] == (side, end)


def test_a_legend_is_short_however_many_the_zones_and_a_gradient_deepens_toward_its_own_material():
    assert list(legend_of(TWENTY)) == ["softer, E = 300 to 1860 MPa", "stiffer, E = 2120 to 5240 MPa"]
    depths = [each.depth for each in bands_of(zoned(Zone("right", 5, SOFT, grading=2)))]
    assert len(depths) > 10
    assert (np.diff(depths) > 0).all()


def area(points):
    x, y = points.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


@pytest.mark.parametrize(("name", "bonds"), [("double-strap", 4), ("stiffened-tension", 1), ("scarf", 1)])
def test_a_sketch_colours_each_image_of_a_zone_and_nothing_else(name, bonds):
    length = example_case(name).joint.overlap / 5
    case = zoned(Zone("middle", length, SOFT, grading=1), name=name)
    axes = sketch(case, Canvas().subplots())
    (coloured,) = (each for each in axes.collections if isinstance(each, PolyCollection))
    layout = drawable(case).layout
    height = np.ptp(layout.span("adhesive", length / 4))
    assert sum(area(each.vertices) for each in coloured.get_paths()) == pytest.approx(bonds * length * height)


def test_a_void_is_no_step():
    case = zoned(Zone("middle", 2, "void"), name="stepped-lap")
    sound, voided = (by_hand(each, None).steps for each in (case.uniformly_bonded, case))
    assert [each.left for each in voided] == [each.left for each in sound]


@pytest.mark.slow
def test_compare_saves_the_zones_and_each_models_ratio(run, case_file, tmp_path):
    title = "<b>$x^$</b>"
    path = case_file("mixed-lap", ("A stiff adhesive with soft ends", title))
    values = run("compare", path, "--model", "delale", "--tol", "0.02", "--out", "out", "--json").json
    reference = values["reference"]
    assert min(each["peak_shear"] for each in reference["zones"]) == pytest.approx(reference["peak_shear"])
    uniform = bondline.solve(example_case("mixed-lap").uniformly_bonded, "delale")
    (delale,) = values["models"]
    assert delale["ratio_to_uniform"]["peak_shear"] == pytest.approx(
        delale["peak_shear"] / uniform.peak_shear
    )
    with (tmp_path / "out/zones.csv").open() as file:
        assert [row["E (MPa)"] for row in csv.DictReader(file)] == ["500", "4890", "500"]
    page = (tmp_path / "out/report.html").read_text()
    assert f"by fem: peak shear {reference['ratio_to_uniform']['peak_shear']:.3f}" in page
    assert title not in page
