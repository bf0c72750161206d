"""Tables from other programs, as they are really written."""

import resource
import subprocess
import sys
import tracemalloc
import zipfile

import meshio
import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import ALUMINIUM, joint

from bondline.comparisons import compare, export, load_results, solve
from bondline.comparisons.scoring.scores import score
from bondline.joints import InputError, example_case
from bondline.joints.inputs.tables.cells import number

CASE = joint()
# Made-up x, shear and peel. Every form below is written from them, and must give them back.
ROWS = np.array(
    [
        [-6.25, -17.5, 22.25],
        [-3.125, -5.5, -2.75],
        [0, -2.5, 0.125],
        [3.125, -5.25, -2.5],
        [6.25, -17.75, 22.5],
    ]
)


def lines(form, rows=ROWS):
    return "".join(form.format(*row) + "\n" for row in rows)


CLEAN = "x,shear,peel\n" + lines("{:g},{:g},{:g}")
SEMICOLONS = lines("{:g};{:g};{:g}").replace(".", ",")
ANSYS_HEAD = (
    "\n PRINT ALONG PATH DEFINED BY LPATH COMMAND.  DSYS=  0\n\n  ***** PATH VARIABLE SUMMARY *****\n\n"
)
ANSYS_HEAD += "     S          SXY         SY\n"
FROM_LEFT = ROWS + np.array([6.25, 0, 0])
FORMS = {
    "tabs": CLEAN.replace(",", "\t"),
    "spaces and case": " X , Shear , PEEL \n" + lines(" {:g} , {:g} , {:g} "),
    "semicolons": "x;tau;sigma\n" + SEMICOLONS,
    "quoted commas": "x,tau,sigma\n" + lines('"{:g}","{:g}","{:g}"').replace(".", ","),
    "aligned commas": "x tau sigma\n" + SEMICOLONS.replace(";", "  "),
    "title and units": "Joint 7, run 2;;\n;;\nx;S12;S22\n[mm];[MPa];[MPa]\n" + SEMICOLONS + ";;\n",
    "other units": "x (m),τ_xy [kPa],σ_yy / GPa\n" + lines("{:g},{:g},{:g}", ROWS * [1e-3, 1e3, 1e-3]),
    "thousands": "x_mm\tshear (kPa)\tpeel (kPa)\n" + lines("{:g}\t{:,.1f}\t{:,.1f}", ROWS * [1, 1e3, 1e3]),
    "shuffled and repeated": "peel,node,x,shear\n" + lines("{2:g},7,{0:g},{1:g}", ROWS[[3, 0, 4, 2, 2, 1]]),
    "curly and minus": "“x”,“shear”,“peel”\n" + lines("{:g},{:g},{:g}").replace("-", "−"),
    "fortran": "# x tau (MPa) sigma (MPa)\n" + lines("{:12.5E}{:12.5E}{:12.5E}").replace("E", "D"),
    "abaqus": "\n\n          X        S:S12     S:S22\n\n"
    + lines("   {:.6E}   {:g}   {:g}", FROM_LEFT)
    + "\n   MINIMUM   -17.75   -2.75\n",
    "ansys": ANSYS_HEAD
    + lines("  {:10.4f} {:10.4f} {:10.4f}", FROM_LEFT[:3])
    + ANSYS_HEAD
    + lines("  {:10.4f} {:10.4f} {:10.4f}", FROM_LEFT[3:]),
    "field report": "Report\n\n  Node Label  COORD.COOR1  S.S12  S.S22\n   @Loc 1   @Loc 1   @Loc 1\n------\n"
    + lines("  7  {:g}  {:g}  {:g}")
    + "\n  Minimum  -6.25  -17.75  -2.75\n  At Node  7  7  7\n",
    "two tables": "X S22\n" + lines("{0:g} {2:g}") + "\nX S12\n" + lines("{0:g} {1:g}"),
    "no value": "X Peel_run2 Shear_run2\n" + lines("{0:g} {2:g} NoValue") + lines("{0:g} NoValue {1:g}"),
    "two-line heading": "Node COORD.COOR1 S.S12 S.S22\nLabel @Loc 1 @Loc 1 @Loc 1\n"
    + lines("7 {:g} {:g} {:g}"),
    "field csv": "ODB Name,Step,Frame,Part Instance Name,Node Label,X,Y,Z,Section Name,Material Name,"
    "Section Point,S-S12,S-S22\n"
    + lines('a.odb,Pull,Increment 1: Step Time = 1.000,"G",7,{:g},0.,0.,"S","E","",{:g},{:g}'),
    "ansys pages": ANSYS_HEAD
    + lines(" {:g} {:g} {:g}", FROM_LEFT[:3])
    + "1\n 00000000 VERSION=LINUX x64 09:30:00 MAY 02, 2025 CP= 0.5\n"
    + ANSYS_HEAD
    + lines(" {:g} {:g} {:g}", FROM_LEFT[3:]),
    "workbench": "Node Number\tX Location (m)\tShear Stress (Pa)\tNormal Stress (Pa)\n"
    + lines("7\t{:g}\t{:g}\t{:g}", ROWS * [1e-3, 1e6, 1e6]),
    "comsol": "% Nodes: 5\n% Length unit: m\n% x  y  solid.sxy (N/m^2) @ F=80 solid.syy (N/m^2) @ F=80\n"
    + lines("{:g} 0 {:g} {:g}", ROWS * [1e-3, 1e6, 1e6]),
    "units below": CLEAN[:13]
    + lines("{:g},{:g},{:g}", ROWS * [0.1, 1e3, 1e3])
    + "x in cm; all stresses in kPa\n",
    "units of force": "Unit system: N, m, s\n"
    + CLEAN[:13]
    + lines("{:g},{:g},{:g}", ROWS * [1e-3, 1e6, 1e6]),
    "code_aster": "#TABLE\nNOEUD INST ABSC_CURV COOR_X SIYY SIXY\nK8 R R R R R\n"
    + lines("N1 1.0 {0:g} {0:g} {2:g} {1:g}"),
    "paraview": "S:1,S:3,vtkValidPointMask,arc_length,Points:0\nnan,nan,0,0,-7\n"
    + lines("{2:g},{1:g},1,9,{0:g}")
    + "0,0,0,14,7\n",
    "paraview, nine components": "S:1,S:4,S:8,Points:0\n" + lines("{1:g},{2:g},0,{0:g}"),
    "normalised": "x/c,tau/tau_avg,sigma/tau_avg\n" + lines("{},{},{}", ROWS / [6.25, 6.4, 6.4]),
    "through the thickness": "x,y,sxy,syy\n"
    + lines("{:g},1.6,9,9")
    + lines("{:g},1.7,{:g},{:g}")
    + lines("{:g},1.8,0,0"),
    "elsewhere": "True distance,S12,S22\n" + lines("{:g},{:g},{:g}", ROWS + np.array([68.75, 0, 0])),
}


