"""The energy that it takes to grow a crack, at any mix of its two modes."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError


@dataclass(frozen=True)
class Toughness:
    """Energies per area. Both ``Allowables`` and ``Fracture`` build one, as their ``G_c``.

    The modes mix by a ``power`` law, or by Benzeggagh and Kenane's if it has the exponent ``bk``:

        (G_I/G_Ic)^power + (G_II/G_IIc)^power = 1,    or    Gc = G_Ic + (G_IIc - G_Ic) (G_II/G)^bk
    """

    G_Ic: float
    G_IIc: float
    _: KW_ONLY
    power: float | None = None
    bk: float | None = None

    def __post_init__(self) -> None:
        if self.power and self.bk:
            raise InputError("bk", self.bk, "give power or bk, not both")
        for name, exponent in (("power", self.power), ("bk", self.bk)):
            if exponent and not 0.2 <= exponent <= 10:
                raise InputError(name, exponent, "give an exponent from 0.2 to 10; 1 to 3 is usual")

    def at(self, mix: Array) -> Array:
        """Gc, where the fraction ``mix`` of the energy is in mode II."""
        if self.bk:
            return self.G_Ic + (self.G_IIc - self.G_Ic) * mix**self.bk
        power = self.power or 1.0
        return (((1 - mix) / self.G_Ic) ** power + (mix / self.G_IIc) ** power) ** (-1 / power)

    def sliding_part(self, total: float, mode_2: float | None) -> float:
        """Of a ``total`` G. One that is not partitioned counts as the weaker mode."""
        if mode_2 is not None:
            return mode_2
        return total if self.G_IIc < self.G_Ic else 0.0

    def utilisation(self, total: Array | float, sliding: Array | float) -> Array:
        """G over Gc, which is 1 when a crack grows."""
        mix = np.clip(sliding / np.maximum(total, 1e-30 * self.G_Ic), 0, 1)
        return total / self.at(mix)
