"""The logarithmic derivatives of one solution's measures with one key, by central differences."""

from __future__ import annotations

import contextlib
import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...joints import Case, InputError, Model, NotCoveredError, Options, Solution
from ...joints.limits import without_ply_checks
from ...joints.results.measures import is_resolved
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


def difference(
    logarithms: Mapping[float, float], of_solves: float | None, *, spans_both_slopes: bool = False
) -> Derivative:
    """From ln(measure) at two or three rising steps. ``of_solves`` is the error in its rise from the first to the last.

    The truncation is that of higher logarithmic derivatives of about 1. Where the measure may have a kink within the
    step, the derivative is only known to lie between the two slopes, so its error ``spans_both_slopes``.
    """
    steps = list(logarithms)
    step = steps[1] - steps[0]
    slopes = np.diff(list(logarithms.values())) / np.diff(steps)
    below, above = slopes[[0, -1]].tolist()
    kink = abs(above - below)
    of_slope = (of_solves or 0) / (steps[-1] - steps[0])
    truncation = step ** (len(steps) - 1)
    error = None if of_solves is None else of_slope + truncation
    is_abrupt = kink > _ABRUPT + 2 * step + 4 * (error or 0)
    if spans_both_slopes:
        error = of_slope + max(truncation, kink / 2)
    return Derivative((below + above) / 2, error, (below, above) if is_abrupt else None)


def _logarithm(solution: Solution, place: Place) -> float:
    size = size_at(solution, *place)
    if size <= 0:
        raise InputError("", None, "the peak vanishes nearby")
    return math.log(size)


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
    # A sliver of adhesive between a zone and its neighbour may have a peak of its own, however thin it is.
    jumps = len(case.bond_line.jumps)
    found = {each: near for each, near in found.items() if len(near.bond_line.jumps) == jumps}
    if len(found) < 2:
        raise NotCoveredError(
            "the least change of it parts a zone from its neighbour, or from an end of the bond"
        )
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


class Differences:
    """Call it with a key, for the derivative of each resolved measure of one ``model``.

    ``reference`` says which end is meant where both share a peak; without one, the model's own solution does.
    """

    #: The keys that it takes beyond the dimensions and moduli.
    own_keys: Sequence[str] = ()

    def __init__(self, model: Model, case: Case, options: Options, reference: Solution | None = None) -> None:
        self._model = model
        self._options = options
        self.solution = model(without_ply_checks(case), options)
        self._reference = reference or self.solution
        self._names = _resolved_measures(self.solution)
        # Only the case itself is asked for again, with each key.
        self._perturbed_once = functools.cache(self._perturbed)

    def _perturbed(self, case: Case) -> tuple[Solution, Solution] | None:
        assert self._model.perturbed is not None
        return self._model.perturbed(self.solution, case, self._options)

    def _by_measure(
        self, solutions: Mapping[float, Solution], of_solves: Callable[[Place], float | None]
    ) -> dict[str, Derivative]:
        def at(place: Place) -> Derivative:
            logarithms = {step: _logarithm(each, place) for step, each in solutions.items()}
            return difference(logarithms, of_solves(place))

        found = {}
        for name in self._names:
            by_end = {end: at((name, end)) for end in resolved_ends(self.solution, name)}
            leading = at((name, leading_end(self.solution, name, self._reference)))
            found[json_name(name)] = replace(leading, one_sided=at((name, None)).one_sided, by_end=by_end)
        return found

    def _on_one_mesh(self, cases: Mapping[float, Case]) -> dict[str, Derivative] | None:
        """The error is the change of the derivative from two orders less."""
        fine = {}
        coarse = {}
        for step, case in cases.items():
            if pair := self._perturbed(case) if step else self._perturbed_once(case):
                fine[step], coarse[step] = pair
        # Zones that mirror or meet may cease to, which needs another mesh but changes the joint only a little.
        if not fine or (len(fine) < 2 and not self.solution.case.bond_line.is_uniform):
            return None
        if len(fine) < 2:
            raise NotCoveredError("the least change of it puts a new corner in the joint")

        def of_solves(place: Place) -> float:
            gaps = [_logarithm(fine[step], place) - _logarithm(coarse[step], place) for step in fine]
            # Iteration leaves about a ten-millionth in each peak.
            return abs(gaps[-1] - gaps[0]) + 2e-7

        return self._by_measure(fine, of_solves)

    def _on_own_meshes(self, cases: Mapping[float, Case]) -> dict[str, Derivative]:
        solutions = {
            step: self._model(case, self._options) if step else self.solution for step, case in cases.items()
        }

        def of_solves(place: Place) -> float | None:
            if self.solution.error_estimate is None:
                return None
            outer = solutions[min(solutions)], solutions[max(solutions)]
            return sum(each.measures[place[0]].error or 0 for each in outer) / size_at(self.solution, *place)

        return self._by_measure(solutions, of_solves)

    def __call__(self, key: str) -> dict[str, Derivative]:
        case = self.solution.case
        if not self._names:
            return {}
        step = _STEP_WITH_A_LAW if case.has_law else _STEP
        if self._model.perturbed and (found := self._on_one_mesh(_neighbours(case, key, step))):
            return found
        if self.solution.error_estimate is not None:
            step = _STEP_BETWEEN_MESHES
        return solved_apart(self._on_own_meshes, case, key, step)
