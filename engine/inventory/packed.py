"""Long columns that wait to be written, and meanwhile take up next to no memory."""

import os
import pickle  # nosec B403
import tempfile
import weakref
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from .files import unwritable
from .repeated import Block
from .table import Change, Table

_IN_MEMORY_BYTES = 16_000_000  # Some 10,000 walls, so no real castle comes near the disk.
_ROWS_AT_ONCE = 2000


class Spool:
    """Blocks of cells: in memory while they are few, and then in a temporary file."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
        weakref.finalize(self, _discard, self._file)

    def put(self, cells: Block) -> int:
        """Where they now lie."""
        try:
            start = self._file.seek(0, os.SEEK_END)
            pickle.dump(cells, self._file)
            self._file.flush()
        except OSError as error:
            raise unwritable(Path(tempfile.gettempdir()), error) from error
        return start

    def get(self, place: int) -> Block:
        self._file.seek(place)
        return pickle.load(self._file)  # Our own bytes.  # nosec B301


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # What a full disk would not take is no longer wanted.
        file.close()


class PackedColumn(Sequence):
    """Cells that are added a block at a time. Reading them in order unpacks each block once."""

    def __init__(self, spool: Spool) -> None:
        self._spool = spool
        self._places: list[int] = []
        self._starts = [0]
        self._open: tuple[int, list] = (-1, [])

    def add(self, cells: Block) -> None:
        self._places.append(self._spool.put(cells))
        self._starts.append(self._starts[-1] + len(cells))

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self.blocks())

    def blocks(self) -> Iterator[Block]:
        return map(self._spool.get, self._places)

    def __getitem__(self, index: Any) -> Any:
        rows = range(len(self))[index]
        if isinstance(rows, int):
            number = bisect_right(self._starts, rows) - 1
            return self._block(number)[rows - self._starts[number]]
        if rows.step != 1:
            return list(self)[index]
        cells: list[Any] = []
        while (row := rows.start + len(cells)) < rows.stop:
            number = bisect_right(self._starts, row) - 1
            start = self._starts[number]
            cells += self._block(number)[row - start : rows.stop - start]
        return cells

    def _block(self, number: int) -> list[Any]:
        if self._open[0] != number:
            self._open = number, list(self._spool.get(self._places[number]))
        return self._open[1]


def pack(packed: dict[str, PackedColumn], columns: Mapping[str, Block], spool: Spool) -> None:
    """Add a block of rows."""
    for name, cells in columns.items():
        packed.setdefault(name, PackedColumn(spool)).add(cells)


def row_blocks(columns: Sequence[Sequence[Any]]) -> Iterator[Sequence[Block]]:
    """The columns side by side, some rows at a time: as they were packed, if that was together."""
    packed = [column for column in columns if isinstance(column, PackedColumn)]
    if len(packed) == len(columns) and all(one._starts == packed[0]._starts for one in packed):
        yield from zip(*(column.blocks() for column in packed), strict=True)
    else:
        unread = list(map(iter, columns))
        while any(block := [list(islice(column, _ROWS_AT_ONCE)) for column in unread]):
            yield block


def spooled(change: Change, spool: Spool) -> Change:
    """The same change, with all of its cells and their feature ids in the spool."""

    def column(cells: Sequence[Any]) -> Sequence[Any]:
        if isinstance(cells, PackedColumn):
            return cells
        (packed := PackedColumn(spool)).add(list(cells))
        return packed

    def table(rows: Table | None) -> Table | None:
        if rows is None:
            return None
        columns = {name: column(cells) for name, cells in rows.columns.items()}
        return replace(rows, columns=columns, fids=column(rows.fids))

    return replace(change, update=table(change.update), insert=table(change.insert))
