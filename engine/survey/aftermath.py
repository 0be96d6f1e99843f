"""What has to be saved together with any new survey data."""

from collections.abc import Sequence

from ..diagnosis.staleness import mark_stale
from ..inventory.inventory import Inventory
from ..inventory.table import Change
from ..maps.stored import default_style_changes
from ..messages import Language


def with_aftermath(
    inventory: Inventory, changes: Sequence[Change], language: Language
) -> list[Change]:
    """The changes, the marks on the verdicts that they outdate, and the forms of new tables."""
    if not changes:
        return []
    after = inventory.after(changes)
    return [*changes, *mark_stale(after), *default_style_changes(after, language)]
