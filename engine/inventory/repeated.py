"""Columns of rows that come in groups of one size, such as the twelve checks of each section."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any


@dataclass(frozen=True)
class PerGroup:
    """One of `cells` for each group, which all of its `size` rows have."""

    cells: Sequence[Any]
    size: int

    def __len__(self) -> int:
        return len(self.cells) * self.size

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(map(repeat, self.cells, repeat(self.size)))


@dataclass(frozen=True)
class InEveryGroup:
    """The `cells` of one group, which all `count` groups have."""

    cells: Sequence[Any]
    count: int

    def __len__(self) -> int:
        return len(self.cells) * self.count

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(repeat(self.cells, self.count))


Block = list[Any] | PerGroup | InEveryGroup
