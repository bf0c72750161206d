"""A joint solved on one level, and what can be read from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from ....joints import Case, ConvergenceError
from ....joints.support.arrays import Array
from ....joints.support.profile import beside
from .graded import GradedCurves, GradedStrip
from .joining import amplitudes_of
from .levels import ThicknessMesh, in_ply, layers_of, mesh_at
from .modes import Modes
from .plies import LayeredPlies
from .polynomials import at_middle, tabulated
from .section import StripSection, next_function
from .stacks import stepped_layers
from .strip import Curves, Rows
from .strips import strips_of

#: An eigenproblem of this size takes about half a minute.
MOST_UNKNOWNS = 3000
# Over the root of the number of intervals in graded strips. Their matrices then take about 700 MB.
_MOST_WHEN_GRADED = 5000
# Of the greatest energy per area in any strip.
_ROUND_OFF = 1e-10
# The tensions over voids are found on this level, until they change by less than this fraction of the load.
_LEVEL_FOR_TENSIONS = 3
_SETTLED = 1e-4
# Times the square of the overlap over the adhesive's thickness, about the round-off seen beside a graded strip.
_GRADED_ROUND_OFF = 1e-15
# What a mirror does to a Voigt stress.
_PARITIES = (1, 1, 1, -1, -1, 1)


class TooLarge(ConvergenceError):
    pass


@dataclass(frozen=True, eq=False)
class AlongOverlap:
    """Functions of x, in pieces (left, right, curves); zero between. If mirrored, ``parities`` are -1 for odd ones."""

    pieces: Sequence[tuple[float, float, Curves | GradedCurves]]
    parities: Array | None

    def __call__(self, x: Array) -> Array:
        at = x if self.parities is None else np.abs(x)
        values = np.zeros((self.pieces[0][2].level.shape[-1], len(x)))
        for left, right, curves in self.pieces:
            within = (left <= at) & (at <= right)
            if within.any():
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


def _whole_state(section: StripSection) -> Array:
    return np.eye(2 * section.count, 2 * section.count + 1)


class Solved:
    """``over_voids`` is as ``strips_of`` takes it; left out, it is found."""

    def __init__(
        self,
        case: Case,
        number: int,
        meshes: Callable[[int], ThicknessMesh] = mesh_at,
        over_voids: Mapping[float, float] | None = None,
    ) -> None:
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
        self._keep_within(most)
        tensions = _tensions_over_voids(case) if over_voids is None else over_voids
        try:
            strips = strips_of(case, self._layers, number, tensions)
            if count := sum(
                len(each.intervals.edges) - 1 for each in strips if isinstance(each, GradedStrip)
            ):
                self._keep_within(min(most, round(_MOST_WHEN_GRADED / count**0.5)))
            amplitudes = amplitudes_of(case, strips)
        except np.linalg.LinAlgError:
            raise ConvergenceError("the proportions of this joint are beyond double precision") from None
        self._strips = [(strip, strip.solved(own)) for strip, own in zip(strips, amplitudes, strict=True)]
        self._resultants: dict[str, AlongOverlap] = {}
        half = case.half_overlap
        self._overlap = [each for each in self._strips if -half <= each[0].left and each[0].right <= half]

    def _keep_within(self, most: int) -> None:
        if self.unknowns > most:
            raise TooLarge(
                f"layerwise would need {self.unknowns:,} unknowns on level {self.number}, and its limit is "
                f"{most:,}; use fem"
            )
        self.fraction_of_limit = self.unknowns / most

    def _along(self, rows: Rows, parities: Sequence[int], region: str) -> AlongOverlap:
        rows = cache(rows)
        pieces = [
            (strip.left, strip.right, strip.curves(rows, amplitudes))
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
                    pieces.append(
                        (left, right, strip.curves(partial(_mid_plane_rows, segment.y), amplitudes))
                    )
        return AlongOverlap(pieces, np.array([-1, 1]) if self.case.layout.mirrored else None)

    @cached_property
    def release_rate(self) -> float:
        """The jump of each strip's invariant across the crack's tip: Rice's J, on a path through their middles."""
        (crack,) = self.case.layout.cracks
        total = 0.0
        greatest = 0.0
        for strip, amplitudes in self._strips:
            middle = np.array([(strip.left + strip.right) / 2])
            state = strip.curves(_whole_state, amplitudes)(middle)[:, 0]
            invariant = strip.section.invariant(state, strip.tension)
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
            if isinstance(strip, GradedStrip):
                found.append(np.linspace(strip.left, strip.right, 65))
        junctions = self.case.bond_line.junctions
        found += [self.case.layout.mesh_hints.knots, *beside(junctions, self.case.half_overlap)]
        x = np.setdiff1d(np.concatenate(found), junctions)
        return np.union1d(x[x > 0], np.append(0, -x[x > 0])) if self.case.layout.mirrored else x

    @cached_property
    def at_stations(self) -> Array:
        return self.stresses(self.stations)

    @cached_property
    def plies(self) -> LayeredPlies:
        return LayeredPlies(self.case, self._strips)

    @property
    def unseen_error(self) -> float:
        """Of a graded adhesive, which two levels may share: the roughness of its moduli, and round-off."""
        graded = [strip.intervals.roughness for strip, _ in self._strips if isinstance(strip, GradedStrip)]
        slenderness = self.case.joint.overlap / self.case.adhesive.thickness
        return max(graded) + _GRADED_ROUND_OFF * slenderness**2 if graded else 0.0

    @property
    def rates(self) -> Array:
        """Of the modes of the overlap's first bonded strip, slowest first. If graded, it is as at its middle."""
        strip = next(
            s for s, _ in self._overlap if any(each.region == "adhesive" for each in s.section.layers)
        )
        rates = (Modes(strip.section, strip.tension) if isinstance(strip, GradedStrip) else strip.modes).rates
        return rates[rates.real.argsort()]

    def resultant(self, name: str, index: int, x: Array) -> Array:
        if name not in self._resultants:
            self._resultants[name] = self._along(
                lambda section: section.resultant_rows(name), [1, -1, 1], name
            )
        values = self._resultants[name](x)[index]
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


def _tensions_over_voids(case: Case) -> dict[float, float]:
    """Between pins or grips each adherend is stiffened by its own tension, which the solution decides."""
    tension = case.loading.tension
    voids = [each for each in case.layout.stretches if each.regions == ("lower", "upper")]
    if not (case.rotates and tension and voids):
        return {}
    lefts = [each.left for each in voids]
    middles = np.array([(each.left + each.right) / 2 for each in voids])
    forces = np.full(len(voids), tension / 2)
    for _ in range(20):
        before = forces
        solved = Solved(case, _LEVEL_FOR_TENSIONS, over_voids=dict(zip(lefts, before.tolist(), strict=True)))
        forces = solved.resultant("upper", 0, middles)
        if np.abs(forces - before).max() < _SETTLED * max(tension, np.abs(forces).max()):
            # An adherend that ends over a void has none but round-off.
            shares = (forces / tension).round(6)
            return dict(zip(lefts, (shares * tension).tolist(), strict=True))
    raise ConvergenceError("layerwise cannot settle how the adherends share the tension over a void; use fem")
