"""A failed row means the same in a sweep, a table, a sizing and the study's population."""

import json
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from dataclasses import replace

import pytest
from joints_for_tests import joint

from bondline import Allowables, ConvergenceError, InputError, Options, compare_cases, size, sweep
from bondline.comparisons import solve_cases
from bondline.comparisons.jobs.answers import StrengthQuestion, StressQuestion
from bondline.comparisons.sweeps import population_answers
from bondline.comparisons.sweeps.point import SweepJob
from bondline.comparisons.sweeps.runner import Runner
from bondline.comparisons.sweeps.store import Store

LAP = replace(joint(tension=100), allowables=Allowables(adhesive_shear=30))
OVERLAPS = [20, 30, 40]


def a_sweep(out, executor):
    vary = {"joint.overlap": OVERLAPS}
    return sweep(LAP, vary, out, models="volkersen", executor=executor, tol=0.05).failed


def a_table(out, executor):
    rows = [{"overlap": each} for each in OVERLAPS]
    return solve_cases(LAP, rows, "volkersen", out=out, executor=executor).failed


def a_sizing(out, executor):
    """Every overlap has the margin, so no other is tried."""
    return size(LAP, {"overlap": OVERLAPS}, 0, "volkersen", out=out, executor=executor).failed


def a_population(out, executor):
    with Runner(Store(out, "population"), 1, executor) as runner:
        found = population_answers.solved_population(runner, 1, "fem", Options(tol=0.05))
    return sum(isinstance(each, str) for each in found)


@pytest.fixture(params=[a_sweep, a_table, a_sizing, a_population])
def job(request, monkeypatch):
    """Each has three rows, and returns how many failed."""
    monkeypatch.setattr(
        population_answers, "KINDS", ("double lap or strap", "stiffened plate", "tension tee")
    )
    return request.param


class Workers(ThreadPoolExecutor):
    """It counts its tasks, and ends the last of three with an ``error``, as a worker's death or a lost cluster does."""

    def __init__(self, error=None):
        super().__init__(1)
        self.error = error
        self.tasks = 0

    def submit(self, task):
        self.tasks += 1
        future = Future()
        if self.error and self.tasks == 3:
            future.set_exception(self.error)
        else:
            future.set_result(task())
        return future


def stored_failures(out):
    records = [json.loads(path.read_text()) for path in out.rglob("*.json") if path.name != "sweep.json"]
    rows = [row for record in records for row in record.get("rows", [record])]
    return [row["reason"] for row in rows if row.get("status") == "failed"]


def assert_it_is_kept_and_retried_alone(job, out):
    assert stored_failures(out) == ["MemoryError: no room"]
    for tasks in (1, 0):
        workers = Workers()
        assert (job(out, workers), workers.tasks) == (0, tasks)
    assert stored_failures(out) == []


def test_a_row_whose_worker_dies_fails_alone(job, tmp_path):
    assert job(tmp_path, Workers(MemoryError("no room"))) == 1
    assert_it_is_kept_and_retried_alone(job, tmp_path)


def test_a_row_whose_solve_raises_fails_alone(job, tmp_path, monkeypatch):
    workers = Workers()
    with monkeypatch.context() as patch:
        for kind in (SweepJob, StressQuestion, StrengthQuestion, population_answers._Population):

            def answer(self, row, usual=kind.answer):
                if workers.tasks == 2:
                    raise MemoryError("no room")
                return usual(self, row)

            patch.setattr(kind, "answer", answer)
        assert job(tmp_path, workers) == 1
    assert_it_is_kept_and_retried_alone(job, tmp_path)


def test_a_lost_executor_stops_the_run_and_fails_no_row(job, tmp_path):
    with pytest.raises(ConvergenceError, match=r"executor was lost.*saved; run it again to resume"):
        job(tmp_path, Workers(BrokenExecutor()))
    assert stored_failures(tmp_path) == []
    assert job(tmp_path, Workers()) == 0


def test_a_folder_in_use_is_refused(job, tmp_path):
    with Store(tmp_path, "rows").locked(), pytest.raises(InputError, match="running in it"):
        job(tmp_path, Workers())


def test_a_misspelt_criterion_is_bad_input_and_fails_no_row():
    with pytest.raises(InputError, match="did you mean 'strain'"):
        compare_cases(LAP, [{"overlap": 20}], criterion="strian")
