"""Arrays and data frames as the rows of a table."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...joints import InputError
from ...joints.inputs.tables.case_sheets import cell_of
from ...joints.inputs.tables.cells import Row

_NAMES = ("x", "shear", "peel")


def rows_of(table: Any) -> list[Row]:
    """The first row holds the headings. A value that is NaN is an empty cell."""
    if hasattr(table, "columns") and table.index.name:
        table = table.reset_index()
    if hasattr(table, "keys"):
        columns = {str(name): each for name, each in table.items()}
    else:
        if isinstance(table, np.ndarray) and table.ndim == 2 and len(table) > 3:
            table = table.T
        listed = list(table) if isinstance(table, Iterable) else []
        columns = dict(zip(_NAMES, listed, strict=False)) if len(listed) <= 3 else {}
    values = [np.asarray(each) for each in columns.values() if each is not None]
    if len(values) < 2 or any(each.ndim != 1 or each.shape != values[0].shape for each in values):
        raise InputError(
            "against", None, "give x, shear and peel as arrays of one length, by name or in that order"
        )
    headings: list[str | float] = [name for name, each in columns.items() if each is not None]
    return list(enumerate([headings, *(list(map(cell_of, row)) for row in zip(*values, strict=True))]))
