"""A GeoPackage's geometry blob: a short header with the envelope, then WKB (OGC 12-128, 2.1.3)."""

import sqlite3
import struct
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np
import shapely
from shapely import Geometry

from .sql_text import literal, quoted

_ENVELOPE_BYTES = (0, 32, 48, 48, 64, 0, 0, 0)
_LITTLE_ENDIAN, _XY_ENVELOPE, _EMPTY = 0b1, 0b10, 0b10000
_MULTI = {
    "MULTIPOINT": shapely.multipoints,
    "MULTILINESTRING": shapely.multilinestrings,
    "MULTICURVE": shapely.multilinestrings,
    "MULTIPOLYGON": shapely.multipolygons,
}


def decode(blobs: Sequence[bytes | None]) -> list[Geometry | None] | None:
    """Flat geometries, `None` for a missing or damaged one; or `None` if shapely meets an arc."""
    wkbs = list(map(_wkb, blobs))
    if any(_type_code(start) > 7 for start in {wkb[:5] for wkb in wkbs if wkb}):
        return None
    return from_wkb(wkbs)


def rows_with_z(table: str) -> str:
    """The end of a query for a table's rows, which finds none if the table can have no Z."""
    own = f"lower(table_name) = lower({literal(table)})"
    return f"FROM {quoted(table)} WHERE (SELECT z FROM gpkg_geometry_columns WHERE {own})"  # nosec B608


def decode_with_z(blobs: Mapping[int, object]) -> dict[int, Geometry]:
    """Those that have Z values and no arcs."""
    wkbs = {fid: wkb for fid, blob in blobs.items() if (wkb := _wkb(blob)) and _type_code(wkb) < 8}
    shapes = shapely.from_wkb(np.array(list(wkbs.values()), dtype=object), on_invalid="ignore")
    return {fid: shape for fid, shape in zip(wkbs, shapes, strict=True) if shape and shape.has_z}


def from_wkb(wkbs: Sequence[bytes | None]) -> list[Geometry | None]:
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(np.array(wkbs, dtype=object), on_invalid="ignore")
    return shapely.force_2d(shapes).tolist()


def encode(geometry: Geometry | None, srs_id: int, type_name: str, z: int) -> bytes | None:
    """The blob for a column of the given type, which the geometry is made to match.

    `z` is the column's: 0 for no Z values, 1 if they are needed, 2 if they are allowed.
    """
    if geometry is None or geometry.is_empty:
        return None
    parts = shapely.get_parts(geometry)
    if type_name in _MULTI:
        geometry = _MULTI[type_name](parts)
    elif len(parts) == 1:
        geometry = parts[0]
    west, south, east, north = geometry.bounds
    flags = _LITTLE_ENDIAN | _XY_ENVELOPE
    header = struct.pack("<2sBBi4d", b"GP", 0, flags, srs_id, west, east, south, north)
    if z != 2:
        geometry = shapely.force_3d(geometry) if z else shapely.force_2d(geometry)
    return header + shapely.to_wkb(geometry, flavor="iso", byte_order=1)


def register_functions(connection: sqlite3.Connection) -> None:
    """Define what a spatial index's triggers call whenever a row is written."""
    connection.create_function("ST_IsEmpty", 1, _is_empty, deterministic=True)
    for position, name in enumerate(("ST_MinX", "ST_MaxX", "ST_MinY", "ST_MaxY")):
        connection.create_function(name, 1, partial(_bound, position), deterministic=True)


def _wkb(blob: object) -> bytes | None:
    if not isinstance(blob, bytes) or len(blob) < 13 or blob[:2] != b"GP":
        return None
    wkb = blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :]
    return wkb if len(wkb) >= 5 else None


def _type_code(wkb: bytes) -> int:
    return (int.from_bytes(wkb[1:5], "little" if wkb[0] else "big") & 0xFFFF) % 1000


def _is_empty(blob: bytes | None) -> bool | None:
    return None if blob is None else _wkb(blob) is None or bool(blob[3] & _EMPTY)


def _bound(position: int, blob: bytes) -> float | None:
    if blob[3] >> 1 & 7:
        order = "<" if blob[3] & _LITTLE_ENDIAN else ">"
        return struct.unpack_from(f"{order}d", blob, 8 + 8 * position)[0]
    return float(shapely.bounds(from_wkb([_wkb(blob)])[0])[(0, 2, 1, 3)[position]])
