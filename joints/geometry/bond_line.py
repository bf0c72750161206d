"""The bond line: zones along x, each of one adhesive."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass

from ..materials.parts import Adhesive
from ..support.errors import NotCoveredError


@dataclass(frozen=True)
class Zone:
    left: float
    right: float
    adhesive: Adhesive


@dataclass(frozen=True)
class BondLine:
    """Its ``zones`` run from left to right. In a layout, the ``ply`` of an adhesive's block is its zone's number."""

    zones: tuple[Zone, ...]

    def at(self, x: float) -> Adhesive:
        """At a junction, the one on the right. A fillet or a butt beyond an end is of that end's."""
        return self.zones[bisect_right([zone.left for zone in self.zones[1:]], x)].adhesive

    @property
    def is_uniform(self) -> bool:
        return len(self.zones) == 1

    @property
    def uniform(self) -> Adhesive:
        """The adhesive of the whole bond, for whatever can take only one."""
        if not self.is_uniform:
            raise NotCoveredError(
                "this needs one adhesive along the whole bond, and the bond has several zones"
            )
        return self.zones[0].adhesive
