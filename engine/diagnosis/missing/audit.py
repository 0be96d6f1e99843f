"""Every wall held against the last diagnosis."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

from ...inventory.inventory import Inventory
from ...inventory.schema import WALLS, tables
from ...messages import Message
from ...model.assessment import SEVERITY
from ...model.hashing import digest, to_json
from ...model.wall import TIER_SIDES, Wall
from . import lineage
from .holdings import Holdings
from .inferred import inferred_memories
from .losses import Loss, absent_names, removals, row_losses, what_field
from .memory import SOME_TABLE, StoredMemory, WallMemory, decoded
from .mends import RenameBack, Step, UseTable
from .renamed import renamed_column, renamed_table
from .strays import Succession


@dataclass
class WallAudit:
    """What one wall lacks.

    Attributes:
        unsettled: the memories that `losses` come from.
        removed: what edits took out. It is kept until the wall's inputs change again.
        verdict: the one that the wall had before all that.
    """

    losses: list[Loss] = field(default_factory=list)
    unsettled: list[WallMemory] = field(default_factory=list)
    removed: list[Message] = field(default_factory=list)
    verdict: str | None = None

    def recall(self, verdict: Any) -> None:
        if SEVERITY.get(verdict, -1) > SEVERITY.get(self.verdict or "", -1):
            self.verdict = verdict


@dataclass(frozen=True)
class Audit:
    """The whole castle.

    Attributes:
        found: by `wall.row`, for the walls that have changed or have something open.
        same: for each wall, its row of `wall_records`, if its id and line are as there.
        today: the columns of `wall_records` that need no diagnosis.
    """

    found: Mapping[int, WallAudit]
    same: Sequence[int | None]
    today: Mapping[str, Sequence[Any]]


@dataclass(frozen=True)
class Shortfall:
    """Walls that lack the same things, as all do after a field is renamed."""

    walls: Sequence[Wall]
    losses: Sequence[Loss]
    steps: Sequence[Step]

    @property
    def can_be_mended(self) -> bool:
        return bool(self.steps)


# A run asks twice: to judge the walls, and to note what they have.
_AUDITS: WeakKeyDictionary[Inventory, Audit] = WeakKeyDictionary()


def audit(inventory: Inventory, walls: Sequence[Wall]) -> Audit:
    """`walls` are all those of the inventory, row for row."""
    if inventory not in _AUDITS:
        _AUDITS[inventory] = _audit(Holdings(inventory, walls), StoredMemory(inventory))
    return _AUDITS[inventory]


def shortfalls(
    inventory: Inventory, walls: Sequence[Wall], keys: Collection[str] | None = None
) -> list[Shortfall]:
    """Of every wall that is not excluded, or of those with these `id_key`s."""
    found, alike = audit(inventory, walls).found, defaultdict(list)
    for wall in (walls[row] for row in sorted(found) if found[row].losses):
        if not wall.excluded_reason and (keys is None or wall.key in keys):
            alike[tuple(loss.message.text("en") for loss in found[wall.row].losses)].append(wall)
    return [
        Shortfall(
            some,
            found[some[0].row].losses,
            [step for wall in some for loss in found[wall.row].losses for step in loss.steps],
        )
        for some in alike.values()
    ]


def _audit(now: Holdings, stored: StoredMemory) -> Audit:
    same = lineage.same_walls(now, stored)
    behind = lineage.forerunners(now, stored, same)
    rows = {key: to_json(groups) for key, groups in now.groups.items()}
    others = lineage.without_the_rows(now, stored, same, behind)
    today = {
        "wall": [wall.wall_id for wall in now.walls],
        "feature_id": now.inventory.walls.fids,
        "line": now.lines,
        "is_section": [wall.section_rows[0].row is None for wall in now.walls],
        "filled_fields": now.fields,
        "child_rows": [None if wall.row in others else rows.get(wall.key) for wall in now.walls],
        "tiers": [to_json(now.tiers(wall)) if wall.tiers else None for wall in now.walls],
    }
    if not len(stored.table):
        return Audit(_compared(now, inferred_memories(now, stored)), same, today)
    names = ("filled_fields", "child_rows", "tiers", "unsettled", "removed")
    fields, child_rows, tiers, unsettled, removed = (stored.columns[name] for name in names)
    for row, old in enumerate(same):
        if old is not None and (
            (fields[old], child_rows[old], tiers[old], unsettled[old], removed[old])
            != (now.fields[row], today["child_rows"][row], today["tiers"][row], None, None)
        ):
            behind[row] = [old]
    found = _compared(now, lineage.memories(now, stored, behind))
    verdicts = now.inventory.results(WALLS, "verdict")
    for row, olds in behind.items():
        for old in olds:
            _carry(found[row], now.walls[row], stored.columns["removed"][old], verdicts[row])
    return Audit(found, same, today)


def _carry(found: WallAudit, wall: Wall, cell: Any, verdict: Any) -> None:
    """Earlier removals stand while the inputs do, or until the wall has had a verdict again."""
    data = decoded(cell, dict)
    if data and (verdict is None or data["inputs"] == inputs_hash(wall)):
        found.removed = list(dict.fromkeys([*map(Message.from_data, data["what"]), *found.removed]))
        found.recall(data["verdict"])


def inputs_hash(wall: Wall) -> str:
    return digest(" ".join(row.inputs for row in wall.section_rows))


def _compared(now: Holdings, memories: Mapping[int, Sequence[WallMemory]]) -> dict[int, WallAudit]:
    found = {row: WallAudit() for row in memories}
    lacking, borrowed = defaultdict(list), {}
    for of in _successions(now, memories):
        result, absent = found[of.wall.row], absent_names(of)
        losses = list(row_losses(of, absent))
        for name in absent:
            lacking[name].append((of.wall, of.was))
        if absent or losses:
            known = [loss.message for loss in result.losses]
            result.losses += [loss for loss in losses if loss.message not in known]
            result.unsettled.append(replace(of.was, absent=sorted({*of.was.absent, *absent})))
        result.removed = list(dict.fromkeys([*result.removed, *removals(of)]))
        result.recall(of.was.verdict)
        usurper = now.by_key.get(of.was.key)
        is_heir = any(heir is usurper for heir in of.heirs)
        if losses and usurper and not (is_heir or of.was.is_shared):
            borrowed[usurper.row] = of, [step for loss in losses for step in loss.steps]
    for row, (of, steps) in borrowed.items():  # It took the id of a wall whose rows now feed it.
        what = Message("missing.what.anothers", wall=of.wall.wall_id)
        loss = Loss(Message("missing.borrowed", rows=what), what, steps)
        found.setdefault(row, WallAudit()).losses.append(loss)
    for name, walls in sorted(lacking.items()):
        loss = _absence(now, name, walls)
        for row in {wall.row for wall, _ in walls}:
            found[row].losses.append(loss)
    return found


def _successions(
    now: Holdings, memories: Mapping[int, Sequence[WallMemory]]
) -> Iterator[Succession]:
    heirs: dict[tuple, dict[int, Wall]] = defaultdict(dict)
    for row, some in memories.items():
        for was in some:
            heirs[was.key, was.line][row] = now.walls[row]
    for row, some in memories.items():
        for was in some:
            parts, namesake = heirs[was.key, was.line], now.by_key.get(was.key)
            if namesake and namesake.row not in parts:
                old, new = lineage.line_m(now, was), now.inventory.lines_m[namesake.row]
                if old is None or lineage.share_stretch(old, new):
                    parts[namesake.row] = namesake
            yield Succession(now, was, now.walls[row], list(parts.values()))


def _absence(now: Holdings, name: str, walls: Sequence[tuple[Wall, WallMemory]]) -> Loss:
    if name == SOME_TABLE:
        return Loss(Message("missing.some_table"), Message("missing.what.some_table"))
    if name in TIER_SIDES:
        what = Message(f"missing.what.some_{name}")
        return Loss(Message("missing.tier", tier=what), what)
    table_name, _, field_name = name.partition(".")
    table = tables()[table_name]
    if field_name:
        what = what_field(table, field_name)
        if column := renamed_column(now, table, field_name, walls):
            message = Message("missing.field_renamed", field=what, column=column, name=field_name)
            return Loss(message, what, [RenameBack(table, column, field_name)])
        return Loss(Message("missing.field", field=what, name=field_name), what)
    what = Message("missing.what.table", table=table.label, name=table.name)
    if other := renamed_table(now, table):
        message = Message("missing.table_renamed", table=what, other=other, name=table.name)
        return Loss(message, what, [UseTable(table, other)])
    return Loss(Message("missing.table", table=what), what)
