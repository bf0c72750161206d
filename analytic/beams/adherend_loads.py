"""What a plate theory puts on each adherend, tabulated from one end of it to the other.

A theory that gives no resultants has them from its shear and peel, and the loads at the bond's ends. For ``upper``,
with a the height of its mid-plane above the adhesive's and p a pull on its top:

    N' = tau      Q' = sigma - p      M' = Q - a tau
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...joints import Case, NotCoveredError, SectionLoads, Solution
from ...joints.geometry.terminals import End, Terminal, terminals_of
from ...joints.results.nominal_stress import edge_moments
from ...joints.support.arrays import Array
from ...joints.support.profile import SampledProfile, beside
from ..equations.shapes import beam_shapes
from .cracks import intact_end_loads, intact_length
from .edge_loads import arm_end_loads, beam_column_of
from .plates import plates_of

# Stations are this fraction of their distance from an end apart. Straight lines between them then miss about 1e-5.
_SPACING = 0.01
# They are evenly spaced within this fraction of the thinnest layer, or of the averaging length, from an end.
_NEAR_AN_END = 0.25


@dataclass(frozen=True, eq=False)
class BondLoads:
    """At the stations ``x`` of the bond: the adhesive's ``shear`` along x, and integrals from the bond's left end.

    Those are of the shear, the peel, the shear across the width, and the pull on the top of ``upper``. Only the
    changes in ``shear`` are read, and it leaves out its jumps at junctions.
    """

    x: Array
    shear: Array
    shear_force: Array
    peel_force: Array
    force_across: Array
    pull: Array


@dataclass(frozen=True, eq=False)
class AdherendLoads:
    """N, M and the shear flow at the rising stations ``x``, arms included. Beyond them each keeps its last value."""

    x: Array
    axial: Array
    moment: Array
    flow: Array


def _objection(solution: Solution) -> str | None:
    case = solution.case
    if not case.joint.is_flat:
        return f"laminate theory needs a flat bond, and this is a {case.joint.noun}"
    if case.is_tapered:
        return "laminate theory needs a constant section, and an adherend is tapered"
    for stress in ("shear",) if case.has_in_plane_shear_alone else ("peel", "shear"):
        if stress not in solution.stresses:
            return f"it has no {stress} stress"
    if solution.resultants:
        return None
    if case.joint.is_gripped:
        return "it does not say how the adherends share the load in the grip"
    if case.crack and case.joint.has_gap and case.joint.bond_lines == 2:
        return "it gives no moment at the butt of a cracked double strap"
    if case.rotates and edge_moments(solution) is None:
        return "the joint rotates, and it gives no edge moments"
    return None


def _graded(case: Case, left: float, right: float) -> Array:
    """Stations that crowd toward both ends."""
    plies = [ply.far - ply.near for part in case.adherends.values() for ply in part.plies]
    half = (right - left) / 2
    near = _NEAR_AN_END * min(*plies, case.adhesive.thickness, case.ply_checks.averaging_length, half)
    count = int(np.log(1 + half / near) / _SPACING)
    inward = np.geomspace(near, near + half, count, endpoint=False) - near
    return np.concatenate([left + inward, [left + half], right - inward[::-1]])


def _bond_stations(solution: Solution) -> Array:
    case = solution.case
    half = case.half_overlap
    # A cohesive layer gives resultants over its crack too, and may press its faces together.
    left, right = intact_length(case) if case.crack and not solution.resultants else (-half, half)
    x = _graded(case, left, right)
    kinks = [each.x for each in solution.stresses.values() if isinstance(each, SampledProfile)]
    if surface := case.loading.surface:
        kinks.append(_graded(case, -surface.width / 2, surface.width / 2))
        kinks += [side * _graded(case, surface.width / 2, half) for side in (-1, 1)]
    if junctions := case.bond_line.junctions:
        kinks += [_graded(case, piece.left, piece.right) for piece in case.bond_line.pieces]
        kinks += list(beside(junctions, half))
    return np.unique(np.concatenate([x, *kinks]).clip(left, right))


def _without_jumps(case: Case, x: Array, values: Array) -> Array:
    """Beyond each junction, less the jump across it."""
    before, after = beside(case.bond_line.junctions, case.half_overlap)
    steps = np.diff(values)
    is_across = ((before <= x[:-1, None]) & (x[1:, None] <= after)).any(axis=1)
    return values - np.append(0, np.cumsum(steps * is_across))


def _integral(x: Array, values: Array) -> Array:
    return np.append(0, np.cumsum(np.diff(x) * (values[1:] + values[:-1]) / 2))


def bond_loads(solution: Solution) -> BondLoads:
    """Raises ``NotCoveredError``, with the reason, if the theory says too little of this joint."""
    if reason := _objection(solution):
        raise NotCoveredError(f"{solution.model} cannot judge the plies: {reason}; use fem")
    case = solution.case
    x = _bond_stations(solution)
    nothing = np.zeros_like(x)
    stresses = {name: profile(x) for name, profile in solution.stresses.items()}
    if case.has_in_plane_shear_alone:
        stresses = {"shear_across": stresses["shear"]}
    shear, peel, across = (stresses.get(name, nothing) for name in ("shear", "peel", "shear_across"))
    surface = case.loading.surface
    pull = surface.force * np.clip(x / surface.width + 0.5, 0, 1) if surface else nothing
    continuous = _without_jumps(case, x, shear)
    return BondLoads(x, continuous, _integral(x, shear), _integral(x, peel), _integral(x, across), pull)


def _at_the_bond(solution: Solution, terminal: Terminal) -> SectionLoads:
    """By statics, but for a moment that the theory has found for itself."""
    case = solution.case
    if own := solution.resultants.get(terminal.part):
        moment = 0.0 if terminal.end is End.TIP else own.moment(terminal.side * case.half_overlap)
        return replace(case.loading.ends[terminal.name], moment=moment)
    loads = (intact_end_loads(case) if case.crack else case.loading.ends)[terminal.name]
    if case.rotates and terminal.end is not End.TIP and (moments := edge_moments(solution)):
        return replace(loads, moment=moments[terminal.part == "lower"])
    return loads


def _bent_arm(case: Case, side: int, moment: float, x: Array) -> tuple[Array, float]:
    """M along an arm that rotates, from the ``moment`` at the bond to that at its support; and Q at the bond."""
    segment, curve = beam_column_of(case, plates_of(case))[-1 if side > 0 else 0]
    # With this added, M'' = (P/D) M.
    shift = segment.thermal_moment + case.loading.tension * segment.pin
    held = arm_end_loads(case, segment, curve, side).moment
    half = (x[-1] - x[0]) / 2
    even, odd = beam_shapes(curve.k_squared, x - x[0] - half, half)
    of_even = ((held + moment) / 2 + shift) / even[-1]
    of_odd = side * (held - moment) / 2 / odd[-1]
    shear = of_odd * even[-1] - side * of_even * curve.k_squared * odd[-1]
    return of_even * even + of_odd * odd - shift, float(shear)


def _beyond(solution: Solution, terminal: Terminal, edge: float) -> tuple[SectionLoads, Array, Array]:
    """The loads at one ``edge`` of the bond; and the stations of its arm, if it has one, with M at each."""
    case = solution.case
    loads = _at_the_bond(solution, terminal)
    far = terminal.side * (case.half_overlap + case.joint.free_length)
    if terminal.end is not End.ARM or far == edge:
        return loads, np.empty(0), np.empty(0)
    if not case.rotates:
        return loads, np.array([far]), np.array([loads.moment + loads.shear * (far - edge)])
    x = _graded(case, *sorted((edge, far)))
    moment, shear = _bent_arm(case, terminal.side, loads.moment, x)
    is_beyond = terminal.side * (x - edge) > 0
    return replace(loads, shear=shear), x[is_beyond], moment[is_beyond]


def _between(x: Array, gained: Array, left: float, right: float) -> Array:
    """A force that has these values at the ends. What the theory's stresses do not carry is spread evenly."""
    return left + gained + (right - left - gained[-1]) * (x - x[0]) / (x[-1] - x[0])


