"""The least or the greatest value of one key that gives a margin of safety in every case."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Unpack

import numpy as np

from ...joints import ConvergenceError, InputError, Options
from ...joints.inputs.case_files.finding import CaseLike
from ...joints.inputs.tables.case_headings import MEASURED_LOAD
from ...joints.inputs.tables.zone_headings import is_a_position, is_of_a_zone, zone_and_key
from ...joints.materials.zones import VOID
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.support.errors import finite, plain_name
from ...joints.support.files import PathLike, files_read
from ...joints.support.progress import progress
from ..failure.joint_strength import default_force
from ..registry import ModelLike, citations_of, find_model, portable
from ..sweeps.grid import kind_of
from ..sweeps.runner import Runner, has_failed
from ..sweeps.store import Record
from ..sweeps.vary import DEFAULT_COUNT, STEPS, key_named, values_of, whole_numbers
from .answers import StrengthQuestion, margin_of
from .case_tables import first_crack_load
from .least_value import LEVEL, greatest_value, least_value
from .provenance import provenance_of
from .rows import CaseTable, RowCases, TableOfCases, read_cases
from .running import store_in
from .sizing_result import Sizing, Trial, margin_in

# The margin of a thermal load that stresses nothing.
_HUGE = 1e6
_AS_CUT = (
    "the loads are given at every end, and are balanced at the case's own sizes. As {key} changes, {end} is the "
    "reaction and the other ends keep their loads"
)


@dataclass
class _Margins:
    """From a value of the ``key`` to the least margin in the ``table`` there; minus infinity if one has none."""

    runner: Runner
    question: StrengthQuestion
    table: TableOfCases
    key: str
    trials: dict[float, Trial] = field(default_factory=dict)
    records: dict[float, list[Record]] = field(default_factory=dict)
    #: At values that make no valid joint.
    refusals: list[InputError] = field(default_factory=list)

    def _trial(self, value: float) -> Trial:
        progress.info("trying %s = %.5g", self.key, value)
        try:
            records = self.question.records(self.runner, self.table.with_column(self.key, value))
        except InputError as error:
            self.refusals.append(error)
            return Trial(value, None, str(error))
        self.records[value] = records
        for record in records:
            if has_failed(record):
                return Trial(value, None, f"{record['name']}: {record['reason']}")
        worst = min(records, key=lambda each: margin_of(each) or 0.0)
        least = min(margin_of(worst) or 0.0, _HUGE)
        return Trial(
            value,
            least,
            worst["mode"],
            worst["name"],
            worst["error_estimate"],
            criterion=worst.get("criterion"),
        )

    def __call__(self, value: float) -> float:
        if value not in self.trials:
            self.trials[value] = self._trial(value)
        return margin_in(self.trials[value])

    def require_any(self) -> None:
        """A zone of no length is none, so a model that declines zones answers there."""
        number, own = zone_and_key(self.key)
        is_a_length = number and own == "length"
        trials = [each for value, each in sorted(self.trials.items()) if value or not is_a_length]
        valid = [each for each in trials if each.value in self.records]
        if not valid:
            raise self.refusals[0]
        if all(each.margin_of_safety is None for each in valid):
            last = valid[-1]
            raise ConvergenceError(f"no value of {self.key} has a margin; at {last.value:g}, {last.mode}")

    def best(self) -> Trial:
        """The least value whose margin is as good as any."""
        greatest = max(map(margin_in, self.trials.values()))
        return self.trials[min(value for value in self.trials if self(value) >= greatest - LEVEL)]

    def smaller_void_that_fails(self, length: float, goal: float) -> Trial | None:
        """The sound bond is tried too, for some criteria can judge no other."""
        if 0 not in self.trials and not -math.inf < self(0.0) < goal:
            del self.trials[0.0]
        short = [value for value in self.trials if value < length and -math.inf < self(value) < goal]
        return self.trials[min(short)] if short else None

    def by_first_crack(self) -> dict[float, float]:
        """The least margin at each value where some row cracks before it fails."""
        margins: dict[float, float] = {}
        for value in self.trials.keys() & self.records.keys():
            for record in self.records[value]:
                if (first := first_crack_load(record)) and record.get("load_factor"):
                    margin = (1 + record["margin_of_safety"]) * first / record["failure_load"] - 1
                    margins[value] = min(margin, margins.get(value, math.inf))
        return margins


def _scanned(cases: RowCases, vary: Mapping[str, str | Sequence[float | str]]) -> tuple[str, list[float]]:
    if len(vary) != 1:
        raise InputError("--vary", None, "give one key, as in joint.overlap=10:80")
    ((name, ends),) = vary.items()
    key = key_named(name, cases.keys)
    if key.startswith("load.") or key == MEASURED_LOAD:
        raise InputError("--vary", name, "a load is no size; strength gives the load that a joint can carry")
    values = sorted(values_of(key, ends, cases.base))
    if len(values) < 2 and key != STEPS:
        raise InputError(key, ends, "give the range as LOW:HIGH")
    low = values[0]
    high = values[-1]
    if key == STEPS:
        return key, whole_numbers(low, high)
    colons = ends.count(":") if isinstance(ends, str) else 0
    if colons > 1 or (not colons and len(values) > 2):
        return key, values
    # Two ends alone. Sizes matter by their ratios.
    is_a_size = low > 0 and kind_of(key) != "angle" and not is_a_position(key)
    spaced = np.geomspace if is_a_size else np.linspace
    return key, spaced(low, high, DEFAULT_COUNT).tolist()


def _require_its_zone(table: TableOfCases, key: str) -> None:
    """The case or some row must have it."""
    number = zone_and_key(key)[0]
    if number and not any(table.cases.zones.material_of(number, row) for row in table.rows):
        fix = (
            'there is no such zone; add it to adhesive.zones, as in { at = 0, length = 4, material = "void" }'
        )
        raise InputError("--vary", key, fix)


def _is_the_length_of_a_void(table: TableOfCases, key: str) -> bool:
    number, own = zone_and_key(key)
    materials = (table.cases.zones.material_of(number, row) for row in table.rows)
    return own == "length" and VOID in map(plain_name, materials)


def _whole_answer(margin_at: _Margins, values: list[float], margin: float, greatest: bool) -> float | None:
    is_enough = {value: margin_at(value) >= margin for value in values}
    from_the_least = itertools.dropwhile(lambda value: not is_enough[value], values)
    stretch = list(itertools.takewhile(is_enough.__getitem__, from_the_least))
    return stretch[-1 if greatest else 0] if stretch else None


@lists_options
def size(
    case: CaseLike,
    vary: Mapping[str, str | Sequence[float | str]],
    margin: float = 0.0,
    model: ModelLike = "fem",
    *,
    greatest: bool | None = None,
    cases: CaseTable | None = None,
    criterion: str | None = None,
    out: PathLike | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Sizing:
    """The least value of one key at which ``model`` gives ``case`` this ``margin`` of safety; or the ``greatest``.

    ``vary`` has that key and its range in the case's units, as in ``{"joint.overlap": (10, 80)}``. A range with a
    count, or a longer list, is read as by ``sweep``, and gives the values that are scanned before the search. With a
    table of ``cases``, every row must have the margin. The other arguments are as for ``strength_cases``.

    By default the greatest is sought only for the length of a void, which gives the largest allowable void.
    """
    if not finite("--margin", margin) > -1:
        raise InputError("--margin", margin, "give more than -1; 0.25 is a quarter more than the load")
    with files_read() as files:
        theory = find_model(model)
        question = StrengthQuestion(portable(theory), merged(options, keywords), criterion=criterion)
        row_cases = RowCases(case, default_force(theory))
        key, values = _scanned(row_cases, vary)
        table = TableOfCases(row_cases) if cases is None else read_cases(cases, row_cases, sheet, decimal)
    provenance = provenance_of(
        "size",
        files,
        question,
        case,
        dict(vary),
        margin,
        greatest=greatest,
        cases=cases,
        sheet=sheet,
        decimal=decimal,
    )
    _require_its_zone(table, key)
    is_a_void = _is_the_length_of_a_void(table, key)
    if greatest is None:
        greatest = is_a_void
    as_given = {}
    for row in table.rows:
        with table.blaming(row):
            if key in row.values:
                raise InputError(
                    key, row.values[key], "this is the key that is being sized; remove its column"
                )
            # A row's zones need fit only at the values that are tried.
            unsized = row_cases(row, with_zones=False)
            if not unsized.has_load and unsized.case.load.applied:
                raise InputError("load", None, "there is no load to size for; give one")
            as_given[row.name] = unsized.case
    row_cases.sized = key

    with Runner(store_in(out), jobs, executor) as runner:
        margin_at = _Margins(runner, question, table, key)
        if key == STEPS:
            answer = _whole_answer(margin_at, values, margin, greatest)
        else:
            answer = (greatest_value if greatest else least_value)(margin_at, values, margin)
        margin_at.require_any()
        best = margin_at.best() if answer is None else margin_at.trials[answer]
        if answer is not None and greatest and is_a_void:
            best = margin_at.smaller_void_that_fails(answer, margin) or best
        if answer is not None and not greatest and is_of_a_zone(key):
            # A zone may be harmful over a narrow range alone. This search finds such a dip, to be warned of.
            greatest_value(margin_at, values, margin)
        table = table.with_column(key, best.value)
        records = question.with_ratios(runner, table, margin_at.records[best.value])
    worst = row_cases(next(row for row in table.rows if row.name == best.case))
    trials = [trial for _, trial in sorted(margin_at.trials.items())]
    if cases is None:
        # There is no table for anything to be missing from.
        records = [each | {"inherited": []} for each in records]
    notes = table.notes
    if worst.residual and not is_of_a_zone(key):
        notes += (_AS_CUT.format(end=worst.residual.end, key=key),)
    citations = citations_of([theory])
    return Sizing(
        worst.case,
        theory.name,
        key,
        margin,
        best,
        trials,
        records,
        citations,
        notes=notes,
        greatest=greatest,
        _provenance=provenance,
        _unsized=as_given[best.case],
        _cracking=margin_at.by_first_crack() if is_of_a_zone(key) else {},
    )
