"""In-plane shear on every kind of joint, alone and with the other loads."""

import math
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, gap, integral, joint
from shaped_cases import SHAPES, TAPE, Draw

from bondline import (
    Adherend,
    Allowables,
    Crack,
    DoubleLap,
    DoubleStrap,
    ElasticPlasticLaw,
    GeneralJoint,
    InputError,
    Isotropic,
    Load,
    Model,
    NotCoveredError,
    Options,
    RunningLoads,
    Scarf,
    SingleStrap,
    SteppedLap,
    TensionTee,
    models,
    solve,
    strength,
)
from bondline.fem import fem
from bondline.fem.solvers.equations import Equations
from bondline.joints.inputs.case_files.finding import as_case
from bondline.joints.results.nominal_stress import nominal_stresses

LAP = joint(free_length=10, tension=80, in_plane_shear=60)
PATCH = joint(supports=None, free_length=10, tension=80, in_plane_shear=60)
GENERAL = replace(
    LAP, joint=GeneralJoint(12.5, 10), load=Load(lower_right=RunningLoads(80, in_plane_shear=60))
)
STEEL = Isotropic(E=210000, nu=0.3, expansion=12e-6)


def loaded(case, **load):
    return replace(case, load=Load(**load))


def general(**ends):
    return loaded(GENERAL, **ends)


@pytest.mark.parametrize("kind", ["patch", "double lap"])
def test_a_soft_adhesive_follows_the_shear_lag(kind):
    """The slip obeys s'' = (G/h)(1/S1 + 1/S2) s, where S = G t, and s' = N1/S1 - N2/S2 at each end."""
    flow = 60
    c = 30
    soft = Isotropic(E=50, nu=0.25)
    case = joint(2 * c, (1, ALUMINIUM), (3, ALUMINIUM), (0.1, soft), None, 10, in_plane_shear=flow)
    upper = ALUMINIUM.G * 1
    lower = ALUMINIUM.G * 3
    slopes = np.array([-flow / lower, -flow / lower])
    if kind == "double lap":
        case = replace(case, joint=DoubleLap(2 * c, 10))
        lower /= 2
        slopes = np.array([flow / 2 / upper, -flow / 2 / lower])
    spring = soft.G / 0.1
    rate = math.sqrt(spring * (1 / upper + 1 / lower))
    x = np.linspace(-c, c, 41)
    slip = (slopes[1] * np.cosh(rate * (x + c)) - slopes[0] * np.cosh(rate * (x - c))) / (
        rate * math.sinh(2 * rate * c)
    )
    # The adherends' own compliance through their thickness is 1% of the adhesive's.
    assert gap(solve(case).shear(x), spring * slip) < 0.01


def test_the_bond_carries_each_end_s_flow():
    case = general(
        upper_right=RunningLoads(in_plane_shear=15),
        lower_left=RunningLoads(20, in_plane_shear=-10),
        lower_right=RunningLoads(80, 1, 5, in_plane_shear=50),
    )
    found = solve(case)
    # The adhesive's own share of the flow is about a thousandth.
    assert integral(found.shear_across, 6.25) == pytest.approx(-60, rel=2e-3)
    assert found.upper.in_plane_shear(0.0) + found.lower.in_plane_shear(0.0) == pytest.approx(65, rel=5e-3)


KINDS = {
    "lap": replace(LAP, load=Load(80, 5, 1, 60)),
    "pinned": joint(supports="pinned", tension=80, in_plane_shear=60),
    "double strap": replace(LAP, joint=DoubleStrap(12.5, 10)),
    "off-axis patch": replace(PATCH, upper=Adherend(1, TAPE, [30])),
    "cooled": replace(
        LAP,
        upper=Adherend(1, STEEL),
        lower=Adherend(1, replace(ALUMINIUM, expansion=23e-6)),
        load=Load(in_plane_shear=60, temperature_change=-80),
    ),
    "tee": replace(LAP, joint=TensionTee(12.5, 10), load=Load(5, in_plane_shear=60)),
}
SLOW_KINDS = {
    "scarf": replace(LAP, joint=Scarf(12.5, 10, "balanced")),
    "steps": replace(LAP, joint=SteppedLap(12.5, 10, "balanced", 2)),
    "clamped strap": replace(LAP, joint=SingleStrap(12.5, 40, "clamped")),
}


@pytest.mark.parametrize(
    "name", [*KINDS, *(pytest.param(each, marks=pytest.mark.slow) for each in SLOW_KINDS)]
)
def test_the_loads_are_superposed(name):
    case = (KINDS | SLOW_KINDS)[name]
    both = solve(case)
    in_plane = solve(replace(case, load=replace(case.load, in_plane_shear=0)))
    flow = solve(loaded(case, in_plane_shear=60))
    x = case.stations(200)
    within = both.error_estimate + max(in_plane.error_estimate, flow.error_estimate)
    assert gap(both.shear(x), in_plane.shear(x)) < within
    assert gap(both.peel(x), in_plane.peel(x)) < within
    assert gap(both.shear_across(x), flow.shear(x)) < within
    resultant = np.hypot(in_plane.shear(x), flow.shear(x)).max()
    assert both.peak_resultant_shear == pytest.approx(resultant, rel=2 * within)
    assert both.upper.moment(1.0) == pytest.approx(in_plane.upper.moment(1.0), rel=within)
    assert both.details.get("edge_moment_upper", 0) == pytest.approx(
        in_plane.details.get("edge_moment_upper", 0), rel=within
    )
    assert list(flow.stresses) == ["shear"]


