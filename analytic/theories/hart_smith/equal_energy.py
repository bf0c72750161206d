"""The elastic, perfectly plastic line that stands for a law: the same start, the same last strain, the same area."""

from __future__ import annotations

import functools
import math
from dataclasses import replace

import numpy as np

from ....joints import Adhesive, ElasticPlasticLaw, Isotropic
from ....joints.materials.laminate import XY

_FRACTIONS = np.union1d(np.linspace(0, 1, 2001), np.geomspace(1e-6, 1, 2000))


def is_perfectly_plastic(adhesive: Adhesive) -> bool:
    return isinstance(adhesive.law, ElasticPlasticLaw) and not adhesive.law.hardening


@functools.lru_cache(maxsize=64)
def equal_energy_line(adhesive: Adhesive, last_strain: float) -> tuple[Adhesive, float]:
    """The linear adhesive that has the line's slope, and its yield stress."""
    assert isinstance(adhesive.material, Isotropic)
    if isinstance(adhesive.law, ElasticPlasticLaw) and is_perfectly_plastic(adhesive):
        return replace(adhesive, law=None), adhesive.law.in_shear(adhesive.material)[0]
    strain = last_strain * _FRACTIONS
    stress = adhesive.stress_at(np.outer(strain, np.eye(6)[XY]))[:, XY]
    energy = float(np.trapezoid(stress, strain))
    # A curve that stiffens has more area than its first slope could give.
    G = max(float(stress[1] / strain[1]), 2 * energy / last_strain**2)
    shear_yield = 2 * energy / (last_strain + math.sqrt(max(last_strain**2 - 2 * energy / G, 0)))
    material = Isotropic(G=G, nu=adhesive.material.nu, expansion=adhesive.material.expansion)
    return replace(adhesive, material=material, law=None), shear_yield
