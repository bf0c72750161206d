"""Benchmarks of speed, and of whether the error estimates hold. ``python -m benchmarks --help`` lists them."""

import os
import sys
from pathlib import Path

# This must come before NumPy is imported, and child processes inherit it.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["OMP_NUM_THREADS"] = "1"

ROOT = Path(__file__).parent.parent
# The seeded joints and the CalculiX runner are those of the tests.
sys.path.append(str(ROOT / "tests" / "helpers"))
