"""Double laps, straps, tapers and tees."""

import math
from dataclasses import replace

import numpy as np
import pytest
from calculix import gap_to, run_deck
from joints_for_tests import ALUMINIUM, gap, integral, joint
from random_joints import random_family, true_error
from scipy.integrate import solve_bvp

from bondline.analytic.theories.hart_smith.eccentric import lap_moment_factors, strap_moments
from bondline.comparisons import compare, export, failure_modes, reproduce, solve, strength
from bondline.fem.export.input_deck import input_deck
from bondline.joints import (
    Allowables,
    InputError,
    Isotropic,
    Load,
    Orthotropic,
    Taper,
    example_case,
    example_names,
)
from bondline.reports.blocks import Table
from bondline.reports.plots.sketch import sketch_figure
from bondline.reports.plots.style import rendered

PLATE_MODULUS = 70000 / (1 - 0.33**2)
BENDING = PLATE_MODULUS * 1.6**3 / 12


def with_joint(name, **change):
    case = example_case(name)
    return replace(case, joint=replace(case.joint, **change))


@pytest.mark.parametrize(
    ("case", "shear", "peel"),
    [
        (example_case("double-lap"), -100, 0),
        (example_case("double-strap"), -100, 0),
        (with_joint("single-strap", supports="balanced"), -80, 0),
        (example_case("tension-tee"), 0, 5),
        (replace(joint(), upper=replace(joint().upper, taper=Taper(0.4, 8))), -80, 0),
    ],
    ids=["double lap", "double strap", "single strap", "tee", "taper"],
)
def test_the_continuum_is_in_equilibrium(case, shear, peel):
    """Each bond line carries the example's load, or half of it in a double joint."""
    solution = solve(case)
    half = case.half_overlap
    slack = 1e-4 * max(abs(shear), peel)
    assert (integral(solution.shear, half), integral(solution.peel, half)) == pytest.approx(
        (shear, peel), abs=slack
    )


def test_a_thickened_adhesive_is_in_equilibrium_along_its_sloping_mid_line():
    tee = example_case("tension-tee")
    solution = solve(replace(tee, upper=replace(tee.upper, taper=Taper(0.6, 8, 0.6))))
    x = np.linspace(7, 15, 20001)
    # The mid-line rises by (0.6 - 0.2) / 2 over the taper's 8 mm, a slope of 0.025. The pull is 5.
    assert integral(solution.peel, 15) - 2 * np.trapezoid(0.025 * solution.shear(x), x) == pytest.approx(
        5, rel=1e-3
    )


def test_a_taper_has_the_shape_that_was_asked_for():
    layout = example_case("tapered-lap").layout
    parametric = np.array([[20, 20, 20, 10, -20, -20], [-0.1, 0.1, 1.7, 1.7, -0.1, -1.7]])
    # From the example: at each tip 0.3 of adhesive lies under 0.8 of metal, and 10 mm inside 0.2 under 1.6.
    assert layout.shape(parametric)[1] == pytest.approx([-0.1, 0.2, 1.0, 1.7, -0.2, -1.0])


@pytest.mark.parametrize("name", ["double-lap", "double-strap", "tension-tee"])
def test_calculix_agrees(name, ccx):
    case = example_case(name)
    # A coarser mesh than the exported one, for speed; its own error is about 1%.
    assert gap_to(solve(case), *run_deck(input_deck(case, 1.3, 0.08))[:3]) < 0.015


@pytest.mark.parametrize("seed", [0, 3, 4])
def test_the_estimate_holds_on_these_joints_too(seed):
    solution = solve(random_family(seed))
    assert true_error(solution) <= solution.error_estimate <= 1e-3


@pytest.mark.parametrize("element", ["qm6", "tri6"])
@pytest.mark.parametrize("name", ["double-strap", "tension-tee"])
def test_the_same_meshers_serve_every_joint(name, element, tmp_path):
    case = example_case(name)
    case = replace(case, upper=replace(case.upper, taper=Taper(0.6, 6)))
    rough = solve(case, element=element, tol=0.03)
    assert rough.peak_peel == pytest.approx(solve(case).peak_peel, rel=rough.error_estimate)
    assert export(case, tmp_path / "joint.vtu", tol=0.03).stat().st_size > 10_000


def test_the_inner_laminate_is_mirrored_about_its_middle():
    glass = Orthotropic(E1=45000, E2=14000, G12=3500, nu12=0.25, nu23=0.35)
    case = example_case("double-lap")
    section = solve(
        replace(case, lower=replace(case.lower, material=glass, layup="[0/90]s")), tol=0.03
    ).ply_stresses("lower", 10.0)
    assert section.joint_axes[:, 0] == pytest.approx(section.joint_axes[::-1, 0])
    assert gap(section.joint_axes[:, 4], -section.joint_axes[::-1, 4]) < 0.01
    with pytest.raises(InputError, match="symmetric"):
        replace(case, lower=replace(case.lower, material=glass, layup="[0/90]"))


