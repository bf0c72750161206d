"""A solved level as its plies are judged on it.

Stress from strain misses much of the force at a singular corner. So the force along a face comes from the equilibrium
of all that lies above it, whose resultants are N and Q:

    tau_xy = N',      sigma_yy = Q' + P W' + pull

W is the slope V' above the face, weighted by the stress of a unit tension; P is zero unless the joint rotates. These
integrate exactly along x. Where strips meet, N and Q may jump: that is a nodal force on the face.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property, partial

import numpy as np

from ....joints import Case
from ....joints.materials.laminate import WY, XX, XY, plate_modulus
from ....joints.results.plies.criteria import WITHIN_A_PLY
from ....joints.results.plies.field import PlyField
from ....joints.results.plies.lines import PlyLine
from ....joints.support.arrays import Array
from .joining import carriers_of
from .levels import in_ply, material_of
from .polynomials import quadrature, tabulated
from .section import StripSection, Sublayer
from .strip import Rows
from .strips import AnyStrip

# Of the joint's length or depth. Places so near each other are one.
_HAIR = 3e-9


class _Above:
    """Integrals over the part of a ``section`` that lies above a level."""

    def __init__(self, section: StripSection) -> None:
        self._section = section
        self._tops = np.array([layer.top for layer in section.layers])
        of_layers = np.array([self._of_layer(layer, layer.bottom) for layer in section.layers])
        self._totals = np.pad(of_layers[::-1].cumsum(axis=0)[::-1], [(0, 1), (0, 0), (0, 0)])

    def _of_layer(self, layer: Sublayer, y: float) -> Array:
        section = self._section
        start = (y - layer.bottom) / layer.thickness
        t, weights, _, _ = quadrature(layer.degree)
        values, slopes = (weights[None] @ each for each in tabulated(layer.degree, start + (1 - start) * t))
        forces = section.stress_rows(layer, values, slopes)[0, [XX, XY]]
        of_slopes = np.zeros(section.size)
        of_slopes[section.span(layer)] = values[0]
        weighted = np.zeros((2, forces.shape[1]))
        weighted[0, section.count + section.size : -1] = of_slopes[section.v]
        weighted[1, -1] = 1
        return (layer.top - y) * np.vstack([forces, plate_modulus(layer.stiffness) * weighted])

    def rows(self, y: float) -> Array:
        """Rows that read N, Q and W from a state; and one whose last entry is the share of a tension above ``y``."""
        index = int(self._tops.searchsorted(y, "right"))
        if index == len(self._tops):
            return self._totals[-1]
        layer = self._section.layers[index]
        rows = self._totals[index + 1] + self._of_layer(layer, max(y, layer.bottom))
        rows[2:] /= self._totals[0, 3, -1]
        return rows


class LayeredPlies(PlyField):
    """Of these ``strips`` of an uncracked joint, each with its amplitudes."""

    def __init__(self, case: Case, strips: Sequence[tuple[AnyStrip, Array]]) -> None:
        self._case = case
        self._strips = strips
        self._kept_above: dict[StripSection, _Above] = {}

    def _above(self, section: StripSection) -> _Above:
        if section not in self._kept_above:
            self._kept_above[section] = _Above(section)
        return self._kept_above[section]

    @cached_property
    def _ends(self) -> Array:
        return np.unique([(strip.left, strip.right) for strip, _ in self._strips])

    def _level_of(self, face: PlyLine) -> float:
        own = [block for block in self._case.layout.blocks if block.region == face.part]
        for block in own:
            if block.ply == face.ply:
                return block.bottom if face.part == "upper" else block.top
        # It is a double joint's plane of symmetry.
        return min(block.bottom for block in own)

    def _is_bonded_at(self, strip: AnyStrip, y: float) -> bool:
        layers = strip.section.layers
        hair = _HAIR * (layers[-1].top - layers[0].bottom)
        return y < layers[-1].top - hair and (strip.section.is_held or y > layers[0].bottom + hair)

    def _is_past(self, end: float, y: float, x: Array) -> Array:
        """How much of a nodal force at (``end``, ``y``) lies to the left of each x. It acts on the bonded side."""
        bonded = [strip for strip, _ in self._strips if self._is_bonded_at(strip, y)]
        on_the_left = any(strip.right == end for strip in bonded)
        on_the_right = any(strip.left == end for strip in bonded)
        return np.heaviside(x - end, (1 + on_the_left - on_the_right) / 2)

    def _share_of_tension(self, strip: AnyStrip, end: float, y: float) -> float:
        """Of a strip's, that which acts above ``y`` at one of its ends."""
        met = [each for each, _ in self._strips if end in (each.left, each.right)]
        carriers = carriers_of(strip, met, end)
        return float(sum(share * self._above(each.section).rows(y)[3, -1] for each, share in carriers))

    def _force_from(self, strip: AnyStrip, amplitudes: Array, rows: Rows, y: float, x: Array) -> Array:
        """(2, x): one strip's part in the integrals of tau_xy and sigma_yy along the level ``y``."""
        is_within = (strip.left < x) & (x < strip.right)
        at = np.concatenate([[strip.left, strip.right], x[is_within]])
        axial, shear, slope_above, slope = strip.curves(rows, amplitudes)(at)
        tension = strip.tension
        along = np.array([axial, shear + tension * slope_above + strip.pull * at])
        along -= along[:, :1]
        force = np.where(x < strip.right, 0, along[:, 1:2])
        force[:, is_within] = along[:, 2:]
        for index, sign in enumerate((1, -1)):
            sideways = tension * self._share_of_tension(strip, at[index], y) * slope[index] if tension else 0
            force += sign * np.outer([axial[index], shear[index] + sideways], self._is_past(at[index], y, x))
        return force

    def force_along(self, face: PlyLine, x: Array) -> Array:
        x = np.append(face.left, x)
        nearest = self._ends[np.abs(x[:, None] - self._ends).argmin(axis=1)]
        x = np.where(np.abs(x - nearest) < _HAIR * np.ptp(self._ends), nearest, x)
        y = self._level_of(face)

        @cache
        def rows(section: StripSection) -> Array:
            above = self._above(section)
            return np.vstack([above.rows(y)[:3], above.rows(-np.inf)[2]])

        shear, peel = np.sum([self._force_from(*each, rows, y, x) for each in self._strips], axis=0)
        # An off-axis ply that is held from one transverse shear strain reacts with that stress.
        stiffness, _ = material_of(self._case, face.part, face.ply)
        forces = np.column_stack([peel, shear, shear * stiffness[WY, XY] / stiffness[XY, XY]])
        return forces[1:] - forces[0]

    def stress_along(self, middle: PlyLine) -> Array:
        y = float(middle.y[0])
        stresses = np.full((len(middle.x), 3), np.nan)
        for strip, amplitudes in self._strips:
            holding = (each for each in strip.section.layers if each.bottom <= y <= each.top)
            layer = next((each for each in holding if each.region == middle.part), None)
            is_within = (strip.left <= middle.x) & (middle.x <= strip.right)
            if layer and is_within.any():
                rows = partial(StripSection.stress_rows_at, layer=in_ply(self._case, layer, middle.ply), y=y)
                stresses[is_within] = strip.curves(rows, amplitudes)(middle.x[is_within])[WITHIN_A_PLY].T
        return stresses
