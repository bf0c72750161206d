"""What a scarf and a stepped lap share: two adherends of one thickness, each cut back to take the other."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..loading.loads import EndLoads, Load
from ..materials.parts import Adherend
from ..support.errors import InputError
from .joint import Joint
from .statics import lap_end_loads
from .terminals import LAP


@dataclass(frozen=True)
class InLine(Joint):
    """``upper`` runs to the left and ``lower`` to the right; the bond rises to the right, with ``upper`` above it.

    So the first ply of ``upper`` is at its bottom, and that of ``lower`` at its top.
    """

    supports: str

    ends = LAP
    loads = ("tension", "moment", "shear", "in_plane_shear")
    is_flat = False
    is_in_line = True

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return lap_end_loads(load, eccentricity, self.overlap)

    def common_thickness(self, upper: Adherend, lower: Adherend) -> float:
        """The one thickness that ``upper`` and ``lower`` must both have."""
        if not math.isclose(upper.thickness, lower.thickness, rel_tol=1e-9):
            fix = f"a {self.type} is flush on both faces, so it must equal upper's, {upper.thickness:g}"
            raise InputError("lower.thickness", lower.thickness, fix)
        return upper.thickness
