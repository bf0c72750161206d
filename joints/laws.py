"""Nonlinear elastic laws for an isotropic adhesive. Each starts at the material's own moduli.

Strains and stresses are Voigt vectors on the last axis. The equivalent shear strain is sqrt(2 e:e), e being the
deviator; in pure shear it is the engineering shear strain. ``ultimate_strain`` limits it.
"""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass
from typing import ClassVar, get_args

import numpy as np

from .arrays import Array
from .errors import InputError, finite, set_positive
from .materials import Isotropic

_TRACE = np.array([1.0, 1, 1, 0, 0, 0])
_VOLUME = np.outer(_TRACE, _TRACE)
_DEVIATOR = np.diag([2.0, 2, 2, 1, 1, 1]) - 2 / 3 * _VOLUME
# The second invariant (A.4) is half this quadratic form.
_SECOND_INVARIANT = _VOLUME - np.diag([1, 1, 1, 0.5, 0.5, 0.5])


def equivalent_shear_strain(strain: Array) -> Array:
    return np.sqrt(np.maximum(((strain @ _DEVIATOR) * strain).sum(axis=-1), 0))


def _outer(one: Array, other: Array) -> Array:
    return one[..., :, None] * other[..., None, :]


def _deviatoric_response(
    material: Isotropic, strain: Array, secant: Array, tangent: Array
) -> tuple[Array, Array]:
    """Stress and its derivative when the volume stays elastic, and shear has these two moduli."""
    bulk, deviator = material.E / (3 * (1 - 2 * material.nu)) * _VOLUME, strain @ _DEVIATOR
    size = np.maximum((deviator * strain).sum(axis=-1), 1e-200)
    softening = _outer(deviator * ((tangent - secant) / size)[..., None], deviator)
    return strain @ bulk + secant[..., None] * deviator, bulk + secant[
        ..., None, None
    ] * _DEVIATOR + softening


@dataclass(frozen=True)
class ExponentialLaw:
    """El-Nady's eq. (2): tau = (G - k B1) gamma + B1 (1 - exp(-k gamma))."""

    k: float
    B1: float
    ultimate_strain: float

    type: ClassVar[str] = "exponential"

    def __post_init__(self) -> None:
        set_positive(self, "k", "B1", "ultimate_strain")

    def shear_stress(self, G: float, strain: Array | float) -> Array:
        return np.asarray((G - self.k * self.B1) * strain - self.B1 * np.expm1(-self.k * strain))

    def peak_strain(self, G: float) -> float:
        """Where the stress stops rising."""
        excess = self.k * self.B1 - G
        return math.log(self.k * self.B1 / excess) / self.k if excess > 0 else math.inf

    def is_stable(self, material: Isotropic, strain: Array) -> Array:
        return equivalent_shear_strain(strain) < self.peak_strain(material.G)

    def response(self, material: Isotropic, strain: Array) -> tuple[Array, Array]:
        """Past its ultimate or its peak, which a singular corner always is, the law goes on as a rising line."""
        G, gamma = material.G, np.maximum(equivalent_shear_strain(strain), 1e-100)
        within = np.minimum(gamma, min(self.ultimate_strain, self.peak_strain(G)))
        tangent = G + self.k * self.B1 * np.expm1(-self.k * within)
        tangent = np.maximum(tangent, np.where(gamma > within, 1e-3, 1e-9) * G)
        secant = (self.shear_stress(G, within) + tangent * (gamma - within)) / gamma
        return _deviatoric_response(material, strain, secant, tangent)


@dataclass(frozen=True)
class RambergOsgoodLaw:
    """Delale's (A.12)-(A.14): in tension, E strain = stress (1 + alpha (stress/yield_stress)^(n - 1))."""

    yield_stress: float
    n: float
    alpha: float = 0.02
    ultimate_strain: float | None = None

    type: ClassVar[str] = "ramberg-osgood"

    def __post_init__(self) -> None:
        set_positive(self, "yield_stress", "n")
        set_positive(self, "ultimate_strain", optional=True)
        if not 1 <= self.n <= 100:
            raise InputError("n", self.n, "give a hardening exponent from 1 to 100")
        if finite("alpha", self.alpha) < 0:
            raise InputError("alpha", self.alpha, "give zero or more")

    def is_stable(self, material: Isotropic, strain: Array) -> Array:
        return np.ones(strain.shape[:-1], dtype=bool)

    def response(self, material: Isotropic, strain: Array) -> tuple[Array, Array]:
        # With s the von Mises stress over the yield stress, s + b s^n is what s would be if all stayed elastic.
        G, n, b = material.G, self.n, 3 * self.alpha * material.G / material.E
        elastic = math.sqrt(3) * G * equivalent_shear_strain(strain) / self.yield_stress
        s = np.minimum(elastic, (elastic / b) ** (1 / n)) if b else elastic
        # Newton's method falls monotonically from this upper bound.
        for _ in range(60):
            plastic = b * s ** (n - 1) if b else 0 * s
            step = (s * (1 + plastic) - elastic) / (1 + n * plastic)
            s = s - step
            if not (step > 1e-14 * s).any():
                break
        return _deviatoric_response(material, strain, G / (1 + plastic), G / (1 + n * plastic))


