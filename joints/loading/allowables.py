"""The stresses and toughnesses at which a joint is taken to fail."""

from __future__ import annotations

from dataclasses import asdict, dataclass

from ..support.errors import set_positive


@dataclass(frozen=True)
class Allowables:
    """The stresses at which the joint is taken to fail; give any of them.

    ``upper_stress`` and ``lower_stress`` take the place of ``adherend_stress`` for one adherend. ``G_Ic`` and
    ``G_IIc`` are the energies per area at which a crack grows in each mode; a specimen needs only that of its own. A
    ``safety_factor`` multiplies the case's forces, but not its thermal load, before the margin of safety is taken.
    """

    adherend_stress: float | None = None
    adhesive_shear: float | None = None
    adhesive_peel: float | None = None
    upper_stress: float | None = None
    lower_stress: float | None = None
    G_Ic: float | None = None
    G_IIc: float | None = None
    safety_factor: float | None = None

    def __post_init__(self) -> None:
        set_positive(self, *asdict(self), optional=True)

    def __bool__(self) -> bool:
        """Whether it has any limit."""
        return any(value for name, value in vars(self).items() if name != "safety_factor")

    @property
    def _has_toughness(self) -> bool:
        return bool(self.G_Ic or self.G_IIc)

    def for_adherend(self, name: str) -> float | None:
        """The allowable stress of the adherend ``name``, "upper" or "lower"; None if it has none."""
        return (self.upper_stress if name == "upper" else self.lower_stress) or self.adherend_stress
