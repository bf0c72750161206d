"""Several theories against the continuum, on one case."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, Unpack, cast

from ...analytic.theories.hart_smith.eccentric import taper_ratio
from ...fem import SolidSolution, fem, fem_3d
from ...joints import (
    BondlineError,
    Case,
    ConvergenceError,
    InputError,
    Model,
    NotCoveredError,
    Options,
    Solution,
)
from ...joints.inputs.case_files.finding import CaseLike, as_case
from ...joints.results.model import unread_by
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.results.utilisation import with_overloads
from ...joints.support.data_frames import data_frame
from ...reports.report import Reportable
from ..failure.criteria import criterion_named
from ..failure.joint_strength import Strength
from ..failure.lowest_load import strength_by
from ..outside.loading import Outside, all_results
from ..outside.results import Results
from ..registry import FINITE_ELEMENTS, ModelLike, chosen_models, reference_for
from .delamination_loads import Judged, delamination_rows, is_checked_for_delamination, judged_by
from .failure_loads import failure_load_rows
from .finite_width import FiniteWidth
from .flattening import Series, flattening, rising_load
from .notices import Notice, notices_of
from .scores import PEAK_KEYS, Score, has_opposite_sign, score
from .second_opinion import SecondOpinion, second_opinion
from .unscored import NoReferenceError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_MOST_DRAWN = 4
_Answer = TypeVar("_Answer")


@dataclass(frozen=True, eq=False)
class Comparison(Reportable, Mapping[str, Score]):
    """``scores`` run from best to worst; ``skipped`` says why each other model was left out.

    It maps each model's name to its ``Score``; the reference comes first, scored against itself. The second opinion is
    not among them, but can be looked up as "layerwise".
    """

    case: Case
    reference: Solution
    scores: Sequence[Score]
    skipped: Mapping[str, str] = field(default_factory=dict)
    #: For a tapered joint, its peak tensile peel over the untapered one's: by "fem" and by "equation_5".
    taper_ratio: Mapping[str, float] | None = None
    #: For a nonlinear adhesive, each model that follows its law, solved at rising fractions of the load.
    under_rising_load: Mapping[str, Series] = field(default_factory=dict)
    #: ``layerwise`` on the same case, if the reference is by finite elements and it is not in ``skipped``.
    second_opinion: SecondOpinion | None = None
    _unread: tuple[str, ...] = ()
    #: The models that were asked for by name, and tables from elsewhere.
    _named: tuple[str, ...] = ()
    #: ``fem-3d`` on the same case, if that has a width.
    finite_width: FiniteWidth | None = None
    #: If a criterion was given, each model's failure load, with the reference's first.
    strengths: Sequence[Strength] = field(default=(), kw_only=True)
    #: If the plies have their interlaminar strengths: by model, with the reference first.
    _delamination: Mapping[str, Judged] = field(default_factory=dict, kw_only=True)

    def __getitem__(self, model: str) -> Score:
        if model == self.reference.model:
            return score(self.reference, self.reference)
        if self.second_opinion and model == "layerwise" and model not in list(self):
            return score(self.second_opinion.solution, self.reference)
        if model in self.skipped:
            raise KeyError(f"{model} was not run: {self.skipped[model]}")
        return {each.model: each for each in self.scores}[model]

    def __iter__(self) -> Iterator[str]:
        return (each.model for each in self.solutions)

    def __contains__(self, model: object) -> bool:
        return model in list(self)

    def __len__(self) -> int:
        return len(self.solutions)

    # A mapping would compare its values, and could not be hashed.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __repr__(self) -> str:
        lines = [
            f"  {each.model}: "
            + ", ".join(f"{name} {error:+.1%}" for name, error in each._ranked_errors.items())
            for each in self.scores
        ]
        return "\n".join([f"<Comparison against {self.reference!r}", *lines]) + ">"

    @property
    def delamination_loads(self) -> dict[str, dict[str, Any]]:
        """By model, with the reference first: its ``delamination_load``, that load's error and its place.

        It is empty unless the plies have their interlaminar strengths.
        """
        return delamination_rows(self._delamination)

    @property
    def _rows(self) -> list[dict[str, Any]]:
        """Beside a table, every model has its columns too."""
        has_table = any(each._of_a_table for each in self.scores)
        of_plies = self.delamination_loads
        return [
            each.to_dict() | (each._true_peak_columns if has_table else {}) | of_plies.get(each.model, {})
            for each in self.scores
        ]

    def to_pandas(self) -> DataFrame:
        """A row for each model, best first, with the columns of ``scores.csv``."""
        return data_frame(self._rows)

    @property
    def solutions(self) -> list[Solution]:
        """The reference's first, then each model's from best to worst."""
        return [self.reference, *(each.solution for each in self.scores)]

    @property
    def drawn(self) -> list[Solution]:
        """The reference and whatever was named; with the best few theories, if none was."""
        best = [each.model for each in self.scores if each.model not in self._named][:_MOST_DRAWN]
        drawn = [
            self.reference,
            *(each.solution for each in self.scores if each.model in (*best, *self._named)),
        ]
        if self.finite_width and "fem-3d" not in self:
            drawn.append(self.finite_width.solution)
        return drawn

    @property
    def _notices(self) -> list[Notice]:
        of_models = notices_of(self.case, ((each.model, each.warnings) for each in self.solutions))
        opposite = "its shear has the opposite sign to the reference's; it is negative in a lap under tension"
        opposed = [
            Notice(opposite, each.model)
            for each in self.scores
            if each.shear and has_opposite_sign(each.solution.shear, self.reference.shear)
        ]
        of_strengths = notices_of(None, ((each.model, each.warnings) for each in self.strengths))
        said = {each.text for each in of_models}
        of_models += [each for each in of_strengths if each.text not in said]
        second = self.second_opinion
        loud = [Notice(str(second))] if second and not second.agrees else []
        return [*loud, *of_models, *opposed, *map(Notice, self._unread)]

    @property
    def warnings(self) -> list[str]:
        """The case's own, and each model's after its name."""
        return list(map(str, self._notices))

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers in the case's units, as ``bondline compare --json`` prints them."""
        reference = self.reference.to_dict([])
        keys = [*PEAK_KEYS, "not_in_estimate", "left_out_of_peaks", *self.reference.measures.to_dict()]
        keys += [key for key in ("steps", "zones", "ratio_to_uniform", "uniform_bond") if key in reference]
        return {
            "title": self.case.title,
            "units": self.case.units,
            "reference": {key: reference[key] for key in keys}
            | self.delamination_loads.get(self.reference.model, {}),
            "models": [
                row
                | {
                    "peak_tensile_peel": each.solution.peak_tensile_peel,
                    "details": dict(each.solution.details),
                }
                | ({"ratio_to_uniform": ratios} if (ratios := each.solution.ratio_to_uniform) else {})
                for each, row in zip(self.scores, self._rows, strict=True)
            ],
            "second_opinion": self.second_opinion and self.second_opinion.to_dict(),
            "finite_width": self.finite_width and self.finite_width.to_dict(),
            **({"failure_loads": failure_load_rows(self.strengths)} if self.strengths else {}),
            "taper_ratio": self.taper_ratio,
            "peak_over_linear": {name: flattening(each) for name, each in self.under_rising_load.items()},
            "skipped": dict(self.skipped),
            "assumed": list(self.case.assumed),
            **self.case.loading.residual_to_dict(),
            "warnings": self.warnings,
        }

    def plot(self, axes: Sequence[Axes] | None = None) -> Sequence[Axes]:
        """Shear and peel along the overlap, on one axes each; a new pyplot figure if none are given."""
        from ...reports.plots.curves import plot_stress

        stresses = list(self.reference.stresses)
        if axes is None:
            from matplotlib import pyplot

            axes = list(pyplot.subplots(len(stresses), squeeze=False, layout="constrained")[1][:, 0])
        for stress, each in zip(stresses, axes, strict=False):
            plot_stress(self.drawn, stress, each)
        axes[0].legend()
        return axes


