"""The catalogue in the language of QGIS's own menus."""

from typing import Any

from qgis.core import QgsApplication

from ..engine.messages import Language, language_of, say


def language() -> Language:
    # `translation` follows `qgis --lang`. It is empty in qgis_process and in scripts.
    return language_of(QgsApplication.instance().translation() or QgsApplication.locale())


def tr(code: str, /, **values: Any) -> str:
    """A message of the catalogue, as plain text."""
    return say(code, language(), **values)
