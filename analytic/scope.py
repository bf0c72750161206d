"""The limits that several closed forms share, each as a one-line objection.

A kind of joint may make any resultants of a load, so each theory asks for both a shape and its ``case.loading``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter

from ..joints import Case, GeneralJoint, SectionLoads
from ..joints.geometry.catalogue import JOINT_TYPES
from ..joints.geometry.joint import Joint
from ..joints.geometry.specimens import Specimen
from ..joints.geometry.terminals import LAP, STRAP
from ..joints.support.arrays import Array
from .beams.cracks import keeps_its_loads
from .beams.edge_loads import is_loaded_by

#: A kind of joint, or one joint: a general one has ends of its own.
Kind = Joint | type[Joint]
Objection = Callable[[Case], str | None]
# The far end's hold on the edge moment fades as exp(-2 xi L): under 1% from here on.
_LONG_ARM = 2.7
# xi times the length of a void. Up to here the peak peel keeps its ratio to the continuum's within about 5%.
_LONG_VOID = 1.25
# Moments that are typed to three digits may miss the couple that they balance by this much.
_ROUNDED = 0.01
SINGLE_LAP = "a single lap, whose only arms are upper_left and lower_right"


class OtherJoint(str):
    """The reason of a theory that is made for other kinds of joint."""


def first_of(*objections: Objection) -> Objection:
    return partial(_first, objections)


def _first(objections: Sequence[Objection], case: Case) -> str | None:
    return next(filter(None, (objection(case) for objection in objections)), None)


def joints(covers: Callable[[Kind], bool], assumed: str) -> Objection:
    """A theory says what it needs of a joint's description; the kinds that have it follow.

    A general joint may have it or not, by its arms. It is told what is ``assumed``.
    """
    return partial(_other_joint, covers, assumed)


def _other_joint(covers: Callable[[Kind], bool], assumed: str, case: Case) -> str | None:
    if covers(case.joint):
        return None
    if isinstance(case.joint, GeneralJoint):
        return f"it assumes {assumed}"
    covered = ", ".join(name for name, kind in JOINT_TYPES.items() if covers(kind))
    return OtherJoint(f"made for {covered}; not for {case.joint.type}")


def _is_pulled_along(kind: Kind) -> bool:
    return (kind.is_plain and not kind.has_web) or is_two_free_plates(kind)


def is_specimen(kind: Kind) -> bool:
    return issubclass(kind, Specimen) if isinstance(kind, type) else isinstance(kind, Specimen)


def is_two_free_plates(kind: Kind) -> bool:
    """Loaded through its arms alone: no plane of symmetry holds a plate, and no web pulls on one."""
    is_held = kind.has_gap or kind.is_gripped or kind.bond_lines == 2
    return kind.is_flat and not (is_held or kind.has_web or is_specimen(kind))


def _made_for(case: Case, *keys: str) -> str:
    others = " or ".join(f"load.{name}" for name in case.load.applied if name not in keys)
    if case.load.ends or not others:
        others = f"the end loads of this {case.joint.noun}"
    return f"made for {', '.join(keys)}; not for {others}"


def any_end_loads(case: Case, or_web: bool = False) -> str | None:
    """Any N, Q and M at the ends, or the tension alone between pins or grips; ``or_web``, the pull on a tee."""
    loading = case.loading
    if loading.has_in_plane_shear:
        return _made_for(case, "tension", "moment", "shear")
    if loading.surface and not or_web:
        return "it is loaded through its arms, and this joint on its top face"
    if loading.surface and (loading.tension or not case.uniformly_bonded.loading.is_symmetric):
        return "it takes a load on the top face only in a symmetric joint with no tension along it"
    may_rotate = case.joint.ends in (LAP, STRAP) and case.joint.bond_lines == 1
    if case.rotates != case.joint.is_gripped and not may_rotate:
        return f"it does not cover the supports of a {case.joint.noun}"
    return None


def tension_alone(case: Case) -> str | None:
    """A single lap's arms share the moment of its eccentricity equally. No other joint's arms are bent."""
    P = case.loading.tension
    is_single_lap = case.joint.ends == LAP and case.joint.bond_lines == 1
    pull = SectionLoads(P, 0.0, P * case.eccentricity / 2 if is_single_lap else 0.0)
    if case.loading.has_in_plane_shear:
        return _made_for(case, "tension")
    if case.rotates or is_loaded_by(case, lower_right=pull):
        return any_end_loads(case)
    if case.load.ends:
        return "it assumes tension alone, with half the moment of its eccentricity in each arm"
    return _made_for(case, "tension")


def axial_loads(case: Case) -> str | None:
    """Axial forces, with no more moment at the ends than balances the couple of what crosses the bond."""
    if case.loading.has_in_plane_shear or case.load.moment or case.load.shear:
        return _made_for(case, "tension")
    ends = case.loading.ends
    couple = abs(ends["upper_right"].axial - ends["upper_left"].axial) * case.eccentricity
    bending = sum(abs(each.moment) + abs(each.shear) * case.joint.overlap for each in ends.values())
    if bending > (1 + _ROUNDED) * couple:
        return "it assumes adherends that only stretch, and shear forces or moments bend these"
    return any_end_loads(case)


def _in_plane_shear_alone(case: Case) -> str | None:
    has_others = case.load.applied and not case.loading.in_plane_shear
    return _made_for(case, "in_plane_shear") if has_others else None


def symmetric_laminates(case: Case) -> str | None:
    for name, part in case.adherends.items():
        if not part.is_symmetric and not part.plate().is_uncoupled:
            return f"it assumes symmetric laminates, and {name}.layup couples stretching with bending"
    return None


def untapered(case: Case) -> str | None:
    return "it assumes adherends of uniform thickness, and this joint is tapered" if case.is_tapered else None


def equal_adherends(case: Case) -> str | None:
    plates = [(part.thickness, part.plate()) for part in case.adherends.values()]
    sizes = [(thickness, plate.extension, plate.bending) for thickness, plate in plates]
    if all(math.isclose(one, other, rel_tol=1e-6) for one, other in zip(*sizes, strict=True)):
        return None
    return "it assumes identical adherends, and these differ in thickness or stiffness"


def homogeneous(case: Case) -> str | None:
    for name, part in case.adherends.items():
        plate = part.plate()
        is_even = math.isclose(12 * plate.bending, plate.extension * part.thickness**2)
        if not (is_even and plate.is_uncoupled):
            return f"it assumes homogeneous adherends, and {name}'s plies differ in stiffness"
    return None


def not_compressed(case: Case) -> str | None:
    is_compressed = case.rotates and case.loading.tension < 0
    return "its edge moments are for tension, not compression" if is_compressed else None


def coupon_in_tension(case: Case) -> str | None:
    if not case.rotates:
        return 'it is a theory of rotation, so it needs supports = "pinned" or "clamped"'
    return not_compressed(case)


def cracks(case: Case) -> str | None:
    if case.crack is None:
        return None
    if case.loading.has_in_plane_shear:
        return "a crack under in_plane_shear, which is mode III, is not covered"
    if case.is_tapered:
        return "a crack in a tapered joint is not covered"
    if (web := case.loading.surface) and case.joint.overlap - 2 * case.crack.length <= web.width:
        return "a crack that reaches under the web is not covered"
    if not keeps_its_loads(case):
        return f"a crack under the end loads of a {case.joint.noun} is not covered"
    return None


def short_arm_warnings(case: Case) -> tuple[str, ...]:
    if not case.rotates or not case.loading.tension:
        return ()
    arms = [case.lower, case.upper] if case.joint.has_two_arms else [case.lower]
    xi_L = math.sqrt(case.loading.tension / max(arm.plate().bending for arm in arms)) * case.joint.free_length
    if xi_L >= _LONG_ARM:
        return ()
    return (f"its edge moments assume long arms, but xi L is only {xi_L:.2g}, so the supports change them",)


def long_void_warnings(case: Case) -> tuple[str, ...]:
    """The tension's relief of the moment is that of an overlap which bends as one beam. A void at an end is an arm."""
    inner = [each.right - each.left for each in case.bond_line._inner_voids]
    if not case.rotates or not inner:
        return ()
    bending = min(part.plate().bending for part in case.adherends.values())
    xi_L = math.sqrt(abs(case.loading.tension) / bending) * max(inner)
    if xi_L <= _LONG_VOID:
        return ()
    risk = "the joint may buckle sooner" if case.loading.tension < 0 else "the peel may be too low"
    return (
        f"it takes the overlap to rotate as one beam, but over a void with xi L = {xi_L:.2g} each adherend bends "
        f"alone, so {risk}; use fem",
    )


def layup_warnings(case: Case) -> tuple[str, ...]:
    return tuple(
        f"{name}.layup is not symmetric, as this model assumes; in plane strain it acts as if it were"
        for name, part in case.adherends.items()
        if not part.is_symmetric
    )


def oscillation_warnings(roots: Array) -> tuple[str, ...]:
    if (abs(roots.real) > 1e-6 * abs(roots)).all():
        return ()
    return (
        "the theory's stresses oscillate along the overlap without decaying, which no real joint does: "
        "the adhesive is too thick or too stiff for it",
    )


any_loads = partial(any_end_loads, or_web=True)
single_laps = joints(attrgetter("has_two_arms"), SINGLE_LAP)
symmetric_plates = first_of(any_end_loads, symmetric_laminates, untapered)
# The joints of Goland and Reissner's successors, of the theories of in-plane shear, and of the shear lags.
identical_lap = first_of(single_laps, tension_alone, untapered, homogeneous, equal_adherends)
in_plane_lap = first_of(single_laps, _in_plane_shear_alone, untapered)
bars = first_of(joints(_is_pulled_along, "bars on a flat bond"), axial_loads, untapered)
