"""An algorithm that writes a new inventory, and a project beside it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsProcessingContext,
    QgsProcessingOutputFile,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterFileDestination,
)

from ...engine.inventory.inventory import Inventory, blank_inventory, create_inventory
from ...engine.inventory.table import Change
from ...engine.messages import Message
from ...engine.progress import Progress
from ..geopackage import layer_uri
from ..language import tr
from ..project import project_path, write_project
from ..store import create_store
from .algorithm import Algorithm, Outcome, Parameters

FILE_FILTER = "GeoPackage (*.gpkg)"


class NewFileAlgorithm(Algorithm):
    """Fill in `crs` and `contents`. It takes `OUTPUT`, and also gives `WALLS` and `PROJECT`."""

    def crs(self, parameters: Parameters, context: QgsProcessingContext) -> str | None:
        """On the main thread: the new file's CRS."""
        raise NotImplementedError

    def contents(
        self, inventory: Inventory, progress: Progress
    ) -> tuple[Sequence[Change], Outcome]:
        """In a worker thread: what goes into the blank inventory, and what to report."""
        raise NotImplementedError

    def background(self) -> Mapping[str, str]:
        """The titles of the tables that the project shows under the walls."""
        return {}

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_parameters()
        self.addParameter(
            QgsProcessingParameterFileDestination("OUTPUT", tr("plugin.new_file"), FILE_FILTER)
        )
        lines = Qgis.ProcessingSourceType.VectorLine
        self.addOutput(QgsProcessingOutputVectorLayer("WALLS", tr("plugin.walls"), lines))
        self.addOutput(QgsProcessingOutputFile("PROJECT", tr("plugin.project")))

    def before(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        path = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).absolute()
        self.path = path if path.suffix.lower() == ".gpkg" else Path(f"{path}.gpkg")
        self._project_path = project_path(self.path)
        self._crs = self.crs(parameters, context)

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, progress: Progress
    ) -> Outcome:
        with create_store(self.path) as store:
            inventory, _ = blank_inventory(store, self._crs)
            changes, outcome = self.contents(inventory, progress.part(0, 0.5))
            progress(0.5)
            create_inventory(store, self._crs, changes)
            progress(0.9)
        outputs = {
            "OUTPUT": str(self.path),
            "WALLS": layer_uri(self.path, inventory.wall_layer),
            "PROJECT": str(self._project_path),
        }
        lines = [*outcome.lines, Message("plugin.project_written", path=self._project_path)]
        return Outcome(lines, {**outputs, **outcome.outputs}, outcome.warnings)

    def after(self, context: QgsProcessingContext) -> None:
        write_project(self.path, self.background())
