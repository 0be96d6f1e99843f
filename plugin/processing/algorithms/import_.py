"""`ishigaki:import`"""

from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    Qgis,
    QgsProcessingContext,
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterString,
)

from ....engine.inventory.inventory import Inventory
from ....engine.inventory.table import Change
from ....engine.progress import Progress
from ....engine.survey.importer import ImportOptions
from ....engine.survey.importing import import_files, importers, unmatched_lines
from ....engine.survey.registers.targets import targets
from ...features import crs_text
from ...language import language, tr
from ..algorithm import Outcome, Parameters
from ..column_parameters import add_column_parameters, stated_columns
from ..drawings import read_drawing
from ..inventory_algorithm import InventoryAlgorithm

_TEXTS = {"SHEET": "sheet", "WALL_ID": "wall", "SECTION_ID": "section", "DATE": "date"}


def file_filter() -> str:
    kinds = {importer.label.text(language()): importer.suffixes for importer in importers()}
    every = tuple(suffix for suffixes in kinds.values() for suffix in suffixes)
    return ";;".join(
        f"{label} ({' '.join(f'*{suffix} *{suffix.upper()}' for suffix in suffixes)})"
        for label, suffixes in {tr("import.all_kinds"): every, **kinds}.items()
    )


def table_parameter() -> QgsProcessingParameterEnum:
    title, names = tr("import.label.table"), list(targets())
    return QgsProcessingParameterEnum("TABLE", title, names, optional=True, usesStaticStrings=True)


class Import(InventoryAlgorithm):
    key, texts, icon_name = "import", "import", "import"
    backs_up = True

    def add_parameters(self) -> None:
        add, title = self.addParameter, tr("import.label.file")
        add(QgsProcessingParameterFile("INPUT", title, fileFilter=file_filter()))
        add(QgsProcessingParameterBoolean("DRY_RUN", tr("import.label.dry_run"), False))
        add_column_parameters(self)
        files, title = Qgis.ProcessingSourceType.File, tr("import.label.more_files")
        for rare in (
            table_parameter(),
            *(
                QgsProcessingParameterString(name, tr(f"import.label.{key}"), optional=True)
                for name, key in _TEXTS.items()
            ),
            QgsProcessingParameterCrs("CRS", tr("import.label.crs"), optional=True),
            QgsProcessingParameterBoolean("SWAP_XY", tr("import.label.swap_xy"), False),
            QgsProcessingParameterMultipleLayers("MORE_FILES", title, files, optional=True),
        ):
            rare.setFlags(rare.flags() | Qgis.ProcessingParameterFlag.Advanced)
            add(rare)
        self.addOutput(QgsProcessingOutputNumber("UNMATCHED", tr("import.label.unmatched")))

    def job(
        self,
        inventory: Inventory,
        parameters: Parameters,
        context: QgsProcessingContext,
        progress: Progress,
    ) -> tuple[Sequence[Change], Outcome]:
        def text(name: str) -> str | None:
            return self.parameterAsString(parameters, name, context).strip() or None

        columns, units = stated_columns(self, parameters, context)
        options = ImportOptions(
            table=text("TABLE"),
            sheet=text("SHEET"),
            columns=columns,
            units=units,
            wall_id=text("WALL_ID"),
            section_id=text("SECTION_ID"),
            crs=self._crs,
            swap_xy=self.parameterAsBoolean(parameters, "SWAP_XY", context),
            surveyed_on=text("DATE"),
            read_drawing=read_drawing,
        )
        more = self.parameterAsFileList(parameters, "MORE_FILES", context)
        names = [self.parameterAsFile(parameters, "INPUT", context), *filter(None, more)]
        is_dry_run = self.parameterAsBoolean(parameters, "DRY_RUN", context)
        paths = list(map(Path, names))
        imported = import_files(
            inventory, paths, options, language(), is_dry_run=is_dry_run, progress=progress
        )
        outputs = {"UNMATCHED": len(imported.unmatched)}
        return imported.changes, Outcome(imported.lines, outputs, unmatched_lines(imported))

    def before(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        super().before(parameters, context)
        self._crs = crs_text(self.parameterAsCrs(parameters, "CRS", context))


ALGORITHM = Import
