"""``import bondline``, and results as data."""

import inspect
import pickle

import numpy as np
import pandas
import pytest
from joints_for_tests import joint

import bondline


def round_trip(result):
    return pickle.loads(pickle.dumps(result))


def test_a_case_may_be_a_path_or_an_examples_name(case_file):
    sources = (
        bondline.example_case("boron-lap"),
        "boron-lap",
        case_file("boron-lap"),
        str(case_file("boron-lap")),
    )
    assert len({bondline.solve(each, "delale").peak_shear for each in sources}) == 1
    with pytest.raises(bondline.InputError, match="did you mean 'boron-lap'"):
        bondline.solve("boron-lab")
    with pytest.raises(bondline.InputError, match="No such file"):
        bondline.solve("boron-lap.toml")


def test_options_are_one_object_or_keywords():
    textbook = bondline.Options(textbook=True)
    peaks = [
        bondline.solve("pinned-coupon", "volkersen", **each).peak_shear
        for each in ({"options": textbook}, {"textbook": True}, {"options": textbook, "textbook": False})
    ]
    # Volkersen's peak between equal adherends is (P/l) z coth z, with z = (l/2) sqrt(2 G/(h E t)).
    case = bondline.example_case("pinned-coupon")
    sheet = case.upper.material
    spring = case.adhesive.shear_modulus / case.adhesive.thickness
    moduli = np.array([sheet.E, sheet.E, sheet.E / (1 - sheet.nu**2)])
    z = case.half_overlap * np.sqrt(2 * spring / (moduli * case.upper.thickness))
    assert peaks == pytest.approx(-case.load.tension / case.joint.overlap * z / np.tanh(z))
    assert inspect.signature(bondline.compare).parameters["tol"].default == 1e-3
    with pytest.raises(TypeError, match="did you mean 'tol'"):
        bondline.solve("boron-lap", tols=0.1)


@pytest.mark.parametrize("name", [each for each in bondline.example_names() if each != "yielding-coupon"])
@pytest.mark.slow
def test_every_comparison_pickles_and_is_short(name):
    comparison = bondline.compare(name, tol=0.1)
    copy = round_trip(comparison)
    assert copy.to_dict() == comparison.to_dict()
    for one, other in zip(copy.solutions, comparison.solutions, strict=True):
        # A copied array may lie otherwise in memory, and so be summed in another order.
        assert one.to_pandas().to_numpy() == pytest.approx(other.to_pandas().to_numpy(), rel=1e-12, abs=1e-9)
        if one.section_stress and one.case.joint.is_flat:
            plies = [each.ply_stresses("upper", 0).ply_axes for each in (one, other)]
            assert plies[0] == pytest.approx(plies[1], rel=1e-12, abs=1e-9)
    lines = repr(comparison).splitlines()
    assert len(lines) == len(comparison)
    assert max(map(len, lines)) < 140
    assert len(repr(comparison.reference)) < 120


@pytest.mark.parametrize(
    "make",
    [
        lambda: bondline.solve("stiffened-tension", element="qm6", tol=0.2),
        lambda: bondline.solve("stiffened-tension", element="tri6", tol=0.2),
        lambda: bondline.strength("ductile-lap", tol=0.05),
        lambda: bondline.strength("ductile-lap", "delale"),
        lambda: bondline.strength("shear-panel-lap", "kim-lee"),
        lambda: bondline.strength("double-lap", "hart-smith"),
        lambda: bondline.explain("pinned-coupon", tol=0.05),
    ],
)
def test_every_other_result_pickles_and_tabulates(make):
    result = make()
    assert round_trip(result).to_dict() == result.to_dict()
    assert len(repr(result)) < 200
    assert len(result.to_pandas()) > 1


def test_the_solution_of_a_users_closure_pickles_too():
    solution = bondline.solve(joint(), lambda case, x: (-np.cosh(x), np.cos(3 * x)))
    x = np.linspace(-6.25, 6.25, 77)
    assert round_trip(solution).shear(x) == pytest.approx(-np.cosh(x), rel=1e-9)
    assert round_trip(solution).peel(x) == pytest.approx(np.cos(3 * x), abs=1e-9)


def test_a_comparison_maps_names_to_scores():
    comparison = bondline.compare("stiffened-tension", ["volkersen", "delale"], tol=0.05)
    assert list(comparison) == ["fem", "delale", "volkersen"]
    assert "delale" in comparison
    assert "hart-smith" not in comparison
    assert comparison["fem"].solution is comparison.reference
    assert comparison["fem"].worst == 0
    assert list(comparison.to_pandas()["model"]) == ["delale", "volkersen"]


def test_against_takes_arrays_and_frames():
    case, x = joint(), 6.25 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 201))
    frame = bondline.solve(case, tol=0.05).to_pandas(x)
    shear, peel = frame["shear"].to_numpy(), frame["peel"].to_numpy()
    in_metres = pandas.DataFrame({"x (m)": x / 1000, "S12": shear, "S22": peel}).set_index("x (m)")
    for table in (
        frame,
        in_metres,
        (x, shear, peel),
        frame.to_numpy(),
        {"x": x, "shear": shear, "peel": peel},
    ):
        assert bondline.compare(case, "delale", against=table, tol=0.05)["table"].worst < 1e-9
    with pytest.raises(bondline.InputError, match="arrays of one length"):
        bondline.compare(case, against=(x, shear[1:]))


def test_a_table_under_the_wrong_load_is_not_sent_to_other_columns():
    solution, x = bondline.solve("boron-lap", "delale"), np.linspace(-0.5, 0.5, 101)
    against = x, 25 * solution.shear(x), 25 * solution.peel(x)
    warnings = " ".join(bondline.compare("boron-lap", "delale", against=against, tol=0.05).warnings)
    assert "of the load" in warnings
    assert "--columns" not in warnings
