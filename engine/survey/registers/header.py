"""Finds a sheet's header below its titles, and makes one heading of each column's cells."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...inventory.values.spelling import MAX_LENGTH, is_dash, narrow, word_key
from ...inventory.values.units import unit_named
from ..matching import Heading, find_field, split_unit, stated_for
from .sheet import Row, Sheet, column_letter
from .targets import all_fields

MAX_TITLE_ROWS = 50
_MAX_DEPTH = 4
_IDS = ("wall_id", "soil_id")
_UNIT_OF_SHEET = re.compile(r"(?:単位|units?) ?[:は=(]? ?([^ ()、,。]+)")


@dataclass(frozen=True)
class Header:
    """The header of a sheet.

    Attributes:
        headings: one for each column of the sheet.
        unit: the one that a title gives for the whole sheet, as in （単位：cm）.
    """

    rows: Sequence[Row]
    headings: Sequence[Heading]
    unit: str | None = None

    def units_with(self, stated: Mapping[str, str]) -> Mapping[str, str]:
        """The user's units, over that of the sheet."""
        return {"": self.unit, **stated} if self.unit else stated


def find_header(sheet: Sheet, stated: Mapping[str, str]) -> Header | None:
    """The rows round the one that names the most fields; `None` if no row names any."""
    rows = sheet.rows[: MAX_TITLE_ROWS + _MAX_DEPTH]
    counts = [len(set(_named(row, stated).values())) for row in rows[: MAX_TITLE_ROWS + 1]]
    if not any(counts):
        return None
    top = bottom = counts.index(max(counts))
    while bottom - top + 1 < _MAX_DEPTH:
        block = rows[top : bottom + 1]
        if top > 0 and _is_above(rows[top - 1], block):
            top -= 1
        elif bottom + 1 < len(rows) and _is_below(rows[bottom + 1], block, stated):
            bottom += 1
        else:
            break
    block = rows[top : bottom + 1]
    width = max(len(row.cells) for row in sheet.rows[top:])
    titles = (narrow(text[:MAX_LENGTH]) for row in rows[:top] for text in row.texts().values())
    units = {unit_named(unit) for title in titles for unit in _UNIT_OF_SHEET.findall(title)}
    units.discard(None)
    return Header(block, _headings(block, width), units.pop() if len(units) == 1 else None)


def first_row_header(sheet: Sheet) -> Header:
    """For a sheet with no word that we know: the first of its fullest rows."""
    row = max(sheet.rows[:MAX_TITLE_ROWS], key=lambda row: len(row.texts()))
    return Header([row], _headings([row], len(row.cells)))


def _field_name(*parts: str) -> str | None:
    found = find_field(parts, all_fields())
    return found[0].name if found else None


def _named(row: Row, stated: Mapping[str, str]) -> dict[int, str]:
    """The field that each of a row's cells would name as a header."""
    names = {
        column: stated_for(Heading(text, (text,)), stated) or _field_name(text)
        for column, text in row.texts().items()
    }
    return {column: name for column, name in names.items() if name}


def _has_values(row: Row) -> bool:
    return any(narrow(text[:1]).isdigit() and not _is_unit(text) for text in row.texts().values())


def _is_unit(text: str) -> bool:
    words, _, unit = split_unit(text)
    return bool(unit) and not words


def _is_above(row: Row, block: Sequence[Row]) -> bool:
    """Whether a row groups the header's columns, and is no title."""
    texts, below = row.texts(), block[0].texts()
    if row.number + 1 != block[0].number or any(len(text) > 40 for text in texts.values()):
        return False
    for column, parts in enumerate(_parts([row, *block], max(below) + 1)):
        name = _field_name(*parts)
        if name and name != _field_name(*_parts_at(block, column)):
            return True
    is_over_first = min(texts) <= min(below) and texts[min(texts)] != below.get(min(texts))
    is_title = any(re.search(r"\d|単位|:", narrow(text)) for text in texts.values())
    return not is_title and (not is_over_first or min(texts) < min(below) < max(texts))


def _is_below(row: Row, block: Sequence[Row], stated: Mapping[str, str]) -> bool:
    """Whether a row divides the header's columns or gives their units, and is no wall."""
    if row.number - 1 != block[-1].number or _has_values(row):
        return False
    above = block[-1].texts()
    new = {c: text for c, text in row.texts().items() if text != above.get(c) and not is_dash(text)}
    named = _named(row, stated)
    ids = [c for upper in block for c, name in _named(upper, stated).items() if name in _IDS]
    is_free = [c not in new or c in named or word_key(new[c]) in ("単位", "unit") for c in ids]
    return all(is_free) and (
        any(map(_is_unit, new.values()))
        or any(column in named for column in new if column not in ids)
        or any(not _parts_at(block, column) for column in new)
    )


def _parts_at(block: Sequence[Row], column: int) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for row in block if (text := row.text(column))))


def _parts(block: Sequence[Row], width: int) -> list[tuple[str, ...]]:
    """Each column's cells from the top. A group's name carries on over the empty cells beside it.

    A CSV does not say which cells were merged, so a workbook's word on that is not used either.
    """
    columns: list[list[str]] = []
    for column in range(width):
        cells = [row.text(column) for row in block]
        cells = [
            "" if is_dash(text) or text in cells[:at] else text for at, text in enumerate(cells)
        ]
        own = next((depth for depth, text in enumerate(cells) if text), 0)
        if columns and any(columns[-1][own:]):
            cells[:own] = columns[-1][:own]
        columns.append(cells)
    unit_label = ("単位", "unit")
    return [tuple(t for t in cells if t and word_key(t) not in unit_label) for cells in columns]


def _headings(block: Sequence[Row], width: int) -> list[Heading]:
    headings = []
    seen: Counter[str] = Counter()
    for column, parts in enumerate(_parts(block, width)):
        name = " ".join(" ".join(parts).replace("\0", "").split())[:MAX_LENGTH]
        name = name or f"column_{column_letter(column)}"
        while seen[name.lower()]:
            seen[name.lower()] += 1
            name = f"{name}_{seen[name.lower()]}"
        seen[name.lower()] += 1
        headings.append(Heading(name, parts))
    return headings
