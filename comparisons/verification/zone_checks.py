"""What a theory must get right on a bond of zones, once it declares that it takes them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...analytic import volkersen
from ...joints import Case, Isotropic, Profile, Solution, Zone
from .checks import (
    EQUILIBRIUM,
    LIMIT,
    SAME,
    Candidate,
    Finding,
    continuum,
    difference,
    force_error,
    integral,
    limit_joints,
)

# For the base joint, whose overlap is 12.5 and whose adhesive has E = 2000. No junction falls on a station.
_MIXED = (
    Zone("left", 2.0, Isotropic(E=500, nu=0.35)),
    Zone(1.0, 1.5, "void"),
    Zone("right", 3.0, Isotropic(E=500, nu=0.35), grading=2),
)
# For the limit joint, whose overlap is 200 and whose adhesive has E = 1. Its load passes within about 30 of each end.
_SOFT_ENDS = (
    Zone("left", 15.0, Isotropic(E=0.1, nu=0)),
    Zone("right", 40.0, Isotropic(E=0.05, nu=0), grading=1),
)
_END_VOID = 70.0
# No stress changes by more than the modulus does. The rest is allowed to a theory that is solved numerically.
_SLIGHTLY_STIFFER = 1.001
_SLIGHT = 0.005
# In the limit joint an adherend is a thousand times stiffer through its thickness than the adhesive is. So the tip
# over a void, which holds a continuum's end a little, matters by about a thousandth.
_OVERHANG = 0.01


def _zoned(case: Case, zones: Sequence[Zone]) -> Case:
    return replace(case, adhesive=replace(case.adhesive, zones=tuple(zones)))


def _solutions(subject: Candidate, case: Case, zones: Sequence[Zone]) -> list[Solution]:
    """With all the ``zones``; or with each alone, if the theory declines some kind of them."""
    together = list(subject.solutions(_zoned(case, zones)))
    return together or list(subject.solutions(*(_zoned(case, [each]) for each in zones)))


def zone_equilibrium(subject: Candidate) -> Iterator[Finding]:
    for solution in _solutions(subject, subject.base, _MIXED):
        yield force_error(solution), EQUILIBRIUM


def _mirrored(zone: Zone) -> Zone:
    ends = {"left": "right", "right": "left"}
    return replace(zone, at=ends[zone.at] if isinstance(zone.at, str) else -zone.at)


def mirrored_zones(subject: Candidate) -> Iterator[Finding]:
    for solution in _solutions(subject, subject.base, _MIXED):
        zones = [_mirrored(each) for each in solution.case.adhesive.zones or ()]
        for image in subject.solutions(_zoned(subject.base, zones)):
            yield difference(solution, image, -1, 1 if subject.base.joint.has_two_arms else -1, 1)


def similar_zone(subject: Candidate) -> Iterator[Finding]:
    """One of the very same material would not reach the theory as a zone."""
    adhesive = subject.base.adhesive
    assert isinstance(adhesive.material, Isotropic)
    material = Isotropic(E=_SLIGHTLY_STIFFER * adhesive.material.E, nu=adhesive.material.nu)
    for solution in subject.solutions(_zoned(subject.base, [Zone("left", 2.0, material, law=adhesive.law)])):
        gap, of_solves = difference(subject.model(subject.base), solution, 1, 1, 1)
        yield gap, _SLIGHT + of_solves


def unstressed_void(subject: Candidate) -> Iterator[Finding]:
    for solution in _solutions(subject, subject.base, _MIXED):
        scale = max(abs(each.peak) for each in solution.stresses.values()) or 1.0
        for void in solution.case.bond_line.voids:
            x = np.linspace(void.left, void.right, 21)[1:-1]
            yield float(max(np.abs(each(x)).max() for each in solution.stresses.values()) / scale), SAME


def end_voids(subject: Candidate) -> Iterator[Finding]:
    """Voids at both ends leave a shorter bond, between longer arms."""
    case = limit_joints(subject)[0]
    joint = case.joint
    shorter = replace(joint, overlap=joint.overlap - 2 * _END_VOID, free_length=joint.free_length + _END_VOID)
    for solution in subject.solutions(_zoned(case, [Zone("ends", _END_VOID, "void")])):
        for reference in subject.solutions(replace(case, joint=shorter)):
            gap, of_solves = difference(reference, solution, 1 - 1e-12, 1, 1)
            yield gap, _OVERHANG + of_solves


def _l2_error(case: Case, stress: Profile, reference: Profile) -> float:
    gap = integral(case, lambda x: (stress(x) - reference(x)) ** 2)
    return math.sqrt(gap / integral(case, lambda x: reference(x) ** 2))


def zoned_limit(subject: Candidate) -> Iterator[Finding]:
    """The plate limit with soft ends, which one modulus cannot pass. A theory with no peel may match shear lag."""
    for solution in _solutions(subject, limit_joints(subject)[0], _SOFT_ENDS):
        case = solution.case
        references = [continuum(case)]
        if "peel" not in solution.stresses and not volkersen.declines(case):
            references.append(volkersen(case))
        errors = [
            [
                _l2_error(case, own, each.stresses[name])
                for name, own in solution.stresses.items()
                if name in each.stresses
            ]
            for each in references
        ]
        yield min(max(each, default=1.0) for each in errors), LIMIT


ZONE_CHECKS: dict[str, Callable[[Candidate], Iterator[Finding]]] = {
    "zone equilibrium": zone_equilibrium,
    "mirrored zones": mirrored_zones,
    "similar zone": similar_zone,
    "unstressed void": unstressed_void,
    "end voids": end_voids,
    "zoned limit": zoned_limit,
}