def test_ply_stresses_are_superposed_too():
    case = KINDS["off-axis patch"]
    both, *parts = (
        solve(each).ply_stresses("upper", 1.0).ply_axes
        for each in (case, loaded(case, tension=80), loaded(case, in_plane_shear=60))
    )
    # Each is within 1e-3.
    assert gap(both, sum(parts)) < 2e-3


def test_warping_couples_the_loads_only_by_off_axis_plies():
    assert solve(LAP, warping=True).peak_resultant_shear == pytest.approx(
        solve(LAP).peak_resultant_shear, rel=1e-6
    )
    apart = solve(KINDS["off-axis patch"])
    coupled = solve(KINDS["off-axis patch"], warping=True)
    assert abs(coupled.shear_across.peak / apart.shear_across.peak - 1) > 0.05
    assert any("--warping" in each for each in apart.warnings)


def test_a_general_joint_equals_the_half_model_of_a_patch():
    plate = RunningLoads(80, in_plane_shear=60)
    whole = solve(general(upper_left="free", lower_left=plate, lower_right=plate))
    half = solve(PATCH)
    x = PATCH.stations()
    for name, profile in half.stresses.items():
        assert gap(whole.stresses[name](x), profile(x)) < whole.error_estimate + half.error_estimate


def test_unit_loads_add_up_name_by_name_from_one_factorisation_of_each_problem(monkeypatch):
    factorised = []
    original = Equations.factorised

    def counted(equations, tangent):
        factorised.append((equations.space.order, equations.problem.continuum.components))
        return original(equations, tangent)

    case = KINDS["lap"]
    expected = solve(case)
    monkeypatch.setattr(Equations, "factorised", counted)
    units = fem.for_loads([loaded(case, **{key: 1}) for key in case.load.given], Options())
    assert len(factorised) == len(set(factorised))
    x = case.stations()
    for name, profile in expected.stresses.items():
        total = sum(
            size * each.stresses[name](x) for size, each in zip(case.load.given.values(), units, strict=True)
        )
        assert gap(total, profile(x)) < 2e-3


def test_the_adhesive_is_judged_on_the_resultant():
    found = strength(replace(LAP, allowables=Allowables(adhesive_shear=30)))
    x = LAP.stations(200)
    parts = (solve(loaded(LAP, **each)).shear(x) for each in ({"tension": 80}, {"in_plane_shear": 60}))
    assert found.load_factor == pytest.approx(30 / np.hypot(*parts).max(), rel=2e-3)
    assert found.strain.maximum == pytest.approx(30 / LAP.adhesive.shear_modulus, rel=2e-3)
    assert "resultant" in str(found.modes)


def test_the_linear_range_is_that_of_the_resultant():
    warnings = solve(loaded(LAP, tension=1, in_plane_shear=400)).warnings
    assert any("taken as linear up to" in each for each in warnings)


def test_the_adherends_are_judged_by_von_mises():
    stresses = nominal_stresses(solve(replace(LAP, joint=DoubleLap(12.5, 10))))
    assert stresses["lower"].total == pytest.approx(math.sqrt(80**2 + 3 * 60**2) / 1.6)
    assert stresses["upper"].total == pytest.approx(stresses["lower"].total / 2)


@pytest.mark.parametrize("case", [LAP, PATCH])
def test_a_slight_tension_never_lowers_an_adherend_s_stress(case):
    alone = nominal_stresses(solve(loaded(case, in_plane_shear=60)))
    with_tension = nominal_stresses(solve(loaded(case, tension=1e-6, in_plane_shear=60)))
    assert alone["lower"].total == pytest.approx(60 / 1.6 * (1 if case is LAP else math.sqrt(3)))
    assert all(with_tension[name].total > 0.999 * alone[name].total for name in case.adherends)


def test_an_adherend_that_only_shares_the_flow_is_searched_along_the_overlap():
    """Far from the ends, two equal plates carry half each."""
    plate = RunningLoads(in_plane_shear=60)
    case = general(upper_right=RunningLoads(), lower_left=plate, lower_right=plate)
    found = nominal_stresses(solve(replace(case, joint=GeneralJoint(60, 10))))
    assert found["upper"].total == pytest.approx(math.sqrt(3) * 30 / 1.6, rel=5e-3)


def test_what_cannot_take_two_shears_declines():
    for name, model in models().items():
        assert (model.declines(replace(LAP, width=10)) is None) == (name in ("fem", "fem-3d"))
    assert "two" in Model("mine", fem.function).declines(LAP)
    with pytest.raises(NotCoveredError, match="mode III"):
        solve(replace(GENERAL, crack=Crack(1)))
    with pytest.raises(InputError, match="takes tension"):
        loaded(as_case("cracked-lap-shear"), tension=1, in_plane_shear=1)


