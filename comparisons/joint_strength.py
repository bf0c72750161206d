"""A joint's failure load by any model: at the adhesive's ultimate strain, or at the case's allowables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..joints import Case, InputError, Model, NotCoveredError, Options, Profile, Solution
from ..joints.case_file import KINDS
from ..joints.failure import Failure
from ..joints.model import MAX_UNKNOWNS, slips_noted
from ..joints.profile import stations
from .allowable_loads import MODES, allowable_factors, usage_of
from .registry import ModelLike, find_model
from .report import Block, Figure, Report, Reportable, Table, Text, curve_table, shown

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


@dataclass(frozen=True, eq=False)
class Strength(Reportable):
    """The case's loads all grow in proportion, by ``load_factor``; ``failure_load`` is the first of them then.

    ``strain`` is the size of the adhesive's shear strain along the bond at failure, and ``solution`` its stresses.
    """

    case: Case
    model: str
    mode: str
    solution: Solution
    strain: Profile | None
    error_estimate: float | None
    details: Mapping[str, Any]
    warnings: tuple[str, ...]

    @property
    def load_key(self) -> str:
        return next(iter(self.case.load.applied))

    @property
    def failure_load(self) -> float:
        return self.solution.case.load.applied[self.load_key]

    @property
    def load_factor(self) -> float:
        return self.failure_load / self.case.load.applied[self.load_key]

    def to_dict(self) -> dict[str, Any]:
        x = stations(self.case.half_overlap, 8)
        return {
            "model": self.model,
            "units": self.case.units,
            "failure_load": self.failure_load,
            "mode": self.mode,
            "load": self.load_key,
            "load_factor": self.load_factor,
            "error_estimate": self.error_estimate,
            "x": x.tolist(),
            "strain": self.strain(x).tolist() if self.strain else None,
            "details": dict(self.details),
            "warnings": list(self.warnings),
            "assumed": list(self.case.assumed),
        }

    def report(self) -> Report:
        case, strain, unit = self.case, self.strain, self.case.unit_system.unit(KINDS[self.load_key])
        verdict = f"Failure load: {self.load_key} = {self.failure_load:.6g} {unit}"
        blocks: list[Block] = [
            Text(f"{verdict}, {self.load_factor:.4g} times the case's. Mode: {self.mode}.", "verdict")
        ]
        if self.error_estimate is not None:
            blocks.append(Text(f"Error estimate: {self.error_estimate:.1e} of the load."))
        peaks = [
            f"peak {name} {each.peak:.5g} at x = {each.peak_at:.5g}"
            for name, each in self.solution.stresses.items()
        ]
        blocks.append(
            Text(f"At that load ({case.unit_system.stress}, {case.unit_system.length}): {'; '.join(peaks)}.")
        )
        if self.details:
            blocks.append(
                Text(
                    ", ".join(f"{key.replace('_', ' ')} {shown(v)}" for key, v in self.details.items()),
                    "note",
                )
            )
        if strain:
            x = stations(case.half_overlap, 40)
            few = np.union1d(
                case.half_overlap * np.array([-1, -0.95, -0.8, -0.5, 0, 0.5, 0.8, 0.95, 1]), strain.peak_at
            )

            def draw(canvas: Canvas) -> None:
                from .plots.style import x_label

                axes = canvas.subplots()
                axes.plot(x, strain(x), color="black")
                axes.set(xlabel=x_label(case), ylabel="shear strain at failure", ylim=(0, None))

            blocks += [
                Table(
                    [f"x ({case.unit_system.length})", "shear strain"],
                    np.array([few, strain(few)]).T.tolist(),
                    "At failure",
                ),
                Figure("strain", "The adhesive's shear strain at the failure load.", draw, (6, 3)),
                curve_table("strain", {"x": x, "strain": strain(x)}),
            ]
        blocks += [Text(text, "warning") for text in self.warnings]
        return Report(f"Strength of {case.title or case.joint.type}: {self.model}", blocks, case)


def _at_allowables(case: Case, model: Model, options: Options) -> Failure:
    ((mode, factor),) = allowable_factors(case, model, options, governing_only=True).items()
    solution, strain = model(replace(case, load=case.load.scaled(factor)), options), None
    if "shear" in solution.stresses and not model.follows_law(case):
        modulus = case.adhesive.material.stiffness()[4, 4]
        strain = Profile(lambda x: np.abs(solution.shear(x)) / modulus, case.half_overlap)
    return Failure(mode, solution, strain, solution.error_estimate)


def strength(
    case: Case,
    model: ModelLike = "fem",
    *,
    tol: float = 1e-3,
    textbook: bool = False,
    warping: bool = False,
    max_unknowns: int = MAX_UNKNOWNS,
) -> Strength:
    """The lowest load at which the adhesive reaches its ``ultimate_strain``, or a stress its allowable."""
    theory, options = find_model(model), Options(tol, "hp", textbook, warping, max_unknowns)
    theory.require_covered(case)
    if theory.failure and theory.follows_law(case) and case.adhesive.ultimate_strain < np.inf:
        with slips_noted(case):
            failure = theory.failure(case, options)
        if max(usage_of(failure.solution).values(), default=0) > 1:
            failure = _at_allowables(
                replace(case, load=failure.solution.case.load.scaled(0.5)), theory, options
            )
    elif case.allowables:
        failure = _at_allowables(case, theory, options)
    elif case.adhesive.ultimate_strain < np.inf:
        raise NotCoveredError(
            f"{theory.name} does not follow this adhesive's law, so it needs an [allowables] table"
        )
    else:
        fix = f"missing; give {', '.join(MODES.values())}, or an adhesive.law with an ultimate_strain"
        raise InputError("allowables", None, fix)
    warnings = tuple(dict.fromkeys(case.warnings + failure.solution.warnings))
    return Strength(
        case,
        theory.name,
        failure.mode,
        failure.solution,
        failure.strain,
        failure.error_estimate,
        failure.details,
        warnings,
    )
