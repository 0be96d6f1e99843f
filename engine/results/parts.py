"""A very large file as parts that do not bear on each other, so that one is in memory at a time.

What has come adrift from a wall may be found again anywhere, so such a file is taken whole. So is
any file in QGIS, whose store keeps all that it has read in order to notice another writer.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..diagnosis.missing.audit import audit
from ..diagnosis.rules.stray_sections import misplaced_rows
from ..inventory.field import TableDefinition
from ..inventory.inputs.masonry import CURVE_START
from ..inventory.inventory import Inventory
from ..inventory.metres import MetricPlane
from ..inventory.part_store import PartStore, PiecewiseStore
from ..inventory.schema import WALLS, tables
from ..inventory.tables.records import CHECKS, VERDICT_HISTORY, WALL_RECORDS
from ..model.section import setback_m
from ..model.wall import Wall
from .groups import GREATEST_SETBACK, NO_WALL, WallIndex

WALLS_IN_A_PART = 10_000

_OUTLIVE_THEIR_WALL = (CHECKS, VERDICT_HISTORY)


@dataclass(frozen=True)
class Part:
    """`fids` are its rows of each table that belongs to walls."""

    fids: dict[str, np.ndarray]
    store: PiecewiseStore
    wall_layer: str
    plane: MetricPlane

    def open(self) -> Inventory:
        inventory = Inventory(PartStore(self.store, self.fids), self.wall_layer)
        inventory.plane = self.plane
        return inventory


def parts_of(inventory: Inventory) -> list[Part]:
    """None, if the file is to be taken whole. Each still has to be found `is_self_contained`."""
    store = inventory.store
    if not isinstance(store, PiecewiseStore) or inventory.count(WALLS) <= WALLS_IN_A_PART:
        return []
    index = WallIndex(inventory, store)
    homes = _homes(index.groups())
    if index.has_empty_id or not homes.any():
        return []
    fids = [{inventory.wall_layer: index.fids[homes == part]} for part in range(homes.max() + 1)]
    for definition, owner in _owned_tables(inventory):
        shares = [[np.empty(0, np.int64)] for _ in fids]
        for block in index.blocks(definition, [owner]):
            rows, own = index.rows_of(block.column(owner)), np.array(block.fids, np.int64)
            if NO_WALL in rows and definition not in _OUTLIVE_THEIR_WALL:
                return []
            for part in set(homes[rows].tolist()):  # Rows of no wall go with the last wall.
                shares[part].append(own[homes[rows] == part])
        for of_part, share in zip(fids, shares, strict=True):
            of_part[inventory.name_of(definition)] = np.concatenate(share)
    return [Part(of_part, store, inventory.wall_layer, index.plane) for of_part in fids]


def _homes(groups: np.ndarray) -> np.ndarray:
    """Each wall's part. One is filled with whole groups, in their order."""
    sizes = np.bincount(groups)
    walls_before = (np.cumsum(sizes) - sizes)[groups]
    return np.unique(walls_before // WALLS_IN_A_PART, return_inverse=True)[1]


def is_self_contained(inventory: Inventory, walls: Sequence[Wall]) -> bool:
    """Whether the whole file would tell nothing more of a part's walls."""
    done, records = audit(inventory, walls), inventory.table(WALL_RECORDS)
    results = inventory.results(WALLS, "input_hash")
    sections = (row.section for wall in walls for row in wall.section_rows)
    curved = (each for each in sections if each.attached or CURVE_START.name in each.given)
    return not (
        len(done.same) - done.same.count(None) < len(records)  # A line or an id has changed.
        or any(result and old is None for result, old in zip(results, done.same, strict=True))
        or any(records.column("unsettled"))
        or any(found.losses for found in done.found.values())
        or len(misplaced_rows(inventory, walls)[0])
        or any(setback_m(s) > GREATEST_SETBACK * s.given.get("height_m", 0) for s in curved)
    )


def _owned_tables(inventory: Inventory) -> Iterator[tuple[TableDefinition, str]]:
    """Each with the field that names a row's wall. A plan's tables are only ever flagged whole."""
    for definition in tables().values():
        owner = "wall" if definition is WALL_RECORDS else definition.owner("wall")
        is_read = not definition.is_result or definition in (*_OUTLIVE_THEIR_WALL, WALL_RECORDS)
        if owner and is_read and inventory.schema(definition):
            yield definition, owner
