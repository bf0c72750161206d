"""Each argument and option that several commands share, declared once; and the groups in which commands take them."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, is_dataclass
from pathlib import Path
from typing import Annotated, Any, get_args

from typer import Argument, Option


def _checked_reference(name: str) -> str:
    from ..comparisons.registry import REFERENCES
    from ..joints.support.errors import one_of

    return one_of("--reference", name, REFERENCES)


def _checked_criterion(name: str | None) -> str | None:
    if name is not None:
        from ..comparisons.failure.criteria import criterion_named

        criterion_named(name)
    return name


# These are repeated in some commands, and given once in others.
_MODEL = Option(
    "--model",
    metavar="NAME",
    help="A name from `bondline models`, or FILE.py:function. Repeat it where a command ranks several.",
)
_SHEET = Option(metavar="NAME", help="The sheet to read, if a table is a workbook.")
_DECIMAL = Option(metavar="MARK", help="A table's decimal mark: point or comma.")
_ACROSS = Option(metavar="W", help="For a solid model: the line's distance from the middle of the width.")

Each = list[str] | None
Model = Annotated[str, _MODEL]
Models = Annotated[Each, _MODEL]
Sheet = Annotated[str | None, _SHEET]
Decimal = Annotated[str | None, _DECIMAL]
Across = Annotated[float | None, _ACROSS]

CaseFile = Annotated[
    Path, Argument(metavar="CASE", help="A TOML case file, or the name of one from `bondline example`.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object, and write no folder without --out.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Folder for the report, figures and data.")]
Full = Annotated[bool, Option("--full", help="Print all that the page holds, not just the verdicts.")]
To = Annotated[Path | None, Option(metavar="FILE", help="The file to write.")]
Force = Annotated[bool, Option("--force", help="Replace the file if it exists.")]
Criterion = Annotated[
    str | None,
    Option(
        metavar="NAME",
        callback=_checked_criterion,
        help="Find the failure load by strain, cohesive or coupled; or by lowest, the least of those that suit the "
        "case. A command that always finds a failure load takes lowest by default.",
    ),
]
Reference = Annotated[
    str,
    Option(
        metavar="NAME",
        callback=_checked_reference,
        help="What the models are scored against: fem, the faster layerwise, or fem-3d.",
    ),
]
Vary = Annotated[
    list[str],
    Option(
        metavar="KEY=VALUES",
        help="LOW:HIGH or LOW:HIGH:COUNT, with :log for even ratios; or V1,V2,... sweep solves each value, by default "
        "11, and size searches between them. KEY is a numeric key such as joint.overlap, or overlap_ratio "
        "or ply_angle.",
    ),
]

_solving = functools.partial(Option, rich_help_panel="How to solve")
_reading = functools.partial(
    Option, metavar="TEXT", rich_help_panel="Reading --against: give each once, or once for each file"
)
_coarse = functools.partial(Option, rich_help_panel="A coarse model")


@dataclass(frozen=True)
class Keywords:
    """A group of options that a function of the library takes as keywords."""

    def given(self, **others: Any) -> dict[str, Any]:
        """Those that the user gave, with the command's ``others``."""
        return {name: value for name, value in asdict(self).items() if value is not None} | others


@dataclass(frozen=True)
class Solver(Keywords):
    tol: Annotated[
        float | None,
        _solving(
            help="The allowed numerical error, as a fraction of the peak stress or of the failure load. Default: "
            "0.001, or up to 0.01 if a nonlinear solve must settle; 0.01 for fem-3d."
        ),
    ] = None
    element: Annotated[str | None, _solving(help="The finite element: hp (the default), qm6 or tri6.")] = None
    textbook: Annotated[
        bool | None, _solving("--textbook", help="Classic theories use E in place of E/(1 - nu^2).")
    ] = None
    warping: Annotated[
        bool | None, _solving("--warping", help="Free the displacement across the joint's width.")
    ] = None
    max_unknowns: Annotated[
        int | None,
        _solving(help="Finite elements give up rather than solve a larger system. Default: 300000."),
    ] = None


@dataclass(frozen=True)
class Reading(Keywords):
    """How to read outside results."""

    columns: Annotated[Each, _reading(help="Names or numbers, as in x=1,shear=S12,peel=4.")] = None
    origin: Annotated[Each, _reading(help="Where x is 0: middle, left or right; or the x of the middle.")] = (
        None
    )
    sign: Annotated[Each, _reading(help="What to multiply by, as in shear=-1,peel=1,x=-1.")] = None
    units: Annotated[Each, _reading(help="Its units of length and stress, as in mm,MPa.")] = None
    decimal: Annotated[Each, _DECIMAL] = None
    sheet: Annotated[Each, _SHEET] = None
    run: Annotated[Each, _reading(help="Which of several runs or steps in it: a number, last or all.")] = None
    axes: Annotated[
        Each,
        _reading(help="fixed, or bond if they rotate with it. For a field, those along and up, as in xz."),
    ] = None
    array: Annotated[Each, _reading(help="The name of a field's stress tensor.")] = None
    across: Annotated[Each, _ACROSS] = None


@dataclass(frozen=True)
class CoarseMesh(Keywords):
    """How a global model spans the bond."""

    element_length: Annotated[
        str | None,
        _coarse(metavar="LENGTHS", help="Solve an even mesh for each, as in 5,2.5,1 or 0.1in,0.05in."),
    ] = None
    through: Annotated[
        int | None, _coarse(metavar="N", help="Elements through the adhesive. Default: 1.")
    ] = None
    through_adherends: Annotated[
        int | None,
        _coarse(
            metavar="N",
            help="Elements through each adherend, or each half of an inner one; at least one to a ply. Default: 2.",
        ),
    ] = None
    incompatible_modes: Annotated[
        bool | None,
        _coarse(
            "--incompatible-modes",
            help="Four-node elements that bend without locking, in place of plain ones.",
        ),
    ] = None
    springs: Annotated[
        bool | None,
        _coarse("--springs", help="Plates with a spring at each node, in place of solid elements."),
    ] = None


def without(*names: str) -> frozenset[str]:
    """In ``Annotated[Group, without(...)]``: the options of that group which mean nothing to a command."""
    return frozenset(names)


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """The ``command`` as Typer reads it: a parameter that is a dataclass becomes an option for each of its fields."""
    parameters = []
    groups: dict[str, tuple[Any, list[str]]] = {}
    for each in inspect.signature(command).parameters.values():
        group, left_out, *_ = get_args(each.annotation) or (each.annotation, ())
        if not is_dataclass(group):
            parameters.append(each)
            continue
        taken = [field for field in fields(group) if field.name not in left_out]
        parameters += [each.replace(name=f.name, default=f.default, annotation=f.type) for f in taken]
        groups[each.name] = group, [field.name for field in taken]

    @functools.wraps(command)
    def run(**values: Any) -> None:
        for name, (group, own) in groups.items():
            values[name] = group(**{key: values.pop(key) for key in own})
        command(**values)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run
