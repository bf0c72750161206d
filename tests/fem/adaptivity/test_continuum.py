from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, assert_matches_reference, gap, integral, joint
from random_joints import random_joint, true_error
from scipy.integrate import simpson

from bondline.comparisons import solve
from bondline.fem.recovery.field import difference
from bondline.fem.results.solution import discrete_field
from bondline.joints import ConvergenceError, Isotropic, Load, NotCoveredError, Orthotropic, example_case

LINEAR = ["stiffened-tension", "stiffened-bending", "boron-lap"]
GLASS = Orthotropic(E1=45000, E2=14000, G12=3500, nu12=0.25, nu23=0.35)


# The reference values are themselves good to 1e-4.
@pytest.mark.parametrize(("tol", "allowed"), [(1e-3, 1e-3), (1e-4, 2e-4)])
@pytest.mark.parametrize("name", [*LINEAR, "glass-angle-ply-lap"])
def test_hp_against_an_independent_p_version_solver(name, tol, allowed):
    solution = solve(example_case(name), tol=tol)
    assert 0 < solution.error_estimate <= tol
    assert_matches_reference(solution, name, allowed)


@pytest.mark.parametrize("name", LINEAR)
@pytest.mark.parametrize("element", ["tri6", "qm6"])
@pytest.mark.slow
def test_low_order_elements_reach_one_per_cent_and_do_not_understate(name, element):
    case = example_case(name)
    solution = solve(case, element=element, tol=1e-2)
    assert_matches_reference(solution, name, 1e-2)
    assert difference(discrete_field(solve(case)), discrete_field(solution)) < solution.error_estimate <= 1e-2


@pytest.mark.parametrize("seed", range(5))
def test_the_estimate_does_not_understate_on_random_joints(seed):
    solution = solve(random_joint(seed))
    assert true_error(solution) <= solution.error_estimate <= 1e-3


def test_a_very_long_thin_joint_ends_like_a_short_one():
    """The assembled matrix is ruined by round-off here; Saint-Venant says what the answer must be."""
    short, long = (solve(joint(n, adhesive=(0.0032, ALUMINIUM), moment=1.0)) for n in (32, 3200))
    inward = np.geomspace(1e-4, 5, 30)
    for stress in ("shear", "peel"):
        expected = short.stresses[stress]
        found = long.stresses[stress](1600 - inward)
        assert gap(found, expected(16 - inward), expected.peak) < short.error_estimate + long.error_estimate


def test_adhesive_stresses_integrate_to_the_loads():
    case = replace(example_case("boron-lap"), load=Load(tension=1.0, moment=0.02, shear=0.1))
    solution = solve(case, tol=1e-4)
    # An error of tol times the peak, over the tenth of the overlap where stress is concentrated.
    slack = 1e-4 * abs(solution.peak_peel) * 0.1
    assert integral(solution.shear, 0.5) == pytest.approx(-1, abs=slack)
    assert integral(solution.peel, 0.5) == pytest.approx(-0.1, abs=slack)
    # By statics: the moment, the tension times half the eccentricity, less the moment of the adhesive's shear about
    # lower's mid-plane, which is 0.045 + 0.002 away.
    assert integral(lambda x: x * solution.peel(x), 0.5) == pytest.approx(0.02 + 0.032 - 0.047, abs=slack)


def test_metres_give_what_millimetres_give():
    def metres(thickness, material):
        return thickness / 1000, Isotropic(E=material.E * 1e6, nu=material.nu)

    mm = joint(supports=None, upper=(0.8, ALUMINIUM))
    layers = [metres(layer.thickness, layer.material) for layer in (mm.upper, mm.lower, mm.adhesive)]
    m = joint(0.0125, *layers, supports=None, free_length=0.0625, tension=80e3)
    assert solve(m).peak_peel == pytest.approx(1e6 * solve(mm).peak_peel, rel=1e-6)


