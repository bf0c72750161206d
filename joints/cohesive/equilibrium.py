"""One point of equilibrium, with the adherends condensed onto the bond.

The factors hold the layer as linear springs k. What the true tractions t fall short of theirs, q = k d - t(d), acts as
a load. So the separations d, at the multiple m of the case's load, are

    d = a + m b + C q,       C = B K^-1 B^T W,

where W has the lengths of bond. Only where the layer is damaged is q not zero, so Newton's method works on a small
dense system. Adherends that rotate or yield are linearised again until a, b and C no longer matter.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..support.arrays import Array
from ..support.errors import ConvergenceError
from .adherends import Adherends, Response
from .control import Control

_MOST_LINEARISATIONS = 12
_MOST_ITERATIONS = 25
# Contact spreads or retreats by a few points in each iteration.
_MOST_WITH_A_CRACK = 80
_SECANT_ITERATIONS = 20
# Columns of C are found for so many neighbouring points at once.
_BLOCK = 24
# Once so many points have parted, the springs are removed there, which keeps the dense system small.
_MOST_PARTED = 48


@dataclass(frozen=True, eq=False)
class State:
    """Under ``factor`` times the case's load: a trial, until a ``LoadHistory`` commits it.

    ``separations`` are (point, 2), and ``damage`` (point,). ``stress`` is the adherends', if they are nonlinear.
    """

    factor: float
    displacement: Array
    separations: Array
    damage: Array
    stress: Array | None = None


class _Condensed:
    """The dense system on the bond. The columns of C are found as damage reaches their points."""

    def __init__(self, adherends: Adherends, response: Response, damage: Array, precision: float) -> None:
        layer = adherends.layer
        self._layer = layer
        self._precision = precision
        self.is_parted = damage == 1
        self.springs = layer.secants(response.separations, np.where(self.is_parted, 1.0, 0.0))
        self.factors = response.factorised(self.springs * layer.weights[:, None])
        self.per_load = self.factors(adherends.load)
        self._has_column = np.zeros(self.springs.size, dtype=bool)
        # Transposed, so that a column that is never asked for takes no memory.
        self._columns = np.empty((self.springs.size,) * 2)

    def _columns_of(self, rows: Array) -> Array:
        if len(missing := rows[~self._has_column[rows]]):
            blocks = np.arange(len(self._has_column)) // (2 * _BLOCK)
            wanted = np.flatnonzero(np.isin(blocks, blocks[missing]))
            # Each column is a whole solve, so a few at a time keep the memory down.
            for new in np.array_split(wanted, 1 + len(wanted) // (4 * _BLOCK)):
                self._columns[new] = (self.factors.flexibility(new) * self._layer.weights[new // 2]).T
            self._has_column[wanted] = True
        return self._columns[rows].T

    def _shortfall(self, separations: Array, committed: Array) -> Array:
        secants = self._layer.secants(separations, self._layer.damage(separations, committed))
        return (self.springs - secants) * separations

    def solve(
        self,
        a: Array,
        b: Array,
        separations: Array,
        committed: Array,
        control: Control,
        secant_iterations: int,
    ) -> tuple[float, Array, Array] | None:
        """m, and d and q as (point, 2), from a and b as (2 x point,).

        The first iterations may hold the damage fixed within each, which is slow but sure.
        """
        layer = self._layer
        shortfall = self._shortfall(separations, committed)
        most = _MOST_WITH_A_CRACK if layer.is_cracked.any() else _MOST_ITERATIONS
        for iteration in range(most + secant_iterations):
            points = np.flatnonzero(shortfall.any(axis=1))
            rows: Array = (2 * points[:, None] + [0, 1]).ravel()
            secants, softening = layer.tangents(separations[points], committed[points], points)
            slopes = (self.springs[points] - secants)[:, :, None] * np.eye(2)
            if iteration >= secant_iterations:
                slopes -= softening
            C = self._columns_of(rows)
            # To first order, q = offset + slopes d.
            offset = shortfall[points] - np.einsum("pij,pj->pi", slopes, separations[points])
            own = C[rows]
            coupling = (slopes.swapaxes(1, 2) @ own.T.reshape(len(points), 2, len(rows))).reshape(own.shape).T
            sides = np.column_stack([a[rows] + own @ offset.ravel(), b[rows]])
            q = slopes @ np.linalg.solve(np.eye(len(rows)) - coupling, sides).reshape(-1, 2, 2)
            q[..., 0] += offset
            at_no_load, per_load = (np.column_stack([a, b]) + C @ q.reshape(-1, 2)).T.reshape(2, -1, 2)
            factor = control.factor(separations, at_no_load, per_load)
            separations = at_no_load + factor * per_load
            applied = np.zeros_like(separations)
            applied[points] = q @ [1, factor]
            shortfall = self._shortfall(separations, committed)
            misfit = np.abs(shortfall - applied) * layer.per_strength / layer.stiffness
            if not misfit.max() < np.inf:
                return None
            if misfit.max() < self._precision and control.is_met(separations):
                return factor, separations, applied
        return None


class Equilibrium:
    """``precision`` is that of the load."""

    def __init__(self, adherends: Adherends, precision: float) -> None:
        self._adherends = adherends
        self._layer = adherends.layer
        self._precision = precision
        self._condensed: _Condensed | None = None

    def linear_onset(self, state: State) -> float:
        """The multiple of the load at which damage would start, from rest and with no thermal load."""
        assert self._condensed is not None
        derivative = self._adherends.response(state.displacement, state.stress).derivative
        sizes = np.abs(self._layer.per_strength * (derivative @ self._condensed.per_load).reshape(-1, 2))
        return 1 / float(np.hypot(*sizes[state.damage < 1].T).max())

    def _is_stale(self, damage: Array) -> bool:
        if self._condensed is None or not self._adherends.is_linear:
            return True
        return int(np.count_nonzero((damage == 1) & ~self._condensed.is_parted)) > _MOST_PARTED

    def _iterate(
        self, guess: State, committed: Array, control: Control, secant_iterations: int
    ) -> State | None:
        adherends = self._adherends
        layer = self._layer
        weights = layer.weights[:, None]
        is_stale = self._is_stale(committed)
        before = np.inf
        for _ in range(_MOST_LINEARISATIONS):
            response = adherends.response(guess.displacement, guess.stress)
            if is_stale:
                self._condensed = _Condensed(adherends, response, committed, self._precision)
            condensed = self._condensed
            assert condensed is not None
            B = response.derivative
            held = response.forces + B.T @ (weights * condensed.springs * response.separations).ravel()
            unloading = condensed.factors(-held)
            a = response.separations.ravel() + B @ unloading
            b = B @ condensed.per_load
            found = condensed.solve(a, b, guess.separations, committed, control, secant_iterations)
            if found is None:
                return None
            factor, separations, shortfall = found
            step = condensed.factors(factor * adherends.load + B.T @ (weights * shortfall).ravel() - held)
            stress = None if adherends.is_linear else response.stress_after(step)
            moved = np.abs(layer.per_strength * (separations - response.separations))[committed < 1].max()
            change = max(
                moved / max(layer.onset_index(separations)[committed < 1].max(), 1) / 10,
                abs(factor - guess.factor) / (abs(factor) or 1),
            )
            guess = State(
                factor, guess.displacement + step, separations, layer.damage(separations, committed), stress
            )
            # What is left is no more than the last change times its rate of decrease.
            if adherends.is_linear or (
                before < np.inf and change * min(1, 3 * change / (before or 1)) <= self._precision
            ):
                return guess
            # The second attempt is the sure one, so it keeps no factors.
            is_stale = secant_iterations > 0 or change > min(before / 4, 0.05)
            before = change
        return None

    def __call__(self, guess: State, committed: Array, control: Control) -> State | None:
        """None if it is not found."""
        for secant_iterations in (0, _SECANT_ITERATIONS):
            try:
                with np.errstate(all="ignore"):
                    found = self._iterate(guess, committed, control, secant_iterations)
            except (np.linalg.LinAlgError, ConvergenceError):
                found = None
            if found and np.isfinite(found.displacement).all() and found.factor >= 0:
                return found
        return None
