"""The loop that refines to a tolerance, on levels that are made up or have a known limit."""

import math

import numpy as np
import pytest

from bondline import ConvergenceError
from bondline.joints.support.refinement import ShortOfTolerance, refine, with_changes


def levels(*estimates, then=None):
    """Each result is its level's number, from 0. ``then`` is raised if one more is asked for."""
    yield from enumerate(estimates)
    if then:
        raise then


def shortfall(*arguments, **keywords):
    with pytest.raises(ShortOfTolerance) as raised:
        refine(*arguments, **keywords)
    return raised.value


def test_the_change_between_trapezoid_rules_bounds_the_error_of_their_integral():
    grids = (np.linspace(0, np.pi, 2**number + 1) for number in range(1, 20))
    integrals = (np.trapezoid(np.sin(x), x) for x in grids)
    integral, estimate = refine(with_changes(integrals, lambda fine, coarse: fine - coarse), 1e-4)
    assert 1e-4 / 4 < estimate <= 1e-4
    # At second order the error is a third of the change; the next term is smaller by the spacing squared.
    assert 2 - integral == pytest.approx(estimate / 3, rel=1e-3)


def test_no_level_is_solved_after_the_first_that_meets_the_tolerance():
    assert refine(levels(0.3, 0.1, then=AssertionError), 0.1) == (1, 0.1)


def test_levels_that_run_out_give_no_answer_and_the_error_carries_the_best():
    short = shortfall(levels(0.5, 0.2, 0.3), 0.1, advice=lambda estimate: f"ask for {estimate}")
    assert (short.best, short.estimate, short.advice) == (1, 0.2, "ask for 0.2")


def test_one_level_alone_has_no_estimate():
    short = shortfall(with_changes([1.0], lambda fine, coarse: 0.0), 0.1, settle_for=math.inf)
    assert (short.best, short.estimate) == (None, math.inf)


@pytest.mark.parametrize("best_is_finest", [False, True])
@pytest.mark.parametrize("estimate", [math.nan, math.inf])
def test_an_estimate_that_is_not_finite_is_never_settled_for(estimate, best_is_finest):
    shortfall(levels(estimate), 0.1, settle_for=0.5, best_is_finest=best_is_finest)


def test_it_settles_only_once_the_levels_run_out():
    assert refine(levels(0.3, 0.05), 0.1, settle_for=0.4) == (1, 0.05)
    assert refine(levels(0.3, 0.2, 0.5), 0.1, settle_for=0.4) == (1, 0.2)


def test_what_it_settles_for_may_depend_on_the_best_result():
    assert refine(levels(0.3, 0.5), 0.1, settle_for=[0.4, 0.0].__getitem__) == (0, 0.3)
    shortfall(levels(0.3, 0.5), 0.1, settle_for=[0.0, 0.6].__getitem__)


def test_a_finer_level_may_overrule_one_that_could_have_been_settled_for():
    assert shortfall(levels(0.2, 0.5), 0.1, settle_for=0.4, best_is_finest=True).best == 1


def test_it_settles_at_once_for_a_level_that_is_enough():
    found = refine(levels(0.2, 0.3, then=AssertionError), 0.1, is_enough=lambda number, _: number == 1)
    assert found == (1, 0.3)


def test_it_solves_no_level_after_a_hopeless_one():
    remaining = levels(0.2, 0.3, then=AssertionError)
    assert shortfall(remaining, 0.1, is_hopeless=lambda number, best: (number, best) == (1, 0.2)).best == 0


def test_a_limit_ends_the_levels_and_is_named():
    short = shortfall(levels(0.2, then=ConvergenceError("it is too large")), 0.1, is_limit=bool)
    assert (short.best, short.advice) == (0, "ask for a larger tol, since it is too large")
    assert refine(levels(0.2, then=ConvergenceError("")), 0.1, settle_for=0.2, is_limit=bool) == (0, 0.2)


def test_any_other_error_is_raised_and_so_is_a_limit_that_comes_before_an_estimate():
    with pytest.raises(ConvergenceError, match="singular"):
        refine(levels(0.2, then=ConvergenceError("singular")), 0.1, settle_for=0.4)
    with pytest.raises(ConvergenceError, match="too large"):
        refine(levels(then=ConvergenceError("too large")), 0.1, is_limit=bool)
