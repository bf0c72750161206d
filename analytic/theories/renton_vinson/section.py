"""One adherend in Renton and Vinson's theory, integrated ply by ply as exact polynomials.

z runs from the bonded face outward, and v is the displacement along it. R = (N, Mb) holds the axial force and the
moment about the bonded face, so that R' = (tau, V): the adhesive's shear and the shear resultant. Each field below is a
pair of polynomials in z that multiply R or one of its x-derivatives:

    tau_xz  = s R'                              the assumed profile (2.29)
    sigma_z = p R'',  p = integral of s         equilibrium (2.13)
    d(v')/dz = -A13 (ds/dz) R' + A33 p R'''     (2.49) and (2.52)
    du/dz   = tau_xz/Q55 - v'                   (2.45)
    sigma_x = (Q11 - Q13^2/Q33) u'              (2.80), with the plate modulus
"""

from __future__ import annotations

import numpy as np
from scipy.interpolate import PPoly

from ....joints import Adherend
from ....joints.materials.laminate import plate_modulus
from ....joints.support.arrays import Array

_IN_PLANE = [0, 2, 4]


def _scaled(field: PPoly, by_ply: Array) -> PPoly:
    return PPoly.construct_fast(field.c * by_ply[:, None], field.x)


def _sum(one: PPoly, other: PPoly) -> PPoly:
    short, long = sorted((one.c, other.c), key=len)
    total = long.copy()
    total[-len(short) :] += short
    return PPoly.construct_fast(total, one.x)


class LaminateSection:
    """``compliances`` are F0, F2 and F4 in (u', -v'') = F0 R + F2 R'' + F4 R'''' at the bonded face."""

    def __init__(self, part: Adherend) -> None:
        h = part.thickness
        self._stiffness = np.array([ply.stiffness for ply in part.plies])
        self._modulus = np.array([plate_modulus(each) for each in self._stiffness])
        compliance = np.linalg.inv(self._stiffness)
        A13 = compliance[:, 0, 2]
        A33 = compliance[:, 2, 2]
        Q55 = self._stiffness[:, 4, 4]
        faces = np.array([0.0] + [ply.far for ply in part.plies])
        near = faces[:-1]
        ones = np.ones(len(Q55))

        # Q55 (1 - 4 z^2/h^2) + b55, which the constants (2.31) make continuous, scaled to a unit resultant.
        bulge = PPoly.construct_fast(np.array([-2 * Q55, Q55 * (h - 2 * near)]), faces).antiderivative()
        unit_bulge = bulge.c / bulge.integrate(0, h)
        ramp = np.array([0 * ones, -ones / h, 1 - near / h])
        self._shear = PPoly.construct_fast(np.stack([ramp - h / 2 * unit_bulge, unit_bulge], axis=-1), faces)
        inward = _scaled(self._shear, -ones).antiderivative()
        self._normal = _sum(inward, PPoly.construct_fast(np.tile([0.0, 1.0], (1, len(ones), 1)), faces))

        poisson = _scaled(self._shear.derivative(), A13).antiderivative()
        self._warping = (
            _sum(_scaled(self._shear, 1 / Q55), poisson).antiderivative(),
            _scaled(self._normal, -A33).antiderivative(2),
        )

        def resultants(strain: PPoly) -> Array:
            force = _scaled(strain, self._modulus).antiderivative()
            total = force(h)
            return np.array([total, h * total - force.integrate(0, h)])

        plane = PPoly.construct_fast(np.array([[0 * ones, ones], [ones, near]]).transpose(0, 2, 1), faces)
        flexibility = np.linalg.inv(resultants(plane))
        self.compliances = (flexibility, *(-flexibility @ resultants(field) for field in self._warping))

    def stresses(self, derivatives: Array, ply: Array, z: Array) -> Array:
        """Voigt stresses at depths ``z``, given R and its first four x-derivatives as rows."""
        R, R1, R2, _, R4 = derivatives
        stretch, curvature = np.hstack(self.compliances) @ np.concatenate([R, R2, R4])
        strain = stretch + z * curvature + self._warping[0](z) @ R2 + self._warping[1](z) @ R4
        in_plane = np.stack([self._modulus[ply] * strain, self._normal(z) @ R2, self._shear(z) @ R1], axis=1)
        # The other three components are what plane strain needs to hold the ply in its plane.
        columns = self._stiffness[ply][:, :, _IN_PLANE]
        return (columns @ np.linalg.solve(columns[:, _IN_PLANE], in_plane[:, :, None]))[:, :, 0]
