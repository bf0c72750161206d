"""A table of cases: how it is read, and that each row is the case that one would have written."""

import csv
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from joints_for_tests import ROOT, joint

import bondline
from bondline import Allowables, InputError, Load, compare_cases, strength, strength_cases
from bondline.fem.solvers.equations import Equations

ALLOWED = Allowables(adhesive_shear=40, adhesive_peel=45, adherend_stress=400)
LAP = replace(joint(), allowables=ALLOWED)
CURED = replace(
    bondline.example_case("cured-lap"),
    load=Load(100, temperature_change=-60),
    allowables=Allowables(adhesive_shear=60, adhesive_peel=70),
)
CASE = """
units = "mm-N"
joint = { type = "double-lap", overlap = 30, free_length = 40, width = 25 }
upper = { thickness = 1.5, material = "aluminium-2024" }
lower = { thickness = 2, material = "titanium" }
adhesive = { thickness = 0.2, material = "film" }
load = { stress_free_temperature = 120, service_temperature = 20 }
allowables = { adhesive_shear = 90, safety_factor = 1.5 }
[materials]
film = { E = 2400, nu = 0.38, expansion = 60e-6 }
hot-film = { E = 1100, nu = 0.4, expansion = 60e-6 }
"""


@pytest.fixture
def case(tmp_path):
    (path := tmp_path / "joint.toml").write_text(CASE)
    return path


def table(tmp_path, text):
    (path := tmp_path / "loads.csv").write_text(text, encoding="utf-8")
    return path


def by_shear_lag(case, cases, **keywords):
    return strength_cases(case, cases, "volkersen", **keywords)


@pytest.mark.parametrize(
    "text",
    [
        "name,load.tension (N/mm),service_temperature\nA,200.5,-55\n",
        "\ufeffWing splice;;\n\nLoad case;Tension [kN/m];Service temperature (°F)\nA;200,5;-67\n",
        "name\ttension\tservice_temperature\n\tkN\tK\nA\t5.0125\t218.15\n",
        'name,"tension\n(N/mm)",service_temperature,note\nA,200.5,-55,"two\nlines"\n',
        "Name, Tension, Temperature change, note\nA, 0.2005 kN/mm, -175 K, cold\n",
    ],
)
def test_a_row_is_the_case_that_one_would_have_written(case, tmp_path, text):
    written = replace(bondline.load_case(case), load=Load(200.5, temperature_change=-175))
    (row,) = by_shear_lag(case, table(tmp_path, text)).cases
    assert row["name"] == "A"
    assert row["margin_of_safety"] == pytest.approx(strength(written, "volkersen").margin_of_safety, rel=1e-6)


def test_a_workbook_s_row_may_name_another_material(case, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Issued for review"])
    sheet = book.create_sheet("loads")
    for cells in (["name", "tension (N/mm)", "adhesive.material"], ["room", 200], ["hot", 200, "hot-film"]):
        sheet.append(cells)
    book.save(tmp_path / "loads.xlsx")
    case.write_text(
        CASE.replace("temperature = 20", "temperature = 120").replace("overlap = 30", "overlap = 90")
    )
    room, hot = by_shear_lag(case, tmp_path / "loads.xlsx").cases
    # On a long shear lag the peak goes as the root of G. Here tanh differs from 1 by under 1e-3.
    assert hot["failure_load"] / room["failure_load"] == pytest.approx(
        (2400 / 1.38 * 1.4 / 1100) ** 0.5, rel=2e-3
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("tension (N/mm),overlap\n100,20\n100,-3\n", "line 3.*overlap"),
        ("tension (N/mm)\n100\nabc\n", "line 3, tension"),
        ("tension (N/mm),overlapp\n100,20\n", "line 1.*overlapp.*joint.overlap"),
        ("tension (N/mm),thickness\n100,2\n", "upper.thickness or"),
        ("name,tension (N/mm)\nA,1\nA,2\n", "line 3, name"),
        ("tension (N/mm),adhesive.material\n100,flim\n", "line 2.*film"),
        ("tension (N/mm)\n350-\n", "line 2.*350-"),
        ("tension (mm)\n100\n", "line 2.*tension"),
        ("tension\n100\n", "line 2.*tension"),
    ],
)
def test_a_bad_row_is_named_before_anything_is_solved(case, tmp_path, text, words):
    def never(case, x):
        raise AssertionError

    with pytest.raises(InputError, match=words):
        strength_cases(case, table(tmp_path, text), never)


