"""The adherends' nominal stress, N/t + 6M/t^2. The true stress at the overlap's ends is singular.

A shear flow adds its own, Nxy/t, by von Mises's rule.
"""

from __future__ import annotations

import math
from dataclasses import asdict
from typing import NamedTuple

import numpy as np

from ..case import Case
from ..geometry.catalogue import SingleLap
from ..geometry.specimens import Specimen
from ..geometry.terminals import End
from ..loading.loads import moved_along
from ..materials.elastic import Isotropic
from ..materials.laws.base import ShearCurveLaw, bulk_modulus
from ..materials.parts import Adherend
from ..support.arrays import Array
from ..support.profile import Resultants
from .solution import Solution
from .steps import step_sections

# An overlap is searched at so many equal spaces; it is even, so that the middle is among them.
_SECTIONS = 64
# In thicknesses. The bond takes up an arm's shear force within a few of them, from its end or from a junction.
_NEAR_AN_END = np.array([0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6])


class NominalStress(NamedTuple):
    """At the section ``x``. ``total`` is the sum of the next two, reduced by Neuber's rule if the metal has a law.

    With a shear flow it is von Mises's stress, or Nxy/t itself where ``is_judged_in_shear``.
    """

    total: float
    membrane: float
    bending: float
    x: float
    #: What the shear flow alone would make the ``total``.
    of_flow: float = 0.0

    @property
    def in_plane(self) -> float:
        """The ``total`` without bending."""
        return math.hypot(self.membrane, self.of_flow)


def is_judged_in_shear(case: Case) -> bool:
    """Whether the adherends' allowable is a shear stress: in a single lap under in-plane shear alone."""
    return case.has_in_plane_shear_alone and isinstance(case.joint, SingleLap)


def edge_moments(solution: Solution) -> tuple[float, float] | None:
    """In ``upper`` at the left end and ``lower`` at the right. None if the joint rotates and the model gives none."""
    solution = solution._in_the_plane
    case = solution.case
    if "edge_moment_upper" in solution.details:
        return solution.details["edge_moment_upper"], solution.details["edge_moment_lower"]
    if not case.rotates:
        return case.edge_loads[0].moment, case.edge_loads[1].moment
    if solution.resultants:
        return solution.upper.moment(-case.half_overlap), solution.lower.moment(case.half_overlap)
    return None


def _lies_on_the_bond(case: Case, name: str) -> bool:
    """As a stiffener, a tee's flange or a specimen's beam does. Its whole load is within the overlap."""
    return isinstance(case.joint, Specimen) or all(end is End.TIP for end in case.joint.ends[name])


def is_critical_within(case: Case, name: str) -> bool:
    """Whether an adherend's greatest stress may lie anywhere along the overlap.

    In a general joint it may take up more than its arms bring, and their shear forces may raise its moment there.
    Over a void or a soft zone it bends much as an arm does.
    """
    is_zoned = case.joint.is_flat and not case.bond_line.is_uniform
    is_tapered = case.adherends[name].taper is not None
    return bool(case.load.ends) or _lies_on_the_bond(case, name) or is_tapered or is_zoned


def nominal_stresses(solution: Solution) -> dict[str, NominalStress]:
    """For each adherend, the largest among its critical sections.

    These are where it leaves the overlap, each step, a crack's tip, each junction and, under a thermal load,
    the middle of each bonded piece. The whole overlap is searched if the greatest may lie elsewhere.
    One of which the model says nothing is missing.
    """
    solution = solution._in_the_plane
    # Several modes and warnings ask for them.
    if "_nominal_stresses" not in vars(solution):
        vars(solution)["_nominal_stresses"] = _nominal_stresses(solution)
    return dict(vars(solution)["_nominal_stresses"])


def _nominal_stresses(solution: Solution) -> dict[str, NominalStress]:
    case = solution.case
    moments = edge_moments(solution) or (0.0, 0.0)
    roots = (-math.inf, math.inf)
    flows = case.loading.shear_flows
    stresses = {}
    for name, loads, moment, root in zip(case.adherends, case.edge_loads, moments, roots, strict=True):
        if _lies_on_the_bond(case, name) and name not in solution.resultants:
            continue
        flow = flows["upper_left" if name == "upper" else "lower_right"]
        sections = [_section(case, name, root, loads.axial, moment, flow)]
        if case.rotates and case.bond_line.voids and name in solution.resultants:
            # Beyond a void at an end, the edge moment is not the one at the overlap's end.
            moment_there = solution.resultants[name].moment(math.copysign(case.half_overlap, root))
            sections = [_section(case, name, root, loads.axial, moment_there, flow)]
        if not case.loading.has_usual_arms:
            sections += [
                _section(case, name, arm.side * math.inf, each.axial, each.moment, flows[arm.name])
                for arm, each in case.loading.arms.items()
                if arm.part == name
            ]
        if case.crack and case.load.ends and name not in solution.resultants:
            sections += _behind_a_crack(case, name)
        inside = solution.resultants.get(name)
        if inside:
            sections += [
                _section(case, name, x, inside.axial(x), inside.moment(x), float(_flow(case, inside, x)))
                for x in _inner_sections(case, name)
            ]
            if is_critical_within(case, name):
                sections.append(_worst_within(case, name, inside))
        for step in map(asdict, solution.steps):
            x = step["left" if name == "upper" else "right"]
            bending = step[f"{name}_bending"] or 0.0
            shear = _shear_in_step(case, name, inside, step["left"], step["right"])
            sections.append(_combined(case, name, abs(step[f"{name}_stress"]), bending, shear, x))
        stresses[name] = max(sections)
    return stresses


