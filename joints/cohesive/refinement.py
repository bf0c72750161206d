"""A cohesive layer's failure load, on ever finer meshes with ever shorter steps."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..case import Case
from ..results.failure import COHESIVE_FAILURE, Failure, failed_by_temperature, gave_up
from ..results.fracture_path import FracturePath
from ..results.load_path import FailedByTemperature, GaveUp
from ..results.measures import Measures, PeakStresses
from ..results.modelling_errors import cohesive_errors
from ..results.options import FRACTURE_TOL, Options, aiming_at, settled
from ..results.solution import Solution
from ..support.arrays import Array
from ..support.errors import ConvergenceError
from ..support.profile import SampledProfile
from ..support.threads import one_thread
from .adherends import Adherends
from .layer import require_softening
from .mode_mix import CHANGING_MIX, mix_warnings
from .path import Course, Path
from .spacing import Spacing, process_zone_length, starting_places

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


def paths(build: Builder, case: Case, precision: float, buckling: float) -> Iterator[Path]:
    """Each has one order more than the last, with shorter cells and shorter steps."""
    bonded = sum(each.right - each.left for each in case._uncracked_layout.segments)
    size = min(process_zone_length(case) / _CELLS_IN_A_ZONE, bonded / _CELLS_IN_A_BOND)
    zones = _REACH_IN_A_SPECIMEN if case.joint._is_specimen else _REACH
    starts = starting_places(case)
    spacing = Spacing(3, size, starts, zones * _CELLS_IN_A_ZONE * size)
    course = Course(
        1.0, precision, 0.0 if case.joint._is_specimen else _FALL, 0.0, case.joint.passes_load, buckling
    )
    for _ in range(_LEVELS):
        while True:
            path = Path(build(case, spacing), replace(course, longest_cell=spacing.longest_damaged))
            if not path.has_outrun_its_mesh:
                break
            spacing = replace(spacing, reach=3 * spacing.reach)
        yield path
        layer = path.adherends.layer
        damaged = layer.x[(path.peak.damage > 0) & ~layer.is_cracked]
        places = np.append(damaged, starts) if len(damaged) else starts
        spacing = Spacing(spacing.order + 1, spacing.size / _FINER, places, _CELLS_IN_A_ZONE * size)
        course = replace(
            course, step=course.step / _FINER, fall=_FALL_IF_FINER, to_the_peak=path.dissipated_at_the_peak
        )


def _whole(case: Case, values: Array, sign: int = 1) -> Array:
    """With the half of the bond that a plane of symmetry mirrors."""
    return np.concatenate([sign * values[::-1], values]) if case.layout.mirrored else values


def _solution(name: str, case: Case, path: Path) -> Solution:
    peak = path.peak
    layer = path.adherends.layer
    loaded = case._under(case.load.scaled(peak.factor))
    x = _whole(case, layer.x, -1)
    shear, peel = (layer.secants(peak.separations, peak.damage) * peak.separations).T
    tractions = {"shear": _whole(case, shear, -1), "peel": _whole(case, peel)}
    resultants, details = path.adherends.section_forces(peak.displacement, loaded)
    stresses = {key: SampledProfile(x, values, case.half_overlap) for key, values in tractions.items()}
    return CohesiveSolution(name, loaded, stresses, details=details, resultants=resultants)


def _with_cracking(curve: FracturePath, case: Case, path: Path) -> FracturePath:
    """The ``curve``, with the first crack and the broken lengths of a finer ``path``."""
    layer = path.adherends.layer
    first = path.first_crack()
    at_the_peak = layer.broken_length(path.peak.damage)
    at_rest = layer.broken_length(path.rest.damage)
    history = [(0.0, at_rest), (first or 0.0, at_rest)]
    for point in path.points:
        length = layer.broken_length(point.damage)
        if 0 < length <= at_the_peak and point.load < path.peak.factor:
            history.append((point.load, length))
    history.append((path.peak.factor, at_the_peak))
    size = case.load._first
    halves = 2 if case.layout.mirrored else 1
    return replace(
        curve,
        first_crack_load=None if first is None else first * size,
        cracking=tuple((factor * size, halves * length) for factor, length in history),
    )


def _in_the_case_s_units(case: Case, path: Path) -> FracturePath:
    size = case.load._first
    x = path.adherends.layer.x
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
        for each in path.points
    ]
    return FracturePath(_whole(case, x, -1), points, copies * path.stored_energy(path.last))


def cohesive_failure(
    name: str, build: Builder, case: Case, options: Options, buckling: float = math.inf
) -> Failure:
    """By the model ``name``. The joint buckles at the multiple ``buckling`` of its load.

    The error estimate is the change of the load from the level before, with what the steps leave in each of the two,
    and any sawtooth.
    """
    require_softening(case)
    options = aiming_at(FRACTURE_TOL, options)
    precision = options.tol / 8
    try:
        with one_thread():
            levels = paths(build, case, precision, buckling)
            before = next(levels)
            curve = _in_the_case_s_units(case, before)
            for level, path in enumerate(levels, start=1):
                change = abs(path.peak.factor / before.peak.factor - 1)
                estimate = (
                    change + max(path.unsure, precision) + max(before.unsure, precision) + path.sawtooth
                )
                if estimate <= (options.tol if level == 1 else options.worst_allowed):
                    break
                before = path
            curve = _with_cracking(curve, case, path)
    except GaveUp as stop:
        raise gave_up(case.load, stop.factor) from None
    except FailedByTemperature:
        raise failed_by_temperature(case.load, "its toughness") from None
    if estimate > options.worst_allowed:
        raise ConvergenceError(
            f"the cohesive layer's failure load cannot be had to tol = {options.tol:g}; its last change was "
            f"{estimate:.2g}, so ask for a larger tol"
        )
    layer = path.adherends.layer
    is_softening = (path.peak.damage > 0) & (path.peak.damage < 1)
    details = {
        "softened_fraction": float(layer.weights[is_softening].sum() / layer.weights[~layer.is_cracked].sum())
    }
    ratio = path.work_over_toughness()
    warnings = settled(estimate, options, "the load")
    if path.mode == COHESIVE_FAILURE:
        warnings += mix_warnings(ratio, path.peak.factor * case.load._first)
    solution = replace(_solution(name, case, path), warnings=warnings)
    details["work_over_toughness"] = ratio
    details["utilisation_at_rest"] = layer.nearness_to_parting(path.rest.separations)
    parted = (
        1.0 if path.mode == COHESIVE_FAILURE else min(layer.nearness_to_parting(path.peak.separations), 1.0)
    )
    return Failure(path.mode, solution, None, estimate, details, path=curve, bond_utilisation=parted)
