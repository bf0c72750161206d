"""The coupled criterion under one load: how near a crack of finite length a is to appearing.

    stress   s(a) = sqrt((max(mean peel, 0)/N)^2 + (mean shear/S)^2) >= 1,  with means over a in the uncracked joint
    energy   e(a) = sqrt(mean G/Gc) >= 1,  with the mean over cracks from 0 to a, and Gc at the mix of the mean modes

So a path's utilisation is the greatest, over every a and both ends, of the lesser of s and e.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...joints import Case, Fracture
from ...joints.cohesive.properties import fracture_of
from ...joints.results.crack_onset import CrackOnset
from ...joints.results.finite_cracks import FiniteCracks, ReleaseRateCurve
from ...joints.support.arrays import Array

# The two ends of a symmetric joint differ by round-off, which must not choose between them.
_TIE = 1e-5
# Two values of one curve that are as close as this are level.
_ROUND_OFF = 1e-9
# Toward a corner the energy rises only slowly, so from below this fraction it will not come to decide.
_NEAR = 0.8


@dataclass(frozen=True, eq=False)
class CriticalCrack:
    """The crack that is nearest to appearing. ``error`` is a fraction of the ``utilisation``."""

    utilisation: float
    error: float
    onset: CrackOnset
    warnings: tuple[str, ...]

    @property
    def may_be_shorter(self) -> bool:
        """Whether the energy is near to deciding at the shortest crack that was tried, and rises toward it."""
        energy = self.onset.energy
        has_the_stress = self.onset.stress[0] > self.utilisation
        return bool(
            has_the_stress and energy[0] > max(energy[1] * (1 + _ROUND_OFF), _NEAR * self.utilisation)
        )


def _greatest_of_the_lesser(lengths: Array, stress: Array, energy: Array) -> tuple[float, float]:
    """Its value and its length, as far as ``energy`` goes. Where the two cross between stations, it is there."""
    lengths = lengths[: len(energy)]
    stress = stress[: len(energy)]
    gap = stress - energy
    before = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    crossings = lengths[before] + np.diff(lengths)[before] * gap[before] / (gap[before] - gap[before + 1])
    places = np.append(lengths, crossings)
    values = np.append(np.minimum(stress, energy), np.interp(crossings, lengths, stress))
    return float(values.max()), float(places[values >= values.max() * (1 - _ROUND_OFF)].min())


def _energy(rates: ReleaseRateCurve, fracture: Fracture, ample: float) -> Array:
    """e, which is ``ample`` where the energy has no bound."""
    return np.nan_to_num(np.sqrt(fracture.G_c.utilisation(rates.total, rates.sliding)), posinf=ample)


def _critical_crack(cracks: FiniteCracks, stress: Array, case: Case) -> CriticalCrack:
    """Cracks grow until none longer has the stress to matter."""
    lengths = cracks.lengths
    for rates in cracks.mean_rates():
        energy = _energy(rates, fracture_of(case), stress.max())
        if len(energy) == len(lengths) - 1:
            # A crack through the whole bond has all the energy it needs, if the load has no other path.
            parts = case.load.magnitude and (
                case.joint.passes_load or case.joint.has_web or case.loading.transferred
            )
            energy = np.append(energy, max(energy[-1], stress.max()) if parts else energy[-1])
        utilisation, length = _greatest_of_the_lesser(lengths, stress, energy)
        if stress[len(energy) :].max(initial=0) <= utilisation:
            break
    of_stress, of_energy = cracks.errors(length)
    highest, _ = _greatest_of_the_lesser(
        lengths, stress + of_stress * stress.max(), energy * (1 + of_energy / 2)
    )
    utilisation = max(utilisation, 1e-30)
    shown = slice(len(energy))
    # Where G only falls as the crack grows, the crack starts with no jump.
    jump = length if length > lengths[0] else 0.0
    onset = CrackOnset(cracks.end, jump, lengths[shown], stress[shown], energy, path=cracks.path)
    return CriticalCrack(utilisation, max(highest / utilisation - 1, 0), onset, cracks.warnings(length))


def _stress(cracks: FiniteCracks, case: Case) -> Array:
    """s. The case's own crack has relieved the bond behind its tip, unless it is too short to shield the corners."""
    stress = fracture_of(case).stress_index(cracks.shear, cracks.peel)
    for own in case.layout.cracks:
        length = abs(own.mouth - own.tip)
        if (own.mouth > 0) == (cracks.end == "right") and length > case.adhesive.thickness:
            stress[cracks.lengths <= length] = 0
    return stress


def critical_crack_on(path: str, every: Sequence[FiniteCracks], case: Case) -> CriticalCrack:
    """Of the cracks from either end of one ``path``."""
    found: CriticalCrack | None = None
    for cracks in every:
        stress = _stress(cracks, case)
        if cracks.path != path or (found and stress.max() <= found.utilisation):
            continue
        nearest = _critical_crack(cracks, stress, case)
        if found is None or nearest.utilisation > found.utilisation * (1 + _TIE):
            found = nearest
    assert found is not None
    return found
