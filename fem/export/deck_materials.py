"""An isotropic material in a deck, in keywords that CalculiX treats soundly.

Under NLGEOM its *ELASTIC and *DEFORMATION PLASTICITY take Green's strain, which adds peel times shear strain to
an adhesive's shear. So a rotating joint's adhesive is neo-Hookean, or has *PLASTIC.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...joints import Case, CurveLaw, ElasticPlasticLaw, Isotropic, RambergOsgoodLaw
from ...joints.materials.laws.base import ShearCurveLaw, bulk_modulus
from ...joints.support.arrays import Array

_LAST_STRAIN = 30.0
# CalculiX resamples a table of more than 200 rows.
_MOST_ROWS = 150
# On a perfectly plastic curve the strain gathers in one row of elements, and CalculiX stalls. So an adhesive's stress
# rises at least by this fraction for each unit of shear strain.
_LEAST_RISE = 0.025


def number(value: float) -> str:
    # CalculiX reads twenty characters of a field.
    return f"{value + 0.0:.13e}"


def row(*values: float) -> str:
    return ", ".join(map(number, values))


def _is_deformation_theory(case: Case) -> bool:
    laws = [layer.law for layer in case.layers.values() if layer.law]
    return bool(laws) and not case.rotates and all(isinstance(law, RambergOsgoodLaw) for law in laws)


def has_plasticity(case: Case) -> bool:
    return case.has_law and not _is_deformation_theory(case)


def is_hyperelastic(case: Case) -> bool:
    """Whether the deck's adhesive is."""
    return case.rotates and case.adhesive.law is None and isinstance(case.adhesive.material, Isotropic)


def stiffening(case: Case) -> int:
    """CalculiX's deformation plasticity always takes finite strain.

    Stiffening every material alike keeps the strains small, and leaves a small-strain problem's stresses as they are.
    """
    return 1000 if _is_deformation_theory(case) else 1


def isotropic_material(case: Case, region: str, material: Isotropic) -> Iterator[str]:
    law = case.layers[region].law
    modulus = stiffening(case) * material.E
    if isinstance(law, RambergOsgoodLaw) and _is_deformation_theory(case):
        yield from ("*DEFORMATION PLASTICITY", row(modulus, material.nu, law.yield_stress, law.n, law.alpha))
    elif isinstance(law, ShearCurveLaw):
        is_adhesive = region == "adhesive"
        yield from _plastic(
            law, material, case.rotates and not is_adhesive, _LEAST_RISE if is_adhesive else 0.0
        )
    elif region == "adhesive" and is_hyperelastic(case):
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
