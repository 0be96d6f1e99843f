"""The parameters by which a user says what the columns of a table are."""

from collections.abc import Mapping

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingParameterMatrix

from ...engine.inventory.ids import id_text
from ..features import plain
from ..language import tr
from .algorithm import Parameters


def add_column_parameters(algorithm: QgsProcessingAlgorithm) -> None:
    for name, second in (("COLUMNS", "field"), ("UNITS", "unit")):
        headers = [tr("import.label.column"), tr(f"import.label.{second}")]
        title = tr(f"import.label.{name.lower()}")
        algorithm.addParameter(
            QgsProcessingParameterMatrix(name, title, 1, headers=headers, optional=True)
        )


def stated_columns(
    algorithm: QgsProcessingAlgorithm, parameters: Parameters, context: QgsProcessingContext
) -> list[dict[str, str]]:
    """The fields and the units, each by header."""
    stated = []
    for name in ("COLUMNS", "UNITS"):
        matrix = algorithm.parameterAsMatrix(parameters, name, context)
        cells = [id_text(plain(cell)) for cell in matrix]
        cells = ["", *cells] if len(cells) == 1 else cells  # A unit alone.
        stated.append(
            {a: b for a, b in zip(cells[::2], [*cells[1::2], ""], strict=False) if a or b}
        )
    return stated


def as_parameters(columns: Mapping[str, str], units: Mapping[str, str]) -> Parameters:
    return {
        name: [cell for pair in stated.items() for cell in pair]
        for name, stated in (("COLUMNS", columns), ("UNITS", units))
        if stated
    }
