"""The report of ``reproduce tests``."""

from __future__ import annotations

from dataclasses import replace
from statistics import fmean, stdev

from ....joints import (
    Adherend,
    Adhesive,
    Case,
    Load,
    SingleLap,
    builtin_fracture,
    builtin_law,
    builtin_material,
)
from ....reports.blocks import Block, Cell, Heading, Table, Text, percent
from ....reports.report import Report
from ...failure.criteria import CRITERIA
from ...jobs.cases import strength_cases
from .carbon_strips import carbon_strip_blocks
from .krueger import benchmark_blocks
from .predictions import TOL, predicted
from .strips import strip_blocks

_THICKNESSES = (0.2, 1.0)


def _glass_lap_blocks() -> list[Block]:
    models = ("fem", "hart-smith")
    tests = strength_cases("glass-laps", "glass-laps", models, tol=TOL).cases
    errors = {
        model: [each["predictions"][model] / each["measured_load"] - 1 for each in tests] for model in models
    }
    rows: list[list[Cell]] = [
        [each["name"], each["measured_load"], *(percent(errors[model][i], signed=True) for model in models)]
        for i, each in enumerate(tests)
    ]
    summary = (
        f"{model} {percent(min(each), signed=True)} to {percent(max(each), signed=True)}, with a mean of "
        f"{percent(fmean(each), signed=True)} and a scatter of {percent(stdev(each))}"
        for model, each in errors.items()
    )
    return [
        Heading("Glass-epoxy laps"),
        Text(f"Glass laps, by strain: {'; '.join(summary)}.", "verdict"),
        Table(
            ["specimen", "measured", *models],
            rows,
            "Loads (lbf/in), and the errors",
            "glass-laps",
            "loads in lbf/in",
        ),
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
        built_in = name, "mm-N"
        adhesive = Adhesive(
            _THICKNESSES[0],
            builtin_material(*built_in),
            builtin_law(*built_in),
            fracture=builtin_fracture(*built_in),
        )
        thin = Case(
            SingleLap(25, 50, "balanced"), steel, steel, adhesive, Load(100), "mm-N", f"a steel lap of {name}"
        )
        thick = replace(thin, adhesive=replace(adhesive, thickness=_THICKNESSES[1]))
        row: list[Cell] = [name]
        for criterion in CRITERIA:
            one, other = (predicted(case, criterion) for case in (thin, thick))
            is_answered = isinstance(one, float) and isinstance(other, float)
            row.append(percent(float(other) / float(one) - 1, signed=True) if is_answered else "no answer")
        rows.append(row)
    title = "The change of the failure load as the bond thickens from {:g} to {:g} mm; tests fall".format(
        *_THICKNESSES
    )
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
