"""Which walls of the last diagnosis each wall continues, through new ids, splits and merges."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import shapely

from ...inventory.ids import id_key
from ...model.wall import Wall
from .holdings import Holdings
from .memory import StoredMemory, WallMemory

_ON_LINE_M = 0.25
# Less in common is a shared corner. More is a stretch of wall, and not an end that was adjusted.
_CORNER_M, _STRETCH_M = 0.6, 3.0
_SAME_LENGTH_M = 0.001


def same_walls(now: Holdings, stored: StoredMemory) -> list[int | None]:
    """For each wall, the row of `wall_records` that has its id and its line."""
    ids, lines = stored.columns["wall"], stored.columns["line"]
    if not ids:
        return [None] * len(now.walls)
    if list(lines) == now.lines and list(ids) == [wall.wall_id for wall in now.walls]:
        return list(range(len(ids)))
    rows = defaultdict(list)
    for row in reversed(range(len(ids))):
        rows[id_key(ids[row]), lines[row]].append(row)
    found = (rows.get((wall.key, line)) for wall, line in zip(now.walls, now.lines, strict=True))
    return [twins.pop() if twins else None for twins in found]


def forerunners(
    now: Holdings, stored: StoredMemory, same: Sequence[int | None]
) -> dict[int, list[int]]:
    """The rows of `wall_records` behind each wall whose id or line is new, by `wall.row`."""
    changed = [row for row, found in enumerate(same) if found is None]
    left = sorted(set(range(len(stored.table))).difference(same))
    if not (changed and left):
        return {}
    ids, lines, fids = (stored.columns[name] for name in ("wall", "line", "feature_id"))
    old_m = dict(zip(left, lines_m(now, [lines[old] for old in left]), strict=True))
    tree = shapely.STRtree(list(old_m.values()))
    by_key = {id_key(ids[old]): old for old in left}
    by_line = {lines[old]: old for old in left if lines[old]}
    by_fid = {fids[old]: old for old in left if id_key(ids[old]) not in now.by_key}
    found = {}
    for row in changed:
        line, namesake = now.inventory.lines_m[row], by_key.get(now.walls[row].key)
        if (text := now.lines[row]) in by_line:
            olds = [by_line[text]]
        elif namesake is not None and _is_as_long(old_m[namesake], line):
            olds = [namesake]  # It was moved whole, perhaps with the rest of the castle.
        else:
            near = [left[n] for n in sorted(tree.query(line, "dwithin", _ON_LINE_M))]
            olds = [old for old in near if near == [namesake] or share_stretch(old_m[old], line)]
        fallback = by_fid.get(now.inventory.walls.fids[row]) if namesake is None else namesake
        if olds:
            found[row] = olds
        elif fallback is not None:
            found[row] = [fallback]
    return found


def without_the_rows(
    now: Holdings,
    stored: StoredMemory,
    same: Sequence[int | None],
    behind: Mapping[int, Sequence[int]],
) -> set[int]:
    """The walls that only share their id with the one whose rows have it.

    That one is not excluded, and had them before. Where this leaves several, the rows are noted
    for each.
    """
    ids, rows = stored.columns["wall"], stored.columns["child_rows"]

    def claim(wall: Wall) -> tuple[bool, bool]:
        olds = behind.get(wall.row, ()) if (old := same[wall.row]) is None else [old]
        return not wall.excluded_reason, any(rows[o] and id_key(ids[o]) == wall.key for o in olds)

    found = set()
    for twins in now.twins.values():
        best = max(map(claim, twins))
        found |= {wall.row for wall in twins if claim(wall) < best}
    return found


def memories(
    now: Holdings, stored: StoredMemory, behind: Mapping[int, Sequence[int]]
) -> dict[int, list[WallMemory]]:
    """What each wall answers for, the oldest first."""
    heirs = Counter(old for olds in behind.values() for old in olds)
    found = {}
    for row, olds in behind.items():
        line = now.inventory.lines_m[row]
        found[row] = [
            memory
            for old in olds
            for memory in stored.unsettled(old)
            if heirs[old] == 1 or not memory.line or share_stretch(line_m(now, memory), line)
        ] + [replace(stored.memory(old), is_merged=len(olds) > 1) for old in olds]
    return found


def lines_m(now: Holdings, lines: Sequence[Any]) -> Sequence[Any]:
    texts = [line if isinstance(line, str) else None for line in lines]
    return list(now.inventory.plane.to_metres(shapely.from_wkb(texts, on_invalid="ignore")))


def line_m(now: Holdings, memory: WallMemory) -> Any:
    return lines_m(now, [memory.line])[0]


def share_stretch(old: Any, new: Any) -> bool:
    if old is None or new is None or not shapely.is_valid([old, new]).all():
        return False
    band = old.simplify(_ON_LINE_M / 4).buffer(_ON_LINE_M, quad_segs=2)
    least_m = max(_CORNER_M, min(_STRETCH_M, old.length / 2, new.length / 2))
    return bool(band.intersection(new).length >= least_m)


def _is_as_long(old: Any, new: Any) -> bool:
    return bool(abs(shapely.length(old) - shapely.length(new)) < _SAME_LENGTH_M)
