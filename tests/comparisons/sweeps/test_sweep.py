import csv
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil
import pytest
from distributed import LocalCluster
from joints_for_tests import ROOT, joint

from bondline.comparisons import load_sweep, solve, standard_study, sweep
from bondline.comparisons.sweeps.cluster import dask_executor
from bondline.comparisons.sweeps.grid import case_at
from bondline.comparisons.sweeps.summary import where
from bondline.joints import ConvergenceError, InputError, Isotropic, Taper, example_case

PLATE = example_case("stiffened-tension")
TWELVE = [
    "sweep",
    "case.toml",
    "--vary",
    "overlap_ratio=2:200:12:log",
    "--tol",
    "0.01",
    "--jobs",
    "1",
    "--out",
]


def table(folder):
    with open(Path(folder, "results.csv"), newline="") as file:
        return list(csv.DictReader(file))


def in_thread(case, vary, folder, **options):
    with ThreadPoolExecutor(1) as executor:
        return sweep(case, vary, folder, executor=executor, **{"tol": 0.03} | options)


def test_a_grid_gives_the_fixed_columns_and_a_map_per_model(run, case_file):
    varied = ("--vary", "overlap_ratio=10,33.3333333333333", "--vary", "adhesive.thickness=2 mil:4 mil:2")
    result = run("sweep", case_file(), *varied, "--jobs", 2, "--out", "out")
    assert result.status == 0
    assert re.search(r"within 10%.*\n.*\ndelale +peak shear +[-+]\d", result.out)
    rows = table("out")
    assert list(rows[0])[:8] == [
        *("overlap_ratio", "adhesive.thickness", "model", "status"),
        *("peak_shear", "peak_peel", "peak_shear_error", "peak_peel_error"),
    ]
    models = ["fem", "delale", "volkersen", "sandwich", "tsai", "bigwood-crocombe"]
    assert [row["model"] for row in rows] == models * 4
    # The last point is the example itself, whose peaks by outside solvers are in stiffened-tension.expected.json.
    # Ours are solved to 1e-3 of the peak, and an error is a ratio of two such.
    assert float(rows[-6]["peak_shear"]) == pytest.approx(-2.17926, rel=1e-3)
    assert float(rows[-5]["peak_peel_error"]) == pytest.approx(1.63946 / 1.25141 - 1, abs=2e-3)
    assert {"map-delale.png", "map-volkersen.png", "report.html"} <= set(os.listdir("out"))
    manifest = json.loads(Path("out/sweep.json").read_text())
    assert (manifest["format"], manifest["versions"]["numpy"]) == (1, np.__version__)


def test_each_kind_of_key_changes_what_it_names():
    case = case_at(
        PLATE, {"overlap_ratio": 10, "upper.thickness": 0.09, "load.moment": 2, "adhesive.material.nu": 0.4}
    )
    assert (case.joint.overlap, case.load.applied) == (pytest.approx(0.6), {"tension": 1, "moment": 2})
    assert case.adhesive.material == Isotropic(E=4.45e5, nu=0.4)
    assert case_at(PLATE, {"adhesive.material.E": 4e5}).adhesive.material.G == pytest.approx(1.65e5)
    assert case_at(example_case("tapered-lap"), {"upper.taper.length": 3}).upper.taper == Taper(0.8, 3, 0.3)
    assert case_at(
        example_case("glass-angle-ply-lap"), {"lower.ply_thickness": 0.01}
    ).lower.thickness == pytest.approx(0.07)


def test_loads_follow_the_files_width(case_file, tmp_path):
    path = case_file("stiffened-tension", ("tension = 1.0", 'tension = "2 lb"\nwidth = 2'))
    assert in_thread(path, {"load.tension": "6 lb"}, tmp_path / "out").values == {"load.tension": (3,)}
    with pytest.raises(InputError, match="total or per width"):
        in_thread(path, {"load.tension": "6"}, tmp_path / "other")


def test_ply_angle_fills_theta(case_file, tmp_path):
    path = case_file("glass-angle-ply-lap", *[("[45/0/-45/0/-45/0/45]", "[theta/0\\]s")] * 2)
    rows = list(in_thread(path, {"ply_angle": [30]}, tmp_path / "out", models="delale").rows())
    glass = example_case("glass-angle-ply-lap")
    part = replace(glass.upper, layup=[30, 0, 30])
    assert rows[1]["peak_peel"] == solve(replace(glass, upper=part, lower=part), "delale").peak_peel


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["adhesive.thicknes=1,2"], "did you mean 'adhesive.thickness'"),
        (["joint.type=1,2"], "choose from"),
        (["overlap_ratio"], "KEY=V1"),
        (["overlap_ratio=1:2:many"], "LOW:HIGH:COUNT"),
        (["overlap_ratio=1:2:3:4"], "LOW:HIGH:COUNT"),
        (["overlap_ratio=1:1"], "two different ends"),
        (["overlap_ratio=0:2:3:log"], "same sign"),
        (["overlap_ratio=1,nan"], "number"),
        (["overlap_ratio=1,1"], "each once"),
        (["ply_angle=0,45"], "theta"),
        (["overlap_ratio=1,2", "joint.overlap=1,2"], "same thing"),
        (["overlap_ratio=1:2:99999999999999"], "100,000 points"),
        (["overlap_ratio=1:2:1000", "load.tension=1:2:1000"], "100,000 points"),
    ],
)
def test_a_bad_grid_is_refused_before_anything_is_written(run, case_file, vary, words):
    result = run("sweep", case_file(), *(f"--vary={each}" for each in vary), "--out", "out")
    assert result.status == 2
    assert words in result.err
    assert not os.path.exists("out")


