"""A cohesive layer with two adhesives, a grading or a void, against limits and a shear-lag solver of its own."""

from dataclasses import replace

import numpy as np
import pytest
from cohesive_cases import zoned_cohesive_case
from zoned_joints import with_zones

import bondline as b

BRITTLE = b.example_case("brittle-lap")
TOUGH = b.example_case("tough-lap").adhesive
STEEL = b.Isotropic(E=210_000, nu=0.3)
BOTH = ["sandwich", pytest.param("fem", marks=pytest.mark.slow)]


def cohesive(case, model="sandwich"):
    return b.strength(case, model, criterion="cohesive")


def in_shear(strength, toughness):
    """It is too strong in tension for peel to start any damage."""
    return b.Fracture(1e3, strength, 1e4, toughness)


def double_lap(overlap, adhesive):
    """Its sheets are so thin, and its bond so soft, that it is nearly in shear lag."""
    outer, inner = (b.Adherend(thickness, STEEL) for thickness in (0.1, 0.2))
    return b.Case(b.DoubleLap(overlap, 5.0), outer, inner, adhesive, b.Load(10.0), "mm-N")


def shear_lag_load(half, properties):
    """The greatest load on that joint, by shooting from each slip at its middle: s'' = 2 tau/(E t).

    ``properties`` gives G/t, the strength and the toughness at x; or None, in a void.
    """
    stretching = 0.1 * 210_000 / (1 - 0.3**2)
    slip = np.geomspace(1e-4, 0.3, 4000)
    slope = np.zeros_like(slip)
    step = half / 1000
    for x in (np.arange(1000) + 0.5) * step:
        slip = slip + slope * step / 2
        if found := properties(x):
            stiffness, strength, toughness = found
            last = 2 * toughness / strength
            falling = strength * np.maximum(last - slip, 0) / (last - strength / stiffness)
            slope = slope + 2 * np.minimum(stiffness * slip, falling) / stretching * step
        slip = slip + slope * step / 2
    return 2 * stretching * slope.max()


@pytest.mark.parametrize("model", BOTH)
@pytest.mark.parametrize("grading", [None, 2])
def test_soft_ends_and_a_void_have_the_load_of_shear_lag(model, grading):
    def properties(x):
        weight = 0 if x < 6 else ((x - 6) / 4) ** (grading or 0)
        return None if x < 2 else tuple(np.array([[500, 250], [10, 6], [0.5, 1.5]]) @ [1 - weight, weight])

    zones = [
        b.Zone("ends", 4.0, b.Isotropic(G=25, nu=0.35), grading=grading, fracture=in_shear(6, 1.5)),
        b.Zone("middle", 4.0, "void"),
    ]
    adhesive = b.Adhesive(0.1, b.Isotropic(G=50, nu=0.35), fracture=in_shear(10, 0.5), zones=zones)
    found = cohesive(double_lap(20.0, adhesive), model)
    # Shear lag leaves out the sheets' bending and shear, which are of the order of G/E, and t over the decay length.
    assert found.failure_load == pytest.approx(shear_lag_load(10, properties), rel=5e-3)
    assert any("blended" in each for each in found.caveats) == bool(grading)
    assert found.solution.shear(np.linspace(-1.99, 1.99, 9)) == pytest.approx(0)


@pytest.mark.parametrize("model", BOTH)
def test_a_very_tough_bond_carries_the_sum_of_its_strengths(model):
    zones = [
        b.Zone("left", 1.0, b.Isotropic(G=25, nu=0.35), fracture=in_shear(6, 300)),
        b.Zone(0.5, 1.0, "void"),
    ]
    adhesive = b.Adhesive(0.1, b.Isotropic(G=50, nu=0.35), fracture=in_shear(10, 500), zones=zones)
    found = cohesive(double_lap(5.0, adhesive), model)
    assert found.failure_load == pytest.approx(2 * (1 * 6 + 3 * 10), rel=found.error_estimate)


@pytest.mark.slow
@pytest.mark.parametrize("model", BOTH)
def test_voids_at_the_ends_leave_a_shorter_bond(model):
    found = cohesive(with_zones(BRITTLE, b.Zone("ends", 3.0, "void")), model)
    shorter = cohesive(replace(BRITTLE, joint=replace(BRITTLE.joint, overlap=19.0, free_length=43.0)), model)
    assert found.failure_load == pytest.approx(shorter.failure_load, rel=found.error_estimate)


