"""What a table of load cases costs beside one of them, and a second study of a user's theory beside the first."""

import contextlib
import csv
import itertools
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil

from bondline import (
    Adherend,
    Allowables,
    RunningLoads,
    builtin_material,
    example_case,
    load_case,
    solve,
    solve_cases,
    strength,
    strength_cases,
)
from bondline.comparisons import standard_study
from bondline.joints.case import determinate
from bondline.joints.inputs.case_files.example_cases import example_text

from .. import ROOT
from ..measuring import process_megabytes, seconds, timed, verdict

ALLOWED = Allowables(adhesive_shear=5000, adhesive_peel=6000, adherend_stress=9e4)
CASE = replace(example_case("boron-lap"), allowables=ALLOWED)
THEORY = f"{ROOT / 'examples' / 'my_theory.py'}:soft_shear_lag"


def table(count):
    loads = np.random.default_rng(0).uniform(-1, 1, (count, 2)) * [400, 4]
    return strength_cases(CASE, [{"tension": p, "moment": m} for p, m in loads.tolist()], jobs=1)


def megabytes(count):
    return process_megabytes(f"from {__name__} import table\nresults = table({count})")


def write_a_thousand_rows(case, path, has_temperature):
    """Random in every component, and to four digits, so that loads which are given at every end leave a residual."""
    rng = np.random.default_rng(0)
    load = determinate(case).load
    free = [name for name, end in load.ends.items() if isinstance(end, RunningLoads)]
    rows = []
    for _ in range(1000):
        drawn = rng.uniform(-1, 1, (len(free), 4)) * [200, 3, 50, 80]
        ends = {
            name: RunningLoads(*each[:3], in_plane_shear=each[3])
            for name, each in zip(free, drawn, strict=True)
        }
        balanced = case.joint.running_loads(replace(load, **ends), case.eccentricity)
        row = {
            f"{end}.{key}": f"{value:.4g}"
            for end in case.load.ends
            for key, value in vars(balanced[end]).items()
        }
        rows.append(row | ({"temperature_change": round(rng.uniform(-60, 20))} if has_temperature else {}))
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def command(*arguments):
    """The processor's seconds and the peak megabytes of a whole command, with any workers that it starts."""
    words = [sys.executable, "-m", "bondline.cli", *map(str, arguments)]
    before = sum(os.times()[2:4])
    peaks = {}
    with psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error, OSError, TypeError):
                for each in (process, *process.children(recursive=True)):
                    status = Path(f"/proc/{each.pid}/status").read_text()
                    peaks[each.pid] = int(re.search(r"VmHWM:\s*(\d+)", status)[1]) * 1024 / 1e6
            time.sleep(0.05)
    assert process.returncode == 0, words
    return sum(os.times()[2:4]) - before, sum(peaks.values())


def thousand_rows(name, folder):
    """Against a solve of the example's own load, which has neither in-plane shear nor a temperature."""
    path = folder / "case.toml"
    path.write_text(example_text(name).replace("nu = 0.33", "nu = 0.33, expansion = 23e-6"), encoding="utf-8")
    case = load_case(path)
    whole = min(command("solve", path)[0] for _ in range(3))
    warm = min(timed(solve, case)[1] for _ in range(3))
    for has_temperature, function in itertools.product((False, True), (solve_cases, strength_cases)):
        rows = folder / "rows.csv"
        write_a_thousand_rows(case, rows, has_temperature)
        verb = function.__name__.removesuffix("_cases")
        label = f"{name}, {verb}, 1,000 rows{' with temperatures' * has_temperature}"
        cost, peak = command(verb, path, "--cases", rows, "--out", folder / f"{verb}-{has_temperature}")
        yield verdict(f"{label}, over bondline solve", cost / whole, at_most=30)
        yield verdict(f"{label}, MB", peak, at_most=300)
        yield verdict(f"{label}, over a warm solve", timed(function, case, rows)[1] / warm, at_most=30)


def laminate_rows():
    """A thousand mixtures of four loads on a lap of sixteen plies, against one solve of it with its ply checks."""
    case = example_case("cross-ply-lap")
    part = Adherend(2.0, builtin_material("im7-8552", case.units), "[0/45/-45/90]2s")
    case = replace(case, upper=part, lower=part, allowables=Allowables(adhesive_shear=40, adhesive_peel=50))
    warm = min(timed(solve, case)[1] for _ in range(2))
    keys = "tension", "moment", "shear", "in_plane_shear", "temperature_change"
    loads = np.random.default_rng(0).uniform(-1, 1, (1000, 5)) * [200, 50, 2, 50, 40] - [0, 0, 0, 0, 20]
    for count, function in itertools.product((4, 5), (solve_cases, strength_cases)):
        rows = [dict(zip(keys[:count], each, strict=False)) for each in loads.tolist()]
        label = f"16 plies, {function.__name__}, 1,000 rows{' with temperatures' * (count == 5)}"
        cost = timed(function, case, rows)[1]
        yield verdict(f"{label}, over a warm solve", cost / warm, at_most=30)


def run():
    yield from laminate_rows()
    for name in ("stringer-foot", "general-joint"):
        with tempfile.TemporaryDirectory() as folder:
            yield from thousand_rows(name, Path(folder))
    single = seconds(lambda: strength(CASE))
    yield verdict("100 rows over one case", seconds(lambda: table(100), 3) / single, at_most=5)
    few = megabytes(100)
    many = megabytes(10_000)
    yield verdict(f"kB a row, from {few:.0f} to {many:.0f} MB", (many - few) / 9.9, at_most=15)
    with tempfile.TemporaryDirectory() as out:
        first, second = (seconds(lambda: standard_study(out, models=THEORY), 1) for _ in range(2))
    yield verdict("a second study of a theory, over the first", second / first, at_most=0.1)
