"""A cracked joint as a shorter, whole one."""

from __future__ import annotations

from dataclasses import replace

from ...joints import Case, InputError
from ...joints.loading.loads import moved_along
from .edge_loads import is_loaded_by


def intact_length(case: Case) -> tuple[float, float]:
    """Where the bond that is left starts and ends."""
    (crack,) = case.layout.cracks
    half = case.half_overlap
    if crack.heading > 0:
        return crack.tip, half
    return -crack.tip if case.layout.mirrored else -half, crack.tip


def uncracked_part(case: Case) -> Case:
    """The same joint and loads, without the flap that the crack has freed.

    A lap has one ``free_length``, so its two arms share the crack's length.
    """
    assert case.crack is not None
    left, right = intact_length(case)
    joint = case.joint
    load = case.load
    sizes = {"overlap": right - left, "free_length": joint.free_length + case.crack.length}
    if joint.has_gap and case.crack.side < 0:
        sizes = {"overlap": right - left, "gap": case.gap + 2 * case.crack.length}
    elif joint.has_two_arms:
        sizes["free_length"] -= case.crack.length / 2
    # A shear force has no moment about the middle of the overlap, and that has moved.
    load = replace(load, moment=load.moment + load.shear * (left + right) / 2)
    adhesive = replace(case.adhesive, law=None)
    return replace(case, joint=replace(joint, **sizes), adhesive=adhesive, load=load, crack=None)


def keeps_its_loads(case: Case) -> bool:
    """Whether the ``uncracked_part`` carries what the cracked joint does there. A new kind of joint may not."""
    try:
        shorter = uncracked_part(case)
    except (InputError, TypeError):  # its kind takes no moment, or has no gap to widen
        return False
    end = case.loading.ends["lower_right"]
    at_tip = moved_along(end, intact_length(case)[1] - case.half_overlap)
    return is_loaded_by(shorter, lower_right=at_tip) and shorter.loading.surface == case.loading.surface
