"""The four ends of a joint's adherends, and what each does there."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto


class End(Enum):
    """What an adherend does at one end of the overlap."""

    #: It stops there.
    TIP = auto()
    #: It runs on for ``free_length``, to a loaded end.
    ARM = auto()
    #: It bridges half of a ``gap``, to a plane of symmetry.
    BRIDGE = auto()
    #: It is clamped there, together with the rest of the overlap.
    GRIP = auto()


#: For "upper" and "lower": what it does at the left end of the overlap, and at the right.
Ends = Mapping[str, tuple[End, End]]
LAP: Ends = {"upper": (End.ARM, End.TIP), "lower": (End.TIP, End.ARM)}
STRAP: Ends = {"upper": (End.BRIDGE, End.TIP), "lower": (End.TIP, End.ARM)}
PATCH: Ends = {"upper": (End.TIP, End.TIP), "lower": (End.ARM, End.ARM)}
GRIPPED: Ends = {"upper": (End.GRIP, End.TIP), "lower": (End.GRIP, End.ARM)}


@dataclass(frozen=True)
class Terminal:
    """The end of one ``part`` on one ``side`` (-1 left, 1 right). An arm is loaded; a bridge or a grip is held."""

    part: str
    side: int
    end: End

    @property
    def name(self) -> str:
        """Such as "upper_left"."""
        return f"{self.part}_{'left' if self.side < 0 else 'right'}"

    @property
    def face(self) -> str:
        """Its name in a layout, and in an exported mesh."""
        if self.end is End.BRIDGE:
            return "symmetry"
        name = "left_end" if self.side < 0 else "right_end"
        is_usual = self.end is End.GRIP or self.up == -self.side
        return name if is_usual else f"{self.part}_{name}"

    @property
    def up(self) -> int:
        """1 if its part lies above the bond, or -1."""
        return 1 if self.part == "upper" else -1


def terminals_of(ends: Ends) -> tuple[Terminal, ...]:
    """All four, tips too."""
    return tuple(
        Terminal(part, side, end)
        for part, pair in ends.items()
        for side, end in zip((-1, 1), pair, strict=True)
    )
