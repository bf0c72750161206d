import codecs
import contextlib
import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import ROOT

from bondline.joints import (
    Adherend,
    InputError,
    Isotropic,
    Orthotropic,
    builtin_material,
    case_from_dict,
    case_to_dict,
    example_case,
    example_names,
    load_case,
    material_sources,
)
from bondline.joints.inputs.case_files.example_cases import example_text

ALUMINIUM = "{ E = 70000, nu = 0.33 }"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("overlap =", "overlpa =", ["joint.overlpa", "did you mean 'overlap'"]),
        ("[adhesive]", "[adhesiv]", ["adhesiv", "did you mean 'adhesive'"]),
        ("overlap = 12.5", "", ["joint.overlap", "missing"]),
        ('supports = "pinned"', "", ["joint.supports", "balanced"]),
        ('units = "mm-N"', "", ["units", "mm-N"]),
        ('"mm-N"', '"SI"', ["units = 'SI'", "in-lbf"]),
        ('"single-lap"', '"single-lab"', ["joint.type", "did you mean 'single-lap'"]),
        ('"single-lap"', '"stiffened-plate"', ["joint.supports", "remove"]),
        ("thickness = 0.2", "thickness = -0.2", ["adhesive.thickness = -0.2", "positive"]),
        ("thickness = 1.6", "thickness = 0", ["upper.thickness = 0", "positive"]),
        ("12.5", "nan", ["joint.overlap = nan", "finite"]),
        ("62.5", "inf", ["joint.free_length = inf", "finite"]),
        ("62.5", "1e300", ["joint.free_length", "between"]),
        ("62.5", "true", ["joint.free_length", "number"]),
        ("nu = 0.35", "nu = 0.5", ["adhesive.material.nu = 0.5", "positive definite"]),
        ("nu = 0.35", "G = 600", ["adhesive.material.G = 600", "positive definite"]),
        ("nu = 0.35", "nu = 0.35, G = 900", ["adhesive.material.G = 900", "740.741"]),
        (", nu = 0.35", "", ["adhesive.material", "two of"]),
        (
            ALUMINIUM,
            "{ E1 = 1e4, E2 = 1e5, G12 = 4e3, nu12 = 0.4, nu23 = 0.3 }",
            ["upper.material", "definite"],
        ),
        (ALUMINIUM, "{ E1 = 1e5, E2 = 1e4, nu12 = 0.3 }", ["upper.material.G12", "missing"]),
        (ALUMINIUM, "{ E = 1e5, E2 = 1e4 }", ["upper.material.E", "not both"]),
        (ALUMINIUM, '"alumnium"', ["upper.material", "did you mean 'aluminium'"]),
        ("tension = 80.0", "tension = 0", ["load", "no load"]),
        ("tension = 80.0", "", ["load", "no load"]),
        ("tension = 80.0", "moment = 1", ["load.moment", "balanced"]),
        ("format = 1", "format = 99\nnew_key = 1", ["format = 99", "upgrade"]),
        ("thickness = 1.6", "thickness = 1,6", ["line 12", "decimal comma"]),
        ("thickness = 1.6", 'thickness = "1,6 mm"', ["upper.thickness", "decimal comma"]),
        ("thickness = 1.6", "thickness = 1.6 mm", ["line 12", "quotes"]),
        ("thickness = 1.6", 'thickness = "1.6 MPa"', ["upper.thickness", "wrong dimension"]),
        ("thickness = 1.6", 'thickness = "1.6 blorps"', ["upper.thickness", "not known"]),
        ("thickness = 1.6", 'thickness = "9 m**9**9**9"', ["upper.thickness", "not known"]),
        ("thickness = 1.6", "thickness = 1.6\nThickness = 2", ["upper.Thickness", "twice"]),
        (
            "thickness = 1.6",
            'thickness = 1.6\nply_thickness = 1\nlayup = "[0]s"',
            ["upper.thickness", "add up to 2"],
        ),
        ("thickness = 1.6", 'thickness = 1.6\nlayup = "[theta]"', ["upper.layup", "ply_angle"]),
    ],
)
def test_bad_input_exits_2_with_the_key_and_the_fix(run, case_file, old, new, words):
    result = run("solve", case_file("pinned-coupon", (old, new)), "--model", "delale", "--json")
    assert (result.status, result.out) == (2, "")
    assert [word for word in words if word not in result.err] == []


