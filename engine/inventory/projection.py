"""Coordinate systems through pyproj, for use outside QGIS only: in its threads pyproj crashes."""

from functools import cache
from typing import Any

import numpy as np

from ..messages import IshigakiError


def reproject(points: np.ndarray, source: str, target: str) -> np.ndarray:
    """See `store.Reproject`."""
    transformer = _transformer(source, target)
    if transformer is None:
        return np.full_like(points, np.inf, dtype=float)
    return np.column_stack(transformer.transform(*points.T.tolist()))


def describe(crs: str) -> tuple[str, int | None, str]:
    """The name, EPSG code if any, and WKT that a GeoPackage stores for `crs`."""
    parsed = _parse(crs)
    code = parsed.to_epsg(min_confidence=100)
    return parsed.name, code, parsed.to_wkt("WKT1_GDAL") or parsed.to_wkt()


def _parse(crs: str) -> Any:
    import pyproj

    try:
        return pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError:
        raise IshigakiError("file.unknown_crs", crs=crs[:80]) from None


@cache
def _transformer(source: str, target: str) -> Any:
    """`None` where there is no way between the two, as from a site's own grid."""
    import pyproj

    try:
        return pyproj.Transformer.from_crs(_parse(source), _parse(target), always_xy=True)
    except pyproj.exceptions.ProjError:
        return None
