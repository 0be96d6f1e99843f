"""The `ishigaki` group of the Processing toolbox."""

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ...engine import __version__
from ...engine.declarations import declared_in
from ..icons import icon
from . import algorithms


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "ishigaki"

    def name(self) -> str:
        return "Ishigaki"

    def versionInfo(self) -> str:
        return __version__

    def icon(self) -> QIcon:
        return icon("ishigaki")

    def loadAlgorithms(self) -> None:
        for algorithm in declared_in(algorithms, "ALGORITHM"):
            self.addAlgorithm(algorithm())
