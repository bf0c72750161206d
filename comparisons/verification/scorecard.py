"""The verification checks of any model, and an assertion for users' own tests."""

from __future__ import annotations

import functools
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from ...fem import fem
from ...joints import BondlineError, Model, NotCoveredError, Options, Solution, example_case
from ...joints.inputs.case_files.finding import CaseLike, as_case
from ...joints.limits import without_ply_checks
from ...joints.support.data_frames import data_frame
from ...reports.blocks import Block, Cell, Check, Table, Text, percent
from ...reports.report import Report, Reportable
from ..registry import ModelLike, chosen_models, citations_of, find_model, theories
from ..scoring.scores import STRESSES, score
from .checks import CHECKS, Candidate, candidates
from .zone_checks import ZONE_CHECKS

if TYPE_CHECKING:
    from pandas import DataFrame


_JOINTS = (
    "pinned-coupon",
    "unequal-lap",
    "boron-lap",
    "glass-angle-ply-lap",
    "stiffened-tension",
    "double-lap",
    "shear-panel-lap",
)


@dataclass(frozen=True)
class Answer:
    """``passed`` is None where the check does not apply; ``note`` is the error that stopped it, if one did.

    With ``rotating``, the answer is that of a joint which rotates under a real load.
    """

    passed: bool | None
    error: float | None = None
    allowed: float | None = None
    note: str = ""
    rotating: bool = field(default=False, kw_only=True)


@dataclass(frozen=True, eq=False)
class Scorecard(Reportable):
    """By model: each check's answer, and the peak errors (shear, peel) on each fixed joint that it covers."""

    checks: dict[str, dict[str, Answer]]
    errors: dict[str, dict[str, tuple[float | None, ...]]]
    _citations: dict[str, str] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        """Whether every model passed every check that applies to it."""
        return not self.failures

    @property
    def failures(self) -> list[str]:
        """A line for each check that a model failed."""
        return [
            f"{model}, {name}: "
            + (answer.note or f"off by {answer.error:.3g}, where {answer.allowed:.2g} is allowed")
            + (" (on a joint that rotates under a real load)" if answer.rotating else "")
            for model, answers in self.checks.items()
            for name, answer in answers.items()
            if answer.passed is False
        ]

    def to_pandas(self) -> DataFrame:
        """A row for each model and check."""
        by_model = self.checks.items()
        return data_frame(
            [{"model": m, "check": name, **asdict(a)} for m, each in by_model for name, a in each.items()]
        )

    def to_dict(self) -> dict[str, Any]:
        """Plain values, as ``bondline verify --json`` prints them."""
        return {
            "passed": self.passed,
            "models": {
                model: {
                    "checks": {name: asdict(answer) for name, answer in answers.items()},
                    "peak_errors": {
                        joint: dict(zip(STRESSES, each, strict=True))
                        for joint, each in self.errors[model].items()
                    },
                }
                for model, answers in self.checks.items()
            },
        }

    def _marks(self, names: Collection[str], title: str, key: str) -> list[Block]:
        """A table of the models that were given these checks, if any was."""
        marks = {True: "pass", False: "FAIL", None: "-"}
        headings = ["model", *(name.replace(" ", "\n", 1) for name in names)]
        rows: list[list[Cell]] = [
            [model, *(marks[each[name].passed] for name in names)]
            for model, each in self.checks.items()
            if each.keys() >= set(names)
        ]
        return [Table(headings, rows, title, key)] if rows else []

    def report(self) -> Report:
        """Its tables, which print in a terminal and show in Jupyter."""
        errors: list[list[Cell]] = [
            [model, joint, *(percent(each, 1e-3, True) for each in pair)]
            for model, by_joint in self.errors.items()
            for joint, pair in by_joint.items()
        ]
        title = "Error against the continuum; this is reported, not judged"
        blocks: list[Block] = [
            *self._marks(CHECKS, "What any sound theory gets right", "scorecard"),
            *self._marks(ZONE_CHECKS, "On a bond of zones, for each model that takes them", "zones"),
            Table(["model", "joint", "peak shear", "peak peel"], errors, title, "errors"),
            Text("A dash marks a check or a stress that the model does not cover.", "note"),
            *(Check(text, False) for text in self.failures),
        ]
        if self.passed:
            blocks.append(Check("Every check that applies.", True))
        return Report("Scorecard", blocks, citations=self._citations)


