"""A user's own layer as a table, with its Japanese intact. For the main thread only."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsFeatureSource, QgsProviderRegistry, QgsVectorLayer

from ..engine.inventory.table import Schema, Table
from ..engine.messages import IshigakiError
from ..engine.survey.adoption.job import check_count
from ..engine.survey.adoption.shapefile import shapefile_encoding
from .features import schema_of, table_of

_BYTES_AS_THEY_ARE = "ISO-8859-1"


def read_lines(source: QgsFeatureSource, layer: QgsVectorLayer | None) -> tuple[Table, Schema]:
    """The features of `source`, which is `layer` or a part of it."""
    check_count(source.featureCount())
    table, schema = table_of(source), schema_of(source)
    if layer is None or layer.providerType() != "ogr":
        return table, schema
    path = Path(QgsProviderRegistry.instance().decodeUri("ogr", layer.source()).get("path") or "")
    encoding = shapefile_encoding(path)
    if encoding is None:
        return table, schema
    if layer.isModified():
        raise IshigakiError("plugin.unsaved_edits", layers=[layer.name()])

    # Decoded by Python, since which encodings Qt knows depends on how it was built.
    def decoded(cell: Any) -> Any:
        if not isinstance(cell, str):
            return cell
        return cell.encode(_BYTES_AS_THEY_ARE, "replace").decode(encoding, "replace")

    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True
    raw = QgsVectorLayer(str(path), "raw", "ogr", options)
    raw.setProviderEncoding(_BYTES_AS_THEY_ARE)
    stored = table_of(raw, geometry=False)
    row_of = {fid: row for row, fid in enumerate(stored.fids)}
    kinds = {decoded(name): kind for name, kind in schema_of(raw).kinds.items()}
    columns = {
        decoded(name): [decoded(cells[row_of[fid]]) for fid in table.fids]
        for name, cells in stored.columns.items()
    }
    added = list(schema.kinds)[len(kinds) :]  # Joined and virtual fields follow the file's own.
    kinds |= {name: schema.kinds[name] for name in added}
    columns |= {name: list(table.columns[name]) for name in added}
    return replace(table, columns=columns), replace(schema, kinds=kinds)
