"""A ply's strengths, the averaging length and the modes that are left out, as users write them."""

import math
import pickle
from dataclasses import replace

import pytest

from bondline import Allowables, InputError, Isotropic, builtin_material
from bondline.joints import case_from_dict, case_to_dict
from bondline.joints.inputs.case_files.tables import numeric_keys
from bondline.joints.materials.strengths import STRENGTH_KEYS

MODES = ("delamination", "matrix cracking", "fibre failure")
IM7 = {"base": "IM7/8552"}
TAPE = {"E1": 140e3, "E2": 10e3, "G12": 5e3, "nu12": 0.3, "nu23": 0.45}
# By the definitions of the pound-force and the inch.
MPA_PER_KSI = 4.4482216152605 / 25.4**2 * 1e3


def lap(material=IM7, allowables=None, **more):
    part = {"layup": "[0/90]s", "ply_thickness": 0.25, "material": material}
    tables = {
        "units": "mm-N",
        "joint": {"type": "single-lap", "overlap": 20, "free_length": 30, "supports": "balanced"},
        "upper": part,
        "lower": part,
        "adhesive": {"thickness": 0.2, "material": {"E": 2000, "nu": 0.35}},
        "load": {"tension": 100},
    }
    return case_from_dict(tables | ({} if allowables is None else {"allowables": allowables}) | more)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("Yt", -62, "Yt = -62: a tensile strength is positive; give 62"),
        ("S13", "-92 MPa", "S13 = -92.*: a shear strength is positive; give 92"),
        ("Xc", 0, "Xc = 0: a strength is not zero; give its size"),
        ("Zt", math.nan, "Zt = nan: give a finite number"),
        ("Yt", "high", "Yt = 'high': give a number"),
        ("Yt", "5 mm", "Yt = '5 mm': .*give a stress"),
        ("F1t", 2000, "F1t = 2000: unknown key; did you mean 'Xt'"),
        ("S_L", 90, "S_L = 90: unknown key; did you mean 'S12'"),
        ("ILSS", 90, "ILSS = 90: unknown key; did you mean 'S13'"),
    ],
)
def test_a_bad_strength_is_named_with_its_fix(key, value, message):
    with pytest.raises(InputError, match=f"upper.material.{message}"):
        lap(IM7 | {key: value})


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("averaging_length", "1 in", " = 25.4: longer than the bond; give 20 or less"),
        ("averaging_length", 0, " = 0: give a positive number"),
        ("leave_out", ["adhesive shear"], " = 'adhesive shear': list any of \"delamination\""),
        ("leave_out", 5, " = 5: list any of"),
        ("Yt", 60, " = 60: unknown key; a ply has its strengths in its material"),
    ],
)
def test_a_bad_allowable_is_named_with_its_fix(key, value, message):
    with pytest.raises(InputError, match=f"allowables.{key}{message}"):
        lap(allowables={key: value})


def test_an_averaging_length_in_the_wrong_unit_is_warned_of():
    assert "1/1000 of a ply" in " ".join(lap(allowables={"averaging_length": 0.00025}).warnings)
    assert not lap(allowables={"averaging_length": "0.00025 m"}).warnings


@pytest.mark.parametrize(
    ("given", "checked"),
    [
        ("Fiber Failure", MODES[:2]),
        (["matrix_cracking", "matrix cracking"], MODES[::2]),
        ("delamination; fibre failure", MODES[1:2]),
        ("none", MODES),
        ([], MODES),
    ],
)
def test_modes_are_left_out_however_they_are_listed(given, checked):
    assert lap(allowables={"leave_out": given}).ply_checks.modes == checked


def test_a_compressive_strength_is_read_by_its_size_and_says_so():
    negative = lap(IM7 | {"Xc": "-1.2 GPa"})
    positive = lap(IM7 | {"Xc": 1200})
    assert negative.upper.material.strengths == positive.upper.material.strengths
    line = "upper.material.Xc = 1200 (given as -1200; a compressive strength is read by its size)"
    assert line in negative.assumed
    assert "upper.material.Xc" not in positive.assumed_values


