"""The logarithmic derivatives of one solution's measures with one key, by central differences."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...joints import Case, InputError, Model, NotCoveredError, Options, Solution
from ...joints.results.measures import is_resolved
from ...joints.support.arrays import Array
from .ends import leading_end, resolved_ends, size_at
from .scaling import scaled

# Steps of ln(key). A law's corners make its peaks uneven; and two separate meshes differ by their own errors.
_STEP = 1e-3
_STEP_WITH_A_LAW = 1e-2
_STEP_BETWEEN_MESHES = 5e-2
# The derivatives on either side differ by less than this, unless the peak changes its place.
_ABRUPT = 0.05
_JSON_NAMES = {"G": "energy_release_rate"}

#: A measure, and the end of the bond at which it is taken; None for the whole bond.
Place = tuple[str, str | None]


@dataclass(frozen=True)
class Derivative:
    """d ln(measure)/d ln(key), with a bound on its numerical ``error``; a closed form has none.

    ``by_end`` has the same of the peak in the "left" and in the "right" half of the bond. If the two ends share the
    peak, ``value`` is that of the end where the reference has its own. The peak of the whole bond may then rise at one
    rate and fall at another, and ``one_sided`` has its derivatives below and above the case's value.
    """

    value: float
    error: float | None = None
    one_sided: tuple[float, float] | None = None
    by_end: Mapping[str, Derivative] = field(default_factory=dict, kw_only=True, hash=False)
    #: Of a theory of identical adherends: it is half the effect of changing both.
    of_both_adherends: bool = field(default=False, kw_only=True)
    #: Of a failure load: the other mode that governs a step "below" or "above". That side is left out of ``value``.
    mode_changes: Mapping[str, str] = field(default_factory=dict, kw_only=True, hash=False)


def json_name(measure: str) -> str:
    return _JSON_NAMES.get(measure, measure.replace(" ", "_"))


def _logarithms(solution: Solution, places: Sequence[Place]) -> Array:
    sizes = [size_at(solution, *place) for place in places]
    if min(sizes) <= 0:
        raise InputError("", None, "the peak vanishes nearby")
    return np.log(sizes)


def _resolved_measures(solution: Solution) -> list[str]:
    """A measure that is zero, or lost in the solution's error, has no logarithm."""
    measures = solution.measures
    greatest = max(abs(each.value) for each in measures.values())
    present = [measures[name] for name in measures.ranked if name in measures]
    return [each.name for each in present if is_resolved(each) and abs(each.value) > 1e-6 * greatest]


def _neighbours(case: Case, key: str, step: float) -> dict[float, Case]:
    """By their ln(factor), rising. At the edge of what is valid there is only one beside the case itself."""
    found = {}
    for each in (-step, 0.0, step):
        with contextlib.suppress(InputError):
            found[each] = scaled(case, key, math.exp(each))
    if len(found) < 2:
        raise InputError(key, None, "it cannot change alone")
    return found


def _with_both_adherends(case: Case, key: str, step: float) -> dict[float, Case]:
    """For a theory of identical adherends. By symmetry, each of them makes half of the change that both make."""
    part = key.partition(".")[0]
    found = {}
    for each, halfway in _neighbours(case, key, step / 2).items():
        changed = halfway.adherends[part]
        found[2 * each] = replace(halfway, upper=changed, lower=changed)
    return found


def solved_apart(
    differentiate: Callable[[Mapping[float, Case]], dict[str, Derivative]], case: Case, key: str, step: float
) -> dict[str, Derivative]:
    """``differentiate`` the neighbours of the ``case``; those with both adherends changed, if it needs them equal."""
    try:
        return differentiate(_neighbours(case, key, step))
    except NotCoveredError:
        if case.upper != case.lower or not key.startswith(("upper.", "lower.")):
            raise
    halves = differentiate(_with_both_adherends(case, key, step))
    return {name: replace(each, of_both_adherends=True) for name, each in halves.items()}


def is_abrupt(below: float, above: float, steps: Sequence[float], error: float) -> bool:
    """Whether the slopes on the two sides differ by more than a smooth curve and their ``error`` allow."""
    return abs(above - below) > _ABRUPT + 2 * (steps[1] - steps[0]) + 4 * error