def _flow(case: Case, inside: Resultants | None, x: Array | float) -> Array | float:
    """If the model does not say how the adherends share it, each is given all that comes in."""
    if inside and inside.in_plane_shear:
        return inside.in_plane_shear(x)
    sizes = [abs(each) for each in case.loading.shear_flows.values()]
    return max(*sizes, sum(sizes) / 2)


def _shear_in_step(case: Case, name: str, inside: Resultants | None, left: float, right: float) -> float:
    if not case.loading.has_in_plane_shear:
        return 0.0
    x = step_sections(case, left, right)[name]
    return abs(float(_flow(case, inside, x))) / _thickness(case, name, x)


def _behind_a_crack(case: Case, name: str) -> list[NominalStress]:
    """By statics, at its mouth and at its tip: the moment is linear between them."""
    assert case.crack is not None
    (crack,) = case.layout.cracks
    loads = case.loading.ends[f"{name}_{case.crack.end}"]
    at_tip = moved_along(loads, crack.tip - crack.mouth)
    places = {crack.mouth: loads, crack.tip: at_tip}
    return [_section(case, name, x, each.axial, each.moment, flow=0.0) for x, each in places.items()]


def reaches(case: Case, name: str, x: float) -> bool:
    """A scarf's blunt tip stops short of the overlap's end."""
    own = [each for each in case.layout.blocks if each.region == name]
    return case.joint.is_flat or min(each.left for each in own) < x < max(each.right for each in own)


def _inner_sections(case: Case, name: str) -> list[float]:
    places = [each.middle for each in case.bond_line.bonded] if case.load.temperature_change else []
    # An adherend may bend most where the bond takes it up again.
    places += case.bond_line.junctions
    places = [x for x in places if reaches(case, name, x)]
    for crack in case.layout.cracks:
        # Just behind the tip, clear of its singular stress.
        places.append(
            crack.tip - crack.heading * min(case.adhesive.thickness, abs(crack.tip - crack.mouth)) / 2
        )
    return places


def thicknesses_at(case: Case, name: str, x: Array) -> Array:
    places = np.abs(x) if case.layout.mirrored else x
    # Only half of a double joint's inner adherend is in the layout.
    return case.layout.thicknesses(name, places) * (case.joint.bond_lines if name == "lower" else 1)


def _worst_within(case: Case, name: str, inside: Resultants) -> NominalStress:
    x = case.half_overlap * np.linspace(-1, 1, _SECTIONS + 1)[1:-1]
    if case.load.ends:
        near_the_end = case.half_overlap - case.adherends[name].thickness * _NEAR_AN_END
        near_the_end = near_the_end[near_the_end > 0]
        x = np.concatenate([x, near_the_end, -near_the_end])
    if case.bond_line.junctions:
        beside = case.adherends[name].thickness * np.append(_NEAR_AN_END, -_NEAR_AN_END)
        x = np.append(x, np.add.outer(case.bond_line.junctions, beside))
        x = x[np.abs(x) < case.half_overlap]
    thickness = thicknesses_at(case, name, x)
    membrane = np.abs(inside.axial(x)) / thickness
    bending = 6 * np.abs(inside.moment(x)) / thickness**2
    shear = np.abs(_flow(case, inside, x)) / thickness
    worst = np.hypot(membrane + bending, math.sqrt(3) * shear).argmax()
    return _combined(case, name, *(float(each[worst]) for each in (membrane, bending, shear, x)))


def _thickness(case: Case, name: str, x: float) -> float:
    if case.joint.is_flat:
        return case.adherends[name].thickness
    return float(np.ptp(case.layout.span(name, float(np.clip(x, *case.layout.breaks(0)[[0, -1]])))))


def _section(case: Case, name: str, x: float, force: float, moment: float, flow: float) -> NominalStress:
    """An infinite ``x`` is where an arm leaves the overlap, at its full thickness."""
    thickness = _thickness(case, name, x)
    place = min(max(x, -case.half_overlap), case.half_overlap)
    return _combined(
        case, name, abs(force) / thickness, 6 * abs(moment) / thickness**2, abs(flow) / thickness, place
    )


def _combined(
    case: Case, name: str, membrane: float, bending: float, shear: float, x: float
) -> NominalStress:
    of_flow = shear if is_judged_in_shear(case) else math.sqrt(3) * shear
    at_the_face = _by_neuber(case.adherends[name], math.hypot(membrane + bending, of_flow))
    return NominalStress(max(math.hypot(membrane, of_flow), at_the_face), membrane, bending, x, of_flow)


def _by_neuber(part: Adherend, elastic: float) -> float:
    """The point on a metal's curve in tension with the same product of stress and strain."""
    if not isinstance(part.law, ShearCurveLaw) or not isinstance(part.material, Isotropic) or not elastic:
        return elastic
    gamma = elastic / part.material.G * np.geomspace(0.05, 1e3, 4000)
    stress = math.sqrt(3) * gamma * part.law.moduli(part.material, gamma)[0]
    strain = gamma / math.sqrt(3) + stress / (9 * bulk_modulus(part.material))
    return float(np.interp(elastic**2 / part.material.E, stress * strain, stress))
