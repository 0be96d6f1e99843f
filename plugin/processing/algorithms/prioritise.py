"""`ishigaki:prioritise`"""

from collections.abc import Sequence
from typing import TypeGuard

from qgis.core import (
    Qgis,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsVectorLayer,
)

from ....engine.inventory.field import Field
from ....engine.inventory.inventory import Inventory
from ....engine.inventory.table import Change
from ....engine.inventory.tables.planning import FOOTPRINTS, REPAIR_ZONES
from ....engine.messages import IshigakiError
from ....engine.planning.exposure import ExposureLayer, check_size, is_of_inventory
from ....engine.planning.run import prioritise
from ....engine.planning.settings import OPTIONS, read_settings, read_weights
from ....engine.progress import Progress
from ...features import crs_text, table_of
from ...geopackage import layer_uri
from ...language import language, tr
from ...layers import Source, source_of
from ..algorithm import Outcome, Parameters
from ..inventory_algorithm import InventoryAlgorithm

_AREAS = {"ZONES": REPAIR_ZONES, "FOOTPRINTS": FOOTPRINTS}


class Prioritise(InventoryAlgorithm):
    key, texts, icon_name = "prioritise", "plan.algorithm", "prioritise"

    def add_parameters(self) -> None:
        shapes = Qgis.ProcessingSourceType.VectorAnyGeometry
        self.addParameter(
            QgsProcessingParameterMultipleLayers(
                "EXPOSURE", tr("exposure.layers"), shapes, optional=True
            )
        )
        self.addParameter(
            QgsProcessingParameterString("WEIGHTS", tr("exposure.weights"), optional=True)
        )
        for option in OPTIONS:
            self.addParameter(_parameter(option))
        for name, table in _AREAS.items():
            areas = Qgis.ProcessingSourceType.VectorPolygon
            self.addOutput(
                QgsProcessingOutputVectorLayer(name, table.label.text(language()), areas)
            )
        self.addOutput(QgsProcessingOutputNumber("ERRORS", tr("plugin.diagnose.errors")))

    def before(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        super().before(parameters, context)
        self._settings = read_settings(
            {o.name: self._value(o, parameters, context) for o in OPTIONS}
        )
        layers = self.parameterAsLayerList(parameters, "EXPOSURE", context)
        given = parameters.get("EXPOSURE")
        if isinstance(given, list) and len(given) != len(layers):  # QGIS drops what it cannot open.
            raise IshigakiError("exposure.not_opened", count=len(given) - len(layers))
        typed = self.parameterAsString(parameters, "WEIGHTS", context)
        weights = read_weights([layer.name() for layer in layers], typed)
        # Read here, since a layer may be in memory or have edits that no other thread can see.
        self._exposure = list(map(self._read, layers, weights))

    def job(
        self,
        inventory: Inventory,
        parameters: Parameters,
        context: QgsProcessingContext,
        progress: Progress,
    ) -> tuple[Sequence[Change], Outcome]:
        run = prioritise(inventory, self._exposure, self._settings, language(), progress)
        areas = {name: layer_uri(self.source.path, table.name) for name, table in _AREAS.items()}
        outputs = {**areas, "ERRORS": len(run.summary.errors)}
        return run.changes, Outcome(run.summary.lines(), outputs, run.summary.warnings())

    def _value(
        self, option: Field, parameters: Parameters, context: QgsProcessingContext
    ) -> bool | str:
        read = self.parameterAsBoolean if option.kind == "boolean" else self.parameterAsString
        return read(parameters, option.name.upper(), context)

    def _read(self, layer: QgsMapLayer, weight: float) -> ExposureLayer:
        if not can_be_exposed(layer, self.source):
            raise IshigakiError("exposure.unfit", layer=layer.name())
        check_size(layer.name(), layer.featureCount())
        table = table_of(layer, ())
        crs = crs_text(layer.crs())
        return ExposureLayer(layer.name(), weight, table.geometry or [], table.fids, crs)


def can_be_exposed(layer: QgsMapLayer, walls: Source) -> TypeGuard[QgsVectorLayer]:
    """Whether it is a vector layer with shapes, and no table of the inventory itself."""
    if not (isinstance(layer, QgsVectorLayer) and layer.isValid() and layer.isSpatial()):
        return False
    source = source_of(layer)
    if source is None or not source.path.samefile(walls.path):
        return True
    return not is_of_inventory(source.table or "", walls.table or "")


def _parameter(option: Field) -> QgsProcessingParameterDefinition:
    name, title = option.name.upper(), option.heading.text(language())
    if option.kind == "boolean":
        return QgsProcessingParameterBoolean(name, title, option.default)
    kinds = Qgis.ProcessingNumberParameterType
    kind = kinds.Integer if option.kind == "integer" else kinds.Double
    is_optional = option.default is None
    return QgsProcessingParameterNumber(
        name, title, kind, option.default, is_optional, option.minimum or 0, option.maximum or 0
    )


ALGORITHM = Prioritise
