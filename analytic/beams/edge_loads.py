"""What the overlap carries as a whole, and how its ends share that between the adherends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from ...joints import Case, EndLoads, SectionLoads
from ...joints.geometry.statics import upper_left_loads
from ...joints.geometry.terminals import Terminal
from ...joints.loading.loads import moved_along
from .beam_column import MomentCurve, Segment, moment_curves
from .plates import Plate, plates_of

_FREE = SectionLoads()


@dataclass(frozen=True)
class OverlapLoads:
    """The section's total axial force, its total moment about ``neutral_axis``, and ``upper``'s end loads.

    In a joint that rotates, the total moment is curved: the tension, acting along the bent overlap, loads it
    sideways. ``upper_share`` of that load falls on ``upper``, in step with its fraction of the tension. There
    ``moment`` is the true one plus ``thermal_moment``.
    """

    axial: float
    moment: MomentCurve
    upper_left: SectionLoads
    upper_right: SectionLoads = _FREE
    neutral_axis: float = 0.0
    upper_share: float = 0.0
    thermal_moment: float = 0.0
    #: The x of the middle of the length that it is for, from which ``moment`` measures its own.
    middle: float = 0.0


def is_loaded_by(case: Case, **ends: SectionLoads) -> bool:
    """Whether statics puts these loads on the named ends, to round-off."""
    as_forces = [1, 1, 1 / case.upper.thickness]
    found = np.array([astuple(case.loading.ends[name]) for name in ends]) * as_forces
    wanted = np.array([astuple(each) for each in ends.values()]) * as_forces
    return bool(np.abs(found - wanted).max() <= 1e-9 * np.abs(wanted).max())


def at_far_ends(case: Case) -> Iterator[tuple[Terminal, SectionLoads]]:
    """Each loaded arm, and what acts on its end face."""
    for arm, loads in case.loading.arms.items():
        yield arm, moved_along(loads, arm.side * case.joint.free_length)


def as_one_beam(length: float, plates: Sequence[Plate]) -> Segment:
    axis = sum(p.extension * p.height + p.coupling for p in plates) / sum(p.extension for p in plates)
    levers = [(p, p.height - axis) for p in plates]
    bending = sum(p.bending + 2 * p.coupling * y + p.extension * y**2 for p, y in levers)
    thermal_moment = sum(p.thermal_moment + p.thermal_force * y for p, y in levers)
    return Segment(length, bending, axis, thermal_moment, levers[0][1])


def end_voids(case: Case) -> tuple[float, float]:
    """The length that is not bonded at the left end of the overlap, and at the right."""
    bonded = case.bond_line.bonded
    return bonded[0].left + case.half_overlap, case.half_overlap - bonded[-1].right


def beam_column_of(case: Case, plates: dict[str, Plate]) -> list[tuple[Segment, MomentCurve]]:
    """Each stretch of a joint that rotates, and its moment.

    A crack's flap carries nothing. Nor does the tip over a void at an end, so that void is a part of the arm.
    """
    segments = []
    for stretch in case.uniformly_bonded.square_ended.layout.stretches:
        middle = np.array((stretch.left + stretch.right) / 2)
        cracks = [each for each in case.layout.cracks if each.holds(middle)]
        flaps = ["lower" if each.heading > 0 else "upper" for each in cracks]
        loaded = [plates[name] for name in stretch.regions if name in plates and name not in flaps]
        segments.append(as_one_beam(stretch.right - stretch.left, loaded))
    left, right = end_voids(case)
    if left or right:
        gains = left, -left - right, right
        segments = [
            replace(each, length=each.length + gain) for each, gain in zip(segments, gains, strict=True)
        ]
    if case.joint.has_gap:
        # Only the right half of a strap joint is laid out.
        segments = [*segments[:0:-1], replace(segments[0], length=case.gap + 2 * left), *segments[1:]]
    curves = moment_curves(segments, case.loading.tension, str(case.joint.held_by))
    return list(zip(segments, curves, strict=True))


def arm_end_loads(case: Case, arm: Segment, curve: MomentCurve, side: int) -> SectionLoads:
    """At one ``side`` (-1 left, 1 right) of a stretch of one plate, about that plate's mid-plane."""
    P = case.loading.tension
    moment, shear = map(float, curve(side * curve.half_length))
    return SectionLoads(P, shear, moment - arm.thermal_moment - P * arm.pin)


