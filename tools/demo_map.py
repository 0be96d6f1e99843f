"""The demo's picture: the project's map, with a title, the walls' legend and a scale bar."""

from pathlib import Path

from PIL import Image
from qgis.core import (
    Qgis,
    QgsLayout,
    QgsLayoutExporter,
    QgsLayoutItem,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsProject,
    QgsTextFormat,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QFont

from ishigaki.plugin.language import tr

FONT = "Noto Sans CJK JP"

# Millimetres.
_PAGE = QgsLayoutSize(270, 200)
_MAP = QRectF(2, 2, 178, 196)
_COLUMN_X, _COLUMN_WIDTH = 182, 82


def write_map(project: QgsProject, walls: QgsVectorLayer, picture: Path) -> None:
    layout = QgsLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(_PAGE)
    view = QgsLayoutItemMap(layout)
    view.attemptSetSceneRect(_MAP)
    view.setCrs(walls.crs())
    view.zoomToExtent(walls.extent().scaled(1.14))
    layout.addLayoutItem(view)
    _place(layout, _label(layout, tr("plugin.demo.title"), 15), 10, 18)
    _place(layout, _legend(layout, view, walls), 28, 120)
    _place(layout, _scale_bar(layout, view), 158, 12)
    _place(layout, _label(layout, tr("plugin.demo.caveat"), 9), 176, 20)
    picture.parent.mkdir(parents=True, exist_ok=True)
    if not QgsLayoutExporter(layout).renderPageToImage(0, dpi=140).save(str(picture)):
        raise SystemExit(f"{picture} could not be written")
    with Image.open(picture) as drawn:  # A palette takes a third of the room.
        drawn.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(picture, optimize=True)


def _place(layout: QgsLayout, item: QgsLayoutItem, top: float, height: float) -> None:
    layout.addLayoutItem(item)
    item.attemptSetSceneRect(QRectF(_COLUMN_X, top, _COLUMN_WIDTH, height))


def _text_format(points: float) -> QgsTextFormat:
    text_format = QgsTextFormat()
    text_format.setFont(QFont(FONT))
    text_format.setSize(points)
    return text_format


def _label(layout: QgsLayout, text: str, points: float) -> QgsLayoutItemLabel:
    label = QgsLayoutItemLabel(layout)
    label.setText(text)
    label.setTextFormat(_text_format(points))
    label.setHAlign(Qt.AlignmentFlag.AlignLeft)
    return label


def _legend(
    layout: QgsLayout, view: QgsLayoutItemMap, walls: QgsVectorLayer
) -> QgsLayoutItemLegend:
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(view)
    legend.setAutoUpdateModel(False)
    legend.setLegendFilterByMapEnabled(True)
    root = legend.model().rootGroup()
    root.clear()
    QgsLegendRenderer.setNodeLegendStyle(root.addLayer(walls), QgsLegendStyle.Style.Hidden)
    legend.setSymbolWidth(14)
    legend.setSymbolHeight(6)
    legend.rstyle(QgsLegendStyle.Style.SymbolLabel).setTextFormat(_text_format(10))
    return legend


def _scale_bar(layout: QgsLayout, view: QgsLayoutItemMap) -> QgsLayoutItemScaleBar:
    bar = QgsLayoutItemScaleBar(layout)
    bar.setLinkedMap(view)
    bar.setStyle("Line Ticks Up")
    bar.setUnits(Qgis.DistanceUnit.Meters)
    bar.setUnitLabel("m")
    bar.setUnitsPerSegment(50)
    bar.setNumberOfSegments(2)
    bar.setTextFormat(_text_format(9))
    return bar
