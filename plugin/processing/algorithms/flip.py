"""`ishigaki:flip`"""

from collections.abc import Sequence

from qgis.core import QgsProcessingContext, QgsProcessingParameterString

from ....engine.inventory.inventory import Inventory
from ....engine.inventory.table import Change
from ....engine.progress import Progress
from ....engine.survey.flip import fids_of, flip
from ...language import tr
from ..algorithm import Outcome, Parameters
from ..inventory_algorithm import InventoryAlgorithm


class Flip(InventoryAlgorithm):
    key, texts, icon_name = "flip", "flip", "flip"

    def add_parameters(self) -> None:
        title = tr("flip.walls_or_selection")
        self.addParameter(QgsProcessingParameterString("WALL_IDS", title, optional=True))

    def before(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        super().before(parameters, context)
        layer = self.parameterAsVectorLayer(parameters, "WALLS", context)
        self._selected = [] if layer is None else layer.selectedFeatureIds()

    def job(
        self,
        inventory: Inventory,
        parameters: Parameters,
        context: QgsProcessingContext,
        progress: Progress,
    ) -> tuple[Sequence[Change], Outcome]:
        typed = self.parameterAsString(parameters, "WALL_IDS", context).split(",")
        ids = [name.strip() for name in typed if name.strip()]
        changes, done = flip(inventory, fids_of(inventory, ids) if ids else self._selected)
        return changes, Outcome([done])


ALGORITHM = Flip
