"""A sweep's folder: ``sweep.json`` says what is swept, and ``points/`` holds a file for each finished point."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from ...joints import BondlineError, Case, InputError, Options, case_from_dict, case_to_dict
from ...joints.support.files import write_atomically
from .grid import Grid, Point
from .point import point_name, why_outdated
from .store import Record, Store, refusal

#: Of sweep.json.
FORMAT = 1


@dataclass(frozen=True)
class SweepFolder(Store):
    """``models`` maps each name to a fingerprint of a user's code, or to "" for a built-in."""

    case: Case
    grid: Grid
    models: dict[str, str]
    chosen: bool
    options: Options
    versions: dict[str, str]
    reference: str
    #: If it is a sweep of the failure load.
    criterion: str | None
    subfolder: str = field(default="points", kw_only=True)

    # So what is set aside opens as a sweep of its own.
    _derived = ("results.csv", "report.html")
    _manifests = ("sweep.json",)

    def read(self, name: str) -> Record | None:
        record = super().read(name)
        return record if record and record.keys() >= {"values", "rows", "curves"} else None

    def records(self) -> Iterator[tuple[int, Record]]:
        return ((i, record) for i in range(len(self.grid)) if (record := self.read(point_name(i))))

    @property
    def uniform_bonds(self) -> int:
        """How many are solved for the points to be compared with."""
        return len(self.grid.without_zones) if self.case.adhesive.zones else 0

    def point(self, place: int) -> Point:
        """The uniform bonds come first, so that a sweep which is cut short has its ratios."""
        if place < self.uniform_bonds:
            return self.grid.without_zones.point(place)._replace(is_uniform_bond=True)
        return self.grid.point(place - self.uniform_bonds)

    def uniform_rows(self, place: int) -> dict[str, Record]:
        """By model, those of one uniform bond. A model has none if that has yet to be solved."""
        record = self.read(point_name(place, is_uniform_bond=True))
        return {row["model"]: row for row in record["rows"]} if record else {}

    def outdated(self) -> dict[str, list[str]]:
        """The points whose models have changed since they were solved, and how."""
        return {
            point_name(i): why for i, record in self.records() if (why := why_outdated(self.case, record))
        }


def open_folder(path: Path) -> SweepFolder:
    try:
        stored: dict[str, Any] = json.loads((path / "sweep.json").read_bytes())
        if (version := stored["format"]) == FORMAT:
            return SweepFolder(
                path,
                replace(case_from_dict(stored["case"]), width=stored.get("width")),
                Grid({key: tuple(values) for key, values in stored["vary"].items()}),
                stored["models"],
                stored["chosen"],
                Options(**stored["options"]),
                stored["versions"],
                stored.get("reference", "fem"),
                stored.get("criterion"),
            )
    except (FileNotFoundError, ValueError, KeyError, TypeError, AttributeError, BondlineError):
        raise refusal(path, "it holds no readable sweep.json") from None
    raise refusal(path, f"its sweep has format {version}, and this bondline reads format {FORMAT}")


def _as_swept(case: Case, criterion: str | None) -> dict[str, Any]:
    """No stress depends on a built-in adhesive's fracture properties, which older folders lack."""
    fracture = case.adhesive.fracture
    if criterion is None and fracture and fracture.typical:
        case = replace(case, adhesive=replace(case.adhesive, fracture=None))
    return case_to_dict(replace(case, title=""))


def _begun(new: SweepFolder) -> SweepFolder | None:
    """This very sweep as an earlier run left it, if one did. A folder with other results is refused."""
    if not (new.path / "sweep.json").exists():
        if (new.path / "results.csv").exists() or (new.path / new.subfolder).exists():
            raise refusal(new.path, "it holds results, but no sweep.json to say of what")
        return None
    old = open_folder(new.path)
    # A later release may know more models; a sweep of "all that apply" keeps those it began with.
    has_its_models = old.models == new.models if new.chosen else old.models.items() <= new.models.items()
    differences = {
        "another case": _as_swept(old.case, new.criterion) != _as_swept(new.case, new.criterion),
        "another criterion": old.criterion != new.criterion,
        "another width": old.case.width != new.case.width,
        "another reference": old.reference != new.reference,
        "another grid": list(old.grid.values.items()) != list(new.grid.values.items()),
        "other models, or other code for them": old.chosen != new.chosen or not has_its_models,
        "other options": replace(old.options, max_unknowns=new.options.max_unknowns) != new.options,
    }
    for what, differs in differences.items():
        if differs:
            raise refusal(new.path, f"it holds a sweep with {what}")
    return replace(old, case=new.case)


def in_a_free_folder(new: SweepFolder) -> SweepFolder:
    """In its own folder; or, if that holds another sweep, in the first of NAME-2, NAME-3, ... that does not."""
    tried = new
    for number in itertools.count(2):
        try:
            _begun(tried)
            break
        except InputError:
            tried = replace(new, path=Path(f"{new.path}-{number}"))
    return tried


def claimed(new: SweepFolder) -> SweepFolder:
    """The folder of this very sweep: a new one, or one that an earlier run left. It must be locked."""
    if old := _begun(new):
        return old
    manifest = {
        "format": FORMAT,
        "case": case_to_dict(new.case),
        "width": new.case.width,
        "vary": new.grid.values,
        "models": new.models,
        "chosen": new.chosen,
        "reference": new.reference,
        **({"criterion": new.criterion} if new.criterion else {}),
        "options": asdict(new.options),
        "versions": new.versions,
    }
    write_atomically(new.path / "sweep.json", json.dumps(manifest, indent=1).encode())
    return new
