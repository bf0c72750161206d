"""Tables and testing machines' records, read as they were saved."""

import numpy as np
import openpyxl
import pytest
from joints_for_tests import joint

from bondline import CurveLaw, InputError, Isotropic, load_case, load_results
from bondline.joints import case_from_dict, case_to_dict

# Made-up records. Every file below is written from them, and must give them back.
X = [-6.25, -6.1, -4, 0, 4, 6.1, 6.25]
SHEAR = [-0.5, -17.7, -6.5, -3.1, -6.5, -17.7, -0.5]
STRAIN = [0, 0.02, 0.04, 0.08, 0.4]
STRESS = [0, 14.8, 24.5, 30.25, 35.5]
FILM = Isotropic(G=800, nu=0.35)


def law_from(tmp_path, text, test="shear", **keys):
    (tmp_path / "curve.csv").write_text(text)
    tables = case_to_dict(joint())
    tables["adhesive"]["law"] = {"type": "curve", "test": test, "file": str(tmp_path / "curve.csv"), **keys}
    return case_from_dict(tables).adhesive.law


def lines(row, *columns):
    return "".join(row.format(*each) + "\n" for each in zip(*columns, strict=True))


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("specimen,batch,status", ["A1,B7,ok"] * 7),
        ("job", ["max-load.odb"] * 7),
        ("job", ["total"] * 7),
        ("label", ["edge", "peak", "inner", "min", "inner", "peak", "edge"]),
        ("ODB Name,Step,Frame,Part", ["a.odb,Step-1,Increment 1: Step Time = 1.0,LAP-1"] * 7),
    ],
)
def test_a_row_is_data_whatever_its_labels(heading, labels, tmp_path):
    (tmp_path / "a.csv").write_text(f"{heading},x,shear\n" + lines("{},{},{}", labels, X, SHEAR))
    assert load_results(tmp_path / "a.csv", joint()).stresses["shear"].values.tolist() == SHEAR


def test_a_closing_summary_is_passed_over_and_listed(tmp_path):
    summary = "Minimum,-6.25,-17.7\nMaximum,6.25,-0.5\n"
    (tmp_path / "a.csv").write_text("node,x,shear\n" + lines("{},{},{}", range(7), X, SHEAR) + summary)
    results = load_results(tmp_path / "a.csv", joint())
    assert results.stresses["shear"].values.tolist() == SHEAR
    assert "at line 9, 10 were passed over" in " ".join(results.notes)


@pytest.mark.parametrize(
    ("heading", "labels"),
    [("point", ["origin", "linear", "yield", "knee", "max"]), ("specimen,batch,machine", ["S1,B7,M2"] * 5)],
)
def test_a_curves_labelled_rows_are_all_read(heading, labels, tmp_path):
    law = law_from(tmp_path, f"{heading},strain,stress\n" + lines("{},{},{}", labels, STRAIN, STRESS))
    assert (list(law.strain), list(law.stress)) == (STRAIN, STRESS)


def test_numbers_that_are_left_out_of_a_curve_are_warned_of(tmp_path, caplog):
    law_from(
        tmp_path, "point,strain,stress\n" + lines("{},{},{}", range(5), STRAIN, STRESS) + "mean,0.1,21\n"
    )
    assert "line 7 are not in the curve" in caplog.text


def test_a_row_of_units_outranks_a_remark_in_a_heading(tmp_path):
    heading = "Time,Shear strain (Strain 1),Shear stress\n(s),(%),(MPa)\n"
    law = law_from(tmp_path, heading + lines("{},{},{}", range(5), 100 * np.array(STRAIN), STRESS))
    assert law.strain == pytest.approx(STRAIN)


@pytest.mark.parametrize(("test", "gauge", "area"), [("shear", 0.5, 25 * 5), ("tension", 5, 25 * 0.5)])
def test_force_and_displacement_are_scaled_by_the_specimen(test, gauge, area, tmp_path):
    stress = np.array(STRESS) * (1 if test == "shear" else 2.7)
    rows = lines("{},{}", 1000 * gauge * np.array(STRAIN), area * stress / 1000)
    specimen = {"width": 25, "length": 5, "thickness": "500 um"}
    for heading, keys in (
        ("Extension (um),Load (kN)", {}),
        ("a (um),b (kN)", {"columns": {"displacement": "a", "force": 2}}),
    ):
        law = law_from(tmp_path, f"{heading}\n{rows}", test, specimen=specimen, **keys)
        assert law.strain == pytest.approx(STRAIN)
        assert law.stress == pytest.approx(stress)
    with pytest.raises(InputError, match="add specimen"):
        law_from(tmp_path, f"Extension (um),Load (kN)\n{rows}", test)


def test_several_specimens_are_never_joined(tmp_path):
    weaker = 0.9 * np.array([STRAIN, STRESS])
    stacked = "strain,stress\n" + lines("{},{}", STRAIN, STRESS) + lines("{},{}", *weaker)
    with pytest.raises(InputError, match=r"2 curves.*run = 1 to 2"):
        law_from(tmp_path, stacked)
    assert law_from(tmp_path, stacked, run=2).stress == pytest.approx(weaker[1])
    beside = "strain,stress,strain,stress\n" + lines("{},{},{},{}", STRAIN, STRESS, *weaker)
    with pytest.raises(InputError, match="columns = "):
        law_from(tmp_path, beside)
    assert law_from(tmp_path, beside, columns={"strain": 3, "stress": 4}).strain == pytest.approx(weaker[0])


