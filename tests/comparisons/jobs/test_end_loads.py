"""A general joint's loads from a table: their headings, what a row inherits, and what a checker is given."""

import csv
import datetime
import hashlib
import tomllib
from dataclasses import replace

import openpyxl
import pandas
import pytest
from joints_for_tests import joint

import bondline
from bondline import InputError, Load, RunningLoads, size, solve_cases, strength, strength_cases
from bondline.comparisons.jobs.rows import RowCases, read_cases
from bondline.joints import case_from_dict

JOINT = """
units = "mm-N"
joint = { type = "general", overlap = 20, free_length = 25 }
upper = { thickness = 1.5, material = "aluminium-2024" }
lower = { thickness = 2.5, material = "aluminium-2024" }
adhesive = { thickness = 0.2, material = { E = 2000, nu = 0.35 } }
allowables = { adhesive_shear = 45, adhesive_peel = 65, adherend_stress = 450, safety_factor = 1.25 }
"""
# By hand, with the mid-planes 2.2 apart: N = 200 - 120, Q = -0.5 - 1.5 and M = 45 + 20 - 80 * 2.2 + 0.5 * 20.
SKIN = {"lower_left": (120, 1.5, -20), "lower_right": (200, -0.5, 45)}
CUT = {"upper_left": (80, -2, -101), **SKIN}


def row_of(ends, **others):
    symbols = "Nx", "Qx", "Mx"
    return {
        f"{end} {s}": x for end, loads in ends.items() for s, x in zip(symbols, loads, strict=True)
    } | others


@pytest.fixture
def case(tmp_path):
    def written(load=""):
        (path := tmp_path / "joint.toml").write_text(JOINT + (load and f"[load]\n{load}"))
        return path

    return written


def loads_of(case, rows):
    table = read_cases(rows, RowCases(case))
    return [table.cases(row).case.load for row in table.rows]


@pytest.mark.parametrize(
    ("heading", "component", "value"),
    [
        ("load.lower_left.axial", "axial", 7),
        ("lower_left.in_plane_shear (kN/m)", "in_plane_shear", 7),
        ("lower_left Nx", "axial", 7),
        ("Nx_lower_left", "axial", 7),
        ("lower_left.Nx (N/m)", "axial", 0.007),
        ("Nx (lower left)", "axial", 7),
        ("Nxy (Lower-Left) [kN/mm]", "in_plane_shear", 7000),
        ("Qx (lower left, N/m)", "shear", 0.007),
        # A pound-force is 4.44822 N.
        ("Nx lower_left [lbf/in]", "axial", 7 * 4.44822 / 25.4),
        ("MXX LOWERLEFT, lbf·in/in", "moment", 7 * 4.44822),
        ("lower left M (N*m/mm)", "moment", 7000),
        ("lower left N N/m", "axial", 0.007),
        ("V at lower left", "shear", 7),
        ("N_xy/lower_left", "in_plane_shear", 7),
        ("shear (lower left)", "shear", 7),
        (("lower_left", "Q"), "shear", 7),
    ],
)
def test_a_heading_names_an_end_and_a_component(case, heading, component, value):
    (load,) = loads_of(case(), [{heading: 7}])
    assert load.given == {f"lower_left.{component}": pytest.approx(value, rel=1e-6)}


@pytest.mark.parametrize(
    ("load", "row", "words"),
    [
        ("", {"Nx": 1}, "upper_left Nx or upper_right Nx or lower_left Nx or lower_right Nx"),
        ("", {"lower_left Nx": 1, "lower_left Ny": 0}, "no model takes Ny"),
        ("", {"lower_left Nx": 1, "Mxy": 1}, "no model takes Mxy"),
        ("", {"lower_left Nx": 1, "lower left (N)": 1}, "give an end and one of Nx"),
        ("", {"lower_left Nx": 1, "load.lower_left.axial": 1}, "two columns"),
        ("", {"lower_left Mx (N/mm)": 1}, "line 2.*lower_left.moment.*wrong dimension"),
        ("", {"lower_left Nx": 0}, "line 2.*no load on any end"),
        ("lower_left = {}", {"measured_load": 100}, "line 2.*not its place"),
        ('upper_right = "free"', row_of(SKIN) | {"upper_right Qx": 1}, 'line 2.*upper_right.shear.*"free"'),
        ('upper_left = "reaction"', row_of(CUT), "upper_left.*gives that end's loads too"),
        ("", row_of(CUT | {"lower_right": (200, -0.5, -45)}), "line 2.*sign of load.lower_right.moment"),
        ("lower_left = { in_plane_shear = 50 }", row_of(CUT), "the case's own lower_left.in_plane_shear"),
    ],
)
def test_a_column_or_a_row_that_cannot_be_used_is_refused(case, load, row, words):
    with pytest.raises(InputError, match=words):
        solve_cases(case(load), [row], "delale")


