"""A section that was given a wrong wall id from the start still casts doubt on its own wall."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ...inventory.ids import id_key, id_text
from ...inventory.inventory import Inventory
from ...inventory.schema import SECTIONS
from ...messages import Message
from ...model.ruling import Rule, Ruling
from ...model.wall import Wall

_BESIDE_M = 3.0
_ELSEWHERE_M = 30.0  # From the foot of the wall that it names: further than a crest leans back.


def _find(inventory: Inventory, walls: Sequence[Wall]) -> dict[int, Ruling]:
    table = inventory.table(SECTIONS)
    wall_ids, section_ids = table.column("wall_id"), table.column("section_id")
    doubts = defaultdict(list)
    for row, wall_row in sorted(set(_strays(inventory, walls))) if len(table) else ():
        ids = {"wall": id_text(wall_ids[row]) or "-", "section": id_text(section_ids[row]) or "-"}
        doubts[wall_row].append(Message("evidence.stray_section", **ids))
    return {row: Ruling(doubts=said, section_keys=()) for row, said in doubts.items()}


def _strays(inventory: Inventory, walls: Sequence[Wall]) -> Iterator[tuple[int, int]]:
    """Rows of `sections`, each with a wall whose id it has but for case, or beside which it is."""
    named = _rows_by_key(walls)
    folded = {key.casefold(): row for key, row in named.items()}
    for row, key in enumerate(map(id_key, inventory.table(SECTIONS).column("wall_id"))):
        if key not in named and key.casefold() in folded:
            yield row, folded[key.casefold()]
    rows, points = misplaced_rows(inventory, walls)
    if len(rows):
        lines = inventory.lines_m
        for at, near in shapely.STRtree(lines).query_nearest(points, _BESIDE_M).T.tolist():
            if 0 < shapely.line_locate_point(lines[near], points[at], normalized=True) < 1:
                yield int(rows[at]), near


def misplaced_rows(inventory: Inventory, walls: Sequence[Wall]) -> tuple[np.ndarray, np.ndarray]:
    """The rows of `sections` whose points are far from their wall or have none, and the points."""
    table, schema = inventory.table(SECTIONS), inventory.schema(SECTIONS)
    if not (table.geometry and schema):
        return np.empty(0, int), np.empty(0, object)
    points, lines = inventory.plane.to_metres(table.geometry, schema.crs), inventory.lines_m
    named = _rows_by_key(walls)
    owners = np.array([named.get(id_key(cell), -1) for cell in table.column("wall_id")])
    with np.errstate(invalid="ignore"):
        is_far = shapely.distance(points, lines[owners]) > _ELSEWHERE_M if len(lines) else False
    rows = np.flatnonzero(((owners < 0) | is_far) & (shapely.get_type_id(points) == 0))
    return rows, points[rows]


def _rows_by_key(walls: Sequence[Wall]) -> dict[str, int]:
    return {wall.key: wall.row for wall in sorted(walls, key=lambda w: not w.excluded_reason)}


RULE = Rule("stray_sections", 22, _find)
