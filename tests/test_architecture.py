import ast
import subprocess
import sys
from pathlib import Path

import pytest

from bondline.cli import options
from bondline.joints import Options
from bondline.meshes.gmsh_mesher import SYSTEM_LIBRARIES

ROOT = Path(__file__).parent.parent
MAY_IMPORT = {
    "joints": set(),
    "analytic": {"joints"},
    "meshes": {"joints"},
    "fem": {"joints", "meshes"},
    "comparisons": {"joints", "analytic", "meshes", "fem"},
    "cli": {"joints", "comparisons"},
}


def imported_folders(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level > len(package):
            yield from [node.module.split(".")[0]] if node.module else (name.name for name in node.names)
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names = (
                [node.module or ""]
                if isinstance(node, ast.ImportFrom)
                else [each.name for each in node.names]
            )
            yield from (name for name in names if name.startswith("bondline"))


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    """Above all, the closed forms and the continuum know nothing of each other."""
    imported = {name for path in (ROOT / folder).rglob("*.py") for name in imported_folders(path)}
    assert imported - {folder} == MAY_IMPORT[folder]


def modules_after(code):
    code += "\nimport sys; print(*sys.modules)"
    return set(
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stdout.split()
    )


def test_help_imports_nothing_numerical():
    loaded = modules_after("from bondline.cli import main\ntry: main(['--help'])\nexcept SystemExit: pass")
    assert "typer" in loaded
    assert not loaded & {"numpy", "scipy", "matplotlib", "skfem", "gmsh", "pint"}


def test_the_default_solve_loads_no_mesher_plotter_or_unit_library():
    loaded = modules_after(
        "from bondline.comparisons import solve\nfrom bondline.joints import example_case\n"
        "solve(example_case('stiffened-tension'))"
    )
    assert not loaded & {"matplotlib", "gmsh", "pint"}


def test_repeated_constants_agree():
    assert Options().max_unknowns == options.MAX_UNKNOWNS
    assert SYSTEM_LIBRARIES in " ".join((ROOT / "Makefile").read_text().replace("\\", "").split())
