"""How a study of coarse meshes looks."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...joints.support.profile import SampledProfile
from ...reports.blocks import Block, Cell, Figure, Table, Text, percent
from ...reports.report import Report
from ..registry import citations_of
from ..scoring.scores import STRESSES
from .coarse_study import ALLOWED, CoarseStudy, ScoredMesh, peaks_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_WITHIN = f"within {ALLOWED:.0%}"
_JUDGED = ("peak shear", "peak tensile peel")
_MOST_MARKERS = 60


def _as_meshed(mesh: ScoredMesh) -> str:
    return " to ".join(dict.fromkeys(f"{each:.4g}" for each in mesh.bond_lengths))


def _length(mesh: ScoredMesh) -> str:
    """That which was solved, since one that was only asked for is no evidence."""
    unit = mesh.solution.case.unit_system.length
    asked = f"{mesh.length:.4g}"
    return f"{_as_meshed(mesh)} {unit}" + ("" if asked == _as_meshed(mesh) else f" (asked for as {asked})")


def _errors(mesh: ScoredMesh) -> str:
    said = [
        f"the {name} is {percent(abs(e))} {'low' if e < 0 else 'high'}" for name, e in mesh.errors.items()
    ]
    return " and ".join(said)


def _verdict(study: CoarseStudy) -> str:
    longest = study.longest
    recommended = study.recommended
    if longest is None:
        finest = study.finest_first[0]
        return (
            f"None of these elements is {_WITHIN} of the true peaks. At {_length(finest)}, {_errors(finest)}."
        )
    opening = f"The longest element {_WITHIN} of the true peaks is {_length(longest)}"
    if longest is recommended:
        untried = " No longer one was tried." if longest is study.finest_first[-1] else ""
        return f"{opening}: {_errors(longest)}.{untried}"
    miss = next(each for each in study.finest_first if not each.is_within)
    luck = f"only because its errors cancel: at {_length(miss)}, {_errors(miss)}."
    if recommended is None:
        return f"None of these elements is recommended. {opening}, but {luck} {study.model.remedy}"
    return f"Use {_length(recommended)} or shorter: there {_errors(recommended)}. {opening}, but {luck}"


def _warnings(study: CoarseStudy) -> Iterator[str]:
    if study.recommended and not study.finer:
        yield "the shortest element was not checked by a finer mesh, which would pass the limit of size"
    for name in _JUDGED:
        if name not in study.meshes[0].errors:
            yield f"this joint has no {name} to speak of, so that is not judged"
    yield from study.model.warnings
    yield from study.reference.warnings


def _table(study: CoarseStudy) -> Table:
    units = study.model.case.unit_system
    rows: list[list[Cell]] = []
    for mesh in reversed(study.finest_first):
        shear, peel = (percent(mesh.errors.get(name), signed=True) for name in _JUDGED)
        label = f"{mesh.length:.4g}" + (" (added)" if mesh in study.finer else "")
        solution = mesh.solution
        peaks: list[Cell] = [solution.peak_shear, shear, solution.peak_tensile_peel, peel]
        rows.append([label, _as_meshed(mesh), *peaks, "yes" if mesh.is_within else "no"])
    rows.append(
        ["true (fem)", None, study.reference.peak_shear, None, study.reference.peak_tensile_peel, None, None]
    )
    columns = ["element length", "as meshed", "peak shear", "error", "peak tensile peel", "error", _WITHIN]
    title = f"Peaks ({units.length} and {units.stress}; an error below zero is unconservative)"
    return Table(columns, rows, title)


def _files(study: CoarseStudy) -> list[Table]:
    meshes = study.finest_first[::-1]
    records = [each.to_dict() for each in meshes]
    points: list[list[Cell]] = []
    for mesh in meshes:
        shear, peel = (_samples(mesh, name) for name in STRESSES)
        points += [
            [mesh.length, *row] for row in np.column_stack([shear.x, shear.values, peel.values]).tolist()
        ]
    units = "lengths in {length}; stresses in {stress}"
    rows = [list(each.values()) for each in records]
    return [
        Table(list(records[0]), rows, name="meshes", units=f"{units}; errors are fractions"),
        Table(["element_length", "x", *STRESSES], points, name="stresses", units=units),
    ]


def _samples(mesh: ScoredMesh, stress: str) -> SampledProfile:
    profile = mesh.solution.stresses[stress]
    assert isinstance(profile, SampledProfile)
    return profile


def _draw_stress(study: CoarseStudy, stress: str, axes: Axes) -> None:
    from ...reports.looks import line
    from ...reports.plots.curves import plot_stress
    from ...reports.plots.style import MARKERS
    from ...reports.zone_looks import broken_at_voids

    plot_stress([study.reference], stress, axes)
    for i, mesh in enumerate(study.meshes):
        profile = _samples(mesh, stress)
        marker = MARKERS[i % len(MARKERS)] if len(profile.x) <= _MOST_MARKERS else ""
        label = f"{_as_meshed(mesh)} {mesh.solution.case.unit_system.length}"
        axes.plot(
            *broken_at_voids(study.reference.case, profile.x, profile.values),
            marker=marker,
            markerfacecolor="none",
            linewidth=1.0,
            label=label,
            **line(i),
        )


def _draw_errors(study: CoarseStudy, axes: Axes) -> None:
    from ...reports.plots.style import plain_log_ticks

    meshes = study.finest_first
    lengths = [each.bond_lengths[1] for each in meshes]
    axes.axhspan(-100 * ALLOWED, 100 * ALLOWED, facecolor="0.9", edgecolor="0.7", label=_WITHIN)
    axes.axhline(0, color="0.7", linewidth=0.6)
    for name, style in zip(meshes[0].errors, ("o-", "^--"), strict=False):
        axes.semilogx(lengths, [100 * each.errors[name] for each in meshes], style, color="black", label=name)
    unit = study.model.case.unit_system.length
    axes.set(xlabel=f"element length ({unit})", ylabel="error of the peak (%)")
    axes.set_xlim(min(lengths) / 1.6, max(lengths) * 1.6)
    plain_log_ticks(axes.xaxis)
    axes.legend(handlelength=3)


def _draw(study: CoarseStudy, canvas: Canvas) -> None:
    from ...reports.plots.style import legend_above

    panels = canvas.subplot_mosaic([[*STRESSES], ["errors", "errors"]], height_ratios=(3, 2))
    for stress in STRESSES:
        _draw_stress(study, stress, panels[stress])
    _draw_errors(study, panels["errors"])
    legend_above(canvas, panels["shear"], 5)


def coarse_report(study: CoarseStudy) -> Report:
    case = study.model.case
    reference = study.reference
    symmetry = ", with a node on the plane of symmetry" if case.layout.mirrored else ""
    rule = (
        f"An element is recommended only if every finer mesh is {_WITHIN} too. If the shortest passes, meshes of half "
        "and a quarter of its length are added. A mesh has the fewest even elements that are no longer than was "
        f"asked{symmetry}. The true peaks are fem's on the mid-plane, in plane strain, within "
        f"{reference.error_estimate:.0e}. All this is for this joint under this load."
    )
    caption = (
        "Above: the coarse stresses where they are read, over the true ones. Below: the error of their peaks."
    )
    blocks: list[Block] = [
        Text(_verdict(study), "verdict"),
        Text(study.model.description()),
        *(Text(each, "warning") for each in _warnings(study)),
        _table(study),
        Text(rule, "note"),
        Figure("coarse-meshes", caption, partial(_draw, study), (7.4, 5.6)),
        *_files(study),
    ]
    data = {
        "model": study.model.name,
        "units": case.units,
        "element": study.model.to_dict(),
        "reference": {"model": "fem", **peaks_of(reference), "error_estimate": reference.error_estimate},
        "meshes": [each.to_dict() for each in study.meshes],
        "finer_meshes": [each.to_dict() for each in study.finer],
        "longest_element_length": study.longest.length if study.longest else None,
        "recommended_element_length": study.recommended.length if study.recommended else None,
    }
    title = f"What a coarse model misses: {case.title or case.joint.type}"
    return Report(title, blocks, case, citations=citations_of(["fem"]), data=data)
