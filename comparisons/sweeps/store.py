"""Where rows are kept between runs: a JSON file for each, with the revisions of the models that solved it."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import filelock

from ... import __version__
from ...joints import BondlineError, Case, InputError
from ...joints.support.files import move_together, remove_unfinished, write_atomically
from ...reports.output_folder import new_previous_folder, require_folder
from ..registry import built_in_model

Record = dict[str, Any]
#: Of one row's file. In format 1 only a sweep's row could have failed, and a table's named no revisions. A release that
#: reads format 1 would take any such row for finished and current.
FORMAT = 2


@dataclass(frozen=True)
class Store:
    """The rows in one ``subfolder`` of the output folder at ``path``."""

    path: Path
    subfolder: str

    # When rows are set aside, these files beside them are moved too, and these are copied.
    _derived: ClassVar[tuple[str, ...]] = ()
    _manifests: ClassVar[tuple[str, ...]] = ()

    def _file(self, name: str) -> Path:
        return self.path / self.subfolder / f"{name}.json"

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """One run at a time writes here. The system frees the lock however its holder ends."""
        require_folder(self.path)
        self.path.mkdir(parents=True, exist_ok=True)
        try:
            lock = filelock.FileLock(self.path / ".lock").acquire(timeout=0)
        except filelock.Timeout:
            raise refusal(self.path, "another sweep is running in it, or another table or study") from None
        with lock:
            remove_unfinished(self.path)
            remove_unfinished(self.path / self.subfolder)
            yield

    def read(self, name: str) -> Record | None:
        """None if the row has yet to be solved, or its file was damaged."""
        try:
            record = json.loads(self._file(name).read_bytes())
        except (FileNotFoundError, ValueError):
            return None
        return record if isinstance(record, dict) else None

    def write(self, name: str, record: Record) -> None:
        stamped = record | {"format": FORMAT, "bondline": __version__}
        write_atomically(self._file(name), json.dumps(stamped, allow_nan=False).encode())

    def set_aside(self, names: Iterable[str]) -> Path:
        """Move these rows, all or none, to a new ``previous-N`` folder."""
        kept = new_previous_folder(self.path)
        paths = [*(self.path / name for name in self._derived), *map(self._file, names)]
        try:
            (kept / self.subfolder).mkdir(parents=True)
            for name in self._manifests:
                shutil.copy(self.path / name, kept)
            move_together({path: kept / path.relative_to(self.path) for path in paths if path.exists()})
        except OSError:
            # Only if every file is back in its place.
            if all(path.is_dir() or path.name in self._manifests for path in kept.rglob("*")):
                shutil.rmtree(kept, ignore_errors=True)
            raise
        return kept


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:32]


def refusal(path: Path, why: str) -> InputError:
    return InputError("--out", os.fspath(path), f"{why}; nothing was changed. Choose another folder")


def changes_since(
    revision: int, name: str, case: Callable[[], Case], of_strength: bool, warnings: str | None = None
) -> list[str]:
    """Each change since that ``revision`` to the built-in model of this ``name`` that affects a stored result.

    The result is ``of_strength`` if it has a failure load. Give its ``warnings``, if they are known.
    """
    model = built_in_model(name)
    if model is None:  # a user's own is known by the fingerprint of its code instead
        return []
    if revision > model.revision:
        return [f"{name} was of a later revision than this one"]
    later = [each for each in model.corrections[revision - 1 :] if of_strength or not each.of_strength]
    later = [each for each in later if warnings is None or each.warned in warnings]
    try:
        return [f"{name} {each.what}" for each in later if each.affects(case())]
    except BondlineError:  # a point that is no valid case has no results
        return []


def outdated_text(reasons_by_row: Mapping[str, list[str]], noun: str) -> str:
    changes = "; ".join(dict.fromkeys(reason for each in reasons_by_row.values() for reason in each))
    return f"{len(reasons_by_row):,} {noun} were solved by an earlier release, or another: {changes}."
