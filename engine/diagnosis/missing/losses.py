"""A wall held against its memory: what has gone missing, and what was taken out by an edit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...inventory.field import TableDefinition
from ...inventory.ids import id_key, id_text
from ...inventory.schema import SECTIONS, WALLS, tables
from ...inventory.tables.soils import SOILS
from ...messages import Message
from ...model.method import STABLE
from ...model.wall import TIER_SIDES
from .holdings import RowGroup
from .memory import SOME_TABLE
from .mends import FollowId, SetCells, Step
from .rejoining import lost_sections, merging, rejoining
from .strays import Strays, Succession


@dataclass(frozen=True)
class Loss:
    """One thing that is missing.

    Attributes:
        message: what it is, and how to bring it back.
        what: its name alone, for when the user has confirmed that it is gone.
        steps: the mend, where the cause is plain.
    """

    message: Message
    what: Message
    steps: Sequence[Step] = ()


def absent_names(of: Succession) -> list[str]:
    """Each table and `table.field` that the wall had values in, and that is missing."""
    now, was = of.now, of.was
    has = now.groups.get(of.wall.key, {})
    absent = [SOME_TABLE] if SOME_TABLE in was.absent and has.keys() <= was.groups.keys() else []
    absent += [
        side for side in TIER_SIDES if side in was.absent and side not in dict(of.wall.tiers)
    ]
    for name in (name for name in was.fields if name in _WALL_FIELDS):
        is_back = name in now.fields[of.wall.row].split(",")
        if _is_absent(of, WALLS, name, was.key == of.wall.key if name == "wall_id" else is_back):
            absent.append(f"{WALLS.name}.{name}")
    for name, groups in was.groups.items():
        table, rows = tables()[name], now.rows[name]
        # With no rows on record, any that belong to no wall may be this one's.
        is_unknown = not groups and table is not SOILS and rows.by_wall.keys() - now.by_key.keys()
        is_doubtful = (name in was.absent or is_unknown) and name not in has
        if now.inventory.schema(table) is None or is_doubtful:
            absent.append(name)
            continue
        filled = {field for group in has.get(name, {}).values() for field in group.filled}
        for field in dict.fromkeys(field for group in groups.values() for field in group.filled):
            if _is_absent(of, table, field, field in filled):
                absent.append(f"{name}.{field}")
    return absent


_WALL_FIELDS = {field.name for field in WALLS.fields}


def _is_absent(of: Succession, table: TableDefinition, name: str, is_back: bool) -> bool:
    was_absent = f"{table.name}.{name}" in of.was.absent
    return not of.now.has_column(table, name) or (was_absent and not is_back)


def row_losses(of: Succession, absent: Sequence[str]) -> Iterator[Loss]:
    """Rows that have come adrift. A table that lacks a column of ids says nothing about them."""
    if f"{WALLS.name}.{WALLS.own_id}" in absent:
        return
    usable = [
        rows
        for name, rows in of.now.rows.items()
        if not {name, *(f"{name}.{f.name}" for f in tables()[name].fields if f.refers_to)}
        & set(absent)
    ]
    strays = [each for rows in usable if rows.definition is not SOILS for each in of.strays(rows)]
    left = [each for each in strays if each.under[0] == of.was.key != of.wall.key]
    if of.was.is_merged and (left or _lacks_values(of)):
        what = Message("missing.what.wall", wall=of.was.wall_id)
        yield Loss(Message("missing.merged", wall=of.was.wall_id), what, merging(of, left))
    elif left:
        yield _left_behind(of, left)
    for each in (each for each in strays if each not in left):
        wall, section = each.under
        code = "missing.no_such_section" if wall == of.wall.key else "missing.no_such_wall"
        value = (section if wall == of.wall.key else wall) or "-"
        what = _rows(each.table, each.label)
        steps = [step for step in rejoining(of, [each]) if not isinstance(step, FollowId)]
        yield Loss(Message(code, rows=what, value=value), what, steps)
    if of.now.rows[SOILS.name] in usable:
        yield from _renamed_soils(of)


def _lacks_values(of: Succession) -> bool:
    name = "verdict_override"
    was_judged = name in of.was.fields and name not in of.now.fields[of.wall.row].split(",")
    is_unknown = not of.was.sections and of.was.key != of.wall.key
    return bool(lost_sections(of)) or (of.was.verdict != STABLE and (was_judged or is_unknown))


def _left_behind(of: Succession, strays: Sequence[Strays]) -> Loss:
    names = list(dict.fromkeys((each.table.name, each.label) for each in strays))
    items = [_rows(tables()[name], label) for name, label in names]
    what = Message("missing.what.list", items=items) if len(items) > 1 else items[0]
    if of.was.is_shared:
        return Loss(Message("missing.shared", wall=of.was.wall_id, rows=what), what)
    if sum(not twin.excluded_reason for twin in of.now.twins.get(of.wall.key, ())) > 1:
        return Loss(Message("missing.now_shared", wall=of.was.wall_id, rows=what), what)
    steps = rejoining(of, strays)
    code = "retyped" if not of.is_split else "split" if steps else "split_unplaced"
    return Loss(Message(f"missing.{code}", wall=of.was.wall_id, rows=what), what, steps)


def _renamed_soils(of: Succession) -> Iterator[Loss]:
    """A stratum whose soil is not in the table takes the preset of that name, if there is one."""
    now, soils = of.now, of.now.rows[SOILS.name]
    for label, group in of.was.groups.get(SOILS.name, {}).items():
        names = set(map(id_text, soils.cells("soil_id", group.fids)))
        if names and label in now.named_soils.get(of.wall.key, ()) and not soils.fids("", label):
            steps = [
                SetCells(rows.definition, fids, {name: min(names)})
                for rows, name in now.soil_references()
                for some in rows.by_wall.get(of.wall.key, {}).values()
                if (fids := [f for f in some if id_key(rows.cells(name, [f])[0]) == label])
            ]
            message = Message("missing.soil", soil=label, names=sorted(n or "-" for n in names))
            yield Loss(
                message, _rows(SOILS, label), steps if len(names) == 1 and all(names) else ()
            )


def removals(of: Succession) -> Iterator[Message]:
    """The rows that were deleted or given away, the cells emptied, and the tiers that went."""
    now, was = of.now, of.was
    filled, has = now.fields[of.wall.row].split(","), now.groups.get(of.wall.key, {})
    if not was.is_merged or was.key == of.wall.key:
        gone = (name for name in was.fields if name in _WALL_FIELDS and name not in filled)
        yield from (what_field(WALLS, name) for name in gone)
    tiers = now.tiers(of.wall)
    for side, wall_id, fid in was.tiers:
        if not any(side == tier[0] and (wall_id == tier[1] or fid == tier[2]) for tier in tiers):
            yield Message(f"missing.what.{side}", wall=wall_id)
    for name, groups in was.groups.items():
        table = tables()[name]
        if not groups and name not in has:
            yield _rows(table, "")
        for label, group in groups.items():
            present = has.get(name, {}).get(label if table is SOILS else of.label_now(label))
            if table is SOILS and label not in now.named_soils.get(of.wall.key, ()):
                continue
            if present is None or len(present.fids) < len(group.fids):
                yield _rows(table, label)
            else:
                yield from (what_field(table, field) for field in _emptied(group, present))


def _emptied(before: RowGroup, after: RowGroup) -> list[str]:
    return [n for n, (count, _) in before.filled.items() if after.filled.get(n, [0])[0] < count]


def what_field(table: TableDefinition, name: str) -> Message:
    return Message("missing.what.field", table=table.label, field=table.field(name).mention)


def _rows(table: TableDefinition, label: str) -> Message:
    if table is SECTIONS and label:
        return Message("missing.what.section", section=label)
    if label:
        return Message("missing.what.labelled_rows", table=table.label, label=label)
    return Message("missing.what.rows", table=table.label)
