"""`ishigaki:blank_register`"""

from pathlib import Path

from qgis.core import (
    Qgis,
    QgsProcessingContext,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterVectorLayer,
)

from ....engine.messages import Message
from ....engine.progress import Progress
from ....engine.survey.registers.blank import write_blank_register
from ...language import language, tr
from ...session import read_inventory
from ..algorithm import Algorithm, Outcome, Parameters
from .import_ import table_parameter

FILE_FILTER = "Excel (*.xlsx);;CSV (*.csv)"


class BlankRegister(Algorithm):
    key, texts = "blank_register", "blank"

    def add_parameters(self) -> None:
        add, lines = self.addParameter, [Qgis.ProcessingSourceType.VectorLine]
        add(QgsProcessingParameterVectorLayer("WALLS", tr("plugin.walls"), lines, optional=True))
        add(table_parameter())
        add(QgsProcessingParameterFileDestination("OUTPUT", tr("blank.file"), FILE_FILTER))

    def before(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        walls = self.parameterAsVectorLayer(parameters, "WALLS", context)
        self._inventory = None if walls is None else read_inventory(walls)

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, progress: Progress
    ) -> Outcome:
        path = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        path = path if path.suffix else path.with_suffix(".xlsx")
        table = self.parameterAsString(parameters, "TABLE", context)
        walls = write_blank_register(path, language(), self._inventory, table)
        return Outcome([Message("blank.written", path=path, walls=walls)], {"OUTPUT": str(path)})


ALGORITHM = BlankRegister
