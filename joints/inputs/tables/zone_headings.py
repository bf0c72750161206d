"""How a zone's key may be spelled in a heading, or in ``--vary``."""

from __future__ import annotations

import re

from ...materials.zones import PLACES
from ...support.errors import plain_name

# As in zones[2], zone 2, zones.2 or zones(2); or with no number.
_ZONE = re.compile(
    r"(?<![a-z])zones?(?![a-z])(?:[\s._]*(?:[\[(]\s*(-?\d{1,6})\s*[\])]|(\d{1,6})))?(?:[\s._]*(?=[a-z]))?",
    re.IGNORECASE,
)
_KEY = re.compile(r"adhesive\.zones\[(\d+)\]\.(.+)")
_PLACES = (*PLACES, "centre", "center")


def zone_and_key(key: str) -> tuple[int, str]:
    """The zone's number, from 1, and the key within it. Any other key is whole, and its number is 0."""
    match = _KEY.fullmatch(key)
    return (int(match[1]), match[2]) if match else (0, key)


def is_of_a_zone(key: str) -> bool:
    return bool(zone_and_key(key)[0])


def is_a_position(key: str) -> bool:
    return zone_and_key(key)[1] == "at"


def names_a_place(key: str, value: object) -> bool:
    """Whether it is a word for a zone's ``at``, which otherwise holds a number."""
    return is_a_position(key) and plain_name(value) in _PLACES


def with_zone_spelled_out(heading: str) -> str:
    """As in zones[2].length or zones.length."""

    def spelled(match: re.Match[str]) -> str:
        number = match[1] or match[2]
        return f"zones[{int(number)}]." if number else "zones."

    return _ZONE.sub(spelled, heading)


def without_zone_number(key: str) -> str:
    return re.sub(r"zones\[\d+\]", "zones", key)


def zone_number_in(heading: str) -> int | None:
    """None if it names no zone; 1 if it gives that zone no number."""
    match = _ZONE.search(heading)
    return match and int(match[1] or match[2] or 1)