@pytest.mark.parametrize("inner", [3.2, 6.0])
def test_double_lap_shear_lag_and_equation_9(inner):
    """Numbered equations here and below are Hart-Smith's, in ASTM STP 876, with each example's inputs."""
    case = with_joint("double-lap", overlap=300)
    solution = solve(replace(case, lower=replace(case.lower, thickness=inner)), "hart-smith")
    rate = math.sqrt(2000 / 2.7 / 0.2 * (1 / 1.6 + 2 / inner) / PLATE_MODULUS)
    at_tip = 100 * rate * 3.2 / (3.2 + inner)
    assert solution.shear([-150, 150]) == pytest.approx([at_tip - 100 * rate, -at_tip])
    assert solution.peak_tensile_peel == pytest.approx(
        at_tip * (3 * 2000 * 1.6 / (PLATE_MODULUS * 0.2)) ** 0.25
    )


def test_single_strap_equations_6_to_8():
    case = example_case("single-strap")
    solution = solve(replace(case, upper=replace(case.upper, thickness=2.4)), "hart-smith")
    xc = 40 * math.sqrt(80 / BENDING)
    cube = 1.5**3
    moment = 80 * 2.2
    middle = 1 / (1 + (1 + 2 / 3 * xc + xc**2 / 12) / (cube * (1 + 4 / xc)))
    end = 1 / (1 + 2 / 3 * xc + xc**2 / 12 + cube * (1 + 4 / xc))
    ratio = (1 + 3 * (1 + 1 / 1.5) * middle) / 1.5
    figures = [solution.details[key] for key in ("edge_moment_upper", "edge_moment_lower", "stress_ratio")]
    assert figures == pytest.approx([-middle * moment, end * moment, ratio])
    assert "bondline's extension" in solution.warnings[-1]
    assert integral(solution.shear, 20) == pytest.approx(-80)


def test_a_lightly_loaded_strap_carries_the_whole_eccentricity():
    details = solve(replace(example_case("single-strap"), load=Load(1e-4)), tol=0.03).details
    # Statics: the load times the 1.8 between the mid-planes of the skin and the strap.
    assert details["edge_moment_upper"] == pytest.approx(-1e-4 * 1.8, rel=1e-3)


def test_equation_5_stands_beside_the_continuums_ratio():
    plain = joint(40, supports="pinned")
    part = replace(plain.upper, taper=Taper(0.8, 10))
    comparison = compare(replace(plain, upper=part, lower=part), tol=0.03)
    ratio = comparison["hart-smith"].solution.peak_peel / solve(plain, "hart-smith").peak_peel
    # His equation (5), for a tip of half the thickness.
    assert ratio == pytest.approx(math.sqrt(2 / 9)) == comparison.taper_ratio["equation_5"]
    assert comparison.taper_ratio["fem"] == pytest.approx(
        comparison.reference.peak_peel / solve(plain).peak_peel, rel=0.01
    )
    assert "tapered" in comparison.skipped["delale"]


def test_unequal_moment_factors_solve_their_beam_problem():
    """Integrate the overlap's deflection from the left arm's; it must arrive on the right arm's."""
    c = 10.0
    D1 = 300.0
    D2 = 2000.0
    P = 5.0
    k1, k2 = lap_moment_factors(c * math.sqrt(P / D1), D2 / D1)
    left = -k1 * P / 2
    right = k2 * P / 2
    deflection = -np.polynomial.Polynomial([left / D1, (right / D2 - left / D1) / (2 * c)]) / 2
    deflection = deflection.integ(2, [-left / math.sqrt(P * D1), -0.5 - left / P])
    assert (deflection(2 * c), deflection.deriv()(2 * c)) == pytest.approx(
        (0.5 - right / P, right / math.sqrt(P * D2))
    )


def test_the_curvature_of_our_unequal_lap_gives_his_straps_moments():
    """The same rule on a strap, level at the butt: it must arrive on the skin's arm with eqs (6) and (7)."""
    c = 25.0
    strap = 900.0
    skin = 300.0
    P = 5.0
    middle, end = (P * each for each in strap_moments(c * math.sqrt(P / skin), strap / skin))
    curvature = -np.polynomial.Polynomial([-middle / strap, (end / skin + middle / strap) / c]) / 2
    deflection = curvature.integ(2, [0, -1 + middle / P])
    assert (deflection(c), deflection.deriv()(c)) == pytest.approx((-end / P, end / math.sqrt(P * skin)))