def test_the_safety_factor_multiplies_the_force_and_not_the_thermal_load():
    factored = replace(CURED, allowables=replace(CURED.allowables, safety_factor=1.5))
    heavier = replace(CURED, load=CURED.load.scaled(1.5))
    one, other = (strength(each, "sandwich").margin_of_safety for each in (factored, heavier))
    assert one == pytest.approx(other, rel=1e-6)


def test_a_thermal_load_alone_gets_its_utilisation(case):
    (row,) = by_shear_lag(case, [{"tension": 0}]).cases
    peak = bondline.solve(case, "volkersen").peak_shear
    assert (row["margin_of_safety"], row["utilisation"]) == (None, pytest.approx(abs(peak) / 90))


def test_rows_that_differ_only_in_their_loads_share_each_factorisation(monkeypatch):
    rng = np.random.default_rng(0)
    rows = [
        {"tension": rng.uniform(-200, 300), "temperature_change": rng.uniform(-60, -10)} for _ in range(20)
    ]
    case = replace(CURED, joint=replace(CURED.joint, supports="balanced"))
    alone = [strength(replace(case, load=Load(**row))) for row in rows[:2]]
    factorised = Equations.factorised
    calls = []
    monkeypatch.setattr(Equations, "factorised", lambda *given: calls.append(1) or factorised(*given))
    together = strength_cases(case, rows, jobs=1).cases
    # One for each refinement level.
    assert len(calls) <= 3
    for one, other in zip(alone, together, strict=False):
        assert other["failure_load"] == pytest.approx(
            one.failure_load, rel=3e-3
        )  # both estimates, on part of the load
        assert other["mode"] == one.mode


def fails_when_short(case, x):
    if case.joint.overlap < 10:
        raise ZeroDivisionError("too short")
    return -case.load.tension / case.joint.overlap + 0 * x, None


def test_a_row_that_fails_loses_no_other_and_only_it_is_solved_again(tmp_path):
    rows = [{"name": f"l = {overlap}", "overlap": overlap} for overlap in (20, 5, 10)]
    counts = []
    for _ in range(2):
        told = []
        with ThreadPoolExecutor(1) as executor:
            results = strength_cases(
                LAP,
                rows,
                fails_when_short,
                out=tmp_path,
                executor=executor,
                progress=lambda done, _, told=told: told.append(done),
            )
        counts.append(told[0])
    assert counts == [0, 2]
    assert [each["status"] for each in results.cases] == ["ok", "failed", "ok"]
    assert "too short" in results.cases[1]["reason"]


def test_the_command_puts_the_worst_first_and_a_negative_margin_is_no_error(run, case, tmp_path):
    loads = table(tmp_path, "name,tension (N/mm)\nlight,100\n=1+1 <b>,5000\nmiddle,300\n")
    done = run("strength", case, "--cases", loads, "--model", "volkersen", "--json", "--out", "job")
    assert (done.status, done.json["worst"]) == (0, "=1+1 <b>")
    with open(tmp_path / "job" / "cases.csv", encoding="utf-8-sig") as file:
        saved = list(csv.DictReader(file))
    assert [each["name"] for each in saved] == ["'=1+1 <b>", "middle", "light"]
    assert "adhesive peel" in saved[0]["not_checked"]
    page = (tmp_path / "job" / "report.html").read_text()
    assert "=1+1 &lt;b&gt;" in page
    assert "Luftfahrtforschung" in page


def test_the_exit_status_tells_of_a_row_that_was_not_solved(run, case_file, tmp_path):
    done = run(
        "compare",
        case_file("pinned-coupon"),
        "--cases",
        table(tmp_path, "tension (N/mm)\n50\n-5000\n"),
        "--model",
        "delale",
        "--tol",
        0.05,
        "--json",
    )
    assert (done.status, [each["status"] for each in done.json["cases"]]) == (1, ["ok", "failed"])


