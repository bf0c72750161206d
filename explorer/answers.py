"""What the page shows of a model: plain numbers, which can come from another process."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..comparisons.registry import built_in_model, find_model, solve
from ..fem import SolidSolution
from ..fem.export.picture import Picture, picture_of
from ..joints import BondlineError, Case
from ..joints.limits import without_ply_checks
from ..joints.results.measures import Measure
from ..joints.support.arrays import Array

STATIONS_PER_DECADE = 20
_STATIONS_ACROSS = 81
# Whatever stops one model must be shown in its row, or the page would go on showing the last case.
_FAILURES = (BondlineError, ArithmeticError, ValueError, MemoryError)


@dataclass(frozen=True, eq=False)
class Answer:
    """``curves`` are at the case's stations. A model that gives nothing has its ``refusal``."""

    model: str
    curves: Mapping[str, Array] = field(default_factory=dict)
    measures: Mapping[str, Measure] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    refusal: str = ""
    error_estimate: float | None = None
    not_in_estimate: tuple[str, ...] = ()
    picture: Picture | None = None
    #: Of a joint with a width: w, and each stress along it at the x of its own peak.
    across: Mapping[str, Array] = field(default_factory=dict)
    is_pending: bool = field(default=False, kw_only=True)


def _across(solid: SolidSolution) -> dict[str, Array]:
    assert solid.case.width is not None
    w = solid.case.width / 2 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, _STATIONS_ACROSS))
    lines = {name: solid.on_surface([each.peak_at], w)[name][0] for name, each in solid.stresses.items()}
    return {"w": w, **lines}


def answer_of(case: Case, name: str) -> Answer:
    """By the model of this ``name``."""
    model = find_model(name)
    try:
        # The page does not show the plies, and they need a finer mesh.
        solution = solve(without_ply_checks(case), model)
        x = case.stations(STATIONS_PER_DECADE)
        curves = {stress: profile(x) for stress, profile in solution.stresses.items()}
        # A stress that symmetry makes zero must not be drawn at the scale of its round-off.
        least = 1e-8 * max((np.abs(each).max() for each in curves.values()), default=0)
        return Answer(
            name,
            {stress: np.where(np.abs(each) < least, 0.0, each) for stress, each in curves.items()},
            dict(solution.measures),
            solution.warnings,
            error_estimate=solution.error_estimate,
            not_in_estimate=solution.not_in_estimate,
            picture=picture_of(solution) if name == "fem" else None,
            across=_across(solution) if isinstance(solution, SolidSolution) else {},
        )
    except _FAILURES as error:
        return Answer(name, refusal=str(model.declines(case) or error))


def is_quick(name: str, case: Case) -> bool:
    """Whether a theory is a formula here. One that iterates, or is not ours, would make a slider lag."""
    model = built_in_model(name)
    return model is not None and case.joint.is_flat and not model.follows_law(case)
