"""The table of peaks and errors. Every word goes through the template, which keeps it text."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from importlib import resources
from typing import Any

import jinja2

from ..comparisons.scoring.notices import notices_of, warning_blocks
from ..joints import Case
from ..joints.geometry.free_edges import RULE
from ..joints.results.measures import is_resolved, measures_type, size_error
from ..joints.results.modelling_errors import left_out_text
from ..reports.blocks import percent, shown
from ..reports.zone_looks import VOID, legend_of
from .answers import Answer
from .charts import pen
from .keys import ANGLE_PLY

# Below this fraction of the continuum's, a theory has no such stress: equal plates have no peel, for one.
_NONE_AT_ALL = 1e-6
_CONTINUA = {"fem": "the continuum in plane strain", "fem-3d": "the continuum with its real width"}


@functools.cache
def _macros() -> Any:
    text = (resources.files(__package__) / "templates" / "scores.html").read_text(encoding="utf-8")
    return jinja2.Template(text, autoescape=True, trim_blocks=True).module


def error_html(message: str) -> str:
    return str(_macros().error(message))


def heading_html(title: str, notice: str) -> str:
    return str(_macros().heading(title or "bondline explorer", notice))


def _reference(answers: Sequence[Answer]) -> Answer:
    """The continuum that is nearest to the real joint.

    One that is still solving is waited for, since an error against the other may have the wrong sign.
    """
    continua = [each for each in answers if each.model in _CONTINUA]
    return next((each for each in reversed(continua) if not each.refusal), continua[0])


def _error(answer: Answer, reference: Answer, name: str) -> str:
    if name not in answer.measures or name not in reference.measures:
        return ""
    estimate = reference.error_estimate or 0
    truth = reference.measures[name]
    if answer is reference:
        return f"±{100 * estimate:.1g}%"
    error = size_error(answer.measures[name].value, truth.value) if is_resolved(truth) else None
    if error is not None and error < _NONE_AT_ALL - 1:
        return "has none"
    return "" if error is None else percent(error, estimate, signed=True)


def _row(answer: Answer, reference: Answer, measures: Sequence[str]) -> dict[str, Any]:
    colour, dashes = pen(answer.model)
    round_off = 1e-9 * max((abs(each.value) for each in answer.measures.values()), default=0)
    values = {
        name: each.value if abs(each.value) > round_off else 0.0 for name, each in answer.measures.items()
    }
    cells = [(shown(values.get(name)), _error(answer, reference, name)) for name in measures]
    remark = "solving…" if answer.is_pending else answer.refusal
    own = {"remark": remark} if remark else {"cells": cells}
    return {"model": answer.model, "colour": colour, "dashes": dashes, **own}


def _caption(reference: Answer) -> str:
    if reference.refusal:
        return "The continuum gave no answer, so nothing is scored."
    against = f"{reference.model}, {_CONTINUA[reference.model]}"
    if reference.is_pending:
        return f"Errors wait for {against}."
    return f"Errors are against {against}. Below zero a model is unconservative."


def _warnings(case: Case, answers: Sequence[Answer]) -> list[str]:
    notices = notices_of(case, ((each.model, each.warnings) for each in answers))
    return [each.text for each in warning_blocks(notices)]


def scores_html(case: Case, answers: Sequence[Answer]) -> str:
    """The ``answers`` start with fem's, and then fem-3d's if there is a width."""
    kind = measures_type(case)
    reference = _reference(answers)
    rows = [_row(each, reference, kind.ranked) for each in answers]
    unit = case.unit_system.unit(kind.quantity)
    table = _macros().table(kind.ranked, unit, rows, _caption(reference), len(_warnings(case, answers)))
    swatches = {
        label: None if each.kind == VOID else each.colour() for label, each in legend_of(case).items()
    }
    return str(table + _macros().legend(swatches))


def _assumed_expansions(case: Case) -> list[str]:
    degree = case.unit_system.degree
    return [
        f"Assumed: {key} = {1e6 * value:.3g} ppm/{degree}, {rule}."
        for key, (value, rule) in case.assumed_values.items()
        if ".expansion" in key
    ]


def notes_html(case: Case, answers: Sequence[Answer]) -> str:
    remarks = [RULE] if case.edge_zones else []
    if any(part.layup == ANGLE_PLY for part in case.adherends.values()):
        remarks.append(f"The layup is {ANGLE_PLY}.")
    if any(each.across for each in answers):
        remarks.append("fem-3d's curves along x are at mid-width, and its peaks are those of the whole bond.")
    if case.has_two_shears:
        remarks.append(
            "The curves of shear are along x; the table has its resultant with the shear across the width."
        )
    if case.ply_checks.modes:
        remarks.append(
            "The plies are not checked here. Download this case, and give it to bondline strength."
        )
    remarks += _assumed_expansions(case)
    reference = _reference(answers)
    if reference.not_in_estimate:
        remarks.append(
            f"{reference.model}'s estimate is of its mesh alone. {left_out_text(reference.not_in_estimate)}"
        )
    return str(_macros().notes(_warnings(case, answers), remarks))
