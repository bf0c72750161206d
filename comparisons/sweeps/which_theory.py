"""Which theory to use for which kind of joint, from their errors over a population of each."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...joints import BondlineError, Model, Options
from ...joints.support.threads import one_thread
from ...reports.blocks import Block, Cell, Check, Heading, Table, Text, percent
from ..outside.user_models import TheoryError
from ..registry import built_in_model, chosen_models
from .population_answers import SolvedJoint, Trial
from .populations import KINDS, POPULATION
from .results import FAILURES_SHOWN


@dataclass(frozen=True)
class TheoryErrors:
    """One theory over all the joints of one kind. A joint's error is that of its worse peak."""

    trials: Sequence[Trial]

    @property
    def sizes(self) -> list[float]:
        return [max(map(abs, each.errors)) for each in self.trials]

    @property
    def rank(self) -> tuple[bool, float]:
        return not self.trials[0].is_whole, float(np.median(self.sizes))

    @property
    def name(self) -> str:
        first = self.trials[0]
        stress = "peel" if first.shear is None else "shear"
        return first.model if first.is_whole else f"{first.model} ({stress} only)"

    @property
    def cells(self) -> list[Cell]:
        is_low = [min(each.errors) < -each.resolution for each in self.trials]
        return [self.name, percent(self.rank[1]), percent(max(self.sizes)), f"{np.mean(is_low):.0%}"]


def _ranked(trials: Sequence[Trial]) -> list[TheoryErrors]:
    """Only theories that answered on every joint are ranked."""
    count = len({each.seed for each in trials})
    models = dict.fromkeys(each.model for each in trials)
    records = [TheoryErrors([each for each in trials if each.model == model]) for model in models]
    return sorted((each for each in records if len(each.trials) == count), key=lambda each: each.rank)


def _trials_of(
    model: Model, joints: Sequence[SolvedJoint], options: Options | None, declined: dict[str, str]
) -> Iterator[Trial]:
    """``declined`` is told why it has no answer for some joint of a kind. A fault in a user's code is raised."""
    for joint in joints:
        try:
            trial = joint.trial_of(model(joint.case, options))
        except TheoryError as error:
            raise TheoryError(f"on joint {joint.seed} of '{joint.kind}': {error}") from None
        except BondlineError as error:
            declined.setdefault(joint.kind, str(error))
        else:
            yield from [trial] if trial.errors else []


def _standing(
    model: Model,
    trials: Sequence[Trial],
    ranked: Mapping[str, list[TheoryErrors]],
    declined: Mapping[str, str],
) -> list[Block]:
    """Where one theory ranks on each kind of joint."""
    rows: list[list[Cell]] = []
    places = []
    notes: list[Block] = []
    for kind, records in ranked.items():
        names = [each.trials[0].model for each in records]
        own = TheoryErrors([each for each in trials if (each.kind, each.model) == (kind, model.name)])
        if model.name in names:
            places.append(names.index(model.name) + 1)
            rank = f"{places[-1]} of {len(names)}"
        else:
            rank = f"covers only {len(own.trials)}" if own.trials else "not covered"
            notes.append(Text(f"{kind}: {declined.get(kind, 'it has no peak to score')}", "aside"))
        rival = next((each for each in records if each.trials[0].model != model.name), None)
        best = f"{rival.name}, {rival.cells[1]}" if rival else None
        rows.append([kind, rank, *(own.cells[1:] if own.trials else [None] * 3), best])
    verdict = f"{model.name} covers every joint of no kind, so it has no rank."
    if places:
        verdict = (
            f"{model.name} is ranked on {len(places)} of the {len(ranked)} kinds of joint. It is first on "
            f"{places.count(1)} of them, and its median rank is {np.median(places):g}."
        )
    columns = [
        "kind of joint",
        "rank",
        "median\nerror",
        "worst\nerror",
        "uncon-\nservative",
        "best of the others",
    ]
    return [
        Text(verdict, "verdict"),
        Table(columns, rows, f"Where {model.name} ranks", is_headline=True),
        *notes,
    ]


def which_theory(
    population: Sequence[SolvedJoint | str],
    reference: str,
    named: Sequence[Model],
    options: Options | None = None,
) -> list[Block]:
    """The built-in theories, those of installed packages, and the ``named`` ones, whose ranks are spelled out."""
    solved = [joint for joint in population if isinstance(joint, SolvedJoint)]
    failed = [why for why in population if isinstance(why, str)]
    joints = len(population) // len(KINDS)
    trials = [trial for joint in solved for trial in joint.trials]
    stored = {trial.model for trial in trials}
    installed = [model for model in chosen_models(None, reference) if not built_in_model(model.name)]
    declined: dict[str, dict[str, str]] = {}
    with one_thread():
        for name, model in {model.name: model for model in (*installed, *named)}.items():
            declined[name] = {}
            trials += [] if name in stored else _trials_of(model, solved, options, declined[name])
    ranked = {kind: _ranked([each for each in trials if each.kind == kind]) for kind in KINDS}
    columns = ["kind of joint", "theory", "median error", "worst error", "unconservative"]
    # Against fem-3d, fem is scored too; but it is no hand method.
    by_hand = {kind: [each for each in records if each.name != "fem"] for kind, records in ranked.items()}
    best = [[kind, *records[0].cells] for kind, records in by_hand.items() if records]
    every = [[kind, *each.cells] for kind, records in ranked.items() for each in records]
    return [
        *(block for model in named for block in _standing(model, trials, ranked, declined[model.name])),
        Heading("Which theory to use"),
        Table(
            columns,
            best,
            f"The least median error, over {joints} joints of each kind",
            "which-theory",
            is_headline=not named,
        ),
        Text(
            "A joint's error is the larger of those of its peak shear and its peak tensile peel. It counts as "
            f"unconservative if either is low. {POPULATION}",
            "note",
        ),
        Table(columns, every, name="every-theory"),
        Table(
            ["kind of joint", "seed", "theory", "peak_shear_error", "peak_tensile_peel_error"],
            [[each.kind, each.seed, each.model, each.shear, each.peel] for each in trials],
            name="every-joint",
            units="errors are fractions",
        ),
        *(Text(why, "warning") for why in failed[:FAILURES_SHOWN]),
        Check(f"The reference solved every one of these joints ({len(failed)} failed).", not failed),
    ]
