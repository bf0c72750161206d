"""``solve``, ``strength`` and ``compare`` on a table of cases."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from ...joints import Case, Options
from ...joints.inputs.case_files.finding import CaseLike
from ...joints.inputs.tables.case_headings import MEASURED_LOAD
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.support.data_frames import data_frame
from ...joints.support.errors import one_of
from ...joints.support.files import PathLike, files_read
from ...joints.support.memory import release_freed_memory
from ...reports.report import Reportable
from ..failure.criteria import criterion_named
from ..failure.joint_strength import default_force
from ..registry import REFERENCES, ModelLike, chosen_models, citations_of, find_model, portable, reference_for
from ..sweeps.runner import Progress, Runner, has_failed
from ..sweeps.store import Record
from .answers import ComparisonQuestion, StrengthQuestion, StressQuestion, margin_of
from .case_tables import saved_ratios
from .end_tables import saved_ends
from .mode_tables import saved_modes
from .ply_tables import saved_places
from .provenance import Provenance, provenance_of
from .rows import CaseTable, RowCases, TableOfCases, read_cases
from .running import Question, store_in

if TYPE_CHECKING:
    from pandas import DataFrame


def severity(record: Record) -> tuple[int, float]:
    """Least for the worst. Rows with nothing to rank them by come after the rest, and failed ones last."""
    if (margin := margin_of(record)) is not None:
        return 0, margin
    peaks = "peak_resultant_shear", "peak_shear", "energy_release_rate", "peak_tensile_peel"
    for key in ("load_error", "closest_error", *peaks):
        if record.get(key) is not None:
            return 1, -abs(record[key])
    return 3 if has_failed(record) else 2, 0.0


@dataclass(frozen=True, eq=False)
class CaseResults(Reportable):
    """``cases`` has a record for each row, in the table's order: the usual JSON of the ``command``, with its ``name``.

    Each has its ``inputs`` by key, and lists those that it ``inherited`` from the case. A row whose ``status`` is
    "failed" has a ``reason`` in place of results. ``case`` is the joint before any row changes it.
    """

    command: str
    model: str
    case: Case
    cases: Sequence[Record]
    notes: tuple[str, ...]
    _citations: Mapping[str, str]
    _provenance: Provenance | None = field(default=None, kw_only=True)
    #: That of the first of ``worst_first``, unless its load is only a trial one.
    _worst_case: Case | None = field(default=None, kw_only=True)

    @property
    def worst_first(self) -> list[Record]:
        """By the margin; or else by the error of the failure load or the closest theory, the peak shear, or G."""
        return sorted(self.cases, key=severity)

    @property
    def worst(self) -> str | None:
        """The name of the worst row that was solved; None if there is nothing to rank them by."""
        first = min(self.cases, key=severity)
        return first["name"] if severity(first)[0] < 2 else None

    @property
    def failed(self) -> int:
        """How many rows could not be solved. A negative margin is not among them."""
        return sum(map(has_failed, self.cases))

    @property
    def against_tests(self) -> dict[str, dict[str, float | None]]:
        """For each model: the ``count`` of tests that it predicts, its ``bias`` and its ``scatter``.

        Of predicted over measured load, the bias is the mean less 1, and the scatter the coefficient of variation.
        """
        ratios: dict[str, list[float]] = {}
        for record in self.cases:
            for model, load in record.get("predictions", {}).items():
                ratios.setdefault(model, []).append(load / record["measured_load"])
        return {
            model: {
                "count": len(each),
                "bias": float(np.mean(each)) - 1,
                "scatter": float(np.std(each, ddof=1) / np.mean(each))
                if len(each) > 1 and any(each)
                else None,
            }
            for model, each in ratios.items()
        }

    def __repr__(self) -> str:
        return f"<{len(self.cases):,} cases by {self.model}; {self.failed} failed; worst {self.worst!r}>"

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers in the case's units, as ``--cases`` prints them with ``--json``."""
        return {
            "model": self.model,
            "units": self.case.units,
            "cases": list(self.cases),
            "worst": self.worst,
            "failed": self.failed,
            "against_tests": self.against_tests,
            "notes": list(self.notes),
            "run": self._provenance and self._provenance.to_dict(),
        }

    def to_pandas(self) -> DataFrame:
        """A row for each case, with those of its results that are single values, and then its inputs."""
        modes = saved_modes(self.cases) | saved_places(self.cases) if self.command == "strength" else {}
        ratios = saved_ratios(self.cases)
        return data_frame(
            [
                {key: value for key, value in each.items() if not isinstance(value, list | dict)}
                | each.get("inputs", {})
                | saved_ends(each)
                | {key: cells[place] for key, cells in (modes | ratios).items()}
                for place, each in enumerate(self.cases)
            ]
        )


