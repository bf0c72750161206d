"""Running a sweep, or resuming one."""

from __future__ import annotations

import contextlib
import logging
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from ...joints import Case, ConvergenceError, InputError, Options, case_from_dict
from ...joints.inputs.case_files.finding import CaseLike, as_loaded_case, case_tables, loaded_case_of
from ...joints.results.model import unread_by
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.support.errors import one_of, plain_name, reason_for
from ...joints.support.files import PathLike
from ..failure.criteria import criteria_for
from ..outside.user_models import fingerprint
from ..registry import REFERENCES, ModelLike, chosen_models, find_model, portable
from .dispatch import IN_FLIGHT, ExecutorLost, finished
from .folder import SweepFolder, claim_folder, locked
from .grid import WIDTH, Values, grid_of, with_theta_filled
from .point import Task, current_revisions, failed_point, falls_short, solve_point
from .results import Sweep
from .workers import LocalWorkers, checked_jobs

Progress = Callable[[int, int], object]


@lists_options
def sweep(
    case: CaseLike,
    vary: Mapping[str, Values],
    out: PathLike,
    *,
    models: ModelLike | Sequence[ModelLike] | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    within: float = 0.1,
    reference: str = "fem",
    criterion: str | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Sweep:
    """Score the models at every combination of ``vary``, saving each point in the folder ``out``.

    Called again, it solves only the points that are missing or failed. ``progress`` is told how many points
    are done, and of how many. ``reference`` is "fem", "layerwise" or "fem-3d". It writes
    ``results.csv``; ``Sweep.save`` adds the report and figures.

    ``case`` gives every key that is not varied. The points run in ``jobs`` processes, or on an ``executor``. A model
    counts as valid where its peak error is ``within`` that fraction. ``options``, or its fields as keywords, say how to
    solve. With a ``criterion``, as for ``strength``, it is the failure load that is swept.
    """
    # A case built in Python has its loads per width already; only a file's width makes a bare load ambiguous.
    width = None
    if not isinstance(case, Case):
        tables = case_tables(case)
        tables = with_theta_filled(tables) if "ply angle" in map(plain_name, vary) else tables
        case = loaded_case_of(tables, "tension")[0] if criterion else case_from_dict(tables)
        width = case.width
    jobs = checked_jobs(jobs)
    if not 0 < within < 1:
        raise InputError("--within", within, "give a fraction, such as 0.1 for 10%")
    options = merged(options, keywords)
    grid = grid_of(case, vary, width)
    reference = one_of("--reference", reference, REFERENCES)
    if WIDTH in grid.values and case.width is None:
        case = replace(case, width=max(grid.values[WIDTH]))
    if criterion is None:
        find_model(reference).require_covered(case)
    else:
        case = as_loaded_case(case, "tension")[0]
        (judge,) = criteria_for(case, criterion)
        judge.require(case, find_model(reference))
        criterion = judge.name
    if case.adhesive.fillet and not find_model(reference).takes_fillets:
        raise InputError(
            "--reference", reference, "it ignores the fillet, so it cannot judge this joint; use fem"
        )
    theories = {model.name: model for model in chosen_models(models, reference, case)}
    if criterion == "cohesive" and not models:
        theories = {"sandwich": find_model("sandwich")}
    if not any(model.takes_width for model in (find_model(reference), *theories.values())):
        if WIDTH in grid.values:
            raise InputError("--vary", WIDTH, "in plane strain it changes nothing; add --reference fem-3d")
        case = replace(case, width=None)
    for line in unread_by([find_model(reference), *theories.values()], options):
        logging.getLogger("bondline").warning("Warning: %s", line)
    prints = {name: fingerprint(model) for name, model in theories.items()}
    with contextlib.ExitStack() as stack:
        stack.enter_context(locked(Path(out)))
        folder = claim_folder(Path(out), case, grid, prints, bool(models), options, reference, criterion)
        if notice := folder.set_outdated_aside():
            logging.getLogger("bondline").warning(notice)
        task = Task(
            case,
            [portable(theories[name]) for name in folder.models],
            folder.chosen,
            options,
            reference,
            criterion,
        )
        in_flight = IN_FLIGHT
        if executor is None:
            executor = stack.enter_context(LocalWorkers(jobs))
            in_flight = 2 * jobs
        _solve_missing(folder, task, executor, in_flight, progress or (lambda done, total: None))
        result = Sweep(folder, within, notice)
        result.write_table()
    return result


def _solve_missing(
    folder: SweepFolder, task: Task, executor: Executor, in_flight: int, progress: Progress
) -> None:
    is_done = bytearray(len(folder.grid))
    for index, record in folder.records():
        is_done[index] = not falls_short(record, task.options)
    done = sum(is_done)
    progress(done, len(is_done))
    missing = (
        ((i, point), solve_point, (task, point)) for i, point in enumerate(folder.grid) if not is_done[i]
    )
    try:
        with contextlib.closing(finished(executor, missing, in_flight)) as results:
            for (index, point), record in results:
                if isinstance(record, Exception):
                    record = failed_point(point, reason_for(record), task.reference)
                if record.get("revisions") != current_revisions(record["rows"]):
                    fix = "a worker has another release of bondline, whose models differ; install this one on all"
                    raise InputError("executor", None, fix)
                folder.write(index, record)
                done += 1
                progress(done, len(is_done))
    except ExecutorLost as error:
        saved = f"{done:,} of {len(is_done):,} points are saved"
        raise ConvergenceError(f"{error}. {saved}; run the same sweep again to resume") from None
