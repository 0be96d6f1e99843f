"""The tables of an inventory, joined into walls with their sections."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ...inventory.ids import id_key, id_text, new_ids
from ...inventory.inventory import Inventory
from ...inventory.schema import SECTIONS, WALLS, tables
from ...inventory.table import Change, Table
from ...inventory.tables.identity import SECTION_ID, WALL_ID
from ...inventory.tables.observations import OBSERVATIONS
from ...messages import IshigakiError, Message
from ..criteria import Criteria
from ..registry import sources
from .resolution import Entry, resolve, unworded
from .section import Attach, Section, SectionKey
from .typed import Override, Typed, digest, read_overrides, read_typed, to_json

MAX_SECTIONS = 500_000
_TALLER_SHARE = 1.02  # Less than this is the difference between a tape and a scan.


@dataclass(slots=True)
class Wall:
    """One row of the wall layer.

    Attributes:
        row: its place in `inventory.walls`.
        wall_id: as stored; for an empty one, the id that a diagnosis will store.
        key: `id_key(wall_id)`.
        entries: its sections, valid or not: its own first, if it is one itself.
        errors, warnings: those of the wall as a whole. Its own section has its own.
    """

    row: int
    wall_id: str
    key: str
    excluded_reason: str | None
    override: Override | None
    entries: list[Entry] = field(default_factory=list)
    errors: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)

    @property
    def sections(self) -> list[Section]:
        """The sections that are to be computed."""
        return [e.section for e in self.entries if not e.errors and not self.excluded_reason]

    def input_hash(self, criteria: Criteria) -> str:
        """That of its own section, if that is all there is to it; else of everything together."""
        entries = self.entries
        if self.excluded_reason:
            return digest(to_json(["excluded", self.excluded_reason]))
        if len(entries) == 1 and entries[0].row is None and not self.errors:
            return entries[0].input_hash(criteria)
        parts = sorted((entry.key[1], entry.input_hash(criteria)) for entry in entries)
        return digest(to_json([parts, unworded(self.errors)]))


@dataclass(frozen=True)
class Castle:
    """The walls, the rows of `sections` that belong to none, and other rows that nothing uses."""

    walls: list[Wall]
    orphans: list[Entry]
    notices: list[Message]


def read_walls(inventory: Inventory) -> list[Wall]:
    """Every wall, row for row with `inventory.walls`."""
    return read_castle(inventory).walls


def read_castle(inventory: Inventory) -> Castle:
    count = len(inventory.table(WALLS, ())) + len(inventory.table(SECTIONS, ()))
    if count > MAX_SECTIONS:
        raise IshigakiError("input.too_many_sections", count=count, limit=MAX_SECTIONS)
    opened = {source.name: source.open(inventory) for source in sources()}
    attachers = {name: attach for name, (_, attach) in opened.items()}
    walls, typed = _bare_walls(inventory), read_typed(inventory.walls)
    by_key = defaultdict(list)
    for wall in walls:
        if not wall.excluded_reason:
            by_key[wall.key].append(wall)
    for wall in walls:  # An excluded twin, as of a wall since rebuilt, is no duplicate.
        by_key[wall.key] = by_key[wall.key] or [wall]
    orphans = _add_section_rows(inventory, by_key, typed, attachers)
    for wall in walls:
        _add_own_section(wall, typed[wall.row], attachers)
        if len(by_key[wall.key]) > 1:
            wall.entries[0].errors.insert(0, _duplicate_wall(wall.wall_id))
    notices = []
    for name, (keys, _) in opened.items():
        _warn_of_unused_rows(name, keys, by_key)
        notices.append(_rows_of_no_wall(name, {wall_key for wall_key, _ in keys}, by_key))
    observed = inventory.table(OBSERVATIONS, ["wall_id"]).column("wall_id")
    notices.append(_rows_of_no_wall(OBSERVATIONS.name, set(map(id_key, observed)), by_key))
    return Castle(walls, orphans, list(filter(None, notices)))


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
        children = (t for t in tables().values() if WALL_ID in t.fields and t.name != "checks")
        taken = chain(*(inventory.table(t, ["wall_id"]).column("wall_id") for t in children))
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
    wall_cells: list[Typed],
    attachers: Mapping[str, Attach],
) -> list[Entry]:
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
            orphans.append(Entry(section, key, row, to_json(own.values), errors=[error]))
            continue
        wall = owners[0]
        entry = resolve((wall.wall_id, section_id), key, row, own, wall_cells[wall.row], attachers)
        if not section_id:
            errors.append(Message("value.missing", field=SECTION_ID.mention))
        elif repeats[key] > 1:
            errors.append(Message("input.duplicate", field=SECTION_ID.mention, value=section_id))
        entry.errors += errors
        entry.override = override
        wall.entries.append(entry)
    return orphans


def _add_own_section(wall: Wall, typed: Typed, attachers: Mapping[str, Attach]) -> None:
    own = resolve((wall.wall_id, ""), (wall.key, ""), None, typed, None, attachers)
    if not own.lacks or not wall.entries:
        wall.entries.insert(0, own)
        return
    wall.errors += typed.errors.values()
    height = own.section["height_m"] or 0
    tallest = max(entry.section["height_m"] or 0 for entry in wall.entries)
    if tallest and height > _TALLER_SHARE * tallest:
        values = {"height": round(height, 2), "tallest": round(tallest, 2)}
        wall.warnings.append(Message("input.taller_than_sections", **values))


def _warn_of_unused_rows(
    table: str, keys: set[SectionKey], by_key: Mapping[str, list[Wall]]
) -> None:
    for wall_key, section_key in sorted(keys):
        for wall in by_key.get(wall_key, []):
            is_used = any(
                entry.key[1] == section_key or (not section_key and table in entry.section.attached)
                for entry in wall.entries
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
