"""The tables of an inventory, joined into walls with their sections."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from ..declarations import declared_in
from ..inventory.ids import id_key, id_text, new_ids
from ..inventory.inventory import Inventory
from ..inventory.schema import SECTIONS, WALLS, tables
from ..inventory.table import Change, Table
from ..inventory.tables.identity import SECTION_ID, WALL_ID
from ..inventory.tables.observations import OBSERVATIONS
from ..messages import IshigakiError, Message
from ..model.hashing import to_json
from ..model.section import Attach, Section, SectionKey
from ..model.wall import SectionRow, Wall
from . import sources
from .cells import ParsedCells, read_overrides, read_typed
from .inheritance import resolve
from .tiers import add_tiers

MAX_SECTIONS = 500_000


@dataclass(frozen=True)
class Castle:
    """The walls, the rows of `sections` that belong to none, and other rows that nothing uses."""

    walls: list[Wall]
    orphans: list[SectionRow]
    notices: list[Message]


def read_walls(inventory: Inventory) -> list[Wall]:
    """Every wall, row for row with `inventory.walls`."""
    return read_castle(inventory).walls


def check_size(inventory: Inventory) -> None:
    count = inventory.count(WALLS) + inventory.count(SECTIONS)
    if count > MAX_SECTIONS:
        raise IshigakiError("input.too_many_sections", count=count, limit=MAX_SECTIONS)


def read_castle(inventory: Inventory) -> Castle:
    check_size(inventory)
    opened = {source.name: source.open(inventory) for source in declared_in(sources, "SOURCE")}
    attachers = {n: attach for n, (_, attach) in opened.items() if inventory.schema(tables()[n])}
    walls, orphans = read_lone_walls(inventory, attachers)
    by_key = walls_by_key(walls)
    add_tiers(inventory, walls, by_key)
    notices = []
    for name, (keys, _) in opened.items():
        _warn_of_unused_rows(name, keys, by_key)
        notices.append(_rows_of_no_wall(name, {wall_key for wall_key, _ in keys}, by_key))
    observed = inventory.table(OBSERVATIONS, ["wall_id"]).column("wall_id")
    notices.append(_rows_of_no_wall(OBSERVATIONS.name, set(map(id_key, observed)), by_key))
    return Castle(walls, orphans, list(filter(None, notices)))


def read_lone_walls(
    inventory: Inventory, attachers: Mapping[str, Attach]
) -> tuple[list[Wall], list[SectionRow]]:
    """The walls before they know of their tiers, and the rows of `sections` that have no wall."""
    walls, typed = _bare_walls(inventory), read_typed(inventory.walls)
    by_key = walls_by_key(walls)
    orphans = _add_section_rows(inventory, by_key, typed, attachers)
    for wall in walls:
        _add_own_section(wall, typed[wall.row], attachers)
        if len(by_key[wall.key]) > 1:
            wall.section_rows[0].errors.insert(0, _duplicate_wall(wall.wall_id))
    return walls, orphans


def walls_by_key(walls: Sequence[Wall]) -> dict[str, list[Wall]]:
    by_key = defaultdict(list)
    for wall in walls:
        if not wall.excluded_reason:
            by_key[wall.key].append(wall)
    for wall in walls:  # An excluded twin, as of a wall since rebuilt, is no duplicate.
        by_key[wall.key] = by_key[wall.key] or [wall]
    return by_key


def fill_ids(inventory: Inventory, walls: Sequence[Wall]) -> list[Change]:
    """The change, if any is needed, that stores the ids which were made for walls with none."""
    table = inventory.walls
    stored = table.column("wall_id")
    new = [wall for wall in walls if not id_text(stored[wall.row])]
    update = Table({"wall_id": [w.wall_id for w in new]}, [table.fids[w.row] for w in new])
    return [inventory.change(WALLS, update=update)] if new else []


def _bare_walls(inventory: Inventory) -> list[Wall]:
    table = inventory.walls
    ids = [id_text(cell) for cell in table.column("wall_id")]
    if "" in ids:
        # Rows that a deleted wall left behind must not come to belong to a new one.
        children = ((t, t.owner("wall")) for t in tables().values() if t.name != "checks")
        taken = chain(ids, *(inventory.table(t, [n]).column(n) for t, n in children if n))
        is_numeric = inventory.kind_of(WALLS, "wall_id") in ("integer", "real")
        fresh = new_ids(taken, "{:d}" if is_numeric else "W-{:04d}")
        ids = [wall_id or next(fresh) for wall_id in ids]
    rows = zip(ids, table.column("excluded_reason"), read_overrides(table), strict=True)
    return [
        Wall(row, wall_id, id_key(wall_id), id_text(reason) or None, override, errors=errors)
        for row, (wall_id, reason, (override, errors)) in enumerate(rows)
    ]


def _add_section_rows(
    inventory: Inventory,
    by_key: Mapping[str, list[Wall]],
    wall_cells: list[ParsedCells],
    attachers: Mapping[str, Attach],
) -> list[SectionRow]:
    """Give each wall its rows of `sections`, and return those that have no one wall."""
    table = inventory.table(SECTIONS)
    ids = [(id_text(r["wall_id"]), id_text(r["section_id"])) for r in table.rows(SECTIONS.key)]
    keys = [(id_key(wall_id), id_key(section_id)) for wall_id, section_id in ids]
    repeats, orphans = Counter(keys), []
    rows = zip(ids, keys, read_typed(table), read_overrides(table), strict=True)
    for row, ((wall_id, section_id), key, own, (override, errors)) in enumerate(rows):
        owners = by_key.get(key[0], [])
        if len(owners) != 1:
            error = _duplicate_wall(wall_id) if owners else _no_wall(wall_id)
            section = Section(wall_id, section_id, own.values)
            orphans.append(SectionRow(section, key, row, to_json(own.values), errors=[error]))
            continue
        wall = owners[0]
        section_row = resolve(
            (wall.wall_id, section_id), key, row, own, wall_cells[wall.row], attachers
        )
        if not section_id:
            errors.append(Message("value.missing", field=SECTION_ID.mention))
        elif repeats[key] > 1:
            errors.append(Message("input.duplicate", field=SECTION_ID.mention, value=section_id))
        section_row.errors += errors
        section_row.override = override
        wall.section_rows.append(section_row)
    return orphans


def _add_own_section(wall: Wall, typed: ParsedCells, attachers: Mapping[str, Attach]) -> None:
    own = resolve((wall.wall_id, ""), (wall.key, ""), None, typed, None, attachers)
    wall.given = own.section.given
    wall.height_m = max(wall.given.get("height_m", 0), own.typed_height_m)
    for row in wall.section_rows:
        wall.height_m = max(wall.height_m, row.typed_height_m)
    if not own.lacks or not wall.section_rows:
        wall.section_rows.insert(0, own)
        return
    wall.errors += typed.errors.values()


def _warn_of_unused_rows(
    table: str, keys: set[SectionKey], by_key: Mapping[str, list[Wall]]
) -> None:
    for wall_key, section_key in sorted(keys):
        for wall in by_key.get(wall_key, []):
            is_used = any(
                section_row.key[1] == section_key
                or (not section_key and table in section_row.section.attached)
                for section_row in wall.section_rows
            )
            if not is_used:
                unused = Message("input.unused_rows", table=table, section=section_key or "-")
                wall.warnings.append(unused)


def _rows_of_no_wall(
    table: str, wall_keys: set[str], by_key: Mapping[str, list[Wall]]
) -> Message | None:
    if unknown := sorted(key or "-" for key in wall_keys if key not in by_key):
        return Message("input.rows_of_no_wall", table=table, count=len(unknown), ids=unknown[:10])
    return None


def _duplicate_wall(wall_id: str) -> Message:
    return Message("input.duplicate", field=WALL_ID.mention, value=wall_id)


def _no_wall(wall_id: str) -> Message:
    if not wall_id:
        return Message("value.missing", field=WALL_ID.mention)
    return Message("input.no_such_wall", field=WALL_ID.mention, value=wall_id)
