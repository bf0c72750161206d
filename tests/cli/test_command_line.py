import csv
import os
import subprocess
import sys

import pytest

from bondline.joints import example_case, load_case
from bondline.reports.output_folder import write_files


def test_solve_gives_the_fixed_keys(run, case_file):
    result = run("solve", case_file(), "--model", "Delale", "--at=-0.5,0.5", "--json").json
    assert {key: result[key] for key in ("model", "units", "x", "error_estimate", "warnings")} == {
        "model": "delale",
        "units": "in-lbf",
        "x": [-0.5, 0.5],
        "error_estimate": None,
        "warnings": [],
    }
    # His equations in 60 digits; see tests/data/stiffened-tension.expected.json.
    assert result["shear"] == pytest.approx([2.4510751638, -2.4510751638])
    assert (result["peak_shear"], result["peak_peel"]) == pytest.approx((-2.4510751638, 1.6394593668))
    assert any("adhesive.material.nu" in line for line in result["assumed"])


def test_a_model_without_peel_gives_null(run, case_file):
    result = run("solve", case_file(), "--model", "volkersen", "--json").json
    assert (result["peel"], result["peak_peel"]) == (None, None)


def test_ply_stresses_from_the_command_line(run, case_file):
    arguments = (
        "solve",
        case_file("glass-angle-ply-lap"),
        "--model",
        "renton-vinson",
        "--at=-0.25",
        "--plies",
    )
    upper, _ = run(*arguments, "--json").json["plies"]
    assert upper["angle"][::3] == [45, 0, -45, 0, -45, 0, 45]
    assert "tau_13" in run(*arguments).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--model", "delal"], "did you mean 'delale'"),
        (["--model", "goland-reissner"], "does not cover"),
        (["--at=0.7"], "outside the overlap"),
        (["--at=nan"], "outside the overlap"),
        (["--at=a"], "--at"),
        (["--tol", "0"], "tol"),
        (["--element", "q9"], "hp, qm6, tri6"),
    ],
)
def test_bad_options_exit_2(run, case_file, arguments, words):
    result = run("solve", case_file(), *arguments)
    assert result.status == 2
    assert words in result.err


def test_an_unreachable_tolerance_exits_1_and_is_not_an_answer(run, case_file):
    result = run("solve", case_file(), "--tol", "1e-12", "--max-unknowns", 40000, "--json")
    assert result.status == 1
    assert "peak_shear" not in result.json
    assert result.json["error_estimate"] > 1e-12
    # The outside solver's peak, in tests/data/stiffened-tension.expected.json, to the default tol.
    assert result.json["unconverged"]["peak_shear"] == pytest.approx(-2.17926, rel=1e-3)


def test_an_example_is_written_but_never_over_a_users_file(run, tmp_path):
    assert "boron-lap" in run("example").out
    assert run("example", "boron-lap").status == 0
    assert load_case("boron-lap.toml") == example_case("boron-lap")
    (tmp_path / "boron-lap.toml").write_text("mine")
    assert run("example", "boron-lap").status == 2
    assert (tmp_path / "boron-lap.toml").read_text() == "mine"
    assert run("example", "boron-lap", "--force").status == 0


def test_export_refuses_an_unknown_suffix_and_an_existing_file(run, case_file, tmp_path):
    assert run("export", case_file(), "--to", "case.toml").status == 2
    (tmp_path / "mine.inp").write_text("mine")
    assert run("export", case_file(), "--to", "mine.inp").status == 2
    assert (tmp_path / "mine.inp").read_text() == "mine"


def test_compare_keeps_a_hostile_title_as_text(run, case_file, tmp_path):
    title = r"=cmd() <script>alert(1)</script> $\x$ [bold]"
    path = case_file("stiffened-tension", ('"Stiffened aluminium plate in tension"', f"'{title}'"))
    result = run("compare", path)
    assert result.status == 0
    assert title in result.out
    assert "(not for a stiffened-plate)" in result.out
    assert "<script>alert" not in (tmp_path / "case-compare/report.html").read_text()
    with open(tmp_path / "case-compare/scores.csv") as file:
        assert next(csv.DictReader(file))["title"] == "'" + title


