"""The words and tables of a failure load."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...joints.cohesive.zones import WELL_BELOW
from ...joints.inputs.case_files.keys import kind_of_load
from ...joints.materials.strengths import STRENGTHS_OF
from ...joints.results.failure import ULTIMATE_STRAIN
from ...joints.results.failure_modes.base import Place
from ...joints.results.failure_modes.plies import ply_text
from ...joints.results.modelling_errors import PLANE_STRAIN, as_clause
from ...joints.results.nominal_stress import NominalStress, nominal_stresses
from ...reports.blocks import Block, Cell, Figure, Table, Text
from ...reports.details import details_text
from ...reports.measure_blocks import edge_rule_blocks
from ...reports.ply_blocks import place_text, ply_figures, ply_stress_tables, without_place
from ...reports.report import Report, report_of
from ...reports.solution_report import solution_figures, step_blocks
from ..registry import citations_of
from .fracture_figures import onset_blocks, path_blocks, path_in_words
from .joint_strength import Strength
from .modes import in_prose, mode_label
from .side_by_side import ByAveragingLength, advice, may_be_lower
from .strength_figures import governing_stress_blocks, load_slip_blocks, strain_blocks, total_unit

# Of a model's details, those that an engineer reads. The JSON has the rest.
_SHOWN_DETAILS = ("plastic_zone_left", "plastic_zone_right", "plastic_length", "useful_overlap")


def _load_text(found: Strength, load: float) -> str:
    return f"{load:.6g} {found.case.unit_system.unit(kind_of_load(found.load_key))}"


def _mode_text(found: Strength) -> str:
    case = found.case
    mode = in_prose(mode_label(found.mode, found.solution))
    part, ply, x = found.place
    if found._zone:
        return f"{mode} in {found._zone}, x = {x:z.4g} {case.unit_system.length}"
    if part not in case.adherends:
        return mode
    if found.mode in STRENGTHS_OF and ply is not None:
        where = ply_text(case, found.mode, part, ply)
        return f"{mode} at {where}, x = {x:z.4g} {case.unit_system.length}"
    return f"{mode} ({found.details.get('adherend') or place_text(case, found.mode, found.place)})"


def _criterion_text(found: Strength) -> str:
    """A criterion judges the bond, and has no say in when a ply fails."""
    if found.mode in STRENGTHS_OF:
        is_judged = any(each.checked and each.place.part == "adhesive" for each in found.modes)
        return f" The bond is judged by the {found.criterion} criterion." if is_judged else ""
    counted = [each for each in found.criteria if each.failure_load is not None and not each.ruled_out]
    among = ", the lowest that suits this joint" if len(counted) > 1 else ""
    return f" Criterion: {found.criterion}{among}."


def _uniform_verdicts(found: Strength) -> Iterator[str]:
    if found._uniform is None:
        return
    uniform = found._uniform.lowest
    if uniform.failure_load is None:
        yield f"The uniform, sound bond has no failure load by the {uniform.criterion} criterion: {uniform.unsolved}."
        return
    names = [each.criterion for each in found._counted]
    how = f"{in_prose(uniform.mode or '')}; both are judged by {' and '.join(names)}"
    yield (
        f"It has {found.ratio_to_uniform:.3f} times the strength of the uniform, sound bond, which fails at "
        f"{_load_text(found, uniform.failure_load)} ({how})."
    )


def _verdicts(found: Strength) -> Iterator[str]:
    verdict = f"Failure load: {found.load_key} = {_load_text(found, found.failure_load)}"
    if found.case.load.ends and len(found.case.load.applied) > 1:
        verdict += ", with the other loads in proportion"
    elif found.total_force:
        verdict += f", or {found.total_force:.6g} {total_unit(found)}"
        verdict += f" over the width of {found.case.width:g} {found.case.unit_system.length}"
    yield f"{verdict}. Mode: {_mode_text(found)}.{_criterion_text(found)}"
    if found.has_load:
        margin = f"a margin of safety of {found.margin_of_safety:+.3f}"
        if found.safety_factor:
            margin += f", with a safety factor of {found.safety_factor:g}"
        yield f"That is {found.load_factor:.4g} times the case's load: {margin}."
    yield from _uniform_verdicts(found)
    if doubt := may_be_lower(each.to_dict() for each in found.criteria):
        yield doubt


def _crack_verdicts(found: Strength) -> Iterator[str]:
    length = found.case.unit_system.length
    if found.onset and found.criterion == "coupled":
        crack = f"{found.onset.length:.4g} {length} long appears" if found.onset.length else "starts"
        yield f"A crack {crack} at the {found.onset.end} end, along {path_in_words(found.onset.path)}."
    cohesive = found._by("cohesive")
    is_ruled_out = any(each.ruled_out for each in found.criteria if each.criterion == "cohesive")
    first = found.first_crack_load
    if cohesive and not is_ruled_out and first is not None and first / cohesive.failure_load < WELL_BELOW:
        yield (
            f"The cohesive layer first cracks at {_load_text(found, first)}. By its failure load of "
            f"{_load_text(found, cohesive.failure_load)}, {found.broken_length:.3g} {length} of the overlap of "
            f"{found.case.joint.overlap:g} {length} has broken."
        )


def _at_another_length(found: Strength, other: ByAveragingLength) -> str:
    if other.failure_load is None:
        return f"not known ({other.reason})"
    mode = "" if other.mode == found.mode else f" ({in_prose(other.mode or '')})"
    unit = found.case.unit_system.unit(kind_of_load(found.load_key))
    return f"{other.failure_load:.4g} {unit}{mode}"


def _averaging_verdicts(found: Strength) -> Iterator[str]:
    if not found.averaging_lengths:
        return
    half, own, twice = found.averaging_lengths
    length = f"{own.length:.4g} {found.case.unit_system.length}"
    assumed = " (assumed: one ply)" if found.case.ply_checks.is_length_assumed else ""
    if half.failure_load == own.failure_load == twice.failure_load:
        loads = "is the same at half that length, and at twice it"
    else:
        loads = f"is {_at_another_length(found, half)} at half that, and {_at_another_length(found, twice)} at twice"
    yield f"Interlaminar stress is averaged over {length}{assumed}. The failure load {loads}."


def _signs_dropped(found: Strength) -> Iterator[str]:
    given = [
        f"{name}.{place}.{key} = {value:g}"
        for name, part in found.case.adherends.items()
        for place, material in part.materials.items()
        for key, value in material._given_strengths.items()
        if value < 0
    ]
    if given:
        yield f"A negative compressive strength is read by its size: {', '.join(given)}."


def _headlines(found: Strength) -> list[Block]:
    """The verdict, and what could change it."""
    blocks: list[Block] = [Text(text, "verdict") for text in (*_verdicts(found), *_crack_verdicts(found))]
    blocks += [Text(text, is_headline=True) for text in _averaging_verdicts(found)]
    basis = []
    if found.error_estimate is not None:
        basis.append(f"Error estimate: {found.error_estimate:.1e} of the load.")
    if any(line.startswith(PLANE_STRAIN) for line in found.not_in_estimate):
        basis.append(f"It assumes {PLANE_STRAIN}.")
    if basis:
        blocks.append(Text(" ".join(basis), is_headline=True))
    blocks += [
        Text(f"Under the case's load, {text}.", is_headline=True) for text in found.case._from_equilibrium
    ]
    blocks += [Text(text, is_headline=True) for text in _signs_dropped(found)]
    return blocks + [Text(text, "warning") for text in found.caveats]


def _other_caveats(found: Strength) -> list[Block]:
    """Those that apply to this joint, and could not change the verdict."""
    leading = found.caveats
    every = [*found.warnings, *map(as_clause, found.not_in_estimate)]
    return [Text(f"Note: {text}.", "note") for text in every if text not in leading]


def _mode_tables(found: Strength) -> list[Block]:
    """One to read, and one to save."""
    shown: list[list[Cell]] = []
    saved: list[list[Cell]] = []
    for check in found.modes:
        label = mode_label(check.mode, found.solution)
        utilisation = "not checked" if check.utilisation is None else round(check.utilisation, 3)
        where = place_text(found.case, check.mode, check.place) if check.checked else ""
        shown.append([in_prose(label), utilisation, without_place(check.text, check.place), where])
        saved.append([label, utilisation, check.text, check.at_load, *check.place])
    columns = ["mode", "utilisation", "demand and limit, or how to check it"]
    title = f"Every mode, at the failure load of {_load_text(found, found.failure_load)}"
    units = (
        "utilisation is a ratio, taken at the failure load at_load; x in {length}; the text has its own units"
    )
    return [
        Table([*columns, "where"], shown, title, is_headline=True),
        Table([*columns, "at_load", *Place._fields], saved, name="modes", units=units),
    ]


def _crack_path_blocks(found: Strength) -> list[Block]:
    if len(found.crack_paths) < 2:
        return []
    loads = [
        f"{_load_text(found, load)} along {path_in_words(path)}" for path, load in found.crack_paths.items()
    ]
    return [Text(f"By the coupled criterion, a crack appears at {'; '.join(loads)}.")]


def _criteria_blocks(found: Strength) -> list[Block]:
    if not found.criteria:
        return []
    unit = found.case.unit_system.unit(kind_of_load(found.load_key))
    rows: list[list[Cell]] = [
        [
            each.criterion,
            each.failure_load,
            None if each.error_estimate is None else f"{each.error_estimate:.1e}",
            each.mode or "none",
            each.suits,
            "no" if each.ruled_out else "yes",
        ]
        for each in found.criteria
    ]
    columns = ["criterion", f"failure load ({unit})", "estimate", "mode", "it suits", "counts"]
    title = f"The criteria side by side; the rest is by {found.criterion}"
    shown = [[in_prose(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    blocks: list[Block] = [
        Table(columns, shown, title, is_headline=True),
        Table(columns, rows, name="criteria", units="as its headings say"),
    ]
    for each in found.criteria:
        if each.ruled_out:
            unsolved = f" It gave no load: {each.reason}." if each.reason else ""
            blocks.append(
                Text(f"The {each.criterion} criterion does not count: {each.ruled_out}.{unsolved}", "note")
            )
            own = [text for text in each.warnings if text not in found.warnings]
            blocks += [Text(f"By {each.criterion}: {text}.", "aside") for text in own]
    return [*blocks, *map(Text, advice(found.case))]


def _nominal_text(name: str, stress: NominalStress | None, unit: str) -> str:
    if stress is None:
        return f"{name} is not given by this model"
    text = f"{name} {stress.total:.4g} {unit}"
    if stress.total < 1.01 * stress.membrane:
        return f"{text}, all membrane"
    return f"{text}, of which {stress.membrane:.4g} {unit} is membrane and the rest bending"


def _stress_texts(found: Strength) -> list[Block]:
    solution = found.solution
    units = found.case.unit_system
    stresses = nominal_stresses(solution)
    adherends = [_nominal_text(name, stresses.get(name), units.stress) for name in found.case.adherends]
    values = [f"{each.name} {each.value:.5g} {each.unit}" for each in solution.measures.values()]
    if (estimate := solution.measures.error_estimate) is not None:
        values.append(f"within {estimate:.1e} of {solution.measures.noun}")
    return [
        Text(f"The adherends' nominal stress at the failure load: {'; '.join(adherends)}."),
        Text(f"The adhesive at the failure load: {'; '.join(values)}."),
        *edge_rule_blocks(solution),
    ]


def _figures_by(found: Strength) -> list[Block]:
    """Those that only its criterion has."""
    is_checked = any(check.mode == ULTIMATE_STRAIN and check.checked for check in found.modes)
    return [
        *path_blocks(found),
        *onset_blocks(found),
        *strain_blocks(found, is_checked),
        *load_slip_blocks(found),
    ]


def _named(blocks: list[Block], other: Strength) -> list[Block]:
    """The figures of a criterion that does not lead are at its own failure load, and say so."""
    lead = f"By the {other.criterion} criterion, which gives {_load_text(other, other.failure_load)}."
    kept = [each for each in blocks if not isinstance(each, Text)]
    return [
        replace(each, caption=f"{lead} {each.caption}") if isinstance(each, Figure) else each for each in kept
    ]


@report_of.register
def strength_report(found: Strength) -> Report:
    case = found.case
    solution = found.solution
    leading = found._by(found.criterion) or found
    blocks = [*_headlines(found), *_mode_tables(found), *_criteria_blocks(found), *_crack_path_blocks(found)]
    blocks += [*_stress_texts(found), *step_blocks(solution), *ply_stress_tables(solution)]
    if details := {key: leading.details[key] for key in _SHOWN_DETAILS if key in leading.details}:
        blocks.append(Text(details_text(details, case.unit_system), "note"))
    blocks += _other_caveats(found)
    plies = ply_figures(solution, f"the failure load of {_load_text(found, found.failure_load)}")
    bond = [*governing_stress_blocks(found), *_figures_by(leading)]
    blocks += plies + bond if found.mode in STRENGTHS_OF else bond + plies
    if solution.stresses and not solution.with_peaks:
        blocks += solution_figures(solution)
    for each in found.criteria[1:]:
        if other := found._by(each.criterion):
            blocks += _named(_figures_by(other), other)
    sources = {} if found.has_load else {f"load.{found.load_key}": "the failure load; the case gives none"}
    return Report(
        f"Strength of {case.title or case.joint.type}: {found.model}"
        + ("" if found.criterion == "strain" else f", {found.criterion} criterion"),
        blocks,
        case,
        sources=sources,
        citations=citations_of([solution]),
    )