def read(folder, text, encoding="utf-8", **options):
    path = folder / "Prüfung.txt"
    path.write_bytes(text.encode(encoding))
    return load_results(path, CASE, **options)


def assert_clean(results):
    shear, peel = results.stresses.values()
    assert np.array([shear.x, shear.values, peel.values]).T == pytest.approx(ROWS)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_file(tmp_path, form):
    assert_clean(read(tmp_path, FORMS[form]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(tmp_path, encoding):
    assert_clean(read(tmp_path, CLEAN.replace("shear", "shear (N/mm²)").replace("\n", "\r\n\r\n"), encoding))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for name in ("Path", "Other"):
        sheet = book.create_sheet(name)
        for row in (["Title"], [], [None, "x (mm)", "SXY", "SY"], *([None, *each] for each in ROWS.tolist())):
            sheet.append(row)
        book.save(tmp_path / f"{name}.xlsx")
    assert_clean(load_results(tmp_path / "Path.xlsx", CASE))
    with pytest.raises(InputError, match="--sheet"):
        load_results(tmp_path / "Other.xlsx", CASE)
    assert_clean(load_results(tmp_path / "Other.xlsx", CASE, sheet="other"))


def test_empty_cells_and_rows_cost_nothing(tmp_path):
    book = openpyxl.Workbook()
    for row in (["x", "shear", "peel"], *ROWS.tolist()):
        book.active.append(row)
    book.active.cell(1_048_576, 1).number_format = "0.0"
    book.save(tmp_path / "plain.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
        zipfile.ZipFile(tmp_path / "long.xlsx", "w") as long,
    ):
        for name in plain.namelist():
            long.writestr(name, plain.read(name).replace(b"</row>", b"<c/>" * 2_000_000 + b"</row>", 1))
    tracemalloc.start()
    assert_clean(load_results(tmp_path / "long.xlsx", CASE))
    # A few copies of its 8 MB, where an object for each cell would take hundreds.
    assert tracemalloc.get_traced_memory()[1] < 80e6
    tracemalloc.stop()


def test_each_digitised_curve_keeps_its_own_x(tmp_path):
    text = "shear,,peel,\nX,Y,X,Y\n-6,-17,-6.2,22\n0,-2,1,0\n6,-18,3,-2\n,,6.2,23\n"
    for options in ({}, {"columns": "x=1,shear=2,peel=4"}):
        shear, peel = read(tmp_path, text, **options).stresses.values()
        assert (shear.x.tolist(), peel.x.tolist(), peel.peak) == ([-6, 0, 6], [-6.2, 1, 3, 6.2], 23)


def test_a_run_is_chosen_by_number(tmp_path):
    text = CLEAN.replace("22.5", "20") + CLEAN
    assert_clean(read(tmp_path, text, run="last"))
    assert read(tmp_path, text, run=1).stresses["peel"].values[-1] == 20


def test_a_table_of_something_else_is_not_mixed_in(tmp_path):
    results = read(tmp_path, CLEAN + "time,force,work\n0,1,2\n1,2,3\n")
    assert_clean(results)
    assert "line 8" in results.warnings[0]


def test_files_of_one_stress_each_make_one_result(run, tmp_path):
    (tmp_path / "shear.csv").write_text(lines("{:g}, {:g}"))
    (tmp_path / "b.txt").write_text("x\tNormal Stress (MPa)\n" + lines("{0:g}\t{2:g}"))
    (tmp_path / "both.csv").write_text(CLEAN)
    files = ("--against", "shear.csv", "--against", "b.txt", "--against", "both.csv")
    models = run("compare", "pinned-coupon", "--model", "delale", "--tol", 0.05, *files, "--json").json[
        "models"
    ]
    peaks = {each["model"]: (each["peak_shear"], each["peak_peel"]) for each in models}
    assert peaks["shear.csv + b.txt"] == peaks["both.csv"] == (-17.75, 22.5)


@pytest.mark.parametrize(
    ("change", "hint", "cure"),
    [
        (lambda x, shear, peel: {"x": -x, "S12": shear, "S22": peel}, "--sign x=-1", {"sign": "x=-1"}),
        (
            lambda x, shear, peel: {"x": x - 0.05, "S12": shear, "S22": peel},
            "--origin=-0.05",
            {"origin": -0.05},
        ),
        (
            lambda x, shear, peel: {"x": x, "S22": peel / 2, "S33": peel, "S12": shear / 1e4, "S13": shear},
            "--columns shear=S13,peel=S33",
            {"columns": "shear=S13,peel=S33"},
        ),
    ],
)
def test_a_better_reading_is_named_and_never_applied(change, hint, cure):
    case = joint(lower=(3.2, ALUMINIUM))
    reference = solve(case)
    x = 6.25 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 81))
    table = change(x, reference.shear(x), reference.peel(x))
    as_read, cured = (load_results(table, case, **each).checked_against(reference) for each in ({}, cure))
    assert hint in as_read.warnings[0]
    assert "not in equilibrium" not in str(as_read.warnings)
    assert score(as_read, reference).shear.l2 > 0.02
    assert (cured.warnings, score(cured, reference).shear.l2) == ((), pytest.approx(0, abs=1e-9))


