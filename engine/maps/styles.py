"""The files of `styles/`, with their legends in Japanese or English.

A file says what it is in one element that QGIS ignores:

    <ishigaki table="walls" title="map.verdict.title" default="1" needs="kh_ratio"/>

`title` is a message code. `default` marks the one style that a table opens with. `needs` lists
the fields without which the style is not offered. Any element with `message="topic.key"` has
that message put into its `label`, which the file itself holds in English.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from ..messages import Language, Message, say

FOLDER = Path(__file__).resolve().parents[2] / "styles"
DOCTYPE = "<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"


@dataclass(frozen=True)
class Style:
    """One file of `styles/`. `table` is the format's name for the table, such as `walls`."""

    name: str
    table: str
    title: Message
    is_default: bool
    needs: tuple[str, ...]


@cache
def styles() -> Mapping[str, Style]:
    """Every style, by the name of its file."""
    return {path.stem: _declared(path.stem) for path in sorted(FOLDER.glob("*.qml"))}


def styles_for(table: str) -> list[Style]:
    """A table's styles, its default first."""
    found = (style for style in styles().values() if style.table == table)
    return sorted(found, key=lambda style: not style.is_default)


def style_qml(name: str, language: Language) -> str:
    """A style's symbols and labels. Loading it leaves a layer's form as it is."""
    return qml_text(style_document(name, language))


def style_document(name: str, language: Language) -> Element:
    """The same as a tree that the caller may add to."""
    document = _parse(name)
    for element in document.iterfind(".//*[@message]"):
        element.set("label", say(element.attrib.pop("message"), language))
    return document


def qml_text(document: Element) -> str:
    return DOCTYPE + ElementTree.tostring(document, encoding="unicode")


def add_option(parent: Element, value: object, name: str | None = None) -> None:
    """Append a value in the form in which QGIS writes settings."""
    option = SubElement(parent, "Option", {} if name is None else {"name": name})
    if isinstance(value, dict):
        option.set("type", "Map")
        for key, item in value.items():
            add_option(option, item, key)
    elif isinstance(value, list):
        option.set("type", "List")
        for item in value:
            add_option(option, item)
    elif isinstance(value, bool):
        option.attrib.update(type="bool", value=str(value).lower())
    else:
        option.attrib.update(type="int" if isinstance(value, int) else "QString", value=str(value))


def _parse(name: str) -> Element:
    return ElementTree.parse(FOLDER / f"{name}.qml").getroot()  # nosec B314: our own files


def _declared(name: str) -> Style:
    (about,) = _parse(name).findall("ishigaki")
    needs = tuple(about.get("needs", "").replace(",", " ").split())
    is_default = about.get("default") == "1"
    return Style(name, about.attrib["table"], Message(about.attrib["title"]), is_default, needs)
