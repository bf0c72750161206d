"""A linear joint under any load, as a sum of its solutions under one load of each kind."""

from __future__ import annotations

import contextlib
import functools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from ...joints import BondlineError, Case, Model, Options, Profile, Resultants, Solution
from ...joints.case import determinate, under
from ...joints.geometry.bond_line import Piece
from ...joints.loading.loads import load_of
from ...joints.results.plies.field import PlyField
from ...joints.results.plies.measures import PlyMeasures
from ...joints.results.ply_stresses import ContinuumSection, at_stations
from ...joints.results.voids import Closure
from ...joints.support.arrays import Array
from ...joints.support.memory import release_freed_memory
from ...joints.support.profile import TabulatedProfile
from ...joints.support.refinement import PEAK_FLOOR
from .summed_plies import UnitPlies

# Between stations this close, a straight line is within this fraction of the peak.
_PER_DECADE = 300
_TABLE_ERROR = 2e-5
# If a model gives only each load's own estimate, stresses that partly cancel keep their errors. So each load is solved
# this much more finely than the sum must be; the second is for when a row needs it.
_MARGINS = (0.7, 0.1)
# Sections are summed in parts of about so many plies in all, each of which takes a tenth of a megabyte.
_PLIES_AT_ONCE = 250
_ACROSS = "shear_across"


def can_superpose(case: Case, model: Model) -> bool:
    """A crack's energy is not a sum."""
    return model.for_loads is not None and not (case.rotates or case.has_law or case.crack)


def _independent_loads(case: Case) -> dict[str, float]:
    """The end that takes a residual is in effect a reaction, and follows from the rest."""
    residual = case.loading.residual
    return {key: value for key, value in case.load.given.items() if not (residual and residual.end in key)}