def _with_gap(case: Case, gap: float) -> EndLoads:
    """A theory that leaves out the adhesive's thickness has less eccentricity. The arms share the relief evenly."""
    ends = dict(case.loading.ends)
    handed_over = ends["lower_right"].axial - ends["lower_left"].axial
    if not case.joint.has_gap:
        relief = handed_over * (case.adhesive.thickness - gap) / len(case.loading.arms)
        for arm in case.loading.arms:
            ends[arm.name] = replace(ends[arm.name], moment=ends[arm.name].moment - arm.side * relief)
    return EndLoads(ends["upper_right"], ends["lower_right"], ends["lower_left"])


def overlap_loads(case: Case, gap: float, end_loads: EndLoads | None = None) -> OverlapLoads:
    """The loads on the overlap, for a theory that holds the adherends ``gap`` apart.

    In a joint that rotates they are those between the ends of what is bonded.
    """
    plates = plates_of(case, gap)
    upper, lower = plates.values()
    share = upper.extension / (upper.extension + lower.extension)
    if end_loads is None and case.rotates:
        *_, arm, (whole, curve), _ = beam_column_of(case, plates)
        left = arm_end_loads(case, *arm, side=1)
        middle = float(np.subtract(*end_voids(case))) / 2
        return OverlapLoads(
            left.axial, curve, left, _FREE, whole.neutral_axis, share, whole.thermal_moment, middle
        )

    above = upper.height
    below = -lower.height
    neutral_axis = share * above - (1 - share) * below
    loads = end_loads or _with_gap(case, gap)
    top = loads.upper_right
    bottom = loads.lower_right
    shear = top.shear + bottom.shear
    moment = top.moment + bottom.moment + top.axial * (above - neutral_axis)
    moment -= bottom.axial * (below + neutral_axis)
    line = MomentCurve(moment - shear * case.half_overlap, shear, 0.0, case.half_overlap)
    left = upper_left_loads(loads, above + below, case.joint.overlap)
    return OverlapLoads(top.axial + bottom.axial, line, left, top, neutral_axis, share)


def _over_a_void(case: Case, arm: Segment, curve: MomentCurve, side: int, length: float) -> OverlapLoads:
    """The arm runs on over a void at one ``side``: ``upper`` at the left, and ``lower`` at the right."""
    edge = -side * curve.half_length
    part = curve.between(*sorted((edge, edge + side * length)))
    left = arm_end_loads(case, arm, part, side=-1) if side < 0 else _FREE
    middle = side * (case.half_overlap - length / 2)
    share = float(side < 0)
    return OverlapLoads(
        case.loading.tension, part, left, _FREE, arm.neutral_axis, share, arm.thermal_moment, middle
    )


def with_end_voids(case: Case, loads: OverlapLoads) -> list[OverlapLoads]:
    """The ``overlap_loads`` of a joint that rotates, with those on each void at an end; from left to right."""
    left, right = end_voids(case)
    if not case.rotates or not (left or right):
        return [loads]
    *_, before, _, after = beam_column_of(case, plates_of(case))
    on_the_left = [_over_a_void(case, *before, -1, left)] if left else []
    on_the_right = [_over_a_void(case, *after, 1, right)] if right else []
    return [*on_the_left, loads, *on_the_right]


def edge_moments(case: Case, loads: OverlapLoads, gap: float) -> dict[str, float]:
    """For a joint that rotates: the moments at both ends, and in a lap Goland and Reissner's k at the left one."""
    if not case.rotates:
        return {}
    P = case.loading.tension
    left = loads.upper_left.moment
    below = (case.lower.thickness + gap) / 2
    right = float(loads.moment(loads.moment.half_length)[0]) - loads.thermal_moment
    right += P * (loads.neutral_axis + below)
    moments = {"edge_moment_upper": left, "edge_moment_lower": right}
    if case.joint.has_two_arms and P:
        return {"moment_factor": -2 * left / (P * ((case.upper.thickness + gap) / 2 + below))} | moments
    return moments
