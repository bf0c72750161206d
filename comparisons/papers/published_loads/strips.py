"""Li's lap-shear tests of yielding strips on steel, at three thicknesses of bond."""

from __future__ import annotations

from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np
from matplotlib.figure import Figure as Canvas

from ....joints import (
    Adherend,
    Adhesive,
    Case,
    CurveLaw,
    DoubleLap,
    Fracture,
    Isotropic,
    Load,
    builtin_material,
)
from ....reports.blocks import Block, Cell, Figure, Heading, Table, Text
from ...failure.criteria import CRITERIA
from ..percentages import spread
from ..printed_data import column, printed_rows
from .predictions import built_in_adhesive, predicted, with_its_error

# Of each strip's curve in MPa, from the source of strips_on_steel.csv: stress = a exp(b e) + c exp(d e) - a - c.
_CURVES = {"NS": (1.777e5, 0.01303, -569.3, -342.8), "PS": (7.323e4, 0.02753, -660.2, -239.1)}
_WIDTH = 50.0
_BLIND = "Araldite 2015"


@dataclass(frozen=True)
class _Group:
    """Like specimens. The loads are in kN, on one strip."""

    strip: str
    adhesive: str
    thickness: float
    measured: list[float]
    predictions: dict[str, float | str]

    def error(self, criterion: str) -> float | None:
        value = self.predictions.get(criterion)
        return value / fmean(self.measured) - 1 if isinstance(value, float) else None


def _strip(name: str) -> Adherend:
    a, b, c, d = _CURVES[name]
    strain = np.append(0, np.geomspace(1e-4, 0.3, 60))
    stress = a * np.expm1(b * strain) + c * np.expm1(d * strain)
    return Adherend(
        1.5, Isotropic(E=a * b + c * d, nu=0.3), law=CurveLaw("tension", list(strain), list(stress))
    )


def _adhesive(rows: list[dict[str, str]]) -> Adhesive:
    thickness = float(rows[0]["bond_mm"])
    araldite = built_in_adhesive("araldite-2015", thickness)
    if rows[0]["adhesive"] == _BLIND:
        return araldite
    strength, toughness = (fmean(column(rows, key)) for key in ("tau_max_MPa", "Gf_N_per_mm"))
    return replace(araldite, law=None, fracture=Fracture(strength, strength, toughness, toughness))


def strip_case(rows: list[dict[str, str]]) -> Case:
    """Of like specimens, as half of a double lap."""
    first = rows[0]
    steel = Adherend(40.0, builtin_material("steel", "mm-N"))
    title = f"{first['strip']} strip, {first['adhesive']}, {first['bond_mm']} mm"
    return Case(
        DoubleLap(300, 100), _strip(first["strip"]), steel, _adhesive(rows), Load(1000), "mm-N", title
    )


def like_specimens() -> list[list[dict[str, str]]]:
    groups: dict[tuple[str, ...], list[dict[str, str]]] = {}
    for row in printed_rows("strips_on_steel"):
        groups.setdefault((row["adhesive"], row["strip"], row["bond_mm"]), []).append(row)
    return [groups[key] for key in sorted(groups)]


def _solved(rows: list[dict[str, str]]) -> _Group:
    case = strip_case(rows)
    names = [name for name, each in CRITERIA.items() if each.has_data(case)]
    loads = {name: predicted(case, name, scale=_WIDTH / 2 / 1000) for name in names}
    measured = column(rows, "load_kN")
    return _Group(rows[0]["strip"], rows[0]["adhesive"], case.adhesive.thickness, measured, loads)


def _verdict(groups: list[_Group], label: str) -> Text:
    ranges = []
    for name in CRITERIA:
        if errors := [error for each in groups if (error := each.error(name)) is not None]:
            ranges.append(f"{name} {spread(errors)}")
    return Text(f"Strips on steel, {label}: {'; '.join(ranges)}.", "verdict")


def _table(groups: list[_Group], title: str, name: str) -> Table:
    rows: list[list[Cell]] = []
    for each in groups:
        mean = fmean(each.measured)
        cells = [with_its_error(each.predictions.get(name), mean) for name in CRITERIA]
        rows.append([each.strip, each.adhesive, each.thickness, len(each.measured), round(mean, 1), *cells])
    columns = ["strip", "adhesive", "bond (mm)", "tests", "measured", *CRITERIA]
    return Table(columns, rows, title, name, "loads in kN, on one strip", is_headline=True)


def _figure(groups: list[_Group]) -> Figure:
    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        for name, style in zip(CRITERIA, ("s:", "o-", "^--"), strict=True):
            points = [
                (each.thickness, each.predictions[name]) for each in groups if each.error(name) is not None
            ]
            axes.plot([x for x, _ in points], [y for _, y in points], style, label=name)
        tests = [(each.thickness, load) for each in groups for load in each.measured]
        axes.plot(*zip(*tests, strict=True), "x", color="black", markersize=7, label="measured")
        axes.set(xlabel="bond thickness (mm)", ylabel="failure load (kN)", xlim=(0, None), ylim=(0, None))
        axes.set_ylim(top=1.08 * axes.get_ylim()[1])
        canvas.legend(loc="outside lower center", ncols=4)

    caption = f"PS strips with {_BLIND}, predicted blind. The coupled criterion keeps the strip elastic."
    return Figure("bond-thickness", caption, draw, (6, 3.8))


def strip_blocks() -> list[Block]:
    groups = list(map(_solved, like_specimens()))
    blind = [each for each in groups if each.adhesive == _BLIND]
    others = [each for each in groups if each.adhesive != _BLIND]
    unanswered = [load for each in groups for load in each.predictions.values() if isinstance(load, str)]
    return [
        Heading("Yielding strips on steel"),
        _verdict(blind, "blind"),
        _verdict(others, "with toughness from the same specimens"),
        _figure([each for each in blind if each.strip == "PS"]),
        _table(blind, "Blind: the adhesive is the built-in araldite-2015 (kN)", "strips-blind"),
        _table(
            others,
            "Not blind: strength and toughness are those of the same specimens (kN)",
            "strips-own-data",
        ),
        *(Text(reason, "warning") for reason in unanswered),
        Text(
            "The 25 tests, and the strips' curves, are Lingzhen Li's data for doi:10.1016/j.engfracmech.2023.109201; "
            "the paper was not opened. Inferred: each bond's thickness from its name, and a bond 300 mm long. Assumed: "
            "half a double lap on a steel core of 40 mm, and a Poisson's ratio of 0.3. For the Sika adhesives also "
            "assumed: Araldite's moduli, and the same strength and toughness in opening as in shear."
        ),
        Text(
            "The strips yield, which makes the load insensitive to the adhesive, and so flatters any criterion that "
            "follows them. The coupled criterion is elastic and does not. Plane strain probably "
            "flatters a yielding strip, as the errors with the specimens' own toughness suggest. The built-in "
            "toughness is less than half of theirs, so the blind result may owe something to errors that cancel."
        ),
    ]
