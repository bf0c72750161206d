"""All that a program could rely on in the bondline that is installed, as a set of lines.

`python tests/release_surface.py FILE`, run with a release installed, records what the other records in tests/data lack.
tests/api/ holds the present code to them all.
"""

import contextlib
import csv
import importlib
import inspect
import io
import json
import sys
import tempfile
from pathlib import Path

import typer

import bondline
from bondline.cli import main
from bondline.cli.app import app

RECORDS = sorted((Path(__file__).parent / "data").glob("release-*-surface.txt"))
PACKAGES = ("", "joints", "comparisons", "analytic", "fem", "cli", "explorer")
COMMANDS = (
    "solve glass-angle-ply-lap.toml --at=0 --plies --tol 0.05 --json",
    "solve pinned-coupon.toml --tol 0.05 --json",
    "solve unequal-lap.toml --model hart-smith --json",
    "solve pinned-coupon.toml --max-unknowns 9000 --tol 1e-6 --json",
    "compare pinned-coupon.toml --tol 0.05 --json --out compare",
    "compare ductile-lap.toml --model delale --tol 0.1 --json --out compare-ductile",
    "compare tapered-lap.toml --tol 0.05 --json",
    "explain stiffened-tension.toml --tol 0.05 --json --out explain",
    "strength shear-panel-lap.toml --model el-nady --json --out strength",
    "strength shear-panel-lap.toml --model kim-lee --json",
    "strength ductile-lap.toml --tol 0.05 --json",
    "verify volkersen --json --out verify",
    "converge stiffened-tension.toml --out converge",
    "failure-modes double-lap.toml --out failure-modes",
    "sweep stiffened-tension.toml --vary overlap_ratio=5,10 --tol 0.05 --jobs 1 --out sweep",
    "solve cracked-lap.toml --tol 0.05 --json --out solve-cracked",
    "solve stepped-lap.toml --model hart-smith --json --out solve-stepped",
    "solve cured-lap.toml --model layerwise --tol 0.05 --at=0 --plies --json --out solve-cured",
    "compare cracked-lap.toml --tol 0.05 --json --out compare-cracked",
    "compare pinned-coupon.toml --max-unknowns 9000 --tol 1e-6 --json --out compare-unscored",
    "strength cracked-lap.toml --model sandwich --json --out strength-cracked",
    "strength double-lap.toml --model hart-smith --json --out strength-double",
    "strength yielding-coupon.toml --model hart-smith --json --out strength-plastic",
    "converge stiffened-tension.toml --model layerwise --out ladder",
    "sweep cracked-lap.toml --vary crack.length=2,3 --reference layerwise --tol 0.05 --jobs 1 --out sweep-cracked",
    "solve narrow-lap.toml --model fem-3d --tol 0.1 --across 5 --json --out solve-solid",
    "solve dcb.toml --model corrected-beam-theory --json --out solve-specimen",
    "compare narrow-lap.toml --model delale --tol 0.1 --json --out compare-width",
    "compare narrow-lap.toml --model fem --reference fem-3d --tol 0.1 --json --out compare-solid",
    "compare enf.toml --tol 0.05 --json --out compare-specimen",
    "compare boron-lap.toml --model delale --against stresses.csv --tol 0.05 --json --out compare-own",
    "compare boron-lap.toml --cases loads.csv --model delale --tol 0.05 --jobs 1 --json --out compare-table",
    "strength unequal-lap.toml --cases loads.csv --model hart-smith --jobs 1 --json --out strength-table",
    "strength glass-laps.toml --cases glass-laps.csv --model hart-smith --jobs 1 --json --out strength-tests",
    "strength brittle-lap.toml --criterion cohesive --tol 0.05 --json --out strength-cohesive",
    "strength brittle-lap.toml --model sandwich --criterion coupled --json --out strength-coupled",
    "strength brittle-lap.toml --model sandwich --json --out strength-lowest",
    "strength dcb.toml --model sandwich --json --out strength-specimen",
    "size unequal-lap.toml --vary joint.overlap=5:80 --margin=-0.5 --model hart-smith --jobs 1 --json --out size",
    "size unequal-lap.toml --vary joint.overlap=5:80 --margin 50 --model hart-smith --jobs 1 --json",
    "sensitivity stiffened-tension.toml --model volkersen --tol 0.05 --json --out sensitivity",
    "sweep brittle-lap.toml --vary joint.overlap=10,25 --criterion cohesive --tol 0.1 --jobs 1 --out sweep-loads",
    "study --points 3 --joints 1 --reference layerwise --jobs 1 --out study",
)
# The files that those commands read, besides the examples.
TABLES = {
    "loads.csv": "name,tension\nlight,50\nheavy,100\n",
    "stresses.csv": "x,shear,peel\n-0.5,-13,41\n-0.25,-0.1,0\n0,0,0\n0.25,-0.1,0\n0.5,-6,15\n",
}
# The keys whose values are names that a program may test for.
NAMES = ("criterion", "load", "mode", "model", "units")
PAPERS = tuple(
    f"reproduce {name} --out {name}" for name in ("delale", "renton-vinson", "hart-smith", "el-nady")
)


