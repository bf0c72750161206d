"""A joint solved on one level, and what can be read from it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....joints import Case, ConvergenceError
from ....joints.support.arrays import Array
from .joining import amplitudes_of, strips_of
from .levels import ThicknessMesh, in_ply, layers_of, mesh_at
from .plies import LayeredPlies
from .polynomials import at_middle, tabulated
from .section import StripSection, next_function
from .stacks import stepped_layers
from .strip import Curves

#: An eigenproblem of this size takes about half a minute.
MOST_UNKNOWNS = 3000
# Of the greatest energy per area in any strip.
_ROUND_OFF = 1e-10
# What a mirror does to a Voigt stress.
_PARITIES = (1, 1, 1, -1, -1, 1)


class TooLarge(ConvergenceError):
    pass


@dataclass(frozen=True, eq=False)
class AlongOverlap:
    """Functions of x, in pieces (left, right, curves); zero between. If mirrored, ``parities`` are -1 for odd ones."""

    pieces: Sequence[tuple[float, float, Curves]]
    parities: Array | None

    def __call__(self, x: Array) -> Array:
        at = x if self.parities is None else np.abs(x)
        if len(self.pieces) == 1:
            values = self.pieces[0][2](at)
        else:
            values = np.zeros((len(self.pieces[0][2].level), len(x)))
            for left, right, curves in self.pieces:
                within = (left <= at) & (at <= right)
                values[:, within] = curves(at[within])
        return values if self.parities is None else np.where(x < 0, self.parities[:, None] * values, values)


def _mid_plane_rows(level: float, section: StripSection) -> Array:
    layer = next(each for each in section.layers if each.top > level)
    fraction = (level - layer.bottom) / layer.thickness
    if abs(fraction - 0.5) < 1e-9:
        table = at_middle(layer.degree, is_weighted=layer.degree > 3)
    else:
        table = tabulated(layer.degree, np.array([fraction]))
    return section.stress_rows(layer, *table)[0, [4, 2]]


class Solved:
    def __init__(self, case: Case, number: int, meshes: Callable[[int], ThicknessMesh] = mesh_at) -> None:
        self.case = case
        self.number = number
        if case.joint.is_flat:
            self._layers = layers_of(case, meshes(number))
            most = MOST_UNKNOWNS
        else:
            self._layers = stepped_layers(case, meshes(number))
            # Each stretch has an eigenproblem of its own.
            most = round(MOST_UNKNOWNS / len(case.layout.stretches) ** 0.5)
        self.unknowns = 2 * (next_function(self._layers) + 1)
        if self.unknowns > most:
            raise TooLarge(
                f"layerwise would need {self.unknowns:,} unknowns on level {number}, and its limit is "
                f"{most:,}; use fem"
            )
        self.fraction_of_limit = self.unknowns / most
        try:
            strips = strips_of(case, self._layers)
            self._strips = list(zip(strips, amplitudes_of(case, strips), strict=True))
        except np.linalg.LinAlgError:
            raise ConvergenceError("the proportions of this joint are beyond double precision") from None
        half = case.half_overlap
        self._overlap = [each for each in self._strips if -half <= each[0].left and each[0].right <= half]

    def _along(
        self, rows: Callable[[StripSection], Array], parities: Sequence[int], region: str
    ) -> AlongOverlap:
        pieces = [
            (strip.left, strip.right, strip.curves(rows(strip.section), amplitudes))
            for strip, amplitudes in self._overlap
            if any(layer.region == region for layer in strip.section.layers)
        ]
        return AlongOverlap(pieces, np.array(parities) if self.case.layout.mirrored else None)

    @cached_property
    def stresses(self) -> AlongOverlap:
        """Shear and peel on the adhesive's mid-plane."""
        pieces = []
        for segment in self.case.layout.segments:
            for strip, amplitudes in self._overlap:
                if (left := max(segment.left, strip.left)) < (right := min(segment.right, strip.right)):
                    rows = _mid_plane_rows(segment.y, strip.section)
                    pieces.append((left, right, strip.curves(rows, amplitudes)))
        return AlongOverlap(pieces, np.array([-1, 1]) if self.case.layout.mirrored else None)

    @cached_property
    def release_rate(self) -> float:
        """The jump of each strip's invariant across the crack's tip: Rice's J, on a path through their middles."""
        (crack,) = self.case.layout.cracks
        total = 0.0
        greatest = 0.0
        for strip, amplitudes in self._strips:
            size = 2 * strip.section.count
            middle = np.array([(strip.left + strip.right) / 2])
            state = strip.curves(np.eye(size, size + 1), amplitudes)(middle)[:, 0]
            invariant = strip.section.invariant(state, strip.modes.tension)
            greatest = max(greatest, abs(invariant))
            if crack.tip in (strip.left, strip.right):
                total += invariant if crack.holds(middle)[0] else -invariant
        # No load may reach a crack at an unloaded end, and its round-off would never converge.
        return total if abs(total) > _ROUND_OFF * greatest else 0.0

    @cached_property
    def stations(self) -> Array:
        """As many for any overlap, crowding toward the ends of each strip."""
        found = []
        thickness = self.case.adhesive.thickness
        for strip, _ in self._overlap:
            half = (strip.right - strip.left) / 2
            least = 3e-3 * min(thickness, half)
            inward = np.append(0, least * (half / least) ** np.linspace(0, 1, 48)[:-1])
            found += [strip.left + inward, [strip.left + half], strip.right - inward]
        x = np.unique(np.concatenate(found))
        return np.union1d(x[x > 0], np.append(0, -x[x > 0])) if self.case.layout.mirrored else x

    @cached_property
    def at_stations(self) -> Array:
        return self.stresses(self.stations)

    @cached_property
    def plies(self) -> LayeredPlies:
        return LayeredPlies(self.case, self._strips)

    @property
    def rates(self) -> Array:
        """Of the overlap's modes, slowest first."""
        rates = self._overlap[0][0].modes.rates
        return rates[rates.real.argsort()]

    def resultant(self, name: str, index: int, x: Array) -> Array:
        values = self._along(lambda section: section.resultant_rows(name), [1, -1, 1], name)(x)[index]
        if name == "lower" and self.case.joint.bond_lines == 2:
            return values * (2 if index == 0 else 0)
        return values

    def section_stress(self, name: str, x: Array, ply: Array, depth: Array) -> Array:
        """(x, point, 6)"""
        part = self.case.adherends[name]
        up = 1 if name == "upper" else -1
        is_double = name == "lower" and self.case.joint.bond_lines == 2
        is_folded = is_double & (depth > part.thickness / 2)
        points = []
        own = [layer for layer in self._layers if layer.region == name]
        for index, below, folds in zip(ply, depth, is_folded, strict=True):
            # A point on a ply's face belongs to that ply, so its layer is looked for a little way inside.
            inside = below + 1e-6 * (part.plies[index].near + part.plies[index].far - 2 * below)
            depths = np.array([below, inside])
            depths = part.thickness - depths if folds else depths
            y, sought = up * (self.case.adhesive.thickness / 2 + depths)
            layer = next((each for each in own if sought <= each.top), own[-1])
            points.append((in_ply(self.case, layer, index), y))

        def rows(section: StripSection) -> Array:
            return np.concatenate([section.stress_rows_at(*each) for each in points])

        stresses = self._along(rows, _PARITIES * len(points), name)(x).T.reshape(len(x), -1, 6)
        return np.where(is_folded[:, None], stresses * _PARITIES, stresses)
