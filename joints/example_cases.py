"""The case files that ship inside the package."""

from __future__ import annotations

import tomllib
from importlib import resources

from .case import Case
from .case_file import case_from_dict
from .errors import one_of

_FOLDER = resources.files(__package__) / "examples"


def example_names() -> list[str]:
    return sorted(
        file.name.removesuffix(".toml") for file in _FOLDER.iterdir() if file.name.endswith(".toml")
    )


def example_text(name: str) -> str:
    known = one_of("example", name.removesuffix(".toml"), example_names())
    return (_FOLDER / f"{known}.toml").read_text(encoding="utf-8")


def example_case(name: str) -> Case:
    return case_from_dict(tomllib.loads(example_text(name)))