def test_strengths_take_units_and_a_library_has_its_own(tmp_path):
    assert lap(IM7 | {"XT": "337 ksi"}).upper.material.Xt == pytest.approx(337 * MPA_PER_KSI)
    library = tmp_path / "plies.toml"
    library.write_text('units = "in-lbf"\n[materials.mine]\nbase = "IM7/8552"\nYt = 9000\nYc = -30000\n')
    strengths = lap("mine", library=str(library)).upper.material.strengths
    expected = {"Yt": 9 * MPA_PER_KSI, "Zt": 9 * MPA_PER_KSI, "Yc": 30 * MPA_PER_KSI, "Xt": 2326.2}
    assert {key: strengths[key] for key in expected} == pytest.approx(expected)


def test_what_is_assumed_follows_an_override_and_is_listed():
    case = lap(IM7 | {"Yt": 80})
    assert {
        "upper.material.Zt = 80 (equal to Yt)",
        "upper.material.S13 = 92.3 (equal to S12)",
        "upper.material.S23 = 80 (the lesser of Yt and S13)",
    } <= set(case.assumed)
    assert case.assumed_values["allowables.averaging_length"][0] == 0.25
    assert replace(case.upper.material, Yt=70).strengths["Zt"] == 70
    assert "upper.material.Zt" not in lap(IM7 | {"Zt": 50}).assumed_values


def test_nothing_is_assumed_of_a_fabric_or_a_mat():
    in_plane = {"Xt": 800, "Xc": 700, "Yt": 800, "Yc": 700, "S12": 90}
    for elastic in ({"base": "carbon-fabric"}, {"E": 9e3, "nu": 0.3}):
        case = lap(elastic | in_plane)
        assert case.upper.material.strengths == in_plane
        assert case.ply_checks.modes == MODES[1:]


def test_a_metal_has_no_plies_to_check_and_no_keys_for_them():
    metal = lap("aluminium")
    assert not metal.ply_checks.plies
    assert not [key for key in numeric_keys(metal) if key.endswith((*STRENGTH_KEYS, "averaging_length"))]
    assert "no effect without a laminate" in lap("aluminium", {"averaging_length": 1}).warnings[0]
    assert {"upper.material.Zt", "allowables.averaging_length"} <= set(numeric_keys(lap()))


def test_each_ply_of_a_list_has_its_own_strengths():
    plies = ["IM7/8552", IM7 | {"Yt": 30}, "aluminium", "IM7/8552"]
    own = {ply: each.Yt for (part, ply), each in lap(plies).ply_checks.plies.items() if part == "upper"}
    assert own == {0: 62.3, 1: 30, 3: 62.3}
    with pytest.raises(InputError, match=r"upper.material\[2\].Yt = -30"):
        lap(["IM7/8552", IM7 | {"Yt": -30}, "aluminium", "IM7/8552"])


@pytest.mark.parametrize("material", [IM7 | {"Yc": -200}, {"E": 9e3, "nu": 0.3, "Xt": 90, "Xc": 120}])
def test_a_case_is_written_and_pickled_whole(material):
    case = lap(material, {"averaging_length": 0.5, "leave_out": ["matrix cracking"]})
    for copied in (case_from_dict(case_to_dict(case)), pickle.loads(pickle.dumps(case))):
        assert copied == case
        assert copied.assumed == case.assumed
        assert copied.ply_checks.left_out == ("matrix cracking",)


def test_a_case_without_the_new_keys_is_written_without_them():
    """Its tables name its stored rows."""
    tables = case_to_dict(lap(TAPE, {"adhesive_shear": 30}))
    assert tables["upper"]["material"] == TAPE
    assert tables["allowables"] == {"adhesive_shear": 30}


def test_replace_keeps_an_isotropic_plys_other_strengths():
    mat = Isotropic(E=9e3, nu=0.3, Xt=90, Xc=120)
    assert replace(mat, Xt=80).strengths == {"Xt": 80, "Xc": 120}
    assert replace(mat, Xt=80) != mat


@pytest.mark.parametrize(
    "held", [builtin_material("aluminium", "mm-N"), lap(TAPE).upper.material, Allowables(adhesive_shear=30)]
)
def test_a_pickle_from_before_the_new_keys_opens(held):
    new = (*STRENGTH_KEYS, "averaging_length", "leave_out")
    earlier = object.__new__(type(held))
    vars(earlier).update({key: value for key, value in vars(held).items() if key not in new})
    opened = pickle.loads(pickle.dumps(earlier))
    assert opened == held
    assert replace(opened) == held
