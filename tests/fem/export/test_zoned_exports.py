"""Every export of a bond line with zones, and the way back through ``compare --against``."""

import re
from dataclasses import replace

import meshio
import numpy as np
import pytest
from calculix import run_job
from joints_for_tests import joint
from zoned_joints import with_zones

from bondline import (
    ElasticPlasticLaw,
    Isotropic,
    Load,
    NotCoveredError,
    SteppedLap,
    Zone,
    compare,
    example_case,
    export,
    load_results,
    solve,
)
from bondline.fem.export.input_deck import input_deck
from bondline.fem.width.brick_deck import brick_deck

SOFT = Isotropic(E=800, nu=0.38, expansion=120e-6)
METAL = (1, Isotropic(E=70000, nu=0.33, expansion=23e-6))
SHORT = joint(6, METAL, METAL, (0.4, Isotropic(E=3000, nu=0.35, expansion=50e-6)), free_length=4)


MIXED = with_zones(SHORT, Zone("left", 1, SOFT), Zone(0.5, 1, "void"), Zone("right", 0.5, "void"))


def constants(deck, name, keyword):
    """The first row under a keyword of one material."""
    own = deck.partition(f"*MATERIAL, NAME={name}\n")[2].partition("*SOLID SECTION")[0]
    return [float(each) for each in own.partition(keyword + "\n")[2].splitlines()[0].split(",")]


def scored(case, path):
    return compare(case, "fem", against=path)[path.name]


def test_each_zone_has_its_own_law_and_hyperelastic_constants():
    pinned = replace(SHORT, joint=replace(SHORT.joint, supports="pinned"))
    ductile = Zone("left", 1, SOFT, law=ElasticPlasticLaw(shear_yield=10))
    deck = input_deck(with_zones(pinned, ductile, Zone(0.5, 1, "void"), Zone("right", 1, SOFT)), 2, 0.5)
    assert re.findall(r"MATERIAL, NAME=ADHESIVE_(\d)", deck) == ["1", "2", "4", "5"]
    assert constants(deck, "ADHESIVE_1", "*PLASTIC")[0] == pytest.approx(10 * np.sqrt(3))
    for name, E, nu in (("ADHESIVE_2", 3000, 0.35), ("ADHESIVE_5", 800, 0.38)):
        expected = [E / (4 * (1 + nu)), 6 * (1 - 2 * nu) / E]
        assert constants(deck, name, "*HYPERELASTIC, NEO HOOKE") == pytest.approx(expected)
    assert "x = 0 to 1, adhesive.zones[2], a void" in deck


def test_a_graded_zone_is_in_bands_with_their_own_expansion():
    cooled = replace(SHORT, load=Load(temperature_change=-60), width=4)
    deck = brick_deck(with_zones(cooled, Zone("left", 2, SOFT, grading=1)), 0, finest=2)
    count = int(re.search(r"ADHESIVE_1 is graded, in (\d+) bands", deck)[1])
    names = [f"ADHESIVE_1_{i + 1}" for i in range(count)]
    E = np.array([constants(deck, name, "*ELASTIC")[0] for name in names])
    expansions = [constants(deck, name, "*EXPANSION")[0] for name in names]
    assert 0 < np.diff(np.log([800, *E, 3000])).min() < np.diff(np.log([800, *E, 3000])).max() < 0.25
    assert expansions == pytest.approx(np.interp(E, [800, 3000], [120e-6, 50e-6]))


def test_a_deck_declines_a_blend_of_laws():
    case = with_zones(SHORT, Zone("left", 2, SOFT, grading=1, law=ElasticPlasticLaw(shear_yield=10)))
    with pytest.raises(NotCoveredError, match=r"zones\[1\] is graded"):
        input_deck(case)


def test_a_rubbery_zone_names_the_hybrid_element():
    assert "CPE8H" in input_deck(with_zones(SHORT, Zone("left", 1, Isotropic(E=5, nu=0.499))), 2, 0.5)


def test_a_mesh_file_names_each_piece_and_reads_back(tmp_path):
    path = export(MIXED, tmp_path / "joint.msh")
    mesh = meshio.read(path)
    moduli, tags = (mesh.cell_data[name][0] for name in ("shear_modulus", "gmsh:physical"))
    for name, G in (("adhesive_1", 800 / 2.76), ("adhesive_2", 3000 / 2.7), ("adhesive_4", 3000 / 2.7)):
        assert np.unique(moduli[tags == mesh.field_data[name][0]]) == pytest.approx([G])
    found = scored(MIXED, path)
    # It is the same solution, read at the cells' centres.
    assert max(found.shear.l2, found.peel.l2) < 1e-3
    assert found.solution.details["load_carried"] == pytest.approx(1, abs=5e-3)
    assert not found.solution.shear(np.array([0.01, 0.5, 0.99, 2.6])).any()


