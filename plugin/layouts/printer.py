"""A page of the report as A4 PDF, through Qt's rich text. Any thread may print.

A browser engine would take more CSS, but not every QGIS has one, and it needs the main thread.
"""

from pathlib import Path

from qgis.PyQt.QtCore import QBuffer, QMarginsF, QRectF, Qt
from qgis.PyQt.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFontMetrics,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from ...engine.report.pages import WIDTH_PX
from .pagination import paginate
from .searchable import with_kanji
from .typeface import Typeface

# CSS pixels, 96 to the inch: A4 is 794 by 1123.
_LEFT, _TOP, _HEIGHT, _FOOT = 62, 48, 1015, 1075
_DPI = 1200


class PdfPrinter:
    def __init__(self, typeface: Typeface) -> None:
        self._typeface = typeface

    def __call__(self, html: str, footer: str, path: Path) -> None:
        document = QTextDocument()
        document.setDefaultFont(self._typeface.sized(12))
        document.setUseDesignMetrics(True)
        document.setDocumentMargin(0)
        document.setIndentWidth(18)
        document.setHtml(self._typeface.printable(html))
        document.setTextWidth(WIDTH_PX + 2)
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF())
        writer.setResolution(_DPI)
        writer.setCreator("Ishigaki")
        writer.setTitle(document.metaInformation(QTextDocument.MetaInformation.DocumentTitle))
        painter = QPainter(writer)
        try:
            self._paint(document, self._typeface.printable(footer), painter, writer)
        finally:
            painter.end()
        path.write_bytes(with_kanji(bytes(buffer.data())))  # Qt would not tell of a full disk.

    def _paint(
        self, document: QTextDocument, footer: str, painter: QPainter, writer: QPdfWriter
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.scale(_DPI / 96, _DPI / 96)
        small = self._typeface.sized(9)
        footer = QFontMetrics(small).elidedText(footer, Qt.TextElideMode.ElideRight, WIDTH_PX - 60)
        context = QAbstractTextDocumentLayout.PaintContext()
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Text, QColor("black"))  # Whatever QGIS's theme.
        context.palette = palette
        pages = paginate(document, _HEIGHT)
        for number, bands in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            top: float = _TOP
            for band in bands:
                context.clip = QRectF(-1, band.top, WIDTH_PX + 4, band.height)
                painter.save()
                painter.translate(_LEFT, top - band.top)
                painter.setClipRect(context.clip)
                document.documentLayout().draw(painter, context)
                painter.restore()
                top += band.height
            painter.setFont(small)
            painter.setPen(QColor("#555555"))
            foot = QRectF(_LEFT, _FOOT, WIDTH_PX, 16)
            painter.drawText(foot, Qt.AlignmentFlag.AlignLeft, footer)
            painter.drawText(foot, Qt.AlignmentFlag.AlignRight, f"{number} / {len(pages)}")
