"""What an error estimate leaves out: the errors of the model itself, each with the size that was measured.

docs/verification.md says how each was measured.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator

from ..case import Case
from ..geometry.catalogue import SingleLap
from ..geometry.specimens import Specimen
from ..materials.strengths import DELAMINATION
from ..materials.typical import typical_properties
from .caveats import Caveat

OFF_AXIS_PLIES = (
    "with off-axis plies, plane strain is unconservative: on a ±45 coupon 25 mm wide the real peaks are 50% or more "
    "higher"
)
COUPLED_LOADS = (
    "off-axis plies couple in_plane_shear with the other loads, and only --warping takes that in: on a single lap it "
    "moves the peak resultant shear by up to 7% for a balanced, symmetric layup, and by 50% or more for others"
)
PLANE_STRAIN = "plane strain"
_FREE_EDGE = Caveat("the last quarter of a thickness at a free edge (not resolved, so in no peak)")
_SECOND_ORDER = Caveat(
    "large rotation (second order across the width; CalculiX's peak peel is 3.5% higher on a ±45 coupon)",
    too_high=0.035,
)
_SECOND_ORDER_IN_PLIES = Caveat(
    "large rotation (taken to second order, which is within 1% in the adhesive, or half its shear strain; at first-ply "
    "failure the plies' utilisations are from 1% below fem's to 4% above)",
    too_high=0.01,
    too_low=0.04,
)
_PLASTICITY = Caveat(
    "the path of yielding (incremental plasticity moves the peaks by up to 4%)", too_high=0.04, too_low=0.04
)
_UNLOADING = Caveat(
    "a metal's unloading (it returns along its curve, so the path past the peak is not its own)"
)
_NO_CORNER = Caveat(
    "the corner of the bond, which a cohesive layer lacks (on a cross-ply lap that is still elastic, that raises the "
    "delamination load by 6%)",
    too_high=0.06,
)
_SIDES_OF_ZONES = Caveat(
    "the bond's two sides, where a change of temperature stresses every zone about as it does an end (a zone in the "
    "middle may fail there, with hardly any stress in plane strain)",
    too_high=math.inf,
)
_COHESIVE_LAYER = "a cohesive layer"


def as_clause(line: str) -> str:
    """One modelling error, as a warning of the same effect."""
    text = f"the model assumes {line}" if line.startswith(PLANE_STRAIN) else f"the model leaves out {line}"
    return Caveat(text, **vars(line)) if isinstance(line, Caveat) else text


def _in_one_line(subject: str, lines: list[str]) -> str:
    """One subject's sizes share a bracket, and what they have in common is said once."""
    if len(lines) == 1:
        return lines[0]
    brackets = [line.removeprefix(f"{subject} (").removesuffix(")").split("; ") for line in lines]
    first, *others = dict.fromkeys(each[0] for each in brackets)
    opening = "".join(first.partition(" is ")[:2])
    sizes = [first, *(each.removeprefix(opening) for each in others)]
    remarks = dict.fromkeys(remark for each in brackets for remark in each[1:])
    return f"{subject} ({'; '.join([*sizes, *remarks])})"


def _by_subject(lines: Collection[str]) -> list[str]:
    """The rows of a table of cases may each give another size to the same error."""
    groups = dict[str, list[str]]()
    for line in dict.fromkeys(lines):
        groups.setdefault(line.partition(" (")[0], []).append(line)
    return [_in_one_line(subject, each) for subject, each in groups.items()]


def left_out_text(lines: Collection[str]) -> str:
    """The sentences that follow an error estimate."""
    lines = _by_subject(lines)
    sentences = [f"It assumes {line}." for line in lines if line.startswith(PLANE_STRAIN)]
    if left_out := [line for line in lines if not line.startswith(PLANE_STRAIN)]:
        sentences.append(f"It leaves out: {'; '.join(left_out)}.")
    return " ".join(sentences)


def beyond_fem_3d(case: Case) -> str | None:
    """Why fem-3d would decline the case even with a width; no caveat then recommends it."""
    if case.crack:
        return "it does not cover a crack"
    if laws := [f"{name}.law" for name, layer in case._layers_and_zones.items() if layer.law]:
        return f"its materials are linear, and the case has {' and '.join(laws)}"
    return None


def _is_as_measured(case: Case) -> bool:
    """The sizes of plane strain's error and of rotation are a single lap's."""
    return isinstance(case.joint, SingleLap)


def _plane_strain(case: Case, model: str) -> Caveat:
    # For a joint on which it was not measured, a single lap's error is the best guide to whether it matters.
    too_high = 0.06 if case.rotates else 0.17
    if case.load.temperature_change:
        # The forces have only what the thermal stress leaves of a limit, and an error in that stress may take it all.
        too_high = math.inf
    if isinstance(case.joint, Specimen):
        return Caveat(f"{PLANE_STRAIN} (a real crack's front is curved; not measured)", too_high=too_high)
    size = "on a single lap 25 mm wide the real peak peel is "
    if not _is_as_measured(case):
        size = f"its error is not measured for a {case.joint.noun}"
    elif case.has_off_axis_plies:
        size += "50% or more higher for ±45 plies"
    elif case.rotates:
        size += "6% higher for gripped aluminium"
    else:
        size += "17% higher for aluminium with balanced supports"
    advice = "; fem-3d gives this joint's"
    if model == _COHESIVE_LAYER or beyond_fem_3d(case):
        advice = ""
    elif case.width is None:
        advice = "; with a joint.width, fem-3d gives this joint's"
    # Off-axis plies have a warning of their own, whatever the margin.
    return Caveat(f"{PLANE_STRAIN} ({size}{advice})", too_high=0.0 if case.has_off_axis_plies else too_high)


