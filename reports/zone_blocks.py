"""What a result says of a bond that has zones: its ratio to the uniform bond, and the peaks of each piece."""

from __future__ import annotations

from collections.abc import Sequence

from ..joints import Solution, ZoneStresses
from .blocks import Block, Cell, Table, Text
from .width_figures import line_text
from .zone_looks import VOID, moduli_text, modulus_range

_MOST_ROWS = 12
_PEAKS = {
    "peak_shear": "shear",
    "peak_peel": "peel",
    "peak_tensile_peel": "tensile peel",
    "peak_resultant_shear": "resultant shear",
}
_WHAT_IT_IS = "The uniform, sound bond is the same joint without its zones, under the same load."


def _ranked_ratios(solution: Solution) -> dict[str, float | None]:
    ratios = solution.ratio_to_uniform
    keys = {name: name.replace(" ", "_") for name in solution.measures.ranked}
    return {name: ratios[key] for name, key in keys.items() if key in ratios}


def ratio_verdict(solution: Solution, whose: str = "") -> list[Block]:
    """Empty without zones."""
    if solution._uniform is None:
        return []
    if reason := solution._uniform.peaks.reason:
        return [
            Text(f"There is no ratio to the uniform, sound bond, which has no solution: {reason}", "verdict")
        ]
    parts = [
        f"none for {name}, which that bond lacks" if ratio is None else f"{name} {ratio:.3f}"
        for name, ratio in _ranked_ratios(solution).items()
    ]
    return [
        Text(
            f"Ratio to the uniform, sound bond{whose}: {', '.join(parts)} (of stresses, not of strengths)",
            "verdict",
        )
    ]


def ratio_table(solutions: Sequence[Solution]) -> list[Block]:
    """The reference comes first. Results from elsewhere have no uniform bond, and so no row."""
    ratios = {each.model: _ranked_ratios(each) for each in solutions if each._uniform}
    if len(ratios) < 2:
        return []
    names = list(dict.fromkeys(name for each in ratios.values() for name in each))
    rows: list[list[Cell]] = [
        [model, *(None if (ratio := own.get(name)) is None else f"{ratio:.3f}" for name in names)]
        for model, own in ratios.items()
    ]
    return [Table(["model", *names], rows, "Each model's ratio to its own uniform, sound bond")]


def _worst(pieces: Sequence[ZoneStresses], keys: Sequence[str]) -> list[int]:
    """The places of those that come nearest to the bond's peak in any stress, from left to right."""
    sizes = [[abs(getattr(each, key) or 0) for each in pieces] for key in keys]
    shares = [max((own[i] / (max(own) or 1) for own in sizes), default=0) for i in range(len(pieces))]
    return sorted(sorted(range(len(pieces)), key=lambda i: -shares[i])[:_MOST_ROWS])


def zone_blocks(solution: Solution) -> list[Block]:
    """A long table is cut to its most stressed pieces; its file has them all."""
    pieces = solution.zones
    if not pieces:
        return []
    case = solution.case
    units = case.unit_system
    keys = [key for key in _PEAKS if any(getattr(each, key) is not None for each in pieces)]
    columns = ["zone", f"E ({units.stress})", f"from x ({units.length})", f"to x ({units.length})"]
    rows: list[list[Cell]] = [
        [
            each.zone,
            moduli_text(modulus_range(case, piece)) if piece.adhesive else VOID,
            each.left,
            each.right,
            *(getattr(each, key) for key in keys),
        ]
        for each, piece in zip(pieces, case.bond_line.pieces, strict=True)
    ]
    which = (
        "each piece" if len(rows) <= _MOST_ROWS else f"the {_MOST_ROWS} most stressed of {len(rows)} pieces"
    )
    title = f"Peaks ({units.stress}) in {which} of the bond, by {solution.model}{line_text(solution)}"
    in_the_file = [*columns, *(f"peak {_PEAKS[key]} ({units.stress})" for key in keys)]
    surrounding = "A piece with no number is of the surrounding adhesive. "
    return [
        Table([*columns, *(_PEAKS[key] for key in keys)], [rows[i] for i in _worst(pieces, keys)], title),
        Table(in_the_file, rows, name="zones", units="as its headings say"),
        Text((surrounding if any(each.zone is None for each in pieces) else "") + _WHAT_IT_IS, "note"),
    ]
