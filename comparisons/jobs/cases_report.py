"""A table of cases as a reader sees it: the worst first, and the figure of predicted against measured."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...joints import Case
from ...joints.results.modelling_errors import left_out_text
from ...reports.blocks import Block, Cell, Check, Figure, Table, Text, percent
from ...reports.report import Report, report_of
from ..failure.modes import in_prose
from ..sweeps.runner import has_failed
from ..sweeps.store import Record
from .answers import caveats_of, margin_of, minor_warnings_of, unanswered_criteria
from .case_tables import (
    MOST_SHOWN,
    first_crack_load,
    formatted,
    inputs_table,
    margin_columns,
    picked,
    saved_table,
    shown_ratio,
    shown_table,
    unchecked,
)
from .cases import CaseResults, severity
from .end_tables import Columns, is_of_an_end
from .mode_tables import modes_text, saved_modes, shown_modes
from .ply_tables import length_blocks, place_blocks, ply_utilisations, saved_lengths, saved_places

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MOST_WARNINGS = 20
_MOST_CAVEATS = 5
_UTILISATION = "Each utilisation is at the row's factored load; with no force, under its thermal load alone."
_PLY_COLUMNS = "The column of a ply's mode has its utilisation under that row's load, with no safety factor."
#: By its key in a record, each measure's heading and kind of quantity.
_MEASURES = {
    "peak_shear": ("shear", "stress"),
    "peak_shear_across": ("shear across", "stress"),
    "peak_resultant_shear": ("resultant shear", "stress"),
    "peak_peel": ("peel", "stress"),
    "peak_tensile_peel": ("tensile peel", "stress"),
    "energy_release_rate": ("G", "energy release rate"),
    "mode_1": ("mode I", "energy release rate"),
    "mode_2": ("mode II", "energy release rate"),
    "compliance": ("compliance", "compliance"),
}
_OF_TWO_SHEARS = ("peak_shear_across", "peak_resultant_shear")


def margins_table(case: Case, records: Sequence[Record], title: str) -> list[Block]:
    """The worst first; then each mode, their inputs, and what the estimates leave out."""
    records = sorted(records, key=severity)
    first = records[:MOST_SHOWN]
    columns = margin_columns(case, first)
    common: list[Block] = []
    if any(each.get("utilisation") for each in first) and "utilisation" in columns:
        common.append(Text(_UTILISATION, "note"))
    if len(first) > 1 and len(missed := {unchecked(each, in_prose) for each in records}) == 1 and any(missed):
        del columns["not checked"]
        common.append(Text(f"Not checked in any case: {missed.pop()}."))
    if any(each.get("reserve_factor") is not None for each in first) and (modes := shown_modes(first)):
        columns.pop("not checked", None)
        common.append(shown_table(first, modes, "Each case's reserve factor in every mode"))
        common.append(Text(modes_text(case, first), "note"))
    return [
        shown_table(first, columns, title),
        *common,
        *place_blocks(case, first),
        *inputs_table(case, records),
        *_estimate_blocks(records, "the load"),
    ]


def inherited_forces(records: Sequence[Record]) -> list[Block]:
    """A warning where a row mixes its own loads on the ends with the case's, which may be of another load case."""
    mixed: dict[str, list[str]] = {}
    for record in records:
        loads = {key: value for key, value in record.get("inputs", {}).items() if is_of_an_end(key)}
        inherited = [key.removeprefix("load.") for key in loads if loads[key] and key in record["inherited"]]
        if inherited and loads.keys() - record["inherited"]:
            mixed[record["name"]] = inherited
    if not mixed:
        return []
    keys = ", ".join(dict.fromkeys(key for each in mixed.values() for key in each))
    text = (
        f"loads that a row does not give are the case's own, and are marked * ({keys}). If there is no such load, "
        "give 0, or remove it from the case"
    )
    return [Text(f"{_named(list(mixed), len(records))}: {text}", "warning")]


def _estimate_blocks(records: Sequence[Record], of: str) -> list[Block]:
    estimates = [each["error_estimate"] for each in records if each.get("error_estimate")]
    left_out = dict.fromkeys(line for each in records for line in each.get("not_in_estimate", []))
    largest = max(estimates, default=0)
    text = f"The largest error estimate is {largest:.1e} of {of}. {left_out_text(left_out)}"
    return [Text(text, "note")] if estimates else []


