"""Where each field stands in a form: tabs, groups, hints, and the tables under a wall."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from xml.etree.ElementTree import Element, SubElement

from ..inventory.field import Field, Group, TableDefinition
from ..inventory.inventory import Inventory
from ..inventory.schema import SECTION_GROUPS, SECTIONS, WALL_GROUPS, WALLS
from ..inventory.tables.identity import OVERRIDE
from ..messages import Language, say
from .relations import relations
from .widgets import Column, hint

# A group of inputs goes on the first tab whose limit is above its `order`.
_INPUT_TABS = ((30, "form.tab.basics"), (60, "form.tab.site"))


def form_layout(
    inventory: Inventory,
    table: TableDefinition,
    columns: Mapping[str, Column],
    own: Sequence[str],
    language: Language,
) -> Element:
    """The layout of `columns`, then of the user's `own`, which a form must never hide."""
    form = Element("attributeEditorForm")
    if table is not WALLS and table is not SECTIONS:
        _add_fields(form, table.fields, columns, language)
        _add_own(form, own)
        return form
    tabs: dict[str, Element] = {}
    for group in WALL_GROUPS if table is WALLS else SECTION_GROUPS:
        if any(field.name in columns for field in group.fields):
            code = _tab_of(group)
            if code not in tabs:
                tabs[code] = _container(form, say(code, language), "Tab")
            box = _container(tabs[code], group.label.text(language), "GroupBox")
            _add_fields(box, group.fields, columns, language)
    if table is WALLS and (children := relations(inventory)):
        related = _container(form, say("form.tab.related", language), "Tab")
        for relation in children:
            tab = _container(related, relation.child.label.text(language), "Tab")
            names = {"name": relation.id, "relation": relation.id}
            SubElement(tab, "attributeEditorRelation", names, showLabel="0")
    if own:
        _add_own(_container(form, say("form.tab.own", language), "Tab"), own)
    return form


def _tab_of(group: Group) -> str:
    if group is OVERRIDE or group.fields[0].is_result:
        return "form.tab.results"
    return next((tab for limit, tab in _INPUT_TABS if group.order < limit), "form.tab.further")


def _container(parent: Element, title: str, kind: str) -> Element:
    return SubElement(
        parent, "attributeEditorContainer", name=title, type=kind, columnCount="1", showLabel="1"
    )


def _add_fields(
    parent: Element, fields: Iterable[Field], columns: Mapping[str, Column], language: Language
) -> None:
    for column in (columns[field.name] for field in fields if field.name in columns):
        SubElement(parent, "attributeEditorField", name=column.name, showLabel="1")
        if text := hint(column, language):
            note = SubElement(parent, "attributeEditorTextElement", name=" ", showLabel="1")
            note.text = f'<small style="color:gray">{escape(text)}</small>'


def _add_own(parent: Element, names: Iterable[str]) -> None:
    for name in names:
        SubElement(parent, "attributeEditorField", name=name, showLabel="1")
