"""What every region does: it answers a displacement gradient with a stress, a tangent and a trial state.

Arrays run over (cell, point, ...). H is the displacement gradient, flattened to 2 x component entries. P is the first
Piola-Kirchhoff stress, which does work on H, and the tangent is dP/dH.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....joints.support.arrays import Array
from ..continuum import Continuum


def matrix_times(matrices: Array, vectors: Array) -> Array:
    return np.einsum("...ij,...j->...i", matrices, vectors)


def inner(one: Array, other: Array) -> Array:
    return np.einsum("...i,...i", one, other)


def flattened(gradient: Array) -> Array:
    return gradient.reshape(*gradient.shape[:2], -1)


class MaterialPoints(NamedTuple):
    """``gradient`` is (cell, point, component, 2), and ``blocks`` has each cell's block.

    Points in the adhesive also have their ``x``, the angle of the bond line there and, if their law asks for it,
    the size of the strain across the bond's whole thickness.
    """

    gradient: Array
    blocks: Array
    bond_angle: Array | None = None
    bond_strain: Array | None = None
    x: Array | None = None


@dataclass(eq=False)
class Trial(ABC):
    """A region at one iterate of Newton's method: its Voigt ``stress``, and how a further step would change that."""

    stress: Array
    #: B = d(strain)/dH, for each point or for all.
    strain_displacement: Array

    def strain_change(self, step: Array) -> Array:
        """To first order, from a step's flattened gradient."""
        return matrix_times(self.strain_displacement, step)

    @abstractmethod
    def stress_change(self, strain_change: Array) -> Array:
        """To first order."""

    def excess_work(self, strain_change: Array, fraction: float, weights: Array) -> float:
        """How much harder than its tangent predicts the region resists a step, at this ``fraction`` of it."""
        return 0.0

    def energy_density(self, elastic: Array) -> Array:
        """(cell, point), given what it would be if the material were ``elastic``."""
        return elastic


class Response(NamedTuple):
    piola: Array
    tangent: Array
    trial: Trial


class Region(ABC):
    """It fills some ``blocks`` of a continuum."""

    def __init__(self, continuum: Continuum, blocks: Sequence[int]) -> None:
        self.continuum = continuum
        self.blocks = list(blocks)
        #: For each block of the continuum, whether it is one of them.
        self.holds = np.zeros(len(continuum.stiffness), dtype=bool)
        self.holds[self.blocks] = True

    def strain(self, points: MaterialPoints) -> Array:
        """The Voigt strain that is reported, with the thermal strain in it."""
        return self.continuum.small_strain(points.gradient)

    @abstractmethod
    def stress(self, points: MaterialPoints) -> Array:
        """The Voigt stress that is reported, in the same axes."""

    @abstractmethod
    def respond(self, points: MaterialPoints, predicted: Array | None) -> Response:
        """``predicted`` is the stress that the last step foretold. If given, it sets the geometric stiffness."""
