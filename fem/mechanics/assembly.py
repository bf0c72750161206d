"""The internal forces of a displaced joint, and their derivative: one step of Newton's method needs both.

Each region is given the stress that the last step predicted for it, and that stress sets its geometric stiffness.
This is Newton's method on the mixed form. The answer and the quadratic rate are the same, but a slender arm that
rotates is not thrown off by the false stretch of each linear step.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...joints.support.arrays import Array
from .frame import Frame, angles_of
from .regions.corotational import CorotationalTrial
from .regions.region import MaterialPoints, Trial, flattened, inner, matrix_times
from .state import State


class _BondRotation:
    """The terms that come from the adhesive's axes, which rotate with the adherends' slope.

    Each coefficient of that slope is a complex number d, linear in the displacement, whose argument is the angle a.
    So da = Im(dd/d), and a moment m on the angle is a force i m/conj(d) on the coefficient.
    """

    def __init__(self, frame: Frame, directions: Array, adhesive: CorotationalTrial) -> None:
        self._frame = frame
        self._directions = directions
        self._adhesive = adhesive
        self._moments = frame.gathered(adhesive.moment)

    def add_piola(self, piola: Array) -> None:
        self._frame.add_piola(piola, 1j * self._moments / self._directions.conj())

    def add_piola_change(self, piola: Array, gradient: Array) -> None:
        """To first order, for a step with this ``gradient``."""
        frame = self._frame
        adhesive = self._adhesive
        relative = frame.direction_changes(gradient) / self._directions
        angle = frame.at_points(relative.imag)
        piola[frame.cells] += (adhesive.piola_by_angle * angle[..., None]).reshape(-1, *gradient.shape[1:])
        moment = (
            inner(adhesive.piola_by_angle, flattened(gradient[frame.cells]))
            + adhesive.moment_by_angle * angle
        )
        moments = frame.gathered(moment) - self._moments * relative.conj()
        frame.add_piola(piola, 1j * moments / self._directions.conj())

    def strain_change(self, gradient: Array) -> Array:
        angle = self._frame.at_points((self._frame.direction_changes(gradient) / self._directions).imag)
        return self._adhesive.strain_by_angle * angle[..., None]


class Linearisation:
    """At one state.

    ``piola`` is the first Piola-Kirchhoff stress (cell, point, component, 2), and ``forces`` its integral against the
    gradient of each function. ``tangent`` is the part of its derivative that each point has on its own, and ``times``
    applies all of it. ``trials`` pairs the cells of each region with its trial state, the adhesive's first.
    """

    def __init__(self, state: State, predicted: Array | None = None) -> None:
        self._space = state.space
        gradient = state.gradient
        blocks = state.space.mesh.blocks
        frame = state.rotating_frame
        directions = 1 + frame.direction_changes(gradient) if frame else np.ones(0)

        self.trials: list[tuple[Array, Trial]] = []
        piola = np.zeros_like(flattened(gradient))
        self.tangent = np.zeros((*piola.shape, piola.shape[-1]))
        for region in state.problem.regions:
            cells = np.flatnonzero(region.holds[blocks])
            if not len(cells):
                continue
            points = MaterialPoints(gradient[cells], blocks[cells])
            if region is state.problem.adhesive:
                points = points._replace(
                    bond_angle=frame.at_points(angles_of(directions)) if frame else None,
                    bond_strain=state.mean_strain(state.frame.x) if state.frame else None,
                    x=state.space.x[cells],
                )
            piola[cells], self.tangent[cells], trial = region.respond(
                points, None if predicted is None else predicted[cells]
            )
            self.trials.append((cells, trial))
        self.piola = piola.reshape(gradient.shape)

        self._rotation = None
        if frame:
            adhesive = self.trials[0][1]
            assert isinstance(adhesive, CorotationalTrial)
            self._rotation = _BondRotation(frame, directions, adhesive)
            self._rotation.add_piola(self.piola)
        self.forces = self._space.forces(self.piola)

    @property
    def stress(self) -> Array:
        """Voigt stresses (cell, point, 6)."""
        stress = np.zeros((*self.piola.shape[:2], 6))
        for cells, trial in self.trials:
            stress[cells] = trial.stress
        return stress

    def times(self, step: Array) -> Array:
        """The tangent stiffness times a displacement; both are (cell, function, component)."""
        gradient = self._space.gradient(step)
        piola = matrix_times(self.tangent, flattened(gradient)).reshape(gradient.shape)
        if self._rotation:
            self._rotation.add_piola_change(piola, gradient)
        return self._space.forces(piola)

    def strain_changes(self, step: Array) -> list[Array]:
        """What a step adds to each region's strain, to first order."""
        gradient = self._space.gradient(step)
        changes = [trial.strain_change(flattened(gradient[cells])) for cells, trial in self.trials]
        if self._rotation:
            changes[0] += self._rotation.strain_change(gradient)
        return changes

    def predicted_stress(self, strain_changes: Sequence[Array], fraction: float) -> Array:
        """The stress after this fraction of a step, to first order."""
        stress = self.stress
        for (cells, trial), change in zip(self.trials, strain_changes, strict=True):
            stress[cells] += fraction * trial.stress_change(change)
        return stress

    def excess_work(self, strain_changes: Sequence[Array], fraction: float) -> float:
        """How much harder than their tangents predict the laws resist a step, at this fraction of it."""
        return sum(
            trial.excess_work(change, fraction, self._space.weights[cells])
            for (cells, trial), change in zip(self.trials, strain_changes, strict=True)
        )