def _integrated_moment(
    case: Case, name: str, bond: BondLoads, left: SectionLoads, right: SectionLoads
) -> Array:
    """What the stresses leave unbalanced is a sideways load, linear in x, as tension on a bent overlap nearly is."""
    x = bond.x
    if name == "lower" and case.joint.bond_lines == 2:
        return np.zeros_like(x)
    gained = bond.peel_force - bond.pull if name == "upper" else -bond.peel_force
    lever = (case.adherends[name].thickness + case.adhesive.thickness) / 2
    shear = _between(x, gained, left.shear, right.shear)
    moment = left.moment + _integral(x, shear) - lever * bond.shear_force
    along = (x - x[0]) / (x[-1] - x[0])
    return moment + (right.moment - moment[-1]) * along**2 * (3 - 2 * along)


def adherend_loads(solution: Solution, name: str, bond: BondLoads) -> AdherendLoads:
    """A double joint's inner adherend has its whole load."""
    case = solution.case
    x = bond.x
    terminals = [each for each in terminals_of(case.joint.ends) if each.part == name]
    left, x_left, moment_left = _beyond(solution, terminals[0], x[0])
    right, x_right, moment_right = _beyond(solution, terminals[1], x[-1])
    share = 1 if name == "upper" else -case.joint.bond_lines
    own = solution.resultants.get(name)
    if own and terminals[0].end is End.GRIP:
        left = replace(left, axial=own.axial(x[0]))
    axial = _between(x, share * bond.shear_force, left.axial, right.axial)
    moment = own.moment(x) if own else _integrated_moment(case, name, bond, left, right)
    flows = (case.loading.shear_flows[each.name] for each in terminals)
    flow = _between(x, share * bond.force_across, *flows)
    whole = np.concatenate([x_left, x, x_right])
    return AdherendLoads(
        whole,
        np.interp(whole, x, axial),
        np.concatenate([moment_left, moment, moment_right]),
        np.interp(whole, x, flow),
    )
