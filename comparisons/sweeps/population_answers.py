"""Each seeded joint with the built-in models' peaks on it. They are kept in a folder, for a new theory to join."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

from ...joints import BondlineError, Case, Options, Solution, case_from_dict, case_to_dict
from ...joints.results.measures import Measure, is_resolved, size_error
from ..registry import built_in_model, chosen_models, find_model
from .populations import COUPON_WIDTH, KINDS, joint_of
from .runner import Job, Runner, has_failed
from .store import Record, changes_since, digest

#: A joint's kind and its seed.
Seeded = tuple[str, int]


@dataclass(frozen=True)
class Trial:
    """One theory on one joint: the errors of its peak shear and peak tensile peel, where it has them."""

    kind: str
    seed: int
    model: str
    shear: float | None
    peel: float | None
    is_whole: bool
    resolution: float

    @property
    def errors(self) -> list[float]:
        return [each for each in (self.shear, self.peel) if each is not None]


@dataclass(frozen=True)
class SolvedJoint:
    """``shear`` and ``tensile_peel`` are the reference's peaks. ``trials`` are those of the built-in theories."""

    kind: str
    seed: int
    case: Case
    shear: Measure
    tensile_peel: Measure
    trials: Sequence[Trial] = ()

    def trial_of(self, solution: Solution) -> Trial:
        shear, peel = (
            size_error(solution.measures[truth.name].value, truth.value)
            if truth.name in solution.measures and is_resolved(truth)
            else None
            for truth in (self.shear, self.tensile_peel)
        )
        is_whole = {"shear", "peel"} <= solution.stresses.keys()
        resolution = (self.shear.error or 0.0) / abs(self.shear.value)
        return Trial(self.kind, self.seed, solution.model, shear, peel, is_whole, resolution)


def _built_in_theories(reference: str) -> list[str]:
    return [model.name for model in chosen_models(None, reference) if built_in_model(model.name)]


def _with_trials(joint: SolvedJoint, names: Sequence[str], options: Options | None) -> SolvedJoint:
    """A theory that has no answer there gets no trial."""
    trials = list(joint.trials)
    for model in map(find_model, names):
        with contextlib.suppress(BondlineError):
            trials.append(joint.trial_of(model(joint.case, options)))
    return replace(joint, trials=[each for each in trials if each.errors])


def solved_joint(kind: str, seed: int, reference: str, options: Options | None = None) -> SolvedJoint:
    case = replace(joint_of(kind, seed), width=COUPON_WIDTH)
    truth = find_model(reference)(case, options).measures
    joint = SolvedJoint(kind, seed, case, truth["peak shear"], truth["peak tensile peel"])
    return _with_trials(joint, _built_in_theories(reference), options)


def _joint_in(record: Record, kind: str, seed: int) -> SolvedJoint:
    case = replace(case_from_dict(record["case"]), width=COUPON_WIDTH)
    shear, peel = (Measure(**each) for each in record["peaks"])
    return SolvedJoint(kind, seed, case, shear, peel, [Trial(**each) for each in record["trials"]])


class _Population(Job[Seeded]):
    noun = "joints"

    def answer(self, row: Seeded) -> Record:
        joint = solved_joint(*row, self.models[0].name, self.options)
        return {
            "case": case_to_dict(joint.case),
            "peaks": [asdict(joint.shear), asdict(joint.tensile_peel)],
            "trials": list(map(asdict, joint.trials)),
        }

    def name_of(self, row: Seeded) -> str:
        kind, seed = row
        name = f"{kind.replace(',', '').replace(' ', '-')}-{seed}"
        is_default = self.options == Options() and self.options.may_settle
        return name if is_default else f"{name}-{digest([asdict(self.options), self.options.may_settle])}"

    def why_outdated(self, row: Seeded, stored: Record) -> list[str]:
        revisions = stored.get("revisions", {})
        reasons = [] if revisions else ["their models' revisions are not known"]
        for name, revision in revisions.items():
            reasons += changes_since(revision, name, partial(joint_of, *row), of_strength=False)
        return reasons

    def is_finished(self, stored: Record) -> bool:
        try:
            return bool(_joint_in(stored, "", 0))
        except (ValueError, KeyError, TypeError):  # it failed, or was damaged
            return False


def solved_population(
    runner: Runner, joints: int, reference: str, options: Options
) -> list[SolvedJoint | str]:
    """So many ``joints`` of each kind, or for one that failed a sentence that says why."""
    rows = [(kind, seed) for kind in KINDS for seed in range(joints)]
    theories = _built_in_theories(reference)
    job = _Population(reference, options, others=theories)
    records = dict(runner.run(job, len(rows), rows.__getitem__))

    def with_every_theory(record: Record, row: Seeded) -> SolvedJoint:
        """One that is newer than the record is scored against its stored peaks."""
        newer = [name for name in theories if name not in record["revisions"]]
        return _with_trials(_joint_in(record, *row), newer, options)

    return [
        f"Joint {seed} of '{kind}' failed: {records[i]['reason']}"
        if has_failed(records[i])
        else with_every_theory(records[i], (kind, seed))
        for i, (kind, seed) in enumerate(rows)
    ]
