"""CalculiX on an angle-ply lap, from a deck and by a reading that share nothing with bondline's."""

import numpy as np
import pytest
from joints_for_tests import gap
from laminate_bricks import STRENGTHS, Bricks, Lap, gauss_points, ply_axes
from scipy.interpolate import CubicSpline

from bondline import solve
from bondline.joints import case_from_dict

LAP = Lap(upper=(45, -45, -45, 45), lower=(-30, 30, 0, 60))
# With twice as many bricks each way, their means on a bond face move by 1.3%, and their other figures by 0.2%.
ON_A_BOND_FACE = 0.013
# Ours are within a further 0.1%.
ELSEWHERE = 0.003


def solved_bricks():
    along = 0.02 * np.sinh(np.linspace(0, 6, 21)[1:])
    outward = np.append(along, [6, 9, 13])
    rows = (1 - np.cos(np.linspace(0, np.pi, 7)[1:-1])) / 2
    bricks = Bricks(LAP, along, outward, rows)
    return bricks, {key: stress[:, 0] for key, stress in bricks.solved().items()}


def figures_by_calculix(bricks, stresses, part):
    """For each ply: its face's mean tension and shear, its five extremes, and the face's delamination index.

    The means come from equilibrium: over a window, a face passes on the change in N and in Q of the plies beyond it.
    """
    x = gauss_points(bricks.x)[0]
    z, weights = gauss_points(bricks.z)
    count = 2 * bricks.rows_in_a_layer
    up = 1 if part == "upper" else -1
    tip = up * LAP.overlap / 2
    is_there = up * x < up * tip
    stations = np.linspace(-LAP.overlap / 2 - 3, LAP.overlap / 2 + 3, 7401)
    beyond = np.zeros((len(x), 3))
    rows = []
    for ply, angle in list(enumerate(getattr(LAP, part)))[::-1]:
        own = slice(*count * (bricks.layers.index((part, ply, angle)) + np.arange(2)))
        axes = ply_axes(angle)
        stress = axes.T @ stresses[part, ply] @ axes
        beyond += np.einsum("xzi,z->xi", stress[:, :, 0], weights[own])
        ends = np.append(x[is_there], tip)
        forces = np.vstack([beyond[is_there], np.zeros(3)])[ends.argsort()]
        ahead, behind = (
            CubicSpline(np.sort(ends), forces)(
                np.clip(stations + side * LAP.ply / 2, *sorted([tip, -99 * tip]))
            )
            for side in (1, -1)
        )
        shear, _, peel = (up * (ahead - behind) / LAP.ply).T
        # Held across its width, a ply has a shear that way in proportion to the shear along it.
        ratio = np.vdot(stress[..., 1, 2], stress[..., 0, 2]) / np.vdot(stress[..., 0, 2], stress[..., 0, 2])
        shears = np.outer(shear, axes[:2, :2] @ [1, ratio])
        index = np.linalg.norm(
            [peel.clip(0) / STRENGTHS["Zt"], *(shears / [STRENGTHS["S13"], STRENGTHS["S23"]]).T], axis=0
        )

        middle = CubicSpline(z[own], stresses[part, ply][is_there], axis=1)(z[own].mean())
        read = np.append(stations[up * stations < up * tip - LAP.ply / 2], tip - up * LAP.ply / 2)
        (along, within), (_, across) = CubicSpline(x[is_there], middle[:, :2, :2])(read).transpose(1, 2, 0)
        extremes = [along.max(), along.min(), across.max(), across.min(), np.abs(within).max()]
        rows.append([peel.max(), np.hypot(*shears.T).max(), *extremes, index.max()])
    return np.array(rows[::-1])


@pytest.mark.slow
def test_calculix_agrees_on_an_angle_ply_lap(ccx):
    bricks, stresses = solved_bricks()
    theirs = np.vstack([figures_by_calculix(bricks, stresses, part) for part in ("upper", "lower")])
    measures = solve(case_from_dict(LAP.as_case())).ply_measures
    means = np.array([(each.tension, each.shear) for each in measures.interfaces])
    plies = np.array([each[3:] for each in measures.plies])
    allowed = np.tile([ON_A_BOND_FACE, *[ELSEWHERE] * 3], 2)
    assert (np.abs(means / theirs[:, :2] - 1).max(axis=1) < allowed).all()
    for kind in (slice(0, 2), slice(2, 4), slice(4, 5)):
        assert gap(plies[:, kind], theirs[:, 2:7][:, kind]) < ELSEWHERE
    critical = measures.critical["delamination"]
    assert critical.utilisation == pytest.approx(theirs[:, 7].max(), rel=ON_A_BOND_FACE)
    assert 4 * (critical.part == "lower") + critical.ply == theirs[:, 7].argmax()