@pytest.mark.parametrize("shares_nodes", [False, True])
def test_a_jump_at_the_nodes_is_not_smeared(shares_nodes, tmp_path):
    """The shear is 1 in the soft zone and 3 beyond it. The mesh has forgotten the void."""
    edges = np.linspace(-3, 3, 13)
    boxes = [(x, x + 0.5, -0.2, 0.2) for x in edges[:-1]] + [(-7, 3, 0.2, 1.2), (-3, 7, -1.2, -0.2)]
    points = np.array([(x, y, 0) for a, b, c, d in boxes for x, y in ((a, c), (b, c), (b, d), (a, d))])
    rights = np.repeat([right for _, right, _, _ in boxes], 4)
    shear = np.where((rights <= -2) | (points[:, 0] < -2), 1.0, 3.0)
    nodes = np.arange(len(points))
    if shares_nodes:
        points, nodes = np.unique(points, axis=0, return_inverse=True)
        shear = np.bincount(nodes.ravel(), shear) / np.bincount(nodes.ravel())
    stress = {"stress": np.outer(shear, [0, 1, 0, 1])}
    meshio.write(tmp_path / "theirs.vtu", meshio.Mesh(points, [("quad", nodes.reshape(-1, 4))], stress))
    read = load_results(
        tmp_path / "theirs.vtu", with_zones(SHORT, Zone("left", 1, SOFT), Zone(0.5, 1, "void"))
    )
    found = read.stresses["shear"]
    assert found.values == pytest.approx(np.where(found.x < -2, 1, 3))
    assert np.count_nonzero(np.abs(found.x + 2) < 1e-3) == (0 if shares_nodes else 2)
    assert any("cells where the case has a void" in each for each in read.warnings)


def test_a_tables_station_at_a_jump_is_put_on_the_adhesive_or_left_out():
    x = np.array([-3, -2.5, -2, -1.5, -1, 1e-6, 1 - 1e-6, 2, 2.5])
    read = load_results((x, 1 + x**2), MIXED, origin="middle").stresses["shear"]
    assert read.x == pytest.approx(np.delete(x, 2), abs=2e-6)
    assert MIXED.bond_line.is_bonded(read.x).all()


@pytest.mark.slow
def test_a_void_may_take_in_a_butt(tmp_path):
    case = with_zones(replace(SHORT, joint=SteppedLap(12, 4, "balanced", 2)), Zone(0.5, 3, "void"))
    path = export(case, tmp_path / "joint.vtu", tol=0.02)
    assert np.abs(load_results(path, case).stresses["shear"].x - 0.5).min() > 1.5


@pytest.mark.slow
@pytest.mark.parametrize("name", ["mixed-lap", "graded-lap", "void-lap"])
def test_calculix_agrees_at_every_station(name, ccx, tmp_path):
    case = example_case(name)
    # A coarser mesh than the exported one, for speed; its own error is about 1%.
    found = scored(case, run_job(input_deck(case, 1.35, 0.08), tmp_path)).solution
    reference = solve(case)
    # Between the stations too, so a smeared jump or a bridged void would show.
    x = case.stations()
    x = x[np.abs(x[:, None] - [-12.5, 12.5]).min(axis=1) > 0.01]
    for stress, profile in reference.stresses.items():
        theirs = found.stresses[stress]
        assert np.abs(theirs.values - profile(theirs.x)).max() < 0.015 * abs(profile.peak)
        assert np.abs(theirs(x) - profile(x)).max() < 0.04 * abs(profile.peak)
    assert not found.warnings


@pytest.mark.slow
def test_calculix_agrees_on_a_cooled_joint_that_rotates(ccx, tmp_path):
    pinned = replace(SHORT.joint, supports="pinned", free_length=30)
    case = replace(SHORT, joint=pinned, load=Load(30, temperature_change=-40))
    case = with_zones(case, Zone("left", 1, SOFT), Zone("right", 1.5, replace(SOFT, E=2000), grading=1))
    found = scored(case, run_job(input_deck(case, 1.7, 0.2), tmp_path))
    # The mesh is very coarse, and CalculiX lets the free edges tilt; so those are left out.
    assert max(found.shear.interior, found.peel.interior) < 0.03
