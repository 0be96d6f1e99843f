"""A section drawn as a polyline in a DXF becomes a profile."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely
from shapely import Geometry

from ...diagnosis.surveyed_face import read_survey
from ...inventory.ids import id_key, id_text
from ...inventory.inputs.masonry import HEIGHT
from ...inventory.inventory import Inventory
from ...inventory.schema import SECTIONS
from ...inventory.table import Table
from ...inventory.tables.profiles import MAX_PROFILE_POINTS, PROFILES, SURVEYED_ON
from ...inventory.values import read_value
from ...messages import IshigakiError, Message, Words
from ...progress import Progress
from ..importer import Imported, Importer, ImportOptions
from ..stored_profiles import profile_rows, stored_surveys

MAX_LINES = 200  # Of those that might be the face.
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_HEADER_UNITS = {b"4": "mm", b"5": "cm", b"6": "m"}
_STEP_M = 0.1

Entities = Sequence[tuple[str, Geometry]]


@dataclass(frozen=True)
class _Drawn:
    """A line that reads as a face, if the drawing is in `unit`."""

    layer: str
    unit: str
    points: np.ndarray


def _read(inventory: Inventory, path: Path, options: ImportOptions, progress: Progress) -> Imported:
    wall_id, section_id = _names(inventory, path, options)
    day = read_value(SURVEYED_ON, options.surveyed_on).value
    if options.read_drawing is None:
        raise TypeError("a drawing needs the reader of the command line or of QGIS")
    content = path.read_bytes()
    lines = _lines(_entities(content, path.name, options.read_drawing), options.sheet)
    drawn = _the_face(lines, options.units.get(""), _header_unit(content), progress)
    key = (id_key(wall_id), id_key(section_id))
    surveys = stored_surveys(inventory).get(key, {})
    old = surveys.get(day or "")
    changes = []
    if old is None or not old.is_like(drawn.points):
        if day is None and any(surveys):
            raise IshigakiError("drawing.needs_date", section=section_id, date=max(surveys))
        insert = Table.from_rows(profile_rows(wall_id, section_id, day, drawn.points))
        changes.append(inventory.change(PROFILES, delete=old.fids if old else (), insert=insert))
    sections = inventory.table(SECTIONS).rows(SECTIONS.key)
    if key not in {(id_key(row["wall_id"]), id_key(row["section_id"])) for row in sections}:
        row = {"wall_id": wall_id, "section_id": section_id}
        changes.append(inventory.change(SECTIONS, insert=Table.from_rows([row])))
    survey = read_survey(drawn.points)
    outcome = "unchanged" if not changes else "changed" if old else "added"
    about = {"wall_id": wall_id, "section_id": section_id, "layer": drawn.layer, "unit": drawn.unit}
    shape = {name: survey.shape[name] for name in ("height_m", "batter_deg")}
    said = [
        Message(f"drawing.{outcome}", wall=wall_id, section=section_id),
        Message("drawing.read_as", layer=drawn.layer, unit=drawn.unit, **shape),
        *survey.warnings,
    ]
    return Imported(changes, said, {"outcome": outcome, **about, **shape})


def _names(inventory: Inventory, path: Path, options: ImportOptions) -> tuple[str, str]:
    """The wall and the section: as stated, or from a name such as `H-001.dxf`, `H-001_A.dxf`."""
    walls = {id_key(cell): id_text(cell) for cell in inventory.walls.column("wall_id") if cell}
    wall, _, section = (
        (path.stem, "", "") if id_key(path.stem) in walls else path.stem.rpartition("_")
    )
    if options.wall_id and id_key(options.wall_id) != id_key(wall):
        wall, section = options.wall_id, path.stem
    if id_key(wall) in walls:
        return walls[id_key(wall)], id_text(options.section_id) or section or "DXF"
    if options.wall_id:
        raise IshigakiError("located.no_such_wall", wall=options.wall_id)
    raise IshigakiError("drawing.which_wall", name=path.name)


def _entities(content: bytes, name: str, read_drawing: Callable[[Path], Entities]) -> Entities:
    """GDAL believes the header's code page, though a DXF since 2007 is UTF-8 whatever it says.

    So it reads a copy that claims Latin-1, which hands over the layers' names byte for byte.
    """
    with TemporaryDirectory() as folder:
        copy = Path(folder) / name.replace("|", "_")
        copy.write_bytes(re.sub(rb"(\$DWGCODEPAGE\s+3\s+)\w+", rb"\1ANSI_1252", content, count=1))
        return [(_layer_name(layer), shape) for layer, shape in read_drawing(copy)]


def _layer_name(latin: str) -> str:
    for encoding in ("utf-8", "cp932"):
        with suppress(UnicodeError):
            name = latin.encode("latin-1").decode(encoding)
            return re.sub(r"\\U\+((?i:[0-9a-cef][0-9a-f]{3}))", lambda m: chr(int(m[1], 16)), name)
    return latin


def _header_unit(content: bytes) -> str | None:
    found = re.search(rb"\$INSUNITS\s+70\s+(\d+)", content)
    return _HEADER_UNITS.get(found[1]) if found else None


def _lines(entities: Entities, layer: str | None) -> list[tuple[str, np.ndarray]]:
    """The open lines, with those that meet end to end joined, as (n, 2) distances and levels."""
    by_layer: dict[str, list[Geometry]] = defaultdict(list)
    for name, shape in entities:
        parts = shapely.get_parts(shapely.get_parts(shape))
        by_layer[name] += [part for part in parts if part.geom_type == "LineString"]
    names = [name for name, parts in by_layer.items() if parts]
    if layer and not (wanted := [n for n in names if id_key(n).lower() == id_key(layer).lower()]):
        raise IshigakiError("drawing.no_such_layer", layer=layer, layers=names[:20] or "-")
    lines = []
    for name in wanted if layer else names:
        flat = []
        for part in by_layer[name]:
            points = np.nan_to_num(
                shapely.get_coordinates(part, include_z=True), posinf=0, neginf=0
            )
            if len(points) < 2 or np.abs(points).max() > 1e10:
                continue
            if np.ptp(points[:, 2]) > 0.05 * np.ptp(points, axis=0).max():
                lines.append((name, _upright(points)))
            else:
                flat.append(shapely.LineString(points[:, :2].round(6)))
        joined = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(flat)))
        lines += [(name, shapely.get_coordinates(line)) for line in joined if not line.is_closed]
    return lines


def _upright(points: np.ndarray) -> np.ndarray:
    """A 3D polyline that stands where it was surveyed, seen square to its own plane."""
    plan = points[:, :2] - points[np.argmin(points[:, 2]), :2]
    axis = np.linalg.eigh(plan.T @ plan)[1][:, -1]
    return np.column_stack([points[:, :2] @ axis, points[:, 2]])


def _the_face(
    lines: list[tuple[str, np.ndarray]], stated: str | None, header: str | None, progress: Progress
) -> _Drawn:
    """The one line that can be a face, in the one unit that it can be drawn in."""
    if stated and stated not in _METRES:
        raise IshigakiError("drawing.unknown_unit", unit=stated)
    tallest = max((np.ptp(points[:, 1]) for _, points in lines), default=0)
    # Frames and dimension lines are dead upright; ticks and leaders are small.
    lines = [
        (layer, points)
        for layer, points in lines
        if np.ptp(points[:, 1]) > tallest / 20 and (np.ptp(points[:, 0]) or len(lines) == 1)
    ]
    if len(lines) > MAX_LINES:
        raise IshigakiError("drawing.several_faces", count=len(lines), layers=_layers(lines))
    faces = []
    causes: list[Message] = []
    for done, (layer, points) in enumerate(lines):
        progress(done / len(lines))
        if readings := list(
            _readings(layer, points, [stated] if stated else list(_METRES), causes)
        ):
            faces.append(readings)
    if not faces:
        raise IshigakiError("drawing.no_face", causes=causes[:1])
    if len(faces) > 1:
        layers = _layers([(face[0].layer, None) for face in faces])
        raise IshigakiError("drawing.several_faces", count=len(faces), layers=layers)
    readings = [drawn for drawn in faces[0] if drawn.unit == header] or faces[0]
    if len(readings) > 1:
        heights = [f"{drawn.unit}: {np.ptp(drawn.points[:, 1]):.3g} m" for drawn in readings]
        raise IshigakiError("drawing.which_unit", heights=heights)
    return readings[0]


def _layers(lines: Sequence[tuple[str, object]]) -> list[str]:
    return sorted({layer for layer, _ in lines})[:20]


def _readings(
    layer: str, points: np.ndarray, units: list[str], causes: list[Message]
) -> Iterator[_Drawn]:
    """The line as a face, in each unit that makes it one."""
    if len(points) > MAX_PROFILE_POINTS / 2:
        raise IshigakiError("drawing.too_many_points", limit=MAX_PROFILE_POINTS // 2)
    for unit in units:
        line = shapely.LineString(points * _METRES[unit])
        height_m = float(np.ptp(points[:, 1]) * _METRES[unit])
        if not (HEIGHT.minimum or 0) <= height_m <= (HEIGHT.maximum or 0) or line.length > 1000:
            if len(units) == 1:
                causes.append(Message("drawing.wrong_size", unit=unit, height=height_m))
            continue
        # A drawing's few corners stand for the straight stretches between them.
        dense = shapely.get_coordinates(line.segmentize(min(_STEP_M, height_m / 10))).round(3)
        try:
            read_survey(dense)
        except IshigakiError as error:
            causes.append(error.message)
        else:
            yield _Drawn(layer, unit, dense)


IMPORTER = Importer(Words("断面図（DXF）", "Section drawing (DXF)"), (".dxf",), 50 * 2**20, _read)
