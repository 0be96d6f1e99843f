"""One GeoPackage, reached through QGIS but apart from the project's layers."""

import json
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr, osr
from qgis.core import (
    Qgis,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject

from ..engine.inventory.leftovers import REGISTERS, clearing
from ..engine.inventory.sql_text import literal
from ..engine.inventory.table import Change
from ..engine.messages import IshigakiError
from .features import qgis_crs

# QGIS hands SQLite's failures on as text only.
_CAUSES = {
    "database is locked": "file.locked",
    "readonly database": "file.read_only",
    "disk is full": "file.disk_full",
    "not a database": "file.not_geopackage",
    "malformed": "file.not_geopackage",
}
_FIELD_TYPES = {
    "text": ogr.OFTString,
    "real": ogr.OFTReal,
    "integer": ogr.OFTInteger64,
    "boolean": ogr.OFTInteger,
    "date": ogr.OFTDate,
    "datetime": ogr.OFTDateTime,
}
_LITTLE_ROOM_BYTES = 1_000_000
TAKE_THE_LOCK = "DELETE FROM gpkg_contents WHERE 0"


def layer_uri(path: Path | str, table: str) -> str:
    """The source of one table. A bare path would open the file's first layer."""
    file = path.as_posix() if isinstance(path, Path) else path
    return QgsProviderRegistry.instance().encodeUri("ogr", {"path": file, "layerName": table})


def stop_monitoring(made_by_qgis: QObject) -> None:
    """Call this before such an object is deleted in a worker thread.

    PyQt hears of its end by a signal to the main thread. That comes late, and then disables
    whichever object has been given the same address since.
    """
    with suppress(TypeError):  # Nothing was listening.
        made_by_qgis.destroyed.disconnect()


@dataclass(frozen=True)
class QgisGeoPackage:
    """The file at `path`, which messages call `shown_as`. Safe in any one thread."""

    path: Path
    shown_as: Path

    @property
    def _private_name(self) -> str:
        # QGIS pools connections by the path's spelling. Under the project's spelling, a layer in
        # edit mode would lend its connection to our transaction, and our writes would miss it.
        return f"{self.path.parent.as_posix().rstrip('/')}/./{self.path.name}"

    def failure(self, reason: str) -> IshigakiError:
        """The error for what QGIS or GDAL said."""
        code = next((code for cause, code in _CAUSES.items() if cause in reason), None)
        if code is None and self._is_short_of_room():  # A provider may have swallowed the cause.
            code = "file.disk_full"
        if code:
            return IshigakiError(code, path=self.shown_as)
        return IshigakiError("file.failed", path=self.shown_as, reason=" ".join(reason.split()))

    def _is_short_of_room(self) -> bool:
        try:
            room = shutil.disk_usage(self.path.parent).free
            return room < _LITTLE_ROOM_BYTES + self.path.stat().st_size
        except OSError:
            return False

    @contextmanager
    def layer(self, table: str, *, write: bool = False) -> Iterator[QgsVectorLayer]:
        """A private layer with no filter and no style, closed on leaving."""
        options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
        options.skipCrsValidation = True
        options.forceReadOnly = not write
        layer = QgsVectorLayer(layer_uri(self._private_name, table), table, "ogr", options)
        provider = layer.dataProvider()
        try:
            if write and layer.isValid():
                self._enter_update_mode(layer)
            yield layer
        finally:
            if layer.isValid() and not write:
                # Closes the reader that QGIS would keep in its pool until the next event loop.
                # Windows neither renames nor deletes a file that is open.
                provider.reloadData()
            if provider is not None:
                stop_monitoring(provider)
                sip.setdeleted(provider)
            sip.delete(layer)

    def _enter_update_mode(self, layer: QgsVectorLayer) -> None:
        # Left alone, QGIS would turn to WAL mode, and could not turn back while the project
        # reads the file: the results would sit in -wal, and a copy of the file would lack them.
        with gdal.config_option("OGR_SQLITE_JOURNAL", "DELETE"):
            if not layer.dataProvider().enterUpdateMode():
                raise self.failure(gdal.GetLastErrorMsg() or "readonly database")

    def select_json(self, columns: list[str], rest: str) -> list[Any]:
        """One row of JSON values, which keep the types that GDAL would convert."""
        texts = ", ".join(f"CAST({column} AS TEXT) AS c{n}" for n, column in enumerate(columns))
        with self._dataset() as dataset, dataset.ExecuteSQL(f"SELECT {texts} {rest}") as rows:
            row = rows.GetNextFeature()
            return [json.loads(row.GetFieldAsString(n)) for n in range(len(columns))]

    def check_unlocked(self) -> None:
        """Refuse a file that another program is writing."""
        with self._dataset() as dataset:
            dataset.ExecuteSQL(TAKE_THE_LOCK)

    def checkpoint(self) -> None:
        """Move what is committed from -wal into the file itself."""
        with self._dataset() as dataset, dataset.ExecuteSQL("PRAGMA wal_checkpoint(TRUNCATE)"):
            pass

    def copy_to(self, target: Path) -> None:
        """Copy all that is committed, including what is still in -wal."""
        with self._dataset() as dataset:
            dataset.ExecuteSQL(f"VACUUM INTO {literal(str(target))}")

    def create(self) -> None:
        """Make the file, with no table."""
        with self._reporting():
            gdal.GetDriverByName("GPKG").Create(str(self.path), 0, 0, 0, gdal.GDT_Unknown).Close()

    def create_tables(self, changes: Sequence[Change]) -> None:
        """Make the table of each change, with its fields and no row: all of them or none."""
        (registers,) = self.select_json(["json_group_array(name)"], REGISTERS)
        with self._dataset() as dataset:
            dataset.StartTransaction()
            try:
                for change in changes:
                    for statement in clearing(change.table, registers):
                        dataset.ExecuteSQL(statement)
                    _create_table(dataset, change)
                dataset.CommitTransaction()
            except BaseException:
                with suppress(RuntimeError):
                    dataset.RollbackTransaction()
                raise

    def drop_table(self, table: str) -> None:
        with self._dataset() as dataset:
            dataset.ExecuteSQL(f"DELLAYER:{table}")

    @contextmanager
    def _dataset(self) -> Iterator[gdal.Dataset]:
        """The file as QGIS's connection API opens it. That API hides why a call failed, makes a
        table in several transactions, and in QGIS 3.40 leaves the file open after a query.
        """
        # Only a connection that may write can undo a write that was killed.
        mode = gdal.OF_UPDATE if os.access(self.path, os.W_OK) else gdal.OF_READONLY
        with (
            self._reporting(),
            # Opening a locked file waits this long several times over.
            gdal.config_option("SQLITE_BUSY_TIMEOUT", "800"),
            gdal.OpenEx(str(self.path), gdal.OF_VECTOR | mode, ["GPKG"]) as dataset,
        ):
            yield dataset

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        with gdal.ExceptionMgr(), ogr.ExceptionMgr(), osr.ExceptionMgr():
            try:
                yield
            except RuntimeError as error:
                raise self.failure(f"{error} {error.__context__ or ''}") from error


def _create_table(dataset: gdal.Dataset, change: Change) -> None:
    shape, system = Qgis.WkbType.NoGeometry, None
    if change.geometry:
        shape = QgsWkbTypes.parseType(change.geometry)
    if change.geometry and change.crs:
        system = osr.SpatialReference(qgis_crs(change.crs).toWkt(Qgis.CrsWktVariant.PreferredGdal))
    layer = dataset.CreateLayer(change.table, system, int(shape))  # Both use WKB's numbers.
    for field in change.fields:
        definition = ogr.FieldDefn(field.name, _FIELD_TYPES[field.kind])
        if field.kind == "boolean":
            definition.SetSubType(ogr.OFSTBoolean)
        layer.CreateField(definition)
    layer.SyncToDisk()  # GDAL would put off the table, and its spatial index, until later.
