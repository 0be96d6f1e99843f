"""Puts surveyed coordinates on the map, unless they look swapped or lie far from the castle."""

from collections.abc import Sequence

import numpy as np
import shapely

from ..inventory.inventory import Inventory
from ..messages import IshigakiError, Message

FAR_M = 2000
_BESIDE_M = 20  # Points this near the walls are never taken for swapped.


def place(
    inventory: Inventory, xy: np.ndarray, names: Sequence[str | Message], crs: str | None = None
) -> np.ndarray:
    """Points in the wall layer's CRS, from (n, 2) coordinates with east first in `crs`.

    Japanese plane coordinates call north X, and swapped they still land inside their zone, so
    only the distance from the walls can tell. `names` are what a message calls the points.

    Raises:
        IshigakiError: if the points fit the walls far better swapped, or any of them is far off.
    """
    xy = np.asarray(xy, dtype=float).reshape(-1, 2)
    walls = shapely.STRtree(inventory.lines_m)
    if len(xy) and len(walls):
        given, swapped = (_distances_m(inventory, walls, p, crs) for p in (xy, xy[:, ::-1]))
        is_suspect = (given > _BESIDE_M) & (swapped < np.minimum(given / 5, FAR_M))
        row = int(np.argmax(given))
        point = {"name": names[row], "x": float(xy[row, 0]), "y": float(xy[row, 1])}
        if is_suspect.mean() > 0.5:
            raise IshigakiError("placement.swapped", **point)
        if given[row] > FAR_M:
            if is_suspect[row]:
                raise IshigakiError("placement.one_swapped", **point)
            raise IshigakiError("placement.far", limit_km=FAR_M / 1000, **point)
    if len(xy) and crs and inventory.crs and crs != inventory.crs:
        xy = inventory.store.reproject(xy, crs, inventory.crs)
    return shapely.points(xy)


def _distances_m(
    inventory: Inventory, walls: shapely.STRtree, xy: np.ndarray, crs: str | None
) -> np.ndarray:
    """From each point to the nearest wall; endless where the point has no place in the plane."""
    points = inventory.plane.to_metres(shapely.points(xy), crs)
    coordinates = shapely.bounds(points)
    points[~(np.abs(coordinates) < 1e12).all(axis=1)] = None
    (rows, _), found = walls.query_nearest(points, return_distance=True, all_matches=False)
    distances = np.full(len(xy), np.inf)
    distances[rows] = found
    return distances
