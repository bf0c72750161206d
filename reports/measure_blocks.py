"""A solution's measures in words. Each kind of measures registers its own."""

from __future__ import annotations

from functools import singledispatch

from ..joints import Profile, Solution
from ..joints.geometry.free_edges import RULE
from ..joints.results.measures import EnergyReleaseRates, Measures, PeakStresses, SpecimenRates
from ..joints.results.modelling_errors import left_out_text
from ..joints.support.profile import SurfaceProfile
from .blocks import Block, Text
from .zone_blocks import ratio_verdict


def edge_rule_blocks(solution: Solution) -> list[Block]:
    return [Text(RULE, "aside")] if solution.left_out_of_peaks else []


def _place(profile: Profile, unit: str) -> str:
    across = f", w = {profile.peak_across:.5g} {unit}" if isinstance(profile, SurfaceProfile) else ""
    return f"x = {profile.peak_at:.5g} {unit}{across}"


@singledispatch
def measure_blocks(measures: Measures, solution: Solution) -> list[Block]:
    """Their values as verdicts, and then their error estimate."""
    raise TypeError(f"{type(measures).__name__} has no words")


@measure_blocks.register
def _peak_blocks(measures: PeakStresses, solution: Solution) -> list[Block]:
    units = solution.case.unit_system
    blocks: list[Block] = [
        Text(
            f"Peak {name.replace('_', ' ')}: {each.peak:.5g} {units.stress} at {_place(each, units.length)}",
            "verdict",
        )
        for name, each in solution._curves.items()
    ]
    blocks += ratio_verdict(solution)
    if (solution.peak_peel or 0) < 0:
        blocks.append(Text(f"Largest tensile peel: {solution.peak_tensile_peel:.5g} {units.stress}"))
    if measures.error_estimate is not None:
        blocks.append(
            Text(
                f"Error estimate: {measures.error_estimate:.1e} of peak. {left_out_text(solution.not_in_estimate)}"
            )
        )
    return blocks + edge_rule_blocks(solution)


def release_rate_notes(measures: EnergyReleaseRates, solution: Solution) -> list[Block]:
    notes = []
    if measures.error_estimate is not None:
        notes.append(
            f"{solution.model}'s G is within {measures.error_estimate:.1e} of itself, by its own estimate."
        )
        notes.append(left_out_text(solution.not_in_estimate))
    if length := measures.rates.reference_length:
        notes.append(
            "Between two materials the mode mix changes with the distance from the tip. This is the mix at "
            f"{length:g} {solution.case.unit_system.length}, the adhesive's thickness."
        )
    notes.append("The stress at a crack's tip is infinite, so no peak is given.")
    if solution.error_estimate is not None and solution.stresses:
        notes.append(
            f"The stresses are within {solution.error_estimate:.1e} of their peak, but for half the adhesive's "
            "thickness on each side of the tip."
        )
    return [Text(" ".join(notes), "note")]


@measure_blocks.register
def _release_rate_blocks(measures: EnergyReleaseRates, solution: Solution) -> list[Block]:
    total, *modes = measures.values()
    text = f"Energy release rate: {total.value:.5g} {total.unit}"
    if modes:
        text += ", of which " + " and ".join(f"{each.name} {each.value:.5g}" for each in modes)
    return [Text(text, "verdict"), *release_rate_notes(measures, solution)]


@measure_blocks.register
def _specimen_blocks(measures: SpecimenRates, solution: Solution) -> list[Block]:
    verdict, *notes = _release_rate_blocks(measures, solution)
    if (compliance := measures.rates.compliance) is None:
        return [verdict, *notes]
    text = (
        f"Compliance: {compliance:.5g} {measures.compliance_unit}, the displacement over the force per width"
    )
    return [verdict, Text(text, "verdict"), *notes]
