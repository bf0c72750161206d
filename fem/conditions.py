"""Supports and loads on the named faces of a layout. Components 0, 1 and 2 are along x, y and the width."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..joints import Adherend, Case, SectionLoads, SingleLap
from ..joints.arrays import Array
from ..joints.laminate import plate_modulus
from ..joints.statics import static_end_loads, upper_left_loads
from ..meshes.layout import Layout, Point

U, V, W = 0, 1, 2


@dataclass(frozen=True)
class Fixed:
    """No displacement on a whole face, or at one point."""

    where: str | Point
    component: int


@dataclass(frozen=True)
class Uniform:
    """One unknown displacement for a whole face: a grip."""

    face: str
    component: int


@dataclass(frozen=True)
class Centred:
    """The two ends of a face move oppositely: its middle stays put, yet it may contract and turn."""

    face: str
    component: int


Support = Fixed | Uniform | Centred


@dataclass(frozen=True)
class Traction:
    """``force`` takes points (2, ...) of the face to the force per area (3, ...)."""

    face: str
    force: Callable[[Array], Array]


def section_traction(
    layout: Layout, face: str, part: Adherend, loads: SectionLoads, in_plane_shear: float = 0.0
) -> Traction:
    """Plate theory's own stresses on an arm's end, so that little is left to decay."""
    line = layout.faces[face]
    outward = 1 if face == "right_end" else -1
    up = 1 if line.start[1] > 0 else -1
    bonded = line.start[1] if up > 0 else line.end[1]
    plate, h = part.plate(), part.thickness
    stiffness = [[plate.extension, plate.coupling], [plate.coupling, plate.bending]]
    strain, curvature = np.linalg.solve(stiffness, [loads.axial, up * loads.moment])
    faces = np.array([ply.far for ply in part.plies[:-1]])
    moduli = np.array([plate_modulus(ply.stiffness) for ply in part.plies])
    across = np.array([ply.stiffness[5, 5] for ply in part.plies]) * in_plane_shear / plate.in_plane_shear

    def force(points: Array) -> Array:
        depth = up * (points[1] - bonded)
        axial = moduli[ply := faces.searchsorted(depth)] * (strain + curvature * (depth - h / 2))
        return outward * np.array([axial, 6 * loads.shear * depth * (h - depth) / h**3, across[ply]])

    return Traction(face, force)


def conditions_of(case: Case, layout: Layout) -> tuple[list[Support], list[Traction]]:
    return _CONDITIONS[case.joint.type](case, layout)


def _stiffened_plate(case: Case, layout: Layout) -> tuple[list[Support], list[Traction]]:
    # Half a turn about the y axis leaves off-axis plies as they were, so w is odd in x, as u is.
    foot = (case.half_overlap, layout.faces["right_end"].start[1])
    supports: list[Support] = [Fixed("symmetry", U), Fixed("symmetry", W), Fixed(foot, V)]
    loads = static_end_loads(case, case.eccentricity).lower_right
    return supports, [section_traction(layout, "right_end", case.lower, loads)]


def lap_under(
    case: Case, layout: Layout, left: SectionLoads, right: SectionLoads
) -> tuple[list[Support], list[Traction]]:
    """A single lap whose arms bring these loads to the two ends of the overlap."""
    arm, half = case.joint.free_length, case.half_overlap
    foot, head = (half, layout.faces["right_end"].start[1]), (-half, layout.faces["left_end"].end[1])
    # The loads balance, so these only stop rigid motion.
    supports: list[Support] = [Fixed(foot, U), Fixed(foot, W), Fixed(foot, V), Fixed(head, V)]
    return supports, [
        section_traction(
            layout, "left_end", case.upper, replace(left, moment=left.moment - left.shear * arm)
        ),
        section_traction(
            layout, "right_end", case.lower, replace(right, moment=right.moment + right.shear * arm)
        ),
    ]


def _single_lap(case: Case, layout: Layout) -> tuple[list[Support], list[Traction]]:
    assert isinstance(case.joint, SingleLap)
    if flow := case.load.in_plane_shear:
        supports = lap_under(case, layout, SectionLoads(), SectionLoads())[0]
        arms = (("left_end", case.upper), ("right_end", case.lower))
        return supports, [section_traction(layout, face, part, SectionLoads(), flow) for face, part in arms]
    if not case.rotates:
        ends = static_end_loads(case, case.eccentricity)
        return lap_under(
            case, layout, upper_left_loads(ends, case.eccentricity, case.joint.overlap), ends.lower_right
        )
    pull = SectionLoads(axial=case.load.tension)
    (along, across, *_), tractions = lap_under(case, layout, pull, pull)
    grips = [Fixed("left_end", U), Uniform("right_end", U)] if case.joint.supports == "clamped" else [along]
    return [*grips, across, Centred("left_end", V), Centred("right_end", V)], tractions


def _spliced(case: Case, layout: Layout) -> tuple[list[Support], list[Traction]]:
    """A strap or a double lap: held by its planes of symmetry, and pulled at its free ends."""
    foot, pull = (case.half_overlap, layout.faces["right_end"].start[1]), case.load.tension
    # The inner adherend of a double joint is given its whole load; half of its face, so half of that, is modelled.
    tractions = [section_traction(layout, "right_end", case.lower, SectionLoads(pull))]
    supports: list[Support] = [Fixed("middle", V) if "middle" in layout.faces else Centred("right_end", V)]
    if "symmetry" in layout.faces:
        supports += [Fixed("symmetry", U), Fixed("symmetry", W)]
    else:
        supports += [Fixed(foot, U), Fixed(foot, W)]
        tractions.append(section_traction(layout, "left_end", case.upper, SectionLoads(pull / 2)))
    if getattr(case.joint, "supports", "") == "clamped":
        supports.append(Uniform("right_end", U))
    return supports, tractions


def _tension_tee(case: Case, layout: Layout) -> tuple[list[Support], list[Traction]]:
    pull = np.array([0, case.load.tension / case.web_thickness, 0])
    return _stiffened_plate(case, layout)[0], [
        Traction("web", lambda points: np.multiply.outer(pull, np.ones_like(points[0]))),
        section_traction(layout, "right_end", case.lower, SectionLoads(shear=-case.load.tension / 2)),
    ]


_CONDITIONS = {
    "stiffened-plate": _stiffened_plate,
    "single-lap": _single_lap,
    "double-lap": _spliced,
    "single-strap": _spliced,
    "double-strap": _spliced,
    "tension-tee": _tension_tee,
}