def _verdict(results: CaseResults, records: list[Record]) -> str:
    worst = records[0]
    size = f"a utilisation of {worst['utilisation'] or 0:.3g} under its thermal load alone"
    if (margin := worst["margin_of_safety"]) is not None:
        size = f"a margin of safety of {margin:+.3f}"
    if criterion := worst.get("criterion"):
        size += f" by the {criterion} criterion"
    text = f"The worst case is {results.worst}, with {size}. Mode: {in_prose(worst['mode_label'])}."
    text += unanswered_criteria(records)
    if results.failed:
        text += f" {results.failed:,} could not be solved, and may be worse."
    short = len([each for each in records if (margin_of(each) or 0) < 0])
    return f"{text} Cases that fall short: {short:,} of {len(records):,}."


def _strength_blocks(results: CaseResults, records: list[Record]) -> list[Block]:
    blocks: list[Block] = []
    if margin_of(records[0]) is not None:
        blocks.append(Text(_verdict(results, records), "verdict"))
    keys = "margin_of_safety", "utilisation", "safety_factor", "failure_load", "mode", "error_estimate"
    last = picked(records, ("criterion", "reserve_factor", "load", "utilisation_at"))
    last["first_crack_load"] = list(map(first_crack_load, records))
    by_mode = saved_modes(records) | saved_places(records) | saved_lengths(records)
    leading = _warning_lines(records, caveats_of)
    others = _warning_lines(records, minor_warnings_of)
    return [
        *blocks,
        *_texts(leading, "warning", _MOST_CAVEATS),
        *length_blocks(results.case, records),
        *margins_table(results.case, records, f"Each case by {results.model}, the worst first"),
        saved_table(records, keys, {"not_checked": list(map(unchecked, records))}, last, by_mode),
        *_texts([f"Also, {line}" for line in (*leading[_MOST_CAVEATS:], *others)], "aside", _MOST_WARNINGS),
    ]


def _headed(case: Case, measures: Columns) -> Columns:
    return {
        f"{name}\n({case.unit_system.unit(kind)})": measures[key]
        for key, (name, kind) in _MEASURES.items()
        if key in measures
    }


def _has_a_shear_flow(record: Record) -> bool:
    flows = [loads["in_plane_shear"] for loads in record.get("end_loads", {}).values()]
    return any(flows) or bool(record.get("inputs", {}).get("load.in_plane_shear"))


def _with_two_shears(record: Record, peaks: Record) -> Record:
    """Under in-plane shear alone, the ``peaks`` of a row call the shear across the width "shear"."""
    if "peak_resultant_shear" in peaks or peaks.get("peak_shear") is None:
        return peaks
    peaks = peaks | {"peak_resultant_shear": abs(peaks["peak_shear"])}
    if _has_a_shear_flow(record):
        return peaks | {"peak_shear": None, "peak_shear_across": peaks["peak_shear"]}
    return peaks


def _named_alike(records: Sequence[Record], peaks: list[Record]) -> list[Record]:
    """The ``peaks`` of each record, so that a column holds one shear."""
    has_flows = list(map(_has_a_shear_flow, records))
    if any("peak_resultant_shear" in each for each in peaks) or (any(has_flows) and not all(has_flows)):
        return list(map(_with_two_shears, records, peaks))
    return peaks


def _second_shear(peaks: Sequence[Record]) -> Columns:
    return picked(peaks, _OF_TWO_SHEARS) if any("peak_resultant_shear" in each for each in peaks) else {}


def _most_utilised_ply(records: Sequence[Record], plies: Mapping[str, Sequence[float | None]]) -> list[str]:
    found = [
        (utilisation, mode, record["name"])
        for mode, own in plies.items()
        for utilisation, record in zip(own, records, strict=True)
        if utilisation
    ]
    if not found:
        return []
    utilisation, mode, name = max(found)
    return [f"The plies' greatest utilisation is {utilisation:.3g}, by {mode} in {name}."]


