"""Running an exported deck through CalculiX, and reading the mid-plane's stresses back."""

import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np


def _block(results, heading):
    """Node number -> values, from the last block of a .frd file with that heading."""
    block = results[results.rindex(heading) :].partition("\n -3")[0]
    rows = (line for line in block.splitlines() if line.startswith(" -1"))
    return {int(row[3:13]): [float(row[i : i + 12]) for i in range(13, len(row), 12)] for row in rows}


def run_job(deck, folder):
    """The .frd file of a deck's results, on one core."""
    Path(folder, "joint.inp").write_text(deck)
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    run = subprocess.run(["ccx", "joint"], cwd=folder, env=environment, capture_output=True, text=True)
    assert "*ERROR" not in run.stdout, run.stdout[-2000:]
    return Path(folder, "joint.frd")


def run_deck(deck, angle=0.0):
    """x, shear and peel at the deck's MIDPLANE nodes, in the frame of the bond line, and the seconds taken.

    ``angle`` is the bond's slope before it is loaded.
    """
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        path = run_job(deck, folder)
        seconds = time.perf_counter() - start
        results = path.read_text()

    def section(keyword):
        return deck.partition(keyword + "\n")[2].partition("*")[0]

    x_of = {int(n): float(x) for n, x, _ in (line.split(",") for line in section("NSET=NALL").splitlines())}
    nodes = sorted(map(int, re.findall(r"\d+", section("NSET=MIDPLANE"))), key=x_of.get)
    x = np.array([x_of[node] for node in nodes])
    stress = _block(results, " -4  STRESS")
    moved = _block(results, " -4  DISP")
    xx, yy, _, xy = np.array([stress[node][:4] for node in nodes]).T
    if "NLGEOM," in deck:
        u, v = np.array([moved[node][:2] for node in nodes]).T
        angle = np.arctan2(np.tan(angle) + np.gradient(v, x), 1 + np.gradient(u, x))
    c = np.cos(angle)
    s = np.sin(angle)
    return x, (yy - xx) * s * c + xy * (c * c - s * s), xx * s * s + yy * c * c - 2 * xy * s * c, seconds


def gap_to(solution, x, shear, peel):
    """The largest difference from a solution, as a fraction of its peaks."""
    pairs = ((solution.shear, shear), (solution.peel, peel))
    return max(np.abs(profile(x) - values).max() / abs(profile.peak) for profile, values in pairs)


def clear_of_the_edges(case, found, thicknesses):
    """The rows x, shear and peel, less that many adhesive thicknesses at each end of the bond."""
    return found[:, np.abs(found[0]) < case.half_overlap - thicknesses * case.adhesive.thickness]
