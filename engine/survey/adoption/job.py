"""The `adopt` job: from a layer's rows to the walls of a new inventory."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import shapely
from shapely import Geometry

from ...inventory.field import Field
from ...inventory.ids import id_key, new_ids
from ...inventory.inventory import Inventory
from ...inventory.metres import MetricPlane
from ...inventory.schema import WALLS
from ...inventory.table import Change, Schema, Table, find_name
from ...maps.stored import default_style_changes
from ...messages import IshigakiError, Language, Message, Words
from ...progress import SILENT, Progress
from ..columns import Column, columns_of
from ..headings import Heading
from ..importer import refusal, shortened
from ..matching import (
    Match,
    check_stated,
    describe,
    kept_name,
    match_columns,
    near_misses,
    one_of,
    safe_ends,
    with_stated_unit,
)
from .faces import Corners, split_at_corners

MAX_FEATURES = 500_000
_LARGEST_CASTLE_M = 10_000
FIELDS = tuple(declared for declared in WALLS.fields if not declared.is_result)


@dataclass(frozen=True)
class AdoptOptions:
    """`columns` and `units` are as in `ImportOptions`. With no `corners`, lines stay whole."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    corners: Corners | None = None
    skip_unreadable: bool = False


@dataclass(frozen=True)
class Adopted:
    """What to create. `warnings` are the features and values that were left out."""

    changes: Sequence[Change]
    lines: Sequence[Message]
    warnings: Sequence[Message]
    data: Mapping[str, Any]


def propose(source: Table, schema: Schema, options: AdoptOptions) -> list[Column]:
    """The layer's fields as they would be read."""
    headings = _headings(schema)
    cells_of = [source.columns[name] for name in schema.kinds].__getitem__
    matching = match_columns(headings, FIELDS, options.columns, cells_of)
    return columns_of(headings, matching, FIELDS, options.units, cells_of)


def adopt(
    inventory: Inventory,
    source: Table,
    schema: Schema,
    options: AdoptOptions,
    language: Language,
    progress: Progress = SILENT,
) -> Adopted:
    """Fill a blank inventory with the source's lines, its matched values, and all its own fields.

    Raises:
        IshigakiError: listing the values that cannot be read, unless they are to be skipped.
    """
    rows, warnings = _rows_with_lines(source)
    headings = _headings(schema)
    matches = _matches(source, headings, options)
    own = _own_fields(schema, headings, matches)
    values, notes, errors = _read(source, rows, headings, matches, progress.part(0, 0.4))
    if errors and not options.skip_unreadable:
        raise refusal(errors)
    warnings += [Message("adopt.left_empty", problem=error) for error in errors]

    shapes = source.geometry or ()
    plane = MetricPlane.around([shapes[r] for r in rows], inventory.crs, inventory.store.reproject)
    walls: list[dict[str, Any]] = []
    lines: list[Geometry] = []
    for number, (row, read) in enumerate(zip(rows, values, strict=True)):
        progress(0.4 + 0.5 * number / len(rows))
        cells = read | {kept.name: source.columns[name][row] for name, kept in own.items()}
        line = shapes[row]
        faces = split_at_corners(line, plane, options.corners) if options.corners else [line]
        walls += [dict(cells) for _ in faces]
        lines += faces
    notes += _number(walls)
    west, south, east, north = shapely.total_bounds(lines)
    if not inventory.crs and (size_m := max(east - west, north - south)) > _LARGEST_CASTLE_M:
        warnings.append(Message("adopt.in_millimetres", size_km=float(size_m) / 1000))

    insert = Table.from_rows(walls, geometry=lines)
    changes = [inventory.change(WALLS, fields=list(own.values()), insert=insert)]
    changes += default_style_changes(inventory.after(changes), language)
    counts = {"lines": len(rows), "walls": len(walls)}
    matched = {headings[match.column].name: match.field.name for match in matches}
    kept = [name for name in own if name not in matched]
    summary = [
        Message("adopt.counts", **counts),
        *(describe(match, headings[match.column]) for match in matches),
        *([Message("matching.kept", columns=kept)] if kept else []),
        *([] if inventory.crs else [Message("adopt.no_crs")]),
        *near_misses(
            [h for h in headings if h.name in kept and h.name not in options.columns],
            matches,
            FIELDS,
        ),
        *shortened(notes),
    ]
    data = {**counts, "columns": matched, "kept": kept, "notes": notes, "warnings": warnings}
    return Adopted(changes, summary, shortened(warnings), data)


