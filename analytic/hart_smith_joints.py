"""Hart-Smith's closed forms, one for each family of joints, behind one model."""

from __future__ import annotations

from ..joints import Model
from . import hart_smith_lap, scope

hart_smith = Model(
    "hart-smith",
    hart_smith_lap.solve_lap,
    (
        "adherends stretch and bend, but neither shear nor change thickness",
        "the adhesive is a shear and a peel spring, with no free edge",
        "the arms are long, and the adherends bend separately in the overlap",
    ),
    scope.first_of(scope.joints("single-lap"), hart_smith_lap.objection),
)