def test_a_symbol_names_another_joint_s_load_only_where_it_is_that_load():
    plate = bondline.example_case("stiffened-tension")
    assert loads_of(plate, [{"Nx": 3, "Mx": 4}]) == [Load(3, 4)]
    assert loads_of(joint(), [{"tension": 0, "Nxy": 5}]) == [Load(in_plane_shear=5)]
    # A lap's tension brings a moment with it, a double lap's is shared by two arms, and a tee's pulls on its web.
    others = [(bondline.example_case(name), "Nx") for name in ("double-lap", "tension-tee")]
    for each, heading in [*others, *((joint(), symbol) for symbol in ("Nx", "Qx", "Mx", "lower_right Nx"))]:
        with pytest.raises(InputError, match=f"{heading}.*general"):
            loads_of(each, [{heading: 1}])


def test_every_row_has_the_arms_that_the_case_and_the_headings_name(case):
    rows = [{"lower_right Nx": 5, "lower_left Nx": None, "upper_right Nx": 0}, {"lower_left Nx": 2}]
    first, second = loads_of(case('upper_right = "free"'), rows)
    assert first == Load(upper_right="free", lower_left=RunningLoads(), lower_right=RunningLoads(5))
    assert second == Load(upper_right="free", lower_left=RunningLoads(2), lower_right=RunningLoads())
    assert "upper_right has a column, so it is an arm" in solve_cases(case(), rows, "delale").notes[0]


def test_a_load_that_a_row_inherits_is_marked_and_warned_of(case):
    rows = [
        {"name": "own", "lower_right Nx": 50, "lower_right Mx": 0},
        {"name": "mixed", "lower_right Nx": 60},
    ]
    results = solve_cases(case("lower_right = { axial = 200, moment = 45 }"), rows, "delale")
    own, mixed = results.cases
    assert (own["inherited"], mixed["inherited"]) == ([], ["load.lower_right.moment"])
    assert mixed["end_loads"]["upper_left"]["moment"] == pytest.approx(45 - 60 * 2.2)
    report = results.report().to_dict()
    assert report["warnings"][0].startswith("mixed: loads that a row does not give")
    assert report["tables"][1]["rows"][1] == ["mixed", "60", "-87", "60", "45*"]


def test_a_workbook_and_a_data_frame_give_what_a_case_file_does(case, tmp_path):
    written = case(
        "".join(f"{end} = {{ axial = {n}, shear = {q}, moment = {m} }}\n" for end, (n, q, m) in SKIN.items())
    )
    alone = strength(written, "delale")
    row = row_of(CUT, measured_load=2 * alone.failure_load * 80 / 120)
    book = openpyxl.Workbook()
    book.active.append(list(row))
    book.active.append(list(row.values()))
    book.save(tmp_path / "loads.xlsx")
    for table in (tmp_path / "loads.xlsx", pandas.DataFrame([row])):
        found = strength_cases(case(), table, "delale").to_pandas().iloc[0]
        assert found["margin_of_safety"] == pytest.approx(alone.margin_of_safety)
        assert (found["load_error"], found["residual.end"]) == (pytest.approx(-0.5), "lower_left")


@pytest.mark.parametrize("temperature", [0, -60])
def test_a_mode_s_reserve_factor_is_the_joint_s_were_that_its_only_allowable(case, temperature):
    load = Load(temperature_change=temperature, **{end: RunningLoads(*each) for end, each in SKIN.items()})
    whole = replace(bondline.load_case(case("lower_left = { axial = 1 }")), load=load)
    whole = replace(whole, upper=replace(whole.upper, material=bondline.builtin_material("titanium", "mm-N")))
    (row,) = strength_cases(whole, [{"name": "as it is"}], "sandwich").cases
    found = {each["mode"]: each["reserve_factor"] for each in row["modes"] if each["checked"]}
    keys = {
        "adhesive shear": "adhesive_shear",
        "adhesive peel": "adhesive_peel",
        "adherend bending": "adherend_stress",
    }
    for mode, key in keys.items():
        allowed = replace(whole.allowables, **{other: None for other in keys.values() if other != key})
        alone = strength(replace(whole, allowables=allowed), "sandwich")
        # The precision of the search.
        assert found[mode] == pytest.approx(alone.margin_of_safety + 1, rel=1e-5)


def test_a_mode_beyond_a_yielding_joint_s_failure_has_a_lower_bound():
    lap = bondline.example_case("yielding-coupon")
    lap = replace(lap, allowables=bondline.Allowables(adherend_stress=5000))
    results = strength_cases(lap, [{"tension": "100 N/mm"}], "hart-smith", criterion="strain")
    (row,) = results.cases
    (mode,) = (each for each in row["modes"] if each["mode"] == "adherend bending")
    assert (mode["reserve_factor"], mode["reserve_factor_is"]) == (row["reserve_factor"], "lower bound")
    cells = results.to_pandas().iloc[0]
    assert cells["reserve_factor.adherend bending"].startswith(">= ")
    assert cells["reserve_factor.adhesive peel"] == "not checked"


