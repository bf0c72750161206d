"""The case files that ship inside the package."""

from __future__ import annotations

import tomllib
from pathlib import Path

from ...case import Case
from ...support.errors import one_of, plain_name
from .tables import case_from_dict

_FOLDER = Path(__file__).parent / "examples"


def example_names() -> list[str]:
    """The name of each built-in case."""
    return sorted(file.stem for file in _FOLDER.glob("*.toml"))


def example_text(name: str) -> str:
    known = one_of("example", name.removesuffix(".toml"), example_names())
    return (_FOLDER / f"{known}.toml").read_text(encoding="utf-8")


def example_table(name: str) -> Path | None:
    """The table of cases that goes with an example, if it has one."""
    return next((file for file in _FOLDER.glob("*.csv") if plain_name(file.stem) == plain_name(name)), None)


def example_case(name: str) -> Case:
    """The built-in case of this ``name``, in its own units."""
    return case_from_dict(tomllib.loads(example_text(name)))
