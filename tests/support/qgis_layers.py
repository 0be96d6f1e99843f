"""Layers for tests that run inside pytest's own QGIS."""

from qgis.core import QgsProject, QgsVectorLayer


def load(path, table="walls"):
    """Add a table of a GeoPackage to the project, as a user would."""
    layer = QgsVectorLayer(f"{path}|layername={table}", table, "ogr")
    assert layer.isValid(), layer.source()
    return QgsProject.instance().addMapLayer(layer)
