"""The sweeps that the project exists for, on the stiffened plate and on the single lap."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Unpack

from ...joints import Case, InputError, Load, Options, builtin_material, example_case
from ...joints.case import thinner
from ...joints.inputs.quantities import quantity
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.support.errors import one_of
from ...joints.support.files import PathLike
from ...reports.blocks import Block, Check, Heading, Text
from ...reports.report import Report
from ..registry import REFERENCES, ModelLike, chosen_models, citations_of, find_model
from .population_answers import SolvedJoint, solved_population
from .populations import COUPON_WIDTH
from .results import Sweep
from .runner import Runner
from .running import sweep
from .store import Store
from .sweep_report import summary_blocks, sweep_figures
from .which_theory import which_theory

_MOST_JOINTS = 10_000


def _laminated(case: Case, material: str = "glass-epoxy") -> Case:
    ply = builtin_material(material, case.units)
    upper, lower = (
        replace(part, material=ply, layup="[theta/0/-theta/0]s", ply_angle=0.0)
        for part in case.adherends.values()
    )
    return replace(
        case, upper=upper, lower=lower, title=f"{case.title}, with {material} [theta/0/-theta/0]s instead"
    )


def _sweeps(points: int, reference: str) -> Iterator[tuple[str, Case, dict[str, str]]]:
    # The coupon's load is one at which the shortest overlap still strains its adhesive by only a few per cent.
    coupon = replace(example_case("pinned-coupon"), load=Load(40.0))
    for name, case in (("plate", example_case("stiffened-tension")), ("lap", coupon)):
        case = replace(case, width=quantity("width", f"{COUPON_WIDTH} mm", "length", case.unit_system))
        thinnest, thickest = (f"{fraction * thinner(case):.6g}" for fraction in (0.01, 0.5))
        ranges = {"overlap_ratio": "2:200", "adhesive.thickness": f"{thinnest}:{thickest}"}
        for short, key in zip(("overlap", "adhesive"), ranges, strict=True):
            yield f"{name}-{short}", case, {key: f"{ranges[key]}:{points}:log"}
        yield f"{name}-ply-angle", _laminated(case), {"ply_angle": f"0:90:{points}"}
        yield f"{name}-both", case, {key: f"{ends}:{(points + 1) // 2}:log" for key, ends in ranges.items()}
    if not find_model(reference).takes_width:
        carbon = replace(example_case("cross-ply-lap"), title="A lap under balanced tension")
        yield "lap-delamination", _laminated(carbon, "IM7/8552"), {"ply_angle": f"0:90:{points}"}


@lists_options
def standard_study(
    out: PathLike,
    *,
    points: int = 13,
    jobs: int | None = None,
    progress: Callable[[str, int, int], object] | None = None,
    reference: str = "fem",
    joints: int | None = None,
    models: ModelLike | Sequence[ModelLike] | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Report:
    """Run or resume each sweep in a folder of its own under ``out``, and gather their conclusions.

    Curves have ``points`` points; the maps of overlap against adhesive have about half as many each way. The
    theories are then ranked on ``joints`` seeded joints of each kind, by default as many as ``points``. If
    ``models`` are given, they are ranked among them, and the sweeps are left out. The built-in models' answers are
    kept in ``out``, so a second run solves only these.

    ``jobs``, ``progress``, ``reference`` and ``options`` are as for ``sweep``.
    """
    if points < 3:
        raise InputError("--points", points, "give 3 or more")
    if joints is not None and not 1 <= joints <= _MOST_JOINTS:
        raise InputError("--joints", joints, f"give 1 to {_MOST_JOINTS:,}")
    tell = progress or (lambda name, done, total: None)
    reference = one_of("--reference", reference, REFERENCES)
    named = chosen_models(models, reference) if models else []
    options = merged(options, keywords)
    sweeps = {}
    for name, case, vary in () if named else _sweeps(points, reference):
        told = partial(tell, name)
        sweeps[name] = sweep(
            case, vary, Path(out, name), jobs=jobs, progress=told, reference=reference, options=options
        )
        sweeps[name].save()
    store = Store(Path(out), f"population/{reference}")
    with Runner(store, jobs, None, partial(tell, "which theory")) as runner:
        population = solved_population(runner, joints or points, reference, options)
    trials = [trial for joint in population if isinstance(joint, SolvedJoint) for trial in joint.trials]
    blocks = [] if named else _sweep_blocks(sweeps, reference)
    title = f"{', '.join(each.name for each in named)} among the theories"
    return Report(
        title if named else "The limits of plate theory",
        blocks + which_theory(population, reference, named, options),
        name="ranking" if named else "study",
        citations=citations_of([reference, *(each.model for each in trials), *named]),
        data={
            "reference": reference,
            "sweeps": {name: each.to_dict() for name, each in sweeps.items()},
            "failed": sum(each.failed for each in sweeps.values())
            + sum(isinstance(each, str) for each in population),
        },
    )


def _sweep_blocks(sweeps: Mapping[str, Sweep], reference: str) -> list[Block]:
    blocks: list[Block] = [
        Text(
            "Each theory's peak against the continuum's, for l/t from 2 to 200, an adhesive from 0.01 to 0.5 of "
            "the thinner adherend, and ply angles from 0 to 90 degrees. In plane strain, a carbon lap's "
            "delamination load is scored too. Each sweep's folder has its own report, "
            "with the inputs and a slider through the stress curves."
        )
    ]
    if find_model(reference).takes_width:
        blocks.append(Text(f"The reference is {reference}, and every joint is {COUPON_WIDTH:g} mm wide."))
    failed = sum(each.failed for each in sweeps.values())
    for name, result in sweeps.items():
        blocks += [
            Heading(f"{name}: {result.case.title}"),
            *(Text(text, "warning") for text in result.warnings),
            *summary_blocks(result),
            *sweep_figures(result, f"{name}-"),
        ]
    blocks.append(
        Check(f"The reference, {reference}, met its tolerance at every point ({failed} failed).", not failed)
    )
    return blocks
