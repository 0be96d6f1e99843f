"""The one thing in which the plugin, the command line and the Python API differ."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import numpy as np
from shapely import Geometry

from .table import Change, Schema, Table, find_name, geometry_family

# Takes (n, 2) coordinates with east first, a source CRS and a target CRS.
Reproject = Callable[[np.ndarray, str, str], np.ndarray]


class Store(Protocol):
    """Tables somewhere. Whatever goes wrong is raised as an `IshigakiError`."""

    @property
    def path(self) -> Path | None:
        """The GeoPackage, if the tables are in one."""

    def schemas(self) -> Mapping[str, Schema]:
        """Every vector and attribute table, by name."""

    def read(self, name: str, columns: Collection[str] | None = None) -> Table:
        """All rows in order of feature id: whole, or only those of `columns` and no geometry."""

    def count(self, name: str) -> int:
        """How many rows a table has."""

    def filled_columns(self, name: str, columns: Sequence[str]) -> list[str]:
        """Those of `columns` in which some row has a value."""

    def shapes_with_z(self, name: str) -> Mapping[int, Geometry]:
        """The geometries that have Z values and no arcs, by feature id."""

    def last_change(self) -> str:
        """When a table was last written, as ISO text in UTC; empty if that is not known."""

    def reproject(self, points: np.ndarray, source: str, target: str, /) -> np.ndarray:
        """See `Reproject`. A CRS is a code, WKT or a PROJ string. Failed points are not finite."""

    def back_up(self, target: Path) -> None:
        """Write a whole copy of the file as it was last committed."""

    def commit(self, changes: Sequence[Change]) -> None:
        """Make all of the changes or none. None, if another writer came in since the reading."""


class MemoryStore:
    """Tables in memory, optionally laid over another store that is only ever read.

    It serves the Python API, dry runs, and jobs that build on changes not yet committed.
    """

    def __init__(self, base: Store | None = None, reproject: Reproject | None = None) -> None:
        self._base = base
        self._reproject = reproject or (base.reproject if base else None)
        self._schemas = dict(base.schemas()) if base else {}
        self._tables: dict[str, Table] = {}
        # Applied when a table is read: most never are, and `checks` is large.
        self._pending: dict[str, list[Change]] = {}

    @property
    def path(self) -> Path | None:
        return self._base.path if self._base else None

    def put(self, name: str, table: Table, schema: Schema) -> None:
        """Hold `table` under `name`, in place of whatever was there."""
        self._tables[name], self._schemas[name] = table, schema
        self._pending.pop(name, None)

    def schemas(self) -> Mapping[str, Schema]:
        return self._schemas

    def read(self, name: str, columns: Collection[str] | None = None) -> Table:
        if columns is not None and (table := self._unchanged(name, columns)) is not None:
            return table
        pending = self._pending.pop(name, [])
        if name not in self._tables and self._base:
            if not pending:
                return self._base.read(name, columns)
            self._tables[name] = self._base.read(name)
        for change in pending:
            self._tables[name] = _changed(self._tables[name], self._schemas[name], change)
        return self._tables[name]

    def count(self, name: str) -> int:
        return len(self.read(name, ()))

    def filled_columns(self, name: str, columns: Sequence[str]) -> list[str]:
        if self._base and name not in self._tables and not self._is_changing(name, columns):
            return self._base.filled_columns(name, columns)
        return self.read(name, columns).filled(columns)

    def shapes_with_z(self, name: str) -> Mapping[int, Geometry]:
        is_stored = self._base and name in self._base.schemas()
        return self._base.shapes_with_z(name) if self._base and is_stored else {}

    def last_change(self) -> str:
        return self._base.last_change() if self._base else ""

    def reproject(self, points: np.ndarray, source: str, target: str, /) -> np.ndarray:
        if self._reproject is None:
            raise TypeError("this store was made without a way to reproject")
        return self._reproject(points, source, target)

    def back_up(self, target: Path) -> None:
        """Nothing here outlives the process, so there is nothing to protect."""

    def commit(self, changes: Sequence[Change]) -> None:
        for change in changes:
            name = find_name(change.table, self._schemas)
            if name is None:
                name, family = change.table, change.geometry and geometry_family(change.geometry)
                self.put(
                    name, Table(geometry=[] if family else None), Schema({}, family, change.crs)
                )
            if change.rename:
                self._rename(name, change.rename)
            old = self._schemas[name]
            added = {f.name: f.kind for f in change.fields if not find_name(f.name, old.kinds)}
            self._schemas[name] = replace(old, kinds={**old.kinds, **added})
            self._pending.setdefault(name, []).append(change)

    def _unchanged(self, name: str, columns: Collection[str]) -> Table | None:
        """The columns as they are held, if no pending change bears on them. It saves a copy."""
        is_pending = name in self._tables and self._pending.get(name)
        if not is_pending or self._is_changing(name, columns):
            return None
        table = self._tables[name]
        names = [each for each in self._schemas[name].kinds if find_name(each, columns)]
        return Table({each: table.column(each) for each in names}, table.fids)

    def _is_changing(self, name: str, columns: Collection[str]) -> bool:
        return any(
            len(c.delete) or c.insert or (c.update and any(map(c.update.has, columns)))
            for c in self._pending.get(name, ())
        )

    def _rename(self, name: str, new: Mapping[str, str]) -> None:
        table, schema = self.read(name), self._schemas[name]
        columns = {new.get(old, old): cells for old, cells in table.columns.items()}
        kinds = {new.get(old, old): kind for old, kind in schema.kinds.items()}
        self.put(name, replace(table, columns=columns), replace(schema, kinds=kinds))


def _changed(table: Table, schema: Schema, change: Change) -> Table:
    deleted = set(change.delete)
    kept = [row for row, fid in enumerate(table.fids) if fid not in deleted]
    fids = [table.fids[row] for row in kept]
    columns = {name: _pick(table.column(name), kept) for name in schema.kinds}
    geometry = None if table.geometry is None else _pick(table.geometry, kept)
    if update := change.update:
        position = {fid: row for row, fid in enumerate(fids)}
        targets = [(columns[find_name(n, columns) or n], new) for n, new in update.columns.items()]
        if geometry is not None and update.geometry is not None:
            targets.append((geometry, update.geometry))
        for cells, new in targets:
            for fid, value in zip(update.fids, new, strict=True):
                cells[position[fid]] = value
    if insert := change.insert:
        first = max(table.fids, default=0) + 1
        fids.extend(insert.fids if change.keeps_fids else range(first, first + len(insert)))
        for name, cells in columns.items():
            cells.extend(insert.column(name))
        if geometry is not None:
            geometry.extend([None] * len(insert) if insert.geometry is None else insert.geometry)
    if change.keeps_fids:
        order = sorted(range(len(fids)), key=fids.__getitem__)
        columns = {name: _pick(cells, order) for name, cells in columns.items()}
        fids, geometry = sorted(fids), geometry and _pick(geometry, order)
    return Table(columns, fids, geometry)


def _pick(cells: Sequence, rows: list[int]) -> list:
    return [cells[row] for row in rows]
