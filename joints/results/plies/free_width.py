"""Each arm's plies by classical laminate theory, were the arm free to contract and shear across its width.

Plane strain holds it. That strengthens off-axis plies greatly, and hides a thermal stress where the adherends differ.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...case import Case
from ...materials.laminate import stress_to_ply_axes
from ...materials.parts import Adherend
from ...materials.strengths import DELAMINATION, STRENGTHS_OF
from ...support.arrays import Array
from .criteria import WITHIN_A_PLY, strengths_of

_IN_PLANE = np.ix_(WITHIN_A_PLY, WITHIN_A_PLY)
#: For each strength, the stress that it bears: (sigma_1, sigma_2, tau_12) times these. Shear may have either sign.
_BORNE_BY = {
    "Xt": [(1, 0, 0)],
    "Xc": [(-1, 0, 0)],
    "Yt": [(0, 1, 0)],
    "Yc": [(0, -1, 0)],
    "S12": [(0, 0, 1), (0, 0, -1)],
}


class FreeArm(NamedTuple):
    """A ``ply`` of the adherend ``part`` reaches its limit in ``mode`` at this ``multiple`` of the case's forces."""

    multiple: float
    mode: str
    part: str
    ply: int


class _Laminate:
    """The strains are e + z k at the depth z from its mid-plane, and  (N, M) = ABD (e, k)."""

    def __init__(self, part: Adherend) -> None:
        near, far = np.array([(ply.near, ply.far) for ply in part.plies]).T - part.thickness / 2
        self._stiffness = np.linalg.inv([np.linalg.inv(ply.stiffness)[_IN_PLANE] for ply in part.plies])
        self._integrals = np.array([(far**n - near**n) / n for n in (1, 2, 3)])
        A, B, D = np.tensordot(self._integrals, self._stiffness, 1)
        self._compliance = np.linalg.inv(np.block([[A, B], [B, D]]))
        self._middles = (near + far)[:, None] / 2
        self._to_ply_axes = np.array([stress_to_ply_axes(angle)[_IN_PLANE] for angle in part.angles])

    def stresses(self, resultants: Array, thermal_strain: Array) -> Array:
        """(ply, 3) at mid-thickness, in each ply's axes. ``resultants`` are N (3) and M (3)."""
        held = np.einsum("pij,pj->pi", self._stiffness, thermal_strain)
        stretch, curvature = (self._compliance @ (resultants + (self._integrals[:2] @ held).ravel())).reshape(
            2, 3
        )
        stress = np.einsum("pij,pj->pi", self._stiffness, stretch + self._middles * curvature) - held
        return np.einsum("pij,pj->pi", self._to_ply_axes, stress)


_laminate = functools.lru_cache(maxsize=8)(_Laminate)


@functools.lru_cache(maxsize=16)
def _over_strengths(part: Adherend, mode: str) -> Array:
    """(ply, 3, limit): from a ply's stresses to the fraction of each limit; zero for a ply that is not checked."""
    keys = STRENGTHS_OF[mode]
    strengths = np.array([strengths_of(ply.material, mode) for ply in part.plies])
    columns = [np.outer(1 / strengths[:, i], borne) for i, key in enumerate(keys) for borne in _BORNE_BY[key]]
    return np.nan_to_num(np.stack(columns, axis=-1))


def _arms(case: Case, moments: dict[str, float]) -> Iterator[FreeArm]:
    for arm, loads in case.loading.arms.items():
        part = case.adherends[arm.part]
        laminate = _laminate(part)
        free = np.zeros((len(part.plies), 3))
        at_rest = free
        if case.load.temperature_change:
            at_rest = laminate.stresses(np.zeros(6), case.thermal_strains.free[arm.part][:, WITHIN_A_PLY])
        # Its moment is greatest at the bond, and may be nothing further out.
        for moment in {0.0, moments.get(arm.name, loads.moment)}:
            resultants = np.array([loads.axial, 0, case.loading.shear_flows[arm.name], arm.up * moment, 0, 0])
            of_forces = laminate.stresses(resultants, free)
            for mode in (each for each in case.ply_checks.modes if each != DELAMINATION):
                used, rate = np.einsum("spi,pil->spl", [at_rest, of_forces], _over_strengths(part, mode))
                multiples = np.divide(1 - used, rate, out=np.full(rate.shape, np.inf), where=rate > 1e-12)
                by_ply = np.where(used < 1, multiples, 0.0).min(axis=1)
                yield FreeArm(float(by_ply.min()), mode, arm.part, int(by_ply.argmin()))


def weakest_free_arm(case: Case, moments: dict[str, float]) -> FreeArm | None:
    """``moments`` has those at the bond that rotation has changed, by the arm's name. The temperature is held."""
    return min(_arms(case, moments), key=lambda each: each.multiple, default=None)
