"""One `Change` as SQL, keeping a GeoPackage's own tables in step (OGC 12-128, version 1.2).

Values are always bound or spelled by SQLite itself, and names always go through `quoted`.
"""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from . import geometry_blob, leftovers, projection
from .packed import row_blocks
from .repeated import Block, InEveryGroup, PerGroup
from .sql_text import quoted
from .table import Change, Table, find_name

_SQL_TYPES = {
    "text": "TEXT",
    "real": "REAL",
    "integer": "INTEGER",
    "boolean": "BOOLEAN",
    "date": "DATE",
    "datetime": "DATETIME",
}
_CELLS_AT_ONCE = 999  # The fewest that any SQLite lets a statement bind.
_NOW = "strftime('%Y-%m-%dT%H:%M:%fZ','now')"
_WGS84 = (
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]'
)
CORE_TABLES = f"""
PRAGMA application_id = 1196444487;
PRAGMA user_version = 10200;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT ({_NOW}),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
    srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
    ('WGS 84 geodetic', 4326, 'EPSG', 4326, '{_WGS84}', NULL);
"""  # nosec B608


def columns_of(connection: sqlite3.Connection, table: str) -> dict[str, str]:
    """Each column's declared type, less the feature id. Empty if there is no such table."""
    rows = connection.execute("SELECT name, upper(type), pk FROM pragma_table_info(?)", [table])
    return {name: kind for name, kind, is_key in rows if not (is_key and kind == "INTEGER")}


def apply_change(connection: sqlite3.Connection, change: Change) -> None:
    table = quoted(change.table)
    if not connection.execute("SELECT 1 FROM pragma_table_info(?)", [change.table]).fetchone():
        _create(connection, change)
    for old, new in change.rename.items():
        connection.execute(f"ALTER TABLE {table} RENAME COLUMN {quoted(old)} TO {quoted(new)}")
    existing = columns_of(connection, change.table)
    for field in change.fields:
        if not find_name(field.name, existing):
            column = f"{quoted(field.name)} {_SQL_TYPES[field.kind]}"
            connection.execute(f"ALTER TABLE {table} ADD COLUMN {column}")
    delete = f"DELETE FROM {table} WHERE _rowid_ BETWEEN ? AND ?"  # nosec B608
    connection.executemany(delete, ranges(change.delete))
    if change.update:
        names, cells = _cells(connection, change.table, change.update)
        update = f"UPDATE {table} SET {' = ?, '.join(names)} = ? WHERE _rowid_ = ?"  # nosec B608
        if names:
            connection.executemany(update, zip(*cells, change.update.fids, strict=True))
    if change.insert:
        _insert(connection, change.table, change.insert, change.keeps_fids)
    touch = f"UPDATE gpkg_contents SET last_change = {_NOW} WHERE lower(table_name) = lower(?)"  # nosec B608
    connection.execute(touch, [change.table])


def _insert(connection: sqlite3.Connection, table: str, rows: Table, keeps_fids: bool) -> None:
    names, cells = _cells(connection, table, rows)
    if keeps_fids:
        names, cells = ["_rowid_", *names], [rows.fids, *cells]
    into = f"INSERT INTO {quoted(table)}"
    for block in row_blocks(cells):
        columns = dict(zip(names, block, strict=True))
        if all(isinstance(column, list) for column in block):
            _insert_rows(connection, into, columns)
        else:
            _insert_groups(connection, into, columns)


