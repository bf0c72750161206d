"""The architecture page's recipe for a new kind of joint gives a right answer or an error. Statics is the judge."""

import itertools
import re
import runpy
from dataclasses import astuple, dataclass, field, replace

import numpy as np
import pytest
from joints_for_tests import ROOT, integral, joint

from bondline import (
    Adherend,
    Allowables,
    Fillet,
    Fracture,
    InputError,
    Load,
    Taper,
    compare,
    solve,
    strength,
)
from bondline.joints import EndLoads, SectionLoads
from bondline.joints.geometry import JOINT_TYPES, Joint, catalogue
from bondline.joints.geometry.terminals import GRIPPED, LAP, PATCH, STRAP, End
from bondline.joints.inputs.case_files import keys
from bondline.joints.loading.loads import SurfaceLoad

OVERLAP = 20.0
ARM = 10.0
PLACES = {"upper_left": -1, "upper_right": 1, "lower_left": -1, "lower_right": 1}
ARMS = [each for count in (2, 3, 4) for each in itertools.combinations(PLACES, count)]


@pytest.fixture
def case_of(monkeypatch):
    def make(kind, *own, **load):
        monkeypatch.setitem(JOINT_TYPES, kind.type, kind)
        return replace(joint(), joint=kind(OVERLAP, ARM, *own), load=Load(**load or {"tension": 1}))

    return make


def kind_with(given_ends, resultants, **facts):
    """``resultants`` has N, Q and M by the end's name, for a unit tension."""

    def end_loads(self, load, eccentricity):
        scaled = {name: SectionLoads(*load.tension * np.array(each)) for name, each in resultants.items()}
        return EndLoads(**{name: each for name, each in scaled.items() if name != "upper_left"})

    return type("New", (Joint,), {"type": "new", "ends": given_ends, "end_loads": end_loads, **facts})


def ends_with(arms):
    return {
        part: tuple(End.ARM if f"{part}_{side}" in arms else End.TIP for side in ("left", "right"))
        for part in ("upper", "lower")
    }


def pad(width):
    return lambda self, load, upper: SurfaceLoad("pad", load.tension, width, upper.thickness)


def balanced(arms, eccentricity):
    """Seeded loads on these arms. The first's follow from the sums of force, and of moment about upper's middle."""
    random = np.random.default_rng(ARMS.index(arms))
    resultants = {name: random.uniform(-1, 1, 3) * [30, 1, 5] for name in arms[1:]}

    def applied(name):
        side = PLACES[name]
        lever = eccentricity if name.startswith("lower") else 0
        return side * np.array([[1, 0, 0], [0, 1, 0], [-lever, -side * OVERLAP / 2, 1]])

    total = sum(applied(name) @ each for name, each in resultants.items())
    return resultants | {arms[0]: np.linalg.solve(applied(arms[0]), -total)}


@pytest.mark.parametrize("arms", ARMS, ids="+".join)
def test_any_arms_carry_any_loads_that_balance(arms, case_of):
    resultants = balanced(arms, joint().eccentricity)
    case = case_of(kind_with(ends_with(arms), resultants))
    solution = solve(case, tol=0.01)
    assert not case.layout.mirrored
    for name, (axial, shear, moment) in resultants.items():
        assert astuple(case.loading.ends[name]) == pytest.approx((axial, shear, moment))
        x = PLACES[name] * (OVERLAP + ARM) / 2
        halfway = axial, shear, moment + PLACES[name] * shear * ARM / 2
        # The solve's tolerance, of loads whose size is from 1 to 30.
        assert solution.field.resultants(name[:5], x) == pytest.approx(halfway, rel=0.01, abs=0.01)
    left, right = (resultants.get(name, np.zeros(3)) for name in ("upper_left", "upper_right"))
    peaks = 0.01 * max(abs(solution.peak_shear), abs(solution.peak_peel))
    assert integral(solution.shear, OVERLAP / 2) == pytest.approx(right[0] - left[0], abs=OVERLAP * peaks)
    assert integral(solution.peel, OVERLAP / 2) == pytest.approx(right[1] - left[1], abs=OVERLAP * peaks)


def test_a_joint_is_halved_only_if_its_loads_mirror_too(case_of):
    four_arms = ends_with(PLACES)
    pulled = dict.fromkeys(PLACES, (1, 0, 0))
    assert case_of(kind_with(four_arms, pulled)).layout.mirrored
    lever = joint().eccentricity / 2
    crossed = case_of(kind_with(four_arms, {"lower_right": (100, 0, 100 * lever)}))
    assert integral(solve(crossed, tol=0.01).shear, OVERLAP / 2) == pytest.approx(-100, rel=0.01)


def test_a_patch_below_a_plate_fails_as_one_above_it_does(case_of):
    def failure_load(kind):
        case = case_of(kind)
        brittle = replace(case, adhesive=replace(case.adhesive, fracture=Fracture(40, 30, 0.2, 0.6)))
        return strength(brittle, "sandwich", criterion="cohesive").failure_load

    below = kind_with(ends_with(("upper_left", "upper_right")), {"upper_right": (1, 0, 0)})
    above = kind_with(PATCH, {"lower_left": (1, 0, 0), "lower_right": (1, 0, 0)})
    # The two are mirror images, so only the path's own steps may differ.
    assert failure_load(below) == pytest.approx(failure_load(above), rel=1e-3)