def test_sizing_balances_the_loads_at_the_case_s_own_sizes(case):
    # Off by 1 in N, which goes to lower_left. At any other thickness these loads would be refused.
    rows = [row_of(CUT | {"lower_left": (121, 1.5, -20)})]
    found = size(case(), {"upper.thickness": (1, 4)}, 0.2, "delale", cases=rows)
    tables = tomllib.loads(JOINT)
    tables["upper"]["thickness"] = found.value
    ends = {end: dict(zip(("axial", "shear", "moment"), each, strict=True)) for end, each in CUT.items()}
    sized = case_from_dict(tables | {"load": ends | {"lower_left": "reaction"}})
    assert found.best.margin_of_safety == pytest.approx(strength(sized, "delale").margin_of_safety)
    assert found.cases[0]["residual"]["axial"] == pytest.approx(-1)
    assert "lower_left is the reaction" in found.notes[0]


@pytest.mark.parametrize("load", ["", 'lower_left = {}\nlower_right = "free"', "temperature_change = -50"])
def test_strength_asks_for_a_force(case, load):
    with pytest.raises(InputError, match="no force of its own to raise"):
        strength(case(load), "sandwich")


def test_the_report_says_what_was_run_and_a_second_run_changes_nothing(run, case, tmp_path):
    library = tmp_path / "ours.toml"
    library.write_text('units = "mm-N"\nmaterials.film = { E = 2000, nu = 0.35 }')
    path = case()
    path.write_text('library = "ours.toml"' + JOINT.replace("{ E = 2000, nu = 0.35 }", '"film"'))
    heavy = {end: [2 * each for each in loads] for end, loads in CUT.items()} | {"lower_left": (243, 3, -40)}
    table = tmp_path / "loads.csv"
    pandas.DataFrame([row_of(CUT, name="light"), row_of(heavy, name="heavy")]).to_csv(table, index=False)
    for _ in range(2):
        done = run("strength", path, "--cases", table, "--model", "delale", "--out", "job", "--json")
    assert not list((tmp_path / "job").glob("previous-*"))
    said = done.json["run"]
    sums = {str(each): hashlib.sha256(each.read_bytes()).hexdigest() for each in (path, library, table)}
    assert {each["path"]: each["sha256"] for each in said["files"]} == sums
    assert (said["version"], said["date"]) == (bondline.__version__, str(datetime.date.today()))
    page = (tmp_path / "job" / "report.html").read_text(encoding="utf-8")
    for text in (*sums.values(), "--model delale --out job", "The worst case, heavy, under its own loads"):
        assert text in page
    with open(tmp_path / "job" / "cases.csv", encoding="utf-8") as file:
        worst = next(csv.DictReader(file))
    assert (worst["load.lower_left.axial"], worst["residual.end"]) == ("243.0", "lower_left")
    assert float(worst["residual.axial"]) == pytest.approx(-3)
    assert worst["reserve_factor.adhesive peel"] == worst["reserve_factor"]
    assert worst["reserve_factor.adhesive ultimate strain"] == "not checked"


@pytest.mark.parametrize("heading", ["lower_right -Mx", "-Mx lower_right", "lower_right (−Mx)"])
def test_a_minus_in_a_heading_is_not_dropped(heading, case):
    with pytest.raises(InputError):
        solve_cases(case(), [{heading: 10}], "delale")


def test_an_inch_in_brackets_and_a_usual_heading_of_temperature_are_read(case):
    (found,) = solve_cases(case(), [{"lower_right Mx (in lbf/in)": 1, "ΔT [°F]": -9}], "delale").cases
    assert found["inputs"]["load.lower_right.moment"] == pytest.approx(4.44822, rel=1e-6)
    assert found["inputs"]["load.temperature_change"] == pytest.approx(-5)


@pytest.mark.parametrize(
    "text",
    [
        "# Nx,Ny,Nxy are from run 4\nname,tension\na,20\n",
        "Loads from model,Nx,Ny,Nxy\nname,tension,#x,#y\na,20,1,2\n",
        "#Nxy,name,tension\n50,a,20\n",
    ],
)
def test_a_symbol_in_a_title_or_a_column_that_is_left_out_is_no_load(text, tmp_path):
    (path := tmp_path / "loads.csv").write_text(text)
    (found,) = solve_cases(joint(), path, "delale").cases
    assert found["inputs"] == {"load.tension": 20}


def test_size_warns_when_the_reaction_changes_with_the_key(case):
    rows = [row_of(SKIN)]
    moved = size(case(), {"joint.overlap": (40, 80)}, -0.9, "sandwich", cases=rows)
    # The shear of -0.5 has 20 more to act over.
    assert "takes the moment at upper_left from -101 to -91" in " ".join(moved.caveats)
    kept = size(case(), {"adhesive.material.E": (1500, 3000)}, -0.9, "sandwich", cases=rows)
    assert "equilibrium" not in " ".join(kept.warnings)