@pytest.mark.slow
def test_zones_that_are_nearly_the_same_change_nothing():
    nearly = b.Zone(9.0, 5.0, b.Isotropic(E=4891, nu=0.35), fracture=BRITTLE.adhesive.fracture)
    found = cohesive(with_zones(BRITTLE, nearly))
    assert found.ratio_to_uniform == pytest.approx(1, abs=found.error_estimate)


@pytest.mark.parametrize("model", BOTH)
def test_the_load_recovers_once_the_piece_beyond_a_void_has_broken(model):
    found = cohesive(with_zones(BRITTLE, b.Zone(8.0, 6.0, "void")), model)
    rest = cohesive(with_zones(BRITTLE, b.Zone("right", 7.5, "void")), model)
    assert found.failure_load == pytest.approx(
        rest.failure_load, rel=found.error_estimate + rest.error_estimate
    )
    assert found.first_crack_load < 0.7 * found.failure_load
    path = found.path
    # The trapezoid rule, on the path's own steps.
    assert path.work == pytest.approx(path.stored + path.points[-1].dissipated, rel=1e-2)
    near = replace(found, case=replace(found.case, load=b.Load(1.1 * found.first_crack_load)))
    assert any("part of the bond breaks" in each for each in near.caveats)


@pytest.mark.parametrize("model", BOTH)
def test_a_void_that_is_pressed_shut_is_warned_of(model):
    adhesive = replace(TOUGH, thickness=0.02, zones=[b.Zone("middle", 30.0, "void")])
    sheet = b.Adherend(1.0, STEEL)
    tee = b.Case(b.TensionTee(40.0, 5.0), sheet, sheet, adhesive, b.Load(-10.0), "mm-N")
    pressed, pulled = (cohesive(each, model) for each in (tee, replace(tee, load=b.Load(10.0))))
    assert any("pass through each other" in each for each in pressed.caveats)
    assert not any("pass through each other" in each for each in pulled.warnings)


@pytest.mark.parametrize(
    ("surrounding", "own", "name"),
    [(TOUGH.fracture, None, r"adhesive.zones\[1\]"), (None, TOUGH.fracture, "the surrounding adhesive")],
)
def test_a_piece_with_no_fracture_properties_is_declined_by_name(surrounding, own, name):
    zone = b.Zone("ends", 4.0, TOUGH.material, grading=1, fracture=own)
    case = replace(BRITTLE, adhesive=replace(BRITTLE.adhesive, fracture=surrounding, zones=[zone]))
    with pytest.raises(b.NotCoveredError, match=f"no fracture properties for {name}"):
        cohesive(case, "fem")


def test_a_zone_that_cannot_soften_is_named():
    zone = b.Zone("ends", 4.0, b.Isotropic(E=50, nu=0.4), fracture=BRITTLE.adhesive.fracture)
    with pytest.raises(b.InputError, match=r"adhesive.zones\[1\] cannot soften"):
        cohesive(with_zones(BRITTLE, zone))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 4, 7, 12])
def test_plates_and_continua_agree_with_rotation_cooling_and_compression(seed):
    case = zoned_cohesive_case(seed)
    # They share the law, so this tests each one's mesh and its points. Plates keep their thickness, hence 1%.
    assert cohesive(case, "fem").failure_load == pytest.approx(cohesive(case).failure_load, rel=1e-2)


@pytest.mark.slow
def test_a_scarf_of_two_tough_adhesives_with_a_void_carries_the_sum_of_its_strengths():
    zones = [
        b.Zone("left", 4.0, b.Isotropic(G=25, nu=0.35), fracture=in_shear(6, 300)),
        b.Zone(2.0, 4.0, "void"),
    ]
    adhesive = b.Adhesive(0.1, b.Isotropic(G=50, nu=0.35), fracture=in_shear(10, 500), zones=zones)
    plate = b.Adherend(1.0, STEEL)
    found = cohesive(
        b.Case(b.Scarf(20.0, 10.0, "balanced"), plate, plate, adhesive, b.Load(10.0), "mm-N"), "fem"
    )
    # The bond is longer than the overlap by 1/cos, and only cos of the load acts along it.
    assert found.failure_load == pytest.approx((4 * 6 + 12 * 10) * (1 + 1 / 20**2), rel=5e-3)