def test_a_patch_between_pins_is_the_stiffened_plate_under_a_light_load(case_of):
    pulled = {"lower_left": (1, 0, 0), "lower_right": (1, 0, 0)}
    case = case_of(kind_with(PATCH, pulled, held_by="pinned"), tension=0.01)
    plate = replace(case, joint=catalogue.StiffenedPlate(OVERLAP, ARM))
    # Each is within the default tolerance of 1e-3, and P L^2 / D is 1e-4.
    assert solve(case).peak_peel == pytest.approx(solve(plate).peak_peel, rel=2e-3)


def test_a_kind_s_own_number_is_a_length_unless_it_says_otherwise(monkeypatch):
    @dataclass(frozen=True)
    class Levered(Peeled):
        lever: float = 1.0
        tilt: float = field(default=0.0, metadata={"kind": "angle"})

    monkeypatch.setitem(JOINT_TYPES, "levered", Levered)
    kinds = runpy.run_path(keys.__file__, {"__package__": keys.__package__}, keys.__name__)["KINDS"]
    assert (kinds["lever"], kinds["tilt"]) == ("length", "angle")


def test_the_recipe_on_the_page_works(case_of):
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    names = vars(catalogue) | {"__name__": __name__}
    exec(re.search(r"@dataclass\(frozen=True\)\nclass DoubleDoubler.*?(?=```)", page, re.S)[0], names)
    case = case_of(names["DoubleDoubler"], tension=100)
    # All three plates are alike, so in the middle of a long bond each carries a third. The adhesive has 0.3%.
    long = replace(case, joint=replace(case.joint, overlap=100))
    for model in ("fem", "layerwise", "volkersen", "sandwich"):
        shear = solve(long, model).shear
        x = np.linspace(0, 50, 20001)
        assert abs(np.trapezoid(shear(x), x)) == pytest.approx(100 / 3, rel=0.01)
    assert set(compare(long, tol=0.01)) == {"fem", "sandwich", "volkersen", "tsai"}
    limited = replace(long, allowables=Allowables(adherend_stress=400))
    assert strength(limited).failure_load == pytest.approx(400 * case.lower.thickness, rel=1e-3)


@pytest.mark.parametrize(
    ("ends", "resultants", "facts", "why"),
    [
        (PATCH, {"lower_right": (1, 0, 0)}, {}, "upper_left is a free tip"),
        (LAP, {"lower_right": (1, 0, 0), "upper_right": (1, 0, 0)}, {}, "upper_right is a free tip"),
        (LAP, {"lower_right": (1, 0, 0), "lower_left": (0, 0, 1)}, {}, "lower_left is a free tip"),
        (STRAP, {"lower_right": (0, 1, 0)}, {}, "carries no shear force"),
        (LAP, {"lower_right": (1, 0, 1)}, {"bond_lines": 2}, "axial forces only"),
        (ends_with(PLACES), {"lower_right": (1, 0, 0)}, {"bond_lines": 2}, "one bond line"),
        (LAP, {"lower_right": (1, 1, 0)}, {"held_by": "pinned"}, "pins and grips"),
        (ends_with(PLACES), {"lower_right": (1, 0, 0)}, {"held_by": "pinned"}, "pins and grips"),
        (STRAP, {"lower_right": (1, 0, 1)}, {"held_by": "pinned"}, "pins and grips"),
        (LAP, {"lower_right": (1, 0, 5)}, {"held_by": "pinned"}, "pins and grips"),
        (GRIPPED, {"lower_right": (1, 0, 0)}, {"held_by": "balanced"}, 'must be "clamped"'),
        (LAP, {"lower_right": (1, 0, 0)}, {"surface_load": pad(1.5 * OVERLAP)}, "within the overlap"),
        (LAP, {}, {}, "make nothing of load.tension"),
    ],
)
def test_loads_that_nothing_could_carry_are_refused(ends, resultants, facts, why, case_of):
    with pytest.raises(InputError, match=why):
        case_of(kind_with(ends, resultants, **facts))


def test_a_load_that_is_left_out_beside_another_is_refused(case_of):
    kind = kind_with(LAP, {"lower_right": (1, 0, 0)}, loads=("tension", "moment"))
    with pytest.raises(InputError, match=r"make nothing of load\.moment"):
        case_of(kind, tension=1, moment=5)


def test_end_loads_that_would_not_scale_are_refused(case_of):
    def preloaded(self, load, eccentricity):
        return EndLoads(lower_right=SectionLoads(load.tension + 10))

    with pytest.raises(InputError, match="in proportion"):
        case_of(kind_with(LAP, {}, end_loads=preloaded), tension=100)


def test_a_grip_holds_whether_or_not_the_kind_says_so(case_of):
    case = case_of(kind_with(GRIPPED, {"lower_right": (1, 0, 0)}))
    assert case.supports == case_of(catalogue.CrackedLapShear).supports


