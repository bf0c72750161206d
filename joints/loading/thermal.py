"""The strains that a change of temperature would give each layer, were it free.

A wide joint is not held across its width. The strains there are uniform: those of the overlap's stack, adhesive
included, when it is held flat and otherwise free. So layers that expand alike have no stress.
"""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..materials.elastic import Isotropic, Material
from ..materials.laminate import XX, YY, Ply, plate_modulus, stress_to_ply_axes, young_modulus
from ..materials.parts import Adherend, Adhesive, Layers
from ..support.arrays import Array
from ..support.errors import InputError
from ..support.units import UnitSystem

_EPOXY_PER_KELVIN = 60e-6
# In a Voigt vector: along the joint, across its width, and the shear between those.
_IN_PLANE = [0, 1, 5]


def epoxy_expansion(system: UnitSystem) -> float:
    return _EPOXY_PER_KELVIN * system.kelvins


def assumed_expansion(adhesive: Adhesive, system: UnitSystem) -> float | None:
    is_missing = isinstance(adhesive.material, Isotropic) and adhesive.material.expansion is None
    return epoxy_expansion(system) if is_missing else None


def require_expansions(layers: Layers, system: UnitSystem) -> None:
    for name, layer in layers.items():
        if isinstance(layer, Adhesive) and assumed_expansion(layer, system):
            continue
        for place, material in layer.materials.items():
            for key in (key for key, value in material.expansions.items() if value is None):
                raise InputError(
                    f"{name}.{place}.{key}",
                    None,
                    f'missing, and load.temperature_change needs it; add it, as in {key} = "... ppm/K". A named '
                    f'material takes one as {{ base = "NAME", {key} = ... }}',
                )


@dataclass(frozen=True, eq=False)
class ThermalStrains:
    """``free[region][ply]`` is a Voigt strain, less ``across``: a layer's stress is C (strain - free).

    The adhesive has a ply for each piece of the bond line. A graded one is as at its middle.
    """

    plies: Mapping[str, tuple[Ply, ...]]
    free: Mapping[str, Array]
    across: Array

    def along(self, region: str, textbook: bool = False) -> Array:
        """For each ply, the strain along x at which it has no stress along x or through its thickness.

        A ``textbook`` ply is not held across the width either.
        """
        if textbook:
            return self.free[region][:, 0]
        found = []
        for ply, free in zip(self.plies[region], self.free[region], strict=True):
            C = ply.stiffness
            stress = ply.stiffness @ free
            found.append((stress[XX] - C[XX, YY] / C[YY, YY] * stress[YY]) / plate_modulus(C))
        return np.array(found)

    def plate_loads(self, region: str, textbook: bool = False) -> tuple[float, float]:
        """The N and M that would strain an adherend as the thermal load does.

        M stretches the face away from the bond.
        """
        plies = self.plies[region]
        modulus = young_modulus if textbook else plate_modulus
        forces = self.along(region, textbook) * [
            modulus(ply.stiffness) * (ply.far - ply.near) for ply in plies
        ]
        levers = [(ply.near + ply.far - plies[-1].far) / 2 for ply in plies]
        return float(forces.sum()), float(forces @ levers)

    @property
    def is_compatible(self) -> bool:
        """Whether all layers would stretch alike along the joint."""
        strains = np.concatenate([self.along(region) for region in self.plies])
        return bool(np.ptp(strains) <= 1e-10 * max(np.abs(each).max() for each in self.free.values()))


@functools.lru_cache(maxsize=64)
def _expansion(material: Material, angle: float, otherwise: float | None) -> Array:
    values = [otherwise if each is None else each for each in material.expansions.values()]
    return np.append(np.broadcast_to(np.array(values, dtype=float), 3), [0, 0, 0]) @ stress_to_ply_axes(angle)


def thermal_strains_of(
    adherends: Mapping[str, Adherend],
    adhesives: Sequence[tuple[Adhesive, float]],
    bond_lines: int,
    change: float,
    system: UnitSystem,
) -> ThermalStrains:
    """``adhesives`` has that of each piece of the bond line, with its share of the bonded length."""
    bond = tuple(
        Ply(0.0, 0.0, each.thickness, each.material.stiffness(), each.material) for each, _ in adhesives
    )
    plies = {"upper": adherends["upper"].plies, "adhesive": bond, "lower": adherends["lower"].plies}
    free = {}
    stiffness = np.zeros((3, 3))
    forces = np.zeros(3)
    for name in plies:
        free[name] = np.zeros((len(plies[name]), 6))
        for i, ply in enumerate(plies[name] if change else ()):
            assert ply.material is not None
            free[name][i] = change * _expansion(ply.material, ply.angle, epoxy_expansion(system))
            fraction = (ply.far - ply.near) / (bond_lines if name == "lower" else 1)
            if name == "adhesive":
                fraction *= adhesives[i][1]
            own = fraction * np.linalg.inv(np.linalg.inv(ply.stiffness)[np.ix_(_IN_PLANE, _IN_PLANE)])
            stiffness = stiffness + own
            forces = forces + own @ free[name][i, _IN_PLANE]
    across = np.zeros(6)
    if change:
        across[_IN_PLANE[1:]] = np.linalg.solve(stiffness, forces)[1:]
    return ThermalStrains(plies, {name: each - across for name, each in free.items()}, across)
