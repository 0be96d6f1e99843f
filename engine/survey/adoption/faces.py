"""Cuts a line that runs round corners into faces, at vertices of its own."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString

from ...inventory.metres import MetricPlane

# A line that strays less than this from straight is one face: it is tracing single stones.
_STRAIGHT_WITHIN_M = 0.5


@dataclass(frozen=True)
class Corners:
    """A corner is a turn of at least `angle_deg` that leaves no face shorter than `shortest_m`."""

    angle_deg: float = 30.0
    shortest_m: float = 3.0


def split_at_corners(line: Geometry, plane: MetricPlane, corners: Corners) -> list[LineString]:
    """The faces in order along the line, which keep its direction and its very coordinates."""
    if line.geom_type == "MultiLineString":
        line = shapely.line_merge(line, directed=True) or line
    faces = []
    for part in shapely.get_parts(line):
        xy = shapely.get_coordinates(shapely.remove_repeated_points(part))
        metres = shapely.get_coordinates(plane.to_metres([LineString(xy)]))
        if not np.isfinite(metres).all():
            faces.append(part)
            continue
        if part.is_closed and len(xy) > 3:
            order = _from_a_corner(metres, corners)
            xy, metres = xy[order], metres[order]
        cuts = [0, *_corner_vertices(metres, corners), len(xy) - 1]
        faces += [LineString(xy[start : end + 1]) for start, end in pairwise(cuts)]
    return faces


def _from_a_corner(ring: np.ndarray, corners: Corners) -> np.ndarray:
    """The ring's vertices starting at a corner, since it may have been begun in mid-face."""
    count = len(ring) - 1
    order = (np.arange(count + 1) + max(_corner_vertices(ring, corners), default=0)) % count
    is_start_a_corner = (count - order[0]) in _corner_vertices(ring[order], corners)
    return np.arange(count + 1) if is_start_a_corner else order


def _corner_vertices(xy: np.ndarray, corners: Corners) -> list[int]:
    """The indexes of the corners among (n, 2) vertices in metres."""
    stations = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(xy, axis=0).T))])
    # Simplifying goes by x and y and carries z along, so z can tell which vertices are left.
    numbered = LineString(np.column_stack([xy, np.arange(len(xy))]))
    outline = shapely.get_coordinates(numbered.simplify(_STRAIGHT_WITHIN_M), include_z=True)
    steps = np.diff(outline[:, :2], axis=0)
    bearings = np.degrees(np.arctan2(steps[:, 1], steps[:, 0]))
    turns = np.abs((np.diff(bearings) + 180) % 360 - 180)
    vertices = outline[1:-1, 2].astype(int)

    cuts, taken = [], [0.0, stations[-1]]
    for at in np.argsort(-turns.round(6), kind="stable"):  # The sharpest has first claim.
        station = stations[vertices[at]]
        is_clear = np.abs(np.array(taken) - station).min() >= max(corners.shortest_m, 1e-9)
        if turns[at] >= corners.angle_deg and is_clear:
            cuts.append(int(vertices[at]))
            taken.append(station)
    return sorted(cuts)