def test_a_layout_must_be_the_joint_that_its_statics_describes(case_of):
    """A scarf's arms are in line, and a kind's eccentricity is by default a lap's."""
    forgetful = type("New", (catalogue.Scarf,), {"type": "new", "eccentricity": Joint.eccentricity})
    with pytest.raises(InputError, match=r"eccentricity is 1\.8"):
        case_of(forgetful, "balanced")
    padded = type("New", (catalogue.Scarf,), {"type": "new", "surface_load": pad(2)})
    with pytest.raises(InputError, match=r"must have the faces .*'pad'"):
        case_of(padded, "balanced")


def test_a_taper_stops_short_of_a_load_on_the_top_face(case_of):
    case = case_of(kind_with(LAP, {"lower_right": (1, 0, 0)}, surface_load=pad(2)))
    with pytest.raises(InputError, match="give 9 or less"):
        replace(case, upper=replace(case.upper, taper=Taper(0.4, 12)))


def test_one_arm_alone_takes_one_fillet(case_of):
    """On the left there is no arm for one to stand on."""
    cantilever = kind_with(
        ends_with(("lower_right",)), {"lower_right": (0, -1, -OVERLAP / 2)}, surface_load=pad(2)
    )
    case = case_of(cantilever)
    filleted = replace(case, adhesive=replace(case.adhesive, fillet=Fillet(1, 1)))
    of_adhesive = [(each.left, each.right) for each in filleted.layout.blocks if each.region == "adhesive"]
    assert of_adhesive == [(-OVERLAP / 2, OVERLAP / 2), (OVERLAP / 2, OVERLAP / 2 + 1)]


def test_three_bond_lines_are_refused():
    with pytest.raises(TypeError, match=r"New\.bond_lines"):
        kind_with(LAP, {}, bond_lines=3)


def test_a_misspelt_attribute_is_refused():
    with pytest.raises(TypeError, match="did you mean bond_lines"):
        kind_with(LAP, {}, bond_line=2)


def test_a_copied_kind_cannot_take_the_place_of_its_original():
    with pytest.raises(TypeError, match="'double-lap' is taken"):
        catalogue._by_type(catalogue.DoubleLap, kind_with(LAP, {}, type="double-lap"))


def test_in_plane_shear_needs_one_way_through(case_of):
    three_arms = {"upper": (End.ARM, End.TIP), "lower": (End.ARM, End.ARM)}
    with pytest.raises(InputError, match="one way in and one way out"):
        case_of(kind_with(three_arms, {}, loads=("in_plane_shear",)), in_plane_shear=1)


@pytest.mark.parametrize(
    "ends", [ends_with(()), GRIPPED | {"lower": (End.TIP, End.ARM)}, {"upper": LAP["upper"]}]
)
def test_ends_that_make_no_joint_are_refused(ends):
    with pytest.raises(TypeError, match=r"New\.ends"):
        kind_with(ends, {})


@dataclass(frozen=True)
class Peeled(Joint):
    """Both arms run to the right, and are pulled apart by ``shear``."""

    type = "peeled"
    ends = ends_with(("upper_right", "lower_right"))
    loads = ("shear",)

    def end_loads(self, load, eccentricity):
        moment = load.shear * self.free_length
        return EndLoads(SectionLoads(0, load.shear, -moment), SectionLoads(0, -load.shear, moment))


def test_an_adherend_is_judged_where_its_own_arm_leaves_the_bond(case_of):
    case = replace(case_of(Peeled, shear=2), allowables=Allowables(adherend_stress=300))
    # 6 Q L / t^2 = 300, to the search's own precision.
    assert strength(case).failure_load == pytest.approx(300 * 1.6**2 / (6 * ARM), rel=1e-3)


def test_a_moment_that_grows_along_an_arm_is_said_to_be_unchecked(case_of):
    def unchecked(case):
        found = strength(replace(case, allowables=Allowables(adherend_stress=300)), tol=0.01)
        return [each.split("'")[0] for each in found.caveats if "along its arm" in each]

    # A cantilever, with a force at the far end of lower: the moment is greatest where upper is held.
    cantilever = kind_with(LAP, {"lower_right": (0, 1, -ARM)})
    assert unchecked(case_of(cantilever)) == ["upper"]
    assert unchecked(case_of(Peeled, shear=2)) == []


def test_a_taper_thins_the_tip_wherever_that_is(case_of):
    case = case_of(Peeled, shear=2)
    tapered = replace(case, upper=Adherend(1.6, case.upper.material, taper=Taper(0.4, 5)))
    thicknesses = [np.ptp(tapered.layout.span("upper", x)) for x in (-OVERLAP / 2, OVERLAP / 2)]
    assert thicknesses == pytest.approx([0.4, 1.6])


def test_arms_side_by_side_take_no_fillet(case_of):
    case = case_of(Peeled, shear=2)
    with pytest.raises(InputError, match="needs an end where one adherend stops"):
        replace(case, adhesive=replace(case.adhesive, fillet=Fillet(1, 1)))
