"""The report of ``reproduce tests``."""

from __future__ import annotations

from dataclasses import replace
from statistics import fmean, stdev

from ....joints import Adherend, Case, Load, SingleLap, builtin_material
from ....reports.blocks import Block, Cell, Heading, Table, Text, percent
from ....reports.report import Report
from ...failure.criteria import CRITERIA
from ...jobs.cases import strength_cases
from ..percentages import change, signed, spread
from .carbon_strips import carbon_strip_blocks
from .krueger import benchmark_blocks
from .predictions import TOL, built_in_adhesive, predicted
from .strips import strip_blocks

_THIN = 0.2
_THICK = 1.0


def _glass_lap_blocks() -> list[Block]:
    models = ("fem", "hart-smith")
    tests = strength_cases("glass-laps", "glass-laps", models, tol=TOL).cases
    errors = {
        model: [each["predictions"][model] / each["measured_load"] - 1 for each in tests] for model in models
    }
    rows: list[list[Cell]] = [
        [each["name"], each["measured_load"], *(signed(errors[model][i]) for model in models)]
        for i, each in enumerate(tests)
    ]
    summary = (
        f"{model} {spread(each)}, with a mean of {signed(fmean(each))} and a scatter of {percent(stdev(each))}"
        for model, each in errors.items()
    )
    title = "Loads (lbf/in), and the errors"
    return [
        Heading("Glass-epoxy laps"),
        Text(f"Glass laps, by strain: {'; '.join(summary)}.", "verdict"),
        Table(["specimen", "measured", *models], rows, title, "glass-laps", "loads in lbf/in"),
        Text(
            "The 17 tests are W. J. Renton and J. R. Vinson's, AFOSR-TR-73-1627, Table 5-1. The report gives no "
            "toughness, so neither criterion of energy can be tried. This is not blind: the shear strength comes from "
            "joints of the same kind. Assumed: perfect plasticity, a failure strain of 3, pinned ends, the order of "
            "the plies, and the mean of shear moduli that run from 1,453 to 20,187 psi."
        ),
    ]


def _trend_blocks() -> list[Block]:
    steel = Adherend(2.0, builtin_material("steel", "mm-N"))
    rows: list[list[Cell]] = []
    for name in ("av138", "araldite-2015"):
        adhesive = built_in_adhesive(name, _THIN)
        lap = SingleLap(25, 50, "balanced")
        thin = Case(lap, steel, steel, adhesive, Load(100), "mm-N", f"a steel lap of {name}")
        thick = replace(thin, adhesive=replace(adhesive, thickness=_THICK))
        row: list[Cell] = [name]
        for criterion in CRITERIA:
            one, other = (predicted(case, criterion) for case in (thin, thick))
            is_answered = isinstance(one, float) and isinstance(other, float)
            row.append(change(float(other), float(one)) if is_answered else "no answer")
        rows.append(row)
    title = f"The change of the failure load as the bond thickens from {_THIN:g} to {_THICK:g} mm; tests fall"
    return [
        Heading("A trend"),
        Table(["adhesive", *CRITERIA], rows, title, "trend", is_headline=True),
        Text(
            "Da Silva and others (2006), at second hand, found that hard-steel laps of EA 9361 and EA 9321 weaken as "
            "the bond thickens. Their loads could not be read, so only the sign is compared. Assumed: two built-in "
            "adhesives in place of theirs, 2 mm of steel, an overlap of 25 mm and balanced supports."
        ),
    ]


def reproduce() -> Report:
    caution = (
        "Nothing is fitted, and this is no validation: no set has all its inputs measured apart from its joints. An "
        f"error above zero is unsafe. fem's loads are each within {percent(TOL)} by its own estimate."
    )
    blocks = [
        Text(caution, "verdict"),
        *strip_blocks(),
        *carbon_strip_blocks(),
        *_glass_lap_blocks(),
        *benchmark_blocks(),
        *_trend_blocks(),
    ]
    return Report("The criteria against published loads", blocks, name="tests")
