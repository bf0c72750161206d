"""What a checker needs to run a table again: the command, its files, the version and the date."""

from __future__ import annotations

import datetime
import hashlib
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ... import __version__
from ...joints import Options
from ...reports.blocks import Table
from ..sweeps.runner import Job


def _today() -> str:
    """With no time of day, so that a run which is resumed writes the same page."""
    return datetime.date.today().isoformat()


@dataclass(frozen=True)
class Provenance:
    """``files`` has the SHA-256 of each that was read, by its path."""

    command: str
    files: Mapping[str, str]
    version: str = __version__
    date: str = field(default_factory=_today)

    def to_dict(self) -> dict[str, Any]:
        files = [{"path": path, "sha256": checksum} for path, checksum in self.files.items()]
        return asdict(self) | {"files": files}

    def table(self) -> Table:
        rows = [
            ["command", self.command],
            *([path, f"SHA-256 {checksum}"] for path, checksum in self.files.items()),
            ["version", f"bondline {self.version}"],
            ["date", self.date],
        ]
        return Table(["item", "value"], rows, "This run, and the files that it read", "run", is_aside=True)


def _written(value: object) -> str:
    if isinstance(value, os.PathLike):
        return repr(os.fspath(value))
    return repr(value) if isinstance(value, str | int | float | dict) else f"<{type(value).__name__}>"


def run_by(command: str, result: Any) -> Any:
    """The same table of cases or sizing, as that of this ``command`` line."""
    return replace(result, _provenance=replace(result._provenance, command=command))


def provenance_of(
    function: str, files: Mapping[str, bytes], job: Job[Any], *arguments: object, **keywords: object
) -> Provenance:
    """Of a call in Python, which read these ``files``. What was passed in memory is known by its type."""
    default = Options()
    keywords |= {"model": job.models[0].name, "criterion": job.criterion}
    keywords |= {key: value for key, value in asdict(job.options).items() if value != getattr(default, key)}
    given = [f"{key}={_written(value)}" for key, value in keywords.items() if value is not None]
    checksums = {path: hashlib.sha256(content).hexdigest() for path, content in files.items()}
    return Provenance(f"bondline.{function}({', '.join([*map(_written, arguments), *given])})", checksums)
