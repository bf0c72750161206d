"""The plies' stresses by a plate theory, against beam theory, laminate theory by hand, other theories and fem."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import integral, joint

from bondline.comparisons import solve, strength
from bondline.joints import (
    Adhesive,
    Allowables,
    Crack,
    Isotropic,
    NotCoveredError,
    Orthotropic,
    Solution,
    builtin_material,
    example_case,
)
from bondline.joints.support.profile import SampledProfile

CARBON = builtin_material("im7-8552", "mm-N")
STRENGTHS = {"Xt": 1000, "Xc": 700, "Yt": 40, "Yc": 150, "S12": 70}
GLASS = Orthotropic(
    E1=40000, E2=12000, G12=5000, nu12=0.25, nu23=0.3, expansion1=7e-6, expansion2=25e-6, **STRENGTHS
)
# With no Poisson's ratio, every model has the same spring in peel.
THIN_AND_SOFT = Adhesive(0.02, Isotropic(E=2, nu=0))


def lap(layup, material=GLASS, **others):
    return joint(upper=(1.6, material, layup), lower=(1.6, material, layup), **others)


def laminated(name, layup="[45/0/-45/90]s"):
    case = example_case(name)
    parts = {
        key: replace(part, material=GLASS, layup=layup, law=None) for key, part in case.adherends.items()
    }
    return replace(case, **parts, adhesive=replace(case.adhesive, law=None), allowables=None)


def tractions(solution, part, ply, x, length=0.02):
    """The means of sigma_yy, tau_xy and tau_wy over a short window."""
    plies = solution.ply_measures
    (face,) = (each for each in plies._faces if (each.part, each.ply) == (part, ply))
    return np.diff(plies._field.force_along(face, x + np.array([-length, length]) / 2), axis=0)[0] / length


def along(solution, part, ply, x):
    """sigma_xx, sigma_ww and tau_xw."""
    plies = solution.ply_measures
    (middle,) = (each for each in plies._middles if (each.part, each.ply) == (part, ply))
    return np.array([np.interp(x, middle.x, each) for each in plies._field.stress_along(middle).T])


@pytest.mark.parametrize(("part", "x"), [("upper", -20), ("lower", 20)])
def test_a_homogeneous_arm_has_the_parabola_of_beam_theory(part, x):
    solution = solve(lap("[0]8", shear=3), "delale")
    for ply in range(8):
        parabola = 6 * 3 / 1.6 * (ply / 8) * (1 - ply / 8)
        assert tractions(solution, part, ply, x) == pytest.approx([0, parabola, 0], abs=1e-9)


@pytest.mark.parametrize("part", ["upper", "lower"])
def test_a_homogeneous_overlap_has_the_profiles_that_renton_and_vinson_assume(part):
    solution = solve(lap("[0]8", tension=80, shear=2), "renton-vinson")
    for x in (-5.5, 4.0):
        theirs = solution.ply_stresses(part, x, 2).joint_axes[::2, [2, 4]]
        ours = np.array([tractions(solution, part, ply, x)[:2] for ply in range(8)])
        # A window as short as the table's spacing has the slope of a straight line between two stations.
        assert ours == pytest.approx(theirs, abs=5e-3 * np.abs(theirs).max())


def test_an_unsymmetric_arm_that_is_cooled_has_the_stresses_of_laminate_theory():
    case = lap([0, 90], tension=80, temperature_change=-100)
    solution = solve(case, "sandwich")
    Q11, Q22, Q12 = np.array([40000, 12000, 3000]) / (1 - 0.25**2 * 12000 / 40000)
    stiffness = np.array([[[Q11, Q12], [Q12, Q22]], [[Q22, Q12], [Q12, Q11]]])
    free = -100 * np.array([[7e-6, 25e-6], [25e-6, 7e-6]]) - [0, case.thermal_strains.across[1]]
    held = -np.einsum("pij,pj->pi", stiffness, free)
    y = np.array([-0.4, 0.4])
    moduli = stiffness[:, 0, 0]
    A, B, D = 0.8 * moduli.sum(), 0.8 * moduli @ y, moduli.sum() * 0.8**3 / 3
    loads = [80 - 0.8 * held[:, 0].sum(), -80 * 0.9 - 0.8 * held[:, 0] @ y]
    strain, curvature = np.linalg.solve([[A, B], [B, D]], loads)
    for ply in (0, 1):
        by_hand = stiffness[ply, 0] * (strain + curvature * y[ply]) + held[ply]
        assert along(solution, "upper", ply, -20) == pytest.approx([*by_hand, 0], abs=1e-7)


@pytest.mark.parametrize("model", ["goland-reissner", "hart-smith", "luo-tong", "delale"])
def test_the_bond_face_has_the_adhesive_s_stresses_and_an_arm_the_theory_s_own_moment(model):
    solution = solve(lap("[0]4", supports="pinned"), model)
    forces = [integral(each, 6.25) for each in (solution.peel, solution.shear)]
    # The trapezium rule, on stations 1% apart.
    assert 12.5 * tractions(solution, "lower", 0, 0, 12.5)[:2] == pytest.approx(forces, abs=80 * 1e-4)
    moment = solution.details["edge_moment_upper"]
    rate = np.sqrt(80 / solution.case.upper.plate().bending)
    for x in (-6.25, -30):
        in_the_arm = moment * np.sinh(rate * (68.75 + x)) / np.sinh(rate * 62.5)
        expected = 80 / 1.6 - 12 * in_the_arm * 0.6 / 1.6**3
        assert along(solution, "upper", 0, x)[0] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("name", ["pinned-coupon", "double-lap", "tension-tee", "general-joint"])
def test_integrating_a_theory_s_stresses_gives_its_own_resultants(name):
    solution = solve(laminated(name), "sandwich")
    own = solution.ply_measures
    integrated = replace(solution, resultants={}).ply_measures
    for one, other in ((own._means, integrated._means), (own._stresses, integrated._stresses)):
        assert np.abs(one - other).max() < 1e-4 * np.abs(one).max()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "model", "x"),
    [("cross-ply-lap", "sandwich", 5), ("double-lap", "sandwich", 5), ("shear-panel-lap", "el-nady", 15)],
)
def test_far_from_the_ends_of_a_soft_bond_it_is_the_continuum(name, model, x):
    """The stresses change over several thicknesses, so sections warp by about a per cent of them."""
    case = laminated(name)
    case = replace(case, adhesive=THIN_AND_SOFT)
    plates = solve(case, model)
    continuum = solve(case, tol=0.02)
    plies = [(each.part, each.ply) for each in plates.ply_measures._middles]
    for read in (lambda *place: tractions(*place, length=1.0), along):
        ours, truth = (np.array([read(each, *ply, x) for ply in plies]) for each in (plates, continuum))
        assert ours == pytest.approx(truth, abs=0.03 * np.abs(truth).max())


def test_behind_a_crack_the_flap_carries_nothing_and_the_bond_ends_at_the_tip():
    cracked = solve(replace(lap("[0/90]s"), crack=Crack(2.5, "right")), "delale")
    shorter = solve(lap("[0/90]s", overlap=10), "delale")
    assert along(cracked, "upper", 0, 5) == pytest.approx(0, abs=1e-9)
    for mode, whole in shorter.ply_measures.critical.items():
        assert cracked.ply_measures.critical[mode].utilisation == pytest.approx(whole.utilisation, rel=0.01)


@pytest.mark.parametrize(
    ("name", "model", "reason"),
    [
        ("cross-ply-lap", "volkersen", "no peel"),
        ("tension-tee", "hart-smith", "no shear"),
        ("tapered-lap", "hart-smith", "tapered"),
        ("stepped-lap", "hart-smith", "flat bond"),
    ],
)
def test_what_it_cannot_judge_is_declined_by_name(name, model, reason):
    with pytest.raises(NotCoveredError, match=f"{model} cannot judge the plies.*{reason}"):
        _ = solve(laminated(name), model).ply_measures


def test_a_mode_that_it_cannot_judge_is_left_unchecked():
    case = replace(lap("[0/90]s"), allowables=Allowables(adhesive_shear=30))
    (check,) = (each for each in strength(case, "volkersen").modes if each.mode == "delamination")
    assert not check.checked
    assert "no peel" in check.text


def test_a_user_s_function_is_a_plate_theory_and_is_warned_of():
    def mine(case):
        theirs = solve(case, "goland-reissner")
        return theirs.shear, theirs.peel

    case = lap("[0/90]s", CARBON)
    solution = pickle.loads(pickle.dumps(solve(case, mine)))
    for mode, theirs in solve(case, "goland-reissner").ply_measures.critical.items():
        assert solution.ply_measures.critical[mode].utilisation == pytest.approx(theirs.utilisation)
    assert any("lacks the bond's corner" in text for text in solution.warnings)
    with pytest.raises(NotCoveredError, match="no edge moments"):
        _ = solve(lap("[0/90]s", supports="pinned"), mine).ply_measures


def test_no_continuum_or_table_falls_back_on_it():
    case = lap("[0/90]s")
    x = np.linspace(-6.25, 6.25, 9)
    table = Solution("table", case, dict.fromkeys(("shear", "peel"), SampledProfile(x, x, 6.25)))
    coarse = replace(solve(case, "layerwise:1"), _plies=None, _why_no_plies="", error_estimate=None)
    for solution in (table, coarse):
        with pytest.raises(NotCoveredError, match="gives no stresses along the plies"):
            _ = solution.ply_measures


@pytest.mark.slow
def test_a_cohesive_layer_that_is_still_elastic_delaminates_where_its_springs_do():
    case = example_case("cross-ply-lap")
    strong = replace(example_case("tough-lap").adhesive, law=None, material=Isotropic(E=2000, nu=0))
    case = replace(case, adhesive=strong)
    weak = replace(case.upper, material=replace(GLASS, Yt=5, S12=8))
    case = replace(case, upper=weak, lower=weak, allowables=Allowables(leave_out=["matrix cracking"]))
    by_springs = solve(case, "sandwich").ply_measures.critical["delamination"].utilisation
    found = strength(case, "sandwich", criterion="cohesive")
    assert found.mode == "delamination"
    # The cohesive path's own tolerance.
    assert found.failure_load == pytest.approx(100 / by_springs, rel=0.02)