def test_fixed_axes_are_turned_or_warned_of():
    reference = solve("pinned-coupon")
    x = np.linspace(-6.25, 6.25, 201)
    own = reference.field.stress(x, 0)
    angle = reference.field.bond_angle(x)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    (xx, xy), (_, yy) = np.einsum(
        "ikn,kln,jln->ijn", turn, np.array([[own.xx, own.xy], [own.xy, own.yy]]), turn
    )
    whole, part = (
        load_results({"x": x, "S12": xy, "S22": yy} | more, reference.case).checked_against(reference)
        for more in ({"S11": xx}, {})
    )
    assert score(whole, reference).worst < 1e-6 < 0.01 < score(part, reference).worst
    assert whole.warnings == ()
    assert "fixed axes" in part.warnings[0]


@pytest.mark.parametrize("name", ["pinned-coupon", "stiffened-tension", "double-strap", "tapered-lap"])
def test_an_exported_field_scores_as_the_continuum(name, tmp_path):
    comparison = compare(name, "fem", against=export(name, tmp_path / "joint.vtu"))
    # Its stresses are the continuum's own, at the centres of the cells on the mid-plane.
    assert comparison["joint.vtu"].shear.l2 < 2e-3 > comparison["joint.vtu"].peel.l2
    assert comparison.warnings == []


