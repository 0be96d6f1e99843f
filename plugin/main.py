"""The plugin as QGIS sees it: the provider, the menu and the toolbar."""

import sys
from contextlib import ExitStack
from itertools import chain, groupby
from pathlib import Path
from typing import cast

from qgis.core import QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QMenu, QToolBar, QToolButton

from ..engine.declarations import declared_in
from . import actions
from .action import Action
from .gui.manual.buttons import ManualLinks
from .gui.typing_aid import TypingAid
from .hand_edits import HandEdits
from .icons import icon
from .language import language
from .menus import GROUP_ICONS, place_of
from .processing.provider import Provider
from .saving import Saving
from .session import TITLE, Session
from .stale_on_map import StaleOnMap
from .whole_project import ProjectKeeper


class Plugin:
    """`qgis_process` has no interface: it calls `initProcessing` alone."""

    def __init__(self) -> None:
        self._provider: Provider | None = None
        self._clean_ups = ExitStack()
        self.session = Session()

    def initProcessing(self) -> None:
        if self._provider is None:
            _offer_bundled_packages()
            self._provider = Provider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()
        # Were this wrapper collected, every window of ours under it would lose its Python half.
        window = self.session.kept["main_window"] = self.session.iface.mainWindow()
        menu = QMenu(TITLE, window)
        menu.setObjectName("ishigaki_menu")
        menu.setIcon(icon("ishigaki"))
        self.session.iface.pluginMenu().addMenu(menu)
        self._clean_ups.callback(sip.delete, menu)
        toolbar = cast(QToolBar, self.session.iface.addToolBar(TITLE))
        toolbar.setObjectName("ishigaki_toolbar")
        self._clean_ups.callback(sip.delete, toolbar)
        self._fill(menu, toolbar)
        stale_on_map = self.session.kept["stale_on_map"] = StaleOnMap()
        hand_edits = self.session.kept["hand_edits"] = HandEdits(self.session)
        for part in (
            stale_on_map,
            hand_edits,
            TypingAid(),
            ManualLinks(),
            Saving(self.session),
            ProjectKeeper(self.session),
        ):
            self.session.on_unload(part.close)

    def unload(self) -> None:
        self.session.close()
        self._clean_ups.close()
        if self._provider is not None and not sip.isdeleted(self._provider):
            QgsApplication.processingRegistry().removeProvider(self._provider)
        self._provider = None

    def _fill(self, menu: QMenu, toolbar: QToolBar) -> None:
        """The everyday actions come first, then the groups, and then Help."""
        declared = sorted(chain(*declared_in(actions, "ACTIONS")), key=lambda action: action.order)
        entries = [(action, self._entry(action, menu)) for action in declared]
        _place([pair for pair in entries if not pair[0].is_last], menu, toolbar)
        menu.addSeparator()
        toolbar.addSeparator()
        for group in sorted(dict.fromkeys(a.submenu for a in declared if a.submenu), key=place_of):
            submenu = cast(QMenu, menu.addMenu(group.text(language())))
            members = (pair for pair in entries if pair[0].submenu == group)
            for _, alike in groupby(members, lambda pair: pair[0].order // 100):
                if submenu.actions():
                    submenu.addSeparator()
                submenu.addActions([entry for _, entry in alike])
            if name := GROUP_ICONS.get(group):
                submenu.setIcon(icon(name))
                _add_button(toolbar, submenu.menuAction())
        menu.addSeparator()
        _place([pair for pair in entries if pair[0].is_last], menu, toolbar)

    def _entry(self, action: Action, parent: QMenu) -> QAction:
        entry = QAction(action.text.text(language()), parent)
        entry.setObjectName(f"ishigaki_{action.name}")
        if action.icon:
            entry.setIcon(icon(action.icon))
        entry.triggered.connect(lambda: self.session.guarded(lambda: action.run(self.session)))
        return entry


def _place(entries: list[tuple[Action, QAction]], menu: QMenu, toolbar: QToolBar) -> None:
    for action, entry in entries:
        if action.submenu is None:
            menu.addAction(entry)
        if action.on_toolbar:
            _add_button(toolbar, entry, shows_text=action.is_main)


def _add_button(toolbar: QToolBar, entry: QAction | None, *, shows_text: bool = False) -> None:
    toolbar.addAction(entry)
    button = toolbar.widgetForAction(entry)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    if shows_text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)


def _offer_bundled_packages() -> None:
    """The ZIP carries a few packages for a QGIS that lacks them. They are searched last."""
    bundled = Path(__file__).parents[1] / "bundled"
    if bundled.is_dir() and str(bundled) not in sys.path:
        sys.path.append(str(bundled))
