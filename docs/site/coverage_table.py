"""Writes docs/coverage.md, by asking each model about a small case of each joint, load and feature."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import bondline as b
from bondline.comparisons.registry import REFERENCES, built_in_model
from bondline.explorer.starting_cases import KINDS_OF_JOINT, starting_case

PAGE = Path(__file__).resolve().parents[1] / "coverage.md"
COVERS = "●"
IGNORES = "○"
DECLINES = ""
MODELS = [model for name in b.models() if (model := built_in_model(name))]
HEADING = f"""# Which model covers what

{COVERS} It covers this, on some joint at least. {IGNORES} It answers, but leaves this out, and says so.
A blank: it declines, with the reason and exit 2.

This table is made by asking the models themselves. A model that covers two things may still decline them together, and
then says why. With a cohesive layer, `sandwich` also takes `cracked-lap-shear`, `dcb` and `enf`. See too
[what each assumes](theory/README.md), and [which theory to use](which-theory.md).

"""


def held(kind, supports):
    case = starting_case(kind, "mm-N")
    return replace(case, joint=replace(case.joint, supports=supports))


def of_kind(kind):
    case = starting_case(kind, "mm-N")
    if not hasattr(case.joint, "supports"):
        return [case]
    return [held(kind, "balanced"), held(kind, "pinned")]


EXPONENTIAL = b.ExponentialLaw(k=30, B1=20, ultimate_strain=0.5)
SOFT = b.Isotropic(E=1800, nu=0.38)
BALANCED, PINNED = of_kind("single-lap")
PANEL = replace(BALANCED, load=b.Load(in_plane_shear=50))
PANEL_WITH_LAW = replace(PANEL, adhesive=replace(PANEL.adhesive, law=EXPONENTIAL))
CRACKED = replace(BALANCED, crack=b.Crack(2))
PINNED_AND_CRACKED = replace(PINNED, crack=b.Crack(2))
GENERAL_LAP = replace(
    BALANCED,
    joint=b.GeneralJoint(BALANCED.joint.overlap, BALANCED.joint.free_length),
    load=b.Load(lower_right=BALANCED.loading.ends["lower_right"]),
)
#: Every model covers one of these.
BASES = [BALANCED, PINNED, PANEL, PANEL_WITH_LAW, CRACKED, *of_kind("dcb")]


def changed(bases=BASES, **parts):
    """Each keyword is a field of the case, with the changes to make in it."""
    cases = []
    for case in bases:
        try:
            cases.append(
                replace(case, **{name: replace(getattr(case, name), **each) for name, each in parts.items()})
            )
        except b.InputError:  # this base cannot have it
            continue
    return cases


def laminate(layup, material="carbon-tape"):
    part = {"material": b.builtin_material(material, "mm-N"), "layup": layup}
    return changed(upper=part, lower=part)


def zoned(zone):
    return changed(adhesive={"zones": [zone]})


def by_solving(model, case):
    """The references are taken at their word, which spares their solves."""
    case = replace(case, width=25) if model.takes_width else case
    try:
        model.require_covered(case)
        if model.name not in REFERENCES:
            model(case)
    except b.NotCoveredError:
        return DECLINES
    return IGNORES if [each for each in model.omissions(case) if "off-axis" not in each] else COVERS


def gives_peel(model, case):
    has_peel = by_solving(model, case) and (model.name in REFERENCES or "peel" in model(case).stresses)
    return COVERS if has_peel else DECLINES


def at_its_width(model, case):
    return by_solving(model, case) and (COVERS if model.takes_width else IGNORES)


def checks_plies(model, case):
    if not by_solving(model, case):
        return DECLINES
    if model.name in REFERENCES:
        return COVERS
    try:
        model(case).ply_measures.critical  # noqa: B018
    except b.NotCoveredError:
        return DECLINES
    return COVERS


def by_cohesion(model, case):
    return COVERS if model.cohesive else DECLINES


def by_coupling(model, case):
    return gives_peel(model, case) and by_solving(model, replace(case, crack=b.Crack(2)))


def on_the_faces(model, case):
    return COVERS if model.finite_cracks else DECLINES


def mark(ask, cases, model):
    marks = set(map(partial(ask, model), cases))
    return min(marks, key=[COVERS, IGNORES, DECLINES].index, default=DECLINES)


def rows():
    yield "**Joints**", None, []
    for kind in KINDS_OF_JOINT:
        cases = BASES[:-1] if kind == "single-lap" else of_kind(kind)
        cases += [GENERAL_LAP] if kind == "general" else []
        cracked = [replace(each, crack=b.Crack(2)) for each in cases if each.joint.is_flat]
        yield f"`{kind}`", by_solving, cases + cracked
    yield "**Loads**", None, []
    yield "`balanced` supports", by_solving, [BALANCED, PANEL, PANEL_WITH_LAW, CRACKED]
    yield "pins or grips", by_solving, [PINNED, PINNED_AND_CRACKED]
    yield (
        "the same, in compression",
        by_solving,
        changed([PINNED, PINNED_AND_CRACKED], load={"tension": -5}),
    )
    shaped = [held(kind, "pinned") for kind in ("stepped-lap", "flush-splice")]
    yield "the same, on steps or a flush splice", by_solving, shaped
    yield "`moment`, `shear`", by_solving, changed([BALANCED, CRACKED], load={"moment": 5, "shear": 1})
    yield "`in_plane_shear`", by_solving, [PANEL, PANEL_WITH_LAW]
    yield "the same, with other loads", by_solving, changed([PANEL, PANEL_WITH_LAW], load={"tension": 100})
    yield "`temperature_change`", by_solving, changed(load={"temperature_change": -50})
    yield "**Features**", None, []
    yield "unequal adherends", by_solving, changed(upper={"thickness": 2.5})
    yield "symmetric laminates", by_solving, laminate("[0/90]s")
    yield "laminates that bend as they stretch", by_solving, laminate("[0/90]")
    yield "a taper", by_solving, changed(upper={"taper": b.Taper(tip_thickness=0.8, length=4)})
    yield "a fillet", by_solving, changed(adhesive={"fillet": b.Fillet(1, 1)})
    yield "zones: two adhesives", by_solving, zoned(b.Zone("ends", 2, SOFT))
    yield "a graded zone", by_solving, zoned(b.Zone("ends", 2, SOFT, grading=1))
    yield "a void", by_solving, zoned(b.Zone("middle", 2, "void"))
    yield "a crack", by_solving, [CRACKED, PINNED_AND_CRACKED, BASES[-1]]
    yield "a nonlinear adhesive", by_solving, changed(adhesive={"law": EXPONENTIAL})
    yield "the same, in a zone", by_solving, zoned(b.Zone("ends", 2, SOFT, law=EXPONENTIAL))
    yield "a yielding metal", by_solving, changed(upper={"law": b.ElasticPlasticLaw(yield_stress=300)})
    yield "a finite width", at_its_width, BASES
    yield "**Results**", None, []
    yield "peel", gives_peel, [BALANCED, PINNED]
    # Some theories take a laminate only if its plies are all alike.
    laminates = laminate("[0/90]s", "im7-8552") + laminate("[0/0]s", "im7-8552")
    yield "[ply checks](plies.md)", checks_plies, laminates
    yield "a cohesive layer's failure load", by_cohesion, [BALANCED]
    yield "the coupled criterion's", by_coupling, [BALANCED, PINNED]
    yield "the same on a bond face", on_the_faces, [BALANCED]


def page():
    lines = [["", *(f"`{model.name}`" for model in MODELS)], ["---", *[":-:"] * len(MODELS)]]
    lines += [
        [label, *(mark(ask, cases, model) if ask else "" for model in MODELS)] for label, ask, cases in rows()
    ]
    return HEADING + "".join(f"| {' | '.join(line)} |\n" for line in lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
