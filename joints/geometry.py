"""The kinds of joint. ``overlap`` is the whole bonded length; ``free_length`` is each arm's beyond it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, get_args

from .errors import InputError, one_of, set_positive


@dataclass(frozen=True)
class _Joint:
    overlap: float
    free_length: float

    #: The name in a case file.
    type: ClassVar[str]
    #: The keys of ``Load`` that this kind of joint can carry.
    loads: ClassVar[tuple[str, ...]] = ("tension",)
    #: The adherends that have a tip to taper, and at which ends of the overlap (-1 left, 1 right).
    tips: ClassVar[dict[str, tuple[int, ...]]] = {"upper": (1,)}
    #: How many adhesive layers share the load.
    bond_lines: ClassVar[int] = 1

    def __post_init__(self) -> None:
        set_positive(self, "overlap", "free_length")
        set_positive(self, *(name for name in ("gap", "web_thickness") if hasattr(self, name)), optional=True)
        if hasattr(self, "supports"):
            supports = one_of("supports", self.supports, ("balanced", "pinned", "clamped"))
            object.__setattr__(self, "supports", supports)

    @property
    def rotates(self) -> bool:
        """Whether the joint's own deflection changes the moments that it carries."""
        return getattr(self, "supports", "balanced") != "balanced"


@dataclass(frozen=True)
class StiffenedPlate(_Joint):
    """``upper`` is a stiffener on the continuous plate ``lower``, which is loaded at both ends."""

    type = "stiffened-plate"
    loads = ("tension", "moment")
    tips: ClassVar = {"upper": (-1, 1)}


@dataclass(frozen=True)
class SingleLap(_Joint):
    """``upper`` runs to the left and ``lower`` to the right.

    ``balanced`` supports add Delale's equal end moments and keep the problem linear. Between ``pinned`` or
    ``clamped`` ends the joint rotates under load, as a coupon does.
    """

    supports: str

    type = "single-lap"
    loads = ("tension", "moment", "shear", "in_plane_shear")
    tips: ClassVar = {"upper": (1,), "lower": (-1,)}


@dataclass(frozen=True)
class DoubleLap(_Joint):
    """``lower`` is the whole inner adherend and runs to the right; ``upper`` is each outer one."""

    type = "double-lap"
    bond_lines = 2


@dataclass(frozen=True)
class DoubleStrap(_Joint):
    """Two inner adherends ``lower`` butt ``gap`` apart between two straps ``upper``.

    ``overlap`` is one side's, and x runs along the right-hand one. ``gap`` defaults to the adhesive's thickness.
    """

    gap: float | None = None

    type = "double-strap"
    bond_lines = 2


@dataclass(frozen=True)
class SingleStrap(_Joint):
    """A flush splice: two skins ``lower`` butt ``gap`` apart under one strap ``upper``.

    ``overlap`` is one side's, and x runs along the right-hand one, so the butt is at its left end. ``gap``
    defaults to the adhesive's thickness. ``balanced`` supports mean tension alone, with no rotation.
    """

    supports: str
    gap: float | None = None

    type = "single-strap"
    tips: ClassVar = {"upper": (1,), "lower": (-1,)}


@dataclass(frozen=True)
class TensionTee(_Joint):
    """A flange ``upper``, ``overlap`` wide, pulled off the skin ``lower``, which is simply supported at its ends.

    The load ``tension`` pulls evenly on the web's footprint, by default as wide as the flange is thick.
    """

    web_thickness: float | None = None

    type = "tension-tee"
    tips: ClassVar = {"upper": (-1, 1)}

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.web_thickness and self.web_thickness >= self.overlap:
            raise InputError(
                "web_thickness", self.web_thickness, f"give less than the flange's width, {self.overlap:g}"
            )


Joint = StiffenedPlate | SingleLap | DoubleLap | DoubleStrap | SingleStrap | TensionTee
JOINT_TYPES: dict[str, type[Joint]] = {kind.type: kind for kind in get_args(Joint)}
