"""`ishigaki:adopt`"""

from collections.abc import Sequence

from qgis.core import (
    Qgis,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterNumber,
)

from ....engine.inventory.inventory import Inventory
from ....engine.inventory.table import Change
from ....engine.messages import IshigakiError, Message
from ....engine.progress import Progress
from ....engine.survey.adoption.faces import Corners
from ....engine.survey.adoption.job import DRAWING_UNITS, AdoptOptions, adopt
from ...features import crs_text
from ...language import language, tr
from ...line_source import read_lines
from ..algorithm import Outcome, Parameters
from ..column_parameters import add_column_parameters, stated_columns
from ..new_file_algorithm import NewFileAlgorithm


class Adopt(NewFileAlgorithm):
    key, texts, icon_name = "adopt", "adopt", "adopt"

    def add_parameters(self) -> None:
        add, lines = self.addParameter, [Qgis.ProcessingSourceType.VectorLine]
        add(QgsProcessingParameterFeatureSource("INPUT", tr("adopt.lines"), lines))
        add_column_parameters(self)
        add(QgsProcessingParameterBoolean("SKIP_UNREADABLE", tr("adopt.skip_unreadable"), False))
        add(QgsProcessingParameterCrs("CRS", tr("adopt.crs"), optional=True))
        title, units = tr("adopt.drawing_unit"), list(DRAWING_UNITS)
        add(QgsProcessingParameterEnum("DRAWING_UNIT", title, units, False, "m", False, True))
        add(QgsProcessingParameterBoolean("SPLIT", tr("adopt.split"), False))
        real = Qgis.ProcessingNumberParameterType.Double
        for name, default, most in (
            ("CORNER_ANGLE", Corners.angle_deg, 180),
            ("SHORTEST_FACE", Corners.shortest_m, 1000),
        ):
            title = tr(f"adopt.{name.lower()}")
            add(QgsProcessingParameterNumber(name, title, real, default, False, 0, most))

    def before(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        source = self.parameterAsSource(parameters, "INPUT", context)
        if source is None:
            raise IshigakiError("file.missing", path=str(parameters.get("INPUT")))
        # A line of no length is reported by the job, where QGIS would stop at it.
        source.setInvalidGeometryCheck(Qgis.InvalidGeometryCheck.NoCheck)
        given = parameters["INPUT"]
        given = given.source if isinstance(given, QgsProcessingFeatureSourceDefinition) else given
        layer = self.parameterAsVectorLayer({"INPUT": given}, "INPUT", context)
        self._table, self._schema = read_lines(source, layer)
        corners = Corners(
            self.parameterAsDouble(parameters, "CORNER_ANGLE", context),
            self.parameterAsDouble(parameters, "SHORTEST_FACE", context),
        )
        columns, units = stated_columns(self, parameters, context)
        self._options = AdoptOptions(
            columns,
            units,
            corners if self.parameterAsBoolean(parameters, "SPLIT", context) else None,
            self.parameterAsBoolean(parameters, "SKIP_UNREADABLE", context),
            self.parameterAsEnumString(parameters, "DRAWING_UNIT", context),
        )
        super().before(parameters, context)

    def crs(self, parameters: Parameters, context: QgsProcessingContext) -> str | None:
        return crs_text(self.parameterAsCrs(parameters, "CRS", context)) or self._schema.crs

    def contents(
        self, inventory: Inventory, progress: Progress
    ) -> tuple[Sequence[Change], Outcome]:
        adopted = adopt(inventory, self._table, self._schema, self._options, language(), progress)
        lines = [Message("adopt.written", path=self.path), *adopted.lines]
        return adopted.changes, Outcome(lines, warnings=adopted.warnings)


ALGORITHM = Adopt