def test_compare_as_json_writes_nothing(run, case_file, tmp_path):
    result = run("compare", case_file(), "--model", "delale", "--json").json
    assert [each["model"] for each in result["models"]] == ["delale"]
    assert os.listdir(tmp_path) == ["case.toml"]


def test_an_out_path_that_is_a_file_is_refused(run, case_file):
    assert run("compare", case_file(), "--out", "case.toml").status == 2
    assert load_case("case.toml") == example_case("stiffened-tension")


def test_results_that_would_be_replaced_are_kept(tmp_path):
    write_files(tmp_path, {"a": b"first", "b": b"same"})
    write_files(tmp_path, {"a": b"second", "b": b"same"})
    write_files(tmp_path, {"a": b"second", "b": b"same"})
    held = {
        str(path.relative_to(tmp_path)): path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()
    }
    assert held == {"a": b"second", "b": b"same", os.path.join("previous-1", "a"): b"first"}


def test_a_failed_write_leaves_the_old_results_in_place(tmp_path):
    write_files(tmp_path, {"a": b"first"})
    with pytest.raises(TypeError):
        write_files(tmp_path, {"a": b"second", "b": None})
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("a", b"first")]


@pytest.mark.parametrize(
    ("command", "words"), [("models", "hart-smith"), ("materials", "Table 4-3"), ("--version", "0.")]
)
def test_listings(run, command, words):
    assert words in run(command).out


@pytest.mark.parametrize(
    ("arguments", "unread"),
    [
        ("solve pinned-coupon --model delale --tol 0.001 --textbook", ["--tol", "--textbook"]),
        ("solve pinned-coupon --model volkersen --textbook", []),
        ("solve stiffened-tension --textbook --tol 0.03", ["--textbook"]),
        ("strength unequal-lap --model hart-smith --warping", ["--warping"]),
        ("compare stiffened-tension --model delale --textbook --tol 0.03", ["--textbook"]),
        ("compare stiffened-tension --textbook --tol 0.03", []),
    ],
)
def test_an_option_with_no_effect_says_so(run, arguments, unread):
    warnings = run(*arguments.split(), "--json").json["warnings"]
    assert [text.split()[0] for text in warnings if "no effect" in text] == unread


def test_a_deck_says_that_tol_does_not_change_it(run, caplog):
    assert run("export", "boron-lap", "--to", "a.inp", "--tol", 0.01).status == 0
    assert "--tol has no effect on a deck" in caplog.text


@pytest.mark.slow
def test_saved_figures_heed_neither_a_notebooks_backend_nor_a_dark_style(tmp_path):
    figures = []
    for name, settings in (("plain", ""), ("dark", "axes.facecolor: black\nlines.linewidth: 9")):
        folder = tmp_path / name
        folder.mkdir()
        (folder / "matplotlibrc").write_text(settings)
        backend = {"MPLBACKEND": "module://matplotlib_inline.absent" if settings else "agg"}
        command = [sys.executable, "-m", "bondline.cli", "compare", "double-lap", "--tol=0.05"]
        subprocess.run(command, cwd=folder, env=os.environ | backend, check=True)
        figures.append((folder / "double-lap-compare/comparison.png").read_bytes())
    assert figures[0] == figures[1]


@pytest.mark.parametrize("module", ["reports.plots.style", "comparisons.papers.el_nady"])
def test_an_unknown_backend_stops_no_import(module):
    script = f"import os, bondline.{module}; print(os.environ['MPLBACKEND'])"
    ran = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | {"MPLBACKEND": "inline?"}, capture_output=True
    )
    assert ran.stdout.strip() == b"inline?"
