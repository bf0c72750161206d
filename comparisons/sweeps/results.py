"""A sweep's results, read from its folder as they are needed."""

from __future__ import annotations

import filecmp
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ...joints import Case
from ...joints.materials.strengths import STRENGTH_KEYS
from ...joints.results.measures import PeakStressesOfTwoShears, measures_type
from ...joints.support.arrays import Array
from ...joints.support.data_frames import data_frame
from ...joints.support.files import PathLike, atomic_path
from ...reports.output_folder import set_aside
from ...reports.pages import write_csv
from ...reports.report import Reportable
from ..scoring.delamination_loads import DELAMINATION_COLUMNS, is_checked_for_delamination
from ..scoring.scores import STRESSES
from .folder import SweepFolder, open_folder
from .ratios import FAILURE_LOAD, against_uniform, ratio_column, ratios_in
from .runner import has_failed
from .store import outdated_text
from .summary import COMPLIANCE, DELAMINATION, RELEASE_RATE, UTILISATION, ratio_summary, summary

if TYPE_CHECKING:
    from pandas import DataFrame


_COLUMNS = (
    *("model", "status", "peak_shear", "peak_peel"),
    *(f"{measure}_{stress}_error" for measure in ("peak", "l2", "interior") for stress in STRESSES),
    *("error_estimate", "reason", "warnings", "peak_tensile_peel_error"),
)
_COLUMNS_OF_FAILURE = (
    *("model", "status", "failure_load", "mode", "failure_load_error", "utilisation_error", "crack_length"),
    *("peak_shear", "peak_peel", "error_estimate", "reason", "warnings"),
)
FAILURES_SHOWN = 10
_ERRORS = {stress: f"peak_{stress}_error" for stress in STRESSES} | {
    RELEASE_RATE: "energy_release_rate_error",
    COMPLIANCE: "compliance_error",
    UTILISATION: "utilisation_error",
}
# Errors are shown to a tenth of a per cent.
_SAME_PEAK = 1e-3


@dataclass(frozen=True, eq=False)
class Tally:
    """Peak errors on the grid by model and stress, masked where there is none, and what failed."""

    errors: dict[str, dict[str, Array]]
    resolution: Array
    failed: int
    failures: list[dict[str, Any]]
    #: How many points are stored with no row that failed.
    whole: int
    #: The errors of the peak tensile peel, for each model whose largest peel is somewhere compressive.
    tensile: dict[str, Array]


