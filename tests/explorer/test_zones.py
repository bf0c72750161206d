"""The explorer's soft ends and void."""

from dataclasses import replace

import numpy as np
import pytest
from bokeh.document import Document

from bondline import Graded, InputError, Isotropic, Zone, example_case
from bondline.explorer.background import Background
from bondline.explorer.page import Explorer
from bondline.explorer.settings import settings_at

MIXED = example_case("mixed-lap")
PLAIN = MIXED.uniformly_bonded


def pieces(case, query):
    """Where each starts, and its modulus in the middle."""
    line = settings_at(case, query).case().bond_line
    return [(round(each.left, 9), round(float(line.young_modulus(each.middle)))) for each in line.pieces]


@pytest.mark.parametrize(
    ("case", "query", "expected"),
    [
        (PLAIN, "soft_length=4&soft_modulus=0.6+GPa", [(-12.5, 600), (-8.5, 4890), (8.5, 600)]),
        (PLAIN, "soft_modulus=600&void_place=3", [(-12.5, 4890)]),
        (MIXED, "soft_length=0", [(-12.5, 4890)]),
        (MIXED, "overlap_ratio=25", [(-25, 500), (-17, 4890), (17, 500)]),
        (MIXED, "void_length=2&void_place=9", [(-12.5, 500), (-8.5, 4890), (8, 0), (10, 500)]),
        (PLAIN, "void_length=4&void_place=99", [(-12.5, 4890), (8.5, 0)]),
        (example_case("void-lap"), "void_length=2", [(-12.5, 2000), (7, 0), (9, 2000)]),
        (example_case("void-lap"), "soft_length=3", [(-12.5, 200), (-9.5, 2000), (5, 0), (11, 200)]),
    ],
)
def test_the_controls_make_the_bond_that_they_say(case, query, expected):
    assert pieces(case, query) == expected


def test_zones_that_have_no_control_are_kept_in_order_and_follow_the_overlap():
    table = Zone(2, 4, Graded(x=[0, 4], E=[1000, 3000], nu=0.35))
    zones = (Zone(-8, 2, "void"), table, Zone("right", 2, Isotropic(E=700, nu=0.3)))
    case = replace(PLAIN, adhesive=replace(PLAIN.adhesive, zones=zones))
    assert settings_at(case, "void_length=2").case().adhesive.zones == zones
    assert pieces(case, "overlap_ratio=25")[3:] == [(0, 2000), (8, 4890), (21, 700)]
    longer = settings_at(case, "void_length=1").changed("overlap_ratio", 25)
    assert longer.case().adhesive.zones[0] == Zone(-16, 2, "void")


@pytest.mark.parametrize(
    ("query", "key"),
    [
        ("soft_length=13", "soft_length"),
        ("void_length=25", "void_length"),
        ("void_length=-1", "void_length"),
        ("soft_modulus=0", "soft_modulus"),
        ("soft_grading=1&void_length=2&void_place=9", "void_length"),
    ],
)
def test_what_is_impossible_names_its_control(query, key):
    with pytest.raises(InputError) as refusal:
        settings_at(MIXED, query).case()
    assert refusal.value.key == key


def test_the_page_shades_the_zones_breaks_its_curves_and_says_who_declines(monkeypatch):
    monkeypatch.setattr(Background, "ask", lambda *arguments: None)
    page = Explorer(MIXED, Document(), "void_length=2&void_place=12&theories=delale,hart-smith")
    charts = page._curves.layout
    zones = charts.select_one({"name": "zones"}).data
    assert list(zones["x_left"]) == [-12.5, 8.5, 10.5]
    assert zones["hatch"] == [" ", " ", "/"]
    (x,) = charts.select_one({"name": "curves"}).data["x"]
    assert np.nanmax(x) == pytest.approx(10.5)
    assert "takes one adhesive" in page._scores.text
    boxes = {name: page.controls.by_key[name].box.value for name in ("soft_length", "void_place")}
    assert boxes == {"soft_length": "4", "void_place": "11.5"}
