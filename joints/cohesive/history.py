"""The load history of a cohesive layer: the states that have been committed, in their order."""

from __future__ import annotations

from ..results.fracture_path import PathPoint
from .adherends import Adherends
from .equilibrium import State


class LoadHistory:
    """It starts at ``rest``, under any thermal load. ``last`` is the latest state, and ``before`` the one before it."""

    def __init__(self, adherends: Adherends, rest: State) -> None:
        self._adherends = adherends
        self._layer = adherends.layer
        self.rest = rest
        self.last = rest
        self.points: list[PathPoint] = []
        #: (point, 2): the energy per area so far, in sliding and in opening.
        self.dissipated = self._layer.dissipated(rest.separations, self._layer.is_cracked, rest.damage)
        self._dissipated_at_rest = self.dissipated
        #: The two ends of the step in which a point first broke.
        self.cracking_step: tuple[State, State] | None = None
        self.commit(rest)

    def commit(self, trial: State) -> None:
        """Its damage is then there for good."""
        layer = self._layer
        self.before = self.last
        self.last = trial
        self.dissipated = self.dissipated + layer.dissipated(
            trial.separations + self.before.separations, self.before.damage, trial.damage
        )
        if layer.broken_length(trial.damage) and not layer.broken_length(self.before.damage):
            self.cracking_step = self.before, trial
        dissipated = float(layer.weights @ (self.dissipated - self._dissipated_at_rest).sum(axis=1))
        shear, peel = layer.tractions(trial.separations, trial.damage).T
        moved = float(self._adherends.load @ (trial.displacement - self.rest.displacement))
        self.points.append(PathPoint(trial.factor, moved, dissipated, trial.damage, shear, peel))

    @property
    def ligament(self) -> float:
        """The length of bond that has not broken."""
        return float(self._layer.weights[self.last.damage < 1].sum())

    def stored_energy(self) -> float:
        """In the last state, beyond that at rest."""
        loaded, at_rest = (
            self._adherends.strain_energy(each.displacement)
            + self._layer.stored_energy(each.separations, each.damage)
            for each in (self.last, self.rest)
        )
        return loaded - at_rest
