"""layerwise against fem. They share no solver, so each tests the other's estimate.

The modes are those of ``measure`` in tests/helpers/two_references.py: agree, plain, kinds, plies, rotating and
rotating-plies. With "zoned-" before kinds or plies, they are those of tests/helpers/layered_zones.py.
"""

import layered_zones
import two_references

from ..seeded import over_seeds
from . import RATIO

FIGURES = {
    "agree": "gap over the two estimates",
    "plain": RATIO,
    "kinds": RATIO,
    "plies": RATIO,
    "rotating": "gap of the peaks, in per cent",
    "rotating-plies": "gap of the utilisations, in per cent",
}
# Not a target: past it, the 4% that layerwise's caveat states would be out of date.
_BOUNDS = {"rotating-plies": 4.5}


def run(mode="agree", count=2000, first=0):
    measure = (layered_zones if mode.startswith("zoned-") else two_references).measure
    mode = mode.removeprefix("zoned-")
    name = FIGURES[mode]
    yield over_seeds(lambda seed: {name: measure(mode, seed)}, count, first).worst(
        name, at_most=_BOUNDS.get(mode, 1)
    )