def _derivatives(
    steps: Sequence[float], logarithms: Array, errors: Sequence[float | None]
) -> list[Derivative]:
    """One for each column of ``logarithms`` (step, place)."""
    sides = np.diff(logarithms, axis=0) / np.diff(steps)[:, None]
    found = []
    for (below, above), error in zip(sides[[0, -1]].T.tolist(), errors, strict=True):
        one_sided = (below, above) if is_abrupt(below, above, steps, error or 0) else None
        found.append(Derivative((below + above) / 2, error, one_sided))
    return found


def truncation(steps: Sequence[float]) -> float:
    """Of a difference, if the higher logarithmic derivatives are about 1."""
    return float((steps[1] - steps[0]) ** (len(steps) - 1))


class Differences:
    """Call it with a key, for the derivative of each resolved measure of one ``model``.

    ``reference`` says which end is meant where both share a peak; without one, the model's own solution does.
    """

    #: The keys that it takes beyond the dimensions and moduli.
    own_keys: Sequence[str] = ()

    def __init__(self, model: Model, case: Case, options: Options, reference: Solution | None = None) -> None:
        self._model = model
        self._options = options
        self.solution = model(case, options)
        self._reference = reference or self.solution
        self._names = _resolved_measures(self.solution)
        self._places: list[Place] = [
            (name, end) for name in self._names for end in (None, *resolved_ends(self.solution, name))
        ]
        self._on_its_mesh: dict[Case, tuple[Solution, Solution] | None] = {}

    def _by_measure(
        self, steps: Sequence[float], solutions: Sequence[Solution], errors: Sequence[float | None]
    ) -> dict[str, Derivative]:
        logarithms = np.array([_logarithms(each, self._places) for each in solutions])
        by_place = dict(zip(self._places, _derivatives(steps, logarithms, errors), strict=True))
        found = {}
        for name in self._names:
            by_end = {end: each for (own, end), each in by_place.items() if own == name and end}
            leading = by_place[name, leading_end(self.solution, name, self._reference)]
            found[json_name(name)] = replace(leading, one_sided=by_place[name, None].one_sided, by_end=by_end)
        return found

    def _on_one_mesh(self, cases: Mapping[float, Case]) -> dict[str, Derivative] | None:
        """The error is the change of the derivative from two orders less."""
        assert self._model.reanalysis.perturbed is not None
        pairs = {}
        for step, case in cases.items():
            if step or case not in self._on_its_mesh:
                self._on_its_mesh[case] = self._model.reanalysis.perturbed(self.solution, case, self._options)
            # Only the case itself is asked for again.
            if pair := self._on_its_mesh.pop(case) if step else self._on_its_mesh[case]:
                pairs[step] = pair
        if not pairs:
            return None
        if len(pairs) < 2:
            raise NotCoveredError("the least change of it puts a new corner in the joint")
        steps = list(pairs)
        fine, coarse = zip(*pairs.values(), strict=True)
        rises = [
            _logarithms(each[-1], self._places) - _logarithms(each[0], self._places)
            for each in (fine, coarse)
        ]
        # Iteration leaves about a ten-millionth in each peak.
        errors = (np.abs(rises[0] - rises[1]) + 2e-7) / (steps[-1] - steps[0]) + truncation(steps)
        return self._by_measure(steps, fine, errors.tolist())

    def _on_own_meshes(self, cases: Mapping[float, Case]) -> dict[str, Derivative]:
        steps = list(cases)
        solutions = [
            self._model(case, self._options) if step else self.solution for step, case in cases.items()
        ]

        def error_of(name: str, end: str | None) -> float | None:
            if self.solution.error_estimate is None:
                return None
            size = size_at(self.solution, name, end)
            outer = (solutions[0], solutions[-1])
            of_solves = sum((each.measures[name].error or 0) / size for each in outer)
            return of_solves / (steps[-1] - steps[0]) + truncation(steps)

        return self._by_measure(steps, solutions, [error_of(*place) for place in self._places])

    def __call__(self, key: str) -> dict[str, Derivative]:
        case = self.solution.case
        if not self._names:
            return {}
        step = _STEP_WITH_A_LAW if case.has_law else _STEP
        if self._model.reanalysis.perturbed and (found := self._on_one_mesh(_neighbours(case, key, step))):
            return found
        if self.solution.error_estimate is not None:
            step = _STEP_BETWEEN_MESHES
        return solved_apart(self._on_own_meshes, case, key, step)
