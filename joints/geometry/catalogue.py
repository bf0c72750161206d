"""The kinds of joint."""

from __future__ import annotations

from dataclasses import dataclass

from ..loading.loads import EndLoads, Load, SectionLoads, SurfaceLoad
from ..materials.parts import Adherend
from ..support.errors import InputError
from .flush_splice import FlushSplice
from .general import GeneralJoint
from .joint import Joint
from .scarf import Scarf
from .specimens import DoubleCantileverBeam, EndNotchedFlexure
from .statics import lap_end_loads
from .stepped_lap import SteppedLap
from .terminals import GRIPPED, LAP, PATCH, STRAP


@dataclass(frozen=True)
class StiffenedPlate(Joint):
    """``upper`` is a stiffener on the continuous plate ``lower``, which is loaded at both ends."""

    type = "stiffened-plate"
    ends = PATCH
    loads = ("tension", "moment", "in_plane_shear")

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        plate = SectionLoads(load.tension, 0.0, load.moment)
        return EndLoads(lower_right=plate, lower_left=plate)


@dataclass(frozen=True)
class SingleLap(Joint):
    """``upper`` runs to the left and ``lower`` to the right.

    ``balanced`` supports balance the moment of the offset loads with Delale's two equal end moments, and keep the
    problem linear. The word does not mean here that the adherends are equally stiff. Between ``pinned`` or ``clamped``
    ends the joint rotates under load, as a coupon does.
    """

    supports: str

    type = "single-lap"
    ends = LAP
    loads = ("tension", "moment", "shear", "in_plane_shear")

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return lap_end_loads(load, eccentricity, self.overlap)


@dataclass(frozen=True)
class DoubleLap(Joint):
    """``lower`` is the whole inner adherend and runs to the right; ``upper`` is each outer one."""

    type = "double-lap"
    ends = LAP
    loads = ("tension", "in_plane_shear")
    bond_lines = 2

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return EndLoads(lower_right=SectionLoads(load.tension / 2))


@dataclass(frozen=True)
class DoubleStrap(Joint):
    """Two inner adherends ``lower`` butt ``gap`` apart between two straps ``upper``.

    ``overlap`` is one side's, and x runs along the right-hand one. ``gap`` defaults to the adhesive's thickness.
    """

    gap: float | None = None

    type = "double-strap"
    ends = STRAP
    loads = ("tension", "in_plane_shear")
    bond_lines = 2

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return EndLoads(lower_right=SectionLoads(load.tension / 2))


@dataclass(frozen=True)
class SingleStrap(Joint):
    """A flush splice: two skins ``lower`` butt ``gap`` apart under one strap ``upper``.

    ``overlap`` is one side's, and x runs along the right-hand one, so the butt is at its left end. ``gap``
    defaults to the adhesive's thickness. ``balanced`` supports mean tension alone, with no rotation.
    """

    supports: str
    gap: float | None = None

    type = "single-strap"
    ends = STRAP
    loads = ("tension", "in_plane_shear")

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return EndLoads(lower_right=SectionLoads(load.tension))


@dataclass(frozen=True)
class TensionTee(Joint):
    """A flange ``upper``, ``overlap`` wide, pulled off the skin ``lower``, which is simply supported at its ends.

    The load ``tension`` pulls evenly on the web's footprint, by default as wide as the flange is thick.
    ``in_plane_shear`` runs through the skin.
    """

    web_thickness: float | None = None

    type = "tension-tee"
    ends = PATCH
    loads = ("tension", "in_plane_shear")
    has_web = True

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        reaction = load.tension / 2
        moment = load.tension * self.free_length / 2
        return EndLoads(
            lower_right=SectionLoads(0.0, -reaction, moment), lower_left=SectionLoads(0.0, reaction, moment)
        )

    def surface_load(self, load: Load, upper: Adherend) -> SurfaceLoad:
        width = self.web_thickness or upper.thickness
        if width >= self.overlap:
            raise InputError(
                "joint.overlap", self.overlap, "no wider than the web; widen it, or give web_thickness"
            )
        return SurfaceLoad("web", load.tension, width, upper.thickness / 4)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.web_thickness and self.web_thickness >= self.overlap:
            raise InputError(
                "web_thickness", self.web_thickness, f"give less than the flange's width, {self.overlap:g}"
            )


@dataclass(frozen=True)
class CrackedLapShear(Joint):
    """A lap ``upper`` on a longer strap ``lower``. One grip holds both at the left end; the other pulls the strap."""

    type = "cracked-lap-shear"
    ends = GRIPPED

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        return EndLoads(lower_right=SectionLoads(load.tension))


def _by_type(*kinds: type[Joint]) -> dict[str, type[Joint]]:
    found: dict[str, type[Joint]] = {}
    for kind in kinds:
        if kind.type in found:
            raise TypeError(f"{kind.__name__}.type: '{kind.type}' is taken; give another")
        found[kind.type] = kind
    return found


JOINT_TYPES = _by_type(
    StiffenedPlate,
    SingleLap,
    DoubleLap,
    DoubleStrap,
    SingleStrap,
    TensionTee,
    CrackedLapShear,
    Scarf,
    SteppedLap,
    FlushSplice,
    GeneralJoint,
    DoubleCantileverBeam,
    EndNotchedFlexure,
)