@pytest.mark.parametrize("model", ["fem", "fem-3d"])
def test_a_law_is_declined_with_the_way_on(model):
    ductile = replace(GENERAL, adhesive=as_case("ductile-lap").adhesive, width=10)
    with pytest.raises(NotCoveredError, match=r'adhesive\.law = "none"'):
        strength(ductile, model)


def test_the_theories_of_shear_panels_take_a_general_lap():
    panel = as_case("shear-panel-lap")
    cut = replace(
        panel,
        joint=GeneralJoint(panel.joint.overlap, 10),
        load=Load(lower_right=RunningLoads(in_plane_shear=100)),
    )
    assert strength(cut, "el-nady").failure_load == pytest.approx(strength(panel, "el-nady").failure_load)


def test_the_command_gives_both_shears_and_their_resultant(run, case_file):
    found = run("solve", case_file("double-lap", ("[load]", "[load]\nin_plane_shear = 100")), "--json").json
    assert found["resultant_shear"] == pytest.approx(np.hypot(found["shear"], found["shear_across"]))
    assert found["peak_resultant_shear"] >= max(found["resultant_shear"]) > abs(found["peak_shear_across"])


@pytest.mark.slow
@pytest.mark.parametrize("kind", [DoubleLap(2, 5), Scarf(4, 5, "balanced")])
def test_a_short_bond_flows_at_its_yield_stress_times_its_area(kind):
    law = ElasticPlasticLaw(shear_yield=20, ultimate_strain=1)
    case = replace(LAP, joint=kind, adhesive=replace(LAP.adhesive, law=law), load=Load(in_plane_shear=1))
    # In a scarf the shortest cut through the adhesive runs from one adherend's tip to the other's.
    along_x = 0.2 * math.hypot(4, 1.6) / 1.6
    area = 2 * 2 if kind.bond_lines == 2 else math.hypot(4 - along_x, 1.6)
    # It lies through two singular corners, so the mesh approaches it slowly.
    assert strength(case).failure_load == pytest.approx(20 * area, rel=0.02)


def seeded(seed):
    draw = Draw(seed)
    case = [Draw.flat, *(SHAPES[shape] for shape in ("fillet", "scarf", "steps", "flush"))][seed % 5](draw)
    flow = case.load.tension * draw.within(0.1, 10) * draw.one_of(-1, 1)
    return replace(case, load=replace(case.load, in_plane_shear=flow))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_estimate_does_not_understate(seed):
    case = seeded(seed)
    found = solve(case, tol=1e-2)
    truth = solve(case, tol=found.error_estimate / 10, max_unknowns=10**6)
    x = case.stations(40)
    for name in ("shear", "peel", "shear_across", "resultant_shear"):
        assert gap(getattr(found, name)(x), getattr(truth, name)(x)) < found.error_estimate


@pytest.mark.slow
def test_a_wide_joint_tends_to_plane_strain():
    case = replace(GENERAL, width=1000)
    solid = solve(case, "fem-3d")
    x = case.stations()
    for name, profile in solve(case).stresses.items():
        assert gap(solid.stresses[name](x), profile(x)) < solid.error_estimate


@pytest.mark.slow
@pytest.mark.parametrize("name", ["lap", "pinned", "off-axis patch"])
def test_a_solid_is_the_sum_of_its_two_loads(name):
    case = replace(KINDS[name], width=10, allowables=Allowables(adhesive_shear=1))
    cases = (case, replace(case, load=replace(case.load, in_plane_shear=0)), loaded(case, in_plane_shear=60))
    solids = [solve(each, "fem-3d") for each in cases]
    both, in_plane, flow = (each.on_surface(case.stations(), np.linspace(-4.9, 4.9, 15)) for each in solids)
    along = in_plane["shear"] + flow["shear_across"]
    across = in_plane["shear_across"] + flow["shear"]
    # Each of the three is within 1%.
    assert gap(both["peel"], in_plane["peel"] + flow["peel"]) < 0.03
    assert gap([both["shear"], both["shear_across"]], np.array([along, across])) < 0.03
    peak = solids[0].peak_resultant_shear
    assert peak >= both["resultant_shear"].max() == pytest.approx(np.hypot(along, across).max(), rel=0.03)
    assert any(f"peak resultant shear, {peak:.4g}" in each for each in solids[0].warnings)


def test_a_trace_of_in_plane_shear_does_not_set_a_criterion_of_energy_aside():
    brittle = replace(
        GENERAL, adhesive=as_case("brittle-lap").adhesive, allowables=Allowables(adhesive_shear=40)
    )
    with pytest.raises(NotCoveredError, match="give --criterion strain, to judge"):
        strength(brittle)
    assert strength(brittle, criterion="strain", tol=0.02).mode == "adhesive shear"


def test_stored_results_of_a_taper_in_shear_are_outdated():
    tapered = loaded(as_case("tapered-lap"), in_plane_shear=60)
    for name in ("fem", "fem-3d"):
        assert any("tapered" in each.what and each.affects(tapered) for each in models()[name].corrections)