@dataclass(frozen=True)
class QuarticLaw:
    """Delale's (A.2): Hooke's energy plus c1 a2^4 + c2 a2^2 a1 + c4 a1^2, in the strain invariants a2 and a1.

    In pure shear, tau = G gamma + c4 gamma^3/4. His c3 does nothing in plane strain.
    """

    c1: float = 0.0
    c2: float = 0.0
    c4: float = 0.0
    ultimate_strain: float | None = None

    type: ClassVar[str] = "quartic"

    def __post_init__(self) -> None:
        set_positive(self, "ultimate_strain", optional=True)
        for name in ("c1", "c2", "c4"):
            object.__setattr__(self, name, finite(name, getattr(self, name)))

    def _quartic(self, strain: Array) -> tuple[Array, Array, Array]:
        """The quartic part of the energy, its gradient and its Hessian."""
        c1, c2, c4 = self.c1, self.c2, self.c4
        a2, slope = (strain @ _TRACE)[..., None], strain @ _SECOND_INVARIANT
        a1 = (slope * strain).sum(axis=-1, keepdims=True) / 2
        by_a1, mixed = c2 * a2**2 + 2 * c4 * a1, _outer(2 * c2 * a2 * _TRACE, slope)
        hessian = (12 * c1 * a2**2 + 2 * c2 * a1)[..., None] * _VOLUME + by_a1[..., None] * _SECOND_INVARIANT
        hessian += mixed + mixed.swapaxes(-1, -2) + 2 * c4 * _outer(slope, slope)
        energy = c1 * a2**4 + c2 * a2**2 * a1 + c4 * a1**2
        return energy, (4 * c1 * a2**3 + 2 * c2 * a2 * a1) * _TRACE + by_a1 * slope, hessian

    def _share_of_limit(self, material: Isotropic, strain: Array) -> tuple[Array, Array, Array]:
        form = _softest_direction(self, material) * material.stiffness()
        return ((strain @ form) * strain).sum(axis=-1, keepdims=True), 2 * strain @ form, 2 * form

    def is_stable(self, material: Isotropic, strain: Array) -> Array:
        return self._share_of_limit(material, strain)[0][..., 0] < 1

    def response(self, material: Isotropic, strain: Array) -> tuple[Array, Array]:
        """Past its limit of stability, which a singular corner always is, the energy grows only quadratically."""
        energy, stress, hessian = self._quartic(strain)
        q, q_slope, q_hessian = self._share_of_limit(material, strain)
        is_past, q = q > 1, np.maximum(q, 1)
        fade, fade_slope, fade_curve = 2 / q - 1 / q**2, 2 / q**3 - 2 / q**2, is_past * (4 / q**3 - 6 / q**4)
        mixed = _outer(fade_slope * stress, q_slope)
        hessian = fade[..., None] * hessian + mixed + mixed.swapaxes(-1, -2)
        hessian += (
            _outer(energy * fade_curve * q_slope, q_slope) + (energy * fade_slope)[..., None] * q_hessian
        )
        linear = material.stiffness()
        return strain @ linear + fade * stress + energy * fade_slope * q_slope, linear + hessian


@functools.lru_cache(maxsize=32)
def _softest_direction(law: QuarticLaw, material: Isotropic) -> float:
    """One over the least strain C strain at which some plane strain has lost all its stiffness; 0 if none does."""
    plane = np.ix_([0, 2, 4], [0, 2, 4])
    to_strain = np.linalg.inv(np.linalg.cholesky(material.stiffness()[plane]))
    up, around = np.meshgrid(np.linspace(0, np.pi / 2, 46), np.linspace(0, 2 * np.pi, 180))
    sphere = np.stack([np.sin(up) * np.cos(around), np.sin(up) * np.sin(around), np.cos(up)], axis=-1)
    strain = np.zeros((*up.shape, 6))
    strain[..., [0, 2, 4]] = sphere @ to_strain
    hessian = law._quartic(strain)[2][..., plane[0], plane[1]]
    return max(0.0, -float(np.linalg.eigvalsh(to_strain @ hessian @ to_strain.T).min()))


Law = ExponentialLaw | RambergOsgoodLaw | QuarticLaw
LAW_TYPES: dict[str, type[Law]] = {kind.type: kind for kind in get_args(Law)}
