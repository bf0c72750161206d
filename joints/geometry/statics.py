"""A load as resultants at the overlap's named ends, in equilibrium. Every model reads these."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..loading.loads import END_NAMES, EndLoads, Load, SectionLoads, SurfaceLoad, load_of
from ..materials.parts import Adherend
from ..support.arrays import Array
from ..support.errors import InputError
from .joint import Joint
from .residual import Residual
from .terminals import GRIPPED, LAP, PATCH, STRAP, End, Terminal, terminals_of

# Of the largest load: the round-off in a sum of a few products.
_ROUND_OFF = 1e-9
# The size of a trial load. Under that very load, end loads that are not in proportion would pass, so it is not 1.
_TRIAL = 2.0**-13


@dataclass(frozen=True)
class Loading:
    """What a load puts on a joint, per width. The inner adherend of a double joint is given its whole load."""

    #: By statics, without rotation: at "upper_left", "upper_right", "lower_left" and "lower_right" of the overlap.
    ends: Mapping[str, SectionLoads]
    #: On the top of ``upper``.
    surface: SurfaceLoad | None
    #: The axial force that runs through the whole joint.
    tension: float
    #: The axial force that crosses from one adherend to the other, through all the bond lines.
    transferred: float
    #: The shear flow across the width, which runs through it likewise.
    in_plane_shear: float
    #: Whether the joint, its bond line and every load that its kind can carry mirror about the middle of the overlap.
    is_symmetric: bool
    #: The ends that are loaded or held; of a symmetric joint, only those on the right.
    terminals: tuple[Terminal, ...]
    #: What each loaded one brings to the overlap. Pins and grips apply the tension alone.
    arms: Mapping[Terminal, SectionLoads]
    #: Whether ``lower`` is loaded at the right, and what holds it at the left is ``upper``, a grip or its own image.
    has_usual_arms: bool
    #: The shear flow across the width at each of the ``ends``. ``upper`` is each outer adherend of a double joint.
    shear_flows: Mapping[str, float]
    #: What was added to loads that were given at every end, and did not quite balance.
    residual: Residual | None

    def residual_to_dict(self) -> dict[str, object]:
        """What it adds to a result's JSON."""
        return {"residual": self.residual.to_dict()} if self.residual else {}

    @property
    def has_in_plane_shear(self) -> bool:
        """Whether some end has a shear flow."""
        return any(self.shear_flows.values())

    @property
    def transferred_flow(self) -> float:
        """The shear flow that ``lower`` takes from ``upper``, through all the bond lines."""
        return self.shear_flows["lower_right"] - self.shear_flows["lower_left"]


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


def _on_one_bond_line(
    joint: Joint, load: Load, upper: Adherend, eccentricity: float
) -> dict[str, SectionLoads]:
    given = joint.end_loads(load, eccentricity)
    surface = joint.surface_load(load, upper)
    upper_left = upper_left_loads(given, eccentricity, joint.overlap, surface.force if surface else 0.0)
    if surface and not 0 < surface.width < joint.overlap:
        raise _refused(joint, f"its surface_load is {surface.width:g} wide; keep it within the overlap")
    if joint.bond_lines == 2:
        if surface or any(each.shear or each.moment for each in vars(given).values()):
            raise _refused(joint, "with two bond lines, its end_loads may be axial forces only")
        # The plane of symmetry takes up the eccentricity.
        upper_left = SectionLoads(upper_left.axial)
    return {"upper_left": upper_left, **vars(given)}


def _as_forces(ends: Mapping[str, SectionLoads], length: float) -> Array:
    """N, Q and M/length, as (part, side, resultant): ``upper`` first, and the left first."""
    sections = [ends[f"{part}_{side}"] for part in ("upper", "lower") for side in ("left", "right")]
    return np.reshape([(each.axial, each.shear, each.moment / length) for each in sections], (2, 2, 3))


def _in_equilibrium(joint: Joint, ends: Mapping[str, SectionLoads]) -> dict[str, SectionLoads]:
    """The same loads, less the round-off at the tips. A load that nothing could carry is refused."""
    least = _ROUND_OFF * np.abs(_as_forces(ends, joint.overlap)).max()
    checked = {}
    for terminal in terminals_of(joint.ends):
        loads = ends[terminal.name]
        size = max(abs(loads.axial), abs(loads.shear), abs(loads.moment) / joint.overlap)
        where = f"its end_loads are not in equilibrium: {terminal.name}"
        if terminal.end is End.TIP and size > least:
            raise _refused(joint, f"{where} is a free tip, yet it would have to carry {loads}")
        if terminal.end is End.BRIDGE and abs(loads.shear) > least:
            raise _refused(joint, f"{where} runs to a plane of symmetry, which carries no shear force")
        checked[terminal.name] = SectionLoads() if terminal.end is End.TIP else loads
    return checked


def _unit_loads(joint: Joint, keys: Iterable[str], upper: Adherend, eccentricity: float) -> dict[str, Array]:
    """What one unit of each of these loads puts on the ends."""
    found = {key: _on_one_bond_line(joint, load_of({key: _TRIAL}), upper, eccentricity) for key in keys}
    return {key: _as_forces(ends, joint.overlap) / _TRIAL for key, ends in found.items()}


def _mirrors(forces: Array) -> bool:
    """A reflection reverses Q alone."""
    gap = forces[:, 0] - forces[:, 1] * [1, -1, 1]
    return bool(np.abs(gap).max() <= _ROUND_OFF * np.abs(forces).max())


