"""A cohesive layer's failure load, on ever finer meshes with ever shorter steps."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain

import numpy as np

from ..case import Case, uncracked_layout, under
from ..geometry.specimens import Specimen
from ..materials.strengths import DELAMINATION
from ..results.failure import COHESIVE_FAILURE, Failure
from ..results.fracture_path import FracturePath
from ..results.load_path import stops_explained
from ..results.measures import Measures, PeakStresses
from ..results.modelling_errors import cohesive_errors
from ..results.options import FRACTURE_TOL, Options, aiming_at, settled
from ..results.plies.measures import PlyMeasures
from ..results.solution import Solution
from ..results.utilisation import utilisations_of
from ..support.arrays import Array
from ..support.errors import ConvergenceError
from ..support.refinement import ShortOfTolerance, refine, with_changes
from ..support.threads import one_thread
from .adherends import Adherends
from .equilibrium import State
from .layer import require_softening
from .mode_mix import CHANGING_MIX, mix_warnings
from .path import CohesivePath, PathSettings
from .plies import earlier_index_warnings, ply_utilisations, utilisation_change, with_ply_estimate
from .properties import require_fracture
from .spacing import Spacing, process_zone_length, starting_places
from .zones import early_crack_warnings, traction_profile, zone_warnings

Builder = Callable[[Case, Spacing], Adherends]

# The coarsest mesh has so many cells, of four points each, in a process zone; and at least so many along the bond.
_CELLS_IN_A_ZONE = 2.5
_CELLS_IN_A_BOND = 8
# Its short cells reach so many zones from where damage may start; a specimen's, for the whole of its curve.
_REACH = 8
_REACH_IN_A_SPECIMEN = 40
_LEVELS = 4
_FINER = 1.4
# The coarsest path goes on until the load has fallen so far. Finer ones need only confirm its peak.
_FALL = 0.7
_FALL_IF_FINER = 0.98
# A crack may stop at a tougher zone or beyond a void, and the load then rises again after a deep fall.
_FALL_WITH_ZONES = 0.05


@dataclass(frozen=True, eq=False, repr=False)
class CohesiveSolution(Solution):
    """Its stresses are the layer's tractions, which are finite even at a crack's tip."""

    _softens = True

    @cached_property
    def measures(self) -> Measures:
        """Its peak tractions."""
        return PeakStresses(self.case, self.stresses, None, None)

    @property
    def not_in_estimate(self) -> tuple[str, ...]:
        """A line for each modelling error that applies to this case."""
        return (*cohesive_errors(self.case, self.model), CHANGING_MIX)


def paths(build: Builder, case: Case, precision: float, buckling: float) -> Iterator[CohesivePath]:
    """Each has one order more than the last, with shorter cells and shorter steps."""
    bonded = sum(each.right - each.left for each in uncracked_layout(case).segments)
    size = min(process_zone_length(case) / _CELLS_IN_A_ZONE, bonded / _CELLS_IN_A_BOND)
    zones, fall = (_REACH_IN_A_SPECIMEN, 0.0) if isinstance(case.joint, Specimen) else (_REACH, _FALL)
    if not case.bond_line.is_uniform:
        fall = _FALL_WITH_ZONES
    starts = starting_places(case)
    spacing = Spacing(3, size, starts, zones * _CELLS_IN_A_ZONE * size)
    settings = PathSettings(
        precision=precision, fall=fall, can_part=case.joint.passes_load, buckling=buckling
    )
    if case.ply_checks.modes:
        settings = replace(settings, of_adherends=partial(_utilisations, case))
    for level in range(_LEVELS):
        settings = replace(settings, level=level, longest_cell=spacing.longest_damaged)
        while (path := CohesivePath(build(case, spacing), settings)).has_outrun_its_mesh:
            spacing = replace(spacing, reach=3 * spacing.reach)
        yield path
        layer = path.adherends.layer
        places = np.append(layer.x[(path.peak.damage > 0) & ~layer.is_cracked], starts)
        spacing = Spacing(spacing.order + 1, spacing.size / _FINER, places, _CELLS_IN_A_ZONE * size)
        settings = replace(
            settings,
            step=settings.step / _FINER,
            fall=_FALL_IF_FINER,
            to_the_peak=path.dissipated_at_the_peak,
        )


def _change(fine: CohesivePath, coarse: CohesivePath) -> float:
    """Of the peak load, with what the steps leave in each of the two, and any sawtooth."""
    change = abs(fine.peak.factor / coarse.peak.factor - 1)
    precision = fine.settings.precision
    return change + max(fine.step_error, precision) + max(coarse.step_error, precision) + fine.sawtooth


def _whole(case: Case, values: Array, sign: int = 1) -> Array:
    """With the half of the bond that a plane of symmetry mirrors."""
    return np.concatenate([sign * values[::-1], values]) if case.layout.mirrored else values


def _solution(name: str, case: Case, adherends: Adherends, state: State) -> Solution:
    layer = adherends.layer
    loaded = under(case, case.load.scaled(state.factor))
    x = _whole(case, layer.x, -1)
    shear, peel = layer.tractions(state.separations, state.damage).T
    tractions = {"shear": _whole(case, shear, -1), "peel": _whole(case, peel)}
    resultants, details = adherends.section_forces(state.displacement, loaded)
    stresses = {key: traction_profile(case, x, values) for key, values in tractions.items()}
    sections = adherends.section_stress(state.displacement, loaded)
    field = adherends.plies(state.displacement) if case.ply_checks.are_measured else None
    plies = PlyMeasures(loaded, field) if field else None
    return CohesiveSolution(
        name, loaded, stresses, details=details, resultants=resultants, section_stress=sections, _plies=plies
    )


def _utilisations(case: Case, adherends: Adherends, state: State) -> dict[str, float]:
    is_loaded = state.factor or case.load.temperature_change
    return utilisations_of(_solution("", case, adherends, state)) if is_loaded else {}


class _Level:
    """A path, with the joint at its peak."""

    def __init__(self, name: str, case: Case, path: CohesivePath) -> None:
        self.path = path
        self.solution = _solution(name, case, path.adherends, path.peak)


def _estimated(fine: _Level, coarse: _Level) -> float:
    fine.solution = with_ply_estimate(fine.solution, coarse.solution)
    return max(_change(fine.path, coarse.path), utilisation_change(fine.solution, coarse.solution))


def _cracking(path: CohesivePath, first: float | None) -> list[tuple[float, float]]:
    """Multiples of the load with the lengths that have broken: at rest, at the ``first`` crack, and on to the peak."""
    layer = path.adherends.layer
    at_the_peak = layer.broken_length(path.peak.damage)
    at_rest = layer.broken_length(path.history.rest.damage)
    history = [(0.0, at_rest), (first or 0.0, at_rest)]
    for point in path.history.points:
        length = layer.broken_length(point.damage)
        if 0 < length <= at_the_peak and point.load < path.peak.factor:
            history.append((point.load, length))
    return [*history, (path.peak.factor, at_the_peak)]


def _curve(case: Case, coarsest: CohesivePath, finest: CohesivePath) -> FracturePath:
    """In the case's units. Only the coarsest path goes far past the peak."""
    size = case.load.magnitude
    # The part that is modelled has its images in each plane of symmetry.
    copies = 2 ** len(case.layout.mirrors)
    points = [
        replace(
            each,
            load=each.load * size,
            displacement=copies * each.displacement / size,
            dissipated=copies * each.dissipated,
            damage=_whole(case, each.damage),
            shear=_whole(case, each.shear, -1),
            peel=_whole(case, each.peel),
        )
        for each in coarsest.history.points
    ]
    first = finest.first_crack()
    halves = 2 if case.layout.mirrored else 1
    return FracturePath(
        _whole(case, coarsest.adherends.layer.x, -1),
        points,
        copies * coarsest.history.stored_energy(),
        first_crack_load=None if first is None else first * size,
        cracking=tuple((factor * size, halves * length) for factor, length in _cracking(finest, first)),
    )


