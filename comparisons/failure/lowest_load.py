"""The verdict: the lowest failure load among the criteria that suit a case."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Generic, TypeVar, Unpack

from ...joints import Case, Model, NotCoveredError, Options
from ...joints.cohesive.properties import fractures_of
from ...joints.inputs.case_files.finding import CaseLike, as_loaded_case
from ...joints.inputs.case_files.keys import kind_of_load
from ...joints.results.caveats import Caveat
from ...joints.results.failure import FailedByTemperatureError
from ...joints.results.failure_modes.base import FAILURE_MODES
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.results.utilisation import overloads
from ...joints.support.errors import reason_for
from ..registry import ModelLike, find_model
from .averaging import with_other_lengths
from .criteria import CRITERIA, STRAIN, Criterion, criteria_for, criterion_named, has_any_limit
from .joint_strength import Strength, default_force, strength_by_one
from .modes import ModeCheck, bond_modes
from .side_by_side import ByCriterion, is_brittle
from .uniform_bond import UniformLoad, UniformStrength, missing_criterion_warning

_Answer = TypeVar("_Answer")
_BRITTLE_BY_TYPICAL_DATA = (
    "your own law or allowables rule out the built-in adhesive's fracture properties. By those it is brittle, and may "
    "crack at a lower load; give --criterion {}, or an adhesive.fracture of your own"
)


def _may_fall_back(case: Case) -> bool:
    """For a model with no criterion of energy: on a built-in adhesive's law, or on the modes beyond such a bond."""
    return STRAIN.has_data(case) or (any(each.typical for each in fractures_of(case)) and has_any_limit(case))


def gap_warning(criterion: str, reason: str | None) -> str:
    return f"the {criterion} criterion gave no answer, and may be more severe: {reason}"


class Answers(Generic[_Answer]):
    """What each criterion that counts has ``found``, or its error. If none has an answer, an error is raised.

    A thermal load that breaks the joint by any of them is the lowest answer of all, and is raised too.
    """

    def __init__(self, case: Case, name: str | None, answer: Callable[[Criterion], _Answer]) -> None:
        self._answer = answer
        self.found: dict[str, _Answer] = {}
        self.errors: dict[str, Exception] = {}
        self.counted = [each.name for each in criteria_for(case, name)]
        for each in self.counted:
            self.ask(CRITERIA[each])
            if isinstance(error := self.errors.get(each), FailedByTemperatureError):
                raise error.by(each)
        declined = [each for each in self.errors.values() if isinstance(each, NotCoveredError)]
        if case.has_two_shears and declined:
            # The rest may not decide, or a trace of in-plane shear would raise a brittle joint's failure load.
            raise declined[0]
        is_declined = not self.found and all(
            isinstance(each, NotCoveredError) for each in self.errors.values()
        )
        if (
            is_declined
            and not criterion_named(name)
            and STRAIN.name not in self.counted
            and _may_fall_back(case)
        ):
            self.counted.append(STRAIN.name)
            self.ask(STRAIN)
        if not self.found:
            raise min(self.errors.values(), key=lambda each: isinstance(each, NotCoveredError))

    def ask(self, criterion: Criterion) -> None:
        try:
            self.found[criterion.name] = self._answer(criterion)
        except Exception as error:  # whatever it is, the other criteria go on
            self.errors[criterion.name] = error

    def gaps(self) -> Iterator[str]:
        """A warning for each criterion that counts, and has no answer."""
        for name in self.counted:
            if name in self.errors:
                yield gap_warning(name, reason_for(self.errors[name]))


def _in_brief(name: str, answers: Answers[Strength], case: Case) -> ByCriterion:
    criterion = CRITERIA[name]
    brief = ByCriterion(
        name, criterion.suits, ruled_out=None if name in answers.counted else criterion.ruled_out(case)
    )
    if name not in answers.found:
        return replace(brief, reason=reason_for(answers.errors[name]))
    found = answers.found[name]
    return replace(
        brief,
        failure_load=found.failure_load,
        mode=found.mode,
        error_estimate=found.error_estimate,
        warnings=found.warnings,
    )


def _ask_those_ruled_out(answers: Answers[Strength], case: Case, model: Model) -> None:
    for name, criterion in CRITERIA.items():
        if name in answers.counted or not criterion.has_data(case):
            continue
        if criterion.is_slow(case, model):
            reason = f"it is slow on a joint that rotates, so ask for it with --criterion {name}"
            answers.errors[name] = NotCoveredError(reason)
        else:
            answers.ask(criterion)


def _every_mode(lowest: Strength, counted: list[Strength]) -> tuple[ModeCheck, ...]:
    """A mode that only another criterion checks is reached no sooner than that one's failure load."""
    checks = list(lowest.modes)
    for other in counted:
        checked = {each.mode for each in checks if each.checked}
        load = f"{other.failure_load:.4g}, by the {other.criterion} criterion"
        places = {each.mode: each.place for each in other.modes if each.checked and each.mode not in checked}
        for mode, place in places.items():
            text = (
                f"the load, over {load}" if mode == other.mode else f"at most: it is not reached below {load}"
            )
            ratio = lowest.failure_load / other.failure_load
            checks = [each for each in checks if each.mode != mode]
            checks.append(ModeCheck(mode, ratio, text, place=place, at_load=lowest.failure_load))
    return tuple(sorted(checks, key=lambda each: not each.checked))


