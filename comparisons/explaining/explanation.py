"""The walk from the continuum to a closed form, one assumption and one finite-element solve at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from ...analytic.beams.beam_column import MomentCurve
from ...analytic.beams.edge_loads import edge_moments, overlap_loads
from ...analytic.scope import equal_adherends, is_two_free_plates
from ...fem import fem_3d
from ...fem.studies.idealised import Assumption, FrozenLoads, solve_idealised
from ...joints import Case, NotCoveredError, Options, SectionLoads, Solution
from ...joints.inputs.case_files.finding import CaseLike, as_case
from ...joints.limits import without_ply_checks
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.support.arrays import Array
from ...joints.support.data_frames import data_frame
from ...reports.report import Reportable
from ..registry import ModelLike, find_model
from ..scoring.scores import STRESSES

if TYPE_CHECKING:
    from pandas import DataFrame


_NAMES = {
    Assumption.SMEARED: "plies smeared",
    Assumption.NO_WARPING: "no out-of-plane warping",
    Assumption.NO_ROTATION: "no rotation under load",
    Assumption.INEXTENSIBLE: "adherends keep their thickness",
    Assumption.PLANE_SECTIONS: "plane sections stay plane",
    Assumption.UNIFORM_ADHESIVE: "uniform adhesive, no free edge",
    Assumption.SPRINGS: "adhesive as unconfined springs",
    Assumption.NO_TRANSVERSE_SHEAR: "no transverse shear",
    Assumption.NO_BENDING: "no bending",
}
_LAST_ASSUMPTION = {
    "delale": Assumption.UNIFORM_ADHESIVE,
    "goland-reissner": Assumption.NO_TRANSVERSE_SHEAR,
    "hart-smith": Assumption.NO_TRANSVERSE_SHEAR,
    "volkersen": Assumption.NO_BENDING,
}
REMAINDER = "remainder"
PLANE_STRAIN = "plane strain"


@dataclass(frozen=True, eq=False)
class AssumptionStep:
    """The solution once ``name`` is imposed too."""

    name: str
    solution: Solution

    def size(self, stress: str) -> float:
        """The size of the peak; a model without that stress predicts none."""
        return abs(self.solution.stresses[stress].peak) if stress in self.solution.stresses else 0.0


@dataclass(frozen=True, eq=False)
class Explanation(Reportable):
    """``steps`` run from the continuum to the closed form itself; ``idle`` assumptions change nothing here."""

    case: Case
    model: str
    steps: Sequence[AssumptionStep]
    idle: Sequence[str]

    def changes(self, stress: str) -> dict[str, float]:
        """What each step adds to the size of the peak, as a fraction of the continuum's.

        ``stress`` is "shear" or "peel".
        """
        start = self.steps[0].size(stress)
        return {
            after.name: (after.size(stress) - before.size(stress)) / start
            for before, after in pairwise(self.steps)
        }

    def main_cause(self, stress: str) -> str:
        """The largest step in the direction of the whole error.

        ``stress`` is "shear" or "peel".
        """
        changes = self.changes(stress)
        direction = 1 if sum(changes.values()) >= 0 else -1
        return max(changes, key=lambda name: direction * changes[name])

    @property
    def remainder(self) -> str:
        """What lies between the last solve and the closed form."""
        if self.model == "hart-smith" and equal_adherends(self.case):
            return (
                "mostly the uncoupling of shear and peel, which is exact only between equal adherends; "
                "then our extension's edge loads, and the adhesive's thickness as a lever arm"
            )
        return {
            "delale": "the adhesive's axial stiffness and the part of its shear strain that the theory leaves out",
            "goland-reissner": "mostly the adhesive's thickness, which the theory leaves out of its lever arms",
            "hart-smith": "the theory's own edge loads, and the adhesive's thickness as a lever arm",
        }.get(self.model, "numerical error alone")

    def __repr__(self) -> str:
        causes = ", ".join(f"{stress}: {self.main_cause(stress)}" for stress in STRESSES)
        if REMAINDER in causes:
            causes += f" (the remainder is {self.remainder})"
        return f"<Explanation of {self.model} in {len(self.steps) - 1} steps; main cause in {causes}>"

    def to_pandas(self) -> DataFrame:
        """A row for each step."""
        return data_frame(self.to_dict()["steps"])

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers in the case's units, as ``bondline explain --json`` prints them."""
        changes = {stress: self.changes(stress) for stress in STRESSES}
        return {
            "model": self.model,
            "units": self.case.units,
            "remainder": self.remainder,
            "steps": [
                {
                    "name": step.name,
                    "peak_shear": step.solution.peak_shear,
                    "peak_peel": step.solution.peak_peel,
                    **{f"{stress}_change": changes[stress].get(step.name) for stress in STRESSES},
                    "error_estimate": step.solution.error_estimate,
                }
                for step in self.steps
            ],
            "idle": list(self.idle),
            "main_cause": {stress: self.main_cause(stress) for stress in STRESSES},
            "note": "The contributions depend on the order in which the assumptions are imposed.",
            "warnings": list(self.steps[-1].solution.warnings),
        }


