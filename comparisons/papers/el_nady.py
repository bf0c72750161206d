"""El-Nady's paper: Tables 2, 3 and 5, Figures 5-8, and what the adherends' real compliance changes."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.figure import Figure as Canvas

from ...joints import Adherend, Adhesive, Case, ExponentialLaw, Isotropic, Load, Orthotropic, SingleLap
from ...joints.support.profile import stations
from ...reports.blocks import Block, Cell, Figure, Heading, Table, Text, percent
from ...reports.looks import line
from ...reports.plots.style import legend_above
from ...reports.report import Report
from ..failure.lowest_load import strength
from .percentages import change, signed
from .printed_data import numbers, printed_rows

# Table 1: thickness in mm and in-plane shear modulus in MPa.
_ADHERENDS = {"carbon": (2.03, 22030.0), "glass": (2.49, 10070.0)}
_ADHESIVES = {row["code"]: row for row in printed_rows("el_nady_adhesives")}
_OVERLAPS = 12.7 * np.arange(1, 9)


def _joint(adherends: str, code: str, overlap: float) -> Case:
    thickness, G = _ADHERENDS[adherends]
    row = _ADHESIVES[code]
    law = ExponentialLaw(*numbers(row, "k", "B1", "ultimate_strain"))
    part = Adherend(thickness, Isotropic(G=G, nu=0.3))
    adhesive = Adhesive(float(row["thickness"]), Isotropic(G=float(row["G"]), nu=0.35), law)
    lap = SingleLap(overlap, 25, "balanced")
    return Case(lap, part, part, adhesive, Load(in_plane_shear=100), "mm-N", "El-Nady's lap")


def _paired(*names: str) -> list[str]:
    """Headings for each published value, and ours beside it."""
    return [heading for name in names for heading in (f"{name}:\npublished", "ours")]


def _within(gaps: list[float], what: str) -> Text:
    """A measurement and no check: the paper does not say how it solved or rounded, so no tolerance follows."""
    return Text(f"Measured: {what} differ by up to {percent(max(map(abs, gaps)))}.", "verdict")


def _tables_2_and_3() -> list[Block]:
    rows: list[list[Cell]] = []
    gaps: dict[str, list[float]] = {"el-nady": [], "kim-lee": []}
    for row in printed_rows("el_nady_failure_loads"):
        rows.append([row["adherends"], row["code"], row["overlap"]])
        for model, found in gaps.items():
            printed = row[model.replace("-", "_")]
            ours = strength(_joint(row["adherends"], row["code"], float(row["overlap"])), model).failure_load
            found.append(ours / float(printed) - 1)
            rows[-1] += [printed, ours, signed(found[-1])]
    columns = ["adherends", "adhesive", "overlap", *_paired("el-nady"), "gap", *_paired("kim-lee"), "gap"]
    title = "Tables 2 and 3: failure loads (mm, N/mm)"
    return [
        Table(columns, rows, title, "tables-2-and-3", units="overlap in {length}; loads in {load}"),
        _within(gaps["el-nady"], "El-Nady's own loads and ours"),
        _within(gaps["kim-lee"], "Kim and Lee's loads and the exact integration of law (2)"),
    ]


def _table_5() -> list[Block]:
    rows: list[list[Cell]] = []
    gaps: dict[tuple[str, str], float] = {}
    for code, row in _ADHESIVES.items():
        for adherends in _ADHERENDS:
            ours = strength(_joint(adherends, code, 50.8), "el-nady").details
            printed = row[f"{adherends}_load"]
            gaps[code, adherends] = ours["critical_load"] / float(printed) - 1
            strains = row["yield_strain"], f"{ours['yield_strain']:.4f}"
            lengths = row[f"{adherends}_length"], f"{ours['critical_lap_length']:.1f}"
            loads = printed, ours["critical_load"], signed(gaps[code, adherends])
            rows.append([code, adherends, *strains, *lengths, *loads])
    hysol = strength(_joint("carbon", "Hysol1", 50.8), "el-nady").details
    printed_strain, ultimate = numbers(_ADHESIVES["Hysol1"], "yield_strain", "ultimate_strain")
    # By (20) and (22) the load goes as the root of gamma_ef (gamma_ult - gamma_ef).
    printed_term, our_term = (each * (ultimate - each) for each in (printed_strain, hysol["yield_strain"]))
    with_printed = hysol["critical_load"] * np.sqrt(printed_term / our_term)
    columns = ["adhesive", "adherends", *_paired("gamma_ef", "length", "load"), "gap"]
    title = "Table 5: critical lap length (mm) and critical load (N/mm)"
    others = [gap for (code, _), gap in gaps.items() if code != "Hysol1"]
    return [
        Table(columns, rows, title, "table-5", units="lengths in {length}; loads in {load}"),
        _within(others, "Table 5's loads and ours, but for Hysol1,"),
        Text(
            "Hysol1 contradicts itself. Its constants in Table 4 give "
            f"gamma_ef = {hysol['yield_strain']:.4f}, but Table 5 prints {printed_strain}, and our load is "
            f"{percent(-gaps['Hysol1', 'carbon'])} below the printed one. With the printed gamma_ef we would get "
            f"{with_printed:.1f} N/mm, against its {_ADHESIVES['Hysol1']['carbon_load']}.",
            "verdict",
        ),
    ]


def _figure_5() -> list[Block]:
    codes = ("PTM1", "PTM2", "Hysol2", "Loct1")
    curves = {}
    for code in codes:
        critical = strength(_joint("carbon", code, 50.8), "el-nady").details["critical_lap_length"]
        for fraction in (0.5, 1, 2):
            strain = strength(_joint("carbon", code, fraction * critical), "el-nady").strain
            assert strain is not None
            x = stations(strain.half_length, 12)
            curves[code, fraction] = x / strain.half_length, strain(x)

    def draw(canvas: Canvas) -> None:
        panels = dict(zip(codes, canvas.subplots(2, 2).ravel(), strict=True))
        for i, ((code, fraction), curve) in enumerate(curves.items()):
            panels[code].plot(*curve, label=f"{fraction:g} × the critical length", **line(i % 3))
            panels[code].set(title=code, xlabel="$x$ / half overlap", ylabel="shear strain")
        legend_above(canvas, panels[code], ncols=3)

    rows: list[list[Cell]] = [
        [*key, *map(float, point)] for key, curve in curves.items() for point in zip(*curve, strict=True)
    ]
    caption = "Figure 5, regenerated: strain at the failure load, with carbon-epoxy adherends."
    return [
        Figure("figure-5", caption, draw),
        Table(["adhesive", "overlap / critical length", "x / half overlap", "strain"], rows, name="figure-5"),
    ]


def _draw_loads(rows: list[list[Cell]], canvas: Canvas) -> None:
    axes = canvas.subplots()
    for i, code in enumerate(dict.fromkeys(row[0] for row in rows)):
        overlap, failure, elastic = np.array([row[1:] for row in rows if row[0] == code], dtype=float).T
        axes.plot(overlap, failure, marker="o", label=str(code), **line(i))
        axes.plot(overlap, elastic, marker="x", linewidth=0.8, **line(i))
    axes.plot([], [], "ko", label="failure")
    axes.plot([], [], "kx", label="elastic limit")
    axes.set(xlabel="overlap (mm)", ylabel="in-plane shear (N/mm)", ylim=(0, None))
    canvas.legend(loc="outside right upper", handlelength=3.5)


def _loads(code: str, overlap: float) -> list[Cell]:
    found = strength(_joint("carbon", code, overlap), "el-nady")
    return [code, overlap, found.failure_load, found.details["elastic_limit"]]


def _figures_6_to_8() -> list[Block]:
    blocks: list[Block] = []
    columns = ["adhesive", "overlap", "failure load", "elastic limit"]
    for number, family in enumerate(dict.fromkeys(row["family"] for row in _ADHESIVES.values()), start=6):
        codes = [code for code, row in _ADHESIVES.items() if row["family"] == family]
        rows = [_loads(code, overlap) for code in codes for overlap in _OVERLAPS.tolist()]
        caption = f"Figure {number}, regenerated: {family} between carbon-epoxy adherends."
        blocks += [
            Figure(f"figure-{number}", caption, partial(_draw_loads, rows), (6.4, 3.6)),
            Table(columns, rows, name=f"figure-{number}", units="overlap in {length}; loads in {load}"),
        ]
    return blocks


def _against_the_continuum() -> list[Block]:
    case = _joint("carbon", "PTM1", 50.8)
    thickness, G = _ADHERENDS["carbon"]
    shear_lag = strength(case, "kim-lee").failure_load
    rows: list[list[Cell]] = []
    for label, transverse in (
        ("1,000 times G", 1000 * G),
        ("equal to G", G),
        ("4 GPa (assumed, as for a resin-bound laminate)", 4000),
    ):
        material = Orthotropic(E1=2.6 * G, E2=2.6 * G, G12=G, G23=transverse, nu12=0.3, nu23=0.3)
        part = Adherend(thickness, material)
        found = strength(replace(case, upper=part, lower=part), "fem", tol=2e-4)
        load = found.failure_load
        rows.append([label, load, change(load, shear_lag), f"{found.error_estimate:.0e}"])
    columns = ["through-thickness shear modulus", "failure load", "against kim-lee", "error estimate"]
    return [
        Heading("What the adherends' compliance changes"),
        Text(
            f"Shear lag takes the adherends as rigid through their thickness, and gives {shear_lag:.1f} N/mm for PTM1 "
            "on a 50.8 mm carbon-epoxy overlap. The continuum fails when the slip of the adhesive's two faces, "
            "over its thickness, reaches the ultimate strain."
        ),
        Table(columns, rows, "The continuum (N/mm)", "continuum", units="load in {load}"),
    ]


def reproduce() -> Report:
    blocks = [*_tables_2_and_3(), *_table_5(), *_figure_5(), *_figures_6_to_8(), *_against_the_continuum()]
    return Report("El-Nady, reproduced", blocks, _joint("carbon", "PTM1", 50.8), "el-nady")
