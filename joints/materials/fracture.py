"""An adhesive's strengths and toughnesses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ..support.arrays import Array
from ..support.errors import require_type, set_positive
from .toughness import Toughness

#: Each property, with the same one of the other mode.
COUNTERPARTS = {
    "tensile_strength": "shear_strength",
    "shear_strength": "tensile_strength",
    "G_Ic": "G_IIc",
    "G_IIc": "G_Ic",
}
#: The strength that goes with each toughness.
STRENGTH_OF = {"G_Ic": "tensile_strength", "G_IIc": "shear_strength"}


@dataclass(frozen=True)
class Fracture:
    """``G_Ic`` and ``G_IIc`` are the energies per area that part the bond by opening and by sliding.

    The modes mix by a ``power`` law, by default of 1; or by Benzeggagh and Kenane's, with the exponent ``bk``.
    ``typical`` values came with a built-in adhesive's name, but for any that has since been changed.
    """

    tensile_strength: float
    shear_strength: float
    G_Ic: float
    G_IIc: float
    power: float | None = None
    bk: float | None = None
    typical: bool | None = None
    _assumed: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        set_positive(self, "tensile_strength", "shear_strength", "G_Ic", "G_IIc")
        set_positive(self, "power", "bk", optional=True)
        if self.typical is not None:
            require_type("typical", self.typical, bool)
        # Building it is what checks the exponents.
        _ = self.G_c

    @classmethod
    def of_one_mode(cls, given: dict[str, Any]) -> Fracture:
        """``given`` has a strength and a toughness. Only a specimen of that mode will accept it."""
        assumed = {name: given[other] for name, other in COUNTERPARTS.items() if name not in given}
        fracture = cls(**given, **assumed)
        object.__setattr__(fracture, "_assumed", tuple(assumed))
        return fracture

    @property
    def assumed(self) -> dict[str, tuple[float, str]]:
        """Each property that a specimen has no use for and was not given, with its value and the rule that gave it."""
        return {key: (getattr(self, key), "the other mode's; it is not loaded") for key in self._assumed}

    @property
    def G_c(self) -> Toughness:
        """Its two toughnesses, with the rule by which they mix."""
        return Toughness(self.G_Ic, self.G_IIc, power=self.power, bk=self.bk)

    def toughness(self, mix: Array) -> Array:
        """Gc, where the fraction ``mix`` of the energy is in mode II."""
        return self.G_c.at(mix)

    def stress_index(self, shear: Array, peel: Array) -> Array:
        """It is 1 where damage starts. Compression does none."""
        return np.hypot(shear / self.shear_strength, np.maximum(peel, 0) / self.tensile_strength)