def _sideways(moment: MomentCurve, per_moment: float, x: Array) -> Array:
    return per_moment * moment(x)[0]


def _frozen_loads(case: Case, keeps_moment_factor: bool) -> FrozenLoads:
    """The beam-column's loads; or, for a theory that knows no rotation, their limit under a light load."""
    scale = 1.0 if keeps_moment_factor else 1e9
    light = replace(case, load=case.load.scaled(1 / scale))
    loads = overlap_loads(light, case.adhesive.thickness)
    shear = scale * float(loads.moment(case.half_overlap)[1])
    moment = scale * edge_moments(light, loads, case.adhesive.thickness)["edge_moment_lower"]
    pull = case.loading.tension
    curvature = scale * loads.moment.k_squared
    fraction = loads.upper_share
    return FrozenLoads(
        SectionLoads(pull, scale * loads.upper_left.shear, scale * loads.upper_left.moment),
        SectionLoads(pull, shear, moment),
        (
            partial(_sideways, loads.moment, -fraction * curvature),
            partial(_sideways, loads.moment, (fraction - 1) * curvature),
        ),
    )


def _idle_assumptions(case: Case) -> set[Assumption]:
    stacks = [np.array([ply.stiffness for ply in part.plies]) for part in case.adherends.values()]
    matters = {
        Assumption.SMEARED: any(not np.allclose(each, each[0], 0, 1e-12 * each.max()) for each in stacks),
        Assumption.NO_WARPING: any(each[:, :3, 5].any() or each[:, 3, 4].any() for each in stacks),
        Assumption.NO_ROTATION: case.rotates,
    }
    return {assumption for assumption, does in matters.items() if not does}


@lists_options
def explain(
    case: CaseLike,
    model: ModelLike = "delale",
    *,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Explanation:
    """Impose ``model``'s assumptions on the continuum in turn, and see what each does to the peaks.

    ``case`` is a ``Case``, a file or an example's name. ``options``, or its fields as keywords, say how to solve.
    If the case has a width, the walk starts from fem-3d, and its first step is plane strain.
    """
    given = as_case(case)
    case = without_ply_checks(given)
    theory = find_model(model)
    options = merged(options, keywords)
    if options.element != "hp":
        raise NotCoveredError(
            "explain constrains polynomials through the thickness, so it needs the hp element"
        )
    if theory.name not in _LAST_ASSUMPTION:
        raise NotCoveredError(
            f"{theory.name} is not a set of assumptions that explain can impose on the continuum; "
            f"it covers {', '.join(_LAST_ASSUMPTION)}"
        )
    is_plain = not (case.is_tapered or case.has_law or case.load.temperature_change)
    has_plain_bond = case.joint.is_flat and case.crack is None and case.adhesive.fillet is None
    if not is_plain or not has_plain_bond or not is_two_free_plates(case.joint):
        raise NotCoveredError(
            "explain covers the stiffened plate and the single lap, with no taper, law, thermal load, fillet or crack"
        )
    if case.rotates and case.bond_line.voids:
        raise NotCoveredError(
            'explain replaces rotation by the edge loads of a sound overlap; with a void, give supports = "balanced"'
        )
    closed_form = theory(case, options)
    chain = [each for each in Assumption if each.value <= _LAST_ASSUMPTION[theory.name].value]
    keeps_moment_factor = Assumption.NO_BENDING not in chain
    frozen = _frozen_loads(case, keeps_moment_factor) if case.rotates else None
    names = _NAMES | (
        {Assumption.NO_ROTATION: "rotation only by a beam's edge loads"} if keeps_moment_factor else {}
    )

    idle = _idle_assumptions(case)
    imposed = idle - {Assumption.SMEARED}
    plane = solve_idealised(case, imposed, options)
    steps = [AssumptionStep("continuum", plane)]
    if case.width:
        # A tol was meant for the plane, so fem-3d keeps its own.
        solid = fem_3d(case, Options(max_unknowns=options.max_unknowns))
        steps = [AssumptionStep("continuum", solid), AssumptionStep(PLANE_STRAIN, plane)]
    for assumption in chain:
        if assumption not in idle:
            imposed = imposed | {assumption}
            steps.append(AssumptionStep(names[assumption], solve_idealised(case, imposed, options, frozen)))
    unused = [_NAMES[each] for each in chain if each in idle]
    return Explanation(given, theory.name, [*steps, AssumptionStep(REMAINDER, closed_form)], unused)


#: Its released name. Elsewhere a ``Step`` is one of a stepped lap.
Step = AssumptionStep