def _taper_ratios(reference: Solution, options: Options) -> dict[str, float] | None:
    case = reference.case
    if case.adhesive.fillet or not case.is_tapered or not reference.peak_tensile_peel:
        return None
    try:
        uniform = fem(
            replace(case, upper=replace(case.upper, taper=None), lower=replace(case.lower, taper=None)),
            options,
        )
    except ConvergenceError:  # without its taper the joint may not carry the load
        return None
    if not uniform.peak_tensile_peel:
        return None
    tips = [case.adherends[name] for name in case.joint.tips]
    return {
        "fem": reference.peak_tensile_peel / uniform.peak_tensile_peel,
        "equation_5": max(taper_ratio(part.thickness, part.tip(case.adhesive)[0].thickness) for part in tips),
    }


def _answers(
    models: Sequence[Model], case: Case, answer: Callable[[Model], _Answer], must_cover: bool
) -> tuple[dict[Model, _Answer], dict[str, str]]:
    """Each model's answer, and why each other model has none."""
    answers = {}
    skipped = {}
    for model in models:
        try:
            answers[model] = answer(model)
        except BondlineError as error:
            if must_cover:
                raise
            objection = model.declines(case) if isinstance(error, NotCoveredError) else None
            skipped[model.name] = objection or str(error)
    return answers, skipped


