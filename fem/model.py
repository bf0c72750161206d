"""The continuum as a model: case in, solution out."""

from __future__ import annotations

from ..joints import Case, Model, Options, Solution
from ..joints.laws import LAW_TYPES
from .continuum_solution import solve_problem
from .failure_load import failure
from .problem import problem_of


def _solve(case: Case, options: Options) -> Solution:
    return solve_problem(case, problem_of(case, options.warping), options)


fem = Model(
    "fem",
    _solve,
    (
        "plane strain; every ply and the adhesive is an elastic continuum",
        "the adhesive ends square and flush, with no fillet",
        "stresses are read on the adhesive's mid-plane",
    ),
    laws=tuple(LAW_TYPES),
    failure=failure,
)
