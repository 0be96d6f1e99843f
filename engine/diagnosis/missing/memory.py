"""What a wall had when it was last diagnosed, as `wall_records` and `verdict_history` keep it."""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

from ...inventory.ids import id_key, id_text
from ...inventory.inventory import Inventory
from ...inventory.references import our_tables
from ...inventory.schema import SECTIONS, tables
from ...inventory.table import Table
from ...inventory.tables.records import VERDICT_HISTORY, WALL_RECORDS
from ...model.assessment import SEVERITY
from .holdings import Groups, RowGroup

# Stands among `absent` for tables that are known to have been used, but not which.
SOME_TABLE = "?"


class SectionMemory(NamedTuple):
    """A section's last row of `verdict_history`."""

    verdict: str | None
    kh_critical: float | None
    input_hash: str | None
    inputs: str | None

    @property
    def typed(self) -> dict[str, Any]:
        """Its inputs, and a digest for each table that it had rows in."""
        return decoded(self.inputs, dict)


@dataclass(frozen=True)
class WallMemory:
    """A wall of an earlier diagnosis. It is kept for as long as something of it is missing.

    Attributes:
        line: as hexadecimal WKB.
        fields: the filled ones of its own row.
        sections: by their `id_key`s.
        absent: each table and `table.field` that has been found missing. An empty one of the same
            name does not bring it back. In a copy, also those of `TIER_SIDES` that it had.
        tiers: as `Holdings.tiers` gives them.
        is_merged: it is one of several that became one wall.
        is_shared: another wall had the same id, so nothing told whose the rows were.
    """

    wall_id: str
    verdict: str | None
    line: str | None = None
    fields: Sequence[str] = ()
    groups: Groups = field(default_factory=dict)
    sections: Mapping[str, SectionMemory] = field(default_factory=dict)
    absent: Sequence[str] = ()
    is_merged: bool = False
    tiers: Sequence[Sequence[Any]] = ()
    is_shared: bool = False

    @cached_property
    def key(self) -> str:
        return id_key(self.wall_id)

    def to_data(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "WallMemory":
        sections = {label: SectionMemory(*cells) for label, cells in data["sections"].items()}
        return replace(cls(**data), groups=_groups(data["groups"]), sections=sections)


class StoredMemory:
    """The file's `wall_records` and, read only if it is asked for, its history."""

    def __init__(self, inventory: Inventory) -> None:
        self._inventory = inventory
        self.ours = our_tables(inventory)
        self.table = inventory.table(WALL_RECORDS) if WALL_RECORDS in self.ours else Table()
        self.columns = {f.name: self.table.column(f.name) for f in WALL_RECORDS.fields}

    @cached_property
    def history(self) -> dict[str, dict[str, SectionMemory]]:
        """By the `id_key`s of wall and section."""
        found: dict[str, dict] = defaultdict(dict)
        if VERDICT_HISTORY in self.ours:
            names = ("wall_id", "section_id", *SectionMemory._fields)
            table = self._inventory.table(VERDICT_HISTORY, names)
            for wall, section, *cells in zip(*map(table.column, names), strict=True):
                found[id_key(wall)][id_key(section)] = SectionMemory(*cells)
        return dict(found)

    def memory(self, row: int) -> WallMemory:
        cells = {name: column[row] for name, column in self.columns.items()}
        groups = _groups(decoded(cells["child_rows"], dict))
        labels = [""] * bool(cells["is_section"]) + list(groups.get(SECTIONS.name, ()))
        known = self.history.get(id_key(cells["wall"]), {})
        return WallMemory(
            id_text(cells["wall"]),
            cells["last_verdict"] if cells["last_verdict"] in SEVERITY else None,
            cells["line"],
            id_text(cells["filled_fields"]).split(","),
            groups,
            {label: known[label] for label in labels if label in known},
            tiers=decoded(cells["tiers"], list),
            is_shared=bool(groups) and self._holders[id_key(cells["wall"])] > 1,
        )

    @cached_property
    def _holders(self) -> Counter[str]:
        """How many walls are noted with the rows of each id."""
        return Counter(map(id_key, compress(self.columns["wall"], self.columns["child_rows"])))

    def unsettled(self, row: int) -> list[WallMemory]:
        return list(map(WallMemory.from_data, decoded(self.columns["unsettled"][row], list)))


def decoded(cell: Any, kind: type) -> Any:
    """The JSON of that kind in a cell; an empty one if it holds anything else."""
    try:
        data = json.loads(cell)
    except (ValueError, TypeError):
        return kind()
    return data if isinstance(data, kind) else kind()


def _groups(data: Mapping[str, Any]) -> Groups:
    known = {name: labels for name, labels in data.items() if name in tables()}
    return {name: {k: RowGroup(*v) for k, v in labels.items()} for name, labels in known.items()}
