"""The tables that show a table of cases, and the one that saves it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ...joints import Case
from ...reports.blocks import Block, Cell, Table, Text, percent, shown
from ..failure.modes import in_prose
from ..sweeps.grid import kind_of
from ..sweeps.ratios import FAILURE_LOAD, ratio_column, ratios_in
from ..sweeps.store import Record
from .end_tables import Columns, ends_text, is_of_an_end, load_columns, residual_columns, saved_ends

#: The file holds every row.
MOST_SHOWN = 200
# So many columns of loads fit across a printed page.
_WIDEST = 12


def unchecked(record: Record, named: Callable[[str], str] = str) -> str:
    modes = (each["mode"] for each in record.get("modes", []) if not each["checked"])
    return "; ".join(map(named, dict.fromkeys(modes)))


def first_crack_load(record: Record) -> float | None:
    """Of a cohesive layer, if it cracks before the joint fails."""
    load = record.get("first_crack_load")
    return load if load is not None and abs(load) < abs(record.get("failure_load") or 0) else None


def formatted(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def picked(records: Sequence[Record], keys: Iterable[str]) -> Columns:
    return {key: [each.get(key) for each in records] for key in keys}


def _is_filled(cells: Sequence[Cell]) -> bool:
    return any(cell not in (None, "", "-") for cell in cells)


def shown_table(records: Sequence[Record], columns: Columns, title: str) -> Table:
    """The ``columns`` that are not empty, after the names of the ``records``."""
    columns = {"case": [each["name"] for each in records], **columns}
    kept = {name: cells[:MOST_SHOWN] for name, cells in columns.items() if _is_filled(cells[:MOST_SHOWN])}
    return Table(list(kept), list(zip(*kept.values(), strict=True)), title, is_headline=True)


def _input_keys(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(key for each in records for key in each.get("inputs", {})))


def saved_ratios(records: Sequence[Record]) -> Columns:
    """To the uniform bond, if the rows have zones."""
    ratios = list(map(ratios_in, records))
    keys = dict.fromkeys(key for each in ratios for key in each)
    return {ratio_column(key): cells for key, cells in picked(ratios, keys).items()}


def shown_ratio(records: Sequence[Record], key: str) -> list[Cell]:
    return [formatted(ratios_in(each).get(key), ".3f") for each in records]


def saved_table(
    records: Sequence[Record], keys: Sequence[str], extra: Columns, late: Columns, last: Columns | None = None
) -> Table:
    """The records' own ``keys``, and ``extra`` columns. ``late`` ones precede the inputs, and the ``last`` follow."""
    columns = picked(records, ("name", "status", *keys)) | extra
    columns |= picked(records, ("measured_load", "load_error", "reason"))
    columns["warnings"] = ["; ".join(each.get("warnings", [])) for each in records]
    columns |= late
    columns |= picked([each.get("inputs", {}) for each in records], _input_keys(records))
    columns["inherited"] = ["; ".join(each.get("inherited", [])) for each in records]
    ends = list(map(saved_ends, records))
    columns |= picked(ends, ends[0]) | (last or {}) | saved_ratios(records)
    units = (
        "loads and energy release rates in {load}, and moments in that times {length}; peaks in {stress}; inputs in "
        "the case's units; errors and estimates are fractions"
    )
    return Table(list(columns), list(zip(*columns.values(), strict=True)), name="cases", units=units)


def _input_cell(record: Record, key: str) -> str:
    value = record["inputs"].get(key)
    text = f"{value:.6g}" if isinstance(value, float) else shown(value)
    return f"{text}*" if key in record["inherited"] else text


def _input_heading(case: Case, key: str) -> str:
    unit = case.unit_system.unit(kind_of(key))
    name = key.removeprefix("load.").removeprefix("joint.").replace("adhesive.zones", "zones")
    return f"{name}\n({unit})" if unit else name


def _marked(title: str, columns: Columns) -> str:
    is_marked = any(str(cell).endswith("*") for cells in columns.values() for cell in cells)
    return f"{title}; * is not in its row, and is inherited from the case" if is_marked else title


def _end_tables(case: Case, records: Sequence[Record]) -> list[Block]:
    shown_ones = records[:MOST_SHOWN]
    by_end = load_columns(case, shown_ones)
    is_too_wide = sum(map(len, by_end.values())) > _WIDEST
    blocks: list[Block] = []
    for part in case.adherends if is_too_wide else [""]:
        columns = {
            name: cells for end in by_end if end.startswith(part) for name, cells in by_end[end].items()
        }
        if columns:
            title = f"Each case's loads on {part or 'the ends'}"
            blocks.append(shown_table(shown_ones, columns, _marked(title, columns)))
    blocks.append(Text(ends_text(records), "note"))
    if residuals := residual_columns(case, shown_ones):
        title = "Each case's residual, which was added to those loads for equilibrium"
        blocks.append(replace(shown_table(shown_ones, residuals, title), is_aside=True))
    return blocks


def inputs_table(case: Case, records: Sequence[Record]) -> list[Block]:
    """In the order of the ``records``, if they have inputs."""
    blocks = _end_tables(case, records) if "end_loads" in records[0] else []
    records = records[:MOST_SHOWN]
    columns: Columns = {
        _input_heading(case, key): [_input_cell(each, key) for each in records]
        for key in _input_keys(records)
        if not is_of_an_end(key)
    }
    if columns:
        title = "Each case's other inputs" if blocks else "Each case's inputs"
        blocks.append(shown_table(records, columns, _marked(title, columns)))
    return blocks


def _failure_columns(case: Case, records: Sequence[Record]) -> Columns:
    """A row's loads all grow together, and its failure load is that of the first: perhaps a moment."""
    loads = [each.get("load") for each in records]
    is_of_note = any("measured_load" in each or first_crack_load(each) for each in records)
    if case.load.ends and not is_of_note:
        # One of a dozen loads says less than the factor on them all.
        return {}
    units = [load and case.unit_system.unit(kind_of(load)) for load in loads]
    columns: Columns = {
        "failure load": [each.get("failure_load") for each in records],
        "first crack": list(map(first_crack_load, records)),
    }
    if len(set(filter(None, loads))) > 1 or case.load.ends:
        return columns | {
            "of": [load and f"{load} ({unit})" for load, unit in zip(loads, units, strict=True)]
        }
    unit = next(filter(None, units), case.unit_system.unit("line load"))
    return {f"{name}\n({unit})": cells for name, cells in columns.items()}


def margin_columns(case: Case, records: Sequence[Record]) -> Columns:
    columns: Columns = {
        "margin": [formatted(each.get("margin_of_safety"), "+.3f") for each in records],
        "reserve\nfactor": [formatted(each.get("reserve_factor"), ".3f") for each in records],
        "utilisation": [each.get("utilisation") and round(each["utilisation"], 3) for each in records],
        "safety\nfactor": [each.get("safety_factor") for each in records],
        **_failure_columns(case, records),
        "over the\nuniform bond's": shown_ratio(records, FAILURE_LOAD),
        "against\nits test": [percent(each.get("load_error"), signed=True) for each in records],
        "criterion": [each.get("criterion") for each in records],
        "governing mode": [in_prose(each.get("mode_label", "NOT SOLVED")) for each in records],
        "not checked": [unchecked(each, in_prose) for each in records],
    }
    if all(each.get("reserve_factor") for each in records if each.get("utilisation")):
        # It is then only the reserve factor's inverse.
        del columns["utilisation"]
    return columns
