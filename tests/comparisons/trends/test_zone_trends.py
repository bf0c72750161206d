"""The trends of a bond with zones."""

import math
from dataclasses import replace

import pytest
from joints_for_tests import joint

from bondline import AdhesiveAllowables, Allowables, Graded, Isotropic, Zone, example_case, sensitivity, solve

LAP = joint(overlap=25)


def with_zones(*zones, case=LAP):
    return replace(case, adhesive=replace(case.adhesive, zones=zones))


def trends(case, model="volkersen", measure="peak_shear", **keywords):
    found = sensitivity(case, model, reference=model, **keywords)
    return {key: each[measure] for key, each in found.derivatives[model].items()}, found.skipped


@pytest.mark.slow
def test_the_zones_count_in_both_sums():
    case = with_zones(
        Zone("left", 3, Isotropic(G=200, nu=0.38)),
        Zone(-3, 2, "void"),
        Zone("right", 6, Graded(E=lambda x: 4000 - 10 * x**2, nu=0.35)),
    )
    found, skipped = trends(case)
    moduli = sum(each.value for key, each in found.items() if key.endswith(".E"))
    lengths = sum(each.value for key, each in found.items() if not key.endswith(".E"))
    assert not skipped
    assert abs(found["adhesive.zones[3].material.x"].value) > 0.1
    # A graded bond converges to 1e-6 or so, and the step is a thousandth.
    assert (moduli, lengths) == pytest.approx((0, -1), abs=2e-3)


@pytest.mark.slow
def test_a_zone_s_own_allowable_is_a_key_of_the_failure_load():
    weak = Zone("ends", 3, LAP.adhesive.material, allowables=AdhesiveAllowables(adhesive_shear=10))
    case = replace(with_zones(weak), allowables=Allowables(adhesive_shear=40))
    found = trends(case, measure="failure_load", criterion="strain")[0]
    assert found["adhesive.zones[1].allowables.adhesive_shear"].value == pytest.approx(1, abs=1e-3)
    assert found["allowables.adhesive_shear"].value == pytest.approx(0, abs=1e-3)
    assert "adhesive.zones[1].material.E" not in found


def test_a_void_that_would_leave_a_sliver_has_no_derivative():
    skipped = trends(with_zones(Zone(10.5, 4, "void")))[1]
    assert "parts a zone" in skipped["volkersen, adhesive.zones[1].length"]


@pytest.mark.slow
def test_a_moved_mesh_gives_what_separate_solves_do():
    case = example_case("void-lap")
    found = trends(case, "fem")[0]
    for key, value in (("length", 6.0), ("at", 8.0)):
        zones = [replace(case.adhesive.zones[0], **{key: value * math.exp(step)}) for step in (-0.01, 0.01)]
        below, above = (solve(with_zones(each, case=case), tol=1e-4).peak_shear for each in zones)
        # Two solves' tol, over the distance between them.
        assert found[f"adhesive.zones[1].{key}"].value == pytest.approx(
            math.log(above / below) / 0.02, abs=0.01
        )
    lengths = [each for key, each in found.items() if not key.endswith(".E")]
    assert sum(each.value for each in lengths) == pytest.approx(-1, abs=sum(each.error for each in lengths))
