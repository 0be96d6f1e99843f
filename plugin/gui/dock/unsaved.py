"""A layer's unsaved edits, laid over its saved table."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import shapely
from qgis.core import Qgis, QgsGeometry, QgsVectorLayer
from shapely import Geometry

from ....engine.inventory.field import Kind
from ....engine.inventory.table import Schema, Table
from ...features import flat_wkb, plain, schema_of, table_of


@dataclass(frozen=True)
class Edits:
    """Plain values, which a worker thread may use.

    Attributes:
        kinds: the columns as the layer has them now.
        saved_names: what the file calls each of them, unless it is new.
        cells: by feature id, negative for a new row, those that were typed. For the others the
            saved cell is used, since QGIS reads 約8 in a column of numbers as 0.
        shapes: by feature id, those that were drawn or moved.
        deleted: `None` where `cells` is the whole table.
    """

    kinds: Mapping[str, Kind]
    saved_names: Mapping[str, str]
    cells: Mapping[int, Mapping[str, Any]]
    shapes: Mapping[int, Geometry | None]
    deleted: Collection[int] | None

    def over(self, saved: Table, schema: Schema) -> tuple[Table, Schema]:
        old = {name: saved.column(was) for name, was in self.saved_names.items()}
        rows = {
            fid: {name: cells[row] for name, cells in old.items()}
            for row, fid in enumerate(saved.fids)
            if self.deleted is not None and fid not in self.deleted
        }
        for fid, cells in self.cells.items():
            if fid not in (self.deleted or ()):
                rows.setdefault(fid, {}).update(cells)
        columns = {name: [row.get(name) for row in rows.values()] for name in self.kinds}
        geometry = None
        if saved.geometry is not None:
            shapes = {**dict(zip(saved.fids, saved.geometry, strict=True)), **self.shapes}
            geometry = [shapes.get(fid) for fid in rows]
        return Table(columns, list(rows), geometry), replace(schema, kinds=self.kinds)


def edits_of(layer: QgsVectorLayer) -> Edits:
    """For the main thread, and a layer that is being edited."""
    fields, buffer, provider = layer.fields(), layer.editBuffer(), layer.dataProvider()
    origins = {fields.at(i).name(): fields.fieldOrigin(i) for i in range(fields.count())}
    stored = (Qgis.FieldOrigin.Provider, Qgis.FieldOrigin.Edit)
    others = [name for name, origin in origins.items() if origin not in stored]
    key = [fields.at(index).name() for index in layer.primaryKeyAttributes()]
    kinds = schema_of(layer, without=[*others, *key]).kinds
    if provider.transaction():  # In a transaction group, edits go straight to the provider.
        return _whole(table_of(layer, kinds), kinds)
    saved_names = {
        name: provider.fields().at(fields.fieldOriginIndex(fields.indexOf(name))).name()
        for name in kinds
        if origins[name] == Qgis.FieldOrigin.Provider
    }
    names = fields.names()
    changed = {
        fid: {names[index]: plain(value) for index, value in cells.items() if names[index] in kinds}
        for fid, cells in buffer.changedAttributeValues().items()
    }
    features = buffer.addedFeatures()
    added = {
        fid: {name: plain(cell) for name, cell in zip(names, feature.attributes(), strict=False)}
        for fid, feature in sorted(features.items(), reverse=True)
    }
    drawn = {fid: feature.geometry() for fid, feature in features.items()}
    shapes = {fid: _shape(g) for fid, g in (drawn | buffer.changedGeometries()).items()}
    return Edits(kinds, saved_names, added | changed, shapes, set(buffer.deletedFeatureIds()))


def _shape(geometry: QgsGeometry) -> Geometry | None:
    return shapely.from_wkb(flat_wkb(geometry), "ignore")


def _whole(table: Table, kinds: Mapping[str, Kind]) -> Edits:
    cells = dict(zip(table.fids, table.rows(), strict=True))
    shapes = dict(zip(table.fids, table.geometry or (), strict=False))
    return Edits(kinds, {}, cells, shapes, None)
