"""How a sweep scales with workers and with points. Each run is a fresh process, start-up included."""

import tempfile
import time

from ..measuring import process_megabytes, verdict


def cost(points, jobs):
    """Seconds, and the megabytes of the process that leads the sweep."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        memory = process_megabytes(
            "from bondline.comparisons import sweep\nfrom bondline.joints import example_case\n"
            f"vary = {{'overlap_ratio': '2:200:20:log', 'adhesive.thickness': '0.001:0.01:{points // 20}:log'}}\n"
            f"assert not sweep(example_case('boron-lap'), vary, {folder!r}, jobs={jobs}).failed"
        )
        seconds = time.perf_counter() - start
    print(f"{points} points, {jobs} worker(s): {seconds:.1f} s, {memory:.0f} MB", flush=True)
    return seconds, memory


def run():
    one = cost(200, 1)
    two = cost(200, 2)
    larger = cost(2000, 2)
    yield verdict("two workers over one", one[0] / two[0], at_least=1.7)
    yield verdict("ten times the points, time", larger[0] / two[0], at_most=11)
    yield verdict("ten times the points, memory", larger[1] / two[1], at_most=1.1)
