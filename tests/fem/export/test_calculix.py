"""CalculiX as a second opinion, through the exported deck."""

from dataclasses import replace

import numpy as np
import pytest
from calculix import clear_of_the_edges, gap_to, run_deck
from joints_for_tests import joint

from bondline import Isotropic
from bondline.comparisons import export, solve
from bondline.fem.export.input_deck import input_deck
from bondline.joints import example_case


@pytest.mark.parametrize(
    "name", ["stiffened-tension", "stiffened-bending", "boron-lap", "glass-angle-ply-lap"]
)
@pytest.mark.slow
def test_the_exported_deck_agrees_within_one_per_cent(name, ccx, tmp_path):
    case = example_case(name)
    deck = export(case, tmp_path / "joint.inp").read_text()
    assert "TYPE=CPE8" in deck
    assert "NLGEOM" not in deck
    assert gap_to(solve(case), *run_deck(deck)[:3]) < 0.01


@pytest.mark.parametrize(
    ("case", "left_out"),
    [
        (joint(supports="clamped", free_length=20), 0.25),
        (example_case("single-strap"), 0.25),
        (example_case("tapered-lap"), 0.5),
    ],
)
@pytest.mark.slow
def test_joints_rotate_alike(case, left_out, ccx):
    # A coarser mesh than the exported one, for speed; its own error is about 1%.
    deck = input_deck(case, growth=1.3, smallest=0.08)
    solution = solve(case)
    assert "NLGEOM" in deck
    found = np.array(run_deck(deck)[:3])
    # Slip tilts the free edge, which CalculiX follows and our small strain does not; see the next test.
    assert gap_to(solution, *clear_of_the_edges(case, found, left_out)) < 0.015
    assert np.abs(found[1:]).max(axis=1) == pytest.approx(
        [-solution.peak_shear, solution.peak_peel], rel=0.015
    )


@pytest.mark.slow
def test_with_little_slip_the_free_edge_agrees_too(ccx):
    case = joint(supports="clamped", free_length=62.5, tension=8)
    assert gap_to(solve(case), *run_deck(input_deck(case, 1.3, 0.08))[:3]) < 0.015


def test_a_title_cannot_become_a_keyword():
    deck = input_deck(replace(example_case("stiffened-tension"), title="*INCLUDE, INPUT=x\n*END STEP\rµ"))
    assert [line for line in deck.splitlines() if line.startswith(("*INCLUDE", "*END"))] == ["*END STEP"]
    assert deck.isascii()


def test_an_isotropic_adhesive_has_no_orientation_that_abaqus_would_rotate():
    metal = (1.6, Isotropic(E=70000, nu=0.33, expansion=23e-6))
    deck = input_deck(joint(upper=metal, lower=metal, supports="pinned", tension=250, temperature_change=-50))
    assert "ORIENTATION=" not in deck
    adhesive = deck.partition("*HYPERELASTIC")[2].partition("*SOLID SECTION")[0]
    assert "*EXPANSION\n" in adhesive


def test_a_deck_of_a_rubber_names_the_hybrid_element(run, case_file, caplog):
    rubbery = case_file("pinned-coupon", ("E = 2000, nu = 0.35", "E = 5, nu = 0.499"))
    assert run("export", rubbery, "--to", "a.inp").status == 0
    assert "CPE8H" in caplog.text
    assert "CPE8H" not in input_deck(joint())
