"""Stresses through the thickness of an adherend, ply by ply."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..case import Case
from ..materials.laminate import stress_to_ply_axes
from ..materials.parts import Adherend
from ..support.arrays import Array
from ..support.data_frames import data_frame
from .singular_points import singular_warnings

if TYPE_CHECKING:
    from pandas import DataFrame


COMPONENTS = ("sigma_1", "sigma_2", "sigma_3", "tau_23", "tau_13", "tau_12")

#: (adherend's name, x, ply of each point, depth of each point) -> Voigt stresses in the laminate frame.
SectionStress = Callable[[str, float, Array, Array], Array]


@dataclass(frozen=True, eq=False)
class ContinuumSection:
    """The ``SectionStress`` of a model that resolves the joint's corners, and so has their singularities."""

    case: Case
    read: SectionStress

    def __call__(self, name: str, x: float, ply: Array, depth: Array) -> Array:
        return self.read(name, x, ply, depth)

    def warnings(self, name: str, x: float, depth: Array) -> tuple[str, ...]:
        return singular_warnings(self.case, *section_points(self.case, name, x, depth))


def section_points(case: Case, name: str, x: float, depth: Array) -> Array:
    """The points (2, point) of the adherend ``name`` at these depths from the bond line."""
    layout = case.layout
    side = 1 if name == "upper" else -1
    y = side * (layout.half_bond + depth)
    modelled = abs(x) if layout.mirrored else x
    placed = layout.shape(np.array([np.full_like(y, modelled), y]))[1]
    return np.array([np.full_like(y, x), placed])


@dataclass(frozen=True, eq=False)
class PlyStresses:
    """One row per point of a section; ``depth`` and ``ply`` (from 0) count from the bond line outward.

    Columns are in Voigt order (11, 22, 33, 23, 13, 12). In ``joint_axes`` 1 is x, 2 the width and 3 is y; in
    ``ply_axes`` 1 is the fibre. Components 33, 23 and 13 are the interlaminar ones. ``warnings`` says if a point lies
    at a singularity.
    """

    x: float
    depth: Array
    ply: Array
    angle: Array
    joint_axes: Array
    ply_axes: Array
    warnings: tuple[str, ...] = ()

    def to_pandas(self) -> DataFrame:
        """A row for each point, in the case's units."""
        return data_frame({name: each for name, each in self.to_dict().items() if name != "warnings"})

    def to_dict(self) -> dict[str, Any]:
        """A list for each column, in the case's units."""
        places = {name: getattr(self, name).tolist() for name in ("ply", "angle", "depth")}
        stresses = dict(zip(COMPONENTS, (self.ply_axes.T + 0.0).tolist(), strict=True))
        return {"x": self.x, **places, **stresses, "warnings": list(self.warnings)}


def sample_section(stress: SectionStress, name: str, part: Adherend, x: float, per_ply: int) -> PlyStresses:
    fractions = np.linspace(0, 1, per_ply) if per_ply > 1 else np.array([0.5])
    ply = np.repeat(np.arange(len(part.plies)), len(fractions))
    depth = np.concatenate([each.near * (1 - fractions) + each.far * fractions for each in part.plies])
    angle = np.array(part.angles)[ply]
    joint_axes = stress(name, x, ply, depth)
    to_ply_axes = np.array([stress_to_ply_axes(each) for each in part.angles])[ply]
    ply_axes = np.einsum("nij,nj->ni", to_ply_axes, joint_axes)
    warnings = stress.warnings(name, x, depth) if isinstance(stress, ContinuumSection) else ()
    return PlyStresses(x, depth, ply, angle, joint_axes, ply_axes, warnings)
