"""``layerwise`` beside the reference. They share no solver, so each checks the other."""

from __future__ import annotations

from dataclasses import dataclass
from functools import singledispatch
from typing import Any

import numpy as np

from ...analytic import layerwise
from ...joints import ConvergenceError, NotCoveredError, Options, Solution
from ...joints.results.measures import EnergyReleaseRates, Measures, PeakStresses
from ...joints.results.release_rates import FACES_TOUCH
from ...joints.results.steps import step_edges
from .scores import PEAK_KEYS

# What layerwise aims at, in a joint that rotates; see its page.
_ROTATION = 0.01


def largest_gap(solution: Solution, reference: Solution) -> float:
    """The largest difference in stress anywhere along the overlap, over the reference's peak."""
    x = reference.case.stations(24)
    # Where two steps meet, the stress has two values.
    x = x[~np.isin(x, step_edges(reference.case)[1:-1])]
    return max(
        float(np.abs(solution.stresses[name](x) - profile(x)).max() / abs(profile.peak))
        for name, profile in reference.stresses.items()
    )


@dataclass(frozen=True, eq=False)
class SecondOpinion:
    """``gap`` is its largest difference from the reference, and ``allowed`` what their errors could explain."""

    solution: Solution
    gap: float
    allowed: float

    @property
    def agrees(self) -> bool:
        return self.gap <= self.allowed

    def __str__(self) -> str:
        of = self.solution.measures.noun
        figures = f"{100 * self.gap:.2g}% of {of}, where their errors allow {100 * self.allowed:.2g}%"
        if self.agrees:
            return (
                f"Second opinion: layerwise, which shares no solver with fem, differs from it by {figures}."
            )
        cause = (
            "Only fem follows large rotation and slip exactly; if they are large here, trust fem"
            if self.solution.case.rotates
            else "At least one estimate is wrong; trust neither beyond that gap, and solve again with a smaller --tol"
        )
        return f"THE TWO REFERENCES DISAGREE: fem and layerwise differ by {figures}. {cause}."

    def to_dict(self) -> dict[str, Any]:
        values = self.solution.to_dict([])
        return {key: values[key] for key in PEAK_KEYS} | {
            **self.solution.measures.to_dict(),
            "gap": self.gap,
            "allowed": self.allowed,
            "agrees": self.agrees,
        }


@singledispatch
def _gap_and_rotation_error(
    measures: Measures, solution: Solution, reference: Solution
) -> tuple[float, float]:
    """How far layerwise is from the reference; and how far its linear strains may put it, if the joint rotates."""
    raise TypeError(f"{type(measures).__name__} has no second opinion")


@_gap_and_rotation_error.register
def _in_stresses(measures: PeakStresses, solution: Solution, reference: Solution) -> tuple[float, float]:
    """The adhesive's axes are uncertain by half its shear strain, which moves strain times shear into the peel."""
    bond_line = reference.case.bond_line
    x = np.append(reference.case.stations(), reference.shear.peak_at)
    x = x[bond_line.is_bonded(x)]
    moved = float((reference.shear(x) ** 2 / bond_line.shear_modulus(x)).max())
    return largest_gap(solution, reference), max(_ROTATION, moved / abs(reference.peel.peak))


@_gap_and_rotation_error.register
def _in_energy(measures: EnergyReleaseRates, solution: Solution, reference: Solution) -> tuple[float, float]:
    """Energy goes as the square of stress."""
    return abs(solution.measures["G"].value / measures["G"].value - 1), 2 * _ROTATION


def second_opinion(reference: Solution, options: Options) -> SecondOpinion | str:
    """Or why there is none."""
    if options.warping:
        return "it is strict plane strain, with no warping"
    if reference.case.adhesive.fillet:
        return "it has no fillet, so it is no second reference here"
    if FACES_TOUCH in reference.warnings:
        return "it has no contact between a crack's faces, and here they close"
    try:
        solution = layerwise(reference.case, options)
    except (NotCoveredError, ConvergenceError) as error:
        return layerwise.declines(reference.case) or str(error)
    allowed = (solution.error_estimate or 0) + (reference.error_estimate or 0)
    gap, by_rotation = _gap_and_rotation_error(reference.measures, solution, reference)
    return SecondOpinion(solution, gap, allowed + by_rotation if reference.case.rotates else allowed)
