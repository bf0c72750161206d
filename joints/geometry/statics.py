"""A load as resultants at the overlap's named ends, in equilibrium. Every model reads these."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ..loading.loads import EndLoads, Load, SectionLoads, SurfaceLoad
from ..materials.parts import Adherend
from ..support.errors import InputError
from .joint import Joint
from .terminals import End, Terminal, terminals_of

# Of the largest load: the round-off in a sum of a few products.
_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Loading:
    """What a load puts on a joint, per width. The inner adherend of a double joint is given its whole load."""

    #: By statics, without rotation: at "upper_left", "upper_right", "lower_left" and "lower_right" of the overlap.
    ends: Mapping[str, SectionLoads]
    #: On the top of ``upper``.
    surface: SurfaceLoad | None
    #: The axial force that runs through the whole joint.
    tension: float
    #: The shear flow across the width, which runs through it likewise.
    in_plane_shear: float
    #: Whether the joint, and every load that its kind can carry, mirror about the middle of the overlap.
    is_symmetric: bool
    #: The ends that are loaded or held; of a symmetric joint, only those on the right.
    terminals: tuple[Terminal, ...]
    #: What each loaded one brings to the overlap. Pins and grips apply the tension alone.
    arms: Mapping[Terminal, SectionLoads]

    @property
    def has_usual_arms(self) -> bool:
        """Whether ``lower`` is loaded at the right, ``upper`` at the left if at all, and nothing else."""
        return {arm.face for arm in self.arms} in ({"right_end"}, {"left_end", "right_end"})


def lap_end_loads(load: Load, eccentricity: float, overlap: float) -> EndLoads:
    """Delale's eqs (33)-(37), superposed."""
    moment = load.moment + load.tension * eccentricity / 2 + load.shear * (overlap / 2)
    return EndLoads(lower_right=SectionLoads(load.tension, load.shear, moment))


def upper_left_loads(loads: EndLoads, eccentricity: float, overlap: float, lift: float = 0.0) -> SectionLoads:
    """What ``upper`` must carry at the left end for equilibrium, with an upward force ``lift`` at the middle."""
    upper = loads.upper_right
    right = loads.lower_right
    left = loads.lower_left
    handed_over = right.axial - left.axial
    moment = upper.moment + right.moment - left.moment - handed_over * eccentricity
    return SectionLoads(
        upper.axial + handed_over,
        upper.shear + right.shear - left.shear + lift,
        moment - (upper.shear + right.shear + lift / 2) * overlap,
    )


def _refused(joint: Joint, why: str) -> InputError:
    return InputError("joint.type", joint.type, why)


def _size(loads: SectionLoads, length: float) -> float:
    return abs(loads.axial) + abs(loads.shear) + abs(loads.moment) / length


def _on_one_bond_line(
    joint: Joint, load: Load, upper: Adherend, eccentricity: float
) -> dict[str, SectionLoads]:
    given = joint.end_loads(load, eccentricity)
    surface = joint.surface_load(load, upper)
    upper_left = upper_left_loads(given, eccentricity, joint.overlap, surface.force if surface else 0.0)
    if joint.bond_lines == 2:
        if surface or any(each.shear or each.moment for each in vars(given).values()):
            raise _refused(joint, "with two bond lines, its end_loads may be axial forces only")
        # The plane of symmetry takes up the eccentricity.
        upper_left = SectionLoads(upper_left.axial)
    return {"upper_left": upper_left, **vars(given)}


def _in_equilibrium(joint: Joint, ends: Mapping[str, SectionLoads]) -> dict[str, SectionLoads]:
    """The same loads, less the round-off at the tips. A load that nothing could carry is refused."""
    least = _ROUND_OFF * max(_size(each, joint.overlap) for each in ends.values())
    checked = {}
    for terminal in terminals_of(joint.ends):
        loads = ends[terminal.name]
        where = f"its end_loads are not in equilibrium: {terminal.name}"
        if terminal.end is End.TIP and _size(loads, joint.overlap) > least:
            raise _refused(joint, f"{where} is a free tip, yet it would have to carry {loads}")
        if terminal.end is End.BRIDGE and abs(loads.shear) > least:
            raise _refused(joint, f"{where} runs to a plane of symmetry, which carries no shear force")
        checked[terminal.name] = SectionLoads() if terminal.end is End.TIP else loads
    return checked


