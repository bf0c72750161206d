"""The search for the lowest load at which any checked mode is reached."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from ...joints import Case, ConvergenceError, InputError, Model, NotCoveredError, Options, Solution
from ...joints.case import under
from ...joints.limits import without_ply_checks
from ...joints.materials.strengths import STRENGTHS_OF
from ...joints.results.by_zone import elastic_strain
from ...joints.results.failure import BUCKLING, BucklingLoad, Failure, failed_by_temperature
from ...joints.results.failure_modes.base import FAILURE_MODES
from ...joints.results.model import slips_noted
from ...joints.results.utilisation import error_ratio_of, modes_with_limits, utilisations_of
from .allowable_loads import AllowableSearch, utilisations_at_rest
from .buckling import buckling_estimate

# The stiffness is singular at the buckling load itself, so the joint is solved at the first of these fractions of it
# that converges.
_JUST_BELOW = (0.999, 0.99)
# Fractions of it at which a laminate is tried first. The steps are short, since far past its limits it has no answer.
_ON_THE_WAY = (0.2, 0.26, 0.34, 0.43, 0.52, 0.61, 0.7, 0.8)
_NEARLY = 0.9


def _failure_at(mode: str, solution: Solution, model: Model, estimate: float | None) -> Failure:
    """A solution that was found by its load, and not along a path."""
    case = solution.case
    if solution.strain or "shear" not in solution.with_peaks or model.follows_law(case):
        return Failure(mode, solution, solution.strain, estimate)
    return Failure(mode, solution, elastic_strain(case, solution.resultant_shear), estimate)


def _failed_unloaded(case: Case, mode: str) -> ConvergenceError:
    error = failed_by_temperature(case.load, f"its allowable in {mode}")
    return type(error)(". Note: ".join([str(error), *FAILURE_MODES[mode].when_it_governs()]))


def at_allowables(case: Case, model: Model, options: Options) -> Failure:
    search = AllowableSearch(case, model, options)
    mode, factor = search.governing()
    if not factor:
        raise _failed_unloaded(case, mode)
    solution = search.solution(factor)
    ratio = error_ratio_of(solution)
    if ratio * (solution.error_estimate or 0) > options.tol and ratio > 1:
        # A weak zone's stress is far below the peak, of which tol is a fraction.
        with contextlib.suppress(ConvergenceError, InputError):
            finer = AllowableSearch(solution.case, model, replace(options, tol=options.tol / ratio))
            mode, factor = finer.governing()
            solution = finer.solution(factor)
            search = finer
        if not factor:
            raise _failed_unloaded(case, mode)
    return _failure_at(mode, solution, model, search.error_in_load(mode, solution))


def _require_cool_enough(case: Case, model: Model, options: Options) -> None:
    for mode, utilisation in utilisations_at_rest(case, model, options).items():
        if utilisation > 1:
            raise _failed_unloaded(case, mode)


def follows_a_law(case: Case, model: Model) -> bool:
    has_yielding_metal = model.yielding_adherends and any(part.law for part in case.adherends.values())
    return has_yielding_metal or model.follows_law(case)


def is_within_allowables(solution: Solution, options: Options, reached: str = "") -> bool:
    """But for the mode that has just been ``reached``, if any."""
    others = [each for mode, each in utilisations_of(solution).items() if mode != reached]
    return max(others, default=0) <= 1 + options.tol


def _ply_fixes(case: Case) -> Iterator[str]:
    """What would have each of a laminate's modes checked."""
    checks = case.ply_checks
    if not checks.plies:
        return
    for mode in STRENGTHS_OF:
        lacking = dict.fromkeys(key for each in checks.plies.values() for key in each._lacks(mode))
        if lacking and mode not in checks.left_out:
            yield f"give their material {', '.join(lacking)} for {mode}"
    if checks.left_out:
        yield f"take {' or '.join(checks.left_out)} out of allowables.leave_out"