@pytest.mark.parametrize("toe", ["preload", "slack"])
def test_a_toe_is_corrected_and_said_to_be(toe):
    strain = np.linspace(0, 0.12, 81)
    stress = np.minimum(800 * strain, 30 + 10 * strain)
    if toe == "preload":
        law = CurveLaw("shear", strain[2:] - strain[2], stress[2:])
    else:
        law = CurveLaw("shear", [0, 0.004, *(strain[2:] + 0.005)], [0, 0.5, *stress[2:]])
    assert np.interp(strain, *law.in_shear(FILM)) == pytest.approx(stress, abs=1e-6)
    assert [toe in note and "toe is corrected" in note for note in law.doubts(FILM)] == [True]
    assert CurveLaw("shear", strain, stress).doubts(FILM) == ()


def test_a_neo_hookean_tensile_test_gives_a_straight_line_in_shear():
    stretch = np.linspace(1, 3, 41)
    law = CurveLaw("tension", stretch - 1, 0.8 * (stretch - stretch**-2))
    rubber = Isotropic(G=0.8, nu=0.4999)
    gamma, tau = law.in_shear(rubber)
    # The record is of a solid that keeps its volume; this one changes it by up to 2e-4.
    assert tau == pytest.approx(0.8 * gamma, rel=1e-3)
    assert gamma[-1] == pytest.approx(np.sqrt(9 + 2 / 3 - 3), rel=1e-3)
    assert "give a shear test" in law.doubts(rubber)[0]


@pytest.mark.parametrize(
    ("table", "key", "text", "value"),
    [
        ("load", "moment", "2 kNm/m", 2000),
        ("allowables", "G_Ic", "0.43 KJ/m2", 0.43),
        ("allowables", "adherend_stress", "0.05 mpsi", 344.738),  # at 6894.757 Pa to the psi
    ],
)
def test_units_as_engineers_type_them(table, key, text, value):
    tables = case_to_dict(joint()) | {"allowables": {"G_Ic": 1, "G_IIc": 1}}
    tables[table][key] = text
    assert getattr(getattr(case_from_dict(tables), table), key) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("edit", "advice"),
    [
        (("units =", 'library = "lib\\tape.toml"\nunits ='), "holds a tab: .*single quotes"),
        (("units =", 'library = "lib\\materials.toml"\nunits ='), "single quotes"),
        (("units =", 'library = "a\\u0000b"\nunits ='), "control character"),
    ],
)
def test_a_path_that_toml_has_changed_is_explained(edit, advice, case_file):
    with pytest.raises(InputError, match=advice):
        load_case(case_file("boron-lap", edit))


def test_an_overlap_that_swallows_its_arms_is_bad_input(run, case_file):
    result = run("solve", case_file("pinned-coupon", ("overlap = 12.5", "overlap = 1e20")))
    assert result.status == 2
    assert "joint.overlap = 1e+20" in result.err


def test_a_labelled_row_with_a_damaged_cell_is_refused_and_not_passed_over(tmp_path):
    rows = lines("A1,B7,ok,{},{}", ["n/a", *X[1:]], SHEAR)
    (tmp_path / "a.csv").write_text("specimen,batch,status,x,shear\n" + rows)
    with pytest.raises(InputError, match="line 2, x = 'n/a'"):
        load_results(tmp_path / "a.csv", joint())


def test_load_cases_that_alternate_row_by_row_are_not_averaged(tmp_path):
    rows = "".join(
        f"limit,{x},{shear}\nultimate,{x},{1.02 * shear}\n" for x, shear in zip(X, SHEAR, strict=True)
    )
    (tmp_path / "a.csv").write_text("case,x,shear\n" + rows)
    with pytest.raises(InputError, match="2 runs"):
        load_results(tmp_path / "a.csv", joint())


def test_one_spike_does_not_end_a_record():
    strain = np.linspace(0, 0.4, 201)
    stress = 30 * np.tanh(800 * strain / 30)
    stress[60] = 45
    law = CurveLaw("shear", strain, stress)
    assert law.last_strain(FILM) == pytest.approx(0.4)
    assert "point 61" in " ".join(law.doubts(FILM))


def test_a_heading_that_contradicts_the_test_is_pointed_out(tmp_path, caplog):
    law_from(tmp_path, "Tensile strain,Tensile stress\n" + lines("{},{}", STRAIN, STRESS))
    assert 'read as test = "shear"' in caplog.text


SPECIMEN = {"width": 25, "length": 4, "thickness": 0.5}
FORCE = 100 * np.array(STRESS)
SLIP = 0.5 * np.array(STRAIN)


