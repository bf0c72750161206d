"""Keeping a dataclass's released fields, after they have been grouped into objects of their own."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

T = TypeVar("T", bound=type)


@dataclass(frozen=True)
class _Moved:
    group: str
    name: str

    def __get__(self, instance: object, owner: type) -> Any:
        return getattr(getattr(instance or owner, self.group), self.name)


def released_fields(paths: str) -> Callable[[T], T]:
    """``paths`` lists the released fields in order, each as "field", or as "group.field" if it has moved.

    One that has moved can still be read, passed by place or by name, and given to ``dataclasses.replace``.
    """
    group_of = {path.rpartition(".")[2]: path.rpartition(".")[0] for path in paths.split()}
    moved = {name: group for name, group in group_of.items() if group}

    def decorate(cls: Any) -> Any:
        grouped = cls.__init__
        own = dict(inspect.signature(grouped).parameters)
        for name, group in moved.items():
            setattr(cls, name, _Moved(group, name))
            own[name] = inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=getattr(cls, name))
        by_place = [own.pop(name) for name in ("self", *group_of)]
        by_place = [each.replace(kind=each.POSITIONAL_OR_KEYWORD) for each in by_place]
        signature = inspect.Signature([*by_place, *own.values()])

        @functools.wraps(grouped)
        def initialise(*arguments: Any, **keywords: Any) -> None:
            given = signature.bind(*arguments, **keywords).arguments
            for name in moved.keys() & given.keys():
                group = given.get(moved[name], getattr(cls, moved[name]))
                given[moved[name]] = replace(group, **{name: given.pop(name)})
            grouped(**given)

        initialise.__signature__ = signature  # type: ignore[attr-defined]
        cls.__init__ = initialise
        return cls

    return decorate
