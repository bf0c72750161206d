"""A failure load, against a linear solve of the same joint."""

from dataclasses import replace

import bondline as b
from bondline.joints.limits import without_limits

from ..measuring import in_turn, verdict

HOT_CURED = b.Case(
    b.DoubleLap(30, 60),
    b.Adherend(2, b.builtin_material("carbon-tape", "mm-N"), "[0/45/-45/90]2s"),
    b.Adherend(2.5, b.builtin_material("titanium", "mm-N")),
    b.Adhesive(
        0.2, b.Isotropic(E=2400, nu=0.38, expansion=60e-6), b.ElasticPlasticLaw(38, ultimate_strain=0.45)
    ),
    b.Load(600, temperature_change=-155),
    "mm-N",
    allowables=b.Allowables(adhesive_peel=60, upper_stress=600, lower_stress=880),
)
CRACKED = replace(b.example_case("cracked-lap"), joint=b.SingleLap(25, 75, "pinned"))
TAPE = b.Adherend(16 * 0.131, b.builtin_material("im7-8552", "mm-N"), "[0/45/-45/90]2s")
SIXTEEN_PLIES = replace(b.example_case("cross-ply-lap"), upper=TAPE, lower=TAPE, allowables=None)


def ratio(text, case, criterion, most):
    joint = replace(case.joint, supports="balanced") if case.rotates else case.joint
    linear = replace(without_limits(case), joint=joint, adhesive=replace(case.adhesive, law=None))
    whole, one = in_turn(lambda: b.strength(case, criterion=criterion), lambda: b.solve(linear), rounds=4)
    return verdict(f"{text}: {whole:.2f} s over {one:.2f}", whole / one, at_most=most)


def run():
    yield ratio("a 16-ply lap with ply checks", SIXTEEN_PLIES, None, 3)
    yield ratio(
        "the same, hot-cured", replace(SIXTEEN_PLIES, load=b.Load(100, temperature_change=-100)), None, 3
    )
    yield ratio("a hot-cured, ductile double lap with allowables", HOT_CURED, "strain", 10)
    yield ratio("a cracked lap between pins", CRACKED, "strain", 15)
    yield ratio("brittle-lap, cohesive", b.example_case("brittle-lap"), "cohesive", 20)
    yield ratio("brittle-lap, coupled", b.example_case("brittle-lap"), "coupled", 20)