@pytest.mark.parametrize(
    "content", [None, b"", b"\x00\x01\x02\x03binary", b"a = " + b"[" * 5000, b"#\n" * 200_000]
)
def test_what_is_no_case_file_exits_2(run, tmp_path, content):
    if content is not None:
        (tmp_path / "case.toml").write_bytes(content)
    assert run("solve", "case.toml").status == 2


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("70000", '"70 GPa"'),
        ("70000", '"70GPa"'),
        ("70000", '"70 gpa"'),
        ("70000", '"70000 N/mm2"'),
        ("70000", '"7e4 N/mm²"'),
        ("70000", '"70000 N/mm^2"'),
        ("70000", '"7.0D+10 Pa"'),
        ("= 0.2", '= "200 µm"'),
        ("= 0.2", '= "200 μm"'),
        ("= 0.2", '= "200um"'),
        ("80.0", '"80 kN/m"'),
        ('"single-lap"', '"Single Lap"'),
        ('"single-lap"', "“single_lap”"),
        ('"pinned"', "‘ PINNED ’"),
        ('"mm-N"', '"MM-n"'),
        ("[joint]", "[ Joint ]"),
        ("free_length =", "Free-Length\u00a0="),
        ("nu = 0.33", "NU = 0.33"),
        ("format = 1", ""),
    ],
)
def test_other_spellings_give_the_same_case(case_file, old, new):
    assert load_case(case_file("pinned-coupon", (old, new))) == example_case("pinned-coupon")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1.0e7", '"10 Msi"'),
        ("4.45e5", '"445 ksi"'),
        ("0.004", '"4 mil"'),
        ("0.004", '"0.1016 mm"'),
        ("0.004", "'0.004\"'"),
        ("tension = 1.0", 'tension = "1 lb/in"'),
        ("tension = 1.0", 'tension = "1 lbs/in."'),
        ("{ E = 1.0e7, nu = 0.3 }", '"Aluminum"'),
        ("{ E = 4.45e5, G = 1.65e5 }", '"epoxy"'),
    ],
)
def test_american_units_and_built_in_materials(case_file, old, new):
    assert load_case(case_file("boron-lap", (old, new))) == example_case("boron-lap")


def test_the_unicode_minus_and_a_moment_with_its_unit(case_file):
    case = load_case(case_file("stiffened-bending", ("moment = 1.0", 'tension = −2\nmoment = "−3 in-lb/in"')))
    assert (case.load.tension, case.load.moment) == (-2, -3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_line_ends_and_paths(tmp_path, encoding):
    text = example_text("pinned-coupon").replace("Aluminium", "Prüfung “A”").replace("= 0.2", '= "200 µm"')
    path = tmp_path / "Fügung 試験.toml"
    path.write_bytes(codecs.encode(text.replace("\n", " \r\n"), encoding))
    clean = example_case("pinned-coupon")
    assert load_case(path) == dataclasses.replace(
        clean, title=clean.title.replace("Aluminium", "Prüfung “A”")
    )


@pytest.mark.parametrize(("old", "new"), [("70000", "70"), ("70000", "7e10"), ("= 0.2", "= 200")])
def test_a_value_a_thousand_times_off_is_warned_of(run, case_file, old, new):
    result = run("solve", case_file("pinned-coupon", (old, new)), "--model", "volkersen", "--json")
    assert "unusually" in result.json["warnings"][0]


def test_a_slip_in_a_strength_is_named_when_the_solve_fails(run, case_file):
    result = run("solve", case_file("ductile-lap", ("30.0", "0.03")), "--model", "delale")
    assert result.status == 1
    assert "yield_stress = 0.03 is read as" in result.err


@pytest.mark.parametrize("name", example_names())
def test_examples_are_plausible_and_survive_a_round_trip(name):
    case = example_case(name)
    assert case.warnings == ()
    assert case_from_dict(case_to_dict(case)) == case == pickle.loads(pickle.dumps(case))


def test_a_case_is_frozen_and_replacing_a_field_validates_it():
    case = example_case("boron-lap")
    with pytest.raises(dataclasses.FrozenInstanceError):
        case.adhesive.thickness = 1
    with pytest.raises(InputError, match="thickness"):
        dataclasses.replace(case.adhesive, thickness=-1)
    assert dataclasses.replace(case.adhesive.material, E=1e5).nu == case.adhesive.material.nu


anything = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
    max_leaves=4,
)


