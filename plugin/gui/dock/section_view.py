"""The report's figure of a section, on screen."""

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import QRect, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPaintEvent
from qgis.PyQt.QtWidgets import QWidget

from ....engine.diagnosis.method import Shape
from ....engine.messages import IshigakiError, Message
from ....engine.report.figure import Bounds, draw_section, new_figure
from ....engine.report.wording import Text
from ...language import language
from .markup import said


class SectionView(QWidget):
    """Draws when it is painted, so a hidden figure costs nothing.

    matplotlib renders to an image, which needs none of its Qt backends.

    Attributes:
        note: what stands in place of the figure, if anything does.
    """

    def __init__(self) -> None:
        super().__init__()
        self.note = ""
        self._shapes: Sequence[Shape] = ()
        self._bounds: Bounds | None = None
        self._figure: Any = None
        self._image: QImage | None = None
        self.setMinimumSize(200, 130)

    def show_shapes(self, shapes: Sequence[Shape], bounds: Bounds | None = None) -> None:
        self._shapes, self._bounds, self._image, self.note = shapes, bounds, None, ""
        self.update()

    def show_note(self, note: Text) -> None:
        self.show_shapes(())
        self.note = said(note)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        is_drawn = self._image and self._image.size() == self.size() * self.devicePixelRatioF()
        if self._shapes and not is_drawn:
            try:
                self._image = self._render()
            except IshigakiError as error:
                self._shapes, self._image = (), None
                self.note = said(Message("dock.wall.no_figure", reason=error.message))
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor("white"))
        if self._image:
            painter.drawImage(0, 0, self._image)
        else:
            painter.setPen(QColor("#444444"))
            flags: Any = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(QRect(self.rect()).adjusted(16, 0, -16, 0), int(flags), self.note)
        painter.end()

    def _render(self) -> QImage:
        ratio = self.devicePixelRatioF()
        size, dpi = self.size() * ratio, max(self.logicalDpiX(), 96) * ratio
        self._figure = self._figure or new_figure(1, 1)
        self._figure.set_dpi(dpi)
        # matplotlib rounds the pixels down.
        self._figure.set_size_inches((size.width() + 0.01) / dpi, (size.height() + 0.01) / dpi)
        draw_section(self._figure, self._shapes, language(), self._bounds)
        self._figure.canvas.draw()
        pixels = self._figure.canvas.buffer_rgba()
        data, (height, width, _) = bytes(pixels), pixels.shape
        image = QImage(data, width, height, QImage.Format.Format_RGBA8888).copy()
        image.setDevicePixelRatio(ratio)
        return image
