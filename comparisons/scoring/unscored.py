"""What is left of a comparison when the reference fails: the theories' own answers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...joints import Case, ConvergenceError, Solution
from ...joints.results.measures import measures_type
from ...reports.blocks import Block, Cell, Figure, Table, Text
from ...reports.report import Report
from ..registry import citations_of
from .notices import Notice, not_run, notices_of, warning_blocks
from .scores import STRESSES, Score

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


class NoReferenceError(ConvergenceError):
    """The reference gave no answer to score against. ``solutions`` are those of the theories."""

    def __init__(
        self,
        message: str,
        best: Solution | None = None,
        case: Case | None = None,
        solutions: Sequence[Solution] = (),
        skipped: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(message, best)
        self.case = case
        self.solutions = solutions
        self.skipped = skipped or {}

    @property
    def _notices(self) -> list[Notice]:
        return notices_of(self.case, ((each.model, each.warnings) for each in self.solutions))

    @property
    def warnings(self) -> list[str]:
        """The case's own, and each theory's after its name."""
        return list(map(str, self._notices))

    def to_dict(self) -> dict[str, Any]:
        """The same as plain values, as ``bondline compare --json`` prints them."""
        rows = [
            Score(each, None, None, 1.0).to_dict() | {"peak_tensile_peel": each.peak_tensile_peel}
            for each in self.solutions
        ]
        return super().to_dict() | {
            "reference": None,
            "models": rows,
            "skipped": dict(self.skipped),
            "warnings": self.warnings,
        }

    def report(self) -> Report:
        """The theories' peaks, unscored, and why there is no reference."""
        assert self.case is not None
        kind = measures_type(self.case)
        rows: list[list[Cell]] = [
            [
                each.model,
                *(each.measures[name].value if name in each.measures else None for name in kind.names),
            ]
            for each in self.solutions
        ]
        stresses = [name for name in STRESSES if any(name in each.stresses for each in self.solutions)]

        def draw(canvas: Canvas) -> None:
            from ...reports.plots.curves import plot_stress

            panels = canvas.subplots(len(stresses), squeeze=False)[:, 0]
            for stress, axes in zip(stresses, panels, strict=True):
                plot_stress(self.solutions, stress, axes)
            panels[0].legend(handlelength=3.5)

        columns = ["model", *kind.names]
        unit = self.case.unit_system.unit(kind.quantity)
        blocks: list[Block] = [
            Text(f"The reference gave no answer, so nothing is scored: {self}.", "verdict"),
            Table(
                columns,
                rows,
                f"The theories, unscored ({unit})",
                "unscored",
                units="peaks in {stress}; a crack's G and modes in {load}",
            ),
            *warning_blocks(self._notices),
            *not_run(self.case, self.skipped),
        ]
        if stresses:
            blocks.append(
                Figure("comparison", "The theories' stresses. There is no reference among them.", draw)
            )
        return Report(
            self.case.title or f"A {self.case.joint.type} joint",
            blocks,
            self.case,
            citations=citations_of(self.solutions),
        )