def _free_sides(case: Case) -> Caveat:
    """For a joint on which it was not measured, a single lap's error is the best guide to whether it matters."""
    size = "2% too high for cross-plies"
    too_high = 0.02
    if case.has_off_axis_plies:
        size = "15% too high for quasi-isotropic plies, and three times the real one for ±45 plies"
        too_high = 2.0
    text = (
        "the free sides, where a laminate's interlaminar stresses are singular and may delaminate it first (on a "
        f"single lap 25 mm wide, the delamination load is {size})"
    )
    # A change of temperature stresses the sides with no load at all.
    return Caveat(text, too_high=math.inf if case.load.temperature_change else too_high)


def _rotation(case: Case, model: str) -> Caveat | None:
    if case.joint.held_by == "balanced" and not case.joint.is_in_line and case.loading.tension > 0:
        size = "; grips lower an aluminium coupon's peak peel by about 20%" if _is_as_measured(case) else ""
        return Caveat(f"rotation (balanced supports prevent it{size})", too_low=0.2)
    if case.load.ends and case.load.applied:
        # A gripped lap's is the best guide to its size.
        return Caveat(
            "rotation (the loads at the cut are taken as given, and grow in proportion)", too_low=0.2
        )
    if not case.rotates:
        return None
    if model == "layerwise" and case.ply_checks.are_measured:
        return _SECOND_ORDER_IN_PLIES
    if model == "layerwise":
        text = (
            "large rotation (taken to second order, which is within 1%, or half the adhesive's shear strain)"
        )
    elif model != "fem":
        return None
    elif not _is_as_measured(case):
        text = f"finite strain as the joint rotates (its error is not measured for a {case.joint.noun})"
    elif not case.bond_line.has_law:
        text = "finite strain as the joint rotates (peak peel is 0.7 to 0.9% above CalculiX's)"
    else:
        text = (
            "finite strain as the joint rotates (peak peel is within 1.2% of CalculiX's at 60% of the failure load, "
            "and 3 to 6% above it at 95%; failure loads agree within 0.3%)"
        )
    return Caveat(text, too_high=0.01, too_low=0.01)


def _with_a_width(case: Case) -> Iterator[str]:
    yield Caveat(
        "the last quarter of a thickness at each side (in the peaks, but its own stresses may be a few per cent off)",
        too_high=0.05,
        too_low=0.05,
    )
    if case.loading.has_in_plane_shear:
        ends = "the two ends" if case.loading.has_usual_arms else "the arms' ends"
        yield f"any other way of applying the shear than by rails on {ends} (not measured)"
    if case.rotates:
        yield _SECOND_ORDER
        yield "the grips' or pins' restraint of contraction across the width (not measured)"
    elif rotation := _rotation(case, "fem-3d"):
        yield rotation


def for_failure_by_energy(lines: tuple[str, ...], case: Case, model: str) -> tuple[str, ...]:
    """The same ``lines``, without the advice to use fem-3d, which has no such criterion."""
    advised = _plane_strain(case, model)
    return tuple(_plane_strain(case, _COHESIVE_LAYER) if line == advised else line for line in lines)


def cohesive_errors(case: Case, model: str) -> tuple[str, ...]:
    """The same, for a cohesive layer."""
    thickness = "any change of strength and toughness with the bond's thickness (not modelled)"
    along = "the adhesive's stress along the bond{} (the layer has none)"
    is_typical = all(typical_properties(each, case.units) for each in case.bond_line.adhesives)
    lines = [
        Caveat("the shape of the law (a triangle, which underrates a very ductile adhesive)"),
        # Typical values have a warning of their own, whatever the margin.
        Caveat(thickness) if is_typical else thickness,
    ]
    if case.load.temperature_change:
        lines.append(along.format(", and so that of its own thermal strain"))
    else:
        lines.append(Caveat(along.format("")))
    if model == "fem" and any(part.law for part in case.adherends.values()):
        lines.append(_UNLOADING)
    if DELAMINATION in case.ply_checks.modes:
        lines.append(_NO_CORNER)
    return (*modelling_errors(case, _COHESIVE_LAYER), *lines)


def modelling_errors(case: Case, model: str) -> tuple[str, ...]:
    """A line for each that applies to this case when ``model`` solves it."""
    if model == "fem-3d":
        return tuple(_with_a_width(case))
    lines: list[str] = []
    if not case.has_in_plane_shear_alone:
        lines += filter(None, (_plane_strain(case, model), _rotation(case, model)))
        if case.ply_checks.modes:
            lines.append(_free_sides(case))
        if case.load.temperature_change and any(each.zone is not None for each in case.bond_line.bonded):
            lines.append(_SIDES_OF_ZONES)
    if case.loading.has_in_plane_shear:
        lines.append("the panel's ends (the joint is taken as endless along the shear flow; not measured)")
    if model == "fem" and case.has_law:
        lines.append(_PLASTICITY)
    if model == "fem" and case.edge_zones:
        lines.append(_FREE_EDGE)
    return tuple(lines)
