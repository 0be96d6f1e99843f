"""How a command opens the inventory that its options name, and what it says of saving it."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..inventory.geopackage import open_geopackage
from ..inventory.inventory import Inventory
from ..inventory.table import Change
from ..messages import Message


class Saved(NamedTuple):
    backup: Path | None

    @property
    def lines(self) -> list[Message]:
        return [Message("file.backed_up", path=self.backup)] if self.backup else []


@contextmanager
def opened(options: Namespace, *, write: bool = True) -> Iterator[Inventory]:
    with open_geopackage(options.file, write) as store:
        yield Inventory(store, options.layer)


def save(inventory: Inventory, changes: Sequence[Change], *, back_up: bool = False) -> Saved:
    """With no changes, the file is not touched."""
    return Saved(inventory.save(changes, back_up=back_up) if changes else None)
