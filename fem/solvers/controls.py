"""Control measures: strains that converge as the mesh is refined, each over its limit. The largest steers a path."""

from __future__ import annotations

import numpy as np

from ...joints.materials.laws.base import equivalent_shear_strain
from ...joints.results.failure import ADHEREND_STRAIN, FURTHEST_STRAIN, INSTABILITY, ULTIMATE_STRAIN
from ...joints.support.arrays import Array
from ..mechanics.regions.region import MaterialPoints
from ..mechanics.regions.small_strain import SmallStrainRegion
from ..recovery.field import Field

# A metal with no ultimate_strain is followed until it has stretched by about a tenth.
_FURTHEST_IN_A_METAL = 0.2


def control_measures(field: Field) -> dict[str, Array]:
    """By the mode of failure that each measures."""
    measures = {}
    across = field.bond_strain(field.mid_plane.stations())
    limit = FURTHEST_STRAIN
    if law := field.problem.adhesive.law:
        limit = law.ultimate_strain if law.ultimate_strain < np.inf else limit
        measures[INSTABILITY] = law.instability(np.vstack([across, field.strains.reshape(-1, 6)]))
    measures[ULTIMATE_STRAIN] = equivalent_shear_strain(across) / limit
    if strains := arm_strains(field):
        measures[ADHEREND_STRAIN] = np.array(strains)
    return measures


def arm_strains(field: Field) -> list[float]:
    """Of each metal that yields."""
    return [
        _arm_strain(field, each) for each in field.problem.adherends if isinstance(each, SmallStrainRegion)
    ]


def _arm_strain(field: Field, metal: SmallStrainRegion) -> float:
    """The mean beyond the overlap, as an extensometer reads it, over its limit; of the whole part if it has no arm."""
    mesh = field.space.mesh
    law = metal.law
    assert law is not None
    middle = mesh.parametric[0, mesh.cells].mean(axis=0)
    left, *_, right = field.mid_plane.spans.T.ravel()
    cells = metal.holds[mesh.blocks]
    in_arm = cells & ((middle < left) | (middle > right))
    cells = in_arm if in_arm.any() else cells
    strain = metal.mechanical_strain(MaterialPoints(field.gradient[cells], mesh.blocks[cells]))
    limit = law.ultimate_strain if law.ultimate_strain < np.inf else _FURTHEST_IN_A_METAL
    sizes = np.maximum(equivalent_shear_strain(strain) / limit, law.instability(strain))
    return float(np.average(sizes, weights=field.space.weights[cells]))


def control_values(field: Field) -> Array:
    return np.concatenate(list(control_measures(field).values()))


def is_past_its_limit(field: Field, margin: float = 1.0) -> bool:
    """An adhesive with no ultimate strain has no such limit."""
    law = field.problem.adhesive.law
    measures = control_measures(field)
    if law is None or law.ultimate_strain == np.inf:
        del measures[ULTIMATE_STRAIN]
    return any(values.max() > margin for values in measures.values())
