"""One loop over seeded joints, for their errors or their costs."""

from dataclasses import dataclass

import numpy as np

from bondline import BondlineError, NotCoveredError

from .measuring import verdict


@dataclass(frozen=True)
class Figures:
    """Each figure's values over the joints that were answered, out of those that the model covers."""

    values: dict[str, list[float]]
    answered: int
    covered: int

    def fraction_answered(self, at_least):
        return verdict("fraction answered", self.answered / max(self.covered, 1), at_least=at_least)

    def median(self, name, at_most):
        return verdict(f"{name}, median", np.median(self.values.get(name, np.nan)), at_most=at_most)

    def worst(self, name, at_most):
        return verdict(f"{name}, worst", np.max(self.values.get(name, np.nan)), at_most=at_most)


def over_seeds(measure, count, first, may_decline=False):
    """``measure(seed)`` gives a joint's figures by name. It prints each joint's, and then their spread."""
    values = {}
    answered = 0
    covered = count
    for seed in range(first, first + count):
        try:
            figures = measure(seed)
        except BondlineError as error:
            if may_decline and isinstance(error, NotCoveredError):
                covered -= 1
            else:
                print(f"     seed {seed}: NO ANSWER: {error}", flush=True)
            continue
        answered += 1
        for name, value in figures.items():
            values.setdefault(name, []).append(value)
            print(f"     seed {seed}: {name} {value:.2f}", flush=True)
    print(f"     {answered} of {covered} answered")
    for name, each in values.items():
        median, most = np.percentile(each, [50, 95])
        print(
            f"     {name}, of {len(each)}: median {median:.2f}, 95th percentile {most:.2f}, worst {max(each):.2f}"
        )
    return Figures(values, answered, covered)
