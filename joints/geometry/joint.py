"""What a kind of joint must say of itself. ``overlap`` is the whole bonded length, ``free_length`` each arm's."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import ClassVar

from ..loading.loads import EndLoads, Load, SurfaceLoad
from ..materials.parts import Adherend, Adhesive
from ..support.errors import InputError, one_of, refuse_misspelt, set_positive
from .cracks import Crack
from .layout import Layout
from .residual import Residual
from .terminals import GRIPPED, LAP, PATCH, STRAP, End, Ends, terminals_of


@dataclass(frozen=True)
class Joint(ABC):
    """A kind of joint gives its ``ends`` and its ``end_loads``. Its layout, symmetry and supports follow."""

    overlap: float
    free_length: float

    #: The name in a case file.
    type: ClassVar[str]
    #: For "upper" and "lower": what it does at the left end of the overlap, and at the right.
    ends: ClassVar[Ends]
    #: The keys of ``Load`` that this kind of joint can carry.
    loads: ClassVar[tuple[str, ...]] = ("tension",)
    #: How many adhesive layers share the load. With two, the joint mirrors about the middle of ``lower``.
    bond_lines: ClassVar[int] = 1
    #: Whether the tension pulls ``upper`` off by a web, rather than along the joint.
    has_web: ClassVar[bool] = False
    #: Whether it is two even plates on one flat bond line. If not, it draws its ``own_layout``.
    is_flat: ClassVar[bool] = True
    #: Whether the adherends are cut back to meet in one line, with no overlap in thickness.
    is_in_line: ClassVar[bool] = False

    # The rest follow from ``ends``.
    #: The adherends that have a tip to taper, and at which ends of the overlap (-1 left, 1 right).
    tips: ClassVar[dict[str, tuple[int, ...]]]
    #: Whether the whole load crosses the bond; if not, an adherend runs through.
    passes_load: ClassVar[bool]
    #: Whether its shape is symmetric about the middle of the overlap. ``Loading`` knows whether its loads are too.
    is_mirrored: ClassVar[bool]
    #: Whether ``upper`` bridges a gap.
    has_gap: ClassVar[bool]
    #: Whether the overlap's left end is in a grip.
    is_gripped: ClassVar[bool]
    #: Whether it is a flat lap, strap or patch: what the plate theories describe.
    is_plain: ClassVar[bool]
    #: The ends of the bond (-1 left, 1 right) that are free and differ in shape.
    free_ends: ClassVar[tuple[int, ...]]
    #: Whether it is one flat bond line between two arms that run opposite ways.
    has_two_arms: ClassVar[bool]

    def __init_subclass__(cls) -> None:
        refuse_misspelt(cls, [*Joint.__annotations__, "surface_load", "eccentricity"])
        has_both_parts = set(cls.ends) == {"upper", "lower"}
        kinds = {end for pair in cls.ends.values() for end in pair} if has_both_parts else set()
        if End.ARM not in kinds:
            fix = 'give {"upper": (left, right), "lower": (left, right)}, with at least one End.ARM'
            raise TypeError(f"{cls.__name__}.ends: {fix}")
        forces = [each.name for each in fields(Load) if each.name != "temperature_change"]
        if not set(cls.loads) <= set(forces):
            raise TypeError(f"{cls.__name__}.loads: give a tuple of any of {', '.join(forces)}")
        if kinds - {End.TIP, End.ARM} and cls.ends not in (STRAP, GRIPPED):
            raise TypeError(
                f"{cls.__name__}.ends: a BRIDGE may stand only as in STRAP, and a GRIP as in GRIPPED"
            )
        if cls.bond_lines not in (1, 2):
            raise TypeError(f"{cls.__name__}.bond_lines: give 1 or 2")
        for name, value in cls._what_follows(cls.ends).items():
            setattr(cls, name, value)

    @classmethod
    def _what_follows(cls, ends: Ends) -> dict[str, object]:
        tips: dict[str, tuple[int, ...]] = {}
        for each in terminals_of(ends):
            is_exposed = each.part == "upper" or cls.bond_lines == 1
            if each.end is End.TIP and is_exposed and cls.is_flat:
                tips[each.part] = (*tips.get(each.part, ()), each.side)
        is_mirrored = all(left is right for left, right in ends.values())
        return {
            "tips": tips,
            "passes_load": all(End.TIP in pair for pair in ends.values()),
            "is_mirrored": is_mirrored,
            "has_gap": ends == STRAP,
            "is_gripped": ends == GRIPPED,
            "is_plain": cls.is_flat and ends in (LAP, STRAP, PATCH),
            "free_ends": (1,) if is_mirrored or ends == GRIPPED else (-1, 1),
            "has_two_arms": cls.is_flat and ends == LAP and cls.bond_lines == 1,
        }

    def __post_init__(self) -> None:
        set_positive(self, "overlap", "free_length")
        set_positive(self, *(name for name in ("gap", "web_thickness") if hasattr(self, name)), optional=True)
        if hasattr(self, "supports"):
            supports = one_of("supports", self.supports, ("balanced", "pinned", "clamped"))
            object.__setattr__(self, "supports", supports)

    @abstractmethod
    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        """What statics puts on the overlap's ends, for each bond line, if the joint does not rotate.

        They are per width, under this ``load`` and with the mid-planes an ``eccentricity`` apart.
        """

    def _under(self, load: Load) -> Joint:
        """Itself, unless the ``load`` says which of its ends are arms."""
        return self

    def _residual(self, load: Load, eccentricity: float) -> Residual | None:
        """For a kind whose ``load`` may fail to balance. One that is far from it raises ``InputError``."""
        return None

    def _shear_flows(self, load: Load, eccentricity: float) -> dict[str, float]:
        """The shear flow across the width at each end, by name. It runs in at one arm and out at the other."""
        flows = {"upper": load.in_plane_shear / self.bond_lines, "lower": load.in_plane_shear}
        return {
            each.name: 0.0 if each.end is End.TIP else flows[each.part] for each in terminals_of(self.ends)
        }

    def surface_load(self, load: Load, upper: Adherend) -> SurfaceLoad | None:
        """What this ``load`` puts on the top of ``upper``, for a kind that is loaded there."""
        return None

    def own_layout(self, upper: Adherend, lower: Adherend, adhesive: Adhesive, gap: float) -> Layout:
        """For a kind that is not flat. Parts that do not fit it raise ``InputError``.

        ``upper``, ``lower`` and ``adhesive`` are the case's, and ``gap`` is the length of a butt.
        """
        raise NotImplementedError

    def eccentricity(self, upper: Adherend, lower: Adherend, adhesive: Adhesive) -> float:
        """The distance between the adherends' mid-planes.

        It is a length, from the thicknesses of ``upper``, ``lower`` and the ``adhesive``.
        """
        return (upper.thickness + lower.thickness) / 2 + adhesive.thickness

    def check(self, load: Load, crack: Crack | None) -> None:
        """Raise ``InputError`` if this kind cannot have this ``load`` with this ``crack``, or with none."""
        if crack and not self.is_flat:
            raise InputError("crack", None, f"not covered in a {self.type}; remove it")
        if crack and self.is_gripped and crack.side < 0:
            raise InputError("crack.end", crack.end, 'that end is in the grip; give "right"')

    @property
    def noun(self) -> str:
        """What a message calls it, after "a"."""
        return self.type

    @property
    def held_by(self) -> str | None:
        """Its ``supports``, if this kind has a choice of them. One that ends in a grip is "clamped"."""
        return getattr(self, "supports", "clamped" if self.is_gripped else None)

    @property
    def rotates(self) -> bool:
        """Whether the joint's own deflection changes the moments that it carries."""
        return self.held_by in ("pinned", "clamped")
