"""An option is declared once, and means the same in every command that takes it."""

import contextlib
import os
import shutil
from collections import defaultdict
from concurrent.futures import Executor, Future
from pathlib import Path

import pytest
import typer

import bondline
from bondline.cli.app import app
from bondline.comparisons.failure.criteria import CRITERIA, LOWEST
from bondline.comparisons.registry import REFERENCES
from bondline.comparisons.sweeps.vary import DEFAULT_COUNT

COMMANDS = typer.main.get_command(app).commands
OPTIONS = {
    name: {each.opts[0]: each for each in command.params if each.opts[0].startswith("--")}
    for name, command in COMMANDS.items()
}
ROOT = Path(__file__).parents[2]


def documented():
    """The matrix in the manual, as command -> option -> cell."""
    text = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    table = text[text.index("| Command | `--json`") :].partition("\n\n")[0]
    heading, _, *rows = ([cell.strip(" `") for cell in line.split("|")[1:-1]] for line in table.splitlines())
    return {row[0]: dict(zip(heading[1:], row[1:], strict=True)) for row in rows}


def test_the_manuals_matrix_is_the_programs():
    matrix = documented()
    assert matrix.keys() == COMMANDS.keys()
    assert len(COMMANDS) == 17
    for name, cells in matrix.items():
        assert {option for option, cell in cells.items() if cell} == cells.keys() & OPTIONS[name].keys(), name
        if cells["--model"]:
            assert OPTIONS[name]["--model"].multiple == (cells["--model"] == "several"), name
        if cells["--out"] not in ("", "none"):
            assert f"{cells['--out']}/" in COMMANDS[name].help


def test_each_option_has_one_declaration_and_one_help_text():
    declarations = defaultdict(set)
    texts = defaultdict(set)
    for name, options in OPTIONS.items():
        annotations = COMMANDS[name].callback.__wrapped__.__annotations__
        for flag, option in options.items():
            declarations[flag].add(id(annotations[option.name].__metadata__[0]))
            texts[flag].add(option.help)
    assert [flag for flag, each in declarations.items() if len(each) > 1] == []
    assert [flag for flag, each in texts.items() if len(each) > 1 or None in each] == []


def test_the_help_names_every_criterion_and_reference():
    assert all(name in OPTIONS["sweep"]["--criterion"].help for name in (*CRITERIA, LOWEST))
    assert all(name in OPTIONS["sweep"]["--reference"].help for name in REFERENCES)


def test_the_help_groups_the_commands_by_job(run):
    shown = run("--help").out
    order = (
        "Getting started",
        "example",
        "Stresses in one",
        "converge",
        "Strength and design",
        "failure-modes",
    )
    assert sorted(order, key=shown.index) == list(order)
    assert "Commands" not in shown


AS_JSON = {
    "example": "examples",
    "models": "models",
    "materials": "materials",
    "solve boron-lap --model delale": "peak_shear",
    "compare double-lap --model volkersen --reference layerwise --criterion lowest --tol 0.05": "failure_loads",
    "converge stiffened-tension --model layerwise": "levels",
    "converge stiffened-tension": "levels",
    "strength double-lap --model hart-smith --criterion lowest": "failure_load",
    "failure-modes double-lap": "efficiency",
    "size double-lap --model hart-smith --vary joint.overlap=2:40:5": "value",
    "sensitivity double-lap --model volkersen --reference layerwise --criterion strain --tol 0.05": "failure_loads",
    "sweep boron-lap --model delale --reference layerwise --vary joint.overlap=1:2 --tol 0.05 --jobs 1": "failed",
    "verify volkersen": "passed",
}
SLOW_AS_JSON = {
    "reproduce el-nady": "checks",
    "study --model volkersen --joints 1 --reference layerwise --tol 0.05 --jobs 1": "tables",
}


@pytest.mark.parametrize(
    ("command", "key"),
    [*AS_JSON.items(), *(pytest.param(*each, marks=pytest.mark.slow) for each in SLOW_AS_JSON.items())],
)
def test_json_is_one_object_and_writes_nothing(run, tmp_path, command, key):
    done = run(*command.split(), "--json")
    assert done.status == 0
    assert key in done.json
    assert os.listdir(tmp_path) == []
    assert "bondline-" not in done.out + done.err


@pytest.mark.parametrize("command", ["example glass-laps", "export boron-lap --to joint.inp"])
def test_json_lists_the_files_that_were_written(run, tmp_path, command):
    assert sorted(run(*command.split(), "--json").json["files"]) == sorted(os.listdir(tmp_path))


