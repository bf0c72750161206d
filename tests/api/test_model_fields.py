"""A model's fields are grouped by capability, and still work as they were released."""

from dataclasses import dataclass, replace

import pytest

from bondline import Model
from bondline.analytic import volkersen


def test_a_released_field_may_be_given_by_name_by_place_or_to_replace():
    plain = Model("mine", volkersen.function)
    ductile = Model("mine", volkersen.function, laws=("curve",))
    assert ductile != plain
    assert Model("mine", volkersen.function, (), plain.objection, ("curve",)) == ductile
    assert replace(plain, laws=("curve",)) == ductile


def test_a_subclass_may_add_a_field_or_change_a_default():
    @dataclass(frozen=True)
    class Mine(Model):
        takes_heat: bool = True
        factor: float = 1.0

    mine = Mine("mine", volkersen.function, laws=("curve",), factor=2.0)
    assert (mine.takes_heat, mine.laws, mine.factor) == (True, ("curve",), 2.0)


def test_an_unknown_field_is_refused():
    with pytest.raises(TypeError, match="lawz"):
        Model("mine", volkersen.function, lawz=())
