"""The table, the notes and the controls of a page. Slow models stay unsolved, unless a test hands in their answers."""

import functools
import re
import tomllib
from dataclasses import replace

import pytest
from bokeh.document import Document

from bondline import InputError, builtin_material, example_case, solve
from bondline.explorer import answers
from bondline.explorer.answers import Answer
from bondline.explorer.background import Background
from bondline.explorer.expansions import EXPANSIONS
from bondline.explorer.page import Explorer
from bondline.explorer.scores import notes_html, scores_html
from bondline.explorer.settings import Settings, case_text, settings_at
from bondline.explorer.starting_cases import KINDS_OF_JOINT, starting_case
from bondline.joints import case_from_dict
from bondline.joints.results.measures import Measure

COUPON = starting_case("single-lap", "mm-N")


@functools.cache
def page_on(case):
    return Explorer(case, Document())


@pytest.fixture
def opened(monkeypatch):
    """A page is slow to build, so each case's is used again, as after Back."""
    monkeypatch.setattr(Background, "ask", lambda *arguments: None)

    def open_at(case=COUPON, query=""):
        page = page_on(case)
        page._open(query)
        return page

    return open_at


def rows(html):
    found = re.findall(r'<tr data-model="(.*?)">(.*?)</tr>', html, re.DOTALL)
    return dict(found)


def peel_of(model, value):
    name = "peak tensile peel"
    return Answer(model, measures={name: Measure(name, "MPa", value)}, error_estimate=0.001)


@pytest.mark.parametrize(
    ("plane", "solid", "error", "caption"),
    [
        (peel_of("fem", 20), peel_of("fem-3d", 30), '<td class="low">-20.0%', "against fem-3d"),
        (Answer("fem", refusal="no"), peel_of("fem-3d", 30), '<td class="low">-20.0%', "against fem-3d"),
        (peel_of("fem", 20), Answer("fem-3d", refusal="no"), "<td>+20.0%", "in plane strain"),
        (peel_of("fem", 20), Answer("fem-3d", is_pending=True), "", "wait for fem-3d"),
        (Answer("fem", refusal="no"), Answer("fem-3d", refusal="no"), "", "nothing is scored"),
    ],
)
def test_errors_are_against_the_best_reference_that_is_shown(plane, solid, error, caption):
    html = scores_html(COUPON, [plane, solid, peel_of("sandwich", 24)])
    assert "".join(re.findall(r"<td[^>]*>[^<]*%", rows(html)["sandwich"])) == error
    assert caption in html


def test_plane_strain_is_scored_like_a_theory_where_there_is_a_width():
    table = rows(scores_html(COUPON, [peel_of("fem", 24), peel_of("fem-3d", 30)]))
    assert '<td class="low">-20.0%' in table["fem"]
    assert "±0.1%" in table["fem-3d"]


def test_reset_undoes_an_experiment_a_joint_and_a_bad_address(opened):
    own = example_case("boron-lap")
    for query in ("preset=fillet", "joint=scarf&tension=3", "tension=nan"):
        page = opened(own, query)
        page.reset()
        assert (page.case, page.settings.query()) == (own, "")


@pytest.mark.parametrize("kind", [kind for kind in KINDS_OF_JOINT if "crack" in Settings(COUPON, kind).keys])
def test_a_crack_that_was_set_keeps_its_share_of_the_overlap(kind):
    cracked = Settings(COUPON, kind).changed("crack", 3)
    longer = cracked.changed("overlap_ratio", 60)
    thicker = longer.changed("upper_thickness", 5).changed("lower_thickness", 5)
    share = 3 / cracked.base.joint.overlap
    for settings in (longer, thicker, settings_at(COUPON, thicker.query())):
        assert settings.case().crack.length / settings.case().joint.overlap == pytest.approx(share)


def test_a_cracks_control_follows_the_overlap_and_an_address_gives_its_own_length(opened):
    page = opened(query="crack=2+mm&overlap_ratio=10")
    assert page.case.crack.length == 2
    page.controls.by_key["overlap_ratio"].box.value = "100"
    crack = page.controls.by_key["crack"]
    assert crack.box.value == "20"
    assert 160 / 3 < max(crack.stops) < 160 / 2


