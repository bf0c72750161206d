from dataclasses import replace

import numpy as np
import pytest

from bondline import Zone, example_case


def adherends_area(case):
    outlines = [points for region, _, points in case.layout.polygons if region != "adhesive"]
    return sum(x @ np.roll(y, -1) - y @ np.roll(x, -1) for x, y in outlines) / 2


def test_a_void_at_a_scarfs_end_takes_nothing_from_its_adherends():
    scarf = example_case("scarf")
    voided = replace(scarf, adhesive=replace(scarf.adhesive, zones=[Zone("ends", 4, "void")]))
    assert adherends_area(voided) == pytest.approx(adherends_area(scarf), rel=1e-12)
