"""The explorer without a browser."""

import asyncio
import tomllib
from dataclasses import replace
from urllib.parse import urlencode

import pytest
from bokeh.document import Document
from hypothesis import given, settings
from hypothesis import strategies as st

import bondline
from bondline import InputError, example_case, example_names, solve
from bondline.explorer import background
from bondline.explorer.answers import Answer, answer_of, is_quick
from bondline.explorer.keys import KEYS
from bondline.explorer.page import Explorer
from bondline.explorer.presets import PRESETS
from bondline.explorer.settings import Settings, case_text, settings_at
from bondline.explorer.starting_cases import KINDS_OF_JOINT, starting_case
from bondline.joints import case_from_dict
from bondline.joints.case import determinate
from bondline.joints.geometry.catalogue import JOINT_TYPES

COUPON = starting_case("single-lap", "mm-N")


def saved_and_read(case):
    return case_from_dict(tomllib.loads(case_text(case)))


@pytest.mark.parametrize("name", example_names())
def test_each_control_starts_on_the_case_that_was_given(name):
    case = replace(example_case(name), title='a "title"\n[load]\\ µ')
    assert Settings(case).case() == case == saved_and_read(case)
    for key_name, key in Settings(case).keys.items():
        if key.applies(case):
            again = Settings(case).changed(key_name, key.read(case)).case()
            assert again.joint.overlap == pytest.approx(case.joint.overlap)
            assert again.adhesive.shear_modulus == pytest.approx(case.adhesive.shear_modulus)
            assert (again.upper, again.lower, again.width) == (case.upper, case.lower, case.width)
            # Once a size may change, the end that took a residual is the reaction.
            assert again.load in (case.load, determinate(case).load)


@settings(max_examples=60)
@given(st.sampled_from(example_names()), st.sampled_from([None, *KINDS_OF_JOINT]), st.data())
def test_any_setting_is_a_case_that_its_file_and_its_address_give_back_or_a_clear_error(name, joint, data):
    chosen = Settings(example_case(name), joint)
    for key in data.draw(st.sets(st.sampled_from(sorted(chosen.keys)), max_size=4)):
        chosen = chosen.changed(key, data.draw(st.sampled_from(chosen.keys[key].offered(chosen.base))))
    assert settings_at(chosen.start, chosen.query()).changes == pytest.approx(chosen.changes)
    try:
        case = chosen.case()
    except InputError as error:
        assert error.key  # noqa: PT017
        return
    assert saved_and_read(case) == case
    assert saved_and_read(case).width == case.width
    for model in chosen.chosen_theories(case):
        if is_quick(model, case):
            answer = answer_of(case, model)
            assert bool(answer.refusal) != bool(answer.measures)


def test_each_control_changes_what_it_says():
    chosen = {
        "supports": "clamped",
        "overlap_ratio": "20",
        "adhesive_thickness": "500 µm",
        "adhesive_modulus": "1 GPa",
        "adhesive_nu": "0.4",
        "upper_material": "carbon-tape",
        "upper_thickness": "1",
        "lower_material": "steel",
        "ply_angle": "30",
        "law": "elastic-plastic",
        "shear_yield": "25",
        "crack": "2",
        "width": "1 in",
        "tension": "100",
        "temperature_change": "-50",
    }
    case = settings_at(COUPON, urlencode(chosen)).case()
    assert (case.joint.supports, case.joint.overlap, case.crack.length, case.width) == (
        "clamped",
        20,
        2,
        25.4,
    )
    assert (case.adhesive.thickness, case.adhesive.material.E, case.adhesive.material.nu) == (0.5, 1000, 0.4)
    # The built-in steel's E, whose source `bondline materials` gives.
    assert (case.adhesive.law.shear_yield, case.lower.material.E) == (25, 210000)
    assert list(case.upper.angles[:3]) == [30, 0, -30]
    assert case.load.given == {"tension": 100, "temperature_change": -50}


@pytest.mark.parametrize(
    ("query", "key"),
    [
        ("upper_material=materials.toml", "upper_material"),
        ("theories=mine.py:theory", "theories"),
        ("case=other.toml", "setting"),
        ("tension=nan", "tension"),
        ("tension=1&tension=2", "tension"),
        ("joint=scarf&fillet=1", "setting"),
        ("level=99", "level"),
        ("tension=" + "1" * 3000, "address"),
    ],
)
def test_an_address_is_checked_like_any_input_and_names_no_file(query, key):
    with pytest.raises(InputError) as refusal:
        settings_at(COUPON, query)
    assert refusal.value.key == key