def _stress_blocks(results: CaseResults, records: list[Record]) -> list[Block]:
    # A crack's release rate has an estimate of its own.
    records = [
        each | {"error_estimate": each.get("energy_release_rate_estimate", each.get("error_estimate"))}
        for each in records
    ]
    peaks = _named_alike(records, records)
    measures = picked(peaks, _MEASURES)
    greatest = []
    shear = "peak_resultant_shear" if _second_shear(peaks) else "peak_shear"
    for key in (shear, "peak_tensile_peel", "energy_release_rate"):
        if sizes := {each["name"]: abs(each[key]) for each in peaks if each.get(key)}:
            name = max(sizes, key=sizes.__getitem__)
            noun, kind = _MEASURES[key]
            greatest.append(
                f"The greatest {noun} is {sizes[name]:.5g} {results.case.unit_system.unit(kind)}, in {name}."
            )
    plies = ply_utilisations(records)
    greatest += _most_utilised_ply(records, plies)
    if results.failed:
        greatest.append(f"{results.failed:,} could not be solved, and may be worse.")
    released = [key for key in _MEASURES if key not in _OF_TWO_SHEARS]
    columns: Columns = {
        **_headed(results.case, measures),
        "shear over\nuniform": shown_ratio(records, shear),
        "tensile peel\nover uniform": shown_ratio(records, "peak_tensile_peel"),
        **{mode.replace(" ", "\n"): [formatted(each, ".3f") for each in own] for mode, own in plies.items()},
        "error\nestimate": [formatted(each.get("error_estimate"), ".1e") for each in records],
        "status": ["NOT SOLVED" if has_failed(each) else "" for each in records],
    }
    of_plies: Columns = {f"utilisation.{mode}": list(own) for mode, own in plies.items()}
    last = _second_shear(peaks) | of_plies | saved_lengths(records)
    return [
        *([Text(" ".join(greatest), "verdict")] if greatest else []),
        shown_table(records, columns, f"Each case by {results.model}, the most stressed first"),
        *([Text(_PLY_COLUMNS, "note"), *length_blocks(results.case, records)] if plies else []),
        *inputs_table(results.case, records),
        saved_table(records, [*released, "error_estimate"], {}, {}, last),
        *_estimate_blocks(records, "peak or G" if any(measures["energy_release_rate"]) else "peak"),
    ]


def _scores_table(records: Sequence[Record]) -> list[Block]:
    scores = [{"name": record["name"], **score} for record in records for score in record.get("models", [])]
    keys = list(dict.fromkeys(key for score in scores for key in score if key != "details"))
    rows = [[score.get(key) for key in keys] for score in scores]
    units = "peaks in {stress}; energy release rates and delamination loads in {load}; errors are fractions"
    return [Table(keys, rows, name="scores", units=units)] if scores else []


def _comparison_blocks(results: CaseResults, records: list[Record]) -> list[Block]:
    references = [each.get("reference", {}) for each in records]
    closest = [each["models"][0]["model"] if each.get("models") else None for each in records]
    peaks = picked(references, ("peak_shear", "peak_tensile_peel", "energy_release_rate"))
    alike = _named_alike(records, references)
    wide = [each.get("finite_width") or {} for each in records]
    costs = [min(each.get("plane_strain_error", {}).values(), default=None) for each in wide]
    criteria = [each.get("prediction_criteria", {}).get(results.model) for each in records]
    loads = [each.get("delamination_load") for each in references]
    load_errors = [(each.get("models") or [{}])[0].get("delamination_load_error") for each in records]
    columns: Columns = {
        **_headed(results.case, picked(alike, peaks) | _second_shear(alike)),
        "closest\ntheory": [
            "NOT SOLVED" if has_failed(each) else name for name, each in zip(closest, records, strict=True)
        ],
        "its worse\nerror": [percent(each.get("closest_error"), signed=True) for each in records],
        "error of\nplane strain": [percent(each, signed=True) for each in costs],
        "against\nits test": [percent(each.get("load_error"), signed=True) for each in records],
        "criterion": criteria,
        "delamination\nload": loads,
        "closest's\nerror in it": [percent(each, signed=True) for each in load_errors],
    }
    of_plies: Columns = {"delamination_load": loads, "closest_delamination_load_error": load_errors}
    return [
        shown_table(records, columns, f"Each case by {results.model}; the least well predicted first"),
        *inputs_table(results.case, records),
        saved_table(
            records,
            ["closest_error"],
            {**peaks, "closest_theory": closest},
            {"criterion": criteria},
            _second_shear(alike) | (of_plies if any(loads) else {}),
        ),
        *_scores_table(records),
        *_estimate_blocks(references, "peak"),
    ]


def _warning_lines(records: Sequence[Record], warnings_of: Callable[[Record], list[str]]) -> list[str]:
    """Each once, with the cases that have it; the worst cases' come first."""
    names: dict[str, list[str]] = {}
    for record in records:
        for text in warnings_of(record):
            names.setdefault(text, []).append(record["name"])
    return [f"{_named(own, len(records))}: {text}" for text, own in names.items()]


def _named(names: Sequence[str], count: int) -> str:
    """These among so many cases."""
    if len(names) == count:
        return "every case"
    return ", ".join(names[:3]) + (f" and {len(names) - 3:,} more" if len(names) > 3 else "")


def _texts(lines: list[str], role: str, most: int) -> list[Block]:
    more = [f"{len(lines) - most:,} more are in cases.csv"] if len(lines) > most else []
    return [Text(line, role) for line in lines[:most] + more]