def test_a_field_is_found_wherever_it_was_drawn_and_in_any_units(tmp_path):
    case = joint(lower=(3.2, ALUMINIUM))
    mesh = solve(case, tol=0.05).field.to_meshio()
    x, y = mesh.points[:, :2].T
    stress = np.column_stack([0 * x, 2e6 + 1e6 * x + 5e6 * y, 0 * x, 0 * x - 6.4e6, 0 * x, 0 * x])
    meshio.Mesh((mesh.points + np.array([70, 5, 0])) / 1000, mesh.cells, {"Stress": stress}).write(
        tmp_path / "a.vtu"
    )
    peel = load_results(tmp_path / "a.vtu", case, units="m,Pa").stresses["peel"]
    assert (peel.x[0], peel.x[-1]) == pytest.approx((-6.25, 6.25))
    assert peel.values == pytest.approx(2 + peel.x)
    with pytest.raises(InputError, match="no bond line"):
        load_results(tmp_path / "a.vtu", case)


@pytest.mark.parametrize("name", ["stiffened-tension", pytest.param("pinned-coupon", marks=pytest.mark.slow)])
def test_calculix_results_are_read_back(name, ccx, tmp_path):
    export(name, tmp_path / "joint.inp")
    subprocess.run(["ccx", "joint"], cwd=tmp_path, check=True, capture_output=True)
    comparison = compare(name, "fem", against=tmp_path / "joint.frd")
    # The deck's own mesh is good to 1%.
    assert comparison["joint.frd"].worst < 0.01
    assert comparison.warnings == []
    (tmp_path / "cut.frd").write_bytes((tmp_path / "joint.frd").read_bytes()[:5000])
    with pytest.raises(InputError, match="did the run finish"):
        load_results(tmp_path / "cut.frd", name)


def test_options_settle_what_the_file_does_not_and_are_echoed(tmp_path):
    bare = lines("{2:g} {0:g} {1:g}", ROWS * [-1000, -1, 1] + [1e5, 0, 0])
    results = read(
        tmp_path, bare, columns="x=2,shear=3,peel=1", origin="100", sign="x=-1,shear=-1", units="um,MPa"
    )
    assert_clean(results)
    assert "x is column 2, in um" in results.notes[0]
    assert "multiplied by -1: x, shear" in results.notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lines("{:g},{:g},{:g}"), "--columns"),
        ("x,S12,SXY\n" + lines("{:g},{:g},{:g}"), "S12 and SXY could each be shear"),
        ("x,shear,peel\n" + lines("{:.2f},{:.2f},{:.2f}").replace(".", ","), "decimal commas"),
        ("x\tshear\n-6\t-1,250\n1\t-2,500\n6\t-1,125\n", "--decimal"),
        ("x;shear\n-6,5;-1.25\n1;-2\n6;-1\n", "mixes decimal marks"),
        (CLEAN.replace("-2.75", "n/a"), "line 3, peel"),
        (CLEAN.replace("-2.75", "NaN"), "line 3, peel"),
        (CLEAN.replace("-3.125", "n/a"), "line 3, x"),
        (CLEAN.replace("-3.125", "-3.1x"), "line 3, x"),
        (CLEAN.replace("-6.25", "-6.2x"), "line 2, x"),
        (CLEAN.replace("-5.5,", "").replace(",", " "), "line 3"),
        (CLEAN.replace("shear", "shear (mm)"), "not a unit of stress"),
        ("x,shear,peel\n" + lines("{:g},{:g},{:g}", ROWS[2:]), "--origin"),
        ("x,shear,peel\n" + lines("{:g},{:g},{:g}", ROWS / [1000, 1, 1]), "--units"),
        (CLEAN + "\n" + CLEAN.replace("22.5", "23"), "2 runs, from line 2, 9; pass --run"),
        (CLEAN + lines("{:g},{:g},{:g}", ROWS * [1, 1.01, 1.01]), "2 runs"),
        ("Frame,X,S-S12\n" + lines("1,{:g},{:g}") + lines("2,{:g},{:g}", ROWS[::-1]), "2 runs"),
        ('"X","Y","exx","exy","sigma"\n' + lines("{:g},0,{:g},{:g},0.01"), "holds strains"),
        ("# Units: mm, MPa\n# x in m\n" + CLEAN, "states both m and mm"),
        ("x,shear,peel\n", "no table"),
        ("", "no table"),
    ],
)
def test_what_is_ambiguous_or_damaged_names_its_cause(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)


