"""Strips joined by continuity and equal nodal forces. An exposed face carries none, unless it is loaded or held."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, combinations, pairwise

import numpy as np

from ....joints import Case, SectionLoads
from ....joints.geometry.supports import Centred, Fixed, U, Uniform, V, W
from ....joints.materials.laminate import XX, plate_modulus
from ....joints.support.arrays import Array
from ...beams.edge_loads import at_far_ends
from ...beams.plates import plates_of
from .elimination import solved_in_turn
from .polynomials import quadrature
from .section import Span, StripSection
from .strip import End, Joinable


def carriers_of(strip: Joinable, met: Sequence[Joinable], x: float) -> list[tuple[Joinable, float]]:
    """Of the strips that meet at x, those on which the sideways part of one's tension acts, each with its share.

    It acts where the tension really is: in the adherend that goes on, or in the two that span a void.
    """
    if not strip.tension:
        return []
    own = strip.section
    beyond = [each for each in met if each.tension and (each.left == x) != (strip.left == x)]
    inner = [each for each in beyond if own.shared_with(each.section).size == each.section.size < own.size]
    return [(each, each.tension / strip.tension) for each in inner] or [(strip, 1.0)]


def _plate_forces(case: Case, section: StripSection, loads: SectionLoads) -> Array:
    """The nodal forces of plate theory's stresses, on a cut through one adherend."""
    name = section.layers[0].region
    h = case.adherends[name].thickness
    # The thermal load's forces are the section's own.
    strain, curvature = plates_of(case)[name].strains(*np.array([loads.axial, loads.moment, 0.0]))
    forces = np.zeros((2, section.size))
    middle = section.y[0] + h / 2 if name == "upper" else section.y[-1] - h / 2
    for layer in section.layers:
        t, weights, values, _ = quadrature(layer.degree)
        y = layer.bottom + t * layer.thickness - middle
        axial = plate_modulus(layer.stiffness) * (strain + curvature * y)
        shear = 6 * loads.shear / h**3 * (h**2 / 4 - y**2)
        forces[:, section.span(layer)] += np.array([axial, shear]) * (weights * layer.thickness) @ values
    return np.concatenate([forces[0], forces[1, section.v]])


def _meet(one: End, other: End) -> bool:
    is_facing = one.x == other.x and one.sign != other.sign
    return is_facing and one.strip.section.shared_with(other.strip.section).size > 1


class _Cut:
    """The conditions where these strips meet. Rows are all their functions, for U and then for V.

    Columns are their amplitudes, in the order given, and last what stands with none.
    """

    def __init__(self, ends: Sequence[End]) -> None:
        self.ends = ends
        sections = [end.strip.section for end in ends]
        first = min(each.first for each in sections)
        stop = max(each.first + each.size for each in sections)
        self.span = Span(first, stop - first, any(each.is_held for each in sections))
        starts = [0, *accumulate(end.strip.unknowns for end in ends)]
        columns = [slice(*pair) for pair in pairwise(starts)]
        self.forces, self.displacements = np.zeros((2, self.span.count, starts[-1] + 1))
        self.y = np.full(self.span.size, np.inf)
        met = [end.strip for end in ends]
        for end, section, own in zip(ends, sections, columns, strict=True):
            forces = end.sign * section.forces(end.states)
            forces[:, -1] -= end.sign * section.thermal_stress
            for carrier, share in carriers_of(end.strip, met, end.x):
                inner = carrier.section
                slope = (section.ones @ section.unit_stress) @ end.states[-section.size :]
                spread = end.sign * share * end.strip.tension * (inner.unit_stress @ inner.ones)
                forces[section.rows_of(inner)[1]] += np.outer(spread, slope)
            for rows, part in zip(self.span.rows_of(section), section.rows_of(section), strict=True):
                _add(self.forces, rows, own, forces[part])
                self.displacements[rows] = 0
                _add(self.displacements, rows, own, end.states[part])
            self.y[section.first - first :][: section.size] = np.where(section.ones, section.y, np.inf)
        self.jumps = [
            self._jumps([(ends[i], columns[i]), (ends[j], columns[j])])
            for i, j in combinations(range(len(ends)), 2)
            if _meet(ends[i], ends[j])
        ]

    def _jumps(self, pair: Sequence[tuple[End, slice]]) -> Array:
        one, other = (end.strip.section for end, _ in pair)
        shared = one.shared_with(other)
        jumps = np.zeros((shared.count, self.forces.shape[1]))
        for end, own in pair:
            parts = end.strip.section.rows_of(shared)
            for rows, part in zip(shared.rows_of(shared), parts, strict=True):
                _add(jumps, rows, own, end.sign * end.states[part])
        return jumps

    def row_at(self, y: float, component: int) -> int:
        return int(np.abs(self.y - y).argmin()) + component * (self.span.size - self.span.held)

    def tie(self, rows: Array, motion: Array | None = None) -> None:
        """Hold these rows still; or let them move only in proportion to ``motion``, whose first entry is 1."""
        if motion is None:
            self.forces[rows] = self.displacements[rows]
            return
        work = motion @ self.forces[rows]
        self.forces[rows] = self.displacements[rows] - np.outer(motion, self.displacements[rows[0]])
        self.forces[rows[0]] = work


