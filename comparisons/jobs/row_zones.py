"""A case's zones as the rows of a table change them, add to them, or leave them out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...joints import Case, InputError, Zone
from ...joints.inputs.case_files.keys import under
from ...joints.inputs.case_files.reader import Reader, taken
from ...joints.inputs.case_files.tables import top_and_reader, zone_keys
from ...joints.inputs.case_files.zone_tables import are_written_alike, read_zone
from ...joints.inputs.quantities import quantity
from ...joints.inputs.tables.case_rows import CaseRow
from ...joints.inputs.tables.zone_headings import names_a_place, zone_and_key
from ...joints.materials.zones import VOID, zone_key
from ...joints.support.errors import by_plain_name, finite, plain_name
from ..sweeps.grid import kind_of
from ..sweeps.zones import Zones, by_zone, value_in

NO_SUCH_KEY = "this row's material or law has no such key; leave the cell empty"
# So many zones may follow the case's own.
_MOST_ADDED = 20
_NEEDED = ("at", "length", "material")
# Those that a zone has if a row gives it an isotropic material.
_USUAL_NUMBERS = (
    *("at", "length", "grading", "material.E", "material.G", "material.nu", "material.expansion"),
    *("allowables.adhesive_shear", "allowables.adhesive_peel"),
)
_OF_ITS_MATERIAL = ("law", "fracture", "allowables")


@dataclass(frozen=True)
class RowZones:
    """The case's own zones are ``written`` as tables. Those of a ``Case`` that has no file are ``given`` too."""

    written: Sequence[Mapping[str, Any]]
    given: Sequence[Zone] = ()
    #: The material around them, as the case has it written.
    surrounding: object = None

    @classmethod
    def taken_from(cls, tables: dict[str, Any], given: Case | None) -> RowZones:
        """Removes them from a case's ``tables``. What is no list of tables stays, for the reader to refuse."""
        adhesive = by_plain_name(tables).get("adhesive")
        zones = by_plain_name(adhesive).get("zones") if isinstance(adhesive, dict) else None
        if not isinstance(zones, list | tuple) or not all(isinstance(each, Mapping) for each in zones):
            return cls(())
        assert isinstance(adhesive, dict)
        taken(adhesive, "zones")
        material = by_plain_name(adhesive).get("material")
        return cls(list(map(by_plain_name, zones)), (given and given.adhesive.zones) or (), material)

    def keys(self) -> dict[str, str]:
        """Those that any zone may have a column for, each with its kind of quantity; a material's name has none."""
        kinds = {key: kind_of(key) for key in _USUAL_NUMBERS} | {"material": ""}
        prefixes = map(zone_key, range(len(self.written) + _MOST_ADDED))
        return {f"{prefix}.{key}": kind for prefix in prefixes for key, kind in kinds.items()}

    def _table(self, number: int, cells: Mapping[str, Any]) -> dict[str, Any]:
        """One zone's, with a row's words. A zone that the row adds has its numbers too."""
        if number > len(self.written):
            for key in _NEEDED:
                if key not in cells:
                    fix = "missing; a zone that the case lacks needs its at, length and material, or all left empty"
                    raise InputError(key, None, fix)
            return {key: cells[key] for key in _NEEDED}
        table = dict(self.written[number - 1])
        if "material" in cells:
            table["material"] = cells["material"]
            if plain_name(cells["material"]) == VOID:
                taken(table, "grading", *_OF_ITS_MATERIAL)
            elif self.given:
                # A Case holds what its material brought as the zone's own, which would outlast that material.
                taken(table, *_OF_ITS_MATERIAL)
        return table

    def _follows(self, number: int, material: object) -> bool:
        """Whether it is of the surrounding material, which a row has changed to this one."""
        if number > len(self.written) or are_written_alike(material, self.surrounding):
            return False
        return are_written_alike(self.written[number - 1].get("material"), self.surrounding)

    def _zone(
        self, number: int, cells: Mapping[str, Any], reader: Reader, surrounding: Mapping[str, Any]
    ) -> Zone:
        if "material" not in cells and self._follows(number, surrounding["material"]):
            table = {**self.written[number - 1], "material": surrounding["material"]}
            zone = read_zone(reader, surrounding, table)
        elif number <= len(self.given) and "material" not in cells:
            zone = self.given[number - 1]
        else:
            zone = read_zone(reader, surrounding, self._table(number, cells))
        return replace(zone, at=cells["at"]) if names_a_place("at", cells.get("at")) else zone

    def of_row(self, tables: Mapping[str, Any], values: Mapping[str, Any]) -> tuple[Zones, dict[str, float]]:
        """The zones with a row's words, in the case that has these ``tables``; and the numbers yet to be put in."""
        top, reader = top_and_reader(tables)
        surrounding = by_plain_name(top["adhesive"])
        of_each = by_zone(values)
        zones = {}
        point: dict[str, float] = {}
        for number in sorted({*of_each, *range(len(self.written) + 1)})[1:]:
            cells = of_each.get(number, {})
            prefix = zone_key(number - 1)
            with under(prefix):
                numbers = {
                    key: finite(key, quantity(key, value, kind_of(key), reader.system))
                    for key, value in cells.items()
                    if key != "material" and not names_a_place(key, value)
                }
                if numbers.get("length") == 0:
                    continue
                zones[number] = self._zone(number, cells, reader, surrounding)
                for key in sorted(numbers.keys() - zone_keys(zones[number])):
                    raise InputError(key, cells[key], NO_SUCH_KEY)
            point |= {f"{prefix}.{key}": value for key, value in numbers.items()}
        return zones, point

    def material_of(self, number: int, row: CaseRow) -> object:
        """As the row names it, or else as the case has it; None if neither has that zone."""
        own = self.written[number - 1].get("material") if 0 < number <= len(self.written) else None
        return row.values.get(f"{zone_key(number - 1)}.material", own)

    def input_of(self, key: str, row: CaseRow, zones: Zones) -> str | float | None:
        """What a row with these ``zones`` was solved with. A zone that it lacks has a length of 0, and nothing else."""
        number, own = zone_and_key(key)
        if number not in zones:
            return 0.0 if own == "length" else None
        if own == "material":
            written = self.material_of(number, row)
            return written if isinstance(written, str) else "the case's"
        held = value_in(zones[number], own)
        return held if isinstance(held, str | float) else None
