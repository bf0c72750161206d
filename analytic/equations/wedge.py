"""The singularity where bonded wedges meet, their two outer faces free (Bogy; Hein and Erdogan).

Stress goes as r^(lambda - 1). In Stroh's form, displacement and stress function on the ray at angle theta are
(cos theta + N sin theta)^lambda times those at theta = 0. The product over all sectors must take a free face
to a free face; or around an inner corner, close on itself. Unlike the classical determinant, this covers
orthotropic sectors, and any number of them.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence

import numpy as np
from scipy.linalg import expm, logm

from ...joints.materials.laminate import stroh_matrix, transverse_shear_modulus
from ...joints.support.arrays import Array


def wedge_exponents(
    start: float, sectors: Sequence[tuple[float, Array]], is_closed: bool = False
) -> list[complex]:
    """The roots with 0 < Re lambda < 1, strongest singularity first; none if stress stays bounded.

    From the angle ``start``, each sector is its opening in degrees and its 6 x 6 stiffness. With ``is_closed``
    they fill a whole turn, and the last is bonded to the first.
    """
    shear_moduli = [transverse_shear_modulus(C) for _, C in sectors]
    unit = math.sqrt(max(shear_moduli) * min(shear_moduli))
    logarithms = []
    angle = math.radians(start)
    for opening, stiffness in sectors:
        N = stroh_matrix(stiffness / unit)
        pieces = math.ceil(opening / 90)
        # Pieces under half a turn keep the logarithm on its principal branch.
        for _ in range(pieces):
            end = angle + math.radians(opening) / pieces
            before, after = (math.cos(each) * np.eye(4) + math.sin(each) * N for each in (angle, end))
            with warnings.catch_warnings():
                # SciPy warns from 2e-13 on, far below what a root to five digits needs.
                warnings.filterwarnings("ignore", r"logm result may be inaccurate.*e-(09|1\d)")
                logarithms.append(logm(after @ np.linalg.inv(before)))
            angle = end

    def determinant(exponents: Array) -> Array:
        transfer = np.eye(4)
        for logarithm in logarithms:
            transfer = expm(exponents[:, None, None] * logarithm) @ transfer
        if is_closed:
            # A constant stress function is a root as well.
            return np.linalg.det(transfer - np.eye(4)) / (exponents**4 * (exponents - 1))
        # Rigid translation (twice) and rotation are roots of every wedge.
        return np.linalg.det(transfer[:, 2:, :2]) / (exponents**2 * (exponents - 1))

    # Newton's method from many starts. SciPy's cannot cap a step, and one that strays overflows the exponentials.
    roots = (np.linspace(0.3, 0.98, 12)[:, None] + [0.01j, 0.15j]).ravel()
    for _ in range(60):
        value = determinant(roots)
        change = determinant(roots + 1e-7) - value
        step = value * 1e-7 / np.where(change == 0, 1e-300, change)
        roots = roots - step / np.maximum(1, np.abs(step) / 0.1)
    found: list[complex] = []
    for root in sorted(
        roots[(np.abs(step) < 1e-7) & (roots.real > 0) & (roots.real < 1 - 1e-4)], key=np.real
    ):
        root = complex(root.real, abs(root.imag) if abs(root.imag) > 1e-5 else 0)
        if all(abs(root - other) > 1e-5 for other in found):
            found.append(root)
    return found
