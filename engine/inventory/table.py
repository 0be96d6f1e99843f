"""Tables as plain columns, and the changes that a job wants made to them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from shapely import Geometry

from .field import Field, GeometryType, Kind


@dataclass(frozen=True)
class Table:
    """Rows held as columns of plain Python values, with `None` for an empty cell.

    Dates are ISO text. A yes/no read from a file may be a bool, a number or text: pass it through
    `values.read_value`. Column names match in any letter case, as they do in a GeoPackage.

    Attributes:
        fids: the rows' feature ids; empty for rows that are not in a file yet.
        geometry: flat shapely geometries with arcs made into segments, or `None` if there is none.
    """

    columns: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    fids: Sequence[int] = ()
    geometry: Sequence[Geometry | None] | None = None

    @classmethod
    def from_rows(
        cls,
        rows: Iterable[Mapping[str, Any]],
        fids: Sequence[int] = (),
        geometry: Sequence[Geometry | None] | None = None,
    ) -> "Table":
        """A table with every column that any row has. A row that lacks one is empty there."""
        rows = list(rows)
        names = dict.fromkeys(name for row in rows for name in row)
        return cls({name: [row.get(name) for row in rows] for name in names}, fids, geometry)

    def __len__(self) -> int:
        return max(map(len, [self.fids, *self.columns.values(), *self._geometry_column()]))

    def _geometry_column(self) -> list[Sequence[Geometry | None]]:
        return [] if self.geometry is None else [self.geometry]

    def has(self, name: str) -> bool:
        return find_name(name, self.columns) is not None

    def column(self, name: str) -> Sequence[Any]:
        """The named column; all empty if the table has none of that name."""
        found = find_name(name, self.columns)
        return [None] * len(self) if found is None else self.columns[found]

    def filled(self, names: Iterable[str]) -> list[str]:
        """Those of `names` in which some row has a value."""
        present = (name for name in names if self.has(name))
        return [n for n in present if any(cell not in (None, "") for cell in self.column(n))]

    def rows(self, names: Iterable[str] | None = None) -> Iterator[dict[str, Any]]:
        """Each row as a dictionary of the named columns, or of all."""
        names = list(self.columns if names is None else names)
        for _, *cells in zip(range(len(self)), *map(self.column, names), strict=True):
            yield dict(zip(names, cells, strict=True))


@dataclass(frozen=True)
class Schema:
    """What a file says of one of its tables, without the rows.

    Attributes:
        kinds: the columns, less the feature id and the geometry.
        geometry: `point`, `line`, `polygon`, `any`, or `None` for a table of attributes.
        crs: an authority code such as `EPSG:6674`, or WKT; `None` where it is undefined.
    """

    kinds: Mapping[str, Kind]
    geometry: str | None = None
    crs: str | None = None
    geometry_column: str | None = None


@dataclass(frozen=True)
class Change:
    """What to do to one table, in order: create, rename, add fields, delete, update, insert.

    Attributes:
        fields: columns that must exist; the missing ones are added.
        geometry, crs: used only if the table has to be created.
        delete: feature ids.
        update: new values for the rows of its `fids`. Other columns keep theirs, and so does the
            geometry unless `update.geometry` is given.
        rename: columns' new names, by their names in the file.
        keeps_fids: the rows of `insert` get its `fids`, which must be free.
    """

    table: str
    fields: Sequence[Field] = ()
    geometry: GeometryType | None = None
    crs: str | None = None
    delete: Sequence[int] = ()
    update: Table | None = None
    insert: Table | None = None
    rename: Mapping[str, str] = field(default_factory=dict)
    keeps_fids: bool = False


def joined_updates(changes: Iterable[Change]) -> list[Change]:
    """Neighbours that only update the same rows become one, since each rewrites its rows whole."""
    joined: list[Change] = []
    for change in changes:
        last = joined[-1] if joined and joined[-1].table == change.table else None
        first, second = last and _cells_updated(last), _cells_updated(change)
        if last and first and second and first.fids == second.fids:
            update = Table({**first.columns, **second.columns}, first.fids)
            joined[-1] = replace(last, fields=[*last.fields, *change.fields], update=update)
        else:
            joined.append(change)
    return joined


def _cells_updated(change: Change) -> Table | None:
    does_more = len(change.delete) or change.insert or change.rename
    return None if does_more or not change.update or change.update.geometry else change.update


def find_name(name: str, names: Iterable[str]) -> str | None:
    """`name` as `names` spells it, whatever the letter case."""
    folded = name.lower()
    return next((known for known in names if known.lower() == folded), None)


def geometry_family(geometry_type: str) -> str:
    """`point`, `line`, `polygon` or `any`, for a geometry type's name in any of its variants."""
    name = geometry_type.lower()
    if "point" in name:
        return "point"
    if "polygon" in name or "surface" in name:
        return "polygon"
    return "line" if "string" in name or "curve" in name else "any"
