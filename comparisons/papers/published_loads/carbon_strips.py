"""Carbon strips on steel, whose adhesives are known only from tests in bulk tension."""

from __future__ import annotations

from ....joints import (
    Adherend,
    Adhesive,
    Case,
    CurveLaw,
    DoubleLap,
    Isotropic,
    Load,
    Orthotropic,
    builtin_material,
)
from ....reports.blocks import Block, Cell, Heading, Table, Text
from ..percentages import spread
from ..printed_data import printed_rows
from .predictions import predicted, with_its_error


def _adhesive(test: dict[str, float]) -> Adhesive:
    """Elastic to its strength, and level from there to its ultimate strain, if that is further."""
    modulus = test["adhesive_E_MPa"]
    strength = test["adhesive_tensile_strength_MPa"]
    knee = strength / modulus
    last = max(test["adhesive_ultimate_strain_percent"] / 100, 1.001 * knee)
    law = CurveLaw("tension", [0, knee, last], [0, strength, strength])
    return Adhesive(test["bond_thickness_mm"], Isotropic(E=modulus, nu=0.35), law)


def _case(test: dict[str, float]) -> Case:
    strip = Adherend(
        test["strip_thickness_mm"], Orthotropic(E1=test["strip_E_MPa"], E2=9000, G12=4500, nu12=0.3)
    )
    steel = Adherend(30.0, builtin_material("steel", "mm-N"))
    joint = DoubleLap(test["bond_length_mm"], 50)
    return Case(joint, strip, steel, _adhesive(test), Load(1000), "mm-N", f"carbon strip {test['test']:g}")


def carbon_strip_blocks() -> list[Block]:
    rows: list[list[Cell]] = []
    errors = []
    for row in printed_rows("carbon_on_steel"):
        test = {key: float(value) for key, value in row.items()}
        measured = test["failure_load_kN"]
        load = predicted(_case(test), "strain", "hart-smith", scale=test["strip_width_mm"] / 2 / 1000)
        if isinstance(load, float):
            errors.append(load / measured - 1)
        rows.append([row["test"], measured, with_its_error(load, measured)])
    return [
        Heading("Carbon strips on steel"),
        Text(
            f"Carbon strips, by strain from bulk tension: hart-smith {spread(errors)}, on {len(errors)} tests.",
            "verdict",
        ),
        Table(["test", "measured", "hart-smith"], rows, "", "carbon-strips", "loads in kN, on one strip"),
        Text(
            f"The {len(rows)} tests were compiled by Lingzhen Li and co-authors for "
            "doi:10.1016/j.engstruct.2022.114573; the paper was not opened. No toughness is given, so neither "
            "criterion of energy can be tried. Assumed: half a double lap on a steel core of 30 mm, a Poisson's ratio "
            "of 0.35, a curve of two straight lines, and the strips' constants across their fibres."
        ),
    ]
