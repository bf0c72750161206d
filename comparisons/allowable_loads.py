"""The load at which a joint reaches each of its allowable stresses."""

from __future__ import annotations

from dataclasses import replace

from ..joints import Case, ConvergenceError, InputError, Model, NotCoveredError, Options, Solution
from ..joints.failure import factor_reaching
from ..joints.statics import static_edge_moments

MODES = {
    "adherend bending": "adherend_stress",
    "adhesive shear": "adhesive_shear",
    "adhesive peel": "adhesive_peel",
}


def adherend_stress(solution: Solution) -> float:
    """N/t + 6M/t^2 where each adherend leaves the overlap: nominal, as the true stress there is singular."""
    case, details = solution.case, solution.details
    if "edge_moment_upper" in details:
        moments = details["edge_moment_upper"], details["edge_moment_lower"]
    else:
        # A model that reports no moments for a rotating joint has adherends that do not bend.
        moments = (0.0, 0.0) if case.rotates else static_edge_moments(case)
    pull = abs(case.load.tension or case.load.in_plane_shear) * (case.joint.type != "tension-tee")
    forces = pull / case.joint.bond_lines * (case.joint.tips["upper"] == (1,)), pull
    return max(
        force / part.thickness + 6 * abs(moment) / part.thickness**2
        for force, moment, part in zip(forces, moments, case.adherends.values(), strict=True)
    )


def usage_of(solution: Solution) -> dict[str, float]:
    """Each stress that the solution has and the case has an allowable for, over that allowable."""
    stresses = {
        "adherend bending": adherend_stress(solution),
        "adhesive shear": abs(solution.peak_shear or 0),
        "adhesive peel": solution.peak_tensile_peel or 0,
    }
    limits = {mode: getattr(solution.case.allowables, key, None) for mode, key in MODES.items()}
    return {mode: stresses[mode] / limit for mode, limit in limits.items() if limit and stresses[mode]}


def allowable_factors(
    case: Case, model: Model, options: Options, governing_only: bool = False
) -> dict[str, float]:
    """For each mode that has an allowable and that ``model`` can see, the multiple of the load that reaches it."""
    if case.allowables is None:
        raise InputError(
            "allowables", None, "missing; add an [allowables] table with " + ", ".join(MODES.values())
        )
    first = model(case, options)
    solved, precision = {1.0: usage_of(first)}, max(1e-8, (first.error_estimate or 0) / 4)
    if not solved[1.0]:
        raise NotCoveredError(f"{model.name} gives none of the stresses that this case has allowables for")

    def usage(factor: float) -> dict[str, float]:
        if factor not in solved:
            solved[factor] = usage_of(model(replace(case, load=case.load.scaled(factor)), options))
        return solved[factor]

    def reaching(*modes: str) -> float:
        return factor_reaching(
            lambda factor: max(usage(factor).get(mode, 1e-30) for mode in modes), 1.0, precision
        )

    if governing_only:
        at_failure = usage(factor := reaching(*solved[1.0]))
        return {max(at_failure, key=at_failure.__getitem__): factor}
    factors = {}
    for mode in list(solved[1.0]):
        try:
            factors[mode] = reaching(mode)
        except (ConvergenceError, InputError):
            # Rotation can relieve a stress so well that no load reaches it, long after another mode has governed.
            heaviest = solved[max(solved)]
            if max(heaviest.values()) < 1 or heaviest.get(mode, 0) >= 1:
                raise
    return factors
