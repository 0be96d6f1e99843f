"""One castle's tables, and the rules that keep a write away from what is the user's own.

Every job reads an `Inventory` and returns `Change`s. `save` commits them as one transaction.
"""

from collections.abc import Collection, Sequence
from datetime import datetime
from functools import cached_property
from itertools import chain
from pathlib import Path

import numpy as np
import shapely

from ..messages import IshigakiError
from . import backups
from .field import Field, Kind, TableDefinition
from .metres import MetricPlane
from .repackaged import other_name_key, recovered_meta
from .schema import SECTIONS, WALLS, tables
from .store import MemoryStore, Store
from .table import Change, Schema, Table, find_name
from .tables.inspections import INSPECTIONS
from .tables.loads import LOADS
from .tables.observations import UUID
from .tables.records import META
from .uuids import with_uuids
from .versions import FORMAT_2_INPUTS, NEWEST_FORMAT, format_needed
from .z_values import flattened, with_own_z


class Inventory:
    """The tables of a store, read when first asked for.

    Args:
        layer: the wall layer's name, needed only if the file has several line layers and has
            not been written by us yet.
    """

    def __init__(self, store: Store, layer: str | None = None) -> None:
        self.store = store
        self._tables: dict[str, Table] = {}
        self.meta: dict[str, str] = {}
        self.meta = self._read_meta()
        self.wall_layer = self._find_wall_layer(layer)
        self.meta = recovered_meta(self.meta, store.schemas(), self.wall_layer)

    @property
    def walls(self) -> Table:
        return self.table(WALLS)

    @property
    def crs(self) -> str | None:
        return self.store.schemas()[self.wall_layer].crs

    @cached_property
    def plane(self) -> MetricPlane:
        return MetricPlane.around(self.walls.geometry or (), self.crs, self.store.reproject)

    @cached_property
    def lines_m(self) -> np.ndarray:
        """The walls' lines in `plane`, row for row; `None` where a wall has no geometry."""
        return self.plane.to_metres(self.walls.geometry or [None] * len(self.walls))

    @cached_property
    def lengths_m(self) -> np.ndarray:
        """The walls' lengths, row for row; 0 where a wall has no line."""
        return np.nan_to_num(shapely.length(self.lines_m), posinf=0)

    def name_of(self, definition: TableDefinition) -> str:
        """The table's name in the file, or the name it will get."""
        if definition is WALLS:
            return self.wall_layer
        name = self.meta.get(other_name_key(definition), definition.name)
        if name == definition.name and self.has_namesake(definition):
            name = f"ishigaki_{name}"
        return find_name(name, self.store.schemas()) or name

    def has_namesake(self, definition: TableDefinition) -> bool:
        """Whether the user has a table of their own under our name for this one."""
        found = definition.known_by and find_name(definition.name, self.store.schemas())
        columns = self.store.schemas()[found].kinds if found else None
        return columns is not None and not all(find_name(n, columns) for n in definition.known_by)

    def schema(self, definition: TableDefinition) -> Schema | None:
        """What the file says of the table; `None` if it has no such table."""
        return self.store.schemas().get(self.name_of(definition))

    def kind_of(self, definition: TableDefinition, name: str) -> Kind | None:
        """The type that the file gives a column, which may not be the declared one."""
        schema = self.schema(definition)
        return schema.kinds.get(find_name(name, schema.kinds) or name) if schema else None

    def table(self, definition: TableDefinition, columns: Collection[str] | None = None) -> Table:
        """The table, empty if the file has none. With `columns`, other columns may be left out."""
        name = self.name_of(definition)
        if name in self._tables:
            return self._tables[name]
        if name not in self.store.schemas():
            return Table(geometry=[] if definition.geometry else None)
        if columns is not None:
            return self.store.read(name, columns)
        return self._tables.setdefault(name, self.store.read(name))

    def count(self, definition: TableDefinition) -> int:
        """How many rows the table has."""
        name = self.name_of(definition)
        is_unread = name in self.store.schemas() and name not in self._tables
        return self.store.count(name) if is_unread else len(self.table(definition))

    def filled_columns(self, definition: TableDefinition, names: Sequence[str]) -> list[str]:
        """Those of `names` in which some row has a value."""
        name = self.name_of(definition)
        if name in self._tables or name not in self.store.schemas():
            return self.table(definition).filled(names)
        return self.store.filled_columns(name, names)

    def results(self, definition: TableDefinition, name: str) -> Sequence:
        """A result column; all empty where the column of that name is the user's own."""
        table = self.table(definition)
        is_ours = name in self.result_fields(self.name_of(definition))
        return table.column(name) if is_ours else [None] * len(table)

    def users_columns(self, results: Sequence[Field]) -> list[str]:
        """The names of those results under which the walls have a column of the user's own."""
        ours = self.result_fields(self.wall_layer)
        return [f.name for f in results if f.name not in ours and self.kind_of(WALLS, f.name)]

    def result_fields(self, table: str) -> list[str]:
        """The columns of a table that we added to hold results."""
        return self._meta_list(f"result_fields.{table.lower()}")

    def change(
        self,
        definition: TableDefinition,
        *,
        fields: Sequence[Field] = (),
        delete: Sequence[int] = (),
        update: Table | None = None,
        insert: Table | None = None,
    ) -> Change:
        """A change to one of our tables that also adds whichever declared columns it writes.

        A new table gets all its declared columns but the results. `fields` adds further ones.
        Each new row of a table that users fill gets a uuid.
        """
        written = {name for rows in (update, insert) if rows for name in rows.columns}
        is_new = self.schema(definition) is None
        declared = [
            field
            for field in definition.fields
            if field.name in written or (is_new and not field.is_result)
        ]
        wanted = list({field.name: field for field in [*declared, *fields]}.values())
        name = self.name_of(definition)
        change = Change(name, wanted, definition.geometry, self.crs, delete, update, insert)
        return with_uuids(self, definition, change)

    def after(self, changes: Sequence[Change]) -> "Inventory":
        """The inventory as it would be with `changes` saved, in memory only.

        Rows that `changes` inserts have feature ids that the file will not share, so a later
        change must not update or delete them.
        """
        store = MemoryStore(self.store)
        for name, table in self._tables.items():
            store.put(name, table, self.store.schemas()[name])
        store.commit([*flattened(self.wall_layer, changes), self._claim(changes)])
        return Inventory(store, self.wall_layer)

    def save(self, changes: Sequence[Change], *, back_up: bool = False) -> Path | None:
        """Commit `changes`, and return the backup, if one was made.

        Our first write to a file is backed up, and so is one that raises its format, for good.
        The inventory is spent afterwards: open the store again to read or write more.
        """
        claim = self._claim(changes)
        path, backup = self.store.path, None
        is_migration = self.meta.get("format_version") != self._format(changes)
        if path and (back_up or is_migration):
            backup = backups.back_up(self.store, path, is_kept=is_migration)
        self.store.commit([*with_own_z(self.store, self.wall_layer, changes), claim])
        if path and backup:
            backups.thin(path, datetime.now())
        return backup

    def _claim(self, changes: Sequence[Change]) -> Change:
        """The change to `ishigaki_meta` that records what is ours, refusing what is the user's."""
        meta = self.meta | {"format_version": self._format(changes), "wall_layer": self.wall_layer}
        result_tables = self._meta_list("result_tables")
        definitions = {self.name_of(table).lower(): table for table in tables().values()}
        for change in changes:
            name = find_name(change.table, self.store.schemas())
            definition = definitions.get(change.table.lower())
            if definition and definition.is_result and definition.name not in result_tables:
                # A write that was killed may have left a table of ours behind, empty.
                if name and not self._is_left_empty(name, definition):
                    raise IshigakiError("file.table_is_users", table=name)
                result_tables.append(definition.name)
            key = f"result_fields.{change.table.lower()}"
            ours = [field for field in meta.get(key, "").split(",") if field]
            new = [f.name for f in change.fields if f.is_result and f.name not in ours]
            columns = self.store.schemas()[name].kinds if name else {}
            if taken := [found for field in new if (found := find_name(field, columns))]:
                raise IshigakiError("file.field_is_users", table=name, fields=taken)
            if new:
                meta[key] = ",".join(ours + new)
        meta["result_tables"] = ",".join(result_tables)
        rows = Table({"key": list(meta), "value": list(meta.values())})
        return self.change(META, delete=self.table(META).fids, insert=rows)

    def _format(self, changes: Sequence[Change]) -> str:
        tables_after = [*self.store.schemas(), *(change.table for change in changes)]
        if find_name(self.name_of(INSPECTIONS), tables_after):
            return str(NEWEST_FORMAT)  # A release of format 1 would give a fallen wall its ○.
        if find_name(self.name_of(LOADS), tables_after):
            return str(NEWEST_FORMAT)  # It would diagnose without them.
        names = [self.name_of(definition) for definition in (WALLS, SECTIONS)]
        stored = (
            self.table(definition, FORMAT_2_INPUTS)
            for definition in (WALLS, SECTIONS)
            if any(self.kind_of(definition, name) for name in FORMAT_2_INPUTS)
        )
        written = [(c.update, c.insert) for c in changes if find_name(c.table, names)]
        return str(format_needed(self.meta, chain(stored, filter(None, chain(*written)))))

    def _is_left_empty(self, name: str, definition: TableDefinition) -> bool:
        declared = {field.name for field in definition.fields}
        return set(self.store.schemas()[name].kinds) <= declared and not self.store.read(name, ())

    def _meta_list(self, key: str) -> list[str]:
        return [item for item in self.meta.get(key, "").split(",") if item]

    def _read_meta(self) -> dict[str, str]:
        rows = self.table(META).rows(["key", "value"])
        meta = {str(row["key"]): str(row["value"] or "") for row in rows}
        version = meta.get("format_version", "1")
        if not version.isdecimal() or int(version) > NEWEST_FORMAT:
            raise IshigakiError("file.newer_format", version=version, known=NEWEST_FORMAT)
        return meta

    def _find_wall_layer(self, wanted: str | None) -> str:
        schemas = self.store.schemas()
        lines = [name for name, schema in schemas.items() if schema.geometry in ("line", "any")]
        recorded = find_name(self.meta.get("wall_layer", ""), lines)
        if wanted is not None:
            found = find_name(wanted, lines)
            if found is None:
                raise IshigakiError("file.no_such_line_layer", layer=wanted, layers=lines or "-")
            if recorded and recorded != found:
                raise IshigakiError("file.other_wall_layer", layer=found, recorded=recorded)
            return found
        if found := recorded or find_name(WALLS.name, lines):
            return found
        likely = [name for name in lines if find_name("height_m", schemas[name].kinds)] or lines
        if len(likely) == 1:
            return likely[0]
        if not lines:
            raise IshigakiError("file.no_line_layer")
        raise IshigakiError("file.several_line_layers", layers=likely)


def blank_inventory(store: Store, crs: str | None) -> tuple[Inventory, Change]:
    """An inventory with no walls, laid over a new, empty file, and the change that creates it.

    Build further changes on the inventory, then hand them all to `create_inventory`.
    """
    fields = [*(field for field in WALLS.fields if not field.is_result), UUID]
    change = Change(WALLS.name, fields, WALLS.geometry, crs)
    overlay = MemoryStore(store)
    overlay.commit([change])
    return Inventory(overlay), change


def create_inventory(store: Store, crs: str | None, changes: Sequence[Change] = ()) -> None:
    """Commit the wall layer and `changes` to a new, empty file."""
    inventory, walls = blank_inventory(store, crs)
    store.commit([walls, *changes, inventory._claim(changes)])
