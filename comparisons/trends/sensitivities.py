"""The trends of the theories beside those of the reference."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any, NamedTuple, Unpack

from ...joints import BondlineError, Case, InputError, Model, NotCoveredError, Options, Solution
from ...joints.inputs.case_files.finding import CaseLike, as_case, as_loaded_case
from ...joints.results.model import unread_by
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.support.progress import progress
from ...reports.report import Reportable
from ..failure.joint_strength import Strength, default_force
from ..outside.user_models import TheoryError
from ..registry import ModelLike, chosen_models, find_model, is_for_other_loads, reference_for
from ..scoring.failure_loads import failure_load_rows
from ..sweeps.grid import WIDTH
from .derivatives import Derivative, Differences, json_name
from .ends import governing_ends
from .failure_derivatives import FailureDifferences
from .scaling import scalable_keys

#: A derivative smaller than this is no trend: doubling the key moves the measure by under 1%.
LEVEL = 0.014

Trends = dict[str, dict[str, Derivative]]


@dataclass(frozen=True)
class WrongSign:
    """A ``model`` by which a ``measure`` rises with a ``key`` where the reference's falls, or the other way round.

    Both derivatives are those at this ``end`` of the bond; a crack's energy release rate has none.
    """

    model: str
    key: str
    measure: str
    value: float
    reference: float
    end: str | None = field(default=None, kw_only=True)


def _is_a_trend(derivative: Derivative) -> bool:
    return abs(derivative.value) > LEVEL + (derivative.error or 0)


def _mean(derivatives: Sequence[Derivative]) -> Derivative:
    value = sum(each.value for each in derivatives) / len(derivatives)
    return Derivative(value, max(each.error or 0 for each in derivatives))


class Pair(NamedTuple):
    """A model's derivative and the reference's, at one ``end``."""

    end: str | None
    own: Derivative
    truth: Derivative

    @property
    def is_opposed(self) -> bool:
        return _is_a_trend(self.own) and _is_a_trend(self.truth) and self.own.value * self.truth.value < 0


@dataclass(frozen=True, eq=False)
class Sensitivities(Reportable):
    """``derivatives[model][key][measure]`` is d ln(measure)/d ln(key), with its error. The reference comes first.

    ``solutions`` are those of the case itself, and ``skipped`` says why a model, or a key of one, is missing. With a
    criterion, the one measure is "failure_load", ``strengths`` has each model's, and the solutions are at those loads.
    """

    case: Case
    derivatives: Mapping[str, Trends]
    solutions: Sequence[Solution]
    skipped: Mapping[str, str]
    strengths: Sequence[Strength] = field(default=(), kw_only=True)

    @property
    def reference(self) -> str:
        """The name of the model that the others are compared with."""
        return next(iter(self.derivatives))

    @property
    def _of_reference(self) -> Strength | Solution:
        return (self.strengths or self.solutions)[0]

    def _each(self) -> Iterator[tuple[str, str, str, Derivative]]:
        for model, trends in self.derivatives.items():
            for key, by_measure in trends.items():
                yield from ((model, key, measure, each) for measure, each in by_measure.items())

    def _governing_ends(self, model: str, measure: str) -> list[str]:
        solution = self.solutions[list(self.derivatives).index(model)]
        names = {json_name(name): name for name in solution.measures}
        return governing_ends(solution, names[measure]) if measure in names else []

    def _pairs(self, model: str, key: str, measure: str) -> list[Pair]:
        """The model's derivative beside the reference's, at each end where the reference has its peak."""
        own = self.derivatives[model][key][measure]
        trends = self.derivatives[self.reference]
        keys = [key]
        if own.of_both_adherends:
            keys = [f"{part}.{key.partition('.')[2]}" for part in self.case.adherends]
        truths = [trends.get(each, {}).get(measure) for each in keys]
        found = [each for each in truths if each]
        if len(found) < len(keys):
            return []
        if not found[0].by_end:
            return [Pair(None, own, _mean(found))]
        ends = [end for end in self._governing_ends(self.reference, measure) if end in own.by_end]
        return [Pair(end, own.by_end[end], _mean([each.by_end[end] for each in found])) for end in ends]

    @property
    def wrong_signs(self) -> list[WrongSign]:
        """Wherever both derivatives at one end are clear of zero, and of their errors, and their signs differ."""
        found = []
        for model, key, measure, _ in self._each():
            wrong = [each for each in self._pairs(model, key, measure) if each.is_opposed]
            found += [
                WrongSign(model, key, measure, each.own.value, each.truth.value, end=each.end)
                for each in wrong[-1:]
            ]
        return found

    @property
    def _at_the_other_end(self) -> dict[str, list[str]]:
        """By measure, the models whose peak is not at an end where the reference has its own."""
        found: dict[str, list[str]] = {}
        for model, measure in dict.fromkeys((model, measure) for model, _, measure, _ in self._each()):
            truth = self._governing_ends(self.reference, measure)
            if truth and not set(truth) & set(self._governing_ends(model, measure)):
                found.setdefault(measure, []).append(model)
        return found

    def __repr__(self) -> str:
        keys = len(self.derivatives[self.reference])
        return f"<Sensitivities of {len(self.derivatives)} models to {keys} keys; {len(self.wrong_signs)} wrong signs>"

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers, as ``bondline sensitivity --json`` prints them."""
        names = ("sensitivities", "error_estimates", "one_sided", "by_end", "mode_changes")
        tables: dict[str, dict[str, Any]] = {name: {} for name in names}
        for model, key, measure, each in self._each():
            by_end = {end: own.value for end, own in each.by_end.items()}
            values = each.value, each.error, each.one_sided, by_end or None, dict(each.mode_changes) or None
            for table, value in zip(tables.values(), values, strict=True):
                if value is not None:
                    table.setdefault(model, {}).setdefault(key, {})[measure] = value
        return {
            "reference": self.reference,
            **tables,
            **({"failure_loads": failure_load_rows(self.strengths)} if self.strengths else {}),
            "wrong_signs": list(map(asdict, self.wrong_signs)),
            "peak_at_the_other_end": self._at_the_other_end,
            "skipped": dict(self.skipped),
            "not_in_estimate": list(self._of_reference.not_in_estimate),
            "warnings": list(self._of_reference.warnings),
        }


