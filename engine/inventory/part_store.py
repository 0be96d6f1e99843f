"""Some of a GeoPackage's rows, as if they were all that it has."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from .geopackage import GeoPackage
from .store import MemoryStore
from .table import Table


class PartStore(MemoryStore):
    """Of each table in `fids` it has those rows alone, and it has every other table whole."""

    def __init__(self, whole: GeoPackage, fids: Mapping[str, np.ndarray]) -> None:
        super().__init__(whole)
        self._whole, self._fids = whole, fids

    def read(self, name: str, columns: Collection[str] | None = None) -> Table:
        return self._whole.read(name, columns, self._fids.get(name))

    def count(self, name: str) -> int:
        return len(self._fids[name]) if name in self._fids else self._whole.count(name)

    def filled_columns(self, name: str, columns: Sequence[str]) -> list[str]:
        return self.read(name, columns).filled(columns)