def no_limit(case: Case) -> InputError:
    """For a case that gives the strain criterion nothing to check."""
    if case.adhesive.fracture:
        others = "cohesive or coupled" if case.bond_line.is_uniform else "cohesive"
        fix = f"the strain criterion needs them, or an adhesive.law. Give --criterion {others}"
    elif case.crack:
        fix = "give G_Ic and G_IIc for the crack"
    else:
        fix = "give adherend_stress, adhesive_shear, adhesive_peel, or an adhesive.law or adhesive.fracture"
    if for_plies := "; or ".join(_ply_fixes(case)):
        fix += f". To check the plies, {for_plies}"
    return InputError("allowables", None, f"missing; {fix}")


def _material_failure(case: Case, model: Model, options: Options) -> Failure:
    if model.failure and follows_a_law(case, model):
        _require_cool_enough(case, model, options)
        with slips_noted(case):
            failure = model.failure(case, options)
        if failure.mode in modes_with_limits(case) or is_within_allowables(failure.solution, options):
            return failure
        return at_allowables(replace(case, load=failure.solution.case.load.scaled(0.5)), model, options)
    if modes_with_limits(case):
        return at_allowables(case, model, options)
    if case.bond_line.has_law:
        raise NotCoveredError(
            f"{model.name} does not follow this adhesive's law, so it needs an [allowables] table"
        )
    raise no_limit(case)


def _before_buckling(start: Case, model: Model, options: Options, buckling: BucklingLoad) -> Failure | None:
    """The material's failure, sought from this load; None if the joint buckles first, or none is found."""
    with contextlib.suppress(ConvergenceError, InputError, NotCoveredError):
        failure = _material_failure(start, model, options)
        if -failure.solution.case.loading.tension <= buckling.load:
            return failure
    return None


def _early_failure(case: Case, model: Model, options: Options, buckling: BucklingLoad) -> Failure | None:
    """At a limit that rough solves come near, well before buckling. There a laminate's solve is slow, or fails."""
    if case.has_law or not case.ply_checks.modes:
        return None
    with contextlib.suppress(ConvergenceError):
        for fraction in _ON_THE_WAY:
            load = case.load.scaled(fraction * buckling.load / -case.loading.tension)
            rough = model(under(case, load), replace(options, tol=0.1))
            if (utilisation := max(utilisations_of(rough).values(), default=0)) > _NEARLY:
                start = under(case, load.scaled(min(1 / utilisation, 1.0)))
                return _before_buckling(start, model, options, buckling)
    return None


def first_failure(case: Case, model: Model, options: Options, buckling: BucklingLoad | None) -> Failure:
    """The forces grow in proportion, and the temperature is held. It buckles, unless a material fails on the way."""
    if buckling is None:
        return _material_failure(case, model, options)
    if failure := _early_failure(case, model, options, buckling):
        return failure
    for fraction in _JUST_BELOW:
        loaded = replace(case, load=case.load.scaled(fraction * buckling.load / -case.loading.tension))
        try:
            solution = model(loaded, options)
        except ConvergenceError:
            # A search for an allowable starts with a solve, so it must start lower.
            start = replace(case, load=loaded.load.scaled(0.25))
            if failure := _before_buckling(start, model, options, buckling):
                return failure
            if fraction == _JUST_BELOW[-1]:
                raise
            continue
        if not is_within_allowables(solution, options):
            return _material_failure(loaded, model, options)
        break
    return _failure_at(BUCKLING, solution, model, buckling_estimate(solution, fraction))


def slips_of(failure: Failure, model: Model, options: Options) -> list[tuple[float, float]]:
    """The largest slip between the adhesive's faces, with the fraction of the failure load, from rest to failure."""
    if failure.slips or failure.strain is None:
        return list(failure.slips)
    case = failure.solution.case
    last = (case.adhesive.thickness * failure.strain.peak, 1.0)
    fractions = [0.2, 0.4, 0.6, 0.75, 0.9]
    found = [(0.0, 0.0)]
    if case.load.temperature_change:
        fractions.insert(0, 1e-9)
        found.clear()
    elif not case.rotates and not model.follows_law(case):
        fractions.clear()
    plain = without_ply_checks(case) if fractions else case
    for fraction in fractions:
        solution = model(under(plain, case.load.scaled(fraction)), replace(options, tol=0.1))
        elastic = elastic_strain(case, solution.resultant_shear).peak
        strain = solution.strain.peak if solution.strain else solution.details.get("peak_strain", elastic)
        found.append((case.adhesive.thickness * float(strain), fraction))
    return [*found, last]
