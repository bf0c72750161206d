"""Krueger's two numerical benchmarks for the onset of a delamination's growth."""

from __future__ import annotations

from ....joints import (
    Adherend,
    Adhesive,
    Case,
    Crack,
    DoubleCantileverBeam,
    EndNotchedFlexure,
    Fracture,
    Isotropic,
    Load,
    Orthotropic,
)
from ....reports.blocks import Block, Cell, Heading, Table, Text
from ..percentages import change
from ..printed_data import printed_rows
from .predictions import predicted, with_its_error

# The laminates have no adhesive, so the layer is a thin one, as stiff as a ply is across its fibres.
_LAYER = 0.005
# A crack that is there grows by its toughness alone, so these do not count.
_STRENGTHS = (60.0, 90.0)
_DCB_LENGTH = 70.0
_TOL = 5e-3
_MODELS = ("fem", "corrected-beam-theory", "simple-beam-theory")


def benchmark_case(row: dict[str, str]) -> Case:
    given = {key: float(row[key]) for key in ("E1", "E2", "G13", "G23", "nu12", "nu23")}
    arm = Adherend(float(row["arm"]), Orthotropic(G12=given["G13"], **given), "[0]")
    fracture = Fracture(*_STRENGTHS, float(row["GIc"]), float(row["GIIc"]))
    layer = Adhesive(_LAYER, Isotropic(E=given["E2"], nu=0.3), fracture=fracture)
    is_dcb = row["specimen"] == "DCB"
    joint = DoubleCantileverBeam(_DCB_LENGTH) if is_dcb else EndNotchedFlexure(2 * float(row["half_span"]))
    load = Load(force=float(row["load_N"]) / float(row["width"]))
    return Case(joint, arm, arm, layer, load, "mm-N", row["specimen"], crack=Crack(float(row["a0"])))


def benchmark_blocks() -> list[Block]:
    rows: list[list[Cell]] = []
    verdicts = []
    for row in printed_rows("krueger_benchmarks"):
        case = benchmark_case(row)
        published = float(row["load_N"])
        totals = [predicted(case, "coupled", model, _TOL, scale=float(row["width"])) for model in _MODELS]
        cells = [with_its_error(each, published) for each in totals]
        rows.append([row["specimen"], row["material"], published, *cells])
        first = totals[0]
        error = first if isinstance(first, str) else change(first, published)
        verdicts.append(f"{row['specimen']} {error}")
    columns = ["specimen", "material", "published", *_MODELS]
    return [
        Heading("Two numerical benchmarks"),
        Text(f"Krueger's benchmarks, by fem with G = Gc: {', '.join(verdicts)}.", "verdict"),
        Table(
            columns, rows, "The load at which the crack grows (N)", "krueger", "loads in N", is_headline=True
        ),
        Text(
            "The loads are computed, not measured: R. Krueger, NASA/TM-2008-215123 (its load was digitised) and "
            f"NASA/CR-2011-217305, both at second hand. Assumed: a layer {_LAYER:g} mm thick in place of no "
            f"adhesive, and a DCB {_DCB_LENGTH:g} mm long."
        ),
        Text(
            "fem and corrected beam theory share nothing, yet are closer to each other than to either benchmark. So "
            "the gap is not the mesh's. Both are in plane strain, and give G's mean across the width. In a specimen "
            "of finite width G is above that mean in the middle of a DCB, and below it in the middle of an ENF. A "
            "benchmark that is read in the middle would differ just so; that is likely, but was not checked."
        ),
    ]