def _insert_rows(connection: sqlite3.Connection, into: str, columns: Mapping[str, Any]) -> None:
    """As many in a statement as it can bind."""
    cells, width = _interleaved(list(columns.values())), len(columns)
    marks, step = f"({', '.join('?' * width)})", max(_CELLS_AT_ONCE // width, 1) * width
    for at in range(0, len(cells), step):
        block = cells[at : at + step]
        values = ", ".join([marks] * (len(block) // width))
        connection.execute(f"{into} ({', '.join(columns)}) VALUES {values}", block)


def _insert_groups(connection: sqlite3.Connection, into: str, columns: Mapping[str, Block]) -> None:
    """Binding takes most of the time, so what every group has stands in the statement itself."""
    once = {name: each for name, each in columns.items() if isinstance(each, PerGroup)}
    fixed = {name: each.cells for name, each in columns.items() if isinstance(each, InEveryGroup)}
    own = {name: each for name, each in columns.items() if isinstance(each, list)}
    spelling = f"SELECT {', '.join(['quote(?)'] * len(fixed))}"
    rows = [
        f"({', '.join([*connection.execute(spelling, cells).fetchone(), *'?' * len(own)])})"
        for cells in zip(*fixed.values(), strict=True)
    ]
    bound = [each.cells for each in once.values()]
    bound += [cells[place :: len(rows)] for place in range(len(rows)) for cells in own.values()]
    source = f"SELECT {'?, ' * len(once)}* FROM (VALUES {', '.join(rows)})"  # nosec B608
    names = ", ".join([*once, *fixed, *own])
    connection.executemany(f"{into} ({names}) {source}", zip(*bound, strict=True))


def _interleaved(columns: Sequence[Sequence[Any]]) -> list[Any]:
    cells: list[Any] = [None] * (len(columns) * len(columns[0]))
    for place, column in enumerate(columns):
        cells[place :: len(columns)] = column
    return cells


def _create(connection: sqlite3.Connection, change: Change) -> None:
    registers = [name for (name,) in connection.execute(f"SELECT name {leftovers.REGISTERS}")]
    for statement in leftovers.clearing(change.table, registers):
        connection.execute(statement)
    shape = f", geom {change.geometry.upper()}" if change.geometry else ""
    key = "id" if change.table == "layer_styles" else "fid"  # QGIS looks a style up by `id`.
    columns = f"{key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL{shape}"
    connection.execute(f"CREATE TABLE {quoted(change.table)} ({columns})")
    srs_id = _srs_id(connection, change.crs) if change.geometry else None
    connection.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES (?, ?, ?)",
        [change.table, "features" if change.geometry else "attributes", srs_id],
    )
    if change.geometry:
        connection.execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)",
            [change.table, change.geometry.upper(), srs_id],
        )


def _srs_id(connection: sqlite3.Connection, crs: str | None) -> int:
    if crs is None:
        return -1
    known = connection.execute(
        "SELECT srs_id FROM gpkg_spatial_ref_sys "
        "WHERE upper(organization) || ':' || organization_coordsys_id = ?1 OR definition = ?1",
        [crs],
    ).fetchone()
    if known:
        return known[0]
    name, code, wkt = projection.describe(crs)
    taken = {srs_id for (srs_id,) in connection.execute("SELECT srs_id FROM gpkg_spatial_ref_sys")}
    srs_id = code if code and code not in taken else max(100_000, max(taken) + 1)
    connection.execute(
        "INSERT INTO gpkg_spatial_ref_sys "
        "(srs_name, srs_id, organization, organization_coordsys_id, definition) "
        "VALUES (?, ?, ?, ?, ?)",
        [name, srs_id, "EPSG" if code else "NONE", code or srs_id, wkt],
    )
    return srs_id


def _cells(
    connection: sqlite3.Connection, table: str, rows: Table
) -> tuple[list[str], list[Sequence]]:
    """The quoted names and the values of the columns to write, the geometry's among them."""
    names, cells = list(map(quoted, rows.columns)), list(rows.columns.values())
    column = connection.execute(
        "SELECT column_name, srs_id, upper(geometry_type_name), z "
        "FROM gpkg_geometry_columns WHERE lower(table_name) = lower(?)",
        [table],
    ).fetchone()
    if column and rows.geometry is not None:
        names.append(quoted(column[0]))
        cells.append([geometry_blob.encode(shape, *column[1:]) for shape in rows.geometry])
        # An empty extent is worked out by whoever reads the file; an old one would be believed.
        connection.execute(
            "UPDATE gpkg_contents SET min_x = NULL, min_y = NULL, max_x = NULL, max_y = NULL "
            "WHERE lower(table_name) = lower(?)",
            [table],
        )
    return names, cells


def ranges(fids: Sequence[int] | np.ndarray) -> Iterator[tuple[int, int]]:
    """Runs of consecutive ids, as (first, last)."""
    ids = np.sort(np.asarray(fids, dtype=np.int64))
    is_first = np.diff(ids, prepend=ids[:1] - 2) > 1
    return zip(ids[is_first].tolist(), ids[np.roll(is_first, -1)].tolist(), strict=True)
