"""The few fields that most walls need. Forms, tables and registers show the rest when filled."""

from .field import TableDefinition
from .inventory import Inventory

NAMING = ("wall_id", "section_id", "name", "bailey")
MEASURES = ("height_m", "batter_deg", "stone_height_m", "stone_depth_m")
SEEN_ON_SITE = (
    *("station_m", "masonry", "foundation_distress", "weak_ground", "ground_type", "wall_type"),
    *("core", "damage_history", "repair_method", "face_side", "excluded_reason"),
)
EVERYDAY_INPUTS = (*NAMING, *MEASURES, *SEEN_ON_SITE)

# Results that only the product reads.
BOOKKEEPING = (
    *("input_hash", "override_hash", "result_hash", "message_data", "priority_data", "rests_on"),
    *("assumed_inputs", "planned_as"),
)


def filled_inputs(inventory: Inventory, table: TableDefinition) -> list[str]:
    """The names of the inputs that some row has a value for, in their declared order."""
    return inventory.filled_columns(table, [f.name for f in table.fields if not f.is_result])