def test_every_kind_of_joint_has_a_case_and_every_preset_is_one():
    assert set(KINDS_OF_JOINT) == set(JOINT_TYPES)
    assert all(
        settings_at(example_case("boron-lap"), f"preset={name}").case().units == "in-lbf" for name in PRESETS
    )
    assert set(KEYS) == {name for kind in KINDS_OF_JOINT for name in Settings(COUPON, kind).keys} | {
        "moment",
        "shear",
        "in_plane_shear",
        *(name for name in KEYS if "_left_" in name or "_right_" in name),
    }


def test_a_cut_stays_in_equilibrium_as_its_controls_move():
    flange = example_case("general-joint")
    cut = replace(flange, load=replace(flange.load, upper_left=flange.loading.ends["upper_left"]))
    settings = settings_at(cut, "lower_right_axial=300&overlap_ratio=40")
    # The skin takes what the controls add, so it has none of its own.
    assert "lower_left_axial" not in settings.keys
    assert settings.case().loading.ends["lower_left"].axial == pytest.approx(220)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS_OF_JOINT)
def test_each_kind_opens_on_a_case_that_can_be_believed(kind):
    case = starting_case(kind, "mm-N")
    answer = answer_of(case, "fem")
    assert (answer.refusal, answer.warnings) == ("", ())
    if case.joint.bond_lines == 2:
        x, y = answer.picture.outline
        arm = y[x < x.min() + 0.01 * (x.max() - x.min())] - y.mean()
        assert case.joint.has_gap or abs(arm).min() > 0.1


def test_a_linear_solve_that_deflects_beyond_belief_warns_in_any_model():
    tee = starting_case("tension-tee", "mm-N")
    slender = replace(tee, joint=replace(tee.joint, free_length=62.5), lower=COUPON.lower, load=COUPON.load)
    said = [
        any("bend through" in text for text in solve(each, "sandwich").warnings) for each in (tee, slender)
    ]
    assert said == [False, True]


def opened(name):
    document = Document()
    page = Explorer(example_case(name), document)
    page.layout.server_doc(document, location=False)
    return page, document.get_model_by_name("scores"), document.get_model_by_name("joint")


async def until(is_so):
    for _ in range(1200):
        if is_so():
            return
        await asyncio.sleep(0.05)
    pytest.fail("it never came")


def test_the_continuum_is_never_shown_against_other_inputs():
    async def session():
        page, scores, joint = opened("stiffened-tension")
        await until(lambda: joint.data["xs"])
        first = page.case
        slider = page.controls.by_key["overlap_ratio"].box
        assert f"{solve(first).peak_shear:.5g}" in scores.text
        page.controls.level.select.value = "2"
        assert "solving" in scores.text, "a slow theory is not waited for"
        assert joint.data["xs"], "another theory is no other input"
        slider.value = "5"
        assert "solving" in scores.text
        assert not joint.data["xs"]
        # An answer that was already on its way.
        page._take(first, Answer("fem", measures={"peak shear": 1.0}))
        assert "solving" in scores.text
        await until(lambda: joint.data["xs"])
        assert f"{solve(page.case).peak_shear:.5g}" in scores.text
        page.close()

    asyncio.run(session())


@pytest.mark.slow
def test_a_solve_that_is_no_longer_wanted_is_stopped(monkeypatch):
    def endless_at_first(case, model):
        import time

        time.sleep(3600 * (case.title == "endless"))
        return Answer(case.title)

    monkeypatch.setattr(background, "answer_of", endless_at_first)

    async def session():
        delivered = []
        solver = background.Background(lambda case, answer: delivered.append(answer.model))
        for title in ("endless", "wanted"):
            solver.ask(replace(example_case("boron-lap"), title=title), ["fem"])
            await asyncio.sleep(1)
        await until(lambda: delivered)
        solver.close()
        return delivered

    assert asyncio.run(session()) == ["wanted"]


def test_an_impossible_setting_shows_its_error_and_nothing_else():
    page, scores, joint = opened("boron-lap")
    assert joint.data["xs"]
    page.controls.by_key["adhesive_nu"].box.value = "0.7"
    assert "nu = 0.7" in scores.text
    assert "<table" not in scores.text
    assert not joint.data["xs"]
    assert page.download.disabled


def test_another_kind_of_joint_leaves_behind_what_it_cannot_have():
    page, scores, _ = opened("filleted-lap")
    page.controls.joint.select.value = "scarf"
    assert "<table" in scores.text
    assert not page.controls.by_key["fillet"].layout.visible
    page.controls.joint.select.value = "single-lap"
    assert page.case == example_case("filleted-lap")


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(bondline.MissingDependencyError, match=r"\[explore\]"):
        bondline.explore()