def test_compare_gives_each_row_its_usual_result():
    rows = compare_cases(LAP, [{"tension": 80}, {"tension": -160}], "delale").cases
    alone = bondline.compare(LAP, "delale").to_dict()
    assert rows[0]["models"][0]["peak_shear_error"] == pytest.approx(
        alone["models"][0]["peak_shear_error"], abs=2e-3
    )
    assert rows[1]["reference"]["peak_shear"] == pytest.approx(
        -2 * alone["reference"]["peak_shear"], rel=2e-3
    )


def test_bias_and_scatter_are_those_of_predicted_over_measured():
    load = strength(LAP, "delale").failure_load
    rows = [{"measured_load": load / ratio} for ratio in (1.0, 1.1, 1.2)]
    results = strength_cases(LAP, rows, "delale")
    assert [each["load_error"] for each in results.cases] == pytest.approx([0, 0.1, 0.2], abs=1e-6)
    assert results.against_tests["delale"] == pytest.approx(
        {"count": 3, "bias": 0.1, "scatter": 0.1 / 1.1}, abs=1e-6
    )
    assert shown_tables(results)[-2]["criterion"] == ("strain",)


def test_the_short_glass_laps_fail_when_the_whole_bond_yields(run):
    assert run("example", "glass-laps").status == 0
    done = run("strength", "glass-laps.toml", "--cases", "glass-laps.csv", "--model", "hart-smith", "--json")
    first = done.json["cases"][0]
    assert len(done.json["cases"]) == 17
    # Renton and Vinson's first lap broke at 1750 lb over 1.002 in.
    # Its 0.31 in of bond all yields, at the case's 6100 psi.
    assert first["measured_load"] == pytest.approx(1750 / 1.002)
    assert first["failure_load"] == pytest.approx(6100 * 0.31, rel=1e-6)


@settings(max_examples=25)
@given(st.lists(st.lists(st.text('0123456789.,-e Nm/;"', max_size=6), min_size=1, max_size=3), max_size=3))
def test_any_cells_give_a_result_or_a_clear_error(tmp_path_factory, rows):
    text = "tension,overlap\n" + "\n".join(map(",".join, rows))
    try:
        results = by_shear_lag(LAP, table(tmp_path_factory.mktemp("table"), text))
    except InputError as error:
        assert "loads.csv" in str(error)  # noqa: PT017
    else:
        assert 1 <= len(results.cases) <= len(rows)


@pytest.mark.parametrize(("stress_free", "service"), [("250 °F", "-65 degF"), ("394.2611 K", "-53.8889 °C")])
def test_two_temperatures_stand_for_their_difference(case, stress_free, service):
    case.write_text(
        CASE.replace("= 120,", f'= "{stress_free}",').replace("= 20 }", f'= "{service}" }}'), "utf-8"
    )
    assert bondline.load_case(case).load.temperature_change == pytest.approx(-175, abs=1e-3)


def test_each_row_shows_its_inputs_its_criterion_and_what_it_inherits(run, case, tmp_path):
    case.write_text(CASE.replace("load = { s", 'load = { tension = "2 kN", s'))
    loads = table(tmp_path, "name,tension (kN/m),overlap,width\nbaseline,,,\nnarrow,,1 in,10\ngust,300,,\n")
    done = run("strength", case, "--cases", loads, "--model", "volkersen", "--out", "job")
    with open(tmp_path / "job" / "cases.csv", encoding="utf-8-sig") as file:
        saved = {each["name"]: each for each in csv.DictReader(file)}
    keys = "load.tension", "joint.overlap", "joint.width", "load.temperature_change"
    assert {name: [float(each[key]) for key in keys] for name, each in saved.items()} == {
        "baseline": [80, 30, 25, -100],
        "narrow": [200, 25.4, 10, -100],
        "gust": [300, 30, 25, -100],
    }
    assert saved["narrow"]["inherited"] == "load.tension; load.temperature_change"
    gust = saved["gust"]
    assert gust["criterion"] == "strain"
    assert float(gust["reserve_factor"]) == pytest.approx(float(gust["failure_load"]) / (1.5 * 300))
    assert "by the strain criterion" in done.out
    assert re.search(r"narrow +200\* +-100\* +25.4 +10", done.out)
    assert "<td>gust</td><td>300</td><td>-100*</td>" in (tmp_path / "job" / "report.html").read_text()


