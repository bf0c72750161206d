"""The parts of a joint, each with its own kinematics and material. They are chosen once, here."""

from __future__ import annotations

from ..continuum import Continuum
from .corotational import BondAxesRegion, PolarAxesRegion
from .elastic import ElasticRegion, GreenElasticRegion
from .one_material import OneMaterialRegion
from .region import Region


def regions_of(continuum: Continuum) -> tuple[list[OneMaterialRegion], list[Region]]:
    """A region for each zone of the bond line, and the adherends'."""
    adhesive: type[OneMaterialRegion] = OneMaterialRegion
    metal: type[OneMaterialRegion] = OneMaterialRegion
    elastic = ElasticRegion
    if continuum.large_rotation:
        adhesive = BondAxesRegion
        metal = PolarAxesRegion
        elastic = GreenElasticRegion
    blocks = [block for block in range(len(continuum.stiffness)) if block not in continuum.zones]
    adherends: list[Region] = [metal(continuum, [block]) for block in blocks if block in continuum.laws]
    adherends.append(elastic(continuum, [block for block in blocks if block not in continuum.laws]))
    return [adhesive(continuum, [block]) for block in continuum.zones], adherends