def _draw_tests(results: CaseResults, canvas: Canvas) -> None:
    from ...reports.looks import model_line
    from ...reports.plots.style import MARKERS, literal

    axes = canvas.subplots()
    for place, (model, found) in enumerate(results.against_tests.items()):
        own = [each for each in results.cases if model in each.get("predictions", {})]
        bias = percent(found["bias"], signed=True)
        name = f"{literal(model, 30)}, by {_criteria(results, model)}"
        axes.plot(
            [abs(each["measured_load"]) for each in own],
            [abs(each["predictions"][model]) for each in own],
            MARKERS[place % len(MARKERS)],
            color=model_line(model, place)["color"],
            markerfacecolor="none",
            label=f"{name}: bias {bias}, scatter {percent(found['scatter'])}",
        )
    top = max(axes.get_xlim()[1], axes.get_ylim()[1])
    axes.plot([0, top], [0, top], color="0.4", linewidth=0.8)
    axes.fill_between([0, top], [0, 0.9 * top], [0, 1.1 * top], color="0.92", zorder=0)
    unit = results.case.unit_system.unit("line load")
    axes.set(
        xlabel=f"measured load ({unit})", ylabel=f"predicted load ({unit})", xlim=(0, top), ylim=(0, top)
    )
    axes.set_aspect("equal")
    axes.legend(loc="lower right")


def _criteria(results: CaseResults, model: str) -> str:
    """Those that gave its predictions."""
    named = (each.get("prediction_criteria", {}).get(model) for each in results.cases)
    return ", ".join(dict.fromkeys(filter(None, named)))


def _test_blocks(results: CaseResults) -> list[Block]:
    if not results.against_tests:
        return []
    rows: list[list[Cell]] = [
        [
            model,
            each["count"],
            percent(each["bias"], signed=True),
            percent(each["scatter"]),
            _criteria(results, model),
        ]
        for model, each in results.against_tests.items()
    ]
    tests = len([each for each in results.cases if "measured_load" in each])
    caption = (
        "Predicted against measured failure load. Above the line a model is unconservative; the band is ±10%."
    )
    return [
        Table(
            ["model", "tests", "bias", "scatter", "criterion"],
            rows,
            f"Against {tests:,} tests",
            "tests",
            is_headline=True,
        ),
        Text(
            "Of predicted over measured load, the bias is the mean less 1, and the scatter is the coefficient of "
            "variation. A model that gives no failure load for a test does not count it.",
            "note",
        ),
        Figure("tests", caption, partial(_draw_tests, results), (5.2, 5.0)),
    ]


def _as_drawn(results: CaseResults, worst: Record) -> tuple[Case, dict[str, str], str]:
    """The worst row's joint, the source of what rows change in it, and its caption. That row may have no load."""
    own = {key for each in results.cases for key in each.get("inputs", {}) if key not in each["inherited"]}
    case = results._worst_case
    if case is None:
        sources = dict.fromkeys(own, "the case's, for rows that give none")
        loads = [f"load.{key}" for key in results.case.load.given]
        sources |= dict.fromkeys(loads, "a trial load; each case has its own loads")
        return results.case, sources, "The case itself, under a trial load."
    keys = own.union(f"load.{key}" for key in case.load.given)
    which = "The worst case" if results.worst else "The first case"
    sources = dict.fromkeys(keys, f"of {worst['name']}; each case has its own")
    return case, sources, f"{which}, {worst['name']}, under its own loads."


_BLOCKS = {"solve": _stress_blocks, "strength": _strength_blocks, "compare": _comparison_blocks}


@report_of.register
def cases_report(results: CaseResults) -> Report:
    records = results.worst_first
    failed = list(filter(has_failed, records))
    blocks = _BLOCKS[results.command](results, records)
    verdicts = len([each for each in blocks if isinstance(each, Text) and each.role == "verdict"])
    blocks[verdicts:verdicts] = inherited_forces(records)
    if len(records) > MOST_SHOWN:
        blocks.append(
            Text(f"Only the first {MOST_SHOWN} of {len(records):,} are shown; cases.csv has all.", "note")
        )
    blocks += [*_test_blocks(results), *(Text(text, "note") for text in results.notes)]
    if results.command != "strength":
        blocks += _texts(_warning_lines(records, caveats_of), "warning", _MOST_WARNINGS)
    blocks += [
        Check(f"{each['name']} was not solved: {each['reason']}", False) for each in failed[:MOST_SHOWN]
    ]
    if results._provenance:
        blocks.append(results._provenance.table())
    case, sources, caption = _as_drawn(results, records[0])
    return Report(
        f"{len(records):,} {'case' if len(records) == 1 else 'cases'} of {case.title or case.joint.type}",
        blocks,
        case,
        sources=sources,
        citations=results._citations,
        caption=caption,
    )
