"""What every law provides, and the common kind that a curve in shear defines.

Strains and stresses are Voigt vectors on the last axis. The equivalent shear strain is sqrt(2 e:e), e being the
deviator; in pure shear it is the engineering shear strain. ``ultimate_strain`` limits it.
"""

from __future__ import annotations

import functools
import math
from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np

from ...support.arrays import Array
from ..elastic import Isotropic

TRACE = np.array([1.0, 1, 1, 0, 0, 0])
VOLUME = np.outer(TRACE, TRACE)
_DEVIATOR = np.diag([2.0, 2, 2, 1, 1, 1]) - 2 / 3 * VOLUME
_STRESS_NORM = np.array([0.5, 0.5, 0.5, 1, 1, 1])
# A perfectly plastic law has no stiffness along its own strain. This fraction of the secant stands in, in the tangent
# alone.
_LEAST_TANGENT = 1e-6
#: Within a bond line stress rises at least as this power of the strain, as in Ramberg-Osgood's flattest law.
LEAST_POWER = 0.01


def equivalent_shear_strain(strain: Array) -> Array:
    return np.sqrt(np.maximum(np.einsum("...i,...i", strain @ _DEVIATOR, strain), 0))


def outer(one: Array, other: Array) -> Array:
    return one[..., :, None] * other[..., None, :]


def bulk_modulus(material: Isotropic) -> float:
    return material.E / (3 * (1 - 2 * material.nu))


def tension_as_shear(material: Isotropic, strain: Array, stress: Array) -> tuple[Array, Array]:
    """Points of a tensile test as points of a shear test, by von Mises's rule with an elastic volume."""
    return math.sqrt(3) * (strain - stress / (9 * bulk_modulus(material))), stress / math.sqrt(3)


class BaseLaw(ABC):
    """``mean`` is the equivalent shear strain of the whole bond line at each point, where that is known.

    Each method takes the linear ``material`` that gives the initial moduli. A ``strain`` is a Voigt vector (..., 6)
    with engineering shears, and ``gamma`` an equivalent shear strain. Stresses are in the material's units.
    """

    ultimate_strain: float | None
    #: Whether its slope jumps, which puts kinks in the stress along a bond.
    has_corners: ClassVar[bool] = False

    @abstractmethod
    def response(
        self, material: Isotropic, strain: Array, expected: Array | None = None, mean: Array | None = None
    ) -> tuple[Array, Array]:
        """The stress and its derivative. ``expected`` is the stress that a solver's last step predicted."""

    def stress_at(self, material: Isotropic, strain: Array, mean: Array | None = None) -> Array:
        """The Voigt stress (..., 6) at ``strain``.

        ``mean`` is the equivalent shear strain across the whole bond line.
        """
        return self.response(material, strain)[0]

    def levels_off(self, material: Isotropic) -> bool:
        """Whether it rises so little that the stress at a point depends on ``mean`` too."""
        return False

    def last_strain(self, material: Isotropic) -> float:
        """The equivalent shear strain at which the material breaks."""
        return self.ultimate_strain or math.inf

    def greatest_shear(self, material: Isotropic) -> float:
        """The level that a shear stress never passes."""
        return math.inf

    def instability(self, material: Isotropic, strain: Array) -> Array:
        """The strain, as a fraction of that at which the stress stops rising."""
        return np.zeros(strain.shape[:-1])

    def is_stable(self, material: Isotropic, strain: Array) -> Array:
        """Whether the stress still rises with the strain, at each ``strain``."""
        return self.instability(material, strain) < 1

    def doubts(self, material: Isotropic) -> tuple[str, ...]:
        """What the user should know of how the law was read. Raises ``InputError`` if it cannot be."""
        return ()


class ShearCurveLaw(BaseLaw):
    """The volume stays elastic, and the deviator follows a curve in shear: Hencky's plasticity."""

    @abstractmethod
    def moduli(self, material: Isotropic, gamma: Array) -> tuple[Array, Array]:
        """The secant and the tangent of the curve, at equivalent shear strains above zero."""

    def levels_off(self, material: Isotropic) -> bool:
        return _levelling(self, material)[0] > 0

    def _moduli_within(self, material: Isotropic, gamma: Array, mean: Array | None) -> tuple[Array, Array]:
        """A perfectly plastic curve would gather all strain in bands of no thickness, where it would be infinite.

        So a point that flows faster than its bond line is slightly stronger, and one that lags slightly weaker.
        A layer that strains evenly, or stays elastic, follows the curve exactly.
        """
        secant, tangent = self.moduli(material, gamma)
        if mean is None:
            return secant, tangent
        power, knee = _levelling(self, material)
        factor = (np.maximum(gamma, knee) / np.maximum(mean, knee)) ** power
        return factor * secant, factor * (tangent + np.where(gamma > knee, power * secant, 0.0))

    def stress_at(self, material: Isotropic, strain: Array, mean: Array | None = None) -> Array:
        secant = self._moduli_within(material, np.maximum(equivalent_shear_strain(strain), 1e-100), mean)[0]
        return strain @ (bulk_modulus(material) * VOLUME) + secant[..., None] * (strain @ _DEVIATOR)

    def response(
        self, material: Isotropic, strain: Array, expected: Array | None = None, mean: Array | None = None
    ) -> tuple[Array, Array]:
        """Where the ``expected`` stress falls short of the curve, the tangent stiffens toward the secant.

        That is Newton's method with the direction of flow as an unknown of its own. It has the same answer
        and the same final rate, but does not overshoot on a perfectly plastic curve.
        """
        bulk = bulk_modulus(material) * VOLUME
        deviator = strain @ _DEVIATOR
        gamma = np.maximum(equivalent_shear_strain(strain), 1e-100)
        secant, tangent = self._moduli_within(material, gamma, mean)
        direction = deviator / gamma[..., None]
        flow = direction
        if expected is not None:
            flow = expected - expected @ (VOLUME / 3)
            flow /= np.maximum(np.sqrt(flow**2 @ _STRESS_NORM), secant * gamma)[..., None]
        loss = secant - np.maximum(tangent, _LEAST_TANGENT * secant)
        softening = outer(direction * (loss / 2)[..., None], flow)
        stiffness = secant[..., None, None] * _DEVIATOR + bulk
        stiffness -= softening
        stiffness -= softening.swapaxes(-1, -2)
        return strain @ bulk + secant[..., None] * deviator, stiffness


@functools.lru_cache(maxsize=32)
def _levelling(law: ShearCurveLaw, material: Isotropic) -> tuple[float, float]:
    """The power of the strain that the curve lacks where it is flattest, and the strain at which it yields."""
    gamma = np.geomspace(1e-4, 3 * min(law.last_strain(material), 3.0), 200)
    secant, tangent = law.moduli(material, gamma)
    lacking = LEAST_POWER - tangent / secant
    first = (lacking > 0).argmax()
    return max(float(lacking.max()), 0.0), float(secant[first] * gamma[first] / secant.max())
