"""Every solution of a section's equations along x, with the stiffening S of a tension along it:

    M11 U'' + D V' - KG U = 0,      (MG + S) V'' - D^T U' - K22 V = 0

With U' = c exp(kx) and V = b exp(kx) they are one eigenproblem in k^2. Its three roots at or next to zero stand for
six slow solutions, which an eigensolver would blur; those are built from linear equations instead.
"""

from __future__ import annotations

import numpy as np

from ....joints.support.arrays import Array
from .section import StripSection


class Modes:
    """``decaying`` holds the state of each mode that dies away to the right as exp(-rate x); of a complex pair, one.

    ``slow`` holds the states e0, e1 of the bar: a shift, and a unit strain. Unless the section is held, the states
    v0 to v3 of the beam follow: a lift, a rotation, a unit curvature, and a unit rate of it. Under a tension the
    curvature varies as exp(kx) with k^2 = ``k_squared``.
    """

    def __init__(self, section: StripSection, tension: float = 0.0) -> None:
        self.section = section
        self.tension = tension
        n = section.size
        count = section.count
        zeros = np.zeros_like(section.D)
        self._A = np.block([[section.KG, zeros], [section.D.T, section.K22]])
        self._B = np.block([[section.M11, section.D], [zeros.T, section.MG + tension * section.unit_stress]])

        self.k_squared = 0.0
        self.bending = 0.0
        self.slow = np.zeros((2 * count, 2 if section.is_held else 6))
        self.slow[:n, 0] = section.ones
        self.slow[count : count + n, 1] = section.ones
        self.slow[n:count, 1] = self.thickening(-section.C.T @ section.ones)
        if not section.is_held:
            self._find_beam()
        squares, vectors = self._other_roots()
        self.rates = np.sqrt(squares)
        c = vectors[:n]
        b = vectors[n:]
        self.decaying = np.concatenate([-c / self.rates, b, c, -b * self.rates])

    def _other_roots(self) -> tuple[Array, Array]:
        """Each k^2 and its (c, b). The slow solutions are taken out first, or they would blur their neighbours."""
        section = self.section
        n = section.size
        count = section.count
        # The roots span many decades. A shift to their middle costs the slow and the fast ones equally few digits.
        sizes = [layer.thickness for layer in section.layers]
        shift = -1 / (min(sizes) * sum(sizes))
        operator = np.linalg.solve(self._A - shift * self._B, self._B)

        # They are read off at the thickest layer's faces, where the fast modes are all but zero.
        thickest = section.span(section.layers[sizes.index(max(sizes))])
        low = thickest.start
        high = thickest.stop - 1
        columns, pivots = ([1], [low]) if section.is_held else ([1, 2, 4], [low, n + low, high])
        known = np.concatenate([self.slow[count : count + n, columns], self.slow[n:count, columns]])
        among_them = np.zeros((len(columns),) * 2)
        if not section.is_held:
            among_them[1:, 2] = 1, self.k_squared
        on_known = np.linalg.inv(among_them - shift * np.eye(len(columns)))
        rest = np.delete(np.arange(count), pivots)
        operator = operator[:, rest]
        into_known = np.linalg.solve(known[pivots], operator[pivots])
        inverses, reduced = np.linalg.eig(operator[rest] - known[rest] @ into_known)

        reduced = reduced[:, inverses.imag <= 0]
        inverses = inverses[inverses.imag <= 0].astype(complex)
        gaps = inverses[:, None, None] * np.eye(len(columns)) - on_known
        vectors = known @ np.linalg.solve(gaps, (into_known @ reduced).T[..., None])[..., 0].T
        vectors[rest] += reduced
        return shift + 1 / inverses, vectors

    def _find_beam(self) -> None:
        """Under a tension, the k^2 that equals it over the bending stiffness at that k^2, by the secant rule.

        It takes two or three steps, far less time than importing SciPy's.
        """
        guess = 0.0
        before = None
        for _ in range(50):
            self._build_beam(guess)
            miss = self.k_squared - guess
            if abs(miss) <= 1e-7 * abs(guess):
                return
            slope = (miss - before[1]) / (guess - before[0]) if before else -1
            before = (guess, miss)
            guess = guess - miss / slope
        raise np.linalg.LinAlgError("no beam mode")

    def thickening(self, forces: Array) -> Array:
        """The V for which K22 V equals these balanced forces."""
        if self.section.is_held:
            return np.linalg.solve(self.section.K22, forces)
        return np.append(0, np.linalg.solve(self.section.K22[1:, 1:], forces[1:]))

    def _build_beam(self, k_squared: float) -> None:
        """The mode is c = k^2 (rotation + k^2 warp), b = 1 + k^2 bulge, with rotation = neutral - y.

        k^2 may be zero.
        """
        section = self.section
        n = self.section.size
        ones = section.ones
        y = section.y - ones * (section.y[0] + section.y[-1]) / 2
        system = self._A - k_squared * self._B
        system[:n, n:] = -section.D
        system[n:, :n] = k_squared * section.D.T
        # The first values of the warp and the bulge are zero. The neutral axis and the tension take their places.
        system[:, 0] = np.concatenate([-section.M11 @ ones, section.C.T @ ones])
        system[:n, n] = 0
        system[n:, n] = -section.unit_stress @ ones
        found = np.linalg.solve(system, np.concatenate([-section.M11 @ y, section.C.T @ y]))
        rotation = found[0] * ones - y
        found[[0, n]] = 0
        warp = found[:n]
        bulge = found[n:]
        self.bending = float(ones @ (section.D.T @ warp - self._B[n:, n:] @ bulge))
        self.k_squared = self.tension / self.bending
        U, V, dU, dV = range(4)
        v0, v1, v2, v3 = range(2, 6)
        slow = self.slow.reshape(4, n, 6)
        slow[V, :, v0] = ones
        slow[U, :, v1] = rotation
        slow[dV, :, v1] = ones
        slow[V, :, v2] = bulge
        slow[dU, :, v2] = rotation + self.k_squared * warp
        slow[U, :, v3] = warp
        slow[dV, :, v3] = bulge

    def beam_mode(self) -> tuple[float, Array]:
        """Under a tension: the rate and the state of the curvature that dies away to the right."""
        rate = self.k_squared**0.5
        return rate, self.slow[:, 2:] @ [1, -rate, rate**2, -(rate**3)]

    def thermal_state(self) -> Array:
        """A state under a thermal load: held along x, and free to thicken."""
        section = self.section
        state = np.zeros(len(self.slow))
        if section.swelling.any():
            state[section.size : section.count] = self.thickening(section.swelling)
        return state

    def pulled(self) -> Array:
        """The state v4, which with v0 to v3 solves the equations under a pull of ``bending`` on the top face."""
        section = self.section
        state = np.zeros((4, self.section.size))
        warp, _, _, bulge = self.slow[:, 5].reshape(4, -1)
        forces = section.MG @ bulge - section.D.T @ warp
        forces[-1] += self.bending
        state[1] = self.thickening(forces)
        state[2] = warp
        return state.ravel()
