"""The source papers' tables and figures, computed afresh."""

from __future__ import annotations

import importlib

from ...joints.errors import one_of
from ..report import Report

PAPERS = ("delale", "renton-vinson", "hart-smith", "el-nady")


def reproduce(paper: str = "delale") -> Report:
    """A report whose ``passed`` says if every check against the paper held."""
    module = importlib.import_module(f".{one_of('paper', paper, PAPERS).replace('-', '_')}", __name__)
    report: Report = module.reproduce()
    return report
