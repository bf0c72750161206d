"""Hart-Smith's improved flush joints: a single strap with a rebated skin, or reinforced over the butt."""

from __future__ import annotations

from dataclasses import dataclass

from ..loading.loads import EndLoads, Load, SectionLoads
from ..materials.parts import Adherend, Adhesive
from ..support.errors import InputError, require_type, set_positive
from .joint import Joint
from .layout import BondSegment, Face, Layout
from .snapping import snapped
from .stairs import blocks_in, stairs, stepped_layout
from .terminals import STRAP


@dataclass(frozen=True)
class Rebate:
    """Over the first ``length`` of the bond the skin is cut back by ``depth``, and the splice fills the room."""

    length: float
    depth: float

    def __post_init__(self) -> None:
        set_positive(self, "length", "depth")


@dataclass(frozen=True)
class Reinforcement:
    """The splice is thicker by ``thickness``, on its outer face, for ``length`` each side of the joint's middle."""

    length: float
    thickness: float

    def __post_init__(self) -> None:
        set_positive(self, "length", "thickness")


@dataclass(frozen=True)
class FlushSplice(Joint):
    """As ``SingleStrap``. ``overlap`` is one side's bonded length; the bond stops ``unbonded`` short of the butt."""

    supports: str
    gap: float | None = None
    rebate: Rebate | None = None
    reinforcement: Reinforcement | None = None
    unbonded: float | None = None

    type = "flush-splice"
    ends = STRAP
    loads = ("tension", "in_plane_shear")
    is_flat = False

    def __post_init__(self) -> None:
        super().__post_init__()
        set_positive(self, "unbonded", optional=True)
        require_type("rebate", self.rebate, Rebate, optional=True)
        require_type("reinforcement", self.reinforcement, Reinforcement, optional=True)

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return EndLoads(lower_right=SectionLoads(load.tension))

    def eccentricity(self, upper: Adherend, lower: Adherend, adhesive: Adhesive) -> float:
        """Of the splice over the butt."""
        added = self.reinforcement.thickness if self.reinforcement else 0.0
        return (
            super().eccentricity(upper, lower, adhesive)
            + (added - (self.rebate.depth if self.rebate else 0)) / 2
        )

    def _check(self, upper: Adherend, lower: Adherend, adhesive: Adhesive, half_width: float) -> None:
        if (self.rebate or self.reinforcement) and len(upper.plies) > 1:
            raise InputError(
                "upper.layup", upper.layup, "a thickened laminate is not covered; give one material"
            )
        if self.rebate and self.rebate.depth >= lower.thickness * (1 - 1e-4):
            fix = f"it cuts through the skin; give less than {lower.thickness:g}"
            raise InputError("joint.rebate.depth", self.rebate.depth, fix)
        if self.rebate and not adhesive.thickness < self.rebate.length < self.overlap - adhesive.thickness:
            fix = f"give between {adhesive.thickness:g} and {self.overlap - adhesive.thickness:g}, within the bond"
            raise InputError("joint.rebate.length", self.rebate.length, fix)
        if self.reinforcement and self.reinforcement.length >= half_width:
            fix = f"longer than the splice; give less than {half_width:g}"
            raise InputError("joint.reinforcement.length", self.reinforcement.length, fix)

    def own_layout(self, upper: Adherend, lower: Adherend, adhesive: Adhesive, gap: float) -> Layout:
        end = self.overlap / 2
        bond = adhesive.thickness / 2
        butt = -end - (self.unbonded or 0)
        middle = butt - gap / 2
        reach = end + self.free_length
        self._check(upper, lower, adhesive, end - middle)
        top = bond + upper.thickness
        bottom = -bond - lower.thickness
        flight = [BondSegment(-end, end)]
        if rebate := self.rebate:
            flight = [
                BondSegment(-end, rebate.length - end, -rebate.depth),
                BondSegment(rebate.length - end, end),
            ]
        slabs, segments = stairs(flight, bond, adhesive.thickness, True, bottom, top)
        first = flight[0].y
        highest = top
        slabs["upper"].append((middle, -end, first + bond, top))
        slabs["lower"] += [(butt, -end, bottom, first - bond), (end, reach, bottom, -bond)]
        if self.reinforcement:
            highest = top + self.reinforcement.thickness
            edge = middle + self.reinforcement.length
            lines = [x for each in slabs["upper"] + slabs["lower"] for x in each[:2]] + [flight[0].right]
            edge = float(snapped(edge, lines, 1e-6 * bond))
            slabs["upper"].append((middle, edge, top, highest))
        blocks = blocks_in(slabs, upper, lower, bond)
        faces = {
            "symmetry": Face((middle, first + bond), (middle, highest)),
            "right_end": Face((reach, bottom), (reach, -bond)),
        }
        lengths = [(each.right - each.left) / 3 for each in flight]
        clearance = min(upper.thickness, lower.thickness, self.free_length, *lengths)
        return stepped_layout(blocks, faces, segments, bond, clearance)
