"""What the overlap carries as a whole, and how its ends share that between the adherends."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...joints import Case, EndLoads, SectionLoads
from ...joints.geometry.statics import upper_left_loads
from ...joints.support.arrays import Array
from .beam_column import MomentCurve, Segment, moment_curves
from .plates import Plate, plate_of


@dataclass(frozen=True)
class OverlapLoads:
    """The section's total axial force, its total moment about ``neutral_axis``, and ``upper``'s end loads.

    In a joint that rotates, the total moment is curved: the tension, acting along the bent overlap, loads it
    sideways. ``upper_share`` of that load falls on ``upper``, in step with its fraction of the tension. There
    ``moment`` is the true one plus ``thermal_moment``.
    """

    axial: float
    moment: MomentCurve
    neutral_axis: float
    upper_share: float
    upper_left: SectionLoads
    upper_right: SectionLoads
    thermal_moment: float = 0.0

    def totals(self, x: Array) -> Array:
        """Rows of the moment, the shear force and 1: what drives the equations of the overlap."""
        return np.array([*self.moment(x), np.ones_like(x)])

    def left_to_lower(
        self, upper: Array, totals: Array, above: float, below: float
    ) -> tuple[Array, Array, Array]:
        """Rows of ``lower``'s N, Q and M, from ``upper``'s. Their mid-planes are so far above and below the bond."""
        N1, Q1, M1 = upper
        moment, shear, unit = totals
        N2 = self.axial * unit - N1
        levers = (above - self.neutral_axis) * N1 - (below + self.neutral_axis) * N2
        return N2, shear - Q1, moment - self.thermal_moment * unit - M1 - levers


def as_one_beam(length: float, plates: Sequence[tuple[Plate, float]]) -> Segment:
    """From each plate and the height of its mid-plane."""
    axis = sum(p.extension * y + p.coupling for p, y in plates) / sum(p.extension for p, _ in plates)
    bending = sum(p.bending + 2 * p.coupling * (y - axis) + p.extension * (y - axis) ** 2 for p, y in plates)
    thermal_moment = sum(p.thermal_moment + p.thermal_force * (y - axis) for p, y in plates)
    return Segment(length, bending, axis, thermal_moment, plates[0][1] - axis)


def whole_beam(case: Case, segments: list[Segment]) -> list[Segment]:
    """From one segment for each stretch that is laid out. A strap's other half is their mirror image."""
    if not case.joint.has_gap:
        return segments
    return [*segments[:0:-1], replace(segments[0], length=case.gap), *segments[1:]]


def _rotating(case: Case, plates: dict[str, tuple[Plate, float]], fraction: float) -> OverlapLoads:
    segments = [
        as_one_beam(each.right - each.left, [plates[name] for name in each.regions if name in plates])
        for each in case.square_ended.layout.stretches
    ]
    segments = whole_beam(case, segments)
    P = case.load.tension
    *_, before, overlap, _ = moment_curves(segments, P, str(case.joint.held_by))
    moment, shear = map(float, before(before.half_length))
    left = SectionLoads(P, shear, moment - segments[-3].thermal_moment - P * segments[-3].pin)
    return OverlapLoads(
        P, overlap, segments[-2].neutral_axis, fraction, left, SectionLoads(), segments[-2].thermal_moment
    )


def overlap_loads(case: Case, gap: float, end_loads: EndLoads | None = None) -> OverlapLoads:
    """The loads on the overlap, for a theory that holds the adherends ``gap`` apart."""
    upper = plate_of(case, "upper")
    lower = plate_of(case, "lower")
    above = (case.upper.thickness + gap) / 2
    below = (case.lower.thickness + gap) / 2
    fraction = upper.extension / (upper.extension + lower.extension)
    if end_loads is None and case.rotates:
        return _rotating(case, {"upper": (upper, above), "lower": (lower, -below)}, fraction)

    neutral_axis = fraction * above - (1 - fraction) * below
    loads = end_loads or case.joint.end_loads(case.load, above + below)
    top = loads.upper_right
    bottom = loads.lower_right
    shear = top.shear + bottom.shear
    moment = (
        top.moment
        + bottom.moment
        + top.axial * (above - neutral_axis)
        - bottom.axial * (below + neutral_axis)
    )
    line = MomentCurve(moment - shear * case.half_overlap, shear, 0.0, case.half_overlap)
    left = upper_left_loads(loads, above + below, case.joint.overlap)
    return OverlapLoads(top.axial + bottom.axial, line, neutral_axis, fraction, left, top)


def edge_moments(case: Case, loads: OverlapLoads, gap: float) -> dict[str, float]:
    """For a joint that rotates: the moments at both ends, and in a lap Goland and Reissner's k at the left one."""
    if not case.rotates:
        return {}
    P = case.load.tension
    left = loads.upper_left.moment
    below = (case.lower.thickness + gap) / 2
    right = (
        float(loads.moment(case.half_overlap)[0]) - loads.thermal_moment + P * (loads.neutral_axis + below)
    )
    moments = {"edge_moment_upper": left, "edge_moment_lower": right}
    if case.joint.has_two_arms and P:
        return {"moment_factor": -2 * left / (P * ((case.upper.thickness + gap) / 2 + below))} | moments
    return moments
