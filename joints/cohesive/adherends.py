"""What a model must say of its adherends, for a cohesive layer to join them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..case import Case
from ..results.plies.field import PlyField
from ..results.ply_stresses import SectionStress
from ..support.arrays import Array
from ..support.profile import Resultants
from .layer import CohesiveLayer


class Factors(ABC):
    """Of a tangent stiffness K, with springs in place of the layer. B is that of the response that made them."""

    @abstractmethod
    def __call__(self, forces: Array) -> Array:
        """K^-1 f."""

    @abstractmethod
    def flexibility(self, rows: Array) -> Array:
        """These columns of B K^-1 B^T."""


class Response(ABC):
    """The adherends at one displacement. Displacements and forces are flat arrays."""

    #: The adherends' own internal forces.
    forces: Array
    #: (point, 2)
    separations: Array
    #: B, a sparse matrix: the derivative of the flattened separations with the displacement.
    derivative: Any

    @abstractmethod
    def factorised(self, springs: Array) -> Factors:
        """With B^T diag(``springs``) B added. They are (point, 2), each times its length of bond."""

    @abstractmethod
    def stress_after(self, step: Array) -> Array:
        """The adherends' stress after a step, to first order. It sets the next geometric stiffness."""


class Adherends(ABC):
    layer: CohesiveLayer
    #: The case's forces.
    load: Array
    is_linear: bool

    @abstractmethod
    def response(self, displacement: Array, stress: Array | None) -> Response: ...

    @abstractmethod
    def strain_energy(self, displacement: Array) -> float: ...

    def utilisations(self, displacement: Array) -> dict[str, float]:
        """Of the modes by which the adherends themselves end a path."""
        return {}

    @abstractmethod
    def section_forces(
        self, displacement: Array, case: Case
    ) -> tuple[Mapping[str, Resultants], dict[str, Any]]:
        """Along the overlap; and, for a solution's details, the edge moments. ``case`` is under their load."""

    def void_gaps(self, displacement: Array) -> tuple[Array, Array]:
        """Some x within the bond's voids, and the distance between the two faces at each."""
        return np.empty(0), np.empty(0)

    def plies(self, displacement: Array) -> PlyField | None:
        """Their stresses, if the model resolves them."""
        return None

    def section_stress(self, displacement: Array, case: Case) -> SectionStress | None:
        """Ply by ply, if the model resolves that."""
        return None
