"""What an action can ask of the running QGIS. For the main thread only."""

import html
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, cast

import qgis.utils
from qgis.core import Qgis, QgsApplication, QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface, QgsMessageBar
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QInputDialog, QMessageBox, QProgressBar, QPushButton

from ..engine.inventory.inventory import Inventory
from ..engine.inventory.plain_words import for_officer
from ..engine.messages import IshigakiError, Message
from ..engine.runner.job import Outcome
from .language import language, tr
from .layers import layers_of, source_of, with_unsaved_edits
from .message_bar import TITLE as TITLE
from .message_bar import push
from .processing.algorithm import JobAlgorithm
from .processing.parameters import Parameters
from .store import QgisStore
from .task import AlgorithmTask

_LINE_LAYERS = (Qgis.GeometryType.Line, Qgis.GeometryType.Unknown)


class Session:
    """Lives from the plugin's loading to its unloading.

    Attributes:
        tasks: those still running. A task that nothing refers to is collected and never runs.
        kept: whatever an action keeps between calls, such as a dock, under a name of its own.
    """

    def __init__(self) -> None:
        self.iface: QgisInterface = qgis.utils.iface
        self.tasks: list[AlgorithmTask] = []
        self.kept: dict[str, Any] = {}
        self._clean_ups = ExitStack()
        self._offers: list[tuple[Message, Path]] | None = None  # A list while a run is ending.

    def on_unload(self, clean_up: Callable[[], object]) -> None:
        self._clean_ups.callback(clean_up)

    def close(self) -> None:
        for task in list(self.tasks):
            task.cancel()
            task.waitForFinished(0)
        self._clean_ups.close()
        self.kept.clear()

    def wall_layers(self) -> list[QgsVectorLayer]:
        """The layers that may be meant: the active layer's walls, else every inventory's."""
        layers = [
            layer
            for layer in QgsProject.instance().mapLayers().values()
            if isinstance(layer, QgsVectorLayer) and layer.isValid()
            if layer.geometryType() in _LINE_LAYERS
        ]
        walls = [layer for layer in layers if _looks_like_walls(layer)]
        active = cast(QgsVectorLayer, self.iface.activeLayer())
        if active in walls:
            return [active]
        source = source_of(active)
        beside = layers_of(source.path, QgsProject.instance()) if source else []
        # The lines that were adopted stay in the project, and their table may be named `walls` too.
        filled = [layer for layer in walls if _has_wall_fields(layer)]
        likely = [layer for layer in walls if layer in beside] or filled or walls
        return likely or ([active] if active in layers else layers)

    def current_walls(self) -> QgsVectorLayer | None:
        """The wall layer to work on, in a GeoPackage; `None` if the user was asked and declined."""
        by_source = {source_of(layer) or layer.id(): layer for layer in self.wall_layers()}
        layers = list(by_source.values())
        if not layers:
            raise IshigakiError("plugin.no_walls")
        if len(layers) > 1:
            names = [
                f"{n}. {layer.name()} ({_file_name(layer)})" for n, layer in enumerate(layers, 1)
            ]
            name, accepted = QInputDialog.getItem(
                self.iface.mainWindow(), TITLE, tr("plugin.which_walls"), names, editable=False
            )
            if not accepted:
                return None
            layers = [layers[names.index(name)]]
        if source_of(layers[0]) is None:
            raise IshigakiError("plugin.not_geopackage", layer=layers[0].name())
        return layers[0]

    def saved_walls(self) -> QgsVectorLayer | None:
        """`current_walls`, once no layer of its file has unsaved edits. Offers to save them."""
        walls = self.current_walls()
        source = source_of(walls)
        return walls if source and self.offer_to_save(source.path) else None

    def offer_to_save(self, path: Path) -> bool:
        """Whether the file's layers are free of unsaved edits, after asking to save any."""
        edited = with_unsaved_edits(layers_of(path, QgsProject.instance()))
        if not edited:
            return True
        question = tr("plugin.save_first", layers=[layer.name() for layer in edited])
        buttons = QMessageBox.StandardButton
        answer = QMessageBox.question(
            self.iface.mainWindow(), TITLE, _as_html(question), buttons.Save | buttons.Cancel
        )
        if answer != buttons.Save:
            return False
        for layer in edited:
            if layer.isModified() and not layer.commitChanges(stopEditing=False):
                reason = " ".join(" ".join(layer.commitErrors()).split())
                raise IshigakiError("plugin.not_saved", layer=layer.name(), reason=reason)
        return True

    def run(
        self, key: str, parameters: Parameters, then: Callable[[Outcome], object] | None = None
    ) -> None:
        """Run `ishigaki:<key>` in the background and show what it says. `then` follows success."""
        if any(task.algorithm.name() == key for task in self.tasks):
            return  # A double click. The progress of the first is in the message bar.
        self._clear_messages()
        registry = QgsApplication.processingRegistry()
        algorithm = cast(JobAlgorithm, registry.createAlgorithmById(f"ishigaki:{key}"))

        def done(task: AlgorithmTask) -> None:
            self.tasks.remove(task)
            if not sip.isdeleted(progress):
                self.iface.messageBar().popWidget(progress)
            if task.error is None:
                self._conclude(algorithm.outcome, then)
            elif task.isCanceled():
                self.tell([Message("plugin.cancelled")], Qgis.MessageLevel.Info)
            else:
                self._show([task.error], Qgis.MessageLevel.Critical)

        task = AlgorithmTask(algorithm, parameters, done)
        if not task.prepare():
            self._show([task.error or ""], Qgis.MessageLevel.Critical)
            return
        progress = self._show_progress(task)
        self.tasks.append(task)
        QgsApplication.taskManager().addTask(task)

    def open_dialog(self, key: str, parameters: Parameters | None = None) -> dict[str, Any]:
        """Open Processing's own dialog for `ishigaki:<key>`, with these values filled in.

        Returns the outputs, which are empty if nothing ran.
        """
        from qgis import processing

        return processing.execAlgorithmDialog(f"ishigaki:{key}", parameters or {}) or {}

    def guarded(self, step: Callable[[], object]) -> None:
        """Call `step`, and show an `IshigakiError` as its message."""
        try:
            step()
        except IshigakiError as error:
            self.tell([error.message], Qgis.MessageLevel.Critical)

    def tell(
        self,
        lines: Sequence[Message],
        level: Qgis.MessageLevel = Qgis.MessageLevel.Success,
        file: Path | None = None,
    ) -> None:
        """Show messages in the message bar. Warnings and errors stay until they are closed."""
        self._show([for_officer(line).text(language()) for line in lines], level, file)

    def offer_file(self, ready: Message, file: Path) -> None:
        """Show a button that opens it: from the `then` of a run, on that run's own message."""
        if self._offers is None:
            self.tell([ready], file=file)
        else:
            self._offers.append((ready, file))

    def _clear_messages(self) -> None:
        """An earlier run's totals would come back into view when the next message goes."""
        bar = self.iface.messageBar()
        for item in bar.items():
            if item.title() == TITLE and item.findChild(QProgressBar) is None:
                bar.popWidget(item)

    def _conclude(self, outcome: Outcome, then: Callable[[Outcome], object] | None) -> None:
        offers: list[tuple[Message, Path]] = []
        outer, self._offers = self._offers, offers
        try:
            if then:  # First, since opening a project empties the message bar.
                self.guarded(lambda: then(outcome))
        finally:
            self._offers = outer
        level = Qgis.MessageLevel.Warning if outcome.warnings else Qgis.MessageLevel.Success
        lines = [*outcome.lines, *outcome.warnings, *(ready for ready, _ in offers)]
        self.tell(lines, level, offers[-1][1] if offers else None)

    def _show(
        self, lines: Sequence[str], level: Qgis.MessageLevel, file: Path | None = None
    ) -> None:
        push(cast(QgsMessageBar, self.iface.messageBar()), lines, level, file)

    def _show_progress(self, task: AlgorithmTask) -> Any:
        item = self.iface.messageBar().createMessage(TITLE, task.description())
        bar, cancel = QProgressBar(), QPushButton(tr("plugin.cancel"))
        task.progressChanged.connect(lambda done: sip.isdeleted(bar) or bar.setValue(int(done)))
        cancel.clicked.connect(task.cancel)
        item.layout().addWidget(bar)
        item.layout().addWidget(cancel)
        return self.iface.messageBar().pushWidget(item)


def read_inventory(walls: QgsVectorLayer) -> Inventory:
    """The saved inventory behind a wall layer."""
    source = source_of(walls)
    if source is None:
        raise IshigakiError("plugin.not_geopackage", layer=walls.name())
    return Inventory(QgisStore(source.path), source.table)


def _has_wall_fields(layer: QgsVectorLayer) -> bool:
    return any(n.lower() in ("batter_deg", "diagnosis_status") for n in layer.fields().names())


def _looks_like_walls(layer: QgsVectorLayer) -> bool:
    source = source_of(layer)
    return _has_wall_fields(layer) or bool(source and source.table == "walls")


def _file_name(layer: QgsVectorLayer) -> str:
    source = source_of(layer)
    return source.path.name if source else layer.providerType()


def _as_html(text: str) -> str:
    return "<p>" + html.escape(text, quote=False).replace("\n", "<br>") + "</p>"
