"""The rows below a header that are entries, with what dittos and merged ids stand for."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ...inventory.values.spelling import MAX_LENGTH, narrow
from ...messages import Message
from .layout import Layout
from .sheet import Row

DITTOS = frozenset(
    ("〃", "″", "”", "“", '"', "''", "＂", "々", "仝", "同", "同上", "同前", "↑", "ditto")
)
_TOTAL = re.compile(
    r"(?:.*(?:合計|小計|総計|累計|平均値?)|(?:\D*[^設時])?計|(?:sub|grand)?totals?|sum|average|mean)"
    r":?(?:\(.*\)|\d+\D{0,3})?"
)


@dataclass
class Findings:
    """What the reading of one file has to tell, gathered so that all of it is told at once."""

    errors: list[Message] = field(default_factory=list)
    unmatched: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)


def is_ditto(cell: Any) -> bool:
    return isinstance(cell, str) and cell.strip() in DITTOS


def entries(layout: Layout, is_wall: Callable[[str], bool], findings: Findings) -> Iterator[Row]:
    """The rows that are neither totals, headings, footnotes nor the header once more."""
    sheet, header = layout.sheet, layout.header
    id_column = layout.column_of(layout.target.needs[0])
    repeated = [row.texts() for row in (*header.rows, *_titles(layout))]
    id_headers = () if id_column is None else header.headings[id_column].parts
    width = max(row.width for row in header.rows)
    above = Row(0, ())
    for row in sheet.rows:
        if row.number <= header.rows[-1].number or (texts := row.texts()) in repeated:
            continue
        name = "" if id_column is None else texts.get(id_column, "")
        if name in id_headers:
            findings.errors.append(Message("register.second_header", at=sheet.at(row)))
            return
        if not is_wall(name) and _is_aside(layout, texts, name):
            text = " ".join(" ".join(texts.values()).split())[:60]
            findings.notes.append(Message("register.left_out", at=sheet.at(row), text=text))
        elif 0 < width < len(row.cells):
            findings.errors.append(Message("register.too_many_commas", at=sheet.at(row)))
        else:
            above = _with_repeats(layout, row, above, findings)
            yield above


def _titles(layout: Layout) -> list[Row]:
    first = layout.header.rows[0].number
    return [row for row in layout.sheet.rows[:first] if row.number < first]


def _is_aside(layout: Layout, texts: dict[int, str], name: str) -> bool:
    if len(texts) == 1 and (name or min(texts) not in {m.column for m in layout.matches[1:]}):
        return True
    labels = [name] if name and not is_ditto(name) else list(texts.values())[:2]
    return any(_TOTAL.fullmatch(narrow(text[:MAX_LENGTH]).replace(" ", "")) for text in labels)


def _with_repeats(layout: Layout, row: Row, above: Row, findings: Findings) -> Row:
    cells = [
        above.cell(column) if is_ditto(cell) and above.text(column) else cell
        for column, cell in enumerate(row.cells)
    ]
    # Where a wall has many rows, its id is often typed once, or merged and then saved as CSV.
    wall = layout.column_of("wall_id")
    has_many_rows = layout.target.definition.key != ("wall_id",)
    if has_many_rows and wall is not None and not row.text(wall) and above.text(wall):
        cells += [None] * (len(layout.header.headings) - len(cells))
        cells[wall] = above.cell(wall)
        for name in ("section_id", "surveyed_on"):
            column = layout.column_of(name)
            if column is None or name in layout.target.needs:
                continue
            if row.text(column):
                break
            cells[column] = above.cell(column)
        note = Message("register.ids_carried_down", sheet=layout.sheet.name)
        if note not in findings.notes[:1]:
            findings.notes.insert(0, note)
    return replace(row, cells=cells)
