"""The kinds of joint. ``overlap`` is the whole bonded length; ``free_length`` is each arm's beyond it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from .errors import one_of, set_positive


@dataclass(frozen=True)
class _Joint:
    overlap: float
    free_length: float

    #: The name in a case file.
    type: ClassVar[str]
    #: The keys of ``Load`` that this kind of joint can carry.
    loads: ClassVar[tuple[str, ...]]

    def __post_init__(self) -> None:
        set_positive(self, "overlap", "free_length")

    @property
    def rotates(self) -> bool:
        """Whether the joint's own deflection changes the moments that it carries."""
        return False


@dataclass(frozen=True)
class _Supported(_Joint):
    supports: str

    def __post_init__(self) -> None:
        super().__post_init__()
        supports = one_of("supports", self.supports, ("balanced", "pinned", "clamped"))
        object.__setattr__(self, "supports", supports)

    @property
    def rotates(self) -> bool:
        return self.supports != "balanced"


@dataclass(frozen=True)
class StiffenedPlate(_Joint):
    """``upper`` is a stiffener on the continuous plate ``lower``, which is loaded at both ends."""

    type = "stiffened-plate"
    loads = ("tension", "moment")


@dataclass(frozen=True)
class SingleLap(_Supported):
    """``upper`` runs to the left and ``lower`` to the right.

    ``balanced`` supports add Delale's equal end moments and keep the problem linear. Between ``pinned`` or
    ``clamped`` ends the joint rotates under load, as a coupon does.
    """

    type = "single-lap"
    loads = ("tension", "moment", "shear")


Joint = StiffenedPlate | SingleLap
JOINT_TYPES: dict[str, type[Joint]] = {kind.type: kind for kind in (StiffenedPlate, SingleLap)}