def _doubts(lowest: Strength, other: Strength) -> Iterator[str]:
    """A higher load may be too high, so its warnings count too; but not those of stresses that are never reached."""
    of_limits = {text for mode in bond_modes() for text in mode.caveats(other.solution)}
    unreached = set(overloads(other.solution)) - (set() if other.case.bond_line.is_uniform else of_limits)
    said = {*lowest.warnings, *unreached}
    if other is not lowest and other.mode in FAILURE_MODES:
        said.update(FAILURE_MODES[other.mode].when_it_governs())
    doubts = [each for each in other.warnings if each not in said]
    are_merged = sum(not isinstance(each, Caveat) for each in doubts) > 1
    if are_merged:
        yield f"the {other.criterion} criterion's load may in truth be the lowest; it has caveats of its own"
    for warning in doubts:
        text = f"by {other.criterion}: {warning}"
        if isinstance(warning, Caveat):
            # It bears on the verdict only as far as it could bring that load below the lowest.
            excess = (1 + warning.too_high) * lowest.failure_load / other.failure_load - 1
            yield Caveat(text, too_high=max(excess, 0.0))
        else:
            # Of several of unknown effect, the one line above leads in their place.
            yield Caveat(text) if are_merged else text


def _lowest(answers: Answers[Strength], case: Case) -> Strength:
    counted = [answers.found[name] for name in answers.counted if name in answers.found]
    lowest = min(counted, key=lambda each: abs(each.failure_load))
    names = dict.fromkeys([lowest.criterion, *answers.found, *answers.errors])
    if len(names) == 1:
        return lowest
    doubts = [text for other in counted for text in _doubts(lowest, other)]
    return replace(
        lowest._beside(answers.found),
        modes=_every_mode(lowest, counted) if len(counted) > 1 else lowest.modes,
        criteria=tuple(_in_brief(name, answers, case) for name in names),
        warnings=tuple(dict.fromkeys([*answers.gaps(), *lowest.warnings, *doubts])),
    )


def strength_by(
    model: Model,
    case: Case,
    has_load: bool,
    options: Options,
    criterion: str | None = None,
    with_those_ruled_out: bool = False,
) -> Strength:
    """Unless it ``has_load``, the case's force is only a reference."""
    answers = Answers(case, criterion, lambda each: strength_by_one(each, model, case, has_load, options))
    if criterion_named(criterion):
        return _lowest(answers, case)
    if with_those_ruled_out:
        _ask_those_ruled_out(answers, case, model)
    lowest = _lowest(answers, case)
    if fractures_of(case) and answers.counted == [STRAIN.name] and is_brittle(case):
        warning = _BRITTLE_BY_TYPICAL_DATA.format("coupled" if case.bond_line.is_uniform else "cohesive")
        return replace(lowest, warnings=(warning, *lowest.warnings))
    return lowest


def _uniform_load(model: Model, case: Case, options: Options, criterion: str) -> UniformLoad:
    found = strength_by(model, case.uniformly_bonded, True, options, criterion)
    return UniformLoad(found.failure_load, found.mode, criterion, found.error_estimate)


def _with_uniform_bond(found: Strength, model: Model, options: Options) -> Strength:
    """That bond is solved at once only if the verdict needs it, to say what the coupled criterion might have given."""
    if not found.case.adhesive.zones:
        return found
    criteria = [each.criterion for each in found._counted]
    uniform = UniformStrength(partial(_uniform_load, model, found.case, options), criteria)
    warnings = found.warnings
    coupled = CRITERIA["coupled"]
    gap = next(
        (
            gap_warning(each.criterion, each.reason)
            for each in found.criteria
            if each.criterion == coupled.name
        ),
        "",
    )
    if gap in warnings and coupled in criteria_for(found.case.uniformly_bonded, None):
        unit = found.case.unit_system.unit(kind_of_load(found.load_key))
        sized = missing_criterion_warning(found.failure_load, uniform.lowest, uniform.by(coupled.name), unit)
        warnings = (sized or gap, *(each for each in warnings if each != gap))
    return replace(found, warnings=warnings, _uniform=uniform)


@lists_options
def strength(
    case: CaseLike,
    model: ModelLike = "fem",
    *,
    criterion: str | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Strength:
    """The lowest load at which the joint fails in any mode that the case gives a limit for.

    The ``criterion`` judges the bond: "strain" by its law and ``allowables``, and "cohesive" or "coupled" by its
    ``fracture`` properties. With none, or "lowest", each that the case has data for is solved, and the lowest suitable
    one leads: "coupled" suits only a brittle adhesive, and the user's own data rule out a built-in adhesive's. The
    adherends' limits and buckling are always checked, and a case needs no load. ``model`` is a name, a ``Model`` or a
    function, and the keywords are the fields of ``Options``.
    """
    theory = find_model(model)._for_one_search()
    loaded, has_load = as_loaded_case(case, default_force(theory))
    options = merged(options, keywords)
    found = strength_by(theory, loaded, has_load, options, criterion, with_those_ruled_out=True)
    return _with_uniform_bond(with_other_lengths(found, theory, options), theory, options)
