"""What plane strain leaves out for the plies: a lap 25 mm wide, against the same bricks held in plane strain.

It needs CalculiX, and about a minute for each layup. Each ply mode's utilisation is the greatest within 4 mm of the
overlap. Interlaminar stress is a mean over a square one ply wide, and ply stress is read from half a ply inward.
"""

from dataclasses import replace

import numpy as np
from laminate_bricks import STRENGTHS, Bricks, Lap, gauss_points

from bondline import solve
from bondline.joints import case_from_dict
from bondline.joints.results.modelling_errors import modelling_errors

from ..measuring import verdict

LAYUPS = {"cross-ply": (0, 90), "angle-ply": (45, -45), "quasi-isotropic": (0, 45, -45, 90)}
WIDTH = 25.0


def _window_means(values, lines, length, axis):
    """Over each window that starts or ends on a mesh line, and lies within the mesh."""
    weights = gauss_points(lines)[1]
    edges = np.append(lines[0], lines[0] + weights.cumsum())
    starts = np.clip(np.append(lines, lines - length), lines[0], max(lines[0], lines[-1] - length))[:, None]
    within = np.maximum(np.minimum(edges[1:], starts + length) - np.maximum(edges[:-1], starts), 0)
    means = np.tensordot(within / within.sum(axis=1, keepdims=True), values, (1, axis))
    return np.moveaxis(means, 0, axis), starts[:, 0] + length / 2


def utilisations(bricks):
    """By mode: the greatest anywhere across the width, and that in its middle half."""
    lap = bricks.lap
    x = gauss_points(bricks.x)[0]
    w = gauss_points(bricks.w)[0]
    Xt, Xc, Yt, Yc, S12, Zt, S13, S23 = STRENGTHS.values()
    found = {"delamination": [], "matrix cracking": [], "fibre failure": []}

    def keep(mode, values, x, w):
        across = values[np.abs(x) < lap.overlap / 2 + 4].max(axis=0)
        found[mode].append((across.max(), across[np.abs(w) < WIDTH / 4].max()))

    for (part, _), stress in bricks.solved().items():
        if part == "adhesive":
            continue
        means, centres = _window_means(stress[:, :, 0 if part == "upper" else -1, 2], bricks.x, lap.ply, 0)
        means, across = _window_means(means, bricks.w, lap.ply, 1)
        means[..., 2] = means[..., 2].clip(0)
        keep("delamination", np.linalg.norm(means / [S13, S23, Zt], axis=-1), centres, across)
        is_clear = np.abs(w) <= WIDTH / 2 - lap.ply / 2
        middle = stress[:, is_clear, bricks.rows_in_a_layer - 1 : bricks.rows_in_a_layer + 1].mean(axis=2)
        along = middle[..., 0, 0]
        crosswise = middle[..., 1, 1]
        cracking = np.max([crosswise / Yt, -crosswise / Yc, np.abs(middle[..., 0, 1]) / S12], axis=0)
        keep("matrix cracking", cracking, x, w[is_clear])
        keep("fibre failure", np.maximum(along / Xt, -along / Xc), x, w[is_clear])
    return {mode: np.max(each, axis=0) for mode, each in found.items()}


def run(layups=tuple(LAYUPS)):
    for name in layups:
        angles = LAYUPS[name] + LAYUPS[name][::-1]
        lap = replace(Lap(angles, angles), ply=1 / len(angles))
        t = lap.ply
        along = [t / 4, t, 0.7, 2.4], [t / 4, t, 0.7, 2.4, 8]
        rows = [0.2, 0.8] if len(angles) <= 4 else [0.5]
        side = WIDTH / 2 - np.array([0, t / 4, t, 1, 4])
        plane = utilisations(Bricks(lap, *along, rows))
        solid = utilisations(Bricks(lap, *along, rows, np.unique([*side, 0, *-side])))
        case = case_from_dict(lap.as_case())
        held, warped = (solve(case, warping=each).ply_measures.critical for each in (False, True))
        for mode, (anywhere, middle) in solid.items():
            own = held[mode].utilisation
            print(
                f"     {name}, {mode}, over plane strain's: with warping {warped[mode].utilisation / own:.2f}, "
                f"bricks' middle half {middle / plane[mode][0]:.2f}, anywhere {anywhere / plane[mode][0]:.2f}; "
                f"plane bricks over fem {plane[mode][0] / own:.2f}, whose load is {lap.tension / own:.0f} N/mm",
                flush=True,
            )
        worst = max(solid[mode][0] / plane[mode][0] for mode in solid)
        (caveat,) = (line for line in modelling_errors(case, "fem") if line.startswith("the free sides"))
        figure = f"{name}: load in plane strain over the real one"
        yield verdict(figure, round(worst, 2), at_most=1 + caveat.too_high)
