"""`ishigaki:new_inventory`"""

from collections.abc import Sequence

from qgis.core import QgsProcessingContext, QgsProcessingParameterCrs

from ....engine.inventory.inventory import Inventory
from ....engine.inventory.schema import SECTIONS
from ....engine.inventory.table import Change
from ....engine.maps.stored import default_style_changes
from ....engine.messages import Message
from ....engine.progress import Progress
from ...features import crs_text
from ...language import language, tr
from ..algorithm import Outcome, Parameters
from ..new_file_algorithm import NewFileAlgorithm


class NewInventory(NewFileAlgorithm):
    key, texts, icon_name = "new_inventory", "plugin.new_inventory", "new_inventory"

    def add_parameters(self) -> None:
        self.addParameter(QgsProcessingParameterCrs("CRS", tr("plugin.crs"), "ProjectCrs"))

    def crs(self, parameters: Parameters, context: QgsProcessingContext) -> str | None:
        return crs_text(self.parameterAsCrs(parameters, "CRS", context))

    def contents(
        self, inventory: Inventory, progress: Progress
    ) -> tuple[Sequence[Change], Outcome]:
        changes = [inventory.change(SECTIONS)]
        changes += default_style_changes(inventory.after(changes), language())
        return changes, Outcome([Message("plugin.new_inventory.written", path=self.path)])


ALGORITHM = NewInventory