def _remembered(profiles: Sequence[Profile], plies: int) -> Callable[[bytes], Array]:
    """Every row asks for an adherend's forces at the same few sections."""

    @functools.lru_cache(maxsize=256)
    def at(sections: bytes) -> Array:
        x = np.frombuffer(sections)
        parts = np.array_split(x, min(len(x), 1 + len(x) * plies // _PLIES_AT_ONCE))
        return np.hstack([[each(part) for each in profiles] for part in parts])

    return at


def _resultant(weights: Array, of_each_load: Callable[[bytes], Array], x: Array) -> Array:
    return weights @ of_each_load(x.tobytes())


def _weighted_sum(weights: Array, functions: Sequence[Callable[..., Array]], *where: object) -> Array:
    return np.tensordot(weights, [function(*where) for function in functions], 1)


@dataclass(frozen=True, eq=False, repr=False)
class _SummedSolution(Solution):
    """Its voids close as its model has them, and not as plate theory would from its resultants."""

    _summed_closure: Closure = field(kw_only=True)

    def _closure(self, void: Piece, x: Array) -> Array:
        return self._summed_closure(void, x)


class _Sum(NamedTuple):
    stresses: dict[str, Array]
    estimate: float
    plies: PlyMeasures | None = None


class _Coarser(NamedTuple):
    """What is kept of a level, to judge the next by."""

    table: Array
    plies: list[PlyField] | None


class _UnitLoads:
    """One solution for each load, with its stresses at the stations ``x`` as (load, stress, station).

    The error of a sum is the sum's own change from the ``coarser`` level, if there is one, and each load's estimate.
    """

    def __init__(self, solutions: Sequence[Solution], x: Array, coarser: _Coarser | None = None) -> None:
        first = solutions[0]
        self._solutions = solutions
        self._names = list(first.stresses)
        self._x = x
        self._closures: dict[bytes, Array] = {}
        self.table = np.array([[each.stresses[name](x) for name in self._names] for each in solutions])
        self._changes = None if coarser is None else self.table - coarser.table
        has_plies = all(each._ply_measures_if_any for each in solutions)
        self.plies = UnitPlies(solutions, coarser and coarser.plies) if has_plies else None
        estimates = np.array([[each.error_estimate or 0.0] for each in solutions])
        self._errors = estimates * np.abs(self.table).max(axis=2)
        self._resultants = {
            name: {
                force: _remembered(
                    [getattr(each.resultants[name], force) for each in solutions],
                    len(first.case.adherends[name].plies),
                )
                for force, profile in vars(resultants).items()
                if profile
            }
            for name, resultants in first.resultants.items()
        }

    def _places(self, case: Case) -> dict[str, int]:
        """Of the stresses that this case has, by the names that it gives them."""
        places = {name: place for place, name in enumerate(self._names)}
        if _ACROSS in places and not case.has_two_shears:
            across = places.pop(_ACROSS)
            return {"shear": across} if case.has_in_plane_shear_alone else places
        return places

    def summed(self, case: Case, weights: Array) -> _Sum:
        places = self._places(case)
        shape = self.table.shape[1:]
        values = (weights @ self.table.reshape(len(weights), -1)).reshape(shape)
        errors = np.abs(weights) @ self._errors
        if self._changes is not None:
            errors += _sizes((weights @ self._changes.reshape(len(weights), -1)).reshape(shape))
        peaks = np.maximum(_sizes(values), case.least_peak)
        own = list(places.values())
        peaks = np.maximum(peaks, PEAK_FLOOR * peaks[own].max())
        if not peaks.all():
            return _Sum({}, math.inf)
        estimate = float((errors / peaks)[own].max())
        if _ACROSS in places:
            # The resultant's peak is no less than either shear's.
            shears = [places["shear"], places[_ACROSS]]
            estimate = max(estimate, float(math.hypot(*errors[shears]) / peaks[shears].max()))
        return _Sum({name: values[place] for name, place in places.items()}, estimate + _TABLE_ERROR)

    def within(self, tol: float, case: Case, weights: Array) -> _Sum | None:
        """The sum, if both the adhesive's stresses and the plies' meet the tolerance."""
        found = self.summed(case, weights)
        if self.plies and case.ply_checks.are_measured and found.estimate <= tol:
            plies = self.plies.summed(case, weights)
            found = _Sum(found.stresses, max(found.estimate, plies.error_estimate or 0.0), plies)
        return found if found.estimate <= tol else None

    def _closure(self, weights: Array, void: Piece, x: Array) -> Array:
        """Every row asks at the same x."""
        key = x.tobytes()
        if key not in self._closures:
            self._closures[key] = np.array([each._closure(void, x) for each in self._solutions])
        return weights @ self._closures[key]

    def solution(self, case: Case, weights: Array, found: _Sum) -> Solution:
        half = case.half_overlap
        first = self._solutions[0]
        sections = [
            partial(at_stations, each.section_stress) for each in self._solutions if each.section_stress
        ]
        section = ContinuumSection(case, partial(_weighted_sum, weights, sections))
        has_flow = case.loading.has_in_plane_shear
        resultants = {
            name: Resultants(
                **{
                    force: Profile(partial(_resultant, weights, of_each_load), half)
                    for force, of_each_load in forces.items()
                    if has_flow or force != "in_plane_shear"
                }
            )
            for name, forces in self._resultants.items()
        }
        return _SummedSolution(
            first.model,
            case,
            {
                name: TabulatedProfile(self._x, each, half, found.estimate)
                for name, each in found.stresses.items()
            },
            found.estimate,
            details=first.details,
            section_stress=section if len(sections) == len(weights) else None,
            resultants=resultants,
            _plies=found.plies,
            _summed_closure=partial(self._closure, weights),
        )


def _sizes(values: Array) -> Array:
    return np.maximum(values.max(axis=1), -values.min(axis=1))


def _ever_finer(model: Model, cases: Sequence[Case], options: Options) -> Iterator[_UnitLoads]:
    """They end at the model's limits, or if some kind of load cannot be solved alone."""
    assert model.for_loads is not None
    # Between the stations on its two sides, a junction itself would have the mean of a jump.
    x = np.union1d(cases[0].stations(_PER_DECADE), cases[0].bond_line.junctions)
    coarser = None
    with contextlib.suppress(BondlineError):
        for solutions in model.levels_for_loads(cases, options) if model.levels_for_loads else ():
            level = _UnitLoads(solutions, x, coarser)
            release_freed_memory()
            if coarser is not None:
                yield level
            coarser = _Coarser(level.table, level.plies.fields if level.plies else None)
        for margin in _MARGINS if coarser is None else ():
            solutions = model.for_loads(cases, replace(options, tol=margin * options.tol))
            if cases[0].ply_checks.are_measured and any(each._why_no_plies for each in solutions):
                # A row's own load may yet be within the model's limits.
                return
            yield _UnitLoads(solutions, x)


class _Superposition:
    def __init__(self, model: Model, cases: Sequence[Case], options: Options) -> None:
        self._model = model
        self._zones = cases[0].adhesive.zones
        self._keys = dict.fromkeys(key for case in cases for key in _independent_loads(case))
        joint = determinate(cases[0])
        units = [under(joint, load_of({key: 1.0}, like=joint.load)) for key in self._keys]
        self._levels = _ever_finer(model, units, options)
        self._level = next(self._levels, None)
        # At once, so that like rows have like answers wherever they stand.
        for case in cases:
            self._within(options.tol, case, self._weights(case))

    def _weights(self, case: Case) -> Array:
        given = case.load.given
        return np.array([given.get(key, 0.0) for key in self._keys])

    def _within(self, tol: float, case: Case, weights: Array) -> _Sum | None:
        while self._level:
            if found := self._level.within(tol, case, weights):
                return found
            if (finer := next(self._levels, None)) is None:
                break
            self._level = finer
        return None

    def __call__(self, case: Case, options: Options) -> Solution:
        weights = self._weights(case)
        is_a_sum = _independent_loads(case).keys() <= self._keys.keys()
        # A solution with zones asks its model for the uniform bond too.
        is_a_sum &= case.adhesive.zones == self._zones
        if is_a_sum and self._level and (found := self._within(options.tol, case, weights)):
            return self._level.solution(case, weights, found)
        return self._model.function(case, options)


def superposed(model: Model, cases: Iterable[Case], options: Options) -> Model:
    """The ``model`` for these ``cases`` of one linear joint, which differ only in their loads.

    All the loads are refined together until every sum meets the tolerance. One that never does is solved on its own.
    """
    if options.tol < 2 * _TABLE_ERROR:
        return model
    return replace(model, function=_Superposition(model, list(cases), options))
