"""The command line: its start over a closed form, and what a report adds. Each run is a fresh process."""

import subprocess
import sys
import tempfile
from pathlib import Path

from ..measuring import in_turn, verdict

BONDLINE = Path(sys.executable).with_name("bondline")


def command(*words):
    def in_an_empty_folder():
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(words, cwd=folder, check=True, capture_output=True)

    return in_an_empty_folder


def run(examples=("pinned-coupon", "stiffened-tension", "boron-lap")):
    ours, floor = in_turn(
        command(BONDLINE, "solve", "pinned-coupon", "--model", "delale"),
        command(sys.executable, "-c", "import numpy, scipy.linalg"),
        rounds=20,
    )
    text = f"solve --model delale: {ours:.3f} s over {floor:.3f} to import NumPy and scipy.linalg"
    yield verdict(text, ours / floor, at_most=1.5)
    for name in examples:
        compare = (BONDLINE, "compare", name)
        report, plain = in_turn(command(*compare), command(*compare, "--json"), rounds=5)
        yield verdict(
            f"compare {name}: {report:.2f} s over {plain:.2f} with --json", report / plain, at_most=2.5
        )
