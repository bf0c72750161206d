"""Running a sweep, or resuming one."""

from __future__ import annotations

import logging
import os
from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from operator import methodcaller
from pathlib import Path
from typing import Unpack

from ...joints import Case, InputError, Options, case_from_dict
from ...joints.inputs.case_files.finding import CaseLike, as_loaded_case, case_tables, loaded_case_of
from ...joints.results.model import unread_by
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.support.errors import one_of, plain_name
from ...joints.support.files import PathLike
from ...reports.pages import versions
from ..failure.criteria import CRITERIA, LOWEST
from ..failure.lowest_load import Answers
from ..outside.user_models import fingerprint
from ..registry import REFERENCES, ModelLike, chosen_models, find_model, portable, reference_for
from .folder import SweepFolder, claimed, in_a_free_folder
from .grid import WIDTH, Grid, with_theta_filled
from .point import SweepJob
from .results import Sweep
from .runner import Progress, Runner
from .vary import Values, grid_of


def _case_and_grid(case: CaseLike, vary: Mapping[str, Values], needs_no_load: bool) -> tuple[Case, Grid]:
    # A case built in Python has its loads per width already; only a file's width makes a bare load ambiguous.
    width = None
    if not isinstance(case, Case):
        tables = case_tables(case)
        tables = with_theta_filled(tables) if "ply angle" in map(plain_name, vary) else tables
        case = loaded_case_of(tables, "tension")[0] if needs_no_load else case_from_dict(tables)
        width = case.width
    grid = grid_of(case, vary, width)
    if WIDTH in grid.values and case.width is None:
        case = replace(case, width=max(grid.values[WIDTH]))
    return case, grid


@lists_options
def sweep(
    case: CaseLike,
    vary: Mapping[str, Values],
    out: PathLike | None = None,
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

    Each key of ``vary`` has a list of values, or a range such as "10:80", "10:80:8" or "1 mm:2 in:8:log". The default
    folder is CASE-sweep, after the case's file. Called again, it solves only the points that are missing or failed.
    ``progress`` is told how many points are done, and of how many. ``reference`` is "fem", "layerwise" or "fem-3d". It
    writes ``results.csv``; ``Sweep.save`` adds the report and figures.

    ``case`` gives every key that is not varied. The points run in ``jobs`` processes, or on an ``executor``. A model
    counts as valid where its peak error is ``within`` that fraction. ``options``, or its fields as keywords, say how to
    solve. With a ``criterion``, as for ``strength``, it is the failure load that is swept. If the case has zones, each
    row has its ratio to the uniform, sound bond.
    """
    if not 0 < within < 1:
        raise InputError("--within", within, "give a fraction, such as 0.1 for 10%")
    options = merged(options, keywords)
    name = Path(case).stem if isinstance(case, str | os.PathLike) else "case"
    case, grid = _case_and_grid(case, vary, bool(criterion))
    reference = one_of("--reference", reference, REFERENCES)
    if criterion is not None:
        case = as_loaded_case(case, "tension")[0]
        Answers(case, criterion, methodcaller("require", case, find_model(reference)))
        criterion = one_of("--criterion", criterion, [*CRITERIA, LOWEST])
    if criterion is None or case.adhesive.fillet:
        # A criterion may leave out what the reference declines, such as a law.
        reference_for(reference, case)
    theories = {model.name: model for model in chosen_models(models, reference, case)}
    if criterion == "cohesive" and not models:
        theories = {"sandwich": find_model("sandwich")}
    if not models and not case.bond_line.is_uniform:
        # The rest would be scored only where a zone's length is 0.
        theories = {name: model for name, model in theories.items() if model.takes_zones}
    every = [find_model(reference), *theories.values()]
    if not any(model.takes_width for model in every):
        if WIDTH in grid.values:
            raise InputError("--vary", WIDTH, "in plane strain it changes nothing; add --reference fem-3d")
        case = replace(case, width=None)
    for line in unread_by(every, options):
        logging.getLogger("bondline").warning("Warning: %s", line)

    path = Path(f"{name}-sweep" if out is None else out)
    prints = {name: fingerprint(model) for name, model in theories.items()}
    folder = SweepFolder(path, case, grid, prints, bool(models), options, versions(), reference, criterion)
    folder = in_a_free_folder(folder) if out is None else folder
    with Runner(folder, jobs, executor, progress) as runner:
        folder = claimed(folder)
        kept = [portable(theories[name]) for name in folder.models]
        job = SweepJob(reference, options, case, others=kept, chosen=folder.chosen, criterion=criterion)
        # The records are read back from the folder as they are needed, so none is held.
        deque(runner.run(job, len(grid) + folder.uniform_bonds, folder.point), maxlen=0)
        result = Sweep(folder, within, runner.notice)
        result.write_table()
    return result
