"""``ply_stresses`` at an array of stations."""

import functools
import json
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import gap

from bondline import InputError, Options, example_case, solve
from bondline.analytic import renton_vinson
from bondline.comparisons.jobs.superposition import superposed
from bondline.fem import fem
from bondline.joints.results import ply_stresses

# Out of order, with a repeat, both ends and the plane of symmetry.
FRACTIONS = np.array([0.4, -1, 0, 1, -0.93, 0.4])


@functools.cache
def solved(name="glass-angle-ply-lap", model="renton-vinson"):
    case = example_case(name)
    options = Options(tol=0.05)
    if model == "superposed":
        return superposed(fem, [case], options)(case, options)
    return solve(case, model, options=options)


@pytest.mark.parametrize(
    ("name", "model"),
    [
        ("glass-angle-ply-lap", "renton-vinson"),
        ("glass-angle-ply-lap", "layerwise:3"),
        ("boron-lap", "fem"),
        ("stiffened-tension", "superposed"),
        ("stiffened-tension", "layerwise:3"),
        ("double-lap", "layerwise:3"),
    ],
)
def test_an_array_gives_what_its_stations_give_one_by_one(name, model, monkeypatch):
    monkeypatch.setattr(ply_stresses, "_POINTS_AT_ONCE", 15)
    solution = solved(name, model)
    x = FRACTIONS * solution.case.half_overlap
    for part in solution.case.adherends:
        together = solution.ply_stresses(part, x)
        apart = [solution.ply_stresses(part, each) for each in x]
        assert together.ply_axes.shape == (len(x), len(apart[0].depth), 6)
        assert together.x.tolist() == [each.x for each in apart]
        # To round-off.
        assert gap(together.ply_axes, np.array([each.ply_axes for each in apart])) < 1e-10
        assert gap(together.joint_axes, np.array([each.joint_axes for each in apart])) < 1e-10


@pytest.mark.parametrize(
    ("model", "words"), [("layerwise:3", "singular"), ("renton-vinson", "and 1 more are")]
)
def test_any_station_at_an_end_gives_one_warning(model, words):
    solution = solved(model=model)
    half = solution.case.half_overlap
    assert solution.ply_stresses("upper", [0, half / 2]).warnings == ()
    (warning,) = solution.ply_stresses("upper", [0, half, -half]).warnings
    assert words in warning


def test_tables_have_a_row_or_a_list_for_each_station():
    pandas = pytest.importorskip("pandas")
    together = solved().ply_stresses("lower", [0.1, -0.2], 2)
    apart = [solved().ply_stresses("lower", each, 2) for each in (0.1, -0.2)]
    assert together.to_pandas().equals(pandas.concat([each.to_pandas() for each in apart], ignore_index=True))
    values = json.loads(json.dumps(together.to_dict()))
    assert (values["x"], values["depth"]) == ([0.1, -0.2], apart[0].to_dict()["depth"])
    assert values["tau_12"] == [each.to_dict()["tau_12"] for each in apart]


def test_a_list_of_one_keeps_its_axis_and_a_number_has_none():
    assert solved().ply_stresses("upper", [0]).ply_axes.ndim == 3
    for x in (0, np.float32(0), np.array(0.0)):
        section = solved().ply_stresses("upper", x)
        assert (section.ply_axes.ndim, type(section.x)) == (2, float)


def test_a_user_s_section_stress_is_asked_for_one_number_at_a_time():
    def own(name, x, ply, depth):
        assert type(x) is float
        return np.full((len(ply), 6), x)

    def function(case, options):
        return replace(renton_vinson(case), section_stress=own)

    case = example_case("glass-angle-ply-lap")
    case = replace(case, joint=replace(case.joint, supports="balanced"), load=replace(case.load, tension=1.0))
    model = replace(renton_vinson, function=function, for_loads=lambda cases, _: [function(cases[0], _)])
    for each in (model, superposed(model, [case], Options())):
        assert each(case).ply_stresses("upper", [0.1, 0.2]).joint_axes[:, 0, 0] == pytest.approx([0.1, 0.2])


@pytest.mark.parametrize(
    ("x", "words"),
    [
        ([], "empty"),
        ([[0, 0.1]], r"shape = \(1, 2\)"),
        ([0, np.nan], "x = nan"),
        ([0, 9], "x = 9.0: outside the overlap"),
        (["left"], "not numbers"),
        ([[0], [0, 0.1]], "not numbers"),
    ],
)
def test_bad_stations_are_refused(x, words):
    with pytest.raises(InputError, match=words):
        solved().ply_stresses("upper", x)
