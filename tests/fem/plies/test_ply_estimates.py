"""The plies' error estimate, and what a solve does when it cannot meet its tolerance."""

import pytest
from laminated_joints import at_denser_stations, error_over_estimate, errors_of, figures_of, random_laminate

from bondline import ConvergenceError, solve
from bondline.fem.results.solution import discrete_field
from bondline.joints.results.plies.lines import SAMPLING_ERROR

QUICK = (4, 29)


@pytest.mark.parametrize(
    "seed", [each if each in QUICK else pytest.param(each, marks=pytest.mark.slow) for each in range(40)]
)
def test_the_estimate_does_not_understate_on_seeded_laminates(seed):
    solution = solve(random_laminate(seed))
    assert solution.ply_measures.error_estimate <= solution.error_estimate <= 1e-3
    assert error_over_estimate(solution) <= 1


@pytest.mark.slow
def test_the_stations_miss_no_more_than_is_allowed_for_them():
    """Its window is eight plies long, and its peaks lie just beside a kink."""
    solution = solve(random_laminate(33))
    denser = at_denser_stations(solution.case, discrete_field(solution))
    assert max(errors_of(figures_of(solution.ply_measures), denser).values()) < SAMPLING_ERROR


def test_a_solve_that_reads_plies_settles_unless_tol_was_given():
    case = random_laminate(0)
    # Room for orders 5 and 7, which come within 1e-2 but not 1e-3.
    solution = solve(case, max_unknowns=12_000)
    assert 1e-3 < solution.error_estimate < 1e-2
    assert any(text.startswith("settled for") for text in solution.warnings)
    with pytest.raises(ConvergenceError, match="ask for a larger tol"):
        solve(case, max_unknowns=12_000, tol=1e-3)


@pytest.mark.slow
def test_a_tight_tol_brings_the_stations_closer():
    case = random_laminate(29)
    solution = solve(case, tol=SAMPLING_ERROR / 2)
    denser = at_denser_stations(case, discrete_field(solution))
    assert solution.ply_measures.error_estimate <= SAMPLING_ERROR / 2
    assert max(errors_of(figures_of(solution.ply_measures), denser).values()) < SAMPLING_ERROR / 8
