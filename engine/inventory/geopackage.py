"""A GeoPackage as a store, through SQLite, for use outside QGIS.

A file opened for writing is locked against other writers from its first read to its commit, so
results always belong to the inputs beside them. Reading through the same connection gives one
snapshot, and cells exactly as stored. GDAL is asked only to turn arcs into segments.
"""

import os
import sqlite3
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import chain, compress, islice
from pathlib import Path
from types import NoneType

import numpy as np
from shapely import Geometry

from ..messages import IshigakiError
from . import geometry_blob, projection
from .field import Kind
from .files import check_is_file, check_is_free, check_writable, written_whole
from .geopackage_sql import CORE_TABLES, apply_change, columns_of, ranges
from .sql_text import quoted
from .table import Change, Schema, Table, find_name, geometry_family

_LOCK_WAIT_S = 5
_ROWS_AT_ONCE = 2000
_ROWS_IN_A_BLOCK = 10_000
_EVERY_ROW = (-(2**63), 2**63 - 1)
_KINDS: dict[str, Kind] = {
    "BOOLEAN": "boolean",
    "DATE": "date",
    "DATETIME": "datetime",
    **dict.fromkeys(("TINYINT", "SMALLINT", "MEDIUMINT", "INT", "INTEGER", "BIGINT"), "integer"),
    **dict.fromkeys(("FLOAT", "DOUBLE", "REAL"), "real"),
}
_CODES = {
    sqlite3.SQLITE_BUSY: "file.locked",
    sqlite3.SQLITE_LOCKED: "file.locked",
    sqlite3.SQLITE_READONLY: "file.read_only",
    sqlite3.SQLITE_FULL: "file.disk_full",
    sqlite3.SQLITE_NOTADB: "file.not_geopackage",
    sqlite3.SQLITE_CORRUPT: "file.not_geopackage",
}


@contextmanager
def open_geopackage(path: str | os.PathLike, write: bool = False) -> Iterator["GeoPackage"]:
    """An existing file. Whatever is not committed by the end is rolled back."""
    path = Path(path)
    check_is_file(path)
    if write:
        check_writable(path)
    with _in_plain_words(path), closing(_connect(path)) as connection:
        connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        yield GeoPackage(path, connection)


@contextmanager
def create_geopackage(path: str | os.PathLike) -> Iterator["GeoPackage"]:
    """A new, empty file, which appears under its name only if the block ends without an error."""
    path = Path(path)
    check_is_free(path)
    with (
        _in_plain_words(path),
        written_whole(path) as draft,
        closing(_connect(draft)) as connection,
    ):
        connection.executescript(CORE_TABLES)
        connection.execute("BEGIN IMMEDIATE")
        yield GeoPackage(draft, connection)


