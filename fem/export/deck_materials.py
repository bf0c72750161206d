"""The materials of a deck, and an isotropic one in keywords that CalculiX treats soundly.

Under NLGEOM its *ELASTIC and *DEFORMATION PLASTICITY take Green's strain, which adds peel times shear strain to
an adhesive's shear. So a rotating joint's adhesive is neo-Hookean, or has *PLASTIC.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...joints import Case, CurveLaw, ElasticPlasticLaw, Isotropic, RambergOsgoodLaw
from ...joints.case import layer_of
from ...joints.geometry.layout import Block
from ...joints.materials.laminate import Ply
from ...joints.materials.laws import Law
from ...joints.materials.laws.base import ShearCurveLaw, bulk_modulus
from ...joints.support.arrays import Array

_LAST_STRAIN = 30.0
# CalculiX resamples a table of more than 200 rows.
_MOST_ROWS = 150
# On a perfectly plastic curve the strain gathers in one row of elements, and CalculiX stalls. So an adhesive's stress
# rises at least by this fraction for each unit of shear strain.
_LEAST_RISE = 0.025


class DeckMaterial(NamedTuple):
    """That of the elements in the set ``name``: a ply, a piece of the bond line, or a band of a graded piece."""

    name: str
    is_adhesive: bool
    ply: Ply
    law: Law | None
    #: A Voigt strain, as in ``ThermalStrains.free``.
    thermal_strain: Array


def material_of(case: Case, block: Block, name: str) -> DeckMaterial:
    strains = case.thermal_strains
    ply = strains.plies[block.region][block.ply]
    law = layer_of(case, block).law
    return DeckMaterial(name, block.region == "adhesive", ply, law, strains.free[block.region][block.ply])


def band_of(case: Case, block: Block, name: str, x: float) -> DeckMaterial:
    """A graded ``block``'s material at x."""
    piece = case.bond_line.pieces[block.ply]
    assert piece.grading is not None
    place = np.clip(np.array(x), piece.left, piece.right)
    material = Isotropic(*map(float, piece.grading.elastic_constants(place)))
    ply = Ply(0.0, 0.0, case.adhesive.thickness, material.stiffness(), material)
    return DeckMaterial(name, True, ply, None, case._free_strain_at(block.ply, place))


def laws_of(case: Case) -> list[Law]:
    return [layer.law for layer in (case.upper, case.lower, *case.bond_line.adhesives) if layer.law]


def number(value: float) -> str:
    # CalculiX reads twenty characters of a field.
    return f"{value + 0.0:.13e}"


def row(*values: float) -> str:
    return ", ".join(map(number, values))


def _is_deformation_theory(case: Case) -> bool:
    laws = laws_of(case)
    return bool(laws) and not case.rotates and all(isinstance(law, RambergOsgoodLaw) for law in laws)


def has_plasticity(case: Case) -> bool:
    return case.has_law and not _is_deformation_theory(case)


def is_hyperelastic(case: Case, own: DeckMaterial) -> bool:
    return case.rotates and own.is_adhesive and own.law is None and isinstance(own.ply.material, Isotropic)


def stiffening(case: Case) -> int:
    """CalculiX's deformation plasticity always takes finite strain.

    Stiffening every material alike keeps the strains small, and leaves a small-strain problem's stresses as they are.
    """
    return 1000 if _is_deformation_theory(case) else 1


def isotropic_material(case: Case, own: DeckMaterial) -> Iterator[str]:
    law = own.law
    material = own.ply.material
    assert isinstance(material, Isotropic)
    modulus = stiffening(case) * material.E
    if isinstance(law, RambergOsgoodLaw) and _is_deformation_theory(case):
        yield from ("*DEFORMATION PLASTICITY", row(modulus, material.nu, law.yield_stress, law.n, law.alpha))
    elif isinstance(law, ShearCurveLaw):
        least_rise = _LEAST_RISE if own.is_adhesive else 0.0
        yield from _plastic(law, material, case.rotates and not own.is_adhesive, least_rise)
    elif is_hyperelastic(case, own):
        yield from ("*HYPERELASTIC, NEO HOOKE", row(material.G / 2, 2 / bulk_modulus(material)))
    else:
        yield from ("*ELASTIC", row(modulus, material.nu))


def _shear_strains(law: ShearCurveLaw, material: Isotropic) -> Array:
    if isinstance(law, ElasticPlasticLaw):
        return np.array([law.in_shear(material)[0] / material.G, _LAST_STRAIN])
    if isinstance(law, CurveLaw):
        strains = law.in_shear(material)[0][1:]
        kept = np.unique(np.geomspace(1, len(strains), _MOST_ROWS).round().astype(int)) - 1
        return np.append(strains if len(strains) <= _MOST_ROWS else strains[kept], strains[-1] + _LAST_STRAIN)
    return np.geomspace(3e-4, _LAST_STRAIN, _MOST_ROWS)


def _plastic(law: ShearCurveLaw, material: Isotropic, stretches: bool, least_rise: float) -> Iterator[str]:
    """The curve as von Mises's stress against plastic strain; true ones, for a metal that ``stretches``."""
    gamma = _shear_strains(law, material)
    tau = gamma * law.moduli(material, gamma)[0]
    lacking = np.maximum(least_rise * tau[:-1] * np.diff(gamma) - np.diff(tau), 0)
    if (lacking[gamma[:-1] < 1] > 0).any():
        yield f"** Where it is level, this curve has been made to rise by {least_rise:.1%} per unit of shear strain."
    tau = tau + np.append(0, np.cumsum(lacking))
    # No part of the curve may be steeper than the elastic line.
    G = float((np.diff(tau, prepend=0) / np.diff(gamma, prepend=0)).max())
    bulk = bulk_modulus(material)
    stress = math.sqrt(3) * tau
    plastic = (gamma - tau / G) / math.sqrt(3)
    if plastic[0] > 1e-9:
        stress = np.append(stress[0] / 100, stress)
        plastic = np.append(0, plastic)
    if stretches:
        # Nominal and true differ along a curve, so a long straight piece needs points on it.
        finer = np.union1d(plastic[plastic < 0.5], np.linspace(0, 0.5, 21))
        stress = np.interp(finer, plastic, stress) * (1 + finer)
        plastic = np.log1p(finer)
    yield from (
        "*ELASTIC",
        row(9 * bulk * G / (3 * bulk + G), (3 * bulk - 2 * G) / (6 * bulk + 2 * G)),
        "*PLASTIC",
    )
    rows = np.flatnonzero(np.diff(plastic, append=np.inf) > 1e-7)
    yield from (row(stress[i], 0.0 if i == rows[0] else plastic[i]) for i in rows)
