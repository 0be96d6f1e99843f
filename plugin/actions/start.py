"""The two ways to begin without data: the example, and an empty inventory."""

from qgis.core import QgsProject
from qgis.gui import QgsProjectionSelectionDialog

from ...engine.messages import Message
from ..action import Action
from ..language import tr
from ..new_file import ask_for_new_file, show_new_file
from ..processing.algorithms.example import example_background
from ..session import Session


def _open_example(session: Session) -> None:
    if path := ask_for_new_file(session, tr("plugin.example.where"), "ishigaki_example"):
        session.run(
            "example",
            {"OUTPUT": path},
            then=lambda outcome: show_new_file(session, outcome, example_background()),
        )


def _new_inventory(session: Session) -> None:
    path = ask_for_new_file(session, tr("plugin.new_inventory.name"), "ishigaki")
    if not path:
        return
    dialog = QgsProjectionSelectionDialog(session.iface.mainWindow())
    dialog.setMessage(tr("plugin.new_inventory.which_crs"))
    dialog.setCrs(QgsProject.instance().crs())
    if dialog.exec():
        parameters = {"OUTPUT": path, "CRS": dialog.crs()}
        session.run("new_inventory", parameters, lambda outcome: show_new_file(session, outcome))
    dialog.deleteLater()


ACTIONS = (
    Action("example", Message("plugin.example.action"), 110, _open_example, "example", True),
    Action(
        "new_inventory",
        Message("plugin.new_inventory.action"),
        120,
        _new_inventory,
        "new_inventory",
        True,
    ),
)