@pytest.mark.parametrize("element", ["hp", "qm6", "tri6"])
def test_an_unreachable_tolerance_is_refused_with_the_best_estimate(element):
    with pytest.raises(ConvergenceError, match="40,000 unknowns") as refusal:
        solve(example_case("stiffened-tension"), tol=1e-12, element=element, max_unknowns=40_000)
    assert 1e-12 < refusal.value.best.error_estimate < 0.1


def test_sizes_beyond_double_precision_are_refused_at_once():
    with pytest.raises(NotCoveredError, match="cannot resolve"):
        solve(joint(adhesive=(2e-7, ALUMINIUM), supports="pinned"))


def test_too_many_plies_are_refused_before_any_solve():
    with pytest.raises(ConvergenceError, match="limit"):
        solve(joint(upper=(1.6, GLASS, "[0/90]500"), lower=(1.6, GLASS, "[0/90]500")))


@pytest.mark.parametrize("element", ["hp", "tri6"])
def test_ply_stresses_far_from_the_ends_are_those_of_laminate_theory(element):
    """Equal symmetric laminates on a stiffened plate, with an adhesive too soft to carry axial load."""
    part = (1.6, GLASS, "[45/0]s")
    case = joint(200, part, part, (0.05, Isotropic(E=10, nu=0.3)), None, tension=80, moment=80 * 0.825)
    section = solve(case, element=element, tol=2e-2).ply_stresses("upper", -3.0)
    nu21 = 0.25 * 14000 / 45000
    Q = np.array([[45000, 3500, 0], [3500, 14000, 0], [0, 0, 3500 * (1 - 0.25 * nu21)]]) / (1 - 0.25 * nu21)
    # The load acts along the bond line, so the strain is uniform: (1, 0, 0) in joint axes.
    rotated_by = np.array([0.5, 0.5, -1])
    strain = 40 / (0.8 * (Q[0, 0] + rotated_by @ Q @ rotated_by))
    assert gap(section.ply_axes[1, [0, 1, 5]], Q @ rotated_by * strain) < 5e-3
    assert gap(section.ply_axes[4, [0, 1, 5]], Q[:, 0] * strain) < 5e-3


def test_interlaminar_stresses_are_continuous_and_sum_to_the_load():
    solution = solve(example_case("glass-angle-ply-lap"), tol=1e-4)
    upper, lower = (solution.ply_stresses(name, -0.27, 9) for name in ("upper", "lower"))
    stress = upper.joint_axes
    assert gap(stress[8:-1:9, [2, 4]], stress[9::9, [2, 4]], solution.peak_peel) < 2e-3
    assert gap(stress[-1, [2, 4]], 0, solution.peak_peel) < 2e-3
    axial = sum(
        simpson(s.joint_axes[:, 0].reshape(7, 9), x=s.depth.reshape(7, 9)).sum() for s in (upper, lower)
    )
    # The adhesive carries the remaining per cent or two.
    assert axial == pytest.approx(200, rel=0.02)


def test_warping_changes_nothing_without_off_axis_plies():
    case = joint(upper=(1.6, GLASS, "[0/90]s"), supports=None)
    assert solve(case, warping=True).peak_peel == pytest.approx(solve(case).peak_peel, rel=1e-8)


def test_warping_frees_the_in_plane_shear_of_an_off_axis_ply():
    part = (1.6, GLASS, "[30]")
    case = joint(100, part, part, supports=None, tension=80, moment=80 * 0.9)
    held, free = (
        solve(case, warping=each).ply_stresses("lower", 0.0, 1).joint_axes[0] for each in (False, True)
    )
    assert abs(held[5]) > 0.2 * held[0]
    # All that is left balances the adhesive, which is sheared along with the plies.
    assert abs(free[5]) < 0.01 * free[0]


@pytest.mark.slow
def test_eighty_plies_solve_by_default_and_carry_the_load():
    laminate = 10.0, Orthotropic(135000, 10000, 5000, 0.3, 0.45), "[0/±45/90]10s"
    case = joint(100, laminate, laminate, tension=1000)
    solution = solve(case)
    assert solution.error_estimate <= 1e-3
    assert integral(solution.shear, 50) == pytest.approx(-1000, rel=1e-3)
