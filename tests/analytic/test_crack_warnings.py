"""A model with no contact warns wherever the continuum finds that a crack's faces touch."""

from dataclasses import replace

import pytest
from joints_for_tests import ALUMINIUM, joint

from bondline import compare
from bondline.joints import Crack
from bondline.joints.results.release_rates import FACES_OVERLAP, FACES_TOUCH, TIP_CLOSES


@pytest.mark.parametrize("upper", [1.6, 2.5])
@pytest.mark.parametrize("tension", [20, -20])
def test_every_closed_form_warns_of_a_crack_that_closes(upper, tension):
    case = replace(joint(25, (upper, ALUMINIUM), free_length=15, tension=tension), crack=Crack(2))
    found = compare(case, tol=0.05)
    assert (FACES_TOUCH in found.reference.warnings) == (tension < 0)
    assert "beam-formula" in found
    for each in found.scores:
        assert bool({TIP_CLOSES, FACES_OVERLAP} & set(each.solution.warnings)) == (tension < 0), each.model


def test_the_command_says_once_that_a_station_is_at_the_tip(run):
    done = run("solve", "cracked-lap", "--at=10.5", "--tol", 0.05)
    assert done.out.count("singular at a crack's tip") == 1
