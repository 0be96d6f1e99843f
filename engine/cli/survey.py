"""What the commands that bring in survey data do alike."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..inventory.geopackage import open_geopackage
from ..inventory.inventory import Inventory
from ..inventory.table import Change
from ..messages import Message
from ..survey.aftermath import with_aftermath


@contextmanager
def opened(options: Namespace) -> Iterator[Inventory]:
    with open_geopackage(options.file, write=True) as store:
        yield Inventory(store, options.layer)


def save(
    inventory: Inventory, changes: Sequence[Change], options: Namespace, *, back_up: bool
) -> list[Message]:
    """Save the changes, if there are any, and say where the backup is."""
    changes = with_aftermath(inventory, changes, options.lang)
    backup = inventory.save(changes, back_up=back_up) if changes else None
    return [Message("file.backed_up", path=backup)] if backup else []
