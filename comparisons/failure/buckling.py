"""The load at which a joint in compression buckles, by any model."""

from __future__ import annotations

import functools
from dataclasses import replace

from ...analytic.beams.stepped_beam import beam_buckling_load, buckling_load_over_voids
from ...joints import Case, ConvergenceError, Load, Model, NotCoveredError, Options, Solution
from ...joints.case import under
from ...joints.limits import without_laws, without_limits
from ...joints.results.failure import BucklingLoad
from ...joints.support.errors import BucklingError
from ..registry import REFERENCES


def _elastic(case: Case, compression: float) -> Case:
    return replace(without_laws(without_limits(case)), load=Load(-compression))


def buckling_of(case: Case, model: Model, options: Options) -> BucklingLoad | None:
    """None unless the joint is compressed between pins or grips.

    A model that knows of buckling names its own load when it is asked for more. For any other, a stepped beam gives it.
    So it does where an adherend would buckle first over a void, which only a continuum can find.
    """
    if not case.rotates or case.loading.tension >= 0:
        return None
    assert case.joint.held_by is not None
    by_beam = beam_buckling_load(case, case.joint.held_by)
    over_voids = buckling_load_over_voids(case)
    # Over a void the beam has pins, and clamps would bear four times as much.
    too_much = 2 * by_beam * (4 if by_beam == over_voids else 1)
    try:
        (model.linear_form or model)(_elastic(case, too_much), options)
    except BucklingError as error:
        if model.name in REFERENCES or error.critical <= over_voids:
            return BucklingLoad(error.critical, model.name)
    except (ConvergenceError, NotCoveredError):
        pass
    return BucklingLoad(by_beam, "a stepped beam")


def buckling_estimate(solution: Solution, fraction: float) -> float | None:
    """Of a ``solution`` at this ``fraction`` of the buckling load, which the continuum finds by bisection to 2e-3."""
    return None if solution.error_estimate is None else 2e-3 + (1 - fraction)


@functools.lru_cache(maxsize=8)
def _between_pins(case: Case) -> float:
    """A table of loads asks it of one joint again and again."""
    return beam_buckling_load(case, "pinned")


def buckling_warnings(case: Case) -> tuple[str, ...]:
    """For a joint whose supports are not modelled, if it would have buckled between pins.

    A general joint's arms are no real lengths, so it has no such load.
    """
    if case.rotates or case.loading.tension >= 0 or case.load.ends:
        return ()
    between_pins = _between_pins(under(case, Load(-1.0)))
    if -case.loading.tension < between_pins:
        return ()
    return (
        f"buckling is not checked, and between pins this joint would buckle at a compression of {between_pins:.4g} "
        f"{case.unit_system.unit('line load')}; the failure load holds only if it is kept straight",
    )