def _rank(scored: Score, reference: Solution) -> tuple[int, float, float]:
    """Least for the best. Theories that lack a stress tie, and are then ranked by those that they have."""
    lacking = reference.with_peaks.keys() - scored.solution.stresses.keys()
    return len(lacking), scored.headline, max(map(abs, scored._ranked_errors.values()), default=1.0)


def _strengths(
    judge: Model, models: Sequence[Model], case: Case, options: Options, criterion: str
) -> tuple[list[Strength], dict[str, str]]:
    """The ``judge`` comes first, and must have a failure load. Also why each other model has none."""
    strength = partial(strength_by, case=case, has_load=True, options=options, criterion=criterion)
    truth = strength(judge)
    found, reasons = _answers(models, case, strength, False)
    return [truth, *found.values()], {f"{name}, failure load": reason for name, reason in reasons.items()}


def _delamination_loads(
    solutions: Mapping[Model, Solution], scores: Sequence[Score], options: Options
) -> dict[str, Judged]:
    """The reference's is the first of the ``solutions``. The rest are listed in the order of their ``scores``."""
    reference = next(iter(solutions.values()))
    if not is_checked_for_delamination(reference.case):
        return {}
    judged = {each.model: judged_by(model, each, options) for model, each in solutions.items()}
    names = [reference.model, *(each.model for each in scores)]
    return {name: judged.get(name, "a table of results has no stresses along the plies") for name in names}


def _table_score(table: Results, reference: Solution, wide: FiniteWidth | None) -> Score:
    """A solid model is scored against fem-3d on its own line; and any other table against plane strain."""
    if table._across is not None and wide:
        truth = wide.solution._line_alone(table._across)
        note = f"it is scored against fem-3d, on the line at w = {table._across:z.4g} {truth.case.unit_system.length}"
        table = replace(table, notes=(*table.notes, note))
    else:
        truth = reference._in_the_plane
        if table._across is not None:
            table = replace(
                table, warnings=(*table.warnings, "it is a solid, yet is scored against plane strain")
            )
        elif truth is not reference:
            note = "it is scored against plane strain; if it is from a solid model, say where with --across"
            table = replace(table, notes=(*table.notes, note))
    return score(table.checked_against(truth), truth)


