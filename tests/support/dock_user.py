"""A user at the dock, inside the real QGIS program. `qgis` holds the names of `qgis_driver.py`."""

import shutil
import traceback

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest


class User:
    def __init__(self, qgis):
        self.qgis = qgis
        self.path = self.walls = None

    @property
    def dock(self):
        return self.qgis.session().kept["dock"]

    def wait(self):
        self.qgis.pause(0.02)
        self.qgis.wait_until(lambda: not (self.qgis.session().tasks or self.dock.is_busy), 60)
        self.qgis.pause(0.02)

    def open(self, castle, name):
        """A copy of the castle, alone in the project."""
        self.path = shutil.copy(castle, self.qgis.folder / f"{name}.gpkg")
        self.walls = self.qgis.load(self.path)
        self.qgis.action("dock").trigger()
        self.wait()

    def close_project(self):
        for layer in self.qgis.project.mapLayers().values():
            layer.rollBack()
        self.qgis.project.clear()
        self.qgis.iface.messageBar().clearWidgets()

    def press(self, button):
        assert button.isVisible() and button.isEnabled(), button.text()
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        self.wait()

    def turn_to(self, panel):
        self.dock.tabs.setCurrentWidget(panel)
        self.wait()
        return panel

    def rows(self):
        """(id, verdict) as the list shows them."""
        model = self.dock.castle.view.model()
        return [
            (model.index(row, 2).data(), model.index(row, 1).data())
            for row in range(model.rowCount())
        ]

    def click_row(self, wall_id):
        view = self.turn_to(self.dock.castle).view
        index = view.model().index([row[0] for row in self.rows()].index(wall_id), 2)
        QTest.mouseClick(
            view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center()
        )
        self.wait()

    def feature(self, wall_id):
        return next(f for f in self.walls.getFeatures() if f["wall_id"] == wall_id)

    def select(self, wall_id):
        self.walls.selectByIds([self.feature(wall_id).id()])
        self.wait()

    def type_into(self, wall_id, **cells):
        self.walls.startEditing()
        for name, value in cells.items():
            column = self.walls.fields().indexOf(name)
            assert self.walls.changeAttributeValue(self.feature(wall_id).id(), column, value)
        self.wait()

    def slide(self, **values):
        sliders = self.turn_to(self.dock.what_if).sliders
        for name, value in values.items():
            sliders.sliders[name].setValue(round(value * 10 ** sliders.boxes[name].decimals()))
        self.wait()

    def follow(self, page, text):
        """Click the link that has this text."""
        cursor = page.document().find(text)
        cursor.setPosition(cursor.selectionStart() + 1)
        point = page.cursorRect(cursor).center()
        assert page.anchorAt(point), text
        QTest.mouseClick(page.viewport(), Qt.MouseButton.LeftButton, pos=point)
        self.wait()


def pixels(widget, colour):
    """How many pixels of the widget have exactly this colour."""
    image = widget.grab().toImage()
    data = image.constBits().asstring(image.sizeInBytes())
    return data.count(bytes.fromhex(colour)[::-1] + b"\xff")


def play(qgis, scenes, castle):
    """Each scene on a new copy of the castle. Returns its traceback, or `None`, by name."""
    user, outcomes = User(qgis), {}
    qgis.iface.mainWindow().setGeometry(0, 0, 1366, 697)  # A 1366 × 768 screen, less its bars.
    for scene in scenes:
        try:
            user.open(castle, scene.__name__)
            scene(user)
            outcomes[scene.__name__] = None
        except Exception:
            outcomes[scene.__name__] = traceback.format_exc()
        user.close_project()
    return outcomes
