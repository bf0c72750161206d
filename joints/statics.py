"""The loads that statics alone puts on the ends of the overlap."""

from __future__ import annotations

from .case import Case
from .geometry import StiffenedPlate
from .loads import EndLoads, SectionLoads


def static_end_loads(case: Case, eccentricity: float) -> EndLoads:
    """Delale's eqs (33)-(37), superposed, for adherends whose mid-planes are ``eccentricity`` apart."""
    load = case.load
    if isinstance(case.joint, StiffenedPlate):
        plate = SectionLoads(load.tension, 0.0, load.moment)
        return EndLoads(lower_right=plate, lower_left=plate)
    moment = load.moment + load.tension * eccentricity / 2 + load.shear * case.half_overlap
    return EndLoads(lower_right=SectionLoads(load.tension, load.shear, moment))


def upper_left_loads(loads: EndLoads, eccentricity: float, overlap: float) -> SectionLoads:
    """What ``upper`` must carry at the left end to hold the overlap in equilibrium."""
    upper, right, left = loads.upper_right, loads.lower_right, loads.lower_left
    handed_over = right.axial - left.axial
    moment = upper.moment + right.moment - left.moment - handed_over * eccentricity
    return SectionLoads(
        upper.axial + handed_over,
        upper.shear + right.shear - left.shear,
        moment - (upper.shear + right.shear) * overlap,
    )


def static_edge_moments(case: Case) -> tuple[float, float]:
    """The moments in ``upper`` at the overlap's left end and in ``lower`` at its right, without rotation."""
    if case.joint.bond_lines == 2:
        return 0.0, 0.0
    if case.joint.type == "single-strap":
        return -case.load.tension * case.eccentricity, 0.0
    if case.joint.type == "tension-tee":
        return 0.0, case.load.tension * case.joint.free_length / 2
    ends = static_end_loads(case, case.eccentricity)
    return upper_left_loads(ends, case.eccentricity, case.joint.overlap).moment, ends.lower_right.moment
