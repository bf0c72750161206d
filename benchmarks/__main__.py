"""Run every benchmark, a group, or one by name. Exit with 1 if a figure misses its target.

A benchmark is a module in a group's folder. Its ``run`` yields whether each target is met, and its parameters are
its options.
"""

import argparse
import importlib
import inspect
import pkgutil
import subprocess
import sys

from . import ROOT

GROUPS = ("speed", "estimates")


def benchmarks_in(group):
    return [f"{group}.{each.name}" for each in pkgutil.iter_modules([str(ROOT / "benchmarks" / group)])]


def module_of(name):
    return importlib.import_module(f"benchmarks.{name}")


def run_one(name, arguments):
    module = module_of(name)
    parser = argparse.ArgumentParser(
        f"python -m benchmarks {name}",
        description=module.__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    for option, parameter in inspect.signature(module.run).parameters.items():
        default = parameter.default
        reading = {"nargs": "+"} if isinstance(default, tuple) else {"type": type(default)}
        parser.add_argument(f"--{option}", default=default, help=f"default: {default}", **reading)
    met = list(module.run(**vars(parser.parse_args(arguments))))
    return all(met)


def run_several(names):
    """Each in a process of its own, so that none counts another's memory."""
    missed = []
    for name in names:
        print(f"\n{name}", flush=True)
        if subprocess.run([sys.executable, "-m", "benchmarks", name], cwd=ROOT).returncode:
            missed.append(name)
    print(f"\n{len(names) - len(missed)} of {len(names)} met every target", *missed, sep="\nMISS ")
    return not missed


def main(arguments):
    every = [name for group in GROUPS for name in benchmarks_in(group)]
    if arguments and arguments[0] in every and not {*every, *GROUPS} & set(arguments[1:]):
        return run_one(arguments[0], arguments[1:])
    if arguments in (["-h"], ["--help"]):
        print(
            "usage: python -m benchmarks [GROUP | NAME]...\n       python -m benchmarks NAME [--help | OPTIONS]\n"
        )
        for name in every:
            print(f"{name:24}{module_of(name).__doc__.splitlines()[0]}")
        return True
    if unknown := set(arguments) - {*every, *GROUPS}:
        print(f"no benchmark is named {min(unknown)}; choose from", *GROUPS, *every, file=sys.stderr)
        sys.exit(2)
    return run_several(
        [name for name in every if not arguments or {name, name.split(".")[0]} & set(arguments)]
    )


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