def test_what_is_ours_is_not_put_in_his_name():
    assert "extension" not in solve("pinned-coupon", "hart-smith").details
    for name in ("unequal-lap", "single-strap", "tension-tee"):
        assert "not Hart-Smith's own" in solve(name, "hart-smith").warnings[-1]


def test_the_tee_against_numerical_integration_of_its_beams():
    solution = solve(example_case("tension-tee"), "hart-smith")
    flange = PLATE_MODULUS * 1.2**3 / 12
    k = 1e4

    def slopes(s, y):
        # The half flange in two pieces, under the web (1 mm) and beyond it (14 mm), each mapped to [0, 1].
        def piece(z, load):
            return np.array([*z[1:], k * (load / flange - (1 / flange + 1 / BENDING) * z[0])])

        return np.vstack([piece(y[:4], 2.5), 14 * piece(y[4:], 0)])

    def ends(a, b):
        return [a[1], a[3], *(b[:4] - a[4:]), b[6] - k * 50 / BENDING, b[7] + k * 2.5 / BENDING]

    s = np.linspace(0, 1, 50)
    expected = solve_bvp(slopes, ends, s, np.zeros((8, 50)), tol=1e-8, max_nodes=20000).sol(s)
    assert gap(solution.peel(np.concatenate([s, 1 + 14 * s])), expected[[0, 4]].ravel()) < 1e-6
    assert solution.details["peak_to_average"] == pytest.approx(expected[4, -1] * 30 / 5)


@pytest.mark.parametrize(
    ("name", "old", "new", "key"),
    [
        ("tapered-lap", "length = 10.0", "length = 41", "upper.taper.length = 41"),
        ("tapered-lap", "tip_thickness = 0.8", "tip_thickness = 2", "upper.taper.tip_thickness = 2"),
        (
            "tapered-lap",
            "adhesive_thickness = 0.3",
            "adhesive_thickness = 0.1",
            "upper.taper.adhesive_thickness",
        ),
        ("double-lap", "[adhesive]", "taper = { tip_thickness = 1, length = 2 }\n[adhesive]", "lower.taper"),
        ("single-strap", "gap = 1.0", "gap = 0", "joint.gap"),
        ("tension-tee", "web_thickness = 2.0", "web_thickness = 30", "joint.web_thickness"),
        ("double-lap", "tension =", "moment =", "load.moment"),
    ],
)
def test_impossible_geometry_exits_2_and_names_the_key(run, case_file, name, old, new, key):
    result = run("solve", case_file(name, (old, new)))
    assert result.status == 2
    assert key in result.err


@pytest.mark.parametrize("name", example_names())
def test_every_example_has_a_sketch(name):
    assert len(rendered(sketch_figure(example_case(name)), "png")["png"]) > 5000


def test_strength_at_allowables_is_the_load_that_reaches_one():
    case = replace(joint(supports="pinned"), allowables=Allowables(450, 45, 40))
    found = strength(case, "goland-reissner")
    assert found.mode == "adhesive peel"
    assert solve(replace(case, load=Load(found.failure_load)), "goland-reissner").peak_peel == pytest.approx(
        40
    )
    # N / t + 6 M / t^2, with the moment of balanced supports: N times half the eccentricity.
    balanced = replace(joint(), allowables=Allowables(adherend_stress=450))
    assert strength(balanced, "fem", tol=0.03).failure_load == pytest.approx(
        450 / (1 / 1.6 + 6 * 0.9 / 1.6**2)
    )


@pytest.mark.slow
def test_the_failure_chart_finds_each_mode_where_hart_smith_does(tmp_path):
    """Thin sheets fail in bending, and thick ones in peel."""
    case = replace(
        joint(25, adhesive=(0.1, Isotropic(E=2000, nu=0.35)), supports="pinned"),
        allowables=Allowables(450, 70, 69),
    )
    report = failure_modes(case, continuum=True)
    rows = next(block for block in report.blocks if isinstance(block, Table) and block.name).rows
    assert (rows[10][-1], rows[-15][-1]) == ("adherend bending", "adhesive peel")
    assert tmp_path / "failure-modes.png" in report.save(tmp_path)
    with pytest.raises(InputError, match="allowables"):
        failure_modes(joint(upper=(1.0, ALUMINIUM)))


@pytest.mark.slow
def test_reproduce_hart_smith(tmp_path):
    report = reproduce("hart-smith")
    assert report.passed
    assert {f"figure-{n}.png" for n in (3, 6, 11, 12, 13)} | {"flush-joints.png"} <= {
        path.name for path in report.save(tmp_path)
    }
