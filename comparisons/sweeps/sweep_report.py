"""A sweep's report: the summary, error curves or validity maps, and a slider through the points."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ...joints.inputs.case_files.keys import kind_of_load
from ...joints.results.measures import measures_type
from ...reports.blocks import Block, Cell, Figure, Slider, Table, Text
from ...reports.pages import versions
from ...reports.report import Report, report_of
from ..registry import citations_of
from ..scoring.scores import SCORE_UNITS
from .grid import kind_of
from .point import CURVE_STATIONS, point_name
from .results import Sweep
from .summary import COMPLIANCE, DELAMINATION, point_text, summary_rows, varied_keys

# More would make the page too heavy to open.
_SLIDER_POINTS = 400


class _Values(NamedTuple):
    """A column that is drawn as well as its errors."""

    figure: str
    column: str
    quantity: str
    unit: str


def _drawn_values(sweep: Sweep) -> Iterator[_Values]:
    case = sweep.case
    units = case.unit_system
    if criterion := sweep._folder.criterion:
        unit = units.unit(kind_of_load(next(iter(case.load.applied))))
        yield _Values("failure-load", "failure_load", f"failure load by the {criterion} criterion", unit)
        return
    columns = measures_type(case).value_columns
    if "energy_release_rate" in columns:
        yield _Values("release-rate", columns[0], "energy release rate", units.unit("energy release rate"))
    if sweep._may_have_two_shears:
        yield _Values("resultant-shear", "peak_resultant_shear", "peak resultant shear", units.stress)
    if COMPLIANCE in columns:
        yield _Values(COMPLIANCE, COMPLIANCE, COMPLIANCE, units.unit("compliance"))
    if any(DELAMINATION in each for each in sweep.errors.values()) and "delamination_load" in sweep._columns:
        yield _Values("delamination-load", "delamination_load", "delamination load", units.unit("line load"))


def sweep_figures(sweep: Sweep, prefix: str = "") -> list[Figure]:
    # Only now, since it imports Matplotlib.
    from .maps import draw_error_curves, draw_maps, draw_ratios, draw_values

    varied = varied_keys(sweep.values)
    figures = []
    if len(varied) < 3 and sweep._ratio_summary():
        by = f" By {sweep._folder.reference}." if varied[1:] else ""
        caption = f"Against the uniform, sound bond by the same model. At 1, the zones change nothing.{by}"
        figures.append(Figure(f"{prefix}ratios", caption, partial(draw_ratios, sweep), (7.4, 3.8)))
    for each in _drawn_values(sweep) if len(varied) < 2 else ():
        draw = partial(draw_values, sweep, each.column, f"{each.quantity} ({each.unit})")
        figures.append(Figure(prefix + each.figure, f"The {each.quantity}.", draw, (7.4, 3.8)))
    if not sweep.errors:
        return figures
    if len(varied) < 2:
        caption = f"Each model's error. The band is ±{100 * sweep.within:g}%; below zero is unconservative."
        return [*figures, Figure(f"{prefix}errors", caption, partial(draw_error_curves, sweep), (7.4, 3.8))]
    rest = f" Each place shows the worst over {', '.join(varied[2:])}." if varied[2:] else ""
    for place, model in enumerate(sweep.errors):
        name = model if re.fullmatch(r"[\w-]{1,40}", model, re.ASCII) else f"model-{place + 1}"
        caption = (
            f"Where {model} holds. Dots are the points that were solved, and a cross has no result; the shades "
            f"between them are interpolated.{rest}"
        )
        figures.append(Figure(f"{prefix}map-{name}", caption, partial(draw_maps, sweep, model), (7.0, 3.2)))
    return figures


def summary_blocks(sweep: Sweep) -> list[Block]:
    if not sweep.errors:
        return [Text("No theory was scored at any point.", "verdict")]
    columns = ["model", "error of", "from", "to", f"within {100 * sweep.within:g}%", "unconservative"]
    rows = summary_rows(sweep.values, sweep._summarised, sweep.within, sweep._tally.resolution)
    varied = varied_keys(sweep.values)
    along = f"Along {varied[0]}" if len(varied) == 1 else "Points"
    title = f"{along}: where each model holds"
    return [Table(columns, rows, f"{title}.{sweep._caution}" if sweep._caution else title)]


def _slider(sweep: Sweep) -> Slider:
    folder = sweep._folder
    count = len(folder.grid)
    points = []
    for index in np.unique(np.linspace(0, count - 1, min(count, _SLIDER_POINTS)).round().astype(int)):
        if record := folder.read(point_name(int(index))):
            label = point_text(sweep.values, [int(i) for i in np.unravel_index(index, folder.grid.shape)])
            reasons = [f"{row['model']}: {row['reason']}" for row in record["rows"] if row.get("reason")]
            points.append({"label": label, "note": " ".join(reasons), "curves": record["curves"]})
    models = list(dict.fromkeys(name for point in points for name in point["curves"]))
    unit = sweep.case.unit_system.stress
    return Slider(
        {"x": CURVE_STATIONS.round(6).tolist(), "unit": unit, "models": models, "points": points, "of": count}
    )


@report_of.register
def sweep_report(sweep: Sweep) -> Report:
    tally = sweep._tally
    folder = sweep._folder
    grid: list[list[Cell]] = [
        [key, len(values), min(values), max(values)] for key, values in sweep.values.items()
    ]
    blocks: list[Block] = [Text(text, "warning") for text in sweep.warnings]
    blocks += [Text(line + sweep._caution, "verdict") for line in sweep._ratio_summary()]
    blocks += summary_blocks(sweep)
    blocks.append(Table(["varied", "values", "from", "to"], grid, f"{len(folder.grid):,} points"))
    if folder.criterion:
        loads = [row["failure_load"] for row in sweep.rows() if row["model"] == folder.reference]
        if loads := [each for each in loads if each is not None]:
            unit = next(_drawn_values(sweep)).unit
            extent = f"from {min(loads):.5g} to {max(loads):.5g} {unit}"
            text = f"By the {folder.criterion} criterion, {folder.reference}'s failure load runs {extent}."
            blocks.append(Text(text, "verdict"))
        note = (
            "The error of utilisation is the same at any load. Stresses are at each model's own failure load."
        )
        blocks.append(Text(note, "note"))
    if tally.resolution.any():
        of = "its load" if folder.criterion else "peak"
        worst = f"{100 * tally.resolution.max():.2g}%"
        note = f"The reference, {folder.reference}, is within {worst} of {of} throughout, by its estimate."
        if folder.reference == "layerwise" and sweep.case.rotates:
            note += " That leaves out its simple account of rotation, which may be worth 1% more."
        blocks.append(
            Text(f"{note} Ranges are those of the points sampled. Every number is in results.csv.", "note")
        )
    if tally.failed:
        rows: list[list[Cell]] = [
            [*(row[key] for key in sweep.values), row["model"], row["reason"]] for row in tally.failures
        ]
        blocks += [
            Text(
                f"{tally.failed} of {len(folder.grid)} points failed; once the cause is gone, a rerun retries them.",
                "warning",
            ),
            Table([*sweep.values, "model", "reason"], rows, "The first failures"),
        ]
    if warned := len([row for row in sweep.rows() if row["warnings"]]):
        blocks.append(Text(f"{warned} rows carry a warning; see that column of results.csv.", "warning"))
    if folder.versions != versions():
        blocks.append(
            Text("This sweep began under other library versions, which its sweep.json lists.", "warning")
        )
    blocks.append(
        Text("The inputs shown are the base case's; at each point the varied keys replace theirs.", "aside")
    )
    blocks += [*sweep_figures(sweep), _slider(sweep)]
    varied = (
        f"{key} in {unit}; " for key in sweep.values if (unit := sweep.case.unit_system.unit(kind_of(key)))
    )
    units = {
        "results.csv": "".join(varied)
        + ("failure_load per width; " if folder.criterion else "")
        + ("each ratio_to_uniform is a pure number; " if sweep._compared else "")
        + SCORE_UNITS
    }
    return Report(
        f"Sweep: {sweep.case.title or sweep.case.joint.type}",
        blocks,
        sweep.case,
        other_units=units,
        citations=citations_of([folder.reference, *tally.errors]),
    )
