"""One material on the small strain of a test, in axes that rotate by an angle a. A law then holds at any strain.

The strain is e = B (Q(a)^T (I + H) - I). The stored energy W(H, a) gives P = dW/dH and a moment m = dW/da.
"""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from ....joints.materials.laminate import XX, XY, YY
from ....joints.support.arrays import Array
from ..kinematics import polar_angle, rotated_by, without_rotation
from .region import MaterialPoints, Response, flattened, inner, matrix_times
from .small_strain import SmallStrainRegion, SmallStrainTrial

_IN_PLANE = [XX, YY, XY]


@dataclass(eq=False)
class CorotationalTrial(SmallStrainTrial):
    """With the ``moment`` m, and the derivatives with the angle of e, of P and of m."""

    moment: Array
    strain_by_angle: Array
    piola_by_angle: Array
    moment_by_angle: Array


def _quarter_turn(vectors: Array) -> Array:
    """Components x and y rotated clockwise by a right angle, and any third one dropped: dQ^T/da at a = 0."""
    result = np.zeros_like(vectors)
    result[..., 0, :] = vectors[..., 1, :]
    result[..., 1, :] = -vectors[..., 0, :]
    return result


class _CorotationalRegion(SmallStrainRegion):
    @abstractmethod
    def angle(self, points: MaterialPoints) -> Array:
        """a at each point, in radians."""

    def strain(self, points: MaterialPoints) -> Array:
        return self.continuum.small_strain(without_rotation(points.gradient, self.angle(points)))

    def _trial_at_fixed_angle(self, points: MaterialPoints, predicted: Array | None) -> CorotationalTrial:
        gradient = points.gradient
        angle = self.angle(points)
        local = without_rotation(gradient, angle)
        strain = self.continuum.small_strain(local)
        rows = self.continuum.strain_displacement.reshape(6, -1, 2)
        rows = np.broadcast_to(rows, (*angle.shape, 6, *gradient.shape[2:]))
        B = rotated_by(rows, angle[..., None]).reshape(*angle.shape, 6, -1)
        trial = self._trial(points, strain, B, predicted)

        strain_by_angle = self.continuum.small_strain(_quarter_turn(local))
        stress_by_angle = matrix_times(trial.moduli, strain_by_angle)
        stress = trial.stress if predicted is None else predicted
        piola = matrix_times(B.swapaxes(2, 3), stress).reshape(gradient.shape)
        stretch = strain[..., _IN_PLANE] + [1, 1, 0]
        return CorotationalTrial(
            **vars(trial),
            moment=inner(trial.stress, strain_by_angle),
            strain_by_angle=strain_by_angle,
            piola_by_angle=matrix_times(B.swapaxes(2, 3), stress_by_angle) - flattened(_quarter_turn(piola)),
            moment_by_angle=inner(stress_by_angle, strain_by_angle) - inner(stress[..., _IN_PLANE], stretch),
        )


class BondAxesRegion(_CorotationalRegion):
    """The adhesive. Its axes rotate with the bond line, so the terms in a couple it to the adherends' slope.

    The tangent here is that at a fixed angle, and ``Linearisation`` adds the rest.
    """

    def angle(self, points: MaterialPoints) -> Array:
        assert points.bond_angle is not None
        return points.bond_angle

    def respond(self, points: MaterialPoints, predicted: Array | None) -> Response:
        return self._response(self._trial_at_fixed_angle(points, predicted))


class PolarAxesRegion(_CorotationalRegion):
    """A metal that yields. Each point has its own polar angle a(H), and the tangent takes in s = da/dH:

    dP/dH + (dP/da) s^T + s (dP/da)^T + (dm/da) s s^T.

    An isotropic material has no moment about its polar axes, so the second derivative of a does no work.
    """

    def angle(self, points: MaterialPoints) -> Array:
        return polar_angle(points.gradient)

    def respond(self, points: MaterialPoints, predicted: Array | None) -> Response:
        trial = self._trial_at_fixed_angle(points, predicted)
        piola, tangent, _ = self._response(trial)
        gradient = points.gradient
        trace = 2 + gradient[..., 0, 0] + gradient[..., 1, 1]
        skew = gradient[..., 1, 0] - gradient[..., 0, 1]
        s = np.zeros_like(piola)
        s[..., :4] = np.stack([-skew, -trace, trace, -skew], axis=-1) / (trace**2 + skew**2)[..., None]
        half = (trial.piola_by_angle + trial.moment_by_angle[..., None] * s / 2)[..., :, None] * s[
            ..., None, :
        ]
        tangent += half + half.swapaxes(2, 3)
        trial.strain_displacement = (
            trial.strain_displacement + trial.strain_by_angle[..., :, None] * s[..., None, :]
        )
        return Response(piola, tangent, trial)
