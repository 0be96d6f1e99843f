"""A slider and a number box for each variable of a trial."""

import math
from collections.abc import Sequence
from functools import partial

from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QDoubleSpinBox, QGridLayout, QLabel, QSlider, QWidget

from ....engine.diagnosis.what_if import KH, Variable
from ....engine.messages import Message
from .markup import said

_KEY_STEPS = 100  # Presses of an arrow key from end to end, roughly.


class Sliders(QWidget):
    moved = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.sliders: dict[str, QSlider] = {}
        self.boxes: dict[str, QDoubleSpinBox] = {}
        self._labels: dict[str, QLabel] = {}
        self._starts: dict[str, float] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(1)
        self._grid.setColumnStretch(1, 1)

    def offer(self, variables: Sequence[Variable]) -> None:
        for widgets in (self.sliders, self.boxes, self._labels):
            while widgets:
                sip.delete(widgets.popitem()[1])
        self._starts = {}
        for row, variable in enumerate(variables):
            self._add(row, variable)

    def values(self) -> dict[str, float]:
        """Only those that were moved: an untouched 0.873 m must not become the box's 0.87 m."""
        return {n: box.value() for n, box in self.boxes.items() if box.value() != self._starts[n]}

    def reset(self) -> None:
        for name, box in self.boxes.items():
            box.setValue(self._starts[name])

    def _add(self, row: int, variable: Variable) -> None:
        field, scale = variable.field, 10**variable.decimals
        name, low, high = field.name, math.floor(variable.low * scale), round(variable.high * scale)
        label = QLabel(said(Message("dock.what_if.kh") if name == KH else field.label))
        slider, box = QSlider(Qt.Orientation.Horizontal), QDoubleSpinBox()
        slider.setRange(low, high)
        slider.setSingleStep(max(1, round((high - low) / _KEY_STEPS / 5) * 5))
        slider.setPageStep(5 * slider.singleStep())
        slider.setMinimumWidth(70)
        box.setDecimals(variable.decimals)
        box.setRange(low / scale, high / scale)
        box.setSingleStep(slider.singleStep() / scale)
        box.setSuffix(field.unit if field.unit in ("", "°") else f" {field.unit}")
        box.setKeyboardTracking(False)
        box.setValue(variable.value)
        slider.setValue(round(box.value() * scale))
        slider.valueChanged.connect(lambda steps: box.setValue(steps / scale))
        box.valueChanged.connect(partial(self._on_value, name, scale))
        for column, widget in enumerate((label, slider, box)):
            widget.setAccessibleName(label.text())
            self._grid.addWidget(widget, row, column)
        self.sliders[name], self.boxes[name], self._labels[name] = slider, box, label
        self._starts[name] = box.value()

    def _on_value(self, name: str, scale: int, value: float) -> None:
        self.sliders[name].setValue(round(value * scale))
        font = self._labels[name].font()
        font.setUnderline(value != self._starts[name])  # Bold would shift the slider mid-drag.
        self._labels[name].setFont(font)
        self.moved.emit()