@given(st.sampled_from(example_names()), st.data())
def test_any_value_anywhere_is_read_or_refused_cleanly(name, data):
    tables = case_to_dict(example_case(name))
    table = tables
    while True:
        key = data.draw(st.sampled_from(sorted(table)))
        if not isinstance(table[key], dict) or data.draw(st.integers(0, 4)) == 0:
            break
        table = table[key]
    table[key] = data.draw(anything)
    with contextlib.suppress(InputError):
        case = case_from_dict(tables)
        assert case_from_dict(case_to_dict(case)) == case


def test_materials_match_their_papers_si_values():
    """Delale's report prints both; its conversions are rounded to four digits."""
    assert builtin_material("boron-epoxy", "m-N").E1 == pytest.approx(2.234e11, rel=3e-4)
    assert pytest.approx(1138, rel=5e-4) == builtin_material("epoxy", "mm-N").G
    assert all(material_sources().values())


@given(st.floats(-180, 180))
def test_ply_rotation_is_the_rotation_of_a_fourth_order_tensor(angle):
    material = Orthotropic(E1=140, E2=10, E3=8, G12=5, G13=4, G23=3, nu12=0.3, nu13=0.25, nu23=0.4)
    voigt = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
    c = np.cos(np.radians(angle))
    s = np.sin(np.radians(angle))
    R = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
    expected = np.einsum(
        "ia,jb,kc,ld,abcd->ijkl", R, R, R, R, material.stiffness()[voigt[:, :, None, None], voigt]
    )
    turned = Adherend(1, material, [angle]).plies[0].stiffness
    assert turned[voigt[:, :, None, None], voigt] == pytest.approx(expected, abs=1e-10)


def test_plate_constants_of_a_cross_ply_and_of_a_metal():
    """By classical lamination theory, with Q = E/(1 - nu12 nu21)."""
    ply = Orthotropic(E1=140, E2=10, G12=5, G23=3, nu12=0.3, nu23=0.4)
    along, across = np.array([140, 10]) / (1 - 0.09 * 10 / 140)
    plate = Adherend(2, ply, "[0/90]s").plate()
    expected = (along + across, 0, (7 * along + across) / 12, 5 / 6 * 8, 10)
    assert dataclasses.astuple(plate) == pytest.approx(expected)
    assert Adherend(2, ply, "[0/90]").plate().coupling == pytest.approx((across - along) / 2)
    metal = Adherend(2, Isotropic(E=91, nu=0.3))
    assert (metal.plate().extension, metal.plate(textbook=True).extension) == pytest.approx((200, 182))


@pytest.mark.parametrize("path", sorted((ROOT / "tests/data" / "format-1").glob("*.toml")))
def test_stored_case_files_of_format_1_still_open(path):
    assert load_case(path) == example_case(path.stem)


@pytest.mark.parametrize("place", ["[joint]\n", "[load]\n", "format = 1\n"])
def test_a_total_force_with_a_width(case_file, place):
    with_width = (place, place + 'width = "2.5 cm"\n')
    assert load_case(case_file("pinned-coupon", with_width, ("80.0", '"2 kN"'))) == example_case(
        "pinned-coupon"
    )
    with pytest.raises(InputError, match="total or per width"):
        load_case(case_file("pinned-coupon", with_width))
    with pytest.raises(InputError, match="add the joint's width"):
        load_case(case_file("pinned-coupon", ("80.0", '"2 kN"')))


def test_an_epoxy_with_a_rubbers_modulus_is_asked_about(case_file):
    (warning,) = load_case(case_file("pinned-coupon", ("E = 2000", "E = 2"))).warnings
    assert "Was 2 GPa meant?" in warning
    assert not load_case(case_file("pinned-coupon", ("E = 2000, nu = 0.35", "E = 2, nu = 0.49"))).warnings


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("E = 2000, nu = 0.35", "E = 2400, G = 760"), "nu = 0.58.*Keep G and give nu.*or keep E"),
        (("tension = 80.0", 'tension = ["5 kN", "10 kN"]'), "one load.*sweep"),
    ],
)
def test_common_slips_get_their_own_advice(case_file, edit, words):
    with pytest.raises(InputError, match=words):
        load_case(case_file("pinned-coupon", edit))


@pytest.mark.parametrize("encoding", ["shift_jis", "gbk", "big5"])
def test_in_a_two_byte_code_page_only_the_title_is_garbled(case_file, encoding):
    path = case_file("pinned-coupon")
    case = example_case("pinned-coupon")
    path.write_bytes(path.read_text().replace(case.title, "青式表功接着表").encode(encoding, "replace"))
    assert dataclasses.replace(load_case(path), title=case.title) == case
