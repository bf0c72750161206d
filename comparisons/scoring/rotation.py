"""The edge-moment factor k against load, from each theory and from the continuum."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...fem import fem
from ...joints import BondlineError, Case, Model, NotCoveredError, Options, Solution
from ...joints.inputs.case_files.finding import CaseLike, as_case
from ...joints.limits import with_linear_adhesive
from ..registry import theories

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# k is an integral over the whole arm, and settles long before the stresses do.
_ENOUGH_FOR_K = Options(tol=0.3)
_POINTS = 16


def has_moment_factor(case: Case) -> bool:
    return case.joint.has_two_arms and case.rotates and bool(case.loading.tension)


def moment_factors(case: Case, model: Model, tensions: Sequence[float]) -> dict[float, float]:
    """k at each of these rising tensions, for as long as ``model`` gives an answer."""
    factors = {}
    for tension in tensions:
        try:
            details = model(replace(case, load=replace(case.load, tension=tension)), _ENOUGH_FOR_K).details
        except BondlineError:
            break
        if "moment_factor" not in details:
            break
        factors[tension] = details["moment_factor"]
    return factors


def plot_moment_factor(case: CaseLike, axes: Axes, solved: Solution | None = None) -> Axes:
    """k at the left end of the overlap, from almost no load to three times the case's, or with a law to its own.

    ``solved`` is the continuum's solution of the case, if it is at hand.

    It is drawn on Matplotlib's ``axes``.
    """
    case = as_case(case)
    from ...reports.looks import model_line
    from ...reports.plots.style import literal

    if not has_moment_factor(case):
        raise NotCoveredError("k belongs to a single lap that is pulled between pinned or clamped supports")
    # k is a moment over the tension, and the thermal moment does not vanish with it.
    case = replace(case, load=replace(case.load, temperature_change=0.0))
    load = case.load.tension
    reach = 1 if case.has_law else 3
    tensions = (reach * load * np.linspace(0.01, 1, _POINTS) ** 2).tolist()
    # No theory's k depends on the adhesive's law, and those that share a beam-column share a line.
    linear = with_linear_adhesive(case)
    alike = dict[float, list[Model]]()
    for model in theories():
        for factor in moment_factors(linear, model, tensions[_POINTS // 2 :][:1]).values():
            alike.setdefault(round(factor, 9), []).append(model)
    for place, models in enumerate(alike.values()):
        curve = moment_factors(linear, models[0], tensions)
        label = ", ".join(each.name for each in models)
        axes.plot(
            list(curve), list(curve.values()), label=literal(label), **model_line(models[0].name, place)
        )
    points = {load: solved.details["moment_factor"]} if solved and solved.case == case else {}
    fractions = (0.15, 1) if case.has_law else (0.15, 1, 3)
    points |= moment_factors(
        case, fem, [fraction * load for fraction in fractions if fraction * load not in points]
    )
    axes.plot(list(points), list(points.values()), "o", color="black", label="fem")
    axes.axvline(load, color="0.7", linewidth=0.6, zorder=0)
    axes.set(xlabel=f"tension ({case.unit_system.unit('line load')})", ylabel="edge-moment factor k")
    axes.legend(handlelength=3.5)
    return axes