def _answered(question: Question, table: TableOfCases, runner: Runner, provenance: Provenance) -> CaseResults:
    with runner:
        records = question.records(runner, table)
        if question.command != "compare":
            records = question.with_ratios(runner, table, records)
    release_freed_memory()
    notes = list(table.notes)
    if question.command == "solve" and any(MEASURED_LOAD in row.values for row in table.rows):
        notes.append(f"{MEASURED_LOAD} is not used here; strength and compare predict it")
    if runner.has_read_an_earlier_format:
        notes.append(
            "rows that an earlier release stored lack any warning added since; a new --out solves them afresh"
        )
    model, *others = question.models
    used = {name for record in records for name in record.get("predictions", {})}
    used |= {each["model"] for record in records for each in record.get("models", [])}
    citations = citations_of([model, *(each for each in others if each.name in used)])
    worst = table.cases(table.rows[records.index(min(records, key=severity))])
    return CaseResults(
        question.command,
        model.name,
        table.cases.base,
        records,
        tuple(notes),
        citations,
        _provenance=provenance,
        _worst_case=worst.case if worst.has_load or not worst.case.load.applied else None,
    )


@lists_options
def solve_cases(
    case: CaseLike,
    cases: CaseTable,
    model: ModelLike = "fem",
    *,
    at: Sequence[float] | None = None,
    out: PathLike | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> CaseResults:
    """``solve`` on ``case`` as each row of ``cases`` changes it: its peaks, or a crack's energy release rates.

    Each row's curves are given ``at`` these stations, or at the usual ones. The rest is as for ``strength_cases``.
    """
    stations = None if at is None else list(map(float, at))
    with files_read() as files:
        question = StressQuestion(portable(find_model(model)), merged(options, keywords), stations)
        table = read_cases(cases, RowCases(case), sheet, decimal)
    provenance = provenance_of("solve_cases", files, question, case, cases, sheet=sheet, decimal=decimal)
    return _answered(question, table, Runner(store_in(out), jobs, executor, progress), provenance)


@lists_options
def strength_cases(
    case: CaseLike,
    cases: CaseTable,
    models: ModelLike | Sequence[ModelLike] = "fem",
    *,
    criterion: str | None = None,
    out: PathLike | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> CaseResults:
    """The ``strength`` of ``case`` as each row of ``cases`` changes it, in the case's units.

    ``cases`` is a file, a data frame or a list of mappings; ``sheet`` and ``decimal`` say how to read a file. The first
    of the ``models`` gives the margins, and any others only predict a ``measured_load``. Finished rows are kept in the
    folder ``out``, if there is one, and not solved again. ``jobs``, ``executor``, ``progress`` and ``options`` are as
    for ``sweep``, and ``criterion`` as for ``strength``.
    """
    with files_read() as files:
        model, *others = map(portable, chosen_models(models or "fem", reference=""))
        question = StrengthQuestion(model, merged(options, keywords), others=others, criterion=criterion)
        table = read_cases(cases, RowCases(case, default_force(find_model(model))), sheet, decimal)
    provenance = provenance_of("strength_cases", files, question, case, cases, sheet=sheet, decimal=decimal)
    return _answered(question, table, Runner(store_in(out), jobs, executor, progress), provenance)


@lists_options
def compare_cases(
    case: CaseLike,
    cases: CaseTable,
    models: ModelLike | Sequence[ModelLike] | None = None,
    *,
    reference: str = "fem",
    finite_width: bool = True,
    criterion: str | None = None,
    out: PathLike | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> CaseResults:
    """``compare`` on ``case`` as each row of ``cases`` changes it, in the case's units.

    ``models``, ``reference`` and ``finite_width`` are as for ``compare``, and the rest as for ``strength_cases``. Each
    model that has a failure load also predicts a row's ``measured_load``.
    """
    reference = one_of("--reference", reference, REFERENCES)
    # A misspelt one would fail every row.
    criterion_named(criterion)
    with files_read() as files:
        row_cases = RowCases(case)
        if row_cases.base.adhesive.fillet:
            reference_for(reference, row_cases.base)
        table = read_cases(cases, row_cases, sheet, decimal)
        others = list(map(portable, chosen_models(models, reference, row_cases.base)))
    question = ComparisonQuestion(
        reference,
        merged(options, keywords),
        finite_width,
        others=others,
        chosen=bool(models),
        criterion=criterion,
    )
    provenance = provenance_of("compare_cases", files, question, case, cases, sheet=sheet, decimal=decimal)
    return _answered(question, table, Runner(store_in(out), jobs, executor, progress), provenance)
