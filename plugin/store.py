"""The engine's `Store` inside QGIS.

docs/developers/qgis-internals.md says why it writes as it does.

Nothing here touches the project, and nothing stays open between calls, so a store works in a
worker thread and needs no closing.
"""

import os
import threading
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsVectorLayer
from shapely import Geometry

from ..engine.inventory.field import Kind
from ..engine.inventory.files import check_is_file, check_is_free, check_writable, written_whole
from ..engine.inventory.geometry_blob import decode_with_z, rows_with_z
from ..engine.inventory.schema import tables
from ..engine.inventory.sql_text import literal, quoted
from ..engine.inventory.table import Change, Schema, Table, find_name
from ..engine.maps.stored import LAYER_STYLES
from ..engine.messages import IshigakiError
from .features import reproject, schema_of, table_of
from .geopackage import QgisGeoPackage
from .transaction import transaction

# Two runs in one QGIS would share a connection, and QGIS's readers take no lock on the file.
_ONE_AT_A_TIME = threading.RLock()

# The cells that GDAL would convert: it reads 約8 in a column of numbers as 0.
_UNCONVERTED: Mapping[Kind, str] = {
    "real": "typeof({0}) = 'text'",
    "integer": "typeof({0}) IN ('text', 'real')",
    "boolean": "typeof({0}) != 'blob' AND {0} NOT IN (0, 1)",
    "date": "typeof({0}) NOT IN ('null', 'blob')",
    "datetime": "typeof({0}) NOT IN ('null', 'blob')",
}


