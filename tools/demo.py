"""Diagnoses the example castle through the plugin, and writes its map as a PNG under demo/."""

import argparse
import locale
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QFont

from ishigaki.engine.messages import LANGUAGES, Language, language_of
from ishigaki.plugin.layers import layers_of
from ishigaki.plugin.processing.provider import Provider

from . import desktop
from .demo_map import FONT, write_map
from .environment import HOME, ROOT


class _Printer(QgsProcessingFeedback):
    def pushInfo(self, info: str | None) -> None:
        print(info)

    def pushWarning(self, warning: str | None) -> None:
        print(warning)


def _run(key: str, parameters: dict[str, str | QgsVectorLayer]) -> dict[str, str]:
    context, feedback = QgsProcessingContext(), _Printer()
    context.setProject(QgsProject.instance())
    algorithm = QgsApplication.processingRegistry().algorithmById(f"ishigaki:{key}")
    return algorithm.run(parameters, context, feedback, catchExceptions=False)[0]


def demonstrate(folder: Path, picture: Path, language: Language) -> Path:
    """Write and diagnose the example in `folder`, draw it, and return its project."""
    QgsApplication.instance().setTranslation(language)
    path, project = folder / "example.gpkg", QgsProject.instance()
    for earlier in (path, path.with_suffix(".qgz")):
        earlier.unlink(missing_ok=True)
    project_file = _run("example", {"OUTPUT": str(path)})["PROJECT"]
    project.read(project_file)
    (walls,) = layers_of(path, project, "walls")
    _run("diagnose", {"WALLS": walls})
    if not project.write():
        raise SystemExit(project.error())
    write_map(project, walls, picture)
    project.clear()
    print(picture)
    return Path(project_file)


def main() -> None:
    parser = argparse.ArgumentParser(prog="dev.py demo", description=__doc__)
    parser.add_argument("--lang", choices=LANGUAGES, default=language_of(locale.getlocale()[0]))
    parser.add_argument("--output", type=Path, default=ROOT / "demo", help="another folder")
    parser.add_argument("--no-window", action="store_true", help="do not open QGIS afterwards")
    parser.add_argument("--readme", action="store_true", help="redraw the maps in docs/images/")
    options = parser.parse_args()
    profiles = HOME / "demo-profile"
    desktop.new_profile(profiles)
    application = QgsApplication([], True, str(profiles / "profiles" / "default"))
    application.initQgis()
    application.setFont(QFont(FONT))
    provider = Provider()
    QgsApplication.processingRegistry().addProvider(provider)
    if options.readme:
        for language in LANGUAGES:
            with TemporaryDirectory() as folder:
                demonstrate(Path(folder), ROOT / f"docs/images/map-{language}.png", language)
    else:
        options.output.mkdir(parents=True, exist_ok=True)
        project_file = demonstrate(options.output, options.output / "map.png", options.lang)
    application.exitQgis()
    if not (options.readme or options.no_window) and desktop.has_screen():
        command = desktop.command(profiles, options.lang, "--project", project_file)
        subprocess.Popen(command, env=desktop.variables(), start_new_session=True)


if __name__ == "__main__":
    main()
