"""The load at which a joint reaches each of its allowable stresses."""

from __future__ import annotations

import math
from dataclasses import replace

from ..joints import Case, ConvergenceError, InputError, Model, NotCoveredError, Options, Solution
from ..joints.statics import static_edge_moments

MODES = {
    "adherend bending": "adherend_stress",
    "adhesive shear": "adhesive_shear",
    "adhesive peel": "adhesive_peel",
}
_MOST_SOLVES = 25


def adherend_stress(solution: Solution) -> float:
    """N/t + 6M/t^2 where each adherend leaves the overlap: nominal, as the true stress there is singular."""
    case, details = solution.case, solution.details
    if "edge_moment_upper" in details:
        moments = details["edge_moment_upper"], details["edge_moment_lower"]
    else:
        # A model that reports no moments for a rotating joint has adherends that do not bend.
        moments = (0.0, 0.0) if case.joint.rotates else static_edge_moments(case)
    pull = abs(case.load.tension) * (case.joint.type != "tension-tee")
    forces = pull / case.joint.bond_lines * (case.joint.tips["upper"] == (1,)), pull
    return max(
        force / part.thickness + 6 * abs(moment) / part.thickness**2
        for force, moment, part in zip(forces, moments, case.adherends.values(), strict=True)
    )


def _stresses(solution: Solution) -> dict[str, float]:
    found = {"adherend bending": adherend_stress(solution)}
    if solution.peak_shear is not None:
        found["adhesive shear"] = abs(solution.peak_shear)
    if solution.peak_tensile_peel:
        found["adhesive peel"] = solution.peak_tensile_peel
    return found


def allowable_factors(
    case: Case, model: Model, options: Options, governing_only: bool = False
) -> dict[str, float]:
    """For each mode that has an allowable and that ``model`` can see, the multiple of the load that reaches it."""
    if case.allowables is None:
        raise InputError(
            "allowables", None, "missing; add an [allowables] table with " + ", ".join(MODES.values())
        )
    limits = {mode: limit for mode, key in MODES.items() if (limit := getattr(case.allowables, key))}
    solved: dict[float, dict[str, float]] = {}
    precision = 1e-8

    def usage(factor: float) -> dict[str, float]:
        nonlocal precision
        if factor not in solved:
            solution = model(replace(case, load=case.load.scaled(factor)), options)
            precision = max(precision, (solution.error_estimate or 0) / 4)
            solved[factor] = {
                mode: s / limits[mode] for mode, s in _stresses(solution).items() if mode in limits
            }
        return solved[factor]

    def reaching(modes: list[str]) -> float:
        def excess(factor: float) -> float:
            return math.log(max(usage(factor)[mode] for mode in modes))

        # Stress is nearly a power of the load, so secants on logarithms converge in a few steps.
        factor, slope = min(solved, key=lambda each: abs(excess(each))), 1.0
        for _ in range(_MOST_SOLVES):
            before, gap = factor, excess(factor)
            if abs(gap) < precision:
                return factor
            factor *= math.exp(max(-7.0, min(7.0, -gap / slope)))
            slope = max((excess(factor) - gap) / math.log(factor / before), 0.05)
        raise ConvergenceError(
            f"{model.name}: no load was found at which {' or '.join(modes)} reaches its allowable"
        )

    modes = list(usage(1.0))
    if not modes:
        raise NotCoveredError(f"{model.name} gives none of the stresses that this case has allowables for")
    if governing_only:
        factor = reaching(modes)
        return {max(modes, key=usage(factor).__getitem__): factor}
    factors = {}
    for mode in modes:
        try:
            factors[mode] = reaching([mode])
        except (ConvergenceError, InputError):
            # Rotation can relieve a stress so well that no load reaches it; any mode that is reached then governs.
            if max(usage(max(solved)).values()) < 1 or usage(max(solved))[mode] >= 1:
                raise
    return factors