def test_a_sweep_has_a_default_folder_and_keeps_its_points_beside_json_only_in_out(run, tmp_path):
    command = (
        "sweep double-lap --vary joint.overlap=10:20:2 --reference layerwise --model volkersen --tol 0.05"
    )
    assert run(*command.split(), "--jobs", 1).status == 0
    assert run(*command.split(), "--jobs", 1, "--json", "--out", "mine").json["failed"] == 0
    tables = [(tmp_path / each / "results.csv").read_text() for each in ("double-lap-sweep", "mine")]
    assert tables[0] == tables[1]


@pytest.mark.parametrize("command", ["solve", "strength"])
def test_a_second_model_is_not_dropped_in_silence(run, command):
    done = run(command, "double-lap", "--model", "sandwich", "--model", "volkersen", "--json")
    assert (done.status, done.json["model"]) == (0, "volkersen")
    assert "only the last" in done.err
    assert "--model" in done.err


def test_size_refuses_a_second_key(run):
    done = run("size", "double-lap", "--vary", "joint.overlap=2:40", "--vary", "adhesive.thickness=0.1:1")
    assert done.status == 2


@pytest.mark.parametrize("command", ["compare", "sensitivity", "sweep --vary joint.overlap=1,2"])
def test_every_command_refuses_the_same_references(run, command):
    done = run(*command.split(), "boron-lap", "--reference", "delale")
    assert done.status == 2
    assert "fem, layerwise, fem-3d" in done.err


@pytest.mark.parametrize(
    "command",
    ["compare", "compare --cases loads.csv", "strength --cases loads.csv", "size --vary joint.overlap=2:40"],
)
def test_a_misspelt_criterion_is_bad_input_and_leaves_nothing(run, tmp_path, command):
    Path("loads.csv").write_text("name,load.tension\nlight,100\n")
    done = run(*command.split(), "double-lap", "--criterion", "strian")
    assert done.status == 2
    assert "did you mean 'strain'" in done.err
    assert os.listdir(tmp_path) == ["loads.csv"]


def test_the_help_gives_the_default_count():
    assert str(DEFAULT_COUNT) in OPTIONS["sweep"]["--vary"].help


def test_options_that_do_nothing_are_not_taken_in_silence(run):
    assert run("solve", "double-lap", "--model", "volkersen", "--jobs", 0).status == 2
    assert "mine.toml is not written" in run("example", "--to", "mine.toml").err


def test_a_sweep_for_json_alone_keeps_its_points_if_the_cluster_is_lost(run, monkeypatch):
    class LostAfterOne(Executor):
        def __init__(self):
            self.is_lost = False

        def submit(self, task):
            future = Future()
            if self.is_lost:
                future.set_exception(ConnectionError("gone"))
            else:
                future.set_result(task())
            self.is_lost = True
            return future

    monkeypatch.setattr(
        "bondline.comparisons.sweeps.cluster.dask_executor", lambda *_: contextlib.nullcontext(LostAfterOne())
    )
    command = "sweep double-lap --vary joint.overlap=10,20 --reference layerwise --model volkersen --json"
    lost = run(*command.split(), "--scheduler", "a mock")
    assert lost.status == 1
    folder = lost.err.partition("To resume, add --out ")[2].splitlines()[0]
    assert os.listdir(folder)
    resumed = run(*command.split(), "--jobs", 1, "--out", folder)
    shutil.rmtree(folder)
    assert (resumed.json["points"], resumed.json["failed"]) == (2, 0)


def test_solve_answers_each_row_of_a_table(run, tmp_path):
    Path("loads.csv").write_text("name,load.tension\nlight,100\nheavy,300\n")
    command = ["solve", "double-lap", "--cases", "loads.csv", "--model", "volkersen", "--at=0"]
    light, heavy = run(*command, "--json").json["cases"]
    # The example's own tension is 200, and the theory is linear.
    alone = bondline.solve("double-lap", "volkersen").to_dict([0])
    assert light["shear"] == pytest.approx([alone["shear"][0] / 2])
    assert heavy["peak_shear"] == pytest.approx(1.5 * alone["peak_shear"])
    assert run(*command).status == 0
    assert (tmp_path / "loads-solve/report.html").exists()
    assert "for one case" in run(*command, "--plies").err
    assert "--cases FILE" in run("solve", "double-lap", "--sheet", "A").err