def _parameters(name, function):
    with contextlib.suppress(ValueError, TypeError):
        for place, each in enumerate(inspect.signature(function).parameters.values()):
            if not each.name.startswith("_") and each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL):
                yield f"{name}({each.name})"
                if each.kind is not each.KEYWORD_ONLY:
                    yield f"{name}({each.name}) at {place}"
                if each.default is not each.empty:
                    is_plain = isinstance(each.default, str | int | float | None)
                    yield f"{name}({each.name}) defaults" + (f" to {each.default!r}" if is_plain else "")


def python_names():
    for package in PACKAGES:
        module = importlib.import_module(f"bondline.{package}".rstrip("."))
        for name in module.__all__:
            value = getattr(module, name)
            full = f"{package}.{name}"
            yield full
            yield from _parameters(full, value)
            if inspect.isclass(value):
                yield from (
                    f"{full} is a {base.__name__}" for base in value.__mro__ if issubclass(base, Exception)
                )
                for member in {*dir(value), *getattr(value, "__dataclass_fields__", ())}:
                    if not member.startswith("_"):
                        yield f"{full}.{member}"
                        if inspect.isfunction(method := getattr(value, member, None)):
                            yield from _parameters(f"{full}.{member}", method)


def _members(value):
    return {name for name in {*dir(value), *getattr(value, "__dict__", ())} if not name.startswith("_")}


def returned_names():
    """Of what the public calls return, though its class is not exported."""
    solution = bondline.solve("stepped-lap", "hart-smith")
    continuum = bondline.solve("cracked-lap", tol=0.1)
    second = bondline.compare("boron-lap", "volkersen", tol=0.1).second_opinion
    failure = bondline.strength("brittle-lap", "sandwich")
    cohesive = bondline.strength("brittle-lap", "sandwich", criterion="cohesive")
    sized = bondline.size("unequal-lap", {"joint.overlap": (5, 80)}, -0.5, "hart-smith", jobs=1)
    trends = bondline.sensitivity("stiffened-tension", "volkersen", tol=0.1)
    for name, value in {
        "steps[]": solution.steps[0],
        "release_rates": continuum.release_rates,
        "field": continuum.field,
        "second_opinion": second,
        "unit_system": solution.case.unit_system,
        "modes[]": failure.modes[0],
        "criteria[]": failure.criteria[0],
        "path": cohesive.path,
        "onset": bondline.strength("brittle-lap", "sandwich", criterion="coupled").onset,
        "trials[]": sized.trials[0],
        "derivatives[][][]": trends.derivatives["volkersen"]["joint.overlap"]["peak_shear"],
    }.items():
        yield from (f"returned {name}.{member}" for member in _members(value))
    for method in ("stress", "strain", "displacement"):
        yield from (
            f"returned field.{method}().{each}" for each in getattr(continuum.field, method)(0, 0)._fields
        )
    yield from (
        f"returned field.resultants().{each}" for each in continuum.field.resultants("upper", 0)._fields
    )


def command_options():
    for name, command in typer.main.get_command(app).commands.items():
        for parameter in command.params:
            yield from (f"bondline {name} {option}" for option in parameter.opts)


def _keys(value, path):
    if isinstance(value, dict):
        for key, each in value.items():
            yield f"{path}.{key}"
            if key in NAMES and isinstance(each, str):
                yield f"{path}.{key} is {each!r}"
            yield from _keys(each, f"{path}.{key}")
    elif isinstance(value, list):
        for each in value:
            yield from _keys(each, path + "[]")


def _run(command):
    """What it prints, and its exit code."""
    with contextlib.redirect_stdout(io.StringIO()) as out:
        try:
            main(command.split())
        except SystemExit as stop:
            return out.getvalue(), stop.code or 0
    return out.getvalue(), 0


def outputs(command):
    """A command's exit code, JSON keys, files and CSV columns."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        if (case := command.split()[1]).endswith(".toml"):
            _run(f"example {case}")
        for name, text in TABLES.items():
            Path(name).write_text(text, encoding="utf-8")
        printed, code = _run(command)
        yield f"{command}: exits with {code}"
        if "--json" in command:
            yield from _keys(json.loads(printed), f"{command}: ")
        for path in Path().glob("*/*.*"):
            yield f"{command}: {path.as_posix()}"
            if path.suffix == ".csv":
                columns = next(csv.reader(io.StringIO(path.read_text(encoding="utf-8"))))
                yield from (
                    f"{command}: {path.as_posix()} column {i} {name!r}" for i, name in enumerate(columns)
                )


def recorded(paths):
    return {line for path in paths for line in path.read_text(encoding="utf-8").splitlines()}


if __name__ == "__main__":
    target = Path(sys.argv[1])
    lines = {
        *python_names(),
        *returned_names(),
        *command_options(),
        *(line for each in COMMANDS + PAPERS for line in outputs(each)),
    }
    lines -= recorded(path for path in RECORDS if path.name != target.name)
    target.write_text("\n".join(sorted(lines)) + "\n", encoding="utf-8")
