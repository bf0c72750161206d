"""The energy that each crack along a path releases, as the work of the forces that it frees.

With the stiffness S and forces t of ``crack_path``, a crack a long opens by g, and the mean of its G is t . g/(2 a).
The terms of the slips and of the openings are its two modes, between two materials too. Its faces press on each
other by forces p >= 0, without friction. With S = L L^T, and N picking the openings:

    S g = t + N^T p,    where p gives the least |L^-1 (t + N^T p)|.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.linalg import lapack

from ...joints.results.finite_cracks import CrackScale, FiniteCracks, ReleaseRateCurve
from ...joints.support.arrays import Array
from ..solvers.contact import contact_forces
from .crack_path import CrackPath

# Cracks grow by so many edges between one look at the criterion and the next.
_EDGES_AT_A_TIME = 5
# Faces that overlap by this fraction of the largest jump change the energy by about its square.
_SLIGHT_OVERLAP = 1e-3


def _inverse_factor(stiffness: Array) -> Array:
    """L^-1, of as much of the leading block as is positive definite."""
    factor, failed_at = lapack.dpotrf(stiffness, lower=True)
    if failed_at:
        return _inverse_factor(stiffness[: failed_at - 1, : failed_at - 1])
    return lapack.dtrtri(factor, lower=True)[0] if len(factor) else factor


def _jumps(inverse: Array, forces: Array) -> Array:
    """g, for one crack's L^-1 and t."""
    free = inverse @ forces
    jumps = inverse.T @ free
    if jumps[1::2].min() >= -_SLIGHT_OVERLAP * np.abs(jumps).max():
        return jumps
    pressing = inverse[:, 1::2] / np.linalg.norm(inverse[:, 1::2], axis=0)
    return inverse.T @ (free + pressing @ contact_forces(pressing, -free))


class CondensedCracks(FiniteCracks):
    """A tip lies at each vertex of the ``path``, across which there are these ``forces`` (node, 2)."""

    def __init__(self, path: CrackPath, end: str, forces: Array) -> None:
        self.end = end
        self.path = path.name
        self._condensed = path
        inward = slice(None, None, -1 if end == "right" else 1)
        self._jumps = np.arange(forces.size).reshape(-1, 2)[inward].ravel()
        self._forces = forces[inward].ravel()
        reach = np.cumsum(np.diff(path.vertices)[inward])
        self._tips = reach[:-1]
        self._scale = CrackScale(reach[-1])
        self._z = self._scale.z(self._tips)
        self.lengths = np.append(self._scale.stations(self._z[0]), reach[-1])

        means = np.cumsum(path.edge_forces(forces)[inward], axis=0) / reach[:, None]
        to_the_last_tip = self.lengths <= self._tips[-1]
        smooth = make_interp_spline(self._z, means[:-1])(self._scale.z(self.lengths[to_the_last_tip]))
        along_the_last_edge = make_interp_spline(reach[-2:], means[-2:], 1)(self.lengths[~to_the_last_tip])
        self.shear, self.peel = np.vstack([smooth, along_the_last_edge]).T

    def _released(self, inverse: Array, edges: int) -> Array:
        """The energy, in sliding and in opening, of a crack that is so many edges long."""
        size = 2 * self._condensed.order * edges
        forces = self._forces[:size]
        return (forces * _jumps(inverse[:size, :size], forces)).reshape(-1, 2).sum(axis=0) / 2

    def _as_far_as(self, released: list[Array]) -> ReleaseRateCurve:
        """At the ``lengths`` that these cracks reach."""
        count = len(released)
        tips = self._tips[:count]
        sliding, opening = np.reshape(released, (count, 2)).T / tips
        lengths = self.lengths[:-1]
        if count < len(self._tips):
            lengths = lengths[self._scale.z(lengths) <= self._z[count - 1]]
        return ReleaseRateCurve(self._scale, tips, sliding + opening, sliding).at(lengths)

    def mean_rates(self) -> Iterator[ReleaseRateCurve]:
        per_edge = 2 * self._condensed.order
        released: list[Array] = []
        while len(released) < len(self._tips):
            wanted = min(len(released) + _EDGES_AT_A_TIME, len(self._tips))
            inverse = _inverse_factor(self._condensed.stiffness(self._jumps[: per_edge * wanted]))
            stable = len(inverse) // per_edge
            released += [self._released(inverse, edges) for edges in range(len(released) + 1, stable + 1)]
            if stable < wanted:
                yield self._as_far_as(released).then_unstable(self.lengths[:-1])
                return
            yield self._as_far_as(released)
