"""A strip whose adhesive varies along x. It has no modes, so U and V are piecewise polynomials in x as well.

They minimise the energy of the same section's equations. Each cell, one sublayer by one interval of x, is condensed
onto its sides; then each interval onto its two ends; then the whole strip. Arrays run over (interval, ...).

A long, thin cell is very stiff through its thickness, and round-off in that would resist rigid motion. So within the
strip the unknown of each face but the lowest is its rise: its value less that of the face below.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....joints.materials.graded import isotropic_stiffness
from ....joints.materials.laminate import XX, XY, YY
from ....joints.support.arrays import Array
from .intervals import Intervals
from .polynomials import tabulated
from .section import StripSection, Sublayer
from .strip import End, Rows

#: The adhesive's stiffness (..., 6, 6) and thermal stress (..., 6) at each x.
MaterialAt = Callable[[Array], tuple[Array, Array]]


class VaryingSection:
    """The section at x is a weighted sum of four ``sections``, since an isotropic adhesive has three parameters.

    The first has the adhesive at x = ``middle``. The others add to Lame's two constants and to the thermal stress.
    ``across`` is the uniform strain across the width, as in ``ThermalStrains``.
    """

    def __init__(
        self, layers: Sequence[Sublayer], is_held: bool, material_at: MaterialAt, middle: float, across: Array
    ) -> None:
        self._material_at = material_at
        self._across = across
        stiffness, thermal_stress = material_at(np.array(middle))
        self._origin = self._parameters(np.array(middle))
        self._step = float(stiffness[XY, XY])
        normal = np.array([1.0, 1, 1, 0, 0, 0])
        stiffer = [
            np.zeros((6, 6)),
            np.outer(normal, normal),
            isotropic_stiffness(np.array(2.0), np.array(0.0)),
        ]
        changes = [*((each, -each @ across) for each in stiffer), (stiffer[0], normal)]
        self.sections = []
        for more, hotter in changes:
            own = {
                "stiffness": stiffness + self._step * more,
                "thermal_stress": thermal_stress + self._step * hotter,
            }
            stack = [replace(each, **own) if each.region == "adhesive" else each for each in layers]
            self.sections.append(StripSection(stack, is_held))

    def _parameters(self, x: Array) -> Array:
        stiffness, thermal_stress = self._material_at(x)
        swelling = (thermal_stress + stiffness @ self._across)[..., XX]
        return np.stack([stiffness[..., XX, YY], stiffness[..., XY, XY], swelling], axis=-1)

    def weights(self, x: Array) -> Array:
        """(..., section)"""
        others = (self._parameters(x) - self._origin) / self._step
        return np.concatenate([1 - others.sum(axis=-1, keepdims=True), others], axis=-1)


def _condensed(matrix: Array, count: int) -> tuple[Array, Array]:
    """Of equations whose last column stands with no unknown: the rest, with the first ``count`` unknowns taken out.

    And the matrix that gives those from the rest.
    """
    recovery = -np.linalg.solve(matrix[..., :count, :count], matrix[..., :count, count:])
    return matrix[..., count:, count:] + matrix[..., count:, :count] @ recovery, recovery


def _faces_of(section: StripSection, layer: Sublayer) -> Array:
    """(component, 2): the rows of its bottom face and its top, for U; and for V, unless its bottom is held."""
    span = section.span(layer)
    of_u = np.array([span.start, span.stop - 1])
    return np.array([of_u] if span.start < section.held else [of_u, of_u + section.size - section.held])


class GradedStrip:
    """Its amplitudes are U and V at its left end, and then at its right. Otherwise it serves as a ``Strip`` does.

    If it ``is_even``, the ``intervals`` cover its mirror image too, and the amplitudes are those of its right end.
    """

    def __init__(
        self, varying: VaryingSection, intervals: Intervals, tension: float, pull: float, is_even: bool
    ) -> None:
        self.varying = varying
        self.intervals = intervals
        self.section = varying.sections[0]
        self.tension = tension
        self.pull = pull
        self.is_even = is_even
        self.left, self.right = intervals.edges[[0, -1]].tolist()
        size = self.section.size
        count = self.section.count
        self.unknowns = count if is_even else 2 * count
        self._mirror = np.repeat([-1.0, 1.0], [size, count - size])
        # The numbers (function of x, function of y) of an interval's unknowns: within cells, on faces, at its ends.
        is_face = np.append(self.section.ones, self.section.ones[self.section.v]) > 0
        ranks = np.tile(is_face.astype(int), (intervals.degree + 1, 1))
        ranks[[0, -1]] = 2
        self._numbers = ranks.ravel().argsort(kind="stable").argsort().reshape(ranks.shape)
        #: The matrix that turns U and V into their rises.
        self._rising = np.eye(count)
        for layer in self.section.layers:
            for bottom, top in _faces_of(self.section, layer):
                self._rising[top, bottom] = -1
        self._in_cells = int((ranks == 0).sum())
        self._cells: list[tuple[Array, Array, Array]] = []
        self._on_faces: list[Array] = []
        self._at_edges: list[tuple[int, int, int, Array]] = []
        self._count_on_faces = int((ranks == 1).sum())

    @cached_property
    def _integrals(self) -> tuple[Array, Array]:
        """Along x, times each section's weight: of P P, P'P, P P' and P'P'; and of P and P'.

        Their shapes are (interval, section, 4, function, function) and (interval, section, 2, function).
        """
        x, weights, values, slopes = self.intervals.quadrature
        weighted = np.moveaxis(self.varying.weights(x) * weights[..., None], -1, 1)
        both = np.stack([np.broadcast_to(values, slopes.shape), slopes], axis=1)
        pairs = np.einsum("esq,eaqi,ebqj->esbaij", weighted, both, both, optimize=True)
        return pairs.reshape(*pairs.shape[:2], 4, *pairs.shape[-2:]), np.einsum(
            "esq,eaqi->esai", weighted, both
        )

    def _through(self, section: StripSection, index: int) -> tuple[Array, Array]:
        """One sublayer's share of what multiplies each of the ``_integrals``, for U and then V."""
        layer = section.layers[index]
        own = StripSection([layer], section.is_held and not index)
        share = own.axial_stiffness / section.axial_stiffness
        n = own.size
        terms = np.zeros((4, own.count, own.count))
        terms[0, :n, :n] = own.KG
        terms[0, n:, n:] = own.K22
        terms[1, :n, n:] = own.C
        terms[1, n:, :n] = own.H.T
        terms[3, :n, :n] = own.M11
        terms[3, n:, n:] = own.MG + self.tension * share * own.unit_stress
        loads = np.array([np.append(np.zeros(n), own.swelling), own.thermal_stress])
        loads[0, -1] += self.pull * (layer is section.layers[-1])
        # Its bottom face's function becomes 1 throughout, and has no slope.
        for bottom, top in _faces_of(own, layer):
            terms[:, bottom] += terms[:, top]
            terms[:, :, bottom] += terms[:, :, top]
            terms[:2, :, bottom] = 0
            terms[0, bottom] = 0
            loads[:, bottom] += loads[:, top]
        terms[2] = terms[1].T
        return terms, loads

    def _cell(self, index: int) -> tuple[Array, Array]:
        """The equations of one sublayer in every interval, and the numbers of their unknowns, in rising order."""
        layer = self.section.layers[index]
        sections = self.varying.sections
        pairs, singles = self._integrals
        if layer.region != "adhesive" and not self.tension:
            sections = sections[:1]
            pairs, singles = (each.sum(axis=1, keepdims=True) for each in self._integrals)
        terms, loads = zip(*(self._through(each, index) for each in sections), strict=True)
        matrix = np.tensordot(pairs, np.array(terms), axes=([1, 2], [0, 1])).swapaxes(2, 3)
        forces = np.tensordot(singles, np.array(loads), axes=([1, 2], [0, 1])).reshape(len(matrix), -1, 1)
        matrix = np.concatenate([matrix.reshape(*forces.shape[:2], -1), -forces], axis=2)
        span = self.section.span(layer)
        of_v = (
            np.arange(max(span.start, self.section.held), span.stop) + self.section.size - self.section.held
        )
        numbers = self._numbers[:, np.r_[span, of_v]].ravel()
        order = numbers.argsort()
        return matrix[:, order[:, None], np.append(order, -1)], numbers[order]

    def _of_intervals(self) -> Iterator[Array]:
        """The equations of each, in U and V at its two ends."""
        sides = []
        for index, layer in enumerate(self.section.layers):
            matrix, numbers = self._cell(index)
            inner = int((numbers < self._in_cells).sum())
            matrix, recovery = _condensed(matrix, inner)
            self._cells.append((numbers[:inner], np.append(numbers[inner:], -1), recovery))
            own = numbers[inner:] - self._in_cells
            bottom, top = (
                self._numbers[:, each].ravel() - self._in_cells for each in _faces_of(self.section, layer).T
            )
            sides.append((bottom, top, np.ix_(own, np.append(own, -1)), matrix))
        size = self._numbers.size - self._in_cells
        for interval in range(len(self.intervals.edges) - 1):
            whole = np.zeros((size, size + 1))
            for bottom, top, places, matrix in reversed(sides):
                # All that lies above a sublayer moves with its bottom face, and with its rise.
                whole[bottom] += whole[top]
                whole[:, bottom] += whole[:, top]
                whole[places] += matrix[interval]
            whole, recovery = _condensed(whole, self._count_on_faces)
            self._on_faces.append(recovery)
            yield whole

    def _balanced(self, matrix: Array, first: int, last: int) -> Array:
        """The equations between two edges, without the forces that round-off has given to their rigid motions.

        A long joint moves far as a rigid body, and those would act as springs to the ground. The motion is measured
        at the edge that is further from the strip's ends, where the stresses are least sensitive.
        """
        section = self.section
        n = section.size
        x = self.intervals.edges[[first, last]]
        side = int(np.minimum(x - self.left, self.right - x).argmax())
        motions = np.zeros((2, section.count, 3))
        motions[:, 0, 0] = 1
        motions[:, n, 1] = 1
        motions[:, :n, 2] = -self._rising[:n, :n] @ section.y
        motions[:, n, 2] = x - x[side]
        thickest = section.span(max(section.layers, key=lambda layer: layer.thickness))
        # A plane of symmetry leaves only the shift along x, and a tension resists rotation.
        count = 1 if section.is_held else 2 if self.tension else 3
        motions = motions.reshape(-1, 3)[:, :count]
        gauges = side * section.count + np.array([0, n, thickest.stop - 1])[:count]
        amounts = np.linalg.inv(motions[gauges])
        matrix[:, gauges] -= matrix[:, :-1] @ motions @ amounts
        matrix[gauges, :-1] -= amounts.T @ (motions.T @ matrix[:, :-1])
        return matrix

    def _joined(self, intervals: Iterator[Array]) -> Array:
        """The nodal forces on the strip's two ends, from U and V there.

        The shortest lengths are joined first, so that round-off in a stiff one is never added to a much softer one.
        """
        count = self.section.count
        lengths = [self._balanced(each, i, i + 1) for i, each in enumerate(intervals)]
        edges = list(range(len(lengths) + 1))
        left = slice(count)
        right = slice(count, 2 * count)
        while len(lengths) > 1:
            x = self.intervals.edges[edges]
            i = int((x[2:] - x[:-2]).argmin())
            one, other = lengths[i : i + 2]
            none = np.zeros((count, count))
            matrix = np.block(
                [
                    [
                        one[right, right] + other[left, left],
                        one[right, left],
                        other[left, right],
                        one[right, -1:] + other[left, -1:],
                    ],
                    [one[left, right], one[left, left], none, one[left, -1:]],
                    [other[right, left], none, other[right, right], other[right, -1:]],
                ]
            )
            matrix, recovery = _condensed(matrix, count)
            self._at_edges.append((edges.pop(i + 1), edges[i], edges[i + 1], recovery))
            lengths[i : i + 2] = [self._balanced(matrix, edges[i], edges[i + 1])]
        return lengths[0]

    def _at_both_ends(self, amplitudes: Array) -> Array:
        if not self.is_even:
            return amplitudes
        return np.concatenate([(self._mirror * amplitudes.T).T, amplitudes])

    def ends(self) -> Iterator[End]:
        """Their slopes are those with which ``section`` has the nodal forces, since these alone are in equilibrium."""
        section = self.section
        n = section.size
        displacements = self._at_both_ends(np.eye(self.unknowns, self.unknowns + 1))
        stiffness = self._joined(self._of_intervals())
        rising = np.kron(np.eye(2), self._rising)
        forces = stiffness[:, :-1] @ (rising @ displacements)
        forces[:, -1] += stiffness[:, -1]
        forces = rising.T @ forces
        for end in (1,) if self.is_even else (0, 1):
            sign = 2 * end - 1
            U, V = np.split(np.split(displacements, 2)[end], [n])
            along, across = np.split(sign * np.split(forces, 2)[end], [n])
            along[:, -1] += section.thermal_stress[:n]
            dU = np.linalg.solve(section.M11, along - section.C @ V)
            dV = np.linalg.solve(section.MG + self.tension * section.unit_stress, across - section.H.T @ U)
            yield End(self, self.right if end else self.left, sign, np.concatenate([U, V, dU, dV]))

    def _coefficients(self, amplitudes: Array) -> Array:
        """(interval, function of x, U and V)"""
        edges = np.zeros((len(self.intervals.edges), self.section.count))
        edges[[0, -1]] = self._at_both_ends(amplitudes).reshape(2, -1) @ self._rising.T
        for edge, before, after, recovery in reversed(self._at_edges):
            edges[edge] = recovery @ np.append(edges[[before, after]], 1)
        ends = np.column_stack([edges[:-1], edges[1:], np.ones(len(edges) - 1)])
        on_faces = [recovery @ each for recovery, each in zip(self._on_faces, ends, strict=True)]
        values = np.column_stack([np.zeros((len(ends), self._in_cells)), on_faces, ends])
        for layer, (inner, outer, recovery) in zip(self.section.layers, self._cells, strict=True):
            values[:, inner] = (recovery @ values[:, outer, None])[..., 0]
            bottom, top = (self._numbers[:, each] for each in _faces_of(self.section, layer).T)
            values[:, top] += values[:, bottom]
        return values[:, self._numbers]

    def solved(self, amplitudes: Array) -> Array:
        """What ``curves`` needs of these amplitudes. The large matrices that ``ends`` kept for it are then let go."""
        coefficients = self._coefficients(amplitudes)
        del self._cells, self._on_faces, self._at_edges
        return coefficients

    def curves(self, rows: Rows, solution: Array) -> GradedCurves:
        """These combinations of the state, in a ``solution`` that ``solved`` gave."""
        by_section = np.array([rows(each) for each in self.varying.sections])
        of_values, of_slopes = np.split(by_section[..., :-1], 2, axis=2)
        series = np.array([np.tensordot(solution, each, axes=(2, 2)) for each in (of_values, of_slopes)])
        return GradedCurves(self, series, by_section[..., -1])


@dataclass(frozen=True, eq=False)
class GradedCurves:
    """Several functions of x along one graded strip."""

    strip: GradedStrip
    #: (values or slopes, interval, function of x, section, row)
    series: Array
    #: (section, row)
    level: Array

    def __call__(self, x: Array) -> Array:
        """(row, x)"""
        edges = self.strip.intervals.edges
        interval = edges[1:-1].searchsorted(x)
        lengths = np.diff(edges)[interval]
        values, slopes = tabulated(self.strip.intervals.degree, (x - edges[interval]) / lengths)
        table = np.array([values, slopes / lengths[:, None]])
        by_section = np.einsum("axi,axisr->xsr", table, self.series[:, interval]) + self.level
        return np.einsum("xs,xsr->rx", self.strip.varying.weights(x), by_section)