def _failure(case: Case, level: _Level, curve: FracturePath, estimate: float, options: Options) -> Failure:
    path = level.path
    layer = path.adherends.layer
    is_softening = (path.peak.damage > 0) & (path.peak.damage < 1)
    ratio = path.work_over_toughness()
    details = {
        "softened_fraction": float(layer.weights[is_softening].sum() / layer.bonded_length),
        "work_over_toughness": ratio,
        "utilisation_at_rest": layer.failure_index(path.history.rest.separations),
    }
    warnings = settled(estimate, options, "the load")
    if path.mode == COHESIVE_FAILURE:
        warnings += mix_warnings(ratio, path.peak.factor * case.load.magnitude)
        parted = 1.0
    else:
        parted = min(layer.failure_index(path.peak.separations), 1.0)
    if index := ply_utilisations(level.solution).get(DELAMINATION):
        greatest = max(path.greatest_on_the_way(DELAMINATION), index)
        details["greatest_delamination_index"] = greatest
        warnings += earlier_index_warnings(greatest, index)
    warnings += tuple(zone_warnings(case, *path.adherends.void_gaps(path.peak.displacement)))
    warnings += tuple(
        early_crack_warnings(case, curve.first_crack_load, path.peak.factor * case.load.magnitude)
    )
    solution = replace(level.solution, warnings=warnings)
    return Failure(path.mode, solution, None, estimate, details, path=curve, bond_utilisation=parted)


def cohesive_failure(
    name: str, build: Builder, case: Case, options: Options, buckling: float = math.inf
) -> Failure:
    """By the model ``name``. The joint buckles at the multiple ``buckling`` of its load."""
    require_fracture(case)
    require_softening(case)
    options = aiming_at(FRACTURE_TOL, options)
    try:
        with one_thread(), stops_explained(case, "its toughness"):
            levels = (_Level(name, case, each) for each in paths(build, case, options.tol / 8, buckling))
            coarsest = next(levels)
            level, estimate = refine(
                with_changes(chain([coarsest], levels), _estimated),
                options.tol,
                is_enough=lambda level, estimate: (
                    level.path.settings.level > 1 and estimate <= options.worst_allowed
                ),
                best_is_finest=True,
            )
            curve = _curve(case, coarsest.path, level.path)
    except ShortOfTolerance as short:
        raise ConvergenceError(
            f"the cohesive layer's failure load cannot be had to tol = {options.tol:g}; its last change was "
            f"{short.estimate:.2g}, so {short.advice}"
        ) from None
    return _failure(case, level, curve, estimate, options)
