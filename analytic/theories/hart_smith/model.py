"""Hart-Smith's closed forms, one for each family of joints, behind one model."""

from __future__ import annotations

from dataclasses import replace

from ....joints import Case, Model, Options, Solution
from ....joints.geometry.layout import unchanged
from ....joints.geometry.terminals import LAP
from ....joints.materials.laws import LAW_TYPES
from ....joints.results.failure import Failure
from ....joints.results.revisions import CLOSED_CRACKS, CURVE_READING, Correction
from ... import scope
from ...beams.plates import thermal_warnings
from .elastic import shear_equation, with_shear
from .in_line import SlipAlongBond
from .plastic import factors_by_mode, failure, solve_plastic
from .tee import solve_tee


def _has_a_formula(kind: scope.Kind) -> bool:
    if kind.is_in_line:
        return kind.ends == LAP and kind.bond_lines == 1
    return kind.is_plain and (kind.passes_load or kind.has_web)


def _beyond_his_tee(case: Case) -> str | None:
    if case.load.temperature_change:
        return "its tee does not cover a thermal load, and load.temperature_change is given"
    if not (case.loading.surface and case.loading.surface.force):
        return "its tee is pulled by its web, and nothing pulls this one"
    return scope.any_loads(case) or scope.symmetric_laminates(case) or scope.untapered(case)


def _beyond_the_paper(case: Case) -> str | None:
    if case.joint.has_web:
        return _beyond_his_tee(case)
    if reason := scope.tension_alone(case):
        return reason
    if case.joint.is_in_line:
        is_curved = case.layout.shape is not unchanged and not case.layout.slope
        return "it is for a straight scarf or level steps, and this bond is neither" if is_curved else None
    return scope.symmetric_laminates(case) or scope.not_compressed(case)


def _extension(case: Case) -> str | None:
    """What in this result is not in the paper, so that no error of ours is laid at his door."""
    if case.loading.surface:
        return "the tee's equations; he names the method and gives none"
    if case.layout.slope and scope.homogeneous(case):
        return "each ply's own stiffness along the scarf; his taper is linear"
    if case.joint.bond_lines == 2 or case.joint.is_in_line:
        return None
    if case.joint.has_gap:
        return "the adhesive's stresses; he gives only the strap's moments"
    if scope.equal_adherends(case):
        return "the moments and stresses between unequal adherends; he gives no equation for them"
    return None


def _has_shear(case: Case) -> bool:
    return case.loading.surface is None


def _solve(case: Case, options: Options) -> Solution:
    if pull := case.loading.surface:
        solution = solve_tee(case, pull, options)
    elif case.adhesive.law:
        solution = solve_plastic(case, options)
    elif case.joint.is_in_line:
        solution = with_shear(case, SlipAlongBond(case, options).shear())
    else:
        solution = with_shear(case, shear_equation(case, options).elastic())
    return _with_caveats(solution)


def _failure(case: Case, options: Options) -> Failure:
    found = failure(case, options)
    return replace(found, solution=_with_caveats(found.solution))


def _with_caveats(solution: Solution) -> Solution:
    case = solution.case
    of_layups = scope.layup_warnings(case) if case.joint.is_flat else ()
    warnings = of_layups + thermal_warnings(case) + solution.warnings
    if case.load.temperature_change and case.joint.bond_lines == 1 and case.joint.is_flat:
        warnings += (
            "the thermal load enters its shear alone: its peel and its edge moments are those of the tension",
        )
    if case.is_tapered:
        warnings += (
            "a taper enters its peel through the tip's thickness alone; its shear is the untapered joint's",
        )
    if not (ours := _extension(case)):
        return replace(solution, warnings=warnings)
    warnings += (f"bondline's extension, not Hart-Smith's own: {ours}",)
    return replace(solution, warnings=warnings, details={**solution.details, "extension": "bondline's"})


def _was_elastic_or_unequal(case: Case) -> bool:
    return bool(case.adhesive.law or (case.joint.has_two_arms and scope.equal_adherends(case)))


hart_smith = Model(
    "hart-smith",
    _solve,
    (
        "adherends stretch and bend, but neither shear nor change thickness",
        "the adhesive is a shear and a peel spring, with no free edge; shear and peel are uncoupled",
        "the arms are long, and the adherends bend separately in the overlap",
        "the overlap is long enough for the peel at its two ends not to interact",
        "with a law, the shear is elastic and then level; the peel stays elastic",
        "in a scarf or a stepped lap the adherends are bars, and there is no peel",
    ),
    scope.first_of(scope.joints(_has_a_formula, scope.SINGLE_LAP), _beyond_the_paper),
    laws=tuple(LAW_TYPES),
    failure=_failure,
    follows_where=_has_shear,
    factors_by_mode=factors_by_mode,
    reads=("textbook",),
    takes_heat=True,
    corrections=(
        Correction(
            "now follows a law, and has other moments between unequal adherends", _was_elastic_or_unequal
        ),
        CURVE_READING,
        CLOSED_CRACKS,
    ),
    citation="L. J. Hart-Smith, Designing to minimize peel stresses in adhesive-bonded joints, ASTM STP 876 (1985), "
    "pp. 238-266; and NASA CR-112235 to 112237 (1973), at second hand.",
)
