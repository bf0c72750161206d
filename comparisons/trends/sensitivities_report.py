"""Sensitivities as a reader sees them: the wrong signs, the reference's derivatives, and one chart of them all."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from ...joints.results.modelling_errors import left_out_text
from ...reports.blocks import Block, Cell, Figure, Table, Text
from ...reports.report import Report, report_of
from ..failure.modes import in_prose
from ..registry import citations_of
from ..scoring.failure_loads import failure_load_table
from ..sweeps.grid import in_words
from .ends import ENDS
from .scaling import has_flush_fillet, has_one_thickness
from .sensitivities import LEVEL, Pair, Sensitivities

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas


def _keys(found: Sensitivities) -> list[str]:
    return list(dict.fromkeys(key for _, key, _, _ in found._each()))


def _measures(found: Sensitivities) -> list[str]:
    return list(dict.fromkeys(measure for _, _, measure, _ in found._each()))


def _shown(found: Sensitivities, model: str, key: str, measure: str) -> list[Pair]:
    """One for each end at which the reference has its peak; only one, if the key does the same to both."""
    pairs = found._pairs(model, key, measure)
    truths = [each.truth.value for each in pairs]
    return pairs if pairs and max(truths) - min(truths) > LEVEL else pairs[-1:]


def _draw(found: Sensitivities, canvas: Canvas) -> None:
    from ...reports.looks import model_line
    from ...reports.plots.style import MARKERS, literal

    keys = _keys(found)
    measures = _measures(found)
    theories = list(found.derivatives)[1:]
    panels = canvas.subplots(1, len(measures), sharey=True, squeeze=False)[0]
    handles: dict[str, Any] = {}

    def mark(axes: Axes, model: str, pair: Pair, middle: float, room: float) -> None:
        if model == found.reference:
            handles[model] = axes.barh(middle, pair.own.value, room, color="0.82", xerr=pair.own.error)
            return
        place = theories.index(model)
        point = pair.own.value, middle + 0.9 * room * ((place + 0.5) / len(theories) - 0.5)
        look = {"color": model_line(model, place)["color"], "marker": MARKERS[place % len(MARKERS)]}
        (handles[literal(model, 24)],) = axes.plot(*point, linestyle="none", markersize=3.5, **look)
        if pair.own.error:
            axes.errorbar(*point, xerr=pair.own.error, color=look["color"], linewidth=0.7)
        if pair.is_opposed:
            (handles["wrong sign"],) = axes.plot(*point, "o", color="red", fillstyle="none", markersize=9)

    for model, key, measure, each in found._each():
        # What the reference lacks is drawn all the same, and opposes nothing.
        pairs = _shown(found, model, key, measure) or [Pair(None, each, each)]
        room = 0.8 / len(pairs)
        for i, pair in enumerate(pairs):
            middle = keys.index(key) - 0.4 + (i + 0.5) * room
            mark(panels[measures.index(measure)], model, pair, middle, room)
    for axes, measure in zip(panels, measures, strict=True):
        axes.axvline(0, color="black", linewidth=0.6)
        axes.set(
            title=measure.replace("_", " "), xlabel="d ln(value) / d ln(key)", ylim=(len(keys) - 0.5, -0.5)
        )
        axes.set_yticks(range(len(keys)), list(map(in_words, keys)))
    labels = sorted(handles, key=lambda label: label == "wrong sign")
    canvas.legend([handles[label] for label in labels], labels, loc="outside lower center", ncols=5)


def _cell(found: Sensitivities, key: str, measure: str) -> str:
    if measure not in found.derivatives[found.reference][key]:
        return "-"
    pairs = _shown(found, found.reference, key, measure)
    if found.strengths and (sides := pairs[0].own.one_sided):
        return f"{sides[0]:+z.2f} below, {sides[1]:+z.2f} above"
    values = " / ".join(f"{each.own.value:+z.3f}" for each in pairs)
    error = max(each.own.error or 0 for each in pairs)
    return f"{values} ± {error:.2g}" + ("*" if any(each.own.one_sided for each in pairs) else "")


def _verdicts(found: Sensitivities) -> list[Block]:
    models: dict[tuple[str, str, bool], list[str]] = {}
    for each in found.wrong_signs:
        what = each.measure.replace("_", " ") + (f" at the {each.end} end" if each.end else "")
        models.setdefault((each.key, what, each.reference > 0), []).append(each.model)
    if len(found.derivatives) == 1:
        return [Text("No other model was run, so there are only the reference's trends.", "verdict")]
    return [
        Text(
            f"Wrong sign: the {what} {'rises' if rises else 'falls'} with {key}, "
            f"but {'falls' if rises else 'rises'} by {', '.join(names)}.",
            "verdict",
        )
        for (key, what, rises), names in models.items()
    ] or [Text("No theory has a trend of the wrong sign.", "verdict")]


def _misplaced_peaks(found: Sensitivities) -> list[Block]:
    return [
        Text(
            f"The {measure.replace('_', ' ')} is at the other end of the bond by {', '.join(models)}. Signs are "
            "compared at the reference's end, so the peak of such a theory may still move the wrong way.",
            "warning",
        )
        for measure, models in found._at_the_other_end.items()
    ]


def _mode_changes(found: Sensitivities) -> list[Block]:
    keys: dict[tuple[str, str], list[str]] = {}
    for model, key, _, each in found._each():
        for side, mode in each.mode_changes.items():
            keys.setdefault((model, in_prose(mode)), []).append(
                f"{'more' if side == 'above' else 'less'} {key}"
            )
    modes = {each.model: in_prose(each.mode) for each in found.strengths}
    return [
        Text(
            f"By {model}, the mode changes from {modes[model]} to {mode} within a step, with {', or '.join(changes)}. "
            f"Each such derivative is that of {modes[model]}, from the other side alone.",
            "warning",
        )
        for (model, mode), changes in keys.items()
    ]


def _notes(found: Sensitivities) -> list[Block]:
    reference = found._of_reference
    what = "failure load" if found.strengths else "peak"
    held = "The temperature, the ratios of the loads" if found.strengths else "Loads per width"
    notes = [
        f"A derivative of -0.5 means that 1% more of that key lowers the {what} by 0.5%. {held} and Poisson's "
        "ratios are held."
    ]
    if reference.not_in_estimate:
        notes[0] += (
            f" Each error estimate covers the discretisation and the step. {left_out_text(reference.not_in_estimate)}"
        )
    shown = [_shown(found, *names) for *names, _ in found._each() if names[0] == found.reference]
    if any(len(pairs) > 1 for pairs in shown):
        notes.append(
            "Where the two ends share the peak and a key favours one of them, the figures are left / right, and the "
            "left end's bar is the upper one. Raising that key moves the joint's peak by the larger figure."
        )
    if found.strengths and any(each.one_sided for *_, each in found._each()):
        notes.append(
            "Where a key moves the failure to another place, such as the other end, the load has one derivative below "
            "the case's value and another above. The chart has their mean, with an error bar that spans both."
        )
    elif any(each.own.one_sided for pairs in shown for each in pairs):
        notes.append(
            "* The peak jumps to another place near this end. The figure is the mean of the derivatives below and "
            "above the case's value; sensitivities.csv has both."
        )
    if found.case.adhesive.zones:
        notes.append(
            "A zone keeps its length and its place as the overlap changes. Its at is the x of its centre, so more of "
            "it is further from the middle of the overlap."
        )
    if has_flush_fillet(found.case):
        notes.append("The fillet's height follows the thicknesses, so that it stays flush.")
    if has_one_thickness(found.case):
        notes.append("To keep the joint flush, upper.thickness changes both adherends.")
    return [
        *(Text(text, "note") for text in notes),
        *(
            Text(
                f"No derivative for {name}: {why}",
                "note" if name.startswith(f"{found.reference},") else "aside",
            )
            for name, why in found.skipped.items()
        ),
        *(Text(text, "warning") for text in reference.warnings),
    ]


@report_of.register
def sensitivities_report(found: Sensitivities) -> Report:
    measures = _measures(found)
    shown: list[list[Cell]] = [
        [key, *(_cell(found, key, measure) for measure in measures)]
        for key in found.derivatives[found.reference]
    ]
    wrong = {(each.model, each.key, each.measure) for each in found.wrong_signs}
    saved: list[list[Cell]] = [
        [
            *names,
            each.value,
            each.error,
            *(each.one_sided or (None, None)),
            "yes" if tuple(names) in wrong else "",
            *(each.by_end[end].value if end in each.by_end else None for end in ENDS),
        ]
        for *names, each in found._each()
    ]
    where = "" if found.strengths else ", at the end where that has its peak"
    caption = f"Each theory's derivatives (marks) beside those of {found.reference} (bars){where}."
    blocks: list[Block] = [
        *_verdicts(found),
        *_misplaced_peaks(found),
        *_mode_changes(found),
        *([failure_load_table(found.strengths)] if found.strengths else []),
        Figure("sensitivities", caption, partial(_draw, found), (7.6, 1.8 + 0.42 * len(_keys(found)))),
        Table(
            ["key", *(each.replace("_", " ") for each in measures)],
            shown,
            f"d ln(value)/d ln(key), by {found.reference}",
            is_headline=True,
        ),
        *_notes(found),
        Table(
            ["model", "key", "measure", "derivative", "error", "below", "above", "wrong_sign", *ENDS],
            saved,
            name="sensitivities",
        ),
    ]
    case = found.case
    return Report(
        f"Trends of {case.title or case.joint.type}", blocks, case, citations=citations_of(found.solutions)
    )