def test_a_row_s_width_leaves_the_case_s_load_per_width(case):
    case.write_text(CASE.replace(", width = 25", "").replace("load = { s", "load = { tension = 80, s"))
    (row,) = by_shear_lag(case, [{"width": 10}]).cases
    assert (row["inputs"]["joint.width"], row["inputs"]["load.tension"]) == (10, 80)


def test_a_row_s_material_brings_its_own_law_to_a_case_as_to_its_file(case):
    law = 'law = { type = "elastic-plastic", shear_yield = 50, ultimate_strain = 0.6 }'
    text = CASE.replace("nu = 0.38,", f"nu = 0.38, {law},").replace("adhesive_shear = 90, ", "")
    text = text.replace("stress_free_temperature = 120, service_temperature = 20", 'tension = "2 kN"')
    case.write_text(text.replace('"film" }', '"av138" }'))
    written = strength(case, "hart-smith", criterion="strain").failure_load
    case.write_text(text)
    for each in (case, replace(bondline.load_case(case), title="changed in Python")):
        own, changed = strength_cases(
            each, [{}, {"adhesive.material": "av138"}], "hart-smith", criterion="strain"
        ).cases
        assert changed["failure_load"] == pytest.approx(written) != own["failure_load"]


def shown_tables(results):
    return [
        dict(zip(each.columns, zip(*each.rows, strict=True), strict=True))
        for each in results.report().blocks
        if hasattr(each, "rows")
    ]


def test_a_failure_load_says_if_it_is_a_moment_or_follows_a_first_crack():
    results = strength_cases(LAP, [{"tension": 900, "moment": 0}, {"tension": 0, "moment": 1}], "delale")
    for record, fraction in zip(results.cases, (0.5, 1), strict=True):
        record["first_crack_load"] = fraction * record["failure_load"]
    shown, _, _, saved, _ = shown_tables(results)
    assert shown["of"] == ("tension (N/mm)", "moment (N·mm/mm)")
    assert shown["first crack"] == saved["first_crack_load"] == (results.cases[0]["failure_load"] / 2, None)


def test_an_energy_release_rate_has_its_own_unit():
    shown, inputs, *_ = shown_tables(
        compare_cases("dcb", [{"crack.length": None, "note": "as made"}], "elastic-foundation", tol=0.05)
    )
    assert "G\n(N/mm)" in shown
    assert inputs["crack.length\n(mm)"] == (f"{bondline.example_case('dcb').crack.length:g}*",)


def test_a_loaded_case_keeps_its_file_s_materials_and_total_loads(case):
    case.write_text(CASE.replace("load = { s", 'load = { tension = "2 kN", s'))
    rows = [{"adhesive.material": "hot-film", "adhesive.material.E": None, "width": 10}]
    (row,) = by_shear_lag(bondline.load_case(case), rows).cases
    assert (row["inputs"]["adhesive.material.E"], row["inputs"]["load.tension"]) == (1100, 200)


def test_the_verdict_is_followed_by_its_caveats_alone_and_says_at_which_load(case):
    results = by_shear_lag(case, [{"name": "cold", "tension": 0}, {"name": "gust", "tension": "300 N/mm"}])
    cold, gust = results.cases
    assert (cold["utilisation_at"], gust["utilisation_at"]) == ("thermal load alone", "factored load")
    assert gust["utilisation"] == pytest.approx(1.5 * 300 / gust["failure_load"])
    cold.update(warnings=["slight", "grave"], caveats=["grave"])
    gust.update(warnings=["slight"], caveats=[])
    texts = [(each.role, each.text) for each in results.report().blocks if hasattr(each, "role")]
    assert (texts[0][0], texts[1]) == ("verdict", ("warning", "cold: grave"))
    assert [role for role, text in texts if "slight" in text] == ["aside"]
    assert any("at the row's factored load" in text for _, text in texts)


def test_a_row_with_a_thermal_load_alone_leads_with_its_unchecked_modes():
    case = ROOT / "tests/data/format-1/table/case.toml"
    (row,) = strength_cases(case, [{"temperature_change": -80}], "sandwich").cases
    assert row["utilisation_at"] == "thermal load alone"
    assert "not checked, and may come first" in row["caveats"][-1]
    assert "adhesive peel" in row["caveats"][-1]
