"""Hart-Smith's closed forms, one for each family of joints, behind one model."""

from __future__ import annotations

from dataclasses import replace

from ..joints import Case, Model, Options, Solution
from . import scope
from .hart_smith_double import solve_double
from .hart_smith_eccentric import solve_eccentric
from .hart_smith_tee import solve_tee

_FAMILIES = {
    "single-lap": solve_eccentric,
    "single-strap": solve_eccentric,
    "double-lap": solve_double,
    "double-strap": solve_double,
    "tension-tee": solve_tee,
}


def _beyond_the_paper(case: Case) -> str | None:
    if case.rotates and case.load.tension < 0:
        return "its edge moments are for tension, not compression"
    return scope.untapered(case) if case.joint.type == "tension-tee" else None


def _solve(case: Case, options: Options) -> Solution:
    solution = _FAMILIES[case.joint.type](case, options)
    warnings = scope.layup_warnings(case) + solution.warnings
    if case.is_tapered:
        warnings += (
            "a taper enters its peel through the tip's thickness alone; its shear is the untapered joint's",
        )
    return replace(solution, warnings=warnings)


hart_smith = Model(
    "hart-smith",
    _solve,
    (
        "adherends stretch and bend, but neither shear nor change thickness",
        "the adhesive is a shear and a peel spring, with no free edge; shear and peel are uncoupled",
        "the arms are long, and the adherends bend separately in the overlap",
        "the overlap is long enough for the peel at its two ends not to interact",
    ),
    scope.first_of(
        scope.joints(*_FAMILIES), scope.loads("tension"), scope.symmetric_laminates, _beyond_the_paper
    ),
)