@pytest.mark.parametrize("crosshead", ["Crosshead", "Extension"])
def test_an_extensometer_is_preferred_and_named(crosshead, tmp_path):
    text = f"Load (N),{crosshead} (mm),Extensometer (mm)\n" + lines("{},{},{}", FORCE, 3 * SLIP, SLIP)
    law = law_from(tmp_path, text, specimen=SPECIMEN)
    assert law.strain == pytest.approx(STRAIN)
    assert f"read from 'Extensometer (mm)', and not from '{crosshead} (mm)'" in law.doubts(FILM)[0]


def test_only_a_bare_strain_may_be_taken_for_per_cent(tmp_path):
    law = law_from(tmp_path, "strain,stress\n" + lines("{},{}", 100 * np.array(STRAIN), STRESS))
    assert law.last_strain(FILM) == pytest.approx(STRAIN[-1])
    with pytest.raises(InputError, match=r"'Crosshead \(mm\)'.*bond's own slip"):
        law_from(tmp_path, "Load (N),Crosshead (mm)\n" + lines("{},{}", FORCE, 60 * SLIP), specimen=SPECIMEN)
    with pytest.raises(InputError, match=r"'strain \(%\)'.*check its unit"):
        law_from(tmp_path, "strain (%),stress\n" + lines("{},{}", 1e4 * np.array(STRAIN), STRESS))


def test_a_displacement_and_a_strain_that_disagree_leave_the_choice_to_the_user(tmp_path):
    heading = "Load (N),Extension (mm),Strain\n"
    agreeing = heading + lines("{},{},{}", FORCE, SLIP, STRAIN)
    assert law_from(tmp_path, agreeing, specimen=SPECIMEN).strain == pytest.approx(STRAIN)
    with pytest.raises(InputError, match=r"columns = \{ strain = 3 \} or \{ displacement = 2 \}"):
        law_from(tmp_path, heading + lines("{},{},{}", FORCE, 3 * SLIP, STRAIN), specimen=SPECIMEN)


@pytest.mark.parametrize(
    ("heading", "columns", "keys"),
    [
        ("Ch 1 Displacement,Ch 1 Force\nmm,N", (SLIP, FORCE), {"specimen": SPECIMEN}),
        ("Standard travel,Standard force\nmm,N/mm²", (SLIP, STRESS), {"specimen": SPECIMEN}),
        ("Strain,Standard force\nmm/mm,MPa", (STRAIN, STRESS), {}),
        ("Elongation (%),Load (N)", (100 * np.array(STRAIN), FORCE), {"specimen": SPECIMEN}),
    ],
)
def test_a_machine_s_column_is_known_by_its_unit(heading, columns, keys, tmp_path):
    law = law_from(tmp_path, f"{heading}\n" + lines("{},{}", *columns), **keys)
    assert [*law.strain, *law.stress] == pytest.approx(STRAIN + STRESS)


@pytest.mark.parametrize("columns", [{"strain": 5, "stress": 4}, {"stress": 4}])
def test_a_specimen_beside_a_shorter_one_keeps_its_own_strains(columns, tmp_path):
    shorter = ["0,0", "10,0.01", "20,0.03", ",", ","]
    text = "stress,strain,,stress,strain\n" + lines("{},,{},{}", shorter, STRESS, STRAIN)
    law = law_from(tmp_path, text, columns=columns)
    assert (list(law.strain), list(law.stress)) == (STRAIN, STRESS)


def workbook(path, rows, first_format="General"):
    book = openpyxl.Workbook()
    for cells in rows:
        book.active.append(cells)
    for cell in book.active["A"]:
        cell.number_format = first_format
    book.save(path)
    return str(path)


@pytest.mark.parametrize("heading", ["strain (%)", "strain"])
def test_cells_that_show_per_cent_are_divided_once(heading, tmp_path):
    for number_format, scale in (("0.0%", 1), ('0.0"%"', 100)):
        rows = [[heading, "stress"], *zip(scale * np.array(STRAIN), STRESS, strict=True)]
        file = workbook(tmp_path / "curve.xlsx", rows, number_format)
        assert law_from(tmp_path, "", file=file).strain == pytest.approx(STRAIN)
    text = f"{heading},stress\n" + lines("{:.1%},{}", STRAIN, STRESS)
    assert law_from(tmp_path, text).strain == pytest.approx(STRAIN)


@pytest.mark.parametrize("last", [[0.5, "=B6+1"], ["=A6+1", "=B6+1"], ["#REF!", "#REF!"]])
def test_a_workbook_s_row_with_no_values_is_refused_and_not_left_out(last, tmp_path):
    file = workbook(tmp_path / "a.xlsx", [["strain", "stress"], *zip(STRAIN, STRESS, strict=True), last])
    with pytest.raises(InputError, match=r"line 7.*cell [AB]7"):
        law_from(tmp_path, "", file=file)
    file = workbook(tmp_path / "b.xlsx", [["x", "shear"], *zip(X, SHEAR, strict=True), last])
    with pytest.raises(InputError, match=r"line 9.*cell [AB]9"):
        load_results(file, joint())


def test_a_last_column_may_be_named_and_empty(tmp_path):
    law = law_from(tmp_path, "strain,stress,remarks\n" + lines("{},{},", STRAIN, STRESS))
    assert law.stress == pytest.approx(STRESS)