def _trends(
    model: Model, case: Case, differences: Differences | FailureDifferences, skipped: dict[str, str]
) -> Trends:
    trends = {}
    for key in (*scalable_keys(case), *differences.own_keys, *([WIDTH] if model.takes_width else [])):
        progress.info("%s: changing %s", model.name, key)
        try:
            trends[key] = differences(key)
        except TheoryError:
            raise
        except BondlineError as error:
            skipped[f"{model.name}, {key}"] = str(error)
    return trends


@lists_options
def sensitivity(
    case: CaseLike,
    models: ModelLike | Sequence[ModelLike] | None = None,
    *,
    reference: ModelLike = "fem",
    criterion: str | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Sensitivities:
    """The logarithmic derivative of each peak with each dimension and modulus of ``case``, at fixed loads per width.

    They are found by the ``reference``, as for ``compare``, and by the ``models``; by default, every theory that covers
    the case. With a ``criterion``, as for ``strength`` or "lowest", it is the failure load that is differentiated, with
    each strength and toughness too, and the case needs no load. ``options``, or its fields as keywords, say how to
    solve.
    """
    options = merged(options, keywords)
    judge = find_model(reference, "reference")
    solved: dict[Model, Differences | FailureDifferences] = {}
    if criterion is None:
        case = as_case(case)
        if case.least_peak:
            raise InputError("load", None, "the bond has no stress, so it has no trend; add a force")
        solved[judge] = Differences(reference_for(judge, case), case, options)
        differences: Callable[[Model], Differences | FailureDifferences] = partial(
            Differences, case=case, options=options, reference=solved[judge].solution
        )
    else:
        case, has_load = as_loaded_case(case, default_force(judge))
        if case.adhesive.fillet:
            # Otherwise a criterion may leave out what the reference declines, such as a law.
            reference_for(judge, case)
        differences = partial(
            FailureDifferences, case=case, has_load=has_load, options=options, criterion=criterion
        )
        solved[judge] = differences(judge)
    skipped: dict[str, str] = {}
    for model in chosen_models(models, judge.name, case):
        try:
            solved[model] = differences(model)
        except BondlineError as error:
            if models or isinstance(error, TheoryError):
                raise
            if not (isinstance(error, NotCoveredError) and is_for_other_loads(model.name, case)):
                skipped[model.name] = str(error)
    if criterion is None:
        for line in unread_by(list(solved), options):
            logging.getLogger("bondline").warning("Warning: %s", line)
    return Sensitivities(
        case,
        {model.name: _trends(model, case, each, skipped) for model, each in solved.items()},
        [each.solution for each in solved.values()],
        skipped,
        strengths=[each.strength for each in solved.values() if isinstance(each, FailureDifferences)],
    )
