"""Commands that map where each theory holds."""

from functools import partial
from typing import Annotated

from typer import Argument, Option

from .. import comparisons
from . import options as o
from .jobs import Workers
from .output import Output, exit_1_if


def sweep(
    case: o.CaseFile,
    more: Annotated[o.Each, Argument(hidden=True, metavar="KEY=VALUES")] = None,
    *,
    vary: o.Vary,
    model: o.Models = None,
    reference: o.Reference = "fem",
    criterion: o.Criterion = None,
    within: Annotated[float, Option(help="The error up to which a model counts as valid.")] = 0.1,
    output: Output,
    workers: Workers,
    solver: o.Solver,
) -> None:
    """Score the theories' peaks, or failure loads, over a grid of joints.

    Repeat --vary for a grid. With --criterion it is the failure load. It exits with 1 if a point fails.

    The default is every model that applies, in CASE-sweep/. Run it again to resume.
    """
    from ..comparisons.sweeps.vary import keys_and_values

    ranges = keys_and_values(vary + (more or []))
    keywords = solver.given(models=model, reference=reference, criterion=criterion, within=within)
    with output.store() as folder:
        with workers.connected() as where, output.progress_bars() as tell:
            found = comparisons.sweep(
                case, ranges, folder, progress=partial(tell, "points"), **where, **keywords
            )
        output.deliver(found, found.folder)
        exit_1_if(found.failed)


def study(
    *,
    points: Annotated[int, Option(help="Points along each curve.")] = 13,
    joints: Annotated[
        int | None, Option(help="Joints of each kind on which the theories are ranked. Default: --points.")
    ] = None,
    model: o.Models = None,
    reference: o.Reference = "fem",
    full: o.Full = False,
    output: Output,
    workers: Annotated[Workers, o.without("scheduler", "wait")],
    solver: Annotated[o.Solver, o.without("element", "textbook", "warping")],
) -> None:
    """The standard sweeps, and which theory to use for which joint.

    With --model it ranks your own theory, and leaves out the sweeps. The default folder is standard-study/.
    """
    keywords = solver.given(points=points, joints=joints, models=model, reference=reference)
    with output.store("standard-study") as folder:
        assert folder is not None
        with output.progress_bars() as tell:
            report = comparisons.standard_study(folder, jobs=workers.jobs, progress=tell, **keywords)
        output.deliver(report, folder, full)
    exit_1_if(not report.passed)