@functools.cache
def _reference(name: str) -> Solution:
    return fem(example_case(name))


def _answer(name: str, subject: Candidate) -> Answer:
    try:
        findings = list((CHECKS | ZONE_CHECKS)[name](subject))
    except BondlineError as error:
        return Answer(False, note=str(error))
    if not findings:
        return Answer(None)
    worst, allowed = max(findings, key=lambda finding: finding[0] / finding[1])
    if name == "force equilibrium" and abs(worst - 2) < 0.01:
        return Answer(
            False, worst, allowed, "the shear has the wrong sign; it is negative in a lap under tension"
        )
    return Answer(bool(worst <= allowed), worst, allowed)


def _worst_answer(name: str, subjects: Sequence[Candidate]) -> Answer:
    """The first that fails; or else the one that comes nearest to it."""
    answers = []
    for subject in subjects:
        answer = replace(_answer(name, subject), rotating=subject.is_loaded_to_rotate)
        if answer.passed is False:
            return answer
        if answer.passed:
            answers.append(answer)
    return max(answers, key=lambda each: (each.error or 0) / (each.allowed or 1), default=Answer(None))


def _verified(model: Model) -> tuple[dict[str, Answer], dict[str, tuple[float | None, ...]]]:
    subjects = candidates(model)
    answers = {name: _worst_answer(name, subjects) for name in CHECKS}
    if model.takes_zones:
        on_zones = {name: _worst_answer(name, subjects[:1]) for name in ZONE_CHECKS}
        # An installed theory declines them only when it is run.
        answers |= on_zones if any(each.passed is not None for each in on_zones.values()) else {}
    errors: dict[str, tuple[float | None, ...]] = {}
    for name in () if model is fem else _JOINTS:
        case = example_case(name)
        if case.has_in_plane_shear_alone != subjects[0].base.has_in_plane_shear_alone:
            continue
        try:
            scored = score(model(case), _reference(name))
            errors[name] = scored._true_peaks.shear, scored._true_peaks.peel
        except NotCoveredError:
            continue
        except BondlineError as error:
            answers[f"solving {name}"] = Answer(False, note=str(error))
    return answers, errors


def verify(models: ModelLike | Sequence[ModelLike] | None = None) -> Scorecard:
    """Verify the given models, or all that are installed."""
    examined = chosen_models(models or ["fem", "layerwise", *theories()], reference="")
    scorecard = Scorecard({}, {}, citations_of([*examined, fem]))
    for model in examined:
        scorecard.checks[model.name], scorecard.errors[model.name] = _verified(model)
    return scorecard


def assert_within(
    model: ModelLike,
    case: CaseLike,
    *,
    peak: float | None = None,
    l2: float | None = None,
    interior: float | None = None,
    tol: float = 1e-3,
) -> None:
    """Fail, as a test does, unless each stress that ``model`` gives is within these fractions of the continuum's.

    It is scored on ``case``. ``peak``, ``l2`` and ``interior`` limit the three measures of ``Errors``, and ``tol`` is
    the continuum's own.
    """
    case = without_ply_checks(as_case(case))
    __tracebackhide__ = True
    given = {"peak": peak, "l2": l2, "interior": interior}
    limits = {name: limit for name, limit in given.items() if limit is not None}
    if not limits:
        raise TypeError("give at least one of peak, l2 and interior")
    options = Options(min(tol, max(min(limits.values()) / 5, 1e-5)))
    scored = score(find_model(model)(case, options), fem(case, options))
    found = [
        (f"{name} error of {stress}", error, limit)
        for stress in STRESSES
        for name, limit in limits.items()
        if (error := getattr(scored.errors(stress), name, None)) is not None
    ]
    misses = [
        f"its {what} is {error:+.2%}, and {limit:.2%} is allowed"
        for what, error, limit in found
        if abs(error) > limit
    ]
    if misses or not found:
        raise AssertionError(
            f"{scored.model} against the continuum: {'; '.join(misses) or 'nothing could be measured'}"
        )