class GeoPackage:
    """See `Store` and `PiecewiseStore`."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path = path
        self._connection = connection
        self._schemas = self._read_schemas()

    def schemas(self) -> Mapping[str, Schema]:
        return self._schemas

    def read(
        self, name: str, columns: Collection[str] | None = None, fids: np.ndarray | None = None
    ) -> Table:
        query = self._select(name, columns, columns is None, "WHERE _rowid_ BETWEEN ? AND ?")
        runs = [_EVERY_ROW] if fids is None else ranges(fids)
        rows = chain.from_iterable(self._connection.execute(query, run) for run in runs)
        return self._table(name, columns, columns is None, rows)

    def blocks(
        self, name: str, columns: Collection[str], *, with_geometry: bool = False
    ) -> Iterator[Table]:
        with closing(self._connection.execute(self._select(name, columns, with_geometry))) as rows:
            while block := rows.fetchmany(_ROWS_IN_A_BLOCK):
                yield self._table(name, columns, with_geometry, iter(block))

    def count(self, name: str) -> int:
        return int(self._connection.execute(f"SELECT count(*) FROM {quoted(name)}").fetchone()[0])  # nosec B608

    def filled_columns(self, name: str, columns: Sequence[str]) -> list[str]:
        present = [column for column in columns if find_name(column, self._schemas[name].kinds)]
        tests = ", ".join(["count(*)", *(f"max({quoted(column)} != '')" for column in present)])
        _, *found = self._connection.execute(f"SELECT {tests} FROM {quoted(name)}").fetchone()  # nosec B608
        return list(compress(present, found))

    def shapes_with_z(self, name: str) -> Mapping[int, Geometry]:
        column = quoted(self._schemas[name].geometry_column or "")
        query = f"SELECT _rowid_, {column} {geometry_blob.rows_with_z(name)}"
        return geometry_blob.decode_with_z(dict(self._connection.execute(query)))

    def last_change(self) -> str:
        latest = self._connection.execute("SELECT max(last_change) FROM gpkg_contents")
        return str(latest.fetchone()[0] or "")

    def reproject(self, points: np.ndarray, source: str, target: str, /) -> np.ndarray:
        return projection.reproject(points, source, target)

    def back_up(self, target: Path) -> None:
        # A second connection sees what was last committed, including what still sits in -wal.
        with (
            _in_plain_words(target),
            written_whole(target) as draft,
            closing(_connect(self.path)) as source,
            closing(_connect(draft)) as copy,
        ):
            source.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")

    def commit(self, changes: Sequence[Change]) -> None:
        for change in changes:
            apply_change(self._connection, change)
        try:
            self._connection.execute("COMMIT")
        except KeyboardInterrupt:
            if self._connection.in_transaction:  # Otherwise it came too late, and the work is done.
                raise
        self._schemas = self._read_schemas()

    def _names(self, name: str, columns: Collection[str] | None, with_geometry: bool) -> list[str]:
        schema = self._schemas[name]
        names = [n for n in schema.kinds if columns is None or find_name(n, columns)]
        return (
            [*names, schema.geometry_column] if with_geometry and schema.geometry_column else names
        )

    def _select(
        self, name: str, columns: Collection[str] | None, with_geometry: bool, where: str = ""
    ) -> str:
        selected = ", ".join(["_rowid_", *map(quoted, self._names(name, columns, with_geometry))])
        return f"SELECT {selected} FROM {quoted(name)} {where} ORDER BY 1"  # nosec B608

    def _table(
        self, name: str, columns: Collection[str] | None, with_geometry: bool, rows: Iterator[tuple]
    ) -> Table:
        names = self._names(name, columns, with_geometry)
        cells: list[list] = [[] for _ in range(1 + len(names))]
        # Most text repeats, and SQLite makes a new string of every cell.
        kinds = self._schemas[name].kinds
        texts: list[dict | None] = [None, *({} if kinds.get(n) == "text" else None for n in names)]
        while block := list(islice(rows, _ROWS_AT_ONCE)):
            for column, seen, values in zip(cells, texts, zip(*block, strict=True), strict=True):
                if seen is not None and set(map(type, values)) <= {str, NoneType}:
                    column.extend(map(seen.setdefault, values, values))
                else:
                    column.extend(values)
        fids, found = cells[0], dict(zip(names, cells[1:], strict=True))
        blobs = found.pop(shape, None) if (shape := self._schemas[name].geometry_column) else None
        return Table(found, fids, None if blobs is None else self._geometry(name, fids, blobs))

    def _geometry(self, name: str, fids: Sequence[int], blobs: Sequence[bytes | None]) -> list:
        starts = range(0, len(blobs), _ROWS_AT_ONCE)
        blocks = [geometry_blob.decode(blobs[start : start + _ROWS_AT_ONCE]) for start in starts]
        if None not in blocks:
            return [shape for block in blocks for shape in block or ()]
        from pyogrio.raw import read

        _, found, wkbs, _ = read(self.path, layer=name, columns=[], return_fids=True, force_2d=True)
        by_fid = dict(zip(found.tolist(), wkbs, strict=True))
        return geometry_blob.from_wkb([by_fid.get(fid) for fid in fids])

    def _read_schemas(self) -> dict[str, Schema]:
        query = self._connection.execute
        tables = {name for (name,) in query("SELECT name FROM sqlite_master WHERE type = 'table'")}
        if "gpkg_contents" not in tables:
            raise IshigakiError("file.not_geopackage", path=self.path)
        shapes = {}
        if "gpkg_geometry_columns" in tables:
            rows = query(
                "SELECT lower(table_name), column_name, geometry_type_name, organization, "
                "organization_coordsys_id, definition "
                "FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)"
            )
            shapes = {n: (column, kind, _crs(*srs)) for n, column, kind, *srs in rows}
        tiles = query(
            "SELECT table_name FROM gpkg_contents "
            "WHERE data_type IN ('tiles', '2d-gridded-coverage')"
        )
        schemas = {}
        for name in sorted(tables - {name for (name,) in tiles}):
            if not name.startswith(("gpkg_", "gpkgext_", "rtree_", "sqlite_")):
                column, kind, crs = shapes.get(name.lower(), (None, None, None))
                types = columns_of(self._connection, name)
                kinds = {n: _KINDS.get(t, "text") for n, t in types.items() if n != column}
                schemas[name] = Schema(kinds, kind and geometry_family(kind), crs, column)
        return schemas


def _crs(organization: str | None, code: int | None, definition: str | None) -> str | None:
    if (organization or "").upper() == "EPSG":
        return f"EPSG:{code}"  # By code, since names change: JGD2011 became JGD2024.
    is_undefined = not definition or definition.startswith(("undefined", "LOCAL_CS", "ENGCRS"))
    return None if is_undefined else definition


def _connect(path: Path) -> sqlite3.Connection:
    """Never read-only by choice: only a writable connection can undo a write that was killed."""
    connection = sqlite3.connect(path, timeout=_LOCK_WAIT_S, isolation_level=None)
    geometry_blob.register_functions(connection)
    return connection


@contextmanager
def _in_plain_words(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        code = _CODES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, "file.failed")
        raise IshigakiError(code, path=path, reason=str(error)) from error
