"""A cracked joint as a shorter, whole one."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...joints import Case, InputError, Load, SectionLoads
from ...joints.case import determinate
from ...joints.loading.loads import moved_along
from .edge_loads import is_loaded_by
from .plates import plates_of


def intact_length(case: Case) -> tuple[float, float]:
    """Where the bond that is left starts and ends."""
    (crack,) = case.layout.cracks
    half = case.half_overlap
    if crack.heading > 0:
        return crack.tip, half
    return -crack.tip if case.layout.mirrored else -half, crack.tip


def _moved_to_the_bond(case: Case, name: str, loads: SectionLoads) -> SectionLoads:
    """From the named end of the overlap to that of the bond that is left."""
    left, right = intact_length(case)
    half = case.half_overlap
    return moved_along(loads, left + half if name.endswith("left") else right - half)


def intact_end_loads(case: Case) -> dict[str, SectionLoads]:
    """By statics, at the four ends of the bond that is left."""
    return {name: _moved_to_the_bond(case, name, loads) for name, loads in case.loading.ends.items()}


def _intact_load(case: Case) -> Load:
    load = determinate(case).load
    if load.ends:
        given = {name: end for name, end in load.ends.items() if isinstance(end, SectionLoads)}
        moved: dict[str, Any] = {name: _moved_to_the_bond(case, name, end) for name, end in given.items()}
        return replace(load, **moved)
    # A shear force has no moment about the middle of the overlap, and that has moved.
    return replace(load, moment=load.moment + load.shear * sum(intact_length(case)) / 2)


def uncracked_part(case: Case) -> Case:
    """The same joint and loads, without the flap that the crack has freed.

    A lap has one ``free_length``, so its two arms share the crack's length.
    """
    assert case.crack is not None
    left, right = intact_length(case)
    joint = case.joint
    sizes = {"overlap": right - left, "free_length": joint.free_length + case.crack.length}
    if joint.has_gap and case.crack.side < 0:
        sizes = {"overlap": right - left, "gap": case.gap + 2 * case.crack.length}
    elif joint.has_two_arms:
        sizes["free_length"] -= case.crack.length / 2
    load = _intact_load(case)
    adhesive = replace(case.adhesive, law=None)
    return replace(case, joint=replace(joint, **sizes), adhesive=adhesive, load=load, crack=None)


def keeps_its_loads(case: Case) -> bool:
    """Whether the ``uncracked_part`` carries what the cracked joint does there. A new kind of joint may not."""
    try:
        shorter = uncracked_part(case)
    except (InputError, TypeError):  # its kind takes no moment, or has no gap to widen
        return False
    return is_loaded_by(shorter, **intact_end_loads(case)) and shorter.loading.surface == case.loading.surface


def behind_the_tip(case: Case) -> tuple[SectionLoads, SectionLoads]:
    """By statics, what ``upper`` and ``lower`` carry there."""
    side = "left" if case.layout.cracks[0].heading > 0 else "right"
    ends = intact_end_loads(case)
    return ends[f"upper_{side}"], ends[f"lower_{side}"]


def faces_cross(case: Case, opening: float = 0.0, slope: float = 0.0) -> bool:
    """Whether the arms' loads bend them into each other somewhere behind the tip.

    At the tip they are an ``opening`` apart, which grows toward the mouth with this ``slope``.
    """
    if case.rotates or case.joint.bond_lines == 2 or case.joint.has_gap:
        return False
    (crack,) = case.layout.cracks
    s = abs(crack.tip - crack.mouth) * np.linspace(0, 1, 33)[1:]
    sags = []
    for plate, loads in zip(plates_of(case).values(), behind_the_tip(case), strict=True):
        # The curvature is linear in the loads, so its second integral is that of theirs.
        bent = loads.moment * s**2 / 2 - crack.heading * loads.shear * s**3 / 6
        sags.append(plate.strains(loads.axial * s**2 / 2, bent, s**2 / 2)[1])
    gap = opening + slope * s - sags[0] + sags[1]
    return bool(gap.min() < -1e-6 * np.abs(sags).max() < 0)
