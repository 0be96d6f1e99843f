"""The ways into the manual: Help buttons, F1, and the address that Processing opens."""

from collections.abc import Callable

import qgis.utils
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QObject, Qt, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QApplication, QDialogButtonBox, QToolButton, QWidget

from ...icons import icon
from ...language import tr
from .window import CONTENTS, ManualWindow

_SCHEME = "ishigaki-manual"
# The parents' wrappers. One that is collected takes the Python half of our window along.
_kept: list[QObject | None] = []


def open_manual(page: str = CONTENTS) -> None:
    """A modal dialog blocks every window but its own children, so it gets one of its own."""
    parent = QApplication.activeModalWidget() or qgis.utils.iface.mainWindow()
    window = next((w for w in _windows() if w.parent() is parent and w.isVisible()), None)
    window = window or ManualWindow(parent)
    _kept[:] = [each.parent() for each in _windows()]
    window.turn_to(page)
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    window.show()
    window.raise_()
    window.activateWindow()


def add_help(dialog: QWidget, buttons: QDialogButtonBox, page: str) -> None:
    """Give a dialog a Help button among its `buttons`, and F1."""
    button = buttons.addButton(QDialogButtonBox.StandardButton.Help)
    button.setText(tr("manual.help"))
    button.setAutoDefault(False)
    button.clicked.connect(lambda: open_manual(page))
    _HelpKey(dialog, button.click)


def help_button(panel: QWidget, page: str) -> QToolButton:
    """A small button for a panel to lay out. F1 in the panel presses it."""
    button = QToolButton()
    button.setObjectName("ishigaki_help_button")
    button.setIcon(icon("help"))
    button.setText(tr("manual.help"))
    button.setToolTip(tr("manual.help"))
    button.setAutoRaise(True)
    button.clicked.connect(lambda: open_manual(page))
    _HelpKey(panel, button.click)
    return button


def help_url(page: str) -> str:
    """An address that `ManualLinks` opens. A web browser would not show Markdown."""
    return f"{_SCHEME}:{page}"


class ManualLinks(QObject):
    """Until it is closed, Qt hands it every `help_url` that QGIS opens."""

    def __init__(self) -> None:
        super().__init__()
        QDesktopServices.setUrlHandler(_SCHEME, self.follow)

    @pyqtSlot(QUrl)
    def follow(self, url: QUrl) -> None:
        open_manual(url.path())

    def close(self) -> None:
        QDesktopServices.unsetUrlHandler(_SCHEME)
        for window in _windows():
            sip.delete(window)


class _HelpKey(QObject):
    """Takes F1 before QGIS does. A second shortcut on that key would silence both."""

    def __init__(self, widget: QWidget, press: Callable[[], None]) -> None:
        super().__init__(widget)
        self._press = press
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        kinds = (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        if event.type() not in kinds or event.key() != Qt.Key.Key_F1:
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            self._press()
        return True


def _windows() -> list[ManualWindow]:
    return [w for w in QApplication.topLevelWidgets() if isinstance(w, ManualWindow)]
