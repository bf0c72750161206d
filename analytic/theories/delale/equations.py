"""Delale's equations (1)-(5) as rows of coefficients. Only (5) needs the adhesive to be linear."""

from __future__ import annotations

import numpy as np

from ....joints import Case, EndLoads
from ....joints.materials.laminate import XX, XY, YY
from ....joints.support.arrays import Array
from ...beams.edge_loads import overlap_loads
from ...beams.two_plates import OPENING, SLIP, UNIT, TwoPlates


class PlateEquations(TwoPlates):
    """The states' slopes are ``unstressed`` (state, 9) plus ``by_stress`` (state, 6) times the adhesive's stress.

    ``strain`` (6, 9) is the adhesive's mechanical strain.
    """

    def __init__(self, case: Case, end_loads: EndLoads | None = None) -> None:
        super().__init__(case, overlap_loads(case, case.adhesive.thickness, end_loads))
        self.case = case
        face1 = self.strain1 - case.upper.thickness / 2 * self.curvature1
        face2 = self.strain2 + case.lower.thickness / 2 * self.curvature2
        self.unstressed = self.slopes(face1 - face2, shear=0 * UNIT, peel=0 * UNIT)
        # (1)
        self.by_stress = np.zeros((6, 6))
        self.by_stress[:3, XY] = 1, 0, -self.above
        self.by_stress[1, YY] = 1
        # (4)
        self.strain = np.zeros((6, 9))
        self.strain[XX] = (face1 + face2) / 2
        self.strain[YY] = OPENING / case.adhesive.thickness
        self.strain[XY] = SLIP / case.adhesive.thickness
        if case.load.temperature_change:
            self.strain -= np.outer(case.thermal_strains.free["adhesive"], UNIT)

    @property
    def linear_stress(self) -> Array:
        """(5)"""
        return self.case.bond_line.uniform.material.stiffness() @ self.strain

    @property
    def linear_slopes(self) -> Array:
        return self.unstressed + self.by_stress @ self.linear_stress
