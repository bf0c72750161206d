"""The specimens that measure toughness: two arms that are loaded where a crack opens, at the bond's right end."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..loading.loads import EndLoads, Load, SectionLoads
from .joint import Joint
from .terminals import End


@dataclass(frozen=True)
class Specimen(Joint):
    #: Its arms end where the overlap does.
    free_length: float = field(default=0.0, init=False)

    ends = {"upper": (End.TIP, End.ARM), "lower": (End.TIP, End.ARM)}  # noqa: RUF012
    loads = ("force",)
    _is_specimen = True


@dataclass(frozen=True)
class DoubleCantileverBeam(Specimen):
    """The ``force`` pulls the two arms apart at the right end. ``overlap`` is the length from that load line."""

    type = "dcb"
    _toughness = "G_Ic"

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return EndLoads(SectionLoads(shear=load.force), SectionLoads(shear=-load.force))


@dataclass(frozen=True)
class EndNotchedFlexure(Specimen):
    """Three-point bending. ``overlap`` is the span between the supports, which bear on ``lower``'s end faces.

    The ``force`` presses on the middle of ``upper``, evenly over a length as great as that arm is thick.
    """

    type = "enf"
    _toughness = "G_IIc"
    ends = {"upper": (End.TIP, End.ARM), "lower": (End.ARM, End.ARM)}  # noqa: RUF012
    _has_roller = True

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        reaction = load.force / 2
        return EndLoads(lower_right=SectionLoads(shear=reaction), lower_left=SectionLoads(shear=-reaction))