class QgisStore:
    """The tables of an existing GeoPackage. Opening and reading write nothing.

    With `only`, it knows of no other table, which makes it quicker to open.
    """

    reproject = staticmethod(reproject)

    def __init__(
        self, path: Path, shown_as: Path | None = None, only: Collection[str] | None = None
    ) -> None:
        self._file = QgisGeoPackage(path.absolute(), shown_as or path)
        self._seen: dict[tuple[str, frozenset[str] | None], Table] = {}
        check_is_file(path)
        with _ONE_AT_A_TIME:
            try:
                self._structure = self._read_structure()
            except IshigakiError as error:
                if error.message.code == "file.failed" and os.access(path, os.R_OK):
                    raise IshigakiError("file.not_geopackage", path=path) from error
                raise
            names = [name for name in self._structure if only is None or find_name(name, only)]
            self._schemas = dict(self._read_schemas(names))

    @property
    def path(self) -> Path:
        return self._file.path

    def schemas(self) -> Mapping[str, Schema]:
        return self._schemas

    def read(self, name: str, columns: Collection[str] | None = None) -> Table:
        kinds = self._schemas[name].kinds
        wanted = None if columns is None else frozenset(c for c in kinds if find_name(c, columns))
        if (name, wanted) not in self._seen:
            with _ONE_AT_A_TIME:
                self._seen[name, wanted] = self._read(name, wanted)
        return self._seen[name, wanted]

    def count(self, name: str) -> int:
        return len(self.read(name, ()))

    def filled_columns(self, name: str, columns: Sequence[str]) -> list[str]:
        return self.read(name, columns).filled(columns)

    def shapes_with_z(self, name: str) -> Mapping[int, Geometry]:
        column = quoted(self._schemas[name].geometry_column or "")
        with _ONE_AT_A_TIME:
            (rows,) = self._file.select_json(
                [f"json_group_array(json_array(_rowid_, hex({column})))"], rows_with_z(name)
            )
        return decode_with_z({fid: bytes.fromhex(digits) for fid, digits in rows})

    def last_change(self) -> str:
        with _ONE_AT_A_TIME:
            latest = self._file.select_json(["json_quote(max(last_change))"], "FROM gpkg_contents")
        return str(latest[0] or "")

    def back_up(self, target: Path) -> None:
        check_writable(self.path)
        with _ONE_AT_A_TIME, written_whole(target) as draft:
            self._file.check_unlocked()
            self._file.copy_to(draft)

    def commit(self, changes: Sequence[Change]) -> None:
        if not changes:
            return
        check_writable(self.path)
        with _ONE_AT_A_TIME, self._missing_tables(changes) as created:
            names = [*self._schemas, *created]
            written = list(dict.fromkeys(find_name(c.table, names) or c.table for c in changes))
            with transaction(self._file, written) as writer:
                # With the lock held, what we read can be compared and can no longer change.
                if any(self._read(*key) != table for key, table in self._seen.items()):
                    raise self._changed_meanwhile()
                for change in changes:
                    writer.apply(change)
        self._seen.clear()

    @contextmanager
    def _missing_tables(self, changes: Sequence[Change]) -> Iterator[list[str]]:
        """Creates tables, which no transaction of QGIS can, and drops them again on a failure."""
        if self._read_structure() != self._structure:
            raise self._changed_meanwhile()
        created: dict[str, Change] = {}
        for change in changes:
            if not find_name(change.table, [*self._schemas, *created]):
                created[change.table] = change
        self._file.check_unlocked()
        if created:
            self._file.create_tables(list(created.values()))
        try:
            yield list(created)
        except BaseException:
            for table in created:
                with suppress(IshigakiError):  # An empty table left behind does no harm.
                    if self._file.select_json(["count(*)"], f"FROM {quoted(table)}") == [0]:
                        self._file.drop_table(table)
            raise

    def _read_structure(self) -> dict[str, str]:
        """The SQL that defines each table. One that a script added may not be registered."""
        known = ", ".join(map(literal, [*tables(), LAYER_STYLES.name]))
        (structure,) = self._file.select_json(
            ["json_group_object(name, sql)"],
            "FROM sqlite_master LEFT JOIN gpkg_contents ON lower(name) = lower(table_name) "
            "WHERE type = 'table' AND (data_type IN ('features', 'attributes', 'aspatial') "
            f"OR lower(name) IN ({known}))",
        )
        return structure

    def _read_schemas(self, names: Collection[str]) -> Iterator[tuple[str, Schema]]:
        for name in names:
            with self._file.layer(name) as layer:
                if not layer.isValid():
                    raise IshigakiError("plugin.table_unreadable", table=name, path=self.path)
                schema = schema_of(layer, without=_key_of(layer))
                column = layer.dataProvider().geometryColumnName() if schema.geometry else None
                yield name, replace(schema, geometry_column=column)

    def _read(self, name: str, columns: frozenset[str] | None) -> Table:
        with self._file.layer(name) as layer:
            if not layer.isValid():
                raise self._changed_meanwhile()
            key = _key_of(layer)
            kinds = schema_of(layer, without=key).kinds
            table = table_of(layer, kinds if columns is None else columns, geometry=columns is None)
        checked = [column for column in table.columns if key and kinds[column] in _UNCONVERTED]
        queries = [
            f"json_group_array(json_array({quoted(key[0])}, {quoted(column)})) "
            f"FILTER (WHERE {_UNCONVERTED[kinds[column]].format(quoted(column))})"
            for column in checked
        ]
        count, *stored = self._file.select_json(["count(*)", *queries], f"FROM {quoted(name)}")
        if count != len(table.fids):  # A read that meets another program's commit just ends early.
            raise self._changed_meanwhile()
        columns_as_stored = dict(table.columns)
        for column, pairs in zip(checked, stored, strict=True):
            if by_fid := dict(pairs):
                columns_as_stored[column] = list(map(by_fid.get, table.fids, table.columns[column]))
        return Table(columns_as_stored, table.fids, table.geometry)

    def _changed_meanwhile(self) -> IshigakiError:
        return IshigakiError("file.changed_meanwhile", path=self._file.shown_as)


@contextmanager
def create_store(path: Path) -> Iterator[QgisStore]:
    """A store on a new, empty file, which appears at `path` only if nothing is raised."""
    check_is_free(path)
    with written_whole(path.absolute()) as draft:
        QgisGeoPackage(draft, path).create()
        yield QgisStore(draft, shown_as=path)


def _key_of(layer: QgsVectorLayer) -> list[str]:
    """The name of the feature id's column; none if the table has no such column."""
    return [layer.fields().at(index).name() for index in layer.primaryKeyAttributes()]
