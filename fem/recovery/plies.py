"""A solved field as its plies are judged on it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from ...joints.results.plies.criteria import WITHIN_A_PLY
from ...joints.results.plies.field import PlyField
from ...joints.results.plies.lines import PlyLine
from ...joints.support.arrays import Array
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.constitutive import stress_in
from ..mechanics.state import State
from .ply_faces import PlyFaces, integrated_tractions


class ContinuumPlies(PlyField):
    """Of the sum of these ``parts``, which lie on one high-order space."""

    def __init__(self, parts: Sequence[State]) -> None:
        self._parts = parts

    @cached_property
    def _integrals(self) -> tuple[PlyFaces, Array]:
        space = self._parts[0].space
        assert isinstance(space, HighOrderSpace)
        faces = PlyFaces(space)
        return faces, integrated_tractions(faces, self._parts)

    def force_along(self, face: PlyLine, x: Array) -> Array:
        faces, integrals = self._integrals
        own = faces.of(face.part, face.ply)
        series = integrals[own]
        if not len(series):
            return np.zeros((len(x), 3))
        whole = series.sum(axis=1)
        facet = faces.spans[0, own][1:].searchsorted(x, "right")
        left, right = faces.spans[:, own][:, facet]
        terms = legendre.legvander(np.clip(2 * (x - left) / (right - left) - 1, -1, 1), series.shape[1] - 1)
        return (whole.cumsum(axis=0) - whole)[facet] + (terms[:, None] @ series[facet])[:, 0]

    def stress_along(self, middle: PlyLine) -> Array:
        mesh = self._parts[0].space.mesh
        labels = [(block.region, block.ply) for block in mesh.layout.blocks]
        among = np.flatnonzero(mesh.blocks == labels.index((middle.part, middle.ply)))
        stations, crossed, low, high = mesh.crossings(middle.x, among)
        outside = np.maximum(low - middle.y[stations], middle.y[stations] - high)
        nearest = np.lexsort((outside, stations))
        cells = crossed[nearest[np.diff(stations[nearest], prepend=-1) > 0]]
        reference = mesh.reference_of(cells, np.array([middle.x, middle.y])[..., None])
        return np.sum([stress_in(part, cells, reference)[:, 0, WITHIN_A_PLY] for part in self._parts], axis=0)
