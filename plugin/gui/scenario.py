"""A slider for kh, which the scenario map follows. The rule is the style's; nothing is run."""

from qgis.core import (
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QSlider, QVBoxLayout, QWidget

from ...engine.maps.styles import style_document
from ..language import language, tr
from ..styling import show_style

STYLE = "scenario"
VARIABLE = "ishigaki_kh"
_STEPS_PER_KH = 200
_FIRST_KH = 0.2


class ScenarioSlider(QWidget):
    """Shows the scenario style on a wall layer, and sets the layer's variable that it reads."""

    def __init__(self, walls: QgsVectorLayer, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._layer_id = walls.id()  # The layer may be removed while this is open.
        rules = style_document(STYLE, language()).iter("rule")
        self._filters = {rule.get("key"): rule.get("filter") for rule in rules}
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(0, _STEPS_PER_KH)
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setTickInterval(_STEPS_PER_KH // 10)
        last = QgsExpressionContextUtils.layerScope(walls).variable(VARIABLE)
        self.slider.setValue(
            round(_STEPS_PER_KH * (last if isinstance(last, float) else _FIRST_KH))
        )
        self.coefficient, self.count, note = QLabel(), QLabel(), QLabel(tr("scenario.note"))
        self.coefficient.setStyleSheet("font-weight: bold")
        note.setWordWrap(True)
        row = QHBoxLayout()
        row.addWidget(self.coefficient)
        row.addWidget(self.slider, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(row)
        layout.addWidget(self.count)
        layout.addWidget(note)
        show_style(walls, STYLE)
        self.slider.valueChanged.connect(self._follow)
        walls.dataChanged.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        walls = QgsProject.instance().mapLayer(self._layer_id)
        self.setEnabled(walls is not None)
        if isinstance(walls, QgsVectorLayer):
            kh = self.slider.value() / _STEPS_PER_KH
            QgsExpressionContextUtils.setLayerVariable(walls, VARIABLE, kh)
            walls.triggerRepaint()
            over, within = (self._count(walls, key) for key in ("exceeded", "within"))
            self.coefficient.setText(f"kh = {kh:.3f}")
            self.count.setText(tr("scenario.count", over=over, known=over + within))

    def _count(self, walls: QgsVectorLayer, key: str) -> int:
        request = QgsFeatureRequest().setFilterExpression(self._filters[key]).setNoAttributes()
        request.setExpressionContext(walls.createExpressionContext())
        return sum(1 for _ in walls.getFeatures(request))
