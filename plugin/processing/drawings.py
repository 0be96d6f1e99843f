"""The entities of a CAD drawing, read with QGIS's own reader."""

from itertools import islice
from pathlib import Path

import shapely
from qgis.core import QgsVectorLayer

from ...engine.messages import IshigakiError
from ...engine.survey.drawn_lines import ENTITY_FIELDS, MAX_ENTITIES, Entity
from ..features import plain


def read_drawing(path: Path) -> list[Entity]:
    options = QgsVectorLayer.LayerOptions(loadDefaultStyle=False)
    options.skipCrsValidation = True  # It would open a dialog, from a worker thread.
    layer = QgsVectorLayer(str(path), "drawing", "ogr", options)
    if not layer.isValid() or not set(ENTITY_FIELDS) <= set(layer.fields().names()):
        raise IshigakiError("drawing.unreadable")
    return [
        Entity(
            shapely.from_wkb(bytes(feature.geometry().asWkb()) or None, "ignore"),
            *(plain(feature[name]) for name in ENTITY_FIELDS),
        )
        for feature in islice(layer.getFeatures(), MAX_ENTITIES + 1)
    ]
