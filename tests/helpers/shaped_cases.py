"""Seeded random joints of each shape: fillets, scarfs, steps, flush splices and cracks."""

from dataclasses import replace

import numpy as np

from bondline.joints import (
    Adherend,
    Adhesive,
    Case,
    Crack,
    CrackedLapShear,
    DoubleLap,
    DoubleStrap,
    Fillet,
    FlushSplice,
    Isotropic,
    Load,
    Orthotropic,
    Rebate,
    Reinforcement,
    Scarf,
    SingleLap,
    SingleStrap,
    Step,
    SteppedLap,
    StiffenedPlate,
    Taper,
)

TAPE = Orthotropic(E1=138e3, E2=9.4e3, G12=6.7e3, nu12=0.32, nu23=0.45, expansion1=0.0, expansion2=28e-6)


class Draw:
    """Ranges are log-uniform. A third of the joints are laminates, a third rotate, and a quarter are cooled."""

    def __init__(self, seed):
        self.rng = np.random.default_rng([seed, 16])
        self.thickness = self.within(1, 5)
        self.arm = self.within(20, 100)
        self.overlap = self.thickness * self.within(4, 60)
        glue = Isotropic(self.within(300, 5000), 0.5 - self.within(0.03, 0.2))
        self.adhesive = Adhesive(self.within(0.05, 0.5), glue)
        self.supports = self.one_of("balanced", "balanced", "balanced", "balanced", "pinned", "clamped")
        cooling = self.one_of(0, 0, 0, -80)
        self.load = Load(self.thickness * self.within(10, 60), temperature_change=cooling)

    def within(self, low, high):
        return float(low * (high / low) ** self.rng.random())

    def one_of(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def metal(self, thickness):
        return Adherend(
            thickness, Isotropic(self.within(45e3, 210e3), 0.3, expansion=self.within(8e-6, 25e-6))
        )

    def adherend(self, thickness):
        layup = self.one_of(None, None, None, None, "[0/90]s", "[45/0/-45/90]s")
        return Adherend(thickness, TAPE, layup) if layup else self.metal(thickness)

    def in_line(self, joint):
        parts = self.adherend(self.thickness), self.adherend(self.thickness)
        return Case(joint, *parts, self.adhesive, self.load, "mm-N")

    def flat(self, *more):
        sizes = self.overlap, self.arm
        joint = self.one_of(
            *[SingleLap(*sizes, self.supports)] * 3,
            StiffenedPlate(*sizes),
            DoubleLap(*sizes),
            DoubleStrap(*sizes, self.within(0.2, 10)),
            SingleStrap(*sizes, self.supports, self.within(0.2, 10)),
            *more,
        )
        upper = self.adherend(self.thickness)
        lower = self.adherend(self.thickness * self.within(1, 2))
        if self.rng.random() < 0.2:
            upper = replace(upper, taper=Taper(self.thickness * self.within(0.2, 0.8), self.overlap / 3))
        return Case(joint, upper, lower, self.adhesive, self.load, "mm-N")


def filleted(draw):
    case = draw.flat()
    height = (case.upper.tip(case.adhesive)[0].thickness + case.adhesive.thickness) * min(
        1, draw.within(0.02, 2)
    )
    fillet = Fillet(height, min(height * draw.within(0.4, 3), 0.9 * draw.arm))
    return replace(case, adhesive=replace(case.adhesive, fillet=fillet))


def scarfed(draw):
    return draw.in_line(Scarf(draw.thickness * draw.within(1.5, 40), draw.arm, draw.supports))


def stepped(draw):
    steps = draw.one_of(1, 2, 3, 4)
    if draw.rng.random() < 0.5:
        lengths = draw.rng.uniform(1, 3, steps)
        rises = np.cumsum(draw.rng.uniform(1, 3, steps + 1))
        steps = list(map(Step, draw.overlap * lengths / lengths.sum(), draw.thickness * rises / rises[-1]))
    return draw.in_line(
        SteppedLap(draw.overlap, draw.arm, draw.supports, steps, draw.one_of("empty", "filled"))
    )


def flush(draw):
    t = draw.thickness
    overlap = draw.overlap
    rebate = Rebate(overlap * draw.within(0.2, 0.7), t * draw.within(0.2, 0.7))
    thicker = Reinforcement(overlap * draw.within(0.2, 0.9), t * draw.within(0.3, 1.5))
    short = overlap * draw.within(0.05, 0.3)
    kinds = draw.one_of((rebate, None, None), (None, thicker, short), (rebate, thicker, short))
    joint = FlushSplice(overlap, draw.arm, draw.supports, draw.within(0.2, 3), *kinds)
    return Case(joint, draw.metal(t), draw.adherend(t), draw.adhesive, draw.load, "mm-N")


def cracked(draw):
    case = draw.flat(CrackedLapShear(draw.overlap, draw.arm))
    end = "right" if case.joint.is_gripped else draw.one_of("left", "right")
    crack = Crack(draw.overlap * draw.within(0.002, 0.4), end, draw.one_of("mid-plane", "upper", "lower"))
    return replace(case, crack=crack)


SHAPES = {"fillet": filleted, "scarf": scarfed, "steps": stepped, "flush": flush, "crack": cracked}


def shaped_joint(shape, seed):
    return SHAPES[shape](Draw(seed))
