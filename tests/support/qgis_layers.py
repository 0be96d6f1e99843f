"""Layers for tests that run inside pytest's own QGIS."""

from osgeo import gdal
from qgis.core import QgsProject, QgsVectorLayer


def load(path, table="walls"):
    """Add a table of a GeoPackage to the project, as a user would."""
    layer = QgsVectorLayer(f"{path}|layername={table}", table, "ogr")
    assert layer.isValid(), layer.source()
    return QgsProject.instance().addMapLayer(layer)


def edit(layer, fid, **cells):
    """Change cells as the attribute table does, and leave the edits unsaved."""
    layer.startEditing()
    for name, value in cells.items():
        assert layer.changeAttributeValue(fid, layer.fields().indexOf(name), value)


def run_sql(path, script):
    """Run statements as another GDAL program would. The spatial index needs GDAL's functions."""
    with gdal.ExceptionMgr(useExceptions=True), gdal.OpenEx(str(path), gdal.OF_UPDATE) as file:
        for statement in script.split(";"):
            file.ExecuteSQL(statement)


def diagnose(walls, feedback=None, **parameters):
    """`ishigaki:diagnose` on a layer or a path, with the project, as the toolbox runs it."""
    from qgis import processing

    walls = walls if isinstance(walls, QgsVectorLayer) else str(walls)
    return processing.run("ishigaki:diagnose", {"WALLS": walls, **parameters}, feedback=feedback)
