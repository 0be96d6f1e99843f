"""The button that opens the dock."""

from functools import partial

from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt

from ...engine.messages import Message
from ..action import Action
from ..gui.dock.dock import Dock
from ..session import Session

_WIDTH_IN_LETTERS = 31  # Full-width ones.


def _open(session: Session) -> None:
    if "dock" not in session.kept:
        dock = session.kept["dock"] = Dock(session)
        session.on_unload(partial(_remove, session, dock))
        # As a tab beside the toolbox or the styling panel: a laptop has no height to share.
        session.iface.addTabifiedDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, dock, [], True)
        width = _WIDTH_IN_LETTERS * max(dock.fontInfo().pixelSize(), 14)
        session.iface.mainWindow().resizeDocks([dock], [width], Qt.Orientation.Horizontal)
    session.kept["dock"].setUserVisible(True)


def _remove(session: Session, dock: Dock) -> None:
    dock.shut_down()
    session.iface.removeDockWidget(dock)
    sip.delete(dock)


ACTIONS = (Action("dock", Message("dock.action"), 320, _open, "dock", on_toolbar=True),)
