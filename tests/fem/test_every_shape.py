"""What every shape gets: an estimate that holds, gmsh's triangles, rotation, heat, laws and a deck."""

from dataclasses import replace

import numpy as np
import pytest
from calculix import gap_to, run_deck
from joints_for_tests import gap, greatest_unclipped_shear, joint
from shaped_cases import SHAPES, shaped_joint
from shaped_joints import error_over_estimate

from bondline import ElasticPlasticLaw, Load, RambergOsgoodLaw, Rebate, Reinforcement, example_case, solve
from bondline.fem.export.input_deck import input_deck

NAMES = ["filleted-lap", "scarf", "stepped-lap", "flush-splice", "cracked-lap"]
pytestmark = pytest.mark.slow


def small(name, supports="balanced"):
    case = example_case(name)
    sizes = {"supports": supports}
    if name == "flush-splice":
        sizes |= {
            "overlap": 16,
            "free_length": 20,
            "rebate": Rebate(8, 0.8),
            "reinforcement": Reinforcement(5, 1),
        }
    return replace(case, joint=replace(case.joint, **sizes), allowables=None)


def difference(one, other):
    x = one.case.stations()
    return max(gap(other.stresses[name](x), profile(x)) for name, profile in one.stresses.items())


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_estimate_does_not_understate(shape, seed):
    assert error_over_estimate(solve(shaped_joint(shape, seed))) < 1


@pytest.mark.parametrize("name", NAMES[2:])
def test_triangles_agree_within_their_estimate(name):
    hp = solve(small(name))
    triangles = solve(small(name), element="tri6", tol=0.03)
    assert difference(hp, triangles) < hp.error_estimate + triangles.error_estimate


@pytest.mark.parametrize("name", NAMES)
def test_layers_that_expand_alike_add_nothing_under_heat(name):
    case = small(name)
    alike = {
        key: replace(layer, material=replace(layer.material, expansion=2e-5))
        for key, layer in case.layers.items()
    }
    cold = solve(case)
    hot = solve(replace(case, **alike, load=replace(case.load, temperature_change=100)))
    assert difference(cold, hot) < cold.error_estimate + hot.error_estimate


@pytest.mark.parametrize("name", ["filleted-lap", "scarf", "stepped-lap", "flush-splice"])
def test_at_a_light_load_pins_and_a_law_change_nothing(name):
    """But for a lap's statics, where pins give the ends a shear force in place of a moment."""
    case = small(name, "pinned")
    tension = 1e-4 * case.load.tension
    arms = case.joint.overlap + 2 * case.joint.free_length
    law = RambergOsgoodLaw(yield_stress=50, n=5)
    light = replace(case, adhesive=replace(case.adhesive, law=law), load=Load(tension))
    shear = 0 if name == "flush-splice" else -tension * case.eccentricity / arms
    linear = solve(replace(small(name), load=Load(tension, shear=shear)), tol=0.01)
    rotating = solve(light, tol=0.01)
    assert difference(linear, rotating) < linear.error_estimate + rotating.error_estimate


@pytest.mark.parametrize(("name", "shear_yield"), [("scarf", 11), ("stepped-lap", 20)])
def test_a_level_law_caps_the_shear_between_grips(name, shear_yield):
    case = small(name, "clamped")
    solution = solve(
        replace(case, adhesive=replace(case.adhesive, law=ElasticPlasticLaw(shear_yield=shear_yield)))
    )
    # The continuum's stated regularisation adds up to 2.3%, and its estimate 1%.
    assert 0.9 * shear_yield < greatest_unclipped_shear(solution) < 1.035 * shear_yield


@pytest.mark.parametrize("name", NAMES[:4])
def test_calculix_agrees_on_the_deck(name, ccx, tmp_path):
    case = small(name)
    x, shear, peel, _ = run_deck(input_deck(case), np.arctan(case.layout.slope))
    inside = np.abs(x) <= case.half_overlap
    # The deck's own mesh is good to about 1%.
    assert gap_to(solve(case), x[inside], shear[inside], peel[inside]) < 0.015


def test_calculix_agrees_ahead_of_a_crack(ccx):
    case = small("cracked-lap")
    x, shear, peel, _ = run_deck(input_deck(case))
    solution = solve(case)
    ahead = x < case.layout.cracks[0].tip - case.adhesive.thickness / 2
    for profile, values in ((solution.shear, shear), (solution.peel, peel)):
        assert gap(profile(x[ahead]), values[ahead]) < 0.015


def test_between_grips_a_stubby_joint_settles():
    assert error_over_estimate(solve(joint(supports="clamped", free_length=3), tol=1e-4)) < 1
