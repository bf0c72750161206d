"""A laminate's plies beside a void or a junction, against the shorter bond and the layerwise theory."""

from dataclasses import replace

import pytest
from zoned_joints import with_zones

from bondline import Isotropic, Load, Zone, load_case, solve

CASE = """
units = "mm-N"
joint = {{ {joint}, free_length = 50 }}
upper = {{ material = "im7-8552", layup = "[0/45/-45/90]s", ply_thickness = 0.125 }}
lower = {{ material = "titanium", thickness = 2 }}
adhesive = {{ thickness = 0.2, material = {{ E = 3000, nu = 0.35 }} }}
load = {{ tension = 140, temperature_change = -80 }}
"""


def laminate(folder, joint):
    path = folder / "case.toml"
    path.write_text(CASE.format(joint=joint))
    return load_case(path)


def test_a_cooled_tip_over_a_void_converges_as_the_shorter_bond_does(tmp_path):
    whole = laminate(tmp_path, 'type = "double-lap", overlap = 30')
    found = solve(with_zones(whole, Zone("right", 4, "void")), tol=1e-3)
    shorter = solve(laminate(tmp_path, 'type = "double-lap", overlap = 26'))
    assert found.details["order"] == shorter.details["order"]
    assert found.peak_shear == pytest.approx(shorter.peak_shear, rel=1e-3)
    for mode in ("delamination", "matrix cracking"):
        expected = shorter.ply_measures.critical[mode].utilisation
        assert found.ply_measures.critical[mode].utilisation == pytest.approx(expected, rel=1e-3)


@pytest.mark.slow
def test_a_pulled_laminate_does_not_kink_at_a_junction(tmp_path):
    case = laminate(tmp_path, 'type = "single-lap", overlap = 30, supports = "pinned"')
    case = replace(case, lower=case.upper, load=Load(270))
    case = with_zones(case, Zone("ends", 8, Isotropic(E=1, nu=0.49)))
    found = solve(case)
    expected = solve(case, "layerwise")
    # The two treat rotation differently, which the soft ends' large strain brings out in the peel.
    assert found.peak_shear == pytest.approx(expected.peak_shear, rel=0.01)
    fibres = [each.ply_measures.critical["fibre failure"].utilisation for each in (found, expected)]
    assert fibres[0] == pytest.approx(fibres[1], rel=found.error_estimate)
