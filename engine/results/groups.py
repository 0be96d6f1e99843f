"""Which walls of a file may bear on each other, found without holding its rows in memory."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ..inventory.field import Field, TableDefinition
from ..inventory.ids import id_key
from ..inventory.inputs.masonry import HEIGHT
from ..inventory.inventory import Inventory
from ..inventory.metres import MetricPlane, corners_of
from ..inventory.part_store import PiecewiseStore
from ..inventory.references import named_sections
from ..inventory.schema import SECTIONS, WALLS
from ..inventory.table import Table
from ..inventory.tables.profiles import ELEVATION, PROFILES
from ..reading.cells import read_column
from ..reading.tier_lines import WIDEST_TERRACE, Segments, neighbours

GREATEST_SETBACK = 2.0  # Times the height. The flattest batter that can be typed gives 1.73.
NO_WALL = -1


class WallIndex:
    """A file's walls, as a few numbers each. A row is a wall's place in order of feature id.

    Attributes:
        has_empty_id: a diagnosis has to make an id that no other wall has.
    """

    def __init__(self, inventory: Inventory, store: PiecewiseStore) -> None:
        self._inventory, self._store = inventory, store
        self.plane = as_drawn = MetricPlane(inventory.crs, inventory.crs, store.reproject)
        self.fids, codes, corners, self._heights_m, *segments = self._scan()
        self.plane = MetricPlane.among(corners, inventory.crs, store.reproject)
        self._segments = Segments(*(segments if self.plane == as_drawn else self._scan()[4:]))
        self.has_empty_id = _codes([""])[0] in codes
        self._codes, self._firsts, twins = np.unique(codes, return_index=True, return_inverse=True)
        self._first_twins = self._firsts[twins]

    def blocks(self, definition: TableDefinition, names: Sequence[str]) -> Iterator[Table]:
        """Those columns of a table, if the file has it."""
        if self._inventory.schema(definition):
            yield from self._store.blocks(self._inventory.name_of(definition), names)

    def rows_of(self, wall_ids: Iterable[Any]) -> np.ndarray:
        """The first wall that has each id, or `NO_WALL`."""
        codes = _codes(wall_ids)
        places = np.searchsorted(self._codes, codes) % len(self._codes)
        return np.where(self._codes[places] == codes, self._firsts[places], NO_WALL)

    def groups(self) -> np.ndarray:
        """For each wall, the first of all that it is linked with, however indirectly.

        Two walls are linked if they share an id, if one names the other, or if they may be tiers.
        """
        twins = np.array([np.arange(len(self.fids)), self._first_twins])
        links = np.hstack([twins, *self._mentions(), self._neighbours()])
        return connected(len(self.fids), links[:, (links != NO_WALL).all(axis=0)])

    def _mentions(self) -> Iterator[np.ndarray]:
        for definition in (WALLS, SECTIONS):
            names = [f.name for f in definition.references if not (f.is_owner or f.is_result)]
            if not any(self._inventory.kind_of(definition, name) for name in names):
                continue
            for block in self.blocks(definition, ["wall_id", *names]):
                pairs = [
                    (own, other)
                    for name in names
                    for own, cell in zip(block.column("wall_id"), block.column(name), strict=True)
                    if cell is not None
                    for other, _ in named_sections(id_key(cell), own)
                ]
                yield self.rows_of(wall for pair in pairs for wall in pair).reshape(-1, 2).T

    def _scan(self) -> list[np.ndarray]:
        """Feature ids, codes of ids, corners, heights, and the fields of `Segments`."""
        names, found, first = [*WALLS.key, HEIGHT.name], [], 0
        for block in self._store.blocks(self._inventory.wall_layer, names, with_geometry=True):
            fids, lines = np.array(block.fids, np.int64), block.geometry or ()
            own = fids, _codes(block.column("wall_id")), corners_of(lines), _numbers(block, HEIGHT)
            segments = Segments.of(self.plane.to_metres(lines), np.zeros(len(fids)))
            found.append((*own, first + segments.wall, segments.start, segments.end))
            first += len(fids)
        return list(map(np.concatenate, zip(*found, strict=True)))

    def _neighbours(self) -> np.ndarray:
        heights_m = self._section_heights_m()
        np.fmax.at(heights_m, self._first_twins, self._heights_m)
        reach_m = (GREATEST_SETBACK + WIDEST_TERRACE) * heights_m[self._first_twins]
        return neighbours(self._segments, reach_m)

    def _section_heights_m(self) -> np.ndarray:
        """No section of a wall is typed or surveyed as taller than this."""
        typed, (top, bottom) = np.zeros(len(self.fids)), np.full((2, len(self.fids)), np.nan)
        for block in self.blocks(SECTIONS, ["wall_id", HEIGHT.name]):
            np.fmax.at(typed, self.rows_of(block.column("wall_id")), _numbers(block, HEIGHT))
        for block in self.blocks(PROFILES, ["wall_id", ELEVATION.name]):
            rows, levels = self.rows_of(block.column("wall_id")), _numbers(block, ELEVATION)
            np.fmax.at(top, rows, levels)
            np.fmin.at(bottom, rows, levels)
        return np.fmax(typed, np.minimum(top - bottom, HEIGHT.maximum or np.inf))


def connected(count: int, links: np.ndarray) -> np.ndarray:
    """For each of `count` things, the lowest that `links`, (2, k), lead to from it."""
    lowest = np.arange(count)
    while (ends := lowest[links])[0].size:
        is_open = ends[0] != ends[1]
        links, ends = links[:, is_open], ends[:, is_open]
        np.minimum.at(lowest, ends.max(axis=0), ends.min(axis=0))
        while (lowest != (further := lowest[lowest])).any():
            lowest = further
    return lowest


def _codes(wall_ids: Iterable[Any]) -> np.ndarray:
    """Two ids that came to share a code would only be kept together."""
    return np.fromiter(map(hash, map(id_key, wall_ids)), np.int64)


def _numbers(block: Table, field: Field) -> np.ndarray:
    return np.array(read_column(block, field), float)
