"""A caveat recommends fem-3d only where that model would answer."""

from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ROOT, joint

from bondline import example_case
from bondline.comparisons.outside.across import width_axis
from bondline.fem import fem_3d
from bondline.joints.results.modelling_errors import cohesive_errors, modelling_errors

EXAMPLES = sorted(path.stem for path in (ROOT / "joints/inputs/case_files/examples").glob("*.toml"))


@pytest.mark.parametrize("name", EXAMPLES)
def test_fem_3d_is_recommended_where_it_covers_the_case(name):
    case = replace(example_case(name), width=None)
    is_covered = fem_3d.declines(replace(case, width=25.0)) is None
    caveats = " ".join(modelling_errors(case, "fem"))
    assert ("fem-3d" in caveats) == (is_covered and not case.load.in_plane_shear)
    assert ("joint.width" in width_axis(np.array([0.0, 25.0]), "xyz", case)) == is_covered
    # Its refusal does not ask for a width that would not help.
    assert ("joint.width" in fem_3d.declines(case)) == is_covered


def test_it_has_no_cohesive_layer_and_a_width_is_asked_for_only_if_there_is_none():
    assert "fem-3d" not in " ".join(cohesive_errors(joint(), "fem"))
    assert "joint.width" in modelling_errors(joint(), "fem")[0]
    assert "joint.width" not in modelling_errors(replace(joint(), width=25.0), "fem")[0]
