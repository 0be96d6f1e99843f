"""What stays registered of a table that was dropped with plain SQL, and is in a new one's way."""

from collections.abc import Iterable

from .sql_text import literal, quoted

# The end of a query for the `name` of each register that a file has.
REGISTERS = (
    "FROM sqlite_master WHERE name IN "
    "('gpkg_extensions', 'gpkg_ogr_contents', 'gpkg_geometry_columns', 'gpkg_contents')"
)


def clearing(table: str, registers: Iterable[str]) -> list[str]:
    """The statements that clear it away. The file must have no such table."""
    own = f"lower(table_name) = lower({literal(table)})"
    # `gpkg_contents` comes last, since the others refer to it.
    rows = [f"DELETE FROM {quoted(name)} WHERE {own}" for name in sorted(registers, reverse=True)]  # nosec B608
    return [*rows, f"DROP TABLE IF EXISTS {quoted(f'rtree_{table}_geom')}"]
