"""Renton and Vinson's design methods, checked on their own test data."""

from __future__ import annotations

from ....reports.blocks import Block, Cell, Check, Heading, Table, Text, percent
from ..percentages import change
from ..printed_data import numbers, printed_rows
from .design import adhesive_constants, ultimate_load
from .fatigue import life_blocks, runout_blocks
from .joints import specimen


def _constants() -> list[Block]:
    rows: list[list[Cell]] = []
    gaps = []
    for row in printed_rows("renton_vinson_butt_tests"):
        # The adherends' E and nu are as Table 4-8 lists them.
        ours = adhesive_constants(float(row["E_test"]), float(row["G"]), 6.5e6, 0.25)
        gaps.append(abs(ours.E / float(row["E"]) - 1))
        rows.append([row["specimen"], row["nu"], f"{ours.nu:.3f}", row["E"], round(ours.E)])
    return [
        Table(
            ["specimen", "nu: published", "ours", "E: published", "ours"],
            rows,
            "Table 4-8: the adhesive's constants (psi)",
            "table-4-8",
            units="E in {stress}",
        ),
        Check(
            f"Eqs (4.7) and (4.8) give Table 4-8's moduli within {percent(max(gaps))} (allowed: 0.1%, since "
            "the report carries nu to three digits).",
            max(gaps) < 1e-3,
        ),
    ]


def _ultimate() -> list[Block]:
    rows: list[list[Cell]] = []
    to_test = []
    to_theory = []
    theirs = []
    for row in printed_rows("renton_vinson_ultimate_tests"):
        overlap, width, strength, test, printed = numbers(row, "overlap", "width", "F_su", "load", "P_theory")
        ours = ultimate_load(specimen(row["layup"], overlap, 0.002, 1), strength).load * width
        to_test.append(abs(test / ours - 1))
        to_theory.append(abs(ours / printed - 1))
        theirs.append(abs(test / printed - 1))
        published = [row[key] for key in ("specimen", "layup", "load", "P_theory")]
        rows.append([*published, round(ours), change(test, ours)])
    return [
        Table(
            ["specimen", "layup", "test", "their fit", "our fit", "test over ours"],
            rows,
            "Table 5-2: ultimate loads (lbf)",
            "table-5-2",
            units="loads in lbf",
        ),
        Text(
            "This is a fit, not a prediction: beta comes from these same tests. The report read it off a figure; we "
            f"fit a line in the overlap. The tests lie within {percent(max(to_test))} of ours "
            f"and {percent(max(theirs))} of theirs.",
            "verdict",
        ),
        Text(
            f"Measured: our loads are within {percent(max(to_theory))} of Table 5-2's. Their fit gives each group one "
            "load, though its overlaps differ by up to 6%."
        ),
    ]


def design_blocks() -> list[Block]:
    credit = "All test data here are those of W. J. Renton and J. R. Vinson, AFOSR-TR-73-1627 (1973)."
    heading = Heading("Design methods: Chapters IV and V")
    return [heading, Text(credit), *_constants(), *_ultimate(), *runout_blocks(), *life_blocks()]
