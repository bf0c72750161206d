"""``--vary`` is read once, for sweeps and for sizing; and a sweep's default folder and JSON."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from joints_for_tests import joint

from bondline import Allowables, InputError, example_case, load_sweep, size, sweep
from bondline.comparisons.sweeps.vary import grid_of, keys_and_values

# Every overlap has the margin, so sizing tries the scanned values and no others.
LAP = replace(joint(tension=10), allowables=Allowables(adhesive_shear=30))


def swept(text):
    return grid_of(LAP, {"joint.overlap": text}).values["joint.overlap"]


def scanned(text):
    return [each.value for each in size(LAP, {"joint.overlap": text}, 0, "volkersen").trials]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("10:40:4", [10, 20, 30, 40]),
        ("10:40:3:LOG", [10, 20, 40]),
        ("1 cm:1 in:2", [10, 25.4]),
        ("10,15,1 in", [10, 15, 25.4]),
        ([10, "2 cm", 40], [10, 20, 40]),
        ("1:1024:log", [2**i for i in range(11)]),
    ],
)
def test_the_same_words_give_the_same_values_to_both(text, values):
    assert swept(text) == pytest.approx(values)
    assert scanned(text) == pytest.approx(values)


def test_two_ends_alone_give_eleven_values():
    assert swept("10:110") == tuple(range(10, 120, 10))
    for ends in ("1:1024", "1024:1", "1,1024", (1, 1024)):
        assert scanned(ends) == pytest.approx([2**i for i in range(11)])


def test_a_key_may_be_given_by_an_ending_that_no_other_has():
    assert list(grid_of(LAP, {"Overlap": "5,6"}).values) == ["joint.overlap"]
    with pytest.raises(InputError, match=r"upper\.thickness"):
        grid_of(LAP, {"thickness": "1,2"})


@pytest.mark.parametrize("key", ["overlap", "joint_overlap", "overlap (mm)"])
def test_both_take_the_same_spellings_of_a_key(key):
    assert list(grid_of(LAP, {key: "5,6"}).values) == ["joint.overlap"]
    assert size(LAP, {key: "20:40:2"}, 0, "volkersen").key == "joint.overlap"


@pytest.mark.parametrize("read", [grid_of, size])
def test_a_key_s_unit_is_never_dropped_in_silence(read):
    with pytest.raises(InputError, match="write the unit with each value"):
        read(LAP, {"overlap (in)": "1:2"})


def test_steps_are_whole_numbers():
    assert grid_of(example_case("stepped-lap"), {"joint.steps": "2:5"}).values["joint.steps"] == (2, 3, 4, 5)


@pytest.mark.parametrize("read", [swept, scanned])
@pytest.mark.parametrize(
    "text", ["1:2:0", "1:2:1", "1:2:-3", "1:2:2.5", "1:2:log:3", "1:", "0:2:log", "2:2", 5]
)
def test_both_refuse_the_same_words(read, text):
    with pytest.raises(InputError, match=r"joint\.overlap"):
        read(text)


@pytest.mark.parametrize("texts", [["overlap"], ["overlap="], ["overlap=1,2", "overlap =3"]])
def test_each_key_is_given_once_with_its_values(texts):
    with pytest.raises(InputError, match="--vary"):
        keys_and_values(texts)


def test_the_default_folder_resumes_its_own_sweep_and_spares_another(tmp_path, monkeypatch):
    def run(ratio):
        with ThreadPoolExecutor(1) as executor:
            return sweep("double-lap", {"overlap_ratio": [ratio]}, models="tsai", executor=executor, tol=0.05)

    monkeypatch.chdir(tmp_path)
    folders = [run(ratio).folder for ratio in (5, 6, 5, 6)]
    assert folders == [Path("double-lap-sweep"), Path("double-lap-sweep-2")] * 2
    found = json.loads(json.dumps(load_sweep("double-lap-sweep").to_dict(), allow_nan=False))
    assert (found["vary"], found["failed"]) == ({"overlap_ratio": [5]}, 0)
    assert [row["model"] for row in found["rows"]] == ["fem", "tsai"]
