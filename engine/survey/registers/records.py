"""A sheet's entries as values, each tied to a wall of the inventory."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

from ...inventory.ids import id_key, id_text
from ...inventory.inventory import Inventory
from ...inventory.values import Reading, read_value
from ...inventory.values.spelling import cell_text
from ...messages import IshigakiError, Message
from ...progress import Progress
from ..matching import Match
from .body import Findings, entries, is_ditto
from .layout import Layout
from .sheet import Row, Uncalculated

_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


@dataclass(frozen=True)
class Record:
    """One entry. `values` are by field, `kept` by the user's own columns; neither holds `None`."""

    at: Message
    values: dict[str, Any]
    kept: dict[str, str]


class WallIds:
    """The ids of an inventory's walls, found however a register spells them."""

    def __init__(self, inventory: Inventory) -> None:
        cells = inventory.walls.column("wall_id")
        self._ids = {id_key(cell): id_text(cell) for cell in cells if id_text(cell)}
        self._alike = defaultdict(list)
        for key, text in self._ids.items():
            self._alike[_loosely(key)].append(text)
            self._alike[_loosely(re.sub(r"[-_]\d+$", "", key)) + "-"].append(text)

    def find(self, text: str) -> str | None:
        """The id as the inventory has it. Excel drops the zeros of 001, so 1 finds that too."""
        key = id_key(text if id_key(text) in self._ids else text.removeprefix("'"))
        if key in self._ids or not key.isdecimal():
            return self._ids.get(key)
        alike = [name for name in self._alike.get(_loosely(key), ()) if id_key(name).isdecimal()]
        return alike[0] if len(alike) == 1 else None

    def like(self, text: str) -> list[str]:
        """The ids that differ in case, zeros or punctuation, or are faces of that line."""
        key = _loosely(id_key(text))
        return (self._alike.get(key) or self._alike.get(key + "-", []))[:5]


def _loosely(key: str) -> str:
    return " ".join(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", key.lower()))


def read_records(
    layout: Layout, walls: WallIds, findings: Findings, progress: Progress
) -> list[Record]:
    records, rows = [], layout.sheet.rows
    needs_wall = "wall_id" in layout.target.needs
    for count, row in enumerate(entries(layout, lambda text: bool(walls.find(text)), findings)):
        if count % 2000 == 0:
            progress(count / len(rows))
        wall_id = _wall_of(layout, row, walls, findings) if needs_wall else ""
        if wall_id is not None and (record := _record(layout, row, wall_id, findings)):
            records.append(record)
    return records


def _wall_of(layout: Layout, row: Row, walls: WallIds, findings: Findings) -> str | None:
    column, at = layout.column_of("wall_id"), layout.sheet.at(row)
    cell = None if column is None else row.cell(column)
    text = cell_text(cell) or layout.given.get("wall_id", "")
    if wall_id := walls.find(text):
        if id_key(wall_id) != id_key(text):
            findings.notes.append(Message("register.zeros", at=at, typed=text, wall=wall_id))
        return wall_id
    if isinstance(cell, Uncalculated):
        findings.errors.append(Message("register.at", at=at, problem=_uncalculated()))
    elif not text:
        findings.unmatched.append(Message("register.no_id", at=at))
    elif isinstance(cell, date) or re.fullmatch(r"\d+月\d+日|\d+-[A-Z][a-z]{2}", text):
        findings.unmatched.append(Message("register.id_is_date", at=at, wall=text))
    elif like := walls.like(text):
        findings.unmatched.append(Message("register.no_wall_but", at=at, wall=text, like=like))
    else:
        findings.unmatched.append(Message("register.no_wall", at=at, wall=text[:60]))
    return None


def _record(layout: Layout, row: Row, wall_id: str, findings: Findings) -> Record | None:
    at = layout.sheet.at(row)
    values: dict[str, Any] = dict(layout.given)
    if wall_id:
        at, values["wall_id"] = Message("register.row_of_wall", at=at, wall=wall_id), wall_id
    problems = []
    for match in layout.matches:
        if match.field.name == "wall_id":
            continue
        try:
            value, note = _read(layout, match, row.cell(match.column))
        except IshigakiError as error:
            problems.append(error.message)
            continue
        if value is not None:
            values[match.field.name] = value
        if note:
            findings.notes.append(Message("register.at", at=at, problem=note))
    kept = {name: text for column, name in layout.kept.items() if (text := row.text(column))}
    if not problems and not kept and set(values) <= {"wall_id"} and len(layout.target.needs) > 1:
        return None  # A line of a blank register that nobody has filled in.
    if not problems:
        missing = (
            layout.target.definition.field(n) for n in layout.target.needs if n not in values
        )
        problems = [Message("value.missing", field=field.mention) for field in missing]
    findings.errors.extend(Message("register.at", at=at, problem=p) for p in problems)
    if problems:
        return None
    layout.target.complete(values)
    return Record(at, values, kept)


def _read(layout: Layout, match: Match, cell: Any) -> Reading:
    if isinstance(cell, Uncalculated):
        raise IshigakiError("register.at", at=match.field.mention, problem=_uncalculated())
    if is_ditto(cell):
        raise IshigakiError("register.ditto_of_nothing", field=match.field.mention, value=cell)
    if layout.sheet.has_decimal_comma and match.field.kind == "real" and cell:
        cell = _DECIMAL_COMMA.sub(".", cell)
    return read_value(match.field, cell, match.unit)


def _uncalculated() -> Message:
    return Message("register.uncalculated")
