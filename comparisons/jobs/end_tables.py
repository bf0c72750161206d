"""The loads on the ends of a general joint, row by row, with the reaction or the residual."""

from __future__ import annotations

from collections.abc import Sequence

from ...joints import Case
from ...joints.geometry.residual import COMPONENTS
from ...joints.inputs.tables.load_headings import SYMBOLS
from ...joints.loading.loads import END_NAMES
from ...reports.blocks import Cell
from ..sweeps.grid import kind_of
from ..sweeps.store import Record

Columns = dict[str, list[Cell]]
_LEGEND = (
    "Nx is axial, Qx shear, Mx moment and Nxy in_plane_shear, where each adherend leaves the overlap. Nx is positive "
    "in tension, Mx stretches the top face, and Qx = dMx/dx."
)


def is_of_an_end(key: str) -> bool:
    return key.removeprefix("load.").startswith(END_NAMES)


def _heading(case: Case, first: str, component: str) -> str:
    return f"{first}\n{SYMBOLS[component]}\n({case.unit_system.unit(kind_of(component))})"


def _load_cell(record: Record, end: str, component: str) -> str:
    key = f"load.{end}.{component}"
    if end == record["reaction"] and key not in record["inputs"]:
        return f"{record['end_loads'][end][component]:.5g}"
    return f"{record['inputs'].get(key, 0.0):z.6g}{'*' if key in record['inherited'] else ''}"


def _acting(records: Sequence[Record]) -> list[str]:
    """The components that are not zero at every end of every row."""
    ends = [loads for each in records for loads in each["end_loads"].values()]
    return [component for component in COMPONENTS if any(loads[component] for loads in ends)]


def load_columns(case: Case, records: Sequence[Record]) -> dict[str, Columns]:
    """By arm, its loads as they were given; or, of the reaction, as they follow."""
    components = _acting(records)
    return {
        end: {
            _heading(case, end.replace("_", "\n"), component): [
                _load_cell(each, end, component) for each in records
            ]
            for component in components
        }
        for end in records[0]["end_loads"]
    }


def residual_columns(case: Case, records: Sequence[Record]) -> Columns:
    residuals = [each["residual"] for each in records]
    if not all(residuals):
        return {}
    return {
        "of the largest\nload": [f"{each['fraction']:.3%}" for each in residuals],
        "put on": [each["end"] for each in residuals],
        **{
            _heading(case, "added", component): [f"{each[component]:z.3g}" for each in residuals]
            for component in _acting(records)
        },
    }


def ends_text(records: Sequence[Record]) -> str:
    """The signs, and what every row does with each end."""
    first = records[0]
    sentences = [_LEGEND]
    sentences += [f"{end} is a free tip." for end in END_NAMES if end not in first["end_loads"]]
    if first["residual"]:
        worst = max(records, key=lambda each: each["residual"]["fraction"])
        residual = worst["residual"]
        sentences.append(
            f"Each row's residual was put on {residual['end']}; the greatest is {residual['fraction']:.2%} of the "
            f"largest load, in {worst['name']}."
        )
    elif first["reaction"]:
        sentences.append(f"{first['reaction']} is the reaction: its loads follow from equilibrium.")
    return " ".join(sentences)


def saved_ends(record: Record) -> dict[str, Cell]:
    """What the ``inputs`` lack: the loads on the reaction, and the residual."""
    cells: dict[str, Cell] = {}
    if end := record.get("reaction"):
        cells["reaction"] = end
        cells |= {f"reaction.{key}": value for key, value in record["end_loads"][end].items()}
    return cells | {f"residual.{key}": value for key, value in (record.get("residual") or {}).items()}
