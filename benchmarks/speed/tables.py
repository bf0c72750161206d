"""What a table of load cases costs beside one of them, and a second study of a user's theory beside the first."""

import tempfile
from dataclasses import replace

import numpy as np

from bondline import Allowables, example_case, strength, strength_cases
from bondline.comparisons import standard_study

from .. import ROOT
from ..measuring import process_megabytes, seconds, verdict

ALLOWED = Allowables(adhesive_shear=5000, adhesive_peel=6000, adherend_stress=9e4)
CASE = replace(example_case("boron-lap"), allowables=ALLOWED)
THEORY = f"{ROOT / 'examples' / 'my_theory.py'}:soft_shear_lag"


def table(count):
    loads = np.random.default_rng(0).uniform(-1, 1, (count, 2)) * [400, 4]
    return strength_cases(CASE, [{"tension": p, "moment": m} for p, m in loads.tolist()], jobs=1)


def megabytes(count):
    return process_megabytes(f"from {__name__} import table\nresults = table({count})")


def run():
    single = seconds(lambda: strength(CASE))
    yield verdict("100 rows over one case", seconds(lambda: table(100), 3) / single, at_most=5)
    few = megabytes(100)
    many = megabytes(10_000)
    yield verdict(f"kB a row, from {few:.0f} to {many:.0f} MB", (many - few) / 9.9, at_most=15)
    with tempfile.TemporaryDirectory() as out:
        first, second = (seconds(lambda: standard_study(out, models=THEORY), 1) for _ in range(2))
    yield verdict("a second study of a theory, over the first", second / first, at_most=0.1)
