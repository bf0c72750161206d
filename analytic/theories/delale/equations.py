"""Delale's equations (1)-(4) as rows of coefficients, whatever the adhesive's law.

The states are adherend 1's N, Q and M, the slip and the opening of the adhesive, and the difference of the two
rotations; adherend 2 carries the rest of the section's load. A row multiplies these six and the three totals.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....joints import Case, Profile, Resultants
from ....joints.materials.laminate import XX, XY, YY
from ....joints.support.arrays import Array
from ...beams.edge_loads import OverlapLoads
from ...beams.plates import plate_of


@dataclass(frozen=True, eq=False)
class PlateEquations:
    """The states' slopes are ``slopes`` (state, row) plus ``by_stress`` (state, 6) times the adhesive's stress.

    ``strain`` (6, row) is the adhesive's mechanical strain; ``ends`` are the first three states at each end.
    """

    slopes: Array
    by_stress: Array
    strain: Array
    resultant_rows: dict[str, tuple[Array, ...]]
    ends: list[tuple[float, ...]]

    def resultants(self, profile: Callable[[Array], Profile]) -> dict[str, Resultants]:
        return {name: Resultants(*map(profile, rows)) for name, rows in self.resultant_rows.items()}


def plate_equations(case: Case, loads: OverlapLoads) -> PlateEquations:
    h0 = case.adhesive.thickness
    h1 = case.upper.thickness
    h2 = case.lower.thickness
    one = plate_of(case, "upper")
    two = plate_of(case, "lower")
    above = (h1 + h0) / 2
    below = (h2 + h0) / 2

    rows = np.eye(9)
    N1, Q1, M1, slip, opening, rotation, moment, _, unit = rows
    N2, Q2, M2 = loads.left_to_lower(rows[:3], rows[6:], above, below)
    middle1, curvature1 = one.strains(N1, M1, unit)
    middle2, curvature2 = two.strains(N2, M2, unit)
    strain1 = middle1 - h1 / 2 * curvature1
    strain2 = middle2 + h2 / 2 * curvature2

    slopes = [
        0 * unit,
        loads.upper_share * loads.moment.k_squared * moment,
        Q1,
        strain1 - strain2,
        Q1 / one.transverse_shear - Q2 / two.transverse_shear - rotation,
        curvature1 - curvature2,
    ]
    by_stress = np.zeros((6, 6))
    strain = np.zeros((6, 9))
    # (1)
    by_stress[0, XY] = 1
    by_stress[1, YY] = 1
    by_stress[2, XY] = -above
    # (4)
    strain[XX] = (strain1 + strain2) / 2
    strain[YY] = opening / h0
    strain[XY] = slip / h0
    if case.load.temperature_change:
        strain -= np.outer(case.thermal_strains.free["adhesive"], unit)
    ends: list[tuple[float, ...]] = [
        (end.axial, end.shear, end.moment) for end in (loads.upper_left, loads.upper_right)
    ]
    return PlateEquations(
        np.array(slopes), by_stress, strain, {"upper": (N1, Q1, M1), "lower": (N2, Q2, M2)}, ends
    )
