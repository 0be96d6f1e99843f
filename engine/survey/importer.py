"""What a reader of one kind of survey file declares, is told, and hands back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..inventory.inventory import Inventory
from ..inventory.table import Change
from ..messages import Message, Words
from ..progress import Progress


@dataclass(frozen=True)
class ImportOptions:
    """What the user has stated, where a file does not say. An importer reads those it needs.

    Attributes:
        table, sheet: the inventory's table to fill, and the workbook's sheet to read.
        columns: a field's name by header; an empty name keeps the column as the user's own.
        units: a unit by header or field name; under the empty name, that of a whole drawing.
        wall_id, section_id: what the file describes, if it does not name that itself.
        crs, swap_xy: the system of the file's coordinates, and whether X points north.
    """

    table: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    wall_id: str | None = None
    section_id: str | None = None
    crs: str | None = None
    swap_xy: bool = False


@dataclass(frozen=True)
class Imported:
    """What an import would do. `changes` is empty if the inventory holds it all already.

    Attributes:
        lines, data: the summary, for people and for `--json`.
        errors: values that cannot be read. With any, nothing is written.
        unmatched: rows that belong to no wall. They are reported, and the rest is written.
    """

    changes: Sequence[Change] = ()
    lines: Sequence[Message] = ()
    data: Mapping[str, Any] = field(default_factory=dict)
    errors: Sequence[Message] = ()
    unmatched: Sequence[Message] = ()


@dataclass(frozen=True)
class Importer:
    """One kind of file.

    Attributes:
        suffixes: in lower case, with the dot.
        max_bytes: a larger file is refused before `read` is called.
        read: writes nothing, and raises `IshigakiError` for a file that it cannot use at all.
    """

    label: Words
    suffixes: tuple[str, ...]
    max_bytes: int
    read: Callable[[Inventory, Path, ImportOptions, Progress], Imported]
