"""The icons, as SVG files beside this one."""

from pathlib import Path

from qgis.PyQt.QtGui import QIcon


def icon(name: str) -> QIcon:
    """The icon in `name`.svg."""
    return QIcon(str(Path(__file__).with_name(f"{name}.svg")))
