"""Delale's equations (1)-(5) as rows of coefficients. Only (5) needs the adhesive to be linear."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ....joints import Case
from ....joints.materials.laminate import XX, XY, YY
from ....joints.support.arrays import Array
from ...beams.edge_loads import OverlapLoads, overlap_loads
from ...beams.two_plates import OPENING, SLIP, UNIT, TwoPlates
from ...equations.modes import FirstOrderSystem


class PlateEquations(TwoPlates):
    """The states' slopes are ``unstressed`` (state, 9) plus ``by_stress`` (state, 6) times the adhesive's stress."""

    def __init__(self, case: Case, loads: OverlapLoads | None = None) -> None:
        super().__init__(case, loads or overlap_loads(case, case.adhesive.thickness))
        self.case = case
        face1 = self.strain1 - case.upper.thickness / 2 * self.curvature1
        face2 = self.strain2 + case.lower.thickness / 2 * self.curvature2
        self.of_slip = face1 - face2
        # (1)
        self.by_stress = np.zeros((6, 6))
        self.by_stress[:3, XY] = 1, 0, -self.above
        self.by_stress[1, YY] = 1
        # (4)
        self._total_strain = np.zeros((6, 9))
        self._total_strain[XX] = (face1 + face2) / 2
        self._total_strain[YY] = OPENING / case.adhesive.thickness
        self._total_strain[XY] = SLIP / case.adhesive.thickness

    def stresses(self, stiffness: Array, free: Array) -> Array:
        """(5)"""
        return stiffness[:, [XY, YY]] @ (self._total_strain - free[..., None] * UNIT)

    @cached_property
    def strain(self) -> Array:
        """The mechanical strain (6, 9) of a uniform bond."""
        if not self.case.load.temperature_change:
            return self._total_strain
        return self._total_strain - np.outer(self.case.thermal_strains.free["adhesive"], UNIT)

    @property
    def linear_slopes(self) -> Array:
        """Of a uniform bond."""
        stress = self.case.bond_line.uniform.material.stiffness() @ self.strain
        return self.unstressed + self.by_stress @ stress

    def solved_as_linear(self) -> FirstOrderSystem:
        return FirstOrderSystem(self.linear_slopes, self.loads.moment, *self.ends)
