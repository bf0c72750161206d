"""layerwise against fem. They share no solver, so each tests the other's estimate.

The modes are those of ``measure`` in tests/helpers/two_references.py: agree, plain, kinds and rotating.
"""

from two_references import measure

from ..seeded import over_seeds
from . import RATIO

FIGURES = {
    "agree": "gap over the two estimates",
    "plain": RATIO,
    "kinds": RATIO,
    "rotating": "gap of the peaks, in per cent",
}


def run(mode="agree", count=2000, first=0):
    name = FIGURES[mode]
    yield over_seeds(lambda seed: {name: measure(mode, seed)}, count, first).worst(name, at_most=1)