def check_count(features: int) -> None:
    """Call it before reading a layer, too."""
    if features > MAX_FEATURES:
        raise IshigakiError("adopt.too_many", limit=MAX_FEATURES)


def _headings(schema: Schema) -> list[Heading]:
    return [Heading(name, (name,)) for name in schema.kinds]


def _rows_with_lines(source: Table) -> tuple[list[int], list[Message]]:
    check_count(len(source))
    is_line = list(map(_is_line, source.geometry or ()))
    if not any(is_line):
        raise IshigakiError("adopt.no_lines")
    others = [fid for fid, found in zip(source.fids, is_line, strict=True) if not found]
    warnings = [Message("adopt.not_lines", count=len(others), fids=others[:20])] if others else []
    return [row for row, found in enumerate(is_line) if found], warnings


def _is_line(shape: Geometry | None) -> bool:
    return (
        shape is not None and shape.geom_type.endswith("LineString") and shapely.length(shape) > 0
    )


def _matches(source: Table, headings: Sequence[Heading], options: AdoptOptions) -> list[Match]:
    check_stated(options.columns, options.units, headings, FIELDS)
    matching = match_columns(
        headings, FIELDS, options.columns, lambda column: source.columns[headings[column].name]
    )
    if doubts := matching.doubts(headings):
        raise IshigakiError(doubts[0].code, **doubts[0].values)
    return [with_stated_unit(m, headings[m.column], options.units) for m in matching.matches]


def _own_fields(
    schema: Schema, headings: Sequence[Heading], matches: Sequence[Match]
) -> dict[str, Field]:
    """The source's fields as they are kept: all but those that are ours by name already."""
    ours = {declared.name for declared in WALLS.fields}
    same = {m.column for m in matches if headings[m.column].name.lower() == m.field.name}
    own: dict[str, Field] = {}
    for column, (name, kind) in enumerate(schema.kinds.items()):
        if column not in same:
            kept = kept_name(name, ours)
            while find_name(kept, (other.name for other in own.values())):
                kept += "_"
            own[name] = Field(kept, kind, Words(name, name))
    return own


def _read(
    source: Table,
    rows: Sequence[int],
    headings: Sequence[Heading],
    matches: Sequence[Match],
    progress: Progress,
) -> tuple[list[dict[str, Any]], list[Message], list[Message]]:
    """Each row's values, the notes on them, and the errors."""
    columns = {m.field.name: source.columns[headings[m.column].name] for m in matches}
    values, notes, errors = [], safe_ends(matches, headings), []
    for row in rows:
        progress(row / len(source))
        name = columns["wall_id"][row] if "wall_id" in columns else None
        at = Message("adopt.feature", fid=source.fids[row]) if name is None else str(name)
        read: dict[str, Any] = {}
        for match in matches:
            try:
                value, note = match.read(source.columns[headings[match.column].name][row])
                read[match.field.name] = one_of(match.field, read.get(match.field.name), value)
            except IshigakiError as error:
                errors.append(Message("register.at", at=at, problem=error.message))
            else:
                notes += [Message("register.at", at=at, problem=note)] if note else []
        values.append(read)
    return values, notes, errors


def _number(walls: list[dict[str, Any]]) -> list[Message]:
    """Give each wall an id of its own: W-0001 if it has none, H-01-1 if it shares H-01."""
    uses = Counter(id_key(wall.get("wall_id")) for wall in walls)
    fresh = new_ids(uses)
    faces: dict[str, Iterator[str]] = {}
    shared = []
    for wall in walls:
        key = id_key(wall.get("wall_id"))
        if not key:
            wall["wall_id"] = next(fresh)
        elif uses[key] > 1:
            if key not in faces:
                joint = "_" if key.isdecimal() else "-"  # Excel would make a date of 3-1.
                faces[key] = map(f"{wall['wall_id']}{joint}".__add__, map(str, count(1)))
                shared.append(wall["wall_id"])
            wall["wall_id"] = next(name for name in faces[key] if id_key(name) not in uses)
    return [Message("adopt.numbered", ids=shared[:20], count=len(shared))] if shared else []
