"""fem-3d against its width, against fem on seeded joints, and against CalculiX's cheapest bricks of the same error."""

import shutil
import tempfile
import time
from dataclasses import replace
from functools import partial

import numpy as np
from calculix import run_job
from finite_width import wide_joint

from bondline import example_case, load_results, solve
from bondline.fem.width.brick_deck import brick_deck

from ..measuring import process_megabytes, seconds, timed, verdict
from ..seeded import over_seeds

COST = "time over fem's"
# Refinements of the section, and the growth and the finest of the bricks across the width; cheapest first.
MESHES = [(0, 3, 1), (0, 2, 0.5), (1, 4, 1), (1, 3, 1), (1, 2, 1), (2, 4, 1), (2, 2.5, 1)]


def peak_peel(case, model="fem-3d"):
    return solve(case, model).peak_peel


def calculix_seconds(case, truth, goal):
    """Of the first mesh whose stresses in the middle of the width are within ``goal`` of the peaks."""
    for mesh in MESHES:
        with tempfile.TemporaryDirectory() as folder:
            deck = brick_deck(case, *mesh)
            start = time.perf_counter()
            path = run_job(deck, folder)
            taken = time.perf_counter() - start
            found = load_results(path, case).stresses
        peaks = max(abs(each.peak / truth.stresses[name].peak - 1) for name, each in found.items())
        gap = max(
            np.abs(each.values - truth.stresses[name](each.x)).max() / abs(truth.stresses[name].peak)
            for name, each in found.items()
        )
        print(
            f"     CalculiX on {mesh}: {taken:.0f} s; peaks off by {peaks:.1%}, the line by {gap:.1%}",
            flush=True,
        )
        if gap <= goal:
            return taken
    return taken


def over_fem(seed):
    case = wide_joint(seed)
    solid, plane = (timed(peak_peel, case, model)[1] for model in ("fem-3d", "fem"))
    return {COST: solid / plane}


def run(count=60, first=0):
    case = example_case("narrow-lap")
    ours, wider = (seconds(partial(peak_peel, each), 3) for each in (case, replace(case, width=250)))
    print(f"     fem-3d: {ours:.2f} s")
    yield verdict("ten times the width", wider / ours, at_most=2)
    for name in ("narrow-lap", "angle-ply-coupon"):
        memory = process_megabytes(f"import bondline; bondline.solve({name!r}, 'fem-3d')")
        yield verdict(f"MB for {name}", memory, at_most=1000)
    figures = over_seeds(over_fem, count, first)
    yield figures.median(COST, at_most=10)
    yield figures.worst(COST, at_most=30)
    if shutil.which("ccx"):
        rival = calculix_seconds(case, solve(case, "fem-3d", tol=1e-3), 1e-2)
        yield verdict("CalculiX's time over ours", rival / ours, at_least=50)
    else:
        print("     CalculiX is not installed; left out")