@pytest.mark.parametrize(
    ("query", "name", "value"),
    [
        ("", "temperature_change", "-50"),
        ("", "upper_thickness", "3"),
        ("joint=cracked-lap-shear", "crack", "0"),
        ("preset=bond-thickness", "crack", "0"),
    ],
)
def test_a_theory_that_comes_to_decline_keeps_its_row_and_says_why(opened, query, name, value):
    page = opened(query=query)
    before = rows(page._scores.text)
    page.controls.by_key[name].box.value = value
    after = rows(page._scores.text)
    assert set(before) <= set(after)
    offered = page.settings.offered_theories(page.case)
    declining = [each for each in before if each != "fem" and offered[each].declines(page.case)]
    assert declining
    assert all(offered[each].declines(page.case)[:12] in after[each] for each in declining)


def test_a_theory_that_an_address_names_says_why_it_is_not_for_this_joint(opened):
    page = opened(query="theories=simple-beam-theory")
    assert "not for single-lap" in rows(page._scores.text)["simple-beam-theory"]


def expansion_boxes(page):
    controls = page.controls.by_key
    return {name: controls[name].box for name in EXPANSIONS if controls[name].layout.visible}


@pytest.mark.parametrize(
    ("start", "query", "needed"),
    [
        (COUPON, "upper_material=glass-epoxy", ["upper_expansion1", "upper_expansion2"]),
        (COUPON, "joint=scarf&lower_material=carbon-fabric", [f"lower_expansion{axis}" for axis in "123"]),
        (example_case("boron-lap"), "", None),
        (example_case("cured-lap"), "lower_material=boron-epoxy", ["lower_expansion1", "lower_expansion2"]),
    ],
    ids=["tape", "fabric", "inches", "no force"],
)
def test_each_expansion_that_a_temperature_needs_has_a_control(opened, start, query, needed):
    page = opened(start, query)
    page.controls.by_key["temperature_change"].box.value = "-40"
    empty = [name for name, box in expansion_boxes(page).items() if not box.value]
    assert empty
    assert needed in (None, empty)
    for name in empty:
        assert name.replace("_", " ") in page._scores.text
        expansion_boxes(page)[name].value = "9 ppm/K"
    for name in empty:
        layer, key = EXPANSIONS[name]
        given = page.case.layers[layer].material.expansions[key]
        assert given == pytest.approx(9e-6 * start.unit_system.kelvins)
    assert settings_at(start, page.settings.query()).changes == pytest.approx(page.settings.changes)


def test_plies_of_several_materials_are_sent_to_the_case_file_for_their_expansions():
    plies = tuple(builtin_material(name, "mm-N") for name in ("glass-epoxy", "carbon-tape"))
    mixed = replace(COUPON, upper=replace(COUPON.upper, material=plies, layup=[0, 0]))
    with pytest.raises(InputError, match="case file"):
        Settings(mixed).changed("temperature_change", -40).case()


def test_an_assumed_expansion_is_shown_until_one_is_given(opened):
    page = opened()
    assert expansion_boxes(page) == {}
    page.controls.by_key["temperature_change"].box.value = "-40"
    assert "adhesive.material.expansion = 60 ppm/K, typical of an epoxy" in page._notes.text
    assert expansion_boxes(page)["adhesive_expansion"].value == "6e-05"
    expansion_boxes(page)["adhesive_expansion"].value = "90 ppm/K"
    assert "Assumed" not in page._notes.text


def test_an_expansion_belongs_to_its_material():
    own = settings_at(COUPON, "temperature_change=-40&tension=400&upper_expansion=20+ppm/K")
    assert any("upper is taken as elastic" in each for each in solve(own.case(), "sandwich").warnings)
    assert own.changed("upper_material", "steel").case().upper.material == builtin_material("steel", "mm-N")


def test_every_plot_labels_its_y_axis(opened):
    page = opened()
    labels = [plot.yaxis.axis_label for plot in page._curves.plots]
    assert labels == 3 * ["shear (MPa)"] + 3 * ["peel (MPa)"]


def test_ply_strengths_are_kept_but_not_checked(monkeypatch):
    case = example_case("cross-ply-lap")
    edited = Settings(case).changed("adhesive_thickness", 0.3).case()
    saved = case_from_dict(tomllib.loads(case_text(edited)))
    assert saved.upper.material.strengths == case.upper.material.strengths
    assert saved.allowables.averaging_length == 0.25

    asked = []
    monkeypatch.setattr(answers, "solve", lambda case, model: asked.append(case) or solve(case, model))
    answer = answers.answer_of(
        replace(edited, allowables=replace(edited.allowables, adhesive_peel=1)), "delale"
    )
    assert not asked[0].ply_checks.are_measured
    assert any("allowable" in each for each in answer.warnings)
    assert "The plies are not checked here" in notes_html(edited, [Answer("fem"), answer])