def _add(total: Array, rows: slice, own: slice, values: Array) -> None:
    total[rows, own] += values[:, :-1]
    total[rows, -1] += values[:, -1]


def _apply_supports(case: Case, cuts: Sequence[_Cut]) -> None:
    def cut_at(x: float, y: float) -> _Cut:
        return min((cut for cut in cuts if cut.ends[0].x == x), key=lambda cut: np.abs(cut.y - y).min())

    for support in case.supports:
        where = support.where if isinstance(support, Fixed) else support.face
        if support.component == W or where in ("middle", "symmetry"):
            continue
        if not isinstance(where, str):
            cut = cut_at(*where)
            cut.tie(np.array([cut.row_at(where[1], support.component)]))
            continue
        face = case.layout.faces[where]
        cut = cut_at(*face.start)
        if isinstance(support, Centred):
            cut.tie(np.array([cut.row_at(y, V) for _, y in (face.start, face.end)]), np.array([1, -1]))
        else:
            assert support.component == U
            ones = cut.ends[0].strip.section.ones
            cut.tie(np.arange(len(ones)), ones if isinstance(support, Uniform) else None)


def _cuts(strips: Sequence[Joinable]) -> list[_Cut]:
    groups: list[list[End]] = []
    for end in (end for strip in strips for end in strip.ends()):
        met = [group for group in groups if any(_meet(end, other) for other in group)]
        groups = [group for group in groups if group not in met]
        groups.append([*(other for group in met for other in group), end])
    return list(map(_Cut, groups))


def amplitudes_of(case: Case, strips: Sequence[Joinable]) -> list[Array]:
    cuts = _cuts(strips)
    for arm, loads in at_far_ends(case):
        x = strips[0].left if arm.side < 0 else strips[-1].right
        at_this_side = (each for each in cuts if each.ends[0].x == x)
        cut = next(each for each in at_this_side if each.ends[0].strip.section.layers[0].region == arm.part)
        cut.forces[:, -1] -= arm.side * _plate_forces(case, cut.ends[0].strip.section, loads)
    # Over a modulus a force is a length, so that all rows are of one kind when the pivots are chosen.
    for cut in cuts:
        cut.forces /= max(layer.stiffness[XX, XX] for end in cut.ends for layer in end.strip.section.layers)
    _apply_supports(case, cuts)
    equations = [
        ([strips.index(end.strip) for end in cut.ends], np.vstack([cut.forces, *cut.jumps])) for cut in cuts
    ]
    return solved_in_turn([strip.unknowns for strip in strips], equations)
