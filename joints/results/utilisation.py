"""A solution's stresses beside what its materials can bear."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..geometry.statics import arm_loads
from ..materials.table import builtin_name, typical_yield
from .failure import ADHEREND_STRESS, ADHESIVE_PEEL, ADHESIVE_SHEAR, CRACK_GROWTH
from .nominal_stress import edge_moments, is_critical_within, nominal_stresses
from .release_rates import UNPARTITIONED
from .solution import Solution

#: The key of ``Allowables`` that checks each mode of an uncracked joint.
MODES = {
    ADHEREND_STRESS: "adherend_stress",
    ADHESIVE_SHEAR: "adhesive_shear",
    ADHESIVE_PEEL: "adhesive_peel",
}
CRACK_UNCHECKED = "the crack's growth is not checked; give allowables.G_Ic and G_IIc"
# A glassy adhesive has yielded by a shear strain of 5%; a rubbery one, under 50 MPa, stays near linear to 100%.
_GLASSY_PASCALS = 5e7
_LINEAR_IF_GLASSY = 0.05
_LINEAR_IF_RUBBERY = 1.0
# In radians. By then an arm's end has deflected by a quarter of its length, and its cosine is an eighth short of 1.
_SMALL_ROTATION = 0.5


class Demand(NamedTuple):
    """The ``value`` of some ``quantity``, and the allowable for it."""

    mode: str
    quantity: str
    value: float
    allowable: float


def demands(solution: Solution) -> list[Demand]:
    """One for each allowable whose stress the solution has."""
    if (allowed := solution.case.allowables) is None:
        return []
    found = [
        (ADHEREND_STRESS, f"{name}'s nominal stress", stress.total, allowed.for_adherend(name))
        for name, stress in nominal_stresses(solution).items()
    ]
    found.append((ADHESIVE_SHEAR, "peak shear", abs(solution.peak_shear or 0), allowed.adhesive_shear))
    found.append((ADHESIVE_PEEL, "peak tensile peel", solution.peak_tensile_peel or 0, allowed.adhesive_peel))
    if rates := solution.release_rates:
        found.append((CRACK_GROWTH, "G_I/G_Ic + G_II/G_IIc", rates.usage(allowed) or 0, 1.0))
    return [Demand(mode, quantity, value, limit) for mode, quantity, value, limit in found if limit and value]


def utilisations_of(solution: Solution) -> dict[str, float]:
    """By mode, the stress over its allowable."""
    utilisation: dict[str, float] = {}
    for demand in demands(solution):
        utilisation[demand.mode] = max(utilisation.get(demand.mode, 0), demand.value / demand.allowable)
    return utilisation


def _allowables_passed(solution: Solution) -> Iterator[str]:
    unit = solution.case.unit_system.stress
    for mode, quantity, value, allowable in demands(solution):
        if value <= allowable * (1 + max(solution.error_estimate or 0, 1e-3)):
            continue
        if mode == CRACK_GROWTH:
            yield f"{quantity} is {value:.3g}, so the crack would grow"
        else:
            ratio = value / allowable
            yield f"{quantity}, {value:.4g} {unit}, is {ratio:.3g} times its allowable of {allowable:g} {unit}"


def _crack_caveats(solution: Solution) -> Iterator[str]:
    allowed = solution.case.allowables
    rates = solution.release_rates
    if allowed is None:
        return
    if rates is None:
        if allowed._has_toughness:
            yield "allowables.G_Ic and G_IIc have no effect without a [crack]"
        return
    if allowed.adhesive_shear or allowed.adhesive_peel:
        yield "a cracked bond has no peak stress, so adhesive_shear and adhesive_peel are not checked"
    if not allowed._has_toughness:
        yield CRACK_UNCHECKED
    elif rates.mode_1 is None:
        yield UNPARTITIONED


def _adherend_caveats(solution: Solution) -> Iterator[str]:
    case = solution.case
    if not case.allowables or not any(map(case.allowables.for_adherend, case.adherends)):
        return
    if edge_moments(solution) is None:
        yield "this model gives no bending moment, so the adherends are checked for N/t alone"
    if case.load.in_plane_shear:
        yield (
            "under in_plane_shear the adherends' stress is a shear, so their allowable is read as one; a metal "
            "yields in shear at 58% of its tensile yield strength"
        )
    for name in case.adherends:
        if (
            is_critical_within(case, name)
            and name not in solution.resultants
            and case.allowables.for_adherend(name)
        ):
            yield f"this model does not check {name}'s stress along the overlap, where it may be greatest; fem does"
    if case.load.temperature_change and not solution.resultants:
        yield "this model does not check the thermal stress in the adherends; fem and sandwich do"


def _typical_yields_passed(solution: Solution) -> Iterator[str]:
    """For each built-in metal that has neither a law nor an allowable."""
    case = solution.case
    unit = case.unit_system.stress
    for name, part in case.adherends.items():
        metal = None if isinstance(part.material, tuple) else builtin_name(part.material)
        typical = typical_yield(metal, case.units) if metal else None
        if typical is None or part.law or (case.allowables and case.allowables.for_adherend(name)):
            continue
        strength, source = typical
        limit = strength / math.sqrt(3) if case.load.in_plane_shear else strength
        in_shear = f"{limit:.4g} {unit} in shear, from " if case.load.in_plane_shear else ""
        stress = nominal_stresses(solution).get(name)
        if stress and stress.total > limit:
            yield (
                f"{name} is taken as elastic, but its nominal stress of {stress.total:.4g} {unit} is past the typical "
                f"yield of {metal} ({in_shear}{strength:.4g} {unit} in tension: {source}). Give "
                f"allowables.adherend_stress, or {name}.law"
            )


def _linear_range_passed(solution: Solution) -> Iterator[str]:
    case = solution.case
    if case.adhesive.law or solution._softens or not solution.peak_shear:
        return
    modulus = case.adhesive.shear_modulus
    is_glassy = modulus * case.unit_system.pascals > _GLASSY_PASCALS
    strain = abs(solution.peak_shear) / modulus
    if strain > (_LINEAR_IF_GLASSY if is_glassy else _LINEAR_IF_RUBBERY):
        yield (
            f"the adhesive is taken as linear up to a shear strain of {strain:.0%}, where a real one of its "
            "modulus no longer is; give it an adhesive.law"
        )


def _small_deflection_passed(solution: Solution) -> Iterator[str]:
    """From the arms' bending alone, so that it holds for every model."""
    case = solution.case
    if case.rotates or case.load.in_plane_shear:
        return
    length = case.joint.free_length or getattr(case.crack, "length", 0.0)
    rotations = [0.0]
    for arm, loads in arm_loads(case.joint, case.load, case.eccentricity).items():
        mean_moment = loads.moment + arm.side * loads.shear * length / 2
        rotations.append(abs(mean_moment) * length / case.adherends[arm.part].plate().bending)
    if max(rotations) > _SMALL_ROTATION:
        fix = (
            'give joint.supports = "pinned" or "clamped"'
            if case.joint.held_by
            else "shorten it, or lower the load"
        )
        yield (
            f"the solve is linear, yet an arm would bend through about {math.degrees(max(rotations)):.0f}°; no real "
            f"joint keeps its lever arms so far. To believe it, {fix}"
        )


def overloads(solution: Solution) -> tuple[str, ...]:
    """A line for each allowable that is passed or not checked, and for each linear material past its range."""
    return (
        *_allowables_passed(solution),
        *_crack_caveats(solution),
        *_adherend_caveats(solution._in_the_plane),
        *_typical_yields_passed(solution),
        *_linear_range_passed(solution),
        *_small_deflection_passed(solution),
    )


def with_overloads(solution: Solution) -> Solution:
    return replace(solution, warnings=tuple(dict.fromkeys(solution.warnings + overloads(solution))))