def test_another_sweeps_folder_is_refused_untouched(tmp_path):
    vary = {"overlap_ratio": [5]}
    in_thread(PLATE, vary, tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    others = [
        (joint(), vary, {}),
        (PLATE, {"overlap_ratio": [6]}, {}),
        (PLATE, vary, {"tol": 0.01}),
        (PLATE, vary, {"models": "delale"}),
    ]
    for case, grid, options in others:
        with pytest.raises(InputError, match="another folder"):
            in_thread(case, grid, tmp_path, **options)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before
    (tmp_path / "sweep.json").unlink()
    with pytest.raises(InputError, match="holds results"):
        in_thread(PLATE, vary, tmp_path)


@pytest.mark.slow
def test_a_bad_point_and_a_dead_worker_give_rows_and_the_rest_go_on(run, case_file, tmp_path):
    (tmp_path / "fatal.py").write_text(
        "import os\ndef theory(case, x):\n"
        "    if case.adhesive.thickness == 0.003:\n        os._exit(1)\n    return -x, None"
    )
    arguments = (
        "--vary",
        "adhesive.thickness=0.002,-1,0.003,0.004",
        "--model",
        "fatal.py:theory",
        "--tol",
        0.03,
    )
    assert run("sweep", case_file(), *arguments, "--jobs", 2, "--out", "out").status == 1
    rows = [row for row in table("out") if row["model"] == "fem"]
    assert [row["status"] for row in rows] == ["ok", "failed", "failed", "ok"]
    assert "positive" in rows[1]["reason"]
    assert "worker died" in rows[2]["reason"]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    in_thread(PLATE, {"overlap_ratio": "2:200:12:log"}, folder, tol=0.01)
    return (folder / "results.csv").read_bytes()


def resume_and_compare(run, undisturbed):
    saved = {path: path.stat().st_mtime_ns for path in Path("out/points").glob("*.json")}
    assert len(saved) < 12
    assert run(*TWELVE, "out").status == 0
    assert Path("out/results.csv").read_bytes() == undisturbed
    assert {path: path.stat().st_mtime_ns for path in saved} == saved


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.slow
def test_an_interrupted_sweep_resumes_to_the_same_table(how, run, case_file, undisturbed):
    case_file()
    process = subprocess.Popen(
        [sys.executable, "-m", "bondline.cli", *TWELVE, "out"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not os.path.exists("out/points/000001.json"):
        assert process.poll() is None
        time.sleep(0.005)
    children = psutil.Process(process.pid).children()
    # A terminal sends Ctrl-C to the whole group; kill -9 takes the leader alone.
    (os.killpg if how == signal.SIGINT else os.kill)(process.pid, how)
    # The pipe closes only when the last worker has gone.
    errors = process.communicate(timeout=60)[1]
    assert children
    assert "Traceback" not in errors
    assert how == signal.SIGKILL or (process.returncode == 130 and "resume" in errors)
    resume_and_compare(run, undisturbed)


@pytest.mark.slow
def test_a_full_disk_stops_cleanly_and_the_sweep_resumes(run, case_file, undisturbed):
    """A cap on file size makes the kernel refuse a write part-way, as a full disk does."""
    case_file()
    process = subprocess.Popen(
        [sys.executable, "-B", "-m", "bondline.cli", *TWELVE, "out"], stderr=subprocess.PIPE, text=True
    )
    while not os.path.exists("out/points/000001.json"):
        assert process.poll() is None
        time.sleep(0.005)
    resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (500, 500))
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 1
    assert "resume" in errors
    assert "Traceback" not in errors
    assert all(
        path.suffix == ".json" and json.loads(path.read_text()) for path in Path("out/points").iterdir()
    )
    resume_and_compare(run, undisturbed)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same_table(run, case_file, undisturbed):
    case_file()
    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        assert run(*TWELVE, "out", "--scheduler", cluster.scheduler_address).status == 0
    assert Path("out/results.csv").read_bytes() == undisturbed


def test_a_stored_sweep_of_format_1_opens_and_resumes(tmp_path):
    folder = shutil.copytree(ROOT / "tests/data/format-1/sweep", tmp_path / "sweep")
    stored = list(load_sweep(folder).rows())
    assert [(row["overlap_ratio"], row["model"]) for row in stored[:2]] == [(5, "fem"), (5, "delale")]
    resumed = list(in_thread(PLATE, {"overlap_ratio": [5, 10, 20]}, folder).rows())
    assert resumed[:6] == stored
    assert len(resumed) == 9


def test_ranges_in_words():
    holds, known = np.array([True, True, False, True]), np.ones(4, dtype=bool)
    assert where({"a": [1, 2, 3, 4]}, holds, known) == "for a from 1 to 2 and at 4"
    grid = {"a": [1, 2], "b": [3, 4]}
    assert (
        where(grid, holds.reshape(2, 2), known.reshape(2, 2))
        == "at 3 of 4 points (always for a at 1, and for b at 4)"
    )
    assert where(grid, ~known.reshape(2, 2), known.reshape(2, 2)) == "nowhere"


def test_the_summary_says_where_a_model_is_unconservative(tmp_path):
    result = in_thread(joint(), {"overlap_ratio": [8, 20]}, tmp_path, models="volkersen", within=0.05)
    assert result.summary()[0].startswith(
        "volkersen, peak shear: within 5% nowhere; unconservative at every point"
    )
    assert "<table>" in result._repr_html_()


@pytest.mark.slow
def test_the_standard_study_covers_three_parameters_on_two_joints(tmp_path, monkeypatch):
    monkeypatch.setattr("bondline.comparisons.Report.save", lambda report, folder: [])
    monkeypatch.setattr(
        "bondline.comparisons.sweeps.standard_study.sweep", lambda *given, **_: in_thread(*given)
    )
    assert standard_study(tmp_path, points=3).passed
    assert load_sweep(tmp_path / "lap-overlap").values == {"overlap_ratio": (2, 20, 200)}
    assert load_sweep(tmp_path / "lap-adhesive").values["adhesive.thickness"][::2] == (0.016, 0.8)
    assert load_sweep(tmp_path / "plate-ply-angle").values == {"ply_angle": (0, 45, 90)}
    assert len(list(tmp_path.glob("*/sweep.json"))) == 9
    assert "delamination" in load_sweep(tmp_path / "lap-delamination").errors["delale"]


def test_a_rotating_sweep_of_the_first_release_opens_whole_and_is_solved_again(tmp_path):
    folder = Path(shutil.copytree(ROOT / "tests/data" / "format-1" / "rotating-sweep", tmp_path / "s"))
    old = load_sweep(folder)
    old_rows = list(old.rows())
    assert [row["model"] for row in old_rows] == ["fem", "delale"] * 2
    assert "2 points were solved by an earlier release" in old.warnings[0]

    case = example_case("pinned-coupon")
    new = in_thread(case, {"load.tension": [40, 80]}, folder, models="delale")
    assert new.warnings == [new.warnings[0]]
    assert "solved again" in new.warnings[0]
    assert list(new.rows())[2]["peak_shear"] == pytest.approx(solve(case, tol=0.03).peak_shear)
    assert list(load_sweep(folder / "previous-1").rows()) == old_rows
    assert in_thread(case, {"load.tension": [40, 80]}, folder, models="delale").warnings == []


def test_a_folder_in_use_refuses_a_second_sweep(tmp_path):
    refusals = []

    def meanwhile(done, total):
        with pytest.raises(InputError, match="another sweep is running") as refusal:
            in_thread(PLATE, {"overlap_ratio": [5]}, tmp_path)
        refusals.append(refusal)

    in_thread(PLATE, {"overlap_ratio": [5]}, tmp_path, progress=meanwhile)
    assert len(refusals) == 2


def test_a_summary_with_failed_points_says_that_it_is_not_whole(tmp_path):
    lines = in_thread(PLATE, {"adhesive.thickness": [0.004, -1]}, tmp_path).summary()
    assert lines
    assert all("1 of 2 points failed" in line for line in lines)


def test_a_killed_writers_scratch_goes_on_resuming_and_a_users_file_stays(tmp_path):
    in_thread(PLATE, {"overlap_ratio": [5]}, tmp_path)
    for name in (f"points/.{'a' * 32}.partial", ".mine.partial"):
        (tmp_path / name).touch()
    in_thread(PLATE, {"overlap_ratio": [5]}, tmp_path)
    assert [path.name for path in tmp_path.rglob("*.partial")] == [".mine.partial"]


def test_a_lost_cluster_is_named_and_fails_no_point(tmp_path):
    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:

        def lose_it(done, total):
            if done == 1:
                cluster.close()

        with dask_executor(cluster.scheduler_address) as executor:  # noqa: SIM117
            with pytest.raises(ConvergenceError, match="cluster or executor was lost"):
                sweep(PLATE, {"overlap_ratio": "2:200:60"}, tmp_path, executor=executor, progress=lose_it)
    assert load_sweep(tmp_path).failed == 0


@pytest.mark.slow
@pytest.mark.parametrize("delay", [0, 0.1, 0.3, 0.6])
def test_ctrl_c_while_the_workers_start_gives_no_traceback(delay, case_file, tmp_path):
    case_file()
    process = subprocess.Popen(
        [sys.executable, "-m", "bondline.cli", *TWELVE, "out"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not (tmp_path / "out/sweep.json").exists():
        assert process.poll() is None
        time.sleep(0.002)
    time.sleep(delay)
    os.killpg(process.pid, signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert not list(tmp_path.rglob("*.partial"))
