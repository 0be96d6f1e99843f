"""The guide's walk from a register to the report, inside the QGIS program.

`qgis` holds the names of `tests/support/qgis_driver.py`.
"""

from typing import Any

from qgis.PyQt.QtGui import QFont
from qgis.PyQt.QtWidgets import QApplication, QDialog, QDockWidget, QLineEdit

from .demo_map import FONT


def walk(qgis: Any) -> None:
    QApplication.setFont(QFont(FONT, 9))
    window = qgis.iface.mainWindow()
    window.setGeometry(0, 0, 1366, 697)
    window.findChild(QDockWidget, "Browser").hide()
    _adopt(qgis)
    _import(qgis)
    qgis.click("dock")
    dock = qgis.session().kept["dock"]

    def settle() -> None:
        qgis.wait()
        qgis.wait_until(lambda: not dock.is_busy)
        qgis.iface.messageBar().clearWidgets()

    settle()
    dock.banner.button.click()
    settle()
    qgis.iface.zoomToActiveLayer()
    qgis.screenshot("castle")
    dock.castle.view.setCurrentIndex(dock.castle.rows.index(0, 0))
    dock.castle.why.click()
    settle()
    qgis.screenshot("wall", dock)
    dock.tabs.setCurrentWidget(dock.what_if)
    dock.what_if.sliders.boxes["stone_depth_m"].setValue(1.8)
    settle()
    qgis.screenshot("what_if", dock)
    for name in ("prioritise", "report"):
        qgis.on_dialog(qgis.accept)
        qgis.action(name).trigger()
        qgis.wait_until(lambda: not qgis.session().tasks, 600)


def _adopt(qgis: Any) -> None:
    def answer(dialog: Any) -> None:
        qgis.wait_until(dialog.go.isEnabled)
        qgis.save_as("castle.gpkg")
        dialog.go.click()

    lines = qgis.iface.addVectorLayer(str(qgis.folder / "lines.shp"), "", "ogr")
    qgis.on_dialog(answer)
    qgis.click("adopt")
    qgis.project.removeMapLayer(lines)


def _import(qgis: Any) -> None:
    def choose(dialog: QDialog) -> None:
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(qgis.folder / "register.xlsx"))
        qgis.accept(dialog)
        qgis.on_dialog(read_and_go)

    def read_and_go(dialog: Any) -> None:
        dialog.resize(820, 600)
        qgis.wait_until(dialog.headline.text)
        qgis.screenshot("import", dialog)
        assert dialog.go.isEnabled(), dialog.headline.text()
        dialog.go.click()

    qgis.on_dialog(choose)
    qgis.click("import")
