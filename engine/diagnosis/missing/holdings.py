"""What each wall has today: its filled fields, and its rows in other tables."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import compress, groupby
from typing import Any, NamedTuple

import shapely

from ...inventory.field import TableDefinition
from ...inventory.ids import id_key
from ...inventory.inventory import Inventory
from ...inventory.schema import SECTIONS, WALLS, tables
from ...inventory.table import Table
from ...inventory.tables.identity import CASE_ID
from ...inventory.tables.soils import SOILS
from ...model.wall import Wall

EMPTY = (None, "")


class RowGroup(NamedTuple):
    """A wall's rows of one table that share a label: the `id_key` of their section, or soil.

    Attributes:
        runs: their feature ids, as (first, last).
        filled: for each field, how many cells are filled, and their `checksum` if it is known.
    """

    runs: Sequence[Sequence[int]]
    filled: Mapping[str, Sequence[Any]]

    @property
    def fids(self) -> list[int]:
        return [fid for first, last in self.runs for fid in range(first, last + 1)]


# By table, then by label.
Groups = Mapping[str, Mapping[str, RowGroup]]


def wall_tables() -> list[TableDefinition]:
    """Those whose rows a diagnosis reads, `sections` first."""
    return [table for table in tables().values() if table.diagnosed_if]


def read_names(definition: TableDefinition) -> list[str]:
    return [f.name for f in definition.fields if not (f.is_result or f.is_remark)]


def checksum(cells: Iterable[Any]) -> list[int]:
    """How many cells are filled, and a number that tells their column under any name."""
    filled = [cell + 0.0 if isinstance(cell, int) else cell for cell in cells if cell not in EMPTY]
    return [len(filled), zlib.crc32(ascii(filled).encode())]


def runs_of(fids: Iterable[int]) -> list[list[int]]:
    parts = groupby(enumerate(sorted(fids)), lambda pair: pair[1] - pair[0])
    return [[run[0][1], run[-1][1]] for run in (list(part) for _, part in parts)]


class KeyedRows:
    """One table's rows by feature id, and by whose they are.

    Attributes:
        keys: each row's wall and label. A soil has no wall.
        by_wall: the feature ids of the rows that a diagnosis reads, by wall and label.
    """

    def __init__(self, definition: TableDefinition, table: Table) -> None:
        self.definition, self.table = definition, table
        self.place = {fid: row for row, fid in enumerate(table.fids)}
        names = definition.owner("wall"), definition.own_id or definition.owner("section")
        walls, labels = (map(id_key, table.column(name or "")) for name in names)
        self.keys = dict(zip(table.fids, zip(walls, labels, strict=True), strict=True))
        self.by_wall: dict[str, dict[str, list[int]]] = {}
        needed = table.column(definition.diagnosed_if or definition.key[0])
        cases = table.column(CASE_ID.name if CASE_ID in definition.fields else "")
        for (fid, (wall, label)), cell, case in zip(self.keys.items(), needed, cases, strict=True):
            if cell is not None and not (case is not None and id_key(case)):
                self.by_wall.setdefault(wall, {}).setdefault(label, []).append(fid)
        self._columns = {n: table.column(n) for n in read_names(definition) if table.has(n)}

    def fids(self, wall: str, label: str) -> list[int]:
        return self.by_wall.get(wall, {}).get(label, [])

    def cells(self, name: str, fids: Iterable[int]) -> list[Any]:
        if not self.table.has(name):
            return []
        column = self.table.column(name)
        return [column[self.place[fid]] for fid in fids if fid in self.place]

    def group(self, fids: Sequence[int]) -> RowGroup:
        rows = [self.place[fid] for fid in fids]
        cells = ((name, [column[row] for row in rows]) for name, column in self._columns.items())
        filled = {name: checksum(some) for name, some in cells if some.count(None) < len(some)}
        return RowGroup(runs_of(fids), {name: sums for name, sums in filled.items() if sums[0]})


class Holdings:
    """The castle today. Its lists are row for row with `walls`."""

    def __init__(self, inventory: Inventory, walls: Sequence[Wall]) -> None:
        self.inventory, self.walls = inventory, walls
        self.rows = {t.name: KeyedRows(t, inventory.table(t)) for t in (*wall_tables(), SOILS)}
        self.sections = self.rows[SECTIONS.name]

    @cached_property
    def by_key(self) -> dict[str, Wall]:
        """An excluded twin gives way."""
        walls = sorted(self.walls, key=lambda wall: not wall.excluded_reason)
        return {wall.key: wall for wall in walls}

    @cached_property
    def twins(self) -> dict[str, list[Wall]]:
        """The walls of each id that several have."""
        counts, found = Counter([wall.key for wall in self.walls]), defaultdict(list)
        for wall in self.walls if len(counts) < len(self.walls) else ():
            if counts[wall.key] > 1:
                found[wall.key].append(wall)
        return dict(found)

    @cached_property
    def lines(self) -> list[str | None]:
        shapes = self.inventory.walls.geometry or [None] * len(self.walls)
        wkbs = shapely.to_wkb(shapes, byte_order=1) if shapes else ()
        return [wkb and wkb.hex().upper() for wkb in wkbs]  # Far quicker than shapely's own hex.

    @cached_property
    def fields(self) -> list[str]:
        """The names of each wall's filled fields, with commas. Its id is filled for it."""
        table = self.inventory.walls
        names = [name for name in read_names(WALLS) if name != WALLS.own_id]
        names = table.filled(names)
        marks = ([cell not in EMPTY for cell in table.column(name)] for name in names)
        known: dict[tuple, str] = {}
        return [
            known.get(row) or known.setdefault(row, ",".join(compress([*WALLS.key, *names], row)))
            for row in zip([True] * len(table), *marks, strict=True)
        ]

    def tiers(self, wall: Wall) -> list[tuple[str, str, int]]:
        """The side, the id and the feature id of each."""
        fids = self.inventory.walls.fids
        return sorted({(side, self.walls[row].wall_id, fids[row]) for side, row in wall.tiers})

    @cached_property
    def groups(self) -> dict[str, Groups]:
        """By the `id_key` of each wall that has any rows."""
        found: dict[str, dict] = defaultdict(dict)
        for definition in wall_tables():
            rows = self.rows[definition.name]
            for wall, labels in rows.by_wall.items():
                found[wall][definition.name] = {k: rows.group(fids) for k, fids in labels.items()}
        soils = self.rows[SOILS.name]
        defined = {label: soils.group(fids) for label, fids in soils.by_wall.get("", {}).items()}
        for wall, named in self.named_soils.items():
            if used := {label: defined[label] for label in sorted(named & defined.keys())}:
                found[wall][SOILS.name] = used
        return dict(found)

    @cached_property
    def named_soils(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = defaultdict(set)
        for rows, name in self.soil_references():
            for (wall, _), cell in zip(rows.keys.values(), rows.table.column(name), strict=True):
                found[wall] |= {id_key(cell)} - {""}
        return dict(found)

    def soil_references(self) -> list[tuple[KeyedRows, str]]:
        fields = ((table, field) for table in wall_tables() for field in table.references)
        return [(self.rows[t.name], f.name) for t, f in fields if f.refers_to == "soil"]

    def has_column(self, definition: TableDefinition, name: str) -> bool:
        return self.inventory.kind_of(definition, name) is not None

    def absent_columns(self, definition: TableDefinition) -> list[str]:
        return [name for name in read_names(definition) if not self.has_column(definition, name)]

    def own_columns(self, definition: TableDefinition) -> list[str]:
        """The user's own, one of which may be ours under a new name."""
        declared = {field.name for field in definition.fields}
        return [n for n in self.inventory.table(definition).columns if n.lower() not in declared]

    def points_m(self, rows: KeyedRows, fids: Sequence[int]) -> Sequence[Any]:
        """Where those rows are, in the walls' plane; `None` for one that has no point."""
        shapes, schema = rows.table.geometry, self.inventory.schema(rows.definition)
        if not (shapes and schema and fids):
            return [None] * len(fids)
        points = self.inventory.plane.to_metres([shapes[rows.place[f]] for f in fids], schema.crs)
        return [None if point is None or point.is_empty else point for point in points]
