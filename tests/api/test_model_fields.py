"""A model's released fields, which now live in its capabilities."""

import pickle
from dataclasses import replace

import pytest

from bondline import Model
from bondline.analytic import volkersen
from bondline.joints import Nonlinearity


def test_a_released_field_may_be_given_by_name_by_place_or_to_replace():
    plain = Model("mine", volkersen.function)
    grouped = Model("mine", volkersen.function, nonlinearity=Nonlinearity(laws=("curve",)))
    assert Model("mine", volkersen.function, laws=("curve",)) == grouped
    assert Model("mine", volkersen.function, (), plain.objection, ("curve",)) == grouped
    assert replace(plain, laws=("curve",)) == grouped
    assert replace(grouped, nonlinearity=Nonlinearity()) == plain
    assert replace(grouped, yielding_adherends=True).laws == ("curve",)
    assert pickle.loads(pickle.dumps(grouped)).laws == ("curve",)


def test_an_unknown_field_is_refused():
    with pytest.raises(TypeError, match="lawz"):
        Model("mine", volkersen.function, lawz=())
