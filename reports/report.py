"""A page that can be saved and shown, and the base of every result that has one."""

from __future__ import annotations

import functools
import json
from pathlib import Path
from typing import Any

from ..joints.support.files import PathLike
from .blocks import Check, Page, Table, Text
from .output_folder import write_files


class Report(Page):
    """A result as a reader sees it: a ``title``, and ``blocks`` of texts, tables, checks and figures."""

    def save(self, folder: PathLike) -> list[Path]:
        """Write the page, figures and tables. Files that they would replace move to a ``previous-N`` folder."""
        from .pages import report_files

        return write_files(Path(folder), report_files(self))

    def to_dict(self) -> dict[str, Any]:
        """Its verdicts, warnings, checks and tables, and then its ``data``, as ``--json`` prints them."""
        texts = [each for each in self.blocks if isinstance(each, Text)]
        values = {
            "title": self.title,
            "passed": self.passed,
            "verdicts": [each.text for each in texts if each.role == "verdict"],
            "warnings": [each.text for each in texts if each.role == "warning"],
            "checks": [vars(each) for each in self.blocks if isinstance(each, Check)],
            "tables": [
                {"name": each.name, "title": each.title, "columns": each.columns, "rows": each.rows}
                for each in self.blocks
                if isinstance(each, Table)
            ],
            **self.data,
        }
        # NumPy's values become plain ones. JSON has no infinity, so a cell that holds one is empty.
        text = json.dumps(values, default=lambda value: value.tolist())
        return dict(json.loads(text, parse_constant=lambda _: None))

    def _repr_html_(self) -> str:
        from .pages import notebook_html

        return notebook_html(self)


@functools.singledispatch
def report_of(result: object) -> Report:
    """Each result's report is registered here, so that the result itself knows nothing of how it looks."""
    raise TypeError(f"a {type(result).__name__} has no report")


class Reportable:
    """A result that can be saved as a folder of files, and shows as tables in Jupyter."""

    def report(self) -> Report:
        """Its texts, tables and figures, which print in a terminal and show in Jupyter."""
        return report_of(self)

    def save(self, folder: PathLike) -> list[Path]:
        """Write an HTML report, with its figures and tables beside it.

        ``folder`` is made if it is not there.
        """
        return self.report().save(folder)

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()
