"""The parts of a joint, each with its own kinematics and material. They are chosen once, here."""

from __future__ import annotations

from ..continuum import Continuum
from .corotational import BondAxesRegion, PolarAxesRegion
from .elastic import ElasticRegion, GreenElasticRegion
from .region import Region
from .small_strain import SmallStrainRegion


def adhesive_of(continuum: Continuum) -> SmallStrainRegion:
    """All its zones are one region, since they share the axes of the bond line."""
    adhesive = BondAxesRegion if continuum.large_rotation else SmallStrainRegion
    return adhesive(continuum, continuum.zones)


def adherends_of(continuum: Continuum) -> list[Region]:
    """A region for each metal that yields, and one for all that is elastic."""
    metal = PolarAxesRegion if continuum.large_rotation else SmallStrainRegion
    elastic = GreenElasticRegion if continuum.large_rotation else ElasticRegion
    blocks = [block for block in range(len(continuum.stiffness)) if block not in continuum.zones]
    metals = [metal(continuum, [block]) for block in blocks if block in continuum.laws]
    return [*metals, elastic(continuum, [block for block in blocks if block not in continuum.laws])]
