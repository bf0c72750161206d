"""Keeping a dataclass's released fields, after they have been grouped into objects of their own."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import Any, TypeVar

T = TypeVar("T", bound=type)


def released_fields(paths: str) -> Callable[[T], T]:
    """``paths`` lists the released fields in order, each as "field", or as "group.field" if it has moved.

    One that has moved can still be read, passed by place or by name, and given to ``dataclasses.replace``.
    """
    group_of = {path.rpartition(".")[2]: path.rpartition(".")[0] for path in paths.split()}
    moved = {name: group for name, group in group_of.items() if group}

    def decorate(cls: Any) -> Any:
        grouped = cls.__init__
        own = dict(inspect.signature(cls).parameters)
        for name, group in moved.items():
            default = getattr(own[group].default, name)
            own[name] = inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
            setattr(cls, name, property(attrgetter(f"{group}.{name}"), doc=f"As ``{group}.{name}``."))
        by_place = [own.pop(name).replace(kind=inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in group_of]
        signature = inspect.Signature([*by_place, *own.values()])

        @functools.wraps(grouped)
        def initialise(self: Any, *arguments: Any, **keywords: Any) -> None:
            given = signature.bind(*arguments, **keywords).arguments
            for name in moved.keys() & given.keys():
                group = given.get(moved[name], own[moved[name]].default)
                given[moved[name]] = replace(group, **{name: given.pop(name)})
            grouped(self, **given)

        cls.__init__ = initialise
        cls.__signature__ = signature
        return cls

    return decorate
