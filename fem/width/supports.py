"""How each mode across the width is held.

Balanced loads are uniform across the width, on ends that are free to curl. A pin is a hinge along the whole width, so
it keeps the end straight. A grip also keeps it from rotating in its own plane. Neither lets the end move sideways, and
neither stops it from contracting. In-plane shear is applied by rails, which are grips that slide across the width.
A case that has it with other loads is solved in two parts, each with its own supports.

Holding mode 1 sideways gives a reaction that is a parabola across the width, since no other mode's slope does work on
one.
"""

from __future__ import annotations

from ...joints import Case
from ...joints.geometry.supports import Fixed, Support, U, V, W


def _at_the_ends(case: Case, number: int) -> list[Support]:
    if case.has_in_plane_shear_alone:
        return [Fixed(arm.face, component) for arm in case.loading.arms for component in (U, V)]
    if case.rotates:
        components = [U, V] if case.joint.held_by == "clamped" else [V]
        if number == 1:
            components.append(W)
    else:
        components = []
    ends = [face for face in ("left_end", "right_end") if face in case.layout.faces]
    return [Fixed(face, component) for face in ends for component in components]


def rigid_motions(case: Case) -> list[int]:
    """What a point must hold in mode 1, against a shift across the width and rotations about x and y."""
    faces = case.layout.faces
    if case.rotates:
        return []
    if case.has_in_plane_shear_alone:
        return [] if "symmetry" in faces else [W]
    if "symmetry" in faces:
        return [U]
    return [U, W] if "middle" in faces else [U, V, W]


def mode_supports(case: Case, number: int) -> tuple[Support, ...]:
    """For the mode with this ``number``. Mode 0 is held as plane strain is."""
    if number == 0:
        return tuple(case.supports)
    supports = _at_the_ends(case, number)
    if number == 1:
        foot = (case.half_overlap, float(case.layout.breaks(1)[0]))
        supports += [Fixed(foot, component) for component in rigid_motions(case)]
    if "middle" in case.layout.faces:
        supports.append(Fixed("middle", V))
    if "symmetry" in case.layout.faces:
        # A mirror would reverse off-axis plies, but half a turn about y does not. It takes (x, w) to (-x, -w).
        supports += [Fixed("symmetry", component) for component in ((V, W) if number % 2 else (U,))]
    return tuple(supports)