def _mirrors(ends: Mapping[str, SectionLoads], length: float) -> bool:
    least = _ROUND_OFF * max(_size(each, length) for each in ends.values())
    for part in ("upper", "lower"):
        left = ends[f"{part}_left"]
        right = ends[f"{part}_right"]
        gap = SectionLoads(left.axial - right.axial, left.shear + right.shear, left.moment - right.moment)
        if _size(gap, length) > least:
            return False
    return True


def _is_symmetric(joint: Joint, load: Load, upper: Adherend, eccentricity: float) -> bool:
    """Each unit load is tried, so that a joint keeps one layout and one mesh under all its loads."""
    if not joint.is_mirrored:
        return False
    loads = [load, *(Load(**{key: 1.0}) for key in joint.loads)]
    return all(_mirrors(_on_one_bond_line(joint, each, upper, eccentricity), joint.overlap) for each in loads)


def _check_keys(joint: Joint, load: Load) -> None:
    for name, value in load.applied.items():
        if name not in joint.loads:
            carried = " or ".join(joint.loads)
            raise InputError(f"load.{name}", value, f"a {joint.type} takes {carried}; remove it")
        if joint.rotates and name not in ("tension", "in_plane_shear"):
            raise InputError(
                f"load.{name}", value, 'pins and grips apply tension alone; use supports = "balanced"'
            )


def _check_covered(joint: Joint, load: Load, loading: Loading) -> None:
    """What a new kind of joint may ask for, and no model could solve."""
    is_one_free_bond = joint.is_flat and joint.bond_lines == 1 and len(loading.arms) == len(loading.terminals)
    if not loading.has_usual_arms and not is_one_free_bond:
        raise _refused(
            joint, "only a flat joint of one bond line, with no gap or grip, may have its arms anywhere"
        )
    if load.in_plane_shear and not joint.has_two_arms:
        raise _refused(joint, "only a lap of one bond line takes in_plane_shear")
    is_pulled = not loading.surface and not any(each.shear for each in loading.ends.values())
    if joint.rotates and not (loading.has_usual_arms and is_pulled):
        raise _refused(
            joint, 'pins and grips can only pull two arms opposite ways; use supports = "balanced"'
        )
    is_unloaded = all(each == SectionLoads() for each in loading.ends.values())
    if is_unloaded and load.applied and not load.in_plane_shear:
        raise _refused(joint, f"its end_loads make nothing of load.{next(iter(load.applied))}")


def loading_of(joint: Joint, load: Load, upper: Adherend, eccentricity: float) -> Loading:
    """The one place where a load meets a joint. Raises ``InputError`` unless the joint can carry it."""
    _check_keys(joint, load)
    ends = _in_equilibrium(joint, _on_one_bond_line(joint, load, upper, eccentricity))
    if joint.bond_lines == 2:
        ends |= {name: SectionLoads(2 * ends[name].axial) for name in ("lower_left", "lower_right")}
    tension = joint.bond_lines * ends["upper_right"].axial + ends["lower_right"].axial
    is_symmetric = _is_symmetric(joint, load, upper, eccentricity)
    terminals = tuple(
        each
        for each in terminals_of(joint.ends)
        if each.end is not End.TIP and (each.side > 0 or not is_symmetric)
    )
    arms = {each: ends[each.name] for each in terminals if each.end is End.ARM}
    if joint.rotates:
        arms = {each: SectionLoads(loads.axial) for each, loads in arms.items()}
    surface = joint.surface_load(load, upper)
    loading = Loading(ends, surface, tension, load.in_plane_shear, is_symmetric, terminals, arms)
    _check_covered(joint, load, loading)
    return loading
