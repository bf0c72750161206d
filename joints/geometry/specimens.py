"""The specimens that measure toughness: two arms that are loaded where a crack opens, at the bond's right end."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import ClassVar

from ..loading.loads import EndLoads, Load, SectionLoads, SurfaceLoad
from ..materials.parts import Adherend
from ..support.errors import InputError, set_positive
from .cracks import Crack
from .joint import Joint
from .terminals import End


@dataclass(frozen=True)
class Specimen(Joint):
    """It always has a crack, and its arms are never tapered."""

    #: Its arms end where the overlap does.
    free_length: float = field(default=0.0, init=False)

    ends = {"upper": (End.TIP, End.ARM), "lower": (End.TIP, End.ARM)}  # noqa: RUF012
    loads = ("force",)
    #: The toughness that it measures: "G_Ic" or "G_IIc".
    toughness: ClassVar[str]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.tips = {}

    def __post_init__(self) -> None:
        set_positive(self, "overlap")

    def check(self, load: Load, crack: Crack | None) -> None:
        """Raise ``InputError`` unless the ``crack`` is at the right end, and the ``load`` pushes the usual way."""
        if crack is None:
            raise InputError("crack", None, f"missing; a {self.type} needs a [crack] with its length")
        if load.force < 0:
            raise InputError(
                "load.force", load.force, "give a positive force; the fixture sets its direction"
            )
        if crack.end != "right":
            raise InputError("crack.end", crack.end, f'a {self.type} is cracked at the right; give "right"')


@dataclass(frozen=True)
class DoubleCantileverBeam(Specimen):
    """The ``force`` pulls the two arms apart at the right end. ``overlap`` is the length from that load line."""

    type = "dcb"
    toughness = "G_Ic"

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return EndLoads(SectionLoads(shear=load.force), SectionLoads(shear=-load.force))


@dataclass(frozen=True)
class EndNotchedFlexure(Specimen):
    """Three-point bending. ``overlap`` is the span between the supports, which bear on ``lower``'s end faces.

    The ``force`` presses on the middle of ``upper``, evenly over a length as great as that arm is thick.
    """

    type = "enf"
    toughness = "G_IIc"
    ends = {"upper": (End.TIP, End.ARM), "lower": (End.ARM, End.ARM)}  # noqa: RUF012

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        reaction = load.force / 2
        return EndLoads(lower_right=SectionLoads(shear=reaction), lower_left=SectionLoads(shear=-reaction))

    def surface_load(self, load: Load, upper: Adherend) -> SurfaceLoad:
        return SurfaceLoad("roller", -load.force, min(upper.thickness, self.overlap / 2), upper.thickness / 2)
