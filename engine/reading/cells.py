"""The cells of `walls` and `sections`, read as values. A bad cell spoils only its own row."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..inventory.field import Field
from ..inventory.schema import INPUTS
from ..inventory.table import Table
from ..inventory.tables.identity import OVERRIDE, OVERRIDE_REASON
from ..inventory.values import read_value
from ..messages import IshigakiError, Message
from ..model.wall import Override


@dataclass(slots=True)
class ParsedCells:
    """One row's cells by field name: each is empty, or in `values`, or in `errors`."""

    values: dict[str, Any] = field(default_factory=dict)
    errors: dict[str, Message] = field(default_factory=dict)
    notes: dict[str, Message] = field(default_factory=dict)

    def over(self, parent: "ParsedCells") -> "ParsedCells":
        """This row, with its empty cells taken from `parent`."""
        own = self.values.keys() | self.errors.keys()

        def merged(mine: dict, theirs: dict) -> dict:
            return {name: item for name, item in theirs.items() if name not in own} | mine

        return ParsedCells(
            merged(self.values, parent.values),
            merged(self.errors, parent.errors),
            merged(self.notes, parent.notes),
        )


def read_typed(table: Table, fields: Iterable[Field] = INPUTS.values()) -> list[ParsedCells]:
    rows = [ParsedCells() for _ in range(len(table))]
    for declared in fields:
        if table.has(declared.name):
            _parse_column(declared, table.column(declared.name), rows)
    return rows


def read_column(table: Table, declared: Field) -> list[Any]:
    """Its values; `None` where a cell is empty or bad."""
    cells = table.column(declared.name)
    different = list(set(cells))
    read = read_typed(Table({declared.name: different}), [declared])
    values = {
        cell: row.values.get(declared.name) for cell, row in zip(different, read, strict=True)
    }
    return [values[cell] for cell in cells]


def _parse_column(declared: Field, cells: Iterable[Any], rows: list[ParsedCells]) -> None:
    name = declared.name
    seen: dict[Any, tuple] = {}
    for row, cell in zip(rows, cells, strict=True):
        if cell is None:
            continue
        if cell not in seen:
            try:
                seen[cell] = (*read_value(declared, cell), None)
            except IshigakiError as error:
                seen[cell] = (None, None, error.message)
        value, note, problem = seen[cell]
        if problem:
            row.errors[name] = problem
        elif value is not None:
            row.values[name] = value
        if note:
            row.notes[name] = note


def read_overrides(table: Table) -> list[tuple[Override | None, list[Message]]]:
    """Each row's override, or what is wrong with it."""
    if not table.filled(field.name for field in OVERRIDE.fields):
        return [(None, []) for _ in range(len(table))]
    return [_override(typed) for typed in read_typed(table, OVERRIDE.fields)]


def _override(typed: ParsedCells) -> tuple[Override | None, list[Message]]:
    verdict, reason = typed.values.get("verdict_override"), typed.values.get("override_reason")
    if typed.errors or verdict is None:
        return None, list(typed.errors.values())
    if reason is None:
        return None, [Message("input.override_needs_reason", field=OVERRIDE_REASON.mention)]
    return Override(verdict, reason, typed.values.get("override_by")), []
