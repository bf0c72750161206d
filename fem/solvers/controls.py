"""Control measures: strains that converge as the mesh is refined, each over its limit. The largest steers a path."""

from __future__ import annotations

import numpy as np

from ...joints.materials.laws.base import equivalent_shear_strain
from ...joints.materials.parts import Layer
from ...joints.results.failure import (
    ADHEREND_STRAIN,
    FURTHEST_STRAIN,
    INSTABILITY,
    ULTIMATE_STRAIN,
    UNFOLLOWED,
)
from ...joints.support.arrays import Array
from ..mechanics.regions.point_materials import PointMaterials
from ..mechanics.regions.region import MaterialPoints
from ..mechanics.regions.small_strain import SmallStrainRegion
from ..recovery.field import Field

# A metal with no ultimate_strain is followed until it has stretched by about a tenth.
_FURTHEST_IN_A_METAL = 0.2


def control_measures(field: Field) -> dict[str, Array]:
    """By the mode of failure that each measures. Where the adhesive has no ultimate strain, that is ``UNFOLLOWED``."""
    measures = {}
    plane = field.mid_plane
    x = plane.stations()
    across = field.bond_strain(x)[:, None]
    along = field.materials_along_bond(x)
    if not along.is_linear:
        sampled = PointMaterials(field.problem.continuum, field.space.mesh.blocks[plane.cells], plane.x)
        measures[INSTABILITY] = np.append(along.instability(across), sampled.instability(field.strains))
    sizes = equivalent_shear_strain(across)
    limit = along.ultimate_strain
    breaks = limit < np.inf
    measures[ULTIMATE_STRAIN] = sizes[breaks] / limit[breaks]
    measures[UNFOLLOWED] = sizes[~breaks] / FURTHEST_STRAIN
    measures[ADHEREND_STRAIN] = np.array(arm_strains(field))
    return {mode: values for mode, values in measures.items() if len(values)}


def arm_strains(field: Field) -> list[float]:
    """Of each metal that yields."""
    return [
        _arm_strain(field, each) for each in field.problem.adherends if isinstance(each, SmallStrainRegion)
    ]


def _arm_strain(field: Field, metal: SmallStrainRegion) -> float:
    """The mean beyond the overlap, as an extensometer reads it, over its limit; of the whole part if it has no arm."""
    mesh = field.space.mesh
    (law,) = metal.laws
    assert isinstance(law, Layer)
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
    measures = control_measures(field)
    return any(values.max() > margin for mode, values in measures.items() if mode != UNFOLLOWED)
