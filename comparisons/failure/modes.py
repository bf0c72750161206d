"""The table of modes: each one's utilisation and place, or why it was not checked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from ...joints import Model, Solution
from ...joints.materials.strengths import STRENGTHS_OF
from ...joints.results.caveats import leading_caveats
from ...joints.results.failure import ADHEREND_STRESS, ADHESIVE_SHEAR, LIMIT_LOAD, ULTIMATE_STRAIN, Failure
from ...joints.results.failure_modes.adherends import typical_yields_passed
from ...joints.results.failure_modes.base import FAILURE_MODES, NOWHERE, Demand, FailureMode, Place, Unchecked
from ...joints.results.modelling_errors import as_clause

# Two limits on the adhesive's shear, of which a case needs only one.
_STANDS_FOR = {ULTIMATE_STRAIN: ADHESIVE_SHEAR, ADHESIVE_SHEAR: ULTIMATE_STRAIN}


@dataclass(frozen=True)
class ModeCheck:
    """``utilisation`` is the demand over its limit ``at_load``, and None if the mode was not checked.

    ``text`` gives the demand and the limit; or why the mode was not checked, and which key would check it.
    """

    mode: str
    utilisation: float | None
    text: str
    _: KW_ONLY
    place: Place = NOWHERE
    #: The failure load; or zero, under a thermal load alone.
    at_load: float = 0.0

    @property
    def checked(self) -> bool:
        return self.utilisation is not None

    def to_dict(self) -> dict[str, Any]:
        """As ``bondline strength --json`` prints it."""
        return {
            "mode": self.mode,
            "checked": self.checked,
            "utilisation": self.utilisation,
            "utilisation_at": "failure load" if self.at_load else "thermal load alone",
            "at_load": self.at_load,
            "basis" if self.checked else "reason": self.text,
            **self.place._asdict(),
        }


def mode_label(mode: str, solution: Solution) -> str:
    """The ``mode``'s name, or a more exact one for this joint."""
    return FAILURE_MODES[mode].label(solution) if mode in FAILURE_MODES else mode


def in_prose(label: str) -> str:
    """For a reader. Stored data keep the name that was released."""
    return "plastic collapse" if label == LIMIT_LOAD else label


def _is_checked_in_part(unchecked: ModeCheck, checks: Sequence[ModeCheck], solution: Solution) -> bool:
    """Whether other plies of the same adherend, or of either if it names none, are checked for its mode."""
    return any(each.checked and each.mode == unchecked.mode for each in checks) and any(
        unchecked.place.part in (None, part) and not material._lacks(unchecked.mode)
        for (part, _), material in solution.case.ply_checks.plies.items()
    )


def _unchecked_modes(checks: Sequence[ModeCheck], solution: Solution) -> list[str]:
    """In prose: those that no checked mode or other warning stands for."""
    covered = {_STANDS_FOR.get(each.mode) for each in checks if each.checked}
    if not FAILURE_MODES[ADHEREND_STRESS].has_limit(solution.case) and any(typical_yields_passed(solution)):
        # That warning names the same key, and says more.
        covered.add(ADHEREND_STRESS)
    names = []
    for check in checks:
        if not check.checked and check.mode not in covered:
            where = f" in {check.place.part}" if check.place.part in solution.case.adherends else ""
            if check.mode in STRENGTHS_OF and _is_checked_in_part(check, checks, solution):
                where = f" in some plies of {check.place.part}" if where else " in some plies"
            names.append(in_prose(mode_label(check.mode, solution)) + where)
    return list(dict.fromkeys(names))


def verdict_caveats(
    warnings: Sequence[str],
    checks: Sequence[ModeCheck],
    solution: Solution,
    modelling_errors: Sequence[str],
    margin: float | None,
    error_estimate: float | None,
) -> tuple[str, ...]:
    """What could turn the sign of this ``margin`` of safety."""
    estimate = error_estimate or 0.0
    found = leading_caveats([*warnings, *map(as_clause, modelling_errors)], margin, estimate)
    if margin is not None and abs(margin) < estimate:
        found.append("the margin of safety is within the error estimate; give a smaller tol")
    if unchecked := _unchecked_modes(checks, solution):
        found.append(f"not checked, and may come first: {', '.join(unchecked)}")
    return tuple(found)


def rows_of(mode: FailureMode, failure: Failure, model: Model) -> Iterator[ModeCheck]:
    """One for each place that is unchecked, and one for the worst of the rest."""
    checks = list(mode.at_failure(failure, model))
    for each in checks:
        if isinstance(each, Unchecked):
            yield ModeCheck(mode.name, None, each.reason, place=each.place)
    if demands := [each for each in checks if isinstance(each, Demand)]:
        worst = max(demands, key=lambda each: each.utilisation)
        unit = failure.solution.case.unit_system.unit(worst.kind)
        text = worst.text or f"{worst.quantity} {worst.value:.4g} of {worst.limit:.4g} {unit}".strip()
        yield ModeCheck(mode.name, worst.utilisation, text, place=worst.place)


def bond_modes() -> list[FailureMode]:
    return [mode for mode in FAILURE_MODES.values() if mode.is_of_the_bond]


def mode_checks(of_the_bond: Iterable[ModeCheck], failure: Failure, model: Model) -> tuple[ModeCheck, ...]:
    """The bond's modes, and then all the others."""
    others = [mode for mode in FAILURE_MODES.values() if not mode.is_of_the_bond]
    checks = [*of_the_bond, *(row for mode in others for row in rows_of(mode, failure, model))]
    return tuple(replace(each, at_load=failure.solution.case.load.magnitude) for each in checks)
