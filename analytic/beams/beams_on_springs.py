"""Two beams joined by shear and peel springs, with the two stresses uncoupled.

    tau''' = beta^2 tau',        beta^2 = (G/h0) (1/A1 + 1/A2 + t1^2/(4 D1) + t2^2/(4 D2))
    sigma'''' = -4 chi^4 sigma,  chi^4 = (E/h0) (1/D1 + 1/D2)/4

For identical adherends the uncoupling is exact. This is the overlap of Goland-Reissner and of Hart-Smith.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ...joints import Case, PlateConstants, Profile
from ...joints.springs import shear_spring
from ...joints.support.arrays import Array
from ..equations.shapes import Hyperbolic, Sum, even_and_odd
from ..equations.shear_equation import ShearEquation


def lap_shear(
    case: Case, plates: Sequence[PlateConstants], moments: Sequence[float], thermal_mismatch: float = 0.0
) -> ShearEquation:
    """The tension passes from ``upper`` at the left to ``lower`` at the right, each bent open by its moment.

    ``thermal_mismatch`` is how much more it would stretch ``upper`` than ``lower``.
    """
    c = case.half_overlap
    P = case.loading.tension
    spring = shear_spring(case)
    sides = list(zip(plates, (case.upper.thickness, case.lower.thickness), strict=True))
    beta = math.sqrt(spring * sum(1 / plate.extension + t**2 / (4 * plate.bending) for plate, t in sides))
    left, right = (
        spring * (P / plate.extension + moment * t / (2 * plate.bending))
        for (plate, t), moment in zip(sides, moments, strict=True)
    )
    level = ((left + right) / beta**2 - P) / (2 * c)
    return ShearEquation(beta, c, spring * thermal_mismatch + left, spring * thermal_mismatch - right, level)


def foundation(chi: float, half: float, ends: Mapping[int, tuple[float, float]]) -> Callable[[Array], Array]:
    """The peel for which two of its derivatives, keyed by order, take these values at the (left, right) end."""
    mu = chi * (1 + 1j)
    at_end = [complex(each) for each in even_and_odd(mu, half, half)]
    amplitudes = []
    for parity in (0, 1):
        # Differentiating swaps the two shapes: even' = mu^2 odd, odd' = even.
        rows = [mu ** (2 * ((order + 1 - parity) // 2)) * at_end[(order + parity) % 2] for order in ends]
        wanted = [(right + (-1) ** (order + parity) * left) / 2 for order, (left, right) in ends.items()]
        real, imaginary = np.linalg.solve([[row.real, -row.imag] for row in rows], wanted)
        amplitudes.append(complex(real, imaginary))
    return Hyperbolic(mu, half, amplitudes[0], amplitudes[1])


def peel_with_peaks(half: float, chis: Sequence[float], peaks: Sequence[float], free_order: int) -> Profile:
    """Peel that takes ``peaks`` at the (left, right) end, each decaying at its own rate.

    Its derivative of ``free_order`` is zero at the ends: 2 if they carry no moment, 3 if no transverse force.
    """
    left = foundation(chis[0], half, {0: (peaks[0], 0.0), free_order: (0.0, 0.0)})
    right = foundation(chis[1], half, {0: (0.0, peaks[1]), free_order: (0.0, 0.0)})
    return Profile(Sum(left, right), half)
