"""One GeoPackage, reached through QGIS but apart from the project's layers."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsAbstractDatabaseProviderConnection,
    QgsFields,
    QgsProviderConnectionException,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt import sip

from ..engine.inventory.table import Change
from ..engine.messages import IshigakiError
from .features import qgis_crs, qgis_field

# QGIS hands SQLite's failures on as text only.
_CAUSES = {
    "database is locked": "file.locked",
    "readonly database": "file.read_only",
    "disk is full": "file.disk_full",
    "not a database": "file.not_geopackage",
    "malformed": "file.not_geopackage",
}


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def layer_uri(path: Path | str, table: str) -> str:
    """The source of one table. A bare path would open the file's first layer."""
    file = path.as_posix() if isinstance(path, Path) else path
    return QgsProviderRegistry.instance().encodeUri("ogr", {"path": file, "layerName": table})


@dataclass(frozen=True)
class GeoPackage:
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
        if code:
            return IshigakiError(code, path=self.shown_as)
        return IshigakiError("file.failed", path=self.shown_as, reason=" ".join(reason.split()))

    @contextmanager
    def layer(self, table: str, *, write: bool = False) -> Iterator[QgsVectorLayer]:
        """A private layer with no filter and no style, closed on leaving."""
        options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
        options.skipCrsValidation = True
        options.forceReadOnly = not write
        layer = QgsVectorLayer(layer_uri(self._private_name, table), table, "ogr", options)
        try:
            if write and layer.isValid():
                self._enter_update_mode(layer)
            yield layer
        finally:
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
        with self._connection() as connection:
            rows = connection.executeSql(f"SELECT {texts} {rest}")
        if not rows:
            raise self.failure(gdal.GetLastErrorMsg())
        return [json.loads(cell) for cell in rows[0][-len(columns) :]]  # An id may come first.

    def copy_to(self, target: Path) -> None:
        """Copy all that is committed, including what is still in -wal."""
        with self._connection() as connection:
            connection.executeSql(f"VACUUM INTO {literal(str(target))}")

    def create(self) -> None:
        """Make the file, with no table."""
        # QGIS's createDatabase refuses a name with two dots. Nothing has this file open yet.
        with gdal.ExceptionMgr(useExceptions=True):
            try:
                gdal.GetDriverByName("GPKG").Create(str(self.path), 0, 0, 0, gdal.GDT_Unknown)
            except RuntimeError as error:
                raise self.failure(str(error)) from error

    def create_table(self, change: Change) -> None:
        """Make the table of `change`, with its fields and no row."""
        fields = QgsFields()
        for field in change.fields:
            fields.append(qgis_field(field))
        geometry = change.geometry
        wkb_type = QgsWkbTypes.parseType(geometry) if geometry else Qgis.WkbType.NoGeometry
        crs = qgis_crs(change.crs if geometry else None)
        with self._connection() as connection:
            connection.createVectorTable("", change.table, fields, wkb_type, crs, False, {})

    def drop_table(self, table: str) -> None:
        with self._connection() as connection:
            connection.executeSql(f"DELLAYER:{table}")

    @contextmanager
    def _connection(self) -> Iterator[QgsAbstractDatabaseProviderConnection]:
        try:
            ogr = QgsProviderRegistry.instance().providerMetadata("ogr")
            # Opening a locked file waits this long six times over.
            with gdal.config_option("SQLITE_BUSY_TIMEOUT", "800"):
                yield ogr.createConnection(self._private_name, {})
        except QgsProviderConnectionException as error:
            raise self.failure(f"{error} {gdal.GetLastErrorMsg()}") from error