@given(st.floats(-1e20, 1e20), st.sampled_from(["{!r}", "{:.17E}", "{:+,.20f}"]), st.booleans())
def test_numbers_survive_every_notation(value, form, has_comma):
    text = form.format(value).replace("E", "D")
    text = text.translate(str.maketrans(".,", ",.")) if has_comma else text
    assert number(text, "," if has_comma else ".") == pytest.approx(value, rel=1e-15, abs=1e-19)


def written(path, solution, x, shear=1.0, peel=1.0):
    path.write_text(
        "x,shear,peel\n"
        + lines("{},{},{}", np.array([x, shear * solution.shear(x), peel * solution.peel(x)]).T)
    )
    return path


def test_a_table_scores_as_the_model_that_made_it(tmp_path):
    path = written(
        tmp_path / "delale.csv",
        solve(CASE, "delale"),
        6.25 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 801)),
        shear=-1,
    )
    comparison = compare(CASE, "delale", against=[path], tol=0.03)
    for stress in ("shear", "peel"):
        # The table's own stations fall a little differently about the edge zones.
        from_table, direct = (vars(comparison[name].errors(stress)) for name in ("delale.csv", "delale"))
        assert from_table == pytest.approx(direct, rel=0.03)
    assert comparison.warnings == []
    assert any("multiplied by -1" in note for note in comparison["delale.csv"].solution.details["read_as"])


@pytest.mark.parametrize(("name", "low"), [("boron-lap", -0.5), ("stiffened-tension", 0)])
def test_data_that_do_not_carry_the_load_are_warned_of(run, case_file, tmp_path, name, low):
    x = 0.5 * np.sin(np.pi * np.linspace(low, 0.5, 401))
    solution = solve(example_case(name), "delale")
    common = (
        "compare",
        case_file(name),
        "--model",
        "delale",
        "--origin",
        "centre",
        "--tol",
        0.03,
        "--against",
    )
    assert run(*common, written(tmp_path / "good.csv", solution, x), "--json").json["warnings"] == []
    result = run(*common, written(tmp_path / "bad.csv", solution, x, shear=0.8))
    assert result.status == 0
    assert "not in equilibrium" in result.out
    assert "shear is column 2 'shear', in psi (assumed)" in result.out


def test_an_exact_table_that_misses_the_peak_is_exact_only_at_its_stations(tmp_path):
    comparison = compare(
        CASE, "delale", against=written(tmp_path / "fem.csv", solve(CASE), np.linspace(-6.25, 6.25, 21))
    )
    assert comparison["fem.csv"].worst == pytest.approx(0, abs=1e-9)
    # The warning is given from a miss of 2%.
    assert comparison["fem.csv"].headline > 0.02
    assert any("miss the peak" in warning for warning in comparison.warnings)


def test_input_past_the_limits_is_refused_under_a_cap_on_memory_and_time(tmp_path, case_file):
    (tmp_path / "rows.csv").write_text("x,shear\n" + "1,2\n" * 200_000)
    (tmp_path / "wide.csv").write_text(("1," * 5000 + "\n") * 5)
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(2**33)
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(101_000_000))
    case_file("glass-angle-ply-lap", ("[45/0/-45/0/-45/0/45]", "[(0/90)99999999]s"))
    script = """
from bondline.comparisons import load_results
from bondline.joints import InputError, example_case, load_case
for name in "rows.csv wide.csv huge.csv bomb.xlsx case.toml".split():
    try:
        load_case(name) if name == "case.toml" else load_results(name, example_case("boron-lap"))
    except InputError as error:
        print("limit" in str(error))
"""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    result = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, preexec_fn=cap, capture_output=True, text=True
    )
    assert result.stdout.split() == ["True"] * 5, result.stderr
