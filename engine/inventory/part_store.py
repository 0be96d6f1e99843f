"""Some of a GeoPackage's rows, as if they were all that it has."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Protocol, runtime_checkable

import numpy as np

from .store import MemoryStore, Store
from .table import Table


@runtime_checkable
class PiecewiseStore(Store, Protocol):
    """A store that can read some rows of a table, and keeps none."""

    def read(
        self, name: str, columns: Collection[str] | None = None, fids: np.ndarray | None = None
    ) -> Table:
        """With `fids`, those rows alone."""

    def blocks(
        self, name: str, columns: Collection[str], *, with_geometry: bool = False
    ) -> Iterator[Table]:
        """Every row, a few thousand at a time."""


class PartStore(MemoryStore):
    """Of each table in `fids` it has those rows alone, and it has every other table whole."""

    def __init__(self, whole: PiecewiseStore, fids: Mapping[str, np.ndarray]) -> None:
        super().__init__(whole)
        self._whole, self._fids = whole, fids

    def read(self, name: str, columns: Collection[str] | None = None) -> Table:
        return self._whole.read(name, columns, self._fids.get(name))

    def count(self, name: str) -> int:
        return len(self._fids[name]) if name in self._fids else self._whole.count(name)

    def filled_columns(self, name: str, columns: Sequence[str]) -> list[str]:
        return self.read(name, columns).filled(columns)
