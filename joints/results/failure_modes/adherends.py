"""How an adherend fails."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

from ...loading.allowables import Allowables
from ...loading.loads import moved_along
from ...materials.table import builtin_name, typical_yield
from ..failure import ADHEREND_STRAIN, ADHEREND_STRESS, Failure, under_its_load
from ..model import Model
from ..nominal_stress import edge_moments, is_critical_within, is_judged_in_shear, nominal_stresses
from ..solution import Solution
from .base import Checks, Demand, FailureMode, PathMode, Place, Unchecked

MEMBRANE_STRESS = "adherend membrane stress"
NO_MOMENT = "this model gives no bending moment, so the adherends are checked for N/t alone"
# Below this fraction of the membrane stress, bending is no more than the solver's error.
_NO_BENDING = 0.01


class AdherendStress(FailureMode):
    name = ADHEREND_STRESS
    keys = ("adherend_stress", "upper_stress", "lower_stress")
    is_proportional = True

    def checks(self, solution: Solution) -> Checks:
        case = solution.case
        if not case.allowables or not self.has_limit(case):
            yield Unchecked("give allowables.adherend_stress")
            return
        stresses = nominal_stresses(solution)
        for name in case.adherends:
            limit = case.allowables.for_adherend(name)
            if limit is None:
                yield Unchecked(f"{name}: give allowables.{name}_stress", Place(name))
            elif name not in stresses:
                yield Unchecked(f"{name}: {solution.model} gives no stress in it; use fem", Place(name))
            else:
                stress = stresses[name]
                text = f"{name}: {stress.total:.4g} of {limit:.4g} {case.unit_system.stress}"
                if stress.of_flow and not is_judged_in_shear(case):
                    text += ", by von Mises"
                yield Demand(
                    f"{name}'s nominal stress", stress.total, limit, Place(name, x=stress.x), text=text
                )

    def label(self, solution: Solution) -> str:
        """Its name stands for any nominal stress, with bending or without."""
        stresses = nominal_stresses(solution).values()
        is_bent = any(each.bending > _NO_BENDING * each.in_plane for each in stresses)
        return self.name if is_bent else MEMBRANE_STRESS

    def caveats(self, solution: Solution) -> Iterator[str]:
        if self.has_limit(solution.case):
            yield from _unseen_stresses(solution._in_the_plane)
        yield from typical_yields_passed(solution)


def _unseen_stresses(solution: Solution) -> Iterator[str]:
    case = solution.case
    allowed = case.allowables or Allowables()
    if edge_moments(solution) is None:
        yield NO_MOMENT
    if is_judged_in_shear(case):
        yield (
            "under in_plane_shear the adherends' stress is a shear, so their allowable is read as one; a metal "
            "yields in shear at 58% of its tensile yield strength"
        )
    elif case.loading.has_in_plane_shear and case.ply_checks.plies:
        yield (
            "the adherends' nominal stress takes in the shear flow by von Mises's rule, which is a metal's; a laminate "
            "may be far weaker in shear than 58% of its allowable"
        )
    whose = " or ".join(
        f"{name}'s"
        for name in case.adherends
        if is_critical_within(case, name) and name not in solution.resultants and allowed.for_adherend(name)
    )
    if whose:
        yield f"this model does not check {whose} stress along the overlap, where it may be greatest; fem does"
    if case.load.temperature_change and not solution.resultants:
        yield "this model does not check the thermal stress in the adherends; fem and sandwich do"
    for arm, loads in case.loading.arms.items():
        far_moment = moved_along(loads, arm.side * case.joint.free_length).moment
        limit = allowed.for_adherend(arm.part)
        thickness = case.adherends[arm.part].thickness
        along_x = abs(loads.axial) / thickness + 6 * abs(far_moment) / thickness**2
        at_its_end = math.hypot(along_x, math.sqrt(3) * case.loading.shear_flows[arm.name] / thickness)
        if limit and abs(far_moment) > abs(loads.moment) and at_its_end > limit:
            yield (
                f"{arm.part}'s stress is not checked along its arm, where the shear force raises its moment; "
                f"{under_its_load(case.load)}, at joint.free_length from the bond, it would be "
                f"{at_its_end / limit:.3g} times its allowable"
            )


def _past_typical_yield(solution: Solution, name: str) -> str | None:
    """For a built-in metal that has neither a law nor an allowable."""
    case = solution.case
    part = case.adherends[name]
    metal = None if isinstance(part.material, tuple) else builtin_name(part.material)
    typical = typical_yield(metal, case.units) if metal else None
    if typical is None or part.law or (case.allowables and case.allowables.for_adherend(name)):
        return None
    strength, source = typical
    limit = strength / math.sqrt(3) if is_judged_in_shear(case) else strength
    stress = nominal_stresses(solution).get(name)
    if stress is None or stress.total <= limit:
        return None
    unit = case.unit_system.stress
    in_shear = f"{limit:.4g} {unit} in shear, from " if is_judged_in_shear(case) else ""
    return (
        f"{under_its_load(case.load)} its nominal stress of {stress.total:.4g} {unit} is past the typical yield of "
        f"{metal} ({in_shear}{strength:.4g} {unit} in tension: {source})"
    )


def typical_yields_passed(solution: Solution) -> Iterator[str]:
    """Two adherends that are stressed alike share a warning."""
    names_by_excess = defaultdict(list)
    for name in solution.case.adherends:
        if excess := _past_typical_yield(solution, name):
            names_by_excess[excess].append(name)
    for excess, names in names_by_excess.items():
        subject = "each adherend" if len(names) > 1 else names[0]
        laws = " and ".join(f"{name}.law" for name in names)
        yield f"{subject} is taken as elastic, but {excess}. Give allowables.adherend_stress, or {laws}"


class AdherendStrain(PathMode):
    name = ADHEREND_STRAIN

    def at_failure(self, failure: Failure, model: Model) -> Checks:
        if (utilisation := failure.solution._utilisations().get(self.name)) is not None:
            text = "the mean strain of an arm, over its limit"
            yield Demand("mean strain", utilisation, 1.0, kind="number", text=text)
        elif any(part.law for part in failure.solution.case.adherends.values()):
            yield Unchecked(f"{model.name} does not follow an adherend's law; fem does")
