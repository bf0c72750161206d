"""The tests stand on their own, and what they expect says where it came from."""

import ast
import json
import tomllib

import pytest
from joints_for_tests import ROOT

TESTS = ROOT / "tests"


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module.partition(".")[0]


def test_the_tests_import_no_benchmark():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    for folder in settings["tool"]["pytest"]["ini_options"]["pythonpath"]:
        assert (ROOT / folder).is_relative_to(TESTS)
    assert [path for path in TESTS.rglob("*.py") if "benchmarks" in imported_by(path)] == []


@pytest.mark.parametrize("path", sorted(TESTS.rglob("*.expected.json")), ids=lambda path: path.name)
def test_every_stored_result_names_its_source(path):
    results = json.loads(path.read_text(encoding="utf-8"))
    assert set(results["source"]) == set(results) - {"source", "x"}
    assert all(results["source"].values())


@pytest.mark.parametrize("path", sorted(ROOT.glob("comparisons/papers/data/*")), ids=lambda path: path.name)
def test_every_published_table_opens_with_its_source(path):
    assert path.read_text(encoding="utf-8").startswith("# ")
