"""The lines of a CAD drawing, from the entities that GDAL reads out of a DXF."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from ..inventory.ids import id_key
from ..messages import IshigakiError

MAX_ENTITIES = 50_000
ENTITY_FIELDS = ("Layer", "PaperSpace", "SubClasses")
GAP_SHARE = 0.002  # Of a line's size: ends this near each other were meant to meet.
_ANNOTATION = re.compile("Dimension|Leader|Hatch")


class Entity(NamedTuple):
    """A geometry, Z included, with GDAL's `ENTITY_FIELDS`."""

    shape: Geometry | None
    layer: str | None = None
    paper_space: Any = None
    subclasses: str | None = None


class Line(NamedTuple):
    """`points` are (n, 2) distances and levels, in the drawing's unit."""

    layer: str
    points: np.ndarray


# Reads a DXF, and stops at one entity more than `MAX_ENTITIES`.
DrawingReader = Callable[[Path], Sequence[Entity]]


def drawn_lines(content: bytes, name: str, read_drawing: DrawingReader) -> list[Line]:
    """The open lines of the model, with those of a layer that meet end to end joined."""
    by_layer: dict[str, list[Geometry]] = defaultdict(list)
    for entity in _entities(content, name, read_drawing):
        if not (entity.paper_space or _ANNOTATION.search(entity.subclasses or "")):
            by_layer[entity.layer or "0"].append(entity.shape)
    return [
        Line(_layer_name(layer), points)
        for layer, shapes in by_layer.items()
        for points in _joined(_open_parts(shapes))
    ]


def on_layer(lines: list[Line], layer: str) -> list[Line]:
    names = dict.fromkeys(line.layer for line in lines)
    wanted = {name for name in names if id_key(name).lower() == id_key(layer).lower()}
    if not wanted:
        raise IshigakiError("drawing.no_such_layer", layer=layer, layers=list(names)[:20] or "-")
    return [line for line in lines if line.layer in wanted]


def _entities(content: bytes, name: str, read_drawing: DrawingReader) -> Sequence[Entity]:
    """GDAL believes the header's code page, though a DXF since 2007 is UTF-8 whatever it says.

    So it reads a copy that claims Latin-1, which hands over the layers' names byte for byte.
    """
    if b"EOF" not in content[-1000:]:  # GDAL would hand over what comes before the break.
        raise IshigakiError("drawing.unreadable")
    if not content.startswith(b"AutoCAD Binary DXF"):
        content = content.removeprefix(b"\xef\xbb\xbf")
        content = re.sub(rb"(?<! ) +(?=[\r\n])", b"", content)  # Spaces that an editor left.
    content = re.sub(rb"(\$DWGCODEPAGE\s+3\s+)\w+", rb"\1ANSI_1252", content, count=1)
    with TemporaryDirectory() as folder:
        copy = Path(folder) / name.replace("|", "_")
        copy.write_bytes(content)
        entities = read_drawing(copy)
    if len(entities) > MAX_ENTITIES:
        raise IshigakiError("drawing.too_many_entities", limit=MAX_ENTITIES)
    return entities


def _layer_name(latin: str) -> str:
    for encoding in ("utf-8", "cp932"):
        with suppress(UnicodeError):
            name = latin.encode("latin-1").decode(encoding)
            return re.sub(r"\\U\+((?i:[0-9a-cef][0-9a-f]{3}))", lambda m: chr(int(m[1], 16)), name)
    return latin


def _open_parts(shapes: Iterable[Geometry | None]) -> list[np.ndarray]:
    """The (n, 3) points of each line that has a place and two ends."""
    parts = shapely.get_parts(shapely.get_parts(np.array(list(shapes), object)))
    lines = parts[shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING]
    found = (shapely.get_coordinates(line, include_z=True) for line in lines)
    sound = (np.nan_to_num(points) for points in found if len(points) > 1)
    return [p for p in sound if np.abs(p).max() < 1e10 and (p[0] != p[-1]).any()]


def _joined(parts: list[np.ndarray]) -> list[np.ndarray]:
    standing = [_upright(points) for points in parts if _is_standing(points)]
    flat = [points[:, :2] for points in parts if not _is_standing(points)]
    _close_gaps(flat)
    lines = shapely.MultiLineString([points for points in flat if np.ptp(points, axis=0).any()])
    merged = shapely.get_parts(shapely.line_merge(lines))
    return [*standing, *(shapely.get_coordinates(line) for line in merged if not line.is_closed)]


def _close_gaps(lines: list[np.ndarray]) -> None:
    """Moves each end, in place, onto an earlier one that it all but meets."""
    sizes = [np.ptp(points, axis=0).max() for points in lines]
    gap = max(GAP_SHARE * float(np.median(sizes or 0)), 1e-6)
    met: dict[tuple[float, float], np.ndarray] = {}
    for end in (points[place] for points in lines for place in (0, -1)):
        x, y = (end // gap).tolist()
        cells = ((x + dx, y + dy) for dx in (0, -1, 1) for dy in (0, -1, 1))
        end[:] = met.setdefault(next((cell for cell in cells if cell in met), (x, y)), end)


def _is_standing(points: np.ndarray) -> bool:
    return bool(np.ptp(points[:, 2]) > 0.05 * np.ptp(points, axis=0).max())


def _upright(points: np.ndarray) -> np.ndarray:
    """A 3D polyline that stands where it was surveyed, seen square to its own plane."""
    plan = points[:, :2] - points[np.argmin(points[:, 2]), :2]
    axis = np.linalg.eigh(plan.T @ plan)[1][:, -1]
    return np.column_stack([points[:, :2] @ axis, points[:, 2]])
