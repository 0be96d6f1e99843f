"""`ishigaki:example`"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from qgis.core import QgsProcessingContext

from ....engine.example import CONTEXT_LAYERS, CRS, example_changes
from ....engine.example.motion import write_example_motion
from ....engine.inventory.inventory import Inventory
from ....engine.inventory.table import Change
from ....engine.messages import Message
from ....engine.progress import Progress
from ...language import language, tr
from ..algorithm import Outcome, Parameters
from ..new_file_algorithm import NewFileAlgorithm


def example_background() -> Mapping[str, str]:
    return {table: tr(f"example.layer.{table}") for table in CONTEXT_LAYERS}


class Example(NewFileAlgorithm):
    key, texts, icon_name = "example", "plugin.example", "example"

    def crs(self, parameters: Parameters, context: QgsProcessingContext) -> str:
        return CRS

    def contents(
        self, inventory: Inventory, progress: Progress
    ) -> tuple[Sequence[Change], Outcome]:
        changes = example_changes(inventory, language())
        walls = len(inventory.after(changes).walls)
        return changes, Outcome([Message("example.written", path=self.path, walls=walls)])

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, progress: Progress
    ) -> Outcome:
        outcome = super().work(parameters, context, progress)
        return replace(outcome, lines=[*outcome.lines, write_example_motion(self.path)])

    def background(self) -> Mapping[str, str]:
        return example_background()


ALGORITHM = Example
