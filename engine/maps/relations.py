"""Which tables are listed under a wall. A form names a relation; only a project can hold one."""

from dataclasses import dataclass

from ..inventory.field import TableDefinition
from ..inventory.inventory import Inventory
from ..inventory.schema import WALLS, tables
from ..inventory.table import find_name


@dataclass(frozen=True)
class Relation:
    """From the rows of `child` to their wall, with the two columns as the file spells them."""

    id: str
    child: TableDefinition
    child_column: str
    wall_column: str


def relations(inventory: Inventory) -> list[Relation]:
    """One for each of our tables in the file whose rows belong to a wall; inputs first."""
    wall_column = _wall_id_column(inventory, WALLS)
    return [
        Relation(f"ishigaki_{child.name}", child, column, wall_column)
        for child in sorted(our_tables(inventory), key=lambda table: table.is_result)
        if wall_column and child is not WALLS and (column := _wall_id_column(inventory, child))
    ]


def our_tables(inventory: Inventory) -> list[TableDefinition]:
    """The format's tables that the file has, less the user's own that only share a name."""
    return [table for table in tables().values() if table is WALLS or _is_ours(inventory, table)]


def _is_ours(inventory: Inventory, table: TableDefinition) -> bool:
    schema = inventory.schema(table)
    if schema is None or inventory.name_of(table) == inventory.wall_layer:
        return False
    if table.is_result:
        return table.name in inventory.meta.get("result_tables", "").split(",")
    return any(find_name(name, schema.kinds) for name in (*table.key, "wall_id"))


def _wall_id_column(inventory: Inventory, table: TableDefinition) -> str | None:
    schema = inventory.schema(table)
    return find_name("wall_id", schema.kinds) if schema else None
