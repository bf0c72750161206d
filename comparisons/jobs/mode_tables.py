"""Each row's reserve factor in every mode, as cells. None is left blank."""

from __future__ import annotations

from collections.abc import Sequence

from ...joints import Case
from ...joints.loading.allowables import STRESS_KEYS
from ...joints.materials.fracture import STRENGTH_OF
from ...joints.materials.strengths import DELAMINATION, FIBRE_FAILURE, MATRIX_CRACKING
from ...reports.blocks import Cell
from ..failure.modes import in_prose
from ..sweeps.grid import kind_of
from ..sweeps.runner import has_failed
from ..sweeps.store import Record
from .reserve_factors import FOUND, LOWER_BOUND, NO_FORCE, NOT_CHECKED, NOT_REACHED

_NO_SUCH_MODE = "n/a"
# Their columns follow those that were released. A laminate's row from before them lists delamination alone.
_ADDED_LATER = (MATRIX_CRACKING, FIBRE_FAILURE)
_DEFINITION = (
    "Each is the factor on the row's forces at which that mode alone is reached, over the safety factor; the "
    "temperature is held."
)
_MARKS = {
    LOWER_BOUND: "≥ marks a lower bound: that mode was not followed past the row's failure load, and its utilisation "
    "there is in brackets.",
    NOT_REACHED: "A mode that is not reached has no demand under that row's forces.",
    NO_FORCE: "A row with no force has no factor.",
}


def _modes(records: Sequence[Record]) -> list[str]:
    """Those that are checked come first."""
    checks = [check for each in records for check in each.get("modes", [])]
    return list(dict.fromkeys(each["mode"] for each in sorted(checks, key=lambda each: not each["checked"])))


def _cell(record: Record, mode: str, form: str) -> Cell:
    """A number that was found is left as one, unless it has a ``form``."""
    checks = [each for each in record.get("modes", []) if each["mode"] == mode]
    if not checks:
        if mode in _ADDED_LATER and any(each["mode"] == DELAMINATION for each in record.get("modes", [])):
            return NOT_CHECKED
        return "not solved" if has_failed(record) or not record["modes"] else _NO_SUCH_MODE
    check = max(checks, key=lambda each: each["checked"])
    factor = check["reserve_factor"]
    cell = check["reserve_factor_is"]
    if cell == FOUND:
        cell = format(factor, form) if form else factor
    elif cell == LOWER_BOUND:
        cell = f"≥ {factor:{form}} ({check['utilisation']:.0%})" if form else f">= {factor}"
    parts = [each.get("part") or "part of it" for each in checks if not each["checked"]]
    return f"{cell}; {' and '.join(parts)} not checked" if check["checked"] and parts else cell


def shown_modes(records: Sequence[Record]) -> dict[str, list[Cell]]:
    return {
        in_prose(mode).replace(" ", "\n", 1): [_cell(each, mode, ".3f") for each in records]
        for mode in _modes(records)
    }


def saved_modes(records: Sequence[Record]) -> dict[str, list[Cell]]:
    modes = sorted(_modes(records), key=_ADDED_LATER.__contains__)
    return {f"reserve_factor.{mode}": [_cell(each, mode, "") for each in records] for mode in modes}


def _allowables_text(case: Case, records: Sequence[Record]) -> list[str]:
    """Those that a row may change are among its inputs."""
    limits = [
        f"{key} = {value:g} {case.unit_system.unit(kind_of(key))}"
        for key in (*STRESS_KEYS, *STRENGTH_OF)
        if (value := getattr(case.allowables, key, None))
        and f"allowables.{key}" not in records[0].get("inputs", {})
    ]
    return [f"The allowables are {', '.join(limits)}."] if limits else []


def modes_text(case: Case, records: Sequence[Record]) -> str:
    """What the cells of these ``records`` mean."""
    kinds = {check["reserve_factor_is"] for each in records for check in each.get("modes", [])}
    sentences = [_DEFINITION, *_allowables_text(case, records)]
    sentences += [text for kind, text in _MARKS.items() if kind in kinds]
    if any(_NO_SUCH_MODE in cells for cells in shown_modes(records).values()):
        sentences.append(
            f"{_NO_SUCH_MODE} marks a mode that does not apply under that row's loads or criterion."
        )
    return " ".join(sentences)
