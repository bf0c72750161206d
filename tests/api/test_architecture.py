import subprocess
import sys

from joints_for_tests import ROOT

from bondline.cli import options
from bondline.joints import Options
from bondline.meshes.gmsh_mesher import SYSTEM_LIBRARIES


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
    assert str(Options().max_unknowns) in options.Solver.__annotations__["max_unknowns"].__metadata__[0].help
    assert SYSTEM_LIBRARIES in " ".join((ROOT / "Makefile").read_text().replace("\\", "").split())


def test_a_closed_form_from_the_command_line_loads_no_more_than_it_needs():
    loaded = modules_after(
        "from bondline.cli import main\ntry: main(['solve', 'pinned-coupon', '--model', 'delale'])"
        "\nexcept SystemExit: pass"
    )
    assert "bondline.analytic.equations.modes" in loaded
    assert not loaded & {
        "skfem",
        "jinja2",
        "scipy.optimize",
        "scipy.integrate",
        "scipy.interpolate",
        "scipy.sparse",
    }


def test_importing_bondline_loads_nothing_numerical():
    assert "numpy" not in modules_after("import bondline; bondline.__version__, dir(bondline)")
