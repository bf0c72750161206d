"""What a table of cases says of its plies: where each row fails, and the averaging length that it used."""

from __future__ import annotations

from collections.abc import Sequence

from ...joints import Case
from ...joints.materials.strengths import DELAMINATION, STRENGTHS_OF
from ...joints.results.failure_modes.base import Place
from ...joints.results.failure_modes.plies import ply_text
from ...reports.blocks import Block, Text
from ..sweeps.store import Record
from .case_tables import formatted, picked, shown_table
from .end_tables import Columns

LENGTH = "averaging_length"
IS_ASSUMED = "averaging_length_is_assumed"


def length_of(case: Case) -> Record:
    """The keys of a row that is checked for delamination."""
    checks = case.ply_checks
    if DELAMINATION not in checks.modes:
        return {}
    return {LENGTH: checks.averaging_length, IS_ASSUMED: checks.is_length_assumed}


def place_of(case: Case, mode: str, place: Place) -> Record:
    """The keys of a row that this ``mode`` governs. A ply is named in words too."""
    if mode not in STRENGTHS_OF or place.part is None or place.ply is None:
        return {"place": place._asdict()}
    return {"place": place._asdict(), "place_label": ply_text(case, mode, place.part, place.ply)}


def saved_lengths(records: Sequence[Record]) -> Columns:
    return picked(records, (LENGTH, IS_ASSUMED)) if any(LENGTH in each for each in records) else {}


def saved_places(records: Sequence[Record]) -> Columns:
    """If any row has a checked ply."""
    checks = (check for each in records for check in each.get("modes", []))
    if not any(check["checked"] and check["mode"] in STRENGTHS_OF for check in checks):
        return {}
    places = picked([each.get("place", {}) for each in records], Place._fields)
    return {f"place.{key}": cells for key, cells in places.items()} | picked(records, ["place_label"])


def ply_utilisations(records: Sequence[Record]) -> dict[str, list[float | None]]:
    """By mode, under each row's own load, from the records of ``solve``."""
    critical = [each.get("ply_measures", {}).get("critical", {}) for each in records]
    return {
        mode: [each.get(mode, {}).get("utilisation") for each in critical]
        for mode in STRENGTHS_OF
        if any(mode in each for each in critical)
    }


def place_blocks(case: Case, records: Sequence[Record]) -> list[Block]:
    in_a_ply = [each for each in records if "place_label" in each]
    columns: Columns = {
        "mode": [each["mode"] for each in in_a_ply],
        "place": [each["place_label"] for each in in_a_ply],
        f"x\n({case.unit_system.length})": [formatted(each["place"]["x"], ".4g") for each in in_a_ply],
    }
    return [shown_table(in_a_ply, columns, "Where a ply governs")] if in_a_ply else []


def _lengths_text(case: Case, lengths: set[float]) -> str:
    ends = dict.fromkeys(f"{each:.4g}" for each in (min(lengths), max(lengths)))
    return f"{' to '.join(ends)} {case.unit_system.length}"


def _is_checked_for_delamination(record: Record) -> bool:
    """Its model may give no stresses along the plies."""
    checked = [check["mode"] for check in record.get("modes", []) if check["checked"]]
    return DELAMINATION in checked or "ply_measures" in record


def length_blocks(case: Case, records: Sequence[Record]) -> list[Block]:
    records = list(filter(_is_checked_for_delamination, records))
    blocks: list[Block] = []
    if given := {each[LENGTH] for each in records if each.get(IS_ASSUMED) is False}:
        text = f"Interlaminar stress is averaged over {_lengths_text(case, given)}, as given."
        blocks.append(Text(text, "note"))
    if assumed := {each[LENGTH] for each in records if each.get(IS_ASSUMED)}:
        text = (
            f"{'where no length is given, ' if given else ''}interlaminar stress is averaged over "
            f"{_lengths_text(case, assumed)}, which is assumed: one ply. A shorter length may delaminate sooner; give "
            "allowables.averaging_length from a test. On one case, strength gives the load at half and twice it"
        )
        blocks.append(Text(text, "warning"))
    return blocks