@lists_options
def compare(
    case: CaseLike,
    models: ModelLike | Sequence[ModelLike] | None = None,
    *,
    against: Outside | None = None,
    reference: ModelLike = "fem",
    finite_width: bool = True,
    criterion: str | None = None,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Comparison:
    """Score ``models``, or every one that applies, against the ``reference``.

    ``case`` is a ``Case``, a file or an example's name. ``reference`` is "fem", the faster "layerwise" or "fem-3d"; or
    any other model, which is then taken to be right. ``against`` adds a table of results from elsewhere: a file,
    arrays, a data frame, or what ``load_results`` made of one; or a list of them. A case with a width is also solved at
    that width, unless ``finite_width`` is false. With a ``criterion``, as for ``strength`` or "lowest", the failure
    loads are scored too. So are the delamination loads, whenever the plies have the strengths. ``options``, or its
    fields as keywords, say how to solve. Every error in the result is a fraction of the reference.
    """
    case = as_case(case)
    options = merged(options, keywords)
    judge = reference_for(reference, case)
    criterion_named(criterion)
    if criterion and not case.load.applied:
        raise InputError("load", None, "there is no force to raise to failure; give one")
    if case.crack and against is not None and not (isinstance(against, list | tuple) and not against):
        raise NotCoveredError(
            "a cracked joint is scored by its energy release rate, which no table of stresses has"
        )
    tables = [] if against is None else all_results(against, case)
    return compare_against(judge, case, models, tables, finite_width, options, criterion)


def compare_against(
    judge: Model,
    case: Case,
    models: ModelLike | Sequence[ModelLike] | None,
    tables: Sequence[Results],
    finite_width: bool,
    options: Options,
    criterion: str | None = None,
) -> Comparison:
    judge.require_covered(case)
    chosen = chosen_models(models, judge.name, case)
    solutions, skipped = _answers(chosen, case, lambda model: model(case, options), bool(models))
    # The search for its delamination load may then reuse this solve.
    remembering = judge._for_one_search() if is_checked_for_delamination(case) else judge
    try:
        truth = remembering(case, options)
    except ConvergenceError as error:
        raise NoReferenceError(
            str(error), error.best, case, list(map(with_overloads, solutions.values())), skipped
        ) from None

    solids = [each for each in (truth, *solutions.values()) if isinstance(each, SolidSolution)]
    if case.width and finite_width and not solids:
        # A tol was meant for plane strain, so fem-3d keeps its own.
        own = Options(max_unknowns=options.max_unknowns)
        found, why_not = _answers([fem_3d], case, lambda model: model(case, own), False)
        solids = cast(list[SolidSolution], list(found.values()))
        skipped |= why_not
    wide = FiniteWidth(solids[0]) if solids else None
    plane = truth._in_the_plane
    is_by_fem = judge.name in FINITE_ELEMENTS
    second = second_opinion(plane, options) if is_by_fem else None
    if isinstance(second, str) and not models:
        skipped["layerwise"] = second

    of_models = [score(solution, truth) for solution in solutions.values()]
    of_tables = [_table_score(table, truth, wide) for table in tables]
    series = {
        model.name: rising_load(model, full, options)
        for model, full in {judge: truth, **solutions}.items()
        if model.follows_law(case) and case.load.applied and truth.with_peaks
    }
    strengths: list[Strength] = []
    if criterion is not None:
        strengths, why_not = _strengths(judge, list(solutions), case, options, criterion)
        skipped |= why_not
    scores = sorted(of_models + of_tables, key=partial(_rank, reference=truth))
    return Comparison(
        case,
        truth,
        scores,
        skipped,
        _taper_ratios(plane, options) if is_by_fem else None,
        series,
        second if isinstance(second, SecondOpinion) else None,
        unread_by([judge, *solutions], options),
        tuple(each.model for each in (of_models if models else []) + of_tables),
        wide,
        strengths=strengths,
        _delamination=_delamination_loads({remembering: truth, **solutions}, scores, options),
    )