@dataclass(frozen=True, eq=False)
class Sweep(Reportable):
    """``within`` is the peak error up to which the summary counts a model as valid."""

    _folder: SweepFolder
    within: float = 0.1
    _notice: str = ""

    @property
    def warnings(self) -> list[str]:
        """What must be known of the stored points."""
        found = [self._notice] if self._notice else []
        if outdated := self._folder.outdated():
            found.append(f"{outdated_text(outdated, 'points')} Run the sweep again to correct them.")
        uniform = map(self._folder.uniform_rows, range(self._folder.uniform_bonds))
        if unsolved := next((row for rows in uniform for row in rows.values() if has_failed(row)), None):
            found.append(
                f"some rows have no ratio to the uniform bond, which {unsolved['model']} could not solve: "
                f"{unsolved['reason']}"
            )
        return found

    @property
    def folder(self) -> Path:
        """Where its points are kept."""
        return self._folder.path

    @property
    def case(self) -> Case:
        """The case whose keys are varied."""
        return self._folder.case

    @property
    def values(self) -> dict[str, tuple[float, ...]]:
        """The values of each varied key."""
        return dict(self._folder.grid.values)

    @cached_property
    def _may_have_two_shears(self) -> bool:
        """Whether in-plane shear and some other load are both among those that are given or varied."""
        keys = [*self.case.load.given, *(key for key in self.values if key.startswith("load."))]
        return len({key.endswith("in_plane_shear") for key in keys}) == 2 and not self.case.crack

    @cached_property
    def _may_delaminate(self) -> bool:
        """A strength that the case lacks may be among those that are varied."""
        if is_checked_for_delamination(self.case):
            return True
        if not any(key.rpartition(".")[2] in STRENGTH_KEYS for key in self.values):
            return False
        rows = (row for _, record in self._folder.records() for row in record["rows"])
        return any("delamination_load" in row for row in rows)

    @property
    def _compared(self) -> tuple[str, ...]:
        """What each row has the ratio of, to the uniform bond's."""
        if not self.case.adhesive.zones:
            return ()
        if self._folder.criterion:
            return (FAILURE_LOAD,)
        resultant = ("peak_resultant_shear",) if self._may_have_two_shears else ()
        return ("peak_shear", "peak_peel", "peak_tensile_peel", *resultant)

    @property
    def _ranked(self) -> list[str]:
        """Those of them by which the bond is judged."""
        passed_over = ["peak_peel", *(["peak_shear"] if self._may_have_two_shears else [])]
        return [key for key in self._compared if key not in passed_over]

    @property
    def _columns(self) -> tuple[str, ...]:
        return (*self._stored_columns, *map(ratio_column, self._compared))

    @property
    def _stored_columns(self) -> tuple[str, ...]:
        has_two_shears = self._may_have_two_shears
        if self._folder.criterion:
            return (*_COLUMNS_OF_FAILURE, "peak_resultant_shear") if has_two_shears else _COLUMNS_OF_FAILURE
        kind = PeakStressesOfTwoShears if has_two_shears else measures_type(self.case)
        of_plies = DELAMINATION_COLUMNS if self._may_delaminate else ()
        return (*_COLUMNS, *kind.value_columns, *kind.error_columns, *of_plies)

    def rows(self) -> Iterator[dict[str, Any]]:
        """The rows of ``results.csv``: one for each point and model."""
        columns = self._stored_columns
        compared = self._compared
        uniform_rows = lru_cache(maxsize=1024)(self._folder.uniform_rows)
        for index, record in self._folder.records():
            uniform = uniform_rows(self._folder.grid.place_without_zones(index)) if compared else {}
            for row in record["rows"]:
                ratios = ratios_in(against_uniform(row, uniform.get(row["model"], {}))) if compared else {}
                yield (
                    record["values"]
                    | {column: row.get(column) for column in columns}
                    | {ratio_column(key): ratios.get(key) for key in compared}
                )

    @cached_property
    def _tally(self) -> Tally:
        shape = self._folder.grid.shape

        def unscored() -> Array:
            return np.ma.masked_array(np.zeros(shape), mask=True)

        errors: dict[str, dict[str, Array]] = defaultdict(lambda: defaultdict(unscored))
        tensile: dict[str, Array] = defaultdict(unscored)
        resolution = np.zeros(shape)
        failures = list[dict[str, Any]]()
        has_failure = []
        differing = set[str]()
        for index, record in self._folder.records():
            place = np.unravel_index(index, shape)
            bad = [record["values"] | row for row in record["rows"] if has_failed(row)]
            has_failure.append(bool(bad))
            failures = (failures + bad)[:FAILURES_SHOWN]
            resolution[place] = record["rows"][0].get("error_estimate") or 0
            for row in record["rows"][1:]:
                for stress, column in _ERRORS.items():
                    if (error := row.get(column)) is not None:
                        errors[row["model"]][stress][place] = error
                if (error := row.get("delamination_load_error")) is not None:
                    # That of the load's inverse has the sign of the errors of stress.
                    errors[row["model"]][DELAMINATION][place] = 1 / (1 + error) - 1
                if (error := row.get("peak_tensile_peel_error")) is not None:
                    tensile[row["model"]][place] = error
                    if abs(error - row["peak_peel_error"]) > _SAME_PEAK:
                        differing.add(row["model"])
        errors = {model: dict(each) for model, each in errors.items()}
        tensile = {model: each for model, each in tensile.items() if model in differing}
        return Tally(errors, resolution, has_failure.count(True), failures, has_failure.count(False), tensile)

    @property
    def errors(self) -> dict[str, dict[str, Array]]:
        """``errors[model][stress]``: the peak error on the grid, as a masked array.

        A crack has "G" instead, a specimen "compliance" too, and a sweep of the failure load "utilisation". Plies
        with their strengths add "delamination": the error of the load over the delamination load.
        """
        return self._tally.errors

    @property
    def failed(self) -> int:
        """How many points have a row that failed."""
        return self._tally.failed

    def write_table(self) -> Path:
        """Write the sweep's rows as a CSV file in its folder, and give that file's path."""
        target = self.folder / "results.csv"
        with atomic_path(target) as scratch:
            with open(scratch, "w", newline="", encoding="utf-8") as file:
                write_csv(file, [*self.values, *self._columns], (list(row.values()) for row in self.rows()))
            if target.exists() and not filecmp.cmp(target, scratch, shallow=False):
                set_aside([target])
        return target

    @property
    def _summarised(self) -> dict[str, dict[str, Array]]:
        errors = {model: dict(each) for model, each in self.errors.items()}
        for model, tensile in self._tally.tensile.items():
            errors[model]["tensile peel"] = tensile
        return errors

    @property
    def _caution(self) -> str:
        total = len(self._folder.grid)
        lacking = total - self._tally.whole
        return f" Incomplete: {lacking:,} of {total:,} points failed or are missing." if lacking else ""

    def _ratio_summary(self) -> list[str]:
        reference = self._folder.reference
        rows = [row for row in self.rows() if row["model"] == reference] if self._ranked else []
        return ratio_summary(self.values, rows, self._ranked)

    def summary(self) -> list[str]:
        """A sentence for each model and stress: where it holds, and where it is unconservative.

        If the case has zones, those on the ratios to the uniform bond follow.
        """
        lines = summary(self.values, self._summarised, self.within, self._tally.resolution)
        lines += self._ratio_summary()
        # Each sentence may be quoted alone, so each carries the caution.
        return [line + self._caution for line in lines]

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers in the case's units, as ``bondline sweep --json`` prints them."""
        return {
            "units": self.case.units,
            "reference": self._folder.reference,
            "criterion": self._folder.criterion,
            "vary": {key: list(values) for key, values in self.values.items()},
            "within": self.within,
            "summary": self.summary(),
            "points": len(self._folder.grid),
            "failed": self.failed,
            "rows": list(self.rows()),
            "warnings": self.warnings,
        }

    def to_pandas(self) -> DataFrame:
        """A row for each point and model, as in the sweep's table."""
        return data_frame(list(self.rows()))

    def save(self, folder: PathLike | None = None) -> list[Path]:
        """Write the report and its figures, by default into the sweep's own folder."""
        return super().save(self.folder if folder is None else folder)


def load_sweep(folder: PathLike, within: float = 0.1) -> Sweep:
    """Open a stored sweep, finished or not, without solving anything.

    ``folder`` is the sweep's ``out``. A model counts as valid where its peak error is ``within`` this fraction.
    """
    return Sweep(open_folder(Path(folder)), within)
