"""Timing and memory, the same way in every benchmark."""

import resource
import subprocess
import sys
import time

from . import ROOT

# The joints of Delale's report.
DELALES_JOINTS = ("stiffened-tension", "stiffened-bending", "boron-lap")


def seconds(function, repeats=7):
    """The fastest of several runs, which is the least disturbed."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turn(*functions, rounds, repeats=1):
    """The fastest time of each. They alternate, so that a slow spell of the machine falls on all."""
    times = [[seconds(each, repeats) for each in functions] for _ in range(rounds)]
    return [min(each) for each in zip(*times, strict=True)]


def timed(function, *arguments, **keywords):
    """Its result, and the processor's seconds."""
    start = time.process_time()
    result = function(*arguments, **keywords)
    return result, time.process_time() - start


def own_megabytes():
    """The peak resident size of this process so far."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3


def process_megabytes(code):
    """The peak resident size of a fresh Python that runs ``code``."""
    report = "\nprint(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"
    run = subprocess.run(
        [sys.executable, "-c", code + report], cwd=ROOT, capture_output=True, text=True, check=True
    )
    return int(run.stdout.split()[-1]) / 1e3


def verdict(text, value, at_least=None, at_most=None):
    """Print one figure beside its target, and return whether it is met."""
    met = value >= at_least if at_most is None else value <= at_most
    target = f"at least {at_least}" if at_most is None else f"at most {at_most}"
    print(f"{'ok  ' if met else 'MISS'} {text}: {value:.3g} ({target})", flush=True)
    return met
