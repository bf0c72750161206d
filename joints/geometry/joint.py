"""What a kind of joint must say of itself. ``overlap`` is the whole bonded length, ``free_length`` each arm's."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from ..loading.loads import EndLoads, Load
from ..materials.parts import Adherend, Adhesive
from ..support.errors import one_of, set_positive
from .layout import Layout
from .terminals import End, Terminal, terminals_of


def _has_usual_arms(arms: tuple[Terminal, ...]) -> bool:
    return {arm.face for arm in arms} in ({"right_end"}, {"left_end", "right_end"})


@dataclass(frozen=True)
class Joint(ABC):
    """Its outline, bond path, symmetry, supports and stretches all follow from these few facts."""

    overlap: float
    free_length: float

    #: The name in a case file.
    type: ClassVar[str]
    #: For "upper" and "lower": what it does at the left end of the overlap, and at the right.
    ends: ClassVar[dict[str, tuple[End, End]]]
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
    #: Whether it is a specimen for toughness, which has a crack and no arms beyond the overlap.
    _is_specimen: ClassVar[bool] = False
    #: The toughness that a specimen measures.
    _toughness: ClassVar[str | None] = None
    #: Whether a roller presses on the middle of ``upper``.
    _has_roller: ClassVar[bool] = False

    def __post_init__(self) -> None:
        set_positive(self, "overlap", *([] if self._is_specimen else ["free_length"]))
        set_positive(self, *(name for name in ("gap", "web_thickness") if hasattr(self, name)), optional=True)
        if hasattr(self, "supports"):
            supports = one_of("supports", self.supports, ("balanced", "pinned", "clamped"))
            object.__setattr__(self, "supports", supports)

    @abstractmethod
    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        """What statics puts on the overlap's ends, for each bond line, if the joint does not rotate.

        They are per width, under this ``load`` and with the mid-planes an ``eccentricity`` apart.
        """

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

    def __init_subclass__(cls) -> None:
        cls._terminals = terminals_of(cls.ends)
        cls._arms = tuple(each for each in cls._terminals if each.end is End.ARM)
        cls._has_usual_arms = _has_usual_arms(cls._arms)
        is_one_free_bond = cls.is_flat and cls.bond_lines == 1 and cls._arms == cls._terminals
        if not cls._arms or not (cls._has_usual_arms or is_one_free_bond):
            raise TypeError(
                f"{cls.__name__}.ends: only a flat joint of one bond line may have its arms just anywhere"
            )
        free = [name for name in cls.ends if name == "upper" or cls.bond_lines == 1]
        sides = {
            name: tuple(2 * i - 1 for i, end in enumerate(cls.ends[name]) if end is End.TIP) for name in free
        }
        cls.tips = {
            name: each for name, each in sides.items() if each and cls.is_flat and not cls._is_specimen
        }
        cls.passes_load = cls.ends["lower"][0] is End.TIP
        cls.is_mirrored = all(left is right for left, right in cls.ends.values())
        cls.has_gap = any(End.BRIDGE in each for each in cls.ends.values())
        cls.is_gripped = cls.ends["upper"][0] is End.GRIP
        cls.is_plain = cls.is_flat and not cls.is_gripped and cls._has_usual_arms
        cls.free_ends = (1,) if cls.is_mirrored or cls.is_gripped else (-1, 1)
        cls.has_two_arms = cls.is_plain and cls.passes_load and not cls.has_gap and cls.bond_lines == 1

    #: Where it is loaded or held, and those of them that are loaded.
    _terminals: ClassVar[tuple[Terminal, ...]]
    _arms: ClassVar[tuple[Terminal, ...]]
    #: Whether ``lower`` runs to the right, and ``upper`` to the left if at all. Only fem covers any other joint.
    _has_usual_arms: ClassVar[bool]
    #: The adherends that have a tip to taper, and at which ends of the overlap (-1 left, 1 right).
    tips: ClassVar[dict[str, tuple[int, ...]]]
    #: Whether the whole load crosses the bond; if not, ``lower`` runs through.
    passes_load: ClassVar[bool]
    #: Whether it is symmetric about the middle of the overlap.
    is_mirrored: ClassVar[bool]
    #: Whether ``upper`` bridges a gap.
    has_gap: ClassVar[bool]
    #: Whether the overlap's left end is in a grip.
    is_gripped: ClassVar[bool]
    #: Whether it is flat, and its bond is free at both ends: what the plate theories describe.
    is_plain: ClassVar[bool]
    #: The ends of the bond (-1 left, 1 right) that are free, and are laid out.
    free_ends: ClassVar[tuple[int, ...]]
    #: Whether it is one flat bond line between two arms that run opposite ways.
    has_two_arms: ClassVar[bool]

    @property
    def held_by(self) -> str | None:
        """Its ``supports``, if this kind has a choice of them."""
        return getattr(self, "supports", None)

    @property
    def rotates(self) -> bool:
        """Whether the joint's own deflection changes the moments that it carries."""
        return self.held_by in ("pinned", "clamped")
