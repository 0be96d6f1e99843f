"""An algorithm that runs one of the engine's jobs on the inventory of a wall layer."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

from qgis.core import (
    Qgis,
    QgsProcessingContext,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterVectorLayer,
)
from qgis.PyQt.QtCore import QObject

from ...engine.inventory.inventory import Inventory
from ...engine.inventory.table import Change
from ...engine.messages import IshigakiError, Message
from ...engine.progress import Progress
from ..geopackage import layer_uri
from ..language import tr
from ..layers import Source, layers_of, refresh, source_of, source_of_uri, with_unsaved_edits
from ..project import update_project
from ..store import QgisStore
from .algorithm import Algorithm, Outcome, Parameters


class InventoryAlgorithm(Algorithm):
    """Fill in `job`, and `add_parameters` for any beyond `WALLS`.

    Attributes:
        writes: whether it changes the file. If so, its `OUTPUT` is the wall layer, for a model.
        backs_up: whether every write is backed up, and not only our first to a file.
        source: the file and the wall layer, known from `before` on.
    """

    writes: ClassVar[bool] = True
    backs_up = False
    source: Source

    def job(
        self,
        inventory: Inventory,
        parameters: Parameters,
        context: QgsProcessingContext,
        progress: Progress,
    ) -> tuple[Sequence[Change], Outcome]:
        """In a worker thread: the changes to save, if any, and what to report."""
        raise NotImplementedError

    def initAlgorithm(self, configuration: Any = None) -> None:
        lines = [Qgis.ProcessingSourceType.VectorLine]
        self.addParameter(QgsProcessingParameterVectorLayer("WALLS", tr("plugin.walls"), lines))
        if self.writes:
            self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT", tr("plugin.walls"), lines[0]))
        self.add_parameters()

    def before(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        """An override calls this first."""
        self.source = self._find_source(parameters, context)
        layers = layers_of(self.source.path, context.project())
        if edited := with_unsaved_edits(layers):
            raise IshigakiError("plugin.unsaved_edits", layers=[layer.name() for layer in edited])
        # The user can go on editing while we work, and the worker cannot ask the layers.
        self._edited = threading.Event()
        self._watches = [layer.layerModified.connect(self._edited.set) for layer in layers]

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, progress: Progress
    ) -> Outcome:
        try:
            progress(0)
            inventory = Inventory(QgisStore(self.source.path), self.source.table)
            self.source = Source(self.source.path, inventory.wall_layer)
            progress(0.05)
            changes, outcome = self.job(inventory, parameters, context, progress.part(0.05, 0.9))
            if changes:
                progress(0.9)  # The last chance to cancel.
                if self._edited.is_set():
                    raise IshigakiError("plugin.edited_meanwhile")
                if backup := inventory.save(changes, back_up=self.backs_up):
                    lines = [*outcome.lines, Message("file.backed_up", path=backup)]
                    outcome = replace(outcome, lines=lines)
        finally:
            for watch in self._watches:
                QObject.disconnect(watch)
        if not self.writes:
            return outcome
        walls = layer_uri(self.source.path, inventory.wall_layer)
        return replace(outcome, outputs={"OUTPUT": walls, **outcome.outputs})

    def after(self, context: QgsProcessingContext) -> None:
        """An override calls this first."""
        if self.writes:
            for holder in (context.project(), context.temporaryLayerStore()):
                refresh(layers_of(self.source.path, holder))
            update_project(self.source.path, context.project())

    def _find_source(self, parameters: Parameters, context: QgsProcessingContext) -> Source:
        # A path is taken as it is: QGIS would read a bare one as the file's first layer.
        given = parameters.get("WALLS")
        if isinstance(given, str) and (source := source_of_uri(given)) and source.path.is_file():
            return source
        layer = self.parameterAsVectorLayer(parameters, "WALLS", context)
        if layer is None:
            raise IshigakiError("file.missing", path=str(given))
        if source := source_of(layer):
            return source
        raise IshigakiError("plugin.not_geopackage", layer=layer.name())
