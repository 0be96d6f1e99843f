"""A file that holds our styles, with results put in by hand."""

from shapely import MultiLineString

from ishigaki.engine.inventory.inventory import blank_inventory, create_inventory
from ishigaki.engine.inventory.schema import WALLS, tables
from ishigaki.engine.inventory.table import Table
from ishigaki.engine.maps.stored import default_style_changes
from ishigaki.plugin.store import create_store
from support.castles import CRS, lines


def write_styled(path, walls, language="en", *, is_whole=True):
    """A file of `walls`, results and all, with every other declared table if `is_whole`."""
    geometry = [MultiLineString([line]) for line in lines(len(walls))]
    rows = {WALLS.name: Table.from_rows(walls, geometry=geometry)}
    with create_store(path) as store:
        inventory, _ = blank_inventory(store, CRS)
        changes = [
            inventory.change(table, fields=table.fields, insert=rows.get(name))
            for name, table in tables().items()
            if is_whole or table is WALLS
        ]
        styles = default_style_changes(inventory.after(changes), language)
        create_inventory(store, CRS, changes + styles)
    return path
