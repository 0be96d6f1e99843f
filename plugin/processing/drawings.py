"""The entities of a CAD drawing, read with QGIS's own reader."""

from pathlib import Path

import shapely
from qgis.core import QgsVectorLayer
from shapely import Geometry

from ...engine.messages import IshigakiError
from ..features import plain


def read_drawing(path: Path) -> list[tuple[str, Geometry]]:
    """Each line's CAD layer and its geometry, Z included."""
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True  # It would open a dialog, from a worker thread.
    layer = QgsVectorLayer(f"{path}|geometrytype=LineString", "drawing", "ogr", options)
    if not layer.isValid() or "Layer" not in layer.fields().names():
        raise IshigakiError("drawing.unreadable", name=path.name)
    pairs = (
        (plain(feature["Layer"]), shapely.from_wkb(bytes(feature.geometry().asWkb()), "ignore"))
        for feature in layer.getFeatures()
    )
    return [(name or "0", shape) for name, shape in pairs if shape is not None]
