"""The sandwich's two plates, as Timoshenko beam elements, for a cohesive layer to join.

Each plate has a displacement u, v and a rotation r. Its strains, and the layer's separations, are

    e = u' + v'^2/2        k = r'        g = v' + r
    s = p + a q            n = q - a p

where a is the plates' mean slope, p the slip of their faces plus t a, and q = v1 - v2. The products are kept only if
the joint rotates. Stiffnesses are those of ``sandwich``.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ....joints import Case, Profile, Resultants
from ....joints.cohesive.adherends import Adherends, Factors, Response
from ....joints.cohesive.layer import CohesiveLayer
from ....joints.cohesive.spacing import Spacing
from ....joints.geometry.supports import U, V
from ....joints.support.arrays import Array
from ....joints.support.errors import ConvergenceError
from ....joints.support.profile import between_samples
from ...beams.beam_elements import Beams, R
from ...beams.plates import plates_of


def _by_row(values: Array, matrix: Any) -> Any:
    """diag(values) times a CSR matrix."""
    data = matrix.data * np.repeat(values, np.diff(matrix.indptr))
    return sparse.csr_matrix((data, matrix.indices, matrix.indptr), matrix.shape)


class _Factors(Factors):
    def __init__(self, stiffness: Any, derivative: Any) -> None:
        try:
            # The degrees of freedom are numbered along the joint, so the matrix is banded.
            self._factors = splu(stiffness.tocsc(), "NATURAL", diag_pivot_thresh=0.0)
        except RuntimeError:
            raise ConvergenceError("the stiffness matrix is singular") from None
        self._derivative = derivative

    def __call__(self, forces: Array) -> Array:
        return self._factors.solve(forces)

    def flexibility(self, rows: Array) -> Array:
        return self._derivative @ self(self._derivative[rows].toarray().T)


class _Response(Response):
    def __init__(self, plates: SandwichPlates, displacement: Array, stress: Array | None) -> None:
        self._plates = plates
        self._strains = plates.strains
        self.derivative = plates.separations
        self.separations = (plates.separations @ displacement).reshape(-1, 2)
        strains = plates.strains @ displacement
        if not plates.is_linear:
            slopes = plates.slopes @ displacement
            strains += slopes**2 / 2
            self._strains = self._strains + _by_row(slopes, plates.slopes)
            self._rotate(plates.mean_slopes @ displacement)
        #: N, M and Q at each point of each plate.
        self.section = plates.moduli @ strains - plates.thermal
        self._stress = self.section if stress is None else stress
        self.forces = self._strains.T @ (plates.weights * self.section)

    def _rotate(self, angles: Array) -> None:
        """Into the axes of the bond. ``angles`` has each point's twice."""
        plates = self._plates
        turned = (self.separations[:, ::-1] * [1, -1]).ravel()
        self.separations = self.separations + (angles * turned).reshape(-1, 2)
        self.derivative = (
            self.derivative + _by_row(angles, plates.turned) + _by_row(turned, plates.mean_slopes)
        )

    def factorised(self, springs: Array) -> Factors:
        plates = self._plates
        B = self.derivative
        stiffness = self._strains.T @ _by_row(plates.weights, plates.moduli) @ self._strains
        stiffness += B.T @ _by_row(springs.ravel(), B)
        if not plates.is_linear:
            stiffness += plates.slopes.T @ _by_row(plates.weights * self._stress, plates.slopes)
        return _Factors(stiffness, B)

    def stress_after(self, step: Array) -> Array:
        return self.section + self._plates.moduli @ (self._strains @ step)


def _interleaved(*matrices: Any) -> Any:
    """Row i of each in turn, then row i + 1."""
    stacked = sparse.vstack(matrices, format="csr")
    return stacked[np.arange(stacked.shape[0]).reshape(len(matrices), -1).T.ravel()]


class SandwichPlates(Adherends):
    def __init__(self, case: Case, spacing: Spacing) -> None:
        beams = Beams(case, spacing.lines(case.layout), spacing.order)
        self.is_linear = not case.rotates
        self.load = beams.load
        self._join(case, beams)
        # One point fewer than the order would integrate keeps the elements from locking.
        points = {name: beams.points(name, spacing.order) for name in case.adherends}
        self._x = {name: each.x.ravel() for name, each in points.items()}
        self.weights = np.repeat(np.concatenate([each.weights.ravel() for each in points.values()]), 3)
        strains = []
        slopes = []
        moduli = []
        thermal = []
        for name, plate in plates_of(case).items():
            at = points[name]
            slope = at.slopes(name, V)
            strains.append(_interleaved(at.slopes(name, U), at.slopes(name, R), slope + at.values(name, R)))
            slopes.append(_interleaved(slope, 0 * slope, 0 * slope))
            # Half of a double joint's inner adherend is modelled.
            part = 1 / case.joint.bond_lines if name == "lower" else 1
            moduli.append(sparse.kron(sparse.identity(at.x.size), part * plate.section))
            thermal.append(np.tile([part * plate.thermal_force, part * plate.thermal_moment, 0], at.x.size))
        self.strains = sparse.vstack(strains, format="csr")
        self.slopes = sparse.vstack(slopes, format="csr")
        self.slopes.eliminate_zeros()
        self.moduli = sparse.block_diag(moduli, format="csr")
        self.thermal = np.concatenate(thermal)

    def _join(self, case: Case, beams: Beams) -> None:
        overlap = beams.points("adhesive", beams.order + 1)
        is_bonded = case.bond_line.is_bonded(overlap.x.mean(axis=1))
        at = overlap.in_cells(is_bonded)
        self._voids = overlap.in_cells(~is_bonded)
        thickness = case.adhesive.thickness
        self._thickness = thickness
        self.layer = CohesiveLayer.of(case, at.x, at.weights, thickness)
        slope = (at.slopes("upper", V) + at.slopes("lower", V)) / 2
        above = at.values("upper", U) - case.upper.thickness / 2 * at.values("upper", R)
        below = at.values("lower", U) + case.lower.thickness / 2 * at.values("lower", R)
        slip = above - below + thickness * slope
        opening = at.values("upper", V) - at.values("lower", V)
        self.separations = _interleaved(slip, opening)
        self.turned = _interleaved(opening, -slip)
        self.mean_slopes = _interleaved(slope, slope)

    def response(self, displacement: Array, stress: Array | None) -> _Response:
        return _Response(self, displacement, stress)

    def strain_energy(self, displacement: Array) -> float:
        section = self.response(displacement, None).section
        return float((self.weights * section) @ splu(self.moduli.tocsc()).solve(section)) / 2

    def void_gaps(self, displacement: Array) -> tuple[Array, Array]:
        at = self._voids
        opening = (at.values("upper", V) - at.values("lower", V)) @ displacement
        return at.x.ravel(), self._thickness + opening

    def section_forces(
        self, displacement: Array, case: Case
    ) -> tuple[Mapping[str, Resultants], dict[str, Any]]:
        both = self.response(displacement, None).section.reshape(-1, 3)
        resultants = {}
        for (name, x), own in zip(self._x.items(), np.split(both, [len(self._x["upper"])]), strict=True):
            N, M, Q = own.T * (case.joint.bond_lines if name == "lower" else 1)
            if case.layout.mirrored:
                x, Q = (np.append(-each[::-1], each) for each in (x, Q))
                N, M = (np.append(each[::-1], each) for each in (N, M))
            profiles = (Profile(partial(between_samples, x, each), case.half_overlap) for each in (N, Q, M))
            resultants[name] = Resultants(*profiles)
        return resultants, {}
