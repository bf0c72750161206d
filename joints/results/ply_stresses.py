"""Stresses through the thickness of an adherend, ply by ply."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..case import Case
from ..materials.laminate import stress_to_ply_axes
from ..materials.parts import Adherend
from ..support.arrays import Array
from ..support.data_frames import data_frame
from ..support.errors import InputError
from ..support.profile import within_overlap
from .singular_points import singular_warnings

if TYPE_CHECKING:
    from pandas import DataFrame


COMPONENTS = ("sigma_1", "sigma_2", "sigma_3", "tau_23", "tau_13", "tau_12")

#: (adherend's name, x, ply of each point, depth of each point) -> Voigt stresses in the laminate frame.
SectionStress = Callable[[str, float, Array, Array], Array]
# Stations are read in batches of about so many points, each of which may take some kilobytes.
_POINTS_AT_ONCE = 4000


@dataclass(frozen=True, eq=False)
class ContinuumSection:
    """The ``SectionStress`` of a model that resolves the joint's corners, and so has their singularities.

    ``read`` takes an array of x in the place of one, and gives an array (x, point, 6).
    """

    case: Case
    read: Callable[[str, Array, Array, Array], Array]

    def __call__(self, name: str, x: float | Array, ply: Array, depth: Array) -> Array:
        return self.read(name, np.array(x, dtype=float, ndmin=1), ply, depth).reshape(*np.shape(x), -1, 6)

    def warnings(self, name: str, x: Array, depth: Array) -> tuple[str, ...]:
        return singular_warnings(self.case, *section_points(self.case, name, x, depth))


def at_stations(stress: SectionStress, name: str, x: Array, ply: Array, depth: Array) -> Array:
    """(x, point, 6). A theory's own function takes one station at a time."""
    if not isinstance(stress, ContinuumSection):
        return np.array([stress(name, at, ply, depth) for at in x.tolist()])
    batches = np.array_split(x, min(len(x), 1 + len(x) * len(ply) // _POINTS_AT_ONCE))
    return np.concatenate([stress(name, each, ply, depth) for each in batches])


def section_points(case: Case, name: str, x: Array, depth: Array) -> Array:
    """The points (2, x, depth) of the adherend ``name`` at these stations and these depths from the bond line."""
    layout = case.layout
    side = 1 if name == "upper" else -1
    x, y = np.meshgrid(x, side * (layout.half_bond + depth), indexing="ij")
    modelled = np.abs(x) if layout.mirrored else x
    placed = layout.shape(np.array([modelled.ravel(), y.ravel()]))[1]
    return np.array([x, placed.reshape(x.shape)])


@dataclass(frozen=True, eq=False)
class PlyStresses:
    """One row per point of a section; ``depth`` and ``ply`` (from 0) count from the bond line outward.

    Columns are in Voigt order (11, 22, 33, 23, 13, 12). In ``joint_axes`` 1 is x, 2 the width and 3 is y; in
    ``ply_axes`` 1 is the fibre. Components 33, 23 and 13 are the interlaminar ones. If ``x`` is an array, those two
    have the shape (station, point, 6). ``warnings`` says if a point lies at a singularity.
    """

    x: float | Array
    depth: Array
    ply: Array
    angle: Array
    joint_axes: Array
    ply_axes: Array
    warnings: tuple[str, ...] = ()

    def to_pandas(self) -> DataFrame:
        """A row for each point of each station, in the case's units."""
        columns = {name: each for name, each in self.to_dict().items() if name != "warnings"}
        columns["x"] = np.reshape(self.x, (-1, 1))
        filled = np.broadcast_arrays(*columns.values())
        return data_frame({name: each.flatten() for name, each in zip(columns, filled, strict=True)})

    def to_dict(self) -> dict[str, Any]:
        """A list for each column, in the case's units. If ``x`` is an array, a stress has a list for each station."""
        places = {name: np.asarray(getattr(self, name)).tolist() for name in ("x", "ply", "angle", "depth")}
        stresses = dict(zip(COMPONENTS, (np.moveaxis(self.ply_axes, -1, 0) + 0.0).tolist(), strict=True))
        return {**places, **stresses, "warnings": list(self.warnings)}


def checked_stations(x: ArrayLike, half_overlap: float) -> Array:
    """One station, or a row of them, within the overlap."""
    fix = "give one station, or a one-dimensional array of them"
    try:
        stations = np.asarray(x, dtype=float)
    except (TypeError, ValueError):
        raise InputError("x", x, f"not numbers; {fix}") from None
    if stations.ndim > 1:
        raise InputError("x.shape", stations.shape, fix)
    if not stations.size:
        raise InputError("x", [], f"empty; {fix}")
    return within_overlap(stations, half_overlap)


def sample_section(stress: SectionStress, name: str, part: Adherend, x: Array, per_ply: int) -> PlyStresses:
    """``x`` has one dimension, or none."""
    fractions = np.linspace(0, 1, per_ply) if per_ply > 1 else np.array([0.5])
    ply = np.repeat(np.arange(len(part.plies)), len(fractions))
    depth = np.concatenate([each.near * (1 - fractions) + each.far * fractions for each in part.plies])
    angle = np.array(part.angles)[ply]
    stations = np.atleast_1d(x)
    joint_axes = at_stations(stress, name, stations, ply, depth).reshape(*x.shape, len(ply), 6)
    to_ply_axes = np.array([stress_to_ply_axes(each) for each in part.angles])[ply]
    ply_axes = np.einsum("nij,...nj->...ni", to_ply_axes, joint_axes)
    warnings = stress.warnings(name, stations, depth) if isinstance(stress, ContinuumSection) else ()
    return PlyStresses(x if x.ndim else float(x), depth, ply, angle, joint_axes, ply_axes, warnings)
