"""Timing and memory, the same way in every benchmark. Import this first: it holds BLAS to one thread."""

import os
import subprocess
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"


def seconds(function, repeats=7):
    """The fastest of several runs, which is the least disturbed."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def process_megabytes(code):
    """The peak resident size of a fresh Python that runs ``code``."""
    report = "\nprint(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"
    run = subprocess.run([sys.executable, "-c", code + report], capture_output=True, text=True, check=True)
    return int(run.stdout.split()[-1]) / 1e3


def verdict(text, value, at_least=None, at_most=None):
    """Print one figure beside its target, and return whether it is met."""
    met = value >= at_least if at_most is None else value <= at_most
    target = f"at least {at_least}" if at_most is None else f"at most {at_most}"
    print(f"{'ok  ' if met else 'MISS'} {text}: {value:.3g} ({target})", flush=True)
    return met