def _check_superposed(joint: Joint, load: Load, forces: Array, unit_loads: Mapping[str, Array]) -> None:
    """Solutions are scaled and added, so the ``forces`` must be the sum of what each load gives alone."""
    largest = 0.0
    for key, value in load.applied.items():
        if key != "in_plane_shear" and not unit_loads[key].any():
            raise _refused(joint, f"its end_loads make nothing of load.{key}")
        forces = forces - value * unit_loads[key]
        largest = max(largest, np.abs(value * unit_loads[key]).max())
    if np.abs(forces).max() > _ROUND_OFF * largest:
        raise _refused(joint, "its end_loads must be in proportion to the forces and moments of the load")


def _check_keys(joint: Joint, load: Load) -> None:
    for name in (each for each in load.ends if each not in joint.loads):
        fix = f'a {joint.noun} has its own end loads; to give them end by end, write joint.type = "general"'
        raise InputError(f"load.{name}", None, fix)
    for name, value in load.applied.items():
        if name.partition(".")[0] not in joint.loads:
            if joint.loads == END_NAMES:
                fix = "a general joint takes its loads end by end, as in lower_right = { axial = 100 }"
                raise InputError(f"load.{name}", value, fix)
            carried = " or ".join(joint.loads)
            raise InputError(f"load.{name}", value, f"a {joint.noun} takes {carried}; remove it")
        if joint.rotates and name not in ("tension", "in_plane_shear"):
            raise InputError(
                f"load.{name}", value, 'pins and grips apply tension alone; use supports = "balanced"'
            )


def _is_pulled(joint: Joint, loading: Loading, eccentricity: float) -> bool:
    """Whether the ``ends`` have only the tension along the arms, and in a lap the moment of their offset."""
    if not loading.has_usual_arms or loading.surface:
        return False
    lever = eccentricity if joint.ends == LAP else 0.0
    moments = sum(abs(loading.ends[arm.name].moment) for arm in loading.arms)
    is_bent = moments > (1 + _ROUND_OFF) * abs(loading.tension * lever)
    return not is_bent and not any(each.shear for each in loading.ends.values())


def _check_covered(joint: Joint, loading: Loading, eccentricity: float) -> None:
    """What a new kind of joint may ask for, and no model could solve."""
    if not loading.has_usual_arms and not (joint.is_flat and joint.bond_lines == 1):
        raise _refused(joint, "only a flat joint of one bond line may have its arms anywhere")
    if loading.has_in_plane_shear and not (loading.has_usual_arms or joint.loads == END_NAMES):
        raise _refused(joint, "in_plane_shear must have one way in and one way out, as in a lap or a patch")
    if loading.has_in_plane_shear and joint.is_gripped:
        raise _refused(joint, "its left end is in a grip, which takes no in_plane_shear")
    if joint.is_gripped and joint.held_by != "clamped":
        raise _refused(joint, 'its left end is in a grip, so its supports must be "clamped"')
    if joint.rotates and not _is_pulled(joint, loading, eccentricity):
        fix = 'pins and grips can only pull two arms opposite ways, along their length; use supports = "balanced"'
        raise _refused(joint, fix)


def _loaded_ends(
    joint: Joint, ends: Mapping[str, SectionLoads], is_symmetric: bool
) -> tuple[tuple[Terminal, ...], dict[Terminal, SectionLoads]]:
    """The ``terminals`` and the ``arms`` of a loading."""
    terminals = tuple(
        each
        for each in terminals_of(joint.ends)
        if each.end is not End.TIP and (each.side > 0 or not is_symmetric)
    )
    arms = {each: ends[each.name] for each in terminals if each.end is End.ARM}
    if joint.rotates:
        arms = {each: SectionLoads(loads.axial) for each, loads in arms.items()}
    return terminals, arms


def on_the_whole_joint(joint: Joint, loading: Loading) -> Loading:
    """The same loads, for a symmetric joint whose bond line does not mirror."""
    terminals, arms = _loaded_ends(joint, loading.ends, is_symmetric=False)
    return replace(loading, is_symmetric=False, terminals=terminals, arms=arms, has_usual_arms=False)


def loading_of(joint: Joint, load: Load, upper: Adherend, eccentricity: float) -> Loading:
    """The one place where a load meets a joint. Raises ``InputError`` unless the joint can carry it."""
    _check_keys(joint, load)
    residual = joint._residual(load, eccentricity)
    ends = _in_equilibrium(joint, _on_one_bond_line(joint, load, upper, eccentricity))
    is_symmetric = False
    if not load.ends:
        # Symmetry is taken from every load that the kind can carry, so that a joint keeps one mesh under them all.
        keys = joint.loads if joint.is_mirrored else load.applied
        unit_loads = _unit_loads(joint, keys, upper, eccentricity)
        is_symmetric = joint.is_mirrored and all(map(_mirrors, unit_loads.values()))
        _check_superposed(joint, load, _as_forces(ends, joint.overlap), unit_loads)
    flows = joint._shear_flows(load, eccentricity)
    if joint.bond_lines == 2:
        ends |= {name: SectionLoads(2 * ends[name].axial) for name in ("lower_left", "lower_right")}
    terminals, arms = _loaded_ends(joint, ends, is_symmetric)
    handed_over = ends["upper_left"].axial - ends["upper_right"].axial
    loading = Loading(
        ends=ends,
        surface=joint.surface_load(load, upper),
        tension=joint.bond_lines * ends["upper_right"].axial + ends["lower_right"].axial,
        transferred=0.0 if joint.is_gripped else joint.bond_lines * handed_over,
        in_plane_shear=joint.bond_lines * flows["upper_right"] + flows["lower_right"],
        is_symmetric=is_symmetric,
        terminals=terminals,
        arms=arms,
        has_usual_arms=joint.ends in (LAP, STRAP, GRIPPED) or (joint.ends == PATCH and is_symmetric),
        shear_flows=flows,
        residual=residual,
    )
    _check_covered(joint, loading, eccentricity)
    return loading
