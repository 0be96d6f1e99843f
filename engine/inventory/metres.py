"""A plane in which lengths are metres on the ground, whatever the layer's CRS."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from ..messages import IshigakiError
from .store import Reproject

LONGITUDE_LATITUDE = "EPSG:4326"
_SCALE_TOLERANCE = 0.001  # Takes in the Japanese plane systems and UTM, but not Web Mercator.


def corners_of(geometry: Sequence[Geometry | None]) -> np.ndarray:
    """The south-west corner of each geometry that has one, (n, 2)."""
    corners = shapely.bounds(np.asarray(geometry, dtype=object)).reshape(-1, 4)[:, :2]
    return corners[np.isfinite(corners).all(axis=1)]


@dataclass(frozen=True)
class MetricPlane:
    """The layer's own CRS where that is true to scale, else a transverse Mercator on the castle.

    A layer with no CRS, as from a CAD drawing, is taken to be in metres.
    """

    layer_crs: str | None
    crs: str | None
    reproject: Reproject

    @classmethod
    def around(
        cls, geometry: Sequence[Geometry | None], crs: str | None, reproject: Reproject
    ) -> "MetricPlane":
        return cls.among(corners_of(geometry), crs, reproject)

    @classmethod
    def among(cls, corners: np.ndarray, crs: str | None, reproject: Reproject) -> "MetricPlane":
        if crs is None or not len(corners):
            return cls(crs, crs, reproject)
        centre = np.median(corners, axis=0, keepdims=True)
        ((longitude, latitude),) = reproject(centre, crs, LONGITUDE_LATITUDE)
        if not (abs(longitude) <= 360 and abs(latitude) < 90):
            return cls(crs, crs, reproject)
        local = f"+proj=tmerc +lon_0={longitude:.4f} +lat_0={latitude:.4f} +ellps=GRS80 +type=crs"
        origin, *ends = reproject(np.array([[0.0, 0.0], [100, 0], [0, 100]]), local, crs)
        if not np.isfinite([origin, *ends]).all():  # Every wall would lose its length and tiers.
            raise IshigakiError("file.unknown_crs", crs=crs)
        scales = np.hypot(*(np.array(ends) - origin).T) / 100
        is_true_to_scale = np.abs(scales - 1).max() < _SCALE_TOLERANCE
        return cls(crs, crs if is_true_to_scale else local, reproject)

    def to_metres(self, geometry: Sequence[Geometry | None], crs: str | None = None) -> np.ndarray:
        """Geometries in the wall layer's CRS, or in `crs`, moved into this plane."""
        return self._moved(geometry, crs or self.layer_crs, self.crs)

    def from_metres(
        self, geometry: Sequence[Geometry | None], crs: str | None = None
    ) -> np.ndarray:
        """Geometries of this plane, moved into the wall layer's CRS or into `crs`."""
        return self._moved(geometry, self.crs, crs or self.layer_crs)

    def _moved(
        self, geometry: Sequence[Geometry | None], source: str | None, target: str | None
    ) -> np.ndarray:
        geometries = np.asarray(geometry, dtype=object)
        if source is None or target is None or source == target:
            return geometries
        return shapely.transform(
            geometries, lambda xy: self.reproject(xy, source, target) if len(xy) else xy
        )
